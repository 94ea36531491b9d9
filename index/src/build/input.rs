//! Reads a file's bytes, gunzipped, within the limit on size.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};
use std::path::Path;

use flate2::bufread::MultiGzDecoder;

/// The most that one file may hold, before and after gunzip.
pub(super) const MAX_FILE_SIZE: u64 = 1280 << 20;
const GZIP_MAGIC: [u8; 2] = [0x1F, 0x8B];

/// The error is a cause, to follow the file's name.
pub(super) fn read_file(path: &Path) -> Result<Vec<u8>, String> {
    let unreadable = |cause: io::Error| format!("it cannot be read: {cause}");
    let too_large = |when: &str| {
        format!("it is larger than {} MiB{when}, the limit for one file", MAX_FILE_SIZE >> 20)
    };
    let file = File::open(path).map_err(unreadable)?;
    let size = file.metadata().map_err(unreadable)?.len();
    if size > MAX_FILE_SIZE {
        return Err(too_large(""));
    }
    let mut input = BufReader::new(file);
    let mut bytes = Vec::with_capacity(size as usize);
    let zipped = input.fill_buf().map_err(unreadable)?.starts_with(&GZIP_MAGIC);
    if zipped {
        let read = MultiGzDecoder::new(input).take(MAX_FILE_SIZE + 1).read_to_end(&mut bytes);
        read.map_err(|cause| format!("its gzip data is damaged or cut short: {cause}"))?;
    } else {
        input.take(MAX_FILE_SIZE + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    }
    if bytes.len() as u64 > MAX_FILE_SIZE {
        return Err(too_large(if zipped { " after gunzip" } else { "" }));
    }
    Ok(bytes)
}

/// About how many bytes of XML a file of this size holds.
pub(super) fn expected_size(path: &Path, size: u64) -> u64 {
    let unzipped = || {
        // A gzip file ends with the length of what it holds.
        let (mut file, mut length) = (File::open(path).ok()?, [0; 4]);
        file.seek(SeekFrom::End(-4)).and_then(|_| file.read_exact(&mut length)).ok()?;
        Some(u64::from(u32::from_le_bytes(length)).min(size.saturating_mul(1000)))
    };
    let zipped = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("gz"));
    zipped.then(unzipped).flatten().map_or(size, |unzipped| unzipped.max(size))
}
