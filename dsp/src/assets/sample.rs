//! A recording as the oscillator reads it: band-limited, oversampled levels half an octave apart.

/// The length of the interpolation kernel.
pub(crate) const KERNEL_TAPS: usize = 16;
/// The places between two samples that the kernel is tabulated for.
pub(crate) const KERNEL_PHASES: usize = 256;

/// One band-limited copy of a recording.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SampleLevel {
    /// Where its first channel starts, with half a kernel of lead-in.
    pub offset: usize,
    /// The distance from one channel to the next.
    pub stride: usize,
    /// Its samples for each frame of the original, with 32 fractional bits.
    pub scale: u64,
    /// Its highest frequency, in cycles for each frame of the original.
    pub bandwidth: f32,
}

/// A borrowed recording, ready to play.
#[derive(Clone, Copy, Debug)]
pub struct Sample<'a> {
    pub(crate) data: &'a [f32],
    pub(crate) levels: &'a [SampleLevel],
    pub(crate) kernel: &'a [[f32; KERNEL_TAPS]; KERNEL_PHASES + 1],
    pub(crate) stereo: bool,
    pub(crate) frames: u32,
    pub(crate) rate: f32,
    /// The pitch at which it plays at its own speed, as a MIDI note.
    pub(crate) root: f32,
    /// The first frame of the file's loop and the one after its last.
    pub(crate) repeat: Option<(u32, u32)>,
}
