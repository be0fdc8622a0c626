//! Loads one instance of the CLAP plugin, and controls it as a DAW's main thread does.

use std::ffi::CString;
use std::path::Path;
use std::thread;

use anyhow::{Context, Result, anyhow, ensure};
use clack_extensions::params::PluginParams;
use clack_extensions::state::PluginState;
use clack_extensions::tail::{PluginTail, TailLength};
use clack_host::extensions::{Extension, PluginExtensionSide};
use clack_host::prelude::*;
use wavedock_dsp::Param;
use wavedock_presets::Preset;

use crate::callbacks::{AudioThread, Callbacks, MainThread};
use crate::processor::Processor;
use crate::{Message, Requests, Take, clap_id};

/// A loaded CLAP with one instance.
pub struct Host {
    processor: Option<Processor>,
    instance: PluginInstance<Callbacks>,
    id: String,
}

impl Host {
    /// Loads a build of Wavedock and makes an instance, not yet active.
    pub fn open(path: &Path) -> Result<Self> {
        // SAFETY: loading runs the library's code, which is the project's own.
        #[expect(unsafe_code)]
        let entry = unsafe { PluginEntry::load(path) };
        let entry = entry.with_context(|| format!("could not load {}", path.display()))?;
        let factory = entry.get_plugin_factory().context("the library has no plugin factory")?;
        let id = factory.plugin_descriptors().find_map(|plugin| plugin.id()).context("no plugin in it")?;
        let info = HostInfo::new("Wavedock's test host", "Wavedock", "", env!("CARGO_PKG_VERSION"))?;
        let instance =
            PluginInstance::new(|_| Callbacks::on_this_thread(), |host| MainThread(host), &entry, id, &info)?;
        Ok(Self { processor: None, instance, id: id.to_str()?.into() })
    }

    /// The id by which a project finds the plugin.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// Activates the instance, or activates it again, for blocks of at most `block` frames.
    pub fn activate(&mut self, rate: u32, block: usize) -> Result<()> {
        self.deactivate();
        let configuration = PluginAudioConfiguration {
            sample_rate: rate.into(),
            min_frames_count: 1,
            max_frames_count: block.try_into()?,
        };
        let plugin = self.instance.activate(|host, _| AudioThread(host), configuration)?;
        self.processor = Some(Processor::new(plugin, rate.into(), block));
        Ok(())
    }

    fn deactivate(&mut self) {
        if let Some(processor) = self.processor.take() {
            self.instance.deactivate(processor.plugin.into_stopped());
        }
    }

    /// Cycles through these block lengths, until the next activation. A length of zero is allowed.
    pub fn vary_blocks(&mut self, lengths: Vec<usize>) -> Result<()> {
        ensure!(lengths.iter().any(|&length| length > 0), "time would stand still");
        self.processor()?.lengths = lengths.into_iter().cycle();
        Ok(())
    }

    /// Plays `frames` frames on an audio thread. The messages are sorted, and each has its frame counted from
    /// now.
    pub fn play(&mut self, messages: &[(usize, Message)], frames: usize) -> Result<Take> {
        self.play_while(messages, frames, |_| false)
    }

    /// As [`play`](Self::play), while this thread calls `task` repeatedly, until the audio ends or it
    /// returns false.
    pub fn play_while(
        &mut self,
        messages: &[(usize, Message)],
        frames: usize,
        mut task: impl FnMut(&mut Self) -> bool,
    ) -> Result<Take> {
        ensure!(messages.is_sorted_by_key(|(frame, _)| frame), "the messages are out of order");
        let mut processor = self.processor.take().context("the plugin is not active")?;
        let take = thread::scope(|scope| {
            let audio = scope.spawn(|| processor.play(messages, frames));
            while task(self) && !audio.is_finished() {
                self.instance.call_on_main_thread_callback();
            }
            audio.join()
        });
        self.processor = Some(processor);
        self.instance.call_on_main_thread_callback();
        take.map_err(|_| anyhow!("the audio thread panicked"))?
    }

