//! `wavedock render`: renders one song or a batch of them to WAV files or to standard output.

mod args;
mod job;
mod outputs;
mod plan;
mod plot;
mod progress;
mod sink;

use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::{Result, ensure};
use wavedock_presets::firmware::Target;
use wavedock_presets::{Library, Preset};
use wavedock_score::{Casting, Synth};

use crate::firmware::Profile;
use crate::interrupt::{Interrupted, SignalWatch};
use crate::usage::BadUsage;
use crate::{patch, terminal};
use plan::Job;

pub use args::Args;

/// The stack of a batch's worker threads. It equals a main thread's, so that a deeply nested score that
/// renders alone also renders in a batch.
const STACK_BYTES: usize = 8 << 20;

/// The settings and resources that all the jobs of one command share.
struct Session<'a> {
    args: &'a Args,
    library: Library,
    casting: Casting,
    watch: SignalWatch,
    is_batch: bool,
}

/// Makes the engine for a preset, in the profile that `--profile` selects.
fn engine(preset: &Preset, args: &Args) -> Result<Box<dyn Synth + Send>> {
    Ok(match args.profile {
        Profile::Desktop => Box::new(preset.engine(args.rate as f32)),
        Profile::Embedded => {
            Box::new(args.tables.build(preset, Target::default())?.preview(args.rate as f32))
        }
    })
}

pub fn run(args: &Args) -> Result<()> {
    let has_tables = args.profile == Profile::Embedded;
    BadUsage::unless(
        has_tables || !args.tables.are_given(),
        "--table-size and --table-frames are for --profile embedded",
    )?;
    let threads = args.threads.map_or(0, usize::from);
    rayon::ThreadPoolBuilder::new().num_threads(threads).build_global()?;
    let casting = casting(args)?;
    let (jobs, is_batch) = plan::jobs(args)?;
    let watch = match &jobs[..] {
        [job] if job.stems.is_none() && job.is_stream() => SignalWatch::default(),
        [job] if job.stems.is_none() => SignalWatch::over(&job.output)?,
        _ => SignalWatch::start()?,
    };
    let session = Session { args, library: Library::open(), casting, watch, is_batch };
    if is_batch { run_all(&session, &jobs) } else { job::run(&session, &jobs[0]) }
}

/// Loads the presets that `-p` and `--part` name, and checks `--set`. A mistake in these would fail every
/// job, so it is reported once, before any starts.
fn casting(args: &Args) -> Result<Casting> {
    let mut casting = Casting::default();
    casting.preset = match &args.preset {
        Some(preset) if plan::is_preset_folder(preset) => None,
        Some(preset) => Some(patch::find(preset)?),
        // Firmware plays one preset on every channel, so the embedded profile does not use General MIDI.
        None => (args.notes.is_some() || args.profile == Profile::Embedded).then(Preset::default),
    };
    for (part, preset) in &args.parts {
        casting.parts.push((part.clone(), patch::find(preset)?));
    }
    casting.settings.clone_from(&args.changes.settings);
    let settings = casting.settings.iter().map(|(id, value)| (&**id, &**value));
    casting.preset.clone().unwrap_or_default().set_all(settings)?;
    casting.split = args.stems.is_some();
    casting.unlimited = args.normalize.is_some();
    Ok(casting)
}

/// Runs a batch of jobs in parallel. The jobs get their own threads, separate from the `rayon` pool that
/// renders their parts. Inside the pool, a thread that waits for a part would steal another job, so memory
/// would grow with the number of jobs.
fn run_all(session: &Session, jobs: &[Job]) -> Result<()> {
    let next = AtomicUsize::new(0);
    let failures = AtomicUsize::new(0);
    let work = || {
        while session.watch.check().is_ok()
            && let Some(job) = jobs.get(next.fetch_add(1, Ordering::Relaxed))
        {
            if let Err(error) = job::run(session, job)
                && !error.is::<Interrupted>()
            {
                terminal::fail(&error);
                failures.fetch_add(1, Ordering::Relaxed);
            }
        }
    };
    std::thread::scope(|scope| -> std::io::Result<()> {
        for _ in 0..rayon::current_num_threads().min(jobs.len()) {
            std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work)?;
        }
        Ok(())
    })?;
    session.watch.check()?;
    let failures = failures.into_inner();
    ensure!(failures == 0, "{failures} of {} renders failed", jobs.len());
    Ok(())
}
