//! What Python, Sage, R and Mathematica print.

use super::*;

const PATH: &str = "0--1--2--3";

#[test]
fn lists_of_edges() {
    for text in [
        "[(0, 1), (1, 2), (2, 3)]",
        "# a path\nedges = [\n  (0, 1),\n  (1, 2),  # the middle\n  (2, 3),\n]\n",
        "[(0, 1, None), (1, 2, None), (2, 3, None)]",
        "EdgeDataView([(0, 1, {'weight': 2}), (1, 2, {}), (2, 3, {})])",
        "[(np.int64(0), np.int64(1)), (1, 2), (2, 3)]",
        "(0, 1)\n(1, 2)\n(2, 3)",
        "(0,1),(1,2),(2,3)",
        "{{0, 1}, {1, 2}, {2, 3}}",
        "array([[0., 1.],\n       [1., 2.],\n       [2., 3.]], dtype=float32)",
        "     [,1] [,2]\n[1,]    0    1\n[2,]    1    2\n[3,]    2    3",
    ] {
        assert_eq!(reads(text, PATH).format, "edge list");
    }
    reads("[('a', 'b', 2), ('b', \"\\u6771\", 3)]", "a--b--東").noting("third value");
    assert_eq!(one("[((0, 0), (0,1))]", &PLAIN).graph.names(), ["(0, 0)", "(0, 1)"]);
    assert_eq!(one("[(1, 2), (2, 1)]", &DIRECTED).graph, graph("1->2->1"));
    reads("sage: Graph([[1, 2, 3], [(1, 2)]])", "1--2,3");
}

#[test]
fn dicts_of_neighbours() {
    for text in [
        "{0: [1], 1: [0, 2], 2: [1, 3], 3: [2]}",
        "{0: {1}, 1: (2,), 2: [3], 3: set()}",
        "{0: {1: {}}, 1: {2: {'weight': 0}}, 2: {3: 1.5}}",
        "{\n \"0\": [\"1\"],\n \"2\": [1, 3]\n}",
    ] {
        assert_eq!(reads(text, PATH).format, "adjacency list");
    }
    reads("a: ['b', 'c']\nb: ['a']", "a--b,a--c");
}

#[test]
fn a_constructor_gives_the_direction() {
    assert!(reads("DiGraph({1: [2], 2: [1, 3]})", "1->2->1,2->3").directed);
    reads("OutEdgeView([(2, 1)])", "2->1");
    assert_eq!(one("nx.Graph([(1, 2), (2, 1), (1, 2)])", &DIRECTED).graph, graph("1--2"));
}

#[test]
fn printed_matrices() {
    for text in [
        "[[0 1 0]\n [0 0 1]\n [0 0 0]]",
        "[[False  True False]\n [False False  True]\n [False False False]]",
        "[0 1 0]\n[0 0 1]\n[0 0 0]",
        "Matrix([[0, 1, 0], [0, 0, 1], [0, 0, 0]])",
        "Out[3]= {{0, 1, 0}, {0, 0, 1}, {0, 0, 0}}",
        "[0 1 0; 0 0 1; 0 0 0]",
        "matrix([[0.e+00 2.5e-01 0.e+00]\n [0. 0. 1.]\n [0. 0. 0.]])",
        "     [,1] [,2]\n[1,] 0 1\n[2,] 0 0\n[3,] 0 0\n     [,3]\n[1,] 0\n[2,] 1\n[3,] 0",
    ] {
        assert_eq!(reads(text, "1->2->3").format, "adjacency matrix");
    }
    let text = "[[0, 2], [1, 0]]";
    refuses(text, "--format matrix");
    assert_eq!(one(text, &as_format(Format::Matrix)).graph, graph("1->2,1->2,2->1"));
    assert_eq!(one(text, &as_format(Format::Edgelist)).graph, graph("0--2,1--0"));
}

#[test]
fn mathematica() {
    for text in [
        "{1 <-> 2, 2 -> 3}",
        "{UndirectedEdge[1, 2], DirectedEdge[2, 3]}",
        "{1 \\[UndirectedEdge] 2, 2 \u{F3D5} 3}",
        "g = Graph[{1 <-> 2, 2 -> {3}}, VertexLabels -> \"Name\"];",
    ] {
        reads(text, "1--2->3");
    }
    reads("Graph[{1, 2, 3}, {1 <-> 2, 2 <-> 1}]", "1--2,1--2,3");
}

#[test]
fn brackets_with_another_meaning_are_refused() {
    for (text, words) in [
        ("[[1, 3], [0, 2], [1, 3], [0, 2]]", "edges, neighbours"),
        ("[[0, 1, 2], [1, 2, 3]]", "edges, neighbours"),
        ("[['a' 'b' 'c']\n ['b' 'c' 'd']]", "edges, neighbours"),
        ("[(1, 2),\n (1, 2, 3)]", "line 2: a row has 3 values"),
        ("[(0, 1), (1, 2)]\n[(0, 1), (0, 2)]", "is not an edge"),
        ("[[0 1 ... 0]\n [1 0 ... 1]]", "left out in printing"),
        ("{'source': [1, 2], 'target': [2, 3]}", "columns of a table"),
        ("{\"directed\": false, \"nodes\": []}", "Other JSON has no reader"),
        ("{0: {0: 0, 1: 1}, 1: {0: 1, 1: 0}}", "data of one edge"),
        ("{0: {1: {0: {}, 1: {}}}}", "data of one edge"),
        ("{0: [(1, 5)], 1: []}", "`(1, 5)` is not a vertex"),
        ("{0: [1], 0: [2]}", "a key twice"),
        ("Graph[{1 -> 2}, DirectedEdges -> False]", "may change the graph"),
        ("Graph[{1, 2}, {1 -> 3}]", "list of vertices lacks"),
        ("Graph(matrix([[0, 1], [0, 0]]))", "not symmetric"),
        ("Digraph([[2, 3], [1, 3], [1, 2]])", "`Digraph` is not known"),
        ("(1 2)(3 4)", "goes to --group"),
        ("(1,2,3),(2,3,4)", "goes to --group"),
        ("(0, 0) (0, 1)\n(0, 0) (1, 0)", "edges, vertices or cycles"),
        ("[]", "empty"),
    ] {
        refuses(text, words);
    }
    refuses("[".repeat(100_000), "nests more than 100");
}
