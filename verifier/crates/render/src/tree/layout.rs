//! Lays a tree out, top down.
//!
//! Each state hangs under the first that leads to it. Subtrees are pushed together until their boxes,
//! labels and arrows are a gap apart, so nothing can overlap. A label stands to the right of its arrow.

use std::collections::VecDeque;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use itertools::Itertools;

use super::captions;
use super::detours::{self, GRID};
use super::fault::Marks;
use super::formula::{Formula, LINE};
use super::picture::{Arrow, Label, Picture, Rect, StateBox};
use function::tree::{Onward, StateTree};

/// Between subtrees. A detour can pass between any two.
const GAP: f64 = 20.0;

/// Between an arrow and its label.
const BESIDE: f64 = 4.0;

/// A turn with more branches has them in several rows, if they are wider than a page.
const MAX_ABREAST: usize = 4;
const PAGE_WIDTH: f64 = 460.0;

/// By how much the main line of a protocol is longer than what branches off it.
const FAR_LONGER: f64 = 180.0;

/// The most branches of a turn that are drawn.
const MAX_BRANCHES: usize = 16;

#[derive(Clone)]
pub(super) struct Layout<'a> {
    tree: &'a StateTree<'a>,
    marks: &'a Marks,
    /// The path, as far as it is drawn. It begins with the top of the picture.
    path: &'a [(usize, usize)],
    /// Each state that is drawn: the state above it, if any, and which successor it is of that.
    parents: HashMap<usize, Option<(usize, usize)>>,
    /// The lines in the box of each. They take long for a large state, and many layouts are tried.
    lines: Rc<HashMap<usize, Vec<[Formula; 2]>>>,
    /// Whether a state or a branch was left out.
    pub is_cut: bool,
    /// The state at the top of each part of the picture. A picture in one piece has only its first.
    pub tops: Vec<usize>,
    /// Whether the branches of a turn stand two in a row, which makes the picture narrow and long.
    pub is_narrow: bool,
}

impl<'a> Layout<'a> {
    /// Draws the path, and then up to `most` further states, breadth first.
    pub fn new(
        tree: &'a StateTree,
        marks: &'a Marks,
        path: &'a [(usize, usize)],
        most: usize,
    ) -> Self {
        let top = path.first().map_or(0, |&(state, _)| state);
        let parents = HashMap::from_iter([(top, None)]);
        let mut layout = Self {
            tree,
            marks,
            path,
            parents,
            lines: Rc::default(),
            is_cut: top != 0,
            tops: vec![top],
            is_narrow: false,
        };
        for &(from, which) in path {
            layout.parents.entry(tree.successors(from)[which]).or_insert(Some((from, which)));
        }
        let most = most + layout.parents.len();
        let (mut queue, mut met) = (VecDeque::from([top]), HashSet::<usize>::from_iter([top]));
        while let Some(state) = queue.pop_front() {
            let branches = layout.branches(state);
            let all = tree.successors(state).len();
            layout.is_cut |=
                branches.len() < all || matches!(tree.onward(state), Onward::Unexplored);
            for (which, next) in branches {
                if layout.parents.len() < most {
                    layout.parents.entry(next).or_insert(Some((state, which)));
                }
                let is_drawn = layout.parents.contains_key(&next);
                layout.is_cut |= !is_drawn;
                if is_drawn && met.insert(next) {
                    queue.push_back(next);
                }
            }
        }
        let lines = |&state: &usize| (state, captions::state(tree, marks, state));
        layout.lines = Rc::new(layout.parents.keys().map(lines).collect());
        layout
    }

    /// The successors that get an arrow, each with its index.
    fn branches(&self, state: usize) -> Vec<(usize, usize)> {
        let mut all = Vec::from_iter(self.tree.successors(state).into_iter().enumerate());
        all.sort_by_key(|&(which, _)| !self.path.contains(&(state, which)));
        all.truncate(MAX_BRANCHES);
        all.sort_unstable();
        all
    }

    /// The states that hang right under this one.
    pub fn children(&self, state: usize) -> Vec<usize> {
        let mut branches = self.branches(state);
        branches.retain(|&(which, next)| self.parents.get(&next) == Some(&Some((state, which))));
        branches.into_iter().map(|(_, next)| next).collect()
    }

