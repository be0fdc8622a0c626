//! Parses a line of note names such as `C4 E4+G4:2`, for trying a sound without a file.

use crate::{Action, Error, Event};

const SECONDS_PER_BEAT: f64 = 0.5;
const DEFAULT_VELOCITY: u8 = 100;
const MAX_BEATS: f64 = 10_000.0;

pub(crate) fn read(text: &str) -> Result<Vec<Event>, Error> {
    let mut events = Vec::new();
    let mut now = 0.0;
    let mut octave = 4;
    for step in text.split(|c: char| c.is_whitespace() || c == ',').filter(|step| !step.is_empty()) {
        let fault = |cause: &str| Error::new(format!("cannot read the note \"{step}\": {cause}"));
        let beats = suffix(step, ':').map_or(Some(1.0), beats);
        let beats = beats.ok_or_else(|| fault("a length is a number of beats, such as :2, :0.5 or :1/3"))?;
        let velocity = suffix(step, '@').map_or(Some(DEFAULT_VELOCITY), velocity);
        let velocity = velocity.ok_or_else(|| fault("a velocity runs from @1 to @127"))?;
        let end = now + beats * SECONDS_PER_BEAT;
        let chord = step.split([':', '@']).next().unwrap_or_default();
        if !matches!(chord, "-" | "r" | "R") {
            for name in chord.split('+') {
                let key = key(name, &mut octave)
                    .ok_or_else(|| fault("write a name from C-1 to G9 such as F#3 or Bb2, or 0 to 127"))?;
                events.push(Event::new(now, Action::Midi([0x90, key, velocity])));
                events.push(Event::new(end, Action::Midi([0x80, key, 64])));
            }
        }
        now = end;
    }
    if events.is_empty() { Err(Error::new("no notes given; try \"C4 E4 G4\"")) } else { Ok(events) }
}

/// The text that follows `mark` in a step, up to the next mark.
fn suffix(step: &str, mark: char) -> Option<&str> {
    step.split_once(mark)?.1.split([':', '@']).next()
}

/// Parses a length in beats: a number or a fraction.
fn beats(text: &str) -> Option<f64> {
    let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
    let beats = numerator.parse::<f64>().ok()? / denominator.parse::<f64>().ok()?;
    (beats > 0.0 && beats <= MAX_BEATS).then_some(beats)
}

fn velocity(text: &str) -> Option<u8> {
    text.parse().ok().filter(|velocity| (1..=127).contains(velocity))
}

pub(crate) fn semitones_above_c(letter: char) -> Option<i32> {
    match letter.to_ascii_uppercase() {
        'C' => Some(0),
        'D' => Some(2),
        'E' => Some(4),
        'F' => Some(5),
        'G' => Some(7),
        'A' => Some(9),
        'B' => Some(11),
        _ => None,
    }
}

/// Parses a MIDI key number or a note name, where C4 is 60. A name without an octave uses the last one named.
fn key(name: &str, octave: &mut i8) -> Option<u8> {
    let key = name.parse::<i32>().ok().or_else(|| {
        let mut rest = name.chars();
        let letter = semitones_above_c(rest.next()?)?;
        let digits = rest.as_str().trim_start_matches(['#', '♯', 'b', '♭']);
        let accidentals = rest.as_str().strip_suffix(digits)?;
        let shift: i32 = accidentals.chars().map(|sign| if matches!(sign, '#' | '♯') { 1 } else { -1 }).sum();
        if !digits.is_empty() {
            *octave = digits.parse().ok()?;
        }
        Some(12 * (i32::from(*octave) + 1) + letter + shift)
    })?;
    u8::try_from(key).ok().filter(|&key| key < 128)
}
