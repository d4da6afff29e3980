//! The integration tests, as one binary so that they link once. The search's property tests are
//! in `src/search/tests/`, since they set thresholds that the public interface does not expose.

mod cluster;
mod command;
mod compact;
mod differential;
mod formats;
mod oracle;
mod rules;
mod semantic;
mod solve;
mod stopping;
mod stored;
mod symmetry;
mod trust_boundary;
