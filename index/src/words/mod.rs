//! Questions to the word lists of the segments.

mod walk;

use foldhash::HashMap;

use crate::text::{Folding, Normaliser};
use crate::{Index, Result};
pub(crate) use walk::{Prefix, walk};

impl Index {
    /// The most frequent words that start with some letters, whatever their case, each in its most frequent spelling.
    /// Words of removed documents can be among them until their segments are merged.
    pub fn completions(
        &self,
        start: &str,
        ignore_accents: bool,
        most: usize,
    ) -> Result<Vec<String>> {
        let folding = Folding::new(false, ignore_accents, self.profile.same());
        let prefix = Prefix(
            folding.fold_all(&Normaliser::new(self.profile.letters()).fragment(start)).collect(),
        );
        let mut spellings: HashMap<String, u64> = HashMap::default();
        for segment in &self.segments {
            walk(segment, &folding, &prefix, |form, count| {
                *spellings.entry(form.to_owned()).or_default() += count
            })?;
        }
        // Accents tell words apart even where the letters typed had none.
        let same_word = Folding::new(false, false, self.profile.same());
        let mut words: HashMap<String, (u64, (u64, String))> = HashMap::default();
        for (form, count) in spellings {
            let (total, best) = words.entry(same_word.fold_all(&form).collect()).or_default();
            *total += count;
            *best = std::mem::take(best).max((count, form));
        }
        let mut words: Vec<_> = words
            .into_values()
            .map(|(total, (_, form))| (std::cmp::Reverse(total), form))
            .collect();
        words.sort_unstable();
        Ok(words.into_iter().take(most).map(|(_, form)| form).collect())
    }
}
