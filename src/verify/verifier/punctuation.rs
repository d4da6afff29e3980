//! The punctuation of statements, and the ids in them.
//!
//! Versions 3.0 and 2.0 go through the same rule code. They differ in what ends a statement (`;`
//! or the line), what sets off an argument (`:` or `;`), and a few names.

use super::Verifier;
use crate::pb::{Checked, Dialect, Int, refuse};
use crate::verify::database::Place;

impl Verifier<'_> {
    #[inline]
    pub(in crate::verify) fn is_version_2(&self) -> bool {
        self.parser.lexer.dialect == Dialect::Lines
    }

    /// Moves to the next statement, past version 2.0's blank lines and comments.
    #[inline]
    pub(in crate::verify) fn start_statement(&mut self, rule: &'static str) {
        loop {
            match self.parser.lexer.peek() {
                b'\n' => self.parser.lexer.end_line(),
                b'*' if self.is_version_2() => self.parser.lexer.skip_line(),
                _ => break,
            }
        }
        (self.line, self.rule) = (self.parser.lexer.line(), rule);
    }

    #[inline(always)]
    pub(in crate::verify) fn at_end_of_statement(&mut self) -> bool {
        match self.parser.lexer.peek() {
            b';' => !self.is_version_2(),
            b'\n' => true,
            0 => self.is_version_2() && self.parser.lexer.at_end(),
            _ => false,
        }
    }

    #[inline(always)]
    pub(in crate::verify) fn end_of_statement(&mut self) -> Checked {
        if !self.is_version_2() {
            return if self.parser.lexer.eat(b";") { Ok(()) } else { Err(self.parser.expected("`;`")) };
        }
        self.parser.lexer.eat(b";");
        match self.parser.lexer.peek() {
            b'\n' => self.parser.lexer.end_line(),
            _ if self.parser.lexer.at_end() => {}
            _ => return Err(self.parser.expected("the end of the line")),
        }
        Ok(())
    }

    /// Moves past the mark that sets off an optional argument, if one follows.
    #[inline(always)]
    pub(in crate::verify) fn argument(&mut self) -> bool {
        match self.is_version_2() {
            true => {
                (self.parser.lexer.eat(b";") || self.parser.lexer.eat(b":")) && !self.at_end_of_statement()
            }
            false => self.parser.lexer.eat(b":"),
        }
    }

    /// Moves past the opening of a subproof, or else past the end of the statement.
    #[inline]
    pub(in crate::verify) fn subproof_follows(&mut self) -> Checked<bool> {
        if !self.argument() {
            return self.end_of_statement().map(|()| false);
        }
        self.parser.keyword(if self.is_version_2() { "begin" } else { "subproof" }).map(|()| true)
    }

    #[inline]
    pub(in crate::verify) fn at_id(&mut self) -> bool {
        self.parser.at_number() || self.parser.lexer.peek() == b'@'
    }

    /// An id, relative id or label, whether or not its constraint is live.
    pub(in crate::verify) fn id(&mut self) -> Checked<u64> {
        match self.parser.lexer.peek() {
            b'@' => self.database.label_id(self.parser.lexer.word()),
            b'+' if !self.is_version_2() => Err(self.parser.expected("a constraint id")),
            _ => self.parser.integer().and_then(|number| self.absolute(&number)),
        }
    }

    /// A negative number counts back from the next id.
    #[inline]
    pub(in crate::verify) fn absolute(&self, number: &Int) -> Checked<u64> {
        let next = self.database.store.next_id();
        match number.small().and_then(|id| if id < 0 { next.checked_add_signed(id) } else { Some(id as u64) })
        {
            Some(id @ 1..) => Ok(id),
            _ => refuse!("there is no constraint {number}: the latest is {}", next - 1),
        }
    }

    /// An id, relative id or label of a live constraint.
    #[inline]
    pub(in crate::verify) fn place(&mut self) -> Checked<Place> {
        match self.parser.lexer.peek() {
            b'@' => self.database.find_label(self.parser.lexer.word()),
            _ => self.id().and_then(|id| self.database.find(id)),
        }
    }
}
