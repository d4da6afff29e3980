//! The ways in which a check ends without a verdict.

use std::{fmt, io};

/// Why a check has no verdict.
#[derive(Debug)]
pub enum Error {
    /// The proof does not hold.
    Rejected(Rejection),
    /// The proof cannot be read.
    Input(io::Error),
    /// The stream with this name cannot be written.
    Output(&'static str, io::Error),
    /// The machine has too little memory for this graph.
    Memory(Box<str>),
}

/// The checker's result type.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The place at which a proof fails.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    /// The byte at or just after the fault, counted from 0.
    pub offset: u64,
    /// The kind of the frame.
    pub rule: &'static str,
    /// What is wrong.
    pub reason: Box<str>,
}

impl From<Rejection> for Error {
    fn from(rejection: Rejection) -> Error {
        Error::Rejected(rejection)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Rejected(Rejection { offset, rule, reason }) => {
                write!(f, "offset {offset}, rule `{rule}`: {reason}")
            }
            Error::Input(error) => write!(f, "the proof: {error}"),
            Error::Output(what, error) => write!(f, "{what}: {error}"),
            Error::Memory(cause) => f.write_str(cause),
        }
    }
}

impl std::error::Error for Error {}

/// The outcome of a step that can only fail for a reason to tell the user.
pub type Checked<T = ()> = Result<T, Box<str>>;

/// Returns from a function with a formatted reason.
#[doc(hidden)]
#[macro_export]
macro_rules! refuse {
    ($($reason:tt)*) => {
        return Err($crate::error::reason(format_args!($($reason)*)))
    };
}
pub use refuse;

#[cold]
pub fn reason(text: fmt::Arguments) -> Box<str> {
    text.to_string().into()
}

/// The same unless a condition holds.
macro_rules! ensure {
    ($holds:expr, $($reason:tt)*) => {
        if !$holds { $crate::refuse!($($reason)*) }
    };
}
pub(crate) use ensure;

#[inline]
pub(crate) fn demand(holds: bool, otherwise: &str) -> Checked {
    if holds { Ok(()) } else { Err(otherwise.into()) }
}
