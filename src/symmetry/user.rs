//! A modeller's own symmetries: reading them, and saying why one is none.

use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Permutation;
use crate::error::{Error, InputError, Result, excerpt};
use crate::pb::{Constraint, Formula, Image, Lit};

/// A permutation of a formula's literals that maps its constraints onto each other and leaves its
/// objective as it is. It displays as the witness of a `dom` or `red` step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symmetry {
    pub(super) permutation: Permutation,
    witness: String,
}

impl fmt::Display for Symmetry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.witness)
    }
}

impl Symmetry {
    /// Reads cycles such as `(x1 x2)(x3 ~x4)`, or a map such as `x1 -> x2 x2 -> x1`. A number stands
    /// for a literal as in DIMACS. What holds for a literal holds for its negation too.
    ///
    /// # Errors
    /// If the text is no permutation of the formula's literals, or that is not a symmetry; the
    /// message then names a constraint that it fails to preserve.
    pub fn parse(formula: &Formula, text: &str) -> Result<Symmetry> {
        Symmetry::checked(formula, &formula.constraints.iter().collect(), text).map_err(Error::Usage)
    }

    fn checked(
        formula: &Formula,
        constraints: &FxHashSet<&Constraint>,
        text: &str,
    ) -> Result<Symmetry, String> {
        let (permutation, names) = (permutation(formula, text)?, &formula.names);
        let image = |lit: Lit| Lit(permutation.image(lit.0));
        for (id, constraint) in (1..)
            .zip(&formula.constraints)
            .filter(|(_, c)| !c.is_trivial() && c.lits().iter().any(|&lit| image(lit) != lit))
        {
            let mapped = constraint.substituted(|lit| Image::Lit(image(lit)));
            if !constraints.contains(&mapped) {
                let (from, to) = (names.show(constraint), names.show(&mapped));
                return Err(format!(
                    "it does not preserve constraint {id}, {from}, whose image {to} is not in the formula"
                ));
            }
        }
        if let Some(objective) = &formula.objective {
            let mut mapped = objective.clone();
            mapped.terms.iter_mut().for_each(|term| term.0 = image(term.0));
            mapped.normalise();
            if mapped != *objective {
                return Err("it does not preserve the objective".into());
            }
        }
        let pairs = permutation.moves().iter().filter(|pair| pair.0 % 2 == 0);
        let pairs: Vec<String> = pairs
            .map(|&(lit, image)| format!("{} -> {}", names.show_lit(Lit(lit)), names.show_lit(Lit(image))))
            .collect();
        Ok(Symmetry { permutation, witness: pairs.join(" ") })
    }
}

fn permutation(formula: &Formula, text: &str) -> Result<Permutation, String> {
    let literal = |word: &str| {
        let name = word.strip_prefix(['~', '-']).unwrap_or(word);
        let known = formula
            .names
            .get(name.as_bytes())
            .or_else(|| formula.names.get(format!("x{}", name.parse::<u64>().ok()?).as_bytes()));
        known
            .map(|var| var.lit().negated_if(name != word))
            .ok_or(format!("{} is not a literal of the formula", excerpt(word.as_bytes())))
    };
    let literals = |text: &str| {
        text.split([' ', '\t', ',', ';'])
            .filter(|word| !word.is_empty())
            .map(literal)
            .collect::<Result<Vec<_>, _>>()
    };
    let mut pairs = Vec::new();
    if text.contains(['(', ')']) {
        for cycle in text.trim().split_inclusive(')') {
            let inner = cycle
                .trim_start_matches([' ', '\t', ','])
                .strip_prefix('(')
                .and_then(|cycle| cycle.strip_suffix(')'));
            let cycle = literals(inner.ok_or("expected cycles in brackets, such as `(x1 x2)(x3 x4)`")?)?;
            pairs.extend(cycle.iter().copied().zip(cycle.iter().copied().cycle().skip(1)));
        }
    } else {
        let lits = literals(&text.replace("->", " "))?;
        if lits.len() != 2 * text.matches("->").count() {
            return Err("expected cycles such as `(x1 x2)`, or pairs such as `x1 -> x2`".into());
        }
        pairs.extend(lits.chunks_exact(2).map(|pair| (pair[0], pair[1])));
    }
    let show = |lit: Lit| formula.names.show_lit(lit).to_string();
    let mut images = FxHashMap::default();
    for (lit, image) in pairs.iter().flat_map(|&(lit, image)| [(lit, image), (!lit, !image)]) {
        if let Some(other) = images.insert(lit, image).filter(|&other| other != image) {
            return Err(format!("it maps {} to both {} and {}", show(lit), show(other), show(image)));
        }
    }
    let reached: FxHashSet<Lit> = images.values().copied().collect();
    if let Some(&(missed, _)) = pairs.iter().find(|(lit, _)| !reached.contains(lit)) {
        return Err(format!("it is not a permutation: it moves {}, but maps nothing to it", show(missed)));
    }
    Ok(Permutation::new(images.into_iter().map(|(lit, image)| (lit.0, image.0))))
}

/// A permutation to a line. Lines that start with `#`, `*`, `%` or `c ` are comments.
pub(crate) fn read_symmetries(formula: &Formula, text: &[u8]) -> Result<Vec<Symmetry>, InputError> {
    let (text, constraints) = (String::from_utf8_lossy(text), formula.constraints.iter().collect());
    let is_content = |(_, line): &(u64, &str)| {
        !(line.is_empty() || line.starts_with(['#', '*', '%']) || line.starts_with("c ") || *line == "c")
    };
    let read = |(number, (line, text)): (u64, (u64, &str))| {
        let blame = |cause| {
            InputError::at(line, format!("permutation {number}, {}: {cause}", excerpt(text.as_bytes())))
        };
        Symmetry::checked(formula, &constraints, text).map_err(blame)
    };
    let lines = (1..).zip(text.lines().map(str::trim)).filter(is_content);
    let symmetries: Vec<Symmetry> = (1..).zip(lines).map(read).collect::<Result<_, _>>()?;
    if symmetries.is_empty() {
        Err(InputError::whole("the file holds no permutation"))
    } else {
        Ok(symmetries)
    }
}
