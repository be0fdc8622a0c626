//! One song, from its file to its outputs.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use wavedock_dsp::Key;
use wavedock_dsp::param::MasterKey;
use wavedock_presets::Preset;
use wavedock_presets::audio::Depth;
use wavedock_score::{Arrangement, Mixer, Score, Song, Timing};

use super::outputs::{Outputs, peak};
use super::plan::Job;
use super::progress::Progress;
use super::{Studio, engine};
use crate::terminal;

/// A damaged file can ask for years. Longer than this must be asked for with `--seconds`.
const MAX_SCORE_HOURS: f64 = 24.0;
/// Limiting is worth a warning from this many decibels.
const NOTABLE_LIMITING: f32 = 0.1;
/// What comes out of a limiter that is working that hard: -2.2 dBFS.
const LIMITED_PEAK: f32 = 0.775;

pub fn run(studio: &Studio, job: &Job) -> Result<()> {
    let args = studio.args;
    let name = job.song.as_deref().map_or("--notes".to_owned(), |song| song.display().to_string());
    let song = read(studio, job)?;
    let (notes, hours) = (song.note_count(), song.seconds() / 3600.0);
    ensure!(
        hours <= MAX_SCORE_HOURS || args.seconds.is_some(),
        "{name}: it lasts {hours:.0} hours, so it may be damaged; give --seconds to render it anyway"
    );
    check_output(studio, job, song.files())?;
    let mut casting = studio.casting.clone();
    casting.preset = job.preset.as_ref().map(Preset::open).transpose()?.or(casting.preset);
    let arrangement = song.arrange(&studio.library, &casting).with_context(|| name.clone())?;
    arrangement.warnings().iter().for_each(|warning| terminal::warn(format_args!("{name}: {warning}")));

    let mut outputs = Outputs::open(job, &arrangement, args)?;
    let passes = if args.normalize.is_some() { 2.0 } else { 1.0 };
    let expected = passes * args.seconds.unwrap_or(arrangement.seconds());
    let mut progress = Progress::start(expected, args.rate, args.quiet || studio.is_batch);
    if let Some(decibels) = args.normalize {
        let mut highest = 0.0;
        play(studio, &arrangement, &mut progress, |mixer| {
            highest = peak(mixer.mix()).max(highest);
            Ok(())
        })?;
        outputs.gain = if highest > 0.0 { 10f32.powf(decibels / 20.0) / highest } else { 1.0 };
    }
    let mixer = play(studio, &arrangement, &mut progress, |mixer| outputs.write(mixer))?;
    let written = outputs.finish()?;

    let (seconds, elapsed) = (written.samples as f64 / f64::from(args.rate), progress.finish());
    let (output, _together) = (&written.name, std::io::stderr().lock());
    if !args.quiet {
        let (decibels, speed) = (20.0 * written.peak.log10(), seconds / elapsed);
        let decimals = usize::from(speed < 10.0);
        terminal::say(format_args!(
            "{output}: {seconds:.2} s, peak {decibels:.1} dBFS, {speed:.decimals$}× real time"
        ));
    }
    let clipped = |peak: f32| peak > 1.0 && args.depth() != Depth::Float32;
    let warnings = [
        (
            mixer.was_faded(),
            "the sound would not die away, so it was faded out; --seconds sets a length of your own",
        ),
        (
            clipped(written.peak),
            "the sound was clipped; use --normalize or --bits 32, or switch the limiter on",
        ),
        (clipped(written.stem_peak), "a stem was clipped; use --bits 32, or lower its level"),
        (written.peak == 0.0, if notes == 0 { "the score has no notes" } else { "the render is silent" }),
    ];
    let warnings = warnings.into_iter().filter(|&(holds, _)| holds).map(|(_, warning)| warning.to_owned());
    for warning in warnings.chain(limiting(&mixer, &arrangement, written.peak)) {
        terminal::warn(format_args!("{output}: {warning}"));
    }
    Ok(())
}

fn read(studio: &Studio, job: &Job) -> Result<Song> {
    let song = match &job.song {
        Some(path) => Song::open(path, &studio.library, studio.args.seed)?,
        None => Score::from_notes(studio.args.notes.as_deref().unwrap_or_default())?.into(),
    };
    song.messages().filter(|_| !studio.args.quiet).flat_map(str::lines).for_each(terminal::say);
    song.warnings().iter().for_each(terminal::warn);
    Ok(song)
}

/// A file is replaced only if the user has said where to write, and never if it is an input.
fn check_output(studio: &Studio, job: &Job, inputs: &[PathBuf]) -> Result<()> {
    let (args, output) = (studio.args, job.output.display());
    let plot = job.plot.iter().filter(|_| args.plot == Some(None));
    let stems = job.stems.iter().filter(|_| args.stems == Some(None));
    for unnamed in [&job.output].into_iter().chain(plot).chain(stems).filter(|_| args.output.is_none()) {
        ensure!(!unnamed.exists(), "{} exists already; give -o to replace it", unnamed.display());
    }
    let is_output =
        |input: &Path| matches!((input.canonicalize(), job.output.canonicalize()), (Ok(a), Ok(b)) if a == b);
    let presets = args.preset.iter().chain(args.parts.iter().map(|(_, preset)| preset));
    ensure!(!inputs.iter().chain(presets).any(|input| is_output(input)), "{output} is also an input");
    Ok(())
}

/// Hands every stretch to `take`, and gives the mixer as it is at the end.
fn play<'a>(
    studio: &Studio,
    arrangement: &'a Arrangement,
    progress: &mut Progress,
    mut take: impl FnMut(&Mixer) -> Result<()>,
) -> Result<Mixer<'a>> {
    let args = studio.args;
    let mut timing = Timing::at(args.rate);
    (timing.block, timing.seconds) = (args.block as usize, args.seconds);
    let mut mixer = Mixer::new(arrangement, timing, |preset| engine(preset, args))?;
    while mixer.advance() {
        studio.watch.check()?;
        take(&mixer)?;
        progress.advance(mixer.mix()[0].len());
    }
    Ok(mixer)
}

/// A lone preset's limiter does not say how hard it worked, but its output shows that it did.
fn limiting(mixer: &Mixer, arrangement: &Arrangement, peak: f32) -> Option<String> {
    let has_limiter = arrangement.presets().any(|preset| preset.get(MasterKey::Limiter.of(0)) != 0.0);
    let amount = match mixer.gain_reduction() {
        Some(decibels) if decibels >= NOTABLE_LIMITING => format!(" by up to {decibels:.1} dB"),
        None if has_limiter && peak > LIMITED_PEAK => String::new(),
        _ => return None,
    };
    Some(format!("the limiter turned the loudest peaks down{amount}; --normalize avoids limiting"))
}
