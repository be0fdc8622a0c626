//! Formats and parses parameter values as text. The plugin, the editor, presets and `--set` all use this.

mod number;
mod quantity;

use wavedock_dsp::param::{Form, Measure, ModKey};
use wavedock_dsp::{Key, Param};

use crate::{Error, Result, suggest};

pub(crate) use quantity::Quantity;

/// Shows a value in its real unit, to the precision that a knob needs: `1.5 kHz`, `250 ms`, `50%`, `lp24`.
pub fn format(param: Param, value: f32) -> String {
    let spec = param.spec();
    let value = spec.clamp(value);
    match spec.form {
        Form::Choice => param.choice(value).map_or_else(|| "none".to_owned(), |choice| choice.to_string()),
        Form::Switch => (if value == 0.0 { "off" } else { "on" }).to_owned(),
        _ => format_with_unit(spec.measure, value.into()),
    }
}

/// Reads what someone typed into a control: `1,5k`, `A4`, `250ms`, `-6 dB`, `50%`, `LP24`.
///
/// A number outside the range is clamped. If the control shows a percentage, a bare number whose size is
/// above 1 is read as a percentage.
pub fn parse(param: Param, text: &str) -> Result<f32> {
    let spec = param.spec();
    if matches!(spec.form, Form::Choice | Form::Switch) {
        return parse_exact(param, text);
    }
    let (number, is_bare) = Quantity::of(param).read(text)?;
    let is_percentage = spec.measure == Measure::Fraction && is_bare && number.abs() > 1.0;
    Ok(spec.clamp(if is_percentage { number / 100.0 } else { number } as f32))
}

/// As [`parse`], for text typed over a control that reads `shown`: a bare number is in the unit shown.
///
/// The exception is a number far too large for kilohertz or seconds, which is taken as hertz or
/// milliseconds. Nobody who types 500 over "1.5 kHz" means 500 kHz.
#[doc(hidden)]
pub fn parse_as_shown(param: Param, text: &str, shown: &str) -> Result<f32> {
    let spec = param.spec();
    let quantity = Quantity::of(param);
    let is_bare = matches!(quantity.read(text), Ok((_, true)));
    let unit = match number::split(shown) {
        Ok((_, unit)) if is_bare => unit,
        _ => return parse(param, text),
    };
    let (mut number, _) = quantity.read(&format!("{text} {unit}"))?;
    if matches!(&*unit, "khz" | "s") && number > 2.0 * f64::from(spec.max()) {
        number /= 1000.0;
    }
    Ok(spec.clamp(number as f32))
}

/// As [`parse`], but a value that is out of range is an error. It is for files and commands, where the user
/// would not see that it was clamped.
pub(crate) fn parse_exact(param: Param, text: &str) -> Result<f32> {
    match param.spec().form {
        Form::Switch => switch(text).map(f32::from),
        Form::Choice => {
            let choice = param.choice_named(text.trim()).or_else(|| param.choice_named(&plain_name(text)));
            choice.map(|choice| choice.value()).ok_or_else(|| unknown_choice(param, text.trim()))
        }
        _ => Quantity::of(param).parse(text),
    }
}

fn unknown_choice(param: Param, text: &str) -> Error {
    match Param::from_id(text) {
        Some(target) if param == ModKey::To.of(param.unit().index()) => no_dock(target),
        _ => suggest::unknown("one of its choices", text, param.choices().map(|choice| choice.to_string())),
    }
}

pub(crate) fn no_dock(param: Param) -> Error {
    Error::invalid(format!("{param} is not continuous, so it has no dock for mods"))
}

/// Normalises a name to the spelling of ids: `One shot` and `one-shot` both become `one_shot`.
#[doc(hidden)]
pub fn plain_name(text: &str) -> String {
    text.trim().to_lowercase().replace([' ', '-'], "_")
}

/// Parses `true`, `on`, `yes` or `1`, or their opposites.
#[doc(hidden)]
pub fn switch(text: &str) -> Result<bool> {
    match &*plain_name(text) {
        "true" | "on" | "yes" | "1" => Ok(true),
        "false" | "off" | "no" | "0" => Ok(false),
        _ => Err(suggest::unknown("true or false", text, ["true", "false", "on", "off"])),
    }
}

/// Formats a number with its unit, without trailing zeros.
fn format_with_unit(measure: Measure, value: f64) -> String {
    // The value is rounded before the prefix is chosen, so that 999.99 Hz shows as 1 kHz and not as 1000 Hz.
    let significant = |digits: usize| format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    let (number, decimals, symbol) = match measure {
        Measure::Hertz if significant(4) >= 1000.0 => (significant(4) / 1000.0, 3, " kHz"),
        Measure::Hertz => (significant(4), 4, " Hz"),
        Measure::Seconds if significant(3) < 1.0 => (significant(3) * 1000.0, 2, " ms"),
        Measure::Seconds => (significant(3), 2, " s"),
        Measure::Fraction => (value * 100.0, 1, "%"),
        Measure::Stretch => (significant(3), 4, "×"),
        Measure::Decibels => (value, 1, " dB"),
        Measure::Semitones => (value, 2, " st"),
        Measure::Cents => (value, 1, " cents"),
        _ => (significant(4), 4, ""),
    };
    let digits = format!("{number:.decimals$}");
    match digits.trim_end_matches('0').trim_end_matches('.') {
        "-0" => format!("0{symbol}"),
        digits => format!("{digits}{symbol}"),
    }
}
