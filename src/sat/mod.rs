//! Deciding a CNF formula: break its symmetries, run a SAT solver, and write one proof about the
//! original formula.
//!
//! The solver sees variable `v` of the broken formula as number `v + 1`, so that its numbers are
//! dense whatever the file's are.

mod child;
mod drat;
mod solver;
mod translate;

pub(crate) use child::kill_children;
pub(crate) use solver::Backend;

use std::io::{BufWriter, Write};

use crate::error::{Error, Result};
use crate::files::PROOF_STREAM;
use crate::files::leftover::Leftover;
use crate::pb::{Formula, Lit, Var};
use crate::proof::Text;
use crate::symmetry::Breaking;
use translate::Translator;

/// The value of each of the formula's variables, if it has a solution.
pub(crate) type Model = Option<Vec<bool>>;

/// Solves `formula` with the clauses of `breaking`, and writes the whole proof to `proof`.
/// If that `is_checked`, it is for the verifier to reject it.
pub(crate) fn solve(
    formula: &Formula,
    breaking: &Breaking,
    backend: &Backend,
    proof: Option<&mut dyn Write>,
    is_checked: bool,
) -> Result<Model> {
    let original = (1..)
        .zip(&formula.constraints)
        .filter(|(_, clause)| !clause.is_trivial())
        .map(|(id, clause)| (id, clause.lits()));
    let clauses: Vec<&[Lit]> =
        original.clone().map(|(_, lits)| lits).chain(breaking.clauses.iter().map(Vec::as_slice)).collect();
    let folder =
        Leftover::tree(&std::env::temp_dir(), "certiclique-").map_err(Error::io("a temporary folder"))?;
    let drat_path = folder.path().join("proof.drat");
    let mut model = backend.solve(
        breaking.names.len(),
        &clauses,
        folder.path(),
        proof.is_some().then_some(&drat_path),
    )?;
    if let Some(values) = &mut model {
        values.truncate(formula.names.len());
        let is_true = |lit: &Lit| values[lit.var().index()] != lit.is_negated();
        if let Some((id, _)) = original.clone().find(|(_, lits)| !lits.iter().any(is_true)) {
            return Err(backend.failure(format!("its model does not satisfy clause {id}")));
        }
    }
    let Some(proof) = proof else { return Ok(model) };
    let (mut out, mut outcome) = (BufWriter::new(proof), Ok(()));
    let mut emit = |bytes: &[u8]| {
        if outcome.is_ok() {
            outcome = out.write_all(bytes);
        }
    };
    match &model {
        Some(values) => emit(satisfiable(formula, values).as_bytes()),
        None => {
            let (ids, next_id) = breaking.derive(&mut emit);
            let mut translator =
                Translator::new(&breaking.names, next_id, backend.uses_only_rup(), &mut emit);
            original
                .map(|(id, _)| id)
                .chain(ids)
                .zip(clauses)
                .for_each(|(id, lits)| translator.keep(id, lits));
            drat::read(&drat_path, |step, lits| translator.step(step, lits))
                .map_err(|cause| backend.failure(format!("its DRAT proof: {cause}")))?;
            if !translator.is_refuted() && !is_checked {
                return Err(backend.failure(
                    "its DRAT proof does not reach the contradiction: is it empty, or cut short?".into(),
                ));
            }
            translator.conclude();
        }
    }
    outcome.and_then(|()| out.flush()).map_err(Error::io(PROOF_STREAM))?;
    Ok(model)
}

/// A model is its own proof.
fn satisfiable(formula: &Formula, values: &[bool]) -> Text {
    let mut text = Text::default();
    text.put("pseudo-Boolean proof version 3.0\nf ").number(formula.constraints.len() as u64).put(";\n");
    // With no variables there is no list to give, but the empty solution can be logged.
    text.put(if values.is_empty() {
        "sol;\noutput NONE;\nconclusion SAT"
    } else {
        "output NONE;\nconclusion SAT :"
    });
    (0..).zip(values).for_each(|(var, &value)| {
        _ = text.put(" ").literal(Var(var).lit().negated_if(!value), &formula.names)
    });
    text.put(";\nend pseudo-Boolean proof;\n");
    text
}

/// The solver's number for a literal.
fn to_dimacs(lit: Lit) -> i32 {
    (lit.var().0 as i32 + 1) * if lit.is_negated() { -1 } else { 1 }
}

/// The literal of one of the solver's numbers, unless that is 0 or too large.
fn from_dimacs(number: i64) -> Option<Lit> {
    let var = u32::try_from(number.unsigned_abs().checked_sub(1)?).ok().filter(|&var| var < 1 << 30)?;
    Some(Var(var).lit().negated_if(number < 0))
}
