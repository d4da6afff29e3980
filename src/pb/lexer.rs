//! Splits a stream into words and punctuation, in bounded memory.
//!
//! The buffer is only ever scanned up to a separator, so a word never straddles a refill. A read
//! error ends the stream and is kept in [`Lexer::failure`], which callers look at before they
//! report anything else.

use std::io::{self, Read};

/// The longest run of bytes without a blank or a semicolon.
const MAX_WORD: usize = 1 << 20;

const LARGEST_BUFFER: usize = 1 << 16;

/// The syntaxes differ in their comments, and in whether a line's end is a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// The reader skips comments, which start with `*` between statements.
    Opb,
    /// Proofs of version 2.0: `\n` ends a rule, commas are blanks, and the reader skips comments.
    Lines,
    /// Proofs of version 3.0: comments start with `%`.
    Semicolons,
}

/// Which bytes continue a word.
static IN_WORD: [bool; 256] = {
    let mut table = [true; 256];
    let separators = b" \t\r\n\0;:%<>=,";
    let mut at = 0;
    while at < separators.len() {
        table[separators[at] as usize] = false;
        at += 1;
    }
    table
};

/// The value and the length of the number of one to seven digits that `text` starts with, if it
/// has no leading zero and a separator follows. All its digits are converted at once.
#[inline(always)]
pub(crate) fn short_number(text: &[u8]) -> Option<(u32, usize)> {
    const EACH: u64 = u64::MAX / 0xff;
    let digits = u64::from_le_bytes(*text.first_chunk()?) ^ (EACH * u64::from(b'0'));
    // A byte is a digit if it is now below 10. Only a byte that is not can carry into the next.
    let others = (digits.wrapping_add(EACH * 0x76) | digits) & (EACH * 0x80);
    let length = others.trailing_zeros() as usize / 8;
    if !(1..8).contains(&length) || text[0] == b'0' || IN_WORD[usize::from(text[length])] {
        return None;
    }
    let digits = digits << (64 - 8 * length);
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    Some(((fours.wrapping_mul(10_000 << 32 | 1) >> 32) as u32, length))
}

pub(crate) struct Lexer<'r> {
    source: Option<Box<dyn Read + 'r>>,
    /// The bytes up to and including the last separator read.
    window: Vec<u8>,
    /// The bytes read after that separator.
    held_back: Vec<u8>,
    /// How much is read at a time. It grows while reads fill it, so a short proof costs little.
    buffer: usize,
    at: usize,
    line: u64,
    pub(crate) dialect: Dialect,
    pub(crate) failure: Option<io::Error>,
}

impl<'r> Lexer<'r> {
    pub(crate) fn new(source: Box<dyn Read + 'r>, dialect: Dialect) -> Self {
        Lexer {
            source: Some(source),
            window: Vec::new(),
            held_back: Vec::new(),
            buffer: 1 << 8,
            at: 0,
            line: 1,
            dialect,
            failure: None,
        }
    }

    /// Goes on with another source, once the last one has ended.
    pub(crate) fn resume(&mut self, source: Box<dyn Read + 'r>) {
        self.source = Some(source);
    }

    /// The line of the next byte.
    #[inline]
    pub(crate) fn line(&self) -> u64 {
        self.line
    }

    /// The first byte of the next token, or 0 at the end of the stream.
    #[inline(always)]
    pub(crate) fn peek(&mut self) -> u8 {
        if self.window.get(self.at) == Some(&b' ') {
            self.at += 1;
        }
        match self.window.get(self.at) {
            Some(&byte) if byte > b',' || byte == b'+' => byte,
            _ => self.skip_blanks(),
        }
    }

    fn skip_blanks(&mut self) -> u8 {
        loop {
            let Some(&byte) = self.window.get(self.at) else {
                if self.refill() {
                    continue;
                }
                return 0;
            };
            match (byte, self.dialect) {
                (b'\n', Dialect::Lines) => return byte,
                (b'\n', _) => self.end_line(),
                (b' ' | b'\t' | b'\r', _) | (b',', Dialect::Lines) => self.at += 1,
                (b'%', Dialect::Semicolons) => self.skip_line(),
                _ => return byte,
            }
        }
    }

    /// Moves past the byte that [`Lexer::peek`] returned, which is neither 0 nor `\n`.
    #[inline(always)]
    pub(crate) fn bump(&mut self) {
        self.at += 1;
    }