    /// The index of the part that has a state's box.
    fn part_of(&self, mut state: usize) -> usize {
        loop {
            if let Some(part) = self.tops.iter().position(|&top| top == state) {
                return part;
            }
            (state, _) = self.parents[&state].expect("the first state is the top of a part");
        }
    }

    fn is_entered_from_another_part(&self, state: usize) -> bool {
        let enters = |&from: &usize| {
            self.tree.successors(from).contains(&state) && self.part_of(from) != self.part_of(state)
        };
        self.tops.len() > 1 && self.parents.keys().any(enters)
    }

    /// The part under one of the tops, with its top left corner at the origin.
    pub fn picture(&self, top: usize) -> Picture {
        let mut picture = self.subtree(top);
        detours::lead(&mut picture);
        let bounds = picture.bounds();
        picture.shift([-bounds.left, -bounds.top]);
        picture
    }

    /// With the middle of the state's top at the origin, and its detours not yet led to their ends.
    pub fn subtree(&self, state: usize) -> Picture {
        let lines = self.lines[&state].clone();
        let passes = |&(from, which): &(usize, usize)| {
            [from, self.tree.successors(from)[which]].contains(&state)
        };
        let frame = StateBox::new(state, lines, self.path.iter().any(passes));
        let bottom = frame.rect.bottom;
        let mut picture = Picture::default();
        picture.boxes.push(frame);
        if self.is_entered_from_another_part(state) {
            // To the left of the arrow that comes from above, whose label is to its right.
            let name = captions::state_name(state);
            let left = -BESIDE - name.width().ceil();
            picture.labels.push(Label::new([left, -LINE - 1.0], vec![name]));
        }
        let action = || captions::action(self.tree.listing, self.tree.step(state).unwrap_or(0));
        match self.tree.onward(state) {
            Onward::Unexplored => picture.labels.push(Label::centred([0.0, bottom + 2.0], dots())),
            Onward::End(outcomes) => {
                let ending = captions::ending(self.tree, self.marks, state, outcomes);
                picture.labels.push(Label::centred([0.0, bottom + 2.0], ending));
            }
            Onward::Next(next) => {
                let mut branch = self.branch(state, (0, *next), action());
                branch.arrows[0].is_private = self.tree.is_private(state);
                picture.add(branch, [0.0, bottom]);
            }
            Onward::Turn(sights) => {
                let branch = |(which, next): (usize, usize)| {
                    let label = captions::sight(self.tree, self.marks, state, &sights[which]);
                    self.branch(state, (which, next), label)
                };
                let mut branches = Vec::from_iter(self.branches(state).into_iter().map(branch));
                if sights.len() > branches.len() {
                    let label = captions::further(sights.len() - branches.len());
                    branches.push(loose_end(state, vec![label], dots()));
                }
                picture.labels.push(Label::new([BESIDE, bottom + 2.0], action()));
                picture.add(fork(branches, self.is_narrow), [0.0, bottom]);
            }
        }
        picture
    }

    /// An arrow down from the origin with its label, and all that hangs from it. The arrow comes first.
    fn branch(&self, from: usize, (which, to): (usize, usize), label: Vec<Formula>) -> Picture {
        let Some(&parent) = self.parents.get(&to) else { return loose_end(from, label, dots()) };
        let is_on_path = self.path.contains(&(from, which));
        let part = self.part_of(to);
        if part != self.part_of(from) {
            let mut picture = loose_end(from, label, captions::reference(to, part));
            picture.arrows[0].is_on_path = is_on_path;
            return picture;
        }
        let mut picture = stem(from, label);
        let arrow = &mut picture.arrows[0];
        arrow.is_on_path = is_on_path;
        arrow.to = Some(to);
        arrow.is_detour = parent != Some((from, which));
        if arrow.is_detour {
            arrow.points[1][1] += GRID;
        } else {
            let end = arrow.points[1];
            picture.add(self.subtree(to), end);
        }
        picture
    }
}

