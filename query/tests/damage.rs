//! A flipped byte anywhere is found by `verify`, and makes nothing panic or hang.
//!
//! Every byte is verified, and every fifth exercised; `TEQUYLA_EVERY_BYTE=1` exercises them all, bit by bit.

use std::fs;
use std::ops::ControlFlow;
use std::path::Path;
use std::time::Duration;

use tequyla_index::{Index, Indexer, Pattern, Search, Strategy};
use tequyla_query::{
    Highlights, Limits, QueryRequest, ReadingRequest, Result, SchemaRequest, SearchRequest,
};

const SONG: &str = "<TEI><div n='1'><head>Tide</head><l n='1'>The <hi>t</hi>ide<note>Café 名天</note> turns</l><lb/></div></TEI>";
const LOG: &str = "<!DOCTYPE log [<!ELEMENT log (e+)><!ELEMENT e (#PCDATA)><!ATTLIST e n CDATA '1'>]><log><e>low &#116;ide</e></log>";
const TAGGED: &str = "<TEI><s><w pos='A'>low</w> <w>tide</w><pc>.</pc></s></TEI>";
const QUERY: &str = r#"from e in //*[@n = "1"], m in e contains "t"*"e" where both(m, "the", 0-) select (e, e.textof(), m, e/ancestor::*/@*)"#;

/// Each use is tried, whether or not the one before failed.
fn exercise(index: &Index) -> [Result<()>; 5] {
    let mut request = SearchRequest::new("t?de");
    (request.ignore_accents, request.outside) = (true, vec!["head".to_owned()]);
    let search = || {
        let search = request.prepare(index)?;
        search.count()?;
        search.page(0, None).try_for_each(|hit| Ok(index.reader().line(&hit?, 20).map(drop)?))
    };
    let read = || {
        for (document, source) in index.documents().zip([false, true]) {
            index.reader().passages(document).try_for_each(|passage| passage.map(drop))?;
            document.sections().for_each(drop);
            let mut reading = ReadingRequest::default();
            (reading.document, reading.start, reading.end, reading.source) =
                (document.name().to_owned(), 20, Some(25), source);
            reading.read(index, Highlights::Searches(&[request.prepare(index)?]))?;
            document.validate()?;
        }
        Ok(())
    };
    let query = || {
        let (query, mut limits) = (QueryRequest::new(QUERY).prepare(index)?, Limits::default());
        limits.time = Some(Duration::from_secs(60));
        query.result_type()?;
        query
            .run(&limits, |item| {
                item.to_xml(&mut index.reader())
                    .map_or(ControlFlow::Break(()), |_| ControlFlow::Continue(()))
            })
            .map(drop)
    };
    let words = || {
        index.stats();
        let mut loose = SearchRequest::new("tide");
        loose.rank(index, 0, 5)?;
        loose.frequencies(index, "ancestor::l/@n")?;
        loose.collocates(index, 3, Default::default(), 1, 5)?;
        (loose.fuzzy, loose.sort) = (Some(1), tequyla_index::Order::Left);
        loose.prepare(index)?.page(0, None).for_each(drop);
        (loose.fuzzy, loose.regex) = (None, true);
        loose.prepare(index)?.count()?;
        // Each takes another way through the lexicon, the stream and their suffixes.
        for pattern in ["the tide turns", "e t", "id", "名"] {
            let (search, mut reader) =
                (SearchRequest::new(pattern).prepare(index)?, index.reader());
            search.count()?;
            search.page(0, None).try_for_each(|hit| {
                Ok::<_, tequyla_query::Error>(reader.match_point(&hit?).map(drop)?)
            })?;
        }
        for tokens in [r#"a:[pos="A"] "t.*" within s"#, r#"[] "tide""#] {
            for hit in Search::new(index, &Pattern::cqp(tokens, Strategy::All)?)?.hits() {
                index.reader().line(&hit, 20)?;
                hit.tokens_around(2).iter().flatten().for_each(|token| drop(token.attributes()));
            }
        }
        Ok(index.completions("ti", true, 5).map(drop)?)
    };
    [search(), read(), query(), words(), SchemaRequest::default().describe(index).map(drop)]
}

fn with_flip(file: &Path, bytes: &[u8], at: usize, mask: u8, check: impl Fn()) {
    let mut damaged = bytes.to_vec();
    damaged[at] ^= mask;
    fs::write(file, damaged).unwrap();
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(check));
    assert!(outcome.is_ok(), "byte {at} of {}, mask {mask}", file.display());
}

#[test]
fn every_flipped_byte_is_found_and_none_causes_a_panic() {
    let base = tempfile::tempdir().unwrap();
    let folder = base.path().join("index");
    fs::write(base.path().join("song.xml"), SONG).unwrap();
    fs::write(base.path().join("log.xml"), LOG).unwrap();
    fs::write(base.path().join("tagged.xml"), TAGGED).unwrap();
    Indexer::new(&folder).update(&[base.path().to_owned()]).unwrap();
    exercise(&Index::open(&folder).unwrap()).into_iter().for_each(Result::unwrap);

    let is_thorough = std::env::var_os("TEQUYLA_EVERY_BYTE").is_some();
    for file in fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()) {
        let bytes = fs::read(&file).unwrap();
        for (at, bit) in (0..bytes.len())
            .flat_map(|at| (0..8).map(move |bit| (at, bit)))
            .filter(|(at, bit)| is_thorough || at % 8 == *bit)
        {
            with_flip(&file, &bytes, at, 1 << bit, || {
                assert_eq!(Index::verify(&folder).unwrap().len(), 1);
                if let Some(Ok(index)) = (is_thorough || at % 5 == 0).then(|| Index::open(&folder))
                {
                    let hung = |outcome| matches!(outcome, Err(tequyla_query::Error::TimedOut(_)));
                    assert!(!exercise(&index).into_iter().any(hung));
                }
            });
        }
        fs::write(&file, bytes).unwrap();
    }
}
