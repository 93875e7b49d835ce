//! A tree as SVG. In a page it has the page's colours, and by itself it is black on white.

use std::fmt::Write;

use itertools::Itertools;
use quick_xml::escape::escape;

use super::figure::TreeFigure;
use super::formula::{Atom, Formula, LINE, card_width};
use super::picture::{COLUMN_GAP, PADDING, Picture};
use crate::sentences::is_red;

/// Pixels to a point.
const SCALE: f64 = 1.7;
const MARGIN: f64 = 8.0;

/// From the top of a line.
const BASELINE: f64 = 8.0;

/// Prose is set at least this wide, and a narrow letter of it is taken to be this wide.
const PROSE_WIDTH: f64 = 260.0;
const LETTER: f64 = 4.1;

/// The colours of the text and the lines, the background, the fault and the red suits. Only browsers
/// resolve `var()`, and other programs paint it black, so a file has plain colours.
const FILE_COLOURS: [&str; 4] = ["#000", "#fff", "#b3261e", "#c0180f"];
const PAGE_COLOURS: [&str; 4] = ["var(--ink)", "var(--page)", "var(--bad)", "var(--heart)"];

fn style([ink, paper, fault, heart]: [&str; 4]) -> String {
    format!(
        "\
.tree text{{font-size:7.6px;font-family:'Latin Modern Roman','STIX Two Text','Times New Roman','Liberation Serif',serif;fill:{ink};white-space:pre}}
.tree .paper{{fill:{paper}}}
.tree .state,.tree .arrow{{fill:none;stroke:{ink};stroke-width:.5;stroke-linejoin:round}}
.tree marker path{{fill:{ink}}}
.tree .path{{stroke:{fault};stroke-width:1.5}}
.tree #path-tip path,.tree .fault{{fill:{fault}}}
.tree .fault{{font-weight:700}}
.tree .small{{font-size:5.8px}}
.tree .italic{{font-style:italic}}
.tree .suit{{text-anchor:middle}}
.tree .heart{{fill:{heart}}}
.tree .title{{font-weight:700}}"
    )
}

impl TreeFigure {
    /// The file, with the title above and the notes below.
    pub fn svg(&self) -> String {
        let bounds = self.picture.bounds();
        let width = bounds.width().max(PROSE_WIDTH);
        let title = lines_of(&self.title, width / 1.1);
        let notes = Vec::from_iter(self.notes.iter().flat_map(|note| lines_of(note, width)));
        let (above, below) =
            (LINE * title.len() as f64 + MARGIN, LINE * notes.len() as f64 + MARGIN);
        let left = (bounds.width() - width) / 2.0;
        let mut body = drawn(&self.picture);
        for (lines, class, top) in
            [(title, "title", -above), (notes, "note", bounds.height() + MARGIN)]
        {
            for (at, line) in lines.iter().enumerate() {
                let y = top + BASELINE + LINE * at as f64;
                let line = escape(line);
                let _ = writeln!(body, r#"<text class="{class}" x="{left}" y="{y}">{line}</text>"#);
            }
        }
        self.framed([left, -above, width, above + bounds.height() + below], FILE_COLOURS, &body)
    }

    /// The picture alone, for a page that sets the notes itself, and the fewest pixels across at which
    /// it can be read.
    pub fn svg_in_page(&self) -> (String, f64) {
        let bounds = self.picture.bounds();
        let svg = self.framed(
            [0.0, 0.0, bounds.width(), bounds.height()],
            PAGE_COLOURS,
            &drawn(&self.picture),
        );
        (svg, (1.1 * bounds.width()).round())
    }

    /// Without `xml:space`, librsvg drops the spaces at the ends of each piece of a formula.
    fn framed(&self, [x, y, width, height]: [f64; 4], colours: [&str; 4], body: &str) -> String {
        let [x, y, width, height] =
            [x - MARGIN, y - MARGIN, width + 2.0 * MARGIN, height + 2.0 * MARGIN];
        let tip = |id: &str, size: u8| {
            format!(
                r#"<marker id="{id}" viewBox="0 0 10 8" refX="9" refY="4" markerUnits="userSpaceOnUse" markerWidth="{size}" markerHeight="{size}" orient="auto"><path d="M0 0L10 4L0 8L2.5 4z"/></marker>"#
            )
        };
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" xml:space="preserve" class="tree" role="img" width="{:.0}" height="{:.0}" viewBox="{x} {y} {width} {height}">
<title>{}</title>
<style>{}</style>
<defs>{}{}</defs>
<rect class="paper" x="{x}" y="{y}" width="{width}" height="{height}"/>
{body}</svg>
"#,
            width * SCALE,
            height * SCALE,
            escape(&self.title),
            style(colours),
            tip("tip", 5),
            tip("path-tip", 7),
        )
    }
}

