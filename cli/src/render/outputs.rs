//! The files that one render writes: the mix, its stems and its plot.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use wavedock_presets::AtomicFile;
use wavedock_presets::internal::safe_file_stem;
use wavedock_score::{Arrangement, Mixer};

use super::Args;
use super::plan::{Job, Names, joined};
use super::plot::Plot;
use super::sink::Sink;

/// The open outputs of a render. If this is dropped before [`finish`](Self::finish), it leaves no files
/// behind.
pub struct Outputs {
    /// The linear gain that normalizing applies to the mix and the stems.
    pub gain: f32,
    mix: Sink,
    stems: Vec<Sink>,
    /// Declared after `stems`, so that their temporary files are gone by the time that it is dropped.
    _new_folder: Option<NewFolder>,
    plot: Option<(Plot, AtomicFile, PathBuf)>,
    /// Scratch space for a chunk after the gain.
    scaled: [Vec<f32>; 2],
    summary: Summary,
}

/// A summary of what was written. The peaks are linear levels.
#[derive(Default)]
pub struct Summary {
    /// The mix's name in messages.
    pub name: String,
    pub samples: u64,
    pub peak: f32,
    pub stem_peak: f32,
}

/// A folder that is removed again if nothing ends up in it.
struct NewFolder(PathBuf);

impl Drop for NewFolder {
    fn drop(&mut self) {
        let _ = std::fs::remove_dir(&self.0);
    }
}

impl Outputs {
    pub fn open(job: &Job, arrangement: &Arrangement, args: &Args) -> Result<Self> {
        let open = |path: &Path| Sink::open(path, args.rate, args.depth());
        let mix = open(&job.output)?;
        let mut new_folder = None;
        let mut stems = Vec::new();
        if let Some(folder) = &job.stems {
            if !folder.exists() {
                new_folder = Some(NewFolder(folder.clone()));
            }
            std::fs::create_dir_all(folder).with_context(|| folder.display().to_string())?;
            // If the mix goes in the same folder, its name is reserved so that no stem takes it.
            let mut names = Names::default();
            let mix_folder = job.output.with_file_name(".").canonicalize().ok();
            if mix_folder == folder.canonicalize().ok() {
                names.unique(job.output.file_stem().unwrap_or_default());
            }
            let path = |name| folder.join(joined(&names.unique(safe_file_stem(name).as_ref()), ".wav"));
            stems = arrangement.stems().map(path).map(|path| open(&path)).collect::<Result<_>>()?;
        }
        let plot = match &job.plot {
            Some(path) => Some((Plot::new(args.rate), AtomicFile::create(path)?, path.clone())),
            None => None,
        };
        Ok(Self {
            gain: 1.0,
            mix,
            stems,
            _new_folder: new_folder,
            plot,
            scaled: Default::default(),
            summary: Summary::default(),
        })
    }

    pub fn write(&mut self, mixer: &Mixer) -> Result<()> {
        for (sink, stem) in self.stems.iter_mut().zip(mixer.stems()) {
            let stem @ [left, right] = scale(stem, self.gain, &mut self.scaled);
            self.summary.stem_peak = self.summary.stem_peak.max(peak(stem));
            sink.write(left, right)?;
        }
        let mix @ [left, right] = scale(mixer.mix(), self.gain, &mut self.scaled);
        self.summary.peak = self.summary.peak.max(peak(mix));
        self.summary.samples += left.len() as u64;
        if let Some((plot, ..)) = &mut self.plot {
            plot.add(left, right);
        }
        self.mix.write(left, right)
    }

    pub fn finish(self) -> Result<Summary> {
        let name = self.mix.finish()?;
        for stem in self.stems {
            stem.finish()?;
        }
        if let Some((plot, mut file, path)) = self.plot {
            file.write_all(&plot.png()?).with_context(|| path.display().to_string())?;
            file.commit()?;
        }
        Ok(Summary { name, ..self.summary })
    }
}

/// Applies `gain`, writing into `scaled`. At unity gain it returns `audio` without copying.
fn scale<'a>(audio: [&'a [f32]; 2], gain: f32, scaled: &'a mut [Vec<f32>; 2]) -> [&'a [f32]; 2] {
    if gain == 1.0 {
        return audio;
    }
    for (scaled, channel) in scaled.iter_mut().zip(audio) {
        scaled.clear();
        scaled.extend(channel.iter().map(|sample| sample * gain));
    }
    scaled.each_ref().map(Vec::as_slice)
}

/// The largest absolute sample in both channels.
pub fn peak(channels: [&[f32]; 2]) -> f32 {
    // Non-negative floats sort like their bit patterns, and the compiler can vectorise an integer maximum.
    let loudest = |channel: &[f32]| {
        channel.iter().fold(0, |peak, sample| sample.abs().to_bits().cast_signed().max(peak))
    };
    f32::from_bits(loudest(channels[0]).max(loudest(channels[1])).cast_unsigned())
}
