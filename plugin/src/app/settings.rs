//! What the app keeps from one run to the next.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use wavedock_presets::ErrorKind;
use wavedock_presets::internal::read_text;

/// The file holds the whole sound, so this leaves room for the largest preset.
const MAX_FILE_BYTES: u64 = 1 << 30;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    /// The output device's name, or `None` for the system's default.
    pub output: Option<String>,
    /// The MIDI input's name. `None` means the first that is found, and an empty name means no input.
    pub midi_input: Option<String>,
    /// The sound, the learned controllers and the window, as a host would keep them.
    pub state: Option<BTreeMap<String, String>>,
}

impl Settings {
    pub fn path() -> Option<PathBuf> {
        Some(dirs::config_dir()?.join("wavedock").join("app.json"))
    }

    /// A file that cannot be understood is renamed, so that the next save does not overwrite what it holds.
    pub fn open(path: &Path) -> Result<Self, String> {
        let text = read_text(path, MAX_FILE_BYTES, "the app's settings");
        let cause = match text.map(|text| serde_json::from_str(&text)) {
            Ok(Ok(settings)) => return Ok(settings),
            Ok(Err(error)) => error.to_string(),
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Self::default()),
            Err(error) => error.to_string(),
        };
        let aside = path.with_extension("unread.json");
        let kept = if std::fs::rename(path, &aside).is_ok() { &aside } else { path };
        Err(format!("The app's settings could not be read ({cause}). They are in {}.", kept.display()))
    }

    pub fn save(&self, path: &Path) -> Result<(), Box<dyn std::error::Error>> {
        if let Some(folder) = path.parent() {
            std::fs::create_dir_all(folder)?;
        }
        Ok(wavedock_presets::write_file(path, &serde_json::to_vec_pretty(self)?)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn settings_come_back_and_damaged_ones_are_put_aside() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("wavedock/app.json");
        assert_eq!(Settings::open(&path), Ok(Settings::default()));
        let state = Some([("preset".into(), "name = \"É\"\n".into())].into());
        let settings = Settings { output: Some("A \"card\"".into()), midi_input: Some(String::new()), state };
        settings.save(&path).unwrap();
        assert_eq!(Settings::open(&path).as_ref(), Ok(&settings));

        let from_notepad =
            format!("\u{feff}{}", std::fs::read_to_string(&path).unwrap().replace('\n', "\r\n"));
        std::fs::write(&path, Vec::from_iter(from_notepad.encode_utf16().flat_map(u16::to_le_bytes)))
            .unwrap();
        assert_eq!(Settings::open(&path), Ok(settings));

        std::fs::write(&path, "{ \"output\": ").unwrap();
        assert!(Settings::open(&path).unwrap_err().contains("app.unread.json"));
        assert_eq!(std::fs::read(path.with_extension("unread.json")).unwrap(), b"{ \"output\": ");
    }
}
