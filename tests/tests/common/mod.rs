//! The built plugin, and a few measures of what it plays.
#![allow(dead_code, reason = "each test program uses a part")]

use std::env;
use std::f64::consts::TAU;
use std::path::PathBuf;

use wavedock_dsp::Param;
use wavedock_dsp::param::Form;
use wavedock_presets::Preset;
use wavedock_tests::{Host, Message};

pub const RATE: u32 = 48_000;
pub const SECOND: usize = RATE as usize;

/// The library that cargo built beside this test. In a debug build it aborts if the audio thread
/// allocates or frees, so every test that plays checks that too.
pub fn library() -> PathBuf {
    let name = format!("{}wavedock_plugin{}", env::consts::DLL_PREFIX, env::consts::DLL_SUFFIX);
    env::current_exe().unwrap().with_file_name(name)
}

pub fn param(id: &str) -> Param {
    Param::from_id(id).expect(id)
}

/// The parameters that a host knows.
pub fn automatable() -> impl Iterator<Item = Param> {
    Param::all().filter(|param| param.spec().form != Form::Choice)
}

pub fn midi(bytes: &[u8]) -> Message {
    Message::Midi(bytes.to_vec())
}

pub fn peak(audio: &[f32]) -> f32 {
    assert!(audio.iter().all(|sample| sample.is_finite()));
    audio.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
}

/// A sine, with settings such as `osc1.level=0.5 voice.mode=mono`.
pub fn sine_with(settings: &str) -> Preset {
    let mut preset = Preset::default();
    preset.set("osc1.table", "sine").unwrap();
    preset.set_all(settings.split_whitespace().map(|setting| setting.split_once('=').unwrap())).unwrap();
    preset
}

/// A new, active instance.
pub fn fresh() -> Host {
    let mut host = Host::open(&library()).unwrap();
    host.activate(RATE, 256).unwrap();
    host
}

pub fn playing(preset: &Preset) -> Host {
    let mut host = fresh();
    host.load(preset).unwrap();
    host
}

/// The fields of the state that the host would save.
pub fn saved_fields(host: &mut Host) -> serde_json::Value {
    serde_json::from_slice::<serde_json::Value>(&host.save().unwrap()[8..]).unwrap()["fields"].take()
}

pub fn saved_preset(host: &mut Host) -> Preset {
    Preset::from_embedded(saved_fields(host)["preset"].as_str().unwrap()).unwrap()
}

/// The amplitude at one frequency, under a Hann window.
pub fn level(audio: &[f32], hertz: f64) -> f64 {
    let (mut real, mut imaginary, length) = (0.0, 0.0, audio.len() as f64);
    for (index, &sample) in audio.iter().enumerate() {
        let windowed = f64::from(sample) * (1.0 - (TAU * index as f64 / length).cos());
        let (sine, cosine) = (TAU * hertz * index as f64 / f64::from(RATE)).sin_cos();
        real += windowed * cosine;
        imaginary += windowed * sine;
    }
    2.0 * real.hypot(imaginary) / length
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not within {tolerance} of {expected}");
}
