//! Turns a text inside out: from the words of each context to the contexts of each word.

use foldhash::HashMap;

use crate::layout::Zone;
use crate::text::{TERMINATOR, WordStarts};

pub(super) struct Inversion<'t> {
    /// In byte order.
    pub forms: Vec<Form<'t>>,
    /// Form after form, the context of each occurrence.
    pub contexts: Vec<u32>,
    /// The number of words in each context.
    pub lengths: Vec<u32>,
}

pub(super) struct Form<'t> {
    pub bytes: &'t [u8],
    /// How often it occurs in all the text.
    pub count: u32,
    pub in_paratext: u32,
    in_variants: u32,
}

impl Form<'_> {
    pub fn in_body(&self) -> u32 {
        self.count - self.in_paratext - self.in_variants
    }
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
    pub fn of(text: &'t [u8], starts: &WordStarts, zone_at: impl Fn(usize) -> Zone) -> Self {
        // Most words are short, and finding those by value spares a visit to the text.
        let (mut short, mut long) = (HashMap::<u64, u32>::default(), HashMap::default());
        let mut forms: Vec<(u64, &[u8], u32)> = Vec::new();
        let mut numbers = Vec::with_capacity(starts.count());
        let (mut lengths, mut length) = (Vec::new(), 0);
        let mut outside_body = Vec::new();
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
                let zone = zone_at(word.start);
                if zone != Zone::Body {
                    outside_body.push((numbers.len() - length as usize..numbers.len(), zone));
                }
                lengths.push(std::mem::take(&mut length));
            }
        });
        drop((short, long));
        let (mut in_paratext, mut in_variants) = (vec![0; forms.len()], vec![0; forms.len()]);
        for (words, zone) in outside_body {
            let counts = if zone == Zone::Paratext { &mut in_paratext } else { &mut in_variants };
            numbers[words].iter().for_each(|&number| counts[number as usize] += 1);
        }

        // A counting sort: each form's count becomes the place of its next occurrence.
        let mut places = vec![0u32; forms.len()];
        numbers.iter().for_each(|&number| places[number as usize] += 1);
        forms.sort_unstable();
        let mut total = 0;
        let counted = |(_, form, number): (u64, &'t [u8], u32)| {
            let count = std::mem::replace(&mut places[number as usize], total);
            total += count;
            Form {
                bytes: form,
                count,
                in_paratext: in_paratext[number as usize],
                in_variants: in_variants[number as usize],
            }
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
