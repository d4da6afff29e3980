//! The reader and the checker of records. The input is a compact proof about one of the example graphs.
//! Its checksums are mended first, so that changes reach the records. What holds must be true, as text too.
#![no_main]

use std::sync::LazyLock;

use certiclique::{Graph, GraphFile, Problem, Solver, VerifyOptions, verify_with};

const SIGNATURE_BYTES: usize = 12;

/// Each graph with the weight of its heaviest clique.
static GRAPHS: LazyLock<Vec<(Graph, u128)>> = LazyLock::new(|| {
    let read = |text: &[u8]| {
        let GraphFile { graph, weights, .. } = GraphFile::parse(text, "g.clq", None).expect("it is DIMACS");
        match weights {
            Some(weights) => graph.with_weights(weights).expect("each vertex has one"),
            None => graph,
        }
    };
    let complement = |text: &[u8]| read(text).complement().expect("it cannot fail");
    let graphs = [
        read(include_bytes!("../../instances/random-40.clq")),
        read(include_bytes!("../../instances/twins-30.clq")),
        read(include_bytes!("../../instances/weighted-30.wclq")),
        complement(include_bytes!("../../instances/sparse-80.clq")),
        complement(include_bytes!("../../instances/packing-100.clq")),
    ];
    let heaviest = |graph: &Graph| Solver::new(graph).solve().expect("it has no proof to fail").weight;
    graphs.into_iter().map(|graph| (graph.clone(), heaviest(&graph))).collect()
});

/// Mends the frames of version 2.
fn mend_checksums(mut frames: &mut [u8]) {
    while let Some(last) = frames.iter().skip(1).take(3).position(|&byte| byte < 0x80) {
        let length =
            frames[1..last + 2].iter().rfold(0, |length, byte| length << 7 | usize::from(byte & 0x7f));
        let Some((frame, rest)) = frames.split_at_mut_checked(last + 2 + length) else { return };
        let Some((checksum, rest)) = rest.split_first_chunk_mut() else { return };
        *checksum = crc32fast::hash(frame).to_le_bytes();
        frames = rest;
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut proof = bytes.to_vec();
    mend_checksums(proof.get_mut(SIGNATURE_BYTES..).unwrap_or_default());
    for (graph, heaviest) in &*GRAPHS {
        for no_shortcuts in [false, true] {
            let mut options = VerifyOptions::default();
            (options.threads, options.no_shortcuts) = (Some(1), no_shortcuts);
            match verify_with(Problem::MaximumClique(graph), &proof[..], options) {
                Ok(verdict) => {
                    assert!(verdict.clique.is_none_or(|it| (it.at_least..=it.at_most).contains(heaviest)))
                }
                Err(_) => break,
            }
        }
    }
});
