//! Reads a firmware's ELF file, to get its flash image and its static RAM size.

use std::path::Path;

use anyhow::{Result, anyhow};
use object::LittleEndian;
use object::elf::{FileHeader32, PF_W, PT_LOAD};
use object::read::elf::{FileHeader, ProgramHeader};

pub struct Image {
    /// The contents of flash, from the first byte that is used to the last.
    pub flash: Vec<u8>,
    /// The RAM that static variables take, without the stack.
    pub static_bytes: usize,
}

impl Image {
    pub fn open(path: &Path) -> Result<Self> {
        let file = std::fs::read(path)?;
        let order = LittleEndian;
        let segments = FileHeader32::<LittleEndian>::parse(&*file)?.program_headers(order, &*file)?;
        let loaded = || segments.iter().filter(|segment| segment.p_type(order) == PT_LOAD);
        let stored = || loaded().filter(|segment| segment.p_filesz(order) > 0);
        let start = stored().map(|segment| segment.p_paddr(order)).min().unwrap_or_default();
        let mut flash = Vec::new();
        for segment in stored() {
            let bytes =
                segment.data(order, &*file).map_err(|()| anyhow!("{} is cut short", path.display()))?;
            let at = (segment.p_paddr(order) - start) as usize;
            flash.resize(flash.len().max(at + bytes.len()), 0xFF);
            flash[at..][..bytes.len()].copy_from_slice(bytes);
        }
        let writable = loaded().filter(|segment| segment.p_flags(order) & PF_W != 0);
        Ok(Self { flash, static_bytes: writable.map(|segment| segment.p_memsz(order) as usize).sum() })
    }
}
