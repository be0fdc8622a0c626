//! Gives each part of a song its presets and its place in the mix.

mod channels;
mod general_midi;
mod voices;

use std::collections::BTreeSet;

use wavedock_dsp::Key;
use wavedock_dsp::param::MasterKey;
use wavedock_presets::{Library, Preset};

use crate::mixer::Strip;
use crate::song::{Effect, Plan, Role};
use crate::{Action, Error, Score, Song};

/// Each has engines of its own, so this bounds the memory.
const MAX_PARTS: usize = 256;

/// The user's say in which preset plays what. The default leaves it all to the song.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Casting {
    /// Plays everything that `parts` does not name. Alone with a MIDI file, it is one engine that
    /// hears all the channels, as the plugin would, and there is no mixer.
    pub preset: Option<Preset>,
    /// Presets for channels, by number, and for instruments and a song file's parts, by name.
    pub parts: Vec<(String, Preset)>,
    /// Ids and values to set in every preset.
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
    /// Absent if one engine plays everything.
    pub(crate) master: Option<Preset>,
    pub(crate) level: f32,
    /// What the effects and the master follow.
    pub(crate) tempo: Score,
    pub(crate) lead_in: f64,
    pub(crate) last_note: f64,
    pub(crate) tail: Option<f64>,
    warnings: Vec<String>,
}

#[derive(Debug)]
pub(crate) struct Part {
    pub name: String,
    /// At least one. The score's program changes count in these.
    pub presets: Vec<Preset>,
    pub score: Score,
    pub strip: Strip,
}

impl Arrangement {
    /// The names of the parts and then of the shared effects, whose sum the master hears.
    pub fn stems(&self) -> impl Iterator<Item = &str> {
        self.parts.iter().map(|part| &*part.name).chain(self.effects.iter().map(|effect| &*effect.name))
    }

    /// Every preset that plays.
    pub fn presets(&self) -> impl Iterator<Item = &Preset> {
        self.parts.iter().flat_map(|part| &part.presets)
    }

    /// When the last note ends, lead-in included.
    pub fn seconds(&self) -> f64 {
        self.lead_in + self.last_note
    }

    /// What was named but not found, and what was done about it.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

impl Song {
    /// Settles what plays each part. A Notelist score's instruments are looked for in `library`.
    pub fn arrange(self, library: &Library, casting: &Casting) -> Result<Arrangement, Error> {
        let (last_note, is_bare) = (self.seconds(), self.plan.is_none() && self.notelists.is_empty());
        let Self { mut midi, notelists, plan, .. } = self;
        let Plan { parts: roles, effects, mut master, level, lead_in, tail } = plan.unwrap_or_default();
        let (parts, warnings, claimed) = Default::default();
        let mut arranger = Arranger { library, casting, roles: &roles, effects, parts, warnings, claimed };

        let is_alone = is_bare && casting.parts.is_empty() && !casting.split;
        let alone = casting.preset.as_ref().filter(|_| is_alone);
        if let Some((preset, score)) = alone.and_then(|preset| Some((preset, midi.pop()?))) {
            let mut preset = arranger.changed(preset.clone(), None)?;
            if casting.unlimited {
                unlimit(&mut preset);
            }
            let name = preset.info.name.clone();
            arranger.parts.push(Part { name, presets: vec![preset], score, strip: Strip::default() });
        }
        arranger.add_voices(notelists)?;
        midi.into_iter().try_for_each(|score| arranger.add_channels(&score))?;
        arranger.warn_of_the_unclaimed();

        let Arranger { parts, effects, warnings, .. } = arranger;
        let tempos =
            parts.first().filter(|_| alone.is_none()).into_iter().flat_map(|part| part.score.events());
        let tempo = tempos.filter(|event| matches!(event.action, Action::Tempo { .. })).cloned().collect();
        if casting.unlimited {
            unlimit(&mut master);
        }
        let (master, tempo) = (alone.is_none().then_some(master), Score::from_events(tempo));
        Ok(Arrangement { parts, effects, master, level, tempo, lead_in, last_note, tail, warnings })
    }
}

struct Arranger<'a> {
    library: &'a Library,
    casting: &'a Casting,
    roles: &'a [Role],
    effects: Vec<Effect>,
    parts: Vec<Part>,
    warnings: Vec<String>,
    /// Every name, in lower case, and every channel that has notes.
    claimed: BTreeSet<String>,
}

impl<'a> Arranger<'a> {
    /// The preset that the user or the song file gives to a part with this name and channel.
    fn cast(
        &mut self,
        name: &str,
        channel: Option<i64>,
        role: Option<&'a Role>,
    ) -> Result<Option<Preset>, Error> {
        let keys = [name.to_lowercase(), channel.map(|channel| channel.to_string()).unwrap_or_default()];
        let named = self.casting.parts.iter().rfind(|(key, _)| keys.contains(&key.to_lowercase()));
        self.claimed.extend(keys);
        // A part's own changes were meant for its own preset.
        match named.map(|(_, preset)| preset).or(self.casting.preset.as_ref()) {
            Some(preset) => self.for_mixing(preset.clone(), None).map(Some),
            None => role
                .and_then(|role| role.preset.clone())
                .map(|preset| self.for_mixing(preset, role))
                .transpose(),
        }
    }

    /// The mix has room above full scale, and one limiter at its end.
    fn for_mixing(&self, mut preset: Preset, role: Option<&Role>) -> Result<Preset, Error> {
        unlimit(&mut preset);
        self.changed(preset, role)
    }

    fn changed(&self, mut preset: Preset, role: Option<&Role>) -> Result<Preset, Error> {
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

    fn warn_of_the_unclaimed(&mut self) {
        let (casting, roles) = (self.casting, self.roles);
        for name in casting.parts.iter().map(|(name, _)| name).chain(roles.iter().map(|role| &role.name)) {
            if !self.claimed.contains(&name.to_lowercase()) {
                self.warn(format!("the part \"{name}\" is no channel or instrument that has notes"));
            }
        }
    }
}

fn unlimit(preset: &mut Preset) {
    preset.set_value(MasterKey::Limiter.of(0), 0.0);
}
