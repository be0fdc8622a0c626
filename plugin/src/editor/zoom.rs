//! The zoom that was chosen last, for new instances to start with: it suits the screen, not the song.

use std::path::PathBuf;

use wavedock_presets::internal::read_text;
use wavedock_presets::{Library, write_file};

fn path() -> Option<PathBuf> {
    Some(Library::user_folder()?.join("zoom.txt"))
}

pub fn last() -> Option<f32> {
    let zoom = read_text(&path()?, 1 << 20, "a zoom").ok()?.trim().parse().ok();
    zoom.filter(|zoom| wavedock_gui::ZOOM.contains(zoom))
}

/// A folder that cannot be written to only means that it has to be chosen again.
pub fn keep(zoom: f32) {
    if let Some(path) = path()
        && path.parent().is_some_and(|folder| std::fs::create_dir_all(folder).is_ok())
    {
        let _ = write_file(path, format!("{zoom}\n").as_bytes());
    }
}
