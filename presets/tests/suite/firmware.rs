//! Tests of building presets for firmware: what fits, what is reported, and how the result sounds.

use std::f64::consts::TAU;
use std::mem::MaybeUninit;

use wavedock_dsp::firmware::{Bank, Patch, Synth};
use wavedock_dsp::{Event, Instrument, Note};
use wavedock_fft::Planner64;
use wavedock_presets::firmware::{Baked, Target};
use wavedock_presets::{ErrorKind, Preset};

const RATE: f32 = 48_000.0;

wavedock_dsp::profile! {
    struct Struck {
        voices: 8, oscillators: 2, unison: 3, filters: 1, shapers: 1, envelopes: 3, lfos: 2,
        macros: 4, mods: 8, pipes: 4, line: 0, struck_sources: true, effects: false, cubic: true,
    }
}

const EVERYTHING: Patch = include!("baked/everything.rs");

fn preset(settings: &str) -> Preset {
    let mut preset = Preset::default();
    preset.set_all(settings.split(' ').filter_map(|setting| setting.split_once('='))).unwrap();
    preset
}

fn everything() -> Preset {
    Preset::from_embedded(include_str!("baked/everything.wavedock")).unwrap()
}

#[test]
fn an_exported_patch_compiles_and_plays_what_its_preset_does() {
    static BANK: Bank<Struck> = Bank::new(&[EVERYTHING]);
    let preset = everything();
    assert_eq!(EVERYTHING.name, preset.info.name);
    let mut played = [vec![0.0; 24_000], vec![0.0; 24_000]];
    let mut expected = played.clone();

    let mut memory = MaybeUninit::uninit();
    let synth = Synth::new_in(&mut memory, RATE, &BANK, &mut []);
    for byte in [0x90, 60, 127] {
        synth.midi(byte);
    }
    let [left, right] = &mut played;
    synth.render(left, right);

    let sound = preset.sound();
    let mut engine = Instrument::<_, Struck, _>::with_memory(RATE, &sound, Vec::new());
    for (param, value) in preset.values() {
        engine.set(param, value);
    }
    engine.handle(Event::NoteOn { note: Note::new(0, 60), velocity: 1.0 });
    let [left, right] = &mut expected;
    engine.render(left, right);

    let played = played.concat();
    let expected = expected.concat();
    assert!(expected.iter().any(|sample| sample.abs() > 0.1));
    assert!(played.iter().zip(expected).all(|(played, expected)| (played - expected).abs() < 1e-4));
}

/// To regenerate the compiled file, run `wavedock export baked/everything.wavedock --to firmware --table-size
/// 1
/// --profile struck_sources=true,cubic=true -o baked/everything.rs`.
#[test]
fn the_export_is_still_the_one_that_is_compiled() {
    let mut target: Target = "struck_sources: true, cubic: true".parse().unwrap();
    target.table_bytes = 1024;
    // The tables are not compared, because their last digits depend on the processor's FFT.
    let before_tables = |source: &str| source.split("const TABLE_1").next().unwrap().replace('\r', "");
    let source = Baked::new(&everything(), &target).unwrap().to_rust();
    assert_eq!(before_tables(&source), before_tables(include_str!("baked/everything.rs")));
}

#[test]
fn whatever_does_not_fit_is_named_and_a_larger_profile_accepts_it() {
    let cases = [
        ("osc3.on=true", "osc3 is on, but the profile has oscillators=2", "oscillators=3"),
        ("osc1.unison=4", "osc1.unison is 4, but the profile has unison=3", "unison=4"),
        ("filter2.type=lp12", "filter2.type is lp12", "filters=2"),
        ("filter1.to=shaper2", "filter1.to is shaper2", "shapers=2"),
        ("filter1.type=comb", "filter1.type is comb, but the profile has line=0", "line=256"),
        ("osc1.source=string", "struck_sources=false", "struck_sources=true, line=1024"),
        ("mod1.from=env4 mod1.to=osc1.pan", "mod1.from is env4", "envelopes=4"),
        ("mod1.from=lfo3 mod1.to=osc1.pan", "mod1.from is lfo3", "lfos=3"),
        ("mod1.from=macro5 mod1.to=osc1.pan", "mod1.from is macro5", "macros=5"),
        ("mod1.from=lfo1 mod1.to=reverb.mix", "mod1.to is reverb.mix", "effects=true"),
        ("mod9.from=wheel mod9.to=osc1.pan", "mod9 joins wheel to osc1.pan", "mods=9"),
        ("pipe5.from=osc1 pipe5.to=out", "pipe5 joins osc1 to out", "pipes=5"),
        ("delay.on=true", "delay is on, but the profile has effects=false", "effects=true"),
    ];
    for (settings, cause, profile) in cases {
        let error = Baked::new(&preset(settings), &Target::default()).unwrap_err();
        assert!(error.kind() == ErrorKind::TooLarge && error.to_string().contains(cause), "{error}");
        Baked::new(&preset(settings), &profile.parse().unwrap()).unwrap();
    }
    let error = Baked::new(&preset("osc1.source=sample channel2.velocity_curve=1"), &Target::default());
    let error = error.unwrap_err().to_string();
    assert!(error.contains("osc1 plays a sample") && error.contains("channel2.velocity_curve"), "{error}");
}

