//! Stress tests of the built CLAP, in a host that sends invalid input or far too much of it.

#[path = "../common/abuse.rs"]
mod abuse;
mod blocks;
#[path = "../common/mod.rs"]
mod common;
mod events;
mod state;
