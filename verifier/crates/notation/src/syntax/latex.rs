//! LaTeX source, as what it would print. A command that is not known here stays, and is refused.

use std::borrow::Cow;

/// Commands that print a sign.
const SIGNS: [(&str, &[&str]); 22] = [
    ("♣", &["clubsuit", "varclubsuit"]),
    ("♥", &["heartsuit", "varheartsuit"]),
    ("♠", &["spadesuit", "varspadesuit"]),
    ("♦", &["diamondsuit", "vardiamondsuit"]),
    ("{", &["{", "lbrace"]),
    ("}", &["}", "rbrace"]),
    ("<", &["langle"]),
    (">", &["rangle"]),
    ("|", &["mid", "vert", "lor", "vee"]),
    ("&", &["&", "land", "wedge"]),
    ("^", &["oplus", "veebar"]),
    ("!", &["neg", "lnot"]),
    ("*", &["cdot", "times"]),
    ("<=", &["le", "leq", "leqq", "leqslant"]),
    (">=", &["ge", "geq", "geqq", "geqslant"]),
    ("!=", &["ne", "neq"]),
    ("->", &["to", "mapsto", "rightarrow", "longrightarrow", "Rightarrow"]),
    (":", &["colon"]),
    ("_", &["_"]),
    ("%", &["%"]),
    (" ", &SPACES),
    (
        "",
        &[
            "(", ")", "[", "]", "!", "left", "middle", "right", "big", "bigl", "bigr", "Big",
            "Bigl", "Bigr",
        ],
    ),
];

const SPACES: [&str; 8] = [" ", ",", ":", ";", "thinspace", "enspace", "quad", "qquad"];

/// Commands that print their argument, in some font.
const FONTS: [&str; 20] = [
    "mathsf",
    "mathrm",
    "mathtt",
    "mathbf",
    "mathit",
    "textsf",
    "textrm",
    "texttt",
    "textbf",
    "textit",
    "textsc",
    "textnormal",
    "text",
    "emph",
    "mbox",
    "operatorname",
    "ensuremath",
    "bm",
    "boldsymbol",
    "mathord",
];

/// Commands that print nothing: those that switch the font, and those that begin a step.
const SWITCHES: [&str; 8] = ["sf", "rm", "tt", "bf", "it", "sc", "sffamily", "ttfamily"];
const ITEMS: [&str; 3] = ["item", "State", "STATE"];
const ENVIRONMENTS: [&str; 3] = ["enumerate", "itemize", "algorithmic"];

/// The LaTeX of one line.
pub(super) struct Latex {
    /// Whether it has a dollar or a command, before any comment.
    pub is_present: bool,
    /// What the closing brace of each open group prints.
    closings: Vec<&'static str>,
}

