//! One step, as a keyword with its arguments, or as the tuple that the papers write.

use graph_shuffle::machine::nearest_name;

use super::head::HEAD_FORMS;
use super::parser::Parser;
use super::token::{Kind, Token};
use super::tree::{Action, PrivateAction, Step, Word};
use crate::mistake::{Mistake, Parsed, refuse};
use read::wording::quoted;

/// Each keyword, and a step to show its form.
const FORMS: [(&str, &str); 12] = [
    ("perm", "perm (2 4 3)"),
    ("shuffle", "shuffle {id: 1/3, (1 2)(3 4): 2/3}"),
    ("shuf", "(shuf, {id: 1/3, (1 2): 2/3})"),
    ("cut", "cut 1 2 3 | 4 5 6"),
    ("scramble", "scramble 1 2 | 3 4 | 5 6"),
    ("turn", "turn 1 2"),
    ("sort", "sort 1 4 | 2 5 | 3 6"),
    ("label", "label A"),
    ("goto", "goto A"),
    ("restart", "restart"),
    ("result", "result 5 6"),
    ("announce", "announce 1, 0"),
];

/// The same for what follows the name of a player.
const PRIVATE_FORMS: [(&str, &str); 3] = [
    ("tosses", "Alice tosses r in 0..2"),
    ("looks", "Alice looks 1 2 as u v"),
    ("perm", "Alice perm (1 2)(3 4) if r != a"),
];

/// The keywords that begin nothing.
const INNER_KEYWORDS: [&str; 10] =
    ["else", "id", "shows", "in", "hot", "if", "distinct", "knows", "gets", "as"];

/// Whether a word is a keyword anywhere.
pub(super) fn is_reserved(word: Token) -> bool {
    let forms = FORMS.iter().chain(&PRIVATE_FORMS).chain(&HEAD_FORMS);
    forms.map(|form| form.0).chain(INNER_KEYWORDS).any(|keyword| word.is_keyword(keyword))
}

fn form_of(
    word: Token,
    forms: &[(&'static str, &'static str)],
) -> Option<(&'static str, &'static str)> {
    forms.iter().copied().find(|form| word.is_keyword(form.0))
}

