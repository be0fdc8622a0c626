//! MIDI learn: which parameter each controller moves, on any channel.

use std::sync::atomic::{AtomicUsize, Ordering};

use wavedock_dsp::Param;
use wavedock_gui::Controller;

/// The numbers from here up are channel modes, such as "all notes off".
const CONTROLLERS: usize = 120;
/// Bank select, data entry and the numbers of RPNs, which a keyboard sends without being touched.
const RESERVED: [u8; 10] = [0, 32, 6, 38, 96, 97, 98, 99, 100, 101];

/// An atomic `Option<Param>`, stored as the parameter's index plus one, or zero for none.
#[derive(Default)]
struct Target(AtomicUsize);

impl Target {
    fn get(&self) -> Option<Param> {
        Self::decode(self.0.load(Ordering::Relaxed))
    }

    fn replace(&self, param: Option<Param>) -> Option<Param> {
        Self::decode(self.0.swap(param.map_or(0, |param| param.index() + 1), Ordering::Relaxed))
    }

    fn decode(code: usize) -> Option<Param> {
        Param::from_index(code.checked_sub(1)?)
    }
}

pub struct Learn {
    /// The parameter that each controller moves.
    targets: [Target; CONTROLLERS],
    /// The parameter that the next controller to move will be given to.
    waiting: Target,
}

impl Default for Learn {
    fn default() -> Self {
        Self { targets: std::array::from_fn(|_| Target::default()), waiting: Target::default() }
    }
}

impl Learn {
    /// Gives the next controller that moves to `param`, or with `None` stops waiting for one.
    pub fn wait_for(&self, param: Option<Param>) {
        self.waiting.replace(param);
    }

    pub fn forget(&self, param: Param) {
        for target in self.targets.iter().filter(|target| target.get() == Some(param)) {
            target.replace(None);
        }
    }

    pub fn controller(&self, param: Param) -> Controller {
        if self.waiting.get() == Some(param) {
            return Controller::Awaited;
        }
        self.bindings()
            .find(|binding| binding.1 == param)
            .map_or(Controller::None, |(number, _)| Controller::Number(number))
    }

    pub fn is_waiting(&self) -> bool {
        self.waiting.get().is_some()
    }

    /// The parameter that a controller moves, learning it first if one is waiting.
    pub fn hear(&self, number: u8) -> Option<Param> {
        let target = self.target(number)?;
        if let Some(param) = self.waiting.replace(None) {
            self.forget(param);
            target.replace(Some(param));
        }
        target.get()
    }

    /// None for a controller that cannot be learned.
    fn target(&self, number: u8) -> Option<&Target> {
        if RESERVED.contains(&number) { None } else { self.targets.get(usize::from(number)) }
    }

    fn bindings(&self) -> impl Iterator<Item = (u8, Param)> {
        (0..).zip(&self.targets).filter_map(|(number, target)| Some((number, target.get()?)))
    }

    /// The bindings as words such as `74=filter1.cutoff`, with spaces between them.
    pub fn to_text(&self) -> String {
        let words: Vec<_> = self.bindings().map(|(number, param)| format!("{number}={param}")).collect();
        words.join(" ")
    }

    /// Reads what `to_text` wrote, without applying it.
    pub fn parse(&self, text: &str) -> Result<Vec<(u8, Param)>, String> {
        let binding = |word: &str| {
            let (number, id) = word.split_once('=')?;
            Some((number.parse().ok().filter(|&number| self.target(number).is_some())?, Param::from_id(id)?))
        };
        let refusal = |word| format!("its MIDI learn entry {word:?} is not a controller and a parameter");
        text.split_whitespace().map(|word| binding(word).ok_or_else(|| refusal(word))).collect()
    }

    pub fn replace(&self, bindings: &[(u8, Param)]) {
        for (number, target) in (0..).zip(&self.targets) {
            target.replace(bindings.iter().find(|binding| binding.0 == number).map(|binding| binding.1));
        }
    }
}

#[cfg(test)]
mod tests {
    use wavedock_dsp::param::{FilterKey, Key};

    use super::*;

    #[test]
    fn the_next_real_controller_is_learned_and_replaces_the_last() {
        let (learn, cutoff) = (Learn::default(), FilterKey::Cutoff.of(0));
        learn.wait_for(Some(cutoff));
        assert_eq!([0, 101, 123].map(|number| learn.hear(number)), [None; 3]);
        assert_eq!(learn.controller(cutoff), Controller::Awaited);
        assert_eq!([21, 22, 21].map(|number| learn.hear(number)), [Some(cutoff), None, Some(cutoff)]);

        learn.wait_for(Some(cutoff));
        assert_eq!([74, 21].map(|number| learn.hear(number)), [Some(cutoff), None]);
        assert_eq!(learn.to_text(), "74=filter1.cutoff");
        assert_eq!(learn.parse(&learn.to_text()), Ok(vec![(74, cutoff)]));

        learn.forget(cutoff);
        assert_eq!((learn.hear(74), learn.controller(cutoff)), (None, Controller::None));
    }
}
