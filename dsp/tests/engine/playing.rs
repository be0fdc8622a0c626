//! Playing: voice allocation, pedals, glide, MPE, tuning, channel volume and the limiter.

use wavedock_dsp::assets::Tuning;
use wavedock_dsp::bake::Wave;
use wavedock_dsp::{Event, Note, Notes};

use crate::measure::*;
use crate::rig::*;

/// The keys from 36 to 108 that sound at about full level, once fades have finished.
fn keys(rig: &mut Rig) -> Vec<u8> {
    let spectrum = Spectrum::of(&rig.wait(0.15).play(0.6));
    (36..=108).filter(|&key| spectrum.level(hertz(key.into())) > 0.9).collect()
}

/// The pitch that sounds, as a fractional MIDI note.
fn pitch(rig: &mut Rig) -> f32 {
    69.0 + cents(Spectrum::of(&rig.wait(0.1).play(0.2)).pitch(), 440.0) / 100.0
}

#[test]
fn sixty_four_voices_sound_and_the_next_takes_the_oldest() {
    let mut rig = Rig::sine("voice.polyphony=64");
    (44..108).for_each(|key| _ = rig.on(key));
    assert_eq!(keys(&mut rig), (44..108).collect::<Vec<_>>());
    assert_eq!(keys(rig.on(108)), (45..=108).collect::<Vec<_>>());
}

#[test]
fn stealing_takes_a_released_voice_first_and_fades_it() {
    let mut rig = Rig::sine("voice.polyphony=2 env1.release=30 env1.release_curve=-1");
    let before = rig.on(48).on(55).wait(0.1).off(55).play(0.0103);
    assert!(click(&[before, rig.on(64).play(0.1)].concat()) < -60.0);
    assert_eq!(keys(&mut rig), [48, 64]);
    assert_eq!(rig.engine.pop_ended_note(), Some(Note::new(0, 55)));
}

#[test]
fn velocity_follows_the_square_law_through_the_channels_curve() {
    let level = |status: u8| {
        peak(&Rig::sine("voice.velocity=1 channel2.velocity_curve=0.5").midi(&[status, 69, 32]).play(0.1))
    };
    let soft = 32.0_f32 / 127.0;
    assert_near(level(0x90), soft.powi(2), 1e-3);
    assert_near(level(0x91), ((-2.0 * soft).exp_m1() / (-2_f32).exp_m1()).powi(2), 1e-3);
}

#[test]
fn each_pedal_holds_its_own_notes_on_its_own_channel() {
    let mut rig = Rig::sine("");
    rig.midi(&[0xB0, 64, 127]).on(60).off(60).midi(&[0x91, 62, 127, 62, 0]);
    assert_eq!(keys(&mut rig), [60]);
    rig.midi(&[0xB0, 64, 0]).on(64).midi(&[0xB0, 66, 127]).on(67).off(64).off(67);
    assert_eq!(keys(&mut rig), [64]);
    assert_eq!(keys(rig.on(64).off(64).on(72).midi(&[0xB0, 123, 0])), [64]);
    assert_eq!(keys(rig.midi(&[0xB0, 121, 0])), []);
}

#[test]
fn all_sound_off_ends_notes_and_tails_without_a_click_and_spares_the_next_note() {
    let mut rig = Rig::sine("env1.release=5 delay.on=1 delay.feedback=0.9 reverb.on=1");
    let before = rig.midi(&[0xB0, 64, 127]).on(60).wait(1.0).play(0.01);
    assert!(click(&[before, rig.midi(&[0xB0, 120, 0]).play(0.03)].concat()) < -55.0);
    assert_eq!(peak(&rig.play(1.0)), 0.0);
    assert_eq!(keys(Rig::sine("").on(60).wait(0.1).midi(&[0xB0, 120, 0]).on(62)), [62]);
}

