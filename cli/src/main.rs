//! The `tequyla` command.

mod arguments;
mod commands;
mod location;
mod output;
mod server;

use std::io::ErrorKind;
use std::process::ExitCode;

use clap::Parser;

use arguments::Arguments;

/// How a command that did not fail ended.
#[derive(Clone, Copy, PartialEq)]
enum Status {
    Success = 0,
    /// Nothing was found, files were skipped, or faults were found.
    Wanting = 1,
}

impl Status {
    fn success_if(success: bool) -> Self {
        if success { Status::Success } else { Status::Wanting }
    }
}

fn main() -> ExitCode {
    match commands::run(Arguments::parse()) {
        Ok(status) => ExitCode::from(status as u8),
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            output::messages::error(&error);
            ExitCode::from(2)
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
