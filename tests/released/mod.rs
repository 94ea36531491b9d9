//! Release 0.1.0 accepted every command line and request below, so every later version must.
//!
//! Users have them in scripts and links. Never remove or change one. `api/` keeps the same promise
//! for the libraries, as a target of its own.

mod commands;
mod routes;
