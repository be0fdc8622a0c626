//! The built CLAP, played by a real host.

#[path = "../common/mod.rs"]
mod common;
mod notes;
mod parameters;
mod player;
mod song;
mod state;
mod time;

use common::SECOND;
use wavedock_tests::{Host, Message};

/// Sends messages now, and gives the left channel once they have settled.
fn settled(host: &mut Host, messages: impl IntoIterator<Item = Message>) -> Vec<f32> {
    let messages: Vec<_> = messages.into_iter().map(|message| (0, message)).collect();
    host.play(&messages, SECOND * 3 / 4).unwrap().left.split_off(SECOND / 4)
}

/// A sine's frequency, from its first and last rising zero crossings.
fn pitch(audio: &[f32]) -> f64 {
    let rising = audio.windows(2).enumerate().filter(|(_, pair)| pair[0] < 0.0 && pair[1] >= 0.0);
    let times: Vec<_> =
        rising.map(|(index, pair)| index as f64 + f64::from(pair[0] / (pair[0] - pair[1]))).collect();
    (times.len() - 1) as f64 * SECOND as f64 / (times[times.len() - 1] - times[0])
}

/// A4, moved by some semitones.
fn a4(semitones: f64) -> f64 {
    440.0 * (semitones / 12.0).exp2()
}
