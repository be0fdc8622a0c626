//! Expands the arguments of `render` into jobs, one for each song and preset, and names their output files.

use std::collections::BTreeSet;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use wavedock_presets::{EXTENSION, Library};
use wavedock_score::Song;

use super::Args;
use crate::usage::BadUsage;

pub struct Job {
    /// `None` for `--notes`.
    pub song: Option<PathBuf>,
    /// This job's preset, when `-p` names a folder.
    pub preset: Option<PathBuf>,
    pub output: PathBuf,
    pub stems: Option<PathBuf>,
    pub plot: Option<PathBuf>,
}

impl Job {
    pub fn is_stream(&self) -> bool {
        self.output == Path::new("-")
    }
}

/// Makes file names unique by adding a number. Letter case is ignored, because some file systems ignore it.
#[derive(Default)]
pub struct Names(BTreeSet<String>);

impl Names {
    pub fn unique(&mut self, wanted: &OsStr) -> OsString {
        let mut name = wanted.to_owned();
        for number in 2.. {
            if self.0.insert(name.to_string_lossy().to_lowercase()) {
                break;
            }
            name = joined(wanted, format!(" {number}"));
        }
        name
    }
}

pub fn joined(start: &OsStr, end: impl AsRef<OsStr>) -> OsString {
    [start, end.as_ref()].into_iter().collect()
}

fn stem(path: &Path) -> &OsStr {
    path.file_stem().unwrap_or_default()
}

/// Whether `-p` names a folder of presets. A library preset wins over a folder of the same name, which may
/// well hold that preset's renders.
pub fn is_preset_folder(path: &Path) -> bool {
    path.is_dir() && Library::open().find(&path.to_string_lossy()).is_err()
}

/// The wanted files in a folder and its subfolders, sorted by path. Hidden files and links to folders are
/// skipped.
fn files_in(folder: &Path, is_wanted: fn(&Path) -> bool) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for item in folder.read_dir().with_context(|| folder.display().to_string())? {
        let item = item?;
        match item.path() {
            _ if item.file_name().as_encoded_bytes().starts_with(b".") => {}
            path if item.file_type()?.is_dir() => files.extend(files_in(&path, is_wanted)?),
            path if is_wanted(&path) => files.push(path),
            _ => {}
        }
    }
    files.sort();
    Ok(files)
}

/// Every song to render, with folders expanded. `None` stands for `--notes`.
fn songs(args: &Args) -> Result<Vec<Option<PathBuf>>> {
    let mut songs = Vec::new();
    if args.notes.is_some() {
        songs.push(None);
    }
    for path in &args.songs {
        let found = if path.is_dir() { files_in(path, Song::is_song)? } else { vec![path.clone()] };
        ensure!(
            !found.is_empty(),
            "{}: it holds no scores or songs; a folder of presets goes after -p",
            path.display()
        );
        songs.extend(found.into_iter().map(Some));
    }
    Ok(songs)
}

/// Every preset in the folder that `-p` names, or a single `None` if it names no folder.
fn presets(args: &Args) -> Result<Vec<Option<PathBuf>>> {
    let Some(folder) = args.preset.as_ref().filter(|path| is_preset_folder(path)) else {
        return Ok(vec![None]);
    };
    let found =
        files_in(folder, |path| path.extension().is_some_and(|end| end.eq_ignore_ascii_case(EXTENSION)))?;
    ensure!(!found.is_empty(), "{}: it holds no .{EXTENSION} files", folder.display());
    Ok(found.into_iter().map(Some).collect())
}

/// Returns at least one job, and whether this is a batch: several songs, or a folder of songs or presets.
pub fn jobs(args: &Args) -> Result<(Vec<Job>, bool)> {
    let songs = songs(args)?;
    let presets = presets(args)?;
    let is_batch = songs.len() > 1 || presets[0].is_some() || args.songs.iter().any(|song| song.is_dir());
    let output = args.output.as_deref().unwrap_or(Path::new(""));
    let is_folder = |path: &Path| path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator);
    let to_folder = is_batch || args.output.is_none() || is_folder(output);
    if is_batch {
        let is_file =
            output.is_file() || output.extension().is_some_and(|end| end.eq_ignore_ascii_case("wav"));
        let is_single_output = output == Path::new("-") || is_file;
        BadUsage::unless(
            !is_single_output,
            format_args!("{}: several renders need a folder after -o", output.display()),
        )?;
        let names_a_plot = matches!(args.plot, Some(Some(_)));
        BadUsage::unless(!names_a_plot, "several renders each get a plot, so --plot takes no name")?;
    }
    if let Some(Some(stems)) = &args.stems {
        BadUsage::unless(
            !stems.is_file(),
            format_args!("{}: --stems takes a folder; put it after the songs", stems.display()),
        )?;
    }
    if to_folder {
        std::fs::create_dir_all(output).with_context(|| output.display().to_string())?;
    }

    let mut jobs = Vec::new();
    let mut names = Names::default();
    for (song, preset) in songs.iter().flat_map(|song| presets.iter().map(move |preset| (song, preset))) {
        let name = names.unique(&match (song.as_deref(), preset.as_deref()) {
            (Some(song), Some(preset)) if songs.len() > 1 => joined(&joined(stem(song), " - "), stem(preset)),
            (_, Some(named)) | (Some(named), None) => stem(named).to_owned(),
            (None, None) => "notes".into(),
        });
        let output = if to_folder { output.join(joined(&name, ".wav")) } else { output.to_owned() };
        let beside = |end: &str| match output.to_str() {
            Some("-") => joined(&name, end).into(),
            _ => output.with_file_name(joined(stem(&output), end)),
        };
        let stems = args.stems.as_ref().map(|folder| match folder {
            Some(folder) if is_batch => folder.join(&name),
            Some(folder) => folder.clone(),
            None => beside(" stems"),
        });
        let plot = args.plot.as_ref().map(|file| file.clone().unwrap_or_else(|| beside(".png")));
        jobs.push(Job { song: song.clone(), preset: preset.clone(), output, stems, plot });
    }
    Ok((jobs, is_batch))
}
