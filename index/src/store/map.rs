//! Memory mapping: the crate's only `unsafe`.

use std::fs::File;
use std::io;

use bytes::Bytes;
use memmap2::MmapMut;

#[allow(unsafe_code)]
pub(super) fn map(file: &File) -> io::Result<Bytes> {
    // SAFETY: a mapping is sound while nobody changes the file. An index file is written once,
    // before any manifest names it, and afterwards is only ever unlinked, which leaves mappings
    // intact. Another program that rewrites it in place is outside what we can guard against.
    let mapping = unsafe { memmap2::Mmap::map(file)? };
    Ok(Bytes::from_owner(mapping))
}

/// Zeroed memory for work that jumps about in it. Large pages spare most misses in address translation.
pub(crate) fn scratch(len: usize) -> io::Result<MmapMut> {
    let memory = MmapMut::map_anon(len)?;
    // It is only advice, which a system may refuse.
    #[cfg(target_os = "linux")]
    let _ = memory.advise(memmap2::Advice::HugePage);
    Ok(memory)
}
