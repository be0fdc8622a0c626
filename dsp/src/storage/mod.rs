//! Containers and construction that need no heap, so that the engine also fits a microcontroller.

mod count;
mod in_place;
pub(crate) mod list;

pub(crate) use count::Array;
#[cfg(feature = "std")]
pub use count::Boxed;
pub use count::{Count, Fixed, InPlace};
pub(crate) use in_place::{array, by_value, fill, in_place, place_of};

/// A supertrait that other crates cannot name. It keeps them from implementing a public trait, which can then
/// gain methods.
pub trait Sealed {}
