//! `pol`: a cutting planes derivation in reverse Polish notation.

use crate::pb::{Checked, Int, refuse, short_number};
use crate::verify::database::Place;
use crate::verify::pol::{PolMachine, Step};
use crate::verify::verifier::Verifier;

impl Verifier<'_> {
    pub(super) fn pol(&mut self) -> Checked {
        self.parse_steps()?;
        self.end_of_statement()?;
        let body = self.pol.run(&self.database, self.parser.names.len())?;
        self.derive(body);
        Ok(())
    }

    /// Moves past the next token if it is one of the one-byte `operators`.
    #[inline(always)]
    fn operator(&mut self, operators: &[u8]) -> Option<u8> {
        let byte = self.parser.lexer.peek();
        let found = operators.contains(&byte) && self.parser.lexer.is_single_byte_word();
        found.then(|| self.parser.lexer.bump()).map(|()| byte)
    }

    /// Fills the buffers with steps that leave exactly one constraint on the stack.
    fn parse_steps(&mut self) -> Checked {
        self.pol.steps.clear();
        self.pol.scalars.clear();
        let mut height = 0usize;
        loop {
            if self.database.has_shortcuts && !self.database.is_core_only() {
                self.parse_plain_steps(&mut height);
            }
            let (step, operands) = match self.parser.lexer.peek() {
                b'@' => {
                    let place = self.database.find_label(self.parser.lexer.word())?;
                    (self.operand(place)?, 0)
                }
                b'+' if self.operator(b"+").is_some() => (Step::Add, 2),
                b'+' if !self.is_version_2() => return Err(self.parser.expected("a constraint id")),
                b'0'..=b'9' | b'-' | b'+' => self.parse_after_number()?,
                b's' if self.operator(b"s").is_some() => (Step::Saturate, 1),
                _ if self.parser.at_literal() => match self.parser.literal()? {
                    lit if !lit.is_negated() && self.operator(b"w").is_some() => (Step::Weaken(lit.var()), 1),
                    lit => (Step::Axiom(lit), 0),
                },
                _ => break,
            };
            let Some(below) = height.checked_sub(operands) else {
                refuse!("operation {} has too few constraints to work on", self.pol.steps.len() + 1);
            };
            height = below + 1;
            self.pol.steps.push(step);
        }
        if height != 1 && self.at_end_of_statement() {
            refuse!("the derivation must leave one constraint, but leaves {height}");
        }
        if height == 1 { Ok(()) } else { Err(self.parser.expected("an operand or an operator")) }
    }

    /// Takes steps for as long as they are of the commonest kinds, set off by single spaces, and
    /// right. It leaves anything else, errors included, to the general parser.
    #[inline(always)]
    fn parse_plain_steps(&mut self, height: &mut usize) {
        let PolMachine { steps, scalars, .. } = &mut self.pol;
        let (text, mut at) = (self.parser.lexer.ahead(), 0);
        while let Some([b' ', token @ ..]) = text.get(at..).and_then(<[u8]>::first_chunk::<16>) {
            let (step, mut length) = if token[0] == b'@' {
                let Some((label, length)) = up_to_space(token) else { break };
                let Some(handle) = self.database.find_packed_label(label) else { break };
                (Step::Stored(handle.slot), length)
            } else {
                let Some((number, length)) = short_number(token) else { break };
                match token[length..length + 3] {
                    [b' ', operator @ (b'*' | b'd'), b' '] if *height > 0 => {
                        scalars.push(Int::Small(number.into()));
                        *height -= 1;
                        (Step::Scalar(operator, scalars.len() as u32 - 1), length + 2)
                    }
                    [b' ', b'+' | b'0'..=b'9' | b'@', _] => match self.database.try_find(number.into()) {
                        Some(Place::NonEdge(pair)) => (Step::NonEdge(pair), length),
                        Some(Place::Stored(handle)) => (Step::Stored(handle.slot), length),
                        None => break,
                    },
                    _ => break,
                }
            };
            steps.push(step);
            if *height > 0 && matches!(token[length..length + 3], [b' ', b'+', b' ' | b';']) {
                steps.push(Step::Add);
                length += 2;
            } else {
                *height += 1;
            }
            at += 1 + length;
        }
        self.parser.lexer.advance(at);
    }

    /// A number is a scalar if an operator follows that takes one, and an id otherwise.
    #[inline(always)]
    fn parse_after_number(&mut self) -> Checked<(Step, usize)> {
        let number = self.parser.integer()?;
        let Some(operator) = self.operator(b"*dcnm-") else {
            let place = self.database.find(self.absolute(&number)?)?;
            return Ok((self.operand(place)?, 0));
        };
        if !(number.is_positive() || number.is_zero() && operator == b'*' && self.is_version_2()) {
            refuse!("`{}` needs a positive number, not {number}", char::from(operator));
        }
        self.pol.scalars.push(number);
        Ok((Step::Scalar(operator, self.pol.scalars.len() as u32 - 1), 1))
    }

    #[inline(always)]
    fn operand(&self, place: Place) -> Checked<Step> {
        Ok(match self.database.usable(place)? {
            Place::Stored(handle) => Step::Stored(handle.slot),
            Place::NonEdge(pair) => Step::NonEdge(pair),
        })
    }
}

/// The bytes before the first space as a little-endian number, and their count, if it is 1 to 7.
#[inline(always)]
fn up_to_space(text: &[u8]) -> Option<(u64, usize)> {
    const EACH: u64 = u64::MAX / 0xff;
    let bytes = u64::from_le_bytes(*text.first_chunk()?);
    // Flags the first byte up to a space in value, and perhaps later ones.
    let blanks = bytes.wrapping_sub(EACH * 0x21) & !bytes & (EACH * 0x80);
    let length = blanks.trailing_zeros() as usize / 8;
    ((1..8).contains(&length) && text[length] == b' ')
        .then(|| (bytes & (u64::MAX >> (64 - 8 * length)), length))
}
