//! The routes of the API. `viewer/api/openapi.json` describes them.

mod analysis;
mod corpus;
mod query;
mod reading;
mod search;

use std::collections::BTreeMap;

use clap::Args;
use serde::Serialize;
use tequyla_index::{Line, Order};
use tequyla_query::{Language, PreparedQuery, PreparedSearch, QueryRequest, SearchRequest};

use super::Call;
use super::failure::Failure;
use crate::arguments::one_of;
use crate::commands::query::LANGUAGES;
use crate::commands::search::Matching;

type Answer = Result<Vec<u8>, Failure>;

#[derive(Clone, Copy)]
pub enum Handler {
    Json(fn(&Call) -> Answer),
    Export,
}

pub struct Route {
    pub path: &'static str,
    pub handler: Handler,
    #[cfg(test)]
    parameters: fn() -> clap::Command,
}

macro_rules! routes {
    ($($path:literal, $parameters:ty => $handler:expr;)*) => {
        pub const ROUTES: &[Route] = &[$(Route {
            path: $path,
            handler: $handler,
            #[cfg(test)]
            parameters: super::parameters::command::<$parameters>,
        },)*];
    };
}

routes! {
    "/api/search", search::Parameters => Handler::Json(search::search);
    "/api/words", search::Completion => Handler::Json(search::words);
    "/api/freq", analysis::Frequencies => Handler::Json(analysis::frequencies);
    "/api/dispersion", analysis::Selection => Handler::Json(analysis::dispersion);
    "/api/collocates", analysis::Collocates => Handler::Json(analysis::collocates);
    "/api/rank", analysis::Selection => Handler::Json(analysis::rank);
    "/api/query", query::Parameters => Handler::Json(query::query);
    "/api/read", reading::Parameters => Handler::Json(reading::read);
    "/api/contents", reading::Contents => Handler::Json(reading::contents);
    "/api/corpus", corpus::Nothing => Handler::Json(corpus::corpus);
    "/api/documents", corpus::Documents => Handler::Json(corpus::documents);
    "/api/schema", corpus::Schema => Handler::Json(corpus::schema);
    "/api/export", super::export::Parameters => Handler::Export;
}

/// The title with which the citations of each document start, so that a client can shorten it.
fn titles<'a, 'i: 'a>(lines: impl Iterator<Item = &'a Line<'i>>) -> BTreeMap<&'i str, &'i str> {
    lines.map(|line| (line.point.document, line.title)).collect()
}

fn json(answer: impl Serialize) -> Answer {
    Ok(serde_json::to_vec(&answer).expect("answers are plain data"))
}

/// The matches that a request is about, if any: those of a search, or those of a query.
#[derive(Args)]
pub struct Subject {
    /// The pattern
    #[arg(long)]
    q: Option<String>,
    #[command(flatten)]
    matching: Matching,
    /// A query that yields match points, instead of a pattern
    #[arg(long, conflicts_with = "q")]
    query: Option<String>,
    #[command(flatten)]
    dialect: Dialect,
}

/// How a query is read.
#[derive(Args)]
struct Dialect {
    /// The language of the query
    #[arg(long, default_value = "tequyla", value_parser = one_of(&LANGUAGES))]
    lang: Language,
    /// Run the query even if its types show that a path cannot match
    #[arg(long)]
    unchecked: bool,
}

impl Subject {
    pub fn prepare(
        self,
        call: &Call,
        order: Order,
    ) -> Result<(Option<PreparedSearch<'_>>, Option<PreparedQuery<'_>>), Failure> {
        let mut request = call.search(self.matching, self.q.clone().unwrap_or_default());
        request.sort = order;
        let query = self
            .query
            .map(|text| call.query(text, &self.dialect, request.documents.clone()))
            .transpose()?;
        Ok((self.q.map(|_| request.prepare(&call.index)).transpose()?, query))
    }
}

impl Call {
    fn search(&self, matching: Matching, pattern: String) -> SearchRequest {
        let mut request = matching.request(pattern, self.paths.clone());
        request.limits = self.limits.clone();
        request
    }

    fn query(
        &self,
        text: String,
        dialect: &Dialect,
        documents: Vec<String>,
    ) -> Result<PreparedQuery<'_>, Failure> {
        let mut request = QueryRequest::new(text);
        (request.paths, request.documents, request.unchecked) =
            (self.paths.clone(), documents, dialect.unchecked);
        request.language = dialect.lang;
        Ok(request.prepare(&self.index)?)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::{BTreeMap, BTreeSet};

    use serde_json::Value;

    use super::ROUTES;
    use crate::server::files;

    /// Each parameter's name, with whether it is required and whether it is a switch.
    type Routes = BTreeMap<String, BTreeSet<(String, bool, bool)>>;

    #[test]
    fn the_openapi_file_describes_exactly_the_routes_and_their_parameters() {
        let file: Value =
            serde_json::from_slice(files::find("/api/openapi.json").unwrap().1).unwrap();
        let described = |parameter: &Value| {
            let parameter = parameter["$ref"]
                .as_str()
                .map_or(parameter, |link| file.pointer(&link[1..]).unwrap());
            (
                parameter["name"].as_str().unwrap().to_owned(),
                parameter["required"] == true,
                parameter["schema"]["type"] == "boolean",
            )
        };
        let paths = file["paths"].as_object().unwrap().iter();
        let documented: Routes = paths
            .map(|(path, item)| {
                (
                    path.clone(),
                    item["get"]["parameters"].as_array().unwrap().iter().map(described).collect(),
                )
            })
            .collect();
        let defined = |flag: &clap::Arg| {
            (
                flag.get_long().unwrap().to_owned(),
                flag.is_required_set(),
                !flag.get_action().takes_values(),
            )
        };
        let served: Routes = ROUTES
            .iter()
            .map(|route| {
                (route.path.to_owned(), (route.parameters)().get_arguments().map(defined).collect())
            })
            .collect();
        assert_eq!(documented, served);
    }
}
