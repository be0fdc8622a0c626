//! Gives each part of a song its presets and its place in the mix.

mod channels;
mod general_midi;
mod voices;

use std::collections::BTreeSet;

use wavedock_dsp::Key;
use wavedock_dsp::param::MasterKey;
use wavedock_presets::{Library, Preset};

use crate::mixer::Strip;
use crate::song::{Effect, PartSettings, SongSettings};
use crate::{Action, Error, Score, Song};

/// The most parts in a song. Each part has its own engines, so this limits the memory used.
const MAX_PARTS: usize = 256;

/// The user's choices of which preset plays which part. The default leaves every choice to the song.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Casting {
    /// Plays every part that `parts` does not name. If it is the only choice and the song is a MIDI file, one
    /// engine receives all the channels, as the plugin would, and the mixer is bypassed.
    pub preset: Option<Preset>,
    /// Presets for single parts. The key is a channel number, an instrument's name or a part's name in the
    /// song file.
    pub parts: Vec<(String, Preset)>,
    /// Parameter ids and values to set in every preset.
    pub settings: Vec<(String, String)>,
    /// Makes a part of each MIDI channel even if `preset` plays them all.
    pub split: bool,
    /// Switches the limiter off, for a caller that sets the level afterwards.
    pub unlimited: bool,
}

/// A song that is ready for a [`Mixer`](crate::Mixer).
#[derive(Debug)]
pub struct Arrangement {
    pub(crate) parts: Vec<Part>,
    pub(crate) effects: Vec<Effect>,
    /// The master effects and limiter. `None` if one engine plays everything.
    pub(crate) master: Option<Preset>,
    /// The master level, as a linear gain.
    pub(crate) level: f32,
    /// The tempo map that the send effects and the master effects follow.
    pub(crate) tempo: Score,
    /// The silence before the music, in seconds.
    pub(crate) lead_in: f64,
    /// When the last note ends, in seconds after the lead-in.
    pub(crate) last_note: f64,
    /// A fixed time from the last note's end to the song's end, in seconds. Without it, the song ends at
    /// silence.
    pub(crate) tail: Option<f64>,
    warnings: Vec<String>,
}

/// One mixer channel, with the music and the presets that feed it.
#[derive(Debug)]
pub(crate) struct Part {
    pub name: String,
    /// At least one preset. A program change in `score` is an index into this list.
    pub presets: Vec<Preset>,
    pub score: Score,
    pub strip: Strip,
}

impl Arrangement {
    /// The names of the stems: the parts, then the send effects. Their sum is the input of the master.
    pub fn stems(&self) -> impl Iterator<Item = &str> {
        self.parts.iter().map(|part| &*part.name).chain(self.effects.iter().map(|effect| &*effect.name))
    }

    /// Every preset that plays.
    pub fn presets(&self) -> impl Iterator<Item = &Preset> {
        self.parts.iter().flat_map(|part| &part.presets)
    }

    /// When the last note ends, in seconds, including the lead-in.
    pub fn seconds(&self) -> f64 {
        self.lead_in + self.last_note
    }

