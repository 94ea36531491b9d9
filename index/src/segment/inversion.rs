//! Turns a text inside out: from the words of each context to the contexts of each word.

use foldhash::HashMap;

use crate::text::{TERMINATOR, WordStarts};

pub(super) struct Inversion<'t> {
    /// In byte order, each with how often it occurs.
    pub forms: Vec<(&'t [u8], u32)>,
    /// Form after form, the context of each occurrence.
    pub contexts: Vec<u32>,
    /// The number of words in each context.
    pub lengths: Vec<u32>,
}

/// The first eight bytes, as a number that sorts as they do. No word has a zero byte.
#[inline]
fn head(text: &[u8], start: usize, len: usize) -> u64 {
    let bytes = text[start..].first_chunk().copied().unwrap_or_else(|| {
        std::array::from_fn(|at| text.get(start + at).copied().unwrap_or_default())
    });
    u64::from_be_bytes(bytes) & u64::MAX << (64 - 8 * len.min(8))
}

impl<'t> Inversion<'t> {
    pub fn of(text: &'t [u8], starts: &WordStarts) -> Self {
        // Most words are short, and finding those by value spares a visit to the text.
        let (mut short, mut long) = (HashMap::<u64, u32>::default(), HashMap::default());
        let mut forms: Vec<(u64, &[u8], u32)> = Vec::new();
        let mut numbers = Vec::with_capacity(starts.count());
        let (mut lengths, mut length) = (Vec::new(), 0);
        starts.for_each_word(text, |word| {
            let (head, form) = (head(text, word.start, word.len()), &text[word.clone()]);
            let add = || {
                forms.push((head, form, forms.len() as u32));
                forms.len() as u32 - 1
            };
            numbers.push(match form.len() {
                ..=8 => *short.entry(head).or_insert_with(add),
                _ => *long.entry(form).or_insert_with(add),
            });
            length += 1;
            if text[word.end] == TERMINATOR {
                lengths.push(std::mem::take(&mut length));
            }
        });
        drop((short, long));

        // A counting sort: each form's count becomes the place of its next occurrence.
        let mut places = vec![0u32; forms.len()];
        numbers.iter().for_each(|&number| places[number as usize] += 1);
        forms.sort_unstable();
        let mut total = 0;
        let counted = |(_, form, number): (u64, &'t [u8], u32)| {
            let count = std::mem::replace(&mut places[number as usize], total);
            total += count;
            (form, count)
        };
        let forms = forms.into_iter().map(counted).collect();
        let (mut contexts, mut numbers) = (vec![0; numbers.len()], numbers.into_iter());
        for (context, &length) in (0..).zip(&lengths) {
            for number in numbers.by_ref().take(length as usize) {
                contexts[places[number as usize] as usize] = context;
                places[number as usize] += 1;
            }
        }
        Inversion { forms, contexts, lengths }
    }
}
