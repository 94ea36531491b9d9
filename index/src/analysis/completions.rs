//! The words that someone may be typing.

use crate::text::{Folding, Normaliser};
use crate::text_index::Paratext;
use crate::words::{Prefix, Tally, walk};
use crate::{Index, Result};

impl Index {
    /// The most frequent words that start with some letters, whatever their case.
    /// Words of removed documents can be among them until their segments are merged.
    pub fn completions(
        &self,
        start: &str,
        ignore_accents: bool,
        most: usize,
    ) -> Result<Vec<String>> {
        let folding = Folding::new(false, ignore_accents, self.profile.letters());
        let prefix = Prefix(
            folding.fold_all(&Normaliser::new(self.profile.letters()).fragment(start)).collect(),
        );
        let mut spellings = Tally::new();
        for segment in &self.segments {
            walk(segment.main.haystack(Paratext::Without), &folding, &prefix, |form, count| {
                spellings.add(form.to_owned(), count)
            });
        }
        // Accents tell words apart even where the letters typed had none.
        let words = spellings.folded(&Folding::new(false, false, self.profile.letters()));
        Ok(words.into_iter().take(most).map(|(_, word)| word.form).collect())
    }
}
