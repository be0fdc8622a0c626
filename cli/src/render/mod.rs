//! `wavedock render`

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
use crate::interrupt::{Interrupted, Watch};
use crate::usage::BadUsage;
use crate::{patch, terminal};
use plan::Job;

pub use args::Args;

/// As much as a main thread has, so that a score that can be read alone can be read among others.
const STACK_BYTES: usize = 8 << 20;

/// What the jobs of one command share.
struct Studio<'a> {
    args: &'a Args,
    library: Library,
    casting: Casting,
    watch: Watch,
    is_batch: bool,
}

/// Every engine of a render is made here.
fn engine(preset: &Preset, args: &Args) -> Result<Box<dyn Synth + Send>> {
    Ok(match args.profile {
        Profile::Desktop => Box::new(preset.engine(args.rate as f32)),
        Profile::Embedded => Box::new(args.tables.bake(preset, Target::default())?.preview(args.rate as f32)),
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
        [job] if job.stems.is_none() && job.is_stream() => Watch::default(),
        [job] if job.stems.is_none() => Watch::over(&job.output)?,
        _ => Watch::start()?,
    };
    let studio = Studio { args, library: Library::open(), casting, watch, is_batch };
    if is_batch { run_all(&studio, &jobs) } else { job::run(&studio, &jobs[0]) }
}

/// A mistake here would fail every job alike, so it is found before any starts.
fn casting(args: &Args) -> Result<Casting> {
    let mut casting = Casting::default();
    casting.preset = match &args.preset {
        Some(preset) if plan::is_preset_folder(preset) => None,
        Some(preset) => Some(patch::find(preset)?),
        // A chip plays one preset on every channel.
        None => (args.notes.is_some() || args.profile == Profile::Embedded).then(Preset::default),
    };
    for (part, preset) in &args.parts {
        casting.parts.push((part.clone(), patch::find(preset)?));
    }
    casting.settings.clone_from(&args.changes.settings);
    let settings = casting.settings.iter().map(|(id, value)| (&**id, &**value));
    casting.preset.clone().unwrap_or_default().set_all(settings)?;
    (casting.split, casting.unlimited) = (args.stems.is_some(), args.normalize.is_some());
    Ok(casting)
}

/// The jobs have threads of their own, apart from the pool that plays their parts. In the pool, a
/// thread that waits for a part would start another job, and memory would grow with their number.
fn run_all(studio: &Studio, jobs: &[Job]) -> Result<()> {
    let (next, failures) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let work = || {
        while studio.watch.check().is_ok()
            && let Some(job) = jobs.get(next.fetch_add(1, Ordering::Relaxed))
        {
            if let Err(error) = job::run(studio, job)
                && !error.is::<Interrupted>()
            {
                terminal::fail(&error);
                failures.fetch_add(1, Ordering::Relaxed);
            }
        }
    };
    std::thread::scope(|scope| {
        let start =
            |_| std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work).map(drop);
        (0..rayon::current_num_threads().min(jobs.len())).try_for_each(start)
    })?;
    studio.watch.check()?;
    let failures = failures.into_inner();
    ensure!(failures == 0, "{failures} of {} renders failed", jobs.len());
    Ok(())
}
