//! Suggests the intended name when one is misspelt, for "did you mean" messages.

use crate::Error;
use crate::error::quoted;

/// The most names that an error message lists in full.
const SHORT_LIST: usize = 20;

/// The error "`typed` is not `kind`", with a hint. The hint is the most similar of `names`. Failing that, it
/// lists them all if they are few, or else the keys of the unit that `typed` starts with.
pub fn unknown<S: AsRef<str>>(kind: &str, typed: &str, names: impl IntoIterator<Item = S>) -> Error {
    let names: Vec<S> = names.into_iter().collect();
    let names: Vec<&str> = names.iter().map(AsRef::as_ref).collect();
    let unit = typed.split_once('.').map_or("", |(unit, _)| unit);
    let keys: Vec<&str> =
        names.iter().filter_map(|name| name.strip_prefix(unit)?.strip_prefix('.')).collect();
    let hint = match nearest(typed, &names) {
        Some(nearest) => format!("; did you mean \"{nearest}\"?"),
        None if (1..=SHORT_LIST).contains(&names.len()) => format!("; choose from {}", names.join(", ")),
        None if !unit.is_empty() && !keys.is_empty() => format!("; {unit} has {}", keys.join(", ")),
        None => String::new(),
    };
    Error::invalid(format!("{} is not {kind}{hint}", quoted(typed)))
}

/// The best match for `typed`, by Damerau-Levenshtein distance or because one name contains the other.
fn nearest<'a>(typed: &str, names: &[&'a str]) -> Option<&'a str> {
    let typed: String = typed.chars().take(100).flat_map(char::to_lowercase).collect();
    let scored = names.iter().filter_map(|&name| {
        let lower = name.to_lowercase();
        let edits = strsim::damerau_levenshtein(&typed, &lower);
        let is_part = starts_a_word_of(&typed, &lower) || starts_a_word_of(&lower, &typed);
        // One or two typos rank above a substring match. Jaro-Winkler similarity breaks ties, in favour of a
        // shared start.
        let rank = (if is_part { edits.min(3) } else { edits }, edits, -strsim::jaro_winkler(&typed, &lower));
        (is_part || is_typo(&typed, &lower)).then_some((rank, name))
    });
    scored.min_by(|a, b| a.0.partial_cmp(&b.0).unwrap_or(std::cmp::Ordering::Equal)).map(|(_, name)| name)
}

/// Whether `typed` is within about one edit in three letters of `name`. An id's unit and key are compared
/// separately, so that a correct unit cannot make up for a wrong key.
fn is_typo(typed: &str, name: &str) -> bool {
    match typed.split_once('.').zip(name.split_once('.')) {
        Some(((typed_unit, typed_key), (unit, key))) => is_typo(typed_unit, unit) && is_typo(typed_key, key),
        None => 3 * strsim::damerau_levenshtein(typed, name) <= typed.chars().count() + 1,
    }
}

/// Whether `part` occurs in `whole` at the start of a word. Its key, after any dot, must have three letters
/// or more.
fn starts_a_word_of(part: &str, whole: &str) -> bool {
    let is_long_enough = part.rsplit('.').next().is_some_and(|key| key.chars().count() >= 3);
    is_long_enough
        && whole.match_indices(part).any(|(start, _)| !whole[..start].ends_with(char::is_alphanumeric))
}

#[cfg(test)]
mod tests {
    use super::*;

    const NAMES: [&str; 8] =
        ["saw", "pan", "time", "Slow Glass", "osc1.pan", "osc2.pan", "osc1.position", "filter1.cutoff"];

    #[test]
    fn a_typo_or_a_part_finds_its_name() {
        for (typed, meant) in [
            ("swa", "saw"),
            ("sawtooth", "saw"),
            ("glass", "Slow Glass"),
            ("SlowGlass", "Slow Glass"),
            ("osc2.pna", "osc2.pan"),
            ("osc1.pos", "osc1.position"),
            ("cutoff", "filter1.cutoff"),
            ("filter.cutof", "filter1.cutoff"),
            ("filter1_cutoff", "filter1.cutoff"),
        ] {
            assert_eq!(nearest(typed, &NAMES), Some(meant), "{typed}");
        }
    }

    #[test]
    fn another_short_word_is_not_a_typo() {
        for typed in ["", "x", "gain", "tone", "company", "osc1.gain", "osc1.q", "filter1.q"] {
            assert_eq!(nearest(typed, &NAMES), None, "{typed}");
        }
    }

    #[test]
    fn a_right_unit_with_a_wrong_key_lists_its_keys() {
        let names = (1..=30).flat_map(|unit| ["pan", "level"].map(|key| format!("osc{unit}.{key}")));
        assert_eq!(
            unknown("an id", "osc2.gain", names).to_string(),
            "\"osc2.gain\" is not an id; osc2 has pan, level"
        );
    }
}
