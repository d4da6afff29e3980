//! Files and standard streams: transparent compression, text decoding and safe replacement.

mod archive;
mod compression;
mod descriptor;
pub(crate) mod durable;
mod input;
pub(crate) mod interruption;
pub(crate) mod leftover;
pub(crate) mod memory;
mod names;
mod output;
mod proofs;
mod rest;

pub(crate) use archive::{check_unpacked_size, is_workbook, unpacked_limit};
pub(crate) use compression::decompress;
pub(crate) use input::{
    Input, decode_lines, decode_text, for_each_piece, open, read_all, read_input, refuse_shared_input,
};
pub(crate) use names::{format_extension, input_name, is_standard_stream};
pub(crate) use output::{Output, PROOF_STREAM, refuse_overlap};
pub use proofs::{open_proof, with_proof_file};
pub(crate) use rest::{Rest, read_head};
