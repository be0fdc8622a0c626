//! Tests that the factory presets and built-in tables load, differ from each other, and cover every feature.

use std::collections::HashSet;

use wavedock_dsp::Param;
use wavedock_dsp::bake::Spectrum;
use wavedock_presets::{BuiltIn, Library, Preset, Table, value};

#[test]
fn every_factory_preset_loads_is_described_and_saves_unchanged() {
    let library = Library::factory();
    assert_eq!(library.problems(), []);
    assert!(library.entries().len() >= 96 && library.categories().len() >= 8);
    let mut names = HashSet::new();
    for entry in library.entries() {
        let info = entry.info();
        let preset = entry.load().unwrap_or_else(|error| panic!("{}: {error}", info.name));
        assert_eq!(&preset.info, info);
        assert!(names.insert(info.name.to_lowercase()), "two presets are named {}", info.name);
        assert!(![&info.name, &info.category, &info.description].contains(&&String::new()), "{info:?}");
        assert!(!info.tags.is_empty(), "{}", info.name);
        assert_eq!(Preset::from_embedded(&preset.to_text()).unwrap(), preset);
    }
}

#[test]
fn every_built_in_table_has_its_own_name_and_a_usual_level() {
    for table in BuiltIn::all() {
        assert_eq!(BuiltIn::named(table.name()), Some(table));
        assert_ne!(table.name(), "noise", "a sequence's step means white noise by that");
        let frames = Table::BuiltIn(table).to_frames().unwrap();
        for frame in frames.samples().chunks(frames.size()) {
            let peak = frame.iter().fold(0.0, |peak, sample| sample.abs().max(peak));
            assert!((0.25..2.0).contains(&peak), "{}: {peak}", table.name());
        }
    }
}

#[test]
fn forty_tables_and_more_change_from_their_first_frame_to_their_last_and_no_two_end_alike() {
    let shape = |frame: &Spectrum| {
        let mut amplitudes: Vec<f32> = frame.partials().map(|partial| partial.amplitude).collect();
        amplitudes.resize(256, 0.0);
        amplitudes
    };
    let distance = |a: &[f32], b: &[f32]| a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f32>().sqrt();
    let mut seen: Vec<(&str, [Vec<f32>; 2])> = Vec::new();
    for table in BuiltIn::all().filter(|table| table.family() != "basic") {
        let name = table.name();
        let frames = Table::BuiltIn(table).spectra();
        let ends = [&frames[0], &frames[frames.len() - 1]].map(shape);
        assert!(distance(&ends[0], &ends[1]) > 0.15, "{name} hardly changes");
        for (other, others) in &seen {
            assert!(
                distance(&ends[0], &others[0]) + distance(&ends[1], &others[1]) > 0.1,
                "{name} is like {other}"
            );
        }
        seen.push((name, ends));
    }
    assert!(seen.len() >= 40);
}

#[test]
fn the_bank_shows_every_table_source_warp_filter_shaper_pipe_and_effect() {
    let presets: Vec<Preset> =
        Library::factory().entries().iter().map(|entry| entry.load().unwrap()).collect();
    // A setting without its unit numbers, such as `osc.warp = fold` or `pipe.to = osc.ring`.
    let setting = |param: Param, value: f32| {
        let unnumbered = |text: String| match text.split_once('.') {
            Some((unit, key)) => format!("{}.{key}", unit.trim_end_matches(char::is_numeric)),
            None => text,
        };
        format!("{} = {}", unnumbered(param.to_string()), unnumbered(value::format(param, value)))
    };
    let changed =
        presets.iter().flat_map(Preset::values).filter(|&(param, value)| value != param.default_value());
    let used: HashSet<String> = changed.map(|(param, value)| setting(param, value)).collect();

    let lists = "osc1.source osc1.warp osc1.color filter1.type shaper1.type env1.type lfo1.mode pipe1.to voice.mode \
        delay.type reverb.type drive.on eq.on compressor.on phaser.on flanger.on chorus.on delay.on reverb.on";
    let mut wanted =
        ["mod.to = mod.depth", "lfo.shape = drawn", "lfo.shape = steps"].map(String::from).to_vec();
    for param in Param::all().filter(|param| lists.split(' ').any(|id| id == param.to_string())) {
        let choices =
            (0..=param.spec().max() as u16).map(f32::from).filter(|&value| value != param.default_value());
        wanted.extend(choices.map(|value| setting(param, value)));
    }
    wanted.retain(|setting| !used.contains(setting));
    assert_eq!(wanted, [""; 0]);

    for table in BuiltIn::all().filter(|table| table.family() != "basic").map(Table::BuiltIn) {
        assert!(
            presets.iter().any(|preset| (0..8).any(|osc| *preset.table(osc) == table)),
            "{}",
            table.name()
        );
    }
}
