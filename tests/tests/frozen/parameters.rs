//! The names and numbers by which presets, projects and automation find things.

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

/// A line for each parameter as the built plugin shows it, then one for each name in each list.
pub fn listing() -> String {
    let mut host = fresh();
    let (params, plugin) = (host.extension::<PluginParams>().unwrap(), host.handle());
    let mut buffer = ParamInfoBuffer::new();
    let range = |index| {
        params.get_info(&plugin, index, &mut buffer).map(|info| (info.id, info.min_value..info.max_value))
    };
    let ranges: HashMap<_, _> = (0..).map_while(range).collect();
    let in_vst3 = Vst3::new(VST3_CLASS).parameters();

    let line = |param: Param| {
        let (spec, id, default) = (param.spec(), clap_id(param), param.default_value());
        if spec.form == Form::Choice {
            return format!("{param} list = {}", param.choice(default).unwrap());
        }
        assert!(in_vst3.contains_key(&id.get()), "the VST3 lacks {param}");
        // Four figures, so that no difference of rounding counts.
        let round = |value: f32| format!("{value:.3e}").parse::<f32>().unwrap();
        let travel = [spec.min(), round(spec.denormalize(0.3)), round(spec.denormalize(0.7)), spec.max()];
        let dock = if param.has_dock() { "dock" } else { "-" };
        format!("{param} {id} {:?} {:?} {dock} {travel:?} = {default}", ranges[&id], spec.measure.symbol())
    };
    // Units of a kind share their lists, and a mod's targets are the docks above.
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
