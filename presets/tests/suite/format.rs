//! Tests of reading and writing the text of a preset.

use std::fs;

use crate::common::*;
use wavedock_dsp::Param;
use wavedock_dsp::assets::{Length, Loop, Segment};
use wavedock_dsp::param::{Division, Feel, LfoShape};
use wavedock_presets::{ErrorKind, Preset, value};

fn shown(preset: &Preset, id: &str) -> String {
    let param = Param::from_id(id).unwrap();
    value::format(param, preset.get(param))
}

#[test]
fn only_what_differs_from_the_defaults_is_written() {
    let text =
        "format = 1\nname = \"A\"\n\n[osc1]\nposition = 0.6\ntable = \"basic\"\n\n[mod2]\nfrom = \"wheel\"\n";
    let longer = format!("{text}mode = \"add\"\n[osc2]\non = false\ntable = \"saw\"\n");
    assert_eq!(Preset::from_embedded(&longer).unwrap().to_text(), text);
}

#[test]
fn shapes_steps_and_names_reach_the_sound_and_select_themselves() {
    let preset = Preset::from_embedded(EVERYTHING).unwrap();
    let sound = preset.sound();
    assert_eq!((preset.macro_name(0), sound.tables[0].view().frames()), ("Air", 2));
    let steps = &sound.sequences[1];
    assert_eq!((steps[1].table.is_none(), steps[1].length), (true, Length::Seconds(0.02)));
    assert_eq!((steps[2].length, steps[2].pitch), (Length::Synced(Division::Eighth, Feel::Dotted), 7.0));
    let envelope = sound.envelope_shapes[1].as_ref().unwrap();
    assert_eq!(envelope.segments[1], Segment { time: 0.05, level: 0.5, curve: -0.5 });
    assert_eq!(
        (envelope.sustain, envelope.repeat),
        (Some(1), Some(Loop { first: 0, last: 1, times: Some(3) }))
    );
    let lfo: Vec<_> =
        sound.lfo_steps[0].iter().map(|step| (step.from, step.to, step.wave, step.depth)).collect();
    assert_eq!(
        lfo,
        [(1.0, 1.0, LfoShape::Sine, 0.0), (0.0, -1.0, LfoShape::Sine, 0.0), (0.0, 0.0, LfoShape::Saw, 1.0)]
    );
    assert_eq!(sound.averaged, [Param::from_id("filter1.cutoff").unwrap()]);
    let selected = ["osc2.source", "env2.type", "lfo1.shape", "lfo2.shape"].map(|id| shown(&preset, id));
    assert_eq!(selected, ["sequence", "drawn", "steps", "drawn"]);
}

#[test]
fn every_line_of_a_file_works_as_a_setting() {
    let mut section = String::new();
    let mut settings = Vec::new();
    for line in EVERYTHING.lines().skip(1) {
        match line.split_once(" = ") {
            Some((key, text)) => settings.push((format!("{section}{key}"), text.trim_matches('"'))),
            None => section = format!("{}.", line.trim_matches(['[', ']'])),
        }
    }
    let mut preset = Preset::default();
    preset.set_all(settings.iter().rev().map(|(id, text)| (&**id, *text))).unwrap();
    assert_eq!(preset, Preset::from_embedded(EVERYTHING).unwrap());
}

#[test]
fn the_manuals_examples_load() {
    let examples: Vec<&str> = include_str!("../../../docs/presets.md").split("```toml").skip(1).collect();
    assert!(examples.len() > 3);
    for example in examples {
        let text = example.split("```").next().unwrap();
        assert_ne!(Preset::from_embedded(text).unwrap(), Preset::default());
    }
}

#[test]
fn letter_case_and_quoting_mistakes_are_accepted() {
    let typed = "Name = “Soft = Loud”\nosc2.On = True\n[FILTER1]\nType = LP24 # steep\nCutoff\u{a0}= 1,5 kHz\n[osc1]\nRandom-Phase = 50%";
    let proper = "name = 'Soft = Loud'\n'osc2.on' = true\nfilter1 = { type = 'lp24', cutoff = 1_500 }\nosc1.random_phase = 0.5";
    assert_eq!(Preset::from_embedded(typed).unwrap(), Preset::from_embedded(proper).unwrap());
}

