//! A byte stream compressed in blocks, so that any part can be read without the rest.

use std::ops::Range;
use std::path::PathBuf;

use bytes::Bytes;
use zstd::bulk::{Compressor, Decompressor};

use super::{Column, Container, ContainerWriter};
use crate::{Error, Result};

const LEVEL: i32 = 1;
const CACHED_BLOCKS: usize = 4;

pub(crate) struct BlockWriter {
    block_size: usize,
    compressor: Compressor<'static>,
    pending: Vec<u8>,
    compressed: Vec<u8>,
    starts: Vec<u32>,
    len: u32,
}

impl BlockWriter {
    pub fn new(block_size: usize) -> Self {
        let mut compressor = Compressor::new(LEVEL).expect("the level is valid");
        compressor.include_checksum(true).expect("zstd has checksums");
        BlockWriter {
            block_size,
            compressor,
            pending: Vec::new(),
            compressed: Vec::new(),
            starts: vec![0],
            len: 0,
        }
    }

    pub fn len(&self) -> u32 {
        self.len
    }

    /// Appends bytes, and returns their place in the stream.
    pub fn push(&mut self, mut bytes: &[u8]) -> Range<u32> {
        let start = self.len;
        self.len += bytes.len() as u32;
        while !bytes.is_empty() {
            let (head, rest) =
                bytes.split_at(bytes.len().min(self.block_size - self.pending.len()));
            self.pending.extend_from_slice(head);
            if self.pending.len() == self.block_size {
                self.close_block();
            }
            bytes = rest;
        }
        start..self.len
    }

    fn close_block(&mut self) {
        let block =
            self.compressor.compress(&self.pending).expect("compressing in memory cannot fail");
        self.compressed.extend_from_slice(&block);
        self.starts.push(self.compressed.len() as u32);
        self.pending.clear();
    }

    pub fn write(mut self, out: &mut ContainerWriter, name: &str) -> Result<()> {
        if !self.pending.is_empty() {
            self.close_block();
        }
        out.bytes(name, &self.compressed)?;
        out.column(&format!("{name}.starts"), &self.starts)
    }
}

pub(crate) struct Blocks {
    block_size: usize,
    compressed: Bytes,
    starts: Column,
    path: PathBuf,
}

/// The blocks read last, most recent first.
#[derive(Default)]
pub(crate) struct BlockCache {
    decompressor: Option<Decompressor<'static>>,
    /// Keyed by the address of the compressed block, which is unique while its index is open.
    blocks: Vec<(usize, Vec<u8>)>,
}

impl Blocks {
    pub fn open(file: &Container, name: &str, block_size: usize) -> Result<Self> {
        let starts = file.column(&format!("{name}.starts"))?;
        Ok(Blocks {
            block_size,
            compressed: file.bytes(name)?,
            starts,
            path: file.path().to_owned(),
        })
    }

    /// Hands over a range of the stream, in one or more parts.
    pub fn visit(
        &self,
        range: Range<u32>,
        cache: &mut BlockCache,
        mut visit: impl FnMut(&[u8]),
    ) -> Result<()> {
        let (mut at, end) = (range.start as usize, range.end as usize);
        while at < end {
            let block = self.block((at / self.block_size) as u32, cache)?;
            let skip = at % self.block_size;
            let take = (end - at).min(self.block_size - skip);
            visit(
                block
                    .get(skip..skip + take)
                    .ok_or_else(|| Error::damaged(&self.path, "a block is too short"))?,
            );
            at += take;
        }
        Ok(())
    }

    pub fn read(&self, range: Range<u32>, cache: &mut BlockCache) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.visit(range, cache, |part| bytes.extend_from_slice(part))?;
        Ok(bytes)
    }

    fn block<'c>(&self, index: u32, cache: &'c mut BlockCache) -> Result<&'c [u8]> {
        let span = self.starts.span(index);
        let compressed =
            self.compressed.get(span.start as usize..span.end as usize).unwrap_or_default();
        let key = compressed.as_ptr() as usize;
        if let Some(place) = cache.blocks.iter().position(|(cached, _)| *cached == key) {
            cache.blocks[..=place].rotate_right(1);
        } else {
            let oldest =
                if cache.blocks.len() == CACHED_BLOCKS { cache.blocks.pop() } else { None };
            let mut block = oldest.unwrap_or_default().1;
            block.clear();
            block.reserve(self.block_size);
            (cache
                .decompressor
                .get_or_insert_default()
                .decompress_to_buffer(compressed, &mut block))
            .map_err(|cause| {
                Error::damaged(&self.path, format!("a block cannot be unpacked ({cause})"))
            })?;
            cache.blocks.insert(0, (key, block));
        }
        Ok(&cache.blocks[0].1)
    }
}
