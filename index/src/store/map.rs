//! Memory mapping: the crate's only `unsafe`.

use std::fs::File;
use std::io;

use bytes::Bytes;

#[allow(unsafe_code)]
pub(super) fn map(file: &File) -> io::Result<Bytes> {
    // SAFETY: a mapping is sound while nobody changes the file. An index file is written once,
    // before any manifest names it, and afterwards is only ever unlinked, which leaves mappings
    // intact. Another program that rewrites it in place is outside what we can guard against.
    let mapping = unsafe { memmap2::Mmap::map(file)? };
    Ok(Bytes::from_owner(mapping))
}
