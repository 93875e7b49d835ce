//! DIMACS, DOT, GraphML and GML.

use super::*;

pub(crate) const DIMACS: &str = "c a path\np edge 4 3\nn 1 7\ne 1 2\nE 2 1\ne 2 3 9\n";

pub(crate) const DOT: &str = r#"/* a */ strict DiGraph "g" { // b
# c
  rankdir = LR; node [shape=box, label=<<b>x</b>>]
  a:n:w -> {b; c} -> "d" + "1" [color="r]\"d"][weight=-1.5];
  a -> b
  subgraph s { e } subgraph s { f } -> a
  g, h
}"#;

pub(crate) const GRAPHML: &str = r#"<?xml version="1.0"?>
<g:graphml xmlns:g="http://graphml.graphdrawing.org/xmlns" xmlns:y="urn:y">
  <g:key id="d0" for="node" yfiles.type="nodegraphics"/>
  <g:key id="d1" for="edge" attr.name="weight"/>
  <g:graph edgedefault="directed">
    <g:edge source="n0" target="n1"><g:data key="d1">2</g:data></g:edge>
    <!-- <g:node id="n9"/> -->
    <g:node id="n0"><g:data key="d0"><y:Shape><y:NodeLabel>Zo&#235;<y:Model/></y:NodeLabel></y:Shape></g:data></g:node>
    <g:node id="n1"><g:data key="d0"><y:NodeLabel><![CDATA[Bo]]></y:NodeLabel></g:data></g:node>
    <g:edge source="n1" target="n0" directed="false"/>
  </g:graph>
</g:graphml>"#;

pub(crate) const GML: &str = r#"Creator "a [ b" # remark
Graph [ directed 1
  edge [ source 20 target 3 value 1.5 ]
  node [ id 20 label "Zo&#235;" graphics [ id 5 point [ x 1 ] ] ]
  node [ id 3 label "Bo" ]
]"#;

#[test]
fn dimacs() {
    reads(DIMACS, "1--2--3,4").noting("both ways").noting("describe vertices").noting("numbers");
    assert!(reads("p sp 2 1\na 2 1 5", "2->1").directed);
    refuses("p edge 3 2\ne 1 2\n", "promises 2 edges, and the file has 1");
    refuses("p edge 3 1\ne 0 2\n", "line 2: there is no vertex 0");
    refuses("p edge 3 1\ne 1", "line 2");
    refuses("e 1 2\ne 2 3\n", "the `p` line must come first");
    refuses("p edge 4000000000 0", "line 1: the graph has 4000000000 vertices");
}

#[test]
fn dot() {
    reads(DOT, "a->b,a->c,b->d1,c->d1,e->a,f->a,g,h").noting("strict").noting("`color`");
    reads("graph { 2 -- 1; 1 -- 2; 3 }", "1--2,1--2,3").noting("parallel");
    one("graph { a -- b }", &DIRECTED).noting("Ignored --directed");
    reads("graph tree\ntree leaf", "graph--tree--leaf");
    refuses("graph {\n a -> b }", "line 2: a `graph` cannot have `->`");
    refuses("graph { a-1 }", "cannot read `a-1");
    refuses("graph { “a” -- b }", "straight");
    refuses("graph {\n /* a }", "line 2: a comment is never closed");
}

/// The edges are those that Graphviz's `gvpr` lists.
#[test]
fn a_subgraph_name_is_local_to_its_parent() {
    reads("digraph { subgraph p { subgraph s { a } } subgraph s { b } -> c }", "a,b->c");
    reads("digraph { { subgraph s { a } } { subgraph s { b } -> c } }", "a,b->c");
    let reopened =
        "digraph { subgraph p { subgraph s { a } } subgraph p { subgraph s { b } -> c } }";
    reads(reopened, "a,b,a->c,b->c");
}

/// The edges are those that Graphviz's `gvpr` lists.
#[test]
fn edges_with_the_same_ends_and_key_are_one() {
    reads("graph { a -- b [key=x]; b -- a [key=x]; b -- c [key=x] }", "a--b--c");
    reads("graph { a -- b [key=0]; a -- b [key=1]; a -- b }", "a--b,a--b,a--b");
    reads("digraph { a -> b -> a [key=x]; a -> {b c} [key=x] }", "a->b->a->c");
    reads("digraph { edge [key=x]; a -> b; a -> b }", "a->b,a->b");
}

#[test]
fn graphml() {
    reads(GRAPHML, "Zoë->Bo,Zoë--Bo").noting("`weight`").noting("both arcs and edges");
    let within = |body: &str| format!("<graphml>\n<graph>\n{body}</graph></graphml>");
    let nested =
        within(r#"<node id="a"><graph><node id="b"/></graph></node><edge source="b" target="a"/>"#);
    reads(&nested, "a--b").noting("flattened").noting("edgedefault");
    assert_eq!(one(&nested, &DIRECTED).graph, graph("a,b->a"));
    refuses(
        within(r#"<node id="a"/><edge source="a" target="b"/>"#),
        "line 3: no node has the id `b`",
    );
    refuses(within(r#"<node id="a"/><node id="a"/>"#), "a second node");
    refuses(within("<hyperedge/>"), "hyperedge");
    refuses("<?xml version='1.0'?><gexf/>", "not GraphML");
}

#[test]
fn gml() {
    reads(GML, "Bo,Zoë->Bo").noting("`graphics`, `value`");
    reads(r#"graph[node[id 1 label "x"]node[id 2 label "x"]]"#, "1,2").noting("ids");
    refuses("graph [\n node [ id 1 ]\n edge [ source 1 ] ]", "line 3: an edge lacks");
    refuses("graph [ directed 2 ]", "0 or 1");
}

#[test]
fn several_graphs_have_distinct_names() {
    let names = |text: &str| {
        all("f", text, &PLAIN).into_iter().map(|input| input.unwrap().name).collect::<Vec<_>>()
    };
    assert_eq!(names("graph x { a } digraph y { b }"), ["f#x", "f#y"]);
    assert_eq!(names("graph x { a } graph x { b }"), ["f#1", "f#2"]);
    assert_eq!(names("graph [ node [ id 1 ] ] graph [ node [ id 1 ] ]"), ["f#1", "f#2"]);
    let graph = |id| format!(r#"<graph id="{id}"><node id="a"/></graph>"#);
    assert_eq!(names(&format!("<graphml>{}{}</graphml>", graph("x"), graph("y"))), ["f#x", "f#y"]);
}

#[test]
fn every_cut_is_refused() {
    for (name, text) in [("f.dot", DOT), ("f.graphml", GRAPHML), ("f.gml", GML)] {
        for end in 0..text.len() {
            assert!(all(name, &text[..end], &PLAIN)[0].is_err(), "{}", &text[..end]);
        }
    }
}

#[test]
fn deep_nesting_and_countless_graphs_are_refused() {
    refuses("graph { a }".repeat(20_001), "more than 20000 graphs");
    for (start, level) in [("graph ", "{"), ("graph [ ", "a [ "), ("<graphml>", "<a>")] {
        refuses(format!("{start}{}", level.repeat(100_000)), "nests more than 100");
    }
}
