//! Listings that shuffle piles, open some of their cards, and sort by what they show.
//!
//! The exact method takes those three as one step where it can, so most of these are just inside or
//! just outside of where it can.

use itertools::Itertools;

use super::Case;
use super::dice::Dice;
use super::draft::{Draft, END, Ending, any_card, written};

type Piles = Vec<Vec<usize>>;

const SHUFFLES: &[&str] = &["scramble", "cut"];
const SHUFFLED: &[&str] =
    &["some piles shuffled", "some offsets shuffled", "piles listed in another order"];
const TURNED: &[&str] = &[
    "some piles turned",
    "turned in reverse",
    "turned from another pile",
    "turned in any order",
    "another offset in one pile",
    "turned without bars",
    "a spare card turned too",
];
const SORTS: &[&str] = &[
    "sort of some offsets",
    "sort in reverse",
    "sort of other piles",
    "several sorts",
    "overlapping sorts",
];
const COLUMNS: &[&str] =
    &["distinct cards", "rotated numbers", "one heart", "ties", "symmetry", "any cards"];
const OTHERS: &[&str] = &[
    "one offset turned",
    "several offsets turned",
    "label before the turn",
    "jump to the turn",
    "perm before the turn",
    "arms",
    "no arms",
    "scramble shows exactly",
    "scramble shows any order",
    "scramble shows any rotation",
    "cut shows exactly",
    "cut shows any order",
    "cut shows any rotation",
    "sort of the shuffled piles",
    "weighted shuffle",
    "two openings",
    "restart",
    "jump back",
];

pub fn kinds() -> Vec<&'static str> {
    [SHUFFLES, SHUFFLED, TURNED, SORTS, COLUMNS, OTHERS].concat()
}

pub fn generate(dice: &mut Dice) -> Case {
    let (count, height) =
        dice.pick(&[(2, 2), (2, 3), (3, 1), (3, 2), (3, 2), (3, 3), (4, 1), (4, 2), (4, 2)]);
    let pile = |first: usize| (0..height).map(|offset| first + offset * count).collect();
    let coin = [count * height + 1, count * height + 2];
    let mut table = Table { draft: Draft::new(dice), piles: (1..=count).map(pile).collect(), coin };
    table.lay();
    table.play();
    let (single, pair) = (Ending::Cards(1), Ending::Cards(2));
    let endings =
        [Ending::Constant, Ending::Constant, Ending::Bare, Ending::Announce, single, single, pair];
    let ending = table.draft.dice.pick(&endings);
    table.draft.finish(ending)
}

struct Table<'a> {
    draft: Draft<'a>,
    piles: Piles,
    /// A spare ♣ and ♥, after the piles.
    coin: [usize; 2],
}

