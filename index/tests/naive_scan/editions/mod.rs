//! Random TEI editions, with headers, hyphens and variants, against a model that writes out each
//! reading in full and scans it.

mod compare;
mod generate;
mod hyphens;
mod readings;

pub use compare::check;
pub use generate::case;
