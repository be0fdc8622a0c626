//! The nearest name to a typo.

use crate::Error;
use crate::error::quoted;

/// Few enough names that listing them all helps more than it clutters.
const SHORT_LIST: usize = 20;

/// "`typed` is not `kind`", with the nearest of `names`, or all of them if they are few.
pub fn unknown<S: AsRef<str>>(kind: &str, typed: &str, names: impl IntoIterator<Item = S>) -> Error {
    let names: Vec<S> = names.into_iter().collect();
    let names: Vec<&str> = names.iter().map(AsRef::as_ref).collect();
    let mut cause = format!("{} is not {kind}", quoted(typed));
    if let Some(nearest) = nearest(typed, &names) {
        cause += &format!("; did you mean \"{nearest}\"?");
    } else if (1..=SHORT_LIST).contains(&names.len()) {
        cause += &format!("; choose from {}", names.join(", "));
    }
    Error::invalid(cause)
}

fn nearest<'a>(typed: &str, names: &[&'a str]) -> Option<&'a str> {
    let typed: String = typed.chars().take(100).flat_map(char::to_lowercase).collect();
    let scored = names.iter().filter_map(|&name| {
        let lower = name.to_lowercase();
        let edits = strsim::damerau_levenshtein(&typed, &lower);
        let is_part =
            typed.len() >= 3 && lower.len() >= 3 && (lower.contains(&typed) || typed.contains(&lower));
        let is_near = 2 * edits <= typed.chars().count().max(2);
        // A slip or two beats a shared part, and among equals the one that starts the same wins.
        let rank = (if is_part { edits.min(3) } else { edits }, edits, -strsim::jaro_winkler(&typed, &lower));
        (is_near || is_part).then_some((rank, name))
    });
    scored.min_by(|a, b| a.0.partial_cmp(&b.0).unwrap_or(std::cmp::Ordering::Equal)).map(|(_, name)| name)
}
