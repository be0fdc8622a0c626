//! Tests of the player's timing and ending, with a mock synth.

use wavedock_dsp::{Beats, Event};
use wavedock_score::{Action, Player, Score, Synth};

use crate::common::score;

const RATE: u32 = 1_000;

/// A mock synth that logs its events. It outputs 1 while its key or pedal is down, and for `tail` samples
/// more.
#[derive(Default)]
struct Gate {
    tail: u64,
    now: u64,
    key: bool,
    pedal: bool,
    until: u64,
    log: Vec<(u64, Event)>,
}

impl Synth for Gate {
    fn handle(&mut self, event: Event) {
        match event {
            Event::NoteOn { .. } => self.key = true,
            Event::NoteOff { .. } | Event::Control { number: 123, .. } => self.key = false,
            Event::Control { number: 64, value, .. } => self.pedal = value > 0.5,
            _ => {}
        }
        self.log.push((self.now, event));
    }

    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        for sample in left.iter_mut() {
            if self.key || self.pedal {
                self.until = self.now + 1 + self.tail;
            }
            *sample = f32::from(self.now < self.until);
            self.now += 1;
        }
        right.copy_from_slice(left);
    }

    fn is_silent(&self) -> bool {
        !self.key && !self.pedal && self.now >= self.until
    }
}

const ON: [u8; 3] = [0x90, 60, 100];
const OFF: [u8; 3] = [0x80, 60, 0];

/// The first sample that sounds, and the one after the last.
fn sounding(audio: &[f32]) -> (usize, usize) {
    (audio.iter().position(|&x| x > 0.0).unwrap(), audio.iter().rposition(|&x| x > 0.0).unwrap() + 1)
}

#[test]
fn events_land_on_their_sample_and_the_end_is_the_same_at_any_block_size() {
    let score = score(&[(0.013, ON), (0.7, OFF), (200.0, [0xb0, 7, 0])]);
    for block in [1, 37, 256, 5_000] {
        let mut player = Player::new(&score, RATE);
        let mut gate = Gate { tail: 100, ..Gate::default() };
        let mut audio = Vec::new();
        let mut left = vec![0.0; block];
        let mut right = vec![0.0; block];
        while let count @ 1.. = player.play(&mut gate, &mut left, &mut right) {
            audio.extend_from_slice(&left[..count]);
        }
        assert_eq!((sounding(&audio), audio.len()), ((13, 800), 1_024), "{block}");
        assert!(!player.was_faded());
    }
}

#[test]
fn the_pedal_outlasts_the_last_note_and_is_let_go_with_the_last_event() {
    for last in [[0xb0, 64, 0], [0xb0, 7, 100]] {
        let score = score(&[(0.0, [0xb0, 64, 127]), (0.0, ON), (0.1, OFF), (3.0, last)]);
        assert_eq!(sounding(&Player::new(&score, RATE).play_all(&mut Gate::default())[0]), (0, 3_000));
    }
}

#[test]
fn a_forced_length_is_exact_and_holds_a_hanging_note() {
    let [left, _] = Player::new(&score(&[(0.0, ON)]), RATE).lasting(1.234).play_all(&mut Gate::default());
    assert_eq!(left, [1.0; 1_234]);
}

#[test]
fn an_endless_tail_is_faded_out() {
    let score = score(&[(0.0, ON), (1.0, OFF)]);
    let [left, _] = Player::new(&score, RATE).play_all(&mut Gate { tail: 1 << 40, ..Gate::default() });
    assert_eq!((left.len(), left[121_000], left[121_500], left[121_999]), (122_000, 1.0, 0.5, 0.001));
}

#[test]
fn the_synth_receives_every_tempo_with_its_position() {
    let change = wavedock_score::Event::new(1.5, Action::Tempo { bpm: 90.0, beat: 3.0 });
    let mut gate = Gate::default();
    Player::new(&Score::from_events(vec![change]), RATE).lasting(2.0).play_all(&mut gate);
    let position = |beats: i64| Event::Position(Beats(beats * Beats::ONE));
    let expected =
        [(0, Event::Tempo(120.0)), (0, position(0)), (1_500, Event::Tempo(90.0)), (1_500, position(3))];
    assert_eq!(gate.log, expected);
}
