//! The plugin that nice-plug's wrappers hold: it joins the audio, the editor and the state that they share.

pub mod events;
mod remote;

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use nice_plug::prelude::*;

use crate::audio::Audio;
use crate::editor::Window;
use crate::guard::guarded;
use crate::shared::host::Request;
use crate::shared::link::Link;
use crate::shared::patch::Patch;
use crate::shared::state;
use events::WrappedBlock;

thread_local! {
    static NEXT_SHARED: Cell<Option<(Arc<Patch>, Arc<Link>)>> = const { Cell::new(None) };
}

/// Makes one of nice-plug's wrappers around a plugin that has this patch and link.
///
/// A wrapper makes its plugin through `Default` and keeps it to itself, so they are passed in a thread-local.
pub fn wrap_with<W>(patch: &Arc<Patch>, link: &Arc<Link>, wrap: impl FnOnce() -> W) -> W {
    NEXT_SHARED.set(Some((patch.clone(), link.clone())));
    wrap()
}

/// The plugin, as nice-plug sees it.
pub struct Wavedock {
    /// This is made on activation, so that an instance that a host only scans stays small and quick.
    audio: Option<Audio>,
    link: Arc<Link>,
    /// This is the last field, and so dropped last, because it frees the sounds that `audio` releases.
    patch: Arc<Patch>,
}

impl Default for Wavedock {
    fn default() -> Self {
        let (patch, link) = NEXT_SHARED.take().unwrap_or_default();
        Self { audio: None, link, patch }
    }
}

impl Plugin for Wavedock {
    const NAME: &'static str = "Wavedock";
    const VENDOR: &'static str = "Wavedock";
    const URL: &'static str = "";
    const EMAIL: &'static str = "";
    const VERSION: &'static str = env!("CARGO_PKG_VERSION");

    const AUDIO_IO_LAYOUTS: &'static [AudioIOLayout] =
        &[AudioIOLayout { main_output_channels: NonZeroU32::new(2), ..AudioIOLayout::const_default() }];
    const MIDI_INPUT: MidiConfig = MidiConfig::MidiCCs;
    const SAMPLE_ACCURATE_AUTOMATION: bool = true;
    /// Automation arrives as events too, and every parameter may move at once. nice-plug allocates
    /// when a block has more than this.
    const INPUT_EVENT_CAPACITY: usize = 16_384;

    type Editor = Window;
    type SysExMessage = events::SysEx;
    type BackgroundTask = Request;

    fn params(&self) -> Arc<dyn Params> {
        self.patch.clone()
    }

    fn task_executor(&mut self) -> TaskExecutor<Self> {
        let patch = self.patch.clone();
        Box::new(move |request| patch.host.deliver(request))
    }

    fn editor(&mut self, executor: AsyncExecutor<Self>) -> Option<Window> {
        let _ = self.patch.host.post.set(Box::new(move |request| match request {
            #[cfg(target_os = "linux")]
            Request::EndWorker => executor.execute_background(request),
            _ => executor.execute_gui(request),
        }));
        let window = Window::new(self.patch.clone(), self.link.clone());
        #[cfg(feature = "standalone")]
        crate::app::resume(&self.patch);
        Some(window)
    }

    fn filter_state(state: &mut PluginState) {
        state::set_normalized_values_aside(state);
    }

    fn activate(
        &mut self,
        _: &AudioIOLayout,
        config: &BufferConfig,
        context: &mut impl ActivateContext<Self>,
    ) -> bool {
        self.audio = None;
        self.audio = guarded(|| Audio::new(self.patch.clone(), self.link.clone(), config.sample_rate));
        self.audio.as_ref().inspect(|audio| context.set_current_voice_capacity(audio.voices())).is_some()
    }

    fn reset(&mut self) {
        if let Some(audio) = &mut self.audio {
            guarded(|| audio.reset());
        }
    }

    fn stop_processing(&mut self) {
        if let Some(audio) = &mut self.audio {
            audio.pause();
        }
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        _: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let (Some(audio), [left, right]) = (&mut self.audio, buffer.as_slice()) else {
            return ProcessStatus::Error("Wavedock needs to be active, with a stereo output");
        };
        let is_empty = self.patch.host.block_is_empty.load(Ordering::Relaxed);
        let frames = if is_empty { 0 } else { left.len().min(right.len()) };
        audio.process([&mut left[..frames], &mut right[..frames]], &mut WrappedBlock::new(context));
        context.set_current_voice_capacity(audio.voices());
        if audio.may_sleep() { ProcessStatus::Normal } else { ProcessStatus::KeepAlive }
    }

    fn deactivate(&mut self) {
        self.audio = None;
        self.patch.free_old_sounds();
    }
}

impl ClapPlugin for Wavedock {
    const CLAP_ID: &'static str = "wavedock.synth";
    const CLAP_DESCRIPTION: Option<&'static str> = Some("A polyphonic wavetable synthesizer");
    const CLAP_MANUAL_URL: Option<&'static str> = None;
    const CLAP_SUPPORT_URL: Option<&'static str> = None;
    const CLAP_FEATURES: &'static [ClapFeature] =
        &[ClapFeature::Instrument, ClapFeature::Synthesizer, ClapFeature::Stereo];
    const CLAP_POLY_MODULATION_CONFIG: Option<PolyModulationConfig> =
        Some(PolyModulationConfig { max_voice_capacity: 64, supports_overlapping_voices: true });

    fn remote_controls(&self, context: &mut impl RemoteControlsContext) {
        remote::add_pages(&self.patch.values, context);
    }
}

impl Vst3Plugin for Wavedock {
    const VST3_CLASS_ID: [u8; 16] = wavedock_presets::host::VST3_CLASS_ID;
    const VST3_SUBCATEGORIES: &'static [Vst3SubCategory] =
        &[Vst3SubCategory::Instrument, Vst3SubCategory::Synth, Vst3SubCategory::Stereo];
}
