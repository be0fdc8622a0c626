//! Bakes audio into levels that can be played at any pitch without aliasing.

use core::ops::Range;
use std::boxed::Box;
use std::sync::{Arc, OnceLock};
use std::vec::Vec;

use realfft::RealFftPlanner;

use super::wavetable::sinc;
use crate::assets::{KERNEL_PHASES, KERNEL_TAPS, Sample, SampleLevel};

/// A level's sample rate over its highest frequency: the room that a short kernel needs.
const ROOM: f64 = 3.2;
const TOP_HERTZ: f64 = 21_000.0;
/// The share of a level's band that is flat; the rest rolls off, to keep its ringing short.
const FLAT: f64 = 0.92;
/// Ten octaves of transposition.
const LEVELS: i32 = 21;

type Kernel = [[f32; KERNEL_TAPS]; KERNEL_PHASES + 1];

/// A baked sample. Cloning shares its audio.
#[derive(Clone, Debug)]
pub struct Recording {
    audio: Arc<Audio>,
    root: f32,
    repeat: Option<(u32, u32)>,
}

#[derive(Debug)]
struct Audio {
    data: Vec<f32>,
    levels: Vec<SampleLevel>,
    kernel: &'static Kernel,
    stereo: bool,
    frames: u32,
    rate: f32,
}

impl Recording {
    /// Bakes one channel, or two of equal length, recorded at `rate` hertz. Its root is note 60 and
    /// it has no loop. The levels take about 5 floats for each sample of a 48 kHz recording.
    pub fn new(left: &[f32], right: Option<&[f32]>, rate: f32) -> Self {
        let rate = if rate >= 1.0 { rate.min(1e7) } else { 48_000.0 };
        // Silence after the end keeps the transform's wrap-around away from the start.
        let padded = smooth_length(left.len() + left.len() / 16 + 8_192);
        let mut planner = RealFftPlanner::<f32>::new();
        let analyse = |channel: &[f32]| {
            let fft = planner.plan_fft_forward(padded);
            let (mut input, mut bins) = (fft.make_input_vec(), fft.make_output_vec());
            for (slot, sample) in input.iter_mut().zip(channel.iter().take(left.len())) {
                *slot = if sample.abs() < 1e6 { sample / padded as f32 } else { 0.0 };
            }
            fft.process(&mut input, &mut bins).expect("the buffers come from the plan");
            bins
        };
        let spectra: Vec<_> = [left].into_iter().chain(right).map(analyse).collect();

        let (mut data, mut levels) = (Vec::new(), Vec::new());
        for index in 0..LEVELS {
            let bandwidth = (TOP_HERTZ / f64::from(rate)).min(0.5) * 0.5_f64.powf(f64::from(index) / 2.0);
            let top = bandwidth * padded as f64;
            let size = smooth_length((top * ROOM) as usize + 2 * KERNEL_TAPS);
            let stride = (left.len() as u64 * size as u64 / padded as u64) as usize + KERNEL_TAPS + 1;
            let scale = ((size as u128) << 32) / padded as u128;
            levels.push(SampleLevel {
                offset: data.len(),
                stride,
                scale: scale as u64,
                bandwidth: bandwidth as f32,
            });
            // A planner of its own, so that each level's twiddle tables are freed with it.
            let fft = RealFftPlanner::<f32>::new().plan_fft_inverse(size);
            for spectrum in &spectra {
                let (mut bins, mut output) = (fft.make_input_vec(), fft.make_output_vec());
                for (number, (bin, source)) in
                    bins.iter_mut().zip(spectrum).enumerate().take(top as usize + 1)
                {
                    let edge = ((number as f64 / top - FLAT) / (1.0 - FLAT)).clamp(0.0, 1.0);
                    *bin = source * (1.0 - edge * edge * (3.0 - 2.0 * edge)) as f32;
                }
                fft.process(&mut bins, &mut output).expect("the first and last bins are real");
                data.reserve_exact(stride);
                data.extend(output.iter().cycle().skip(size - (KERNEL_TAPS / 2 - 1)).take(stride));
            }
        }
        let (stereo, frames) = (right.is_some(), left.len() as u32);
        Self {
            audio: Arc::new(Audio { data, levels, kernel: kernel(), stereo, frames, rate }),
            root: 60.0,
            repeat: None,
        }
    }

    /// Sets the MIDI note, which may be fractional, at which it plays at its own speed.
    #[must_use]
    pub fn with_root(self, root: f32) -> Self {
        Self { root: if root.is_finite() { root } else { self.root }, ..self }
    }

    /// Sets the frames of the file's own loop. An empty range, or none, removes it.
    #[must_use]
    pub fn with_loop(self, frames: Option<Range<u32>>) -> Self {
        let repeat = frames.map(|frames| (frames.start, frames.end.min(self.audio.frames)));
        Self { repeat: repeat.filter(|(start, end)| start < end), ..self }
    }

    /// The sample as the engine reads it.
    pub fn view(&self) -> Sample<'_> {
        let Audio { ref data, ref levels, kernel, stereo, frames, rate } = *self.audio;
        Sample { data, levels, kernel, stereo, frames, rate, root: self.root, repeat: self.repeat }
    }
}

/// The least even length from `least` up whose only factors are 2, 3 and 5, for a fast transform.
fn smooth_length(least: usize) -> usize {
    let odd_parts =
        (0..5).flat_map(|threes| (0..4).map(move |fives| 3_usize.pow(threes) * 5_usize.pow(fives)));
    odd_parts.map(|odd| odd * least.div_ceil(odd).next_power_of_two().max(2)).min().unwrap_or(least)
}

/// A Kaiser-windowed sinc, tabulated between its middle two taps.
fn kernel() -> &'static Kernel {
    const BETA: f64 = 9.4;
    static KERNEL: OnceLock<Box<Kernel>> = OnceLock::new();
    let bessel = |x: f64| (1..32).rev().fold(1.0, |sum, k| 1.0 + sum * (x / f64::from(2 * k)).powi(2));
    let half = (KERNEL_TAPS / 2) as f64;
    KERNEL.get_or_init(|| {
        Box::new(core::array::from_fn(|phase| {
            core::array::from_fn(|tap| {
                let x = tap as f64 - (half - 1.0) - phase as f64 / KERNEL_PHASES as f64;
                (sinc(x) * bessel(BETA * (1.0 - (x / half).powi(2)).max(0.0).sqrt()) / bessel(BETA)) as f32
            })
        }))
    })
}
