//! `wavedock presets`: lists and searches the factory presets and the user's.

use anyhow::Result;
use serde_json::json;
use wavedock_presets::{Entry, Library, Query};

use crate::terminal;

#[derive(clap::Args)]
pub struct Args {
    /// Only presets with all of these words in their name, category, author, tags or description
    words: Vec<String>,
    /// Only this category
    #[arg(long, value_name = "NAME")]
    category: Option<String>,
    /// Only favourites
    #[arg(long, alias = "favorites")]
    favourites: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result<()> {
    let library = Library::open();
    for problem in library.problems() {
        terminal::warn(problem);
    }
    let mut query = Query::default();
    query.text = args.words.join(" ");
    query.category.clone_from(&args.category);
    query.favourites = args.favourites;
    let found = library.search(&query);
    if args.json {
        return terminal::print_json(&found.into_iter().map(to_json).collect());
    }
    if found.is_empty() {
        terminal::say(format_args!(
            "no preset matches; the categories are {}",
            library.categories().join(", ")
        ));
    }
    terminal::print_table(found.into_iter().map(|entry| {
        let info = entry.info();
        let owner = if entry.path().is_some() { "yours" } else { "factory" };
        [&info.name, &info.category, owner, &info.description].map(str::to_owned)
    }))
}

fn to_json(entry: &Entry) -> serde_json::Value {
    let info = entry.info();
    json!({
        "name": info.name,
        "category": info.category,
        "author": info.author,
        "description": info.description,
        "tags": info.tags,
        "favourite": entry.is_favourite(),
        "factory": entry.path().is_none(),
        "path": entry.path().map(|path| path.to_string_lossy()),
    })
}
