//! The control for any parameter, chosen by its row of the table.

use egui::{Color32, Rect, Response, Ui, Vec2};
use wavedock_dsp::Param;
use wavedock_dsp::param::{Form, Key, Kind, Measure, ModKey, OscKey, Source};

use super::dialogs::Dialog;
use super::dropping::Offered;
use super::pictures::Pictures;
use crate::model::Model;
use crate::model::names::full_name;
use crate::widgets::buttons::switch;
use crate::widgets::entry::Entry;
use crate::widgets::knob::{CELL, INLINE, Knob, Shown};
use crate::widgets::picker::Picker;
use crate::widgets::turn::Turn;
use crate::widgets::{is_attended, keys};
use crate::{Controller, Host, theme};

/// The model for one frame, and what is under the pointer.
pub struct Controls<'a, H: Host> {
    pub model: &'a mut Model<H>,
    pub pictures: &'a mut Pictures,
    pub pointed_at: Option<Param>,
    /// Help for something that is no parameter.
    pub hint: Option<String>,
    /// The source whose targets are lit: the one pointed at in the frame before.
    pub lit: Option<Source>,
    pub pointed_source: Option<Source>,
    /// A slot's place, words and colour.
    pub readout: Option<(Rect, String, Color32)>,
    /// A dialog that was asked for.
    pub opened: Option<Dialog>,
    /// A file that is over the window, until something takes it.
    pub file: Option<Offered>,
}

pub fn color_of(kind: Kind) -> Color32 {
    match kind {
        Kind::Env => theme::ENVELOPE,
        Kind::Lfo => theme::LFO,
        Kind::Macro => theme::MACRO,
        _ => theme::ACCENT,
    }
}

pub fn color_of_source(source: Source) -> Color32 {
    match source {
        Source::Env(_) => theme::ENVELOPE,
        Source::Lfo(_) => theme::LFO,
        Source::Macro(_) => theme::MACRO,
        _ => theme::PLAYER,
    }
}

impl<'a, H: Host> Controls<'a, H> {
    pub fn new(model: &'a mut Model<H>, pictures: &'a mut Pictures, lit: Option<Source>) -> Self {
        Self {
            model,
            pictures,
            pointed_at: None,
            hint: None,
            lit,
            pointed_source: None,
            readout: None,
            opened: None,
            file: None,
        }
    }

    /// Puts a line of help in the status line while a control is pointed at.
    pub fn explain(&mut self, response: &Response, help: &str) {
        if is_attended(response) {
            self.hint = Some(help.to_owned());
        }
    }

    /// Without a caption it is one line high, for lists. Without a size it takes its usual one.
    pub fn control(
        &mut self,
        ui: &mut Ui,
        param: Param,
        caption: Option<&str>,
        size: Option<Vec2>,
    ) -> Response {
        let (name, value) = (full_name(param), self.model.get(param));
        let mut entry = None;
        let response = match param.spec().form {
            Form::Switch => {
                let response =
                    switch(ui, caption.unwrap_or(""), &name, value != 0.0, color_of(param.unit().kind()));
                if response.clicked() {
                    self.model.change(param, 1.0 - value);
                }
                response
            }
            Form::Choice => {
                let text = self.model.choice_text(param, value);
                let picker = Picker {
                    name: &name,
                    caption: caption.unwrap_or(""),
                    text: &text,
                    width: size.map(|size| size.x),
                };
                let (response, picked) = picker.show(ui, || self.model.menu(param));
                picked.into_iter().for_each(|value| self.model.choose(param, value));
                response
            }
            _ => {
                let (response, field) = self.knob(ui, param, &name, caption, size);
                entry = Some(field);
                response
            }
        };

        if is_attended(&response) {
            self.pointed_at = Some(param);
        }
        if self.model.host.controller(param) == Controller::Awaited {
            let outline = (1.5, theme::PLAYER);
            ui.painter().rect_stroke(response.rect, theme::ROUNDING, outline, egui::StrokeKind::Inside);
            self.pointed_at.get_or_insert(param);
        }
        keys::context_menu(ui, &response).show(|ui| self.menu(ui, param, entry));
        response
    }

