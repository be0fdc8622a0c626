//! Finds a preset's audio, in the files that it names or in its `[embedded]` section, and writes that
//! section.

use std::collections::HashMap;
use std::fmt::Write as _;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::node::{Field, Node};
use crate::error::quoted;
use crate::packed::Packed;
use crate::value::plain_name;
use crate::{Error, Result};

/// The section that holds a preset's audio, each piece once. It comes last, so that the rest stays easy to
/// read.
pub(super) const EMBEDDED: &str = "embedded";

/// The key frames of the table in `audio1` are the entry `audio1_key_frames` of the embedded section. They are
/// stored there because every reader of format 1 skips the entries of that section that nothing refers to,
/// while it refuses an unknown key anywhere else.
const KEY_FRAMES_SUFFIX: &str = "_key_frames";

/// Which files a preset may name.
#[derive(Clone, Copy)]
pub(crate) enum Files<'a> {
    Forbidden,
    /// Any file. Relative paths start from this folder.
    From(&'a Path),
}

/// Where a preset's audio comes from while it is read.
pub(super) struct Sources<'a> {
    files: Files<'a>,
    /// The entries of the embedded section by name, each with its decoded audio once something has used it.
    embedded: HashMap<String, (Node<'a>, Option<Arc<Packed>>)>,
}

impl<'a> Sources<'a> {
    pub fn new(files: Files<'a>) -> Self {
        Self { files, embedded: HashMap::new() }
    }

    pub fn embed(&mut self, fields: Vec<Field<'a>>) {
        self.embedded.extend(fields.into_iter().map(|field| (field.key, (field.node, None))));
    }

    /// Decodes the embedded audio called `name`, which must have `count` samples in all.
    pub fn audio(&mut self, name: Node, count: usize, channels: usize) -> Result<Arc<Packed>> {
        let found = self.embedded.get_mut(&plain_name(&name.text()?));
        let (node, decoded) =
            found.ok_or_else(|| name.expected("a key of the [embedded] section that ends the file"))?;
        let packed =
            match decoded.take().filter(|packed| (packed.len(), packed.channels()) == (count, channels)) {
                Some(packed) => packed,
                None => node.locate(Packed::from_text(&node.text()?, count, channels))?,
            };
        Ok(Arc::clone(decoded.insert(packed)))
    }

    /// The list of key frames that is stored beside the embedded audio called `name`, if there is one.
    pub fn key_frames(&self, name: Node) -> Result<Option<Node<'a>>> {
        let key = plain_name(&name.text()?) + KEY_FRAMES_SUFFIX;
        Ok(self.embedded.get(&key).map(|(node, _)| *node))
    }

    pub fn open<T>(&self, node: Node, open: impl FnOnce(&Path) -> Result<T>) -> Result<T> {
        let text = node.text()?;
        node.locate(self.path(&text).and_then(|path| open(&path)))
    }

    /// Resolves a path that the preset names. Fails if this preset may not name files.
    pub fn path(&self, text: &str) -> Result<PathBuf> {
        let Files::From(folder) = self.files else {
            return Err(Error::invalid(format!("{} is neither built in nor embedded", quoted(text))));
        };
        let resolve = |text: &str| match (text.strip_prefix("~/"), dirs::home_dir()) {
            (Some(rest), Some(home)) => home.join(rest),
            _ => folder.join(text),
        };
        // The second spelling lets a preset that was written on Windows find its files on other systems.
        let spellings = [resolve(text), resolve(&text.trim().replace('\\', "/"))];
        match spellings.iter().find(|path| path.exists()) {
            // Opening a named pipe or a terminal would block for ever.
            Some(path) if !path.is_file() => Err(Error::invalid("not an ordinary file").in_file(path)),
            found => Ok(found.unwrap_or(&spellings[0]).clone()),
        }
    }
}

/// The audio that a preset has referred to so far while it is written.
#[derive(Default)]
pub(super) struct Embedded(Vec<EmbeddedAudio>);

/// One entry of the embedded section: a sample or a table.
#[derive(PartialEq)]
struct EmbeddedAudio {
    samples: Arc<Packed>,
    /// A table's key frames, counted from 0, unless every frame is one.
    key_frames: Option<Vec<usize>>,
}

impl Embedded {
    /// Adds the audio to the section, unless it is there already, and returns its quoted name.
    pub fn refer_to(&mut self, samples: &Arc<Packed>, key_frames: Option<&[usize]>) -> String {
        let audio = EmbeddedAudio { samples: Arc::clone(samples), key_frames: key_frames.map(<[_]>::to_vec) };
        let index = self.0.iter().position(|known| *known == audio).unwrap_or_else(|| {
            self.0.push(audio);
            self.0.len() - 1
        });
        format!("\"audio{}\"", index + 1)
    }

    pub fn append_to(&self, text: &mut String) {
        if !self.0.is_empty() {
            let _ = writeln!(text, "\n[{EMBEDDED}]");
        }
        for (index, audio) in self.0.iter().enumerate() {
            let name = format!("audio{}", index + 1);
            if let Some(key_frames) = &audio.key_frames {
                let numbers: Vec<String> = key_frames.iter().map(|frame| (frame + 1).to_string()).collect();
                let _ = writeln!(text, "{name}{KEY_FRAMES_SUFFIX} = [{}]", numbers.join(", "));
            }
            let _ = writeln!(text, "{name} = '''\n{}'''", audio.samples.text());
        }
    }
}
