//! The tables of the server, with one client and with many.

use std::time::Instant;

use anyhow::Result;

use crate::measure::{in_turn, median};
use crate::ours::Corpus;
use crate::report::{beside, ratio, row, table, time};
use crate::searches::WORDS_AND_PHRASES;
use crate::server::{Server, one_client};

const CLIENTS: usize = 32;
const REQUESTS: usize = 120;
const ROUNDS: usize = 5;
const WORDS: [&str; 8] = ["caesarum", "love", "the", "sleep", "roma", "lantern", "death", "codd"];

struct Load {
    per_second: f64,
    /// The 99th percentile, in seconds.
    wait: f64,
}

pub fn compare(sides: &[Corpus]) -> Result<()> {
    let servers = Server::start_all(sides)?;
    table(&[
        "the server, one client: total and 20 lines",
        "Tequyla",
        "earlier release",
        "over ours",
    ]);
    for search in &WORDS_AND_PHRASES {
        let times = one_client(&servers, search.pattern, true)?;
        row(&[search.label, &times[0].to_string(), &beside(times.get(1), &times[0])]);
    }

    let mut loads = Vec::new();
    for rounds in in_turn(ROUNDS, &servers, many_clients)? {
        loads.push(Load {
            per_second: median(rounds.iter(), |load| load.per_second).per_second,
            wait: median(rounds.iter(), |load| load.wait).wait,
        });
    }
    table(&["the server, 32 clients", "a second", "ours over it", "99th percentile", "over ours"]);
    for (side, load) in sides.iter().zip(&loads) {
        row(&[
            side.name,
            &format!("{:.0}", load.per_second),
            &ratio(loads[0].per_second, load.per_second),
            &time(load.wait),
            &ratio(load.wait, loads[0].wait),
        ]);
    }
    Ok(())
}

fn many_clients(server: &Server) -> Result<Load> {
    let start = Instant::now();
    let mut times = std::thread::scope(|scope| {
        let clients =
            Vec::from_iter((0..CLIENTS).map(|number| scope.spawn(move || client(server, number))));
        clients
            .into_iter()
            .map(|client| client.join().expect("a client does not panic"))
            .collect::<Result<Vec<_>>>()
    })?
    .concat();
    let per_second = times.len() as f64 / start.elapsed().as_secs_f64();
    times.sort_by(f64::total_cmp);
    Ok(Load { per_second, wait: times[times.len() * 99 / 100] })
}

fn client(server: &Server, number: usize) -> Result<Vec<f64>> {
    let mut client = server.connect()?;
    let ask = |word: &&str| {
        let start = Instant::now();
        client.search(word, true)?;
        Ok(start.elapsed().as_secs_f64())
    };
    WORDS.iter().cycle().skip(number).take(REQUESTS).map(ask).collect()
}
