//! Rules for hiding controls that have no effect with their unit's current settings.
//!
//! A parameter with no rule is always shown, so a new parameter does not need one.

use wavedock_dsp::Param;
use wavedock_presets::Preset;

use super::params::param_of;

/// Says that some parameters are relevant only while another parameter of the same unit meets a condition.
struct Rule {
    /// The ids of the kinds of unit that the rule applies to, separated by spaces.
    kinds: &'static str,
    /// The keys of the parameters that the rule can hide.
    keys: &'static [&'static str],
    /// The key of the parameter that they depend on.
    on: &'static str,
    when: When,
}

/// A condition on the parameter that others depend on.
enum When {
    /// It is one of these choices.
    Is(&'static [&'static str]),
    /// It is any choice but this one.
    IsNot(&'static str),
    /// It is greater than this. `Above(0.0)` means that a switch is on.
    Above(f32),
    /// It is zero, which for a switch is off.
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

/// The unison controls are dimmed rather than hidden. Hiding them would rearrange the card, and move the
/// Unison knob from under the pointer while it is being dragged.
const DIMMED: Rule = rule("osc", &["detune", "blend", "width", "scatter"], "unison", Above(1.0));

impl Rule {
    /// Whether the rule applies to a parameter.
    fn covers(&self, param: Param) -> bool {
        self.keys.contains(&param.spec().key)
            && self.kinds.split(' ').any(|id| id == param.unit().kind().id())
    }

    /// Whether the rule's condition holds in the parameter's unit.
    fn allows(&self, param: Param, preset: &Preset) -> bool {
        let Some(dependency) = param_of(param.unit(), self.on) else { return true };
        let value = preset.get(dependency);
        let is = |name: &str| dependency.choice_named(name) == dependency.choice(value);
        match self.when {
            Is(names) => names.iter().copied().any(is),
            IsNot(name) => !is(name),
            Above(threshold) => value > threshold,
            Zero => value == 0.0,
        }
    }
}

/// Whether a parameter passes every rule that applies to it.
pub fn is_relevant(param: Param, preset: &Preset) -> bool {
    RULES.iter().filter(|rule| rule.covers(param)).all(|rule| rule.allows(param, preset))
}

/// Whether a parameter's control is shown, but dimmed because it has no effect.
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
            for key in rule.keys {
                assert_ne!(find(key), find(rule.on));
            }
            let names = match &rule.when {
                Is(names) => names,
                IsNot(name) => std::slice::from_ref(name),
                _ => &[],
            };
            for name in names {
                assert!(find(rule.on).choice_named(name).is_some(), "{name}");
            }
        }
    }
}
