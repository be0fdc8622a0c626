//! Tests of importing, exporting and caching wavetables.

use std::f32::consts::{PI, TAU};
use std::sync::Arc;

use crate::common::*;
use wavedock_dsp::Key;
use wavedock_dsp::bake::Spectrum;
use wavedock_dsp::param::OscKey;
use wavedock_presets::{Frames, Preset, Table};

/// The frame count and the frame size that a file imports with.
fn shape(file: &[u8]) -> (usize, usize) {
    let frames = Frames::from_bytes(file, None).unwrap();
    (frames.count(), frames.size())
}

fn amplitudes(spectrum: &Spectrum) -> Vec<f32> {
    spectrum.partials().map(|partial| partial.amplitude).collect()
}

#[test]
fn the_frame_size_comes_from_the_first_mark_in_the_order_of_trust() {
    let marks = [
        (chunk(b"clm ", b"<!>1024 10000000 wavetable (anyone)"), 1024),
        (chunk(b"uhWT", &[0; 6]), 2048),
        (cue_chunk(&[0, 512, 1024]), 512),
        (chunk(b"srge", &words(&[1, 256])), 256),
        (sampler_chunk(60, 0, 0, 127), 128),
        (cue_chunk(&[0, 100, 300]), 2048),
    ];
    for first in 0..marks.len() {
        let chunks: Vec<Vec<u8>> = marks[first..].iter().map(|mark| mark.0.clone()).collect();
        let file = wav(&sine(4096, 128.0), &[chunk(b"ID3 ", b"odd"), chunks.concat()]);
        assert_eq!(shape(&file), (4096 / marks[first].1, marks[first].1));
        assert_eq!(Frames::from_bytes(&file, Some(64)).unwrap().count(), 64);
    }
}

#[test]
fn a_surge_export_lacks_its_pad_byte_and_counts_in_bits() {
    let mut odd = chunk(b"wtmd", b"<a/>.");
    odd.pop();
    let chunks = [
        chunk(b"fmt ", &format(3, 1, 32, 32)),
        odd,
        chunk(b"srge", &words(&[1, 16])),
        chunk(b"data", &[0; 256]),
    ];
    assert_eq!(shape(&riff(&chunks)), (4, 16));
}

#[test]
fn an_unmarked_file_is_one_cycle_of_any_length() {
    for length in [2, 37, 600, 2048, 5_000, 44_100] {
        assert_eq!(shape(&wav(&sine(length, length as f32), &[])), (1, length));
    }
}

#[test]
fn stereo_is_mixed_unless_the_sides_cancel() {
    let stereo = |samples| riff(&[chunk(b"fmt ", &format(3, 2, 8, 32)), chunk(b"data", &floats(samples))]);
    assert_eq!(Frames::from_bytes(&stereo(&[1.0, 0.0, -0.5, -1.0]), None).unwrap().samples(), [0.5, -0.75]);
    assert_eq!(Frames::from_bytes(&stereo(&[1.0, -1.0, -0.5, 0.5]), None).unwrap().samples(), [1.0, -0.5]);
}

#[test]
fn surge_flags_set_the_scale_and_nothing_is_clamped() {
    let samples =
        |flags, data: &[u8]| Frames::from_bytes(&surge(2, 1, flags, data), None).unwrap().samples().to_vec();
    assert_eq!(samples(4, &[0, 0x60, 0, 0xc0]), [1.5, -1.0]);
    assert_eq!(samples(4 | 8 | 16, b"\0\x60\0\xc0<xml/>"), [0.75, -0.5]);
    assert_eq!(samples(0, &floats(&[0.1, -0.2])), [0.1, -0.2]);
    assert_fails(Frames::from_bytes(&surge(1 << 31, 512, 0, &[0; 8]), None), "but 8 bytes follow");
}

#[test]
fn an_anthem_table_has_4095_samples_unless_it_is_damaged() {
    let file = |peak: f64| [b"ANTHEM".to_vec(), peak.to_le_bytes().repeat(4096)].concat();
    assert_eq!(Frames::from_bytes(&file(1.83), None).unwrap().samples(), [1.83; 4095]);
    assert_fails(Frames::from_bytes(&file(1e277), None), "damaged");
    assert_fails(Frames::from_bytes(&file(1.0)[..20_000], None), "has 20000");
}

