//! A numbered table of strings.

use bytes::Bytes;
use foldhash::HashMap;

use super::{Column, Container, ContainerWriter};
use crate::Result;

/// Numbers strings in the order in which they first come.
#[derive(Default)]
pub(crate) struct Interner {
    ids: HashMap<Box<[u8]>, u32>,
    bytes: Vec<u8>,
    starts: Vec<u32>,
}

impl Interner {
    pub fn intern(&mut self, string: &str) -> u32 {
        self.intern_bytes(string.as_bytes())
    }

    #[inline]
    pub fn intern_bytes(&mut self, string: &[u8]) -> u32 {
        if let Some(&id) = self.ids.get(string) {
            return id;
        }
        let id = self.starts.len() as u32;
        self.ids.insert(string.into(), id);
        self.starts.push(self.bytes.len() as u32);
        self.bytes.extend_from_slice(string);
        id
    }

    pub fn get(&self, id: u32) -> &[u8] {
        let end = self.starts.get(id as usize + 1).map_or(self.bytes.len(), |&next| next as usize);
        &self.bytes[self.starts[id as usize] as usize..end]
    }

    /// For each id, the place of its string in byte order.
    pub fn ranks(&self) -> Vec<u32> {
        let mut sorted: Vec<_> = self.ids.iter().collect();
        sorted.sort_unstable();
        let mut ranks = vec![0; sorted.len()];
        for (rank, (_, id)) in (0..).zip(sorted) {
            ranks[*id as usize] = rank;
        }
        ranks
    }

    pub fn write(mut self, out: &mut ContainerWriter, name: &str) -> Result<()> {
        self.starts.push(self.bytes.len() as u32);
        out.bytes(name, &self.bytes)?;
        out.column(&format!("{name}.starts"), &self.starts)
    }
}

pub(crate) struct Strings {
    bytes: Bytes,
    starts: Column,
}

impl Strings {
    pub fn open(file: &Container, name: &str) -> Result<Self> {
        Ok(Strings { bytes: file.bytes(name)?, starts: file.column(&format!("{name}.starts"))? })
    }

    pub fn len(&self) -> u32 {
        self.starts.len().saturating_sub(1)
    }

    /// All the strings, end to end.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The strings in which some rising offsets of those bytes lie, each once.
    pub fn around(&self, offsets: impl Iterator<Item = usize>) -> impl Iterator<Item = &str> {
        let mut done = 0;
        offsets.filter_map(move |at| {
            let id = (at as u32 >= done).then(|| self.starts.floor(at as u32))?;
            done = self.starts.span(id).end;
            Some(self.get(id))
        })
    }

    pub fn get(&self, id: u32) -> &str {
        std::str::from_utf8(self.bytes_of(id)).unwrap_or_default()
    }

    #[inline]
    pub fn bytes_of(&self, id: u32) -> &[u8] {
        let span = self.starts.span(id);
        self.bytes.get(span.start as usize..span.end as usize).unwrap_or_default()
    }
}
