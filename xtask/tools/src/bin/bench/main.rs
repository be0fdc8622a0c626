//! `cargo xtask bench`: measures what the built CLAP costs a host, and prints each figure beside its limit.

mod factory;
mod held;
mod instances;
mod music;
mod patches;
mod probe;
mod scaling;
mod silence;
mod table;
mod trial;

use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use clap::{Parser, ValueEnum};

use probe::Probe;
use table::Table;
use trial::{Bench, RATE};

/// Measures the built CLAP. Each block's time is the least of several replays.
#[derive(Parser)]
#[command(bin_name = "cargo xtask bench", after_help = MORE_OPTIONS)]
struct Options {
    #[arg(hide = true)]
    clap: PathBuf,
    /// Only these. By default, all.
    sections: Vec<Section>,
    /// Measure this preset, by name or file, in place of the standard patches. May be repeated.
    #[arg(short, long)]
    preset: Vec<String>,
    /// How often everything is replayed. A busy machine needs more.
    #[arg(long, default_value_t = 7, value_parser = clap::value_parser!(u8).range(1..))]
    replays: u8,
    /// Where to keep the tables as Markdown, and the data for plots.
    #[arg(long, hide = true)]
    results: Option<PathBuf>,
    #[arg(long, hide = true)]
    probe: Option<Probe>,
}

const MORE_OPTIONS: &str = "\
Or, with no other option:
      --peers  Compare CPU and aliasing with Vital, ZynAddSubFX and Faust
      --page   Measure everything, and rewrite the tables and plots of docs/performance.md";

#[derive(Clone, Copy, ValueEnum)]
enum Section {
    /// Sixteen held notes of each standard patch
    Patches,
    /// What each effect adds to one note
    Effects,
    /// The worst blocks of music with stealing, automation and changes of preset
    Music,
    /// Blocks of 32 samples against 512, with and without automation
    Blocks,
    /// 1, 4, 16 and 64 voices
    Voices,
    /// 0, 8 and 64 mods
    Mods,
    /// Releases and reverb tails, down to silence
    Tails,
    /// An instance that has nothing to play
    Silence,
    /// The time and the memory that 50 instances take
    Instances,
    /// Every factory preset at 8 notes
    Factory,
    /// Each instruction set that this processor has
    Sets,
}

impl Section {
    fn measure(self, bench: &Bench, presets: &[String]) -> Result<Table> {
        let chosen = |standard: &[&str]| patches::chosen(presets, standard);
        match self {
            Self::Patches if presets.is_empty() => held::standard(bench),
            Self::Patches => held::presets(bench, &chosen(&[])?),
            Self::Effects => held::effects(bench),
            Self::Music => music::worst_blocks(bench, &chosen(&[])?),
            Self::Blocks => scaling::blocks(bench, &chosen(&["plain", "supersaw", "full"])?),
            Self::Voices => scaling::voices(bench, &chosen(&["plain", "supersaw", "fm4"])?),
            Self::Mods => scaling::mods(bench),
            Self::Tails => silence::tails(bench),
            Self::Silence => silence::idle(bench),
            Self::Instances => instances::fifty(bench),
            Self::Factory => factory::bank(&bench.without_min_duration()),
            Self::Sets => held::instruction_sets(bench),
        }
    }
}

fn main() -> Result<()> {
    let Options { clap, sections, preset, replays, results, probe } = Options::parse();
    let bench = Bench {
        clap,
        replays: replays.into(),
        min_duration: Duration::from_millis(200) * replays.into(),
        results,
    };
    if let Some(probe) = probe {
        return probe.run_as_child(&bench.without_min_duration());
    }
    let sections = match (&sections[..], &preset[..]) {
        ([], []) => Section::value_variants(),
        ([], _) => &[Section::Patches],
        (named, _) => named,
    };
    if let Some(folder) = &bench.results {
        fs::create_dir_all(folder)?;
    }
    println!("Through the CLAP at {RATE} Hz. Each block's time is the least of {replays} replays or more.");
    let mut met = 0;
    let mut missed = 0;
    for section in sections {
        let value = section.to_possible_value().expect("no section is skipped");
        let name = value.get_name();
        println!("\n{name}: {}", value.get_help().unwrap_or_default());
        let table = section.measure(&bench, &preset)?;
        print!("{table}");
        bench.write_result(&format!("{name}.md"), &table.markdown())?;
        met += table.count(true);
        missed += table.count(false);
    }
    println!("\n{met} limits met, {missed} missed");
    Ok(())
}
