//! Whom a run is shown to, and so what of it may be told.

use graph_shuffle::Error;
use graph_shuffle::machine::unknown_name;
use itertools::Itertools;

use super::{names, private, witness};
use base::error::reject;
use function::coalition::Coalition;
use function::ending::Outcome;
use function::listing::{Face, Listing, StepRole};
use function::run::Run;
use read::wording::listed;

#[derive(Clone, Debug, PartialEq)]
pub enum Audience {
    /// Is told the input and how the run ends, and sees what is public.
    Reader,
    /// Also sees the face-down cards, the shuffles' outcomes and every secret.
    AllSeeing,
    /// They pool what they see, and are told nothing else.
    Players(Coalition),
}

impl Audience {
    pub fn of_players(listing: &Listing, names: &[String]) -> Result<Self, Error> {
        if !private::has_players(listing) {
            reject!("`--as` names a player, and the listing has none. Leave it out.");
        }
        let known = || listing.players().iter().map(|player| player.name.as_str());
        let mut players = Vec::new();
        for name in names.iter().map(|name| name.trim()) {
            let Some(player) = known().position(|known| known == name) else {
                let unknown = unknown_name("player", name, known());
                reject!("{unknown} The listing has {}.", listed(known()));
            };
            players.push(player);
        }
        Ok(Self::Players(Coalition(players.into_iter().sorted().dedup().collect())))
    }

    /// As much of an input as they know, such as `a = 1`. It may be nothing.
    pub fn input(&self, listing: &Listing, input: usize) -> String {
        let domain = listing.domain();
        let Self::Players(players) = self else { return domain.show(input) };
        let known = players.known(listing).into_iter();
        let values = domain.values(input);
        known.map(|known| format!("{} = {}", domain.variables[known], values[known])).join(", ")
    }

    /// Whether they see what a step comes to, beyond the visible row.
    pub(super) fn sees_behind(&self, role: &StepRole) -> bool {
        match (self, role) {
            (Self::AllSeeing, _) => true,
            (Self::Players(players), StepRole::Private(player, _)) => players.0.contains(player),
            _ => false,
        }
    }

    /// Players are not told whether an ending is right, since that may depend on what they do not know.
    pub(super) fn ending(&self, listing: &Listing, run: &Run) -> String {
        let Self::Players(players) = self else { return witness::ending(listing, run) };
        let line = listing.line(run.moments.last().map_or(0, |last| last.step));
        match &run.outcome {
            Some(Outcome::Result(_, cards)) => {
                let handed = handed_outputs(listing, players, cards);
                if handed.is_empty() {
                    format!("the result on line {line} stays face down")
                } else {
                    format!("on line {line}, {}", handed.join("; "))
                }
            }
            Some(Outcome::Announced(_, Some(values))) => {
                format!("line {line} announces {}", names::values(values))
            }
            // These speak only of what is public.
            _ => witness::ending(listing, run),
        }
    }
}

/// `Bob gets output 2, which is ♥ and means 1`, for each output that one of the players gets.
fn handed_outputs(listing: &Listing, players: &Coalition, results: &[Vec<Face>]) -> Vec<String> {
    let mut handed = Vec::new();
    for player in players.0.iter().map(|&player| &listing.players()[player]) {
        for &output in &player.gets {
            let value = listing.specification.decode(&results[output]);
            handed.push(format!(
                "{} gets output {}, which is {} and means {}",
                player.name,
                output + 1,
                names::cards(listing, &results[output]),
                value.map_or("nothing".into(), |value| value.to_string())
            ));
        }
    }
    handed
}
