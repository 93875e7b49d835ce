//! Fits a tree to a page of a paper: in one piece, and in parts if its letters would be too small.

use super::figure::MAX_EXTENT;
use super::layout::Layout;
use super::picture::{Picture, Rect};

/// The text of llncs is 347 by 549 points. The notes and a caption need some of that height.
const WIDTH: f64 = 347.0;
const HEIGHT: f64 = 480.0;

/// At this scale, letters of 8 points have 6.
const LEGIBLE: f64 = 0.75;

/// A tree that misses that scale by so little is not worth a second figure.
const TOLERANCE: f64 = 0.95;

/// What detours add to the width and the height of a picture, when they go round it.
const ROOM_FOR_DETOURS: f64 = 24.0;

pub(super) struct PaperFigure {
    pub whole: Picture,
    /// None, if the whole is legible or cannot be divided.
    pub parts: Vec<Picture>,
}

impl PaperFigure {
    pub fn of(layout: &Layout) -> Self {
        let root = layout.tops[0];
        let whole = best_picture(layout, root);
        // No division helps with a row of very many cards.
        let widest = whole.solids().map(Rect::width).fold(0.0, f64::max);
        let wanted = LEGIBLE.min(WIDTH / (1.5 * widest));
        let mut divided = layout.clone();
        if scale(whole.bounds()) < TOLERANCE * wanted {
            divide(&mut divided, root, wanted);
        }
        if divided.tops.len() == 1 {
            return Self { whole, parts: Vec::new() };
        }
        let reading_order = from_top_down(layout, root);
        divided.tops.sort_by_key(|top| reading_order.iter().position(|state| state == top));
        let parts = divided.tops.iter().map(|&top| best_picture(&divided, top)).collect();
        Self { whole, parts }
    }
}

/// By how much a picture must shrink to fit the page.
fn scale(bounds: Rect) -> f64 {
    (WIDTH / bounds.width()).min(HEIGHT / bounds.height()).min(1.0)
}

/// The wide or the narrow layout, whichever lets the part under `top` be larger, and that scale.
fn best_layout<'a>(layout: &Layout<'a>, top: usize) -> (Layout<'a>, f64) {
    let mut wide = layout.clone();
    if !wide.tops.contains(&top) {
        wide.tops.push(top);
    }
    let mut narrow = wide.clone();
    narrow.is_narrow = true;
    let [wide_bounds, narrow_bounds] = [&wide, &narrow].map(|layout| {
        // To lead the detours would take far longer than all the rest.
        let picture = layout.subtree(top);
        let has_detours = picture.arrows.iter().any(|arrow| arrow.is_detour);
        picture.bounds().grown(if has_detours { ROOM_FOR_DETOURS / 2.0 } else { 0.0 })
    });
    if scale(narrow_bounds) > scale(wide_bounds) && narrow_bounds.height() < MAX_EXTENT {
        (narrow, scale(narrow_bounds))
    } else {
        (wide, scale(wide_bounds))
    }
}

fn best_picture(layout: &Layout, top: usize) -> Picture {
    best_layout(layout, top).0.picture(top)
}

/// From the leaves up, makes a part of the largest subtree under each state until the rest fits.
fn divide(layout: &mut Layout, state: usize, wanted: f64) {
    let mut children = layout.children(state);
    for &child in &children {
        divide(layout, child, wanted);
    }
    // A reference to a single box would save next to nothing.
    children.retain(|&child| !layout.children(child).is_empty());
    children.sort_by_cached_key(|&child| {
        let bounds = layout.subtree(child).bounds();
        (bounds.width() * bounds.height()) as u64
    });
    while let Some(largest) = children.pop()
        && best_layout(layout, state).1 < wanted
    {
        layout.tops.push(largest);
    }
}

/// The states under this one, depth first.
fn from_top_down(layout: &Layout, state: usize) -> Vec<usize> {
    let below = layout.children(state).into_iter().flat_map(|child| from_top_down(layout, child));
    [state].into_iter().chain(below).collect()
}