#[test]
fn bend_ranges_and_tunings_add_up() {
    let mut rig = Rig::sine("voice.tune=1");
    assert_near(pitch(rig.on(60).midi(&[0xE0, 127, 127])), 63.0, 1e-3);
    assert_near(pitch(rig.midi(&[0xB0, 101, 0, 100, 0, 6, 7, 38, 50])), 68.5, 1e-3);
    assert_near(pitch(rig.midi(&[0xB0, 100, 1, 6, 96, 100, 2, 6, 52])), 57.0, 1e-3);
    assert_near(pitch(rig.midi(&[0xB0, 99, 0, 98, 0, 6, 1, 0xE1, 0, 0])), 57.0, 1e-3);
    assert_near(pitch(rig.midi(&[0xF0, 0x7F, 0x7F, 4, 4, 0, 67, 0xF7])), 60.0, 1e-3);
}

#[test]
fn mono_returns_to_the_held_key_and_only_legato_keeps_its_envelope() {
    for (mode, level) in [("mono", 1.0), ("legato", 0.2)] {
        let mut rig =
            Rig::sine(&format!("voice.mode={mode} env1.hold=0.02 env1.decay=0.05 env1.sustain=0.2"));
        assert_near(peak(&rig.on(60).wait(0.2).on(67).play(0.05)), level, 0.01);
        assert_near(pitch(rig.on(64).off(67)), 64.0, 1e-3);
        assert_near(pitch(rig.off(64)), 60.0, 1e-3);
        assert_eq!(rig.engine.sounding_voices(), 1);
    }
}

#[test]
fn glide_takes_its_time_when_the_preset_or_midi_asks() {
    let after_a_quarter = |patch: &str, bytes: &[u8]| {
        let mut rig = Rig::sine(&(route("mod1", "key", "osc2.tune", 60.0) + patch));
        rig.on(60).wait(0.1).midi(bytes).on(72).wait(0.253).sounding("osc2.tune")
    };
    assert_near(after_a_quarter("voice.glide=1", &[0x80, 60, 0]), 3.0, 0.02);
    assert_near(after_a_quarter("voice.glide=1 voice.glide_mode=held", &[0x80, 60, 0]), 12.0, 0.02);
    assert_near(after_a_quarter("voice.glide=1 voice.glide_mode=held voice.mode=legato", &[]), 3.0, 0.02);
    assert_near(after_a_quarter("voice.glide=1", &[0xB0, 65, 0]), 12.0, 0.02);
    assert_near(after_a_quarter("", &[0xB0, 65, 127, 5, 127]), 0.6, 0.02);
    assert_near(after_a_quarter("", &[0xB0, 5, 127, 84, 48]), -10.8, 0.02);
}

#[test]
fn mpe_gives_each_note_its_bend_and_the_master_all_of_them() {
    for (patch, setup) in [("voice.mpe=1", &[][..]), ("", &[0xB0, 101, 0, 100, 6, 6, 7])] {
        let mut rig = Rig::sine(patch);
        assert_eq!(keys(rig.midi(setup).midi(&[0x91, 84, 127, 0x92, 67, 127, 0xE1, 0, 32])), [60, 67]);
        assert_eq!(keys(rig.midi(&[0xE0, 0, 0])), [58, 65]);
        // A note that the master's pedal holds keeps its bend, even when its channel is bent again.
        assert_eq!(keys(rig.midi(&[0xB0, 64, 127, 0x81, 84, 0, 0xE1, 0, 64])), [58, 65]);
    }
}

