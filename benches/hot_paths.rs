//! The hot paths, on the index that `TEQUYLA_INDEX` names by its absolute path: `cargo bench --bench hot_paths`.

use std::hint::black_box;
use std::time::Duration;

use criterion::{BatchSize, Criterion};
use tequyla_index::{Index, Indexer};
use tequyla_query::{QueryRequest, SearchRequest};

fn searches(criterion: &mut Criterion, index: &Index) {
    for pattern in ["the", "to be or not to be", "*orum"] {
        let mut request = SearchRequest::new(pattern);
        request.word = true;
        criterion.bench_function(&format!("count/{pattern}"), |bench| {
            bench.iter(|| request.prepare(index).unwrap().count().unwrap())
        });
    }
    let speeches = r#"count(from s in //sp where s contains $"love"$ select s)"#;
    if index.has_element("sp") {
        criterion.bench_function("query/speeches", |bench| {
            bench.iter(|| QueryRequest::new(speeches).prepare(index).unwrap().items().unwrap())
        });
    }
    let mut scoped = SearchRequest::new("codd");
    (scoped.word, scoped.inside) = (true, vec!["note".to_owned()]);
    if index.has_element("note") {
        criterion.bench_function("count/in notes", |bench| {
            bench.iter(|| scoped.prepare(index).unwrap().count().unwrap())
        });
    }
    let search = SearchRequest::new("the").prepare(index).unwrap();
    criterion
        .bench_function("hits/10,000", |bench| bench.iter(|| search.page(0, Some(10_000)).count()));
    let (hits, mut reader): (Vec<_>, _) =
        (search.page(0, Some(1000)).map(Result::unwrap).collect(), index.reader());
    criterion
        .bench_function("lines/1,000", |bench| bench.iter(|| reader.lines(&hits, 40).unwrap()));
}

/// Parsing, checking and planning. An index that was just opened must also read its types.
fn types(criterion: &mut Criterion, index: &Index) {
    let ordinary = "from p in //text//p where p contains $\"love\"$ select p";
    let ordinary = if index.has_element("entry") {
        "from e in //entry where e/form contains \"tio\"$ select e//sense"
    } else {
        ordinary
    };
    for (name, query) in [("deep", "//*//*//*"), ("ordinary", ordinary)] {
        let check =
            |index: &Index| drop(black_box(QueryRequest::new(query).prepare(index).unwrap()));
        criterion.bench_function(&format!("types/{name}"), |bench| bench.iter(|| check(index)));
        criterion.bench_function(&format!("types/{name}, just opened"), |bench| {
            bench.iter_batched_ref(
                || Index::open(index.folder()).unwrap(),
                |fresh| check(fresh),
                BatchSize::PerIteration,
            )
        });
    }
}

fn indexing(criterion: &mut Criterion, index: &Index) {
    let typical =
        index.documents().min_by_key(|document| document.word_count().abs_diff(50_000)).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let file = [folder.path().join("text.xml")];
    std::fs::write(&file[0], typical.source().unwrap()).unwrap();
    criterion.bench_function("index/one document", |bench| {
        bench.iter_batched_ref(
            || tempfile::tempdir().unwrap(),
            |empty| Indexer::new(empty).update(&file).unwrap(),
            BatchSize::PerIteration,
        )
    });
}

fn main() {
    let Some(folder) = std::env::var_os("TEQUYLA_INDEX") else {
        return eprintln!("SKIPPED: TEQUYLA_INDEX names no index");
    };
    let index = Index::open(folder).unwrap();
    let brief = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1));
    let mut criterion = brief.configure_from_args();
    for group in [searches, types, indexing] {
        group(&mut criterion, &index);
    }
}
