//! Runs one render: reads the song, arranges and mixes it, writes the outputs and prints a summary.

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
use super::{Session, engine};
use crate::terminal;

/// A damaged MIDI file can claim to last for years, so a score longer than this needs `--seconds`.
const MAX_SCORE_HOURS: f64 = 24.0;
/// The least gain reduction that gets a warning, in decibels.
const NOTABLE_GAIN_REDUCTION: f32 = 0.1;
/// The limiter's output peak at that gain reduction, as a linear level: -2.2 dBFS.
const LIMITED_PEAK: f32 = 0.775;

pub fn run(session: &Session, job: &Job) -> Result<()> {
    let args = session.args;
    let name = job.song.as_deref().map_or("--notes".to_owned(), |song| song.display().to_string());
    let song = read(session, job)?;
    let notes = song.note_count();
    let hours = song.seconds() / 3600.0;
    ensure!(
        hours <= MAX_SCORE_HOURS || args.seconds.is_some(),
        "{name}: it lasts {hours:.0} hours, so it may be damaged; give --seconds to render it anyway"
    );
    check_output(session, job, song.files())?;
    let mut casting = session.casting.clone();
    if let Some(path) = &job.preset {
        casting.preset = Some(Preset::open(path)?);
    }
    let arrangement = song.arrange(&session.library, &casting).with_context(|| name.clone())?;
    for warning in arrangement.warnings() {
        terminal::warn(format_args!("{name}: {warning}"));
    }

    let mut outputs = Outputs::open(job, &arrangement, args)?;
    let passes = if args.normalize.is_some() { 2.0 } else { 1.0 };
    let expected = passes * args.seconds.unwrap_or(arrangement.seconds());
    let mut progress = Progress::start(expected, args.rate, args.quiet || session.is_batch);
    if let Some(decibels) = args.normalize {
        // Normalizing takes a first pass that only measures the peak.
        let mut highest = 0.0;
        play(session, &arrangement, &mut progress, |mixer| {
            highest = peak(mixer.mix()).max(highest);
            Ok(())
        })?;
        outputs.gain = if highest > 0.0 { 10f32.powf(decibels / 20.0) / highest } else { 1.0 };
    }
    let mixer = play(session, &arrangement, &mut progress, |mixer| outputs.write(mixer))?;
    let written = outputs.finish()?;

    let seconds = written.samples as f64 / f64::from(args.rate);
    let elapsed = progress.finish();
    let output = &written.name;
    // The lock keeps this job's lines together when several jobs run at once.
    let _stderr_lock = std::io::stderr().lock();
    if !args.quiet {
        let decibels = 20.0 * written.peak.log10();
        let speed = seconds / elapsed;
        let decimals = if speed < 10.0 { 1 } else { 0 };
        terminal::say(format_args!(
            "{output}: {seconds:.2} s, peak {decibels:.1} dBFS, {speed:.decimals$}× real time"
        ));
    }
    let clipped = |peak: f32| peak > 1.0 && args.depth() != Depth::Float32;
    let warn = |warning: &str| terminal::warn(format_args!("{output}: {warning}"));
    if mixer.was_faded() {
        warn("the sound would not die away, so it was faded out; --seconds sets a length of your own");
    }
    if clipped(written.peak) {
        warn("the sound was clipped; use --normalize or --bits 32, or switch the limiter on");
    }
    if clipped(written.stem_peak) {
        warn("a stem was clipped; use --bits 32, or lower its level");
    }
    if written.peak == 0.0 {
        warn(if notes == 0 { "the score has no notes" } else { "the render is silent" });
    }
    if let Some(warning) = limiter_warning(&mixer, &arrangement, written.peak) {
        warn(&warning);
    }
    Ok(())
}

fn read(session: &Session, job: &Job) -> Result<Song> {
    let song = match &job.song {
        Some(path) => Song::open(path, &session.library, session.args.seed)?,
        None => Score::from_notes(session.args.notes.as_deref().unwrap_or_default())?.into(),
    };
    if !session.args.quiet {
        for line in song.messages().flat_map(str::lines) {
            terminal::say(line);
        }
    }
    for warning in song.warnings() {
        terminal::warn(warning);
    }
    Ok(song)
}

/// Refuses to overwrite an input, or an existing file whose name the user did not choose.
fn check_output(session: &Session, job: &Job, inputs: &[PathBuf]) -> Result<()> {
    let args = session.args;
    let output = job.output.display();
    if args.output.is_none() {
        // `Some(None)` is an option that was given without a name.
        let mut default_paths = vec![&job.output];
        if args.plot == Some(None) {
            default_paths.extend(&job.plot);
        }
        if args.stems == Some(None) {
            default_paths.extend(&job.stems);
        }
        for path in default_paths {
            ensure!(!path.exists(), "{} exists already; give -o to replace it", path.display());
        }
    }
    let is_output =
        |input: &Path| matches!((input.canonicalize(), job.output.canonicalize()), (Ok(a), Ok(b)) if a == b);
    let presets = args.preset.iter().chain(args.parts.iter().map(|(_, preset)| preset));
    ensure!(!inputs.iter().chain(presets).any(|input| is_output(input)), "{output} is also an input");
    Ok(())
}

/// Renders the whole arrangement, and calls `on_chunk` after each chunk. Returns the mixer in its final
/// state.
fn play<'a>(
    session: &Session,
    arrangement: &'a Arrangement,
    progress: &mut Progress,
    mut on_chunk: impl FnMut(&Mixer) -> Result<()>,
) -> Result<Mixer<'a>> {
    let args = session.args;
    let mut timing = Timing::at(args.rate);
    timing.block = args.block as usize;
    timing.seconds = args.seconds;
    let mut mixer = Mixer::new(arrangement, timing, |preset| engine(preset, args))?;
    while mixer.advance() {
        session.watch.check()?;
        on_chunk(&mixer)?;
        progress.advance(mixer.mix()[0].len());
    }
    Ok(mixer)
}

/// A warning if the limiter reduced the gain. When one preset plays everything, its own limiter reports no
/// gain reduction, so limiting is inferred from the output's peak.
fn limiter_warning(mixer: &Mixer, arrangement: &Arrangement, peak: f32) -> Option<String> {
    let has_limiter = arrangement.presets().any(|preset| preset.get(MasterKey::Limiter.of(0)) != 0.0);
    let amount = match mixer.gain_reduction() {
        Some(decibels) if decibels >= NOTABLE_GAIN_REDUCTION => format!(" by up to {decibels:.1} dB"),
        None if has_limiter && peak > LIMITED_PEAK => String::new(),
        _ => return None,
    };
    Some(format!("the limiter turned the loudest peaks down{amount}; --normalize avoids limiting"))
}