#[test]
fn whatever_is_left_out_is_noted() {
    let notes = |settings| Baked::new(&preset(settings), &Target::default()).unwrap().notes().join("\n");
    assert_eq!(notes("osc1.table=sine"), "");
    let cases = [
        ("", "of its 1024 harmonics"),
        ("reverb.mix=0.9", "reverb is not in use"),
        ("mod9.from=wheel mod9.to=osc1.pan mod9.bypass=true", "mod9 is not in use"),
        ("osc2.table=square", "osc2 does not play its table"),
        ("voice.polyphony=12", "only 8 voices"),
    ];
    for (settings, note) in cases {
        assert!(notes(settings).contains(note), "{settings}");
    }
}

#[test]
fn a_table_loses_frames_only_when_asked_to() {
    let basic = preset("osc1.table=basic");
    let mut target = Target::default();
    target.table_bytes = 6 << 10;
    let error = Baked::new(&basic, &target).unwrap_err().to_string();
    assert!(error.contains("--table-frames to 2 or fewer of its 4"), "{error}");
    target.table_frames = 2.try_into().ok();
    assert!(Baked::new(&basic, &target).unwrap().notes()[0].contains("keeps 2 of its 4 frames"));
}

/// The level of the strongest non-harmonic component from 20 Hz to 20 kHz, in dB relative to the fundamental.
fn worst_alias(settings: &str, key: u8) -> f64 {
    const LENGTH: usize = 1 << 16;
    let mut engine = Baked::new(&preset(settings), &Target::default()).unwrap().preview(RATE);
    engine.handle(Event::NoteOn { note: Note::new(0, key), velocity: 1.0 });
    let mut left = vec![0.0; LENGTH + 4_800];
    let mut right = left.clone();
    engine.render(&mut left, &mut right);
    // A sin^12 window, whose spectral leakage is negligible a dozen bins away.
    let window = |index: usize| (TAU / 2.0 * index as f64 / LENGTH as f64).sin().powi(12);
    let mut input: Vec<_> = (0..LENGTH).map(|index| f64::from(left[4_800 + index]) * window(index)).collect();
    let fft = Planner64::default().forward(LENGTH);
    let mut bins = fft.make_output_vec();
    fft.process(&mut input, &mut bins).unwrap();

    let bin_of = |hertz: f64| hertz * LENGTH as f64 / f64::from(RATE);
    let spacing = bin_of(440.0 * ((f64::from(key) - 69.0) / 12.0).exp2());
    let is_between = |bin: &usize| (*bin as f64 - (*bin as f64 / spacing).round() * spacing).abs() > 16.0;
    let audible = bin_of(20.0) as usize..bin_of(20_000.0) as usize;
    let worst = audible.filter(is_between).map(|bin| bins[bin].norm()).fold(0.0, f64::max);
    20.0 * (worst / bins[spacing.round() as usize].norm()).log10()
}

#[test]
fn a_saw_in_a_small_table_keeps_its_aliases_down() {
    for (key, alone, among_four) in [(36, -70.0, -65.0), (60, -78.0, -71.0), (96, -100.0, -75.0)] {
        let aliases =
            ["", "osc1.table=basic osc1.position=0.6667"].map(|settings| worst_alias(settings, key));
        assert!(aliases[0] < alone && aliases[1] < among_four, "key {key}: {aliases:?}");
    }
}
