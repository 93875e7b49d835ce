use super::*;

fn in_file(text: &str, points: Option<usize>) -> Parsed<HypergraphInput> {
    from_bytes(Box::new(std::io::Cursor::new(text.to_owned())), points, None)
}

fn inline(text: &str, points: Option<usize>) -> Result<HypergraphInput, Error> {
    read(text, Path::new(""), points, None)
}

#[test]
fn each_notation_gives_the_same_edges_with_no_note() {
    let expected = Hypergraph::new(5, [vec![0, 1, 2], vec![0, 3, 4]]).unwrap();
    let anywhere = [
        "{1, 2, 3}, {1, 4, 5}",
        "{1 2 3}{5 4 1}",
        "{{1, 2, 3},\n {1, 4, 5}}",
        "H = [(1, 2, 3), (1, 4, 5)]",
        "sage: Hypergraph([[1, 2, 3], [1, 4, 5]])",
        "[[1 2 3]\n [1 4 5]]",
        "[['1', '2', '3'], ['1', '4', '5']]",
        "1 2 3\n1 4 5",
        "# two edges\r\n\r\n1, 2, 3 # one\r\n1\t4\t5\r\n",
        "1;2;3;;\n;;;;\n1;4;5.0;;\n",
        "１、２、３\n１　４　５",
    ];
    let only_inline = ["1 2 3, 1 4 5", "1 2 3,1 4 5,", "1,2,3; 1,4,5", "1 2 3 | 1 4 5"];
    let files =
        anywhere.iter().map(|text| (text, in_file(&format!("\u{feff}{text}"), None).unwrap()));
    let typed = anywhere.iter().chain(&only_inline).map(|text| (text, inline(text, None).unwrap()));
    for (text, input) in files.chain(typed) {
        assert_eq!((&input.hypergraph, &input.notes), (&expected, &Vec::new()), "{text}");
    }
}

#[test]
fn numbers_are_names_and_only_the_flag_adds_points() {
    for (text, points, names, edges) in [
        ("2 0, 10 2", None, "0 2 10", [[0, 1], [1, 2]]),
        ("1 2, 2 4", Some(5), "1 2 3 4 5", [[0, 1], [1, 3]]),
        ("0 1, 1 3", Some(4), "0 1 2 3", [[0, 1], [1, 3]]),
        ("c b, a b", None, "c b a", [[0, 1], [1, 2]]),
        ("é 1, \"x-y\" e\u{301}", Some(4), "é 1 x-y 2", [[0, 1], [0, 2]]),
    ] {
        let hypergraph = inline(text, points).unwrap().hypergraph;
        assert_eq!(hypergraph.names().join(" "), names);
        assert_eq!(hypergraph.edges(), edges, "{text}");
        let spelt = spell(&hypergraph, hypergraph.edges());
        assert_eq!(inline(&spelt, points).unwrap().hypergraph, hypergraph, "{spelt}");
    }
}

#[test]
fn a_text_with_two_readings_is_refused() {
    for (text, points, words) in [
        ("", Some(3), "no edge"),
        ("1,2,3", None, "one edge, or an edge for each"),
        ("123, 145, 167", None, "one edge, or an edge for each"),
        ("[1 2 3, 1 4 5]", None, "one edge or several"),
        ("1 2 3, 1 4 5\n2 4 6", None, "line 1: the points are divided in two ways"),
        ("Ann Lee,Bob\nBob,Cy", None, "name with a space"),
        ("1 2 2, 3 4", None, "`2` twice"),
        ("1 2\n\n1 1 0", None, "line 3: an edge has the point `1` twice"),
        ("{1 2}, {}", None, "empty"),
        ("{1 2}, 3 4", None, "`3` stands outside"),
        ("{1 2}, {3 4", None, "never closed"),
        ("{{1 {2}}, {3}}", None, "`{2}` is no point"),
        ("e1: 1 2 3\ne2: 3 4", None, "`:` is no point"),
        ("1. 2 3\n2. 3 4", None, "`1.` is no point"),
        ("1-3, 3-5", None, "`-` is no point"),
        ("A C# E, C E G", None, "`C#` could be a point or start a comment"),
        ("\"a\"\"b\" c", None, "one point or two"),
        ("1,2\n#REF!,3", None, "line 2: `#REF!,3` could be"),
        ("1 2 ... 7", None, "left out"),
        ("p1,p2,p3\n1,2,3\n1,4,5", None, "could be a header"),
        ("5 2\n1 2 3\n1 4 5", None, "could count"),
        ("1 2 5", Some(4), "past --points 4"),
        ("0 1 4", Some(4), "at least 5"),
        ("0 18446744073709551615", Some(0), "past --points 0"),
        ("a b c", Some(2), "more than --points 2"),
        ("1 2", Some(1024), "too large"),
        ("1 2", Some(usize::MAX), "past the limit"),
        ("fano", None, "no such file"),
        ("my edges.txt", None, "no such file"),
    ] {
        let message = inline(text, points).unwrap_err().to_string();
        assert!(message.contains(words), "{text}: {message}");
    }
}

#[test]
fn a_text_that_may_mean_something_else_gets_a_note() {
    for (text, edges, words) in [
        ("1 2 3, 1 4 5", 2, "Read the one line as several edges"),
        ("1 2\n2 1\n2 3 4\n1 2", 4, "Kept 2 repeated edges, the first `1 2`"),
        ("1 2\n2 4", 2, "such as `3`, are no points"),
        ("123\n145", 2, "Each edge has one point"),
        ("1,2,NA\n1,3,4", 2, "`NA` as a point"),
        ("Ann Bob\nann Bob", 2, "`Ann` and `ann`"),
        ("first,second\nAnn,Bob\nBob,Cy", 3, "could be a header"),
        ("\"5\" \"2\"\n1 2 3\n1 4 5", 3, "could count"),
        ("0,5,6\n1,6,7\n2,7,5", 3, "first column"),
        ("e a b\nf b c\ng c a", 3, "first column"),
    ] {
        let input = in_file(text, None).unwrap();
        assert_eq!(input.hypergraph.edges().len(), edges, "{text}");
        assert!(input.notes.concat().contains(words), "{text}: {:?}", input.notes);
    }
}

#[test]
fn any_text_is_refused_or_can_be_given_again() {
    const PIECES: [&str; 20] = [
        "1", "2", "3", "0", "a", "3.0", " ", " ", " ", ",", ",", ";", "\n", "{", "}", "\"", "'",
        "#", "é", "４",
    ];
    let (mut stream, mut read) = (graph_shuffle::machine::Stream::new(1, 0), 0);
    for round in 0..20_000 {
        let text = String::from_iter((0..round % 12).map(|_| PIECES[stream.below(20) as usize]));
        let points = (round % 5 == 0).then_some(4);
        if let Ok(input) = in_file(&text, points) {
            assert_eq!(
                inline(&input.argument, points).unwrap().hypergraph,
                input.hypergraph,
                "{text:?}"
            );
            read += 1;
        }
    }
    assert!(read > 2000, "{read}");
}
