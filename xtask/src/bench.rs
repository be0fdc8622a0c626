//! `cargo xtask bench`: builds the plugin, runs the benchmarks, and can update the figures in the manual.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail, ensure};

use crate::target::{Target, rustc};
use crate::workspace::{Workspace, run};
use crate::{python, system};

/// The pages with generated regions. Each runs from `<!-- bench NAME -->` to `<!-- end -->`, and is filled
/// from `NAME.md` in the results folder.
const PAGES: [&str; 2] = ["docs/performance.md", "README.md"];
const PLOTS: [&str; 3] = ["peers.png", "aliasing.png", "music.png"];

pub fn bench(arguments: &[String]) -> Result<()> {
    let workspace = Workspace::find()?;
    let results = workspace.target().join("bench");
    let (bench_arguments, peers) = match arguments {
        [only] if only == "--page" => (Some(&[][..]), true),
        [only] if only == "--peers" => (None, true),
        _ if arguments.iter().any(|word| word == "--page" || word == "--peers") => {
            bail!("--page and --peers take no other option")
        }
        _ => (Some(arguments), false),
    };
    let comparison = if peers { Some(prepare_peers(&workspace)?) } else { None };
    workspace.build(Target::Host, &[])?;
    workspace.bundle(Target::Host)?;

    _ = fs::remove_dir_all(&results);
    fs::create_dir_all(&results)?;
    if let Some(arguments) = bench_arguments {
        let mut bench = Command::new(workspace.program("bench"));
        run(bench.arg(workspace.bundled("clap")).arg("--results").arg(&results).args(arguments))?;
    }
    if let Some(mut python) = comparison {
        run(python.arg("compare.py").arg(workspace.program("wavedock")).arg(&results))?;
    }
    if bench_arguments.is_some() && peers {
        fs::write(results.join("distortion.md"), distortion(&workspace)?)?;
        publish(workspace.root(), &results)?;
    }
    Ok(())
}

fn prepare_peers(workspace: &Workspace) -> Result<Command> {
    ensure!(cfg!(target_os = "linux"), "the peers are compared on Linux only");
    system::provide(system::PEERS)?;
    python::for_folder(workspace, "xtask/peers")
}

/// The table of aliasing in shapers, FM and warps. Its rows are printed by the engine test that checks those
/// figures.
fn distortion(workspace: &Workspace) -> Result<String> {
    let mut test = workspace.cargo();
    test.args(["test", "--package", "wavedock-dsp", "--test", "engine", "--", "--nocapture", "aliases_stay"]);
    let output = test.stderr(Stdio::inherit()).output()?;
    let printed = String::from_utf8_lossy(&output.stdout);
    let rows: String =
        printed.lines().filter_map(|line| Some(format!("{}\n", &line[line.find("| ")?..]))).collect();
    ensure!(output.status.success() && !rows.is_empty(), "the test of aliases failed:\n{printed}");
    Ok(format!("| dB on notes 60 / 84 / 96 / 108 | `draft` | `normal` | `high` |\n|---|---|---|---|\n{rows}"))
}

/// Copies the tables and plots from the results folder into the manual.
fn publish(root: &Path, results: &Path) -> Result<()> {
    fs::write(results.join("machine.md"), machine()?)?;
    let table = |name: &str| {
        fs::read_to_string(results.join(format!("{name}.md"))).with_context(|| format!("no table `{name}`"))
    };
    for page in PAGES.map(|page| root.join(page)) {
        fs::write(&page, fill(&fs::read_to_string(&page)?, table)?)?;
        println!("Rewrote {}", page.display());
    }
    fs::create_dir_all(root.join("docs/plots"))?;
    for plot in PLOTS {
        fs::copy(results.join(plot), root.join("docs/plots").join(plot))?;
    }
    Ok(())
}

/// Replaces the contents of each generated region of a page with the table of that name.
fn fill(page: &str, table: impl Fn(&str) -> Result<String>) -> Result<String> {
    const START: &str = "<!-- bench ";
    let mut parts = page.split(START);
    let mut filled = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (name, rest) = part.split_once(" -->").context("a region's name is not closed")?;
        let (_, rest) = rest.split_once("<!-- end -->").with_context(|| format!("`{name}` has no end"))?;
        filled += &format!("{START}{name} -->\n{}\n<!-- end -->{rest}", table(name)?);
    }
    Ok(filled)
}

/// A sentence that describes this machine and the compiler.
fn machine() -> Result<String> {
    let processors = fs::read_to_string("/proc/cpuinfo")?;
    let field = |name: &str| {
        let pairs = processors.lines().filter_map(|line| line.split_once(':'));
        pairs.filter(|(key, _)| key.trim() == name).map(|(_, value)| value.trim()).next().unwrap_or("unknown")
    };
    let name = field("model name");
    let family = field("cpu family");
    let model = field("model");
    let kind = if field("flags").contains("hypervisor") { "a virtual machine" } else { "a machine" };
    let cores = std::thread::available_parallelism()?;
    let rustc = rustc().arg("--version").output()?;
    let rust = String::from_utf8_lossy(&rustc.stdout).split(' ').nth(1).unwrap_or("unknown").to_owned();
    Ok(format!(
        "Measured on {kind} with {cores} cores of {name} (family {family}, model {model}), under Linux, built with Rust {rust}.\n"
    ))
}

#[test]
fn regions_are_refilled_and_the_prose_is_kept() {
    let page = "a\n<!-- bench one -->\nold\n<!-- end -->\nb\n<!-- bench two --><!-- end -->c";
    let table = |name: &str| Ok(format!("{name}!\n"));
    let filled = fill(page, table).unwrap();
    assert_eq!(
        filled,
        "a\n<!-- bench one -->\none!\n\n<!-- end -->\nb\n<!-- bench two -->\ntwo!\n\n<!-- end -->c"
    );
    assert_eq!(fill(&filled, table).unwrap(), filled);
    assert!(fill("<!-- bench one -->", table).is_err());
}
