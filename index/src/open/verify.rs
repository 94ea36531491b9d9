//! Checks the files of an index against their checksums.

use std::path::Path;

use crate::folder::manifest::{self, Contents};
use crate::segment::{SEGMENT_ENDING, SOURCES_ENDING, file_path};
use crate::store::Container;
use crate::{Error, Index, Result};

impl Index {
    /// Fails if another program has cut short or overwritten one of its files since it was opened.
    /// They are mapped, so reading such a file could end the process. This reads only their last bytes.
    pub fn check_files(&self) -> Result<()> {
        for file in self.segments.iter().flat_map(|segment| [&segment.file, &segment.sources.file])
        {
            let is_same =
                Container::checksum_of(file.path()).is_ok_and(|now| now == file.checksum());
            // A file that an update has deleted stays whole for those who have it mapped.
            if !is_same && file.path().exists() {
                return Err(Error::damaged(file.path(), "it was changed while the index was open"));
            }
        }
        Ok(())
    }

    /// One error for each file of the index that is missing or damaged. Fails only if
    /// the folder has no index, or one of a later format. It never writes.
    pub fn verify(folder: impl AsRef<Path>) -> Result<Vec<Error>> {
        let folder = folder.as_ref();
        loop {
            let read = manifest::open(folder)
                .and_then(|file| file.verify().and_then(|()| file.meta::<Contents>("catalogue")));
            let contents = match read {
                Ok(contents) => contents,
                Err(refusal @ (Error::NoIndex(_) | Error::UnknownFormat { .. })) => {
                    return Err(refusal);
                }
                Err(fault) => return Ok(vec![fault]),
            };
            let files = contents.segments.iter().flat_map(|id| {
                [(SEGMENT_ENDING, id.segment_checksum), (SOURCES_ENDING, id.sources_checksum)]
                    .map(|(ending, checksum)| (file_path(folder, id.number, ending), checksum))
            });
            let faults: Vec<Error> = files
                .filter_map(|(path, checksum)| {
                    Container::open_expecting(&path, checksum).and_then(|file| file.verify()).err()
                })
                .collect();
            if faults.is_empty() || !manifest::has_moved_on(folder, contents.generation) {
                return Ok(faults);
            }
        }
    }
}
