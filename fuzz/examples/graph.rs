//! The graph readers. Each gets the input, and what is read must survive being written as DIMACS
//! and read again.
#![no_main]

use certiclique::GraphFile;

const EXTENSIONS: [&str; 11] = ["", "clq", "b", "graph", "net", "mtx", "lad", "g6", "s6", "graphml", "csv"];

/// A header may declare millions of vertices, which are slow to write out.
const MOST_REWRITTEN: usize = 1000;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let read = |extension: &&str| GraphFile::parse(bytes, &format!("g.{extension}"), None).ok();
    for graph in EXTENSIONS.iter().filter_map(read).map(|file| file.graph) {
        if graph.vertex_count() > MOST_REWRITTEN {
            return;
        }
        let mut text = Vec::new();
        graph.write_dimacs(&mut text).expect("memory can be written");
        let again = GraphFile::parse(&text, "g.clq", None).expect("what is written can be read").graph;
        assert!(again.vertex_count() == graph.vertex_count() && again.edges().eq(graph.edges()));
    }
});