#[test]
fn a_pitched_recording_becomes_frames_that_keep_its_timbre_and_blend_in_phase() {
    for hz in [41.2, 217.3, 2_333.0] {
        // The third harmonic fades in, while a weak fundamental and a strong second harmonic stay constant.
        let sample = |index: u32| {
            let phase = TAU * (f64::from(index) * hz / 48e3).fract() as f32;
            let swell = index as f32 / 100_001.0;
            0.1 * phase.sin() + 0.4 * (2.0 * phase).cos() + 0.3 * swell * (3.0 * phase).sin()
        };
        let recording: Vec<f32> = [0.0; 9_000].into_iter().chain((0..100_001).map(sample)).collect();
        let frames = Frames::from_bytes(&wav(&recording, &[]), None).unwrap();
        assert_eq!(frames.count(), 64);
        for (index, spectrum) in Spectrum::from_cycles(frames.samples(), frames.size()).iter().enumerate() {
            let found = amplitudes(spectrum);
            assert!((found[0] / found[1] - 0.25).abs() < 0.01, "{hz} {index}: {:?}", &found[..4]);
            assert!((found[2] / found[1] - 0.75 * index as f32 / 63.0).abs() < 0.04, "{hz} {index}");
            assert!(found[3..].iter().all(|amplitude| amplitude / found[1] < 0.01), "{hz} {index}");
        }
        let earlier = frames.samples();
        let later = &frames.samples()[frames.size()..];
        assert!(earlier.iter().zip(later).all(|(a, b)| (a - b).abs() < 0.03), "{hz}");
    }
}

#[test]
fn what_cannot_be_a_table_is_explained() {
    let mut random = fastrand::Rng::with_seed(1);
    let noise = wav(&(0..30_001).map(|_| random.f32() - 0.5).collect::<Vec<_>>(), &[]);
    assert_fails(Frames::from_bytes(&noise, None), "no steady pitch");
    assert_fails(Frames::from_bytes(&noise, Some(2)), "at most 1024 frames");
    assert_fails(Frames::from_bytes(&noise, Some(40_000)), "do not fill one frame");
    assert_fails(Frames::from_bytes(&wav(&[0.0; 30_001], &[]), None), "no steady pitch");
    assert_fails(Frames::from_bytes(&wav(&[0.5], &[]), None), "at least 2");
    assert_fails(Frames::from_bytes(b"a letter", None), "Surge .wt");
}

#[test]
fn an_exported_table_imports_back_equal() {
    for (size, stepped) in [(2, false), (600, true), (2048, false), (16_384, true)] {
        let frames = Frames::new(sine(3 * size, 17.3), size, stepped).unwrap();
        assert_eq!(Frames::from_bytes(&frames.to_wav(), None).unwrap(), frames);
    }
}

#[test]
fn a_stepped_file_sets_the_switch_unless_the_user_does() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(file.path(), wav(&sine(8, 4.0), &[chunk(b"clm ", b"<!>4 00000000")])).unwrap();
    let mut preset = Preset::default();
    let path = file.path().to_str().unwrap();
    preset.set_all([("osc1.table", path), ("osc2.table", path), ("osc2.stepped", "off")]).unwrap();
    assert_eq!([0, 1].map(|osc| preset.get(OscKey::Stepped.of(osc))), [1.0, 0.0]);
}

#[test]
fn partials_get_their_lanczos_factors_on_request() {
    let mut preset = Preset::default();
    preset.set("osc1.table", "{ partials = [1, [3, 0.5]], sigma = true }").unwrap();
    let sigma = |number: f32| (PI * number / 4.0).sin() / (PI * number / 4.0);
    let found = amplitudes(&preset.table(0).spectra()[0]);
    assert!(
        found.iter().zip([sigma(1.0), 0.0, 0.5 * sigma(3.0)]).all(|(a, b)| (a - b).abs() < 1e-6),
        "{found:?}"
    );
}

#[test]
fn equal_tables_are_built_once_and_freed_when_nothing_plays_them() {
    let table = |name: &str| Table::Frames {
        name: name.into(),
        frames: Frames::new(sine(90, 9.0), 45, false).unwrap(),
    };
    let mut preset = Preset::default();
    preset.set_table(0, table("one"));
    preset.set_table(1, table("another"));
    let first = preset.sound();
    let second = Preset::from_embedded(&preset.to_text()).unwrap().sound();
    assert!(Arc::ptr_eq(&first.tables[0], &second.tables[1]));
    assert!(!Arc::ptr_eq(&first.tables[0], &first.tables[2]));
    let baked = Arc::downgrade(&first.tables[0]);
    drop((first, second));
    assert!(baked.upgrade().is_none());
}
