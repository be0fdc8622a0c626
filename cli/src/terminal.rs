//! Writes to standard output and standard error. Unlike `println!`, nothing here panics on a closed pipe.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, IsTerminal, Write};

use anyhow::{Result, ensure};
use serde_json::Value;

/// Replaces control characters, so that a name in a downloaded preset cannot send escape codes to the
/// terminal.
fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// Prints a line on standard error.
pub fn say(line: impl Display) {
    let _ = writeln!(io::stderr(), "{}", printable(&line.to_string()));
}

pub fn warn(warning: impl Display) {
    say(format_args!("warning: {warning}"));
}

/// Prints an error. It may have several lines, which stay together even when other threads print.
pub fn fail(error: &anyhow::Error) {
    let _stderr_lock = io::stderr().lock();
    for line in format!("error: {error:#}").lines() {
        say(line);
    }
}

pub fn print(text: &str) -> Result<()> {
    Ok(io::stdout().write_all(text.as_bytes())?)
}

pub fn print_json(value: &Value) -> Result<()> {
    print(&format!("{value:#}\n"))
}

/// Prints rows in aligned columns.
pub fn print_table<const N: usize>(rows: impl IntoIterator<Item = [String; N]>) -> Result<()> {
    const WIDEST: usize = 40;
    let rows: Vec<[String; N]> = rows.into_iter().collect();
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count().min(WIDEST)).max();
    let widths: [usize; N] = std::array::from_fn(|column| width(column).unwrap_or(0));
    let line = |row: &[String; N]| {
        let cells = row.iter().zip(widths).map(|(cell, width)| format!("{:width$}  ", printable(cell)));
        cells.collect::<String>().trim_end().to_owned() + "\n"
    };
    print(&rows.iter().map(line).collect::<String>())
}

/// Converts an `f32` to JSON by its shortest decimal form, so that 0.1 is not printed as 0.10000000149.
pub fn json_number(value: f32) -> Value {
    value.to_string().parse().map_or(Value::Null, Value::Number)
}

/// Standard output for binary data, without the line buffering that would scan every sample for a newline.
pub fn binary_stdout() -> Result<File> {
    ensure!(!io::stdout().is_terminal(), "this is not text, so pipe it to a program or name a file after -o");
    #[cfg(unix)]
    let handle = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned()?;
    #[cfg(windows)]
    let handle = std::os::windows::io::AsHandle::as_handle(&io::stdout()).try_clone_to_owned()?;
    Ok(handle.into())
}
