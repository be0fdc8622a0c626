//! `wavedock params`: lists the parameters as a table, as JSON, or as the manual's page `docs/parameters.md`.

use std::fmt::Write as _;

use anyhow::{Result, ensure};
use serde_json::{Value, json};
use wavedock_dsp::Param;
use wavedock_dsp::param::{Form, Kind};
use wavedock_presets::{BuiltIn, value};

use crate::terminal::{self, json_number};

#[derive(clap::Args)]
pub struct Args {
    /// Only parameters with this in their id, such as filter or osc2.
    part: Option<String>,
    /// Print JSON, with an entry for every unit
    #[arg(long)]
    json: bool,
    /// Print the manual's reference page
    #[arg(long, hide = true, conflicts_with_all = ["json", "part"])]
    markdown: bool,
}

pub fn run(args: &Args) -> Result<()> {
    if args.markdown {
        return terminal::print(&reference_page());
    }
    let part = args.part.as_deref().unwrap_or_default().to_lowercase();
    let mut params: Vec<Param> = Param::all().filter(|param| param.to_string().contains(&part)).collect();
    ensure!(!params.is_empty(), "no parameter has \"{part}\" in its id");
    if args.json {
        return terminal::print_json(&params.into_iter().map(to_json).collect());
    }
    // Unless the search names a numbered unit, such as `osc2`, the first unit of each kind stands for all.
    let names_a_unit = part.contains(|letter: char| letter.is_ascii_digit());
    params.retain(|param| names_a_unit || param.unit().index() == 0);
    terminal::print_table(params.into_iter().map(|param| {
        let spec = param.spec();
        let id = if names_a_unit { param.to_string() } else { family_id(param) };
        let default = if names_a_unit { value::format(param, param.default_value()) } else { default(param) };
        match spec.form {
            Form::Choice => {
                [id, default, "a choice".to_owned(), format!("{} One of: {}.", spec.help, range(param))]
            }
            _ => [id, default, range(param), spec.help.to_owned()],
        }
    }))
}

/// One parameter as JSON. For a choice, `min`, `max` and `default` are indices into `choices`, so that these
/// keys are numbers in every entry.
fn to_json(param: Param) -> Value {
    let spec = param.spec();
    let default = param.default_value();
    let choices: Vec<String> = param.choices().map(|choice| choice.to_string()).collect();
    let (kind, max, default_number) = match spec.form {
        Form::Choice => {
            let index = param.choices().position(|choice| choice.value() == default).unwrap_or(0);
            ("choice", choices.len() as f32 - 1.0, index as f32)
        }
        Form::Switch => ("switch", spec.max(), default),
        Form::Count => ("count", spec.max(), default),
        _ => ("knob", spec.max(), default),
    };
    let mut to_json = json!({
        "id": param.to_string(),
        "name": spec.name,
        "kind": kind,
        "min": json_number(spec.min()),
        "max": json_number(max),
        "default": json_number(default_number),
        "default_text": value::format(param, default),
        "unit": spec.measure.symbol(),
        "help": spec.help,
    });
    if !choices.is_empty() {
        to_json["choices"] = choices.into();
    }
    to_json
}

/// The id with `N` for the unit's number, such as `oscN.level`.
fn family_id(param: Param) -> String {
    let kind = param.unit().kind();
    format!("{}{}.{}", kind.id(), if kind.count() > 1 { "N" } else { "" }, param.spec().key)
}

/// The default as text, given a parameter of the first unit of its kind. Only the first unit can have a
/// different default from the others, and then both are shown.
fn default(param: Param) -> String {
    let text = |param: Param| value::format(param, param.default_value());
    let second = param
        .unit()
        .kind()
        .unit(1)
        .and_then(|unit| unit.params().find(|other| other.spec().key == param.spec().key));
    match second.map(text).filter(|others| *others != text(param)) {
        Some(others) => format!("{others} ({}: {})", param.unit(), text(param)),
        None => text(param),
    }
}

/// The values that a parameter can take, as text.
fn range(param: Param) -> String {
    let spec = param.spec();
    match spec.form {
        Form::Switch => "on, off".to_owned(),
        Form::Choice if param.choices().count() > 256 => {
            "none, or the id of a parameter with a dock".to_owned()
        }
        Form::Choice => {
            // In a list of sources or targets, `lfo1` to `lfo8` collapse to `lfoN`. In other lists a digit is
            // part of the name, as in `lp12`.
            let is_routes = param.choice(0.0).is_some_and(|first| first.to_string() == "none");
            let shorten = |name: String| match name.find(|letter: char| letter.is_ascii_digit()) {
                Some(digit) if is_routes => {
                    format!(
                        "{}N{}",
                        &name[..digit],
                        name[digit..].trim_start_matches(|c: char| c.is_ascii_digit())
                    )
                }
                _ => name,
            };
            let mut names: Vec<String> = param.choices().map(|choice| shorten(choice.to_string())).collect();
            names.dedup();
            names.join(", ")
        }
        _ => format!("{} to {}", value::format(param, spec.min()), value::format(param, spec.max())),
    }
}

fn reference_page() -> String {
    let mut page = String::from(
        "# Parameters\n\n\
         This page is generated from the parameter table, by `WAVEDOCK_UPDATE_DOCS=1 cargo test -p wavedock`.\n\n\
                      `N` stands for a unit's number. A parameter with a [dock](glossary.md) can be modulated. In a file, a number\n\
                      without a unit is in hertz, seconds, decibels, semitones or cents, and a percentage is written as a fraction: 1\n\
                      for 100%. [Presets](presets.md) lists the keys that are not parameters, such as `oscN.table`.\n",
    );
    for &kind in Kind::ALL {
        let numbers = if kind.count() > 1 { format!(" 1 to {}", kind.count()) } else { String::new() };
        let _ = writeln!(page, "\n## {}{numbers}\n", kind.title());
        page += "| id | values | default | dock | what it does |\n|---|---|---|---|---|\n";
        let first_unit = kind.unit(0).expect("every kind has a unit");
        for param in first_unit.params() {
            let id = family_id(param);
            let dock = if param.has_dock() { "yes" } else { "" };
            let _ = writeln!(
                page,
                "| `{id}` | {} | {} | {dock} | {} |",
                range(param),
                default(param),
                param.spec().help
            );
        }
    }
    page += "\n## Built-in tables\n\n| family | names for `oscN.table` |\n|---|---|\n";
    for family in BuiltIn::all().map(BuiltIn::family).collect::<std::collections::BTreeSet<_>>() {
        let names: Vec<&str> =
            BuiltIn::all().filter(|table| table.family() == family).map(BuiltIn::name).collect();
        let _ = writeln!(page, "| {family} | {} |", names.join(", "));
    }
    page
}
