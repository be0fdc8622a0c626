//! A section's figures, for the terminal and for the manual.

use std::fmt::{self, Display, Formatter};

/// A figure's bound, and whether the figure keeps to it.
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

    /// The limit is on the last cell.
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
        let mut grid = self.grid("**missed**");
        grid.insert(1, vec!["---".to_owned(); grid[0].len()]);
        let rows: String = grid.iter().map(|cells| format!("| {} |\n", cells.join(" | "))).collect();
        let notes: String = self.notes.iter().map(|note| format!("- {note}\n")).collect();
        format!("{rows}\n{notes}").trim_end().to_owned() + "\n"
    }

    fn grid(&self, missed: &str) -> Vec<Vec<String>> {
        let has_limits = self.rows.iter().any(|(_, limit)| limit.is_some());
        let line = |cells: &[String], more: [&str; 2]| {
            cells.iter().cloned().chain(more.into_iter().filter(|_| has_limits).map(str::to_owned)).collect()
        };
        let rows = self.rows.iter().map(|(cells, limit)| match limit {
            Some(limit) => line(cells, [&limit.text, if limit.is_met { "met" } else { missed }]),
            None => line(cells, ["", ""]),
        });
        [line(&self.header, ["limit", ""])].into_iter().chain(rows).collect()
    }
}

impl Display for Table {
    fn fmt(&self, output: &mut Formatter) -> fmt::Result {
        let grid = self.grid("MISSED");
        let width = |column: usize| grid.iter().map(|cells| cells[column].chars().count()).max().unwrap_or(0);
        for cells in &grid {
            let padded = cells.iter().enumerate().map(|(column, cell)| match column {
                0 => format!("  {cell:<0$}", width(column)),
                _ => format!("  {cell:>0$}", width(column)),
            });
            writeln!(output, "{}", padded.collect::<String>().trim_end())?;
        }
        self.notes.iter().try_for_each(|note| writeln!(output, "  {note}"))
    }
}

#[test]
fn a_miss_is_marked_and_so_is_a_figure_that_is_no_number() {
    let mut table = Table::new(["cost"]);
    for figure in [2.0, 2.1, f64::NAN] {
        table.row([figure.to_string()], Limit::at_most(figure, 2.0, "%"));
    }
    assert_eq!((table.count(true), table.count(false)), (1, 2));
    assert!(table.markdown().contains("| 2 | 2% | met |\n| 2.1 | 2% | **missed** |"));
}
