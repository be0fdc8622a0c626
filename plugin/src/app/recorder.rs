//! Writing the app's output to a WAV file, on a thread of its own.

use std::fs::File;
use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::Duration;

use wavedock_presets::audio::{Depth, WavWriter};

use crate::shared::link::Link;

/// Dropping it completes the file.
pub struct Recorder {
    link: Arc<Link>,
    path: PathBuf,
    thread: Option<JoinHandle<io::Result<()>>>,
}

/// Creates the first of `Wavedock 1.wav`, `Wavedock 2.wav` and so on that does not exist.
fn create(folder: &Path) -> io::Result<(File, PathBuf)> {
    let mut number = 0u32;
    loop {
        number += 1;
        let path = folder.join(format!("Wavedock {number}.wav"));
        match File::create_new(&path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            file => return Ok((file?, path)),
        }
    }
}

impl Recorder {
    pub fn start(link: Arc<Link>, folder: &Path) -> Result<Self, String> {
        let rate = link.sample_rate().ok_or("Nothing is playing yet, so there is nothing to record.")?;
        let failed = |error| format!("No recording could be made in {}: {error}", folder.display());
        let (file, path) = create(folder).map_err(failed)?;
        let mut writer = WavWriter::new(BufWriter::new(file), rate as u32, Depth::Float32).map_err(failed)?;
        link.tape.start();
        let shared = link.clone();
        let thread = thread::spawn(move || {
            loop {
                let is_last = !shared.tape.is_rolling();
                let (left, right) = shared.tape.take();
                writer.write(&left, &right)?;
                if is_last {
                    return writer.finish()?.into_inner()?.sync_all();
                }
                thread::sleep(Duration::from_millis(20));
            }
        });
        Ok(Self { link, path, thread: Some(thread) })
    }

    /// False once writing has failed.
    pub fn is_running(&self) -> bool {
        self.thread.as_ref().is_some_and(|thread| !thread.is_finished())
    }

    /// Stops recording, and returns the file's path or what went wrong. Later calls return `None`.
    pub fn finish(&mut self) -> Option<Result<PathBuf, String>> {
        self.link.tape.stop();
        let path = self.path.display();
        Some(match self.thread.take()?.join().ok()? {
            Err(error) => Err(format!("{path} is cut short: {error}")),
            Ok(()) if self.link.tape.has_gap() => Err(format!("{path} has a gap: the disk was too slow.")),
            Ok(()) => Ok(self.path.clone()),
        })
    }
}

impl Drop for Recorder {
    fn drop(&mut self) {
        self.finish();
    }
}

#[cfg(test)]
mod tests {
    use wavedock_presets::Sample;

    use super::*;

    #[test]
    fn a_recording_holds_what_was_played_meanwhile_and_replaces_no_file() {
        let (link, folder) = (Arc::new(Link::default()), tempfile::tempdir().unwrap());
        std::fs::write(folder.path().join("Wavedock 1.wav"), "older").unwrap();
        link.report_time(Duration::ZERO, 64, 44_100.0);
        link.tape.feed([&[0.9], &[0.9]]);
        let mut recorder = Recorder::start(link.clone(), folder.path()).unwrap();
        link.tape.feed([&[0.5, 0.25], &[-0.5, -0.25]]);
        let path = recorder.finish().unwrap().unwrap();
        let sample = Sample::open(&path).unwrap();
        assert!(path.ends_with("Wavedock 2.wav"));
        assert_eq!((sample.rate(), sample.samples()), (44_100, &[0.5, -0.5, 0.25, -0.25][..]));
    }
}
