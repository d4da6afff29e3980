//! Tables: which reading each earns, and what is refused.

use certiclique::GraphFile;

use crate::command::Scratch;

/// The vertices in their order, and the edges by name.
#[track_caller]
pub fn shown(name: &str, text: &str) -> String {
    let graph = GraphFile::parse(text.as_bytes(), name, None)
        .unwrap_or_else(|error| panic!("{error} in {text:?}"))
        .graph;
    let vertices: Vec<String> = graph.vertices().map(|v| graph.name(v).to_string()).collect();
    let edges: Vec<String> =
        graph.edges().map(|(u, v)| format!("{}-{}", graph.name(u), graph.name(v))).collect();
    format!("{}: {}", vertices.join(" "), edges.join(" "))
}

#[track_caller]
pub fn assert_refused(name: &str, bytes: impl AsRef<[u8]>, cause: &str) {
    let error = GraphFile::parse(bytes.as_ref(), name, None).map(|file| file.summary).unwrap_err();
    assert!(error.cause.contains(cause), "{:?}: {error}", String::from_utf8_lossy(bytes.as_ref()));
}

#[test]
fn tables_of_names_give_one_graph() {
    let tables = [
        "a b\nb c\na c\nc d\n",
        "a b {}\nb c {'x': 1, 'y': 2}\na c {}\nc d {}\n",
        "My own list of pairs\na b\nb c\na c\nc d\n",
        "Survey, spring\n\nFrom,To,Weight\n,,kg\na,b,1\nb,c,2\n,,\na,c,3\nc,d,4\n",
        "when,who,whom\n2020-01-01,a,b\n2020-01-02,b,c\n2020-01-03,a,c\n2020-01-04,c,d\n",
        "17,a,b\n25,b,c\n31,a,c\n44,c,d\n",
        "a\tlikes\tb\nb\tlikes\tc\na\tlikes\tc\nc\tlikes\td\n",
        "source,target\na,b\nb,c\nsource,target\na,c\nc,d\n",
        "('a', 'b')\n('b', 'c')\n('a', 'c')\n('c', 'd')\n",
        "a: [b, c]\nb: [c]\nc: [d]\nd: []\n",
        "a b c\nb c\nc d\nd\n",
        "a 2\nb {}\nc {}\nb 1\nc {}\nc 1\nd {}\nd 0\n",
        "# a\nb\nc\n# b\nc\n# c\nd\n",
        "source,a,b,a,c\ntarget,b,c,c,d\n",
        "\"a\" \"b\" \"c\" \"d\"\n\"a\" 0 1 1 0\n\"b\" 1 0 1 0\n\"c\" 1 1 0 1\n\"d\" 0 0 1 0\n",
        "a,b,c,d\n0,1,1,0\n1,0,1,0\n1,1,0,1\n0,0,1,0\n",
        "node,a,b,c,d\nd,0,0,0.5,0\nb,2,0,1,0\nc,1,1,0,0.5\na,0,2,1,0\n",
    ];
    for text in tables {
        assert_eq!(shown("g.txt", text), "a b c d: a-b a-c b-c c-d", "{text}");
    }
}

#[test]
fn tables_of_numbers_give_one_graph() {
    let tables = [
        "2 3\n0 1\n1 2\n0 2\n",
        "0 1 5\n1 2 3\n0 2 1\n2 3 2\n",
        "0 1\n1 2 0.5\n0 2 # checked\n2 3\n",
        "0.000000000000000000e+00 1.000000000000000000e+00\n1e+00 2e+00\n0 2\n2.0 3\n",
        "1600000000 0 1\n1600000020 1 2\n1600000040 0 2\n1600000040 2 3\n",
        ",0,1\n0,0,1\n1,1,2\n2,0,2\n3,2,3\n",
        "from to\n1 0 1\n3 0 2\n4 1 2\n7 2 3\n",
        "0 -- 1\n1 -- 2\n2 -- 0\n3 -- 2\n",
        "round,home,away\n1,0,1\n1,2,3\n2,1,2\n3,0,2\n",
        "4\n0 1\n1 2\n0 2\n2 3\n",
        "0 1 2\n1 2\n2 3\n3\n",
        "1 2\n0 2\n0 1 3\n2\n",
        "0,1,2,3\n0,1,1,0\n1,0,1,0\n1,1,0,1\n0,0,1,0\n",
        "4\n0 1 1 0\n1 0 1 0\n1 1 0 1\n0 0 1 0\n",
    ];
    for text in tables {
        assert_eq!(shown("g.txt", text), "0 1 2 3: 0-1 0-2 1-2 2-3", "{text}");
    }
}

/// Stored proofs rest on these orders.
#[test]
fn the_numbering_is_that_of_earlier_releases() {
    assert_eq!(shown("g.csv", "9,3.0\n3,5\n"), "3 5 9: 3-5 3-9");
    assert_eq!(shown("g.csv", "9,1e+05\n9,5\n"), "9 100000 5: 9-100000 9-5");
    assert_eq!(shown("g.csv", "target,source\nb,a\nb,c\n"), "a b c: a-b b-c");
    assert_eq!(shown("g.txt", "0 1 7\n1 2 7\n2 3 4\n3 4 3\n"), "0 1 2 3 4: 0-1 1-2 2-3 3-4");
    assert_eq!(shown("g.csv", "FR,NA\nNA,DE\n"), "FR NA DE: FR-NA NA-DE");
}

