//! The geometry of the pictures.

use graph_shuffle::machine::Stream;
use itertools::Itertools;

use super::TreeFigure;
use super::captions;
use super::formula::Formula;
use super::picture::{Picture, Rect};
use base::options::Options;
use base::progress::Control;
use function::choice::verify;
use function::listing::Listing;
use function::tree::StateTree;
use notation::listing::{from_text, published, published_names};

fn figure(listing: &Listing) -> TreeFigure {
    let report = verify(listing, &Options::default(), &Control::new()).unwrap();
    let witness = report.witness().map(|(_, witness)| witness);
    TreeFigure::of(&report, &StateTree::of(listing, report.shown_inputs(16), witness))
}

/// Touching is not meeting.
fn meet(a: Rect, b: Rect) -> bool {
    a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom
}

fn assert_tidy(picture: &Picture, context: &str) {
    let solids = Vec::from_iter(picture.solids());
    assert!(
        !solids.iter().tuple_combinations().any(|(&a, &b)| meet(a, b)),
        "an overlap in {context}"
    );
    assert!(picture.boxes.iter().map(|frame| frame.state).all_unique(), "{context}");
    let frame = |state| picture.boxes.iter().find(|frame| frame.state == state).unwrap().rect;
    for arrow in &picture.arrows {
        for segment in arrow.segments() {
            assert!(segment.width() == 0.0 || segment.height() == 0.0, "a slant in {context}");
            assert!(
                !solids.iter().any(|&solid| meet(solid, segment)),
                "an arrow through text in {context}"
            );
        }
        assert_eq!(
            arrow.points[0],
            [frame(arrow.from).middle(), frame(arrow.from).bottom],
            "{context}"
        );
        let end = arrow.points[arrow.points.len() - 1];
        let reaches = |to| meet(frame(to).grown(0.1), Rect::between(end, end));
        assert!(arrow.to.is_none_or(reaches), "a stray arrow in {context}");
    }
}

/// The pictures for a paper have each state once, and name each that an arrow of another part leads to.
fn assert_tidy_on_paper(figure: &TreeFigure, context: &str) {
    let states = |pictures: &[Picture]| {
        let boxes = pictures.iter().flat_map(|picture| &picture.boxes);
        Vec::from_iter(boxes.map(|frame| frame.state).sorted())
    };
    let arrows = |pictures: &[Picture]| {
        let arrows = pictures.iter().flat_map(|picture| &picture.arrows);
        Vec::from_iter(arrows.map(|arrow| (arrow.from, arrow.is_on_path)).sorted())
    };
    let (original, parts) = (std::slice::from_ref(&figure.picture), &figure.paper.parts);
    for pictures in [std::slice::from_ref(&figure.paper.whole), parts] {
        if !pictures.is_empty() {
            pictures.iter().for_each(|picture| assert_tidy(picture, context));
            assert_eq!(states(pictures), states(original), "{context}");
            assert_eq!(arrows(pictures), arrows(original), "{context}");
        }
    }
    let has_label = |part: usize, line: Formula| {
        parts[part].labels.iter().any(|label| label.lines == std::slice::from_ref(&line))
    };
    let part_of = |state| parts.iter().position(|part| part.frame(state).is_some());
    for arrow in &figure.picture.arrows {
        if let Some(to) = arrow.to
            && let (Some(here), Some(there)) = (part_of(arrow.from), part_of(to))
            && here != there
        {
            assert!(has_label(here, captions::reference(to, there)), "{context}");
            assert!(has_label(there, captions::state_name(to)), "{context}");
        }
    }
}

#[test]
fn nothing_overlaps_in_the_tree_of_a_published_listing_and_it_is_whole() {
    for name in published_names() {
        let figure = figure(&published(name).unwrap());
        assert_tidy(&figure.picture, name);
        assert_tidy_on_paper(&figure, name);
        assert!(
            figure.picture.arrows.iter().all(|arrow| arrow.to.is_some() && !arrow.is_on_path),
            "{name}"
        );
    }
}

