//! The zoom that the user chose last. New instances start with it, because a zoom suits a screen
//! rather than a song.

use std::path::PathBuf;

use wavedock_presets::internal::read_text;
use wavedock_presets::{Library, write_file};

const MAX_FILE_BYTES: u64 = 1 << 20;

fn path() -> Option<PathBuf> {
    Some(Library::user_folder()?.join("zoom.txt"))
}

pub fn load() -> Option<f32> {
    let zoom = read_text(&path()?, MAX_FILE_BYTES, "a zoom").ok()?.trim().parse().ok();
    zoom.filter(|zoom| wavedock_gui::ZOOM.contains(zoom))
}

/// A failure is ignored: the user only has to choose the zoom again in the next instance.
pub fn save(zoom: f32) {
    if let Some(path) = path()
        && path.parent().is_some_and(|folder| std::fs::create_dir_all(folder).is_ok())
    {
        let _ = write_file(path, format!("{zoom}\n").as_bytes());
    }
}
