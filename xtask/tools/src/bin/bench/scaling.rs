//! Measures how the cost grows with smaller blocks, more voices and more mods.

use anyhow::Result;
use wavedock_presets::Preset;

use crate::held::{self, NOTES};
use crate::patches::{self, edited};
use crate::table::{Limit, Table};
use crate::trial::{Bench, SECOND, Scene};

/// The highest ratio to linear growth that still counts as linear, which allows 10% for measurement error.
const LINEAR: f64 = 1.1;

#[rustfmt::skip]
const SOURCES: [&str; 16] = [
    "lfo1", "env2", "lfo2", "env3", "lfo3", "env4", "lfo4", "velocity",
    "lfo5", "env5", "lfo6", "env6", "lfo7", "env7", "lfo8", "env8",
];
#[rustfmt::skip]
const TARGETS: [&str; 16] = [
    "filter1.cutoff", "osc1.level", "osc1.tune", "osc1.position", "osc1.pan", "filter1.q", "voice.level", "osc2.tune",
    "osc2.level", "osc2.position", "osc2.pan", "voice.pan", "voice.tune", "filter1.mix", "lfo1.rate", "env2.decay",
];

pub fn blocks(bench: &Bench, presets: &[Preset]) -> Result<Table> {
    let mut table = Table::new(["ns for each frame, 16 notes", "512", "32", "ratio"]);
    for preset in presets {
        for (suffix, is_automated) in [("", false), (", automated", true)] {
            let trials = [512, 32].map(|block| {
                let chord = Scene::chord(preset, NOTES, SECOND);
                if is_automated { chord.automated(block) } else { chord }.in_blocks_of(block)
            });
            let timings = bench.time(&trials)?;
            let long = timings[0].held()?;
            let short = timings[1].held()?;
            let name = format!("{}{suffix}", preset.info.name);
            let ratio = short / long;
            let cells = [name, format!("{long:.1}"), format!("{short:.1}"), format!("{ratio:.2}×")];
            table.row(cells, Limit::at_most(ratio, 1.5, "×"));
        }
    }
    Ok(table)
}

pub fn voices(bench: &Bench, presets: &[Preset]) -> Result<Table> {
    let mut table = Table::new(["ns for each frame", "1", "4", "16", "64", "steepest step against linear"]);
    for preset in presets {
        let preset = edited(preset, "voice.mode=poly voice.polyphony=64")?;
        let costs = held::costs(bench, [1, 4, 16, 64].map(|notes| (preset.clone(), notes)))?;
        let steepest = costs.windows(2).map(|pair| pair[1] / (4.0 * pair[0])).fold(0.0, f64::max);
        let cells = [preset.info.name].into_iter().chain(costs.iter().map(|cost| format!("{cost:.1}")));
        table.row(cells.chain([format!("{steepest:.2}×")]), Limit::at_most(steepest, LINEAR, "×"));
    }
    Ok(table)
}

pub fn mods(bench: &Bench) -> Result<Table> {
    let morphing = "osc1.table=basic osc1.position=0.5 osc2.on=on osc2.table=basic osc2.position=0.5";
    let base = edited(&patches::standard("plain")?, morphing)?;
    let with_mods = |count: usize| {
        let settings = (0..count).map(|index| {
            let number = index + 1;
            let from = SOURCES[index % 16];
            let to = TARGETS[(index + index / 16) % 16];
            format!("mod{number}.from={from} mod{number}.to={to} mod{number}.depth=-0.02 ")
        });
        Ok((edited(&base, &settings.collect::<String>())?, NOTES))
    };
    let costs = held::costs(bench, [0, 8, 64].map(with_mods).into_iter().collect::<Result<Vec<_>>>()?)?;
    let step = (costs[2] - costs[0]) / (8.0 * (costs[1] - costs[0]));

    let mut table = Table::new(["ns for each frame", "0", "8", "64", "against linear"]);
    let figures = costs.iter().map(|cost| format!("{cost:.1}")).chain([format!("{step:.2}×")]);
    let name = "two morphing oscillators, 16 notes".to_owned();
    table.row([name].into_iter().chain(figures), Limit::at_most(step, LINEAR, "×"));
    Ok(table)
}
