//! A user's tasks, walked through the editor with no window and no DAW.

mod bench;
mod browsing;
mod controls;
mod units;
