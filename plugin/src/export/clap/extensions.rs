//! The functions of CLAP's extensions that replace nice-plug's.

use std::ffi::c_char;
use std::sync::atomic::Ordering::Relaxed;

use clap_sys::events::{clap_input_events, clap_output_events};
use clap_sys::ext::gui::clap_plugin_gui;
use clap_sys::ext::params::*;
use clap_sys::ext::state::clap_plugin_state;
use clap_sys::ext::state_context::*;
use clap_sys::ext::tail::clap_plugin_tail;
use clap_sys::plugin::clap_plugin;
use clap_sys::stream::{clap_istream, clap_ostream};
use nice_plug::prelude::PluginState;

use super::events::Events;
use super::{COMPLETE, Instance};
use crate::export::ids::param_of;
use crate::guard::guarded;
use crate::shared::state::Origin;

pub static TAIL: clap_plugin_tail = clap_plugin_tail { get: Some(tail) };
pub static STATE: clap_plugin_state = clap_plugin_state { save: Some(save), load: Some(load) };
pub static STATE_CONTEXT: clap_plugin_state_context =
    clap_plugin_state_context { save: Some(save_in_context), load: Some(load_in_context) };

pub fn gui(inner: clap_plugin_gui) -> clap_plugin_gui {
    clap_plugin_gui { create: Some(create_window), ..inner }
}

pub fn params(inner: clap_plugin_params) -> clap_plugin_params {
    clap_plugin_params { get_info: Some(describe), flush: Some(flush), ..inner }
}

/// Refuses a window to a host that lacks its own side of the GUI extension, where nice-plug would abort.
/// The extension itself is still offered, because plugin scanners are such hosts and must see that there is an editor.
unsafe extern "C" fn create_window(plugin: *const clap_plugin, api: *const c_char, floating: bool) -> bool {
    // SAFETY: the host's call, passed on.
    unsafe {
        let this = Instance::of(plugin);
        this.callbacks.get().is_some_and(|callbacks| callbacks.has_windows)
            && this.inner_gui.create.expect(COMPLETE)(plugin, api, floating)
    }
}

/// The tail length in samples. nice-plug answers zero until a block has been played, and again whenever the host may sleep.
unsafe extern "C" fn tail(plugin: *const clap_plugin) -> u32 {
    // SAFETY: the host passes its instance.
    unsafe { Instance::of(plugin) }.patch.host.tail.load(Relaxed)
}

unsafe extern "C" fn describe(plugin: *const clap_plugin, index: u32, info: *mut clap_param_info) -> bool {
    // SAFETY: the host passes its instance, and room for the answer, which nice-plug has filled if it succeeds.
    unsafe {
        let inner = &Instance::of(plugin).inner_params;
        // nice-plug would abort on the first index past the end.
        let found = index < inner.count.expect(COMPLETE)(plugin)
            && inner.get_info.expect(COMPLETE)(plugin, index, info);
        if found && (*info).flags & CLAP_PARAM_IS_STEPPED != 0 {
            (*info).flags &= !CLAP_PARAM_IS_MODULATABLE_PER_NOTE_ID;
        }
        found
    }
}

unsafe extern "C" fn flush(
    plugin: *const clap_plugin,
    input: *const clap_input_events,
    output: *const clap_output_events,
) {
    // SAFETY: the host passes its instance and its lists.
    unsafe {
        let (this, events) = (Instance::of(plugin), Events::new(input.as_ref(), 0, 1.0));
        // Modulation normally reaches the patch as a block is played, and no block follows a flush.
        for (param, amount) in events.modulations().filter_map(|(id, amount)| Some((param_of(id)?, amount))) {
            if let Some(control) = this.patch.values.control(param) {
                this.patch.values.modulate(param, amount as f32 / control.steps());
            }
        }
        this.inner_params.flush.expect(COMPLETE)(plugin, &events.list(), output);
    }
}

unsafe extern "C" fn save(plugin: *const clap_plugin, stream: *const clap_ostream) -> bool {
    // SAFETY: the host passes its instance and a stream.
    unsafe {
        let this = Instance::of(plugin);
        this.patch.saving(|| this.inner_state.save.expect(COMPLETE)(plugin, stream))
    }
}

/// The state is the same whatever it is saved for. It is in loading that a preset and a project differ.
unsafe extern "C" fn save_in_context(
    plugin: *const clap_plugin,
    stream: *const clap_ostream,
    _: clap_plugin_state_context_type,
) -> bool {
    // SAFETY: the host's call, passed on.
    unsafe { save(plugin, stream) }
}

unsafe extern "C" fn load(plugin: *const clap_plugin, stream: *const clap_istream) -> bool {
    // SAFETY: the host's call, passed on.
    unsafe { load_in_context(plugin, stream, CLAP_STATE_CONTEXT_FOR_PROJECT) }
}

/// nice-plug saves a state of any size, but would not load one above 256 MiB, so the stream is read here.
unsafe extern "C" fn load_in_context(
    plugin: *const clap_plugin,
    stream: *const clap_istream,
    context: clap_plugin_state_context_type,
) -> bool {
    let origin = if context == CLAP_STATE_CONTEXT_FOR_PRESET { Origin::Preset } else { Origin::Project };
    // SAFETY: the host passes its instance and a stream.
    let (this, stream) = unsafe { (Instance::of(plugin), stream.as_ref()) };
    let read_state = || {
        let length = u64::from_le_bytes(read(stream?, 8)?.try_into().ok()?);
        serde_json::from_slice::<PluginState>(&read(stream?, length.try_into().ok()?)?).ok()
    };
    let restore = || read_state().is_some_and(|mut state| this.wrapper.set_state_inner(&mut state));
    this.patch.restoring(origin, || guarded(restore) == Some(true))
}

/// Reads exactly `length` bytes. Memory is allocated only as they arrive, since a damaged state may claim any length.
fn read(stream: &clap_istream, length: usize) -> Option<Vec<u8>> {
    let (mut bytes, mut chunk) = (Vec::new(), vec![0u8; length.min(1 << 16)]);
    while bytes.len() < length {
        let wanted = chunk.len().min(length - bytes.len());
        // SAFETY: the chunk has room for what is asked.
        let given = unsafe { stream.read?(stream, chunk.as_mut_ptr().cast(), wanted as u64) };
        let given = usize::try_from(given).ok().filter(|given| (1..=wanted).contains(given))?;
        bytes.try_reserve(given).ok()?;
        bytes.extend_from_slice(&chunk[..given]);
    }
    Some(bytes)
}
