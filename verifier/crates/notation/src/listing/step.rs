//! One step, as a keyword with its arguments, or as the tuple that the papers write.

use graph_shuffle::machine::nearest_name;
use itertools::Itertools;

use super::cursor::Cursor;
use super::head;
use super::positions::Positions;
use super::shuffle::{self, MAX_IMAGES};
use function::listing::{Directive, Finish, Specification, Written, WrittenShuffle, spelt};
use read::complaint::{Parsed, refuse};
use read::wording::{counted, quoted};

/// Each keyword, and a step to show its form.
const FORMS: [(&str, &str); 11] = [
    ("perm", "perm (2 4 3)"),
    ("shuffle", "shuffle {id: 1/3, (1 2): 2/3}"),
    ("shuf", "(shuf, {id: 1/3, (1 2): 2/3})"),
    ("cut", "cut 1 2 3 | 4 5 6"),
    ("scramble", "scramble 1 2 | 3 4 | 5 6"),
    ("turn", "turn 1 2"),
    ("label", "label A"),
    ("goto", "goto A"),
    ("restart", "restart"),
    ("result", "result 5 6"),
    ("announce", "announce 1, 0"),
];

/// Whether a line starts with a step, and so not with an arm's pattern.
pub(super) fn begins_a_step(text: &str) -> bool {
    let mut cursor = Cursor::new(text);
    cursor.eat("(");
    cursor.name().is_some_and(|word| FORMS.iter().any(|form| word.eq_ignore_ascii_case(form.0)))
}

pub(super) struct StepReader<'a> {
    specification: &'a Specification,
    cards: usize,
    /// For permutations.
    room: usize,
    pub doubts: Vec<Written>,
}

impl<'a> StepReader<'a> {
    pub fn new(specification: &'a Specification) -> Self {
        let cards = specification.domain.row(0).len();
        Self { specification, cards, room: MAX_IMAGES, doubts: Vec::new() }
    }

    pub fn read(&mut self, line: usize, text: &str) -> Parsed<Directive> {
        let tuple = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let cursor = &mut Cursor::new(tuple.unwrap_or(text));
        let word = cursor.name().unwrap_or_default().to_lowercase();
        let Some(&(keyword, example)) = FORMS.iter().find(|form| form.0 == word) else {
            refuse!("{} is no step. {}", quoted(text), remedy(&word));
        };
        if tuple.is_some() {
            cursor.eat(",");
        }
        let positions = Positions { cards: self.cards, example };
        let directive = match keyword {
            "perm" => {
                shuffle::take_room(&mut self.room, self.cards)?;
                Directive::Perm(positions.perm(cursor)?)
            }
            "shuffle" | "shuf" => Directive::Shuffle(self.shuffle(line, cursor)?),
            "cut" => Directive::Shuffle(WrittenShuffle::Cut(positions.piles(cursor)?)),
            "scramble" => Directive::Shuffle(WrittenShuffle::Scramble(positions.piles(cursor)?)),
            "turn" => {
                let is_set = cursor.rest().starts_with('{');
                let turned = positions.list(cursor)?;
                if is_set && !turned.is_sorted() {
                    let text =
                        "arms give the cards in the order written here, and not from left to right";
                    self.doubts.push(Written { line, text: text.into() });
                }
                Directive::Turn { positions: turned, shows: None, arms: Vec::new() }
            }
            "label" => {
                let name = label(cursor, example)?;
                cursor.eat(":");
                Directive::Label(name)
            }
            "goto" => Directive::Goto(label(cursor, example)?),
            "restart" => Directive::Restart,
            "result" => {
                let Specification { outputs, encodings, .. } = self.specification;
                let width = encodings.first().map_or(2, |(_, cards)| cards.len());
                let results = positions.results(cursor, outputs.len(), width)?;
                Directive::Finish(Finish::Result(results))
            }
            _ => Directive::Finish(Finish::Announce(self.announced(cursor, example)?)),
        };
        cursor.end(example).map(|()| directive)
    }

    fn shuffle(&mut self, line: usize, cursor: &mut Cursor) -> Parsed<WrittenShuffle> {
        let shuffle = shuffle::shuffle(cursor, self.cards, &mut self.room)?;
        if let WrittenShuffle::List(list) = &shuffle
            && let perms = list.iter().map(|(perm, _)| perm).sorted()
            && let Some((times, perm)) = perms.dedup_with_count().find(|&(times, _)| times > 1)
        {
            let perm = spelt(perm);
            let text = format!("{perm} is in the list {times} times, and its chances are added");
            self.doubts.push(Written { line, text });
        }
        Ok(shuffle)
    }

    fn announced(&self, cursor: &mut Cursor, example: &str) -> Parsed<Option<Vec<i64>>> {
        let mut values = Vec::new();
        let outputs = self.specification.outputs.len();
        while !cursor.is_done() {
            values.push(cursor.integer(example)?);
            cursor.eat(",");
        }
        if !values.is_empty() && values.len() != outputs {
            refuse!(
                "`compute` has {}, and this announces {}. Give a value for each, or none.",
                counted(outputs, "output"),
                values.len()
            );
        }
        Ok(if values.is_empty() { None } else { Some(values) })
    }
}

fn label(cursor: &mut Cursor, example: &str) -> Parsed<String> {
    let name = cursor.run(|c| c.is_alphanumeric() || "_-.'′".contains(c));
    name.map(String::from).ok_or_else(|| cursor.expected("the name of a label", example))
}

fn remedy(word: &str) -> String {
    let keywords = FORMS.iter().map(|form| form.0).chain(head::KEYWORDS);
    match nearest_name(word, keywords) {
        Some(same) if same == word => format!("Give `{same}` a line of its own, outside the arms."),
        Some(near) if word.len() > 2 => {
            format!("Did you mean `{near}`?")
        }
        _ => "Use perm, shuffle, cut, scramble, turn, label, goto, restart, result or announce. Give \
              each arm a line of its own, like `♣♥: result 5 6`."
            .into(),
    }
}
