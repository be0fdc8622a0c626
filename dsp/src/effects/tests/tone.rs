//! The EQ and the compressor.

use std::{format, println};

use super::measure::*;
use super::{Bench, RATE};
use crate::effects::eq_response;
use crate::param::Param;

/// The analogue prototypes of the Audio EQ Cookbook, in decibels, at `x` times their frequency.
fn cookbook(band: &str, gain: f64, q: f64, x: f64) -> f64 {
    let a = 10_f64.powf(gain / 40.0);
    let slope = a.sqrt() / q;
    let (top, bottom) = match band {
        "low shelf" => ([a, a * slope, a * a], [a, slope, 1.0]),
        "high shelf" => ([a * a, a * slope, a], [1.0, slope, a]),
        "low cut" => ([1.0, 0.0, 0.0], [1.0, 1.0 / q, 1.0]),
        "high cut" => ([0.0, 0.0, 1.0], [1.0, 1.0 / q, 1.0]),
        _ => ([1.0, a / q, 1.0], [1.0, 1.0 / (a * q), 1.0]),
    };
    let power =
        |[square, linear, constant]: [f64; 3]| (constant - square * x * x).powi(2) + (linear * x).powi(2);
    10.0 * (power(top) / power(bottom)).log10()
}

#[test]
fn the_eq_has_the_analogue_response_at_every_rate() {
    for band in ["low shelf", "high shelf", "low cut", "high cut", "low peak", "high peak"] {
        let (edge, kind) = band.split_once(' ').unwrap();
        let mut worst: f64 = 0.0;
        for rate in [44_100.0, 96_000.0, 192_000.0] {
            for hertz in [20.0, 300.0, 3_000.0, 10_000.0] {
                for (gain, q) in [(12.0, 0.707), (-12.0, 0.707), (6.0, 0.2), (-6.0, 3.0)] {
                    let settings = format!(
                        "eq {edge}_type={kind} {edge}_frequency={hertz} {edge}_gain={gain} {edge}_q={q}"
                    );
                    let bench = Bench::with_memory(rate, 0, &settings);
                    let curve = eq_response(|param: Param| bench.values[param.index()], rate);
                    for probe in (0..=58).map(|step| 20.0 * (f64::from(step) / 6.0).exp2()) {
                        let expected = cookbook(band, gain, q, probe / hertz);
                        let error = (f64::from(curve(probe as f32)) - expected).abs();
                        assert!(error < 1.5 || expected < -48.0, "{settings} at {rate}, {probe} Hz: {error}");
                        worst = worst.max(if expected < -48.0 { 0.0 } else { error });
                    }
                }
            }
        }
        println!("{band}: within {worst:.2} dB");
    }
}

#[test]
fn the_curve_is_what_is_heard() {
    for settings in [
        "low_gain=9 low_mid_gain=-12 low_mid_q=6 high_mid_gain=24 high_gain=-7 high_frequency=15000 gain=-3",
        "low_type=cut low_frequency=20 low_q=2 high_type=cut high_mid_gain=-24 high_mid_frequency=20000",
        "low_type=peak low_gain=-5 high_gain=24 high_q=20 high_frequency=20000",
    ] {
        for rate in [44_100.0, 192_000.0] {
            let mut bench = Bench::at(rate, &format!("eq {settings}"));
            let curve = eq_response(|param: Param| bench.values[param.index()], rate);
            let heard = [20.0, 120.0, 500.0, 2_500.0, 9_000.0, 19_000.0].map(|hertz| (hertz, curve(hertz)));
            drop(curve);
            for (hertz, expected) in heard {
                let output = bench.play(&tone(hertz, 0.1, 0.6, rate));
                let level = decibels(rms(&output[1][(0.5 * rate) as usize..]) / (0.1 * 0.5_f32.sqrt()));
                assert!(
                    (level - expected).abs() < 0.05,
                    "{settings} at {rate}, {hertz} Hz: {level}, {expected}"
                );
            }
        }
    }
}

#[test]
fn the_compressor_meets_its_ratio_and_its_knee_and_says_so() {
    // Inside the knee the reduction is the parabola that joins the two lines.
    for (level, reduction) in
        [(-40.0, 0.0), (-26.0, 0.0), (-20.0, 1.125), (-14.0, 4.5), (0.0, 15.0), (12.0, 24.0)]
    {
        let mut bench = Bench::new("compressor threshold=-20 ratio=4 knee=12 makeup=3");
        let loud = tone(1_000.0, 10_f32.powf(level / 20.0), 0.5, RATE);
        let quiet = loud.iter().map(|sample| 0.1 * sample).collect();
        let [left, right] = bench.play_stereo([quiet, loud]).map(|side| decibels(peak(&side[20_000..])));
        assert!(
            (right - (level - reduction + 3.0)).abs() < 0.05 && (right - left - 20.0).abs() < 1e-3,
            "{level}"
        );
        assert!((bench.chain.gain_reduction() - reduction).abs() < 0.05);
    }
}

#[test]
fn attack_and_release_are_time_constants() {
    for rate in [44_100.0, 192_000.0] {
        let steady = |seconds: f32| std::vec![1.0; (seconds * rate) as usize];
        let mut bench = Bench::at(rate, "compressor threshold=-20 ratio=2 attack=0.005 release=0.5");
        bench.play(&steady(0.005));
        assert!((bench.chain.gain_reduction() - 6.32).abs() < 0.05);
        bench.play(&steady(0.1));
        bench.play(&silence(0.505, rate));
        assert!((bench.chain.gain_reduction() - 3.68).abs() < 0.05);
    }
}
