//! Listings of any steps in any order, with nested arms and jumps, and with or without players.

use itertools::Itertools;

use super::Case;
use super::dice::Dice;
use super::draft::{Draft, END, Ending, any_card};

const PLAYERS: [&str; 3] = ["Alice", "Bob", "Carol"];

pub const PUBLIC_KINDS: &[&str] =
    &["weighted shuffle", "sort", "nested arms", "restart", "jump back", "jump ahead"];
pub const PRIVATE_KINDS: &[&str] = &[
    "knows",
    "gets",
    "coalitions of 2",
    "coalitions of 3",
    "no compute",
    "toss",
    "look",
    "look at two cards",
    "private step in an arm",
    "private step in a loop",
    "name set again",
    "condition on an input",
    "condition on a toss",
    "condition on a look",
    "private cut",
];

pub fn without_players(dice: &mut Dice) -> Case {
    let mut program = Program::new(dice, 0);
    program.draft.allows_chance = program.draft.dice.one_in(3);
    let endings = [
        Ending::Constant,
        Ending::Constant,
        Ending::Bare,
        Ending::Announce,
        Ending::Cards(1),
        Ending::Cards(2),
    ];
    let ending = program.draft.dice.pick(&endings);
    program.write(ending)
}

pub fn with_players(dice: &mut Dice) -> Case {
    let players = dice.pick(&[1, 2, 2, 3, 3]);
    let mut program = Program::new(dice, players);
    let (single, pair) = (Ending::Cards(1), Ending::Cards(2));
    let ending = program.draft.dice.pick(&[
        Ending::Sharing,
        Ending::Bare,
        Ending::Announce,
        single,
        pair,
        pair,
    ]);
    if ending == Ending::Sharing {
        program.draft.note("no compute");
    }
    program.draft.allows_chance = !program.draft.dice.one_in(4);
    program.seat(ending);
    program.write(ending)
}

/// A name that a player may use in a condition.
#[derive(Clone)]
struct Known {
    player: usize,
    name: String,
    /// The kind of a listing with such a condition.
    kind: &'static str,
}

struct Program<'a> {
    draft: Draft<'a>,
    players: usize,
    /// The cards that the steps play with.
    positions: Vec<usize>,
    /// What is set on every way to the next step.
    known: Vec<Known>,
    /// The labels that a jump may go back to, each with the number of private steps before it.
    labels: Vec<(String, usize)>,
    /// What was known at the first jump to the label `ahead`, which is still to come.
    known_ahead: Option<Vec<Known>>,
    private_steps: usize,
}

impl<'a> Program<'a> {
    fn new(dice: &'a mut Dice, players: usize) -> Self {
        let (row, played) = match dice.below(5) {
            0 => ("a b".into(), 4),
            1 => ("a ♣ ♥ b".into(), 4),
            2 => ("♣ ♥ ♣ ♥ a b".into(), dice.pick(&[4, 5])),
            3 => ("♥ ♣ ♣ ♠ a b".into(), 4),
            _ => (format!("{} a b", [(); 4].map(|()| any_card(dice)).join(" ")), 4),
        };
        let mut draft = Draft::new(dice);
        draft.head.push(format!("row {row}"));
        draft.results = Vec::from_iter(1..=played);
        let positions = draft.results.clone();
        let (known, labels) = (Vec::new(), Vec::new());
        Self { draft, players, positions, known, labels, known_ahead: None, private_steps: 0 }
    }

    fn seat(&mut self, ending: Ending) {
        for (player, name) in PLAYERS.iter().enumerate().take(self.players) {
            let mut line = format!("player {name}");
            // No card shows the input c.
            let inputs = self.draft.dice.pick(&["", "", "a", "b", "a b", "c"]);
            if !inputs.is_empty() {
                self.draft.note("knows");
                line += &format!(" knows {inputs}");
            }
            for input in inputs.split_whitespace() {
                self.known.push(Known {
                    player,
                    name: input.into(),
                    kind: "condition on an input",
                });
            }
            if let Ending::Cards(count) = ending
                && self.draft.dice.one_in(2)
            {
                self.draft.note("gets");
                line += &format!(" gets {}", 1 + self.draft.dice.below(count));
            }
            self.draft.head.insert(player, line);
        }
        let largest = 1 + self.draft.dice.below(self.players);
        if largest > 1 {
            self.draft.note(if largest == 2 { "coalitions of 2" } else { "coalitions of 3" });
            self.draft.head.push(format!("coalitions {largest}"));
        }
    }

    fn write(mut self, ending: Ending) -> Case {
        if self.draft.dice.one_in(2) {
            let shuffle = self.draft.any_shuffle(&self.positions);
            self.draft.step(shuffle);
        }
        for index in 0..2 + self.draft.dice.below(4) {
            if self.draft.dice.one_in(3) {
                self.labels.push((format!("back{index}"), self.private_steps));
                self.draft.step(format!("label back{index}"));
            }
            self.step("");
        }
        if let Some(known) = self.known_ahead.take() {
            self.known = known;
            self.draft.step("label ahead");
            self.plain_step("");
        }
        if self.draft.dice.one_in(6) {
            self.restart_by_a_coin();
        }
        self.draft.step(END);
        self.draft.finish(ending)
    }

    /// A loop on spare cards, which leaves a sound listing sound.
    fn restart_by_a_coin(&mut self) {
        let club = self.draft.first_row().len() + 1;
        self.draft.head.push("row ♣ ♥".into());
        self.draft.step(format!("cut {club} {}\nturn {club}\n  ♥: restart", club + 1));
        self.draft.note("restart");
        if self.private_steps > 0 {
            self.draft.note("private step in a loop");
        }
    }

