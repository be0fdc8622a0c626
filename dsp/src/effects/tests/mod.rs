//! Tests of the effects rack, which drive it as the engine does. With `--nocapture` they print the figures in
//! the manual.

mod delay;
mod drive;
mod measure;
mod rack;
mod reverb;
mod sweeps;
mod tone;

use std::vec;
use std::vec::Vec;

use super::chain::Chain;
use super::effect::Controls;
use crate::midi::Beats;
use crate::param::{Kind, Param};
use crate::primitives::CONTROL_BLOCK;
use crate::simd::{Dispatch, InstructionSet, Isa, ManyLanes, Scalar, SimdTask};

const RATE: f32 = 48_000.0;

fn effects() -> impl Iterator<Item = Kind> {
    Kind::ALL.iter().copied().filter(|kind| kind.is_effect())
}

type Audio = [Vec<f32>; 2];

/// An effects chain with its own parameters and transport.
struct Bench {
    chain: Chain,
    memory: Vec<f32>,
    values: Vec<f32>,
    tempo: f32,
    beats: f64,
    /// The number of samples processed so far.
    played: usize,
    /// The size of the simulated host's buffers.
    block: usize,
    /// The instruction set, or `None` for scalar code.
    vectors: Option<InstructionSet>,
}

impl Bench {
    fn new(settings: &str) -> Self {
        Self::at(RATE, settings)
    }

    fn at(rate: f32, settings: &str) -> Self {
        Self::with_memory(rate, Chain::new(rate, usize::MAX).memory_used, settings)
    }

    /// The memory is filled with NaN, which exposes any read of a sample that was never written.
    fn with_memory(rate: f32, floats: usize, settings: &str) -> Self {
        let mut bench = Self {
            chain: Chain::new(rate, floats),
            memory: vec![f32::NAN; floats],
            values: Param::all().map(Param::default_value).collect(),
            tempo: 120.0,
            beats: 0.0,
            played: 0,
            block: CONTROL_BLOCK,
            vectors: Some(InstructionSet::best()),
        };
        bench.set(settings);
        bench
    }

    /// Takes settings such as `delay time=0.5 type=ping_pong`. Naming an effect switches it on.
    fn set(&mut self, settings: &str) -> &mut Self {
        let mut effect = "";
        for word in settings.split_whitespace() {
            let (key, text) = word.split_once('=').unwrap_or_else(|| {
                effect = word;
                ("on", "1")
            });
            let param = Param::from_id(&[effect, key].join(".")).expect(word);
            let value =
                param.choice_named(text).map_or_else(|| text.parse().expect(word), |choice| choice.value());
            assert_eq!(param.spec().clamp(value), value, "{word}");
            self.values[param.index()] = value;
        }
        self
    }

    fn play(&mut self, input: &[f32]) -> Audio {
        self.play_stereo([input.to_vec(), input.to_vec()])
    }

    fn play_stereo(&mut self, mut audio: Audio) -> Audio {
        match self.vectors {
            Some(vectors) => vectors.run(Playing(self, &mut audio)),
            None => self.run(Scalar::<true>, &mut audio),
        }
        audio
    }

    fn run<I: Isa>(&mut self, isa: I, [left, right]: &mut Audio) {
        let mut at = 0;
        let sample_rate = self.chain.sample_rate;
        while at < left.len() {
            let offset = self.played % CONTROL_BLOCK;
            if offset == 0 {
                let knob = &|param: Param| self.values[param.index()];
                let position = Beats::from_f64(self.beats);
                self.chain.begin_block(&Controls {
                    knob,
                    unit: 0,
                    sample_rate,
                    tempo: self.tempo,
                    position,
                    jump: self.played == 0,
                });
                self.beats += CONTROL_BLOCK as f64 * f64::from(self.tempo) / 60.0 / f64::from(sample_rate);
            }
            let count =
                (CONTROL_BLOCK - offset).min(self.block - self.played % self.block).min(left.len() - at);
            self.chain.process(
                isa,
                &mut self.memory,
                [&mut left[at..][..count], &mut right[at..][..count]],
                offset,
            );
            at += count;
            self.played += count;
        }
    }

    fn impulse_response(&mut self, seconds: f32) -> Audio {
        let mut impulse = vec![0.0; (seconds * self.chain.sample_rate) as usize];
        impulse[0] = 1.0;
        self.play(&impulse)
    }
}

struct Playing<'a>(&'a mut Bench, &'a mut Audio);

impl SimdTask<ManyLanes<8>> for Playing<'_> {
    fn run<I: Isa<Width = ManyLanes<8>>>(self, isa: I) {
        self.0.run(isa, self.1);
    }
}

/// Every parameter of an effect.
fn params_of(effect: Kind) -> impl Iterator<Item = Param> {
    effect.units().flat_map(|unit| unit.params())
}
