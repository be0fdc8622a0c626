//! Tests of the flags and JSON keys that scripts may rely on. These lists may grow, but no entry may be
//! removed or change its type.

use serde_json::Value;

use crate::common::{NOTE, Sandbox, midi_file};

const FLAGS: [(&str, &str); 5] = [
    (
        "render",
        "--notes -p --preset --part --set -o --output --stems --plot --normalize --rate --bits --seconds --seed \
         -j --threads --block -q --quiet --table-size --table-frames --profile",
    ),
    ("presets", "--category --favourites --json"),
    ("params", "--json"),
    ("inspect", "--frame-size --json"),
    ("export", "--set --to --osc -o --output --table-size --table-frames --profile"),
];

/// Each command, with the keys and types of its JSON. `?` is a null, which stands for an absent value.
const KEYS: [(&str, &str); 9] = [
    (
        "presets mine",
        "name:text category:text author:text description:text tags:list favourite:switch factory:switch path:text",
    ),
    (
        "params filter1.type",
        "id:text name:text kind:text min:number max:number default:number default_text:text unit:text help:text \
         choices:list",
    ),
    ("inspect a.mid", "kind:text notes:number seconds:number midi_channels:list"),
    (
        "inspect a.wav",
        "kind:text channels:number rate:number samples:number seconds:number peak:number root:? loop:? \
         frames:number frame_size:number stepped:switch",
    ),
    ("inspect silent.wav", "not_a_wavetable:text"),
    ("inspect a.wt", "kind:text frames:number frame_size:number stepped:switch"),
    ("inspect a.scl", "kind:text description:text degrees:number cents:list"),
    ("inspect a.kbm", "kind:text reference_key:number reference_hz:number sounding_keys:number"),
    (
        "inspect presets/mine.wavedock",
        "kind:text name:text category:text author:text description:text tags:list macros:list tables:list \
         sample_names:list scale:? keymap:? changed_parameters:number",
    ),
];

#[test]
fn every_flag_of_the_first_release_is_offered() {
    for (command, flags) in FLAGS {
        let help = Sandbox::new().text(&format!("{command} --help"));
        let options = help.lines().map(str::trim).filter(|line| line.starts_with('-'));
        let offered: Vec<&str> = options.flat_map(|line| line.split([' ', ',', '[']).take(3)).collect();
        for flag in flags.split(' ') {
            assert!(offered.contains(&flag), "{command} {flag}");
        }
    }
}

#[test]
fn every_json_key_of_the_first_release_keeps_its_type() {
    let sandbox = Sandbox::new();
    sandbox.write("presets/mine.wavedock", "name = \"Mine\"\ncategory = \"A\"\n");
    sandbox.write("a.mid", midi_file(&NOTE));
    sandbox.write(
        "a.wt",
        [&b"vawt\x04\0\0\0\x01\0\0\0"[..], &[0.0, 1.0, 0.0, -1.0].map(f32::to_le_bytes).concat()].concat(),
    );
    sandbox.write("a.scl", "An octave\n1\n2/1\n");
    sandbox.write("a.kbm", "0\n0\n127\n60\n60\n256\n0\n");
    sandbox.output("export Init -o a.wav");
    sandbox.output("render --notes C4 --set osc1.level=0 --seconds 1.1 --rate 8000 --bits 32 -o silent.wav");

    for (command, keys) in KEYS {
        let printed = sandbox.json(command);
        let object = printed.get(0).unwrap_or(&printed);
        for (key, promised) in keys.split(' ').filter_map(|pair| pair.split_once(':')) {
            let found = object.get(key).map(|value| match value {
                Value::Null => "?",
                Value::Bool(_) => "switch",
                Value::Number(_) => "number",
                Value::String(_) => "text",
                Value::Array(_) => "list",
                Value::Object(_) => "object",
            });
            assert_eq!(found, Some(promised), "{command}: {key}");
        }
    }
}
