//! A listing by its name, from a file, or from standard input.

use std::path::Path;

use graph_shuffle::Error;

use super::published::{published, published_names};
use super::text;
use base::error::with_list_hint;
use function::listing::Listing;
use read::source::{self, Bytes, Source};

fn is_published(protocol: &str) -> bool {
    published_names().any(|name| name.eq_ignore_ascii_case(protocol))
}

/// Whether this can be nothing but a listing.
pub fn is_listing(protocol: &str) -> bool {
    is_published(protocol) || protocol.to_lowercase().ends_with(".cards")
}

/// Reads a name, or a path from `base`. Also gives the argument that names the listing again.
pub fn read(
    protocol: &str,
    base: &Path,
    encoding: Option<&str>,
) -> Result<(Listing, String), Error> {
    let path = base.join(protocol);
    if is_published(protocol) || !(protocol.contains(['.', '/', '\\']) || path.is_file()) {
        return Ok((published(protocol).map_err(with_list_hint)?, protocol.into()));
    }
    let file = path.to_string_lossy();
    let stem = path.file_stem().unwrap_or_default();
    Ok((of_bytes(source::open(&path)?, encoding, &stem.to_string_lossy(), &file)?, file.into()))
}

pub fn read_standard_input(encoding: Option<&str>) -> Result<Listing, Error> {
    of_bytes(Box::new(std::io::stdin()), encoding, "standard input", "standard input")
}

fn of_bytes(
    bytes: Bytes,
    encoding: Option<&str>,
    name: &str,
    file: &str,
) -> Result<Listing, Error> {
    let text = Source::new(bytes, encoding).and_then(Source::into_text);
    text::from_file(name, file, &text.map_err(|complaint| complaint.in_file(file))?.content)
}
