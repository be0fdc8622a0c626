//! Changes made while a note is held must not click.

use std::sync::Arc;

use wavedock_dsp::bake::Wave;
use wavedock_dsp::param::{FilterType, OscSource, ShaperType};

use crate::measure::*;
use crate::rig::*;

/// The loudest click that a change causes, in dB. It is tried at several points in the wave's cycle and in
/// the control block.
fn click_of(patch: &str, change: impl Fn(&mut Rig)) -> f32 {
    let at = |seconds: f32| {
        let mut rig = Rig::sine(patch);
        let before = rig.on(57).wait(0.1).stereo(seconds);
        change(&mut rig);
        let after = rig.stereo(0.08);
        assert!(peak(&before[0]).max(peak(&after[0])) > 0.001);
        [0, 1].map(|side| db(band_peak(&[&before[side][..], &after[side]].concat(), 6_000.0, RATE / 2.0)))
    };
    [0.0101, 0.0113, 0.0127].into_iter().flat_map(at).fold(f32::MIN, f32::max)
}

#[track_caller]
fn assert_smooth(patch: &str, change: &str) {
    let click = click_of(patch, |rig| _ = rig.set(change));
    assert!(click < -50.0, "{change} after {patch}: {click} dB");
}

#[test]
fn types_and_wiring_fade() {
    for kind in FilterType::ALL {
        assert_smooth("filter1.type=lp24 filter1.cutoff=400", &format!("filter1.type={}", kind.name()));
    }
    assert_smooth("osc1.to=shaper1", &format!("shaper1.type={}", ShaperType::Tanh.name()));
    for source in [OscSource::Noise, OscSource::String, OscSource::Sample, OscSource::Sequence] {
        assert_smooth("filter1.type=lp24 filter1.cutoff=600", &format!("osc1.source={}", source.name()));
    }
    assert_smooth("osc2.on=1 osc2.to=none", &route("pipe1", "osc2", "osc1.phase", 2.0));
    assert_smooth("osc2.on=1 osc2.to=none", "osc2.to=out");
    for change in
        ["osc1.warp=bend", "master.pan_law=linear", "osc1.to=none", "osc1.to=out voice.quality=high"]
    {
        assert_smooth("", change);
    }
}

#[test]
fn knobs_and_switches_glide() {
    let changes = [
        "osc1.on=0",
        "osc2.on=1",
        "osc1.unison=7",
        "osc1.level=0.1",
        "osc1.pan=1",
        "osc1.phase=0.5",
        "osc1.fixed=1",
        "master.gain=-20",
        "env1.sustain=0.2",
        "filter1.cutoff=100",
        "filter1.mix=0",
    ];
    for change in changes {
        assert_smooth("filter1.type=lp12 env1.decay=0.01", change);
    }
    assert_smooth("osc1.unison=8", "osc1.unison=1");
    assert_smooth("osc1.pan=0.5 filter1.type=lp12 filter1.q=2", "osc1.pan=0");
}

#[test]
fn a_knob_that_calls_for_oversampling_brings_it_in_without_a_gap() {
    let fm = route("pipe1", "osc2", "osc1.phase", 1.0) + "osc2.to=none";
    for (patch, change) in [("filter1.type=lp12", "filter1.drive=3"), (&*fm, "osc2.on=1")] {
        assert_smooth(patch, change);
        let mut rig = Rig::sine(patch);
        let after = rig.on(69).wait(0.1).set(change).play(0.05);
        assert!(after.chunks(120).all(|cycle| peak(cycle) > 0.8) && rig.engine.voice_rate() == 4.0 * RATE);
    }
    assert_smooth("filter1.type=comb", "filter1.drive=3");
}

#[test]
fn routing_fades() {
    let docked = route("mod1", "constant", "osc1.level", -0.8)
        + &route("mod2", "lfo1", "voice.level", -0.9)
        + "lfo1.shape=square";
    for change in [
        "mod1.bypass=1",
        "mod1.to=osc1.pan",
        "mod1.from=wheel",
        "mod1.mode=scale",
        "mod1.out_max=0",
        "lfo1.shape=ramp mod1.depth=0",
    ] {
        assert_smooth(&docked, change);
    }
    assert_smooth("", &route("mod7", "velocity", "master.gain", -30.0));
}

#[test]
fn a_new_table_fades_in_and_the_old_one_is_let_go() {
    assert!(
        click_of("filter1.type=lp24", |rig| rig.engine.set_assets(Arc::new(sound_of(Wave::Square)))) < -50.0
    );
    let mut rig = Rig::sine("");
    let old = Arc::new(sound_of(Wave::Triangle));
    rig.engine.load(Arc::clone(&old));
    rig.on(57).wait(0.1).engine.set_assets(Arc::new(sound_of(Wave::Saw)));
    assert_near(Spectrum::of(&rig.wait(0.02).play(0.2)).level(440.0), std::f32::consts::FRAC_1_PI, 1e-3);
    assert_eq!(Arc::strong_count(&old), 1);
}

#[test]
fn a_preset_loads_through_a_fade_with_no_burst_and_held_keys_play_it() {
    let load = |rig: &mut Rig| {
        rig.engine.load(Arc::new(sound_of(Wave::Sine)));
        rig.set("osc1.level=0.05 master.gain=23.0103 osc1.tune=12 delay.on=0");
    };
    assert!(click_of("delay.on=1 delay.time=0.03", load) < -50.0);
    let mut rig = Rig::sine("");
    load(rig.on(57).wait(0.1));
    assert!(peak(&rig.play(0.05)) <= 1.001);
    assert_near(Spectrum::of(&rig.play(0.2)).level(440.0), 0.5, 1e-3);
}

#[test]
fn in_silence_a_load_is_whole_from_the_first_sample() {
    let patch = format!(
        "osc1.unison=3 filter1.type=ladder reverb.on=1 {}",
        route("mod1", "env2", "filter1.cutoff", 20.0)
    );
    let mut rig = Rig::sine("");
    rig.wait(0.1).engine.load(Arc::new(sound_of(Wave::Saw)));
    assert!(rig.set(&patch).on(60).play(0.02) == Rig::saw(&patch).wait(0.1).on(60).play(0.02));
}
