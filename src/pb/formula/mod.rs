//! Formulas, and a reader for each of their formats.

mod dimacs;
mod opb;

pub(crate) use dimacs::MAX_CNF_VARIABLE;

use std::path::Path;

use super::{Constraint, Linear, Names, Var};
use crate::error::{InputError, Result};
use crate::files;

/// A formula file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FormulaFormat {
    /// Linear pseudo-Boolean constraints and an optional objective.
    Opb,
    /// DIMACS CNF. Variable `i` is `xi`.
    Cnf,
    /// MaxSAT, in the old or the new syntax. Soft clause `i` gets the blocking variable `_bi`.
    Wcnf,
}

/// Pseudo-Boolean constraints, numbered from 1, and perhaps an objective to minimise.
#[derive(Clone, Debug)]
pub struct Formula {
    pub(crate) format: FormulaFormat,
    pub(crate) names: Names,
    pub(crate) constraints: Vec<Constraint>,
    /// In normal form.
    pub(crate) objective: Option<Linear>,
    /// In increasing order: the variables by which an enumeration tells solutions apart.
    pub(crate) preserved: Option<Vec<Var>>,
    /// Each label, with its `@`, and the id that it stands for.
    pub(crate) labels: Vec<(Box<[u8]>, u64)>,
    /// The number of variables of a CNF formula, used or not.
    pub(crate) declared_variables: u64,
    notes: Vec<String>,
}

impl FormulaFormat {
    /// The format of a file, if its extension or content says that it is a formula.
    pub(crate) fn detect(bytes: &[u8], name: &str) -> Option<FormulaFormat> {
        match files::format_extension(Path::new(name)).as_str() {
            "opb" => Some(FormulaFormat::Opb),
            "cnf" => Some(FormulaFormat::Cnf),
            "wcnf" => Some(FormulaFormat::Wcnf),
            _ => {
                let text = files::decode_text(bytes).ok()?;
                dimacs::detect(&text).or_else(|| opb::detect(&text).then_some(FormulaFormat::Opb))
            }
        }
    }
}

impl Formula {
    fn empty(format: FormulaFormat) -> Formula {
        Formula {
            format,
            names: Names::default(),
            constraints: Vec::new(),
            objective: None,
            preserved: None,
            labels: Vec::new(),
            declared_variables: 0,
            notes: Vec::new(),
        }
    }

    /// Reads a file, or standard input for `-`, plain or compressed with gzip or zstd. Without a
    /// `format`, it is told from the extension and the content.
    ///
    /// # Errors
    /// If the file cannot be read or is malformed.
    pub fn read(path: impl AsRef<Path>, format: Option<FormulaFormat>) -> Result<Formula> {
        let path = path.as_ref();
        Ok(Formula::parse(&files::read_all(path)?, &files::input_name(path), format)?)
    }

    /// Reads uncompressed bytes. `name` supplies the extension, and stands for the file in errors.
    ///
    /// # Errors
    /// If the bytes are malformed.
    pub fn parse(bytes: &[u8], name: &str, format: Option<FormulaFormat>) -> Result<Formula, InputError> {
        let read = |text: &[u8]| match format.or_else(|| FormulaFormat::detect(bytes, name)) {
            Some(FormulaFormat::Cnf) => dimacs::read_cnf(text),
            Some(FormulaFormat::Wcnf) => dimacs::read_wcnf(text),
            Some(FormulaFormat::Opb) | None => opb::read(text),
        };
        files::decode_text(bytes).and_then(|text| read(&text)).map_err(|error| error.in_file(name))
    }

    /// The format that the formula was read in.
    pub fn format(&self) -> FormulaFormat {
        self.format
    }

    /// The number of constraints, an equality counting twice.
    pub fn constraint_count(&self) -> usize {
        self.constraints.len()
    }

    /// What the user should know about how the file was read.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}
