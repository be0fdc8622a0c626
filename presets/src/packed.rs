//! Samples as text inside a preset, losslessly.
//!
//! Each sample becomes a 32-bit word: a whole number if all are multiples of a power of two, as those
//! of any integer file are, or else its bits. The words are differenced up to three times, stored a
//! byte plane at a time so that their idle high bytes lie together, then deflated and put in Base64.
//! This is part of the preset format, so the decoder must stay as it is.

use std::fmt;
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use base64::Engine as _;
use base64::engine::general_purpose::STANDARD;

use crate::pool::Pool;
use crate::{Error, Result, audio};

/// In place of a count of fraction bits: the words are the bits of floats.
const FLOAT: u8 = 0xff;
const MAX_ORDER: u8 = 3;
const LINE_LENGTH: usize = 100;

static POOL: Pool<Packed> = Pool::new();

/// Samples that remember their text, since a host may ask for the plugin's state at every edit.
pub(crate) struct Packed {
    samples: Vec<f32>,
    channels: usize,
    text: OnceLock<String>,
}

impl Packed {
    pub fn new(mut samples: Vec<f32>, channels: usize) -> Arc<Self> {
        samples.shrink_to_fit();
        POOL.share(Self { samples, channels, text: OnceLock::new() })
    }

    pub fn channels(&self) -> usize {
        self.channels
    }

    /// Lines of Base64, each with its line end.
    pub fn text(&self) -> &str {
        self.text.get_or_init(|| {
            let packed = pack(&self.samples, self.channels);
            packed.chunks(LINE_LENGTH / 4 * 3).map(|line| STANDARD.encode(line) + "\n").collect()
        })
    }

    /// Reads exactly `count` samples, and stops inflating as soon as there are more.
    pub fn from_text(text: &str, count: usize, channels: usize) -> Result<Arc<Self>> {
        audio::check_count(count as u64)?;
        let letters: Vec<u8> = text.bytes().filter(|byte| !byte.is_ascii_whitespace()).collect();
        let samples = STANDARD.decode(letters).ok().and_then(|packed| unpack(&packed, count, channels));
        let samples = samples.ok_or_else(|| Error::invalid("the embedded audio is damaged or cut short"))?;
        audio::check_range(&samples)?;
        // Keeping the text means that saving again gives the same file, whichever deflater made it.
        let text = text.split_ascii_whitespace().flat_map(|line| [line, "\n"]).collect::<String>();
        Ok(POOL.share(Self { samples, channels, text: text.into() }))
    }
}

impl Deref for Packed {
    type Target = [f32];

    fn deref(&self) -> &[f32] {
        &self.samples
    }
}

impl PartialEq for Packed {
    fn eq(&self, other: &Self) -> bool {
        let same_bits = || self.iter().zip(other.iter()).all(|(a, b)| a.to_bits() == b.to_bits());
        std::ptr::eq(self, other)
            || ((self.channels, self.len()) == (other.channels, other.len()) && same_bits())
    }
}

impl fmt::Debug for Packed {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} samples", self.samples.len())
    }
}

fn pack(samples: &[f32], channels: usize) -> Vec<u8> {
    let is_whole =
        |bits: u8| samples.iter().all(|&x| from_word(to_word(x, bits), bits).to_bits() == x.to_bits());
    let bits = (0..32).find(|&bits| is_whole(bits)).unwrap_or(FLOAT);
    let mut words: Vec<i32> = samples.iter().map(|&sample| to_word(sample, bits)).collect();

    let cost = |words: &[i32]| words.iter().map(|&w| u64::from(32 - zigzag(w).leading_zeros())).sum::<u64>();
    let (mut order, mut least) = (0, cost(&words));
    while order < MAX_ORDER {
        difference(&mut words, channels);
        let cost = cost(&words);
        if cost >= least {
            integrate(&mut words, channels);
            break;
        }
        (order, least) = (order + 1, cost);
    }

    let mut planes = Vec::with_capacity(2 + 4 * words.len());
    planes.extend([bits, order]);
    for plane in 0..4 {
        planes.extend(words.iter().map(|&word| zigzag(word).to_le_bytes()[plane]));
    }
    miniz_oxide::deflate::compress_to_vec_zlib(&planes, 2)
}

fn unpack(packed: &[u8], count: usize, channels: usize) -> Option<Vec<f32>> {
    let inflated = miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(packed, 2 + 4 * count).ok()?;
    let (&[bits @ (0..32 | FLOAT), order @ 0..=MAX_ORDER], planes) = inflated.split_first_chunk()? else {
        return None;
    };
    if planes.len() != 4 * count {
        return None;
    }
    let word = |index| unzigzag(u32::from_le_bytes([0, 1, 2, 3].map(|plane| planes[plane * count + index])));
    let mut words: Vec<i32> = (0..count).map(word).collect();
    for _ in 0..order {
        integrate(&mut words, channels);
    }
    Some(words.into_iter().map(|word| from_word(word, bits)).collect())
}

fn to_word(sample: f32, bits: u8) -> i32 {
    match bits {
        FLOAT => in_order(sample.to_bits().cast_signed()),
        _ => (sample * (1u32 << bits) as f32) as i32,
    }
}

fn from_word(word: i32, bits: u8) -> f32 {
    match bits {
        FLOAT => f32::from_bits(in_order(word).cast_unsigned()),
        _ => word as f32 / (1u32 << bits) as f32,
    }
}

/// Makes the bits of floats sort as the floats do. It is its own inverse.
fn in_order(bits: i32) -> i32 {
    if bits < 0 { bits ^ i32::MAX } else { bits }
}

fn difference(words: &mut [i32], channels: usize) {
    for index in (channels..words.len()).rev() {
        words[index] = words[index].wrapping_sub(words[index - channels]);
    }
}

fn integrate(words: &mut [i32], channels: usize) {
    for index in channels..words.len() {
        words[index] = words[index].wrapping_add(words[index - channels]);
    }
}

/// 0, -1, 1, -2 and so on become 0, 1, 2, 3.
fn zigzag(word: i32) -> u32 {
    ((word << 1) ^ (word >> 31)).cast_unsigned()
}

fn unzigzag(word: u32) -> i32 {
    (word >> 1).cast_signed() ^ -(word & 1).cast_signed()
}
