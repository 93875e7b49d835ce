//! A tree as a TikZ picture, in a document by itself and in a file that a paper can input.

use std::fmt::Write;

use itertools::Itertools;
use unicode_normalization::UnicodeNormalization;

use super::figure::TreeFigure;
use super::formula::{Atom, Formula};
use super::picture::{Arrow, Picture};
use function::listing::Face;

/// It needs no class but `article`, which is all that a small TeX installation has.
const DOCUMENT_OPENING: &str = r"% To use it in a paper, see tree-figure.tex, or load tikz and amssymb and paste the tikzpicture.
% Lengths are in points, from the top left. The states are the nodes s1, s2 and so on.
\documentclass{article}
% Under platex and uplatex TikZ would draw for dvips, and dvipdfmx would drop the lines.
\ifdefined\kanjiskip\providecommand{\pgfsysdriver}{pgfsys-dvipdfmx.def}\fi
\usepackage{amssymb,tikz}
\newsavebox{\tree}
\begin{document}
\begin{lrbox}{\tree}
";

const DOCUMENT_CLOSING: &str = r"\end{tikzpicture}
\end{lrbox}
% One page, of the picture's size. LuaTeX has other names for that size, and a DVI file must state it.
\ifdefined\pdfpagewidth\else\let\pdfpagewidth\pagewidth\let\pdfpageheight\pageheight\fi
\pdfpagewidth=\dimexpr\wd\tree+16pt\relax
\pdfpageheight=\dimexpr\ht\tree+\dp\tree+16pt\relax
\hoffset=\dimexpr8pt-1in\relax
\voffset=\hoffset
\shipout\hbox{\ifdefined\kanjiskip\special{papersize=\the\pdfpagewidth,\the\pdfpageheight}\fi\box\tree}
\end{document}
";

const FIGURE_OPENING: &str = r"% Load tikz and amssymb, and \input this file in a figure. It shrinks to fit the line and the page.
% Define \treenotes first to replace the notes under the picture.
";

/// Box 0 has the picture. Some lines of the page are left for the caption.
const FIGURE_CLOSING: &str = r"\setbox2=\hbox{\parbox[b]{\linewidth}{\linespread{1}\fontsize{8}{9.5}\selectfont\raggedright\treenotes}}%
\ifdim\wd0>\linewidth \setbox0=\hbox{\resizebox{\linewidth}{!}{\box0}}\fi
\edef\treeheight{\the\dimexpr0.92\textheight-\ht2-6pt\relax}%
\ifdim\ht0>\treeheight \setbox0=\hbox{\resizebox{!}{\treeheight}{\box0}}\fi
\leavevmode\vbox{\offinterlineskip\hbox to\linewidth{\hss\box0\hss}\kern6pt\box2}%
\par\endgroup
";

const PICTURE_OPENING: &str = r"\begin{tikzpicture}[x=1pt, y=-1pt, >=stealth, font=\linespread{1}\fontsize{8}{11}\selectfont,
  every node/.style={inner sep=0pt, outer sep=0pt},
  state/.style={draw, rounded corners=2pt, anchor=north},
  caption/.style={anchor=north west},
  fault/.style={draw=red!70!black, line width=1.3pt}]
\def\arraystretch{1}
\def\club{\clubsuit}\def\heart{\heartsuit}
\def\ratio#1#2{{}^{#1}\mkern-3mu/\mkern-2mu{}_{#2}}
\def\rows#1{$\begin{array}{@{}l@{\hspace{6pt}}l@{}}#1\end{array}$}
\def\lines#1{$\begin{array}{@{}l@{}}#1\end{array}$}
\def\bad#1{{\color{red!70!black}\smash{\underline{#1}}}}
";

/// Only for a picture that has them. LaTeX has a `\diamond` already.
const MORE_SUITS: &str = r"\def\spade{\spadesuit}\def\diam{\diamondsuit}
";

impl TreeFigure {
    /// A document of one page, with the title above and the notes below.
    pub fn tikz(&self) -> String {
        let bounds = self.picture.bounds();
        let mut out = format!("% {}\n{DOCUMENT_OPENING}{}", self.title, drawn(&self.picture));
        let middle = bounds.middle();
        let width = bounds.width().max(260.0);
        let notes = self.notes.iter().map(|note| prose(note)).join("\n  ");
        let _ = writeln!(
            out,
            "% The title and the notes, which a caption may replace.\n\
             \\node[anchor=south, text width={width}pt, align=flush left] at ({middle},-8) {{\\textbf{{{}}}}};\n\
             \\node[anchor=north, text width={width}pt, align=flush left] at ({middle},{}) {{{notes}}};",
            prose(&self.title),
            bounds.bottom + 8.0
        );
        out + DOCUMENT_CLOSING
    }

