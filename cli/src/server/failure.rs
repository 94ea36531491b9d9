//! Errors as a status and a JSON diagnostic.

use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use tequyla_query::{Diagnostic, Error};

use super::files::JSON;

#[derive(Debug)]
pub struct Failure(StatusCode, Box<Diagnostic>);

impl Failure {
    pub fn new(status: StatusCode, message: impl Into<String>) -> Self {
        Failure(status, Box::new(Diagnostic::new(message)))
    }

    /// A user's mistake.
    pub fn mistake(message: impl Into<String>) -> Self {
        Failure::new(StatusCode::BAD_REQUEST, message)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Rejected(diagnostic) => Failure(StatusCode::BAD_REQUEST, diagnostic),
            Error::TimedOut(_) | Error::Cancelled => {
                Failure::new(StatusCode::SERVICE_UNAVAILABLE, error.to_string())
            }
            other => Failure::new(StatusCode::INTERNAL_SERVER_ERROR, other.to_string()),
        }
    }
}

impl IntoResponse for Failure {
    fn into_response(self) -> Response {
        (self.0, [(header::CONTENT_TYPE, JSON)], serde_json::json!(self.1).to_string())
            .into_response()
    }
}
