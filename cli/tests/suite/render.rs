//! Tests of `render` with one preset: its formats, its errors and its signals.

use std::io::Read;
use std::process::Stdio;

use crate::common::{NOTE, Sandbox, floats, midi_file};
use wavedock_presets::audio::Audio;

/// Counts the rising zero crossings of the left channel of interleaved audio.
fn cycles(stereo: &[f32]) -> usize {
    let left: Vec<f32> = stereo.iter().step_by(2).copied().collect();
    left.windows(2).filter(|pair| pair[0] < 0.0 && pair[1] >= 0.0).count()
}

#[test]
fn a_midi_file_and_its_notes_give_the_same_sound_which_ends_after_the_release() {
    let sandbox = Sandbox::new();
    sandbox.write("a.mid", midi_file(&NOTE));
    let options = "-p init --set osc1.table=sine --set env1.release=250ms --bits 32 -o -";
    let audio = floats(&sandbox.output(&format!("render a.mid {options}")));
    assert_eq!(audio, floats(&sandbox.output(&format!("render --notes A4 --block 37 {options}"))));
    assert!((0.74..0.8).contains(&(audio.len() as f64 / 96_000.0)), "{}", audio.len());
    assert!(cycles(&audio[..48_000]).abs_diff(220) <= 1);
    assert!(audio[audio.len() - 2].abs() < 1e-5);
}

#[test]
fn every_depth_holds_the_same_sound_in_a_file_as_in_the_stream() {
    let sandbox = Sandbox::new();
    let render = "render --notes C3+G3 -p slow~glass --rate 44.1k --seconds 0.3";
    let exact = floats(&sandbox.output(&format!("{render} --bits 32 -o -")));
    assert!(exact.len() == 2 * 13_230 && exact.iter().any(|sample| sample.abs() > 0.01));
    for (bits, tolerance) in [(16, 1.51 / 32_768.0), (24, 0.51 / 8_388_608.0), (32, 0.0)] {
        sandbox.output(&format!("{render} --bits {bits} -o a.wav"));
        assert!(sandbox.read("a.wav").ends_with(&sandbox.output(&format!("{render} --bits {bits} -o -"))));
        let audio = Audio::open(sandbox.path("a.wav")).unwrap();
        assert_eq!((audio.channels, audio.rate, audio.samples.len()), (2, 44_100, exact.len()));
        assert!(audio.samples.iter().zip(&exact).all(|(stored, exact)| (stored - exact).abs() <= tolerance));
    }
}

#[test]
fn a_synced_lfo_follows_the_files_tempo() {
    let sandbox = Sandbox::new();
    let sixty_a_minute = [0, 0xff, 0x51, 3, 0x0f, 0x42, 0x40];
    sandbox.write("a.mid", midi_file(&[&sixty_a_minute[..], &NOTE].concat()));
    let gate =
        "[lfo1]\nshape = \"square\"\nsync = true\n[mod1]\nfrom = \"lfo1\"\nto = \"osc1.level\"\ndepth = 2\n";
    sandbox.write("gate.wavedock", gate);
    let audio =
        floats(&sandbox.output("render a.mid -p gate.wavedock --bits 32 --rate 10000 --seconds 1 -o -"));
    let is_loud =
        |tenth: usize| audio[2_000 * tenth + 500..][..1_000].iter().any(|sample| sample.abs() > 0.01);
    assert_eq!((0..10).map(is_loud).collect::<Vec<_>>(), [[true; 5], [false; 5]].concat());
}

#[test]
fn a_file_cut_short_plays_with_a_warning_under_the_songs_name() {
    let sandbox = Sandbox::new();
    sandbox.write("songs/cut.mid", &midi_file(&NOTE.repeat(3))[..40]);
    assert!(
        sandbox.run("render songs/cut.mid", 0).1.contains("warning: songs/cut.mid: track 1 is cut short")
    );
    assert!(Audio::open(sandbox.path("cut.wav")).unwrap().length() > 48_000);
    sandbox.assert_refuses("render songs/cut.mid", 1, "cut.wav exists already");
}

#[test]
fn bad_input_is_explained_and_leaves_the_output_alone() {
    let sandbox = Sandbox::new();
    sandbox.write("kept.wav", "precious");
    sandbox.write("text.mid", "not a song");
    sandbox.write("a.mid", midi_file(&NOTE));
    sandbox.write("years.mid", midi_file(&[&[0xff, 0xff, 0xff, 0x7f], &NOTE[1..]].concat()));
    sandbox.write("cut.wavedock", "format = 1\n[filter1]\ncutoff = \n");
    let before = sandbox.files();
    for (arguments, code, cause) in [
        ("text.mid", 1, "text.mid: not a MIDI file"),
        ("years.mid", 1, "years.mid: it lasts 388 hours"),
        ("a.mid -p cut.wavedock", 1, "cut.wavedock:3:10"),
        ("a.mid --set filter1.cutof=500", 1, "did you mean \"filter1.cutoff\"?"),
        ("a.mid --set filter1.cutoff=nan", 1, "filter1.cutoff: \"nan\" is not a number"),
        ("--notes C4~H4", 1, "\"H4\""),
        ("a.mid --notes C4", 2, "cannot be used with"),
        ("a.mid --seconds -1", 2, "--seconds"),
        ("a.mid --rate 0", 2, "--rate"),
        ("a.mid --block 0", 2, "--block"),
    ] {
        sandbox.assert_refuses(&format!("render {arguments} -o kept.wav"), code, cause);
    }
    sandbox.assert_refuses("render a.mid -o ./a.mid", 1, "also an input");
    sandbox.assert_refuses("render a.mid -o a.mp3", 1, "written as WAV");
    assert_eq!((sandbox.files(), sandbox.read("kept.wav")), (before, b"precious".to_vec()));
}

#[test]
fn a_closed_pipe_ends_the_render_quietly() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command("render --notes C4 --seconds 1000000 -o -");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 1_000]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &[][..]));
}

#[cfg(unix)]
#[test]
fn an_interrupted_render_leaves_the_old_file_and_no_other() {
    let sandbox = Sandbox::new();
    sandbox.write("kept.wav", "precious");
    let mut command = sandbox.command("render --notes C4:10000 --set osc1.unison=16 -o kept.wav");
    let mut child = command.stderr(Stdio::null()).spawn().unwrap();
    while sandbox.files().len() < 2 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    let mut shell = std::process::Command::new("sh");
    assert!(shell.arg("-c").arg(format!("kill -INT {}", child.id())).status().unwrap().success());
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!(
        (sandbox.files(), sandbox.read("kept.wav")),
        (vec!["kept.wav".to_owned()], b"precious".to_vec())
    );
}
