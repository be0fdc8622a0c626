//! Lossless compression of samples, as text that a preset can embed.
//!
//! 1. Each sample becomes a 32-bit word. If all the samples are multiples of one power of two, as those of an
//!    integer file are, the word is a fixed-point number. Otherwise it is the float's bits.
//! 2. The words are delta coded up to three times, and zigzag coded so that small values have zero high
//!    bytes.
//! 3. The bytes are stored one plane at a time, so that those zeros lie together.
//! 4. The result is deflated and encoded as Base64.
//!
//! This is part of the preset format, so the decoder must not change.

use std::fmt;
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use base64::Engine as _;
use base64::engine::general_purpose::STANDARD;

use crate::pool::Pool;
use crate::{Error, Result, audio};

/// Takes the place of the number of fraction bits when the words are the bits of floats.
const FLOAT: u8 = 0xff;
/// The most times that the words are delta coded.
const MAX_ORDER: u8 = 3;
const LINE_LENGTH: usize = 100;

static POOL: Pool<Packed> = Pool::new();

/// Interleaved samples with their compressed text. The text is cached, because a host may ask for the
/// plugin's state after every edit.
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

    /// The compressed samples as lines of Base64, each ending in a newline.
    pub fn text(&self) -> &str {
        self.text.get_or_init(|| {
            let packed = pack(&self.samples, self.channels);
            packed.chunks(LINE_LENGTH / 4 * 3).map(|line| STANDARD.encode(line) + "\n").collect()
        })
    }

    /// Decodes exactly `count` samples. Inflating stops at that size, so a damaged text cannot exhaust
    /// memory.
    pub fn from_text(text: &str, count: usize, channels: usize) -> Result<Arc<Self>> {
        audio::check_count(count as u64)?;
        let letters: Vec<u8> = text.bytes().filter(|byte| !byte.is_ascii_whitespace()).collect();
        let samples = STANDARD.decode(letters).ok().and_then(|packed| unpack(&packed, count, channels));
        let samples = samples.ok_or_else(|| Error::invalid("the embedded audio is damaged or cut short"))?;
        audio::check_range(&samples)?;
        // The original text is kept, so that saving again gives the same file even if the compressor has
        // changed.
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
    let is_exact =
        |bits: u8| samples.iter().all(|&x| from_word(to_word(x, bits), bits).to_bits() == x.to_bits());
    let bits = (0..32).find(|&bits| is_exact(bits)).unwrap_or(FLOAT);
    let mut words: Vec<i32> = samples.iter().map(|&sample| to_word(sample, bits)).collect();

    // Delta coding is repeated for as long as it lowers the total number of significant bits.
    let cost = |words: &[i32]| words.iter().map(|&w| u64::from(32 - zigzag(w).leading_zeros())).sum::<u64>();
    let mut order = 0;
    let mut least = cost(&words);
    while order < MAX_ORDER {
        difference(&mut words, channels);
        let cost = cost(&words);
        if cost >= least {
            integrate(&mut words, channels);
            break;
        }
        order += 1;
        least = cost;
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
        FLOAT => to_sortable(sample.to_bits().cast_signed()),
        _ => (sample * (1u32 << bits) as f32) as i32,
    }
}

fn from_word(word: i32, bits: u8) -> f32 {
    match bits {
        FLOAT => f32::from_bits(to_sortable(word).cast_unsigned()),
        _ => word as f32 / (1u32 << bits) as f32,
    }
}

/// Maps a float's bits to an integer that sorts as the float does. It is its own inverse.
fn to_sortable(bits: i32) -> i32 {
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

/// Zigzag coding, which maps 0, -1, 1, -2 and so on to 0, 1, 2, 3.
fn zigzag(word: i32) -> u32 {
    ((word << 1) ^ (word >> 31)).cast_unsigned()
}

fn unzigzag(word: u32) -> i32 {
    (word >> 1).cast_signed() ^ -(word & 1).cast_signed()
}
