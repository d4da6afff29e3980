//! The graph readers: each format, the ways in which people save it, and what is wrong with bad files.

use std::collections::BTreeSet;
use std::io::Write;

use certiclique::{Format, GraphFile, generate};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::json;

use crate::command::Scratch;

/// A triangle with a tail, in each text format: its extension, its first vertex's number, its text.
const SAMPLES: [(&str, Format, u64, &str); 23] = [
    ("clq", Format::Dimacs, 1, include_str!("graphs/plain.clq")),
    ("col", Format::Dimacs, 1, include_str!("graphs/doubled.col")),
    ("graph", Format::Metis, 1, include_str!("graphs/plain.graph")),
    ("metis", Format::Metis, 1, include_str!("graphs/edge-weights.metis")),
    ("net", Format::Pajek, 1, include_str!("graphs/pairs.net")),
    ("net", Format::Pajek, 1, include_str!("graphs/lists.net")),
    ("net", Format::Pajek, 1, include_str!("graphs/matrix.net")),
    ("mtx", Format::MatrixMarket, 1, include_str!("graphs/coordinate.mtx")),
    ("mtx", Format::MatrixMarket, 1, include_str!("graphs/array.mtx")),
    ("lad", Format::Lad, 0, include_str!("graphs/plain.lad")),
    ("g6", Format::Graph6, 0, include_str!("graphs/plain.g6")),
    ("s6", Format::Sparse6, 0, include_str!("graphs/plain.s6")),
    ("edges", Format::Edges, 0, include_str!("graphs/plain.edges")),
    ("csv", Format::Edges, 1, include_str!("graphs/header.csv")),
    ("csv", Format::Edges, 1, include_str!("graphs/spreadsheet.csv")),
    ("graphml", Format::Graphml, 1, include_str!("graphs/plain.graphml")),
    ("gr", Format::Gr, 1, include_str!("graphs/plain.gr")),
    ("gml", Format::Gml, 1, include_str!("graphs/plain.gml")),
    ("dot", Format::Dot, 1, include_str!("graphs/plain.dot")),
    ("gexf", Format::Gexf, 1, include_str!("graphs/plain.gexf")),
    ("json", Format::Json, 1, include_str!("graphs/plain.json")),
    ("adjlist", Format::AdjacencyList, 1, include_str!("graphs/plain.adjlist")),
    ("csv", Format::Matrix, 1, include_str!("graphs/matrix.csv")),
];

fn named_edges(file: &GraphFile) -> BTreeSet<String> {
    file.graph.edges().map(|(u, v)| format!("{}-{}", file.graph.name(u), file.graph.name(v))).collect()
}

fn utf16(text: &str, mark: bool, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    mark.then_some(0xfeff).into_iter().chain(text.encode_utf16()).flat_map(bytes).collect()
}

