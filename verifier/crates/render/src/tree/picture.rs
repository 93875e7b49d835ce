//! A tree as boxes, labels and arrows with their places, in points from the top left.

use super::formula::{Atom, Formula, LINE, widest};

/// Between a box's frame and its text, and between its two columns.
pub(super) const PADDING: f64 = 4.0;
pub(super) const COLUMN_GAP: f64 = 6.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Rect {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

#[derive(Debug)]
pub(super) struct StateBox {
    pub state: usize,
    pub rect: Rect,
    pub lines: Vec<[Formula; 2]>,
    /// The width of the column of cards.
    pub cards: f64,
    pub is_on_path: bool,
}

#[derive(Debug)]
pub(super) struct Label {
    pub rect: Rect,
    pub lines: Vec<Formula>,
}

/// A line from a box, with right angles.
#[derive(Debug)]
pub(super) struct Arrow {
    pub from: usize,
    /// The state that it points to. An arrow to a state that is not drawn has none.
    pub to: Option<usize>,
    pub points: Vec<[f64; 2]>,
    pub is_on_path: bool,
    /// Whether only its player knows what the step comes to.
    pub is_private: bool,
    /// Whether its state is drawn elsewhere, so that it has yet to be led there.
    pub is_detour: bool,
}

#[derive(Debug, Default)]
pub(super) struct Picture {
    pub boxes: Vec<StateBox>,
    pub labels: Vec<Label>,
    pub arrows: Vec<Arrow>,
}

impl Rect {
    pub fn between([x, y]: [f64; 2], [u, v]: [f64; 2]) -> Self {
        Self { left: x.min(u), top: y.min(v), right: x.max(u), bottom: y.max(v) }
    }

    pub fn width(self) -> f64 {
        self.right - self.left
    }

    pub fn height(self) -> f64 {
        self.bottom - self.top
    }

    pub fn middle(self) -> f64 {
        self.left.midpoint(self.right)
    }

    #[must_use]
    pub fn grown(self, by: f64) -> Self {
        Self::between([self.left - by, self.top - by], [self.right + by, self.bottom + by])
    }

    #[must_use]
    pub fn shifted(self, [x, y]: [f64; 2]) -> Self {
        Self::between([self.left + x, self.top + y], [self.right + x, self.bottom + y])
    }
}

impl StateBox {
    /// With the middle of its top at the origin.
    pub fn new(state: usize, lines: Vec<[Formula; 2]>, is_on_path: bool) -> Self {
        let cards = widest(lines.iter().map(|[cards, _]| cards));
        let forms = widest(lines.iter().map(|[_, form]| form));
        let half = ((cards + COLUMN_GAP + forms) / 2.0 + PADDING).ceil();
        let rect = Rect::between([-half, 0.0], [half, LINE * lines.len() as f64 + PADDING]);
        Self { state, rect, lines, cards, is_on_path }
    }
}

impl Label {
    pub fn new([left, top]: [f64; 2], lines: Vec<Formula>) -> Self {
        let far = [left + widest(&lines).ceil(), top + LINE * lines.len() as f64];
        Self { rect: Rect::between([left, top], far), lines }
    }

    pub fn centred([middle, top]: [f64; 2], line: Formula) -> Self {
        Self::new([middle - (line.width() / 2.0).ceil(), top], vec![line])
    }
}

impl Arrow {
    pub fn segments(&self) -> impl Iterator<Item = Rect> {
        self.points.windows(2).map(|ends| Rect::between(ends[0], ends[1]))
    }
}

impl Picture {
    /// The box of a state, if it is drawn.
    pub fn frame(&self, state: usize) -> Option<Rect> {
        self.boxes.iter().find(|frame| frame.state == state).map(|frame| frame.rect)
    }

    /// The boxes and the labels.
    pub fn solids(&self) -> impl Iterator<Item = Rect> {
        let frames = self.boxes.iter().map(|frame| frame.rect);
        frames.chain(self.labels.iter().map(|label| label.rect))
    }

    pub fn rects(&self) -> impl Iterator<Item = Rect> {
        self.solids().chain(self.arrows.iter().flat_map(Arrow::segments))
    }

    /// Whether X stands anywhere with this subscript.
    pub fn has_chance(&self, subscript: &str) -> bool {
        let in_boxes = self.boxes.iter().flat_map(|frame| frame.lines.as_flattened());
        let in_labels = self.labels.iter().flat_map(|label| &label.lines);
        let mut atoms = in_boxes.chain(in_labels).flat_map(|line| &line.0);
        atoms.any(|(atom, _)| matches!(atom, Atom::Chance(found) if found == subscript))
    }

    pub fn bounds(&self) -> Rect {
        let around = |a: Rect, b: Rect| Rect {
            left: a.left.min(b.left),
            top: a.top.min(b.top),
            right: a.right.max(b.right),
            bottom: a.bottom.max(b.bottom),
        };
        self.rects().reduce(around).unwrap_or(Rect::between([0.0; 2], [0.0; 2]))
    }

    pub fn shift(&mut self, by: [f64; 2]) {
        self.boxes.iter_mut().for_each(|frame| frame.rect = frame.rect.shifted(by));
        self.labels.iter_mut().for_each(|label| label.rect = label.rect.shifted(by));
        for point in self.arrows.iter_mut().flat_map(|arrow| &mut arrow.points) {
            *point = [point[0] + by[0], point[1] + by[1]];
        }
    }

    pub fn add(&mut self, mut other: Self, at: [f64; 2]) {
        other.shift(at);
        self.boxes.append(&mut other.boxes);
        self.labels.append(&mut other.labels);
        self.arrows.append(&mut other.arrows);
    }
}
