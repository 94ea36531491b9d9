//! Indexes a folder, and prints the first matches of a word.
//!
//! ```sh
//! cargo run -p tequyla-query --example search -- corpora/samples lantern
//! ```

use std::error::Error;

use tequyla_query::{IndexFolder, request};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [texts, word] = &arguments[..] else { return Err("give a folder and a word".into()) };

    // A real program keeps its index, and an update then reads only the files that changed.
    let scratch = tempfile::tempdir()?;
    let index = IndexFolder::new(scratch.path());
    let report = index.update(&request::Update::new([texts]))?;
    println!("{} documents", report.total);

    let mut search = request::Search::new(word);
    search.matching.word = true;
    search.limit = Some(10);
    let page = index.open()?.search(&search)?;
    println!("{} matches", page.total);
    for found in &page.matches {
        println!("{}: {}[{}]{}", found.citation, found.left, found.matched, found.right);
    }
    Ok(())
}
