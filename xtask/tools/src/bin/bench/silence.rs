//! Measures the cost of tails as they decay, and the cost of an idle instance.

use anyhow::{Result, ensure};
use wavedock_tests::Message;

use crate::held::NOTES;
use crate::patches::{edited, standard};
use crate::table::{Limit, Table};
use crate::trial::{BLOCK, Bench, SECOND, Scene, percent};

/// How long the chord is held. These three lengths are in frames.
const HELD: usize = SECOND / 2;
const WINDOW: usize = SECOND / 10;
/// Long enough for every tail here to end in zeros.
const LENGTH: usize = 15 * SECOND;

/// Each tail's name, its patch and its settings.
const TAILS: [(&str, &str, &str); 5] = [
    ("release of a resonant filter", "plain", "env1.release=3 filter1.q=20"),
    ("release of the ladder", "ladder", "env1.release=3"),
    (
        "a filter whose input has died",
        "plain",
        "env1.release=3 env2.release=0.1 mod1.from=env2 mod1.to=osc1.level mod1.mode=scale mod1.depth=1",
    ),
    ("chorus, delay and hall", "plain", "env1.release=0.01 chorus.on=on delay.on=on reverb.on=on"),
    (
        "Schroeder reverb, phaser, flanger and EQ",
        "plain",
        "env1.release=0.01 reverb.on=on reverb.type=schroeder phaser.on=on flanger.on=on eq.on=on",
    ),
];

fn released(patch: &str, settings: &str, frames: usize) -> Result<Scene> {
    let offs = (0..NOTES).map(|note| (HELD, Message::Off(note.into())));
    Ok(Scene::chord(&edited(&standard(patch)?, settings)?, NOTES, frames).with(offs))
}

/// Looks for denormal numbers, which would make a late part of a tail many times more expensive than its
/// start.
pub fn tails(bench: &Bench) -> Result<Table> {
    let mut table =
        Table::new(["ns for each frame", "silent after", "as it starts", "at its most expensive", "ratio"]);
    for (name, patch, settings) in TAILS {
        let timing = bench.time(&[released(patch, settings, LENGTH)?.in_blocks_of(BLOCK)])?.remove(0);
        let take = &timing.takes[0];
        ensure!(take.may_sleep, "the tail of \"{name}\" did not end");
        let end = take.left.iter().rposition(|&sample| sample != 0.0).unwrap_or(0).saturating_sub(HELD);
        // After 50 ms a short release is over, and only the effects are left.
        let start = HELD + WINDOW / 2;
        let first = timing.per_frame(start..start + WINDOW);
        let most_expensive = timing.most_expensive(start..LENGTH, WINDOW);
        let seconds = end as f64 / SECOND as f64;
        let ratio = most_expensive / first;
        let cells = [
            format!("{seconds:.1} s"),
            format!("{first:.1}"),
            format!("{most_expensive:.1}"),
            format!("{ratio:.2}×"),
        ];
        table.row([name.to_owned()].into_iter().chain(cells), Limit::at_most(ratio, 1.5, "×"));
    }
    Ok(table)
}

/// The cost of a silent instance in a host that ignores the plugin's request to sleep, and keeps calling it.
pub fn idle(bench: &Bench) -> Result<Table> {
    let mut table = Table::new(["called for every block", "share of a core"]);
    let unplayed = || Scene::chord(&Default::default(), 0, LENGTH);
    let played = || released("full", "", LENGTH);
    for (name, trial) in [
        ("never played", unplayed().in_blocks_of(BLOCK)),
        ("`full`, once its tail has ended", played()?.in_blocks_of(BLOCK)),
        ("the same in blocks of 32", played()?.in_blocks_of(32)),
    ] {
        let load = percent(bench.time(&[trial])?[0].per_frame(LENGTH - SECOND..LENGTH));
        table.row([name.to_owned(), format!("{load:.3}%")], Limit::at_most(load, 0.05, "%"));
    }
    Ok(table)
}