    /// Moves past `count` bytes of [`Lexer::ahead`], which hold whole tokens and no line end.
    #[inline(always)]
    pub(crate) fn advance(&mut self, count: usize) {
        self.at += count;
    }

    /// Moves past the `\n` that [`Lexer::peek`] returned.
    #[inline]
    pub(crate) fn end_line(&mut self) {
        self.at += 1;
        self.line += 1;
    }

    /// Moves up to the end of the line.
    pub(crate) fn skip_line(&mut self) {
        loop {
            if let Some(length) = memchr::memchr2(b'\n', b'\r', &self.window[self.at..]) {
                self.at += length;
                return;
            }
            if !self.refill() {
                return;
            }
        }
    }

    pub(crate) fn at_end(&mut self) -> bool {
        self.peek() == 0 && self.at == self.window.len()
    }

    /// The bytes from the position on. After a peek, they hold the next token and a separator.
    #[inline(always)]
    pub(crate) fn ahead(&self) -> &[u8] {
        &self.window[self.at..]
    }

    /// The next word, without moving past it. It is empty at punctuation.
    #[inline(always)]
    pub(crate) fn peek_word(&mut self) -> &[u8] {
        self.peek();
        let ahead = self.ahead();
        &ahead[..ahead.iter().position(|&byte| !IN_WORD[usize::from(byte)]).unwrap_or(0)]
    }

    #[inline(always)]
    pub(crate) fn word(&mut self) -> &[u8] {
        let length = self.peek_word().len();
        self.at += length;
        &self.window[self.at - length..self.at]
    }

    /// Whether the byte that [`Lexer::peek`] returned is a word by itself.
    #[inline(always)]
    pub(crate) fn is_single_byte_word(&self) -> bool {
        self.window.get(self.at + 1).is_none_or(|&byte| !IN_WORD[usize::from(byte)])
    }

    /// Moves past `symbol`, which holds no line end, if the next token starts with it.
    #[inline(always)]
    pub(crate) fn eat(&mut self, symbol: &[u8]) -> bool {
        let found = self.peek() == symbol[0] && self.ahead().starts_with(symbol);
        self.at += if found { symbol.len() } else { 0 };
        found
    }

    /// Moves past `word` if it is the whole of the next word.
    #[inline(always)]
    pub(crate) fn eat_word(&mut self, word: &str) -> bool {
        let found = self.peek_word() == word.as_bytes();
        self.at += if found { word.len() } else { 0 };
        found
    }

    /// Replaces the window with the next bytes. Returns false if there are none.
    #[cold]
    fn refill(&mut self) -> bool {
        self.at = 0;
        let mut filled = self.held_back.len();
        self.window.resize(filled + self.buffer, 0);
        self.window[..filled].copy_from_slice(&self.held_back);
        self.held_back.clear();
        while let Some(source) = &mut self.source {
            self.window.resize(filled + self.buffer, 0);
            let read = match source.read(&mut self.window[filled..]) {
                Ok(_) if filled > MAX_WORD => {
                    Err(io::Error::other(format!("a word is longer than the limit of {MAX_WORD} bytes")))
                }
                read => read,
            };
            match read {
                Ok(0) => {
                    self.source = None;
                    self.window.truncate(filled);
                    self.window.extend((filled > 0).then_some(b' '));
                    return filled > 0;
                }
                Ok(count) => {
                    if count == self.buffer {
                        self.buffer = (4 * count).min(LARGEST_BUFFER);
                    }
                    let fresh = &self.window[filled..filled + count];
                    if let Some(last) = fresh.iter().rposition(|byte| b" \t\r\n;".contains(byte)) {
                        self.held_back.extend_from_slice(&fresh[last + 1..]);
                        self.window.truncate(filled + last + 1);
                        return true;
                    }
                    filled += count;
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => (self.failure, self.source) = (Some(error), None),
            }
        }
        self.window.clear();
        false
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_numbers_are_read_exactly_or_not_at_all() {
        for number in (1..3000).chain([99_999, 1_000_000, 1_234_567, 9_999_999]) {
            assert_eq!(
                short_number(format!("{number} ;      ").as_bytes()),
                Some((number, number.to_string().len()))
            );
        }
        for text in ["012     ", "12345678 ", "12a     ", "-1      ", "1/      ", "1\u{ff}     ", "1 "] {
            assert_eq!(short_number(text.as_bytes()), None, "{text}");
        }
    }
}
