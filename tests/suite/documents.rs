//! GML, GEXF, DOT and JSON, and the formats that are refused by name.

use crate::tables::{assert_refused, shown};

#[test]
fn dot_has_chains_subgraphs_and_ports() {
    let text = "/* c */ strict Graph \"t\" { rankdir=LR; node [shape=box]\n a:n -- b -- \"c\" [w=1]; a -- {c}\n\
        subgraph s { c -- \"\" + \"d\" } // e -- a\n e [label=<<b>x</b>>] }";
    assert_eq!(shown("g", text), "a b c d e: a-b a-c b-c c-d");
}

#[test]
fn json_has_several_layouts() {
    let layouts = [
        r#"{"nodes": [{"id": 0, "weight": NaN}, {"id": 1}, {"id": 2}], "links": [{"source": 0, "target": 2}]}"#,
        r#"{"links": [{"source": 0, "target": 2}], "nodes": [{"group": 1}, {}, {}]}"#,
        r#"{"nodes": [{"id": 0}, {"id": 1}, {"id": 2}], "adjacency": [[{"id": 2}], [], [{"id": 0}]]}"#,
        r#"{"elements": {"nodes": [{"data": {"id": "0"}}, {"data": {"id": "1"}}, {"data": {"id": "2"}}],
            "edges": [{"data": {"source": 0, "target": 2}}]}}"#,
        "[[0, 0], [1, 1], [0, 2]]",
    ];
    for text in layouts {
        assert_eq!(shown("g", text), "0 1 2: 0-2", "{text}");
    }
}

#[test]
fn json_links_may_go_by_position_by_name_or_by_the_nodes_themselves() {
    for text in [
        r#"{"nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}], "links": [{"source": 0, "target": 2}]}"#,
        r#"{"nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}], "links": [{"source": "a", "target": "c"}]}"#,
        r#"{"nodes": ["a", "b", "c"], "links": [{"source": {"id": "a", "x": 1}, "target": {"id": "c"}}]}"#,
        r#"{"a": ["c"], "b": [], "c": [], "a": []}"#,
    ] {
        assert_eq!(shown("g", text), "a b c: a-c", "{text}");
    }
}

#[test]
fn xml_is_read_in_its_declared_encoding_with_yed_labels() {
    let text = b"<?xml version='1.0' encoding='windows-1251'?><graphml><graph><node id='g' yfiles.foldertype='group'>\
        <graph><node id='a'><data key='d'><y:NodeLabel>\xc4\xe0<y:LabelModel/> </y:NodeLabel></data></node></graph>\
        </node></graph></graphml>";
    let graph = certiclique::GraphFile::parse(text, "g", None).unwrap().graph;
    assert_eq!(graph.vertices().map(|v| graph.label(v)).collect::<Vec<_>>(), [Some("\u{414}\u{430}")]);
}

#[test]
fn a_reopened_subgraph_keeps_its_defaults() {
    let text = b"graph { subgraph s { node [weight=5] a } b; subgraph s { c } }";
    assert_eq!(certiclique::GraphFile::parse(text, "g", None).unwrap().weights, Some(vec![5, 1, 5]));
}

#[test]
fn damage_and_depth_are_named() {
    let deep = |open: &str| open.repeat(100_000);
    let cases = [
        ("g.dot", "graph { a -- b".into(), "cut short"),
        ("g.dot", "graph { a } graph { b }".into(), "second graph"),
        ("g.dot", format!("graph {}", deep("{")), "nesting"),
        ("g.gml", "graph [ node [ id 1 ] edge [ source 1 target 2 ] ]".into(), "no node has the id `2`"),
        ("g.gml", "graph [ node [ id 1 ] node [ id 1 ] ]".into(), "second node"),
        ("g.gml", format!("graph [ {}", deep("a [ ")), "nesting"),
        ("g.gexf", format!("<gexf>{}", deep("<a>")), "nesting"),
        ("g.json", deep("["), "not valid JSON"),
        ("g.json", r#"{"source": {"0": 1}, "target": {"0": 2}}"#.into(), "node_link_data"),
        ("g.gr", "p td 3 1\n1 4\n".into(), "out of range"),
    ];
    for (name, text, cause) in cases {
        assert_refused(name, text, cause);
    }
}

#[test]
fn other_formats_are_refused_by_name() {
    let cases: [(&[u8], &str); 9] = [
        (b"DL N=3, format=edgelist1\ndata:\n1 2\n", "UCINET"),
        (b"<graph xmlns=\"http://www.cs.rpi.edu/XGMML\">\n</graph>", "XGMML"),
        (b"[{\"numberVerification\": []}, {\"nodes\": []}]", "CX"),
        (b"\x93NUMPY\x01\0v\0", "NumPy"),
        (b"\x80\x04\x95\x10\0\0", "pickle"),
        (b"&BP_\n", "digraph6"),
        (b"LEDA.GRAPH\nstring\nvoid\n", "LEDA"),
        (b"<table border=\"1\">\n<tr>\n<td>a</td>\n<td>b</td>\n", "HTML"),
        (b"| u | v |\n|---|---|\n| a | b |\n", "Markdown"),
    ];
    for (bytes, name) in cases {
        assert_refused("g.csv", bytes, name);
    }
}
