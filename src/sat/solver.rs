//! Running a SAT solver: the embedded CaDiCaL, or any program that follows the SAT competition.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use super::{Model, child, from_dimacs, to_dimacs};
use crate::error::{Error, Result, excerpt};
use crate::pb::Lit;

pub(crate) enum Backend {
    Embedded,
    /// Run as `PROGRAM FORMULA [PROOF]`.
    Program(PathBuf),
}

impl Backend {
    pub(super) fn failure(&self, cause: String) -> Error {
        Error::Usage(match self {
            Backend::Embedded => format!("the embedded SAT solver failed: {cause}"),
            Backend::Program(path) => format!("the SAT solver {} failed: {cause}", path.display()),
        })
    }

    /// Whether each lemma is known to follow by unit propagation, and never to need RAT.
    pub(super) fn uses_only_rup(&self) -> bool {
        matches!(self, Backend::Embedded)
    }

    /// Writes a DRAT proof to `proof`, if given. `folder` is for scratch files.
    pub(super) fn solve(
        &self,
        variables: usize,
        clauses: &[&[Lit]],
        folder: &Path,
        proof: Option<&Path>,
    ) -> Result<Model> {
        let Backend::Program(program) = self else {
            return embedded(variables, clauses, proof).map_err(|cause| self.failure(cause));
        };
        let input = folder.join("formula.cnf");
        write_dimacs(&input, variables, clauses).map_err(Error::io(input.display()))?;
        let (status, printed) = child::run(Command::new(program).arg(&input).args(proof))
            .map_err(Error::io(program.display()))?;
        read_answer(&String::from_utf8_lossy(&printed), variables)
            .map_err(|cause| self.failure(format!("{cause} ({status})")))
    }
}

fn write_dimacs(path: &Path, variables: usize, clauses: &[&[Lit]]) -> io::Result<()> {
    let mut out = BufWriter::new(File::create(path)?);
    writeln!(out, "p cnf {variables} {}", clauses.len())?;
    for clause in clauses {
        clause.iter().try_for_each(|&lit| write!(out, "{} ", to_dimacs(lit)))?;
        writeln!(out, "0")?;
    }
    out.flush()
}

fn read_answer(output: &str, variables: usize) -> Result<Model, String> {
    match output.lines().find_map(|line| line.strip_prefix("s ")).map(str::trim) {
        Some("UNSATISFIABLE") => Ok(None),
        Some("SATISFIABLE") => {
            let mut values = vec![false; variables];
            for word in
                output.lines().filter_map(|line| line.strip_prefix("v ")).flat_map(str::split_whitespace)
            {
                let number = word
                    .parse()
                    .map_err(|_| format!("{} in its model is not a literal", excerpt(word.as_bytes())))?;
                if let Some(lit) = from_dimacs(number).filter(|lit| lit.var().index() < variables) {
                    values[lit.var().index()] = !lit.is_negated();
                }
            }
            Ok(Some(values))
        }
        _ => Err("it printed neither `s SATISFIABLE` nor `s UNSATISFIABLE`".into()),
    }
}

#[cfg(feature = "cadical")]
fn embedded(variables: usize, clauses: &[&[Lit]], proof: Option<&Path>) -> Result<Model, String> {
    use cadical_sys::{CaDiCal, Status};

    let mut solver = CaDiCal::new();
    solver.set("quiet", 1);
    // Factoring adds variables, whose definitions are the only lemmas that would need RAT.
    solver.set("factor", 0);
    if let Some(path) = proof
        && !path.to_str().is_some_and(|path| solver.trace_proof2(path))
    {
        return Err(format!("it cannot write {}", path.display()));
    }
    for clause in clauses {
        clause.iter().for_each(|&lit| solver.add(to_dimacs(lit)));
        solver.add(0);
    }
    let known = solver.vars();
    let model = match solver.solve() {
        Status::SATISFIABLE => {
            Some((1..=variables as i32).map(|var| var <= known && solver.val(var) > 0).collect())
        }
        Status::UNSATISFIABLE => None,
        Status::UNKNOWN => return Err("it gave up".into()),
    };
    if proof.is_some() {
        solver.close_proof_trace(false);
    }
    Ok(model)
}

#[cfg(not(feature = "cadical"))]
fn embedded(_: usize, _: &[&[Lit]], _: Option<&Path>) -> Result<Model, String> {
    Err("this build has none, as the `cadical` feature is off; pass --solver".into())
}
