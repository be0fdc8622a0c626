//! Tests that run the built command as a user would.

mod common;
mod factory;
mod files;
mod firmware;
mod manual;
mod promises;
mod render;
mod songs;
