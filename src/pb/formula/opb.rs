//! OPB files, with VeriPB's labels and free variable names.

use super::{Formula, FormulaFormat};
use crate::error::InputError;
use crate::pb::{Checked, Dialect, Lexer, Names, Parser, refuse};

/// Whether the first line that is not a comment is an objective or a constraint.
pub(super) fn detect(text: &[u8]) -> bool {
    let mut lines = text.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
    text.starts_with(b"* #variable=")
        || lines.find(|line| !matches!(line, [] | [b'*', ..])).is_some_and(|line| {
            let is_statement = line.starts_with(b"preserved:")
                || line.starts_with(b"min:")
                || line.starts_with(b"max:")
                || line.contains(&b'=');
            is_statement && line.ends_with(b";") && !line.starts_with(b"sep=")
        })
}

pub(super) fn read(text: &[u8]) -> Result<Formula, InputError> {
    let mut parser = Parser::new(Lexer::new(Box::new(text), Dialect::Opb), Names::default());
    let mut formula = Formula::empty(FormulaFormat::Opb);
    let mut outcome = Ok(());
    while outcome.is_ok() && !parser.lexer.at_end() {
        if parser.lexer.peek() == b'*' {
            parser.lexer.skip_line();
            continue;
        }
        let line = parser.lexer.line();
        outcome = statement(&mut parser, &mut formula).map_err(|cause| InputError::at(line, cause));
    }
    if let Some(failure) = &parser.lexer.failure {
        return Err(InputError::at(parser.lexer.line(), failure.to_string()));
    }
    if formula.constraints.is_empty() && formula.objective.is_none() {
        formula.notes.push("the file has no constraints and no objective".into());
    }
    outcome.map(|()| Formula { names: parser.names, ..formula })
}

fn statement(parser: &mut Parser, formula: &mut Formula) -> Checked {
    let maximise = parser.lexer.eat_word("max");
    if maximise || parser.lexer.eat_word("min") {
        if !parser.lexer.eat(b":") {
            return Err(parser.expected("`:`"));
        }
        if formula.objective.is_some() {
            refuse!("a second objective");
        }
        let objective = parser.objective()?;
        let objective = formula.objective.insert(if maximise { objective.negated() } else { objective });
        objective.normalise();
    } else if parser.lexer.eat_word("preserved") {
        if !parser.lexer.eat(b":") || formula.preserved.is_some() {
            refuse!("expected one list of variables, after `preserved:`");
        }
        let mut variables = Vec::new();
        while parser.at_literal() {
            variables.push(parser.variable()?);
        }
        variables.sort_unstable();
        variables.dedup();
        formula.preserved = Some(variables);
    } else {
        let labelled = parser.lexer.peek() == b'@';
        if labelled {
            formula.labels.push((parser.label()?.into(), formula.constraints.len() as u64 + 1));
        }
        let (first, second) = parser.formula_constraint()?;
        if labelled && second.is_some() {
            refuse!("an equality is two constraints, so it cannot have a label");
        }
        formula.constraints.push(first);
        formula.constraints.extend(second);
    }
    if parser.lexer.eat(b";") { Ok(()) } else { Err(parser.expected("`;`")) }
}
