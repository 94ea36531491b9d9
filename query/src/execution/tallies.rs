//! Counts matches by their documents.

use tequyla_index::Document;

use super::{Flow, Machine, Sink};
use crate::algebra::Expr;
use crate::data::tally;

impl<'p, 'i> Machine<'p, 'i> {
    /// One tally for each run of match points in the same document.
    pub(super) fn tally(&mut self, matches: &Expr<'i>, sink: Sink<'_, 'p, 'i>) -> Flow {
        for (document, count) in self.counts_by_document(matches)? {
            // A match in a string names no document.
            let name = document.map_or("", |document| document.name());
            let tally = tally(name, count, self.next_serial());
            sink(self, tally)?;
        }
        Ok(())
    }

    fn counts_by_document(&mut self, matches: &Expr<'i>) -> Flow<Vec<(Option<Document<'i>>, u64)>> {
        let mut counts = Vec::new();
        let search = if let Expr::Once(_, input) = matches { input } else { matches };
        if let Expr::Contains(contains) = search
            && let (Expr::Documents { documents, .. }, [(pattern, _)]) =
                (&contains.input, &contains.patterns[..])
            && let [sought] = &self.patterns(pattern)?[..]
        {
            let mut hits = sought.search.hits();
            for &document in documents.iter() {
                self.guard.tick()?;
                counts.push((Some(document), hits.count_in(document)));
            }
            counts.retain(|(_, count)| *count > 0);
            return Ok(counts);
        }
        self.each(matches, &mut |_, point| {
            // A match in an attribute lies in a document, but names none.
            let named = point.home().filter(|_| point.first_character().is_some());
            match counts.last_mut() {
                Some((document, count)) if *document == named => *count += 1,
                _ => counts.push((named, 1)),
            }
            Ok(())
        })?;
        Ok(counts)
    }
}
