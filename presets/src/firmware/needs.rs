//! What a preset asks of a profile, and which part of it asks.

use wavedock_dsp::firmware::Room;
use wavedock_dsp::param::{
    ChannelKey, Choose, Destination, FilterKey, FilterType, Kind, ModKey, Node, OscKey, OscSource, PipeKey,
    Port, ShaperKey, ShaperType, Source, Unit,
};
use wavedock_dsp::{Key, Param};

use crate::{Preset, value};

pub struct Need {
    pub room: Room,
    pub amount: usize,
    /// The start of a sentence, such as `osc3 is on`.
    pub cause: String,
}

/// What counts the units of a kind, if a profile can choose.
pub fn room_for(kind: Kind) -> Option<Room> {
    Some(match kind {
        Kind::Osc => Room::Oscillators,
        Kind::Filter => Room::Filters,
        Kind::Shaper => Room::Shapers,
        Kind::Env => Room::Envelopes,
        Kind::Lfo => Room::Lfos,
        Kind::Macro => Room::Macros,
        Kind::Mod => Room::Mods,
        Kind::Pipe => Room::Pipes,
        Kind::Voice | Kind::Master | Kind::Channel => return None,
        _ => Room::Effects,
    })
}

pub fn is_on(preset: &Preset, osc: usize) -> bool {
    preset.get(OscKey::On.of(osc)) != 0.0
}

pub fn source(preset: &Preset, osc: usize) -> OscSource {
    OscSource::from_value(preset.get(OscKey::Source.of(osc)))
}

/// What no profile has room for.
pub fn impossible(preset: &Preset) -> Vec<String> {
    let samplers =
        (0..Kind::Osc.count()).filter(|&osc| is_on(preset, osc) && source(preset, osc) == OscSource::Sample);
    let samples = samplers.map(|osc| {
        format!(
            "osc{} plays a sample, which firmware cannot hold: a second of one bakes to about 1 MB",
            osc + 1
        )
    });
    let curves = (0..Kind::Channel.count()).map(|channel| ChannelKey::VelocityCurve.of(channel));
    let curves = curves.filter(|&curve| preset.get(curve) != curve.default_value());
    samples
        .chain(curves.map(|curve| format!("{curve} is set, but firmware has only voice.velocity_curve")))
        .collect()
}

pub fn of(preset: &Preset) -> Vec<Need> {
    let mut survey = Survey { preset, needs: Vec::new() };
    for unit in Unit::all() {
        match unit.kind() {
            Kind::Osc if is_on(preset, unit.index()) => survey.oscillator(unit),
            Kind::Filter | Kind::Shaper => survey.processor(unit),
            Kind::Pipe => survey.pipe(unit),
            Kind::Mod => survey.modulation(unit),
            kind if room_for(kind) == Some(Room::Effects)
                && unit.params().any(|param| param.spec().key == "on" && preset.get(param) != 0.0) =>
            {
                survey.unit(unit, format!("{unit} is on"));
            }
            _ => {}
        }
    }
    survey.needs
}

struct Survey<'a> {
    preset: &'a Preset,
    needs: Vec<Need>,
}

impl Survey<'_> {
    fn choice<C: Choose>(&self, param: Param) -> C {
        C::from_value(self.preset.get(param))
    }

    fn because_of(&self, param: Param) -> String {
        format!("{param} is {}", value::format(param, self.preset.get(param)))
    }

    fn room(&mut self, room: Room, amount: usize, param: Param) {
        self.needs.push(Need { room, amount, cause: self.because_of(param) });
    }

    fn unit(&mut self, unit: Unit, cause: String) {
        self.needs.extend(room_for(unit.kind()).map(|room| Need { room, amount: unit.index() + 1, cause }));
    }

    /// The node that `param` names must be there.
    fn node(&mut self, node: Option<Node>, param: Param) {
        match node {
            Some(Node::Osc(index)) => self.room(Room::Oscillators, usize::from(index) + 1, param),
            Some(Node::Filter(index)) => self.room(Room::Filters, usize::from(index) + 1, param),
            Some(Node::Shaper(index)) => self.room(Room::Shapers, usize::from(index) + 1, param),
            _ => {}
        }
    }

    fn destination(&mut self, to: Param) {
        self.node(self.choice::<Destination>(to).port().and_then(Port::node), to);
    }

    fn oscillator(&mut self, unit: Unit) {
        let [source, unison, to] =
            [OscKey::Source, OscKey::Unison, OscKey::To].map(|key| key.of(unit.index()));
        self.unit(unit, format!("{unit} is on"));
        match self.choice(source) {
            OscSource::Wavetable => self.room(Room::Unison, self.preset.get(unison) as usize, unison),
            OscSource::Sequence => self.room(Room::StruckSources, 1, source),
            OscSource::String => {
                self.room(Room::StruckSources, 1, source);
                self.room(Room::Line, 1, source);
            }
            _ => {}
        }
        self.destination(to);
    }

    /// A filter or a shaper. One that is off still passes sound on, if the profile has it.
    fn processor(&mut self, unit: Unit) {
        let (index, is_filter) = (unit.index(), unit.kind() == Kind::Filter);
        let (kind, to, off) = if is_filter {
            (FilterKey::Type.of(index), FilterKey::To.of(index), FilterType::Off.value())
        } else {
            (ShaperKey::Type.of(index), ShaperKey::To.of(index), ShaperType::Off.value())
        };
        if self.preset.get(kind) != off {
            self.unit(unit, self.because_of(kind));
        }
        if is_filter && matches!(self.choice(kind), FilterType::Comb | FilterType::CombNegative) {
            self.room(Room::Line, 1, kind);
        }
        self.destination(to);
    }

    fn pipe(&mut self, unit: Unit) {
        let [from, to] = [PipeKey::From, PipeKey::To].map(|key| key.of(unit.index()));
        if let (Some(node), Some(port)) = (self.choice::<Option<Node>>(from), self.choice::<Option<Port>>(to))
        {
            self.unit(unit, format!("{unit} joins {node} to {port}"));
            self.node(Some(node), from);
            self.node(port.node(), to);
        }
    }

    fn modulation(&mut self, unit: Unit) {
        let [from, to, bypass] = [ModKey::From, ModKey::To, ModKey::Bypass].map(|key| key.of(unit.index()));
        let ends = (self.choice::<Option<Source>>(from), self.choice::<Option<Param>>(to));
        let ((Some(source), Some(target)), 0.0) = (ends, self.preset.get(bypass)) else { return };
        self.unit(unit, format!("{unit} joins {source} to {target}"));
        match source {
            Source::Env(index) => self.room(Room::Envelopes, usize::from(index) + 1, from),
            Source::Lfo(index) => self.room(Room::Lfos, usize::from(index) + 1, from),
            Source::Macro(index) => self.room(Room::Macros, usize::from(index) + 1, from),
            _ => {}
        }
        self.unit(target.unit(), self.because_of(to));
    }
}
