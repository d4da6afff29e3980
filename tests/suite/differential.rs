//! Mutants of valid proofs, judged by our verifier and by VeriPB. They may differ only in the ways
//! that `docs/verifier.md` explains. Set `CERTICLIQUE_MUTANTS` for a longer campaign.

use std::collections::BTreeMap;

use certiclique::{Domination, Solver, Technique, generate};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::rules::{self, Case};
use crate::semantic::Walk;

/// Each known difference: part of the reason that the rejecting side gives, and its name in the docs.
const WE_ALONE_REJECT: &[(&str, &str)] = &[
    (": the witness maps ", "a witness maps a variable twice"),
    ("expected `conclusion` but", "a step in the footer"),
    ("`end`: expected `end` but", "a step in the footer"),
    ("`rup`: constraint ", "a hint that does not exist"),
    ("`rup`: there is no constraint ", "a hint that does not exist"),
    ("`def_order`: expected `", "a malformed order"),
    ("`vars`: expected `", "a malformed order"),
    ("`transitivity`: expected `", "a malformed order"),
    ("variables but found 0", "a malformed order"),
    ("goal 3: the witness turns constraint 3 into `>= 1`", "dominance after unchecked deletion"),
    ("a deletion cannot have a witness while", "a deletion's witness under strengthening_to_core"),
];
const VERIPB_ALONE_REJECTS: &[(&str, &str)] = &[
    ("but the rule expected that there are", "a late `f`"),
    ("Rule cannot be used within a subproof", "a late `f`"),
    ("should be able to show contradiction by RUP", "unchecked deletion under strengthening_to_core"),
    ("The 'aux' variables of the order are undefined", "optional syntax"),
    ("Expected: ';'!", "optional syntax"),
    ("Expected: integer!", "optional syntax"),
    ("Expected the optional `-", "optional syntax"),
    ("VeriPB panics", "VeriPB panics"),
    ("not syntactically implied by any constraint", "a goal that VeriPB does not prove by itself"),
    ("could not be autoproven", "a goal that VeriPB does not prove by itself"),
];

fn solver_proofs() -> impl Iterator<Item = Case> {
    (0..60).map(|seed| {
        let graph = generate::twins(14 + seed as usize % 8, 0.6, seed).unwrap();
        let (mut proof, mut input) = (Vec::new(), Vec::new());
        let solver = Solver::new(&graph).threads(1).proof(&mut proof).without(Technique::LocalSearch);
        solver.domination(if seed % 4 == 0 { Domination::Eager } else { Domination::Lazy }).solve().unwrap();
        graph.write_dimacs(&mut input).unwrap();
        let [input, proof] = [input, proof].map(|bytes| String::from_utf8(bytes).unwrap());
        Case { extension: "clq".into(), input, proof, ..Case::default() }
    })
}

/// Changes a number, a literal or a witness, or drops or moves a word or a line.
fn mutate(proof: &str, rng: &mut Xoshiro256PlusPlus) -> String {
    let spaced = proof.replace(';', " ; ").replace(":subproof", " : subproof");
    let mut lines: Vec<Vec<String>> =
        spaced.lines().map(|line| line.split_whitespace().map(String::from).collect()).collect();
    let variables: Vec<String> =
        lines.iter().flatten().filter(|word| word.starts_with('x')).cloned().collect();
    let [line, other] = [(); 2].map(|()| rng.random_range(1..lines.len()));
    let (at, kind) = (rng.random_range(0..lines[line].len().max(1)), rng.random_range(0..10));
    match (kind, lines[line].get(at).cloned()) {
        (0, _) | (_, None) => drop(lines.remove(line)),
        (1, _) => lines.swap(line, other),
        (2, _) => lines.insert(other, lines[line].clone()),
        (3, _) => drop(lines[line].remove(at)),
        (_, Some(word)) => {
            lines[line][at] = match (word.parse::<i64>(), word.strip_prefix('~')) {
                (Ok(number), _) => {
                    [number.saturating_add(1), number.saturating_sub(1), number.saturating_mul(2), -number]
                        [kind % 4]
                        .to_string()
                }
                (_, Some(variable)) if kind % 2 == 0 => variable.into(),
                (_, Some(_)) => format!("~{}", variables.choose(rng).unwrap_or(&"x1".into())),
                _ if !word.starts_with('x') => return mutate(proof, rng),
                _ if kind % 2 == 0 => format!("~{word}"),
                _ => variables.choose(rng).unwrap().clone(),
            }
        }
    }
    lines.iter().map(|words| words.join(" ") + "\n").collect()
}

#[test]
fn mutants_get_veripbs_verdict_or_a_known_difference() {
    let mutants = std::env::var("CERTICLIQUE_MUTANTS").map_or(4000, |count| count.parse().unwrap());
    let walks = (0..300).map(Walk::new).filter_map(|walk| {
        let cases = walk.conclusions().into_iter().rev().map(|(conclusion, _)| walk.case(&conclusion));
        cases.into_iter().find(|case| case.ours().is_ok())
    });
    let written =
        rules::cases().into_iter().filter(|case| case.expected.starts_with("accept") && !case.veripb_differs);
    let sources: [Vec<Case>; 3] =
        [solver_proofs().collect(), walks.filter(|case| case.veripb().is_ok()).collect(), written.collect()];
    let (mut rng, mut tally, mut unexplained) =
        (Xoshiro256PlusPlus::seed_from_u64(1), BTreeMap::new(), Vec::new());
    for index in 0..mutants {
        let original = sources[index % 3].choose(&mut rng).unwrap();
        let mutant = Case { proof: mutate(&original.proof, &mut rng), ..original.clone() };
        let mut explain = |known: &[(&str, &'static str)], reason: String| {
            let explanation = known.iter().find(|(part, _)| reason.contains(part)).map(|&(_, why)| why);
            unexplained
                .extend(explanation.is_none().then(|| format!("{reason}\n{}{}", mutant.input, mutant.proof)));
            explanation.unwrap_or("unexplained")
        };
        let outcome = match (mutant.ours(), mutant.veripb()) {
            (Ok(_), Ok(())) => "both accept",
            (Err(_), Err(_)) => "both reject",
            (Err(ours), Ok(())) => explain(WE_ALONE_REJECT, format!("we reject: {ours}")),
            (Ok(_), Err(theirs)) => explain(VERIPB_ALONE_REJECTS, format!("VeriPB rejects: {theirs}")),
        };
        *tally.entry(outcome).or_insert(0) += 1;
    }
    println!("{tally:#?}");
    assert!(unexplained.is_empty(), "{}", unexplained.join("\n=====\n"));
    assert!(tally["both accept"] > mutants / 10 && tally["both reject"] > mutants / 10);
}
