//! Everything that one render writes: the mix, its stems and its picture.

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

/// Dropped before it is finished, it leaves nothing behind.
pub struct Outputs {
    /// What every sample is multiplied by.
    pub gain: f32,
    mix: Sink,
    stems: Vec<Sink>,
    /// After the stems, so that it is empty by the time that it is dropped.
    _new_folder: Option<NewFolder>,
    plot: Option<(Plot, AtomicFile, PathBuf)>,
    scaled: [Vec<f32>; 2],
    written: Written,
}

#[derive(Default)]
pub struct Written {
    /// What to call the mix.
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
        let (mix, mut new_folder, mut stems) = (open(&job.output)?, None, Vec::new());
        if let Some(folder) = &job.stems {
            new_folder = (!folder.exists()).then(|| NewFolder(folder.clone()));
            std::fs::create_dir_all(folder).with_context(|| folder.display().to_string())?;
            // The mix may be in the same folder.
            let mut names = Names::default();
            let mix_folder = job.output.with_file_name(".").canonicalize().ok();
            if mix_folder == folder.canonicalize().ok() {
                names.unique(job.output.file_stem().unwrap_or_default());
            }
            let path = |name| folder.join(joined(&names.unique(safe_file_stem(name).as_ref()), ".wav"));
            stems = arrangement.stems().map(path).map(|path| open(&path)).collect::<Result<_>>()?;
        }
        let start_plot =
            |path: &PathBuf| AtomicFile::create(path).map(|file| (Plot::new(args.rate), file, path.clone()));
        let (plot, (scaled, written)) = (job.plot.as_ref().map(start_plot).transpose()?, Default::default());
        Ok(Self { gain: 1.0, mix, stems, _new_folder: new_folder, plot, scaled, written })
    }

    pub fn write(&mut self, mixer: &Mixer) -> Result<()> {
        for (sink, stem) in self.stems.iter_mut().zip(mixer.stems()) {
            let stem @ [left, right] = scale(stem, self.gain, &mut self.scaled);
            self.written.stem_peak = self.written.stem_peak.max(peak(stem));
            sink.write(left, right)?;
        }
        let mix @ [left, right] = scale(mixer.mix(), self.gain, &mut self.scaled);
        self.written.peak = self.written.peak.max(peak(mix));
        self.written.samples += left.len() as u64;
        if let Some((plot, ..)) = &mut self.plot {
            plot.add(left, right);
        }
        self.mix.write(left, right)
    }

    pub fn finish(self) -> Result<Written> {
        let name = self.mix.finish()?;
        self.stems.into_iter().try_for_each(|stem| stem.finish().map(drop))?;
        if let Some((plot, mut file, path)) = self.plot {
            file.write_all(&plot.png()?).with_context(|| path.display().to_string())?;
            file.commit()?;
        }
        Ok(Written { name, ..self.written })
    }
}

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

pub fn peak(channels: [&[f32]; 2]) -> f32 {
    // Magnitudes sort as their bits do, and a maximum of integers is one that the compiler vectorises.
    let loudest = |channel: &[f32]| {
        channel.iter().fold(0, |peak, sample| sample.abs().to_bits().cast_signed().max(peak))
    };
    f32::from_bits(loudest(channels[0]).max(loudest(channels[1])).cast_unsigned())
}
