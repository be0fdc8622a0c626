//! Looks up parameters and choices by their exact names in `const` code. Firmware resolves its names at
//! compile time this way, and carries no strings.

use super::choice::ChoiceList;
use super::{Form, Kind, Node, Param, Port, Source};

/// The parameter with this id.
pub(crate) const fn param(id: &str) -> Option<Param> {
    let mut kinds = Kind::ALL;
    while let [kind, later @ ..] = kinds {
        kinds = later;
        let Some(rest) = strip_prefix(id.as_bytes(), kind.id().as_bytes()) else { continue };
        let numbered = if kind.count() > 1 { number(rest) } else { Some((1, rest)) };
        let Some((number @ 1.., [b'.', key @ ..])) = numbered else { continue };
        let Some(unit) = kind.unit(number - 1) else { continue };
        let mut row = 0;
        while row < kind.specs().len() {
            if let Some([]) = strip_prefix(key, kind.specs()[row].key.as_bytes()) {
                return Some(Param { unit, key: row as u8 });
            }
            row += 1;
        }
    }
    None
}

/// The value that sets a choice parameter to the entry with this name.
pub(crate) const fn choice(of: Param, name: &str) -> Option<f32> {
    let code = match of.spec().list {
        None => None,
        Some(ChoiceList::Names(names)) => position(names, name),
        Some(_) if position(&["none"], name).is_some() => Some(0),
        Some(ChoiceList::Sources) => route(Source::SPELLINGS, name),
        Some(ChoiceList::Nodes) => route(Node::SPELLINGS, name),
        Some(ChoiceList::Ports) => route(Port::SPELLINGS, name),
        Some(ChoiceList::Targets) => match param(name) {
            Some(target) if matches!(target.spec().form, Form::Knob) => Some(target.index() + 1),
            _ => None,
        },
    };
    match code {
        Some(code) => Some(code as f32),
        None => None,
    }
}

/// The index of `name` in `names`.
const fn position(names: &[&str], name: &str) -> Option<usize> {
    let mut index = 0;
    while index < names.len() {
        if let Some([]) = strip_prefix(name.as_bytes(), names[index].as_bytes()) {
            return Some(index);
        }
        index += 1;
    }
    None
}

/// The value of the source, node or port with this name. Values count from 1, because 0 is `none`.
const fn route(mut spellings: &[(&str, usize, usize)], name: &str) -> Option<usize> {
    let mut code = 1;
    while let [(pattern, count, first), later @ ..] = spellings {
        match match_pattern(name.as_bytes(), pattern.as_bytes()) {
            Some(number) if number >= *first && number - *first < *count => {
                return Some(code + number - *first);
            }
            _ => {
                spellings = later;
                code += *count;
            }
        }
    }
    None
}

/// Matches `text` against a pattern such as `osc{}.phase`. Returns the number in the place of `{}`, or 0 if
/// the pattern has no `{}`.
const fn match_pattern(mut text: &[u8], mut pattern: &[u8]) -> Option<usize> {
    let mut found = 0;
    loop {
        match (text, pattern) {
            ([], []) => return Some(found),
            (_, [b'{', b'}', rest @ ..]) => match number(text) {
                Some((number, after)) => {
                    found = number;
                    text = after;
                    pattern = rest;
                }
                None => return None,
            },
            ([a, after @ ..], [b, rest @ ..]) if *a == *b => {
                text = after;
                pattern = rest;
            }
            _ => return None,
        }
    }
}

/// The rest of `text`, if it begins with `start`.
const fn strip_prefix<'a>(mut text: &'a [u8], mut start: &[u8]) -> Option<&'a [u8]> {
    loop {
        match (text, start) {
            (_, []) => return Some(text),
            ([a, after @ ..], [b, rest @ ..]) if *a == *b => {
                text = after;
                start = rest;
            }
            _ => return None,
        }
    }
}

/// Parses the decimal number at the start of `text`, and returns it with the remaining text.
const fn number(text: &[u8]) -> Option<(usize, &[u8])> {
    let mut number = 0_usize;
    let mut rest = text;
    while let [digit @ b'0'..=b'9', after @ ..] = rest {
        number = number.saturating_mul(10).saturating_add((*digit - b'0') as usize);
        rest = after;
    }
    if rest.len() < text.len() { Some((number, rest)) } else { None }
}

#[cfg(test)]
mod tests {
    use std::string::ToString;

    use super::*;

    #[test]
    fn every_name_leads_back_to_what_displays_as_it() {
        for each in Param::all() {
            assert_eq!(param(&each.to_string()), Some(each));
            // All units of a kind have the same choices.
            if each.unit().index() > 0 {
                continue;
            }
            for entry in each.choices() {
                assert_eq!(choice(each, &entry.to_string()), Some(entry.value()), "{each} = {entry}");
            }
        }
    }

    #[test]
    fn near_misses_lead_nowhere() {
        for id in ["osc0.level", "osc9.level", "osc.level", "voice1.tune", "osc1.lev", "osc1.levels", ""] {
            assert_eq!(param(id), None, "{id}");
        }
        let wrong =
            [("mod1.from", "env0"), ("mod1.from", "cc128"), ("mod1.to", "osc1.on"), ("osc1.pan", "none")];
        for (id, name) in wrong {
            assert_eq!(choice(param(id).unwrap(), name), None, "{id} = {name}");
        }
    }
}
