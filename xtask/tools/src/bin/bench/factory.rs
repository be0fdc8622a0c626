//! What the factory presets cost.

use anyhow::Result;
use wavedock_presets::Preset;

use crate::patches;
use crate::table::{Limit, Table};
use crate::trial::{BLOCK, Bench, SECOND, Scene, percent};

const NOTES: u8 = 8;

/// The share of a core in a chord's dearest quarter second, so that a short sound is not flattered.
pub fn load(bench: &Bench, preset: &Preset, notes: u8) -> Result<f64> {
    let timings = bench.time(&[Scene::chord(preset, notes, SECOND).in_blocks_of(BLOCK)])?;
    Ok(percent(timings[0].dearest(0..SECOND, SECOND / 4)))
}

pub fn bank(bench: &Bench) -> Result<Table> {
    let mut loads = Vec::new();
    for preset in patches::factory()? {
        loads.push((load(bench, &preset, NOTES)?, preset.info.name));
    }
    loads.sort_by(|a, b| b.0.total_cmp(&a.0));

    let mut table = Table::new([format!("of {} presets", loads.len()), "share of a core".to_owned()]);
    for (name, &(load, _), limit) in
        [("the median", &loads[loads.len() / 2], 2.0), ("the dearest", &loads[0], 10.0)]
    {
        table.row([name.to_owned(), format!("{load:.2}%")], Limit::at_most(load, limit, "%"));
    }
    let dearest: Vec<String> =
        loads.iter().take(5).map(|(load, name)| format!("{name} {load:.1}%")).collect();
    table.note(format!("The dearest five: {}.", dearest.join(", ")));
    Ok(table)
}
