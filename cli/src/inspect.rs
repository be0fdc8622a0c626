//! `wavedock inspect`: reports what a score, audio file, wavetable, tuning or preset holds.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use serde_json::{Value, json};
use wavedock_dsp::param::Kind;
use wavedock_presets::audio::Audio;
use wavedock_presets::{EXTENSION, Frames, Keymap, Library, Preset, Scale, Tuning};
use wavedock_score::{Score, Song};

use crate::terminal::{self, json_number};

#[derive(clap::Args)]
pub struct Args {
    /// A MIDI file, a Notelist score, a song file, an audio file, a wavetable, a Scala scale or keymap, or a preset
    file: PathBuf,
    /// Cut a wavetable into frames of this many samples, whatever the file says
    #[arg(long, value_name = "N")]
    frame_size: Option<usize>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

/// A file's properties, in the order in which they are printed. A null appears only in the JSON output.
type Properties = Vec<(&'static str, Value)>;

pub fn run(args: &Args) -> Result<()> {
    let properties = properties(&args.file, args.frame_size)?;
    if args.json {
        return terminal::print_json(&properties.into_iter().collect());
    }
    let rows = properties.iter().map(|(key, value)| [key.replace('_', " "), to_text(value)]);
    terminal::print_table(rows.filter(|[_, text]| !text.is_empty()))
}

/// Formats a value for the text table. Numbers are rounded to three decimals.
fn to_text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(to_text).collect::<Vec<_>>().join(", "),
        Value::Number(number) if let Some(number) = number.as_f64() => {
            ((number * 1e3).round() / 1e3).to_string()
        }
        other => other.to_string(),
    }
}

/// Identifies the file by its first bytes, or failing that by its extension, and reads its properties.
fn properties(path: &Path, frame_size: Option<usize>) -> Result<Properties> {
    let mut start = Vec::new();
    File::open(path)
        .and_then(|file| file.take(12).read_to_end(&mut start))
        .with_context(|| path.display().to_string())?;
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    match &*extension {
        _ if Score::is_midi(&start) => score(path),
        _ if Audio::is_audio(&start) => audio(path, frame_size),
        _ if Frames::is_table(&start) => table(path, frame_size),
        _ if Song::is_song(path) => score(path),
        "wav" | "wave" | "aif" | "aiff" | "aifc" | "flac" => audio(path, frame_size),
        "wt" | "wavetable" => table(path, frame_size),
        "scl" => scale(path),
        "kbm" => keymap(path),
        EXTENSION | "toml" => preset(path),
        _ => bail!(
            "{}: not a MIDI, Notelist, song, WAV, AIFF, FLAC, .wt, .wavetable, .scl, .kbm or .{EXTENSION} file",
            path.display()
        ),
    }
}

fn score(path: &Path) -> Result<Properties> {
    let song = Song::open(path, &Library::open(), None)?;
    for line in song.messages().flat_map(str::lines) {
        terminal::say(line);
    }
    for warning in song.warnings() {
        terminal::warn(warning);
    }
    Ok(vec![
        ("kind", "score".into()),
        ("notes", song.note_count().into()),
        ("seconds", song.seconds().into()),
        ("midi_channels", song.midi_channels().into()),
    ])
}

fn audio(path: &Path, frame_size: Option<usize>) -> Result<Properties> {
    let audio = Audio::open(path)?;
    let mut properties = vec![
        ("kind", "audio".into()),
        ("channels", audio.channels.into()),
        ("rate", audio.rate.into()),
        ("samples", audio.length().into()),
        ("seconds", (audio.length() as f64 / f64::from(audio.rate)).into()),
        ("peak", json_number(audio.samples.iter().fold(0.0, |peak, sample| sample.abs().max(peak)))),
        ("root", audio.root_key.map(json_number).into()),
        ("loop", audio.loop_range.as_ref().map(|range| json!([range.start, range.end])).into()),
    ];
    match Frames::from_audio(&audio, frame_size) {
        Ok(frames) => properties.extend(frame_properties(&frames)),
        Err(error) if frame_size.is_some() => return Err(error).context(path.display().to_string()),
        Err(error) => properties.push(("not_a_wavetable", error.to_string().into())),
    }
    Ok(properties)
}

fn table(path: &Path, frame_size: Option<usize>) -> Result<Properties> {
    let mut properties = vec![("kind", "wavetable".into())];
    properties.extend(frame_properties(&Frames::open(path, frame_size)?));
    Ok(properties)
}

fn frame_properties(frames: &Frames) -> Properties {
    vec![
        ("frames", frames.count().into()),
        ("frame_size", frames.size().into()),
        ("stepped", frames.is_stepped().into()),
    ]
}

fn scale(path: &Path) -> Result<Properties> {
    let scale = Scale::open(path)?;
    Ok(vec![
        ("kind", "scale".into()),
        ("description", scale.description().into()),
        ("degrees", scale.cents().len().into()),
        ("cents", scale.cents().into()),
    ])
}

fn keymap(path: &Path) -> Result<Properties> {
    let keymap = Keymap::open(path)?;
    let (key, hz) = keymap.reference();
    let mut tuning = Tuning::default();
    tuning.keymap = Some(keymap);
    Ok(vec![
        ("kind", "keymap".into()),
        ("reference_key", key.into()),
        ("reference_hz", hz.into()),
        ("sounding_keys", tuning.frequencies().iter().flatten().count().into()),
    ])
}

fn preset(path: &Path) -> Result<Properties> {
    let preset = Preset::open(path)?;
    let info = &preset.info;
    let oscillators = || 0..Kind::Osc.count();
    let tables = oscillators().map(|osc| preset.table(osc)).filter(|table| **table != Default::default());
    let macros =
        (0..Kind::Macro.count()).map(|index| preset.macro_name(index)).filter(|name| !name.is_empty());
    Ok(vec![
        ("kind", "preset".into()),
        ("name", json!(info.name)),
        ("category", json!(info.category)),
        ("author", json!(info.author)),
        ("description", json!(info.description)),
        ("tags", json!(info.tags)),
        ("macros", macros.collect()),
        ("tables", tables.map(|table| table.name()).collect()),
        (
            "sample_names",
            oscillators().filter_map(|osc| preset.sample(osc)).map(|sample| sample.name()).collect(),
        ),
        ("scale", preset.tuning().scale.as_ref().map(Scale::name).into()),
        ("keymap", preset.tuning().keymap.as_ref().map(Keymap::name).into()),
        (
            "changed_parameters",
            preset.values().filter(|(param, value)| *value != param.default_value()).count().into(),
        ),
    ])
}
