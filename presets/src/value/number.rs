//! Numbers as people type them.

use crate::error::quoted;
use crate::{Error, Result};

/// Splits `1,5 kHz` into 1.5 and `khz`. The number is finite; it may be a fraction such as `3/2`.
pub(super) fn split(text: &str) -> Result<(f64, String)> {
    let plain = text.trim().to_lowercase().replace(['−', '–'], "-");
    let (mut number, mut rest) = leading_number(&plain, text)?;
    if let Some(below) = rest.strip_prefix('/') {
        let divisor;
        (divisor, rest) = leading_number(below.trim_start(), text)?;
        number /= divisor;
    }
    if number.is_finite() { Ok((number, rest.to_owned())) } else { Err(not_a_number(text)) }
}

fn not_a_number(typed: &str) -> Error {
    Error::invalid(format!("{} is not a number", quoted(typed)))
}

fn is_digit(c: char) -> bool {
    c.is_ascii_digit()
}

/// Marks that only ever group digits.
fn is_gap(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\'' | '’' | '_')
}

fn leading_number<'a>(text: &'a str, typed: &str) -> Result<(f64, &'a str)> {
    let sign = if text.starts_with('-') { "-" } else { "" };
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text).trim_start();
    let mut rest = unsigned.trim_start_matches(|c| is_digit(c) || is_gap(c) || c == '.' || c == ',');
    let digits = unsigned[..unsigned.len() - rest.len()].trim_end();
    let mut exponent = "";
    if let Some(power) = rest.strip_prefix('e').map(|after| after.strip_prefix(['-', '+']).unwrap_or(after))
        && power.starts_with(is_digit)
    {
        (exponent, rest) = rest.split_at(rest.len() - power.trim_start_matches(is_digit).len());
    }

    // The last point or comma is the decimal mark, unless it occurs twice and so groups digits.
    let last_mark = digits.chars().rfind(|c| matches!(c, '.' | ','));
    let decimal_mark = last_mark.filter(|&mark| digits.matches(mark).count() == 1);
    let (whole, fraction) = decimal_mark.and_then(|mark| digits.split_once(mark)).unwrap_or((digits, ""));
    let groups: Vec<&str> = whole.split(|c| !is_digit(c)).collect();
    let leads_groups = (1..=3).contains(&groups[0].len()) && !whole.starts_with('0');
    if groups.len() > 1 && !(leads_groups && groups[1..].iter().all(|group| group.len() == 3)) {
        return Err(not_a_number(typed));
    }
    if decimal_mark == Some(',') && groups.len() == 1 && leads_groups && fraction.len() == 3 {
        let (typed, decimal) = (quoted(typed), format!("{whole}.{fraction}"));
        let decimal = decimal.trim_end_matches('0').trim_end_matches('.');
        return Err(Error::invalid(format!("{typed} is ambiguous: write {whole}{fraction} or {decimal}")));
    }
    let number = format!("{sign}{}.{fraction}{exponent}", groups.concat()).parse();
    Ok((number.map_err(|_| not_a_number(typed))?, rest.trim_start()))
}

/// The MIDI key of a name such as `A4`, `f#2` or `Bb-1`. C4 is 60.
pub(super) fn key_of_note(text: &str) -> Option<f64> {
    let mut rest = text.trim().chars();
    let letter = "C D EF G A B".find(rest.next()?.to_ascii_uppercase())? as f64;
    let (shift, octave) = match rest.clone().next()? {
        '#' | '♯' => (1.0, rest.next().map(|_| rest.as_str())?),
        'b' | 'B' | '♭' => (-1.0, rest.next().map(|_| rest.as_str())?),
        _ => (0.0, rest.as_str()),
    };
    Some(12.0 * (f64::from(octave.trim_start().parse::<i8>().ok()?) + 1.0) + letter + shift)
}
