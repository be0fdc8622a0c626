//! A user's tasks, walked through the editor with no window and no DAW.

mod app;
mod bench;
mod browsing;
mod controls;
mod docks;
mod drawing;
mod files;
mod history;
mod key_frames;
mod keys;
mod monkey;
mod routing;
mod units;
