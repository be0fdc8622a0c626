//! Choice parameters, which select one entry of a list of names.

use core::fmt;
use core::fmt::Write;

use super::{Node, Param, Port, Source};

/// A typed view of the number that a choice parameter holds.
pub trait Choose: Copy + crate::storage::Sealed {
    /// The choice that a parameter's value stands for. A value out of range gives the first choice.
    fn from_value(value: f32) -> Self;
    /// The parameter value that selects this choice. It may change between releases.
    fn value(self) -> f32;
}

/// An enum whose variants have names in presets.
pub(crate) trait Named {
    const NAMES: &'static [&'static str];
}

/// Declares the enum of a choice parameter, with each variant's name in presets. The first variant is the
/// default.
macro_rules! choice {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $id:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $(#[doc = concat!("`", $id, "`")] #[doc = ""] $(#[$variant_doc])* $variant,)+
        }

        impl $name {
            /// Every variant, in the order that a menu shows them.
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];

            /// The name that presets use.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $id,)+
                }
            }

            /// The variant with this name, in any letter case.
            pub fn named(name: &str) -> Option<Self> {
                Self::ALL.iter().copied().find(|variant| variant.name().eq_ignore_ascii_case(name))
            }
        }

        impl Default for $name {
            fn default() -> Self {
                Self::ALL[0]
            }
        }

        impl $crate::param::Named for $name {
            const NAMES: &'static [&'static str] = &[$($id),+];
        }

        impl $crate::storage::Sealed for $name {}

        impl $crate::param::Choose for $name {
            #[inline]
            fn from_value(value: f32) -> Self {
                Self::ALL.get(value as usize).copied().unwrap_or_default()
            }

            fn value(self) -> f32 {
                self as u8 as f32
            }
        }
    };
}
pub(crate) use choice;

/// The entries that a choice parameter offers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum ChoiceList {
    /// A fixed list of names.
    Names(&'static [&'static str]),
    /// What a mod can read.
    Sources,
    /// What a mod can move.
    Targets,
    /// Where a pipe can start.
    Nodes,
    /// Where a pipe can end.
    Ports,
}

impl ChoiceList {
    /// The number of values. Every list but `Names` has an extra `none` entry at value 0.
    pub const fn len(self) -> usize {
        match self {
            Self::Names(names) => names.len(),
            Self::Sources => Source::COUNT + 1,
            Self::Targets => Param::COUNT + 1,
            Self::Nodes => Node::COUNT + 1,
            Self::Ports => Port::COUNT + 1,
        }
    }

    /// The entry that `value` selects, if there is one. Targets have gaps, because only continuous parameters
    /// can be modulated.
    pub fn get(self, value: f32) -> Option<Choice> {
        let code = value as usize;
        let absent = self == Self::Targets && code > 0 && Option::<Param>::from_value(value).is_none();
        (code < self.len() && !absent).then_some(Choice { list: self, code })
    }

    /// The entry with this name, in any letter case.
    pub fn find(self, name: &str) -> Option<Choice> {
        if let (Self::Targets, Some(param)) = (self, Param::from_id(name)) {
            return self.get(Some(param).value());
        }
        (0..self.len()).filter_map(|code| self.get(code as f32)).find(|choice| displays_as(choice, name))
    }
}

/// One entry of a choice parameter's list. It displays as its name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Choice {
    list: ChoiceList,
    code: usize,
}

impl Choice {
    /// The parameter value that selects this entry. It may change between releases.
    pub fn value(self) -> f32 {
        self.code as f32
    }
}

impl fmt::Display for Choice {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fn or_none(route: Option<impl fmt::Display>, out: &mut fmt::Formatter<'_>) -> fmt::Result {
            match route {
                Some(route) => route.fmt(out),
                None => out.write_str("none"),
            }
        }
        match self.list {
            ChoiceList::Names(names) => out.write_str(names[self.code]),
            ChoiceList::Sources => or_none(Option::<Source>::from_value(self.value()), out),
            ChoiceList::Targets => or_none(Option::<Param>::from_value(self.value()), out),
            ChoiceList::Nodes => or_none(Option::<Node>::from_value(self.value()), out),
            ChoiceList::Ports => or_none(Option::<Port>::from_value(self.value()), out),
        }
    }
}

/// Whether `shown` displays as `text`, ignoring letter case. It compares piece by piece, so it needs no
/// buffer.
pub(super) fn displays_as(shown: impl fmt::Display, text: &str) -> bool {
    /// The part of the text that has not been matched yet.
    struct Rest<'a>(&'a str);

    impl Write for Rest<'_> {
        fn write_str(&mut self, part: &str) -> fmt::Result {
            let (head, tail) = self.0.split_at_checked(part.len()).ok_or(fmt::Error)?;
            self.0 = tail;
            if head.eq_ignore_ascii_case(part) { Ok(()) } else { Err(fmt::Error) }
        }
    }

    let mut rest = Rest(text);
    write!(rest, "{shown}").is_ok() && rest.0.is_empty()
}
