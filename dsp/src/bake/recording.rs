//! Builds a sample's mipmap, so that it can be played at any pitch without aliasing. Each level is resampled
//! in the frequency domain.

use core::ops::Range;
use std::boxed::Box;
use std::sync::{Arc, OnceLock};
use std::vec::Vec;

use wavedock_fft::Planner32;

use super::spectrum::sinc;
use crate::assets::{KERNEL_PHASES, KERNEL_TAPS, Sample, SampleMipLevel};

/// The ratio of a level's sample rate to its highest frequency. The short interpolation kernel needs this
/// wide a transition band.
const OVERSAMPLING: f64 = 3.2;
/// The bandwidth of the first level.
const TOP_HERTZ: f64 = 21_000.0;
/// The fraction of a level's bandwidth that is flat. The rest rolls off smoothly, to keep ringing short.
const PASSBAND: f64 = 0.92;
/// Levels are half an octave apart, so these cover ten octaves of transposition.
const LEVELS: i32 = 21;

type Kernel = [[f32; KERNEL_TAPS]; KERNEL_PHASES + 1];

/// A baked sample. Clones share the audio.
#[derive(Clone, Debug)]
pub struct Recording {
    audio: Arc<Audio>,
    root: f32,
    repeat: Option<(u32, u32)>,
}

/// The shared part of a recording. See [`Sample`] for the fields.
#[derive(Debug)]
struct Audio {
    data: Vec<f32>,
    levels: Vec<SampleMipLevel>,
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
        // Zero padding keeps the FFT's circular wrap-around from leaking the end into the start.
        let padded = fast_fft_length(left.len() + left.len() / 16 + 8_192);
        let mut planner = Planner32::default();
        let analyse = |channel: &[f32]| {
            let fft = planner.forward(padded);
            let mut input = fft.make_input_vec();
            let mut bins = fft.make_output_vec();
            for (slot, sample) in input.iter_mut().zip(channel.iter().take(left.len())) {
                *slot = if sample.abs() < 1e6 { sample / padded as f32 } else { 0.0 };
            }
            fft.process(&mut input, &mut bins).expect("the buffers come from the plan");
            bins
        };
        let spectra: Vec<_> = [left].into_iter().chain(right).map(analyse).collect();

        let mut data = Vec::new();
        let mut levels = Vec::new();
        for index in 0..LEVELS {
            let bandwidth = (TOP_HERTZ / f64::from(rate)).min(0.5) * 0.5_f64.powf(f64::from(index) / 2.0);
            let top = bandwidth * padded as f64;
            let size = fast_fft_length((top * OVERSAMPLING) as usize + 2 * KERNEL_TAPS);
            let stride = (left.len() as u64 * size as u64 / padded as u64) as usize + KERNEL_TAPS + 1;
            let scale = ((size as u128) << 32) / padded as u128;
            levels.push(SampleMipLevel {
                offset: data.len(),
                stride,
                scale: scale as u64,
                bandwidth: bandwidth as f32,
            });
            // Each level gets its own planner, so that its twiddle tables are freed as soon as it is done.
            let fft = Planner32::default().inverse(size);
            for spectrum in &spectra {
                let mut bins = fft.make_input_vec();
                let mut output = fft.make_output_vec();
                for (number, (bin, source)) in
                    bins.iter_mut().zip(spectrum).enumerate().take(top as usize + 1)
                {
                    let edge = ((number as f64 / top - PASSBAND) / (1.0 - PASSBAND)).clamp(0.0, 1.0);
                    *bin = source * (1.0 - edge * edge * (3.0 - 2.0 * edge)) as f32;
                }
                fft.process(&mut bins, &mut output).expect("the first and last bins are real");
                data.reserve_exact(stride);
                // The output is circular, so its end supplies the kernel's lead-in.
                data.extend(output.iter().cycle().skip(size - (KERNEL_TAPS / 2 - 1)).take(stride));
            }
        }
        let stereo = right.is_some();
        let frames = left.len() as u32;
        Self {
            audio: Arc::new(Audio { data, levels, kernel: kernel(), stereo, frames, rate }),
            root: 60.0,
            repeat: None,
        }
    }

    /// Sets the MIDI note at which it plays at its original speed. It may be fractional.
    #[must_use]
    pub fn with_root(self, root: f32) -> Self {
        Self { root: if root.is_finite() { root } else { self.root }, ..self }
    }

    /// Sets the range of frames of the file's own loop. `None` or an empty range removes the loop.
    #[must_use]
    pub fn with_loop(self, frames: Option<Range<u32>>) -> Self {
        let repeat = frames.map(|frames| (frames.start, frames.end.min(self.audio.frames)));
        Self { repeat: repeat.filter(|(start, end)| start < end), ..self }
    }

    /// The sample as the engine reads it.
    pub fn view(&self) -> Sample<'_> {
        let Audio { ref data, ref levels, kernel, stereo, frames, rate } = *self.audio;
        Sample { data, levels, kernel, stereo, frames, rate, root_note: self.root, repeat: self.repeat }
    }
}

/// An even length of at least `least` whose only prime factors are 2, 3 and 5, which the FFT handles quickly.
fn fast_fft_length(least: usize) -> usize {
    let odd_parts =
        (0..5).flat_map(|threes| (0..4).map(move |fives| 3_usize.pow(threes) * 5_usize.pow(fives)));
    odd_parts.map(|odd| odd * least.div_ceil(odd).next_power_of_two().max(2)).min().unwrap_or(least)
}

/// The interpolator's polyphase table: a Kaiser-windowed sinc, at each fractional position between its two
/// middle taps.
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
