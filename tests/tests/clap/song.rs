//! One engine: a song sounds the same in a host as on the command line.

use std::path::PathBuf;
use std::process::Command;

use wavedock_presets::Library;
use wavedock_score::Score;
use wavedock_tests::{DEMO_PRESET, demo_song, messages};

use crate::common::*;

/// The command is another package's, so cargo has to be asked for it. Naming the whole workspace
/// picks the features that `cargo xtask test` has already built the engine with.
fn built_command() -> PathBuf {
    let profile = if cfg!(debug_assertions) { "dev" } else { "release" };
    let build = ["build", "--quiet", "--workspace", "--bin", "wavedock", "--profile", profile];
    assert!(Command::new(env!("CARGO")).args(build).status().unwrap().success());
    library().parent().unwrap().with_file_name("wavedock")
}

#[test]
fn the_demo_song_matches_the_command_lines_render() {
    const SECONDS: usize = 19;
    let command = built_command();
    let folder = tempfile::tempdir().unwrap();
    let (song, file) = (folder.path().join("demo.mid"), folder.path().join("sound.wavedock"));
    std::fs::write(&song, demo_song()).unwrap();
    let messages = messages(&Score::open(&song).unwrap(), RATE);

    let synced = sine_with(
        "osc1.table=saw osc1.unison=5 osc1.random_phase=1 filter1.type=lp24 lfo1.sync=true lfo1.mode=free mod1.from=lfo1 \
         mod1.to=filter1.cutoff mod1.depth=18 mod2.from=wheel mod2.to=osc1.detune mod2.depth=30 chorus.on=true \
         delay.on=true delay.sync=true reverb.on=true",
    );
    for preset in [Library::factory().find(DEMO_PRESET).unwrap().load().unwrap(), synced] {
        preset.save(&file).unwrap();
        let options = ["--output", "-", "--bits", "32", "--seconds", &SECONDS.to_string()];
        let output = Command::new(&command)
            .arg("render")
            .arg(&song)
            .arg("--preset")
            .arg(&file)
            .args(options)
            .output()
            .unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let rendered: Vec<f32> =
            output.stdout.as_chunks().0.iter().map(|bytes| f32::from_le_bytes(*bytes)).collect();

        let take = playing(&preset).play(&messages, SECONDS * SECOND).unwrap();
        let played: Vec<f32> =
            take.left.iter().zip(&take.right).flat_map(|(&left, &right)| [left, right]).collect();
        assert!(played.len() == rendered.len() && peak(&played) > 0.05);
        let difference: Vec<f32> =
            played.iter().zip(&rendered).map(|(played, rendered)| played - rendered).collect();
        assert!(peak(&difference) < 1e-4, "{} differs by {}", preset.info.name, peak(&difference));
    }
}
