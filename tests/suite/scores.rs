//! From scores to a graph: `--where`, `--vertices`, names of two columns, and the review of the result.

use std::fmt::Write;

use serde_json::{Value, json};

use crate::command::Scratch;

/// The JSON report, which must be verified.
#[track_caller]
fn solved(name: &str, text: &str, options: &str) -> Value {
    let scratch = Scratch::new();
    scratch.write(name, text);
    let report = scratch.ok(&format!("solve {name} {options} --check --json")).json();
    assert_eq!(report["verified"], true);
    report
}

#[track_caller]
fn assert_refused(text: &str, options: &str, cause: &str) {
    let scratch = Scratch::new();
    scratch.write("g.txt", text);
    scratch.run(&format!("solve g.txt {options}")).exits(2).says(cause);
}

#[test]
fn every_format_with_values_keeps_the_edges_that_pass_and_all_vertices() {
    let graphml = r#"<graphml><key id="k" for="edge" attr.name="w"><default>0.9</default></key><graph>
        <node id="a"/><node id="b"/><node id="c"/><edge source="a" target="b"/>
        <edge source="b" target="c"><data key="k">0.1</data></edge></graph></graphml>"#;
    let gexf = r#"<gexf><graph><attributes class="edge"><attribute id="0" title="w"/></attributes><nodes>
        <node id="a"/><node id="b"/><node id="c"/></nodes><edges>
        <edge source="a" target="b"><attvalues><attvalue for="0" value="0.9"/></attvalues></edge>
        <edge source="b" target="c"><attvalues><attvalue for="0" value="0.1"/></attvalues></edge></edges></graph></gexf>"#;
    let cases = [
        ("g.csv", "x;y;w\na;b;0,9\nb;c;0,1\n", "w"),
        ("g.txt", "1 2 0.9\n2 3 0.1\n", "3"),
        ("g.txt", "3\n1 2 0.9\n1 2 0.1\n", "value"),
        ("g.txt", "a b {'w': 0.9, 'k': 'x, y'}\nb c {'w': np.float64(0.1)}\n", "w"),
        ("g.csv", ",a,b,c\na,1,0.9,0\nb,0.9,1,0.1\nc,0,0.1,1\n", "value"),
        ("g.dist", "3\nx\ny 0.9\nz 0 0.1\n", "value"),
        ("g.tsv", "dists\tx\ty\tz\nx\t1\ny\t0.9\t1\nz\t0\t0.1\t1\n", "value"),
        ("g.paj", "*Partition p\n*Vertices 1\n1\n*Network n\n*Vertices 3\n*Edges\n1 2 0.9\n", "value"),
        ("g.csv", "Kind,Line,Node From,Node To,w\n-,a,1,2,0.9\n-,b,2,3,0.1\n", "w"),
        ("g.mtx", "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 0.9\n3 2 0.1\n", "value"),
        ("g.clq", "p edge 3 2\ne 1 2 0.9\ne 2 3 0.1\n", "value"),
        ("g.gr", "p sp 3 2\na 1 2 1\na 2 3 0\n", "value"),
        ("g.graph", "3 2 1\n2 1\n1 1 3 0\n2 0\n", "value"),
        ("g.net", "*Vertices 3\n*Edges\n1 2 0.9\n2 3 0.1\n", "value"),
        ("g.net", "*Vertices 3\n*Edgeslist\n2 1 -3\n", "value"),
        ("g.lgl", "# b\na 0.9\nc 0.1\n", "value"),
        ("g.tgf", "1 a\n2 b\n3 c\n#\n1 2 0.9\n2 3 0.1\n", "label"),
        ("g.graphml", graphml, "w"),
        ("g.gexf", gexf, "w"),
        (
            "g.gml",
            "graph [ node [id 1] node [id 2] node [id 3] edge [source 1 target 2 w 0.9] edge [source 2 target 3 w 0.1] ]",
            "w",
        ),
        ("g.dot", "graph { subgraph s { edge [w=0.1] } a -- b [w=0.9]; subgraph s { b -- c } }", "w"),
        (
            "g.json",
            r#"[{"source": "a", "target": "b", "w": 0.9}, {"source": "b", "target": "c", "w": 0.1}]"#,
            "w",
        ),
        ("g.json", r#"{"a": {"b": 0.9}, "b": {"c": 0.1}}"#, "value"),
    ];
    for (name, text, subject) in cases {
        let report = solved(name, text, &format!("--where {subject}>0.5"));
        assert_eq!([&report["vertices"], &report["edges"]], [3, 1], "{text}");
        assert_eq!(report["input"]["warnings"], json!([]), "{text}");
    }
}

#[test]
fn relations_are_chosen_by_number_or_name_or_merged_with_a_remark() {
    let text = "*Vertices 3\n*Edges :1 \"likes\"\n1 2\n*Edges :2 \"hates\"\n2 3\n1: 1 3\n";
    assert_eq!(solved("g.net", text, "--where relation=likes")["edges"], 2);
    assert_eq!(solved("g.net", text, "--where relation=2")["edges"], 1);
    assert!(
        solved("g.net", text, "")["input"]["remarks"][0].as_str().unwrap().contains("2 relations merged")
    );
    assert_eq!(solved("g.sif", "a pp b c\nb pd c\n", "--where relation=pp")["edges"], 2);
}

#[test]
fn either_direction_makes_the_edge_and_the_report_counts_those() {
    let report = solved("g.csv", "from,to,tie\na,b,1\nb,a,0\nb,c,1\nc,b,1\na,c,0\nc,a,0\n", "--where tie=1");
    let expected = json!({"conditions": ["tie=1"], "kept": 3, "dropped": 3, "disagreements": 1});
    assert_eq!((&report["edges"], &report["input"]["filtered"]), (&json!(2), &expected));
}

#[test]
fn a_distance_of_zero_passes_but_a_blank_triangle_does_not() {
    assert_eq!(solved("g.csv", ",a,b,c\na,0,0,9\nb,0,0,9\nc,9,9,0\n", "--where value<5")["edges"], 1);
    assert_eq!(solved("g.csv", ",a,b,c\na,0,1,9\nb,0,0,9\nc,0,0,0\n", "--where value<5")["edges"], 1);
}

#[test]
fn a_condition_that_cannot_apply_is_an_error() {
    assert_refused("a,b,w\nx,y,1\ny,z,high\n", "--where w>0", "g.txt:3: `high`");
    assert_refused("source,target,w\nx,y,1\n", "--where v>0", "no column is called `v`");
    assert_refused("p edge 2 1\ne 1 2\n", "--where value>0", "no edge has the attribute");
    assert_refused("Bw\n", "--where value>0", "does not apply");
    assert_refused(",a,b,c\na,0,1,9\nb,1,0,9\nc,9,9,0\n", "--where a>0", "called `value`");
}

/// It is longer than the head that is read at first, and has cells of several lines.
#[test]
fn a_long_table_streams_from_a_file_a_pipe_or_an_archive() {
    let mut text = String::from("source,target,note,score\r\n");
    for (u, v) in (0..500).flat_map(|u| (0..u).map(move |v| (u, v))) {
        let score = if u % 100 == v % 100 { "0.9" } else { "0.1" };
        write!(text, "sample-{u},sample-{v},\"one line,\nand \"\"another\"\"\",{score}\r\n").unwrap();
    }
    let scratch = Scratch::new();
    scratch.write("g.csv", &text);
    scratch.write("g.csv.zst", zstd::encode_all(text.as_bytes(), 1).unwrap());
    let options = "--where score>0.5 --json";
    for ran in [
        scratch.ok(&format!("solve g.csv {options} --proof p.pbp")),
        scratch.ok(&format!("solve g.csv.zst {options}")),
        scratch.pipe(&format!("solve - {options}"), text.as_bytes()),
    ] {
        let report = ran.json();
        assert_eq!([&report["vertices"], &report["edges"], &report["size"]], [500, 1000, 5]);
    }
    scratch.ok("verify g.csv.zst p.pbp --where score>0.5");
    scratch.write("g.csv", text + "a,b,c,oops\r\n");
    scratch.run(&format!("solve g.csv {options}")).exits(2).says("g.csv:249502: `oops`");
}

#[test]
fn a_table_of_vertices_adds_labels_weighs_and_must_be_whole() {
    let scratch = Scratch::new();
    scratch.write("g.txt", "2 1\n");
    scratch.write("v.csv", "name,id,weight\nCy,3,1\nBo,2,5\nAda,1,2\n");
    let report = scratch.ok("solve g.txt --vertices v.csv --complement --weighted --json").json();
    assert_eq!((&report["clique"], &report["labels"]), (&json!([2, 3]), &json!(["Bo", "Cy"])));
    scratch.write("v.txt", "3\n2\n");
    scratch.run("solve g.txt --vertices v.txt").exits(2).says("v.txt: the graph has the vertex `1`");
    scratch.run("solve g.txt --vertices v.csv --proof v.csv").exits(2);
    scratch.write("g.csv", "source,target\nAda Lee,Bo\n");
    scratch.write("v.txt", "Bo\nAda Lee\nCy Ray\n");
    assert_eq!(scratch.ok("solve g.csv --vertices v.txt --json").json()["vertices"], 3);
    scratch.write("m.txt", "0 1 0\n1 0 0\n0 0 0\n");
    assert_eq!(scratch.ok("solve m.txt --vertices v.txt --json").json()["labels"], json!(["Bo", "Ada Lee"]));
}

#[test]
fn a_family_is_part_of_a_name_only_where_it_must_be() {
    let names =
        |rows: &str| solved("g.genome", &format!("FID1 IID1 FID2 IID2\n{rows}"), "")["clique"].clone();
    assert_eq!(names("f a f b\n"), json!(["a", "b"]));
    assert_eq!(names("7 a 5 b\n"), json!([5, 7]));
    assert_eq!(names("f 1 f 2\nf 1 g 1\nf 2 g 1\n"), json!(["f:1", "f:2", "g:1"]));
    assert_eq!(solved("g.txt", "a:b c a b:c\n", "--columns 1+2,3+4")["vertices"], 2);
}

#[test]
fn a_doubt_is_a_refusal_until_an_option_settles_the_reading() {
    let mut pairs = String::from("a,b,r\n");
    (0..5).for_each(|u| (0..u).for_each(|v| writeln!(pairs, "s{u},s{v},0.{u}{v}").unwrap()));
    assert_refused(&pairs, "", "--where 'r>BOUND'");
    assert_eq!(solved("g.csv", &pairs, "--format edges")["size"], 5);
    assert_refused(
        "source,target,x,y\nf,f,1,2\nf,f,1,3\nf,f,2,3\nf,g,3,4\n",
        "",
        "3 of the 4 pairs are loops",
    );
    let near_miss = solved("g.csv", "source,target,kind\na,b,Friend\nb,c,friend\n", "--where kind=friend");
    assert!(near_miss["input"]["warnings"][0].as_str().unwrap().contains("`Friend` on line 2"));
    let hub = solved("g.csv", "source,target\na,b\na,Total\nb,Total\nc,Total\n", "");
    assert!(hub["input"]["warnings"][0].as_str().unwrap().contains("`Total`"));
}

#[test]
fn plain_graphs_raise_no_doubt() {
    for text in [
        "source,target,weight\na,b,0.5\nb,c,0.2\na,c,0.1\n",
        "source,target,time\na,b,1\na,b,2\na,b,3\nb,c,4\n",
        "source,target\n\"[0, 1)\",f(x)\nf(x),O'Neil\n",
        "source,target\na,a\nb,b\nc,c\na,b\n",
        "id,node1,node2\n1,1,2\n2,2,3\n3,3,1\n",
    ] {
        assert_eq!(solved("g.csv", text, "--complement")["input"]["warnings"], json!([]), "{text}");
    }
}