    /// A file for `\input`. All that it defines is local, so a paper can have several.
    pub fn tikz_for_input(&self) -> String {
        let parts = self.paper.parts.len();
        let mut out = format!("% {}\n{FIGURE_OPENING}", self.title);
        let mut advice = String::new();
        if parts > 0 {
            let _ = writeln!(
                out,
                "% For larger letters, set it in {parts} figures, with \\def\\treepart{{1}} and so on before each \\input."
            );
            advice = format!(
                "\\PackageWarning{{tree-figure}}{{This tree has small letters in one piece.\\MessageBreak\n  \
                 Set it in {parts} figures, with \\string\\def\\string\\treepart{{1}} and so on}}%\n"
            );
        }
        let boxed =
            |picture| format!("\\setbox0=\\hbox{{%\n{}\\end{{tikzpicture}}}}%\n", drawn(picture));
        let _ = write!(
            out,
            "\\par\\begingroup\\parindent=0pt\n\
             \\providecommand{{\\treenotes}}{{{}}}%\n\
             \\providecommand{{\\treepart}}{{0}}%\n\
             \\ifcase\\treepart\\relax\n{advice}{}",
            self.notes.iter().map(|note| prose(note)).join("\n  "),
            boxed(&self.paper.whole)
        );
        for (index, part) in self.paper.parts.iter().enumerate() {
            let _ = write!(out, "\\or % Part {}.\n{}", index + 1, boxed(part));
        }
        let remedy = if parts > 0 {
            format!("Choose a part from 1 to {parts}")
        } else {
            r"It is in one piece, so leave \string\treepart\space undefined".into()
        };
        let _ = writeln!(
            out,
            "\\else\\PackageError{{tree-figure}}{{This tree has no part \\treepart. {remedy}}}{{}}\\fi"
        );
        out + FIGURE_CLOSING
    }
}

/// A `tikzpicture` that is not yet closed.
fn drawn(picture: &Picture) -> String {
    let mut out = String::new();
    for frame in picture.boxes.iter().sorted_by_key(|frame| frame.state) {
        let rows =
            frame.lines.iter().map(|[cards, form]| format!("  {} & {}", math(cards), math(form)));
        let _ = writeln!(
            out,
            "\\node[state{}, minimum width={}pt, minimum height={}pt] (s{}) at ({},{}) {{\\rows{{\n{}}}}};",
            if frame.is_on_path { ", fault" } else { "" },
            frame.rect.width(),
            frame.rect.height(),
            frame.state + 1,
            frame.rect.middle(),
            frame.rect.top,
            rows.format(" \\\\\n")
        );
    }
    for arrow in picture.arrows.iter().sorted_by_key(|arrow| (arrow.is_on_path, arrow.from)) {
        let style = if arrow.is_on_path { ", fault" } else { "" };
        let dashes = if arrow.is_private { ", densely dashed" } else { "" };
        let _ = writeln!(out, "\\draw[->{style}{dashes}] {};", points(picture, arrow));
    }
    for label in &picture.labels {
        let lines = label.lines.iter().map(math).join(r" \\ ");
        let _ = writeln!(
            out,
            "\\node[caption] at ({},{}) {{\\lines{{{lines}}}}};",
            label.rect.left, label.rect.top
        );
    }
    let has_more_suits = out.contains(r"\spade") || out.contains(r"\diam");
    format!("{PICTURE_OPENING}{}{out}", if has_more_suits { MORE_SUITS } else { "" })
}

/// Its ends are named, so that they follow a box that the author moves.
fn points(picture: &Picture, arrow: &Arrow) -> String {
    let mut points = Vec::from_iter(arrow.points.iter().map(|[x, y]| format!("({x},{y})")));
    points[0] = format!("(s{}.south)", arrow.from + 1);
    if let Some(state) = arrow.to
        && let Some(frame) = picture.frame(state)
    {
        let last = points.len() - 1;
        let [x, y] = arrow.points[last];
        let side = if x < frame.middle() { "west" } else { "east" };
        let anchor = if arrow.is_detour { format!("{side} |- 0,{y}") } else { "north".into() };
        points[last] = format!("(s{}.{anchor})", state + 1);
    }
    points.join(" -- ")
}

