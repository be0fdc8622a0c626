//! Reducing audio to the few points that a picture needs.

use wavedock_presets::Frames;

/// The largest absolute value. It is never zero, so it is safe to divide by.
pub fn peak(samples: &[f32]) -> f32 {
    samples.iter().fold(1e-6, |peak, sample| sample.abs().max(peak))
}

/// The value at a position from 0 to 1 along a list, without interpolation. An empty list gives 0.
pub fn value_at(values: &[f32], position: f32) -> f32 {
    values.get((position * values.len() as f32) as usize).or(values.last()).copied().unwrap_or(0.0)
}

/// Pairs each value of a wave with its x coordinate, from 0 to 1.
pub fn with_x(wave: &[f32]) -> impl Iterator<Item = (f32, f32)> {
    wave.iter().enumerate().map(|(index, &value)| (index as f32 / (wave.len() - 1) as f32, value))
}

/// One cycle of a wavetable at a position from 0 to 1, as `count` points between -1 and 1.
/// It interpolates linearly between the two nearest frames.
pub fn cycle_at(frames: &Frames, position: f32, count: usize) -> Vec<f32> {
    let size = frames.size();
    let frame = |index: usize| &frames.samples()[index.min(frames.count() - 1) * size..][..size];
    let fractional_index = position * (frames.count() - 1) as f32;
    let lower = frame(fractional_index as usize);
    let upper = frame(fractional_index as usize + 1);
    // Each point is the mean of the samples that it covers, which hides the Gibbs ringing beside an edge.
    let point = |index: usize| {
        let covered = index * size / count..((index + 1) * size).div_ceil(count);
        let sum = |frame: &[f32]| frame[covered.clone()].iter().sum::<f32>();
        egui::lerp(sum(lower)..=sum(upper), fractional_index.fract()) / covered.len() as f32
    };
    let mut wave: Vec<_> = (0..count).map(point).collect();
    // Move both ends to the level at which the cycle wraps, so that a jump there (as in a saw) is drawn.
    let wrap_level = (wave[0] + wave[count - 1]) / 2.0;
    wave[0] = wrap_level;
    wave[count - 1] = wrap_level;
    let scale = peak(&wave).max(1.0);
    wave.into_iter().map(|value| value / scale).collect()
}
