//! Measures the CPU load of every factory preset.

use anyhow::Result;
use wavedock_presets::Preset;

use crate::patches;
use crate::table::{Limit, Table};
use crate::trial::{BLOCK, Bench, SECOND, Scene, percent};

const NOTES: u8 = 8;

/// The CPU load of a chord, in percent of one core. It is taken over the most expensive 250 ms, so that a
/// short sound does not look cheaper than it is.
pub fn load(bench: &Bench, preset: &Preset, notes: u8) -> Result<f64> {
    let timings = bench.time(&[Scene::chord(preset, notes, SECOND).in_blocks_of(BLOCK)])?;
    Ok(percent(timings[0].most_expensive(0..SECOND, SECOND / 4)))
}

pub fn bank(bench: &Bench) -> Result<Table> {
    let mut loads = Vec::new();
    for preset in patches::factory()? {
        loads.push((load(bench, &preset, NOTES)?, preset.info.name));
    }
    loads.sort_by(|a, b| b.0.total_cmp(&a.0));

    let mut table = Table::new([format!("of {} presets", loads.len()), "share of a core".to_owned()]);
    for (name, &(load, _), limit) in
        [("the median", &loads[loads.len() / 2], 2.0), ("the most expensive", &loads[0], 10.0)]
    {
        table.row([name.to_owned(), format!("{load:.2}%")], Limit::at_most(load, limit, "%"));
    }
    let most_expensive: Vec<String> =
        loads.iter().take(5).map(|(load, name)| format!("{name} {load:.1}%")).collect();
    table.note(format!("The five most expensive: {}.", most_expensive.join(", ")));
    Ok(table)
}
