//! Measures the time and the memory that opening a project with many instances takes.

use std::time::Instant;

use anyhow::Result;
use wavedock_presets::Preset;
use wavedock_tests::Message;

use crate::probe::Probe;
use crate::table::Table;
use crate::trial::{BLOCK, Bench, SECOND};

const COUNT: usize = 50;

pub fn fifty(bench: &Bench) -> Result<Table> {
    let header = ["50 instances of", "the first opens in", "all open in", "memory", "after 2 s of playing"];
    let mut table = Table::new(header);
    for (name, probe) in [("the Init sound", Probe::Init), ("50 factory presets", Probe::Factory)] {
        let figures = probe.least(bench, &[None])?.remove(0);
        let units = figures.iter().zip(["ms", "ms", "MB", "MB"]);
        let cells = units.map(|(figure, unit)| format!("{figure:.0} {unit}"));
        table.row([name.to_owned()].into_iter().chain(cells), None);
    }
    Ok(table)
}

/// Opens the instances. Returns the milliseconds until the first and until the last has processed a block,
/// then the megabytes used after opening and after playing.
pub fn open_all(bench: &Bench, presets: &[Preset]) -> Result<Vec<f64>> {
    let before = resident_megabytes();
    let start = Instant::now();
    let mut hosts = Vec::new();
    let mut milliseconds = Vec::new();
    for index in 0..COUNT {
        let mut host = bench.open(&presets[index * presets.len() / COUNT], BLOCK)?;
        host.play(&[], BLOCK)?;
        hosts.push(host);
        milliseconds.push(start.elapsed().as_secs_f64() * 1e3);
    }
    let opened = resident_megabytes() - before;
    for host in &mut hosts {
        host.play(&[(0, Message::On(0, 60))], 2 * SECOND)?;
    }
    Ok(vec![milliseconds[0], milliseconds[COUNT - 1], opened, resident_megabytes() - before])
}

/// This process's resident memory. It is only known on Linux, and is NaN elsewhere.
fn resident_megabytes() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmRSS:")?.strip_suffix("kB"));
    kibibytes.and_then(|text| text.trim().parse().ok()).unwrap_or(f64::NAN) * 1024.0 / 1e6
}
