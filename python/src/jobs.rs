//! Which request of the library each job's name stands for.

use serde::Serialize;
use serde_json::{Value, json};
use tequyla_index::stop::Deadline;
use tequyla_index::{Notice, Report};
use tequyla_query::answer::{Item, Match, MatchStream};
use tequyla_query::{Corpus, Diagnostic, Format, IndexFolder, Result, request};

use crate::failure;
use crate::requests::read;

pub fn json(answer: impl Serialize) -> String {
    serde_json::to_string(&answer).expect("answers are plain data")
}

pub fn ask(corpus: &Corpus, job: &str, request: &str) -> Result<String> {
    Ok(match job {
        "search" => json(corpus.search(&read(request)?)?),
        "page" => json(page(corpus, &read(request)?)?),
        "token-plan" => {
            json!({ "plan": corpus.matches(&read(request)?)?.token_plan()? }).to_string()
        }
        "check" => json(checked(corpus, &read(request)?)?),
        "count-items" => json(counted(corpus, read(request)?)?),
        "items" => json(items(corpus, &read(request)?)?),
        "rows" => json(rows(corpus, &read(request)?)?),
        "explain" => {
            json!({ "plan": corpus.items(&read(request)?)?.plan_within_limits()? }).to_string()
        }
        "type" => json!({ "type": corpus.items(&read(request)?)?.result_type()? }).to_string(),
        "documents" => json(corpus.documents(&read(request)?)?),
        "freq" => json(corpus.freq(&read(request)?)?),
        "collocates" => json(corpus.collocates(&read(request)?)?),
        "keywords" => json(corpus.keywords(&read(request)?)?),
        "ngrams" => json(corpus.ngrams(&read(request)?)?),
        "rank" => json(corpus.rank(&read(request)?)?),
        "show" => json(corpus.show(&read(request)?)?),
        "stats" => json(corpus.stats(&read(request)?)?),
        "schema" => json(corpus.schema(&read(request)?)?),
        "validate" => json(corpus.validate(&read(request)?)?),
        "views" => json(corpus.views(&read(request)?)?),
        "profile" => json!({ "file": corpus.index().profile().shown() }).to_string(),
        "suggest-profile" => json!({ "file": corpus.suggest_profile()?.to_string() }).to_string(),
        _ => return Err(no_job(job).into()),
    })
}

/// A build is stopped through its progress, and the other jobs by `deadline`.
pub fn change(
    folder: &IndexFolder,
    job: &str,
    request: &str,
    deadline: &Deadline,
) -> Result<String> {
    Ok(match job {
        "update" => json(reported(&folder.update(&read(request)?)?)),
        "remove" => json(reported(&folder.remove(&read(request)?)?)),
        "rebuild" => json(reported(&folder.rebuild(&read(request)?)?)),
        "verify" => json(deadline.enforce(|| folder.verify(&read(request)?))??),
        "add-view" => json(deadline.enforce(|| folder.add_view(&read(request)?))??),
        "remove-view" => json(folder.remove_view(&read(request)?).map(|()| json!({}))?),
        _ => return Err(no_job(job).into()),
    })
}

pub fn matches<'c>(corpus: &'c Corpus, job: &str, request: &str) -> Result<MatchStream<'c>> {
    match job {
        "search" => corpus.matches(&read(request)?),
        "items" => Ok(corpus.items(&read(request)?)?.into_matches()),
        _ => Err(no_job(job).into()),
    }
}

fn no_job(job: &str) -> Diagnostic {
    Diagnostic::new(format!("there is no job `{job}`"))
}

fn checked(corpus: &Corpus, request: &request::Query) -> Result<Value> {
    Ok(json!({ "warnings": corpus.items(request)?.warnings() }))
}

/// A page counts all the items before it, and reads none of them.
fn counted(corpus: &Corpus, mut request: request::Query) -> Result<Value> {
    (request.offset, request.limit) = (usize::MAX, Some(0));
    let page = corpus.query(&request)?;
    Ok(json!({ "total": page.total, "warnings": page.warnings }))
}

/// Some results, and no total.
#[derive(Serialize)]
struct Page<T> {
    rows: Vec<T>,
    warnings: Vec<Diagnostic>,
}

fn page(corpus: &Corpus, request: &request::Search) -> Result<Page<Match>> {
    let mut rows = Vec::new();
    let streamed = corpus.matches(request)?.for_each(|found| -> Result<()> {
        rows.push(found);
        Ok(())
    })?;
    Ok(Page { rows, warnings: streamed.warnings })
}

/// Unlike a page for a browser, these items are never cut short.
fn items(corpus: &Corpus, request: &request::Query) -> Result<Page<impl Serialize>> {
    #[derive(Serialize)]
    struct Row {
        #[serde(flatten)]
        item: Item,
        #[serde(skip_serializing_if = "Option::is_none")]
        number: Option<f64>,
    }
    let mut rows = Vec::new();
    let streamed = corpus.items(request)?.for_each(|item| -> Result<()> {
        let number = if let Item::Value { number, .. } = item { number } else { None };
        rows.push(Row { item, number });
        Ok(())
    })?;
    Ok(Page { rows, warnings: streamed.warnings })
}

/// A result of like elements, as JSON lines.
fn rows(corpus: &Corpus, request: &request::Query) -> Result<Value> {
    let mut lines = Vec::new();
    let streamed = corpus.items(request)?.into_matches().write(Format::Jsonl, &mut lines)?;
    Ok(json!({ "lines": String::from_utf8_lossy(&lines), "warnings": streamed.warnings }))
}

fn reported(report: &Report) -> Value {
    let doubt = |prefix: &str, notice: &Notice| {
        let mut doubt = Diagnostic::new(format!("{prefix}{notice}"));
        doubt.hints.extend(notice.remedy.and_then(failure::hint).map(str::to_owned));
        doubt
    };
    let mut warnings = Vec::from_iter(report.warnings.iter().map(|notice| doubt("", notice)));
    warnings.extend(report.skipped.iter().map(|notice| doubt("skipped ", notice)));
    warnings.extend(report.advice.iter().map(|advice| {
        let mut doubt = Diagnostic::new(advice.to_string());
        doubt.hints.push("`Corpus.profile(suggest=True)` gives a profile that mends it".to_owned());
        doubt
    }));
    json!({
        "added": report.added,
        "updated": report.updated,
        "moved": report.moved,
        "removed": report.removed,
        "total": report.total,
        "skipped": Vec::from_iter(report.skipped.iter().map(ToString::to_string)),
        "warnings": warnings,
    })
}
