//! The destination of rendered audio: a WAV file, or raw samples on standard output.

use std::fs::File;
use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result, bail};
use wavedock_presets::AtomicFile;
use wavedock_presets::audio::{Depth, Encoder, WavWriter};

use crate::terminal;

/// An open destination. If it is dropped before [`finish`](Self::finish), it leaves no file behind.
pub struct Sink {
    name: String,
    output: Output,
}

enum Output {
    Stream(File, Encoder),
    Wav(WavWriter<AtomicFile>),
}

impl Sink {
    pub fn open(path: &Path, rate: u32, depth: Depth) -> Result<Self> {
        if path == Path::new("-") {
            let output = Output::Stream(terminal::binary_stdout()?, Encoder::new(depth));
            return Ok(Self { name: "standard output".to_owned(), output });
        }
        let name = path.display().to_string();
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if ["mp3", "flac", "ogg", "opus", "m4a", "aac", "aif", "aiff", "raw", "pcm"].contains(&&*extension) {
            bail!(
                "{name}: files are written as WAV; for another format, pipe `-o -` into an encoder such as ffmpeg"
            );
        }
        let writer = WavWriter::new(AtomicFile::create(path)?, rate, depth).with_context(|| name.clone())?;
        Ok(Self { name, output: Output::Wav(writer) })
    }

    pub fn write(&mut self, left: &[f32], right: &[f32]) -> Result<()> {
        let written = match &mut self.output {
            Output::Stream(stream, encoder) => stream.write_all(encoder.encode(left, right)),
            Output::Wav(writer) => writer.write(left, right),
        };
        written.with_context(|| self.name.clone())
    }

    /// Completes the file, and returns its name for messages.
    pub fn finish(self) -> Result<String> {
        if let Output::Wav(writer) = self.output {
            writer.finish().with_context(|| self.name.clone())?.commit()?;
        }
        Ok(self.name)
    }
}
