//! Tests that operate the editor as a user would, with no real window and no DAW.

mod browsing;
mod controls;
mod docks;
mod drawing;
mod files;
mod harness;
mod history;
mod key_frames;
mod keys;
mod mock_host;
mod monkey;
mod routing;
mod standalone;
mod units;
