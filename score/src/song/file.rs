//! Reads a song file: the TOML that lists a song's scores, parts, send effects and master settings.

use std::path::{Path, PathBuf};

use toml::de::DeTable;
use wavedock_dsp::param::{Kind, MasterKey, Unit};
use wavedock_dsp::{Key, Param};
use wavedock_presets::{EXTENSION, Library, Preset, internal};

use super::node::{self, Node, Result};
use super::{Effect, PartSettings, Song, SongSettings, extension};
use crate::Error;
use crate::mixer::{Automation, Strip};

/// The version of the format that this build reads.
const FORMAT: u32 = 1;
const MAX_BYTES: u64 = 1 << 20;
const MAX_SCORES: usize = 64;
const MAX_EFFECTS: usize = 16;
/// The longest lead-in or tail.
const MAX_SILENCE_SECONDS: f64 = 3_600.0;

fn effect_kinds() -> impl Iterator<Item = Kind> {
    Kind::ALL.iter().copied().filter(|kind| kind.is_effect())
}

fn read_text(path: &Path) -> wavedock_presets::Result<String> {
    internal::read_text(path, MAX_BYTES, "a song file")
}

/// Whether a TOML file has a `scores` key, which tells a song file from a preset.
pub fn lists_scores(path: &Path) -> bool {
    let lists = |line: &str| line.trim_start_matches([' ', '\t', '"']).to_lowercase().starts_with("scores");
    path.is_file() && read_text(path).is_ok_and(|text| text.lines().any(lists))
}

/// Adds the file's scores to `song`, and returns its other settings.
pub fn read(song: &mut Song, path: &Path, library: &Library, seed: Option<u64>) -> Result<SongSettings> {
    let written = read_text(path)?;
    // If the TOML cannot be repaired, the original is parsed, so that the parser locates the error.
    let source = internal::mended_toml(&written).unwrap_or(written);
    let table = DeTable::parse(&source)
        .map_err(|error| Error::new(error.message()).at(&source, error.span().map_or(0, |span| span.start)));
    let mut reader = Reader { song, library, folder: path.parent().unwrap_or(Path::new("")) };
    table
        .and_then(|table| reader.song(&node::entries(table.get_ref(), &source), seed))
        .map_err(|error| error.in_file(path))
}

struct Reader<'a> {
    song: &'a mut Song,
    library: &'a Library,
    /// The song file's folder, from which relative paths start.
    folder: &'a Path,
}

impl Reader<'_> {
    fn song(&mut self, entries: &[Node], seed: Option<u64>) -> Result<SongSettings> {
        let find = |name: &str| entries.iter().copied().find(|entry| entry.name() == name);
        if let Some(format) = find("format")
            && let version = format.integer(1..=u32::MAX)?
            && version > FORMAT
        {
            return Err(
                format.fault(format_args!("format {version} is a newer Wavedock's; this one reads {FORMAT}"))
            );
        }
        // The effects are read first, because the parts' sends refer to them.
        let mut plan = SongSettings::default();
        for entry in find("effects").map(named).transpose()?.unwrap_or_default() {
            if plan.effects.len() == MAX_EFFECTS {
                return Err(entry.key_fault(format_args!("a song may have {MAX_EFFECTS} effects")));
            }
            plan.effects.push(effect(entry)?);
        }
        let mut own_seed = 0;
        for &entry in entries {
            match &*entry.name() {
                "format" | "effects" | "scores" => {}
                "seed" => own_seed = entry.integer(0..=u32::MAX)?.into(),
                "lead_in" => plan.lead_in = entry.number(0.0..=MAX_SILENCE_SECONDS, "s")?,
                "tail" => plan.tail = Some(entry.number(0.0..=MAX_SILENCE_SECONDS, "s")?),
                "master" => master(entry, &mut plan)?,
                "parts" => {
                    for part in named(entry)? {
                        self.part(part, &mut plan)?;
                    }
                }
                _ => {
                    let keys = ["format", "scores", "lead_in", "tail", "seed", "parts", "effects", "master"];
                    return Err(entry.unknown("a key of a song file", keys));
                }
            }
        }
        let scores =
            find("scores").map(Node::items).filter(|scores| (1..=MAX_SCORES).contains(&scores.len()));
        let wanted = || {
            Error::new(format!("a song file lists 1 to {MAX_SCORES} scores, as in scores = [\"tune.nl\"]"))
        };
        for score in scores.ok_or_else(wanted)? {
            let path = self.path(score.text());
            if !path.is_file() {
                return Err(score.fault(format_args!("there is no file {}", path.display())));
            }
            if extension(&path) == "toml" {
                return Err(score.fault("a score is a MIDI file or a Notelist score, not another song file"));
            }
            self.song.add_score(&path, seed.unwrap_or(own_seed))?;
        }
        Ok(plan)
    }

    fn path(&self, written: &str) -> PathBuf {
        self.folder.join(written.trim().replace('\\', "/"))
    }

    fn part(&mut self, table: Node, plan: &mut SongSettings) -> Result<()> {
        let mut role = PartSettings { name: table.key.trim().to_owned(), ..PartSettings::default() };
        role.strip.sends = vec![Automation::constant(0.0); plan.effects.len()];
        for entry in table.entries()? {
            match &*entry.name() {
                "preset" => role.preset = Some(self.preset(entry)?),
                "set" => role.settings = self.settings(entry)?,
                "level" => role.strip.level = entry.gain()?,
                "pan" => {
                    role.strip.pan = pan(entry)?;
                    role.is_panned = true;
                }
                "mute" => role.is_muted = entry.switch()?,
                "channel" => {
                    role.midi_channel = Some(entry.integer(1..=16)? as u8);
                    if let Some(other) =
                        plan.parts.iter().find(|other| other.midi_channel == role.midi_channel)
                    {
                        return Err(
                            entry.fault(format_args!("the part \"{}\" has this channel already", other.name))
                        );
                    }
                }
                "sends" => {
                    for send in entry.entries()? {
                        let names = || plan.effects.iter().map(|effect| &effect.name);
                        let index =
                            names().position(|name| name.to_lowercase() == send.key.trim().to_lowercase());
                        let index =
                            index.ok_or_else(|| send.unknown("one of the song's effects", names()))?;
                        role.strip.sends[index] = Automation::constant(send.number(0.0..=4.0, "")? as f32);
                    }
                }
                _ => {
                    let keys = ["preset", "set", "channel", "level", "pan", "mute", "sends"];
                    return Err(entry.unknown("a key of a part", keys));
                }
            }
        }
        plan.parts.push(role);
        Ok(())
    }

    /// Loads a part's preset, from a path or else by name from the library.
    fn preset(&mut self, entry: Node) -> Result<Preset> {
        let path = self.path(entry.text());
        let preset = if extension(&path) == EXTENSION || path.is_file() {
            self.song.files.push(path.clone());
            Preset::open(path)
        } else {
            self.library.load(entry.text())
        };
        preset.map_err(|error| entry.fault(error))
    }

    /// Reads a part's `set` table. The values are tried on the default preset here, where an error can still
    /// point at its line.
    fn settings(&self, table: Node) -> Result<Vec<(String, String)>> {
        let mut settings = Vec::new();
        for (id, value) in
            table.entries()?.into_iter().map(Node::settings).collect::<Result<Vec<_>>>()?.concat()
        {
            // A value that names a file beside the song becomes that file's path.
            let path = self.path(value.text());
            let is_file = path.extension().is_some() && path.is_file();
            let text = if is_file { path.display().to_string() } else { value.text().to_owned() };
            if Param::from_id(&id).is_some() {
                Preset::default().set(&id, &text).map_err(|error| value.fault(error))?;
            }
            settings.push((id, text));
        }
        Preset::default()
            .set_all(settings.iter().map(|(id, text)| (&**id, &**text)))
            .map_err(|error| table.key_fault(error))?;
        Ok(settings)
    }
}

