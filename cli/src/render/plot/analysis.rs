//! Reduces audio of any length to a fixed number of plot columns, each with waveform levels and an FFT
//! spectrum. It makes one pass, in constant memory.

use std::f32::consts::TAU;
use std::sync::Arc;

use wavedock_fft::{Planner32, RealToComplex};

/// The rows of the spectrogram, which are spaced logarithmically in frequency.
pub const ROWS: usize = 480;
const LOWEST_HERTZ: f32 = 30.0;
/// The shortest FFT window. The size is rounded up to a power of two.
const WINDOW_SECONDS: f32 = 0.08;

/// The analysis of one span of time.
#[derive(Clone)]
pub struct Column {
    /// The lowest and the highest sample of each channel.
    pub low: [f32; 2],
    pub high: [f32; 2],
    /// The mean square of each channel.
    pub square: [f32; 2],
    /// The power in each row, from the lowest frequency up. A full-scale sine on both channels gives 1.
    pub power: Vec<f32>,
    /// How many samples the column covers.
    samples: f32,
}

impl Column {
    /// Combines another column into this one. Means are weighted by the number of samples.
    fn merge(&mut self, other: &Self) {
        self.samples += other.samples;
        let fraction = other.samples / self.samples;
        for (mean, other) in
            self.power.iter_mut().zip(&other.power).chain(self.square.iter_mut().zip(&other.square))
        {
            *mean += (other - *mean) * fraction;
        }
        self.low = [0, 1].map(|side| self.low[side].min(other.low[side]));
        self.high = [0, 1].map(|side| self.high[side].max(other.high[side]));
    }
}

fn merged(columns: &[Column]) -> Column {
    let mut all = columns[0].clone();
    for column in &columns[1..] {
        all.merge(column);
    }
    all
}

pub struct Analysis {
    rate: f32,
    width: usize,
    fft: Arc<dyn RealToComplex<f32>>,
    window: Vec<f32>,
    /// The boundaries between rows, in FFT bins.
    edges: Vec<f32>,
    /// The audio that is still to be analysed, starting half a window before the next frame's centre.
    pending: [Vec<f32>; 2],
    columns: Vec<Column>,
    /// The samples per column. When the columns would fill the width twice, pairs are merged and this
    /// doubles.
    span: u64,
    analysed: u64,
    received: u64,
}

impl Analysis {
    pub fn new(rate: u32, width: usize) -> Self {
        let rate = rate as f32;
        let size = ((WINDOW_SECONDS * rate) as usize).next_power_of_two();
        // A four-term Blackman-Harris window, whose side lobes are 92 dB down.
        let shape = |angle: f32| {
            0.35875 - 0.48829 * angle.cos() + 0.14128 * (2.0 * angle).cos() - 0.01168 * (3.0 * angle).cos()
        };
        let window =
            (0..size).map(|index| shape(TAU * index as f32 / size as f32) * 2.0 / (0.35875 * size as f32));
        let hertz = |row: usize| LOWEST_HERTZ * (rate / 2.0 / LOWEST_HERTZ).powf(row as f32 / ROWS as f32);
        Self {
            rate,
            width,
            fft: Planner32::default().forward(size),
            window: window.collect(),
            edges: (0..=ROWS).map(|row| hertz(row) / rate * size as f32).collect(),
            pending: [vec![0.0; size / 2], vec![0.0; size / 2]],
            columns: Vec::new(),
            span: (size as u64 / 128).max(1),
            analysed: 0,
            received: 0,
        }
    }

    pub fn seconds(&self) -> f64 {
        self.received as f64 / f64::from(self.rate)
    }

    pub fn row_of(&self, hertz: f32) -> Option<usize> {
        let row = ROWS as f32 * (hertz / LOWEST_HERTZ).ln() / (self.rate / 2.0 / LOWEST_HERTZ).ln();
        (0.0..ROWS as f32).contains(&row).then_some(row as usize)
    }

    pub fn add(&mut self, left: &[f32], right: &[f32]) {
        self.received += left.len() as u64;
        self.pending[0].extend(left);
        self.pending[1].extend(right);
        self.analyse();
    }

