//! Wavedock as a CLAP, a VST3 and a standalone app: a thin wrapper between a host, the engine and the editor.
//!
//! Each module uses only those that come before it in this list:
//!
//! 1. `guard` keeps panics from reaching the host.
//! 2. `shared` is the state that the threads share: the sound, its parameters, and the queues between them.
//! 3. `audio` plays the sound on the audio thread.
//! 4. `app` holds the standalone app's devices, settings and recorder.
//! 5. `editor` shows the sound in a window.
//! 6. `wrapped` joins them into the plugin that nice-plug wraps.
//! 7. `export` has the entry points of the CLAP and the VST3, and `launch` has the app's.

#[cfg(feature = "standalone")]
mod app;
mod audio;
mod editor;
mod export;
mod guard;
#[cfg(feature = "standalone")]
mod launch;
mod shared;
mod wrapped;

#[cfg(feature = "standalone")]
pub use launch::run as run_app;
