//! The best passages for some words, by BM25.
//!
//! Which contexts have a word, and how often, follows from the word's slots. The statistics are summed over the documents that count,
//! so a score depends neither on the segments nor on what has been removed from them.

use std::cmp::Ordering;

use tantivy::fieldnorm::FieldNormReader;
use tantivy::query::Bm25Weight;

use crate::read::contexts_of;
use crate::stop;
use crate::text_index::Paratext;
use crate::{Hit, Index, Result, Search};

/// One search context, and how well it answers.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Ranked<'i> {
    /// Higher is better.
    pub score: f32,
    /// The matches of the words in it, in order.
    pub hits: Vec<Hit<'i>>,
}

/// For each segment, its contexts that have a word, each with how often.
type Postings = Vec<Vec<(u32, u32)>>;

impl Index {
    /// The `most` best passages, and the number of all that have any of the words. Each search is for
    /// one whole word; all have the same documents and scopes.
    pub fn rank<'i>(
        &'i self,
        words: &[Search<'i>],
        most: usize,
    ) -> Result<(Vec<Ranked<'i>>, usize)> {
        let paratext = words.first().map_or(Paratext::With, |word| word.paratext);
        let (mut passages, mut length) = (0, 0);
        for extent in self.documents().map(|document| document.extent(paratext)) {
            passages += u64::from(extent.contexts);
            length += u64::from(extent.words);
        }
        let mut weighted = Vec::new();
        for word in words.iter().take_while(|word| !word.is_interrupted()) {
            let postings = self.postings(word);
            let with_word =
                postings.iter().map(|list| list.len() as u64).sum::<u64>().min(passages);
            let weight = Bm25Weight::for_one_term_without_explain(
                with_word,
                passages,
                length as f32 / passages.max(1) as f32,
            );
            weighted.push((
                weight,
                if word.is_filtered() { self.postings_of_hits(word) } else { postings },
            ));
        }

        // Each is a score, a document's place and a context.
        let mut scored: Vec<(f32, u32, u32)> = Vec::new();
        for (number, segment) in self
            .segments
            .iter()
            .enumerate()
            .filter(|(number, _)| weighted.iter().any(|(_, all)| !all[*number].is_empty()))
        {
            stop::poll();
            let (stream, contexts) = (&segment.main.stream, segment.contexts.len());
            let mut scores = vec![0.0; contexts as usize];
            for (weight, postings) in &weighted {
                for &(context, count) in
                    postings[number].iter().filter(|(context, _)| *context < contexts)
                {
                    let length = FieldNormReader::fieldnorm_to_id(stream.words_in_context(context));
                    scores[context as usize] += weight.score(length, count);
                }
            }
            for &place in
                self.places[number].iter().flatten().filter(|&&place| words[0].covers(place))
            {
                let own = contexts_of(self.document_at(place))
                    .map_while(|context| Some((*scores.get(context as usize)?, place, context)));
                scored.extend(own.filter(|(score, ..)| *score > 0.0));
            }
        }
        let total = scored.len();
        let better = |one: &(f32, u32, u32), other: &(f32, u32, u32)| -> Ordering {
            other.0.total_cmp(&one.0).then((one.1, one.2).cmp(&(other.1, other.2)))
        };
        if most < total {
            scored.select_nth_unstable_by(most, stop::stepping(better));
            scored.truncate(most);
        }
        scored.sort_unstable_by(stop::stepping(better));
        let ranked = |(score, place, context)| {
            stop::poll();
            let mut hits: Vec<Hit> = words
                .iter()
                .flat_map(|word| word.in_context(self.document_at(place), context))
                .collect();
            hits.sort();
            hits.dedup();
            Ranked { score, hits }
        };
        Ok((scored.into_iter().map(ranked).collect(), total))
    }

    fn postings(&self, word: &Search) -> Postings {
        let of_segment = |(number, segment): (usize, &crate::segment::Segment)| {
            stop::poll();
            let haystack = segment.main.haystack(word.paratext);
            let contexts = Vec::from_iter(word.pattern.find(haystack).contexts(&haystack.stream));
            let mut list =
                Vec::from_iter(contexts.chunk_by(u32::eq).map(|same| (same[0], same.len() as u32)));
            for document in
                self.places[number].iter().flatten().map(|&place| self.document_at(place))
            {
                let indirect = word.indirect_in(document);
                let admitted = indirect.iter().filter(|found| word.paratext.admits(found.zone));
                for context in
                    admitted.map(|found| Hit::indirect(document, found.clone()).context())
                {
                    match list.binary_search_by_key(&context, |&(context, _)| context) {
                        Ok(place) => list[place].1 += 1,
                        Err(place) => list.insert(place, (context, 1)),
                    }
                }
            }
            if !self.is_whole(number) {
                let live: Vec<_> = self.places[number]
                    .iter()
                    .flatten()
                    .map(|&place| contexts_of(self.document_at(place)))
                    .filter(|range| !range.is_empty())
                    .collect();
                list.retain(|(context, _)| {
                    live.get(live.partition_point(|range| range.end <= *context))
                        .is_some_and(|range| range.contains(context))
                });
            }
            list
        };
        self.segments.iter().enumerate().map(of_segment).collect()
    }

    /// Within scopes, only the occurrences inside them count.
    fn postings_of_hits(&self, word: &Search) -> Postings {
        let (mut postings, mut hits) = (vec![Vec::new(); self.segments.len()], word.hits());
        while let Some(document) = hits.next_document() {
            let mut contexts: Vec<u32> =
                hits.unsorted_in(document).iter().map(Hit::context).collect();
            contexts.sort_unstable();
            postings[document.entry().segment as usize]
                .extend(contexts.chunk_by(u32::eq).map(|same| (same[0], same.len() as u32)));
        }
        postings
    }
}
