//! Builds a chain, by making each step of the card machine on each row that can come to it.

use std::sync::Arc;

use graph_shuffle::machine::{Chance, Effect, Halt, Law, Lying, Move, Playable};
use hashbrown::HashMap;

use super::graph::{Chain, Node, Transition};
use super::limits::Limits;
use super::packed::PackedRow;
use super::reductions::Reductions;
use super::rows::{ENTRY_BYTES, NodeRow, RowNumber, Rows};
use super::sites::{Action, Look, Site, Sites};
use crate::budget::{Limit, Stop};
use crate::spread::{Orbit, Spread, check_size, ln_orders};
use base::memory::{self, for_entry};
use base::progress::{Control, Unit};

/// With so many first rows, the share of them that is done is a fair measure of progress.
const MANY_FIRST_ROWS: usize = 16;
/// Once the rows of earlier first rows take so much memory, they are dropped.
const SHARED_BYTES: usize = 1 << 28;
/// The memory that the searches of a finished chain take, for each node and for each transition.
const SEARCH_BYTES: (usize, usize) = (128, 16);

impl<E: Clone> Chain<E> {
    /// The protocols must have one program, and first rows that look alike.
    pub fn of<P: Playable<Ending = E>>(
        protocols: impl ExactSizeIterator<Item = P>,
        limits: Limits,
        control: &Control,
    ) -> Result<Self, Stop> {
        Self::reduced(protocols, Arc::default(), limits, control)
    }

    pub fn reduced<P: Playable<Ending = E>>(
        protocols: impl ExactSizeIterator<Item = P>,
        reductions: Arc<Reductions>,
        limits: Limits,
        control: &Control,
    ) -> Result<Self, Stop> {
        let mut chain = Self {
            sites: Sites::new(reductions),
            nodes: Vec::new(),
            transitions: Vec::new(),
            starts: Vec::new(),
            endings: Vec::new(),
        };
        let counts_rows = protocols.len() < MANY_FIRST_ROWS;
        if counts_rows {
            control.begin_counting(Unit::Rows);
        } else {
            control.begin(protocols.len() as u64);
        }
        let mut known = Known::default();
        for protocol in protocols {
            let first = chain.nodes.len() as u32;
            chain.starts.push(first);
            let kept_bytes = known.rows.bytes + known.rows.bytes_of_nodes();
            if !chain.sites.reductions.shares_rows
                || kept_bytes > SHARED_BYTES.min(limits.bytes / 4)
            {
                known = Known { rows: Rows::new(first), orbits: HashMap::new() };
            }
            known.rows.first = first;
            let earlier_orbits = known.orbits.len();
            let (chain, known) = (&mut chain, &mut known);
            Builder { chain, known, earlier_orbits, protocol, limits, control, counts_rows }
                .run()?;
            if !counts_rows {
                control.advance(1);
            }
        }
        drop(known);
        memory::claim(chain.len() * SEARCH_BYTES.0 + chain.transitions.len() * SEARCH_BYTES.1)?;
        // What follows is a walk over the chain, whose budget counts them.
        control.begin_counting(Unit::Operations);
        Ok(chain)
    }
}

/// What one first row can leave to the next.
#[derive(Default)]
struct Known {
    rows: Rows,
    /// The row that stands for the orbit of a row at a site.
    orbits: HashMap<(u32, PackedRow), RowNumber>,
}

/// Adds the nodes of one first row.
struct Builder<'a, P: Playable> {
    chain: &'a mut Chain<P::Ending>,
    known: &'a mut Known,
    /// The entries of orbits that do not count against this first row's limit.
    earlier_orbits: usize,
    protocol: P,
    limits: Limits,
    control: &'a Control,
    counts_rows: bool,
}

