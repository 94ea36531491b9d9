//! Our own server on loopback, under 32 clients that each keep one connection.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Stdio;
use std::time::Instant;

use anyhow::{Context, Result, ensure};

use crate::measure::time;
use crate::ours::Corpus;

const CLIENTS: usize = 32;
const REQUESTS: usize = 120;
const WORDS: [&str; 8] = ["caesarum", "love", "the", "sleep", "roma", "lantern", "death", "codd"];

pub fn run(corpus: &Corpus) -> Result<String> {
    let mut server = corpus
        .command(&["serve", "--port", "0"])
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()?;
    let outcome = server.stdout.take().context("no pipe").and_then(|out| {
        let printed =
            BufReader::new(out).lines().next().context("the server printed no address")??;
        let (address, start) =
            (printed.trim_start_matches("http://").trim_end_matches('/'), Instant::now());
        let mut times = std::thread::scope(|scope| {
            let clients = Vec::from_iter(
                (0..CLIENTS).map(|number| scope.spawn(move || client(address, number))),
            );
            clients
                .into_iter()
                .map(|client| client.join().expect("a client does not panic"))
                .collect::<Result<Vec<_>>>()
        })?
        .concat();
        let rate = times.len() as f64 / start.elapsed().as_secs_f64();
        times.sort_by(f64::total_cmp);
        Ok(format!("{rate:.0} a second; 99th percentile {}", time(times[times.len() * 99 / 100])))
    });
    server.kill()?;
    server.wait()?;
    outcome
}

fn client(address: &str, number: usize) -> Result<Vec<f64>> {
    let mut connection = BufReader::new(TcpStream::connect(address)?);
    let mut ask = |word: &&str| {
        let (start, mut head) = (Instant::now(), String::new());
        let request = format!(
            "GET /api/search?q={word}&word=true&limit=20 HTTP/1.1\r\nHost: localhost\r\n\r\n"
        );
        connection.get_mut().write_all(request.as_bytes())?;
        while connection.read_line(&mut head)? > 2 {}
        ensure!(head.starts_with("HTTP/1.1 200"), "the server answered {head}");
        let length = head
            .lines()
            .find_map(|line| line.strip_prefix("content-length: "))
            .context("no length")?
            .parse()?;
        connection.read_exact(&mut vec![0; length])?;
        Ok(start.elapsed().as_secs_f64())
    };
    WORDS.iter().cycle().skip(number).take(REQUESTS).map(&mut ask).collect()
}
