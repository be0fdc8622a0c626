//! Formats a section's figures: with their limits for the terminal, and without them as Markdown for the
//! manual.

use std::fmt::{self, Display, Formatter};

/// The limit on a figure, and whether the figure is within it.
pub struct Limit {
    text: String,
    is_met: bool,
}

impl Limit {
    pub fn at_most(figure: f64, limit: f64, unit: &str) -> Self {
        Self { text: format!("{limit}{unit}"), is_met: figure <= limit }
    }
}

pub struct Table {
    header: Vec<String>,
    rows: Vec<(Vec<String>, Option<Limit>)>,
    notes: Vec<String>,
}

impl Table {
    pub fn new(header: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { header: header.into_iter().map(Into::into).collect(), rows: Vec::new(), notes: Vec::new() }
    }

    /// Adds a row. The limit, if there is one, applies to its last cell.
    pub fn row(&mut self, cells: impl IntoIterator<Item = String>, limit: impl Into<Option<Limit>>) {
        self.rows.push((cells.into_iter().collect(), limit.into()));
    }

    pub fn note(&mut self, text: String) {
        self.notes.push(text);
    }

    /// How many limits are met, or missed.
    pub fn count(&self, met: bool) -> usize {
        self.rows.iter().filter(|(_, limit)| limit.as_ref().is_some_and(|limit| limit.is_met == met)).count()
    }

    pub fn markdown(&self) -> String {
        let mut grid = vec![self.header.clone(), vec!["---".to_owned(); self.header.len()]];
        grid.extend(self.rows.iter().map(|(cells, _)| cells.clone()));
        let rows: String = grid.iter().map(|cells| format!("| {} |\n", cells.join(" | "))).collect();
        let notes: String = self.notes.iter().map(|note| format!("- {note}\n")).collect();
        format!("{rows}\n{notes}").trim_end().to_owned() + "\n"
    }

    /// The header and the rows. If any row has a limit, two more columns give it and say whether it is met.
    fn grid_with_limits(&self) -> Vec<Vec<String>> {
        let has_limits = self.rows.iter().any(|(_, limit)| limit.is_some());
        let line = |cells: &[String], limit_cells: [&str; 2]| {
            let mut line = cells.to_vec();
            if has_limits {
                line.extend(limit_cells.map(str::to_owned));
            }
            line
        };
        let mut grid = vec![line(&self.header, ["limit", ""])];
        for (cells, limit) in &self.rows {
            grid.push(match limit {
                Some(limit) => line(cells, [&limit.text, if limit.is_met { "met" } else { "MISSED" }]),
                None => line(cells, ["", ""]),
            });
        }
        grid
    }
}

impl Display for Table {
    fn fmt(&self, output: &mut Formatter) -> fmt::Result {
        let grid = self.grid_with_limits();
        let width = |column: usize| grid.iter().map(|cells| cells[column].chars().count()).max().unwrap_or(0);
        for cells in &grid {
            let padded = cells.iter().enumerate().map(|(column, cell)| match column {
                0 => format!("  {cell:<0$}", width(column)),
                _ => format!("  {cell:>0$}", width(column)),
            });
            writeln!(output, "{}", padded.collect::<String>().trim_end())?;
        }
        for note in &self.notes {
            writeln!(output, "  {note}")?;
        }
        Ok(())
    }
}

#[test]
fn a_miss_is_marked_and_so_is_a_figure_that_is_no_number() {
    let mut table = Table::new(["cost"]);
    for figure in [2.0, 2.1, f64::NAN] {
        table.row([figure.to_string()], Limit::at_most(figure, 2.0, "%"));
    }
    assert_eq!((table.count(true), table.count(false)), (1, 2));
    assert!(table.to_string().contains("  2        2%     met\n  2.1      2%  MISSED\n"), "{table}");
}

#[test]
fn the_manual_gets_the_figures_without_their_limits() {
    let mut table = Table::new(["cost"]);
    table.row(["2.1".to_owned()], Limit::at_most(2.1, 2.0, "%"));
    assert_eq!(table.markdown(), "| cost |\n| --- |\n| 2.1 |\n");
}
