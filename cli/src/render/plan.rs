//! Which renders a command asks for, and where each goes.

use std::collections::BTreeSet;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use wavedock_presets::{EXTENSION, Library};
use wavedock_score::Song;

use super::Args;
use crate::usage::BadUsage;

pub struct Job {
    /// Absent for `--notes`.
    pub song: Option<PathBuf>,
    /// One of a folder's.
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

/// Hands out file names that differ even where letter case does not count.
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

/// A folder that happens to have a preset's name, such as one of its renders, does not hide that preset.
pub fn is_preset_folder(path: &Path) -> bool {
    path.is_dir() && Library::open().find(&path.to_string_lossy()).is_err()
}

/// The files in a folder and in those below it, in the order of their paths. Hidden ones and links
/// to folders are passed over.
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

fn songs(args: &Args) -> Result<Vec<Option<PathBuf>>> {
    let mut songs = Vec::from_iter(args.notes.as_ref().map(|_| None));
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

fn presets(args: &Args) -> Result<Vec<Option<PathBuf>>> {
    let Some(folder) = args.preset.as_ref().filter(|path| is_preset_folder(path)) else {
        return Ok(vec![None]);
    };
    let found =
        files_in(folder, |path| path.extension().is_some_and(|end| end.eq_ignore_ascii_case(EXTENSION)))?;
    ensure!(!found.is_empty(), "{}: it holds no .{EXTENSION} files", folder.display());
    Ok(found.into_iter().map(Some).collect())
}

/// At least one job, and whether the command has the form that asks for many.
pub fn jobs(args: &Args) -> Result<(Vec<Job>, bool)> {
    let (songs, presets) = (songs(args)?, presets(args)?);
    let is_batch = songs.len() > 1 || presets[0].is_some() || args.songs.iter().any(|song| song.is_dir());
    let output = args.output.as_deref().unwrap_or(Path::new(""));
    let is_folder = |path: &Path| path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator);
    let to_folder = is_batch || args.output.is_none() || is_folder(output);
    if is_batch {
        let is_file =
            output.is_file() || output.extension().is_some_and(|end| end.eq_ignore_ascii_case("wav"));
        let is_one = output == Path::new("-") || is_file;
        BadUsage::unless(
            !is_one,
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

    let (mut jobs, mut names) = (Vec::new(), Names::default());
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
