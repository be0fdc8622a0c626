//! Tests of formatting and parsing parameter values.

use crate::common::assert_fails;
use wavedock_dsp::Param;
use wavedock_presets::{Preset, value};

fn param(id: &str) -> Param {
    Param::from_id(id).unwrap()
}

#[test]
fn a_bare_number_takes_the_unit_that_it_is_typed_over() {
    for (id, shown, typed, expected) in [
        ("env1.attack", "100 ms", "500", 0.5),
        ("env1.attack", "100 ms", "0,5", 0.0005),
        ("env1.attack", "100 ms", "2 s", 2.0),
        ("env1.attack", "1.5 s", "2", 2.0),
        ("env1.attack", "1.5 s", "500", 0.5),
        ("filter1.cutoff", "1.5 kHz", "2.5", 2500.0),
        ("filter1.cutoff", "1.5 kHz", "80", 80.0),
        ("filter1.cutoff", "1.5 kHz", "A4", 440.0),
        ("filter1.cutoff", "440 Hz", "2000", 2000.0),
        ("osc1.level", "50%", "1", 0.01),
        ("osc1.level", "50%", "80", 0.8),
    ] {
        assert_eq!(value::parse_as_shown(param(id), typed, shown).unwrap(), expected, "{typed} over {shown}");
    }
    // Whatever a control shows, typing its number back must give the same reading.
    for param in Param::all().filter(|param| param.has_dock()) {
        for place in [0.0, 0.3, 0.7, 1.0] {
            let shown = value::format(param, param.spec().denormalize(place));
            let number = shown.trim_end_matches(|c: char| !c.is_ascii_digit());
            assert_eq!(
                value::format(param, value::parse_as_shown(param, number, &shown).unwrap()),
                shown,
                "{param}"
            );
        }
    }
}

#[test]
fn a_preset_sets_the_players_settings_that_it_mentions_even_at_their_defaults() {
    let mut player = Preset::default();
    player
        .set_all([("voice.mpe", "on"), ("voice.mpe_bend_range", "24"), ("tuning.reference", "432")])
        .unwrap();
    for (text, expected) in [
        ("format = 1", [1.0, 24.0, 432.0]),
        ("voice.mpe = false", [0.0, 24.0, 432.0]),
        ("voice.mpe_bend_range = 12\ntuning.reference = 440", [1.0, 12.0, 440.0]),
    ] {
        let saved_again = Preset::from_embedded(text).unwrap().to_text();
        let loaded = Preset::from_embedded(&saved_again).unwrap().with_player_settings_of(&player);
        let [mpe, range] = ["voice.mpe", "voice.mpe_bend_range"].map(|id| loaded.get(param(id)));
        assert_eq!([mpe, range, loaded.tuning().reference()], expected, "{text}");
    }
    assert_eq!(player.without_player_settings().to_text(), Preset::default().to_text());
}

#[test]
fn a_value_may_be_typed_in_many_ways() {
    let cases: [(&str, f32, &[&str]); 10] = [
        (
            "filter1.cutoff",
            1500.0,
            &["1.5 kHz", "1,5k", "1500hz", " 1 500 Hz", "1'500", "1,500.0", "1.500,0", "1.5e3"],
        ),
        ("filter1.cutoff", 440.0, &["A4", "a4", ".44K"]),
        ("lfo1.rate", 0.125, &["0,125", "1/8 Hz"]),
        ("env1.attack", 0.25, &["250ms", "0,25 s", "250 MS", "0.25 seconds"]),
        ("env1.release", 0.001, &["0", "1 ms"]),
        ("master.gain", -6.0, &["-6 dB", "−6dB", "- 6", "-6,0"]),
        ("osc1.level", 0.1, &["10%", "10 %", "-20 dB"]),
        ("osc1.tune", 12.0, &["+12 st", "1 octave", "1200 cents"]),
        ("osc1.ratio", 1.5, &["3/2", "1.5x"]),
        ("osc2.on", 1.0, &["true", "ON", "Yes", "1"]),
    ];
    for (id, expected, texts) in cases {
        for text in texts {
            let mut preset = Preset::default();
            preset.set(id, text).unwrap();
            assert_eq!(
                [preset.get(param(id)), value::parse(param(id), text).unwrap()],
                [expected; 2],
                "{text}"
            );
        }
    }
}

#[test]
fn what_is_unclear_or_out_of_range_gets_a_message() {
    for (id, text, cause) in [
        ("filter1.cutoff", "1,500", "filter1.cutoff: \"1,500\" is ambiguous: write 1500 or 1.5"),
        ("filter1.cutoff", "250 ms", "not a frequency"),
        ("filter1.cutoff", "1e99", "outside 10 to 22000 Hz"),
        ("osc1.level", "50", "did you mean \"50%\"?"),
        ("env1.attack", "250", "did you mean \"250 ms\"?"),
        ("osc1.unison", "2.5", "not a whole number"),
        ("osc1.on", "maybe", "not true or false"),
        ("filter1.type", "lp42", "did you mean \"lp24\"?"),
        ("mod1.from", "velocty", "did you mean \"velocity\"?"),
        ("mod1.to", "filter1.cutof", "did you mean \"filter1.cutoff\"?"),
        ("mod1.to", "osc1.unison", "has no dock"),
        ("pipe1.to", "osc1.phse", "did you mean \"osc1.phase\"?"),
    ] {
        assert_fails(Preset::default().set(id, text), cause);
    }
    for text in ["", "nan", "inf", "1/0", "1.2.3", "12 34", "--1", "."] {
        assert_fails(Preset::default().set("filter1.q", text), "not a number");
    }
}

#[test]
fn a_control_clamps_and_takes_a_bare_percentage() {
    assert_eq!(value::parse(param("filter1.cutoff"), "99k"), Ok(22_000.0));
    assert_eq!(value::parse(param("osc1.pan"), "-50"), Ok(-0.5));
    assert_eq!(value::parse(param("osc1.unison"), "2.6"), Ok(3.0));
}

#[test]
fn values_show_in_real_units() {
    for (id, number, text) in [
        ("filter1.cutoff", 440.0, "440 Hz"),
        ("filter1.cutoff", 999.99, "1 kHz"),
        ("env1.attack", 0.0123, "12.3 ms"),
        ("env1.attack", 10.0, "10 s"),
        ("osc1.pan", -0.000_01, "0%"),
        ("master.gain", -6.02, "-6 dB"),
        ("voice.polyphony", 30.0, "30"),
        ("osc1.on", 1.0, "on"),
    ] {
        assert_eq!(value::format(param(id), number), text);
    }
}

/// Hosts and validators rely on this.
#[test]
fn what_is_shown_reads_back_as_something_shown_the_same() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut preset = Preset::default();
    for param in Param::all().filter(|param| param.unit().index() == 0) {
        for place in [0.0, 0.5, 1.0].into_iter().chain(std::iter::repeat_with(|| random.f32()).take(30)) {
            let text = value::format(param, param.spec().denormalize(place));
            assert_eq!(value::format(param, value::parse(param, &text).unwrap()), text, "{param}");
            preset.set(&param.to_string(), &text).unwrap();
        }
    }
}
