//! The drive's harmonics and aliases.

use std::{format, println};

use super::measure::*;
use super::{Bench, RATE};

/// Plays a full-scale tone for two seconds, and returns the spectrum of the second one as amplitudes in 1 Hz
/// bins.
fn levels(settings: &str, hertz: f32, rate: f32) -> std::vec::Vec<f32> {
    let [left, _] = Bench::at(rate, &format!("drive gain=0 {settings}")).play(&tone(hertz, 1.0, 2.0, rate));
    spectrum(&left[rate as usize..]).iter().map(|power| 2.0 * power.sqrt() as f32 / rate).collect()
}

#[test]
fn the_sine_curve_gives_bessel_harmonics_and_bias_gives_even_ones() {
    // Harmonic n of sin(sin x + b) has the amplitude 2 J(n, 1), times cos b if n is odd and sin b if it is
    // even.
    let bessel = [0.765_198, 0.440_051, 0.114_903, 0.019_563, 0.002_477];
    for (rate, bias) in [(44_100.0, 0.0_f32), (96_000.0, 0.5)] {
        let levels = levels(&format!("type=sine drive=0 bias={bias}"), 1_000.0, rate);
        assert!(levels[0] < 1e-4, "an offset of {}", levels[0]);
        for harmonic in 1..5 {
            let expected = 2.0 * bessel[harmonic] * if harmonic % 2 == 1 { bias.cos() } else { bias.sin() };
            assert!((levels[1_000 * harmonic] - expected).abs() < 1e-3, "{harmonic}");
        }
    }
}

#[test]
fn aliases_stay_low() {
    for (settings, hertz, budget) in [
        ("drive=9", 2_093, -130.0),
        ("drive=9", 7_040, -105.0),
        ("drive=24", 2_093, -80.0),
        ("type=clip", 2_093, -65.0),
    ] {
        let levels = levels(settings, hertz as f32, RATE);
        let between = (20..20_000).filter(|bin| (bin + 2) % hertz > 4);
        let worst = decibels(between.map(|bin| levels[bin]).fold(0.0, f32::max) / levels[hertz]);
        println!("{settings}, {hertz} Hz: worst alias {worst:.0} dB");
        assert!(worst < budget);
    }
}

#[test]
fn half_a_mix_is_no_comb_and_the_high_cut_spares_the_dry_sound() {
    let response = |settings: &str| {
        Bench::new(&format!("drive type=clip drive=-6 gain=6 {settings}")).impulse_response(1.0)
    };
    let [even, _] = response("mix=0.5");
    let [cut, _] = response("mix=0.5 high_cut=100");
    for hertz in [200.0, 2_000.0, 5_000.0, 11_000.0, 19_000.0] {
        assert!((magnitude_at(&even, hertz, RATE) - 1.0).abs() < 0.01, "{hertz}");
    }
    assert!((magnitude_at(&cut, 5_000.0, RATE) - 0.5).abs() < 0.01);
    let input = noise(0.01, RATE);
    assert!(Bench::new("drive type=off").play(&input)[0] == input);
}
