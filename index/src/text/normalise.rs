//! Normalises contexts, and records where each character came from.

use std::ops::Range;

use unicode_normalization::char::{canonical_combining_class, decompose_canonical};
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use super::chars::{is_invisible, is_solo, is_word_character, ligature_letters};
use super::letters::{Letters, may_be_respelled, respell_marks};
use super::words::words;
use super::{SEPARATOR, TERMINATOR};
use crate::offset::{ContentOffset, Span, TextOffset};

/// A stretch of content that belongs to a context.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Piece {
    pub content: Range<ContentOffset>,
    /// The edge of a `space` element stands before it.
    pub spaced: bool,
    /// It goes on with a word whose hyphen was taken out. An index does not store this.
    pub hyphenated: bool,
}

impl Piece {
    pub fn new(content: Range<ContentOffset>, spaced: bool) -> Self {
        Piece { content, spaced, hyphenated: false }
    }
}

/// From this offset of the text until the next anchor, the text comes from here in the content.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Anchor {
    pub text: TextOffset,
    pub content: ContentOffset,
    /// Zero where the bytes are the same in both. Otherwise the length of the content that
    /// normalisation rewrote, all of which each character covers.
    pub rewritten_len: u32,
}

impl Anchor {
    /// The content that a byte of the text from this anchor on came from.
    #[inline]
    pub fn origin(&self, text: TextOffset) -> Range<ContentOffset> {
        match self.rewritten_len {
            0 => {
                let start = self.content + (text - self.text);
                start..start + 1
            }
            len => self.content..self.content + len,
        }
    }
}

/// A character on its way to NFC.
#[derive(Clone, Copy)]
struct Pending {
    char: char,
    start: u32,
    end: u32,
    verbatim: bool,
}

/// What has been passed over since the last word character.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    None,
    WhiteSpace,
    Punctuation,
    ContextStart,
}

pub(crate) struct Normaliser {
    pub text: String,
    pub anchors: Vec<Anchor>,
    /// The places within words at which a hyphen was taken out.
    pub joins: Vec<TextOffset>,
    /// The content offset of a hyphenated piece whose first letter is yet to come.
    awaited_join: Option<u32>,
    letters: Letters,
    ascii_letters: [bool; 256],
    /// The profile drops some ASCII character, so no run of ASCII can be copied unread.
    drops_ascii: bool,
    /// A character and those after it that may combine with it.
    cluster: Vec<Pending>,
    gap: Gap,
}

impl Normaliser {
    pub fn new(letters: &Letters) -> Self {
        let mut ascii_letters = std::array::from_fn(|byte| (byte as u8).is_ascii_alphanumeric());
        for byte in letters.extra.bytes().filter(u8::is_ascii) {
            ascii_letters[usize::from(byte)] = true;
        }
        Normaliser {
            text: String::new(),
            anchors: Vec::new(),
            joins: Vec::new(),
            awaited_join: None,
            letters: letters.clone(),
            drops_ascii: letters.dropped.bytes().any(|byte| byte.is_ascii()),
            ascii_letters,
            cluster: Vec::new(),
            gap: Gap::ContextStart,
        }
    }

    /// An empty one with the same rules.
    pub fn sibling(&self) -> Self {
        Normaliser::new(&self.letters)
    }

    /// From here on it drops these characters, in place of those that it did.
    pub fn set_dropped(&mut self, dropped: &str) {
        dropped.clone_into(&mut self.letters.dropped);
        self.drops_ascii = dropped.bytes().any(|byte| byte.is_ascii());
    }

    /// Forgets its text, to be used for another. That starts with a terminator, as a segment's does.
    pub fn restart(&mut self) {
        self.text.clear();
        self.text.push(TERMINATOR as char);
        self.anchors.clear();
        self.joins.clear();
    }

    /// Normalises part of a pattern, which keeps a separator at either end.
    pub fn fragment(&mut self, fragment: &str) -> String {
        self.anchors.clear();
        self.gap = Gap::None;
        self.piece(fragment, 0);
        self.flush();
        self.text.extend((self.gap != Gap::None).then_some(SEPARATOR as char));
        std::mem::take(&mut self.text)
    }

