//! Leads an arrow to a state that is drawn elsewhere: around the boxes and labels, and into its side.

use pathfinding::directed::astar::astar;

use super::picture::{Picture, Rect};

/// Detours run along lines this far apart. Every upright arrow of the tree is on one.
pub(super) const GRID: f64 = 6.0;

/// The cost of a corner, of crossing another detour and of crossing a branch, in steps of the grid.
/// Running along an arrow that goes elsewhere is the last resort.
const CORNER: u32 = 5;
const CROSSING_A_DETOUR: u32 = 8;
const CROSSING_A_BRANCH: u32 = 40;
const OVERLAP: u32 = 200;

/// Lines of the grid around the picture.
const MARGIN: i32 = 6;

/// The most points of the grid, counted once for each detour.
const MAX_SEARCHED: f64 = 2e6;

const DOWN: (i32, i32) = (0, 1);

#[derive(Clone, Copy, Default, PartialEq)]
enum Traffic {
    #[default]
    None,
    /// Only detours to this state, which may join.
    To(usize),
    Other,
}

#[derive(Clone, Copy, Default)]
struct GridPoint {
    is_blocked: bool,
    /// Across, and upright.
    traffic: [Traffic; 2],
}

struct Grid {
    first: (i32, i32),
    last: (i32, i32),
    points: Vec<GridPoint>,
}

/// The points of the grid within a rectangle.
fn within(rect: Rect) -> impl Iterator<Item = (i32, i32)> {
    let lines = |low: f64, high: f64| (low / GRID).ceil() as i32..=(high / GRID).floor() as i32;
    itertools::iproduct!(lines(rect.left, rect.right), lines(rect.top, rect.bottom))
}

/// Whether they can be led in a moment. The search for each may cover the whole grid.
pub(super) fn are_few_enough(picture: &Picture) -> bool {
    let detours = picture.arrows.iter().filter(|arrow| arrow.is_detour).count();
    let bounds = picture.bounds();
    detours as f64 * (bounds.width() / GRID) * (bounds.height() / GRID) <= MAX_SEARCHED
}

pub(super) fn lead(picture: &mut Picture) {
    let mut detours = Vec::new();
    for (at, arrow) in picture.arrows.iter().enumerate() {
        if arrow.is_detour
            && let Some(state) = arrow.to
        {
            let frame = picture.frame(state).expect("a detour leads to a state that is drawn");
            detours.push((at, arrow.points[arrow.points.len() - 1], state, frame));
        }
    }
    if detours.is_empty() {
        return;
    }
    let mut grid = Grid::new(picture);
    // Short ones first, so that long ones go around them.
    detours.sort_by_key(|(_, start, _, frame)| (start[1] - frame.top).abs() as u32);
    for (at, start, state, frame) in detours {
        let arrow = &mut picture.arrows[at];
        arrow.points.pop();
        let known = arrow.points.len();
        arrow.points.extend(grid.route(start, state, frame));
        for segment in arrow.segments().skip(known - 1) {
            grid.note(segment, Traffic::To(state));
        }
    }
}

impl Grid {
    fn new(picture: &Picture) -> Self {
        let bounds = picture.bounds();
        let line = |at: f64| (at / GRID) as i32;
        let first = (line(bounds.left) - MARGIN, line(bounds.top) - MARGIN);
        let last = (line(bounds.right) + MARGIN, line(bounds.bottom) + MARGIN);
        let count = (last.0 - first.0 + 1) as usize * (last.1 - first.1 + 1) as usize;
        let mut grid = Self { first, last, points: vec![GridPoint::default(); count] };
        let frames = picture.boxes.iter().map(|frame| frame.rect.grown(GRID));
        let labels = picture.labels.iter().map(|label| label.rect.grown(3.0));
        for point in frames.chain(labels).flat_map(within) {
            if let Some(index) = grid.at(point) {
                grid.points[index].is_blocked = true;
            }
        }
        for segment in picture.arrows.iter().flat_map(|arrow| arrow.segments()) {
            grid.note(segment, Traffic::Other);
        }
        grid
    }

    fn at(&self, (x, y): (i32, i32)) -> Option<usize> {
        let (first, last) = (self.first, self.last);
        let is_inside = (first.0..=last.0).contains(&x) && (first.1..=last.1).contains(&y);
        is_inside.then(|| {
            (x - first.0) as usize * (last.1 - first.1 + 1) as usize + (y - first.1) as usize
        })
    }

    fn note(&mut self, segment: Rect, traffic: Traffic) {
        let axis = usize::from(segment.width() == 0.0);
        for point in within(segment.grown(GRID - 1.0)) {
            if let Some(index) = self.at(point) {
                let known = &mut self.points[index].traffic[axis];
                *known =
                    if [Traffic::None, traffic].contains(known) { traffic } else { Traffic::Other };
            }
        }
    }

    /// The cost of a step onto a point, unless it is blocked.
    fn step_cost(&self, point: (i32, i32), is_upright: bool, state: usize) -> Option<u32> {
        let GridPoint { is_blocked, traffic } = self.points[self.at(point)?];
        let cost =
            |upright: bool, of_detour: u32, of_branch: u32| match traffic[usize::from(upright)] {
                Traffic::To(other) if other != state => of_detour,
                Traffic::None | Traffic::To(_) => 0,
                Traffic::Other => of_branch,
            };
        let along = cost(is_upright, OVERLAP, OVERLAP);
        let across = cost(!is_upright, CROSSING_A_DETOUR, CROSSING_A_BRANCH);
        if is_blocked { None } else { Some(1 + along + across) }
    }

    /// The corners of a cheapest way from the end of an upright stem into a side of a box, and its end.
    fn route(&self, [x, y]: [f64; 2], state: usize, frame: Rect) -> Vec<[f64; 2]> {
        let start = ((x / GRID).round() as i32, (y / GRID).floor() as i32);
        let sides = [
            ((frame.left - GRID) / GRID).ceil() as i32 - 1,
            ((frame.right + GRID) / GRID).floor() as i32 + 1,
        ];
        // The middle of the side, where the eye looks for it.
        let height = (frame.top.midpoint(frame.bottom) / GRID).round() as i32;
        let distance = |(x, y): (i32, i32)| {
            x.abs_diff(sides[0]).min(x.abs_diff(sides[1])) + y.abs_diff(height)
        };
        let onward = |&(point, (dx, dy)): &((i32, i32), (i32, i32))| {
            let ways = [((dx, dy), 0), ((dy, dx), CORNER), ((-dy, -dx), CORNER)].into_iter();
            ways.filter_map(move |(way, corner)| {
                let next = (point.0 + way.0, point.1 + way.1);
                Some(((next, way), corner + self.step_cost(next, way.0 == 0, state)?))
            })
        };
        let estimate = |&(point, _): &_| distance(point);
        let (steps, _) = astar(&(start, DOWN), onward, estimate, |step| estimate(step) == 0)
            .expect("subtrees leave a gap on every side of a box");
        let end = steps[steps.len() - 1];
        let inward = (if end.0.0 == sides[0] { 1 } else { -1 }, 0);
        let ways = steps.iter().skip(1).map(|step| step.1).chain([inward]);
        let corners = steps.iter().zip(ways).filter(|(step, next)| step.1 != *next);
        let side = if inward.0 > 0 { frame.left } else { frame.right };
        let corners = corners.map(|(&((x, y), _), _)| [f64::from(x) * GRID, f64::from(y) * GRID]);
        corners.chain([[side, f64::from(height) * GRID]]).collect()
    }
}