#[test]
fn a_zone_change_stops_and_resets_only_the_channels_that_enter_or_leave() {
    let zone = |members: u8| [0xB0, 101, 0, 100, 6, 6, members];
    let mut rig = Rig::sine("");
    // Channels 1, 3 and 9 each hold a note that is bent down a tone.
    rig.midi(&[0x90, 50, 127, 0x92, 62, 127, 0x98, 74, 127, 0xE0, 0, 0, 0xE2, 0, 0, 0xE8, 0, 0]);
    assert_eq!(keys(&mut rig), [48, 60, 72]);
    assert_eq!(keys(rig.midi(&zone(3))), [72]);
    assert_eq!(keys(rig.midi(&[0x91, 55, 127, 0x92, 62, 127, 0xB0, 64, 127])), [55, 62, 72]);
    assert_eq!(keys(rig.midi(&zone(3))), [55, 62, 72]);
    assert_eq!(keys(rig.midi(&zone(1))), [55, 72]);
    // The master's pedal holds nothing on the channel that left.
    assert_eq!(keys(rig.midi(&[0x92, 64, 127, 64, 0])), [55, 72]);
}

#[test]
fn an_mpe_masters_pressure_and_slide_combine_with_a_notes_own() {
    let heard = |source: &str, bytes: &[u8]| {
        let mut rig = Rig::sine(&(route("mod1", source, "osc2.tune", 12.7) + "voice.mpe=1"));
        10.0 * rig.midi(&[0x91, 60, 127]).midi(bytes).wait(0.2).sounding("osc2.tune")
    };
    assert_near(heard("pressure", &[0xD1, 90, 0xD0, 0]), 90.0, 0.01);
    assert_near(heard("pressure", &[0xD0, 20, 0xD1, 90]), 110.0, 0.01);
    assert_near(heard("pressure", &[0xD1, 90, 0xD0, 90]), 127.0, 0.01);
    assert_near(heard("slide", &[0xB0, 74, 100]), 100.0, 0.01);
    assert_near(heard("slide", &[0xB1, 74, 30, 0xB0, 74, 64]), 30.0, 0.01);
    assert_near(heard("slide", &[0xB1, 74, 30, 0xB0, 74, 84]), 50.0, 0.01);
}

fn mixing(patch: &str) -> Rig {
    let mut rig = Rig::sine(patch);
    rig.engine.obey_volume_and_pan(true);
    rig
}

#[test]
fn volume_and_pan_change_nothing_unless_they_are_obeyed_and_moved() {
    let untouched = Rig::sine("").on(69).stereo(0.1);
    assert!(mixing("").on(69).stereo(0.1) == untouched);
    assert!(mixing("").midi(&[0xB0, 7, 100, 10, 64]).on(69).stereo(0.1) == untouched);
    assert!(Rig::sine("").midi(&[0xB0, 7, 20, 10, 0]).on(69).stereo(0.1) == untouched);
}

#[test]
fn channel_volume_is_a_fader_after_the_effects_and_does_not_click() {
    for (patch, status) in [("drive.on=1", 0x90), ("drive.on=1 voice.mpe=1", 0x93)] {
        let play = |volume: u8| mixing(patch).midi(&[0xB0, 7, volume, status, 69, 127]).play(0.1);
        for (quiet, loud) in play(50).into_iter().zip(play(100)) {
            assert_near(quiet, 0.25 * loud, 1e-6);
        }
    }
    let mut rig = mixing("");
    let before = rig.on(48).wait(0.1).play(0.0103);
    assert!(click(&[before, rig.midi(&[0xB0, 7, 0]).play(0.1)].concat()) < -55.0);
    assert_eq!(peak(&rig.play(0.1)), 0.0);
}

#[test]
fn each_channel_has_its_own_volume_and_pan() {
    let mut rig = mixing("");
    rig.midi(&[0x90, 60, 127, 0x91, 72, 127, 0xB0, 7, 50, 0xB1, 7, 120, 10, 127]);
    let [left, right] = rig.wait(0.15).stereo(0.6).map(|side| Spectrum::of(&side));
    assert_near(left.level(hertz(60.0)), 0.25, 0.01);
    assert_near(right.level(hertz(60.0)), 0.25, 0.01);
    assert_near(left.level(hertz(72.0)), 0.0, 0.01);
    assert_near(right.level(hertz(72.0)), 1.44 * 2_f32.sqrt(), 0.01);
}

