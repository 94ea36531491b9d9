//! How bytes lie on disk. Nothing here knows about XML or text.
//!
//! Readers are total: on damaged bytes they give a wrong number, never a panic. Checksums find the damage.

mod bits;
mod blocks;
mod column;
mod container;
pub(crate) mod disk;
mod map;
pub(crate) mod meta;
mod strings;
mod table;
pub(crate) mod varint;

pub(crate) use bits::Packed;
pub(crate) use blocks::{BlockCache, BlockWriter, Blocks};
pub(crate) use column::{Column, ColumnWriter, gallop, partition_point};
pub(crate) use container::{Container, ContainerWriter, FORMAT, MAGIC};
pub(crate) use map::scratch;
pub(crate) use strings::{Interner, Strings};
pub(crate) use table::{Values, WriteColumn, columns};
