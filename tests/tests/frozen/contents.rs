//! Lists everything that a preset holds, as text that does not depend on the file format.

use wavedock_dsp::assets::{Length, LfoStep, Segment};
use wavedock_dsp::param::Kind;
use wavedock_presets::{Preset, Table};

pub fn contents(preset: &Preset) -> String {
    let info = &preset.info;
    let words = [&info.name, &info.category, &info.author, &info.description];
    let mut lines = vec![format!("{words:?} {:?}", info.tags)];
    for (param, value) in preset.values().filter(|(param, value)| *value != param.default_value()) {
        lines.push(format!(
            "{param} {}",
            param.choice(value).map_or(value.to_string(), |choice| choice.to_string())
        ));
    }
    lines.extend(preset.averaged().iter().map(|param| format!("{param} averages")));
    for unit in [Kind::Macro, Kind::Osc, Kind::Env, Kind::Lfo].into_iter().flat_map(Kind::units) {
        let held = match unit.kind() {
            Kind::Osc => oscillator(preset, unit.index()),
            Kind::Env => envelope(preset, unit.index()),
            Kind::Lfo => lfo(preset, unit.index()),
            _ => preset.macro_name(unit.index()).lines().map(|name| format!("is named {name}")).collect(),
        };
        lines.extend(held.iter().map(|line| format!("{unit} {line}")));
    }
    let hertz =
        preset.tuning().frequencies().map(|key| key.map_or("x".into(), |hertz| format!("{hertz:.3}")));
    lines.push(format!("keys {}\n", hertz.join(" ")));
    lines.join("\n")
}

fn oscillator(preset: &Preset, index: usize) -> Vec<String> {
    let mut lines = vec![format!("table {}", table(preset.table(index)))];
    if let Some(sample) = preset.sample(index) {
        let form = (sample.channels(), sample.rate(), sample.root(), sample.loop_range());
        lines.push(format!("sample {:?} {form:?} {}", sample.name(), fingerprint(sample.samples())));
    }
    lines.extend(preset.sequence(index).iter().map(|step| {
        let length = match step.length {
            Length::Seconds(seconds) => seconds.to_string(),
            Length::Synced(division, feel) => format!("{} {}", division.name(), feel.name()),
            other => format!("{other:?}"),
        };
        let numbers = [step.position, step.level, step.pitch, step.crossfade];
        format!("step {} for {length} {numbers:?}", step.table.as_ref().map_or("noise".into(), table))
    }));
    lines
}

/// Describes a table. Only stored samples get a fingerprint: a table that is computed is checked by its
/// sound.
fn table(table: &Table) -> String {
    match table {
        Table::Frames { frames, .. } => {
            let form = (frames.count(), frames.size(), frames.is_stepped());
            format!("{:?} {form:?} {}", table.name(), fingerprint(frames.samples()))
        }
        _ => format!("{:?} of {} frames", table.name(), table.spectra().len()),
    }
}

fn envelope(preset: &Preset, index: usize) -> Vec<String> {
    let Some(shape) = preset.envelope_shape(index) else { return Vec::new() };
    let repeat = shape.repeat.map(|repeat| (repeat.first, repeat.last, repeat.times));
    shape
        .segments
        .iter()
        .map(segment)
        .chain([format!("sustain {:?} loop {repeat:?}", shape.sustain)])
        .collect()
}

fn lfo(preset: &Preset, index: usize) -> Vec<String> {
    let step = |step: &LfoStep| {
        format!("step {} {:?}", step.wave.name(), [step.from, step.to, step.curve, step.cycles, step.depth])
    };
    preset.lfo_shape(index).iter().map(segment).chain(preset.lfo_steps(index).iter().map(step)).collect()
}

fn segment(segment: &Segment) -> String {
    format!("segment {:?}", [segment.time, segment.level, segment.curve])
}

/// An FNV-1a hash of the samples' bits. Stored audio, unlike rendered audio, must load bit for bit.
fn fingerprint(samples: &[f32]) -> String {
    let add = |hash: u64, sample: &f32| (hash ^ u64::from(sample.to_bits())).wrapping_mul(0x100_0000_01B3);
    format!("{} samples {:016x}", samples.len(), samples.iter().fold(0xCBF2_9CE4_8422_2325, add))
}