impl<P: Playable<Ending: Clone>> Builder<'_, P> {
    fn run(mut self) -> Result<(), Stop> {
        let origin = self.chain.starts.len() as u32 - 1;
        let earlier = self.chain.transitions.len();
        let mut node = self.go_on(None, None, self.protocol.first_row())?;
        while node < self.known.rows.next_node() {
            self.heed_interruption()?;
            let NodeRow { row, twin } = self.known.rows.of_node(node);
            let site = self.known.rows.get(row).0;
            let private_look = match twin {
                // Condition F7: only a restart depends on the first row.
                Some(twin) if !self.chain.sites.get(site).restarts() => {
                    self.copy(twin)?;
                    self.chain.nodes[twin as usize].private_look
                }
                _ => self.expand(node, site, self.known.rows.get(row).1.clone())?,
            };
            let transitions = self.chain.transitions.len();
            if transitions - earlier > self.limits.transitions {
                return Err(Stop::Beyond(Limit::Transitions(self.limits.transitions)));
            }
            let transitions = transitions as u32;
            push(&mut self.chain.nodes, Node { site, origin, transitions, private_look })?;
            node += 1;
        }
        Ok(())
    }

    /// Adds the transitions that a node of an earlier first row has.
    fn copy(&mut self, twin: u32) -> Result<(), Stop> {
        for index in 0..self.chain.transitions(twin).len() {
            let Transition { to: earlier, look } = self.chain.transitions(twin)[index];
            let (to, is_new) = self.node_of(self.known.rows.of_node(earlier).row)?;
            if is_new && self.chain.transitions(earlier).is_empty() {
                let ending = self.chain.ending(earlier).expect("only an ending has no way on");
                self.add_ending(to, ending.clone())?;
            }
            self.link(to, look)?;
        }
        Ok(())
    }

    /// Adds the transitions of a node, and gives its private look.
    fn expand(&mut self, node: u32, at: u32, packed: PackedRow) -> Result<Option<Look>, Stop> {
        let site = self.chain.sites.get(at).clone();
        let row = packed.unpacked(site.template.as_ref());
        match &site.action {
            Action::Ended => {}
            Action::Idle => self.link(node, None)?,
            Action::Certain => {
                let op = site.step.as_ref().expect("a step to take").op();
                let view = || Lying::visible(&row);
                match self.protocol.program().effect(op, &mut site.onward.clone(), view)? {
                    Effect::Certain(made) => return self.make(at, &made, row),
                    Effect::Random(_) => unreachable!("a site's rows all look alike"),
                }
            }
            Action::Draw(Spread::Listed(outcomes)) => {
                for (outcome, _) in outcomes {
                    self.make(at, &chance(&site).resolve(outcome), row.clone())?;
                }
            }
            Action::Draw(Spread::Generated(generators)) => {
                let key = (at, packed);
                if !self.known.orbits.contains_key(&key) {
                    let orbit = self.orbit(&row, &site, generators)?;
                    let pick = site.within.expect("a draw from a group has a second half");
                    let least = self.number(pick, orbit.least())?;
                    // Only rows that look the same can come to this site, and be packed for it.
                    let shows = chance(&site).may_show(&row);
                    let looks = |row: &[Lying]| shows.then(|| Lying::visible(row));
                    let view = looks(&row);
                    let alike = orbit.rows.iter().filter(|other| looks(other) == view);
                    let packed = alike.map(|row| PackedRow::new(row, site.template.as_ref()));
                    for row in packed {
                        let entry = for_entry(
                            self.known.orbits.len(),
                            self.known.orbits.capacity(),
                            ENTRY_BYTES,
                        );
                        memory::claim(entry + row.bytes())?;
                        self.known.orbits.insert((at, row), least);
                    }
                    self.known.rows.bytes += orbit.rows.len() * key.1.bytes();
                }
                let (to, _) = self.node_of(self.known.orbits[&key])?;
                self.link(to, None)?;
            }
            Action::Sort(sorting) => {
                let pick = site.within.expect("a sorting has a second half");
                let to = self.node(pick, &sorting.sorted(&row))?;
                self.link(to, None)?;
            }
            Action::PickTies(sorting) => {
                let look = if sorting.is_opened_at_once {
                    None
                } else {
                    Some(self.chain.sites.look(&sorting.opened(&row)))
                };
                let watch = |orbit: &Orbit| self.watch(orbit);
                for row in sorting.outcomes(row, chance(&site), self.largest_orbit(), watch)? {
                    let to = self.go_on(Some(at), look, row)?;
                    self.link(to, look)?;
                }
            }
            // Condition E8: a uniform element of a group gives each row of an orbit the same weight.
            Action::Pick(generators) => {
                let shows = chance(&site).may_show(&row);
                for row in self.orbit(&row, &site, generators)?.rows {
                    let look = shows.then(|| self.chain.sites.look(&row));
                    let to = self.go_on(Some(at), look, row)?;
                    self.link(to, look)?;
                }
            }
        }
        Ok(None)
    }

    fn orbit(&self, row: &[Lying], site: &Site, generators: &[Vec<u32>]) -> Result<Orbit, Stop> {
        if let Chance::Shuffle(piles, Law::Scramble(_)) = chance(site) {
            check_size(ln_orders(piles, row), self.largest_orbit())?;
        }
        Orbit::watched(row, chance(site), generators, self.largest_orbit(), |orbit| {
            self.watch(orbit)
        })
    }

    fn watch(&self, Orbit { rows, .. }: &Orbit) -> Result<(), Stop> {
        memory::claim(
            for_entry(rows.len(), rows.capacity(), ENTRY_BYTES) + size_of_val(&rows[0][..]),
        )?;
        self.note_row()
    }

    fn heed_interruption(&self) -> Result<(), Stop> {
        if self.control.interrupted() { Err(Stop::Interrupted) } else { Ok(()) }
    }

    /// One node can lead to millions of rows, so each row counts, and may be the last.
    fn note_row(&self) -> Result<(), Stop> {
        if self.counts_rows {
            self.control.advance(1);
        }
        self.heed_interruption()
    }

    /// The rows of an orbit are whole while it is searched.
    fn largest_orbit(&self) -> usize {
        let each = 64 + self.protocol.program().cards() * size_of::<Lying>();
        self.limits.rows.min(self.limits.bytes / each)
    }

    /// Makes a move on a row at a site, and adds the transition. Gives what only its player sees.
    fn make(&mut self, at: u32, made: &Move, mut row: Vec<Lying>) -> Result<Option<Look>, Stop> {
        let shows = match made {
            Move::Turn(_) => true,
            Move::Shuffle(piles, _) => piles.iter().flatten().any(|&at| row[at].face_up),
            Move::Stay
            | Move::Permute(_)
            | Move::Private(_)
            | Move::End(_)
            | Move::Restart
            | Move::Abort(_) => false,
        };
        let private_look = match made {
            Move::Private(private) if !private.seen().is_empty() => {
                let mut seen = row.clone();
                private.seen().iter().for_each(|&position| seen[position].face_up = true);
                Some(self.chain.sites.look(&seen))
            }
            _ => None,
        };
        let halt = made.apply(&mut row).err();
        let look = shows.then(|| self.chain.sites.look(&row));
        let to = match halt {
            None => self.go_on(Some(at), look, row)?,
            Some(Halt::Restarted) => {
                let rows = &self.known.rows;
                let &(start, _) = rows.get(rows.of_node(rows.first).row);
                self.chain.sites.joins.insert(start);
                rows.first
            }
            Some(halt) => {
                let ended = self.chain.sites.get(at).within.expect("a site for runs that halt");
                self.end(ended, row, Some(halt))?
            }
        };
        self.link(to, look)?;
        Ok(private_look)
    }

    /// The node that a row comes to next.
    fn go_on(
        &mut self,
        from: Option<u32>,
        look: Option<Look>,
        mut row: Vec<Lying>,
    ) -> Result<u32, Stop> {
        let program = self.protocol.program();
        let passage = self.chain.sites.passage(program, (from, look), &row, self.limits)?;
        for made in &passage.moves {
            made.apply(&mut row).expect("a passage turns no card up");
        }
        let to = passage.to;
        match self.chain.sites.get(to).action {
            Action::Ended => self.end(to, row, None),
            _ => self.node(to, &row),
        }
    }

    fn end(&mut self, site: u32, row: Vec<Lying>, halt: Option<Halt>) -> Result<u32, Stop> {
        let number = self.number(site, &row)?;
        let (node, is_new) = self.node_of(number)?;
        if is_new {
            self.add_ending(node, self.protocol.ending(halt.map_or(Ok(&row), Err)))?;
        }
        Ok(node)
    }

    fn add_ending(&mut self, node: u32, ending: P::Ending) -> Result<(), Stop> {
        // An ending has at most a number for each card.
        memory::claim(self.protocol.program().cards() * size_of::<usize>())?;
        push(&mut self.chain.endings, (node, ending))
    }

    fn number(&mut self, site: u32, row: &[Lying]) -> Result<RowNumber, Stop> {
        let packed = PackedRow::new(row, self.chain.sites.get(site).template.as_ref());
        Ok(self.known.rows.number(site, packed)?)
    }

    fn node(&mut self, site: u32, row: &[Lying]) -> Result<u32, Stop> {
        let number = self.number(site, row)?;
        Ok(self.node_of(number)?.0)
    }

    /// The node of a row, and whether it is new.
    fn node_of(&mut self, row: RowNumber) -> Result<(u32, bool), Stop> {
        let (node, is_new) = self.known.rows.node(row)?;
        if is_new {
            self.note_row()?;
        }
        let Known { rows, orbits } = &*self.known;
        let nodes = (rows.next_node() - rows.first) as usize;
        if nodes.max(orbits.len() - self.earlier_orbits) > self.limits.rows {
            return Err(Stop::Beyond(Limit::Rows(self.limits.rows)));
        }
        let of_chain =
            size_of_val(&self.chain.nodes[..]) + size_of_val(&self.chain.transitions[..]);
        if of_chain.max(rows.bytes + self.chain.sites.bytes) > self.limits.bytes {
            return Err(Stop::Beyond(Limit::Bytes(self.limits.bytes)));
        }
        Ok((node, is_new))
    }

    fn link(&mut self, to: u32, look: Option<Look>) -> Result<(), Stop> {
        push(&mut self.chain.transitions, Transition { to, look })
    }
}

fn push<T>(list: &mut Vec<T>, item: T) -> Result<(), Stop> {
    memory::claim(for_entry(list.len(), list.capacity(), size_of::<T>()))?;
    list.push(item);
    Ok(())
}

fn chance(site: &Site) -> Chance<'_> {
    site.step.as_ref().and_then(|step| Chance::of(step.op())).expect("the site of a draw")
}
