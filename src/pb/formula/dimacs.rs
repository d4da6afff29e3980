//! DIMACS CNF, and its weighted form for MaxSAT.

use num_bigint::BigUint;

use super::{Formula, FormulaFormat};
use crate::error::{InputError, excerpt};
use crate::pb::{Constraint, Int, Linear, Lit};

/// Variable numbers are 32-bit signed integers in every SAT solver.
pub(crate) const MAX_CNF_VARIABLE: u64 = i32::MAX as u64;

/// The most digits in a soft clause's weight.
const MAX_WEIGHT_DIGITS: usize = 1000;

type Parsed<T> = Result<T, InputError>;

/// The numbered lines that are not comments, up to the `%` with which old benchmarks end.
fn lines(text: &[u8]) -> impl Iterator<Item = (u64, &[u8])> {
    let numbered = (1..).zip(text.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii));
    numbered.filter(|(_, line)| !matches!(line, [] | [b'c', ..])).take_while(|(_, line)| line != b"%")
}

fn fields(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    line.split(u8::is_ascii_whitespace).filter(|field| !field.is_empty())
}

pub(super) fn detect(text: &[u8]) -> Option<FormulaFormat> {
    match fields(lines(text).next()?.1).collect::<Vec<_>>()[..] {
        [b"p", b"cnf", _, _] => Some(FormulaFormat::Cnf),
        [b"p", b"wcnf", _, _, ..] | [b"h", _, .., b"0"] => Some(FormulaFormat::Wcnf),
        _ => None,
    }
}

fn number<T: std::str::FromStr>(line: u64, field: &[u8], what: &str) -> Parsed<T> {
    let parsed = std::str::from_utf8(field).ok().and_then(|text| text.parse().ok());
    parsed.ok_or_else(|| InputError::at(line, format!("expected {what} but found {}", excerpt(field))))
}

fn weight(line: u64, field: &[u8]) -> Parsed<Int> {
    if field.len() > MAX_WEIGHT_DIGITS {
        return Err(InputError::at(
            line,
            format!("a weight is longer than the limit of {MAX_WEIGHT_DIGITS} digits"),
        ));
    }
    Ok(num_bigint::BigInt::from(number::<BigUint>(line, field, "a weight")?).into())
}

impl Formula {
    /// Reads the two counts of a problem line, and returns that of the clauses.
    fn declare(&mut self, line: u64, variables: &[u8], clauses: &[u8]) -> Parsed<u64> {
        self.declared_variables = number(line, variables, "the number of variables")?;
        if self.declared_variables > MAX_CNF_VARIABLE {
            return Err(InputError::at(
                line,
                format!("the variables are past the limit of {MAX_CNF_VARIABLE}"),
            ));
        }
        number(line, clauses, "the number of clauses")
    }

    /// The literal in `field`, or `None` for the 0 that ends a clause.
    fn dimacs_literal(&mut self, line: u64, field: &[u8]) -> Parsed<Option<Lit>> {
        let value: i64 = number(line, field, "a literal")?;
        if value.unsigned_abs() > self.declared_variables {
            let count = self.declared_variables;
            return Err(InputError::at(
                line,
                format!("literal {value} is out of range: there are {count} variables"),
            ));
        }
        if value == 0 {
            return Ok(None);
        }
        let var =
            self.names.intern_number(value.unsigned_abs()).map_err(|cause| InputError::at(line, cause))?;
        Ok(Some(var.lit().negated_if(value < 0)))
    }

    fn note_count(&mut self, declared: u64, found: u64) {
        if declared != found {
            self.notes.push(format!("the header declares {declared} clauses but there are {found}"));
        }
    }
}

fn unfinished(line: u64) -> InputError {
    InputError::at(line, "the last clause does not end with 0: is the file cut short?")
}

pub(super) fn read_cnf(text: &[u8]) -> Parsed<Formula> {
    let mut formula = Formula::empty(FormulaFormat::Cnf);
    let mut lines = lines(text);
    let (mut last_line, header) = lines.next().unwrap_or((1, b""));
    let [b"p", b"cnf", variables, clauses] = fields(header).collect::<Vec<_>>()[..] else {
        return Err(InputError::at(
            last_line,
            format!("expected `p cnf VARIABLES CLAUSES` but found {}", excerpt(header)),
        ));
    };
    let declared = formula.declare(last_line, variables, clauses)?;
    let mut clause = Vec::new();
    for (line, content) in lines {
        last_line = line;
        for field in fields(content) {
            match formula.dimacs_literal(line, field)? {
                Some(lit) => clause.push(lit),
                None => {
                    formula.constraints.push(Constraint::clause(&clause));
                    clause.clear();
                }
            }
        }
    }
    if !clause.is_empty() {
        return Err(unfinished(last_line));
    }
    formula.note_count(declared, formula.constraints.len() as u64);
    Ok(formula)
}

pub(super) fn read_wcnf(text: &[u8]) -> Parsed<Formula> {
    let mut formula = Formula { declared_variables: MAX_CNF_VARIABLE, ..Formula::empty(FormulaFormat::Wcnf) };
    let mut lines = lines(text).peekable();
    let (mut declared, mut hard_weight) = (None, None);
    if let Some((line, header)) = lines.next_if(|(_, line)| line[0] == b'p') {
        let header: Vec<_> = fields(header).collect();
        let ([b"p", b"wcnf", variables, clauses] | [b"p", b"wcnf", variables, clauses, _]) = header[..]
        else {
            return Err(InputError::at(line, "expected `p wcnf VARIABLES CLAUSES [TOP]`"));
        };
        declared = Some(formula.declare(line, variables, clauses)?);
        hard_weight = header.get(4).map(|top| weight(line, top)).transpose()?;
    }
    let mut tokens = lines.flat_map(|(line, content)| fields(content).map(move |field| (line, field)));
    let (mut objective, mut count) = (Linear::default(), 0);
    while let Some((line, first)) = tokens.next() {
        count += 1;
        let cost = (first != b"h").then(|| weight(line, first)).transpose()?;
        let cost = cost.filter(|cost| hard_weight.as_ref().is_none_or(|top| cost < top));
        let mut clause = Vec::new();
        loop {
            let (line, field) = tokens.next().ok_or_else(|| unfinished(line))?;
            let Some(lit) = formula.dimacs_literal(line, field)? else { break };
            clause.push(lit);
        }
        match (cost, &clause[..]) {
            (None, _) => formula.constraints.push(Constraint::clause(&clause)),
            (Some(cost), &[only]) => objective.terms.push((!only, cost)),
            (Some(cost), _) => {
                let blocking = formula.names.intern(format!("_b{count}").as_bytes());
                let unsatisfied = !blocking.map_err(|cause| InputError::at(line, cause))?.lit();
                clause.push(unsatisfied);
                objective.terms.push((unsatisfied, cost));
                formula.constraints.push(Constraint::clause(&clause));
            }
        }
    }
    formula.note_count(declared.unwrap_or(count), count);
    objective.normalise();
    Ok(Formula { objective: Some(objective), ..formula })
}
