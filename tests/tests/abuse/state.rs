//! Tests of saving, loading and changing presets while the audio thread runs.

use wavedock_presets::Preset;
use wavedock_tests::Message::{self, Off, On};

use crate::abuse::*;
use crate::common::*;

const CHORD: [(usize, Message); 4] = [(0, On(0, 48)), (0, On(1, 55)), (0, On(2, 64)), (0, On(3, 70))];
const RELEASE: [(usize, Message); 4] = [(0, Off(0)), (0, Off(1)), (0, Off(2)), (0, Off(3))];

#[test]
fn state_is_saved_and_loaded_on_one_thread_while_another_plays() {
    for mut random in rounds(2) {
        let mut host = fresh();
        let mut loads = 0;
        host.activate(RATE, 32).unwrap();
        while loads < 20 {
            let messages = performance(&mut random, 40, 4 * SECOND);
            // The closure runs an unpredictable number of times, so it gets its own generator.
            let mut random = random.fork();
            let take = host.play_while(&messages, 4 * SECOND, |host| {
                let preset = any_preset(&mut random);
                host.load(preset).unwrap();
                let state = host.save().unwrap();
                assert!(host.restore(&state[..random.usize(..state.len())]).is_err());
                host.restore(&state).unwrap();
                assert!(saved_preset(host) == *preset);
                loads += 1;
                true
            });
            assert!(peak(&finite(take.unwrap()).left) <= 1.0);
        }
        // The audio thread must have received all of the last preset.
        let last = saved_preset(&mut host);
        host.reset().unwrap();
        assert!(host.play(&CHORD, 4000).unwrap().left == playing(&last).play(&CHORD, 4000).unwrap().left);
        host.play(&RELEASE, 1).unwrap();
        assert_nothing_sticks(&mut host);
    }
}

#[test]
fn saving_while_playing_changes_no_sample() {
    for mut random in rounds(2) {
        let preset = any_preset(&mut random);
        let messages = performance(&mut random, 20, 2 * SECOND);
        let take = playing(preset).play_while(&messages, 2 * SECOND, |host| {
            assert!(saved_preset(host) == *preset);
            true
        });
        assert!(take.unwrap().left == playing(preset).play(&messages, 2 * SECOND).unwrap().left);
    }
}

/// A high-pass filter: `order` first differences, each halved so that the gain at Nyquist is 1.
fn treble(audio: &[f32], order: usize) -> Vec<f32> {
    let difference = |audio: Vec<f32>| audio.windows(2).map(|pair| 0.5 * (pair[1] - pair[0])).collect();
    (0..order).fold(audio.to_vec(), |audio, _| difference(audio))
}

/// The peak of the whole signal, and the peak of its treble.
fn loudness(audio: &[f32]) -> [f32; 2] {
    [peak(audio), peak(&treble(audio, 2))]
}

#[test]
fn no_change_of_factory_preset_is_louder_or_brighter_than_the_two_presets() {
    // The levels at a preset's attack. A mono preset takes over only the newest note, without a glide, so
    // that note alone is measured too.
    let opening = |preset| {
        let takes =
            [&CHORD[..], &CHORD[3..]].map(|notes| playing(preset).play(notes, SECOND / 4).unwrap().left);
        let [chord, note] = takes.map(|take| loudness(&take));
        [0, 1].map(|band| chord[band].max(note[band]))
    };
    let openings: Vec<_> = FACTORY.iter().map(opening).collect();
    for mut random in rounds(1) {
        let mut host = playing(&FACTORY[0]);
        let mut before = 0;
        host.play(&CHORD, 1000).unwrap();
        for _ in 0..300 {
            let next = random.usize(..FACTORY.len());
            host.load(&FACTORY[next]).unwrap();
            let found = loudness(&finite(host.play(&[], random.usize(1000..4000)).unwrap()).left);
            // With different random phases, a peak can be twice as high.
            let allowed = [0, 1].map(|band| 2.0 * openings[before][band].max(openings[next][band]));
            let names = [before, next].map(|index| &FACTORY[index].info.name);
            assert!(
                found[0] <= allowed[0] && found[1] <= allowed[1],
                "{names:?}: {found:?} over {allowed:?}"
            );
            let is_mono = |index: usize| FACTORY[index].get(param("voice.mode")) != 0.0;
            if is_mono(before) && !is_mono(next) {
                host.play(&CHORD[..3], 1000).unwrap();
            }
            before = next;
        }
        host.play(&RELEASE, 1).unwrap();
        assert_nothing_sticks(&mut host);
    }
}

/// These sounds have almost no treble, so any click or burst of noise stands out there.
#[test]
fn hundreds_of_changes_between_pure_sounds_stay_pure_however_fast_they_come() {
    let presets: Vec<Preset> = [
        "",
        "osc1.tune=-12 master.gain=-24",
        "osc1.unison=5 osc1.pan=-0.5",
        "filter1.type=lp24 filter1.cutoff=300 filter1.q=4",
        "filter1.type=ladder filter1.cutoff=500",
        "shaper1.type=tanh filter1.to=shaper1 shaper1.drive=-6",
        "osc2.on=true osc2.table=sine osc2.to=none pipe1.from=osc2 pipe1.to=osc1.phase pipe1.amount=0.3",
        "delay.on=true delay.time=0.01 delay.feedback=0.5 chorus.on=true",
        "reverb.on=true reverb.mix=0.6 reverb.predelay=0",
    ]
    .map(|settings| sine_with(&format!("master.gain=-18 {settings}")))
    .into();
    for mut random in rounds(1) {
        let mut host = playing(&presets[0]);
        let mut heard = host.play(&CHORD, 2000).unwrap().left;
        for _ in 0..400 {
            host.load(&presets[random.usize(..presets.len())]).unwrap();
            heard.extend(
                finite(host.play(&[], 1 + (random.usize(..4000) >> random.usize(..8))).unwrap()).left,
            );
        }
        let share = peak(&treble(&heard, 4)) / peak(&heard);
        assert!(share < 1e-3, "the treble reaches {} dB", 20.0 * share.log10());
        assert!(peak(&host.play(&[], SECOND / 2).unwrap().left[SECOND / 4..]) > 0.01, "the chord was lost");
        host.play(&RELEASE, 1).unwrap();
        assert_nothing_sticks(&mut host);
    }
}
