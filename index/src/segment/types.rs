//! The types of a segment's documents: the DTDs that some are valid against, and a summary of each.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, OnceLock};

use bytes::Bytes;
use foldhash::HashMap;
use serde::de::DeserializeOwned;

use super::kept;
use crate::grammar::{Grammar, Summary, Validator, is_usable};
use crate::store::{Container, ContainerWriter, columns, meta};
use crate::xml::{self, Declarations, widen};
use crate::{Error, Result};

columns!(
    "types",
    ColumnsWriter,
    Columns {
        /// One more than the number of the grammar that each document is valid against; zero if there is none.
        grammar,
        /// Where each document's summary starts, and then the length of them all.
        summary_starts,
        grammar_starts,
    }
);

#[derive(Default)]
pub(super) struct TypesWriter {
    columns: ColumnsWriter,
    summaries: Vec<u8>,
    grammars: Vec<u8>,
    numbers: HashMap<Declarations, u32>,
    /// The documents that have no grammar, added up by root.
    inferred: BTreeMap<String, Summary>,
}

impl TypesWriter {
    pub fn add(&mut self, document: &xml::Parsed) {
        let is_valid = |dtd: &&Declarations| {
            is_usable(dtd) && Validator::new(&document.tree, dtd).faults(1).is_empty()
        };
        let grammar = document.dtd.as_ref().filter(is_valid).map(|dtd| self.grammar_number(dtd));
        self.columns.grammar.push(grammar.map_or(0, |number| number + 1));
        let summary = Summary::of(&document.tree, document.dtd.as_ref());
        self.columns.summary_starts.push(self.summaries.len() as u32);
        self.summaries.extend(meta::encode(&summary));
        if grammar.is_none() {
            summary.merge_into(&mut self.inferred);
        }
    }

    fn grammar_number(&mut self, dtd: &Declarations) -> u32 {
        if let Some(&number) = self.numbers.get(dtd) {
            return number;
        }
        self.columns.grammar_starts.push(self.grammars.len() as u32);
        self.grammars.extend(meta::encode(&Grammar::new(dtd, true)));
        let number = self.numbers.len() as u32;
        self.numbers.insert(dtd.clone(), number);
        number
    }

    pub fn write(mut self, out: &mut ContainerWriter) -> Result<()> {
        self.columns.summary_starts.push(self.summaries.len() as u32);
        self.columns.grammar_starts.push(self.grammars.len() as u32);
        self.columns.write(out)?;
        out.bytes("types.summaries", &self.summaries)?;
        out.bytes("types.grammars", &self.grammars)?;
        out.meta("types.inferred", &Vec::from_iter(self.inferred.into_values()))
    }
}

pub(crate) struct Types {
    columns: Columns,
    /// Each is checked on first use.
    summaries: OnceLock<Bytes>,
    grammars: OnceLock<Bytes>,
    decoded: Vec<OnceLock<Arc<Grammar>>>,
}

impl Types {
    pub(super) fn open(file: &Container) -> Result<Self> {
        let columns = Columns::open(file)?;
        let decoded = vec![OnceLock::new(); columns.grammar_starts.len() as usize];
        Ok(Types { columns, summaries: OnceLock::new(), grammars: OnceLock::new(), decoded })
    }

    /// For distinct documents: the grammars of those that are valid, and summaries of the rest.
    pub fn of(
        &self,
        file: &Container,
        documents: &[u32],
    ) -> Result<(Vec<Arc<Grammar>>, Vec<Summary>)> {
        let grammar_of = |document: u32| self.columns.grammar.get(document).checked_sub(1);
        let numbers: BTreeSet<u32> =
            documents.iter().filter_map(|&document| grammar_of(document)).collect();
        let grammars =
            numbers.into_iter().map(|number| self.grammar(file, number)).collect::<Result<_>>()?;
        if documents.len() == self.columns.grammar.len() as usize {
            return Ok((grammars, file.meta("types.inferred")?));
        }
        let others = documents.iter().filter(|&&document| grammar_of(document).is_none());
        Ok((grammars, others.map(|&document| self.summary(file, document)).collect::<Result<_>>()?))
    }

    pub fn summary(&self, file: &Container, document: u32) -> Result<Summary> {
        decode(file, "types.summaries", &self.summaries, self.columns.summary_starts.span(document))
    }

    fn grammar(&self, file: &Container, number: u32) -> Result<Arc<Grammar>> {
        let cell = self
            .decoded
            .get(number as usize)
            .ok_or_else(|| Error::damaged(file.path(), "a DTD is missing"))?;
        kept(cell, || {
            decode(file, "types.grammars", &self.grammars, self.columns.grammar_starts.span(number))
        })
        .cloned()
    }
}

fn decode<T: DeserializeOwned>(
    file: &Container,
    section: &str,
    checked: &OnceLock<Bytes>,
    span: std::ops::Range<u32>,
) -> Result<T> {
    let bytes = kept(checked, || file.checked_bytes(section))?.get(widen(&span));
    bytes.and_then(meta::decode).ok_or_else(|| {
        Error::damaged(file.path(), format!("its section `{section}` cannot be read"))
    })
}
