//! Storing the proofs that tests check, each with this checker's verdict, for `formal/compare` to give to the Lean checker.
//!
//! Nothing is stored unless `CERTICLIQUE_CASES` names a folder. A case is a graph, a proof, and a file whose two lines are
//! the options and the verdict.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

use certiclique_check::account::Account;
use certiclique_check::enumeration;
use certiclique_check::format::{Frames, Kind, SIGNATURE};
use certiclique_check::{Bounds, CliqueFilter, Graph, Listed, Options, Result, check, check_list};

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
        Ok(verdict) => verdict,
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
            None => format!("s VERIFIED BOUNDS {} <= obj <= {}", left_out(upper), left_out(lower)),
            Some(wanted) if lower >= wanted => "s VERIFIED SATISFIABLE".into(),
            Some(wanted) if upper < wanted => "s VERIFIED UNSATISFIABLE".into(),
            Some(_) => "s VERIFIED NO CONCLUSION".into(),
        })
    });
}

fn containing(filter: &CliqueFilter) -> String {
    filter.containing.iter().map(|v| format!(" --containing {}", v.0 + 1)).collect()
}

pub fn store_list(graph: &Graph, filter: &CliqueFilter, proof: &[u8]) {
    store(graph, proof, &format!("--enumerate --at-least {}{}", filter.at_least, containing(filter)), || {
        let listed = check_list(graph, filter, proof, Options::default())?;
        let extent = if listed.is_complete { "COMPLETE" } else { "PARTIAL" };
        let count: num_bigint::BigUint = listed.by_size.iter().sum();
        Ok(format!("s VERIFIED {extent} ENUMERATION OF {count} SOLUTIONS"))
    });
}

/// The line that `verify` has after its verdict on a count. `filter` is normalised.
pub fn count(graph: &Graph, filter: &CliqueFilter, proof: &[u8]) -> Result<String> {
    let mut frames = Frames::of_proof(proof, Account::new(graph, |_| Ok(())))?;
    frames.expect(Kind::Header)?;
    let Listed { by_size, is_complete, .. } =
        enumeration::check(graph, Kind::AllCliques, |found| found == filter, frames, Options::default())?;
    let sizes = by_size.iter().enumerate().filter(|(_, count)| count.bits() > 0);
    let counts: String = sizes.map(|(size, count)| format!(" {size}:{count}")).collect();
    Ok(format!(
        "c by size, there are {}:{}",
        if is_complete { "exactly" } else { "at least" },
        if counts.is_empty() { " none" } else { &counts }
    ))
}

pub fn store_count(graph: &Graph, filter: &CliqueFilter, proof: &[u8]) {
    let question = filter.size.map_or("--count".into(), |size| format!("--size {size}"));
    store(graph, proof, &format!("{question}{}", containing(filter)), || count(graph, filter, proof));
}
