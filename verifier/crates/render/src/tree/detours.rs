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
struct Crossroads {
    is_blocked: bool,
    /// Across, and upright.
    traffic: [Traffic; 2],
}

struct Streets {
    first: (i32, i32),
    last: (i32, i32),
    points: Vec<Crossroads>,
}

/// The points of the grid within a rectangle.
fn within(rect: Rect) -> impl Iterator<Item = (i32, i32)> {
    let lines = |low: f64, high: f64| (low / GRID).ceil() as i32..=(high / GRID).floor() as i32;
    itertools::iproduct!(lines(rect.left, rect.right), lines(rect.top, rect.bottom))
}

pub(super) fn lead(picture: &mut Picture) {
    let mut detours =
        Vec::from_iter((0..picture.arrows.len()).filter(|&at| picture.arrows[at].is_detour));
    if detours.is_empty() {
        return;
    }
    let mut streets = Streets::new(picture);
    let target = |at: usize| {
        let frame = picture.boxes.iter().find(|frame| Some(frame.state) == picture.arrows[at].to);
        frame
            .map(|frame| (frame.state, frame.rect))
            .expect("a detour leads to a state that is drawn")
    };
    let start = |at: usize| picture.arrows[at].points[picture.arrows[at].points.len() - 1];
    // Short ones first, so that long ones go around them.
    detours.sort_by_key(|&at| (start(at)[1] - target(at).1.top).abs() as u32);
    let jobs = Vec::from_iter(detours.into_iter().map(|at| (at, start(at), target(at))));
    for (at, start, (state, frame)) in jobs {
        let arrow = &mut picture.arrows[at];
        arrow.points.pop();
        let known = arrow.points.len();
        arrow.points.extend(streets.route(start, state, frame));
        arrow
            .segments()
            .skip(known - 1)
            .for_each(|segment| streets.note(segment, Traffic::To(state)));
    }
}

impl Streets {
    fn new(picture: &Picture) -> Self {
        let (bounds, line) = (picture.bounds(), |at: f64| (at / GRID) as i32);
        let first = (line(bounds.left) - MARGIN, line(bounds.top) - MARGIN);
        let last = (line(bounds.right) + MARGIN, line(bounds.bottom) + MARGIN);
        let count = (last.0 - first.0 + 1) as usize * (last.1 - first.1 + 1) as usize;
        let mut streets = Self { first, last, points: vec![Crossroads::default(); count] };
        let frames = picture.boxes.iter().map(|frame| frame.rect.grown(GRID));
        for point in
            frames.chain(picture.labels.iter().map(|label| label.rect.grown(3.0))).flat_map(within)
        {
            streets.at(point).iter().for_each(|&index| streets.points[index].is_blocked = true);
        }
        for segment in picture.arrows.iter().flat_map(|arrow| arrow.segments()) {
            streets.note(segment, Traffic::Other);
        }
        streets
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
    fn toll(&self, point: (i32, i32), is_upright: bool, state: usize) -> Option<u32> {
        let Crossroads { is_blocked, traffic } = self.points[self.at(point)?];
        let cost =
            |upright: bool, of_detour: u32, of_branch: u32| match traffic[usize::from(upright)] {
                Traffic::To(other) if other != state => of_detour,
                Traffic::None | Traffic::To(_) => 0,
                Traffic::Other => of_branch,
            };
        let toll = 1
            + cost(is_upright, OVERLAP, OVERLAP)
            + cost(!is_upright, CROSSING_A_DETOUR, CROSSING_A_BRANCH);
        (!is_blocked).then_some(toll)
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
                Some(((next, way), corner + self.toll(next, way.0 == 0, state)?))
            })
        };
        let found =
            astar(&(start, DOWN), onward, |step| distance(step.0), |step| distance(step.0) == 0);
        let steps =
            found.map(|(steps, _)| steps).expect("subtrees leave a gap on every side of a box");
        let end = steps[steps.len() - 1];
        let inward = (if end.0.0 == sides[0] { 1 } else { -1 }, 0);
        let ways = steps.iter().skip(1).map(|step| step.1).chain([inward]);
        let corners = steps.iter().zip(ways).filter(|(step, next)| step.1 != *next);
        let mut points = Vec::from_iter(
            corners.map(|(((x, y), _), _)| [*x, *y].map(|line| f64::from(line) * GRID)),
        );
        points
            .push([if inward.0 > 0 { frame.left } else { frame.right }, f64::from(height) * GRID]);
        points
    }
}
