//! Sets one context of a reading against the main text, token by token.
//!
//! A *token* is what stands between two separators: a word, or in Han and kana a run of them. It is
//! *common* if the main text has the same letters from the same content. A difference lies wherever
//! two common tokens of the reading are not neighbours in the main text.

use std::ops::Range;

use super::{Difference, Kind};
use crate::layout::{Context, Layout};
use crate::offset::{ContentOffset, Span, TextOffset};
use crate::text::{Anchor, Normaliser, Piece, SEPARATOR, TERMINATOR};

pub(super) struct Token {
    text: Range<TextOffset>,
    pub content: Range<ContentOffset>,
}

/// One context of a reading. Its content offsets are the segment's.
pub(super) struct Normalised {
    text: String,
    anchors: Vec<Anchor>,
    joins: Vec<TextOffset>,
    pieces: Vec<Piece>,
    host: u32,
    pub tokens: Vec<Token>,
}

#[derive(Default)]
pub(super) struct Comparison {
    /// Their homes, places and notes are yet to be filled in.
    pub differences: Vec<Difference>,
    /// The start of the main context that has just the same words.
    pub same_as: Option<TextOffset>,
    /// Where the tokens of the differences start (`true`) and end.
    pub word_edges: Vec<(ContentOffset, bool)>,
}

pub(super) fn tokens(text: &str, context: &Range<TextOffset>, anchors: &[Anchor]) -> Vec<Token> {
    let mut next = anchors.partition_point(|anchor| anchor.text <= context.start);
    let mut origin = |at: TextOffset| {
        while anchors.get(next).is_some_and(|anchor| anchor.text <= at) {
            next += 1;
        }
        anchors[next - 1].origin(at)
    };
    let (mut tokens, mut start) = (Vec::new(), context.start);
    for token in text[context.indexes()].split_terminator(SEPARATOR as char) {
        let end = start + token.len() as u32;
        tokens.push(Token { text: start..end, content: origin(start).start..origin(end - 1).end });
        start = end + 1;
    }
    tokens
}

impl Normalised {
    pub fn of(layout: &Layout, context: &Context, base: u32, normaliser: &mut Normaliser) -> Self {
        normaliser.restart();
        normaliser.context(&layout.tree.content, &context.pieces, base);
        let start = TextOffset(1);
        let whole = start..TextOffset::at(normaliser.text.len() - 1).max(start);
        let in_segment = |piece: &Piece| {
            Piece::new(piece.content.start + base..piece.content.end + base, piece.spaced)
        };
        Normalised {
            tokens: tokens(&normaliser.text, &whole, &normaliser.anchors),
            text: std::mem::take(&mut normaliser.text),
            anchors: std::mem::take(&mut normaliser.anchors),
            joins: std::mem::take(&mut normaliser.joins),
            pieces: context.pieces.iter().map(in_segment).collect(),
            host: context.host,
        }
    }

    pub fn text_of(&self, token: &Token) -> &str {
        &self.text[token.text.indexes()]
    }

    /// The difference whose own tokens are `core`. `leaves` and `rejoins` say on which sides it has a common one.
    fn difference(
        &self,
        core: Range<usize>,
        leaves: Option<TextOffset>,
        rejoins: Option<TextOffset>,
    ) -> Difference {
        let before = leaves.map(|_| &self.tokens[core.start - 1]);
        let after = rejoins.map(|_| &self.tokens[core.end]);
        let start = before.unwrap_or_else(|| &self.tokens[0]).text.start;
        let end = after.unwrap_or_else(|| &self.tokens[self.tokens.len() - 1]).text.end;
        let in_window = |at: TextOffset| TextOffset(at - start);
        let own = match &self.tokens[core] {
            [] => start..start,
            own => own[0].text.start..own[own.len() - 1].text.end,
        };

        let first_anchor = self.anchors.partition_point(|anchor| anchor.text <= start) - 1;
        let mut anchors = Vec::new();
        for anchor in self.anchors[first_anchor..].iter().take_while(|anchor| anchor.text < end) {
            let from = anchor.text.max(start);
            anchors.push(Anchor {
                text: in_window(from),
                content: anchor.origin(from).start,
                ..*anchor
            });
        }
        let joins = &self.joins[self.joins.partition_point(|&join| join < own.start)..];
        let gap = before.map_or(self.pieces[0].content.start, |token| token.content.end)
            ..after.map_or(self.pieces[self.pieces.len() - 1].content.end, |token| {
                token.content.start
            });
        Difference {
            kind: Kind::Shared,
            leaves,
            rejoins,
            home: TextOffset::default(),
            window: self.text[(start..end).indexes()].to_owned(),
            core: in_window(own.start)..in_window(own.end),
            anchors,
            joins: joins
                .iter()
                .take_while(|&&join| join < own.end)
                .map(|&join| in_window(join))
                .collect(),
            pieces: self.pieces_in(&gap),
            gap,
            places: Vec::new(),
            host: self.host,
            aside: None,
        }
    }

    /// A space that markup puts at the gap's end is kept, as an empty piece.
    fn pieces_in(&self, gap: &Range<ContentOffset>) -> Vec<Piece> {
        let first = self.pieces.partition_point(|piece| piece.content.end < gap.start);
        let mut pieces = Vec::new();
        for piece in self.pieces[first..].iter().take_while(|piece| piece.content.start <= gap.end)
        {
            let content = piece.content.start.max(gap.start)..piece.content.end.min(gap.end);
            let spaced = piece.spaced && piece.content.start >= gap.start;
            if spaced || !content.is_empty() {
                pieces.push(Piece::new(content, spaced));
            }
        }
        pieces
    }
}

/// `main` are the tokens of the main contexts around the same content, in order.
pub(super) fn compare(own: &Normalised, main: &[Token], main_text: &str) -> Comparison {
    let in_main = |token: &Token| {
        let place =
            main.binary_search_by_key(&token.content.start, |other| other.content.start).ok()?;
        let other = &main[place];
        let is_same = other.content == token.content
            && main_text[other.text.indexes()] == own.text[token.text.indexes()];
        is_same.then(|| other.text.clone())
    };
    let is_terminator = |at: TextOffset| main_text.as_bytes()[at.index()] == TERMINATOR;
    let mut comparison = Comparison::default();
    let mut add = |core: Range<usize>, leaves, rejoins| {
        for token in &own.tokens[core.clone()] {
            comparison.word_edges.extend([(token.content.start, true), (token.content.end, false)]);
        }
        comparison.differences.push(own.difference(core, leaves, rejoins));
    };

    // The end of the last common token in the main text, and the number of own tokens up to it.
    let (mut leaves, mut done) = (None, 0);
    for (place, token) in own.tokens.iter().enumerate() {
        let Some(common) = in_main(token) else { continue };
        let goes_on = match leaves {
            Some(end) => end + 1 == common.start && !is_terminator(end),
            None => is_terminator(common.start - 1),
        };
        if done < place || !goes_on {
            add(done..place, leaves, Some(common.start));
        }
        (leaves, done) = (Some(common.end), place + 1);
    }
    if done < own.tokens.len() || leaves.is_some_and(|end| !is_terminator(end)) {
        add(done..own.tokens.len(), leaves, None);
    }
    if comparison.differences.is_empty() {
        comparison.same_as = own.tokens.first().and_then(in_main).map(|first| first.start);
    }
    comparison
}