#[test]
fn nothing_overlaps_with_sorts_and_private_steps() {
    let text = "player Alice\nplayer Bartholomew\nrow a ♠ ♦\ncompute a\n\
        label again\nAlice tosses first_toss in 0..2\nscramble 1 3 | 2 4\n\
        turn 3 4 shows ♠ ♦ in any order\nsort 3 | 4\nsort 1 | 2\n\
        Bartholomew looks 3 4 as what_lies_on_the_left what_lies_on_the_right\n\
        Alice perm (3 4) if first_toss == 1\nturn 3\n  ♦: perm (3 4); goto again\nresult 1 2";
    let figure = figure(&from_text("private", text).unwrap());
    assert_tidy(&figure.picture, text);
    assert_tidy_on_paper(&figure, text);
    assert!(figure.picture.arrows.iter().any(|arrow| arrow.is_private && arrow.is_detour));
}

#[test]
fn slow_nothing_overlaps_in_the_tree_of_a_random_listing_and_its_path_is_kept() {
    let steps = [
        "cut 1..5",
        "cut 2 3",
        "perm (1 2 4)",
        "shuffle {id: 1/3, (1 3)(2 4): 2/3}",
        "scramble 3..5",
        "turn 5",
        "turn 1..5",
        "turn 1\n  ♥: goto A",
        "turn 2 3\n  ♣♥: result 1 2\n  ♥♥: restart",
        "turn 4\n  ♣: goto A",
    ];
    let (mut stream, mut detours, mut cut) = (Stream::new(1, 0), 0, 0);
    for _ in 0..150 {
        let mut some =
            || (0..5).map(|_| steps[stream.below(steps.len() as u64) as usize]).join("\n");
        let text = format!("row a b ♥\ncompute a & b\n{}\nlabel A\n{}\nresult 4 3", some(), some());
        let figure = figure(&from_text("random", &text).unwrap());
        assert_tidy_on_paper(&figure, &text);
        let TreeFigure { picture, notes, .. } = figure;
        assert_tidy(&picture, &text);
        let path = Vec::from_iter(picture.arrows.iter().filter(|arrow| arrow.is_on_path));
        let is_reached = |state| state == 0 || path.iter().any(|arrow| arrow.to == Some(state));
        assert!(!path.is_empty() && path.iter().all(|arrow| is_reached(arrow.from)), "{text}");
        let is_cut = notes.iter().any(|note| note.contains("is cut"));
        assert!(is_cut || picture.arrows.iter().all(|arrow| arrow.to.is_some()), "{text}");
        detours += picture.arrows.iter().filter(|arrow| arrow.is_detour).count();
        cut += usize::from(is_cut);
    }
    assert!(detours > 200 && cut > 20, "{detours} {cut}");
}

/// Its two halves each have an arrow back into the other. An A4 page is 595 by 842 points.
#[test]
fn the_four_card_and_fits_a_page_with_margins_of_an_inch() {
    let picture = figure(&published("four-card-and").unwrap()).picture;
    assert!(picture.bounds().width() < 595.0 - 144.0 && picture.bounds().height() < 842.0 - 144.0);
    let back = picture.arrows.iter().filter(|arrow| arrow.is_detour);
    assert_eq!((picture.boxes.len(), back.count()), (15, 2));
}

#[test]
fn a_path_too_long_to_draw_keeps_its_end() {
    let text = format!("row a ♣ ♥\ncompute a\n{}turn 1\nresult 1 2", "perm (3 4)\n".repeat(300));
    let TreeFigure { picture, notes, .. } = figure(&from_text("long", &text).unwrap());
    assert!(
        picture.has_chance("0")
            && picture.boxes.iter().any(|frame| frame.state == 300 && frame.is_on_path)
    );
    assert!(notes.contains(&"Its first 221 steps are left out.".into()), "{notes:?}");
}
