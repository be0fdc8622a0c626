//! Which controls would do nothing as the sound stands, and so are not shown.
//!
//! A parameter with no rule here is always shown, so a new row of the table needs none.

use wavedock_dsp::Param;
use wavedock_presets::Preset;

use super::units::param_of;

/// Some keys of a kind of unit matter only while another of its keys is one of some values.
struct Rule {
    /// The ids of one or more kinds, between spaces.
    kinds: &'static str,
    keys: &'static [&'static str],
    on: &'static str,
    when: When,
}

enum When {
    Is(&'static [&'static str]),
    IsNot(&'static str),
    Above(f32),
    Zero,
}

use When::{Above, Is, IsNot, Zero};

const fn rule(kinds: &'static str, keys: &'static [&'static str], on: &'static str, when: When) -> Rule {
    Rule { kinds, keys, on, when }
}

#[rustfmt::skip]
const RULES: &[Rule] = &[
    rule("osc", &["tune", "ratio", "fixed", "frequency"], "source", IsNot("noise")),
    rule("osc", &["frequency"], "fixed", Above(0.0)),
    rule("osc", &["ratio"], "fixed", Zero),
    rule("osc", &["position", "stepped", "unison", "detune", "blend", "width", "scatter", "warp", "warp_amount"],
        "source", Is(&["wavetable"])),
    rule("osc", &["phase", "random_phase"], "source", Is(&["wavetable", "sequence"])),
    rule("osc", &["warp_amount"], "warp", IsNot("off")),
    rule("osc", &["color", "noise_rate"], "source", Is(&["noise"])),
    rule("osc", &["noise_rate"], "color", Is(&["held", "interpolated"])),
    rule("osc", &["decay", "damping", "brightness"], "source", Is(&["string"])),
    rule("osc", &["start", "play", "loop_start", "loop_end", "crossfade"], "source", Is(&["sample"])),
    rule("osc", &["loop_start", "loop_end", "crossfade"], "loop", IsNot("off")),
    rule("osc", &["loop_start", "loop_end", "crossfade"], "play", IsNot("one_shot")),
    rule("osc", &["loop"], "source", Is(&["sample", "sequence"])),
    rule("env", &["delay", "attack", "hold", "decay", "sustain", "attack_curve", "decay_curve"], "type", IsNot("drawn")),
    rule("filter", &["gain"], "type", Is(&["peak", "low_shelf", "high_shelf"])),
    rule("filter", &["vowel"], "type", Is(&["vowel"])),
    rule("shaper drive", &["bits"], "type", Is(&["crush"])),
    rule("lfo phaser flanger chorus", &["rate"], "sync", Zero),
    rule("delay", &["time"], "sync", Zero),
    rule("delay", &["taps"], "type", Is(&["multi_tap"])),
    rule("lfo phaser flanger chorus delay", &["division", "feel"], "sync", Above(0.0)),
    rule("eq", &["low_gain"], "low_type", IsNot("cut")),
    rule("eq", &["high_gain"], "high_type", IsNot("cut")),
    rule("reverb", &["modulation"], "type", IsNot("schroeder")),
    rule("voice", &["polyphony"], "mode", Is(&["poly"])),
];

/// These are dimmed instead, or turning a knob would move it from under the pointer.
const DIMMED: Rule = rule("osc", &["detune", "blend", "width", "scatter"], "unison", Above(1.0));

impl Rule {
    fn covers(&self, param: Param) -> bool {
        self.keys.contains(&param.spec().key)
            && self.kinds.split(' ').any(|id| id == param.unit().kind().id())
    }

    fn allows(&self, param: Param, preset: &Preset) -> bool {
        let Some(master) = param_of(param.unit(), self.on) else { return true };
        let value = preset.get(master);
        let is = |name: &str| master.choice_named(name) == master.choice(value);
        match self.when {
            Is(names) => names.iter().copied().any(is),
            IsNot(name) => !is(name),
            Above(least) => value > least,
            Zero => value == 0.0,
        }
    }
}

pub fn matters(param: Param, preset: &Preset) -> bool {
    RULES.iter().filter(|rule| rule.covers(param)).all(|rule| rule.allows(param, preset))
}

pub fn is_dimmed(param: Param, preset: &Preset) -> bool {
    DIMMED.covers(param) && !DIMMED.allows(param, preset)
}

#[cfg(test)]
mod tests {
    use wavedock_dsp::param::Unit;

    use super::*;

    #[test]
    fn every_rule_names_real_keys_and_choices() {
        for (rule, kind) in
            RULES.iter().chain([&DIMMED]).flat_map(|rule| rule.kinds.split(' ').map(move |kind| (rule, kind)))
        {
            let unit = Unit::all().find(|unit| unit.kind().id() == kind).expect(kind);
            let find = |key: &str| Param::from_id(&format!("{unit}.{key}")).expect(key);
            rule.keys.iter().for_each(|key| assert_ne!(find(key), find(rule.on)));
            let names = match &rule.when {
                Is(names) => names,
                IsNot(name) => std::slice::from_ref(name),
                _ => &[],
            };
            names.iter().for_each(|name| assert!(find(rule.on).choice_named(name).is_some(), "{name}"));
        }
    }
}
