//! A four-band parametric EQ. The two middle bands are peaks, and each outer band is a shelf, a peak or a
//! cut.

use super::effect::{Controls, Effect};
use super::parts::BandFilter;
use crate::param::{Choose, EdgeType, EqKey, Key, Param};
use crate::primitives::{Arena, Band, BandShape, Ramp, Span, StereoBlock};
use crate::simd::math::{db_to_gain, tan_pi};
use crate::simd::{Isa, inlined};

/// Returns the EQ's magnitude response, as a function from hertz to decibels. It includes the output gain,
/// and ignores the on switch. `value` returns the value of each of the EQ's parameters.
///
/// ```
/// use wavedock_dsp::{Key, Param, eq_response, param::EqKey};
///
/// let boosted = EqKey::LowMidGain.of(0);
/// let curve = eq_response(|param: Param| if param == boosted { 6.0 } else { param.default_value() }, 48_000.0);
/// assert!((curve(500.0) - 6.0).abs() < 0.01);
/// ```
pub fn eq_response<V: Fn(Param) -> f32>(value: V, sample_rate: f32) -> impl Fn(f32) -> f32 + use<V> {
    let get = |key: EqKey| key.of(0).bounds().clamp(value(key.of(0)));
    let edges = [EqKey::LowType, EqKey::HighType].map(|key| EdgeType::from_value(get(key)));
    let sections = bands(edges, get).map(|band| (!band.is_flat()).then(|| band.section(sample_rate)));
    let output = get(EqKey::Gain);
    move |hertz| {
        let frequency = tan_pi((hertz / sample_rate).clamp(1e-6, 0.4999));
        let decibels = sections.iter().flatten().map(|section| 10.0 * libm::log10f(section.power(frequency)));
        output + decibels.sum::<f32>()
    }
}

/// The four bands, given the types of the outer two and a way to read parameters.
fn bands([low, high]: [EdgeType; 2], get: impl Fn(EqKey) -> f32) -> [Band; 4] {
    use EqKey::*;
    let shape = |edge, shelf, cut| match edge {
        EdgeType::Shelf => shelf,
        EdgeType::Peak => BandShape::Peak,
        EdgeType::Cut => cut,
    };
    [
        (shape(low, BandShape::LowShelf, BandShape::LowCut), LowFrequency, LowGain, LowQ),
        (BandShape::Peak, LowMidFrequency, LowMidGain, LowMidQ),
        (BandShape::Peak, HighMidFrequency, HighMidGain, HighMidQ),
        (shape(high, BandShape::HighShelf, BandShape::HighCut), HighFrequency, HighGain, HighQ),
    ]
    .map(|(shape, hertz, gain, q)| Band { shape, hertz: get(hertz), decibels: get(gain), q: get(q) })
}

/// The EQ: four bands in series, then an output gain.
#[derive(Default)]
pub struct Equalizer {
    /// The types of the lowest and the highest band.
    edges: [EdgeType; 2],
    filters: [BandFilter; 4],
    output: Ramp,
}

impl Effect for Equalizer {
    fn new(_: f32, _: &mut Arena) -> Option<Self> {
        Some(Self::default())
    }
    fn structure(&self, controls: &Controls) -> [f32; 2] {
        [controls.get(EqKey::LowType), controls.get(EqKey::HighType)]
    }

    fn begin_block(&mut self, controls: &Controls) {
        if controls.jump {
            self.edges = self.structure(controls).map(EdgeType::from_value);
        }
        for (filter, band) in self.filters.iter_mut().zip(bands(self.edges, |key| controls.get(key))) {
            filter.set(controls, band);
        }
        self.output.set(db_to_gain(controls.get(EqKey::Gain)), controls.jump);
    }

    fn process<I: Isa>(&mut self, isa: I, _: &mut [f32], audio: &mut StereoBlock, span: Span) {
        isa.enter(inlined!(|| {
            for filter in &mut self.filters {
                filter.process(audio, span);
            }
            self.output.scale(isa, audio, span);
        }));
    }

    fn clear(&mut self) {
        self.filters.iter_mut().for_each(BandFilter::clear);
    }

    fn is_quiet(&self) -> bool {
        self.filters.iter().all(BandFilter::is_quiet)
    }

    fn tail(&self) -> f32 {
        self.filters.iter().map(BandFilter::tail).sum()
    }
}
