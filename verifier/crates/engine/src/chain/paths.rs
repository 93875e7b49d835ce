//! Questions on which runs are possible, whatever their probabilities.

use std::collections::VecDeque;

use graph_shuffle::machine::{Chance, Lying};
use hashbrown::HashMap;

use super::graph::{Chain, Observer, Transition};
use super::packed::PackedRow;
use super::sites::{Action, Look};
use crate::spread::{Orbit, Spread};

/// The beginning of a run: each node that it leaves with the index of the transition, and the node
/// that it comes to.
pub struct Course {
    pub taken: Vec<(u32, usize)>,
    pub last: u32,
}

/// A first row's nodes, each after all those that it leads to, unless they lead back to it.
pub struct Postorder {
    pub nodes: Vec<u32>,
    /// Whether some run can come to a node twice.
    pub has_loop: bool,
}

/// A queue that gives those with the fewest looks first, if each has at most one more than the last.
pub(super) fn enqueue<T>(queue: &mut VecDeque<T>, look: Option<Look>, item: T) {
    if look.is_some() { queue.push_back(item) } else { queue.push_front(item) }
}

impl<E> Chain<E> {
    pub fn postorder(&self, origin: usize) -> Postorder {
        #[derive(Clone, Copy, PartialEq)]
        enum Progress {
            Unseen,
            Open,
            Done,
        }
        let nodes = self.nodes_of(origin);
        let mut progress = vec![Progress::Unseen; nodes.len()];
        progress[0] = Progress::Open;
        let mut order = Postorder { nodes: Vec::with_capacity(nodes.len()), has_loop: false };
        let mut stack = vec![(nodes.start, self.transitions(nodes.start).iter())];
        while let Some((node, onward)) = stack.last_mut() {
            let Some(&Transition { to, .. }) = onward.next() else {
                progress[(*node - nodes.start) as usize] = Progress::Done;
                order.nodes.push(*node);
                stack.pop();
                continue;
            };
            let next = &mut progress[(to - nodes.start) as usize];
            order.has_loop |= *next == Progress::Open;
            if *next == Progress::Unseen {
                *next = Progress::Open;
                stack.push((to, self.transitions(to).iter()));
            }
        }
        order
    }

    /// For each node, the fewest looks with which a run can go from there to its end.
    pub fn looks_to_the_end(&self) -> Vec<Option<u32>> {
        let mut fewest = vec![None; self.len()];
        for nodes in (0..self.starts.len()).map(|origin| self.nodes_of(origin)) {
            let mut sources = vec![Vec::new(); nodes.len()];
            for node in nodes.clone() {
                for transition in self.transitions(node) {
                    sources[(transition.to - nodes.start) as usize].push((node, transition.look));
                }
            }
            let ended = nodes.clone().filter(|&node| self.transitions(node).is_empty());
            let mut queue = VecDeque::from_iter(ended.map(|node| (node, 0)));
            while let Some((node, looks)) = queue.pop_front() {
                if fewest[node as usize].is_none() {
                    fewest[node as usize] = Some(looks);
                    for &(source, look) in &sources[(node - nodes.start) as usize] {
                        enqueue(&mut queue, look, (source, looks + u32::from(look.is_some())));
                    }
                }
            }
        }
        fewest
    }

    /// A course with the fewest looks to a node that is `wanted`, from the earliest first row.
    pub fn shortest_course(&self, wanted: impl Fn(u32) -> bool) -> Option<Course> {
        let mut origins = Vec::from_iter((0..self.len() as u32).filter(|&node| wanted(node)));
        origins.dedup_by_key(|node| self.origin(*node));
        let courses = origins.into_iter().filter_map(|node| {
            self.search(Observer::PUBLIC, self.origin(node), |_, _| Some(0), |node, _| wanted(node))
        });
        courses.min_by_key(|course| self.looks(course).count())
    }

    /// A shortest course to a node from which no run can end.
    pub fn course_without_end(&self) -> Option<Course> {
        let to_the_end = self.looks_to_the_end();
        self.shortest_course(|node| to_the_end[node as usize].is_none())
    }

    /// A course with exactly these looks, to a node that is `wanted`.
    pub fn course_along(
        &self,
        observer: Observer,
        origin: usize,
        looks: &[Look],
        wanted: impl Fn(u32) -> bool,
    ) -> Option<Course> {
        let after = |seen: usize, look| (looks.get(seen) == Some(&look)).then_some(seen + 1);
        self.search(observer, origin, after, |node, seen| seen == looks.len() && wanted(node))
    }

    /// Searches the pairs of a node and a count, which `after` changes at each look or refuses to.
    fn search(
        &self,
        observer: Observer,
        origin: usize,
        after: impl Fn(usize, Look) -> Option<usize>,
        wanted: impl Fn(u32, usize) -> bool,
    ) -> Option<Course> {
        let mut came_by = HashMap::new();
        let mut queue = VecDeque::from([((self.starts[origin], 0), None)]);
        while let Some((here @ (node, count), by)) = queue.pop_front() {
            if came_by.try_insert(here, by).is_err() {
                continue;
            }
            if wanted(node, count) {
                let back = std::iter::successors(by, |(earlier, _)| came_by[earlier]);
                let mut taken = Vec::from_iter(back.map(|((node, _), index)| (node, index)));
                taken.reverse();
                return Some(Course { taken, last: node });
            }
            let private_look = self.private_look(observer, node);
            // Backwards, so that among equal courses the one with the first outcomes is found.
            for (index, &Transition { to, look, .. }) in
                self.transitions(node).iter().enumerate().rev()
            {
                let look = look.or(private_look);
                if let Some(count) = look.map_or(Some(count), |look| after(count, look)) {
                    enqueue(&mut queue, look, ((to, count), Some((here, index))));
                }
            }
        }
        None
    }

    pub fn looks<'a>(&'a self, course: &'a Course) -> impl Iterator<Item = Look> + 'a {
        course.taken.iter().filter_map(|&(node, index)| self.transitions(node)[index].look)
    }

    /// Gives the card machine the outcome of each draw of a course in turn, for the row at hand.
    pub fn draws<'a>(
        &'a self,
        course: &'a Course,
    ) -> impl FnMut(Chance, &[Lying]) -> Option<Vec<u32>> + 'a {
        let is_choice = |&&(node, _): &&(u32, usize)| {
            matches!(
                self.action(node),
                Action::Draw(Spread::Listed(_)) | Action::Pick(_) | Action::PickTies(_)
            )
        };
        let mut choices = course.taken.iter().filter(is_choice);
        move |chance, row| {
            let &(node, index) = choices.next()?;
            // The chain's outcomes are those of the row without its dead cards.
            let template = self.sites.get(self.site(node)).template.as_ref();
            let row = &PackedRow::new(row, template).unpacked(template);
            match self.action(node) {
                Action::Draw(Spread::Listed(outcomes)) => Some(outcomes[index].0.clone()),
                Action::Pick(generators) => {
                    let orbit = |row: &[Lying]| Orbit::of(row, chance, generators, usize::MAX).ok();
                    let from_here = orbit(row)?;
                    from_here.outcome(orbit(from_here.least())?.rows.get_index(index)?, generators)
                }
                Action::PickTies(sorting) => sorting.outcome(row, chance, index),
                _ => None,
            }
        }
    }
}
