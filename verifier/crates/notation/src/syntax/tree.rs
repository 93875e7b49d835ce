//! What a text says, before it is known what its names and positions stand for.

use graph_shuffle::Probability;
use graph_shuffle::machine::Freedom;

use crate::mistake::Span;
use function::listing::{Face, Interval, Operation};

#[derive(Clone, Copy, Debug)]
pub struct Spanned<T> {
    pub value: T,
    pub span: Span,
}

/// A name, or the digits of a number.
#[derive(Clone, Copy, Debug)]
pub struct Word<'a> {
    pub text: &'a str,
    pub span: Span,
}

/// `3`, `1..5` or `5..1`.
#[derive(Clone, Copy)]
pub struct Numbers<'a> {
    pub first: &'a str,
    pub last: Option<&'a str>,
    pub span: Span,
}

/// One or more positions, by what stands between commas.
pub struct PositionList<'a> {
    pub parts: Vec<Vec<Numbers<'a>>>,
    pub span: Span,
}

/// One or more lists, with bars between them.
pub struct PileList<'a> {
    pub piles: Vec<PositionList<'a>>,
    pub span: Span,
}

pub enum Permutation<'a> {
    /// `id` has none.
    Cycles(Vec<Cycle<'a>>),
    /// Where cards come from, and where they go.
    Arrows(Vec<[Word<'a>; 2]>),
}

pub struct Cycle<'a> {
    pub points: Vec<Numbers<'a>>,
    pub power: Option<i64>,
    pub span: Span,
}

/// `{id: 1/3, (1 2): 2/3}`, or the generators `<(1 2 3), (1 2)>`.
pub struct PermutationSet<'a> {
    pub is_generated: bool,
    pub members: Vec<Permutation<'a>>,
    /// Those that are given.
    pub weights: Vec<Probability>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Cards<'a> {
    Suit(Face),
    Numbered(Numbers<'a>),
    /// The `?` of an arm.
    Any,
}

pub type CardList<'a> = Spanned<Vec<Cards<'a>>>;

pub enum RowItem<'a> {
    Cards(Cards<'a>),
    /// `a`, `!b`, or `c(1 2)` with its cards.
    Bit {
        name: Word<'a>,
        is_negated: bool,
        cards: Option<CardList<'a>>,
    },
    Hot(Word<'a>),
    Computed(Formula<'a>),
}

/// An expression as it was written. It is in postfix order, so that none is too deep to walk.
pub struct Formula<'a> {
    pub terms: Vec<Term<'a>>,
    /// Whether a sum stands beside an operator on bits, with no brackets.
    pub has_sum_among_bits: bool,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Term<'a> {
    Name(Word<'a>),
    Operation(Operation),
}

pub struct Document<'a> {
    pub head: Head<'a>,
    pub lines: Vec<StepLine<'a>>,
}

/// The lines of each kind, in their order.
#[derive(Default)]
pub struct Head<'a> {
    pub title: Option<Spanned<String>>,
    pub rows: Vec<Spanned<Vec<Spanned<RowItem<'a>>>>>,
    /// From `input a b in 0..4`.
    pub input_ranges: Vec<Ranged<'a>>,
    pub input_table: Vec<InputLine<'a>>,
    pub lets: Vec<Let<'a>>,
    pub chances: Vec<Ranged<'a>>,
    pub compute: Option<Spanned<Compute<'a>>>,
    pub outputs: Vec<OutputLine<'a>>,
    pub players: Vec<PlayerLine<'a>>,
    pub coalitions: Option<Spanned<i64>>,
}

#[derive(Clone, Copy)]
pub struct Ranged<'a> {
    pub name: Word<'a>,
    pub range: Spanned<Interval>,
}

/// `a=2 b=0`.
pub type Assignments<'a> = Spanned<Vec<(Word<'a>, i64)>>;

pub struct InputLine<'a> {
    pub values: Assignments<'a>,
    pub cards: CardList<'a>,
}

pub struct Let<'a> {
    pub name: Word<'a>,
    pub formula: Formula<'a>,
}

pub struct Compute<'a> {
    pub outputs: Vec<Formula<'a>>,
    pub words: String,
}

