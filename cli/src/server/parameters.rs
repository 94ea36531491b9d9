//! Reads a request's parameters as the long flags of a command, so that both have one definition.

use clap::{Args, Command, FromArgMatches};

use super::Call;
use super::failure::Failure;

pub const MAX_PAGE: usize = 1000;
pub const DEFAULT_PAGE: usize = 50;
const MAX_CONTEXT: usize = 1000;

pub fn command<P: Args>() -> Command {
    P::augment_args(
        Command::new("request")
            .no_binary_name(true)
            .disable_help_flag(true)
            .args_override_self(true),
    )
}

impl Call {
    pub fn parameters<P: Args + FromArgMatches>(&self) -> Result<P, Failure> {
        let command = command::<P>();
        let mut flags = Vec::new();
        for (name, value) in form_urlencoded::parse(self.parameters.as_bytes()) {
            let name = name.replace('_', "-");
            let Some(known) = command.get_arguments().find(|known| known.get_long() == Some(&name))
            else {
                let all: Vec<&str> =
                    command.get_arguments().filter_map(|known| known.get_long()).collect();
                return Err(Failure::mistake(format!(
                    "there is no parameter `{name}`; this route takes: {}",
                    all.join(", ")
                )));
            };
            match &*value {
                _ if known.get_action().takes_values() => flags.push(format!("--{name}={value}")),
                "true" | "1" | "" => flags.push(format!("--{name}")),
                "false" | "0" => {}
                _ => {
                    return Err(Failure::mistake(format!(
                        "`{name}` is `true` or `false`, not `{value}`"
                    )));
                }
            }
        }
        command
            .try_get_matches_from(flags)
            .and_then(|matches| P::from_arg_matches(&matches))
            .map_err(|error| {
                let message = error.to_string().replace("--", "");
                let first_paragraph =
                    message.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
                Failure::mistake(first_paragraph.split_whitespace().collect::<Vec<_>>().join(" "))
            })
    }
}

pub fn page_len(limit: Option<usize>) -> Result<usize, Failure> {
    at_most("limit", limit.unwrap_or(DEFAULT_PAGE), MAX_PAGE)
}

pub fn context(width: Option<usize>) -> Result<usize, Failure> {
    at_most("context", width.unwrap_or(crate::output::DEFAULT_CONTEXT), MAX_CONTEXT)
}

fn at_most(name: &str, value: usize, most: usize) -> Result<usize, Failure> {
    if value <= most {
        Ok(value)
    } else {
        Err(Failure::mistake(format!("`{name}` is at most {most}; /api/export gives every match")))
    }
}
