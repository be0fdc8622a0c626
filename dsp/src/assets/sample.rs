//! A sample in the form that the oscillator plays: a mipmap of band-limited, oversampled copies, half an
//! octave apart.

/// The number of taps of the windowed-sinc interpolator.
pub(crate) const KERNEL_TAPS: usize = 16;
/// The number of fractional positions in the interpolator's polyphase table.
pub(crate) const KERNEL_PHASES: usize = 256;

/// One mip level: a band-limited copy of the recording.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SampleMipLevel {
    /// The index in the data at which its first channel starts. Each channel begins with half a kernel of
    /// lead-in.
    pub offset: usize,
    /// The distance from one channel to the next, in floats.
    pub stride: usize,
    /// Its length relative to the original's, in fixed point with 32 fractional bits.
    pub scale: u64,
    /// Its highest frequency, in cycles per frame of the original.
    pub bandwidth: f32,
}

/// A borrowed recording, ready to play.
#[derive(Clone, Copy, Debug)]
pub struct Sample<'a> {
    /// The audio of every mip level and channel.
    pub(crate) data: &'a [f32],
    /// The mip levels, from the widest bandwidth to the narrowest.
    pub(crate) levels: &'a [SampleMipLevel],
    /// The interpolator's polyphase table. The extra last phase lets a reader interpolate between phases.
    pub(crate) kernel: &'a [[f32; KERNEL_TAPS]; KERNEL_PHASES + 1],
    pub(crate) stereo: bool,
    /// The length of the original, in frames.
    pub(crate) frames: u32,
    /// The sample rate of the original, in hertz.
    pub(crate) rate: f32,
    /// The MIDI note at which it plays at its original speed.
    pub(crate) root_note: f32,
    /// The file's loop, as its first frame and the frame after its last.
    pub(crate) repeat: Option<(u32, u32)>,
}