fn stem(from: usize, label: Vec<Formula>) -> Picture {
    let label = Label::new([BESIDE, 3.0], label);
    let points = vec![[0.0, 0.0], [0.0, label.rect.bottom + 6.0]];
    let arrow =
        Arrow { from, to: None, points, is_on_path: false, is_private: false, is_detour: false };
    Picture { boxes: Vec::new(), labels: vec![label], arrows: vec![arrow] }
}

fn dots() -> Formula {
    Formula::signs("⋮")
}

/// An arrow to where the picture is cut, with what stands in the place of the rest.
fn loose_end(from: usize, label: Vec<Formula>, rest: Formula) -> Picture {
    let mut picture = stem(from, label);
    let [x, y] = picture.arrows[0].points[1];
    picture.labels.push(Label::centred([x, y + 1.0], rest));
    picture
}

/// The least multiple of the grid by which `right` must move to be a gap away from all of `left`.
fn clearance(left: &[Rect], right: &Picture) -> f64 {
    let beside = |a: Rect, b: Rect| a.top < b.bottom + GAP && b.top < a.bottom + GAP;
    let pairs = right.rects().cartesian_product(left).filter(|&(rect, &other)| beside(rect, other));
    let overlaps = pairs.map(|(rect, other)| other.right + GAP - rect.left);
    (overlaps.fold(0.0, f64::max) / GRID).ceil() * GRID
}

/// Where branches stand side by side. With a `trunk`, a line may pass down between the two halves.
fn abreast(branches: &[Picture], has_trunk: bool) -> Vec<f64> {
    let mut taken = Vec::new();
    let mut places = Vec::new();
    let mut trunk = None;
    for (at, branch) in branches.iter().enumerate() {
        if has_trunk && at == branches.len() / 2 {
            let right = taken.iter().map(|rect: &Rect| rect.right).fold(0.0, f64::max);
            let x = *trunk.insert(((right + GAP / 2.0) / GRID).ceil() * GRID);
            taken.push(Rect::between([x - GAP / 2.0, 0.0], [x - GAP / 2.0, f64::MAX]));
        }
        let x = *places.push_mut(clearance(&taken, branch));
        taken.extend(branch.rects().map(|rect| rect.shifted([x, 0.0])));
    }
    let middle = (places[0].midpoint(places[places.len() - 1]) / GRID).round() * GRID;
    // A branch that is nearly under the turn is put right under it.
    let nearest = places.iter().copied().find(|place| (place - middle).abs() <= 3.0 * GRID);
    // So is one that is far longer than the rest, or a chain of turns would drift across the page.
    let heights = branches.iter().map(|branch| branch.bounds().height()).zip(&places);
    let longest = match Vec::from_iter(heights.sorted_by(|a, b| b.0.total_cmp(&a.0)))[..] {
        [(first, &place), (second, _), ..] if first > second + FAR_LONGER => Some(place),
        _ => None,
    };
    let middle = trunk.or(longest).or(nearest).unwrap_or(middle);
    places.into_iter().map(|place| place - middle).collect()
}

/// The branches of a turn, from the origin, with room for the turn's own label above them.
fn fork(mut branches: Vec<Picture>, is_narrow: bool) -> Picture {
    let in_a_row = if is_narrow && branches.len() > 2 {
        // A row is as high as its highest branch, so like goes with like.
        branches.sort_by_cached_key(|branch| branch.bounds().height() as u32);
        2
    } else {
        let places = abreast(&branches, false);
        let fits_a_page = places[places.len() - 1] - places[0] < PAGE_WIDTH;
        if fits_a_page { branches.len() } else { MAX_ABREAST }
    };
    let mut picture = Picture::default();
    let mut top = LINE + 5.0;
    while !branches.is_empty() {
        let row = Vec::from_iter(branches.drain(..in_a_row.min(branches.len())));
        for (x, mut branch) in abreast(&row, !branches.is_empty()).into_iter().zip(row) {
            let arrow = &mut branch.arrows[0];
            arrow.points.splice(0..0, [[-x, -top], [-x, 0.0]]);
            arrow.points.dedup();
            picture.add(branch, [x, top]);
        }
        top = picture.bounds().bottom + GAP;
    }
    picture
}
