//! Tests that every built-in table and every choice, such as a filter type, still sounds the same. A preset
//! stores only their names, so their sound is part of the format.

use wavedock_dsp::InstructionSet;
use wavedock_presets::{BuiltIn, Preset};

use crate::common::*;
use crate::levels::{Levels, WINDOW};
use crate::{phrase, text, versions};

const SWEEP: &str = "mod1.from=lfo1 mod1.to=osc1.tune mod1.depth=12";

/// Each choice parameter whose entries sound different, with settings that make the difference audible.
const LISTS: [(&str, &[&str]); 19] = [
    ("osc1.warp", &["osc1.table=triangle"]),
    ("osc1.color", &["osc1.source=noise"]),
    ("filter1.type", &["filter1.q=3"]),
    ("filter1.type", &["filter1.mix=0.5"]),
    ("shaper1.type", &["osc1.table=sine osc1.to=shaper1 shaper1.drive=12"]),
    ("lfo1.shape", &[SWEEP, "lfo1.rate=7"]),
    ("lfo1.mode", &[SWEEP, "lfo1.rate=11"]),
    ("lfo1.division", &[SWEEP, "lfo1.sync=on"]),
    ("lfo1.feel", &[SWEEP, "lfo1.sync=on"]),
    ("drive.type", &["osc1.table=sine drive.on=on"]),
    ("eq.low_type", &["eq.on=on eq.low_gain=9 eq.low_frequency=400"]),
    ("eq.high_type", &["eq.on=on eq.high_gain=9"]),
    ("delay.type", &["delay.on=on delay.time=0.05 delay.mix=0.7"]),
    ("reverb.type", &["reverb.on=on reverb.mix=1"]),
    ("master.pan_law", &["osc1.pan=0.4"]),
    ("voice.quality", &["osc1.warp=sync"]),
    ("mod1.mode", &["mod1.from=velocity mod1.to=osc1.level mod1.depth=0.5 osc1.level=0.5"]),
    ("osc1.to", &["filter1.type=lp12 filter2.type=hp12 shaper1.type=fold shaper2.type=crush osc2.on=on"]),
    (
        "filter1.to",
        &["filter1.type=lp12 filter2.type=hp12 shaper1.type=fold shaper2.type=crush osc2.on=on osc2.to=out"],
    ),
];

fn levels(settings: &str) -> Levels {
    let mut preset = Preset::default();
    preset.set_all(settings.split(' ').map(|setting| setting.split_once('=').unwrap())).unwrap();
    // The note starts late, so that a free-running LFO differs from a retriggered one.
    let note = (1_000, [0x90, 45, 100]);
    Levels::of(&phrase::render(&preset, InstructionSet::default(), [note], 3 * WINDOW / 2))
}

/// The text of `choices.txt`: one paragraph for each table and choice, with its settings and its levels. A
/// table is swept from its first frame to its last.
pub fn listing() -> String {
    let sweep = "env2.attack=0.25 mod1.from=env2 mod1.to=osc1.position mod1.depth=1";
    let tables = BuiltIn::all().map(|table| format!("osc1.table={} {sweep}", table.name()));
    let choices = LISTS.into_iter().flat_map(|(id, settings)| {
        param(id).choices().map(move |choice| format!("{id}={choice} {}", settings.join(" ")))
    });
    tables.chain(choices).map(|settings| format!("{settings}\n{}\n", levels(&settings))).collect()
}

#[test]
fn every_named_table_and_choice_sounds_the_same() {
    for version in versions() {
        let listing = text(&version.join("expected/choices.txt"));
        let paragraphs =
            listing.trim_end().split("\n\n").map(|paragraph| paragraph.split_once('\n').unwrap());
        let mut changes = Vec::new();
        for (settings, expected) in paragraphs {
            let difference = levels(settings).difference(&Levels::parse(expected));
            if !difference.is_inaudible() {
                changes.push(format!("{settings}: {difference}"));
            }
        }
        assert_eq!(changes, [""; 0]);
    }
}
