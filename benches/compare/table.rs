//! Measurements by input and column, printed as Markdown with geometric means of ratios.

use crate::run::Run;

#[derive(Clone, Copy)]
pub struct Cell {
    pub value: f64,
    /// The run was ended, so the true value is larger.
    pub is_lower_bound: bool,
}

#[derive(Default)]
pub struct Table {
    columns: Vec<String>,
    rows: Vec<(String, Vec<Option<Cell>>)>,
}

/// Three significant digits.
fn rounded(value: f64) -> String {
    let decimals =
        if value.fract() == 0.0 { 0 } else { (2.0 - value.log10().floor()).clamp(0.0, 4.0) as usize };
    format!("{value:.decimals$}")
}

impl Table {
    pub fn start_row(&mut self, name: &str) {
        eprintln!("{name}");
        self.rows.push((name.into(), Vec::new()));
    }

    fn set(&mut self, column: &str, cell: Cell) {
        let at = self.columns.iter().position(|known| known == column).unwrap_or(self.columns.len());
        self.columns.extend((at == self.columns.len()).then(|| column.into()));
        let cells = &mut self.rows.last_mut().expect("a row has been started").1;
        cells.resize(cells.len().max(at + 1), None);
        cells[at] = Some(cell);
    }

    pub fn value(&mut self, column: &str, value: f64) {
        self.set(column, Cell { value, is_lower_bound: false });
    }

    pub fn time(&mut self, column: &str, run: &Run) {
        self.set(column, Cell { value: run.seconds, is_lower_bound: run.timed_out });
    }

    /// A cell for each row.
    pub fn column(&self, column: &str) -> Vec<Option<Cell>> {
        let at = self.columns.iter().position(|known| known == column);
        self.rows.iter().map(|(_, cells)| *cells.get(at?)?).collect()
    }

    pub fn print(&self, title: &str) {
        println!(
            "\n{title}\n\n| input | {} |\n|{}",
            self.columns.join(" | "),
            " --- |".repeat(self.columns.len() + 1)
        );
        for (name, cells) in &self.rows {
            let show =
                |cell: Cell| format!("{}{}", if cell.is_lower_bound { ">" } else { "" }, rounded(cell.value));
            let cells: Vec<String> = (0..self.columns.len())
                .map(|at| cells.get(at).copied().flatten().map(show).unwrap_or_default())
                .collect();
            println!("| {name} | {} |", cells.join(" | "));
        }
        println!();
    }

    /// Prints the ratio of the least of `numerators` to `denominator`, over the rows that have both.
    pub fn print_ratio(&self, numerators: &[&str], denominator: &str) {
        let columns: Vec<_> = numerators.iter().map(|column| self.column(column)).collect();
        let ratio = |(row, below): (usize, Option<Cell>)| {
            let above =
                columns.iter().filter_map(|cells| cells[row]).map(|cell| cell.value).reduce(f64::min)?;
            Some(above / below?.value)
        };
        let mut ratios: Vec<f64> =
            self.column(denominator).into_iter().enumerate().filter_map(ratio).collect();
        ratios.sort_by(f64::total_cmp);
        if let (Some(&least), Some(&most)) = (ratios.first(), ratios.last()) {
            let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
            let (mean, least, most) = (rounded(mean), rounded(least), rounded(most));
            println!("- {} / {denominator}: {mean} (from {least} to {most})", numerators.join(" or "));
        }
    }
}
