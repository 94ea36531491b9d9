//! The frame of every index file: a header, named sections with checksums, and a table of them.
//!
//! `docs/format.md` gives the layout.

use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

use bytes::Bytes;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::bits::{Packed, width_for};
use super::{Column, disk, map, meta};
use crate::error::IoContext;
use crate::{Error, Result};

pub(crate) const MAGIC: &[u8; 8] = b"TEQUYLA\0";
/// The format that is written. The manifest and the sources of every earlier one can still be read.
pub(crate) const FORMAT: u32 = 2;
const HEADER_LEN: usize = MAGIC.len() + 4 + 4;
/// The table's length and checksum, and the magic again.
const TRAILER_LEN: usize = 4 + 4 + MAGIC.len();

#[derive(Clone, Serialize, Deserialize)]
struct Section {
    name: String,
    len: u64,
    /// The number of values of a column or a packed array; zero for any other section.
    values: u32,
    checksum: u32,
}

pub(crate) struct ContainerWriter {
    out: BufWriter<File>,
    path: PathBuf,
    sections: Vec<Section>,
    /// Comes before the name of each section.
    prefix: &'static str,
}

impl ContainerWriter {
    pub fn create(path: &Path) -> Result<Self> {
        let out = BufWriter::new(File::create_new(path).during("create", path)?);
        let mut writer =
            ContainerWriter { out, path: path.to_owned(), sections: Vec::new(), prefix: "" };
        writer.write(MAGIC)?;
        writer.write(&FORMAT.to_le_bytes())?;
        writer.write(&(!FORMAT).to_le_bytes())?;
        Ok(writer)
    }

    /// Completes the file and waits until it is on disk. Returns the checksum that identifies it.
    pub fn finish(mut self) -> Result<u32> {
        let table = meta::encode(&self.sections);
        let checksum = crc32fast::hash(&table);
        for part in
            [&table[..], &(table.len() as u32).to_le_bytes(), &checksum.to_le_bytes(), MAGIC]
        {
            self.write(part)?;
        }
        self.out
            .flush()
            .and_then(|()| disk::sync(self.out.get_ref()))
            .during("write", &self.path)?;
        Ok(checksum)
    }

    fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.out.write_all(bytes).during("write", &self.path)
    }

    /// Writes sections whose names all get a prefix, for [`Container::part`] to read.
    pub fn part(
        &mut self,
        prefix: &'static str,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.prefix = prefix;
        let written = write(self);
        self.prefix = "";
        written
    }

    /// A section that holds so many values.
    pub fn counted(&mut self, name: &str, bytes: &[u8], values: u32) -> Result<()> {
        let checksum = crc32fast::hash(bytes);
        self.sections.push(Section {
            name: [self.prefix, name].concat(),
            len: bytes.len() as u64,
            values,
            checksum,
        });
        self.write(bytes)
    }

    pub fn bytes(&mut self, name: &str, bytes: &[u8]) -> Result<()> {
        self.counted(name, bytes, 0)
    }

    pub fn column(&mut self, name: &str, values: &[u32]) -> Result<()> {
        self.counted(name, &Column::encode(values), values.len() as u32)
    }

    /// Values up to `greatest`, which the reader must know, at one width.
    pub fn packed(
        &mut self,
        name: &str,
        values: impl Iterator<Item = u32>,
        greatest: u32,
    ) -> Result<()> {
        let packed = Packed::of(values, greatest);
        self.counted(name, &packed.bytes, packed.len)
    }

    pub fn meta<T: Serialize>(&mut self, name: &str, value: &T) -> Result<()> {
        self.bytes(name, &meta::encode(value))
    }
}

/// An open file. Opening reads only the table; [`Container::verify`] reads everything.
pub(crate) struct Container {
    path: PathBuf,
    format: u32,
    checksum: u32,
    sections: Vec<(Section, Bytes)>,
}

impl Container {
    pub fn open(path: &Path) -> Result<Self> {
        let mut file = File::open(path).during("open", path)?;
        let bytes = map::map(&file).during("open", path)?;
        // To touch a mapping makes the system read far around that place, and the ends need little.
        Self::of_bytes(path, bytes, |range| {
            let mut part = vec![0; range.len()];
            file.seek(SeekFrom::Start(range.start as u64))?;
            file.read_exact(&mut part).map(|()| part)
        })
    }

    /// For a file that gets replaced. It is copied and closed, since Windows can refuse to replace
    /// one that is mapped.
    pub fn read(path: &Path) -> Result<Self> {
        let bytes = Bytes::from(disk::patiently(|| std::fs::read(path)).during("open", path)?);
        Self::of_bytes(path, bytes.clone(), |range| Ok(bytes[range].to_vec()))
    }

    /// The checksum that identifies a file, for which only its end is read.
    pub fn checksum_of(path: &Path) -> io::Result<u32> {
        let (mut file, mut checksum) = (disk::patiently(|| File::open(path))?, [0; 4]);
        file.seek(SeekFrom::End(-((checksum.len() + MAGIC.len()) as i64)))?;
        file.read_exact(&mut checksum)?;
        Ok(u32::from_le_bytes(checksum))
    }