fn math(formula: &Formula) -> String {
    let sign = |c: char| match c {
        '{' | '}' => format!("\\{c}"),
        // The layout has allowed for the spaces as they are written, and for no others.
        ',' | '+' | '=' | '-' => format!("{{{c}}}"),
        ' ' => r"\ ".into(),
        '⟨' => r"\langle ".into(),
        '⟩' => r"\rangle ".into(),
        '…' => r"\ldots ".into(),
        '⋮' => r"\smash{\lower2pt\hbox{$\vdots$}}".into(),
        '≈' => r"{\approx}".into(),
        '✓' => r"\checkmark ".into(),
        '✗' => r"{\times}".into(),
        'F' => r"\mathcal{F}".into(),
        _ => c.into(),
    };
    let atom = |atom: &Atom| match atom {
        Atom::Signs(signs) if signs == " + " => " + ".into(),
        Atom::Signs(signs) => signs.chars().map(sign).collect(),
        Atom::Word(word) => format!("\\mathsf{{{}}}", word.replace(' ', r"\ ")),
        Atom::Text(text) => format!("\\mbox{{{}}}", prose(text)),
        Atom::Ratio(above, below) => format!("\\ratio{{{above}}}{{{below}}}"),
        Atom::Chance(subscript) => format!("X_{{{subscript}}}"),
        Atom::Cards(cards) => {
            let card = |face: &Option<Face>| match face {
                Some(Face::Club) => r"\club".into(),
                Some(Face::Heart) => r"\heart".into(),
                Some(Face::Spade) => r"\spade".into(),
                Some(Face::Diamond) => r"\diam".into(),
                Some(number) => format!("{{{number}}}"),
                None => "{?}".to_string(),
            };
            let has_numbers = cards.iter().flatten().any(|face| face.is_number());
            cards.iter().map(card).join(if has_numbers { r"\;" } else { "" })
        }
    };
    let run = |run: &[(Atom, bool)]| {
        let text = String::from_iter(run.iter().map(|(part, _)| atom(part)));
        if run[0].1 { format!("\\bad{{{text}}}") } else { text }
    };
    formula.0.chunk_by(|a, b| a.1 == b.1).map(run).collect()
}

/// Text that TeX sets as it stands. A character that pdflatex lacks is given by its number.
fn prose(text: &str) -> String {
    let is_subscript = |c: &char| ('₀'..='₉').contains(c);
    let run = |run: &[char]| {
        if is_subscript(&run[0]) {
            format!("$_{{{}}}$", run.iter().map(|&c| u32::from(c) - 0x2080).join(""))
        } else {
            letter(run[0])
        }
    };
    Vec::from_iter(text.nfc())
        .chunk_by(|a, b| is_subscript(a) && is_subscript(b))
        .map(run)
        .collect()
}

fn letter(c: char) -> String {
    const SIGNS: [(char, &str); 22] = [
        ('♣', r"$\clubsuit$"),
        ('♧', r"$\clubsuit$"),
        ('♥', r"$\heartsuit$"),
        ('♡', r"$\heartsuit$"),
        ('♠', r"$\spadesuit$"),
        ('♤', r"$\spadesuit$"),
        ('♦', r"$\diamondsuit$"),
        ('♢', r"$\diamondsuit$"),
        ('∧', r"$\land$"),
        ('∨', r"$\lor$"),
        ('⊕', r"$\oplus$"),
        ('¬', r"$\lnot$"),
        ('…', r"\dots{}"),
        ('–', "--"),
        ('—', "---"),
        ('‘', "{`}"),
        ('’', "'"),
        ('“', "``"),
        ('”', "''"),
        ('ß', r"\ss{}"),
        ('ø', r"\o{}"),
        ('ł', r"\l{}"),
    ];
    const ACCENTS: [(char, char); 12] = [
        ('\u{300}', '`'),
        ('\u{301}', '\''),
        ('\u{302}', '^'),
        ('\u{303}', '~'),
        ('\u{304}', '='),
        ('\u{308}', '"'),
        ('\u{306}', 'u'),
        ('\u{307}', '.'),
        ('\u{30a}', 'r'),
        ('\u{30b}', 'H'),
        ('\u{30c}', 'v'),
        ('\u{327}', 'c'),
    ];
    if let Some((_, tex)) = SIGNS.iter().find(|sign| sign.0 == c) {
        return (*tex).into();
    }
    let accent = |mark: char| ACCENTS.iter().find(|accent| accent.0 == mark).map(|accent| accent.1);
    match Vec::from_iter(c.nfd())[..] {
        [plain] if plain.is_ascii_alphanumeric() || " .,:;!?()=+*/'@".contains(plain) => {
            plain.into()
        }
        // The braces keep these from forming a ligature or an optional argument.
        ['-' | '[' | ']'] => format!("{{{c}}}"),
        // Only the typewriter font has every ASCII sign, and its number has no other meaning to TeX.
        [sign] if sign.is_ascii_graphic() => format!("\\texttt{{\\char{}}}", u32::from(sign)),
        [base, mark]
            if base.is_ascii_alphabetic()
                && let Some(accent) = accent(mark) =>
        {
            format!("\\{accent}{{{base}}}")
        }
        _ => format!("{{[}}U+{:04X}{{]}}\\allowbreak{{}}", u32::from(c)),
    }
}
