//! What units, parameters and choices are called where people read them.

use wavedock_dsp::Param;
use wavedock_dsp::param::{Choose, Key, ModKey, Unit};

/// A unit's name, such as `Oscillator 2` or `Master`.
pub fn unit_name(unit: Unit) -> String {
    let kind = unit.kind();
    if kind.count() > 1 { format!("{} {}", kind.title(), unit.index() + 1) } else { kind.title().to_owned() }
}

/// A parameter's name among all the others, such as `Oscillator 2 Warp amount`.
pub fn full_name(param: Param) -> String {
    // A control's label may lean on its neighbours, as "Amount" does on "Warp". Its key may not.
    let (spec, unit) = (param.spec(), unit_name(param.unit()));
    let from_key = spelled(spec.key);
    let leans = from_key.split(' ').count() > spec.name.split(' ').count();
    format!("{unit} {}", if leans { &from_key } else { spec.name })
}

/// The choice that `value` stands for, such as `Smooth saw` or `Filter 1 Cutoff`.
pub fn choice_name(param: Param, value: f32) -> String {
    if param == ModKey::To.of(param.unit().index())
        && let Some(target) = Option::<Param>::from_value(value)
    {
        return full_name(target);
    }
    param.choice(value).map(|choice| spelled(&choice.to_string())).unwrap_or_default()
}

/// A name from a preset file as it would be written in prose: `lfo2` is `LFO 2`.
pub fn spelled(id: &str) -> String {
    const CAPITALS: [&str; 10] = ["lfo", "cc", "lp", "hp", "bp", "am", "fm", "adsr", "mpe", "eq"];
    let mut words = Vec::new();
    for word in id.split(['_', '.']) {
        let (letters, number) =
            word.split_at(word.trim_end_matches(|letter: char| letter.is_ascii_digit()).len());
        if CAPITALS.contains(&letters) {
            words.extend([letters.to_uppercase(), number.to_owned()]);
        } else if letters.chars().all(char::is_alphabetic) {
            words.extend([letters.to_owned(), number.to_owned()]);
        } else {
            words.push(word.to_owned());
        }
    }
    words.retain(|word| !word.is_empty());
    let mut text = words.join(" ");
    text.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
    text
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn ids_read_as_prose() {
        let ids = ["lfo2", "lp24", "osc1.am", "smooth_saw", "1/16", "cc74", ""];
        assert_eq!(ids.map(spelled), ["LFO 2", "LP 24", "Osc 1 AM", "Smooth saw", "1/16", "CC 74", ""]);
    }

    #[test]
    fn no_two_parameters_share_a_full_name() {
        let mut seen = HashSet::new();
        for param in Param::all() {
            assert!(seen.insert(full_name(param)), "{param} is also called {}", full_name(param));
        }
    }
}
