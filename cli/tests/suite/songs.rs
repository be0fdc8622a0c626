//! Tests of `render` with whole songs: stems, plots, normalizing and batches.

use wavedock_presets::audio::Audio;

use crate::common::{NOTE, Sandbox, floats, midi_file};

/// Options for a fast render whose samples are exact floats.
const QUICK: &str = "--rate 8000 --bits 32";

fn with_examples() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("lantern.nl", include_str!("../../../examples/lantern.nl"));
    sandbox.write("lantern.toml", include_str!("../../../examples/lantern.toml"));
    sandbox
}

fn samples(sandbox: &Sandbox, name: &str) -> Vec<f32> {
    Audio::open(sandbox.path(name)).unwrap().samples
}

fn peak(samples: &[f32]) -> f32 {
    samples.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
}

#[test]
fn the_examples_play_without_a_warning_and_the_same_on_any_threads() {
    let sandbox = with_examples();
    for name in ["lantern.nl", "lantern.toml"] {
        let (audio, summary) = sandbox.run(&format!("render {name} {QUICK} -j 1 -o -"), 0);
        assert!(summary.lines().count() == 1 && summary.contains("× real time"), "{summary}");
        assert!(peak(&floats(&audio)) > 0.1);
        assert!(audio == sandbox.output(&format!("render {name} {QUICK} -j 5 --block 100 -o -")));
        assert_eq!(sandbox.json(&format!("inspect {name}"))["notes"], 54 + 27 + 14 + 5);
    }
}

#[test]
fn a_mapped_value_changes_its_own_note_and_no_other() {
    let sandbox = Sandbox::new();
    let score = "map \"init\" \"voice.pan\"; voice 1 begin instr \"init\"; C4, 1, 100, -1; R; end
        voice 2 begin instr \"init\"; time 2; C4, 1, 50; end";
    sandbox.write("a.nl", score);
    let audio = floats(&sandbox.output(&format!("render a.nl {QUICK} --set osc1.table=sine -o -")));
    let side = |second: usize, side: usize| -> f32 {
        peak(&audio[16_000 * second + side..][..14_000].iter().step_by(2).copied().collect::<Vec<_>>())
    };
    assert!(side(0, 1) < 1e-3 && side(2, 0) == side(2, 1));
    assert!((side(2, 0) / side(0, 0) - 0.5 / 2f32.sqrt()).abs() < 0.01);
}

#[test]
fn stems_add_up_to_the_mix_and_their_names_stay_names() {
    let sandbox = Sandbox::new();
    sandbox.write("a.nl", "voice 1 begin instr \"../up\"; C4; end voice 2 begin instr \"con\"; G4; end");
    sandbox.write("a.toml", "scores = \"a.nl\"\n[parts.con]\npreset = \"init\"\nsends.hall = 1\n[effects.hall]\nreverb.decay = 0.5");
    sandbox.output(&format!("render a.toml {QUICK} --normalize=-6 --stems --plot"));
    let mix = samples(&sandbox, "a.wav");
    let stems = sandbox.files_in("a stems");
    assert_eq!(stems, ["___up.wav", "con_.wav", "hall.wav"]);
    let stems: Vec<Vec<f32>> =
        stems.iter().map(|name| samples(&sandbox, &format!("a stems/{name}"))).collect();
    assert!(stems.iter().all(|stem| stem.len() == mix.len() && peak(stem) > 0.01));
    assert!(
        mix.iter()
            .enumerate()
            .all(|(at, mix)| (stems.iter().map(|stem| stem[at]).sum::<f32>() - mix).abs() < 1e-6)
    );
    assert!((20.0 * peak(&mix).log10() + 6.0).abs() < 1e-3);
    assert!(sandbox.read("a.png").starts_with(b"\x89PNG"));
}

#[test]
fn limiting_is_reported_and_normalizing_avoids_it() {
    let sandbox = Sandbox::new();
    sandbox.write("a.mid", midi_file(&NOTE));
    for song in ["a.mid", "a.mid -p init"] {
        let run = |options: &str| sandbox.run(&format!("render {song} {QUICK} -o - {options}"), 0);
        let (loud, warning) = run("--set master.gain=24");
        assert!(warning.contains("warning: standard output: the limiter") && peak(&floats(&loud)) <= 1.0);
        let [(loud, summary), (soft, _)] =
            [24, -24].map(|gain| run(&format!("--normalize --set master.gain={gain}")));
        assert!(summary.contains("peak -1.0 dBFS") && !summary.contains("warning"), "{summary}");
        assert!(floats(&loud).iter().zip(floats(&soft)).all(|(loud, soft)| (loud - soft).abs() < 5e-3));
    }
}

#[test]
fn one_bad_input_does_not_stop_the_rest() {
    let sandbox = Sandbox::new();
    sandbox.write("in/a.mid", midi_file(&NOTE));
    sandbox.write("in/A.NL", "voice 1 C4;");
    sandbox.write("in/bad.nl", "voice 1 C4");
    sandbox.write("in/cover.jpg", "");
    let (_, messages) = sandbox.run(&format!("render in absent.mid {QUICK} -o out"), 1);
    for part in ["bad.nl:1:11", " 1 | voice 1 C4\n", "absent.mid", "2 of 4 renders failed"] {
        assert!(messages.contains(part), "{messages}");
    }
    assert_eq!(sandbox.files_in("out"), ["A.wav", "a 2.wav"]);
    assert!(sandbox.read("out/a 2.wav").ends_with(&sandbox.output(&format!("render in/a.mid {QUICK} -o -"))));
    sandbox.assert_refuses("render in -o all.wav", 2, "need a folder");
    sandbox.assert_refuses("render --plot in/a.mid in/A.NL", 2, ".png");
}

#[test]
fn a_folder_of_presets_gives_a_file_for_each() {
    let sandbox = Sandbox::new();
    sandbox.write("bank/sine.wavedock", "[osc1]\ntable = \"sine\"");
    sandbox.write("bank/more/saw.wavedock", "format = 1");
    sandbox.output(&format!("render --notes C4 -p bank {QUICK} -o out"));
    assert_eq!(sandbox.files_in("out"), ["saw.wav", "sine.wav"]);
    let alone = sandbox.output(&format!("render --notes C4 --set osc1.table=sine {QUICK} -o -"));
    assert!(sandbox.read("out/sine.wav").ends_with(&alone));
}

#[test]
fn a_part_that_is_named_plays_its_channel() {
    let sandbox = Sandbox::new();
    sandbox.write("a.mid", midi_file(&NOTE));
    sandbox.output(&format!("render a.mid --part 1=slow~glass {QUICK} --stems parts"));
    assert_eq!(sandbox.files_in("parts"), ["01 Slow Glass.wav"]);
    sandbox.assert_refuses("render a.mid --part 1=slow~glas -o -", 1, "did you mean \"Slow Glass\"?");
    sandbox.assert_refuses("render a.mid --part 1 -o -", 2, "--part");
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(Sandbox::new().text(&format!("completions {shell}")).contains("normalize"), "{shell}");
    }
}
