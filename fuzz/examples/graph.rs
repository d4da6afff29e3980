//! The graph readers. Each gets the input, and what is read must survive being written as DIMACS
//! and read again.
#![no_main]

use certiclique::GraphFile;

const EXTENSIONS: [&str; 19] = [
    "", "clq", "b", "graph", "net", "mtx", "lad", "g6", "s6", "graphml", "csv", "gr", "gml", "gexf", "dot",
    "json", "adjlist", "sif", "lgl",
];

/// A header may declare millions of vertices, which are slow to write out.
const MOST_REWRITTEN: usize = 1000;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let read = |extension: &&str| GraphFile::parse(bytes, &format!("g.{extension}"), None).ok();
    // Only a file is unpacked.
    let is_packed =
        [&b"PK"[..], b"\x1f\x8b", b"(\xb5", b"\xfd7", b"BZ"].iter().any(|magic| bytes.starts_with(magic));
    if is_packed {
        let path = std::env::temp_dir().join(format!("certiclique-fuzz-{}", std::process::id()));
        std::fs::write(&path, bytes).expect("the scratch file can be written");
        _ = GraphFile::read(&path, None);
        _ = std::fs::remove_file(path);
    }
    for graph in EXTENSIONS.iter().filter_map(read).filter_map(|file| file.into_weighted().ok()) {
        if graph.vertex_count() > MOST_REWRITTEN {
            return;
        }
        let mut text = Vec::new();
        graph.write_dimacs(&mut text).expect("memory can be written");
        let again = GraphFile::parse(&text, "g.clq", None).expect("what is written can be read");
        let again = again.into_weighted().expect("its weights can be used");
        assert!(graph.vertices().all(|v| again.weight(v) == graph.weight(v)));
        assert!(again.vertex_count() == graph.vertex_count() && again.edges().eq(graph.edges()));
    }
});
