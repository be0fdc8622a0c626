//! The VST3. nice-plug describes the buses and parameters, saves the state and hosts the window.
//! The audio thread, with its notes, controllers and automation, is written here.

mod controllers;
mod entry;
mod expressions;
mod forward;
mod handler;
mod input;
mod instance;
mod interfaces;
mod order;
mod process;
mod queue;
mod text;
mod view;
#[cfg(target_os = "linux")]
mod worker;
