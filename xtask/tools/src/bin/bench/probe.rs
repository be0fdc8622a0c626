//! Measurements that need a process of their own: its memory, or its environment.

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
    /// The child's side: prints the figures.
    pub fn answer(self, bench: &Bench) -> Result<()> {
        let figures = match self {
            Self::Set => held::on_this_set(bench)?,
            Self::Init => instances::open_all(bench, &[Default::default()])?,
            Self::Factory => instances::open_all(bench, &patches::factory()?)?,
        };
        figures.iter().for_each(|figure| println!("{figure}"));
        Ok(())
    }

    /// The least of each figure over the replays, for each variable of the environment in turn.
    pub fn least(self, bench: &Bench, variables: &[Option<(&str, &str)>]) -> Result<Vec<Vec<f64>>> {
        let mut rows = vec![Vec::new(); variables.len()];
        for _ in 0..bench.replays {
            for (row, &variable) in rows.iter_mut().zip(variables) {
                let figures = self.ask(bench, variable)?;
                row.resize(figures.len(), f64::NAN);
                row.iter_mut().zip(figures).for_each(|(least, figure)| *least = least.min(figure));
            }
        }
        Ok(rows)
    }

    fn ask(self, bench: &Bench, variable: Option<(&str, &str)>) -> Result<Vec<f64>> {
        let name = self.to_possible_value().expect("no probe is skipped");
        let mut child = Command::new(env::current_exe()?);
        child.arg(&bench.clap).args(["--replays", "2", "--probe", name.get_name()]).envs(variable);
        let output = child.stderr(Stdio::inherit()).output()?;
        ensure!(output.status.success(), "the probe failed ({})", output.status);
        Ok(String::from_utf8(output.stdout)?.lines().map(str::parse).collect::<Result<_, _>>()?)
    }
}