    fn knob(
        &mut self,
        ui: &mut Ui,
        param: Param,
        name: &str,
        caption: Option<&str>,
        size: Option<Vec2>,
    ) -> (Response, Entry) {
        let spec = param.spec();
        let rings = self.rings(param);
        let is_depth = param == ModKey::Depth.of(param.unit().index());
        let docked = self.model.docked_in(param.unit().index()).filter(|_| is_depth);
        // Typing starts from the stored number, so only a depth at rest is put in its target's terms.
        let id = ui.scope_id().with(param);
        let is_attended = ui.rect_contains_pointer(ui.max_rect()) || ui.memory(|memory| memory.has_focus(id));
        let text = match docked {
            Some(docked) if !is_attended => self.model.depth_text(docked),
            _ => self.model.text(param),
        };
        let two_sided = spec.min() < 0.0 && (spec.measure != Measure::Decibels || spec.min() == -spec.max());
        let knob = Knob {
            id,
            name,
            caption,
            size: size.unwrap_or(if caption.is_some() { CELL } else { INLINE }),
            text: &text,
            position: spec.normalize(self.model.get(param)),
            origin: if two_sided { spec.normalize(0.0) } else { 0.0 },
            step: (spec.form == Form::Count).then(|| (spec.max() - spec.min()).recip()),
            color: color_of(param.unit().kind()),
            rings: &rings,
            live: self.model.sounding(param).map(|value| spec.normalize(value)),
        };
        let opacity = ui.opacity();
        ui.multiply_opacity(if self.is_idle(param) { 0.4 } else { 1.0 });
        let Shown { response, turns, cell, dock } = knob.show(ui);
        ui.set_opacity(opacity);
        if param.has_dock() {
            self.target(ui, &response, param, cell);
            self.slots(ui, param, dock);
        }
        for turn in turns {
            match turn {
                Turn::Grabbed => self.model.grab(param),
                Turn::Dragged { position, fine } => self.model.drag(param, position, fine),
                Turn::Stepped(position) => self.model.change(param, spec.denormalize(position)),
                Turn::Reset => self.model.change(param, param.default_value()),
                Turn::Typed(typed) => self.model.type_value(param, &typed.text, &typed.original),
            }
        }
        (response, knob.entry())
    }

    /// Whether a knob does nothing for now, such as the position in a table of one frame.
    fn is_idle(&mut self, param: Param) -> bool {
        let osc = param.unit().index();
        let is_single = |frames: wavedock_presets::Frames| frames.count() == 1;
        self.model.is_dimmed(param)
            || param == OscKey::Position.of(osc)
                && self.pictures.frames(self.model.preset().table(osc)).is_some_and(is_single)
    }

    fn menu(&mut self, ui: &mut Ui, param: Param, entry: Option<Entry>) {
        keys::start_menu(ui, &full_name(param));
        if let Some(entry) = entry
            && ui.button("Type a value").clicked()
        {
            entry.open(ui, &self.model.text(param));
        }
        if ui.button("Reset").clicked() {
            self.model.change(param, param.default_value());
        }
        let controller = self.model.host.controller(param);
        if controller != Controller::Awaited && ui.button("MIDI learn").clicked() {
            self.model.host.learn(param);
        }
        let unlearn = match controller {
            Controller::None => None,
            Controller::Awaited => Some("Cancel MIDI learn".to_owned()),
            Controller::Number(number) => Some(format!("Forget CC {number}")),
        };
        if unlearn.is_some_and(|text| ui.button(text).clicked()) {
            self.model.host.unlearn(param);
        }
        let averaged = self.model.is_averaged(param);
        if (averaged || self.model.mods_on(param).next().is_some())
            && ui.button(if averaged { "Sum its mods" } else { "Average its mods" }).clicked()
        {
            self.model.set_averaged(param, !averaged);
        }
    }
}
