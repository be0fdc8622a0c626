//! CLAP remote-control pages: what a hardware controller's eight knobs turn.

use nice_plug::prelude::{RemoteControlsContext, RemoteControlsPage, RemoteControlsSection};
use wavedock_dsp::Param;
use wavedock_dsp::param::Kind;

use crate::shared::values::{Values, with_inner};

/// The macros first, then the other units in the table's order. Mods and pipes are too many to page through.
pub fn add_pages(values: &Values, context: &mut impl RemoteControlsContext) {
    context.add_section("Macros", |section| {
        add_page(values, section, "Macros".into(), Kind::Macro.units().flat_map(|unit| unit.params()));
    });
    for kind in
        Kind::ALL.iter().filter(|kind| !matches!(kind, Kind::Macro | Kind::Mod | Kind::Pipe | Kind::Channel))
    {
        context.add_section(kind.title(), |section| {
            kind.units()
                .for_each(|unit| add_page(values, section, wavedock_gui::unit_name(unit), unit.params()));
        });
    }
}

/// Knobs come before counts and switches. What does not fit goes on lettered pages after the first.
fn add_page(
    values: &Values,
    section: &mut impl RemoteControlsSection,
    name: String,
    params: impl Iterator<Item = Param>,
) {
    let mut params: Vec<Param> = params.collect();
    params.sort_by_key(|param| !param.has_dock());
    let controls: Vec<_> = params.into_iter().filter_map(|param| values.control(param)).collect();
    for (controls, letter) in controls.chunks(8).zip('A'..) {
        section.add_page(if letter == 'A' { name.clone() } else { format!("{name} {letter}") }, |page| {
            controls.iter().for_each(|control| with_inner!(control, inner => page.add_param(inner)));
        });
    }
}
