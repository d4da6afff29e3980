//! The integration tests, as one binary so that they link once. The search's property tests are
//! in `src/search/tests/`, since they set thresholds that the public interface does not expose.

mod cluster;
mod command;
mod compact;
mod containers;
mod count;
mod differential;
mod documents;
mod each;
mod enumerate;
mod formal;
mod formats;
mod inputs;
mod oracle;
mod outputs;
mod rules;
mod scores;
mod semantic;
mod solve;
mod stopping;
mod stored;
mod symmetry;
mod tables;
mod trust_boundary;
mod weights;
