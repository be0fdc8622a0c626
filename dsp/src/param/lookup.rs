//! Finds parameters and choices by their exact names while compiling, so firmware never has to.

use super::choice::List;
use super::{Form, Kind, Node, Param, Port, Source};

/// The parameter with this id.
pub(crate) const fn param(id: &str) -> Option<Param> {
    let mut kinds = Kind::ALL;
    while let [kind, later @ ..] = kinds {
        kinds = later;
        let Some(rest) = after(id.as_bytes(), kind.id().as_bytes()) else { continue };
        let numbered = if kind.count() > 1 { number(rest) } else { Some((1, rest)) };
        let Some((number @ 1.., [b'.', key @ ..])) = numbered else { continue };
        let (Some(unit), mut row) = (kind.unit(number - 1), 0) else { continue };
        while row < kind.specs().len() {
            if let Some([]) = after(key, kind.specs()[row].key.as_bytes()) {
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
        Some(List::Names(names)) => position(names, name),
        Some(_) if position(&["none"], name).is_some() => Some(0),
        Some(List::Sources) => route(Source::SPELLINGS, name),
        Some(List::Nodes) => route(Node::SPELLINGS, name),
        Some(List::Ports) => route(Port::SPELLINGS, name),
        Some(List::Targets) => match param(name) {
            Some(target) if matches!(target.spec().form, Form::Knob) => Some(target.index() + 1),
            _ => None,
        },
    };
    match code {
        Some(code) => Some(code as f32),
        None => None,
    }
}

const fn position(names: &[&str], name: &str) -> Option<usize> {
    let mut index = 0;
    while index < names.len() {
        if let Some([]) = after(name.as_bytes(), names[index].as_bytes()) {
            return Some(index);
        }
        index += 1;
    }
    None
}

/// Codes count from 1, after `none`.
const fn route(mut spellings: &[(&str, usize, usize)], name: &str) -> Option<usize> {
    let mut code = 1;
    while let [(pattern, count, first), later @ ..] = spellings {
        match matched(name.as_bytes(), pattern.as_bytes()) {
            Some(number) if number >= *first && number - *first < *count => {
                return Some(code + number - *first);
            }
            _ => (spellings, code) = (later, code + *count),
        }
    }
    None
}

/// The number that `text` has where `pattern` has `{}`, or 0 if it has none.
const fn matched(mut text: &[u8], mut pattern: &[u8]) -> Option<usize> {
    let mut found = 0;
    loop {
        match (text, pattern) {
            ([], []) => return Some(found),
            (_, [b'{', b'}', rest @ ..]) => match number(text) {
                Some((number, after)) => (found, text, pattern) = (number, after, rest),
                None => return None,
            },
            ([a, after @ ..], [b, rest @ ..]) if *a == *b => (text, pattern) = (after, rest),
            _ => return None,
        }
    }
}

/// What follows `start` in `text`.
const fn after<'a>(mut text: &'a [u8], mut start: &[u8]) -> Option<&'a [u8]> {
    loop {
        match (text, start) {
            (_, []) => return Some(text),
            ([a, after @ ..], [b, rest @ ..]) if *a == *b => (text, start) = (after, rest),
            _ => return None,
        }
    }
}

/// The number that `text` starts with, and what follows it.
const fn number(text: &[u8]) -> Option<(usize, &[u8])> {
    let (mut number, mut rest) = (0_usize, text);
    while let [digit @ b'0'..=b'9', after @ ..] = rest {
        (number, rest) = (number.saturating_mul(10).saturating_add((*digit - b'0') as usize), after);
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
            for entry in each.choices().filter(|_| each.unit().index() == 0) {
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