#[test]
fn a_tuning_gives_each_key_its_frequency_or_silence() {
    let mut sound = sound_of(Wave::Sine);
    sound.tuning = Some(Tuning::from_hertz(|key| (key != 61).then_some(10.0 * f32::from(key))));
    let mut rig = Rig::new(sound, RATE, "");
    assert_eq!(peak(&rig.on(61).play(0.1)), 0.0);
    assert_near(Spectrum::of(&rig.tone(62, 0.3)).pitch(), 620.0, 0.02);
}

#[test]
fn no_order_of_events_leaves_a_note_stuck_or_unreported() {
    for seed in 0..300 {
        let mut dice = Dice(seed);
        let mut rig = Rig::sine("env1.release=0.005 voice.polyphony=3");
        let mut played = 0;
        let mut ended = 0;
        let channels = [0, 1, 2, 15];
        let keys = [60, 61, 62, 63, 64];
        for _ in 0..80 {
            let channel = dice.pick(&channels);
            let key = dice.pick(&keys);
            let value = dice.pick(&[0, 2, 127]);
            let note = Note { id: dice.pick(&[None, Some(1), Some(2)]), ..Note::new(channel, key) };
            match dice.below(12) {
                0..4 => {
                    played += 1;
                    rig.send(Event::NoteOn { note, velocity: 1.0 })
                }
                4 | 5 => rig.send(Event::NoteOff { notes: note.into(), velocity: f32::NAN }),
                6 | 7 => {
                    rig.midi(&[0xB0 | channel, dice.pick(&[64, 64, 66, 66, 65, 120, 121, 123, 126]), value])
                }
                8 => rig.midi(&[0xB0 | channel, 84, key, 101, 0, 100, 6, 6, value]),
                9 => rig.set(dice.pick(&[
                    "voice.mode=poly",
                    "voice.mode=mono",
                    "voice.mode=legato",
                    "voice.mpe=1",
                    "voice.mpe=0",
                    "osc2.on=1 osc2.source=string",
                ])),
                10 => rig.send(Event::Choke { notes: Notes { id: Some(1), ..Notes::default() } }),
                _ => rig.wait(dice.share() * 0.004),
            };
            ended += std::iter::from_fn(|| rig.engine.pop_ended_note()).count();
        }
        // Release the keys and pedals one by one. A panic message could hide a stuck note.
        for channel in channels {
            keys.iter().for_each(|&key| _ = rig.midi(&[0x80 | channel, key, 0]));
            rig.midi(&[0xB0 | channel, 64, 0, 66, 0]);
        }
        assert!(rig.wait(0.03).engine.is_silent(), "seed {seed}");
        assert_eq!(ended + std::iter::from_fn(|| rig.engine.pop_ended_note()).count(), played, "seed {seed}");
    }
}

#[test]
fn the_limiter_is_exact_below_its_threshold_and_never_lets_a_sample_past_full_scale() {
    let chord = |patch: &str| Rig::saw(patch).on(40).on(47).on(56).play(0.5);
    // This gain puts the peak at -3.01 dBFS, just below the limiter's threshold.
    let gain = -db(peak(&chord("master.gain=0"))) - 3.01;
    let quiet = chord(&format!("master.gain={gain} master.limiter=1"));
    assert!(peak(&quiet) > 0.7 && quiet == chord(&format!("master.gain={gain}")));
    for gain in [-6, 6, 24] {
        assert!((0.7..1.0).contains(&peak(&chord(&format!("master.gain={gain} master.limiter=1")))));
    }
    // A steady tone is turned down without being distorted.
    let spectrum = Spectrum::of(&Rig::sine("master.gain=15 master.limiter=1").tone(45, 0.5));
    assert!(db(spectrum.level(330.0)) < -55.0);
}
