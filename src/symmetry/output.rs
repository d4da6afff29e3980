//! A formula's own text with the breaking clauses added, so that its comments and labels survive.

use std::io::{self, Write};

use super::Breaking;
use crate::pb::{Formula, FormulaFormat, Lit, Names};

const COMMENT: &str = "symmetry-breaking clauses";

/// `text` is what `formula` was read from, as UTF-8. Only its counts are rewritten.
pub(crate) fn write_broken(
    text: &[u8],
    formula: &Formula,
    breaking: &Breaking,
    out: &mut impl Write,
) -> io::Result<()> {
    let names = &breaking.names;
    let (new_variables, new_clauses) =
        ((names.len() - formula.names.len()) as u64, breaking.clauses.len() as u64);
    let is_cnf = formula.format == FormulaFormat::Cnf;
    let lines = text.split_inclusive(|&byte| byte == b'\n');
    for (index, line) in lines.take_while(|line| !is_cnf || line.trim_ascii() != b"%").enumerate() {
        if is_cnf && line.trim_ascii_start().starts_with(b"p") {
            writeln!(
                out,
                "p cnf {} {}",
                formula.declared_variables + new_variables,
                formula.constraints.len() as u64 + new_clauses
            )?;
        } else if !is_cnf && index == 0 && line.starts_with(b"* #variable=") {
            writeln!(out, "{}", recounted(&String::from_utf8_lossy(line), new_variables, new_clauses))?;
        } else {
            out.write_all(line)?;
            out.write_all(if line.ends_with(b"\n") { b"" } else { b"\n" })?;
        }
    }
    writeln!(out, "{} {COMMENT}", if is_cnf { 'c' } else { '*' })?;
    for clause in &breaking.clauses {
        if is_cnf {
            let signed = |lit: &Lit| {
                names.number(lit.var()).map_or(0, |number| number as i64)
                    * if lit.is_negated() { -1 } else { 1 }
            };
            clause.iter().try_for_each(|lit| write!(out, "{} ", signed(lit)))?;
            writeln!(out, "0")?;
        } else {
            write_opb(clause, 1, names, out)?;
        }
    }
    Ok(())
}

/// A CNF formula and its breaking clauses as OPB, which is all that VeriPB takes for an output formula.
pub(crate) fn write_as_opb(formula: &Formula, breaking: &Breaking, out: &mut impl Write) -> io::Result<()> {
    let variables = formula.declared_variables + (breaking.names.len() - formula.names.len()) as u64;
    writeln!(
        out,
        "* #variable= {variables} #constraint= {}",
        formula.constraints.len() + breaking.clauses.len()
    )?;
    for clause in &formula.constraints {
        write_opb(clause.lits(), clause.cardinality_degree().unwrap_or(1), &breaking.names, out)?;
    }
    writeln!(out, "* {COMMENT}")?;
    breaking.clauses.iter().try_for_each(|clause| write_opb(clause, 1, &breaking.names, out))
}

/// Not every OPB reader takes negated literals, so they become negative coefficients.
fn write_opb(lits: &[Lit], degree: i64, names: &Names, out: &mut impl Write) -> io::Result<()> {
    for lit in lits {
        write!(out, "{}1 {} ", if lit.is_negated() { '-' } else { '+' }, names.show_lit(lit.var().lit()))?;
    }
    writeln!(out, ">= {} ;", degree - lits.iter().filter(|lit| lit.is_negated()).count() as i64)
}

fn recounted(header: &str, new_variables: u64, new_clauses: u64) -> String {
    let mut words: Vec<String> = header.split_whitespace().map(String::from).collect();
    for at in 1..words.len() {
        let added = match words[at - 1].as_str() {
            "#variable=" => new_variables,
            "#constraint=" => new_clauses,
            _ => continue,
        };
        words[at] =
            words[at].parse().map_or(words[at].clone(), |count: u64| count.saturating_add(added).to_string());
    }
    words.join(" ")
}
