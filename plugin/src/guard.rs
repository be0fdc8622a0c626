//! Catches panics. One that reached the host would abort it, and lose the user's project.

use std::panic::{AssertUnwindSafe, catch_unwind};

/// Runs `work`, and returns the message of any panic as an error. nice-plug's panic hook logs it too.
pub fn contained<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no cause was given").to_owned()
    })
}

/// As [`contained`], for a caller that has no use for the message.
pub fn guarded<T>(work: impl FnOnce() -> T) -> Option<T> {
    contained(work).ok()
}
