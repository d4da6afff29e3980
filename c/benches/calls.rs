//! What a call on a small graph costs through C and through Rust: building the graph, solving it and checking that.

use std::hint::black_box;
use std::ptr::null_mut;
use std::time::Instant;

use certiclique::{Graph, Solver, generate};
use certiclique_c::{certiclique_graph_from_edges, certiclique_max_clique};

const VERTICES: usize = 30;
const GRAPHS: u64 = 200;
const ROUNDS: usize = 15;

fn through_rust(ends: &[u32]) {
    let edges = ends.chunks(2).map(|edge| (edge[0] as usize, edge[1] as usize));
    let graph = Graph::from_edges(VERTICES, edges).expect("the edges are in range");
    black_box(Solver::new(&graph).check(true).solve().expect("the proof holds"));
}

fn through_c(ends: &[u32]) {
    let (mut graph, mut result) = (null_mut(), null_mut());
    // SAFETY: the array has that many edges, and each handle is checked and then freed once.
    unsafe {
        certiclique_graph_from_edges(VERTICES, ends.as_ptr(), ends.len() / 2, &mut graph);
        certiclique_max_clique(graph.as_ref(), None, &mut result);
        assert!(!result.is_null());
        drop((Box::from_raw(result), Box::from_raw(graph)));
    }
}

fn main() {
    // `cargo test --all-targets` runs this too, with no arguments of its own.
    if !std::env::args().any(|argument| argument == "--bench") {
        return;
    }
    println!("| density | Rust, microseconds | C, microseconds |\n| --- | --- | --- |");
    for density in [0.1, 0.5, 0.9] {
        let ends = |seed| -> Vec<u32> {
            let graph = generate::random(VERTICES, density, seed).expect("it is small");
            graph.edges().flat_map(|(u, v)| [u.index() as u32, v.index() as u32]).collect()
        };
        let (graphs, mut best) = ((0..GRAPHS).map(ends).collect::<Vec<_>>(), [f64::MAX; 2]);
        for _ in 0..ROUNDS {
            for (best, call) in best.iter_mut().zip([through_rust, through_c]) {
                let began = Instant::now();
                graphs.iter().for_each(|ends| call(ends));
                *best = best.min(began.elapsed().as_secs_f64() * 1e6 / GRAPHS as f64);
            }
        }
        println!("| {density} | {:.1} | {:.1} |", best[0], best[1]);
    }
}
