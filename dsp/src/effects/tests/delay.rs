//! The delay's echoes.

use std::format;
use std::vec::Vec;

use super::measure::*;
use super::{Bench, RATE};

/// The echoes of an impulse in each channel, as pairs of a sample index and a level.
fn echoes(bench: &mut Bench, seconds: f32) -> [Vec<(usize, f32)>; 2] {
    let found = |side: Vec<f32>| side.into_iter().enumerate().filter(|echo| echo.1 != 0.0).collect();
    bench.set("delay mix=1").impulse_response(seconds).map(found)
}

#[test]
fn echoes_come_on_time_and_fall_by_the_feedback() {
    for rate in [8_000.0, 44_100.0, 192_000.0] {
        for (seconds, change) in [(0.001, "fade"), (0.25, "glide"), (4.0, "fade")] {
            let mut bench = Bench::at(rate, &format!("delay time={seconds} feedback=0.5 change={change}"));
            let period = (seconds * rate).round() as usize;
            let expected = [(period, 1.0), (2 * period, 0.5), (3 * period, 0.25)];
            assert_eq!(echoes(&mut bench, 3.5 * seconds), [expected; 2]);
        }
    }
}

#[test]
fn ping_pong_takes_turns_and_taps_divide_the_time() {
    let [left, right] = echoes(&mut Bench::new("delay type=ping_pong time=0.1 feedback=0.5"), 0.45);
    assert_eq!([left, right], [[(4_800, 1.0), (14_400, 0.25)], [(9_600, 0.5), (19_200, 0.125)]]);
    let [left, right] = echoes(&mut Bench::new("delay type=ping_pong time=0.1 feedback=0.5 width=0"), 0.25);
    assert_eq!([left, right], [[(4_800, 0.5), (9_600, 0.25)]; 2]);

    let sides = echoes(&mut Bench::new("delay type=multi_tap taps=3 time=0.3 feedback=0"), 1.0);
    let level = 0.5_f32.sqrt();
    assert_eq!(sides, [[(4_800, level), (14_400, level)], [(9_600, level), (14_400, level)]]);
}

#[test]
fn a_synced_time_follows_the_tempo_and_is_halved_to_fit() {
    for (tempo, length, seconds) in [
        (120.0, "division=1/8 feel=dotted", 0.375),
        (100.0, "division=1/4 feel=triplet", 0.4),
        (60.0, "division=1/1", 4.0),
        (80.0, "division=4/1", 3.0),
    ] {
        let mut bench = Bench { tempo, ..Bench::new(&format!("delay sync=1 feedback=0 {length}")) };
        assert_eq!(echoes(&mut bench, 4.5)[0], [((seconds * RATE).round() as usize, 1.0)]);
    }
}

#[test]
fn the_cuts_act_on_every_repeat() {
    let response =
        Bench::new("delay time=0.1 feedback=1 mix=1 low_cut=200 high_cut=3000").impulse_response(0.4);
    for (repeat, echo) in response[0].chunks(4_800).enumerate().skip(1) {
        for hertz in [100.0_f32, 200.0, 1_000.0, 3_000.0, 6_000.0] {
            let butterworth =
                -10.0 * ((1.0 + (200.0 / hertz).powi(4)) * (1.0 + (hertz / 3_000.0).powi(4))).log10();
            assert!((decibels(magnitude_at(echo, hertz, RATE)) / repeat as f32 - butterworth).abs() < 0.15);
        }
    }
}

#[test]
fn full_feedback_holds_for_ever_and_never_grows() {
    for cut in [20_000, 19_000, 15_000, 10_000, 5_000] {
        let rate = 44_100.0;
        let mut bench = Bench::at(rate, &format!("delay time=0.002 feedback=1 mix=1 high_cut={cut}"));
        let first = rms(&bench.play(&[noise(0.002, rate), silence(0.1, rate)].concat())[0]);
        let later = rms(&bench.play(&silence(11.0, rate))[0][470_000..]);
        assert!(later < 1.05 * first && (cut < 20_000 || later > 0.95 * first), "{cut}: {}", later / first);
        assert_eq!(bench.chain.tail(), f32::INFINITY);
    }
}

#[test]
fn a_new_time_is_reached_with_or_without_a_bend_in_pitch() {
    for (change, bends) in [("fade", false), ("glide", true)] {
        let mut bench = Bench::new(&format!("delay time=0.1 feedback=0 mix=1 change={change}"));
        let input = tone(200.0, 0.5, 1.0, RATE);
        bench.play(&input);
        let output = &bench.set("delay time=0.3").play(&input)[0];
        let cycles = output[..9_600].windows(2).filter(|pair| pair[0] < 0.0 && pair[1] >= 0.0).count();
        assert_eq!(cycles < 39, bends, "{cycles}");
        assert!(decibels(click(output) / 0.5) < -70.0);
        bench.play(&silence(1.0, RATE));
        assert_eq!(echoes(&mut bench, 0.5)[0], [(14_400, 1.0)]);
    }
}
