//! What the host is shown of the parameters, and automating them.

use std::collections::HashSet;

use clack_extensions::params::{ParamInfoBuffer, ParamInfoFlags, PluginParams};
use clack_extensions::remote_controls::{PluginRemoteControls, RemoteControlsPageBuffer};
use wavedock_dsp::param::Kind;
use wavedock_tests::Message::{Modulation, On, Value};
use wavedock_tests::clap_id;

use crate::common::*;
use crate::{a4, pitch, settled};

#[test]
fn everything_but_the_choices_is_automatable_and_grouped_by_unit() {
    let mut host = fresh();
    let (params, plugin) = (host.extension::<PluginParams>().unwrap(), host.handle());
    assert_eq!(params.count(&plugin) as usize, automatable().count());
    let (mut buffer, mut ids) = (ParamInfoBuffer::new(), HashSet::new());
    assert!(params.get_info(&plugin, params.count(&plugin), &mut buffer).is_none());
    for (index, param) in (0..).zip(automatable()) {
        let info = params.get_info(&plugin, index, &mut buffer).unwrap();
        assert_eq!(info.id, clap_id(param));
        // VST3 keeps the top 2,080 numbers for MIDI controllers.
        assert!(ids.insert(info.id) && info.id.get() < (1 << 31) - 2080, "{param} needs another id");
        assert!(
            info.module.starts_with(param.unit().kind().title().as_bytes())
                && info.name.starts_with(info.module)
        );
        assert!(info.flags.contains(ParamInfoFlags::IS_AUTOMATABLE), "{param}");
        assert_eq!(
            info.flags.contains(ParamInfoFlags::IS_MODULATABLE_PER_NOTE_ID),
            param.has_dock(),
            "{param}"
        );
        assert_eq!(info.flags.contains(ParamInfoFlags::IS_STEPPED), !param.has_dock(), "{param}");
        assert_eq!(params.get_value(&plugin, info.id), Some(info.default_value), "{param}");
    }
}

#[test]
fn values_are_typed_and_shown_in_real_units() {
    let mut host = fresh();
    for (id, typed, shown) in [
        ("filter1.cutoff", "1,5k", "1.5 kHz"),
        ("filter2.cutoff", "A4", "440 Hz"),
        ("env1.attack", "0.25 s", "250 ms"),
        ("env1.attack", "500", "500 ms"),
        ("master.gain", "-6", "-6 dB"),
        ("osc3.level", "50%", "50%"),
        ("osc1.unison", "7", "7"),
        ("osc2.on", "ON", "on"),
    ] {
        let value = host.typed(param(id), typed).unwrap();
        host.play(&[(0, Value(param(id), value))], 1).unwrap();
        assert_eq!(host.shown(param(id)).unwrap(), shown);
    }
    assert!(host.typed(param("master.gain"), "loud").is_err());
    for param in automatable() {
        let shown = host.shown(param).unwrap();
        assert!(host.typed(param, &shown).is_ok(), "{param} shows {shown}");
    }
}

#[test]
fn automation_lands_on_the_same_sample_at_any_block_size_and_is_smoothed() {
    let (mut host, knob, moment) = (playing(&sine_with("")), param("osc1.level"), 5_003);
    let steady = host.play(&[(0, On(1, 45))], 12_000).unwrap().left;
    let takes = [1, 100, 4096].map(|block| {
        host.activate(RATE, block).unwrap();
        host.play(&[(0, Value(knob, 1.0)), (0, On(1, 45)), (moment, Value(knob, 0.0))], 12_000).unwrap().left
    });
    assert!(takes[0] == takes[1] && takes[1] == takes[2]);

    // The engine takes a new value up on its control grid.
    let departure = takes[0].iter().zip(&steady).position(|(moved, steady)| moved != steady).unwrap();
    assert!((moment..=moment + 64).contains(&departure), "{departure}");
    let steepest = |audio: &[f32]| audio.windows(2).map(|pair| (pair[1] - pair[0]).abs()).fold(0.0, f32::max);
    assert!(steepest(&takes[0]) < 1.5 * steepest(&steady));
    assert!(peak(&takes[0][11_000..]) < 1e-3 * peak(&steady));
}

#[test]
fn the_hosts_modulation_is_heard_but_not_saved() {
    let (preset, tune) = (sine_with("osc1.tune=0.3"), param("osc1.tune"));
    let mut host = playing(&preset);
    let octave = f64::from(12.0 / (tune.spec().max() - tune.spec().min()));
    assert_near(pitch(&settled(&mut host, [On(1, 69), Modulation(None, tune, octave)])), a4(12.3), 0.02);
    assert!(saved_preset(&mut host) == preset);
    assert_near(pitch(&settled(&mut host, [Modulation(None, tune, 0.0)])), a4(0.3), 0.02);
}

#[test]
fn a_knob_that_modulation_holds_at_its_end_still_takes_a_new_value() {
    let (mut host, knob) = (playing(&sine_with("")), param("osc1.level"));
    let full = level(&settled(&mut host, [On(1, 69), Modulation(None, knob, 0.6)]), 440.0);
    assert_near(level(&settled(&mut host, [Value(knob, 0.5)]), 440.0), full, 1e-4);
    assert_eq!(host.shown(knob).unwrap(), "50%");
    host.flush(&[Modulation(None, knob, -0.25)]).unwrap();
    assert_near(level(&settled(&mut host, []), 440.0) / full, 0.25, 1e-3);
}

#[test]
fn a_count_is_modulated_in_whole_steps() {
    let (mut host, count) = (playing(&sine_with("voice.polyphony=1")), param("voice.polyphony"));
    let left = settled(&mut host, [Modulation(None, count, 1.0), On(1, 45), On(2, 57), On(3, 69)]);
    assert_eq!([110.0, 220.0, 440.0].map(|hertz| level(&left, hertz) > 0.01), [false, true, true]);
}

#[test]
fn the_first_remote_page_is_the_macros() {
    let mut host = fresh();
    let (pages, plugin) = (host.extension::<PluginRemoteControls>().unwrap(), host.handle());
    let mut buffer = RemoteControlsPageBuffer::new();
    let macros: Vec<_> =
        Kind::Macro.units().flat_map(|unit| unit.params()).map(|knob| Some(clap_id(knob))).collect();
    assert_eq!(pages.get(&plugin, 0, &mut buffer).unwrap().param_ids[..], macros);

    let ids =
        (1..pages.count(&plugin)).flat_map(|page| pages.get(&plugin, page, &mut buffer).unwrap().param_ids);
    let ids: HashSet<_> = ids.flatten().collect();
    assert!(
        ["filter1.cutoff", "env1.attack", "reverb.mix"].iter().all(|id| ids.contains(&clap_id(param(id))))
    );
}
