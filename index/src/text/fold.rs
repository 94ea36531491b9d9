//! Which characters count as the same, under the options of a search.

use unicode_normalization::UnicodeNormalization;

use super::accents::{is_accent, keeps_its_marks, plain_spelling};
use super::chars::fold_case;
use super::letters::{Letters, usual_shape};

/// What one character reads as: nothing for a disregarded accent, two letters for `ß`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Folded {
    chars: [char; 3],
    len: u8,
}

impl Folded {
    #[inline]
    fn one(c: char) -> Self {
        Folded { chars: [c, '\0', '\0'], len: 1 }
    }

    fn push(&mut self, c: char) {
        if let Some(slot) = self.chars.get_mut(self.len as usize) {
            *slot = c;
            self.len += 1;
        }
    }

    #[inline]
    pub fn pop_front(&mut self) -> Option<char> {
        self.len = self.len.checked_sub(1)?;
        let [first, second, third] = self.chars;
        self.chars = [second, third, '\0'];
        Some(first)
    }
}

impl std::ops::Deref for Folded {
    type Target = [char];

    fn deref(&self) -> &[char] {
        &self.chars[..self.len as usize]
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Folding {
    pub case_sensitive: bool,
    pub ignore_accents: bool,
    /// It has groups that the index's profile has not.
    pub is_adapted: bool,
    usual_shapes: bool,
    /// Each letter of a group, with the letter that stands for the group.
    same: Vec<(char, char)>,
    ascii: [char; 128],
}

impl Folding {
    pub fn new(case_sensitive: bool, ignore_accents: bool, letters: &Letters) -> Self {
        let mut folding = Folding {
            case_sensitive,
            ignore_accents,
            is_adapted: letters.is_adapted,
            usual_shapes: letters.usual_shapes,
            same: Vec::new(),
            ascii: ['\0'; 128],
        };
        let same = if case_sensitive { &[] } else { &letters.same[..] };
        for group in letters.shapes.iter().chain(same) {
            folding.unite(group);
        }
        let cased = |byte: u8| if case_sensitive { byte } else { byte.to_ascii_lowercase() };
        folding.ascii = std::array::from_fn(|byte| cased(byte as u8) as char);
        if !folding.same.is_empty() {
            folding.ascii = folding.ascii.map(|letter| folding.leader(letter));
        }
        folding
    }

    pub fn ignoring_accents(&self) -> Self {
        Folding { ignore_accents: true, ..self.clone() }
    }

    /// Groups that share a letter become one.
    fn unite(&mut self, group: &str) {
        let letters: Vec<char> = group.nfc().map(|c| self.ungrouped(c)).collect();
        let leaders: Vec<char> = letters.iter().map(|&letter| self.leader(letter)).collect();
        let Some(&leader) = leaders.first() else { return };
        self.same
            .iter_mut()
            .filter(|(_, old)| leaders.contains(old))
            .for_each(|(_, old)| *old = leader);
        self.same.extend(letters.iter().map(|&letter| (letter, leader)));
    }

    fn leader(&self, letter: char) -> char {
        self.same.iter().find(|(member, _)| *member == letter).map_or(letter, |&(_, leader)| leader)
    }

    fn fold_letter(&self, c: char) -> char {
        self.leader(self.ungrouped(c))
    }

    /// What a letter reads as before the groups are applied.
    fn ungrouped(&self, c: char) -> char {
        let c = if self.usual_shapes { usual_shape(c) } else { c };
        if self.case_sensitive { c } else { fold_case(c) }
    }

    #[inline]
    pub fn fold_ascii(&self, byte: u8) -> char {
        self.ascii[usize::from(byte & 0x7F)]
    }

    #[inline]
    pub fn fold(&self, c: char) -> Folded {
        if c.is_ascii() {
            Folded::one(self.fold_ascii(c as u8))
        } else if self.ignore_accents {
            self.fold_without_accents(c)
        } else {
            Folded::one(self.fold_letter(c))
        }
    }

    fn fold_without_accents(&self, c: char) -> Folded {
        if keeps_its_marks(c) {
            return Folded::one(self.fold_letter(c));
        }
        let mut units = Folded::default();
        // Composing again keeps a Hangul syllable one character.
        for bare in std::iter::once(c).nfd().filter(|&part| !is_accent(part)).nfc() {
            match plain_spelling(bare) {
                Some(letters) => {
                    letters.chars().for_each(|letter| units.push(self.fold_letter(letter)))
                }
                None => units.push(self.fold_letter(bare)),
            }
        }
        units
    }

    pub fn fold_all(&self, text: &str) -> impl Iterator<Item = char> {
        text.chars().flat_map(|c| {
            let mut units = self.fold(c);
            std::iter::from_fn(move || units.pop_front())
        })
    }

    #[inline]
    pub fn disregards(&self, c: char) -> bool {
        self.ignore_accents && !c.is_ascii() && is_accent(c)
    }
}
