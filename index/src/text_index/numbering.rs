//! Takes a text apart into its lexicon and its stream, from which all the other parts are made.

use std::hash::Hash;
use std::ops::Range;

use foldhash::HashMap;

use super::ZonesWriter;
use super::keys::KeysWriter;
use super::lexicon::{Form, LexiconWriter};
use crate::layout::Zone;
use crate::text::words::{is_gap, may_have_solo, words};
use crate::text::{SEPARATOR, TERMINATOR};

/// Times a byte, this has that byte in every place.
const EACH_BYTE: u64 = u64::MAX / 0xFF;

pub(super) struct Numbered {
    pub lexicon: LexiconWriter,
    pub stream: Vec<Form>,
    /// The slots that end a context, from slot 0 on.
    pub ends: Vec<u32>,
    /// Runs of whole contexts, as places in `ends`. Each context starts after its place.
    zones: Vec<(Range<usize>, Zone)>,
    /// Each word of each compound: the compound, and the word's own form.
    pub compound_words: Vec<(Form, Form)>,
}

/// Numbers forms in the order in which they first come.
#[derive(Default)]
struct FirstSeen<'t> {
    text: &'t [u8],
    /// Nearly all forms have at most eight bytes or sixteen, and finding those by value spares a visit to the text.
    short: HashMap<u64, Form>,
    middling: HashMap<(u64, u64), Form>,
    long: HashMap<&'t [u8], Form>,
    /// Where each was first seen.
    places: Vec<Range<usize>>,
}

/// The eight bytes from an offset on, the first lowest, with zeros after the end.
#[inline]
fn eight_at(text: &[u8], at: usize) -> u64 {
    let padded = || std::array::from_fn(|byte| text.get(at + byte).copied().unwrap_or_default());
    u64::from_le_bytes(text[at..].first_chunk().copied().unwrap_or_else(padded))
}

/// The offset of the next gap. The text ends with one.
#[inline]
fn next_gap(text: &[u8], mut at: usize) -> usize {
    loop {
        // The subtraction sets the top bit of a gap. Later bytes may borrow, but only the first counts.
        let bytes = eight_at(text, at);
        let gaps = bytes.wrapping_sub(EACH_BYTE * u64::from(SEPARATOR + 1)) & !bytes;
        match gaps & (EACH_BYTE * 0x80) {
            0 => at += 8,
            gaps => return at + gaps.trailing_zeros() as usize / 8,
        }
    }
}

/// Nearly every key is known already, for which a plain look-up is quicker than an entry.
#[inline(always)]
fn number_in<K: Hash + Eq>(known: &mut HashMap<K, Form>, key: K, next: Form) -> Form {
    known.get(&key).copied().unwrap_or_else(|| *known.entry(key).or_insert(next))
}

impl FirstSeen<'_> {
    #[inline(always)]
    fn number(&mut self, place: Range<usize>) -> Form {
        // No form has a zero byte.
        let first = |skipped: usize| {
            let len = (place.len() - skipped).min(8);
            eight_at(self.text, place.start + skipped) & u64::MAX >> (64 - 8 * len)
        };
        let next = self.places.len() as Form;
        let form = match place.len() {
            ..=8 => number_in(&mut self.short, first(0), next),
            9..=16 => number_in(&mut self.middling, (first(0), first(8)), next),
            _ => number_in(&mut self.long, &self.text[place.clone()], next),
        };
        if form == next {
            self.places.push(place);
        }
        form
    }

    /// Gives the words of the compounds forms of their own, so that the lexicon lists every word.
    fn add_compound_words(&mut self) -> Vec<(Form, Form)> {
        let (text, mut pairs) = (self.text, Vec::new());
        for form in 1..self.places.len() {
            let place = self.places[form].clone();
            if may_have_solo(&text[place.clone()]) {
                for word in words(text, place.clone()).filter(|word| *word != place) {
                    pairs.push((form as Form, self.number(word)));
                }
            }
        }
        pairs
    }

    /// The lexicon in the order of its keys, and each form's number in it.
    fn sorted(self) -> (LexiconWriter, Vec<Form>) {
        let FirstSeen { text, mut places, .. } = self;
        let mut spellings = Vec::new();
        for place in &mut places {
            let start = spellings.len();
            spellings.extend_from_slice(&text[place.clone()]);
            *place = start..spellings.len();
        }
        let mut alphabet = KeysWriter::default();
        let keys = alphabet.keys_of(&spellings);
        let head = |place: &Range<usize>| eight_at(&keys[place.clone()], 0).swap_bytes();
        let mut order = Vec::from_iter((0..).zip(&places).map(|(form, at)| (head(at), form)));
        order.sort_unstable_by_key(|&(head, _)| head);
        for alike in order.chunk_by_mut(|one, next| one.0 == next.0) {
            alike.sort_unstable_by_key(|&(_, form): &(u64, Form)| {
                let place = &places[form as usize];
                (&keys[place.clone()], &spellings[place.clone()])
            });
        }
        let mut lexicon = LexiconWriter::new(alphabet, spellings.len() + places.len());
        let mut numbers = vec![0; places.len()];
        for &(_, form) in &order[1..] {
            let place = &places[form as usize];
            numbers[form as usize] = lexicon.push(&spellings[place.clone()], &keys[place.clone()]);
        }
        (lexicon, numbers)
    }
}

impl Numbered {
    pub fn of(text: &str, zones: &ZonesWriter) -> Self {
        /// Few languages have shorter words, with their separators.
        const BYTES_PER_SLOT: usize = 5;
        let text = text.as_bytes();
        let places = vec![Range::default()];
        let mut forms = FirstSeen { text, places, ..FirstSeen::default() };
        let mut stream = Vec::with_capacity(text.len() / BYTES_PER_SLOT + 1);
        stream.push(0);
        let (mut ends, mut zone_contexts, mut at) = (vec![0], Vec::new(), 1);
        for (end, zone) in zones.ends(text.len()) {
            let first = ends.len() - 1;
            while at < end {
                debug_assert!(!is_gap(text[at]), "gaps never meet");
                let gap = next_gap(text, at);
                stream.push(forms.number(at..gap));
                if text[gap] == TERMINATOR {
                    ends.push(stream.len() as u32);
                    stream.push(0);
                }
                at = gap + 1;
            }
            zone_contexts.push((first..ends.len() - 1, zone));
        }

        let mut compound_words = forms.add_compound_words();
        let (mut lexicon, numbers) = forms.sorted();
        stream.iter_mut().for_each(|form| *form = numbers[*form as usize]);
        for (compound, word) in &mut compound_words {
            (*compound, *word) = (numbers[*compound as usize], numbers[*word as usize]);
        }
        lexicon.set_compounds(&compound_words);
        Numbered { lexicon, stream, ends, zones: zone_contexts, compound_words }
    }

    /// The slots of each context of a zone, without the one that ends it.
    pub fn contexts_in(&self, wanted: Zone) -> impl Iterator<Item = Range<usize>> {
        let runs = self.zones.iter().filter(move |(_, zone)| *zone == wanted);
        runs.flat_map(|(contexts, _)| contexts.clone())
            .map(|context| self.ends[context] as usize + 1..self.ends[context + 1] as usize)
    }
}