    /// The normalised words of any text.
    pub fn words_of(&mut self, text: &str) -> Vec<String> {
        let fragment = self.fragment(text);
        let text = fragment.trim_matches(SEPARATOR as char);
        words(text.as_bytes(), 0..text.len()).map(|word| text[word].to_owned()).collect()
    }

    /// Appends a context and its terminator, unless it has no word character. `base` is added to content offsets.
    pub fn context(&mut self, content: &str, pieces: &[Piece], base: u32) -> bool {
        self.gap = Gap::ContextStart;
        for piece in pieces {
            if piece.spaced {
                self.flush();
                self.pass_over(' ');
            }
            if piece.hyphenated {
                self.flush();
                self.awaited_join = Some(base + piece.content.start.0);
            }
            self.piece(&content[piece.content.indexes()], base + piece.content.start.0);
        }
        self.flush();
        let has_words = self.gap != Gap::ContextStart;
        if has_words {
            self.text.push(TERMINATOR as char);
        }
        has_words
    }

    fn piece(&mut self, piece: &str, base: u32) {
        let mut at = 0;
        while at < piece.len() {
            // The last character of an ASCII run may combine with what follows, so it takes the slow way.
            let plain = self.plain_len(&piece.as_bytes()[at..]).saturating_sub(1);
            if plain > 0 {
                self.flush();
                self.ascii(&piece[at..at + plain], base + at as u32);
                at += plain;
            }
            let Some(c) = piece[at..].chars().next() else { break };
            let (start, end) = (base + at as u32, base + (at + c.len_utf8()) as u32);
            at += c.len_utf8();
            if is_invisible(c) || self.letters.drops(c) {
                continue;
            }
            if let Some(letters) = ligature_letters(c) {
                letters
                    .chars()
                    .for_each(|char| self.gather(Pending { char, start, end, verbatim: false }));
            } else {
                self.gather(Pending { char: c, start, end, verbatim: true });
            }
        }
    }

    /// How many of the first bytes are ASCII, and not dropped.
    #[inline]
    fn plain_len(&self, bytes: &[u8]) -> usize {
        if self.drops_ascii {
            let is_plain = |byte: u8| byte.is_ascii() && !self.letters.drops(byte as char);
            return bytes.iter().take_while(|&&byte| is_plain(byte)).count();
        }
        encoding_rs::Encoding::ascii_valid_up_to(bytes)
    }

    fn ascii(&mut self, run: &str, base: u32) {
        let bytes = run.as_bytes();
        let is_letter = |this: &Self, at: usize| {
            bytes.get(at).is_some_and(|&byte| this.ascii_letters[byte as usize])
        };
        let mut at = 0;
        while at < bytes.len() {
            if !is_letter(self, at) {
                self.pass_over(bytes[at] as char);
                at += 1;
                continue;
            }
            // Words with single spaces between them are already normal, and are copied as one.
            let start = at;
            at += normal_len(&bytes[at..]);
            while is_letter(self, at)
                || (bytes.get(at) == Some(&SEPARATOR) && is_letter(self, at + 1))
            {
                at += 1;
            }
            self.open_word(bytes[start] as char, base + start as u32, 0);
            self.text.push_str(&run[start..at]);
        }
    }

    fn gather(&mut self, pending: Pending) {
        if begins_cluster(pending.char) {
            self.flush();
        }
        self.cluster.push(pending);
    }

    fn flush(&mut self) {
        let (Some(&first), Some(&last)) = (self.cluster.first(), self.cluster.last()) else {
            return;
        };
        let mut cluster = std::mem::take(&mut self.cluster);
        match self.rewritten(&cluster) {
            None => cluster.iter().for_each(|&pending| self.emit(pending)),
            Some(chars) => {
                // No match starts on a separator, so marks that follow one do not cover it.
                let start = cluster
                    .iter()
                    .find(|pending| self.is_letter(pending.char))
                    .unwrap_or(&first)
                    .start;
                for char in chars {
                    self.emit(Pending { char, start, end: last.end, verbatim: false });
                }
            }
        }
        cluster.clear();
        self.cluster = cluster;
    }