/// The entries of `[parts]` or `[effects]`. Their names must differ by more than letter case.
fn named(table: Node) -> Result<Vec<Node>> {
    let entries = table.entries()?;
    let mut names = std::collections::BTreeSet::new();
    for entry in &entries {
        if !names.insert(entry.key.trim().to_lowercase()) {
            return Err(entry.key_fault("this name is taken; letter case does not count"));
        }
    }
    Ok(entries)
}

fn pan(entry: Node) -> Result<Automation> {
    Ok(Automation::constant(entry.number(-1.0..=1.0, "")? as f32))
}

/// Reads one send effect.
fn effect(table: Node) -> Result<Effect> {
    let mut rack = Preset::default();
    let mut strip = Strip::default();
    let mut is_muted = false;
    rack.set_value(MasterKey::Limiter.of(0), 0.0);
    // A send effect is fully wet by default, because the parts already supply the dry signal.
    for param in effect_kinds().flat_map(Kind::units).flat_map(Unit::params) {
        if param.spec().key == "mix" {
            rack.set_value(param, 1.0);
        }
    }
    let mut effects = Vec::new();
    for entry in table.entries()? {
        match &*entry.name() {
            "level" => strip.level = entry.gain()?,
            "pan" => strip.pan = pan(entry)?,
            "mute" => is_muted = entry.switch()?,
            _ => effects.push(entry),
        }
    }
    if effects.is_empty() {
        return Err(table.key_fault("this needs an effect, such as reverb.decay = 3"));
    }
    set_effects(&mut rack, &effects, &["level", "pan", "mute"])?;
    if is_muted {
        strip.level = 0.0;
    }
    Ok(Effect { name: table.key.trim().to_owned(), rack, strip })
}

fn master(table: Node, plan: &mut SongSettings) -> Result<()> {
    let mut effects = Vec::new();
    for entry in table.entries()? {
        match &*entry.name() {
            "level" => plan.level = entry.gain()?,
            "limiter" => plan.master.set_value(MasterKey::Limiter.of(0), entry.switch()?.into()),
            _ => effects.push(entry),
        }
    }
    set_effects(&mut plan.master, &effects, &["level", "limiter"])
}

/// Sets effect parameters in `rack`. Naming an effect switches it on, unless its own `on` key says otherwise.
/// `other_keys` are the table's remaining keys, for suggestions in error messages.
fn set_effects(rack: &mut Preset, entries: &[Node], other_keys: &[&'static str]) -> Result<()> {
    let mut settings = Vec::new();
    for entry in entries {
        let name = entry.name();
        let unit = name.split('.').next().unwrap_or_default();
        if !effect_kinds().any(|kind| kind.id() == unit) {
            let keys = other_keys.iter().copied().chain(effect_kinds().map(Kind::id));
            return Err(entry.unknown("an effect or a key of this table", keys));
        }
        rack.set(&format!("{unit}.on"), "true")?;
        settings.extend(entry.settings()?);
    }
    for (id, value) in &settings {
        rack.set(id, value.text()).map_err(|error| value.fault(error))?;
    }
    Ok(())
}