    fn step(&mut self, indent: &str) {
        if indent.len() < 8 && self.draft.dice.one_in(4) {
            self.turn_with_arms(indent);
        } else {
            self.plain_step(indent);
        }
    }

    /// A step with no arms.
    fn plain_step(&mut self, indent: &str) {
        let [p, q, r, s] = self.draft.dice.distinct(&self.positions);
        let steps = match self.draft.dice.below(if self.players > 0 { 20 } else { 8 }) {
            0 => format!("perm ({p} {q} {r})"),
            1 => format!("turn {p}"),
            2 => format!("cut {p} {q} {r}\nturn {p} {q} {r}"),
            3 if self.players == 0 || self.draft.dice.one_in(2) => {
                self.draft.note("sort");
                let freedom = self.draft.dice.pick(&["order", "rotation"]);
                let [p, q] = self.draft.dice.pick(&[[1, 2], [1, 2], [3, 4], [p, q]]);
                format!("cut {p} {q}\nturn {p} {q} shows ♥ ♣ in any {freedom}\nsort {r} {s}")
            }
            3..8 => self.draft.any_shuffle(&self.positions),
            _ => {
                self.private_steps += 1;
                if !indent.is_empty() {
                    self.draft.note("private step in an arm");
                }
                self.private_step()
            }
        };
        for step in steps.lines() {
            self.draft.step(format!("{indent}{step}"));
        }
    }

    fn turn_with_arms(&mut self, indent: &str) {
        if !indent.is_empty() {
            self.draft.note("nested arms");
        }
        let [p, q] = self.draft.dice.distinct(&self.positions);
        if !self.draft.dice.one_in(3) {
            self.draft.step(format!("{indent}cut {p} {q}"));
        }
        self.draft.step(format!("{indent}turn {p}"));
        let inner = format!("{indent}    ");
        for pattern in self.draft.dice.pick(&[&["♥"][..], &["♣"], &["♣", "♥"], &["♥", "else"]])
        {
            let known_before = self.known.clone();
            self.draft.step(format!("{indent}  {pattern}:"));
            self.step(&inner);
            if let Some(last) = self.way_out() {
                self.draft.step(format!("{inner}{last}"));
            }
            self.known = known_before;
        }
    }

    /// The last step of an arm, unless it goes on below.
    fn way_out(&mut self) -> Option<String> {
        let (kind, step, private_steps_before) = match self.draft.dice.below(9) {
            0 | 1 => return Some(END.into()),
            2 => ("restart", "restart".into(), 0),
            3 | 4 if !self.labels.is_empty() => {
                let (label, private_steps) = self.draft.dice.pick(&self.labels);
                ("jump back", format!("goto {label}"), private_steps)
            }
            5 if self.known_ahead.is_none() => {
                let inputs =
                    self.known.iter().filter(|known| known.kind == "condition on an input");
                self.known_ahead = Some(inputs.cloned().collect());
                ("jump ahead", "goto ahead".into(), self.private_steps)
            }
            _ => return None,
        };
        self.draft.note(kind);
        if self.private_steps > private_steps_before {
            self.draft.note("private step in a loop");
        }
        Some(step)
    }

    fn private_step(&mut self) -> String {
        let player = self.draft.dice.below(self.players);
        let (who, [p, q, r, s]) = (PLAYERS[player], self.draft.dice.distinct(&self.positions));
        let usable =
            self.known.iter().filter(|known| known.player == player).cloned().collect_vec();
        let swap = self.draft.dice.pick(&[
            format!("({p} {q})"),
            format!("({p} {q})({r} {s})"),
            "(1 2)(3 4)".into(),
        ]);
        match self.draft.dice.below(9) {
            0..3 if !usable.is_empty() => {
                let mut condition = self.condition(&usable);
                if self.draft.dice.one_in(3) {
                    let operator = self.draft.dice.pick(&["&&", "||", "!="]);
                    condition = format!("({condition}) {operator} ({})", self.condition(&usable));
                }
                format!("{who} perm {swap} if {condition}")
            }
            0 | 3 => {
                let name = self.set(player, "toss", "condition on a toss");
                self.draft.note("toss");
                format!(
                    "{who} tosses {name}{}",
                    self.draft.dice.pick(&["", " in 0..2", " in 1..2"])
                )
            }
            1 | 4 => {
                let name = self.set(player, "toss", "condition on a toss");
                self.draft.note("private cut");
                format!("{who} tosses {name}\n{who} perm {swap} if {name}")
            }
            5 => {
                let names =
                    ["card", "other"].map(|stem| self.set(player, stem, "condition on a look"));
                self.draft.note("look at two cards");
                format!("{who} looks {p} {q} as {}", names.join(" "))
            }
            _ => {
                let name = self.set(player, "card", "condition on a look");
                self.draft.note("look");
                format!("{who} looks {p} as {name}")
            }
        }
    }

    /// Gives the player's name with this stem, which is known from here on.
    fn set(&mut self, player: usize, stem: &str, kind: &'static str) -> String {
        let name = format!("{stem}{player}");
        if self.known.iter().any(|known| known.name == name) {
            self.draft.note("name set again");
        }
        self.known.push(Known { player, name: name.clone(), kind });
        name
    }

    fn condition(&mut self, usable: &[Known]) -> String {
        let Known { name, kind, .. } = self.draft.dice.pick(usable);
        self.draft.note(kind);
        let tests = if kind == "condition on a look" {
            ["== ♥", "!= ♣", "< ♣"]
        } else {
            ["== 1", "!= 0", "< 1"]
        };
        format!("{name} {}", self.draft.dice.pick(&tests))
    }
}
