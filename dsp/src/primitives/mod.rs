//! The DSP building blocks that the voices and the effects are made of.
//!
//! Voices are vectorised across a group, with one voice in each SIMD lane. Effects process a single stereo
//! signal, and are vectorised over time. Where that calls for two versions of a block, they sit side by side:
//! [`VoiceBlock`] and [`MonoBlock`], [`VoiceRamp`] and [`Ramp`], and the two forms of the state-variable
//! filter in `svf`.

mod control_block;
mod dc_blocker;
mod delay_line;
mod fade;
mod halfband;
mod interpolation;
mod lfo_shape;
mod matched_filter;
mod modulated_tap;
mod one_pole;
mod pass;
mod ramp;
pub(crate) mod random;
mod silence;
mod stereo_block;
mod svf;
mod timing;
mod upsampler;
mod voice_ramp;
mod waveshaper;

pub(crate) use control_block::{
    CONTROL_BLOCK, Row, SampleRange, VoiceBlock, deinterleave, indices, interleave, splat_index,
    vector_starts,
};
pub(crate) use dc_blocker::DcBlocker;
pub(crate) use delay_line::{Arena, DelayLine, INTERPOLATION_MARGIN};
pub(crate) use fade::{Crossfade, PerBlockFade, PerSampleFade};
pub(crate) use halfband::{Decimator, GENTLE, Interpolator, STEEP, StereoDecimator};
pub(crate) use interpolation::{b_spline_times_6, catmull_rom, lagrange};
pub(crate) use matched_filter::{Band, BandShape, MatchedSection};
pub(crate) use modulated_tap::ModulatedTap;
pub(crate) use one_pole::{one_pole_lowpass, smooth_toward};
pub(crate) use pass::{ChangeHistory, ControlPass};
pub(crate) use ramp::Ramp;
pub(crate) use silence::{SILENCE_THRESHOLD, SilenceDetector, TAIL_DECIBELS, feedback_tail};
pub(crate) use stereo_block::{Content, MonoBlock, SILENCE, Span, StereoBlock, flush_denormal};
pub(crate) use svf::{IncrementalSvf, svf_coefficients, svf_process};
pub(crate) use timing::Timing;
pub(crate) use upsampler::{HalfBand, Upsampler};
pub(crate) use voice_ramp::{Line, VoiceRamp};
pub(crate) use waveshaper::{waveshape, waveshape_antialiased};