#[test]
fn every_format_gives_the_same_graph_however_it_is_saved() {
    for (extension, format, first, text) in SAMPLES {
        let expected: BTreeSet<String> = [(0, 1), (0, 2), (1, 2), (2, 3), (3, 4)]
            .iter()
            .map(|(u, v)| format!("{}-{}", u + first, v + first))
            .collect();
        let saved = [
            text.into(),
            format!("\u{feff}{text}").into(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            text.replace('\n', " \t\n").into(),
            text.trim_end().into(),
            format!("\n{text}\n\n").into(),
            utf16(text, true, u16::to_le_bytes),
            utf16(text, true, u16::to_be_bytes),
            utf16(text, false, u16::to_le_bytes),
        ];
        for (bytes, name) in
            saved.iter().flat_map(|bytes| [(bytes, format!("g.{extension}")), (bytes, "unnamed".into())])
        {
            let file = GraphFile::parse(bytes, &name, None)
                .unwrap_or_else(|error| panic!("{error} in {:?}", String::from_utf8_lossy(bytes)));
            assert_eq!((file.format, named_edges(&file)), (format, expected.clone()), "{text}");
        }
    }
}

#[test]
fn a_title_line_is_skipped_with_a_note() {
    for (extension, _, _, text) in
        SAMPLES.iter().filter(|sample| ["clq", "graph", "lad", "edges"].contains(&sample.0))
    {
        let file =
            GraphFile::parse(format!("Survey of 2020\n{text}").as_bytes(), &format!("g.{extension}"), None)
                .unwrap();
        assert!(
            file.graph.edge_count() == 5 && file.notes[0].contains("title"),
            "{extension}: {:?}",
            file.notes
        );
    }
}

#[test]
fn binary_dimacs_is_read_and_its_damage_is_named() {
    let whole = [&b"11\np edge 5 5\n"[..], &[0x00, 0x80, 0xc0, 0x20, 0x10]].concat();
    assert_eq!(
        named_edges(&GraphFile::parse(&whole, "g", None).unwrap()),
        ["1-2", "1-3", "2-3", "3-4", "4-5"].map(String::from).into()
    );
    assert!(
        GraphFile::parse(&whole[..17], "g.clq.b", None).unwrap_err().cause.contains("cut short in row 4")
    );
}

#[test]
fn bad_files_get_their_line_and_cause() {
    let cases = [
        ("g.clq", "p edge 3 1\ne 1 4\n", Some(2), "vertex 4 is out of range"),
        ("g.clq", "p edge 3 1\ne 0 1\n", Some(2), "vertex 0 is out of range"),
        ("g.clq", "p edge 3 1\n\ne 1\n", Some(3), "a vertex is missing"),
        ("g.clq", "p edge 3 1\ne 1 two\n", Some(2), "`two`"),
        ("g.clq", "e 1 2\n", Some(1), "expected `p edge"),
        ("g.clq", "p edge 99999999999 1\n", Some(1), "past the limit"),
        ("g.clq", "p edge 5 99999999999\n", Some(1), "past the limit"),
        ("g.clq", "c\n", None, "no `p edge"),
        ("g.graph", "3 2\n2\n1 3\n\n", None, "vertex 2 lists 3, but 3 does not list 2"),
        ("g.graph", "2 1\n2\n\n1\n", Some(4), "more than 2 vertex lines"),
        ("g.lad", "2\n1 1\n", None, "ends after 1 of 2"),
        ("g.mtx", "%%MatrixMarket matrix coordinate pattern general\n2 3 1\n", Some(2), "square"),
        ("g.net", "*Vertices 2\n1 \"open\n", Some(2), "never closed"),
        ("g.g6", "DxC\nDxC\n", Some(2), "a second graph"),
        ("g.g6", "Dx\n", Some(1), "take 2 bytes"),
        (
            "g.graphml",
            "<graphml><graph>\n<node id='a'/>\n<edge source='a' target='b'/></graph></graphml>",
            Some(3),
            "no node has the id `b`",
        ),
        ("g.graphml", "<graphml><graph>\n<node id='a'/>", Some(2), "cut short"),
        ("g.csv", "a,b\r\n\r\nb,c\r\nc\r\nc,d\r\n", Some(4), "needs two vertices"),
        ("g.csv", "a,b\nb,\"c\nc,d\n", Some(2), "never closed"),
        ("g.csv", "7,8\n8,007\n", Some(2), "one vertex or two"),
        ("g.txt", "4 3\n1 2\n2 3\n3 4\n", Some(1), "may be an edge or the numbers"),
        ("g.txt", "3 3\n2 3\n1 3\n1 2\n", None, "both as METIS and as an edge list"),
        ("g", "p cnf 1 1\n1 0\n", None, "a formula, not a graph"),
        ("g", "\n\n", None, "empty"),
    ];
    for (name, text, line, cause) in cases {
        let error = GraphFile::parse(text.as_bytes(), name, None).unwrap_err();
        assert!(error.file == name && error.line == line && error.cause.contains(cause), "{text:?}: {error}");
    }
}

#[test]
fn notes_tell_of_what_may_surprise() {
    let notes = |name: &str, text: &[u8]| GraphFile::parse(text, name, None).unwrap().notes.join("\n");
    assert!(notes("g.clq", b"p edge 3 3\ne 1 2\n").contains("cut short"));
    assert_eq!(notes("g.clq", b"p edge 3 4\ne 1 2\ne 2 3\n"), "");
    assert!(notes("g.net", b"*Vertices 2\n*Arcs\n1 2\n").contains("arcs are read as edges"));
    assert!(notes("g.csv", b"source,target\n").contains("no edges"));
    assert!(notes("g.csv", b"Jos\xe9,Ana\n").contains("Latin-1"));
    assert!(notes("g.csv", b"1,2\n2,3\ntotal,2x\n").contains("line 3"));
    assert!(notes("g.csv", b"x,y\na,b\nb,c\nd,e\n").contains("if it is a header"));
}

#[test]
fn answers_and_models_use_the_files_own_names() {
    let scratch = Scratch::new();
    scratch.write("g.csv", b"source,target\n\"Doe, \"\"J\"\"\",Jos\xe9\nJos\xe9,\"two\nlines\"\n\"two\nlines\",\"Doe, \"\"J\"\"\"\nJos\xe9,x\n");
    assert_eq!(
        scratch.ok("solve g.csv --json --proof p.pbp").json()["clique"],
        json!(["Doe, \"J\"", "José", "two\nlines"])
    );
    scratch.ok("encode g.csv").says("* x3 is vertex \"two\\nlines\"\n");
    scratch.both_accept("g.csv", "p.pbp");
    scratch.ok("convert g.csv -o g.clq");
    assert_eq!(scratch.ok("solve g.clq --json").json()["clique"], json!([1, 2, 3]));
    scratch.write("g.txt", "900000000000 5\n5 70\n70 900000000000\n5 6\n");
    assert_eq!(scratch.ok("solve g.txt --json").json()["clique"], json!([5, 70, 900_000_000_000u64]));
    scratch.write("g.net", SAMPLES[4].3);
    assert_eq!(scratch.ok("solve g.net --json").json()["labels"], json!(["a b", "c", null]));
}

#[test]
fn weights_are_read_where_a_format_has_them() {
    let graphml = "<graphml><key id='w' for='node' attr.name='weight'><default>4</default></key><graph>\
        <node id='a&amp;b'><data key='w'>18446744073709551615</data></node><node id='c'/></graph></graphml>";
    for (name, text) in [
        ("g.clq", "p edge 2 0\nn 1 18446744073709551615\nn 2 4\n"),
        ("g.graph", "2 0 10\n18446744073709551615\n4\n"),
        ("g.xml", graphml),
    ] {
        assert_eq!(GraphFile::parse(text.as_bytes(), name, None).unwrap().weights, Some(vec![u64::MAX, 4]));
    }
}

#[test]
fn compressed_files_and_standard_input_are_read() {
    let (scratch, text) = (Scratch::new(), SAMPLES[2].3.as_bytes());
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(text).unwrap();
    for (name, bytes) in
        [("g.graph.gz", gzip.finish().unwrap()), ("g.graph.zst", zstd::encode_all(text, 1).unwrap())]
    {
        scratch.write(name, &bytes);
        scratch.ok(&format!("solve {name}")).says("size: 3");
        scratch.pipe("solve -", &bytes).exits(0).says("size: 3");
        scratch.write(name, &bytes[..bytes.len() - 6]);
        scratch.run(&format!("solve {name}")).exits(2).says(name);
    }
}

#[test]
fn written_dimacs_reads_back_as_the_same_graph() {
    let (graph, mut text) = (generate::power_law(9000, 20_000, 1).unwrap(), Vec::new());
    graph.write_dimacs(&mut text).unwrap();
    assert_eq!(GraphFile::parse(&text, "g", None).unwrap().graph, graph);
}

/// A quick stand-in for the fuzz targets.
#[test]
fn damaged_files_never_panic() {
    let (mut rng, mut rejected) = (Xoshiro256PlusPlus::seed_from_u64(0), 0);
    for (extension, _, _, text) in SAMPLES.iter().cycle().take(30_000) {
        let mut bytes = text.as_bytes().to_vec();
        for _ in 0..rng.random_range(1..4) {
            let (at, byte) =
                (rng.random_range(0..bytes.len()), b"0159 \n\",;<>*~:-%\xff"[rng.random_range(0..17)]);
            if rng.random() { bytes[at] = byte } else { bytes.insert(at, byte) }
        }
        rejected += usize::from(
            GraphFile::parse(&bytes, &format!("g.{}", if rng.random() { extension } else { "" }), None)
                .is_err(),
        );
    }
    assert!((1000..29_000).contains(&rejected));
}