    /// Warnings about names that were not found, each saying what was used instead.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

impl Song {
    /// Chooses the presets that play each part. A Notelist score's instruments are looked up in `library`.
    pub fn arrange(self, library: &Library, casting: &Casting) -> Result<Arrangement, Error> {
        let last_note = self.seconds();
        let is_plain_midi = self.plan.is_none() && self.notelists.is_empty();
        let Self { mut midi, notelists, plan, .. } = self;
        let SongSettings { parts: roles, effects, mut master, level, lead_in, tail } =
            plan.unwrap_or_default();
        let mut arranger = Arranger {
            library,
            casting,
            roles: &roles,
            effects,
            parts: Vec::new(),
            warnings: Vec::new(),
            parts_with_notes: BTreeSet::new(),
        };

        // One preset and a plain MIDI file need no mixer: a single engine plays every channel.
        let needs_mixer =
            !is_plain_midi || !casting.parts.is_empty() || casting.split || casting.preset.is_none();
        if !needs_mixer
            && let Some(preset) = &casting.preset
            && let Some(score) = midi.pop()
        {
            let mut preset = arranger.with_settings(preset.clone(), None)?;
            if casting.unlimited {
                disable_limiter(&mut preset);
            }
            let name = preset.info.name.clone();
            arranger.parts.push(Part { name, presets: vec![preset], score, strip: Strip::default() });
        }
        arranger.add_voices(notelists)?;
        for score in &midi {
            arranger.add_channels(score)?;
        }
        arranger.warn_of_unused_parts();

        let Arranger { parts, effects, warnings, .. } = arranger;
        // The effects follow the tempo map of the first part.
        let mut tempo_changes = Vec::new();
        if needs_mixer && let Some(part) = parts.first() {
            let events = part.score.events().iter();
            tempo_changes
                .extend(events.filter(|event| matches!(event.action, Action::Tempo { .. })).cloned());
        }
        if casting.unlimited {
            disable_limiter(&mut master);
        }
        let master = needs_mixer.then_some(master);
        let tempo = Score::from_events(tempo_changes);
        Ok(Arrangement { parts, effects, master, level, tempo, lead_in, last_note, tail, warnings })
    }
}

/// Collects the parts, effects and warnings of an arrangement while it is built.
struct Arranger<'a> {
    library: &'a Library,
    casting: &'a Casting,
    roles: &'a [PartSettings],
    effects: Vec<Effect>,
    parts: Vec<Part>,
    warnings: Vec<String>,
    /// The lower-case name and the channel number of every part that has notes.
    parts_with_notes: BTreeSet<String>,
}

impl<'a> Arranger<'a> {
    /// The preset that the user, or else the song file, assigns to the part with this name and channel.
    fn assigned_preset(
        &mut self,
        name: &str,
        channel: Option<i64>,
        role: Option<&'a PartSettings>,
    ) -> Result<Option<Preset>, Error> {
        let keys = [name.to_lowercase(), channel.map(|channel| channel.to_string()).unwrap_or_default()];
        let named = self.casting.parts.iter().rfind(|(key, _)| keys.contains(&key.to_lowercase()));
        self.parts_with_notes.extend(keys);
        // The song file's `set` values are meant for its own preset, so they do not apply to the user's.
        match named.map(|(_, preset)| preset).or(self.casting.preset.as_ref()) {
            Some(preset) => self.for_mixing(preset.clone(), None).map(Some),
            None => role
                .and_then(|role| role.preset.clone())
                .map(|preset| self.for_mixing(preset, role))
                .transpose(),
        }
    }

    /// Prepares a preset to play into the mixer. Its limiter is switched off, because the mix has headroom
    /// above full scale and one limiter on the master.
    fn for_mixing(&self, mut preset: Preset, role: Option<&PartSettings>) -> Result<Preset, Error> {
        disable_limiter(&mut preset);
        self.with_settings(preset, role)
    }

    /// Applies the song file's settings for this part, and then the user's.
    fn with_settings(&self, mut preset: Preset, role: Option<&PartSettings>) -> Result<Preset, Error> {
        let settings = role.into_iter().flat_map(|role| &role.settings).chain(&self.casting.settings);
        preset.set_all(settings.map(|(id, value)| (&**id, &**value)))?;
        Ok(preset)
    }

    fn add(&mut self, part: Part) -> Result<(), Error> {
        if self.parts.len() == MAX_PARTS {
            return Err(Error::new(format!("more than {MAX_PARTS} parts, the limit for a song")));
        }
        self.parts.push(part);
        Ok(())
    }

    fn warn(&mut self, warning: String) {
        if self.warnings.len() < MAX_PARTS && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// Warns of each part that the user or the song file names, but that has no notes.
    fn warn_of_unused_parts(&mut self) {
        let casting = self.casting;
        let roles = self.roles;
        for name in casting.parts.iter().map(|(name, _)| name).chain(roles.iter().map(|role| &role.name)) {
            if !self.parts_with_notes.contains(&name.to_lowercase()) {
                self.warn(format!("the part \"{name}\" is no channel or instrument that has notes"));
            }
        }
    }
}

fn disable_limiter(preset: &mut Preset) {
    preset.set_value(MasterKey::Limiter.of(0), 0.0);
}