    /// `read` gives a range of the same bytes.
    fn of_bytes(
        path: &Path,
        bytes: Bytes,
        mut read: impl FnMut(Range<usize>) -> io::Result<Vec<u8>>,
    ) -> Result<Self> {
        let number = |part: &[u8], at: usize| {
            u32::from_le_bytes(std::array::from_fn(|byte| part[at + byte]))
        };
        let cut_short = || Error::damaged(path, "it is cut short");
        if bytes.len() < HEADER_LEN + TRAILER_LEN {
            return Err(cut_short());
        }
        let table_end = bytes.len() - TRAILER_LEN;
        let header = read(0..HEADER_LEN).during("read", path)?;
        let trailer = read(table_end..bytes.len()).during("read", path)?;
        if !trailer.ends_with(MAGIC) {
            return Err(cut_short());
        }
        if !header.starts_with(MAGIC) {
            return Err(Error::damaged(path, "it does not start as an index file"));
        }
        let version = number(&header, MAGIC.len());
        // The version stands twice, so that damage is not taken for a later format.
        if number(&header, MAGIC.len() + 4) != !version {
            return Err(Error::damaged(path, "its format version is unreadable"));
        }
        if !(1..=FORMAT).contains(&version) {
            return Err(Error::UnknownFormat { path: path.to_owned(), version });
        }
        let checksum = number(&trailer, 4);
        let bad_table = || Error::damaged(path, "its table of sections fails its checksum");
        let table_start =
            table_end.checked_sub(number(&trailer, 0) as usize).ok_or_else(bad_table)?;
        let table = read(table_start..table_end).during("read", path)?;
        let table = Some(&table[..]).filter(|table| crc32fast::hash(table) == checksum);
        let table: Vec<Section> = table.and_then(meta::decode).ok_or_else(bad_table)?;
        if table.iter().fold(HEADER_LEN as u64, |sum, section| sum.saturating_add(section.len))
            != table_start as u64
        {
            return Err(Error::damaged(path, "its length is not the one recorded in it"));
        }
        let mut rest = bytes.slice(HEADER_LEN..table_start);
        let mut take = |section: Section| {
            let bytes = rest.split_to(section.len as usize);
            (section, bytes)
        };
        Ok(Container {
            path: path.to_owned(),
            format: version,
            checksum,
            sections: table.into_iter().map(&mut take).collect(),
        })
    }

    /// Opens the file, and makes sure that it is the one the manifest recorded.
    pub fn open_expecting(path: &Path, checksum: u32) -> Result<Self> {
        let file = Self::open(path).map_err(|error| match error {
            Error::Io { cause, .. } if cause.kind() == std::io::ErrorKind::NotFound => {
                Error::damaged(path, "it is missing")
            }
            other => other,
        })?;
        if file.checksum != checksum {
            return Err(Error::damaged(path, "it belongs to another index"));
        }
        Ok(file)
    }

    pub fn format(&self) -> u32 {
        self.format
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The sections whose names have a prefix, under the rest of their names.
    pub fn part(&self, prefix: &str) -> Container {
        let mut sections = Vec::new();
        for (section, bytes) in &self.sections {
            if let Some(rest) = section.name.strip_prefix(prefix) {
                sections.push((Section { name: rest.to_owned(), ..*section }, bytes.clone()));
            }
        }
        Container { path: self.path.clone(), sections, ..*self }
    }

    fn section(&self, name: &str) -> Result<&(Section, Bytes)> {
        let found = self.sections.iter().find(|(section, _)| section.name == name);
        found.ok_or_else(|| Error::damaged(&self.path, format!("it has no section `{name}`")))
    }

    pub fn has(&self, name: &str) -> bool {
        self.sections.iter().any(|(section, _)| section.name == name)
    }

    pub fn bytes(&self, name: &str) -> Result<Bytes> {
        Ok(self.section(name)?.1.clone())
    }

    pub fn counted(&self, name: &str) -> Result<(Bytes, u32)> {
        self.section(name).map(|(section, bytes)| (bytes.clone(), section.values))
    }

    pub fn column<T: Copy + Ord + From<u32> + Into<u32>>(&self, name: &str) -> Result<Column<T>> {
        self.counted(name).map(|(bytes, len)| Column::new(bytes, len))
    }

    pub fn packed(&self, name: &str, greatest: u32) -> Result<Packed> {
        self.counted(name).map(|(bytes, len)| Packed { bytes, len, width: width_for(greatest) })
    }

    /// A section that is checked against its checksum first.
    pub fn checked_bytes(&self, name: &str) -> Result<Bytes> {
        let section = self.section(name)?;
        self.check(section)?;
        Ok(section.1.clone())
    }

    pub fn meta<T: DeserializeOwned>(&self, name: &str) -> Result<T> {
        let unreadable =
            || Error::damaged(&self.path, format!("its section `{name}` cannot be read"));
        meta::decode(&self.checked_bytes(name)?).ok_or_else(unreadable)
    }

    fn check(&self, (section, bytes): &(Section, Bytes)) -> Result<()> {
        if crc32fast::hash(bytes) == section.checksum {
            return Ok(());
        }
        Err(Error::damaged(
            &self.path,
            format!("its section `{}` fails its checksum", section.name),
        ))
    }

    pub fn verify(&self) -> Result<()> {
        for section in &self.sections {
            crate::stop::poll();
            self.check(section)?;
        }
        Ok(())
    }

    pub fn checksum(&self) -> u32 {
        self.checksum
    }

    pub fn section_sizes(&self) -> impl Iterator<Item = (&str, u64)> {
        self.sections.iter().map(|(section, _)| (section.name.as_str(), section.len))
    }
}
