//! Test files that are built byte by byte from their specifications, so that no test relies on this crate's
//! writers.

use std::f32::consts::TAU;

pub fn words(values: &[u32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

pub fn floats(samples: &[f32]) -> Vec<u8> {
    samples.iter().flat_map(|sample| sample.to_le_bytes()).collect()
}

pub fn sine(length: usize, period: f32) -> Vec<f32> {
    (0..length).map(|index| (TAU * (index as f32 / period).fract()).sin()).collect()
}

pub fn chunk(name: &[u8; 4], body: &[u8]) -> Vec<u8> {
    let padding = vec![0; body.len() % 2];
    [name, &words(&[body.len() as u32])[..], body, &padding].concat()
}

/// A big-endian chunk, as in AIFF and RIFX files.
pub fn big_chunk(name: &[u8; 4], body: &[u8]) -> Vec<u8> {
    let padding = vec![0; body.len() % 2];
    [name, &(body.len() as u32).to_be_bytes()[..], body, &padding].concat()
}

/// The body of a format chunk, at 48 kHz.
pub fn format(tag: u32, channels: u32, block_align: u32, bits: u32) -> Vec<u8> {
    words(&[tag | channels << 16, 48_000, 48_000 * block_align, block_align | bits << 16])
}

pub fn riff(chunks: &[Vec<u8>]) -> Vec<u8> {
    chunk(b"RIFF", &[b"WAVE".to_vec(), chunks.concat()].concat())
}

/// A mono float WAV file, with `more` chunks after the data.
pub fn wav(samples: &[f32], more: &[Vec<u8>]) -> Vec<u8> {
    riff(&[chunk(b"fmt ", &format(3, 1, 4, 32)), chunk(b"data", &floats(samples)), more.concat()])
}

pub fn sampler_chunk(key: u32, fraction: u32, first: u32, last: u32) -> Vec<u8> {
    chunk(b"smpl", &words(&[0, 0, 0, key, fraction, 0, 0, 1, 0, 0, 0, first, last, 0, 0]))
}

pub fn cue_chunk(offsets: &[u32]) -> Vec<u8> {
    let points = offsets.iter().flat_map(|&offset| [0, 0, 0, 0, 0, offset]);
    chunk(b"cue ", &words(&[offsets.len() as u32].into_iter().chain(points).collect::<Vec<_>>()))
}

/// An AIFF file of four mono samples at 44.1 kHz. Its pitch is 25 cents below key 57, and it loops from the
/// second sample to the end.
pub fn aiff(coding: Option<&[u8; 4]>, data: &[u8]) -> Vec<u8> {
    let common = [
        &[0, 1, 0, 0, 0, 4, 0, 16, 0x40, 0x0e, 0xac, 0x44, 0, 0, 0, 0, 0, 0][..],
        coding.map_or(&[][..], |c| c),
    ];
    let chunks = [
        if coding.is_some() { b"AIFC".to_vec() } else { b"AIFF".to_vec() },
        big_chunk(b"COMM", &common.concat()),
        big_chunk(b"MARK", b"\0\x02\0\x07\0\0\0\x01\x02in\0\0\x09\0\0\0\x04\x03out"),
        big_chunk(b"INST", &[57, 25, 0, 127, 1, 127, 0, 0, 0, 1, 0, 7, 0, 9, 0, 0, 0, 0, 0, 0]),
        big_chunk(b"SSND", &[&[0, 0, 0, 2, 0, 0, 0, 0, 9, 9], data].concat()),
    ];
    big_chunk(b"FORM", &chunks.concat())
}

/// A FLAC file with one verbatim block of up to 256 mono 16-bit samples at 48 kHz, after a metadata block of
/// type `kind`.
pub fn flac(samples: &[i16], declared_length: u64, kind: u8, metadata: &[u8]) -> Vec<u8> {
    let crc = |bytes: &[u8], polynomial: u32, bits: u32| {
        let shift = |crc: u32, _| if crc >> (bits - 1) == 1 { crc << 1 ^ polynomial } else { crc << 1 };
        bytes.iter().fold(0, |crc, &byte| (0..8).fold(crc ^ u32::from(byte) << (bits - 8), shift))
    };
    let mut block = vec![0xff, 0xf8, 0x60, 0x08, 0, (samples.len() - 1) as u8];
    block.extend([crc(&block, 0x107, 8) as u8, 0x02]);
    block.extend(samples.iter().flat_map(|sample| sample.to_be_bytes()));
    block.extend((crc(&block, 0x18005, 16) as u16).to_be_bytes());
    let shape = (48_000 << 44 | 15 << 36 | declared_length).to_be_bytes();
    let header = [0x80 | kind, 0, 0, metadata.len() as u8];
    [b"fLaC\0\0\0\x22\x01\0\x01\0\0\0\0\0\0\0", &shape[..], &[0; 16], &header, metadata, &block].concat()
}

pub fn surge(size: u32, frames: u32, flags: u32, data: &[u8]) -> Vec<u8> {
    [b"vawt", &words(&[size, frames | flags << 16])[..], data].concat()
}

pub const SCALE: &str = "! just.scl\n!\nThree steps\n 3\n!\n 5/4 a third\n 700.0\n 2\n";
/// A keymap with four keys to the octave, one of them silent, and 300 Hz on key 61.
pub const KEYMAP: &str = "! size\n4\n10\n100\n60\n61\n300.0\n3\n! map\n0\n1\nx\n2\n";

/// A preset that uses every kind of key that needs no file.
pub const EVERYTHING: &str = r#"format = 1
name = "Everything"
tags = ["one", "two"]
[macro1]
name = "Air"
[osc1]
table = { sigma = true, frames = [[1, 0.5], [[3, 0.25, "90°"], { amplitude = 0.1 }]] }
unison = 3
[osc2]
steps = ["sine", ["noise", "20 ms"], { table = "basic", time = "1/8 dotted", pitch = 7, position = 0.5 }]
[env2]
segments = [[0.1, 1], ["50ms", "50%", -0.5], { time = 1, level = 0 }]
sustain_point = 2
loop = [1, 2, 3]
[lfo1]
steps = [1, [0, -1], { wave = "saw", cycles = 4 }]
[lfo2]
segments = [[1, 1], [3, -1]]
[mod1]
from = "lfo1"
to = "filter1.cutoff"
depth = 12
[master]
average = ["filter1.cutoff"]
[tuning]
reference = 432
scale = { name = "fifth", text = "\n1\n3/2" }
"#;

pub fn assert_fails<T: std::fmt::Debug>(result: wavedock_presets::Result<T>, cause: &str) {
    let message = result.expect_err(cause).to_string();
    assert!(message.contains(cause), "{message}\nlacks\n{cause}");
}
