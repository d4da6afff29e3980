//! Graphs solved over time, as SVG.

use std::fmt::Write;

use crate::Result;
use crate::table::Table;

const COLOURS: [&str; 4] = ["#0072b2", "#009e73", "#d55e00", "#cc79a7"];

/// The plotting area, in a picture of 640 by 380.
const LEFT: f64 = 56.0;
const RIGHT: f64 = 620.0;
const TOP: f64 = 16.0;
const BOTTOM: f64 = 330.0;

/// A step line for each of `columns`, on a logarithmic time axis from a millisecond to `limit`.
pub fn solved_over_time(table: &Table, columns: &[&str], limit: f64) -> Result<String> {
    let rows = table.column(columns[0]).len();
    let x = |seconds: f64| LEFT + (RIGHT - LEFT) * (seconds.max(1e-3) / 1e-3).ln() / (limit / 1e-3).ln();
    let y = |solved: usize| BOTTOM - (BOTTOM - TOP) * solved as f64 / rows.max(1) as f64;
    let mut svg = String::from(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 640 380" font-family="sans-serif" font-size="13">"#,
    );
    svg.push_str("\n<rect width=\"640\" height=\"380\" fill=\"white\"/>\n");
    for seconds in
        [0.001, 0.01, 0.1, 1.0, 10.0, 100.0, 1000.0].into_iter().filter(|&seconds| seconds <= limit)
    {
        let at = x(seconds);
        writeln!(
            svg,
            r##"<path d="M{at:.1} {TOP}V{BOTTOM}" stroke="#ddd"/><text x="{at:.1}" y="348" text-anchor="middle">{seconds}</text>"##
        )?;
    }
    for solved in (0..=rows).step_by(rows.div_ceil(6).max(1)) {
        let at = y(solved);
        writeln!(
            svg,
            r##"<path d="M{LEFT} {at:.1}H{RIGHT}" stroke="#ddd"/><text x="48" y="{:.1}" text-anchor="end">{solved}</text>"##,
            at + 4.0
        )?;
    }
    svg.push_str("<text x=\"338\" y=\"370\" text-anchor=\"middle\">seconds</text>\n");
    svg.push_str(
        "<text transform=\"translate(18 173) rotate(-90)\" text-anchor=\"middle\">graphs solved</text>\n",
    );
    for (index, (column, colour)) in columns.iter().zip(COLOURS).enumerate() {
        let mut times: Vec<f64> = table
            .column(column)
            .into_iter()
            .flatten()
            .filter(|cell| !cell.is_lower_bound)
            .map(|cell| cell.value)
            .collect();
        times.sort_by(f64::total_cmp);
        if !times.is_empty() {
            let steps: String = (1..)
                .zip(times)
                .map(|(solved, seconds)| format!("H{:.1}V{:.1}", x(seconds), y(solved)))
                .collect();
            writeln!(
                svg,
                r#"<path d="M{LEFT} {BOTTOM}{steps}H{RIGHT}" fill="none" stroke="{colour}" stroke-width="2"/>"#
            )?;
            writeln!(
                svg,
                r#"<text x="66" y="{}" fill="{colour}" font-weight="bold">{column}</text>"#,
                40 + 18 * index
            )?;
        }
    }
    Ok(svg + "</svg>\n")
}
