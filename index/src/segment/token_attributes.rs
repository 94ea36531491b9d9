//! One attribute of the marked tokens: its values in order, the value of each token, and the tokens of each value.

use std::ops::Range;

use crate::Result;
use crate::store::{Column, Container, ContainerWriter, Interner, Packed, Strings};

/// An attribute with so many values, of which nearly all occur once, is taken for a name or a place.
const UNIQUE_FROM: u32 = 2000;
const UNIQUE_PERCENT: u32 = 95;

pub(super) struct AttributeWriter {
    pub name: String,
    values: Interner,
    /// For each token up to the last that has it. 0 is the empty value.
    ids: Vec<u32>,
    given: u32,
    /// Its elements have it as it is, so it need not be kept.
    pub may_be_unlisted: bool,
    pub is_unlisted: bool,
}

impl AttributeWriter {
    pub fn new(name: &str, may_be_unlisted: bool) -> Self {
        let mut values = Interner::default();
        values.intern("");
        let name = name.to_owned();
        AttributeWriter {
            name,
            values,
            ids: Vec::new(),
            given: 0,
            may_be_unlisted,
            is_unlisted: false,
        }
    }

    /// Tokens come in order. The first value that a token is given holds.
    #[inline]
    pub fn set(&mut self, token: u32, value: &str) {
        if self.is_unlisted || self.ids.len() > token as usize {
            return;
        }
        let id = self.values.intern(value);
        self.ids.resize(token as usize, 0);
        self.ids.push(id);
        self.given += 1;
        if id == UNIQUE_FROM && self.may_be_unlisted && id >= self.given / 100 * UNIQUE_PERCENT {
            (self.is_unlisted, self.ids, self.values) = (true, Vec::new(), Interner::default());
        }
    }

    pub fn write(mut self, prefix: &str, tokens: u32, out: &mut ContainerWriter) -> Result<()> {
        let ranks = self.values.ranks();
        let (mut by_rank, mut sorted) = (vec![0; ranks.len()], Interner::default());
        (0..).zip(&ranks).for_each(|(id, &rank)| by_rank[rank as usize] = id);
        for id in by_rank {
            sorted.intern_bytes(self.values.get(id));
        }
        self.ids.resize(tokens as usize, 0);
        self.ids.iter_mut().for_each(|id| *id = ranks[*id as usize]);

        // The tokens that lack the attribute are not listed, so that a rare one takes little room.
        let given = || (0..).zip(&self.ids).filter(|&(_, &id)| id != 0);
        let (mut starts, mut total) = (vec![0; ranks.len() + 1], 0);
        given().for_each(|(_, &id)| starts[id as usize] += 1);
        starts.iter_mut().for_each(|count| total += std::mem::replace(count, total));
        let (mut next_free, mut by_value) = (starts.clone(), vec![0; total as usize]);
        for (token, &id) in given() {
            by_value[next_free[id as usize] as usize] = token;
            next_free[id as usize] += 1;
        }
        sorted.write(out, &format!("{prefix}.values"))?;
        out.packed(&format!("{prefix}.ids"), self.ids.into_iter(), ranks.len() as u32)?;
        out.column(&format!("{prefix}.first"), &starts)?;
        out.packed(&format!("{prefix}.tokens"), by_value.into_iter(), tokens)
    }
}

pub(crate) struct TokenAttribute {
    /// In byte order, from the empty one on.
    pub values: Strings,
    pub ids: Packed,
    first: Column,
    by_value: Packed,
}

impl TokenAttribute {
    pub(super) fn open(file: &Container, prefix: &str, tokens: u32) -> Result<Self> {
        let values = Strings::open(file, &format!("{prefix}.values"))?;
        Ok(TokenAttribute {
            ids: file.packed(&format!("{prefix}.ids"), values.len())?,
            first: file.column(&format!("{prefix}.first"))?,
            by_value: file.packed(&format!("{prefix}.tokens"), tokens)?,
            values,
        })
    }

    fn places(&self, id: u32) -> Range<u32> {
        let Range { start, end } = self.first.span(id);
        start..end.min(self.by_value.len)
    }

    pub fn count(&self, id: u32) -> u32 {
        if id == 0 {
            self.ids.len.saturating_sub(self.by_value.len)
        } else {
            self.places(id).len() as u32
        }
    }

    /// In order. There is none for the empty value.
    pub fn tokens(&self, id: u32) -> impl Iterator<Item = u32> {
        self.places(id).map(|place| self.by_value.get(place))
    }
}
