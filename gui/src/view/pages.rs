//! The four pages.

use egui::{CentralPanel, Frame, Panel, ScrollArea, Ui, UiBuilder};
use wavedock_dsp::param::{ChannelKey, Key, Kind, Source};

use super::card::{card, title};
use super::controls::{Controls, color_of};
use crate::Host;
use crate::model::names::unit_name;
use crate::theme::{self, GAP};
use crate::widgets::buttons::tab;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Page {
    #[default]
    Sound,
    Pipes,
    Effects,
    Docks,
}

impl Page {
    pub const ALL: [(Self, &str); 4] =
        [(Self::Sound, "Sound"), (Self::Pipes, "Pipes"), (Self::Effects, "Effects"), (Self::Docks, "Docks")];
}

/// The envelope and the LFO that are shown.
#[derive(Default)]
pub struct Modulators([usize; 2]);

/// Whatever the table has that no other page knows, so that a new kind of unit appears by itself.
fn effects() -> impl Iterator<Item = Kind> {
    use Kind::*;
    let placed = |kind: &Kind| {
        matches!(kind, Macro | Osc | Filter | Shaper | Env | Lfo | Voice | Master | Pipe | Mod | Channel)
    };
    Kind::ALL.iter().copied().filter(move |kind| !placed(kind))
}

/// Two columns, the first taking `share` of the width.
fn split(ui: &mut Ui, share: f32, mut contents: impl FnMut(&mut Ui, usize)) {
    let area = ui.available_rect_before_wrap();
    let middle = (area.left() + share * area.width()).round();
    for (side, column) in
        [area.with_max_x(middle - GAP / 2.0), area.with_min_x(middle + GAP / 2.0)].into_iter().enumerate()
    {
        let mut column = ui.new_child(UiBuilder::new().id_salt(side).max_rect(column));
        ScrollArea::vertical().auto_shrink(false).show(&mut column, |ui| contents(ui, side));
    }
}

const SHARE: f32 = 0.6;

impl<H: Host> Controls<'_, H> {
    pub fn page(&mut self, ui: &mut Ui, page: Page, modulators: &mut Modulators) {
        match page {
            Page::Sound => self.sound(ui, modulators),
            Page::Pipes => self.pipes(ui),
            Page::Effects => self.rack(ui),
            Page::Docks => self.mods(ui),
        }
    }

    fn sound(&mut self, ui: &mut Ui, modulators: &mut Modulators) {
        let bottom =
            Panel::bottom("modulators").exact_size(168.0).resizable(false).show_separator_line(false);
        bottom.frame(Frame::new().inner_margin(egui::Margin { top: GAP as i8, ..Default::default() })).show(
            ui,
            |ui| {
                split(ui, SHARE, |ui, side| {
                    self.modulator(ui, [Kind::Env, Kind::Lfo][side], &mut modulators.0[side])
                });
            },
        );
        CentralPanel::no_frame().show(ui, |ui| {
            split(ui, SHARE, |ui, side| {
                if side == 0 {
                    return self.section(ui, &[Kind::Osc]);
                }
                self.section(ui, &[Kind::Filter, Kind::Shaper]);
                self.cards(ui, &[Kind::Voice]);
                ui.collapsing("Velocity curve by MIDI channel", |ui| {
                    let knob =
                        |channel| (ChannelKey::VelocityCurve.of(channel), format!("Channel {}", channel + 1));
                    card(ui, |ui| self.knobs(ui, (0..Kind::Channel.count()).map(knob).collect()));
                });
            });
        });
    }

    fn rack(&mut self, ui: &mut Ui) {
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            self.section(ui, &effects().collect::<Vec<_>>());
            self.cards(ui, &[Kind::Master]);
        });
    }

    /// The units in use, then a button for each kind that has more.
    fn section(&mut self, ui: &mut Ui, kinds: &[Kind]) {
        self.cards(ui, kinds);
        let spare: Vec<_> = kinds.iter().filter(|&&kind| self.model.spare_unit(kind).is_some()).collect();
        if !spare.is_empty() {
            let width = (ui.available_width() + GAP) / spare.len() as f32 - GAP;
            ui.horizontal(|ui| {
                spare.into_iter().for_each(|&kind| self.add_button(ui, kind, egui::vec2(width, 32.0)))
            });
        }
    }

    /// One envelope or LFO, under tabs for all. A dot marks those that move something.
    fn modulator(&mut self, ui: &mut Ui, kind: Kind, shown: &mut usize) {
        card(ui, |ui| {
            ui.take_available_height();
            ui.horizontal(|ui| {
                ui.spacing_mut().item_spacing.x = 2.0;
                title(ui, kind.title(), kind);
                for unit in kind.units() {
                    let (index, color) = (unit.index(), color_of(kind));
                    let response = tab(
                        ui,
                        &(index + 1).to_string(),
                        &unit_name(unit),
                        theme::BODY,
                        index == *shown,
                        color,
                    );
                    let source =
                        if kind == Kind::Env { Source::Env(index as u8) } else { Source::Lfo(index as u8) };
                    if self.model.is_read(source) {
                        ui.painter().circle_filled(
                            response.rect.right_top() + egui::vec2(-4.0, 5.0),
                            2.0,
                            color,
                        );
                    }
                    if response.clicked() {
                        *shown = index;
                        ui.request_repaint();
                    }
                }
                if (kind, *shown) == (Kind::Env, 0) {
                    ui.add_space(GAP);
                    ui.weak("The voice's amplitude");
                }
            });
            if let Some(unit) = kind.unit(*shown) {
                self.unit(ui, unit, |_| {});
            }
        });
    }
}
