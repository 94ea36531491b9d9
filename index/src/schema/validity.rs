//! Whether a stored document conforms to its DTD.

use crate::grammar::Validator;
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
    /// A part of its DTD, or the file of one of its entities, could not be read when it was indexed.
    UnreadableDtd,
}

impl Document<'_> {
    /// Checks the stored source against the DTD that it had when it was indexed.
    pub fn validate(&self) -> Result<Validity> {
        let parsed = self.segment().sources.parse_as_written(self.entry().number)?;
        let Some(dtd) = &parsed.dtd else { return Ok(Validity::NoDtd) };
        if dtd.complete && dtd.elements.is_empty() {
            return Ok(Validity::NoDtd);
        } else if parsed.lacks_files {
            return Ok(Validity::UnreadableDtd);
        }
        let mut faults = parsed.breaches;
        // With an undeclared parameter entity, every other fault may be a mere consequence.
        if dtd.complete {
            faults.extend(Validator::new(&parsed.tree, dtd).faults(usize::MAX));
        }
        faults.sort_by_key(|fault| (fault.line, fault.column));
        let faults = Vec::from_iter(faults.into_iter().map(|fault| fault.in_document(self.name())));
        Ok(if faults.is_empty() { Validity::Valid } else { Validity::Invalid(faults) })
    }
}
