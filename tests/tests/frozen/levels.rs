//! Measures a sound as a third-octave spectrogram, which is insensitive to rounding but shows any audible
//! change.

use std::f32::consts::PI;
use std::fmt;

use wavedock_fft::Planner32;

use crate::common::RATE;

/// The FFT window in samples, about 170 ms. Each window overlaps the next by half.
pub const WINDOW: usize = 8192;
/// The number of third-octave bands, from 40 Hz to 16 kHz. Each is a triangular filter that reaches the
/// centres of its neighbours, so a change of pitch moves level between them smoothly. Higher frequencies are
/// left out, because the band limit of the tables lies there and is allowed to move.
const BANDS: usize = 27;
/// The centre of the lowest band, in hertz.
const LOWEST: f32 = 40.0;
/// A floor this far below the loudest band is added to every band, so that very quiet ones hardly count.
const FLOOR_DECIBELS: f32 = -60.0;
const TOLERANCE_DECIBELS: f32 = 0.3;

/// Levels in decibels. Each row is one window, with the left channel's bands followed by the right's.
pub struct Levels(Vec<Vec<f32>>);

impl Levels {
    pub fn of(audio: &[Vec<f32>; 2]) -> Self {
        let transform = Planner32::default().forward(WINDOW);
        let bands = |window: &[f32]| {
            let hann = |(index, sample)| sample * (PI * index as f32 / WINDOW as f32).sin().powi(2);
            let mut bins = transform.make_output_vec();
            let mut powers = [0.0; BANDS];
            transform
                .process(&mut window.iter().enumerate().map(hann).collect::<Vec<f32>>(), &mut bins)
                .unwrap();
            for (index, bin) in bins.iter().enumerate().skip(1) {
                let band_position = 3.0 * (index as f32 * RATE as f32 / WINDOW as f32 / LOWEST).log2();
                for (band, power) in powers.iter_mut().enumerate() {
                    *power += (1.0 - (band_position - band as f32).abs()).max(0.0) * bin.norm_sqr();
                }
            }
            powers.map(|power| power * (4.0 / WINDOW as f32).powi(2))
        };
        let starts = (0..=audio[0].len() - WINDOW).step_by(WINDOW / 2);
        let row = |start| audio.iter().flat_map(|channel| bands(&channel[start..start + WINDOW])).collect();
        let powers: Vec<Vec<f32>> = starts.map(row).collect();

        let loudest = powers.iter().flatten().copied().fold(0.0, f32::max);
        assert!(loudest > 1e-7, "there is next to nothing to hear");
        let floor = loudest * 10f32.powf(FLOOR_DECIBELS / 10.0);
        Self(
            powers
                .iter()
                .map(|row| row.iter().map(|power| 10.0 * (power + floor).log10()).collect())
                .collect(),
        )
    }

    /// Reads what `Display` wrote.
    pub fn parse(text: &str) -> Self {
        Self(text.lines().map(|row| row.split(' ').map(|level| level.parse().unwrap()).collect()).collect())
    }

    /// The largest difference in any band and window.
    pub fn difference(&self, expected: &Self) -> Difference {
        assert!(self.0.iter().map(Vec::len).eq(expected.0.iter().map(Vec::len)), "the length has changed");
        let pairs = self.0.iter().flatten().zip(expected.0.iter().flatten()).enumerate();
        let differences =
            pairs.map(|(index, (found, expected))| Difference { decibels: found - expected, index });
        differences.max_by(|one, other| one.decibels.abs().total_cmp(&other.decibels.abs())).unwrap()
    }
}

impl fmt::Display for Levels {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let line =
            |row: &Vec<f32>| row.iter().map(|level| format!("{level:.1}")).collect::<Vec<_>>().join(" ");
        for row in &self.0 {
            writeln!(out, "{}", line(row))?;
        }
        Ok(())
    }
}

pub struct Difference {
    decibels: f32,
    index: usize,
}

impl Difference {
    pub fn is_inaudible(&self) -> bool {
        self.decibels.abs() <= TOLERANCE_DECIBELS
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let hertz = LOWEST * ((self.index % BANDS) as f32 / 3.0).exp2();
        let side = ["left", "right"][self.index / BANDS % 2];
        let seconds = ((self.index / (2 * BANDS) + 1) * WINDOW / 2) as f32 / RATE as f32;
        write!(out, "{:+.2} dB at {hertz:.0} Hz on the {side}, after {seconds:.2} s", self.decibels)
    }
}
