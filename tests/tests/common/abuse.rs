//! What the tests of abuse share.

use std::sync::LazyLock;

use fastrand::Rng;
use wavedock_presets::{Library, Preset};
use wavedock_tests::{Host, Message, Take};

use crate::common::*;

pub static FACTORY: LazyLock<Vec<Preset>> =
    LazyLock::new(|| Library::factory().entries().iter().map(|entry| entry.load().unwrap()).collect());

/// How many times the usual amount to do: `WAVEDOCK_ABUSE`, which `cargo xtask test --long` sets.
pub fn scale() -> u64 {
    std::env::var("WAVEDOCK_ABUSE").map_or(1, |text| text.parse().expect("WAVEDOCK_ABUSE is a whole number"))
}

/// A seeded generator for each round. A test that fails shows the last seed that it printed.
pub fn rounds(count: u64) -> impl Iterator<Item = Rng> {
    (0..count * scale()).inspect(|seed| println!("seed {seed}")).map(Rng::with_seed)
}

pub fn any_preset(random: &mut Rng) -> &'static Preset {
    &FACTORY[random.usize(..FACTORY.len())]
}

/// Notes with ids from zero, the wheels and the pedal, all let go within `frames`.
pub fn performance(random: &mut Rng, notes: u32, frames: usize) -> Vec<(usize, Message)> {
    let mut messages = Vec::new();
    for id in 0..notes {
        let start = random.usize(..frames - 1);
        let end = (start + random.usize(1..SECOND)).min(frames - 1);
        messages.extend([(start, Message::On(id, random.u8(24..108))), (end, Message::Off(id))]);
        let gestures =
            [[0xB0, 1, random.u8(..128)], [0xB0, 64, random.u8(..128)], [0xE0, 0, random.u8(..128)]];
        messages.push((random.usize(..frames - 1), midi(&gestures[random.usize(..3)])));
    }
    messages.push((frames - 1, midi(&[0xB0, 64, 0])));
    in_order(messages)
}

pub fn in_order(mut messages: Vec<(usize, Message)>) -> Vec<(usize, Message)> {
    messages.sort_by_key(|(frame, _)| *frame);
    messages
}

#[track_caller]
pub fn finite(take: Take) -> Take {
    assert!(take.left.iter().chain(&take.right).all(|sample| sample.is_finite()));
    take
}

/// A new preset ends the tails and starts each held note again, so only one that is stuck outlasts it.
#[track_caller]
pub fn assert_nothing_sticks(host: &mut Host) {
    host.load(&Preset::default()).unwrap();
    let take = finite(host.play(&[], SECOND).unwrap());
    assert!(take.may_sleep && peak(&take.left[SECOND / 2..]) == 0.0, "a note is stuck");
}
