//! The sources that play from a beginning: strings, samples and wave sequences.
//!
//! Each voice is at a different position in such a source, so voices are rendered one at a time, vectorised
//! over time. They take no audio-rate input, so a whole control block is rendered ahead, during the control
//! pass.

mod sampler;
mod sequence;
mod string;

use sampler::Sampler;
use sequence::Sequencer;
use string::PluckedString;

use crate::assets::{Assets, Sample};
use crate::param::{OscKey, OscSource, SourceAsset, Values};
use crate::primitives::{Row, Timing};
use crate::simd::{Isa, Lanes, Width, lanes_in};
use crate::voice::{ControlContext, line_stride};

/// What a source needs to render one voice to the end of the control block.
struct VoiceContext<'a, W: Width> {
    values: Values<'a, OscKey, W>,
    assets: &'a dyn Assets,
    /// The oscillator's sample, if it has one and its source plays samples.
    sample: Option<&'a Sample<'a>>,
    timing: &'a Timing,
    /// In beats per minute.
    tempo: f32,
    /// The oscillator's index.
    osc: usize,
    lane: usize,
    seed: u32,
    /// The index in the control block of the first sample to render.
    offset: usize,
    /// In cycles per sample.
    frequency: f32,
}

impl<W: Width> VoiceContext<'_, W> {
    /// A parameter's modulated value for this voice.
    #[inline(always)]
    fn knob(&self, key: OscKey) -> f32 {
        self.values.lane(key, self.lane)
    }
}

/// Whether a source could render.
#[derive(PartialEq)]
enum Status {
    Playing,
    /// Its asset has gone. The voice stays silent until its next note.
    Lost,
}

/// One voice's state in a source. `line` is the voice's delay line, which is empty if the profile has none.
trait VoiceSource: Sized {
    /// Starts a note. Returns `None` if there is nothing to play.
    fn start<W: Width>(context: &VoiceContext<'_, W>, line: &mut [f32]) -> Option<Self>;

    /// Renders to the end of the control block, as mid and side. A mono source writes only the mid row.
    /// Implementations must be `#[inline(always)]`.
    fn play<I: Isa>(
        &mut self,
        isa: I,
        context: &VoiceContext<'_, I::Width>,
        line: &mut [f32],
        rows: [&mut Row; 2],
    ) -> Status;

    /// Whether the voice's release must wait, as it does for a one-shot sample.
    fn delays_release(&self) -> bool {
        false
    }

    /// The playback position for the editor to show, if there is one.
    #[cfg(feature = "std")]
    fn position(&self) -> Option<f32> {
        None
    }
}

/// Builds the dispatch over the sources. Each row is a variant of [`OscSource`] and its [`VoiceSource`].
macro_rules! voice_sources {
    ($($variant:ident: $source:ty;)+) => {
        /// A pattern that matches every [`OscSource`] that has a row here.
        macro_rules! per_voice_source {
            () => { $(OscSource::$variant)|+ };
        }
        pub(super) use per_voice_source;

        $(const _: () = assert!(OscSource::$variant.properties().per_voice);)+

        /// One voice's state in whichever source it plays.
        #[derive(Clone, Copy, Default)]
        enum AnySource {
            #[default]
            Silent,
            $($variant($source),)+
        }

        impl AnySource {
            fn start<W: Width>(source: OscSource, context: &VoiceContext<'_, W>, line: &mut [f32]) -> Self {
                match source {
                    $(OscSource::$variant => <$source>::start(context, line).map_or(Self::Silent, Self::$variant),)+
                    OscSource::Wavetable | OscSource::Noise => Self::Silent,
                }
            }

            #[inline(always)]
            fn play<I: Isa>(
                &mut self,
                isa: I,
                context: &VoiceContext<'_, I::Width>,
                line: &mut [f32],
                rows: [&mut Row; 2],
            ) -> Status {
                match self {
                    Self::Silent => Status::Lost,
                    $(Self::$variant(source) => source.play(isa, context, line, rows),)+
                }
            }

            fn delays_release(&self) -> bool {
                match self {
                    Self::Silent => false,
                    $(Self::$variant(source) => source.delays_release(),)+
                }
            }

            #[cfg(feature = "std")]
            fn position(&self) -> Option<f32> {
                match self {
                    Self::Silent => None,
                    $(Self::$variant(source) => source.position(),)+
                }
            }
        }
    };
}

voice_sources! {
    String: PluckedString;
    Sample: Sampler;
    Sequence: Sequencer;
}

/// The per-voice sources of one oscillator of a voice group.
#[derive(Clone, Copy, Default)]
pub(super) struct PerVoiceSources<W: Width> {
    voices: Lanes<W, AnySource>,
    /// Each voice's mid and side channels, rendered to the end of the control block.
    pub rows: [Lanes<W, Row>; 2],
    /// Whether the side channel is in use.
    pub stereo: bool,
}

impl<W: Width> PerVoiceSources<W> {
    /// Whether a one-shot sample is still playing in this voice, which postpones its release.
    pub fn delays_release(&self, lane: usize) -> bool {
        self.voices[lane].delays_release()
    }

    /// A voice's playback position, for the editor.
    #[cfg(feature = "std")]
    pub fn position(&self, lane: usize) -> Option<f32> {
        self.voices[lane].position()
    }

    /// Starts the sources of new notes, and renders to the end of the control block.
    #[inline(always)]
    pub fn control<I>(
        &mut self,
        isa: I,
        osc: usize,
        values: Values<'_, OscKey, W>,
        control: &ControlContext<'_, W>,
        lines: &mut [f32],
        frequencies: &Lanes<W>,
    ) where
        I: Isa<Width = W>,
    {
        let pass = &control.pass;
        let source: OscSource = values.choice(OscKey::Source);
        let plays_sample = source.properties().asset == SourceAsset::Sample;
        let sample = if plays_sample { control.assets.sample(osc) } else { None };
        self.stereo = sample.is_some_and(|sample| sample.stereo);
        for lane in lanes_in::<W>(if pass.is_regular { pass.live } else { pass.started }) {
            let context = VoiceContext {
                values,
                assets: control.assets,
                sample: sample.as_ref(),
                timing: control.timing,
                tempo: control.tempo,
                osc,
                lane,
                seed: control.seeds[lane],
                offset: pass.offset,
                frequency: frequencies[lane],
            };
            let line = lines.chunks_exact_mut(line_stride(control.line_length)).nth(lane).unwrap_or_default();
            if !pass.is_regular {
                self.voices[lane] = AnySource::start(source, &context, line);
                if pass.offset == 0 {
                    // The block's regular pass comes next, and will render it.
                    continue;
                }
            }
            let [mids, sides] = &mut self.rows;
            if self.voices[lane].play(isa, &context, line, [&mut mids[lane], &mut sides[lane]])
                == Status::Lost
            {
                self.voices[lane] = AnySource::Silent;
                mids[lane] = Row::default();
                sides[lane] = Row::default();
            }
        }
    }
}
