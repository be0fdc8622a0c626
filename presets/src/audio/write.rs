//! Encodes samples as raw PCM, and writes WAV files.

use std::io::{self, Seek, SeekFrom, Write};

/// The bit depth and format of stored samples.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Depth {
    /// 16-bit integers, with triangular (TPDF) dither. Zero samples are not dithered, so silence stays exact.
    Int16,
    /// 24-bit integers.
    Int24,
    /// 32-bit floating point.
    Float32,
}

impl Depth {
    fn bytes(self) -> usize {
        match self {
            Self::Int16 => 2,
            Self::Int24 => 3,
            Self::Float32 => 4,
        }
    }
}

/// Encodes two channels as interleaved little-endian bytes. The dither is seeded, so the output is
/// repeatable.
#[derive(Debug)]
pub struct Encoder {
    depth: Depth,
    dither: fastrand::Rng,
    bytes: Vec<u8>,
}

impl Encoder {
    /// Makes an encoder. Every one starts with the same dither seed.
    pub fn new(depth: Depth) -> Self {
        Self { depth, dither: fastrand::Rng::with_seed(0), bytes: Vec::new() }
    }

    /// Encodes the next block. Integer formats clip at full scale.
    pub fn encode(&mut self, left: &[f32], right: &[f32]) -> &[u8] {
        let Self { depth, dither, bytes } = self;
        bytes.resize(2 * depth.bytes() * left.len().min(right.len()), 0);
        match depth {
            Depth::Int16 => interleave(left, right, bytes, |sample| {
                let noise = if sample == 0.0 { 0.0 } else { dither.f32() - dither.f32() };
                (round(sample * 32_768.0 + noise, 32_768.0) as i16).to_le_bytes()
            }),
            Depth::Int24 => interleave(left, right, bytes, |sample| {
                let [low, middle, high, _] = round(sample * 8_388_608.0, 8_388_608.0).to_le_bytes();
                [low, middle, high]
            }),
            Depth::Float32 => interleave(left, right, bytes, f32::to_le_bytes),
        }
        bytes
    }
}

/// Clips and rounds to an integer. It adds a half and truncates, because `f32::round` is a slow library call
/// on baseline x86-64.
fn round(value: f32, full_scale: f32) -> i32 {
    let value = f64::from(value.clamp(-full_scale, full_scale - 1.0));
    (value + 0.5f64.copysign(value)) as i32
}

fn interleave<const N: usize>(
    left: &[f32],
    right: &[f32],
    out: &mut [u8],
    mut store: impl FnMut(f32) -> [u8; N],
) {
    let pairs = out.as_chunks_mut::<N>().0.as_chunks_mut::<2>().0;
    for ((pair, &left), &right) in pairs.iter_mut().zip(left).zip(right) {
        *pair = [store(left), store(right)];
    }
}

/// Streams a stereo WAV file, which becomes RF64 if it grows past 4 GiB.
#[derive(Debug)]
pub struct WavWriter<W> {
    out: W,
    rate: u32,
    encoder: Encoder,
    data_bytes: u64,
}

impl<W: Write + Seek> WavWriter<W> {
    /// Writes a header, which [`finish`](Self::finish) completes.
    pub fn new(mut out: W, rate: u32, depth: Depth) -> io::Result<Self> {
        out.write_all(&stereo_header(rate, depth, None))?;
        Ok(Self { out, rate, encoder: Encoder::new(depth), data_bytes: 0 })
    }

    /// Appends a block of audio.
    pub fn write(&mut self, left: &[f32], right: &[f32]) -> io::Result<()> {
        let bytes = self.encoder.encode(left, right);
        self.data_bytes += bytes.len() as u64;
        self.out.write_all(bytes)
    }

    /// Fills in the sizes in the header. In a pipe they stay "unknown", which streaming readers accept.
    pub fn finish(mut self) -> io::Result<W> {
        match self.out.seek(SeekFrom::Start(0)) {
            Ok(_) => {
                self.out.write_all(&stereo_header(self.rate, self.encoder.depth, Some(self.data_bytes)))?
            }
            Err(error) if error.kind() == io::ErrorKind::NotSeekable => {}
            Err(error) => return Err(error),
        }
        self.out.flush()?;
        Ok(self.out)
    }
}

