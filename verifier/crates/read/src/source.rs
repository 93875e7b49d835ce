//! A file or a pipe, read line by line or as a whole, in bounded memory.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::Path;

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8};
use graph_shuffle::Error;

use super::encoding::{self, Text};
use crate::complaint::{Complaint, Parsed, refuse};

/// The largest file that is read as a whole.
const MAX_FILE: usize = 32 << 20;

/// A longer line comes in pieces. No graph within the limits needs half of this in graph6.
const MAX_LINE: usize = 1 << 20;

pub type Bytes = Box<dyn Read + Send>;

/// The text of any file, decoded as for graphs. Every line ends in a bare line feed.
pub fn read_text(path: &Path) -> Result<String, Error> {
    let text = Source::new(open(path)?, None).and_then(Source::into_text);
    text.map(|text| text.content)
        .map_err(|complaint| complaint.in_file(&path.display().to_string()))
}

pub fn open(path: &Path) -> Result<Bytes, Error> {
    let cause = match File::open(path) {
        _ if path.is_dir() => "this is a folder. Name a file in it.".into(),
        Ok(file) => return Ok(Box::new(file)),
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            "there is no such file. Check the path.".into()
        }
        Err(error) => Complaint::from(error).message,
    };
    Err(Complaint::new(cause).in_file(&path.display().to_string()))
}

/// A line without its ending, in an encoding that extends ASCII.
pub struct Line {
    pub number: usize,
    pub bytes: Vec<u8>,
    /// Whether the next piece has more of this line.
    pub continues: bool,
}

pub struct Source {
    reader: BufReader<Bytes>,
    encoding: Option<&'static Encoding>,
    peeked: VecDeque<Line>,
    lines_ended: usize,
    after_return: bool,
}

impl Source {
    /// A byte-order mark counts for more than the `label` of an encoding.
    pub fn new(mut bytes: Bytes, label: Option<&str>) -> Parsed<Self> {
        let given = label.map(encoding::by_label).transpose()?;
        let mut start = Vec::new();
        bytes.by_ref().take(encoding::MARK_LENGTH as u64).read_to_end(&mut start)?;
        let marked = encoding::marked(&start)?;
        start.drain(..marked.map_or(0, |(_, length)| length));
        let mut bytes: Bytes = Box::new(Cursor::new(start).chain(bytes));
        let mut encoding = marked.map(|(encoding, _)| encoding).or(given);
        if let Some(wide) = encoding.filter(|encoding| !encoding.is_ascii_compatible()) {
            bytes = Box::new(Transcoder::new(bytes, wide));
            encoding = Some(UTF_8);
        }
        let reader = BufReader::new(bytes);
        let peeked = VecDeque::new();
        Ok(Self { reader, encoding, peeked, lines_ended: 0, after_return: false })
    }

    /// The line that comes `ahead` lines after the next.
    pub fn peek(&mut self, ahead: usize) -> io::Result<Option<&Line>> {
        while self.peeked.len() <= ahead {
            let Some(line) = self.read_line()? else { break };
            self.peeked.push_back(line);
        }
        Ok(self.peeked.get(ahead))
    }

    pub fn next_line(&mut self) -> io::Result<Option<Line>> {
        self.peeked.pop_front().map_or_else(|| self.read_line(), |line| Ok(Some(line)))
    }

    /// All that is left, with line feeds for line endings.
    pub fn into_text(mut self) -> Parsed<Text> {
        let mut all = Vec::new();
        while let Some(line) = self.next_line()? {
            if line.bytes.contains(&0) {
                refuse!(
                    at line.number,
                    "a zero byte shows that this is not plain text. Save it as UTF-8, or name its \
                     encoding with --encoding."
                );
            }
            all.extend(line.bytes);
            if !line.continues {
                all.push(b'\n');
            }
            if all.len() > MAX_FILE {
                refuse!("the file is over the limit of {} MiB. Split it.", MAX_FILE >> 20);
            }
        }
        // DOS ended a text with Ctrl-Z.
        if all.ends_with(b"\x1A\n") {
            all.remove(all.len() - 2);
        }
        encoding::decode(&all, self.encoding)
    }

    /// A line ends in LF, CR or CRLF.
    fn read_line(&mut self) -> io::Result<Option<Line>> {
        let mut line = Line { number: self.lines_ended + 1, bytes: Vec::new(), continues: false };
        while line.bytes.len() < MAX_LINE {
            let buffer = self.reader.fill_buf()?;
            if buffer.is_empty() {
                return Ok((!line.bytes.is_empty()).then_some(line));
            }
            if std::mem::take(&mut self.after_return) && buffer[0] == b'\n' {
                self.reader.consume(1);
                continue;
            }
            let end = buffer.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            let length = end.unwrap_or(buffer.len());
            line.bytes.extend_from_slice(&buffer[..length]);
            self.after_return = buffer.get(length) == Some(&b'\r');
            self.reader.consume(length + usize::from(end.is_some()));
            if end.is_some() {
                self.lines_ended += 1;
                return Ok(Some(line));
            }
        }
        Ok(Some(Line { continues: true, ..line }))
    }
}

/// Turns UTF-16 into UTF-8 as it arrives.
struct Transcoder {
    input: BufReader<Bytes>,
    /// Gone once the input has ended.
    decoder: Option<Decoder>,
    output: VecDeque<u8>,
}

impl Transcoder {
    fn new(bytes: Bytes, encoding: &'static Encoding) -> Self {
        let decoder = Some(encoding.new_decoder_without_bom_handling());
        Self { input: BufReader::new(bytes), decoder, output: VecDeque::new() }
    }
}

impl Read for Transcoder {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        while self.output.is_empty()
            && let Some(decoder) = &mut self.decoder
        {
            let input = self.input.fill_buf()?;
            let last = input.is_empty();
            let mut chunk = [0; 4096];
            let (result, read, written) =
                decoder.decode_to_utf8_without_replacement(input, &mut chunk, last);
            if let DecoderResult::Malformed(..) = result {
                let cause = format!("its {} is damaged or cut off", decoder.encoding().name());
                return Err(io::Error::new(io::ErrorKind::InvalidData, cause));
            }
            self.input.consume(read);
            self.output.extend(&chunk[..written]);
            if last {
                self.decoder = None;
            }
        }
        self.output.read(into)
    }
}
