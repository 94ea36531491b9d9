//! Finds a pattern of several *parts* with a separator between each two, where no wildcard stands for one.
//!
//! Each part is a test of one form, and a match is a run of slots whose forms pass. The search starts
//! from the *driver*, the part that is cheapest to go by. Its forms have ranges among the word suffixes,
//! which the next parts narrow. What that leaves open is checked in the stream.
//!
//! ```text
//! to be or not   driver `to`, narrowed by `be` and `or`; `not` is checked
//! ex a           driver: each of the few forms that end in `ex`, narrowed by all that start with `a`
//! ing th         driver: the forms that start with `th`; `ing` is checked, but only after a `g`
//! ```
//!
//! If accents are disregarded, a form that has nothing else may stand between two parts. Those few
//! matches are found by reading the text around each such form.

use std::cell::OnceCell;
use std::ops::Range;

use super::form_test::FormTest;
use super::found::Found;
use super::fragment::{Edge, Fragment};
use super::in_lexicon::InLexicon;
use crate::offset::sorted;

use super::surroundings::{is_silent, scan_around};
use super::wildcards::{SPACE, Token};
use crate::offset::{Slot, TextOffset};
use crate::stop;
use crate::text_index::{Haystack, LetterCode, Place, SORTED_DEPTH, Spellings};

/// So few slots are checked sooner than another part is looked up.
const FEW_SLOTS: u64 = 8;
/// With a driver that costs no more, no better one is sought.
const CHEAP: u64 = 64;
/// The forms of so many slots are fetched before any is tested, so that the processor waits for them together.
const AT_ONCE: usize = 512;
/// Costs are counted in checks of one slot. Listing and narrowing one form costs about so many.
const FORM_COST: u64 = 6;
/// One check takes as long as reading the last letters of so many suffixes.
const LETTERS_PER_CHECK: u64 = 256;
/// A guess at how much rarer a part makes the slots of the one before it.
const NARROWING: u64 = 16;

pub(super) struct Phrase<'a> {
    whole: Fragment<'a>,
    parts: Vec<Fragment<'a>>,
    haystack: Haystack<'a>,
    spellings: &'a Spellings,
    /// For each part, once it has been looked up.
    in_lexicon: Vec<OnceCell<InLexicon<'a>>>,
}

/// The word suffixes at which some parts in a row may stand.
struct Narrowed {
    suffixes: Vec<Range<u32>>,
    parts: Range<usize>,
}

impl Narrowed {
    fn len(&self) -> u64 {
        self.suffixes.iter().map(|range| range.len() as u64).sum()
    }
}

/// A last letter that the form before the driver may have.
struct Before {
    code: LetterCode,
    /// The part before the driver is then sure to match.
    settles: bool,
}

impl<'a> Phrase<'a> {
    pub fn new(whole: Fragment<'a>, haystack: Haystack<'a>, spellings: &'a Spellings) -> Self {
        let parts = whole.parts();
        let in_lexicon = parts.iter().map(|_| OnceCell::new()).collect();
        Phrase { whole, parts, haystack, spellings, in_lexicon }
    }

    /// About how many slots a count checks.
    pub fn cost(&self) -> u64 {
        self.cheapest().0
    }

    /// Quick, and no less than the number of slots at which a match starts.
    pub fn estimate(&self) -> u64 {
        let of_part = |part| match self.has_ranges(part) {
            true => self.narrowed(part).len(),
            false => self.looked_up(part).estimate(),
        };
        let mut least = u64::MAX;
        for part in 0..self.parts.len() {
            least = if least > FEW_SLOTS { least.min(of_part(part)) } else { least };
        }
        least + self.silent_slots().len() as u64
    }

    pub fn count(&self) -> u64 {
        // A wildcard can start at several words of one compound.
        if !self.parts[0].is_plain && self.parts[0].start != Edge::Gap {
            return self.find().len() as u64;
        }
        let mut checked = 0;
        let sure = self.visit(false, |_| checked += 1);
        sure + checked + self.across_silent_forms().len() as u64
    }

    /// A slot of each match, in no order. A few more may be among them.
    pub fn slots(&self) -> Vec<Slot> {
        let mut slots = self.silent_slots();
        self.visit(true, |slot| slots.push(slot));
        slots
    }

    pub fn find(&self) -> Found {
        let (stream, mut slots) = (&self.haystack.stream, Vec::new());
        self.visit(true, |slot| slots.push(slot));
        let slots = sorted(slots, stream.len());
        let found = match (self.whole.start, self.whole.end) {
            (Edge::Gap, Edge::Gap) => Found::Forms { slots, len: self.parts.len() as u32 },
            _ => Found::Spans(self.spans_at(&slots)),
        };
        let mut spans = self.across_silent_forms();
        if spans.is_empty() {
            return found;
        }
        spans.extend(found.into_spans(stream));
        spans.sort_by(stop::stepping(|one: &Range<TextOffset>, other| one.start.cmp(&other.start)));
        Found::Spans(spans)
    }

