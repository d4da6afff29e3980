//! The syntax that formulas and proofs share: numbers, literals, sums and constraints.

use num_bigint::BigInt;

use super::names::is_name_symbol;
use super::{
    Checked, Constraint, Dialect, Int, Lexer, Linear, Lit, Names, Var, reason, refuse, short_number,
};
use crate::error::excerpt;

/// The most digits in a number.
const MAX_DIGITS: usize = 100_000;

pub(crate) struct Parser<'r> {
    pub(crate) lexer: Lexer<'r>,
    pub(crate) names: Names,
    /// Whether `$` variables may be named at this point.
    pub(crate) allow_auxiliary: bool,
    sum: Linear,
}

impl<'r> Parser<'r> {
    pub(crate) fn new(lexer: Lexer<'r>, names: Names) -> Self {
        Parser { lexer, names, allow_auxiliary: false, sum: Linear::default() }
    }

    /// The reason to give when the next token is not `wanted`.
    #[cold]
    pub(crate) fn expected(&mut self, wanted: &str) -> Box<str> {
        let found = match self.lexer.peek() {
            0 if self.lexer.at_end() => "the end of the file: it is cut short".into(),
            b'\n' => "the end of the line".into(),
            byte if self.lexer.peek_word().is_empty() => excerpt(&[byte]),
            _ => excerpt(self.lexer.peek_word()),
        };
        reason(format_args!("expected {wanted} but found {found}"))
    }

    #[inline]
    pub(crate) fn keyword(&mut self, word: &str) -> Checked {
        if self.lexer.eat_word(word) { Ok(()) } else { Err(self.expected(&format!("`{word}`"))) }
    }

    #[inline(always)]
    pub(crate) fn at_number(&mut self) -> bool {
        matches!(self.lexer.peek(), b'0'..=b'9' | b'+' | b'-')
    }

    #[inline(always)]
    pub(crate) fn at_literal(&mut self) -> bool {
        matches!(self.lexer.peek(), b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'$' | b'~')
    }

    #[inline(always)]
    pub(crate) fn integer(&mut self) -> Checked<Int> {
        self.lexer.peek();
        let Some((value, length)) = short_number(self.lexer.ahead()) else { return self.any_integer() };
        self.lexer.advance(length);
        Ok(Int::Small(value.into()))
    }

    fn any_integer(&mut self) -> Checked<Int> {
        let strict = self.lexer.dialect == Dialect::Semicolons;
        if self.lexer.peek_word().is_empty() {
            return Err(self.expected("a number"));
        }
        let word = self.lexer.word();
        let digits = &word[usize::from(matches!(word[0], b'+' | b'-'))..];
        if digits.is_empty()
            || !digits.iter().all(u8::is_ascii_digit)
            || strict && digits.len() > 1 && digits[0] == b'0'
        {
            refuse!("expected a number but found {}", excerpt(word));
        }
        if digits.len() > 18 {
            return long_integer(word);
        }
        let magnitude = digits.iter().fold(0, |value, digit| value * 10 + i64::from(digit - b'0'));
        Ok(Int::Small(if word[0] == b'-' { -magnitude } else { magnitude }))
    }

    /// A number from 0 to 2^63 - 1.
    pub(crate) fn count(&mut self) -> Checked<u64> {
        match self.integer()? {
            Int::Small(count @ 0..) => Ok(count as u64),
            other => refuse!("expected a number from 0 to 2^63 - 1 but found {other}"),
        }
    }

    #[inline(always)]
    pub(crate) fn variable(&mut self) -> Checked<Var> {
        if self.lexer.peek() == b'x'
            && let Some((number, length)) = short_number(&self.lexer.ahead()[1..])
            && let Some(var) = self.names.get_numbered(number as usize)
        {
            self.lexer.advance(1 + length);
            return Ok(var);
        }
        self.any_variable()
    }

