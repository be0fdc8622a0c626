//! Parses numbers as people type them: with decimal commas, digit grouping, fractions and note names.

use crate::error::quoted;
use crate::{Error, Result};

/// Splits `1,5 kHz` into 1.5 and `khz`. The number is finite; it may be a fraction such as `3/2`.
pub(super) fn split(text: &str) -> Result<(f64, String)> {
    let plain = text.trim().to_lowercase().replace(['−', '–'], "-");
    let (mut number, mut rest) = leading_number(&plain, text)?;
    if let Some(after_slash) = rest.strip_prefix('/') {
        let (divisor, after_divisor) = leading_number(after_slash.trim_start(), text)?;
        rest = after_divisor;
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

/// Whether a character can only separate groups of digits, and is never a decimal mark.
fn is_group_separator(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\'' | '’' | '_')
}

/// Parses the number at the start of `text`, and returns it with the rest. `typed` is the original, for
/// messages.
fn leading_number<'a>(text: &'a str, typed: &str) -> Result<(f64, &'a str)> {
    let sign = if text.starts_with('-') { "-" } else { "" };
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text).trim_start();
    let mut rest =
        unsigned.trim_start_matches(|c| is_digit(c) || is_group_separator(c) || c == '.' || c == ',');
    let digits = unsigned[..unsigned.len() - rest.len()].trim_end();
    let mut exponent = "";
    if let Some(power) = rest.strip_prefix('e').map(|after| after.strip_prefix(['-', '+']).unwrap_or(after))
        && power.starts_with(is_digit)
    {
        (exponent, rest) = rest.split_at(rest.len() - power.trim_start_matches(is_digit).len());
    }

    // The last point or comma is the decimal mark. If that character occurs more than once, it groups digits
    // instead.
    let last_mark = digits.chars().rfind(|c| matches!(c, '.' | ','));
    let decimal_mark = last_mark.filter(|&mark| digits.matches(mark).count() == 1);
    let (whole, fraction) = decimal_mark.and_then(|mark| digits.split_once(mark)).unwrap_or((digits, ""));
    let groups: Vec<&str> = whole.split(|c| !is_digit(c)).collect();
    let leads_groups = (1..=3).contains(&groups[0].len()) && !whole.starts_with('0');
    if groups.len() > 1 && !(leads_groups && groups[1..].iter().all(|group| group.len() == 3)) {
        return Err(not_a_number(typed));
    }
    if decimal_mark == Some(',') && groups.len() == 1 && leads_groups && fraction.len() == 3 {
        let typed = quoted(typed);
        let decimal = format!("{whole}.{fraction}");
        let decimal = decimal.trim_end_matches('0').trim_end_matches('.');
        return Err(Error::invalid(format!("{typed} is ambiguous: write {whole}{fraction} or {decimal}")));
    }
    let number = format!("{sign}{}.{fraction}{exponent}", groups.concat()).parse();
    Ok((number.map_err(|_| not_a_number(typed))?, rest.trim_start()))
}

/// The MIDI key of a name such as `A4`, `f#2` or `Bb-1`. C4 is 60.
pub(super) fn key_of_note(text: &str) -> Option<f64> {
    let mut characters = text.trim().chars();
    let semitones_above_c = match characters.next()?.to_ascii_uppercase() {
        'C' => 0.0,
        'D' => 2.0,
        'E' => 4.0,
        'F' => 5.0,
        'G' => 7.0,
        'A' => 9.0,
        'B' => 11.0,
        _ => return None,
    };
    let after_letter = characters.as_str();
    let (shift, octave) = match characters.next()? {
        '#' | '♯' => (1.0, characters.as_str()),
        'b' | 'B' | '♭' => (-1.0, characters.as_str()),
        _ => (0.0, after_letter),
    };
    Some(12.0 * (f64::from(octave.trim_start().parse::<i8>().ok()?) + 1.0) + semitones_above_c + shift)
}
