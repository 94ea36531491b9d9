//! The input's first byte chooses the options, and the rest is a pattern.
#![no_main]

use tequyla_fuzz::INDEX;
use tequyla_query::SearchRequest;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((options, Ok(pattern))) =
        bytes.split_first().map(|(first, rest)| (first, str::from_utf8(rest)))
    else {
        return;
    };
    let is_set = |bit: u8| options >> bit & 1 == 1;
    let mut request = SearchRequest::new(pattern);
    (request.word, request.case_sensitive, request.ignore_accents, request.literal) =
        (is_set(0), is_set(1), is_set(2), is_set(3));
    request.regex = is_set(4);
    request.fuzzy = (options >> 4 == 2).then_some(2);
    request.stem = (options >> 4 == 4).then(|| "german".to_owned());
    let Ok(search) = request.prepare(&INDEX) else { return };
    let hits: Vec<_> = search.page(0, None).map(Result::unwrap).collect();
    assert_eq!(hits.len() as u64, search.count().unwrap());
    hits.iter().take(20).for_each(|hit| drop(INDEX.reader().line(hit, 10).unwrap()));
});
