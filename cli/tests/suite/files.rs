//! Tests of the subcommands `presets`, `params`, `inspect` and `export`.

use std::path::Path;
use std::{env, fs};

use crate::common::{NOTE, Sandbox, midi_file};
use serde_json::json;
use wavedock_dsp::Param;
use wavedock_presets::Preset;

#[test]
fn the_reference_page_is_current() {
    let page = Sandbox::new().text("params --markdown");
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/parameters.md");
    if env::var_os("WAVEDOCK_UPDATE_DOCS").is_some() {
        fs::write(&path, &page).unwrap();
    }
    let is_current = fs::read_to_string(&path).unwrap().lines().eq(page.lines());
    assert!(is_current, "docs/parameters.md is stale: run WAVEDOCK_UPDATE_DOCS=1 cargo test -p wavedock");
}

#[test]
fn params_lists_every_parameter_with_a_default_that_can_be_set() {
    let sandbox = Sandbox::new();
    let list = sandbox.json("params");
    let mut preset = Preset::default();
    assert_eq!(list.as_array().unwrap().len(), Param::COUNT);
    for entry in list.as_array().unwrap() {
        let [min, default, max] = ["min", "default", "max"].map(|key| entry[key].as_f64().unwrap());
        assert!(min <= default && default <= max, "{entry}");
        let text = match entry["choices"].as_array() {
            Some(choices) => choices[default as usize].as_str().unwrap().to_owned(),
            None => default.to_string(),
        };
        preset.set(entry["id"].as_str().unwrap(), &text).unwrap();
    }
    assert_eq!(preset, Preset::default());
    assert_eq!(sandbox.json("params filter2.cutoff")[0]["unit"], "Hz");
    assert!(sandbox.text("params cutoff").starts_with("filterN.cutoff  1 kHz  10 Hz to 22 kHz"));
}

#[test]
fn presets_lists_the_users_beside_the_factorys_and_warns_of_a_broken_one() {
    let sandbox = Sandbox::new();
    sandbox
        .write("presets/mine.wavedock", "name = \"Mine\\u001b[2J\"\ncategory = \"Test\"\ntags = [\"odd\"]\n");
    sandbox.write("presets/broken.wavedock", "name = \n");
    assert_eq!(sandbox.json("presets odd --category test")[0]["name"], "Mine\u{1b}[2J");
    assert_eq!(sandbox.json("presets slow~glass")[0]["factory"], true);
    let (list, warnings) = sandbox.run("presets", 0);
    assert!(warnings.contains("broken.wavedock:1:"), "{warnings}");
    assert!(!list.contains(&0x1b));
}

#[test]
fn inspect_goes_by_content_and_explains_what_it_cannot_read() {
    let sandbox = Sandbox::new();
    sandbox.write("song.wav", midi_file(&NOTE));
    sandbox.write("fifth.SCL", "A fifth\n2\n700.\n2/1\n");
    sandbox.write("a.kbm", "2\n0\n127\n60\n60\n256\n2\n0\nx\n");
    sandbox.write("p.wavedock", "[macro2]\nname = \"Air\"\n");
    sandbox.output("export Init --set osc1.table=basic -o basic.wav");
    assert_eq!(
        sandbox.json("inspect song.wav"),
        json!({"kind": "score", "notes": 1, "seconds": 0.5, "midi_channels": [1]})
    );
    assert_eq!(sandbox.json("inspect fifth.SCL")["cents"], json!([700.0, 1200.0]));
    assert_eq!(sandbox.json("inspect a.kbm")["sounding_keys"], 64);
    assert_eq!(sandbox.json("inspect p.wavedock")["macros"], json!(["Air"]));
    let table = sandbox.json("inspect basic.wav");
    assert_eq!(["channels", "samples", "frames", "frame_size"].map(|key| &table[key]), [1, 8192, 4, 2048]);
    assert_eq!(sandbox.json("inspect basic.wav --frame-size 256")["frames"], 32);
    assert!(sandbox.text("inspect song.wav").contains("seconds        0.5\n"));

    sandbox.write("letter.txt", "Dear all");
    sandbox.write("bad.scl", "Bad\n2\n700.\nhigh\n");
    sandbox.assert_refuses("inspect letter.txt", 1, "letter.txt: not a MIDI");
    sandbox.assert_refuses("inspect bad.scl", 1, "bad.scl:4:1: expected pitch 2");
    sandbox.assert_refuses("inspect absent.wav", 1, "absent.wav");
}

#[test]
fn an_exported_preset_needs_none_of_its_files() {
    let sandbox = Sandbox::new();
    sandbox.write("a.scl", "Fifths\n1\n3/2\n");
    sandbox.output("export Init --set osc1.table=basic --to wavetable -o t.wav");
    sandbox.output("export slow~glass --set osc1.frame_size=1024 --set osc1.table=t.wav --set tuning.scale=a.scl -o p.wavedock");
    fs::remove_file(sandbox.path("t.wav")).unwrap();
    fs::remove_file(sandbox.path("a.scl")).unwrap();
    assert_eq!(sandbox.output("export p.wavedock --to preset -o -"), sandbox.read("p.wavedock"));
    sandbox.output("export p.wavedock -o again.wav");
    assert_eq!(sandbox.json("inspect again.wav")["frames"], 8);
}

#[test]
fn a_vstpreset_points_at_a_state_that_holds_the_preset() {
    let sandbox = Sandbox::new();
    let file = sandbox.output("export Init --set filter1.cutoff=A4 --to vstpreset -o -");
    let number = |at: usize| u64::from_le_bytes(file[at..at + 8].try_into().unwrap()) as usize;
    assert_eq!(&file[..40], b"VST3\x01\0\0\x0057617665646F636B53796E7468303031");
    let list = number(40);
    assert_eq!((&file[list..list + 12], file.len()), (&b"List\x01\0\0\0Comp"[..], list + 28));
    let state: serde_json::Value =
        serde_json::from_slice(&file[number(list + 12)..][..number(list + 20)]).unwrap();
    assert_eq!(state["fields"]["preset"], "format = 1\nname = \"Init\"\n\n[filter1]\ncutoff = 440\n");
}

#[test]
fn a_failed_export_keeps_the_old_file() {
    let sandbox = Sandbox::new();
    sandbox.write("kept.wavedock", "precious");
    sandbox.assert_refuses("export Slow~Glas -o kept.wavedock", 1, "did you mean \"Slow Glass\"?");
    sandbox.assert_refuses("export absent.wavedock -o kept.wavedock", 1, "absent.wavedock: no such file");
    sandbox.assert_refuses("export Init --set osc1.level -o kept.wavedock", 2, "filter1.cutoff=800");
    sandbox.assert_refuses("export Init -o nowhere/a.wavedock", 1, "nowhere/a.wavedock");
    assert_eq!(
        (sandbox.files(), sandbox.read("kept.wavedock")),
        (vec!["kept.wavedock".to_owned()], b"precious".to_vec())
    );
}