    /// The normal form of a cluster, unless it has that already.
    #[inline]
    fn rewritten(&self, cluster: &[Pending]) -> Option<Vec<char>> {
        let chars = cluster.iter().map(|pending| pending.char);
        let may_respell =
            self.letters.usual_shapes && cluster.len() > 1 && chars.clone().any(may_be_respelled);
        if !may_respell && is_nfc_quick(chars.clone()) == IsNormalized::Yes {
            return None;
        }
        let mut composed = Vec::from_iter(chars.clone().nfc());
        if self.letters.usual_shapes && respell_marks(&mut composed) {
            composed = composed.into_iter().nfc().collect();
        }
        (!chars.eq(composed.iter().copied())).then_some(composed)
    }

    fn emit(&mut self, Pending { char, start, end, verbatim }: Pending) {
        if self.is_letter(char) {
            self.open_word(char, start, if verbatim { 0 } else { end - start });
            self.text.push(char);
        } else {
            self.pass_over(char);
        }
    }

    fn is_letter(&self, c: char) -> bool {
        is_word_character(c) || self.letters.extra.contains(c)
    }

    #[inline]
    fn pass_over(&mut self, c: char) {
        self.gap = self.gap.max(if c.is_whitespace() { Gap::WhiteSpace } else { Gap::Punctuation });
    }

    /// Writes the separator and the anchor that must come before a word character.
    #[inline]
    fn open_word(&mut self, first: char, content: u32, rewritten_len: u32) {
        if self.awaited_join.take() == Some(content) && self.gap == Gap::None {
            self.joins.push(TextOffset::at(self.text.len()));
        }
        let separated = match std::mem::replace(&mut self.gap, Gap::None) {
            Gap::None | Gap::ContextStart => false,
            Gap::WhiteSpace => !(is_solo(first) && self.text.ends_with(is_solo)),
            Gap::Punctuation => true,
        };
        if separated {
            self.text.push(SEPARATOR as char);
        }
        let (text, content) = (TextOffset::at(self.text.len()), ContentOffset(content));
        let goes_on = self.anchors.last().is_some_and(|last| {
            let expected =
                if rewritten_len == 0 { last.content + (text - last.text) } else { last.content };
            (last.rewritten_len, expected) == (rewritten_len, content)
        });
        if !goes_on {
            self.anchors.push(Anchor { text, content, rewritten_len });
        }
    }
}

/// How many of the first bytes are sure to be ASCII letters and digits, and single spaces before
/// such. It looks at many at once, in a form that the compiler turns into vector instructions.
#[inline]
fn normal_len(bytes: &[u8]) -> usize {
    const AT_ONCE: usize = size_of::<u128>();
    let is_letter =
        |byte: u8| ((byte | 0x20).wrapping_sub(b'a') < 26) | (byte.wrapping_sub(b'0') < 10);
    let mut len = 0;
    while let Some(chunk) = bytes[len..].first_chunk::<{ AT_ONCE + 1 }>() {
        let mut stops = [0u8; AT_ONCE];
        for (at, stop) in stops.iter_mut().enumerate() {
            let (byte, next) = (chunk[at], chunk[at + 1]);
            *stop = u8::from(!(is_letter(byte) | ((byte == SEPARATOR) & is_letter(next))));
        }
        match u128::from_le_bytes(stops) {
            0 => len += AT_ONCE,
            stops => return len + stops.trailing_zeros() as usize / 8,
        }
    }
    len
}

/// Whether NFC never joins the character to those before it.
fn begins_cluster(c: char) -> bool {
    if c < '\u{300}' {
        return true;
    }
    let mut first = None;
    decompose_canonical(c, |part| first = first.or(Some(part)));
    let first = first.unwrap_or(c);
    canonical_combining_class(first) == 0
        && is_nfc_quick(std::iter::once(first)) != IsNormalized::Maybe
}