#[test]
fn an_error_gives_its_line_column_key_and_cause() {
    for (text, cause) in [
        ("[filter1]\ncutoff = \n", "line 2, column 10"),
        (
            "[filter1]\n  cutof = 1",
            "line 2, column 3: \"filter1.cutof\" is not a parameter; did you mean \"filter1.cutoff\"?",
        ),
        ("\n[fliter1]", "line 2, column 2: \"fliter1\" is not a unit; did you mean \"filter1\"?"),
        (
            "name = 'é'\n[filter1]\ncutoff = 1,500",
            "line 3, column 10: filter1.cutoff: \"1,500\" is ambiguous",
        ),
        ("[filter1]\nq = 1\nQ = 2", "line 3, column 1: filter1.q is given twice"),
        ("[filter1]\nq = [1]", "filter1.q: expected a single value"),
        (
            "[lfo1]\nsteps = [\n  0,\n  { form = 1 },\n]",
            "line 4, column 5: lfo1.steps: \"form\" is not a key here; did",
        ),
        ("env1.segments = [[1, 1]]\nenv1.sustain_point = 2", "from 1 to 1"),
        ("env1.segments = [{ time = 1 }]", "level is missing"),
        ("osc1.table = 'sqare'", "did you mean \"square\"?"),
        ("osc1.table = { partials = [[2000, 1]] }", "outside 1 to 1024"),
        ("osc1.frame_size = 256", "only a table from a file"),
        ("osc1.steps = [['saw', '1/7']]", "a note value"),
        ("master.average = 'osc1.level, osc1.levle'", "did you mean \"osc1.level\"?"),
        ("", "empty"),
        ("format = 'new'", "format: expected a whole number"),
        ("osc1.sample = 'Cargo.toml'", "neither built in nor embedded"),
        (&format!("lfo1.steps = [{}]", "0,".repeat(33)), "more than 32"),
        (&format!("tags = {}", "[".repeat(100_000)), "line 1"),
    ] {
        assert_fails(Preset::from_embedded(text), cause);
    }
}

#[test]
fn a_newer_format_is_refused_before_any_other_error() {
    let error = Preset::from_embedded("unheard_of = 1\nformat = 999").unwrap_err();
    assert_eq!((error.kind(), error.place()), (ErrorKind::NewerFormat, Some((2, 10))));
    assert!(error.to_string().contains("999"));
}

#[test]
fn a_failed_setting_changes_nothing() {
    let mut preset = Preset::from_embedded(EVERYTHING).unwrap();
    let before = preset.clone();
    assert_fails(
        preset.set_all([("osc1.level", "0"), ("osc1.table", "absent.wav")]),
        "osc1.table: absent.wav: no such",
    );
    assert_eq!(preset, before);
}

#[test]
fn files_are_found_beside_the_preset_and_outlived_by_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    fs::create_dir(path("Waves")).unwrap();
    fs::write(path("Waves/Ünï.WAV"), wav(&sine(2048, 256.0), &[sampler_chunk(50, 0, 256, 767)])).unwrap();
    fs::write(path("a.scl"), [b"! Caf\xe9\r", SCALE.replace('\n', "\r").as_bytes()].concat()).unwrap();
    fs::write(path("a.kbm"), KEYMAP).unwrap();
    let text = "[osc1]\nframe_size = 256\ntable = \"Waves\\Ünï.WAV\"\n[osc2]\nroot = 'A3'\nsample = 'Waves/Ünï.WAV'\n\
                [tuning]\nscale = 'a.scl'\nkeymap = 'a.kbm'\n";
    let utf16 = "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes);
    fs::write(path("Hand made.wavedock"), utf16.collect::<Vec<_>>()).unwrap();

    let preset = Preset::open(path("Hand made.wavedock")).unwrap();
    let table = preset.table(0);
    let sample = preset.sample(1).unwrap();
    assert_eq!((&*preset.info.name, table.name(), table.spectra().len()), ("Hand made", "Ünï", 8));
    assert_eq!((sample.root(), sample.loop_range()), (57.0, Some(256..768)));
    assert_eq!(preset.to_text().matches("'''").count(), 2, "the one recording is embedded once");

    fs::write(path("a.kbm"), "4\nten").unwrap();
    assert_fails(Preset::open(path("Hand made.wavedock")), "Hand made.wavedock:9:10: tuning.keymap: ");
    assert_fails(Preset::open(path("Hand made.wavedock")), "a.kbm:2:1: expected the first key");
    drop(folder);
    assert_eq!(Preset::from_embedded(&preset.to_text()).unwrap(), preset);
}

#[test]
fn a_file_past_the_limit_is_refused_unread() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(513 << 20).unwrap();
    assert_eq!(Preset::open(file.path()).unwrap_err().kind(), ErrorKind::TooLarge);
    assert_eq!(Preset::from_embedded(&"#\n".repeat(4_000_001)).unwrap_err().kind(), ErrorKind::TooLarge);
}
