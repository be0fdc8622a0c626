//! Writes a built preset as Rust source. Parameters and choices are written by name and not by index, so the
//! source still compiles with later releases.

use std::fmt::Write;
use std::sync::Arc;

use wavedock_dsp::assets::{Length, LfoStep, Segment, Shape, Step};
use wavedock_dsp::bake::Wavetable;
use wavedock_dsp::firmware::{Patch, Setting};

use super::Baked;

const FLOATS_IN_A_LINE: usize = 8;

pub fn write(baked: &Baked) -> String {
    let sound = &baked.sound;
    let played = sound.tables.iter().zip(baked.plays_table).map(|(table, plays)| plays.then_some(table));
    let in_steps = sound.sequences.iter().flatten().filter_map(|step| step.table.as_ref());
    let mut tables: Vec<&Arc<Wavetable>> = Vec::new();
    for table in played.clone().flatten().chain(in_steps) {
        if !tables.contains(&table) {
            tables.push(table);
        }
    }
    let table_name = |table: Option<&Arc<Wavetable>>| {
        let index = tables.iter().position(|other| Some(*other) == table);
        index.map_or("None".to_owned(), |index| format!("Some(TABLE_{})", index + 1))
    };

    let mut fields = vec![
        ("needs", baked.needs.iter().map(|(room, amount)| format!("(Room::{room:?}, {amount})")).collect()),
        ("settings", baked.settings.iter().map(setting).collect()),
        ("averaged", sound.averaged.iter().map(|param| format!("Setting::param(\"{param}\")")).collect()),
        ("tables", by_unit(played.map(table_name))),
        ("envelope_shapes", by_unit(sound.envelope_shapes.iter().map(shape))),
        ("lfo_shapes", by_unit(sound.lfo_shapes.iter().map(shape))),
        ("lfo_steps", by_unit(sound.lfo_steps.iter().map(|steps| slice(steps.iter().map(lfo_step), 3)))),
    ];
    let sequence = |steps: &Vec<Step<Arc<Wavetable>>>| {
        slice(steps.iter().map(|each| step(each, &table_name(each.table.as_ref()))), 3)
    };
    fields.push(("sequences", by_unit(sound.sequences.iter().map(sequence))));

    let bytes: usize = tables.iter().map(|table| size_of_val(table.view().coefficients())).sum();
    let mut out = format!(
        "// A Wavedock patch, for `include!`. Its tables take {bytes} bytes.\n\
         // `wavedock export --to firmware` wrote it: change the preset, not this.\n\
         {{\n    \
             #[allow(unused_imports)]\n    \
             use ::wavedock_dsp::{{assets::*, firmware::*, param::{{Division, Feel, LfoShape}}}};\n\n    \
             #[allow(clippy::all)]\n    \
             const PATCH: Patch = {{\n        \
                 let mut patch = Patch::new({}, \"{}\");\n",
        Patch::FORMAT,
        // Escaped to ASCII, because the compiler refuses some Unicode characters even inside a string.
        baked.name.escape_default(),
    );
    for (field, items) in fields.into_iter().filter(|(_, items)| !items.is_empty()) {
        _ = writeln!(out, "        patch.{field} = const {{ {} }};", slice(items, 2));
    }
    if let Some(tuning) = &sound.tuning {
        let pitches = slice((0..128).map(|key| format!("{:?}", tuning.pitch(key))), 2);
        _ = writeln!(
            out,
            "        patch.tuning = Some(const {{ &Tuning::from_pitches({}) }});",
            &pitches[1..]
        );
    }
    out += "        patch\n    };\n";
    for (table, number) in tables.iter().zip(1..) {
        out += &table_constant(table, number);
    }
    out + "\n    PATCH\n}\n"
}

/// A slice literal with one item on each line, indented by `depth` levels.
fn slice(items: impl IntoIterator<Item = String>, depth: usize) -> String {
    let indent = "    ".repeat(depth);
    let lines: String = items.into_iter().map(|item| format!("{indent}    {item},\n")).collect();
    if lines.is_empty() { "&[]".to_owned() } else { format!("&[\n{lines}{indent}]") }
}

/// One item for each unit, without the empty ones at the end.
fn by_unit(items: impl Iterator<Item = String>) -> Vec<String> {
    let mut items: Vec<String> = items.collect();
    while items.last().is_some_and(|item| item == "None" || item == "&[]") {
        items.pop();
    }
    items
}

fn setting(&Setting { param, value }: &Setting) -> String {
    match param.choice(value) {
        Some(choice) => format!("Setting::choice(\"{param}\", \"{choice}\")"),
        None => format!("Setting::number(\"{param}\", {value:?})"),
    }
}

fn shape(shape: &Option<Shape<Vec<Segment>>>) -> String {
    let Some(Shape { segments, sustain, repeat, .. }) = shape else { return "None".to_owned() };
    let segments = slice(segments.iter().map(|segment| format!("{segment:?}")), 3);
    format!(
        "Some({{ let mut it = Shape::<&[Segment]>::new({segments}); \
         it.sustain = {sustain:?}; it.repeat = {repeat:?}; it }})"
    )
}

fn lfo_step(&LfoStep { from, to, curve, wave, cycles, depth, .. }: &LfoStep) -> String {
    format!(
        "{{ let mut it = LfoStep::new({from:?}, {to:?}); it.curve = {curve:?}; \
         it.wave = LfoShape::{wave:?}; it.cycles = {cycles:?}; it.depth = {depth:?}; it }}"
    )
}

fn step<T>(&Step { position, length, level, pitch, crossfade, .. }: &Step<T>, table: &str) -> String {
    let length = match length {
        Length::Synced(division, feel) => format!("Synced(Division::{division:?}, Feel::{feel:?})"),
        seconds => format!("{seconds:?}"),
    };
    format!(
        "{{ let mut it = Step::new({table}, Length::{length}); it.position = {position:?}; \
         it.level = {level:?}; it.pitch = {pitch:?}; it.crossfade = {crossfade:?}; it }}"
    )
}

/// Declares a table. It is a `const` and not a `static`, so that the linker may merge equal tables of
/// different patches.
fn table_constant(table: &Wavetable, number: usize) -> String {
    let table = table.view();
    let line =
        |floats: &[f32]| floats.iter().map(|float| format!("{float:?}")).collect::<Vec<_>>().join(", ");
    format!(
        "\n    #[allow(clippy::all)]\n    \
         const TABLE_{number}: Table<'static> = Table::from_parts({}, {}, {}).unwrap();\n",
        slice(table.coefficients().chunks(FLOATS_IN_A_LINE).map(line), 1),
        slice(table.levels().iter().map(|level| format!("{level:?}")), 1),
        table.frames(),
    )
}
