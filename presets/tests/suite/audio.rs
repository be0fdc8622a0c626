//! Tests of reading and writing audio files.

use std::io::Cursor;

use crate::common::*;
use wavedock_presets::audio::{Audio, Depth, Encoder, WavWriter};
use wavedock_presets::{ErrorKind, Sample};

fn samples(format: &[u8], data: &[u8]) -> Vec<f32> {
    Audio::from_bytes(&riff(&[chunk(b"JUNK", b"odd"), chunk(b"fmt ", format), chunk(b"data", data)]))
        .unwrap()
        .samples
}

#[test]
fn every_wav_coding_has_the_same_full_scale() {
    let extensible = [format(0xfffe, 1, 4, 32), words(&[22 | 24 << 16, 4, 1, 0, 0, 0])].concat();
    let doubles = [0.5f64, -1.0].map(f64::to_le_bytes);
    let cases: [(Vec<u8>, &[u8]); 10] = [
        (format(1, 1, 1, 8), &[192, 0]),
        (format(1, 1, 2, 12), &[0, 0x40, 0, 0x80]),
        (format(1, 2, 4, 16), &[0, 0x40, 0, 0x80]),
        (format(1, 1, 16, 16), &[0, 0x40, 0, 0x80]),
        (format(1, 1, 3, 24), &[0, 0, 0x40, 0, 0, 0x80, 7]),
        (format(1, 1, 4, 24), &[0, 0, 0, 0x40, 0, 0, 0, 0x80]),
        (extensible, &[0, 0, 0, 0x40, 0, 0, 0, 0x80]),
        (format(3, 1, 32, 32), &floats(&[0.5, -1.0])),
        (format(3, 1, 4, 32), &floats(&[16_384.0, -32_768.0])),
        (format(3, 1, 8, 64), doubles.as_flattened()),
    ];
    for (format, data) in cases {
        assert_eq!(samples(&format, data), [0.5, -1.0], "{format:?}");
    }
}

#[test]
fn the_telephone_codings_reach_the_ends_of_their_tables() {
    let scaled =
        |tag, data| samples(&format(tag, 1, 1, 8), data).iter().map(|x| x * 32_768.0).collect::<Vec<_>>();
    assert_eq!(scaled(6, &[0xd5, 0x55, 0xaa, 0x2a]), [8.0, -8.0, 32_256.0, -32_256.0]);
    assert_eq!(scaled(7, &[0xff, 0xfe, 0x80, 0x00]), [0.0, 8.0, 32_124.0, -32_124.0]);
}

#[test]
fn big_endian_rf64_and_unfinished_files_are_read() {
    let big_format = big_chunk(b"fmt ", &[0, 1, 0, 1, 0, 0, 0xbb, 0x80, 0, 1, 0x77, 0, 0, 2, 0, 16]);
    let rifx = [b"RIFX\0\0\0\0WAVE".to_vec(), big_format, big_chunk(b"data", &[0x40, 0, 0x80, 0])].concat();
    let format = chunk(b"fmt ", &format(1, 1, 2, 16));
    let data = b"\0\x40\0\x80";
    let sizes = chunk(b"ds64", &words(&[0, 0, 4, 0, 2, 0, 0]));
    let rf64 =
        [b"RF64\xff\xff\xff\xffWAVE", &sizes[..], &format, b"data\xff\xff\xff\xff", data, b"LIST\0\0\0\0"]
            .concat();
    let sized = |size| [b"RIFF\0\0\0\0WAVE", &format[..], b"data", &words(&[size]), data].concat();
    for file in [rifx, rf64, sized(0), sized(u32::MAX), sized(2_000_000_000)] {
        let audio = Audio::from_bytes(&file).unwrap();
        assert_eq!((audio.rate, audio.samples), (48_000, vec![0.5, -1.0]));
    }
}

#[test]
fn a_wav_gives_its_root_key_and_loop() {
    let audio = Audio::from_bytes(&wav(&[0.0; 100], &[sampler_chunk(48, 1 << 30, 10, 100)])).unwrap();
    assert_eq!((audio.root_key, audio.loop_range), (Some(48.25), Some(10..100)));
    let plain = Sample::from_audio("plain", Audio::from_bytes(&wav(&[0.0; 9], &[])).unwrap()).unwrap();
    assert_eq!((plain.root(), plain.loop_range()), (60.0, None));
}

