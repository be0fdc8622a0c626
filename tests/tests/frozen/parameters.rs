//! Tests that the ids, ranges and defaults that presets, projects and automation rely on have not changed.

use std::collections::{HashMap, HashSet};

use clack_extensions::params::{ParamInfoBuffer, PluginParams};
use wavedock_dsp::Key;
use wavedock_dsp::Param;
use wavedock_dsp::param::{Form, ModKey};
use wavedock_tests::clap_id;

use crate::common::*;
use crate::vst3::Vst3;
use crate::{text, versions};

pub const VST3_CLASS: [u8; 16] = *b"WavedockSynth001";
const HEADING: &str = "# id, host id, host range, unit, dock, values along the travel, default";

/// The text of `parameters.txt`: a line for each parameter as the built plugin reports it, then one for each
/// choice.
pub fn listing() -> String {
    let mut host = fresh();
    let params = host.extension::<PluginParams>().unwrap();
    let plugin = host.handle();
    let mut buffer = ParamInfoBuffer::new();
    let range = |index| {
        params.get_info(&plugin, index, &mut buffer).map(|info| (info.id, info.min_value..info.max_value))
    };
    let ranges: HashMap<_, _> = (0..).map_while(range).collect();
    let in_vst3 = Vst3::new(VST3_CLASS).parameters();

    let line = |param: Param| {
        let spec = param.spec();
        let id = clap_id(param);
        let default = param.default_value();
        if spec.form == Form::Choice {
            return format!("{param} list = {}", param.choice(default).unwrap());
        }
        assert!(in_vst3.contains_key(&id.get()), "the VST3 lacks {param}");
        // Four significant figures, so that differences in rounding do not count.
        let round = |value: f32| format!("{value:.3e}").parse::<f32>().unwrap();
        let travel = [spec.min(), round(spec.denormalize(0.3)), round(spec.denormalize(0.7)), spec.max()];
        let dock = if param.has_dock() { "dock" } else { "-" };
        format!("{param} {id} {:?} {:?} {dock} {travel:?} = {default}", ranges[&id], spec.measure.symbol())
    };
    // All units of a kind have the same choices, so only the first is listed. A mod's targets are left out,
    // because the lines above already say which parameters have docks.
    let lists = Param::all().filter(|&param| param.unit().index() == 0 && param != ModKey::To.of(0));
    let names = lists.flat_map(|param| param.choices().map(move |choice| format!("{param} has {choice}")));
    [HEADING.into()].into_iter().chain(Param::all().map(line)).chain(names).map(|line| line + "\n").collect()
}

#[test]
fn no_id_range_taper_default_or_choice_has_changed() {
    let now = listing();
    let now: HashSet<_> = now.lines().collect();
    for version in versions() {
        let then = text(&version.join("expected/parameters.txt"));
        let lost: Vec<_> = then.lines().filter(|line| !now.contains(line)).collect();
        assert!(
            then.lines().count() > HEADING.lines().count() && lost.is_empty(),
            "no longer true: {lost:#?}"
        );
    }
}

#[test]
fn hosts_find_the_plugin_by_the_same_name() {
    assert_eq!(fresh().id(), "wavedock.synth");
}