/// A RIFF chunk, padded to an even length.
fn chunk(name: &[u8; 4], body: &[u8]) -> Vec<u8> {
    let padding: &[u8] = if body.len() % 2 == 1 { &[0] } else { &[] };
    [name, &(body.len() as u32).to_le_bytes()[..], body, padding].concat()
}

fn format_chunk(channels: u16, rate: u32, depth: Depth) -> Vec<u8> {
    let block = channels * depth.bytes() as u16;
    let (tag, extension): (u16, &[u8]) = if depth == Depth::Float32 { (3, &[0, 0]) } else { (1, &[]) };
    let fields: [&[u8]; 7] = [
        &tag.to_le_bytes(),
        &channels.to_le_bytes(),
        &rate.to_le_bytes(),
        &rate.saturating_mul(block.into()).to_le_bytes(),
        &block.to_le_bytes(),
        &(8 * depth.bytes() as u16).to_le_bytes(),
        extension,
    ];
    chunk(b"fmt ", &fields.concat())
}

/// The header of a stereo file, with `None` for a size that is not known yet. Its length never changes,
/// because a `JUNK` chunk reserves the space that RF64's `ds64` chunk needs.
fn stereo_header(rate: u32, depth: Depth, data_bytes: Option<u64>) -> Vec<u8> {
    let format = format_chunk(2, rate, depth);
    let riff_bytes = data_bytes.map(|data| data + format.len() as u64 + 48);
    let (magic, sizes, short_sizes) = match (riff_bytes, data_bytes) {
        (Some(riff), Some(data)) if riff >= u64::from(u32::MAX) => {
            let sizes = [riff, data, data / (2 * depth.bytes() as u64), 0].map(u64::to_le_bytes);
            (b"RF64", chunk(b"ds64", &sizes.as_flattened()[..28]), [None; 2])
        }
        _ => (b"RIFF", chunk(b"JUNK", &[0; 28]), [riff_bytes, data_bytes]),
    };
    let [riff, data] = short_sizes.map(|size| size.map_or(u32::MAX, |size| size as u32).to_le_bytes());
    [magic, &riff[..], b"WAVE", &sizes, &format, b"data", &data].concat()
}

/// A mono floating-point WAV file with the `clm ` chunk, where Serum and other synths look for the frame
/// size.
pub(crate) fn table_wav(samples: &[f32], frame_size: usize, stepped: bool) -> Vec<u8> {
    let mut mark = format!("<!>{frame_size} {}0000000 wavetable (Wavedock)", u8::from(!stepped));
    // Some readers mishandle the pad byte after a chunk of odd size.
    if mark.len() % 2 == 1 {
        mark.push(' ');
    }
    let data: Vec<u8> = samples.iter().flat_map(|sample| sample.to_le_bytes()).collect();
    let format = format_chunk(1, 44_100, Depth::Float32);
    chunk(
        b"RIFF",
        &[&b"WAVE"[..], &format, &chunk(b"clm ", mark.as_bytes()), &chunk(b"data", &data)].concat(),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_past_4_gib_becomes_rf64_without_moving_its_data() {
        let small = stereo_header(48_000, Depth::Int24, Some(6));
        let large = stereo_header(48_000, Depth::Int24, Some(6 << 30));
        assert_eq!(small.len(), large.len());
        assert_eq!(small[4..8], (small.len() as u32 - 8 + 6).to_le_bytes());
        assert_eq!(&large[..20], b"RF64\xff\xff\xff\xffWAVEds64\x1c\0\0\0");
        let sizes = [large.len() as u64 - 8 + (6 << 30), 6 << 30, 1 << 30].map(u64::to_le_bytes);
        assert_eq!(&large[20..44], sizes.as_flattened());
    }
}
