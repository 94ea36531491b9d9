//! A profile for the corpus at hand.

use tequyla_index::Suggestion;

use super::handle::Corpus;
use crate::Result;

impl Corpus {
    /// The index's profile, with what would mend the markup that it probably misreads. Every
    /// document is read again, from its stored source.
    pub fn suggest_profile(&self) -> Result<Suggestion> {
        self.limits.enforce(|| Ok(self.index.suggest_profile(&self.members()?)?))
    }
}
