//! Tests that the plugin copes with changing block sizes and sample rates.

use wavedock_tests::Host;
use wavedock_tests::Message::{Off, On, Value};

use crate::abuse::*;
use crate::common::*;

#[test]
fn blocks_that_change_size_on_every_call_give_the_same_samples() {
    for mut random in rounds(8) {
        let preset = any_preset(&mut random);
        let mut messages = performance(&mut random, 24, SECOND);
        let mut sweep = || (random.usize(..SECOND), Value(param("macro1.value"), random.f64()));
        for _ in 0..20 {
            messages.push(sweep());
        }
        let messages = in_order(messages);
        let expected = playing(preset).play(&messages, SECOND).unwrap();

        let mut host = playing(preset);
        host.activate(RATE, 4096).unwrap();
        let length = |_| random.usize(..=4096) >> random.usize(..13);
        host.vary_blocks((0..=65).chain((0..500).map(length)).chain([4096]).collect()).unwrap();
        let take = finite(host.play(&messages, SECOND).unwrap());
        assert!(take.left == expected.left && take.right == expected.right, "{}", preset.info.name);
        assert_nothing_sticks(&mut host);
    }
}

#[test]
fn a_block_without_frames_still_delivers_its_notes() {
    let messages = [(0, On(1, 60)), (512, Off(1))];
    let mut host = fresh();
    host.vary_blocks(vec![0, 256]).unwrap();
    let take = host.play(&messages, SECOND / 2).unwrap();
    assert!(peak(&take.left) > 0.0 && take.may_sleep);
    assert!(take.left == fresh().play(&messages, SECOND / 2).unwrap().left);
}

#[test]
fn after_a_change_of_rate_a_live_instance_matches_a_fresh_one() {
    const RATES: [u32; 10] =
        [8_000, 11_025, 22_050, 44_100, 45_678, 48_000, 88_200, 96_000, 192_000, 384_000];
    for mut random in rounds(4) {
        let preset = any_preset(&mut random);
        let mut live = playing(preset);
        for _ in 0..3 {
            // The rate changes while a note, a pitch bend and the pedal are held.
            live.play(&[(0, On(99, 50)), (0, midi(&[0xE0, 0, 9])), (0, midi(&[0xB0, 64, 127]))], 3000)
                .unwrap();
            let rate = RATES[random.usize(..RATES.len())];
            let block = random.usize(16..2048);
            let messages = performance(&mut random, 8, 20_000);
            let mut new = Host::open(&library()).unwrap();
            new.load(preset).unwrap();
            let [take, expected] = [&mut live, &mut new].map(|host| {
                host.activate(rate, block).unwrap();
                finite(host.play(&messages, 20_000).unwrap())
            });
            assert!(
                take.left == expected.left && take.right == expected.right,
                "{} at {rate}",
                preset.info.name
            );
        }
    }
}
