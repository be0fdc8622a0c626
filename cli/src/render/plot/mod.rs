//! Draws the `--plot` picture: the waveforms of both channels above a spectrogram.

mod analysis;
mod canvas;

use anyhow::Result;

use analysis::{Analysis, Column, ROWS};
use canvas::{Canvas, Colour, LETTER};

/// The width of the plotted area. All lengths here are in pixels.
const WIDTH: usize = 1_400;
/// The height of each channel's waveform.
const WAVE_HEIGHT: usize = 141;
const LEFT: usize = 56;
const RIGHT: usize = 84;
const GAP: usize = 14;
const SPECTROGRAM_TOP: usize = 3 * GAP + 2 * WAVE_HEIGHT;
const BOTTOM: usize = SPECTROGRAM_TOP + ROWS;
/// The level that the spectrogram shows as black.
const FLOOR_DECIBELS: f32 = -110.0;

const BACKGROUND: Colour = [18, 20, 24];
const PANEL: Colour = [28, 31, 37];
const GRID_LINE: Colour = [58, 63, 73];
const TEXT: Colour = [190, 196, 206];
const PEAKS: Colour = [58, 132, 176];
const RMS: Colour = [132, 206, 240];
const CLIPPED: Colour = [240, 80, 70];
/// The spectrogram's colour map, from the floor to full scale.
const HEAT: [Colour; 6] =
    [[0, 0, 4], [44, 18, 92], [134, 36, 112], [222, 80, 72], [252, 170, 60], [252, 250, 200]];

pub struct Plot(Analysis);

impl Plot {
    pub fn new(rate: u32) -> Self {
        Self(Analysis::new(rate, WIDTH))
    }

    pub fn add(&mut self, left: &[f32], right: &[f32]) {
        self.0.add(left, right);
    }

    pub fn png(mut self) -> Result<Vec<u8>> {
        let mut canvas = Canvas::new(LEFT + WIDTH + RIGHT, BOTTOM + 2 * GAP, BACKGROUND);
        let columns = self.0.finish();
        for side in 0..2 {
            draw_wave(&mut canvas, &columns, side);
        }
        for (x, column) in columns.iter().enumerate() {
            for (row, power) in column.power.iter().enumerate() {
                canvas.fill(LEFT + x, BOTTOM - 1 - row, [1, 1], heat(10.0 * power.log10()));
            }
        }
        for hertz in [50, 100, 200, 500, 1_000, 2_000, 5_000, 10_000, 20_000, 50_000] {
            if let Some(row) = self.0.row_of(hertz as f32) {
                let text = if hertz < 1_000 { format!("{hertz}Hz") } else { format!("{}kHz", hertz / 1_000) };
                label_left(&mut canvas, BOTTOM - 1 - row, &text);
            }
        }
        draw_times(&mut canvas, self.0.seconds());
        draw_legend(&mut canvas);
        canvas.png()
    }
}

/// The spectrogram's colour for a level.
fn heat(decibels: f32) -> Colour {
    let position = (1.0 - decibels / FLOOR_DECIBELS).clamp(0.0, 1.0) * (HEAT.len() - 1) as f32;
    let index = (position as usize).min(HEAT.len() - 2);
    let [from, to] = [HEAT[index], HEAT[index + 1]].map(|colour| colour.map(f32::from));
    std::array::from_fn(|part| (from[part] + (to[part] - from[part]) * (position - index as f32)) as u8)
}

fn label_left(canvas: &mut Canvas, y: usize, text: &str) {
    canvas.fill(LEFT - 4, y, [4, 1], TEXT);
    canvas.write(LEFT - 7 - LETTER * text.len(), y - LETTER / 2, text, TEXT);
}

/// Draws one channel's waveform: the peaks, and the RMS level inside them.
fn draw_wave(canvas: &mut Canvas, columns: &[Column], side: usize) {
    let top = GAP + side * (WAVE_HEIGHT + GAP);
    let y = |sample: f32| top + ((1.0 - sample.clamp(-1.0, 1.0)) * (WAVE_HEIGHT / 2) as f32).round() as usize;
    canvas.fill(LEFT, top, [WIDTH, WAVE_HEIGHT], PANEL);
    for level in [-1.0, -0.5, 0.0, 0.5, 1.0] {
        canvas.fill(LEFT, y(level), [WIDTH, 1], GRID_LINE);
        label_left(canvas, y(level), &level.to_string());
    }
    canvas.write(LEFT + WIDTH + 10, y(0.0) - LETTER / 2, ["left", "right"][side], TEXT);
    for (x, column) in columns.iter().enumerate() {
        let low = column.low[side];
        let high = column.high[side];
        let rms = column.square[side].sqrt();
        let colour = if high.max(-low) > 1.0 { CLIPPED } else { PEAKS };
        for (low, high, colour) in [(low, high, colour), (low.max(-rms), high.min(rms), RMS)] {
            canvas.fill(LEFT + x, y(high), [1, (y(low) + 1).saturating_sub(y(high))], colour);
        }
    }
}

/// Labels the time axis, at the smallest round interval that gives at most 14 labels.
fn draw_times(canvas: &mut Canvas, seconds: f64) {
    let short = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 15.0, 30.0];
    let long = [1.0, 2.0, 5.0, 10.0, 15.0, 30.0].into_iter().chain((0..12).map(|n| 60.0 * 2f64.powi(n)));
    let steps = short.into_iter().chain(long.map(|minutes| 60.0 * minutes));
    let step = steps.into_iter().find(|step| seconds / step <= 14.0).unwrap_or(seconds);
    for time in (0..).map(|tick| f64::from(tick) * step).take_while(|&time| time < seconds) {
        let text = match time as u64 {
            whole if seconds >= 60.0 => format!("{}:{:02}", whole / 60, whole % 60),
            _ => format!("{}s", (time * 1e3).round() / 1e3),
        };
        let x = LEFT + (time / seconds * WIDTH as f64) as usize;
        canvas.fill(x, BOTTOM, [1, 4], TEXT);
        canvas.write(x - LETTER * text.len() / 2, BOTTOM + 9, &text, TEXT);
    }
}

/// Draws the colour legend. A full-scale sine is 0 dB.
fn draw_legend(canvas: &mut Canvas) {
    let x = LEFT + WIDTH + 10;
    for row in 0..ROWS {
        canvas.fill(x, SPECTROGRAM_TOP + row, [12, 1], heat(FLOOR_DECIBELS * row as f32 / ROWS as f32));
    }
    for decibels in (0..=100).step_by(20).map(|below: i16| -below) {
        let row = (f32::from(decibels) / FLOOR_DECIBELS * ROWS as f32) as usize;
        canvas.write(x + 18, SPECTROGRAM_TOP + row - LETTER / 2, &format!("{decibels}dB"), TEXT);
    }
}
