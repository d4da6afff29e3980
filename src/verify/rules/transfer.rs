//! `core`: moving derived constraints to the core.

use crate::pb::Checked;
use crate::verify::database::Place;
use crate::verify::verifier::Verifier;

impl Verifier<'_> {
    pub(super) fn transfer(&mut self) -> Checked {
        let mut places = Vec::new();
        if self.parser.lexer.eat_word("range") {
            places = self.range(false)?;
        } else if self.parser.lexer.eat_word("id") {
            while self.at_id() {
                places.push(self.place()?);
            }
        } else {
            return Err(self.parser.expected("`id` or `range`"));
        }
        for place in places {
            if let Place::Stored(handle) = place {
                self.database.move_to_core(handle);
            }
        }
        self.end_of_statement()
    }
}