impl<'a> Parser<'a> {
    pub(super) fn step(&mut self) -> Parsed<Step<'a>> {
        let start = self.next.span;
        let is_private = self.begins_a_private_step(self.next);
        let read = self.with_words(|parser| {
            let action =
                if is_private { parser.private_action()? } else { parser.public_action()? };
            parser.end_of_step().map(|()| action)
        });
        let (action, words) = match read {
            Err(mistake) if !is_private => return Err(self.private_value().unwrap_or(mistake)),
            read => read?,
        };
        if let Some((player, names)) = action.notes() {
            self.owners.extend(names.iter().map(|name| (name.text, player.text)));
        }
        Ok(Step { action, words, span: self.span_from(start) })
    }

    pub(super) fn end_of_step(&self) -> Parsed<()> {
        if self.is_at_end_of_step() { Ok(()) } else { Err(self.expected("nothing more")) }
    }

    pub(super) fn begins_a_private_step(&self, first: Token) -> bool {
        first.kind == Kind::Name
            && !is_reserved(first)
            && form_of(self.after(first), &PRIVATE_FORMS).is_some()
    }

    /// The real mistake of a public step that could not be read, if the rest of it names a toss or a look.
    fn private_value(&self) -> Option<Mistake> {
        let tokens = std::iter::successors(Some(self.next), |&token| Some(self.after(token)));
        let is_of_step = |token: &Token| {
            !token.ends_the_line() && token.text != ";" && token.span.line == self.next.span.line
        };
        // A player's step that is merely misspelt is not public.
        if self.owners.values().any(|&player| player == self.next.text) {
            return None;
        }
        let name =
            tokens.take_while(is_of_step).find(|token| self.owners.contains_key(token.text))?;
        let message = format!(
            "only {} knows {}, and everybody sees this step, so it cannot depend on that. Use it in a \
             private step, as in `Alice perm (1 2) if r`.",
            quoted(self.owners[name.text]),
            quoted(name.text)
        );
        Some(Mistake::at(name.span, message))
    }

    fn public_action(&mut self) -> Parsed<Action<'a>> {
        let first = self.next;
        let is_tuple = self.eat("(");
        let Some((keyword, example)) = form_of(self.next, &FORMS) else {
            return Err(self.no_step(first));
        };
        self.example = example;
        self.pass();
        if is_tuple {
            self.eat(",");
        }
        let action = match keyword {
            "perm" => Action::Perm(self.permutation()?),
            "shuffle" | "shuf" => Action::Shuffle(self.permutation_set()?),
            "cut" => Action::Cut(self.pile_list()?),
            "scramble" => Action::Scramble(self.pile_list()?),
            "turn" => self.turn()?,
            "sort" => Action::Sort(self.pile_list()?),
            "label" => {
                let name = self.label()?;
                self.eat(":");
                Action::Label(name)
            }
            "goto" => Action::Goto(self.label()?),
            "restart" => Action::Restart,
            "result" => Action::Result(self.position_groups()?),
            _ => Action::Announce(self.announced()?),
        };
        if self.next.is_keyword("if") {
            refuse!(
                at self.next.span,
                "everybody sees this step, so it cannot have a condition. Put it in an arm of a turn, or \
                 let a player rearrange the cards in private, as in `Alice perm (1 2) if a`."
            );
        }
        if is_tuple {
            if self.next.text != ")" && !self.next.ends_the_line() {
                return Err(self.expected("nothing more but `)`"));
            }
            self.expect(")")?;
            // In a paper, a step is a sentence.
            self.eat(".");
        }
        Ok(action)
    }

    fn turn(&mut self) -> Parsed<Action<'a>> {
        let is_set = self.next.text == "{";
        let positions = self.pile_list()?;
        let mut shows = None;
        if self.eat_keyword("shows") {
            self.example = "turn 1..3 shows ♥ ♣ ♣ in any order";
            shows = Some(self.showing()?);
        }
        Ok(Action::Turn { positions, is_set, shows })
    }

    /// A name such as `A`, `1` or `A.1'`, which may be several tokens.
    fn label(&mut self) -> Parsed<Word<'a>> {
        let belongs = |token: Token| {
            let is_of_label = |c: char| c.is_alphanumeric() || "_-.'′".contains(c);
            token.kind != Kind::End && token.text.chars().all(is_of_label)
        };
        if !belongs(self.next) {
            return Err(self.expected("the name of a label"));
        }
        let first = self.pass();
        while self.is_touching() && belongs(self.next) {
            self.pass();
        }
        let text = &self.source.plain[first.plain_start()..self.last.plain_end];
        Ok(Word { text, span: self.span_from(first.span) })
    }

    fn announced(&mut self) -> Parsed<Vec<i64>> {
        let mut values = Vec::new();
        while !self.is_at_end_of_step() && self.next.text != ")" && !self.next.is_keyword("if") {
            values.push(self.integer()?);
            self.eat(",");
        }
        Ok(values)
    }

    fn private_action(&mut self) -> Parsed<Action<'a>> {
        let player = self.pass().word();
        let (verb, example) = form_of(self.pass(), &PRIVATE_FORMS).expect("a verb was seen ahead");
        self.example = example;
        let action = match verb {
            "tosses" => {
                let tossed = self.ranged_names("a name", false)?;
                if let Some(second) = tossed.get(1) {
                    refuse!(at second.name.span, "a toss draws one value. Give each name a toss of its own.");
                }
                PrivateAction::Toss(tossed[0])
            }
            "looks" => {
                let positions = self.bracketed(Self::position_list)?;
                let mut names = Vec::new();
                if self.eat_keyword("as") {
                    names = self.names("a name", |_| false)?;
                }
                PrivateAction::Look { positions, names }
            }
            _ => {
                let perm = self.permutation()?;
                let mut condition = None;
                if self.next.is_keyword("if") {
                    self.pass_before_expression();
                    condition = Some(self.formula()?);
                }
                PrivateAction::Perm { perm, condition }
            }
        };
        Ok(Action::Private(player, action))
    }

    /// The mistake of a step that begins at `first`, and has no keyword where one comes next.
    fn no_step(&self, first: Token) -> Mistake {
        if let Some(message) = self.misplaced_sign() {
            return Mistake::at(self.next.span, message);
        }
        let word = self.next.text.to_lowercase();
        let keywords = FORMS.iter().chain(&HEAD_FORMS).map(|form| form.0);
        let verbs = PRIVATE_FORMS.iter().map(|form| form.0);
        let verb = self.second();
        let is_by_a_player = self.next.kind == Kind::Name
            && (form_of(verb, &FORMS).is_some() || nearest_name(verb.text, verbs).is_some());
        let remedy = match nearest_name(&word, keywords) {
            Some(same) if same == word => {
                format!("Give `{same}` a line of its own, outside the arms.")
            }
            _ if is_by_a_player => {
                "In private, a player can only do as in `Alice tosses r`, `Alice looks \
                                    1 as u` and `Alice perm (1 2) if r`."
                    .into()
            }
            Some(near) if word.len() > 2 => format!("Did you mean `{near}`?"),
            _ => "Use perm, shuffle, cut, scramble, turn, sort, label, goto, restart, result or \
                  announce. Give each arm a line of its own, like `♣♥: result 5 6`."
                .into(),
        };
        let span = if self.next.ends_the_line() { first.span } else { self.next.span };
        Mistake::at(span, format!("{} is no step. {remedy}", quoted(self.rest_of_step(first))))
    }
}
