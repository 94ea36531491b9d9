//! Whether a stored document conforms to its DTD.

use crate::grammar::{Validator, is_usable};
use crate::{Document, Notice, Result};

/// What [`Document::validate`] found.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Validity {
    /// It conforms to its DTD.
    Valid,
    /// It does not, in these places.
    Invalid(Vec<Notice>),
    /// It has no DTD, or one that declares no element.
    NoDtd,
    /// A part of its DTD could not be read when it was indexed.
    UnreadableDtd,
}

impl Document<'_> {
    /// Checks the stored source against the DTD that it had when it was indexed.
    pub fn validate(&self) -> Result<Validity> {
        let parsed = self.segment().sources.parse_as_written(self.entry().number)?;
        Ok(match &parsed.dtd {
            Some(dtd) if is_usable(dtd) => {
                match Validator::new(&parsed.tree, dtd).faults(usize::MAX) {
                    faults if faults.is_empty() => Validity::Valid,
                    faults => Validity::Invalid(
                        faults.into_iter().map(|fault| fault.in_document(self.name())).collect(),
                    ),
                }
            }
            Some(dtd) if !dtd.complete => Validity::UnreadableDtd,
            _ => Validity::NoDtd,
        })
    }
}