pub struct OutputLine<'a> {
    pub value: Spanned<i64>,
    pub cards: CardList<'a>,
}

pub struct PlayerLine<'a> {
    pub name: Word<'a>,
    pub knows: Vec<Word<'a>>,
    pub gets: Vec<Numbers<'a>>,
}

/// A line of steps, which may begin with its number, and with the pattern of an arm.
pub struct StepLine<'a> {
    /// The white space before it.
    pub indent: String,
    pub number: Option<StepNumber>,
    pub pattern: Option<ArmPattern<'a>>,
    pub steps: Vec<Step<'a>>,
    pub span: Span,
}

pub struct StepNumber {
    /// Whether it has the form `3:`. It is then the line's `pattern` too, and its place tells which it is.
    pub may_be_card: bool,
    /// Of `2.1`, the first part.
    pub value: u64,
    /// How many characters it has, and the white space after it.
    pub width: usize,
    pub gap: String,
}

pub struct ArmPattern<'a> {
    /// `else` has none.
    pub cards: Option<CardList<'a>>,
    pub words: String,
    pub span: Span,
}

pub struct Step<'a> {
    pub action: Action<'a>,
    pub words: String,
    pub span: Span,
}

pub enum Action<'a> {
    Perm(Permutation<'a>),
    Shuffle(PermutationSet<'a>),
    Cut(PileList<'a>),
    Scramble(PileList<'a>),
    /// It `is_set` if its positions are in braces.
    Turn {
        positions: PileList<'a>,
        is_set: bool,
        shows: Option<Showing<'a>>,
    },
    Sort(PileList<'a>),
    Label(Word<'a>),
    Goto(Word<'a>),
    Restart,
    /// By what stands between commas, or in brackets of its own.
    Result(Vec<Vec<Numbers<'a>>>),
    Announce(Vec<i64>),
    /// With the name of its player.
    Private(Word<'a>, PrivateAction<'a>),
}

pub struct Showing<'a> {
    pub piles: Vec<CardList<'a>>,
    pub freedom: Freedom,
    pub span: Span,
}

pub enum PrivateAction<'a> {
    Toss(Ranged<'a>),
    Look { positions: PositionList<'a>, names: Vec<Word<'a>> },
    Perm { perm: Permutation<'a>, condition: Option<Formula<'a>> },
}

pub enum Target<'a> {
    /// With the number of points, if it is given.
    Derangements(Spanned<Option<i64>>),
    Conjugates(Permutation<'a>),
    Set(PermutationSet<'a>),
}

/// How one draw of a run came out.
pub enum Outcome<'a> {
    Perm(Permutation<'a>),
    Tossed(i64),
    /// `{3 4}`: the cards that a random turn turns.
    Turned(Vec<Numbers<'a>>),
    /// Nothing stands between two semicolons.
    Blank,
    /// This is a mistake only if the run gets so far.
    Unreadable,
}

impl Word<'_> {
    /// `C`, `H` or a run of them, which stands for cards.
    pub fn is_suit_letters(self) -> bool {
        self.text.chars().all(|c| matches!(c, 'C' | 'H'))
    }
}

impl<'a> PositionList<'a> {
    pub fn numbers(&self) -> impl Iterator<Item = &Numbers<'a>> {
        self.parts.iter().flatten()
    }
}

impl<'a> Formula<'a> {
    pub fn names(&self) -> impl DoubleEndedIterator<Item = Word<'a>> {
        self.terms.iter().filter_map(|term| match term {
            Term::Name(name) => Some(*name),
            Term::Operation(_) => None,
        })
    }
}

impl<'a> Document<'a> {
    /// In the order of the text.
    pub fn steps(&self) -> impl Iterator<Item = &Step<'a>> {
        self.lines.iter().flat_map(|line| &line.steps)
    }
}

impl<'a> Action<'a> {
    /// The player of a toss or a look, and the names that it sets.
    pub fn notes(&self) -> Option<(Word<'a>, &[Word<'a>])> {
        match self {
            Self::Private(player, PrivateAction::Toss(toss)) => {
                Some((*player, std::slice::from_ref(&toss.name)))
            }
            Self::Private(player, PrivateAction::Look { names, .. }) => Some((*player, names)),
            _ => None,
        }
    }
}
