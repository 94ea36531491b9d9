//! One file for each command: its arguments, and a thin call into the libraries.

pub mod analysis;
pub mod index;
pub mod profile;
pub mod query;
pub mod schema;
pub mod search;
pub mod serve;
pub mod show;
pub mod stats;
pub mod upkeep;
pub mod validate;

use anyhow::Result;

use crate::Status;
use crate::arguments::{Arguments, Command};
use crate::location::index_folder;

pub fn run(arguments: Arguments) -> Result<Status> {
    let folder = index_folder(arguments.index)?;
    match arguments.command {
        Command::Index(arguments) => index::run(&folder, arguments),
        Command::Search(arguments) => search::run(&folder, arguments),
        Command::Query(arguments) => query::run(&folder, arguments),
        Command::Serve(arguments) => serve::run(&folder, arguments),
        Command::Show(arguments) => show::run(&folder, arguments),
        Command::Freq(arguments) => analysis::frequencies(&folder, arguments),
        Command::Collocates(arguments) => analysis::collocates(&folder, arguments),
        Command::Rank(arguments) => analysis::rank(&folder, arguments),
        Command::Stats(arguments) => stats::run(&folder, arguments),
        Command::Schema(arguments) => schema::run(&folder, arguments),
        Command::Validate(arguments) => validate::run(&folder, arguments),
        Command::Remove(arguments) => upkeep::remove(&folder, arguments),
        Command::Verify => upkeep::verify(&folder),
        Command::Rebuild(arguments) => upkeep::rebuild(&folder, arguments),
        Command::Profile(arguments) => profile::run(&folder, arguments),
    }
}
