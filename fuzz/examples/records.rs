//! The reader and the checker of records. The input is a compact proof about one of the example graphs.
//! Its checksums are mended first, so that changes reach the records. What holds must be true, and must
//! hold as text too.
#![no_main]

use std::sync::LazyLock;

use certiclique::{Graph, GraphFile, Problem, VerifyOptions, verify_with};

const SIGNATURE_BYTES: usize = 12;

/// Each graph with the weight of its heaviest clique.
static GRAPHS: LazyLock<[(Graph, u128); 3]> = LazyLock::new(|| {
    let read = |text: &[u8]| {
        let GraphFile { graph, weights, .. } = GraphFile::parse(text, "g.clq", None).expect("it is DIMACS");
        match weights {
            Some(weights) => graph.with_weights(weights).expect("each vertex has one"),
            None => graph,
        }
    };
    [
        (read(include_bytes!("../../instances/random-40.clq")), 10),
        (read(include_bytes!("../../instances/twins-30.clq")), 6),
        (read(include_bytes!("../../instances/weighted-30.wclq")), 95),
    ]
});

fn mend_checksums(mut frames: &mut [u8]) {
    while let Some((head, rest)) = frames.split_first_chunk_mut::<9>() {
        let checksum = crc32fast::hash(&head[..5]);
        head[5..].copy_from_slice(&checksum.to_le_bytes());
        let length = u32::from_le_bytes([head[1], head[2], head[3], head[4]]);
        let Some((payload, rest)) = rest.split_at_mut_checked(length as usize) else { return };
        let Some((checksum, rest)) = rest.split_first_chunk_mut() else { return };
        *checksum = crc32fast::hash(payload).to_le_bytes();
        frames = rest;
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut proof = bytes.to_vec();
    mend_checksums(proof.get_mut(SIGNATURE_BYTES..).unwrap_or_default());
    for (graph, heaviest) in &*GRAPHS {
        let [outcome, as_text] = [false, true].map(|no_shortcuts| {
            let mut options = VerifyOptions::default();
            (options.threads, options.no_shortcuts) = (Some(1), no_shortcuts);
            verify_with(Problem::MaximumClique(graph), &proof[..], options)
        });
        assert!(outcome.is_err() || as_text.is_ok(), "{as_text:?}");
        if let Some(bounds) = outcome.ok().and_then(|verdict| verdict.clique) {
            assert!((bounds.at_least..=bounds.at_most).contains(heaviest));
        }
    }
});