    fn looked_up(&self, part: usize) -> &InLexicon<'a> {
        self.in_lexicon[part]
            .get_or_init(|| InLexicon::new(self.parts[part], self.haystack, self.spellings))
    }

    /// Whether a part's forms are a few ranges of the lexicon, and need not be listed.
    fn has_ranges(&self, part: usize) -> bool {
        self.parts[part].start == Edge::Gap && self.parts[part].is_literal_or_prefix()
    }

    fn narrowed(&self, driver: usize) -> Narrowed {
        let (haystack, lexicon) = (self.haystack, self.haystack.lexicon());
        let mut groups = match self.has_ranges(driver) {
            true => self.looked_up(driver).ranges_of_forms(),
            false => self
                .looked_up(driver)
                .forms()
                .iter()
                .map(|&form| lexicon.case_group(form))
                .collect(),
        };
        groups.dedup();
        let suffixes = groups.into_iter().flat_map(|forms| haystack.word_suffixes_of(forms));
        let mut narrowed = Narrowed { suffixes: suffixes.collect(), parts: driver..driver + 1 };
        while self.can_narrow(&narrowed.parts) && narrowed.len() > FEW_SLOTS {
            let (next, depth) = (narrowed.parts.end, narrowed.parts.len() as u32);
            let (ranges, mut suffixes) = (self.looked_up(next).ranges_of_forms(), Vec::new());
            for own in narrowed.suffixes {
                stop::steps(ranges.len());
                let narrow = |forms| {
                    haystack.word_suffixes.narrow(own.clone(), depth, forms, &haystack.stream)
                };
                suffixes.extend(ranges.iter().map(narrow).filter(|range| !range.is_empty()));
            }
            narrowed = Narrowed { suffixes, parts: driver..next + 1 };
        }
        narrowed
    }

    /// Suffixes are in the order of their next word only where they agree in all before it, which
    /// those of a prefix such as `lov*` do not.
    fn can_narrow(&self, done: &Range<usize>) -> bool {
        let last = done.end - 1;
        done.end < self.parts.len()
            && done.len() < SORTED_DEPTH
            && self.has_ranges(done.end)
            && (self.parts[last].is_plain || !self.has_ranges(last))
    }

    /// The cost, the driver, and its suffixes if they had to be worked out.
    fn cheapest(&self) -> (u64, usize, Option<Narrowed>) {
        let mut best = (u64::MAX, 0, None);
        for driver in 0..self.parts.len() {
            stop::step();
            if best.0 <= CHEAP {
                break;
            }
            let narrowed = self.has_ranges(driver).then(|| self.narrowed(driver));
            let cost = match &narrowed {
                Some(narrowed) => self.cost_of_checking(narrowed),
                None => self.cost_of_listing(driver),
            };
            if cost < best.0 {
                best = (cost, driver, narrowed);
            }
        }
        best
    }

    fn cost_of_listing(&self, driver: usize) -> u64 {
        let in_lexicon = self.looked_up(driver);
        let left_to_check = match self.can_narrow(&(driver..driver + 1)) {
            true if self.parts.len() == 2 => 0,
            true => in_lexicon.estimate() / NARROWING,
            false => in_lexicon.estimate(),
        };
        in_lexicon.len() * FORM_COST + left_to_check
    }

    fn cost_of_checking(&self, narrowed: &Narrowed) -> u64 {
        let (len, open_parts) = (narrowed.len(), self.open_parts(narrowed).len());
        let Some(before) = self.letters_before(narrowed) else {
            return if open_parts == 0 { 0 } else { len };
        };
        let letters = &self.haystack.word_suffixes.last_letters;
        let checked = before.iter().filter(|before| !before.settles || open_parts > 1);
        let frequency: u64 = checked.map(|before| letters.frequency(before.code)).sum();
        let share = frequency as f64 / f64::from(self.haystack.stream.len());
        len * before.len() as u64 / LETTERS_PER_CHECK + (len as f64 * share) as u64
    }

    /// Those that the suffixes do not vouch for.
    fn open_parts(&self, narrowed: &Narrowed) -> Vec<usize> {
        let is_open =
            |part: &usize| self.whole.folding.case_sensitive || !narrowed.parts.contains(part);
        (0..self.parts.len()).filter(is_open).collect()
    }

    /// `None` if last letters are of no use.
    fn letters_before(&self, narrowed: &Narrowed) -> Option<Vec<Before>> {
        let part = self.parts[narrowed.parts.start.checked_sub(1)?];
        let unit =
            part.tokens.last().and_then(Token::unit).filter(|_| narrowed.len() > FEW_SLOTS)?;
        let unit =
            if part.folding.case_sensitive { *part.case_blind.fold(unit).last()? } else { unit };
        let is_one_letter =
            part.tokens.len() == 1 && part.start == Edge::Open && !part.folding.case_sensitive;
        let letters = &self.haystack.word_suffixes.last_letters;
        let before = |key, settles| {
            let code = letters.code_of(key);
            Before { code, settles: settles && code.is_exact() }
        };
        let spelled = self.spellings.ending_with(unit).map(|it| before(it.key, is_one_letter));
        let silent = self.spellings.silent().iter().map(|it| before(it.key, false));
        let mut all = Vec::from_iter(spelled.chain(silent));
        all.sort_unstable_by_key(|before| before.code);
        all.dedup_by_key(|before| before.code);
        Some(all)
    }

    /// Hands over the first slot of each match. Unless all are wanted, it returns the number of those
    /// that need no check instead.
    fn visit(&self, wants_all: bool, mut found: impl FnMut(Slot)) -> u64 {
        let (cost, driver, narrowed) = self.cheapest();
        let narrowed = narrowed.unwrap_or_else(|| self.narrowed(driver));
        if narrowed.suffixes.is_empty() {
            return 0;
        }
        let open_parts = self.open_parts(&narrowed);
        if open_parts.is_empty() && !wants_all {
            return narrowed.len();
        }
        let (suffixes, mut sure) = (&self.haystack.word_suffixes, 0);
        let checks = if wants_all { narrowed.len() } else { cost.min(narrowed.len()) };
        let mut tests =
            Vec::from_iter(open_parts.iter().map(|&part| (part, self.test(part, checks))));
        let mut waiting = Vec::new();
        let mut check = |suffix: u32| {
            waiting.push(suffixes.slot(suffix) - driver as u32);
            if waiting.len() == AT_ONCE {
                self.keep_passing(&mut waiting, &mut tests);
                waiting.drain(..).for_each(&mut found);
            }
        };
        match self.letters_before(&narrowed) {
            None => narrowed.suffixes.into_iter().flatten().for_each(check),
            Some(before) => {
                for (Before { code, settles }, range) in before
                    .iter()
                    .flat_map(|it| narrowed.suffixes.iter().map(move |range| (it, range)))
                {
                    match *settles && open_parts.len() == 1 && !wants_all {
                        true => sure += suffixes.last_letters.count(range, *code),
                        false => suffixes.last_letters.for_each(range, *code, &mut check),
                    }
                }
            }
        }
        self.keep_passing(&mut waiting, &mut tests);
        waiting.into_iter().for_each(found);
        sure
    }

    /// For so many checks. It lists the forms that pass if that is less work than trying each.
    fn test(&self, part: usize, checks: u64) -> FormTest<'a> {
        let mut test = FormTest::new(self.parts[part], self.haystack.lexicon());
        if checks > CHEAP && self.looked_up(part).len() < 2 * checks {
            test.learn(&self.looked_up(part).forms());
        }
        test
    }

    /// Of the slots at which a match may start, keeps those after which each of some parts passes its test.
    fn keep_passing(&self, slots: &mut Vec<Slot>, tests: &mut [(usize, FormTest)]) {
        for (part, test) in tests {
            stop::steps(slots.len());
            let forms = Vec::from_iter(
                slots.iter().map(|&slot| self.haystack.stream.form(slot + *part as u32)),
            );
            let mut verdicts = forms.into_iter().map(|form| test.passes(form));
            slots.retain(|_| verdicts.next() == Some(true));
        }
    }

    /// The matches that start in the forms of some slots.
    fn spans_at(&self, slots: &[Slot]) -> Vec<Range<TextOffset>> {
        let (stream, lexicon) = (&self.haystack.stream, self.haystack.lexicon());
        let last_part = self.parts.len() - 1;
        let [mut first, mut last] =
            [0, last_part].map(|part| FormTest::new(self.parts[part], lexicon));
        let (mut spans, mut place) = (Vec::with_capacity(slots.len()), Place::default());
        for &slot in slots {
            let last_slot = slot + last_part as u32;
            let [start, last_start] =
                [slot, last_slot].map(|slot| stream.offset_of(slot, &mut place));
            let Some(ending) = last.matches(stream.form(last_slot)).next() else { continue };
            let beginnings = first.matches(stream.form(slot));
            spans.extend(
                beginnings.map(|beginning| start + beginning.start..last_start + ending.end),
            );
        }
        spans
    }

    fn silent_slots(&self) -> Vec<Slot> {
        let (suffixes, lexicon) = (&self.haystack.letter_suffixes, self.haystack.lexicon());
        let mut forms = Vec::new();
        for spelling in self.spellings.silent() {
            let starting = suffixes.narrow(suffixes.forms.clone(), &spelling.key.to_string(), 0);
            forms.extend(starting.filter(|&form| is_silent(lexicon, form, self.whole.folding)));
        }
        forms.sort_unstable();
        self.haystack.slots_of(&forms)
    }

    fn across_silent_forms(&self) -> Vec<Range<TextOffset>> {
        let (anchors, separators) = (self.silent_slots(), self.parts.len() - 1);
        scan_around(self.haystack, anchors, separators, self.whole.folding, |excerpt| {
            let mut matches = Vec::from_iter(self.whole.scan(&excerpt.bytes, excerpt.inner()));
            matches.retain(|found| {
                let text = excerpt.bytes.get(found.start as usize..found.end as usize);
                text.unwrap_or_default().iter().filter(|&&byte| byte == SPACE as u8).count()
                    > separators
            });
            matches
        })
    }
}
