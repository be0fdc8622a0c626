//! The reverbs' decay, density and colour.

use std::vec::Vec;
use std::{format, println};

use super::measure::*;
use super::{Audio, Bench, RATE};
use crate::param::ReverbType;

fn response(rate: f32, kind: ReverbType, settings: &str, seconds: f32) -> Audio {
    Bench::at(rate, &format!("reverb mix=1 type={} {settings}", kind.name())).impulse_response(seconds)
}

#[test]
fn the_decay_is_the_true_rt60() {
    for &kind in ReverbType::ALL {
        let mut errors = Vec::new();
        for (rate, size, damping) in [
            (48_000.0, 0.5, 0.5),
            (44_100.0, 0.0, 1.0),
            (44_100.0, 1.0, 0.0),
            (22_050.0, 1.0, 1.0),
            (96_000.0, 0.0, 0.0),
            (192_000.0, 0.7, 0.8),
        ] {
            for decay in [0.3, 1.0, 4.0, 30.0].into_iter().filter(|decay| decay * rate < 2e6) {
                let response = response(
                    rate,
                    kind,
                    &format!("decay={decay} size={size} damping={damping}"),
                    decay + 0.3,
                );
                let error = decay_time(&response, 707.0, rate) / decay - 1.0;
                assert!(error.abs() < 0.15, "{kind:?} at {rate}, {size}, {damping}, {decay}: {error}");
                errors.push(error.abs());
            }
        }
        println!("{kind:?}: RT60 within {:.0}%", 100.0 * peak(&errors));
    }
}

#[test]
fn only_damping_shortens_the_treble_and_by_as_much_at_any_rate() {
    for &kind in ReverbType::ALL {
        let treble = |rate, damping: f32| {
            decay_time(
                &response(rate, kind, &format!("decay=2 modulation=1 damping={damping}"), 2.0),
                6_000.0,
                rate,
            )
        };
        let times = [0.0, 0.5, 1.0].map(|damping| treble(RATE, damping));
        println!("{kind:?}: a decay of 2 s at 6 kHz, by damping: {times:.2?}");
        assert!((times[0] - 2.0).abs() < 0.06 && times[1] < 0.9 * times[0] && times[2] < 0.7 * times[1]);
        assert!((treble(96_000.0, 0.5) / times[1] - 1.0).abs() < 0.05);
    }
}

/// Measures how coloured one second of tail is, from 200 Hz to 4 kHz and with its decay compensated. Returns
/// the spectral flatness, and the highest peak in dB above the mean. White noise gives 0.56 and about 9.5.
fn colour(tail: &[f32], decay: f32) -> (f64, f64) {
    let undo = |(at, sample): (usize, &f32)| sample * 1_000_f32.powf(at as f32 / RATE / decay);
    let bins = &spectrum(&tail.iter().enumerate().map(undo).collect::<Vec<_>>())[200..4_000];
    let mean = bins.iter().sum::<f64>() / bins.len() as f64;
    let geometric = (bins.iter().map(|power| power.ln()).sum::<f64>() / bins.len() as f64).exp();
    (geometric / mean, 10.0 * (bins.iter().copied().fold(0.0, f64::max) / mean).log10())
}

#[test]
fn the_networks_are_denser_and_flatter_than_schroeders() {
    let figures =
        [ReverbType::Hall, ReverbType::Room, ReverbType::Plate, ReverbType::Schroeder].map(|kind| {
            let [left, _] = response(RATE, kind, "decay=3 damping=0 predelay=0", 1.5);
            let density =
                [50, 100, 300].map(|milliseconds| echo_density(&left[(milliseconds - 10) * 48..][..960]));
            let (flatness, highest) = colour(&left[24_000..], 3.0);
            println!(
                "{kind:?}: echo density {density:.2?}, flatness {flatness:.3}, highest peak {highest:.1} dB"
            );
            (density, flatness, highest)
        });
    let [hall, .., schroeder] = figures;
    for (density, flatness, _) in &figures[..3] {
        assert!(density[1] > 0.85 && density[2] > 0.95 && *flatness > 0.35);
    }
    assert!(hall.1 > 0.45 && hall.2 < 14.0);
    assert!(schroeder.0[1] < 0.5 * hall.0[1] && schroeder.1 < 0.5 * hall.1);
}

#[test]
fn the_reverb_is_as_loud_as_its_input_and_as_wide_as_asked() {
    let input = noise(4.0, RATE);
    for &kind in ReverbType::ALL {
        for settings in ["decay=0.5 size=0", "decay=5 size=1"] {
            let mut bench = Bench::new(&format!("reverb mix=1 damping=0 type={} {settings}", kind.name()));
            let [left, right] = bench.play(&input).map(|side| side[96_000..].to_vec());
            assert!(decibels(rms(&left) / rms(&input)).abs() < 1.0, "{kind:?}, {settings}");
            // The difference of two uncorrelated channels is 3 dB louder than either.
            assert!((decibels(rms(&difference(&left, &right)) / rms(&left)) - 3.0).abs() < 0.5);
        }
        let [left, right] = response(RATE, kind, "width=0", 0.2);
        assert!(left == right);
    }
}

#[test]
fn it_starts_after_the_predelay_and_schroeders_combs_are_the_published_ones() {
    let onsets = |side: &[f32]| side.iter().position(|sample| *sample != 0.0).unwrap() as f32 / RATE;
    for kind in [ReverbType::Hall, ReverbType::Room, ReverbType::Plate] {
        assert!((onsets(&response(RATE, kind, "predelay=0.5", 0.7)[0]) - 0.501).abs() < 0.002);
    }
    let [left, _] = response(RATE, ReverbType::Schroeder, "predelay=0.1 damping=0 low_cut=20", 0.2);
    let level = |seconds: f32| left[4_800 + (seconds * RATE).round() as usize];
    assert!((onsets(&left) - 0.1297).abs() < 1e-4);
    for comb in [0.0371, 0.0411, 0.0437] {
        let expected = 0.001_f32.powf((comb - 0.0297) / 2.2);
        assert!((level(comb) / level(0.0297) - expected).abs() < 0.01, "{comb}");
    }
}

#[test]
fn the_low_cut_keeps_the_bass_out() {
    let level = |cut: u32| {
        rms(&Bench::new(&format!("reverb mix=1 low_cut={cut}")).play(&tone(100.0, 0.5, 2.0, RATE))[0])
    };
    assert!((decibels(level(400) / level(20)) + 24.1).abs() < 1.0);
}
