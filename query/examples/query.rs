//! Runs a Tequyla-TX query on a folder, and prints each item as it is found.
//!
//! ```sh
//! cargo run -p tequyla-query --example query -- corpora/samples \
//!     'from s in //sp where s contains $"lantern"$ select s/speaker'
//! ```

use std::error::Error;

use tequyla_query::answer::Item;
use tequyla_query::{IndexFolder, request};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [texts, query] = &arguments[..] else { return Err("give a folder and a query".into()) };

    let scratch = tempfile::tempdir()?;
    let index = IndexFolder::new(scratch.path());
    index.update(&request::Update::new([texts]))?;
    let corpus = index.open()?;

    // A mistake, such as a path that no document has, is found here, before anything runs.
    let items = corpus.items(&request::Query::new(query))?;
    let streamed = items.for_each(|item| {
        match item {
            Item::Match(found) => println!("{}: {}", found.citation, found.matched),
            Item::Element { xml, .. } => println!("{xml}"),
            Item::Value { text, .. } => println!("{text}"),
            other => println!("{other:?}"),
        }
        Ok::<_, tequyla_query::Error>(())
    })?;
    for warning in items.warnings().iter().chain(&streamed.warnings) {
        eprintln!("warning: {warning}");
    }
    println!("{} items", streamed.count);
    Ok(())
}
