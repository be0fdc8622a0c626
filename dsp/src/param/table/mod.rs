//! The rows of the parameter table, in one file for each part of the instrument.

/// Declares the parameters of one kind of unit. Each row is `Variant "key" "Label": spec, "help";`.
macro_rules! keys {
    ($(#[$doc:meta])* $name:ident { $($variant:ident $key:literal $label:literal: $spec:expr, $help:literal;)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $name {
            $(#[doc = $help] $variant,)+
        }

        impl $name {
            pub(crate) const SPECS: &'static [Spec] = &[$($spec.described($key, $label, $help)),+];
            pub(crate) const BOUNDS: &'static [crate::param::Bounds] = &[$($spec.bounds()),+];
            pub(crate) const ROWS: usize = [$($key),+].len();
        }
    };
}

mod effects;
mod filter;
mod modulation;
mod oscillator;
mod voice;

pub use effects::*;
pub use filter::*;
pub use modulation::*;
pub use oscillator::*;
pub use voice::*;
