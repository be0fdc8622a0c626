//! Seeded fuzzing of every file format that this crate parses itself. Each mutated file must give an error or
//! a valid result.
//!
//! `WAVEDOCK_FUZZ=100` runs a hundred times as many rounds.

use crate::common::*;
use fastrand::Rng;
use wavedock_dsp::Param;
use wavedock_presets::audio::Audio;
use wavedock_presets::{Frames, Keymap, Preset, Sample, Scale, Tuning, value};

const NUMBERS: &[&[u8]] = &[&[0; 4], &[0xff; 4], &[0xff, 0xff, 0xff, 0x7f], &[1, 0], &[0, 1], &[0x80], &[0]];
const WORDS: &[&str] = &[
    "\n",
    "-",
    "0",
    "99999999999",
    "2147483647",
    "1e308",
    ".",
    ",",
    "/",
    "x",
    "é",
    "“",
    "\"",
    "[",
    "]",
    "{",
    "=",
    "none",
    "%",
];

/// Mutates the seed files, and passes each result to `check`, which returns whether it could be read. Some
/// must be readable, or the test would check nothing.
fn fuzz(
    rounds: u64,
    seeds: &[Vec<u8>],
    is_text: bool,
    check: impl Fn(&[u8]) -> bool + std::panic::RefUnwindSafe,
) {
    let scale = std::env::var("WAVEDOCK_FUZZ").map_or(1, |scale| scale.parse().unwrap());
    let mut read = 0;
    for round in 0..rounds * scale {
        let mut random = Rng::with_seed(round);
        let mut bytes = seeds[random.usize(..seeds.len())].clone();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..=bytes.len());
            let any = [random.u8(..)];
            let piece = match random.u8(..8) {
                0 => &[][..],
                1 | 2 => &any,
                _ if is_text => WORDS[random.usize(..WORDS.len())].as_bytes(),
                _ => NUMBERS[random.usize(..NUMBERS.len())],
            };
            let replaced =
                if is_text || piece.is_empty() { [0, 1, 2, 999][random.usize(..4)] } else { piece.len() };
            bytes.splice(at..(at + replaced).min(bytes.len()), piece.iter().copied());
        }
        let was_read = std::panic::catch_unwind(|| check(&bytes));
        read += u64::from(was_read.unwrap_or_else(|_| panic!("{}", bytes.escape_ascii())));
    }
    assert!(read > rounds / 100, "only {read} were read");
}

#[test]
fn audio_and_table_files() {
    let marks = [
        sampler_chunk(60, 0, 0, 3),
        cue_chunk(&[0, 4]),
        chunk(b"clm ", b"<!>4 0"),
        chunk(b"srge", &words(&[1, 2])),
    ];
    let long =
        riff(&[chunk(b"ds64", &[4; 28]), chunk(b"fmt ", &format(1, 2, 6, 24)), chunk(b"data", &[7; 24])]);
    let comments = [&words(&[0, 1, 11])[..], b"LOOPSTART=4"].concat();
    let seeds = [
        wav(&sine(8, 4.0), &marks),
        long,
        aiff(None, &[1; 8]),
        aiff(Some(b"fl32"), &[1; 16]),
        flac(&[9; 16], 16, 4, &comments),
        surge(4, 2, 4, &[3; 16]),
    ];
    fuzz(30_000, &seeds, false, |bytes| {
        if let Ok(audio) = Audio::from_bytes(bytes) {
            assert_eq!(audio.samples.is_empty(), Sample::from_audio("", audio).is_err());
        }
        let Ok(frames) = Frames::from_bytes(bytes, None) else { return false };
        assert!(frames.count() > 0 && frames.samples().iter().all(|sample| sample.is_finite()));
        true
    });
}

#[test]
fn recordings_of_any_rate_and_shape() {
    let click = [vec![0.0; 5_000], vec![1.0, -1.0], vec![0.0; 4_000]].concat();
    for samples in [
        sine(8_193, 2.0),
        sine(8_193, 2.1),
        sine(8_193, 4_000.0),
        vec![1e-30; 9_000],
        vec![0.5; 9_000],
        click,
    ] {
        for rate in [1, 8_000, 6_000_000] {
            let mut audio = Audio::default();
            audio.channels = 1;
            audio.rate = rate;
            audio.samples = samples.clone();
            let frames = Frames::from_audio(&audio, None);
            assert!(frames.is_ok() || frames.unwrap_err().to_string().contains("no steady pitch"));
        }
    }
}

#[test]
fn scala_files() {
    fuzz(10_000, &[SCALE.into(), KEYMAP.into()], true, |bytes| {
        let text = String::from_utf8_lossy(bytes);
        let mut tuning = Tuning::default();
        tuning.scale = Scale::parse("", &text).ok();
        tuning.keymap = Keymap::parse("", &text).ok();
        assert!(tuning.frequencies().iter().flatten().all(|hz| hz.is_finite() && *hz > 0.0));
        tuning.scale.is_some() || tuning.keymap.is_some()
    });
}

#[test]
fn typed_values() {
    let seeds = ["1,5 kHz", "-1 234.5e-3 ms", "3/2", "Bb-1", "50%"].map(Vec::from);
    let params =
        ["filter1.cutoff", "env1.attack", "osc1.level", "osc1.unison"].map(|id| Param::from_id(id).unwrap());
    fuzz(20_000, &seeds, true, |bytes| {
        let text = String::from_utf8_lossy(bytes);
        let mut was_read = false;
        for param in params {
            if let Ok(number) = value::parse(param, &text) {
                assert_eq!(param.spec().clamp(number), number);
                was_read = true;
            }
        }
        was_read
    });
}

#[test]
fn presets() {
    let mut embedding = Preset::default();
    let audio = Audio::from_bytes(&wav(&sine(8, 4.0), &[sampler_chunk(50, 0, 1, 4)])).unwrap();
    embedding.set_table(
        1,
        wavedock_presets::Table::Frames {
            name: "t".into(),
            frames: Frames::from_audio(&audio, None).unwrap(),
        },
    );
    embedding.set_sample(0, Some(Sample::from_audio("s", audio).unwrap())).unwrap();
    fuzz(1_000, &[EVERYTHING.into(), embedding.to_text().into()], true, |bytes| {
        let Ok(preset) = Preset::from_embedded(&String::from_utf8_lossy(bytes)) else { return false };
        assert_eq!(Preset::from_embedded(&preset.to_text()).unwrap(), preset);
        true
    });
}
