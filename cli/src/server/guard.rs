//! What every request must meet, and what every response carries.

use std::net::IpAddr;

use axum::extract::Request;
use axum::http::{HeaderMap, HeaderValue, Method, StatusCode, header, uri::Authority};

use super::failure::Failure;

const MAX_ADDRESS_LEN: usize = 32 << 10;

/// Only the page's own files may run or load, so that text which became markup by mistake could still do nothing.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; \
                      base-uri 'none'; form-action 'self'; frame-ancestors 'none'; require-trusted-types-for 'script'";

pub fn admit(request: &Request, is_on_loopback: bool) -> Result<(), Failure> {
    // A foreign site can make its own name lead to this machine, and would then read the corpus as its own.
    let hosts = request
        .headers()
        .get_all(header::HOST)
        .into_iter()
        .map(|host| Authority::try_from(host.as_bytes()).ok());
    let hosts: Vec<_> = hosts.chain(request.uri().authority().cloned().map(Some)).collect();
    if is_on_loopback
        && (hosts.is_empty() || !hosts.iter().all(|host| host.as_ref().is_some_and(is_local)))
    {
        return Err(Failure::new(
            StatusCode::FORBIDDEN,
            "this server answers only to localhost and loopback addresses",
        ));
    }
    if ![Method::GET, Method::HEAD].contains(request.method()) {
        return Err(Failure::new(
            StatusCode::METHOD_NOT_ALLOWED,
            "this server is read-only; use GET",
        ));
    }
    if request
        .uri()
        .path_and_query()
        .is_some_and(|address| address.as_str().len() > MAX_ADDRESS_LEN)
    {
        return Err(Failure::new(
            StatusCode::URI_TOO_LONG,
            format!("the address is longer than {MAX_ADDRESS_LEN} bytes"),
        ));
    }
    Ok(())
}

fn is_local(authority: &Authority) -> bool {
    let host = authority.host();
    host.eq_ignore_ascii_case("localhost")
        || host.trim_matches(['[', ']']).parse().is_ok_and(|address: IpAddr| address.is_loopback())
}

pub fn protect(headers: &mut HeaderMap) {
    let all = [
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::REFERRER_POLICY, "no-referrer"),
        (header::CACHE_CONTROL, "no-cache"),
        (header::ALLOW, "GET, HEAD"),
    ];
    headers.extend(all.map(|(name, value)| (name, HeaderValue::from_static(value))));
}
