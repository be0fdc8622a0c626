//! The built CLAP, in a host that is careless, hostile or merely busy.

#[path = "../common/abuse.rs"]
mod abuse;
mod blocks;
#[path = "../common/mod.rs"]
mod common;
mod events;
mod state;
