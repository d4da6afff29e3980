//! `pol` in exact arithmetic.

use super::step::{MAX_TERMS, Step};
use crate::pb::{Checked, Constraint, Int, Linear, Var, refuse};
use crate::verify::constraints::non_edge_clause;
use crate::verify::database::Database;

/// The most memory that the coefficients of one product may take, in bits: 256 MB.
const MAX_PRODUCT_BITS: u64 = 1 << 31;

/// Each operand is an expression that is at least 0, and is only normalised when a step needs it.
pub(super) fn run_exactly(
    steps: &[Step],
    scalars: &[Int],
    database: &Database,
    variables: usize,
) -> Checked<Constraint> {
    // With each operand, the number of terms in it and all below it.
    let mut stack: Vec<(Linear, usize)> = Vec::new();
    let pop = |stack: &mut Vec<(Linear, usize)>| stack.pop().expect("the parser has counted the operands").0;
    for &step in steps {
        let result = match step {
            Step::Stored(slot) => database.store.at(slot).body.constraint().to_linear(),
            Step::NonEdge(pair) => non_edge_clause(pair).to_linear(),
            Step::Axiom(lit) => Linear { terms: vec![(lit, Int::ONE)], constant: Int::ZERO },
            Step::Add => {
                let mut sum = pop(&mut stack);
                sum.add(pop(&mut stack));
                if sum.terms.len() > 2 * variables + 4096 {
                    sum.normalise();
                }
                sum
            }
            Step::Saturate => pop(&mut stack).take_non_negative().saturated().to_linear(),
            Step::Weaken(var) => weakened(pop(&mut stack), var),
            Step::Scalar(operator, at) => with_scalar(pop(&mut stack), operator, &scalars[at as usize])?,
        };
        let held = stack.last().map_or(0, |below| below.1) + result.terms.len();
        if held > MAX_TERMS {
            refuse!("the operands hold more terms than the limit of {MAX_TERMS}");
        }
        stack.push((result, held));
    }
    Ok(pop(&mut stack).take_non_negative())
}

fn weakened(mut operand: Linear, var: Var) -> Linear {
    operand.normalise();
    if let Ok(at) = operand.terms.binary_search_by_key(&var, |term| term.0.var()) {
        operand.constant += &operand.terms.remove(at).1;
    }
    operand
}

fn with_scalar(mut operand: Linear, operator: u8, scalar: &Int) -> Checked<Linear> {
    let bits = || operand.terms.iter().map(|term| term.1.bits() + scalar.bits()).sum::<u64>();
    if matches!(operator, b'*' | b'n' | b'm') && scalar.small().is_none() && bits() > MAX_PRODUCT_BITS {
        refuse!("the coefficients would pass the limit of {} MB for one constraint", MAX_PRODUCT_BITS >> 23);
    }
    match operator {
        b'*' => operand.scale(scalar),
        b'-' => operand.constant += scalar,
        b'd' | b'c' => operand = operand.take_non_negative().divided(scalar, operator == b'c').to_linear(),
        _ => {
            operand = operand.take_non_negative().mixed_integer_rounded(scalar, operator == b'm').to_linear()
        }
    }
    Ok(operand)
}
