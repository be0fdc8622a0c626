//! Tests of song files and the mixer.

use crate::common::{Folder, RATE, Take, arrange};

const DRONE: &str = "voice 1 begin instr \"a\"; C4, 4; end";

fn folder(song: &str, score: &str) -> Folder {
    Folder::with(&[("song.toml", &format!("scores = [\"a.nl\"]\n{song}")), ("a.nl", score)])
}

fn take(song: &str, score: &str) -> Take {
    let arrangement = arrange(folder(song, score).open("song.toml").unwrap());
    assert_eq!(arrangement.warnings(), [""; 0]);
    Take::of(&arrangement)
}

#[test]
fn levels_pans_and_mutes_set_the_mix() {
    let part = |lines: &str| take(&format!("[parts.A]\npreset = \"init\"\n{lines}"), DRONE);
    part("").assert_gains(1.0, [1.0; 2]);
    part("level = -6.02 dB\npan = \"100%\"").assert_gains(0.0, [0.0, 0.5f32.sqrt()]);
    part("[master]\nlevel = 6.02").assert_gains(1.0, [2.0; 2]);
    assert!(part("mute = true").starts().is_empty());
}

#[test]
fn an_effect_that_is_switched_off_stays_off_whatever_key_follows() {
    let song = "[parts.a]\npreset = \"init\"\n[master]\n\"delay.on\" = false\n\"delay.mix\" = 1";
    let take = take(song, DRONE);
    assert_eq!(take.mix[0].iter().position(|&sample| sample != 0.0), Some(0), "only an echo is heard");
}

#[test]
fn lead_in_and_tail_set_the_length() {
    let take = take("lead_in = 2.5\ntail = \"500 ms\"\n[parts.a]\npreset = \"init\"", DRONE);
    let samples = |seconds: f64| (seconds * f64::from(RATE)) as usize;
    assert_eq!(take.mix[0].iter().position(|&sample| sample != 0.0), Some(samples(2.5)));
    assert_eq!(take.mix[0].len(), samples(7.0));
}

#[test]
fn a_send_is_heard_after_its_delay_at_the_songs_tempo_and_its_tail_is_kept() {
    let song = "[parts.a]\npreset = \"init\"\nsends.echo = 0.5
        [effects.echo]\nlevel = -6.02\ndelay = { sync = true, division = \"1/2\", feedback = 0 }";
    let take = take(song, "tempo 4, 40; voice 1 begin instr \"a\"; C4, 0.5; end");
    for (seconds, gain) in [(0.25, 1.0), (2.9, 0.0), (3.25, 0.25)] {
        take.assert_gains(seconds, [gain; 2]);
    }
    assert!((3.5..3.7).contains(&(take.mix[0].len() as f64 / f64::from(RATE))));
}

#[test]
fn an_endless_echo_is_faded_out() {
    let song = "[parts.a]\npreset = \"init\"\nsends.echo = 1\n[effects.echo]\ndelay.feedback = 1";
    let [left, _] = take(song, DRONE).mix;
    assert!(
        (125.0..125.1).contains(&(left.len() as f64 / f64::from(RATE))) && left[left.len() - 1].abs() < 1e-3
    );
}

#[test]
fn a_scores_mixer_statements_move_its_channel() {
    let song = "[parts.a]\npreset = \"init\"\n[effects.x]\neq.on = false\n[effects.y]\neq.on = false";
    let score = "voice 1 begin instr \"a\"; channel 3; C4, 16; end
        voice 2 begin channel 3; mixer level ramp 0, 1, 4; time 5; mixer pan -1; time 6; mixer pan set 0;
            mixer send 1 set 0.5; time 7; mixer fxin \"y\", 2; time 8; mixer fxpan 1, set 1;
            time 9; mixer send \"y\" 0; mixer in osc 0, 1, 6, 0.25; end
        voice 3 begin channel 4; mixer level 0; end";
    let take = take(song, score);
    let root = 2f32.sqrt();
    for (seconds, gains) in [
        (1.0, [0.25; 2]),
        (4.5, [1.0; 2]),
        (5.5, [root, 0.0]),
        (6.5, [1.5; 2]),
        (7.5, [2.0; 2]),
        (8.5, [1.0, 1.0 + root]),
        (11.0, [1.0; 2]),
        (13.0, [0.0; 2]),
    ] {
        take.assert_gains(seconds, gains);
    }
}

#[test]
fn a_part_takes_a_midi_channel_and_a_preset_from_a_file() {
    let song =
        "scores = \"b.mid\"\n[parts.low]\nchannel = 2\npreset = 'sounds\\mine.wavedock'\nset.osc1.unison = 3";
    let folder = Folder::with(&[("song.toml", song), ("sounds/mine.wavedock", "format = 1")]);
    let midi = b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk\0\0\0\x0c\0\x91\x30\x64\x60\x81\x30\0\0\xff\x2f\0";
    std::fs::write(folder.0.path().join("b.mid"), midi).unwrap();
    let arrangement = arrange(folder.open("song.toml").unwrap());
    assert_eq!(Take::of(&arrangement).starts(), [(0.0, "mine", 48)]);
    let unison = wavedock_dsp::Param::from_id("osc1.unison").unwrap();
    assert_eq!(arrangement.presets().map(|preset| preset.get(unison)).collect::<Vec<_>>(), [3.0]);
}

#[test]
fn every_mistake_is_named_and_pointed_at() {
    for (song, cause) in [
        ("format = 2", "2:10: format 2"),
        ("leadin = 1", "did you mean \"lead_in\"?"),
        ("tail = -1", "from 0 to 3600 s"),
        ("tail = nan", "from 0 to 3600 s"),
        ("[parts.a", "song.toml:2:"),
        ("[parts.a]\npreset = \"Slow Glas\"", "did you mean \"Slow Glass\"?"),
        ("[parts.a]\nchannel = 17", "from 1 to 16"),
        ("[parts.a]\nsends.hall = 1", "3:7: \"hall\" is not one of the song's effects"),
        ("[parts.a]\nset.filter1.cutof = 1", "did you mean \"filter1.cutoff\"?"),
        ("[parts.a]\n[parts.A]", "name is taken"),
        ("[effects.hall]", "needs an effect"),
        ("[effects.hall]\nrevreb.decay = 1", "did you mean \"reverb\"?"),
        ("[master]\nreverb.decay = \"long\"", "3:16: "),
    ] {
        let message = folder(song, DRONE).open("song.toml").unwrap_err().to_string();
        assert!(message.contains(cause) && message.ends_with('^'), "{song}: {message}");
    }
}