#[test]
fn a_count_or_a_missing_end_declares_a_lone_vertex() {
    assert_eq!(shown("g.txt", "5\n1 2\n2 3\n"), "1 2 3 4 5: 1-2 2-3");
    assert_eq!(shown("g.csv", "from,to\n3,1\n7,\n1,2\n"), "1 2 3 7: 1-2 1-3");
}

#[test]
fn lists_whose_line_is_the_vertex() {
    for name in ["g.txt", "g.adjlist"] {
        assert_eq!(shown(name, "2 4\n1 4\n\n1 2 5\n4\n"), "1 2 3 4 5: 1-2 1-4 2-4 4-5");
    }
}

#[test]
fn counts_in_a_rare_form_are_not_taken_for_an_edge_in_silence() {
    let ring = |end: &str| (0..9).map(|v| format!("{v} {}{end}\n", (v + 1) % 9)).collect::<String>();
    assert_refused("g.txt", format!("10 9\n0 4\n{}", ring("")), "--skip-lines 1");
    assert_refused("g.txt", format!("9 10 0\n0 4 7\n{}", ring(" 7")), "--skip-lines 1");
    let scratch = Scratch::new();
    scratch.write("g.txt", "5 4\n1 2\n2 3\n1 3\n3 4\n2 4\n");
    scratch.ok("solve g.txt").says("line 1 is read as an edge");
    assert_eq!(scratch.ok("solve g.txt --skip-lines 1 --json").json()["vertices"], 4);
}

#[test]
fn the_text_of_a_program_is_not_cut_into_names_in_silence() {
    assert_refused("g.txt", "graph = {'a': ['b'],\n 'b': ['a']}\n", "source of a program");
    assert_refused("g.lp", "% Roads\nnode(1..3).\nedge(1,2). edge(2,3).\n", "logic program");
    let scratch = Scratch::new();
    scratch.write("g.txt", "(a,b\nb,c\nc,d\nd,e\ne,f\nf,g)\n");
    scratch.ok("solve g.txt").says("unbalanced");
}

#[test]
fn json_nodes_may_stand_under_their_ids() {
    let text =
        r#"{"graph": {"nodes": {"b": {}, "a": {}, "c": {}}, "edges": [{"source": "a", "target": "b"}]}}"#;
    assert_eq!(shown("g.json", text), "b a c: b-a");
    assert_refused("g.json", text.replace(r#""target": "b""#, r#""target": "z""#), "`z`");
}

#[test]
fn where_two_readings_fit_the_error_names_the_option() {
    let cases = [
        ("foo,bar\na,b\nb,c\n", "--no-header"),
        ("0 2 3\n2 0 1\n3 4 0\n", "--format matrix"),
        ("1 2 3\n2 3\n3 7 9 4\n", "--format adjacency-list"),
        ("0,5,6\n1,7,8\n2,9,10\n", "--columns 2,3"),
        ("red fox grey owl\ngrey owl tall elk\nred fox tall elk\n", "blanks"),
        ("1 0 1 0\n0 1 1 0\n1 1 0 0\n", "two-mode"),
        (",x,y,z\na,1,0,1\nb,0,1,1\nc,1,1,0\n", "two-mode"),
        (",a,b,c\na,0,1,1\nb,1,0,1\nc,1,1,0\nTotal,2,2,2\n", "not a square"),
        ("node,neighbours\n1,\"2,3\"\n2,1\n3,1\n", "list of neighbours"),
        ("user_id,movie_id\n1,1\n1,2\n2,1\n", "two-mode"),
        ("person,friend,from,to\nAda,Bo,2001,2005\nBo,Cy,2002,2004\n", "--columns 1,2"),
        ("#red,ann\n#red,bo\nblue,ann\n", "--literal"),
        ("1.23457E+11,5\n5,6\n", "spreadsheet"),
    ];
    for (text, cause) in cases {
        assert_refused("g.txt", text, cause);
    }
}

#[test]
fn options_settle_a_reading() {
    let scratch = Scratch::new();
    let vertices =
        |options: &str| scratch.ok(&format!("solve g.csv --json {options}")).json()["vertices"].clone();
    scratch.write("g.csv", "foo,bar,baz\na,b,x\nb,NA,y\n");
    assert_eq!(vertices("--header"), 2);
    assert_eq!(vertices("--header --literal"), 3);
    assert_eq!(vertices("--no-header --literal --columns 1,2"), 5);
    assert_eq!(vertices("--header --columns Foo,baz"), 4);
    assert_eq!(vertices("--skip-lines 2 --columns 1,3"), 2);
    scratch.run("solve g.csv --header --columns foo,qux").exits(2).says("no column is called `qux`");
    scratch.run("solve g.csv --header --columns 1,4").exits(2).says("no column 4");
}