/// Prose in lines that fit a width. A wide character counts twice.
fn lines_of(text: &str, width: f64) -> Vec<String> {
    let length = |text: &str| {
        text.chars().map(|c| if c > '\u{2500}' { 2.0 } else { 1.0 } * LETTER).sum::<f64>()
    };
    let mut lines = vec![String::new()];
    for word in text.split_inclusive(|c: char| c == ' ' || c >= '\u{3000}') {
        match lines.last_mut() {
            Some(line) if line.is_empty() || length(line) + length(word) <= width => {
                line.push_str(word)
            }
            _ => lines.push(word.into()),
        }
    }
    lines
}

fn drawn(picture: &Picture) -> String {
    let mut out = String::new();
    let path = |is_on_path: bool| if is_on_path { " path" } else { "" };
    for arrow in picture.arrows.iter().sorted_by_key(|arrow| arrow.is_on_path) {
        let points = arrow.points.iter().map(|[x, y]| format!("{x},{y}")).join(" ");
        let class = path(arrow.is_on_path);
        let dashes = if arrow.is_private { r#" stroke-dasharray="2.5 1.5""# } else { "" };
        let tip = if arrow.is_on_path { "path-tip" } else { "tip" };
        let _ = writeln!(
            out,
            r#"<polyline class="arrow{class}" points="{points}"{dashes} marker-end="url(#{tip})"/>"#
        );
    }
    for frame in &picture.boxes {
        let rect = frame.rect;
        let class = path(frame.is_on_path);
        let _ = writeln!(
            out,
            r#"<g><rect class="state{class}" x="{}" y="{}" width="{}" height="{}" rx="2"/>"#,
            rect.left,
            rect.top,
            rect.width(),
            rect.height()
        );
        for (at, [cards, form]) in frame.lines.iter().enumerate() {
            let (x, y) = (rect.left + PADDING, rect.top + PADDING / 2.0 + LINE * at as f64);
            out += &text(cards, [x, y]);
            out += &text(form, [x + frame.cards + COLUMN_GAP, y]);
        }
        out += "</g>\n";
    }
    for label in &picture.labels {
        for (at, line) in label.lines.iter().enumerate() {
            out += &text(line, [label.rect.left, label.rect.top + LINE * at as f64]);
        }
    }
    out
}

/// A formula from its top left corner.
fn text(formula: &Formula, [x, y]: [f64; 2]) -> String {
    let mut out = String::new();
    let mut height = 0.0;
    let mut resume = None;
    // Each piece is moved from the height of the one before it.
    let mut piece = |class: &str, at: Option<f64>, lowered: f64, content: &str| {
        let dy = lowered - std::mem::replace(&mut height, lowered);
        out += "<tspan";
        if !class.is_empty() {
            out += &format!(r#" class="{}""#, class.trim());
        }
        if let Some(x) = at {
            out += &format!(r#" x="{x:.1}""#);
        }
        if dy != 0.0 {
            out += &format!(r#" dy="{dy:.1}""#);
        }
        out += &format!(">{}</tspan>", escape(content));
    };
    for (atom, is_marked) in &formula.0 {
        let class = |style: &str| format!("{style}{}", if *is_marked { " fault" } else { "" });
        match atom {
            Atom::Signs(signs) => {
                let signs = signs.replace(' ', "\u{a0}").replace('F', "ℱ");
                piece(&class(""), resume.take(), 0.0, &signs);
            }
            Atom::Word(word) => piece(&class(""), None, 0.0, word),
            Atom::Text(text) => {
                let letters = Vec::from_iter(text.replace(' ', "\u{a0}").chars());
                for run in letters.chunk_by(|&a, &b| is_red(a) == is_red(b)) {
                    let style = if is_red(run[0]) { "heart" } else { "" };
                    piece(&class(style), resume.take(), 0.0, &String::from_iter(run));
                }
            }
            Atom::Ratio(above, below) => {
                piece(&class("small"), None, -2.0, above);
                piece(&class(""), None, 0.0, "/");
                piece(&class("small"), None, 0.6, &format!("{below}\u{2009}"));
            }
            Atom::Chance(subscript) => {
                piece(&class("italic"), None, 0.0, "X");
                piece(&class("small"), None, 1.6, subscript);
            }
            // Cards begin their formula. Each has a place of its own, so that rows line up in any font.
            Atom::Cards(cards) => {
                let each = card_width(cards);
                for (at, face) in cards.iter().enumerate() {
                    let content = face.map_or("?".into(), |face| face.to_string());
                    let class = if content.starts_with(is_red) { "suit heart" } else { "suit" };
                    piece(class, Some(x + each * (at as f64 + 0.5)), 0.0, &content);
                }
                resume = Some(x + each * cards.len() as f64);
            }
        }
    }
    if out.is_empty() {
        out
    } else {
        format!("<text x=\"{x:.1}\" y=\"{}\">{out}</text>\n", y + BASELINE)
    }
}
