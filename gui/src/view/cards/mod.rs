//! Cards: the boxes that the pages are made of.
//!
//! `frame` is an empty card and `knobs` a grid of knobs. `unit` combines them with a picture into any unit's
//! card. `output` is the card that fills spare room, and `add` has the buttons that add a unit.

pub mod add;
pub mod frame;
pub mod knobs;
pub mod output;
pub mod unit;
