//! The proof parser and the rules. The input is a small graph or formula, the byte 1, and a proof.
//! On a graph, the verdict must be the same as on the graph's model.
#![no_main]

use certiclique::{Format, Formula, GraphFile, Problem, verify, write_model};

const MOST_VERTICES: usize = 64;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some(at) = data.iter().position(|&byte| byte == 1) else { return };
    let (input, proof) = (&data[..at], &data[at + 1..]);
    if let Ok(formula) = Formula::parse(input, "input", None) {
        _ = verify(Problem::Formula(&formula), proof);
    } else if let Ok(GraphFile { graph, .. }) = GraphFile::parse(input, "input", Some(Format::Dimacs))
        && graph.vertex_count() <= MOST_VERTICES
    {
        let mut model = Vec::new();
        write_model(&graph, None, &mut model).expect("memory can be written");
        let model = Formula::parse(&model, "model.opb", None).expect("a model is a formula");
        let [on_graph, on_model] =
            [Problem::MaximumClique(&graph), Problem::Formula(&model)].map(|problem| verify(problem, proof));
        assert_eq!(on_graph.is_ok(), on_model.is_ok(), "{on_graph:?}\n{on_model:?}");
    }
});