#[test]
fn an_aiff_gives_its_samples_root_key_and_loop() {
    let big: Vec<u8> = [0.5f32, -1.0, 0.0, 0.25].iter().flat_map(|x| x.to_be_bytes()).collect();
    for file in [
        aiff(None, &[0x40, 0, 0x80, 0, 0, 0, 0x20, 0]),
        aiff(Some(b"sowt"), &[0, 0x40, 0, 0x80, 0, 0, 0, 0x20]),
        aiff(Some(b"FL32"), &big),
    ] {
        let audio = Audio::from_bytes(&file).unwrap();
        assert_eq!((audio.rate, audio.samples), (44_100, vec![0.5, -1.0, 0.0, 0.25]));
        assert_eq!((audio.root_key, audio.loop_range), (Some(56.75), Some(1..4)));
    }
}

#[test]
fn a_flac_gives_its_samples_and_a_loop_from_either_kind_of_metadata() {
    let comments = [&words(&[0, 2, 11])[..], b"LOOPSTART=4", &words(&[12]), b"looplength=8"].concat();
    let kept = [b"riff".to_vec(), sampler_chunk(50, 0, 4, 11)].concat();
    let tagged =
        [b"ID3\x04\0\0\0\0\0\x02..".to_vec(), flac(&[16_384; 32], 32, 4, &comments), b"TAG".to_vec()]
            .concat();
    for (file, root) in [(tagged, None), (flac(&[16_384; 32], 0, 2, &kept), Some(50.0))] {
        let audio = Audio::from_bytes(&file).unwrap();
        assert_eq!((audio.rate, audio.samples), (48_000, vec![0.5; 32]));
        assert_eq!((audio.root_key, audio.loop_range), (root, Some(4..12)));
    }
}

#[test]
fn more_than_two_channels_make_a_mono_sample() {
    let file = riff(&[chunk(b"fmt ", &format(3, 4, 16, 32)), chunk(b"data", &floats(&[0.0, 0.0, 1.0, 0.0]))]);
    assert_eq!(Sample::from_audio("", Audio::from_bytes(&file).unwrap()).unwrap().samples(), [0.25]);
}

#[test]
fn what_cannot_be_read_is_explained() {
    let with_format = |format: Vec<u8>| riff(&[chunk(b"fmt ", &format), chunk(b"data", &[0; 8])]);
    for (file, cause) in [
        (Vec::new(), "empty"),
        (b"OggS and so on".to_vec(), "not a WAV, AIFF or FLAC"),
        (with_format(format(0x11, 1, 2, 4)), "compressed"),
        (with_format(format(1, 0, 2, 16)), "0 channels"),
        (with_format(format(1, 1, 0, 0)), "0 bits"),
        (wav(&[0.0; 4], &[])[..30].to_vec(), "cut short"),
        (wav(&[0.0; 4], &[])[..44].to_vec(), "none follow"),
        (wav(&[0.0, f32::NAN], &[]), "sample 1 is NaN"),
        (aiff(Some(b"ima4"), &[]), "\"ima4\""),
    ] {
        assert_fails(Audio::from_bytes(&file), cause);
    }
    assert_eq!(Audio::from_bytes(&flac(&[0; 32], 1 << 35, 1, &[])).unwrap_err().kind(), ErrorKind::TooLarge);
}

#[test]
fn a_written_wav_reads_back_and_clips_rather_than_wraps() {
    for (depth, step) in [(Depth::Int16, 1.0 / 32_768.0), (Depth::Int24, 1.0 / 8_388_608.0)] {
        let mut writer = WavWriter::new(Cursor::new(Vec::new()), 96_000, depth).unwrap();
        writer.write(&[2.0], &[-2.0]).unwrap();
        writer.write(&[0.0], &[0.0]).unwrap();
        let file = writer.finish().unwrap().into_inner();
        assert_eq!(file[4..8], words(&[file.len() as u32 - 8]));
        let audio = Audio::from_bytes(&file).unwrap();
        assert_eq!(
            (audio.channels, audio.rate, audio.samples),
            (2, 96_000, vec![1.0 - step, -1.0, 0.0, 0.0])
        );
    }
}

#[test]
fn dither_keeps_a_level_below_one_step_with_a_quarter_step_of_noise_power() {
    let level = vec![0.3 / 32_768.0; 100_000];
    let mut encoder = Encoder::new(Depth::Int16);
    let steps =
        encoder.encode(&level, &level).as_chunks().0.iter().map(|&pair| f64::from(i16::from_le_bytes(pair)));
    let mean = steps.clone().sum::<f64>() / 200_000.0;
    let power = steps.map(|step| (step - mean).powi(2)).sum::<f64>() / 200_000.0;
    assert!((mean - 0.3).abs() < 0.01 && (power - 0.25).abs() < 0.01, "{mean} {power}");
}
