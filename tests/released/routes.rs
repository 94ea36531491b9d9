//! Every released flag of `serve`, and every route with each of its parameters.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use crate::support::Project;

const SERVE: &str = "serve samples --port 0 --host 127.0.0.1 --timeout 60 --profile auto \
    --memory 500M --threads 1 --glob *.xml --dtd-dir samples --strict";

const MATCHING: &[&str] = &[
    "word=true&case-sensitive=true&ignore-accents=true&literal=true",
    "word&case_sensitive=1&ignore_accents=0&literal=false",
    "regex=true",
    "fuzzy=1&not-form=lanterna&not-form=lanterns",
    "stem=english",
    "near=the&distance=1-5",
    "key=form&value=lantern",
    "sample=3&seed=7",
    "in=sp&in=//l&not-in=note&not-in=stage",
    "docs=play.xml&docs=anth*",
];

const PAGES: &[&str] = &["limit=2&offset=1", "limit=1&limit=2"];
const LINES: &[&str] =
    &["count=true", "context=10", "sort=left", "sort=right", "sort=match", "sort=document"];
const FORMATS: &[&str] = &["format=text", "format=jsonl", "format=csv", "format=xml"];
const MEASURES: &[&str] =
    &["sort=log-likelihood", "sort=mutual-information", "sort=log-dice", "sort=frequency"];
const QUERY: &[&str] = &["query=//sp+contains+%22lantern%22&lang=tequyla&unchecked=true"];

/// The start of a request, and the endings with which it is sent.
const REQUESTS: &[(&str, &[&[&str]])] = &[
    ("/api/search?q=lantern&", &[MATCHING, PAGES, LINES]),
    ("/api/export?q=lantern&", &[MATCHING, PAGES, LINES, FORMATS]),
    ("/api/export?", &[QUERY]),
    ("/api/freq?q=lantern&", &[MATCHING, PAGES, &["by=author"]]),
    ("/api/dispersion?q=lantern&", &[MATCHING, PAGES]),
    ("/api/rank?q=lantern&", &[MATCHING, PAGES]),
    ("/api/collocates?q=lantern&", &[MATCHING, MEASURES, &["limit=2&window=2&min-count=2"]]),
    ("/api/query?q=//sp&", &[PAGES, &["lang=tequyla&unchecked=true&docs=play.xml&context=10"]]),
    ("/api/query?lang=xcerpt&", &[&["q=desc+speaker%7BX%7D"]]),
    ("/api/query?lang=xmas&", &[&["q=CONSTRUCT+%3Ca/%3E+WHERE+%3CTEI/%3E+IN+%22play.xml%22"]]),
    ("/api/read?document=samples/play.xml&q=lantern&", &[MATCHING, &["each-word=true"]]),
    ("/api/read?document=samples/play.xml&", &[QUERY, &["start=2675&end=2679&source=true"]]),
    ("/api/read?document=samples/play.xml&", &[&["part=1"]]),
    ("/api/contents?", &[&["document=samples/play.xml"]]),
    ("/api/words?", &[&["prefix=lan&ignore-accents=true"]]),
    ("/api/documents?", &[PAGES]),
    ("/api/schema?", &[&["element=sp"]]),
    ("/", &[&["", "api/openapi.json", "api/corpus", "api/documents", "api/schema", "api/freq"]]),
];

/// Stops the server when the test ends, even by a panic.
struct Server(Child);

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

fn get(host: &str, target: &str) -> String {
    let mut stream = TcpStream::connect(host).unwrap();
    let request = format!("GET {target} HTTP/1.1\r\nHost: {host}\r\nConnection: close\r\n\r\n");
    stream.write_all(request.as_bytes()).unwrap();
    let mut response = Vec::new();
    stream.read_to_end(&mut response).unwrap();
    String::from_utf8_lossy(&response).into_owned()
}

#[test]
fn every_route_takes_its_parameters() {
    let project = Project::with_samples();
    let mut command = project.command(&Vec::from_iter(SERVE.split_whitespace()));
    let mut server = Server(command.stdout(Stdio::piped()).spawn().unwrap());
    let mut address = String::new();
    BufReader::new(server.0.stdout.as_mut().unwrap()).read_line(&mut address).unwrap();
    let host = address.split('/').nth(2).expect("the server prints its address");

    for (start, endings) in REQUESTS {
        for ending in endings.concat() {
            let response = get(host, &format!("{start}{ending}"));
            assert!(response.starts_with("HTTP/1.1 200 "), "{start}{ending}\n{response}");
        }
    }
    // If unknown parameters were ignored, the requests above would prove nothing.
    assert!(get(host, "/api/search?q=lantern&wrod=true").starts_with("HTTP/1.1 400 "));
}