    /// Returns one column for each pixel of the width, or none if no audio was added.
    pub fn finish(&mut self) -> Vec<Column> {
        // Zero padding lets the last frames fill their windows.
        for channel in &mut self.pending {
            channel.resize(channel.len() + self.window.len(), 0.0);
        }
        self.analyse();
        if self.columns.is_empty() {
            return Vec::new();
        }
        let edge = |pixel: usize| pixel * self.columns.len() / self.width;
        (0..self.width).map(|x| merged(&self.columns[edge(x)..edge(x + 1).max(edge(x) + 1)])).collect()
    }

    /// Analyses every frame whose window has fully arrived.
    fn analyse(&mut self) {
        let size = self.window.len();
        let mut start = 0;
        while start + size <= self.pending[0].len() && self.analysed < self.received {
            let index = (self.analysed / self.span) as usize;
            if index == 2 * self.width {
                self.columns = self.columns.chunks(2).map(merged).collect();
                self.span *= 2;
                continue;
            }
            let hop = self.span.min(size as u64 / 4) as usize;
            let frame = self.frame(start, hop);
            match self.columns.get_mut(index) {
                Some(column) => column.merge(&frame),
                None => self.columns.push(frame),
            }
            start += hop;
            self.analysed += hop as u64;
        }
        for channel in &mut self.pending {
            channel.drain(..start);
        }
    }

    /// Analyses one frame: the spectrum of the window at `start`, and the levels of the `hop` samples after
    /// its centre.
    fn frame(&self, start: usize, hop: usize) -> Column {
        let size = self.window.len();
        let mut spectrum = self.fft.make_output_vec();
        let mut bins = vec![0.0; size / 2 + 1];
        for channel in &self.pending {
            let mut input: Vec<f32> =
                channel[start..].iter().zip(&self.window).map(|(x, weight)| x * weight).collect();
            self.fft.process(&mut input, &mut spectrum).expect("buffers of the transform's own sizes");
            for (bin, value) in bins.iter_mut().zip(&spectrum) {
                *bin += value.norm_sqr() / 2.0;
            }
        }
        // A row shows its strongest bin. A row that is narrower than a bin interpolates between the nearest
        // two.
        let row = |edges: &[f32]| {
            let below = edges[0] as usize;
            let fraction = edges[0].fract();
            let between = bins[below] + (bins[below + 1] - bins[below]) * fraction;
            bins[below + 1..].iter().take(edges[1] as usize - below).fold(between, |most, bin| bin.max(most))
        };
        let middle = self.pending.each_ref().map(|channel| &channel[start + size / 2..][..hop]);
        Column {
            low: middle.map(|samples| samples.iter().copied().fold(f32::MAX, f32::min)),
            high: middle.map(|samples| samples.iter().copied().fold(f32::MIN, f32::max)),
            square: middle
                .map(|samples| samples.iter().map(|sample| sample * sample).sum::<f32>() / hop as f32),
            power: self.edges.windows(2).map(row).collect(),
            samples: hop as f32,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tone_shows_at_its_time_pitch_and_level() {
        let mut analysis = Analysis::new(8_000, 10);
        let tone: Vec<f32> = (0..16_384).map(|index| 0.5 * (TAU * (index % 8) as f32 / 8.0).sin()).collect();
        for audio in [vec![0.0; 16_384], tone] {
            for chunk in audio.chunks(1_000) {
                analysis.add(chunk, chunk);
            }
        }
        let columns = analysis.finish();
        let row = analysis.row_of(1_000.0).unwrap();
        let sounding: Vec<bool> = columns.iter().map(|column| column.high[0] > 0.0).collect();
        assert_eq!(sounding, [[false; 5], [true; 5]].concat());
        assert!((columns[7].power[row] - 0.25).abs() < 0.01 && (columns[7].square[1] - 0.125).abs() < 1e-3);
        assert!(columns[7].power[row - 20] < 1e-8 && columns[2].power[row] == 0.0);
    }
}