    fn any_variable(&mut self) -> Checked<Var> {
        match self.lexer.peek() {
            b'$' if !self.allow_auxiliary => {
                refuse!("{} is an auxiliary variable, which has no meaning here", excerpt(self.lexer.word()))
            }
            b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'$' => self.names.intern(self.lexer.word()),
            _ => Err(self.expected("a variable")),
        }
    }

    #[inline(always)]
    pub(crate) fn literal(&mut self) -> Checked<Lit> {
        let negated = self.lexer.eat(b"~");
        Ok(self.variable()?.lit().negated_if(negated))
    }

    pub(crate) fn literals(&mut self) -> Checked<Vec<Lit>> {
        let mut lits = Vec::new();
        while self.at_literal() {
            lits.push(self.literal()?);
        }
        Ok(lits)
    }

    /// A label that is being defined, with its `@`.
    pub(crate) fn label(&mut self) -> Checked<&[u8]> {
        match self.lexer.word() {
            word @ [b'@', name @ ..] if !name.is_empty() && name.iter().copied().all(is_name_symbol) => {
                Ok(word)
            }
            word => refuse!("{} is not a well-formed label", excerpt(word)),
        }
    }

    /// Terms and then an optional constant, in normal form.
    pub(crate) fn objective(&mut self) -> Checked<Linear> {
        let mut objective = Linear::default();
        while self.at_number() {
            let number = self.integer()?;
            if !self.at_literal() {
                objective.constant = number;
                break;
            }
            objective.terms.push((self.literal()?, number));
        }
        objective.normalise();
        Ok(objective)
    }

    /// An inequality, with the reification that version 3.0 allows before it.
    #[inline]
    pub(crate) fn constraint(&mut self) -> Checked<Constraint> {
        if self.at_literal() && self.lexer.dialect == Dialect::Semicolons {
            return self.reified_constraint();
        }
        self.terms()?;
        self.bound()
    }

    fn reified_constraint(&mut self) -> Checked<Constraint> {
        let condition = self.literals()?;
        let forward = self.lexer.eat(b"==>");
        if !(forward || condition.len() == 1 && self.lexer.eat(b"<==")) {
            return Err(self.expected("`==>` after literals, or `<==` after one"));
        }
        self.terms()?;
        let constraint = self.bound()?;
        Ok(if forward {
            constraint.implied_by(&condition)
        } else {
            constraint.negation().implied_by(&[!condition[0]])
        })
    }

    /// A constraint of a formula. An equality gives its `>=` and its `<=` half, in that order.
    pub(super) fn formula_constraint(&mut self) -> Checked<(Constraint, Option<Constraint>)> {
        self.terms()?;
        if !self.lexer.eat(b"=") {
            return Ok((self.bound()?, None));
        }
        self.sum.constant = -&self.integer()?;
        let at_most = self.sum.clone().negated().take_non_negative();
        Ok((self.sum.take_non_negative(), Some(at_most)))
    }

    #[inline(always)]
    fn terms(&mut self) -> Checked {
        self.sum.terms.clear();
        while self.at_number() {
            let coefficient = self.integer()?;
            let lit = self.literal()?;
            self.sum.terms.push((lit, coefficient));
        }
        Ok(())
    }

    #[inline(always)]
    fn bound(&mut self) -> Checked<Constraint> {
        let at_least = self.lexer.eat(b">=");
        if !at_least && !self.lexer.eat(b"<=") {
            return Err(self.expected("a coefficient, `>=` or `<=`"));
        }
        self.sum.constant = -&self.integer()?;
        if !at_least {
            self.sum.scale(&Int::Small(-1));
        }
        Ok(self.sum.take_non_negative())
    }
}

/// `word` is an optional sign and digits.
#[cold]
fn long_integer(word: &[u8]) -> Checked<Int> {
    if word.len() > MAX_DIGITS {
        refuse!("a number is longer than the limit of {MAX_DIGITS} digits");
    }
    match BigInt::parse_bytes(word, 10) {
        Some(value) => Ok(value.into()),
        None => refuse!("expected a number but found {}", excerpt(word)),
    }
}
