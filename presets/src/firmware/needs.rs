//! Finds the capacities that a preset needs from a firmware profile, and the setting that causes each need.

use wavedock_dsp::firmware::Room;
use wavedock_dsp::param::{
    ChannelKey, Choose, Destination, FilterKey, FilterType, Kind, ModKey, Node, OscKey, OscSource, PipeKey,
    Port, ShaperKey, ShaperType, Source, SourceAsset, Unit,
};
use wavedock_dsp::{Key, Param};

use crate::{Preset, value};

/// A profile must have at least `amount` of `room`.
pub struct Need {
    pub room: Room,
    pub amount: usize,
    /// The start of a sentence, such as `osc3 is on`.
    pub cause: String,
}

pub fn is_on(preset: &Preset, osc: usize) -> bool {
    preset.get(OscKey::On.of(osc)) != 0.0
}

pub fn source(preset: &Preset, osc: usize) -> OscSource {
    OscSource::from_value(preset.get(OscKey::Source.of(osc)))
}

/// A sentence for each thing in the preset that no profile supports.
pub fn impossible(preset: &Preset) -> Vec<String> {
    let plays_sample = |osc: usize| source(preset, osc).properties().asset == SourceAsset::Sample;
    let samplers = (0..Kind::Osc.count()).filter(|&osc| is_on(preset, osc) && plays_sample(osc));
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

/// Everything that the preset needs.
pub fn of(preset: &Preset) -> Vec<Need> {
    let mut survey = Survey { preset, needs: Vec::new() };
    for unit in Unit::all() {
        match unit.kind() {
            Kind::Osc if is_on(preset, unit.index()) => survey.oscillator(unit),
            Kind::Filter | Kind::Shaper => survey.processor(unit),
            Kind::Pipe => survey.pipe(unit),
            Kind::Mod => survey.modulation(unit),
            kind if kind.is_effect()
                && unit.params().any(|param| param.spec().key == "on" && preset.get(param) != 0.0) =>
            {
                survey.unit(unit, format!("{unit} is on"));
            }
            _ => {}
        }
    }
    survey.needs
}

/// Collects the needs of a preset, one unit at a time.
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

    /// Records a need that `param` causes.
    fn room(&mut self, room: Room, amount: usize, param: Param) {
        self.needs.push(Need { room, amount, cause: self.because_of(param) });
    }

    /// Records that the profile must have this unit.
    fn unit(&mut self, unit: Unit, cause: String) {
        if let Some(room) = Room::of_kind(unit.kind()) {
            self.needs.push(Need { room, amount: unit.index() + 1, cause });
        }
    }

    /// Records that the profile must have the node that `param` names.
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
        let properties = self.choice::<OscSource>(source).properties();
        if properties.has_phase {
            self.room(Room::Unison, self.preset.get(unison) as usize, unison);
        }
        // No profile can play a sample, which `impossible` reports.
        if properties.per_voice && properties.asset != SourceAsset::Sample {
            self.room(Room::StruckSources, 1, source);
        }
        if properties.needs_line {
            self.room(Room::Line, 1, source);
        }
        self.destination(to);
    }

    /// Checks a filter or a shaper. Even one that is off passes its input on, so its destination is needed.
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
        let Some(source) = self.choice::<Option<Source>>(from) else { return };
        let Some(target) = self.choice::<Option<Param>>(to) else { return };
        if self.preset.get(bypass) != 0.0 {
            return;
        }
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
