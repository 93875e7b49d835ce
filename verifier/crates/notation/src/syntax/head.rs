//! The lines of the head.

use super::parser::Parser;
use super::spelling::{before_comment, is_invisible};
use super::step::is_reserved;
use super::token::Kind;
use super::tree::{
    Assignments, Head, InputLine, Let, OutputLine, PlayerLine, Ranged, Spanned, Word,
};
use crate::mistake::{Parsed, Span, refuse};
use function::listing::Interval;
use read::wording::quoted;

/// Each keyword, and a line to show its form.
pub(super) const HEAD_FORMS: [(&str, &str); 9] = [
    ("title", "title The six-card AND"),
    ("row", "row a !b c(1 2) hot(d) [e] ♥ 7"),
    ("input", "input a b in 0..4"),
    ("let", "let both = a & b"),
    ("chance", "chance r in 0..2"),
    ("compute", "compute a & b, (a + b) % 3"),
    ("output", "output 2: ♣ ♣ ♥"),
    ("player", "player Alice knows a b gets 1 2"),
    ("coalitions", "coalitions 2"),
];

impl<'a> Parser<'a> {
    /// Reads a line of the head, if one comes next. A title that `begins_the_line` takes all of it.
    pub(super) fn head_line(&mut self, head: &mut Head<'a>, begins_the_line: bool) -> Parsed<bool> {
        let Some(&(keyword, example)) = HEAD_FORMS.iter().find(|form| self.next.is_keyword(form.0))
        else {
            return Ok(false);
        };
        self.example = example;
        let span = self.next.span;
        if keyword == "title" {
            let title = self.title(begins_the_line);
            return set_once(&mut head.title, title, keyword, span).map(|()| true);
        }
        self.has_expression |= matches!(keyword, "compute" | "let");
        self.pass();
        self.eat(":");
        match keyword {
            "row" => head.rows.push(self.row()?),
            "input" if self.second().text == "=" => head.input_table.push(self.input_line()?),
            "input" => head.input_ranges.extend(self.ranged_names("an input", true)?),
            "chance" => head.chances.extend(self.ranged_names("a name", false)?),
            "let" => {
                let name = self.new_name("a name")?;
                self.expect("=")?;
                head.lets.push(Let { name, formula: self.formula()? });
            }
            "compute" => {
                let compute = self.compute()?;
                set_once(&mut head.compute, compute, keyword, self.span_from(span))?;
            }
            "output" => {
                let value = self.spanned(Self::integer)?;
                self.expect(":")?;
                head.outputs.push(OutputLine { value, cards: self.card_list(false)? });
            }
            "player" => head.players.push(self.player_line()?),
            _ => {
                let size = self.integer()?;
                set_once(&mut head.coalitions, size, keyword, self.span_from(span))?;
            }
        }
        Ok(true)
    }

    /// It stays as it was typed, with any `%` or `//`.
    fn title(&mut self, takes_the_line: bool) -> String {
        let mut typed = before_comment(&self.source.typed[self.next.span.end..]);
        if !takes_the_line {
            typed = typed.split([';', '；']).next().unwrap_or(typed);
        }
        self.pass_free_text(!takes_the_line);
        typed.replace(is_invisible, "").trim_start_matches([':', '：']).trim().into()
    }

    pub fn spanned<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<Spanned<T>> {
        let start = self.next.span;
        let value = inner(self)?;
        Ok(Spanned { value, span: self.span_from(start) })
    }

    fn input_line(&mut self) -> Parsed<InputLine<'a>> {
        self.example = "input a=2 b=0: ♣ ♣ ♥ ♥ ♣ ♣";
        let values = self.assignments()?;
        self.expect(":")?;
        Ok(InputLine { values, cards: self.card_list(false)? })
    }

    /// `a=2 b=0`, as far as it goes.
    pub fn assignments(&mut self) -> Parsed<Assignments<'a>> {
        self.spanned(|parser| {
            let mut values = Vec::new();
            while values.is_empty() || parser.next.kind == Kind::Name {
                let name = parser.take(Kind::Name, "the name of an input")?;
                parser.expect("=")?;
                values.push((name, parser.integer()?));
                parser.eat(",");
            }
            Ok(values)
        })
    }

    /// `a b in 0..4`. Unless it `needs_a_range`, names without one are bits.
    pub(super) fn ranged_names(
        &mut self,
        what: &str,
        needs_a_range: bool,
    ) -> Parsed<Vec<Ranged<'a>>> {
        // An input may be named `in`.
        let is_at_range = |parser: &Self| {
            let is_in = parser.next.is_keyword("in") || parser.next.text == "∈";
            is_in && parser.second().kind != Kind::Name
        };
        let names = self.names(what, is_at_range)?;
        let mut range = Spanned { value: Interval::BIT, span: names[0].span };
        if is_at_range(self) {
            self.pass();
            range = self.spanned(Self::range)?;
        } else if needs_a_range {
            return Err(self.expected("`in` and a range"));
        }
        Ok(names.into_iter().map(|name| Ranged { name, range }).collect())
    }

    /// One or more new names, with or without commas, as far as they go or until something `stops` them.
    pub(super) fn names(
        &mut self,
        what: &str,
        stops: impl Fn(&Self) -> bool,
    ) -> Parsed<Vec<Word<'a>>> {
        if stops(self) {
            return Err(self.expected(what));
        }
        let mut names = vec![self.new_name(what)?];
        while self.eat(",") || (self.next.kind == Kind::Name && !stops(self)) {
            names.push(self.new_name(what)?);
        }
        Ok(names)
    }

    fn range(&mut self) -> Parsed<Interval> {
        let start = self.next.span;
        let first = self.integer()?;
        self.expect("..")?;
        let last = self.integer()?;
        if last < first {
            refuse!(at self.span_from(start), "this range is empty. Write it as `{last}..{first}`.");
        }
        let count = usize::try_from(last.abs_diff(first)).unwrap_or(usize::MAX).saturating_add(1);
        Ok(Interval { first, count })
    }

    fn player_line(&mut self) -> Parsed<PlayerLine<'a>> {
        if is_reserved(self.next) {
            refuse!(
                at self.next.span,
                "{} is a keyword, and so cannot name a player. Give the player another name, such as \
                 `Alice`.",
                quoted(self.next.text)
            );
        }
        let name = self.take(Kind::Name, "the name of a player")?;
        let (mut knows, mut gets) = (Vec::new(), Vec::new());
        while !self.is_at_end_of_step() {
            if knows.is_empty() && self.eat_keyword("knows") {
                knows = self.names("an input", |parser| parser.next.is_keyword("gets"))?;
            } else if gets.is_empty() && self.eat_keyword("gets") {
                while gets.is_empty() || self.eat(",") || self.next.kind == Kind::Number {
                    gets.push(self.numbers("the number of an output")?);
                }
            } else {
                return Err(self.expected("`knows`, `gets` or a new line"));
            }
        }
        Ok(PlayerLine { name, knows, gets })
    }
}

fn set_once<T>(only: &mut Option<Spanned<T>>, value: T, keyword: &str, span: Span) -> Parsed<()> {
    if let Some(first) = only {
        refuse!(
            at span,
            "there is a `{keyword}` on line {} already. Keep one, and one protocol to a file.",
            first.span.line
        );
    }
    *only = Some(Spanned { value, span });
    Ok(())
}
