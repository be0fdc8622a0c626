//! Walks the chunks of the RIFF and IFF containers, which WAV and AIFF files use.

/// A chunk's bytes with their byte order. Reading an integer past the end gives `None`.
#[derive(Clone, Copy)]
pub(super) struct Fields<'a> {
    pub bytes: &'a [u8],
    pub big_endian: bool,
}

impl Fields<'_> {
    fn little_endian<const N: usize>(self, offset: usize) -> Option<[u8; N]> {
        let mut bytes = *self.bytes.get(offset..)?.first_chunk::<N>()?;
        if self.big_endian {
            bytes.reverse();
        }
        Some(bytes)
    }

    pub fn u16(self, offset: usize) -> Option<usize> {
        self.little_endian(offset).map(|bytes| u16::from_le_bytes(bytes).into())
    }

    pub fn u32(self, offset: usize) -> Option<usize> {
        self.little_endian(offset).map(|bytes| u32::from_le_bytes(bytes) as usize)
    }

    pub fn u64(self, offset: usize) -> Option<u64> {
        self.little_endian(offset).map(u64::from_le_bytes)
    }
}

/// An iterator over the chunks after a file's twelve-byte header. The file size in that header is ignored,
/// because it is often wrong.
#[derive(Clone)]
pub(super) struct Chunks<'a> {
    rest: Fields<'a>,
    /// The size of `data` in an RF64 file, from the `ds64` chunk before it.
    long_data_size: Option<u64>,
}

pub(super) struct Chunk<'a> {
    pub name: [u8; 4],
    pub body: Fields<'a>,
    /// The size that the chunk's header declares. The body is shorter if the file is truncated.
    pub size: u64,
}

impl<'a> Chunks<'a> {
    pub fn new(file: &'a [u8], big_endian: bool) -> Self {
        Self { rest: Fields { bytes: file.get(12..).unwrap_or_default(), big_endian }, long_data_size: None }
    }

    pub fn named(&self, name: &[u8; 4]) -> Option<Chunk<'a>> {
        self.clone().find(|chunk| chunk.name == *name)
    }

    pub fn body(&self, name: &[u8; 4]) -> Option<Fields<'a>> {
        self.named(name).map(|chunk| chunk.body)
    }
}

impl<'a> Iterator for Chunks<'a> {
    type Item = Chunk<'a>;

    fn next(&mut self) -> Option<Chunk<'a>> {
        let &name = self.rest.bytes.first_chunk::<4>()?;
        let mut size = self.rest.u32(4)? as u64;
        let after_header = &self.rest.bytes[8..];
        if name == *b"data" {
            size = match size {
                0xffff_ffff => self.long_data_size.unwrap_or(after_header.len() as u64),
                // A recorder that crashed leaves the size at 0, so the audio runs to the end of the file.
                0 if !starts_with_name(after_header) => after_header.len() as u64,
                size => size,
            };
        }
        let (bytes, mut rest) = after_header.split_at(size.min(after_header.len() as u64) as usize);
        // A chunk of odd size should be followed by a pad byte, but Surge leaves it out.
        if size % 2 == 1 && !starts_with_name(rest) {
            rest = rest.get(1..).unwrap_or_default();
        }
        self.rest.bytes = rest;
        let body = Fields { bytes, ..self.rest };
        if name == *b"ds64" {
            self.long_data_size = body.u64(8);
        }
        Some(Chunk { name, body, size })
    }
}

/// Whether the bytes start with what looks like a chunk's four-letter name.
fn starts_with_name(bytes: &[u8]) -> bool {
    bytes.first_chunk::<4>().is_some_and(|name| {
        name[0].is_ascii_alphabetic() && name.iter().all(|&byte| byte.is_ascii_alphanumeric() || byte == b' ')
    })
}
