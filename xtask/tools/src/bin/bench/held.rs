//! Measures the cost of a held chord, for each standard patch, effect and instruction set.

use anyhow::Result;
use wavedock_dsp::InstructionSet;
use wavedock_presets::Preset;

use crate::patches;
use crate::probe::Probe;
use crate::table::{Limit, Table};
use crate::trial::{BLOCK, Bench, SECOND, Scene, Timing, percent};

pub const NOTES: u8 = 16;
/// Each patch, and its limit in nanoseconds for each voice and sample.
const PATCHES: [(&str, Option<f64>); 11] = [
    ("plain", Some(10.0)),
    ("supersaw", None),
    ("full", None),
    ("fm4", Some(30.0)),
    ("ladder", None),
    ("sync", None),
    ("bend", None),
    ("fm_stack", None),
    ("ladder_stack", None),
    ("fm6", None),
    ("matrix8", None),
];
/// Each effect's name, its settings, and its limit in nanoseconds for each stereo frame.
const EFFECTS: [(&str, &str, Option<f64>); 9] = [
    ("drive", "drive.on=on", None),
    ("EQ, with two shelves", "eq.on=on eq.low_gain=3 eq.high_gain=3", None),
    ("compressor", "compressor.on=on", None),
    ("phaser", "phaser.on=on", None),
    ("flanger", "flanger.on=on", None),
    ("chorus", "chorus.on=on", None),
    ("delay", "delay.on=on", None),
    ("hall", "reverb.on=on", None),
    ("chorus, delay and hall", "chorus.on=on delay.on=on reverb.on=on", Some(120.0)),
];
const SET_PATCHES: [&str; 5] = ["plain", "supersaw", "full", "fm4", "ladder"];

/// The cost of each preset with that many notes held, in nanoseconds for each frame.
pub fn costs(bench: &Bench, chords: impl IntoIterator<Item = (Preset, u8)>) -> Result<Vec<f64>> {
    let trial = |(preset, notes)| Scene::chord(&preset, notes, SECOND).in_blocks_of(BLOCK);
    bench.time(&chords.into_iter().map(trial).collect::<Vec<_>>())?.iter().map(Timing::held).collect()
}

fn standard_costs(bench: &Bench, names: &[&str], notes: u8) -> Result<Vec<f64>> {
    costs(bench, patches::chosen(&[], names)?.into_iter().map(|preset| (preset, notes)))
}

pub fn standard(bench: &Bench) -> Result<Table> {
    let mut table = Table::new(["patch", "share of a core", "ns for each voice and sample"]);
    let costs = standard_costs(bench, &PATCHES.map(|(name, _)| name), NOTES)?;
    for ((name, limit), cost) in PATCHES.into_iter().zip(costs) {
        let each = cost / f64::from(NOTES);
        let cells = [name.to_owned(), format!("{:.2}%", percent(cost)), format!("{each:.2}")];
        table.row(cells, limit.map(|limit| Limit::at_most(each, limit, "")));
    }
    Ok(table)
}

pub fn effects(bench: &Bench) -> Result<Table> {
    let plain = patches::standard("plain")?;
    let mut presets = vec![plain.clone()];
    for (_, settings, _) in EFFECTS {
        presets.push(patches::edited(&plain, settings)?);
    }
    let costs = costs(bench, presets.into_iter().map(|preset| (preset, 1)))?;
    let mut table = Table::new(["effect", "share of a core", "ns for each stereo frame"]);
    for ((name, _, limit), cost) in EFFECTS.into_iter().zip(&costs[1..]) {
        let added = cost - costs[0];
        let cells = [name.to_owned(), format!("{:.2}%", percent(added)), format!("{added:.0}")];
        table.row(cells, limit.map(|limit| Limit::at_most(added, limit, "")));
    }
    Ok(table)
}

/// The load of presets that the user named. It is not divided by the notes, because a preset may be mono or
/// short.
pub fn presets(bench: &Bench, presets: &[Preset]) -> Result<Table> {
    let mut table = Table::new(["preset", "share of a core in its most expensive 250 ms"]);
    for preset in presets {
        let load = crate::factory::load(bench, preset, NOTES)?;
        table.row([preset.info.name.clone(), format!("{load:.2}%")], None);
    }
    Ok(table)
}

/// The figures of one row of [`instruction_sets`], measured with this process's instruction set.
pub fn on_this_set(bench: &Bench) -> Result<Vec<f64>> {
    Ok(standard_costs(bench, &SET_PATCHES, NOTES)?.iter().map(|cost| cost / f64::from(NOTES)).collect())
}

pub fn instruction_sets(bench: &Bench) -> Result<Table> {
    let mut names: Vec<&str> = InstructionSet::available().into_iter().map(InstructionSet::name).collect();
    names.push("its own choice");
    let environments: Vec<_> = names.iter().map(|name| Some(("WAVEDOCK_INSTRUCTION_SET", *name))).collect();
    let rows = Probe::Set.least(bench, &environments)?;

    let geometric_mean = |costs: &[f64]| costs.iter().product::<f64>().powf(1.0 / costs.len() as f64);
    let fastest = rows.iter().map(|costs| geometric_mean(costs)).fold(f64::MAX, f64::min);
    let header = ["ns for each voice and sample"].into_iter().chain(SET_PATCHES);
    let mut table = Table::new(header.chain(["against the fastest"]));
    for (index, (name, costs)) in names.iter().zip(&rows).enumerate() {
        let ratio = geometric_mean(costs) / fastest;
        let cells = [(*name).to_owned()].into_iter().chain(costs.iter().map(|cost| format!("{cost:.2}")));
        // Only the last row, the plugin's own choice, has a limit.
        let limit = (index + 1 == rows.len()).then(|| Limit::at_most(ratio, 1.1, "×"));
        table.row(cells.chain([format!("{ratio:.2}×")]), limit);
    }
    Ok(table)
}
