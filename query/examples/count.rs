//! Counts a word in a folder: in all, by title, and with the words that stand near it.
//!
//! ```sh
//! cargo run -p tequyla-query --example count -- corpora/samples lantern
//! ```

use std::error::Error;

use tequyla_query::{IndexFolder, request};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [texts, word] = &arguments[..] else { return Err("give a folder and a word".into()) };

    let scratch = tempfile::tempdir()?;
    let index = IndexFolder::new(scratch.path());
    index.update(&request::Update::new([texts]))?;
    let corpus = index.open()?;

    // The same options say what counts as a match in every request.
    let mut matching = request::Matching::default();
    matching.word = true;
    matching.ignore_accents = true;

    let mut search = request::Search::new(word);
    search.matching = matching.clone();
    println!("{} matches", corpus.count(&search)?);

    let mut freq = request::Freq::new(word);
    freq.matching = matching.clone();
    freq.by = "title".to_owned();
    for row in corpus.freq(&freq)?.rows {
        println!("{:>6} in {} ({:.0} per million words)", row.count, row.key, row.per_million);
    }

    let mut collocates = request::Collocates::new(word);
    collocates.matching = matching;
    collocates.limit = 5;
    for row in corpus.collocates(&collocates)?.rows {
        println!("{:>6} near {}", row.frequency, row.word);
    }
    Ok(())
}
