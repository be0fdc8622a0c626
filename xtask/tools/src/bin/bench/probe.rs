//! Runs a measurement in a child process, because it needs fresh memory or its own environment variable.

use std::env;
use std::process::{Command, Stdio};

use anyhow::{Result, ensure};
use clap::ValueEnum;

use crate::trial::Bench;
use crate::{held, instances, patches};

#[derive(Clone, Copy, ValueEnum)]
pub enum Probe {
    Set,
    Init,
    Factory,
}

impl Probe {
    /// Runs in the child process: measures, and prints the figures.
    pub fn run_as_child(self, bench: &Bench) -> Result<()> {
        let figures = match self {
            Self::Set => held::on_this_set(bench)?,
            Self::Init => instances::open_all(bench, &[Default::default()])?,
            Self::Factory => instances::open_all(bench, &patches::factory()?)?,
        };
        for figure in figures {
            println!("{figure}");
        }
        Ok(())
    }

    /// Runs the child once for each replay and each of the environment `variables`. Returns one row for each
    /// variable, with the minimum of each figure.
    pub fn least(self, bench: &Bench, variables: &[Option<(&str, &str)>]) -> Result<Vec<Vec<f64>>> {
        let mut rows = vec![Vec::new(); variables.len()];
        for _ in 0..bench.replays {
            for (row, &variable) in rows.iter_mut().zip(variables) {
                let figures = self.spawn_child(bench, variable)?;
                row.resize(figures.len(), f64::NAN);
                for (least, figure) in row.iter_mut().zip(figures) {
                    *least = least.min(figure);
                }
            }
        }
        Ok(rows)
    }

    fn spawn_child(self, bench: &Bench, variable: Option<(&str, &str)>) -> Result<Vec<f64>> {
        let name = self.to_possible_value().expect("no probe is skipped");
        let mut child = Command::new(env::current_exe()?);
        child.arg(&bench.clap).args(["--replays", "2", "--probe", name.get_name()]).envs(variable);
        let output = child.stderr(Stdio::inherit()).output()?;
        ensure!(output.status.success(), "the probe failed ({})", output.status);
        Ok(String::from_utf8(output.stdout)?.lines().map(str::parse).collect::<Result<_, _>>()?)
    }
}