    /// Sends parameter values and modulation without processing any audio.
    pub fn flush(&mut self, messages: &[Message]) -> Result<()> {
        let params = self.extension::<PluginParams>()?;
        let mut events = EventBuffer::new();
        for message in messages {
            message.push(0, &mut events);
        }
        let mut plugin = self.processor()?.plugin.plugin_handle();
        params.flush_active(&mut plugin, &events.as_input(), &mut OutputEvents::void());
        Ok(())
    }

    /// Stops processing until the next `play`, as a host does to a plugin that may sleep.
    pub fn sleep(&mut self) -> Result<()> {
        self.processor()?.plugin.ensure_processing_stopped();
        Ok(())
    }

    /// Asks the plugin to forget everything that it has played.
    pub fn reset(&mut self) -> Result<()> {
        self.processor()?.plugin.reset();
        Ok(())
    }

    /// The tail that the plugin reports now.
    pub fn tail(&mut self) -> Result<TailLength> {
        let tail: PluginTail = self.extension()?;
        Ok(tail.get(&self.processor()?.plugin.plugin_handle()))
    }

    /// Runs the plugin's main-thread callback, and returns the requests that it has made since the last call.
    pub fn requests(&mut self) -> Requests {
        self.instance.call_on_main_thread_callback();
        self.instance.access_shared_handler(|host| std::mem::take(&mut *host.requests()))
    }

    /// The state that a project would hold.
    pub fn save(&mut self) -> Result<Vec<u8>> {
        let mut state = Vec::new();
        self.extension::<PluginState>()?.save(&self.handle(), &mut state)?;
        Ok(state)
    }

    /// Restores what `save` gave.
    pub fn restore(&mut self, mut state: &[u8]) -> Result<()> {
        Ok(self.extension::<PluginState>()?.load(&self.handle(), &mut state)?)
    }

    /// Restores a state from its JSON. A CLAP state is the JSON's length followed by the JSON.
    pub fn restore_json(&mut self, json: &[u8]) -> Result<()> {
        self.restore(&[&(json.len() as u64).to_le_bytes(), json].concat())
    }

    /// Restores the state that `wavedock export` writes for a preset.
    pub fn load(&mut self, preset: &Preset) -> Result<()> {
        self.restore_json(&wavedock_presets::host::state(preset))
    }

    /// A parameter's value as the host would show it.
    pub fn shown(&mut self, param: Param) -> Result<String> {
        let params = self.extension::<PluginParams>()?;
        let plugin = self.handle();
        let value = params.get_value(&plugin, clap_id(param)).with_context(|| format!("no {param}"))?;
        let mut buffer = [0; 64];
        Ok(str::from_utf8(params.value_to_text(&plugin, clap_id(param), value, &mut buffer)?)?.to_owned())
    }

    /// The host's value for a text that a user typed, if the plugin understands it.
    pub fn typed(&mut self, param: Param, text: &str) -> Result<f64> {
        let params: PluginParams = self.extension()?;
        let value = params.text_to_value(&self.handle(), clap_id(param), &CString::new(text)?);
        value.with_context(|| format!("{param} does not take {text:?}"))
    }

    /// One of the plugin's extensions.
    pub fn extension<E: Extension<ExtensionSide = PluginExtensionSide>>(&self) -> Result<E> {
        let extension = self.instance.plugin_shared_handle().get_extension();
        extension.with_context(|| format!("the plugin lacks {}", std::any::type_name::<E>()))
    }

    /// The handle that an extension's main-thread functions take.
    pub fn handle(&mut self) -> PluginMainThreadHandle<'_> {
        self.instance.plugin_handle()
    }

    fn processor(&mut self) -> Result<&mut Processor> {
        self.processor.as_mut().context("the plugin is not active")
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        self.deactivate();
    }
}
