//! The C library. It converts values, and the Rust library does the rest.
//!
//! `boundary` turns the caller's pointers into Rust's values. **The contract of all functions:** a pointer is null or valid
//! for what its type and the header say, and a handle comes from this library and has not been freed.

#![allow(clippy::missing_safety_doc, reason = "the contract is the same for all")]

mod boundary;
mod cancel;
mod graph;
mod listing;
mod options;
mod outcome;
mod solving;

pub use boundary::*;
pub use cancel::*;
pub use graph::*;
pub use listing::*;
pub use options::*;
pub use outcome::*;
pub use solving::*;
