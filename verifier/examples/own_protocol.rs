//! A protocol of one's own, and what the verifier says about it and about a careless variant.
//!
//! It makes a secret rotation of four cards. A key of the cards 1 to 4 is cut in secret and dealt
//! beside the inputs. The pairs are cut again, and the key is opened and rotated back into order.
//! That leaves the inputs rotated by the first cut, which nobody saw.
//!
//! ```sh
//! cargo run --example own_protocol
//! ```

use graph_shuffle::{Deck, Error, Graph, Protocol, Shuffle, Step, Symbol, piles};
use graph_shuffle_verifier::{Options, Report, verify};

const N: usize = 4;

fn rotation(cut_the_pairs: bool) -> Result<Protocol, Error> {
    // Positions 0 to 3 hold the inputs, and 4 to 7 the key.
    let deck = Deck::new(N, (1..=N as u16).map(Symbol::Black));
    let mut steps = vec![
        Step::turn(N..2 * N).labelled("Make the key secret"),
        Step::shuffle(Shuffle::cut(piles(N, N, 1))),
        Step::arrange((0..N).flat_map(|i| [N + i, i]))?.labelled("Deal it beside the inputs"),
    ];
    if cut_the_pairs {
        steps.push(Step::shuffle(Shuffle::cut(piles(0, N, 2))).labelled("Cut the pairs"));
    }
    steps.extend([
        Step::turn((0..N).map(|i| 2 * i)).labelled("Open the key, and rotate it into order"),
        // A branch is given what the players see, and nothing else.
        Step::branch([0], |shown| {
            let first = shown[0].ok_or(Error::new("the key lies face down"))?.number();
            let shift = 2 * (N + 1 - usize::from(first));
            Ok(vec![Step::arrange((0..2 * N).map(|at| (at + shift) % (2 * N)))?])
        }),
        Step::gather(),
    ]);
    Protocol::new(if cut_the_pairs { "rotation" } else { "careless rotation" }, deck, steps)
}

fn report(cut_the_pairs: bool) -> Result<Report, Error> {
    let target = format!("dicycle:{N}").parse::<Graph>()?.automorphisms()?;
    verify(&rotation(cut_the_pairs)?, &target, &Options::default())
}

fn main() -> Result<(), Error> {
    println!("{}\n{}", report(true)?, report(false)?);
    Ok(())
}

#[test]
fn only_the_careful_one_is_proved() {
    use graph_shuffle_verifier::{Check, Status, Verdict};
    assert_eq!(report(true).unwrap().verdict(), Verdict::Proved);
    assert_eq!(report(false).unwrap().check(Check::Security), Status::Fails);
}