/// So many bytes of source, and what they print.
type Printed = (usize, Cow<'static, str>);

/// Whether this source, which prints nothing else, prints some space.
pub(super) fn has_space(source: &str) -> bool {
    let mut commands =
        source.match_indices('\\').filter_map(|(start, _)| command(&source[start..]));
    commands.any(|(name, _)| SPACES.contains(&name)) || source.contains('~')
}

/// The name of the command that a text starts with, and what follows it.
fn command(text: &str) -> Option<(&str, &str)> {
    let text = text.strip_prefix('\\')?;
    let letters = text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(text.len());
    Some(text.split_at(letters.max(text.chars().next()?.len_utf8())))
}

/// An argument in braces that is one word, and what follows it.
fn word_in_braces(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start().strip_prefix('{')?.trim_start();
    let (word, rest) = text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_')?);
    Some((word, rest.trim_start().strip_prefix('}')?))
}

/// An argument of `\frac`, if it is a number, and what follows it.
fn number(text: &str) -> Option<(&str, &str)> {
    let (digits, rest) = word_in_braces(text).or(text.trim_start().split_at_checked(1))?;
    digits.bytes().all(|byte| byte.is_ascii_digit()).then_some((digits, rest))
}

/// Whether the braces around this only limit a font, or wrap a suit. Others are those of a set.
fn is_mere_group(inside: &str) -> bool {
    command(inside.trim_start()).is_some_and(|(name, rest)| {
        let is_lone_suit = name.ends_with("suit") && rest.starts_with('}');
        SWITCHES.contains(&name) || name == "color" || is_lone_suit
    })
}

impl Latex {
    pub fn of_line(line: &str) -> Self {
        let code = line.split('%').next().unwrap_or(line);
        Self { is_present: code.contains(['$', '\\']), closings: Vec::new() }
    }

    /// Reads the LaTeX that `rest` starts with, if it does.
    pub fn read(&mut self, before: &str, rest: &str) -> Option<Printed> {
        let printed = match rest.as_bytes()[0] {
            b'\\' => {
                let (name, after) = command(rest)?;
                let (printed, after) = self.command(name, after)?;
                return Some((rest.len() - after.len(), printed));
            }
            b'$' => "",
            b'~' if self.is_tie(before, &rest[1..]) => " ",
            // Only one word is a subscript. Without its braces, `x_{1,2}` would be `x_1` and a 2.
            b'{' if before.ends_with('_') => {
                let (word, after) = word_in_braces(rest)?;
                let gap = if after.starts_with(char::is_alphanumeric) { " " } else { "" };
                return Some((rest.len() - after.len(), format!("{word}{gap}").into()));
            }
            b'{' if is_mere_group(&rest[1..]) => self.open("", ""),
            b'{' => self.open("{", "}"),
            b'}' => self.closings.pop()?,
            _ => return None,
        };
        Some((1, printed.into()))
    }

    /// Whether a `~` is the space of LaTeX. To others `~a` is a negation, and `1~5` a range.
    fn is_tie(&self, before: &str, after: &str) -> bool {
        let is_digit = |c: char| c.is_numeric();
        if self.is_present {
            return !before.ends_with([' ', '&', '|', '(']);
        }
        let is_range = before.ends_with(is_digit) && after.trim_start().starts_with(is_digit);
        !is_range && before.ends_with(|c: char| c.is_alphanumeric() || ").:".contains(c))
    }

    fn open(&mut self, opening: &'static str, closing: &'static str) -> &'static str {
        self.closings.push(closing);
        opening
    }

    /// What a command prints, and the source that is left after it.
    fn command<'a>(&mut self, name: &str, rest: &'a str) -> Option<(Cow<'static, str>, &'a str)> {
        if let Some((sign, _)) = SIGNS.iter().find(|(_, names)| names.contains(&name)) {
            return Some(((*sign).into(), rest.strip_prefix("{}").unwrap_or(rest)));
        }
        let argument = |rest: &'a str| rest.trim_start().strip_prefix('{');
        let (printed, rest) = match name {
            _ if SWITCHES.contains(&name) || ITEMS.contains(&name) => ("", rest.trim_start()),
            _ if FONTS.contains(&name) => match argument(rest) {
                Some(rest) => (self.open("", ""), rest),
                None => ("", rest),
            },
            "color" => ("", word_in_braces(rest)?.1),
            "textcolor" => {
                let rest = argument(word_in_braces(rest)?.1)?;
                (self.open("", ""), rest)
            }
            // Two boxes are two cards, even if they touch.
            "fbox" | "boxed" => {
                let rest = argument(rest)?;
                (self.open(" ", " "), rest)
            }
            "overline" | "bar" => match word_in_braces(rest) {
                Some((word, rest)) => {
                    // A subscript after the bar belongs to the name.
                    let gap = if rest.starts_with('_') { "" } else { " " };
                    return Some((format!("!{word}{gap}").into(), rest));
                }
                None => {
                    let rest = argument(rest)?;
                    (self.open("!(", ")"), rest)
                }
            },
            // Only a weight takes this slash. In an expression `/` would round, and bind otherwise.
            "frac" | "tfrac" | "dfrac" | "nicefrac" => {
                let (above, rest) = number(rest)?;
                let (below, rest) = number(rest)?;
                return Some((format!(" {above}⁄{below} ").into(), rest));
            }
            "begin" | "end" => {
                let (environment, rest) = word_in_braces(rest)?;
                ENVIRONMENTS
                    .contains(&environment)
                    .then_some(("", rest.trim_start_matches("[1]")))?
            }
            // Within a line it would part two rows of something.
            "\\" if matches!(rest.trim_start().chars().next(), None | Some('%')) => ("", rest),
            _ => return None,
        };
        Some((printed.into(), rest))
    }
}
