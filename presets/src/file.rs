//! Reading within a limit, and writing whole or not at all.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::{Error, ErrorKind, Result};

/// Reads a file of up to `limit` bytes. `kind` completes "the limit for ...".
pub fn read(path: &Path, limit: u64, kind: &str) -> Result<Vec<u8>> {
    let read = || {
        let too_large = || Error::too_large(format!("larger than {} MiB, the limit for {kind}", limit >> 20));
        let file = File::open(path)?;
        let length = file.metadata()?.len();
        if length > limit {
            return Err(too_large());
        }
        // A pipe has no length to check beforehand.
        let mut bytes = Vec::with_capacity(length as usize);
        file.take(limit + 1).read_to_end(&mut bytes)?;
        if bytes.len() as u64 > limit { Err(too_large()) } else { Ok(bytes) }
    };
    read().map_err(|error| error.in_file(path))
}

/// Writes a file whole or not at all, replacing any that is there.
pub fn write_file(path: impl AsRef<Path>, bytes: &[u8]) -> Result<()> {
    AtomicFile::holding(path.as_ref(), bytes)?.commit()
}

/// A file that takes its name only when it is committed. Dropped before that, it leaves nothing behind.
#[derive(Debug)]
pub struct AtomicFile {
    file: File,
    /// `None` for a device or a named pipe, which must be written in place and never replaced.
    temporary: Option<TempPath>,
    destination: PathBuf,
}

impl AtomicFile {
    /// Starts a file that will be `path`. A link keeps pointing at it, and it keeps an older file's permissions.
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::start(path).map_err(|error| error.in_file(path))
    }

    fn start(path: &Path) -> Result<Self> {
        let destination = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let existing = fs::metadata(path).ok();
        match &existing {
            Some(old) if !old.is_file() => {
                return Ok(Self {
                    file: File::options().write(true).open(path)?,
                    temporary: None,
                    destination,
                });
            }
            Some(old) if old.permissions().readonly() => {
                return Err(Error::new(ErrorKind::Io, "the file is read-only"));
            }
            _ => {}
        }
        // Only a rename within one folder is sure to be atomic.
        let folder = destination.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
        let (file, temporary) = tempfile::Builder::new()
            .prefix(".wavedock-")
            .suffix(".part")
            .make_in(folder, |path| File::create_new(path))?
            .into_parts();
        if let Some(old) = existing {
            // Some file systems have no permissions to keep.
            let _ = file.set_permissions(old.permissions());
        }
        Ok(Self { file, temporary: Some(temporary), destination })
    }

    pub(crate) fn holding(path: &Path, bytes: &[u8]) -> Result<Self> {
        let mut file = Self::create(path)?;
        file.write_all(bytes).map_err(|error| Error::from(error).in_file(path))?;
        Ok(file)
    }

    /// Puts the file on the disk and under its name, replacing any that is there.
    pub fn commit(self) -> Result<()> {
        self.finish(|temporary, path| temporary.persist(path))
    }

    /// As [`commit`](Self::commit), but fails with [`ErrorKind::Exists`] rather than replace a file.
    pub(crate) fn commit_new(self) -> Result<()> {
        self.finish(|temporary, path| temporary.persist_noclobber(path))
    }

    fn finish(self, rename: fn(TempPath, &Path) -> Result<(), tempfile::PathPersistError>) -> Result<()> {
        let Self { file, temporary: Some(temporary), destination } = self else { return Ok(()) };
        let synced = file.sync_all();
        drop(file);
        synced
            .and_then(|()| rename(temporary, &destination).map_err(|failure| failure.error))
            .map_err(|error| Error::from(error).in_file(&destination))
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Seek for AtomicFile {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.file.seek(position)
    }
}

/// A file's name without its folder and extension, to show to the user.
pub(crate) fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
