//! Listings, through the public API.

mod coalitions;
mod comparison;
mod decisions;
mod examples;
mod plain;
mod reading;
mod reductions;
mod sampling;

use std::path::{Path, PathBuf};

use graph_shuffle_verifier::{Listing, Options, verify_listing};
use serde_json::Value;

fn fixtures() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../fixtures/listings")
}

/// The file name and the text of each published listing, and of each in the gate's corpus.
fn all_listings() -> Vec<(String, String)> {
    let folders = [fixtures(), Path::new(env!("CARGO_MANIFEST_DIR")).join("listings")];
    let paths = folders
        .iter()
        .flat_map(|folder| folder.read_dir().unwrap())
        .map(|entry| entry.unwrap().path());
    let named = |path: PathBuf| {
        (path.file_name().unwrap().to_str().unwrap().into(), std::fs::read_to_string(path).unwrap())
    };
    let mut all: Vec<(String, String)> = paths.map(named).collect();
    all.retain(|(name, _)| name.ends_with(".cards"));
    all.sort();
    all
}

/// The result, without its timing.
fn judged(listing: &Listing, options: &Options) -> Value {
    let mut result = serde_json::to_value(verify_listing(listing, options).unwrap()).unwrap();
    result["timing"].take();
    result
}

fn decided(listing: &Listing) -> Value {
    judged(listing, &Options::default())
}

#[track_caller]
fn of(text: &str) -> Value {
    decided(&Listing::parse("test", text).unwrap())
}

fn checks(result: &Value) -> [&str; 3] {
    ["termination", "correctness", "security"]
        .map(|check| result["checks"][check].as_str().unwrap())
}
