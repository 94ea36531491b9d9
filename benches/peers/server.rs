//! A server of our own on loopback, and its clients, which each keep one connection.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use anyhow::{Context, Result, ensure};

use crate::measure::{LINES, Timed, in_turn, median, repeated};
use crate::ours::Corpus;

pub struct Server {
    process: Child,
    address: String,
}

impl Server {
    /// One for each side.
    pub fn start_all(sides: &[Corpus]) -> Result<Vec<Server>> {
        sides.iter().map(Server::start).collect()
    }

    fn start(corpus: &Corpus) -> Result<Server> {
        corpus.build_if_missing()?;
        let mut command = corpus.command(&["serve", "--port", "0"]);
        let process = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
        let mut server = Server { process, address: String::new() };
        let out = BufReader::new(server.process.stdout.take().context("no pipe")?);
        let printed = out.lines().next().context("the server printed no address")??;
        server.address = printed.trim_start_matches("http://").trim_end_matches('/').to_owned();
        Ok(server)
    }

    pub fn connect(&self) -> Result<Client> {
        Ok(Client(BufReader::new(TcpStream::connect(&self.address)?)))
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

pub struct Client(BufReader<TcpStream>);

impl Client {
    /// The body of the answer, which has a total and the first lines.
    pub fn search(&mut self, pattern: &str, word: bool) -> Result<Vec<u8>> {
        let pattern: String = form_urlencoded::byte_serialize(pattern.as_bytes()).collect();
        let request = format!(
            "GET /api/search?q={pattern}&word={word}&limit={LINES} HTTP/1.1\r\nHost: localhost\r\n\r\n"
        );
        self.0.get_mut().write_all(request.as_bytes())?;
        let mut head = String::new();
        while self.0.read_line(&mut head)? > 2 {}
        ensure!(head.starts_with("HTTP/1.1 200"), "the server answered {head}");
        let length = head.lines().find_map(|line| line.strip_prefix("content-length: "));
        let mut body = vec![0; length.context("no length")?.parse()?];
        self.0.read_exact(&mut body)?;
        Ok(body)
    }
}

/// For each server, the time of one search when nobody else is asking.
pub fn one_client(servers: &[Server], pattern: &str, word: bool) -> Result<Vec<Timed>> {
    let rounds = in_turn(3, servers, |server| {
        let mut client = server.connect()?;
        let answer: serde_json::Value = serde_json::from_slice(&client.search(pattern, word)?)?;
        let results = answer["total"].as_u64().context("the server gave no total")?;
        repeated(|| client.search(pattern, word).map(|_| results))
    })?;
    Ok(rounds.into_iter().map(|times| median(times, |time| time.seconds)).collect())
}
