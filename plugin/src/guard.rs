//! A panic that reached the host would abort it, with the user's project.

use std::panic::{AssertUnwindSafe, catch_unwind};

/// Gives a panic's message instead of passing it on. nice-plug's hook has logged it too.
pub fn contained<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no cause was given").to_owned()
    })
}

/// The same, where there is nobody to tell.
pub fn guarded<T>(work: impl FnOnce() -> T) -> Option<T> {
    contained(work).ok()
}
