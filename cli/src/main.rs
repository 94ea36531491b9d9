//! The `tequyla` command.

mod commands;
mod flags;
mod output;
mod server;

use std::io::ErrorKind;
use std::process::ExitCode;

use clap::Parser;

use commands::Arguments;

/// The exit status of a command that failed.
const FAILURE: u8 = 2;

fn main() -> ExitCode {
    match commands::run(Arguments::parse()) {
        Ok(status) => ExitCode::from(status as u8),
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            output::messages::error(&error);
            ExitCode::from(FAILURE)
        }
    }
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let cause = match error.downcast_ref() {
        Some(tequyla_query::Error::Output(cause)) => Some(cause),
        _ => error.downcast_ref::<std::io::Error>(),
    };
    cause.is_some_and(|cause| cause.kind() == ErrorKind::BrokenPipe)
}
