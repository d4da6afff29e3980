//! Storing the proofs that tests check, each with this checker's verdict, for `formal/compare` to give to the Lean checker.
//!
//! Nothing is stored unless `CERTICLIQUE_CASES` names a folder. A case is a graph, a proof, and a file whose two lines are
//! the options and the verdict.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

use certiclique_check::account::Account;
use certiclique_check::format::{Frames, Kind, SIGNATURE};
use certiclique_check::{Bounds, CliqueFilter, Graph, Options, Result, check, check_list};

fn dimacs(graph: &Graph) -> String {
    let mut text = format!("p edge {} {}\n", graph.vertex_count(), graph.edge_count());
    for v in graph.vertices() {
        text += &format!("n {} {}\n", v.0 + 1, graph.weight(v));
        text.extend(graph.neighbours(v).filter(|&u| u < v).map(|u| format!("e {} {}\n", v.0 + 1, u.0 + 1)));
    }
    text
}

fn has_receipt(graph: &Graph, proof: &[u8]) -> bool {
    let Ok(mut frames) = Frames::of_proof(proof, Account::new(graph, |_| Ok(()))) else { return false };
    std::iter::from_fn(|| frames.next_if(|_| true).ok()?).any(|frame| frame.kind == Kind::Receipt)
}

fn store(graph: &Graph, proof: &[u8], options: &str, verdict: impl FnOnce() -> Result<String>) {
    let Some(folder) = std::env::var_os("CERTICLIQUE_CASES") else { return };
    if !proof.starts_with(SIGNATURE) || graph.vertex_count() > 1000 || has_receipt(graph, proof) {
        return;
    }
    let verdict = match verdict() {
        Ok(verdict) => format!("s VERIFIED {verdict}"),
        // The Lean checker keeps no account.
        Err(error) if error.to_string().contains("for its length") => return,
        Err(_) => "s NOT VERIFIED".into(),
    };
    let (graph, mut hasher) = (dimacs(graph), DefaultHasher::new());
    (&graph, proof, options).hash(&mut hasher);
    let path = Path::new(&folder).join(format!("{:016x}", hasher.finish()));
    let case = format!("--weighted {options}\n{verdict}\n");
    for (extension, bytes) in [("clq", graph.as_bytes()), ("cqp", proof), ("case", case.as_bytes())] {
        std::fs::write(path.with_extension(extension), bytes).unwrap();
    }
}

pub fn store_bounds(graph: &Graph, at_least: Option<u128>, proof: &[u8]) {
    let options = at_least.map(|weight| format!("--at-least {weight}")).unwrap_or_default();
    store(graph, proof, &options, || {
        let Bounds { lower, upper, .. } = check(graph, at_least, proof, Options::default())?;
        let left_out = |weight: u128| graph.weight_of(graph.vertices()).saturating_sub(weight);
        Ok(match at_least {
            None => format!("BOUNDS {} <= obj <= {}", left_out(upper), left_out(lower)),
            Some(wanted) if lower >= wanted => "SATISFIABLE".into(),
            Some(wanted) if upper < wanted => "UNSATISFIABLE".into(),
            Some(_) => "NO CONCLUSION".into(),
        })
    });
}

pub fn store_list(graph: &Graph, filter: &CliqueFilter, proof: &[u8]) {
    let containing: String = filter.containing.iter().map(|v| format!(" --containing {}", v.0 + 1)).collect();
    store(graph, proof, &format!("--enumerate --at-least {}{containing}", filter.at_least), || {
        let listed = check_list(graph, filter, proof, Options::default())?;
        let extent = if listed.is_complete { "COMPLETE" } else { "PARTIAL" };
        Ok(format!("{extent} ENUMERATION OF {} SOLUTIONS", listed.tally.count()))
    });
}
