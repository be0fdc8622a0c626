//! Reads files with a size limit, and writes them atomically.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::{Error, ErrorKind, Result};

/// Reads a file of up to `limit` bytes. `kind` names it in the error message, such as "a preset".
pub fn read(path: &Path, limit: u64, kind: &str) -> Result<Vec<u8>> {
    let read = || {
        let too_large = || Error::too_large(format!("larger than {} MiB, the limit for {kind}", limit >> 20));
        let file = File::open(path)?;
        let length = file.metadata()?.len();
        if length > limit {
            return Err(too_large());
        }
        // A pipe reports no length, so the limit is also enforced while reading.
        let mut bytes = Vec::with_capacity(length as usize);
        file.take(limit + 1).read_to_end(&mut bytes)?;
        if bytes.len() as u64 > limit { Err(too_large()) } else { Ok(bytes) }
    };
    read().map_err(|error| error.in_file(path))
}

/// Writes a file atomically, replacing any that is there.
pub fn write_file(path: impl AsRef<Path>, bytes: &[u8]) -> Result<()> {
    AtomicFile::with_contents(path.as_ref(), bytes)?.commit()
}

/// A file that is written under a temporary name, and renamed when it is committed. If it is dropped before
/// that, it is removed.
#[derive(Debug)]
pub struct AtomicFile {
    file: File,
    /// `None` for a device or a named pipe, which must be written in place and never replaced.
    temporary: Option<TempPath>,
    destination: PathBuf,
}

impl AtomicFile {
    /// Starts writing the file `path`. If that is a symbolic link, its target is replaced. An existing file's
    /// permissions are kept.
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
        // The temporary file goes beside the destination, because a rename is only atomic within one file
        // system.
        let folder = destination.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
        let (file, temporary) = tempfile::Builder::new()
            .prefix(".wavedock-")
            .suffix(".part")
            .make_in(folder, |path| File::create_new(path))?
            .into_parts();
        if let Some(old) = existing {
            // A failure is ignored, because some file systems have no permissions.
            let _ = file.set_permissions(old.permissions());
        }
        Ok(Self { file, temporary: Some(temporary), destination })
    }

    /// Creates the file and writes `bytes` to it, without committing it.
    pub(crate) fn with_contents(path: &Path, bytes: &[u8]) -> Result<Self> {
        let mut file = Self::create(path)?;
        file.write_all(bytes).map_err(|error| Error::from(error).in_file(path))?;
        Ok(file)
    }

    /// Flushes the file to the disk and gives it its name, replacing any that is there.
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
