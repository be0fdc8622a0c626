//! The built command, run as a user would run it.

mod common;
mod factory;
mod files;
mod firmware;
mod manual;
mod promises;
mod render;
mod songs;
