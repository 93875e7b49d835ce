//! Which encoding a file has.

use encoding_rs::{Encoding, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::wording::quoted;
use crate::complaint::{LineCounter, Parsed, refuse};

/// A file's text, with a note if its encoding is a guess.
pub struct Text {
    pub content: String,
    pub note: Option<String>,
}

/// How many bytes [`marked`] looks at.
pub(crate) const MARK_LENGTH: usize = 4;

const NOT_TEXT: [(&[u8], &str); 7] = [
    (b"\xFF\xFE\0\0", "is in UTF-32. Save it as UTF-8"),
    (b"\0\0\xFE\xFF", "is in UTF-32. Save it as UTF-8"),
    (b"\x1F\x8B", "is compressed with gzip. Unpack it, or pipe `zcat` into `--graph -`"),
    (b"\xFD7zX", "is compressed with xz. Unpack it, or pipe `xzcat` into `--graph -`"),
    (b"PK\x03\x04", "is a zip archive or a workbook. Unpack it, or save the sheet as CSV"),
    (b"\xD0\xCF\x11\xE0", "is an Office document. Save the sheet as CSV"),
    (b"%PDF", "is a PDF. Give the graph as text"),
];

pub(crate) fn by_label(label: &str) -> Parsed<&'static Encoding> {
    let standard = match label.to_ascii_lowercase().as_str() {
        "cp932" => Some(SHIFT_JIS),
        "latin-1" => Some(WINDOWS_1252),
        _ => Encoding::for_label_no_replacement(label.as_bytes()),
    };
    let Some(encoding) = standard else {
        refuse!(
            "no encoding is called {}. Give --encoding a label such as utf-8, utf-16le, \
             windows-1252 or shift_jis.",
            quoted(label)
        );
    };
    Ok(encoding)
}

/// The encoding that a file's first bytes give away, and the length of its byte-order mark.
pub fn marked(start: &[u8]) -> Parsed<Option<(&'static Encoding, usize)>> {
    if let Some((_, what)) = NOT_TEXT.iter().find(|(magic, _)| start.starts_with(magic)) {
        refuse!("the file {what}.");
    }
    Ok(Encoding::for_bom(start).or(match start {
        [1..=255, 0, 1..=255, 0] => Some((UTF_16LE, 0)),
        [0, 1..=255, 0, 1..=255] => Some((UTF_16BE, 0)),
        _ => None,
    }))
}

/// Decodes bytes whose encoding, if it is `known`, extends ASCII.
pub fn decode(bytes: &[u8], known: Option<&'static Encoding>) -> Parsed<Text> {
    let unmarked = || if str::from_utf8(bytes).is_ok() { Some(UTF_8) } else { declared(bytes) };
    if let Some(encoding) = known.or_else(unmarked) {
        return Ok(Text { content: strictly(bytes, encoding)?, note: None });
    }
    let encoding = guess(bytes);
    let note = format!(
        "The file is not UTF-8, and was read as {}. If names look wrong, pass --encoding.",
        encoding.name()
    );
    Ok(Text { content: strictly(bytes, encoding)?, note: Some(note) })
}

fn strictly(bytes: &[u8], encoding: &'static Encoding) -> Parsed<String> {
    let (text, damaged) = encoding.decode_without_bom_handling(bytes);
    if damaged {
        let offset = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
        refuse!(
            at LineCounter::new(text.as_bytes()).line_at(offset),
            "this line is not valid {}. Save the whole file as UTF-8, or name its encoding with \
             --encoding.",
            encoding.name()
        );
    }
    Ok(text.into_owned())
}

/// The encoding in an XML declaration.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, rest) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let label = rest.split(['"', '\'']).nth(1)?;
    by_label(label).ok().filter(|encoding| encoding.is_ascii_compatible())
}

/// In Western text a byte past ASCII tends to stand alone, and in Japanese text it does not.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let (mut sound, mut broken) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        broken += usize::from(!chunk.invalid().is_empty());
    }
    if sound >= broken {
        // Damaged UTF-8. A code page would read it, but could turn one name into two.
        return UTF_8;
    }
    let (mut japanese, mut western) = (0, 0);
    for run in bytes.split(u8::is_ascii) {
        match run {
            [] => {}
            [0x91..=0xFF] => western += 1,
            _ => japanese += run.len(),
        }
    }
    let fits = !SHIFT_JIS.decode_without_bom_handling(bytes).1;
    if fits && japanese > western { SHIFT_JIS } else { WINDOWS_1252 }
}
