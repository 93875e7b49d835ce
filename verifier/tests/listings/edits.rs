//! Seeded random edits of the listings: the exact method, a plain enumeration, and sampling.

use std::collections::BTreeMap;

use graph_shuffle::machine::Stream;

use super::plain::Plain;
use super::*;

/// The plain enumeration follows traces up to so many turns.
const TURNS: usize = 5;

/// What each listing computes, for the plain enumeration.
fn function(text: &str) -> fn(&[i64]) -> Vec<i64> {
    match text.lines().find_map(|line| line.strip_prefix("compute ")).unwrap() {
        "a & b" => |x| vec![x[0] & x[1]],
        "a ^ b" => |x| vec![x[0] ^ x[1]],
        "a, a" => |x| vec![x[0], x[0]],
        "a & b, a ^ b" => |x| vec![x[0] & x[1], x[0] ^ x[1]],
        "(a + b) % 3" => |x| vec![(x[0] + x[1]) % 3],
        "a + b + c >= 2" => |x| vec![(x[0] + x[1] + x[2]) / 2],
        "(a == b) & (b == c)" => |x| vec![(x[0] == x[1] && x[1] == x[2]).into()],
        other => panic!("{other}"),
    }
}

fn new_step(cards: usize, stream: &mut Stream) -> String {
    let mut all = Vec::from_iter(1..=cards);
    let [a, b, c, d] = [(); 4].map(|()| all.remove(stream.below(all.len() as u64) as usize));
    let steps = [
        format!("perm ({a} {b})"),
        format!("perm ({a} {b} {c})"),
        format!("cut {a} {b} {c}"),
        format!("cut {a} {b} | {c} {d}"),
        format!("cut 1..{cards}"),
        format!("scramble {a} {b} {c}"),
        format!("shuffle <({a} {b} {c}), ({a} {b})({c} {d})>"),
        format!("shuffle {{id: 2/5, ({a} {b}): 3/5}}"),
        format!("shuffle {{id, ({a} {b} {c})}}"),
        format!("turn {a}"),
        format!("turn {a}\n  ♥: restart"),
        format!("label X{a}\ncut {a} {b}\nturn {a}\n  ♥: goto X{a}"),
        format!("shuffle {{id: 1/3, ({a} {b}): 2/3}}\nturn {a} {b}\n  ♥♣: perm ({a} {b})"),
    ];
    steps[stream.below(steps.len() as u64) as usize].clone()
}

fn edit(text: &str, cards: usize, stream: &mut Stream) -> String {
    let mut lines =
        Vec::from_iter(text.lines().filter(|line| !line.starts_with('#')).map(String::from));
    let first = lines.iter().position(String::is_empty).unwrap() + 1;
    let at = first + stream.below((lines.len() - first) as u64) as usize;
    let line = lines[at].clone();
    match stream.below(7) {
        0 if lines.len() > first + 1 => _ = lines.remove(at),
        1 => lines.insert(at, line),
        2 => lines[at] = line.replacen('♣', "♥", 1),
        3 => lines[at] = line.split("result").next().unwrap().to_string() + "restart",
        4 => {
            let [old, new] = [(); 2].map(|()| (1 + stream.below(cards as u64)).to_string());
            lines[at] = line.replace(&old, "_").replace(&new, &old).replace('_', &new);
        }
        _ => lines.insert(at, new_step(cards, stream)),
    }
    lines.join("\n")
}

fn float(fraction: &str) -> f64 {
    let (above, below) = fraction.split_once('/').unwrap_or((fraction, "1"));
    above.parse::<f64>().unwrap() / below.parse::<f64>().unwrap()
}

/// Gives the exact result, and the chance that a run ends wrongly.
fn agrees_with_plain_enumeration(text: &str, listing: &Listing) -> (Value, f64) {
    let (result, plain) = (decided(listing), Plain::new(text, function(text)));
    let (flow, traces) = (plain.flow(), plain.traces(TURNS));
    let (figures, fails) = (&result["function"], |check: &str| result["checks"][check] == "fails");
    assert_eq!(fails("termination"), flow.unended > 1e-6, "{text}");
    if !fails("termination") {
        assert_eq!(figures["runtime"] == "finite", flow.is_bounded, "{text}");
        let expected = float(figures["expected_shuffles"].as_str().unwrap());
        assert!((expected - flow.shuffles).abs() < 1e-6 * (1.0 + expected), "{text}");
    }
    // Every fault of these small listings shows within the turns that are enumerated.
    let wrong = traces.wrong.into_iter().chain(traces.unsettled).min();
    assert_eq!(fails("correctness"), wrong.is_some() || flow.wrong > 0.0, "{text}");
    assert_eq!(fails("security"), traces.leak.is_some(), "{text}");
    let shortest = match result["witness"]["check"].as_str() {
        Some("correctness") => wrong,
        Some("security") => traces.leak,
        _ => None,
    };
    if let Some(turns) = shortest {
        assert_eq!(result["witness"]["trace"].as_array().unwrap().len(), turns, "{text}");
    }
    if traces.are_all {
        assert!((figures["leak_bits"].as_f64().unwrap() - traces.leak_bits).abs() < 1e-9, "{text}");
    }
    (result, flow.wrong)
}

fn agrees_with_sampling(text: &str, listing: &Listing, (exact, wrong): (&Value, f64), seed: u64) {
    let sampled = judged(listing, &Options::default().trials(4000).seed(seed).alpha(1e-6));
    assert_ne!(sampled["verdict"], "proved");
    let ends = exact["checks"]["termination"] == "holds";
    let plain_faults = [
        ("termination", !ends),
        ("correctness", ends && wrong > 0.05),
        (
            "security",
            ends && exact["function"]["leak_bits"].as_f64().is_some_and(|bits| bits > 0.05),
        ),
    ];
    for (check, is_plain) in plain_faults {
        let found = sampled["checks"][check] == "fails";
        assert!(!found || exact["checks"][check] == "fails", "a false alarm on {check}:\n{text}");
        assert!(found || !is_plain, "sampling misses {check}:\n{text}");
    }
}

#[test]
fn slow_random_edits_agree_with_a_plain_enumeration_and_with_sampling() {
    let (originals, mut stream, mut met) = (all_listings(), Stream::new(1, 0), BTreeMap::new());
    for round in 0..1500 {
        let (_, original) = &originals[round % originals.len()];
        let cards = Listing::parse("original", original).unwrap().cards();
        let edits = if round < originals.len() { 0 } else { 1 + round % 3 / 2 };
        let text = (0..edits).fold(original.clone(), |text, _| edit(&text, cards, &mut stream));
        let Ok(listing) = Listing::parse("edited", &text) else { continue };
        let (result, wrong) = agrees_with_plain_enumeration(&text, &listing);
        if round % 3 == 0 {
            agrees_with_sampling(&text, &listing, (&result, wrong), round as u64);
        }
        let mut kinds = vec![format!("{} {}", result["verdict"], result["function"]["runtime"])];
        kinds.push(result["witness"]["check"].to_string());
        kinds.into_iter().for_each(|kind| *met.entry(kind).or_insert(0) += 1);
    }
    // Sound and unsound, finite and not, and each check as the first to fail.
    assert!(met.len() == 9 && met.values().all(|&count| count >= 20), "{met:?}");
}
