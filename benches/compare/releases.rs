//! The suite that shows whether a change has cost anything.

use crate::Result;
use crate::checking::by_turns;
use crate::run::{OURS, Runner};
use crate::table::Table;

const ENDINGS: [&str; 8] = [".clq", ".clq.b", ".clq.zst", ".wclq", ".wclq.gz", ".wclq.zst", ".gr", ".gr.zst"];

/// A `.wclq` file is solved with its weights, and a `.gr` file as a cover.
pub fn releases(runner: &Runner) -> Result {
    let earlier = runner.arguments.peers.earlier.as_deref().ok_or("this suite needs `--earlier`")?;
    let mut table = Table::default();
    for input in runner.inputs("", &ENDINGS)? {
        table.start_row(&input.name);
        let weighted: &[&str] = if input.path.contains(".wclq") { &["--weighted"] } else { &[] };
        let complement: &[&str] = if input.path.contains(".gr") { &["--complement"] } else { &[] };
        let graph = runner.as_text(&input, weighted)?;
        let [now, before] = [OURS, earlier].map(|program| {
            [&[program, "solve", &graph, "--check", "--threads=1"], weighted, complement].concat()
        });
        let [now, before] = by_turns(runner, [&now, &before], "status: optimal")?;
        table.time("now", &now);
        table.time("earlier", &before);
    }
    table.print("Seconds for a checked answer on one thread.");
    table.print_ratio(&["now"], "earlier");
    Ok(())
}
