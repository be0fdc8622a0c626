//! The names of units, parameters and choices, as the user sees them.

use wavedock_dsp::Param;
use wavedock_dsp::param::{Choose, Key, ModKey, Unit};

/// A unit's name, such as `Oscillator 2` or `Master`.
pub fn unit_name(unit: Unit) -> String {
    let kind = unit.kind();
    if kind.count() > 1 { format!("{} {}", kind.title(), unit.index() + 1) } else { kind.title().to_owned() }
}

/// A parameter's unique name, such as `Oscillator 2 Warp amount`.
pub fn full_name(param: Param) -> String {
    // A knob's label may rely on its neighbour for context, as "Amount" does beside "Warp". The key
    // (`warp_amount`) never does, so it is used instead when it has more words.
    let spec = param.spec();
    let from_key = display_name(spec.key);
    let key_says_more = from_key.split(' ').count() > spec.name.split(' ').count();
    let name = if key_says_more { &from_key } else { spec.name };
    format!("{} {name}", unit_name(param.unit()))
}

/// The choice that `value` stands for, such as `Smooth saw` or `Filter 1 Cutoff`.
pub fn choice_name(param: Param, value: f32) -> String {
    if param == ModKey::To.of(param.unit().index())
        && let Some(target) = Option::<Param>::from_value(value)
    {
        return full_name(target);
    }
    param.choice(value).map(|choice| display_name(&choice.to_string())).unwrap_or_default()
}

/// Turns an id from a preset file into words for the screen: `lfo2` becomes `LFO 2`.
pub fn display_name(id: &str) -> String {
    const ACRONYMS: [&str; 10] = ["lfo", "cc", "lp", "hp", "bp", "am", "fm", "adsr", "mpe", "eq"];
    let mut words = Vec::new();
    for word in id.split(['_', '.']) {
        let (letters, number) =
            word.split_at(word.trim_end_matches(|letter: char| letter.is_ascii_digit()).len());
        if ACRONYMS.contains(&letters) {
            words.extend([letters.to_uppercase(), number.to_owned()]);
        } else if letters.chars().all(char::is_alphabetic) {
            words.extend([letters.to_owned(), number.to_owned()]);
        } else {
            words.push(word.to_owned());
        }
    }
    words.retain(|word| !word.is_empty());
    let mut text = words.join(" ");
    if let Some(initial) = text.get_mut(..1) {
        initial.make_ascii_uppercase();
    }
    text
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn ids_read_as_prose() {
        let ids = ["lfo2", "lp24", "osc1.am", "smooth_saw", "1/16", "cc74", ""];
        assert_eq!(ids.map(display_name), ["LFO 2", "LP 24", "Osc 1 AM", "Smooth saw", "1/16", "CC 74", ""]);
    }

    #[test]
    fn no_two_parameters_share_a_full_name() {
        let mut seen = HashSet::new();
        for param in Param::all() {
            assert!(seen.insert(full_name(param)), "{param} is also called {}", full_name(param));
        }
    }
}