impl Table<'_> {
    fn positions(&self) -> Vec<usize> {
        (1..=self.coin[1]).collect()
    }

    fn lay(&mut self) {
        let count = self.piles.len();
        let values = self.draft.dice.pick(&[2, count.min(3)]);
        self.draft.head.push(format!("input a in 0..{}", values - 1));
        self.draft.head.push("let same = !distinct(a, b)".into());
        for offset in 0..self.piles[0].len() {
            // The cards that mostly stay hidden should differ among piles that show the same.
            let kind = if offset == 0 {
                self.draft.choose(COLUMNS)
            } else {
                self.draft.dice.pick(COLUMNS)
            };
            let kind = if offset > 0 && self.draft.dice.one_in(2) { "any cards" } else { kind };
            let dice = &mut *self.draft.dice;
            let card = |pile: usize| match kind {
                "distinct cards" => (pile + 1).to_string(),
                "rotated numbers" => format!("[(a + {pile}) % {count}]"),
                "one heart" => format!("[if(a == {pile}, ♥, ♣)]"),
                "ties" => dice.pick(&["♣", "♣", "♥"]).into(),
                "symmetry" if count == 4 => format!("[if((b + {pile}) % 2, ♥, ♣)]"),
                "symmetry" => "♠".into(),
                _ if dice.one_in(6) => "[if(same, ♥, ♣)]".into(),
                _ => any_card(dice),
            };
            let column = match kind {
                "one heart" if values == count => "hot(a)".into(),
                "distinct cards" if offset == 0 => format!("1..{count}"),
                _ => (0..count).map(card).join(" "),
            };
            self.draft.head.push(format!("row {column}"));
        }
        // No step touches the last cards, which see to it that both inputs are in the row.
        self.draft.head.push("row ♣ ♥ [a] b".into());
        self.draft.results = self.piles.concat();
        self.draft.allows_chance = self.draft.dice.one_in(4);
    }

    fn play(&mut self) {
        if self.draft.dice.one_in(4) {
            let shuffle = self.draft.any_shuffle(&self.positions());
            self.draft.step(shuffle);
        }
        self.draft.step("label start");
        self.open("first");
        if self.draft.dice.one_in(5) {
            self.draft.note("two openings");
            self.open("second");
        }
        if self.draft.dice.one_in(3) {
            let position = self.draft.dice.pick(&self.positions());
            self.draft.step(format!("turn {position}\n  ♥: {END}"));
        }
        if self.draft.dice.one_in(5) {
            let kind = self.draft.choose(&["restart", "jump back"]);
            self.toss_for(if kind == "restart" { "restart" } else { "goto start" });
        }
        self.draft.step(END);
    }

    /// Takes the step with probability 1/2.
    fn toss_for(&mut self, step: &str) {
        let [club, heart] = self.coin;
        self.draft.step(format!("cut {club} {heart}\nturn {club}\n  ♥: {step}"));
    }

    /// A shuffle, a turn, and its arms or sorts.
    fn open(&mut self, label: &str) {
        let shuffle = self.draft.choose(SHUFFLES);
        let shuffled = self.shuffled();
        let between = self.draft.dice.below(14);
        if between == 0 {
            self.draft.note("jump to the turn");
            self.toss_for(&format!("goto {label}"));
        }
        self.draft.step(format!("{shuffle} {}", written(&shuffled)));
        if between <= 1 {
            self.draft.note("label before the turn");
            self.draft.step(format!("label {label}"));
        } else if between == 2 {
            self.draft.note("perm before the turn");
            let [p, q] = self.draft.dice.distinct(&self.piles.concat());
            self.draft.step(format!("perm ({p} {q})"));
        }
        let turned = self.turned(&shuffled);
        self.turn(shuffle, &turned);
        if between == 1 && self.draft.dice.one_in(2) {
            self.toss_for(&format!("goto {label}"));
        }
    }

    fn shuffled(&mut self) -> Piles {
        let mut piles = self.piles.clone();
        let (count, height) = (piles.len(), piles[0].len());
        match self.draft.dice.below(12) {
            0 if count > 2 => {
                self.draft.note("some piles shuffled");
                piles.remove(self.draft.dice.below(count));
            }
            1 if height > 1 => {
                self.draft.note("some offsets shuffled");
                piles.iter_mut().for_each(|pile| pile.truncate(height - 1));
            }
            2 => {
                self.draft.note("piles listed in another order");
                piles = self.draft.dice.several(count, &piles);
            }
            _ => {}
        }
        piles
    }

    fn turned(&mut self, shuffled: &Piles) -> Piles {
        let (count, height) = (shuffled.len(), shuffled[0].len());
        let offsets = if height > 1 && self.draft.dice.one_in(3) {
            self.draft.note("several offsets turned");
            self.draft.dice.several(2, &Vec::from_iter(0..height))
        } else {
            self.draft.note("one offset turned");
            vec![self.draft.dice.pick(&[0, 0, 0, height - 1])]
        };
        let opened = |pile: &Vec<usize>| offsets.iter().map(|&offset| pile[offset]).collect_vec();
        let mut turned = shuffled.iter().map(opened).collect_vec();
        let kind = if self.draft.dice.one_in(2) { self.draft.dice.pick(TURNED) } else { "" };
        match kind {
            "some piles turned" if count > 2 => _ = turned.remove(self.draft.dice.below(count)),
            "turned in reverse" => turned.reverse(),
            "turned from another pile" => turned.rotate_left(1),
            "turned in any order" => turned = self.draft.dice.several(count, &turned),
            "another offset in one pile" if height > 1 => {
                turned[0] =
                    offsets.iter().map(|offset| shuffled[0][(offset + 1) % height]).collect();
            }
            "turned without bars" if offsets.len() > 1 && count < 4 => {
                turned = turned.concat().into_iter().map(|position| vec![position]).collect();
            }
            "a spare card turned too" => turned.push(self.coin[..offsets.len()].to_vec()),
            _ => return turned,
        }
        self.draft.note(kind);
        turned
    }

    fn turn(&mut self, shuffle: &str, turned: &Piles) {
        let row = self.draft.first_row();
        let cards =
            |pile: &Vec<usize>| pile.iter().map(|position| row[position - 1].clone()).collect_vec();
        let mut pattern = turned.iter().map(cards).collect_vec();
        if self.draft.dice.one_in(4) {
            pattern = self.draft.dice.several(pattern.len(), &pattern);
        } else {
            pattern.rotate_left(self.draft.dice.below(turned.len()));
        }
        // Only piles that are all alike can show one pattern exactly, so they often have to.
        let is_exact = pattern.iter().all_equal() && self.draft.dice.one_in(3);
        let draw = if is_exact { 3 } else { self.draft.dice.below(10) };
        let (kind, freedom) = match (shuffle, draw) {
            (_, 0..3) => {
                self.draft.step(format!("turn {}", turned.concat().iter().join(" ")));
                return self.arms(&pattern.concat());
            }
            ("cut", 3) => ("cut shows exactly", ""),
            ("cut", 4 | 5) => ("cut shows any order", " in any order"),
            ("cut", _) => ("cut shows any rotation", " in any rotation"),
            (_, 3) => ("scramble shows exactly", ""),
            (_, 4 | 5) => ("scramble shows any rotation", " in any rotation"),
            _ => ("scramble shows any order", " in any order"),
        };
        self.draft.note(kind);
        self.draft.step(format!("turn {} shows {}{freedom}", written(turned), written(&pattern)));
        if freedom.is_empty() || self.draft.dice.one_in(5) {
            self.arms(&pattern.concat());
        } else {
            self.sorts(turned);
        }
    }

    fn arms(&mut self, pattern: &[String]) {
        if self.draft.choose(&["arms", "no arms"]) == "no arms" {
            return;
        }
        for _ in 0..=self.draft.dice.below(2) {
            let positions = self.positions();
            let dice = &mut *self.draft.dice;
            let cards = dice.several(pattern.len(), pattern);
            let fixed = if dice.one_in(2) { 1 } else { cards.len() };
            let arm =
                cards[..fixed].iter().map(String::as_str).pad_using(cards.len(), |_| "?").join(" ");
            let [p, q] = dice.distinct(&positions);
            let steps = [
                format!("perm ({p} {q})"),
                format!("cut {p} {q}"),
                format!("turn {p}"),
                END.into(),
                "restart".into(),
            ];
            let step = dice.pick(&steps);
            self.draft.step(format!("  {arm}: {step}"));
        }
    }

    fn sorts(&mut self, turned: &Piles) {
        let (count, height) = (turned.len(), self.piles[0].len());
        let whole_pile =
            |opened: &Vec<usize>| self.piles.iter().find(|pile| pile.contains(&opened[0])).cloned();
        let whole: Option<Piles> = turned.iter().map(whole_pile).collect();
        let others = self.other_piles(count);
        let Some(whole) = whole.filter(|piles| piles.iter().all_unique()) else {
            self.draft.note("sort of other piles");
            return self.draft.step(format!("sort {}", written(&others)));
        };
        let offsets = |range: std::ops::Range<usize>| {
            whole.iter().map(|pile| pile[range.clone()].to_vec()).collect_vec()
        };
        let kind = if self.draft.dice.one_in(2) { self.draft.dice.pick(SORTS) } else { "" };
        let (kind, sorts) = match kind {
            "sort of some offsets" if height > 1 => {
                (kind, vec![self.draft.dice.pick(&[offsets(0..1), offsets(1..height)])])
            }
            "sort in reverse" => (kind, vec![whole.iter().rev().cloned().collect()]),
            "sort of other piles" => (kind, vec![others]),
            "several sorts" if height > 1 => (kind, vec![offsets(0..1), offsets(1..height)]),
            "overlapping sorts" => (
                kind,
                vec![whole.clone(), self.draft.dice.pick(&[offsets(height - 1..height), others])],
            ),
            _ => ("sort of the shuffled piles", vec![whole.clone()]),
        };
        self.draft.note(kind);
        for piles in sorts {
            self.draft.step(format!("sort {}", written(&piles)));
        }
    }

    /// So many piles of any cards.
    fn other_piles(&mut self, count: usize) -> Piles {
        let positions = self.positions();
        let height = 1 + self.draft.dice.below(positions.len() / count);
        self.draft
            .dice
            .several(count * height, &positions)
            .chunks(height)
            .map(<[usize]>::to_vec)
            .collect()
    }
}
