//! Excel workbooks. A sheet is written out as a table, in which a line is a row, and read as any other.

use std::io::Cursor;

use calamine::{DataRef, Dimensions, Reader, SheetVisible, Xlsx};

use super::text::Parsed;
use crate::error::{InputError, excerpt, printable};
use crate::files;
use crate::files::interruption;

type Workbook<'b> = Xlsx<Cursor<&'b [u8]>>;

/// A cell's row, column and text.
type Cell = (u32, u32, String);

/// What a sheet of notes is called, in lower case and without blanks.
const NOTES: [&str; 9] =
    ["note", "readme", "about", "info", "legend", "metadata", "description", "codebook", "contents"];

/// The most rows and columns that a sheet can have.
const MOST: (u32, u32) = (1 << 20, 1 << 14);

fn damaged(cause: impl ToString) -> InputError {
    InputError::whole(format!("the workbook is damaged: {}", printable(&cause.to_string())))
}

/// The table, and a remark that names its sheet: the one that is `wanted`, `edges`, or the only one in use but
/// for notes. With `fills_merged`, a cell that is merged down a column stands in each of its rows.
pub(super) fn as_table(bytes: &[u8], wanted: Option<&str>, fills_merged: bool) -> Parsed<(Vec<u8>, String)> {
    files::check_unpacked_size(bytes).map_err(InputError::whole)?;
    // The reader is not ours, and a damaged file must give an error whatever it does.
    let read = std::panic::catch_unwind(|| {
        let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
        let name = choose_sheet(&mut workbook, wanted)?;
        let limit = files::unpacked_limit(bytes.len());
        let mut cells = read_cells(&mut workbook, &name, limit)?;
        if fills_merged {
            let regions = workbook.merge_cells_by_sheet_name(&name).map_err(damaged)?;
            fill_merged(&mut cells, &regions, limit)?;
        }
        Ok((write_out(&cells, limit)?, format!("sheet {}", excerpt(name.as_bytes()))))
    });
    read.unwrap_or_else(|_| Err(damaged("it cannot be parsed")))
}

fn choose_sheet(workbook: &mut Workbook, wanted: Option<&str>) -> Parsed<String> {
    let mut names = Vec::new();
    for sheet in workbook.sheets_metadata().to_vec() {
        let has_cells = workbook
            .worksheet_cells_reader(&sheet.name)
            .is_ok_and(|mut cells| !matches!(cells.next_cell(), Ok(None)));
        if wanted.is_some() || has_cells && sheet.visible == SheetVisible::Visible {
            names.push(sheet.name);
        }
    }
    if wanted.is_none() && names.len() > 1 {
        let tables: Vec<String> =
            names.iter().filter(|name| !has_only_notes(workbook, name)).cloned().collect();
        if let [_] = tables[..] {
            names = tables;
        }
    }
    let named = names.iter().find(|name| name.eq_ignore_ascii_case(wanted.unwrap_or("edges")));
    match (named, &names[..], wanted) {
        (Some(name), ..) | (None, [name], None) => Ok(name.clone()),
        (None, [], _) => Err(InputError::whole("the workbook is empty")),
        _ => {
            let names: Vec<String> = names.iter().map(|name| excerpt(name.as_bytes())).collect();
            Err(InputError::whole(format!(
                "the workbook has the sheets {}: choose one with `--sheet`",
                names.join(", ")
            )))
        }
    }
}

/// Whether a sheet is called so, or is one column of sentences.
fn has_only_notes(workbook: &mut Workbook, sheet: &str) -> bool {
    let name: String = sheet.to_lowercase().chars().filter(|c| c.is_alphabetic()).collect();
    let is_one_column = |cells: Vec<Cell>| cells.windows(2).all(|pair| pair[0].0 != pair[1].0);
    let is_prose =
        |cells: &Vec<Cell>| cells.iter().any(|(.., text)| text.matches(' ').count() > 2) || cells.len() == 1;
    NOTES.iter().any(|word| name.starts_with(word))
        || read_cells(workbook, sheet, 1 << 20).ok().filter(is_prose).is_some_and(is_one_column)
}

fn too_large() -> InputError {
    InputError::whole("the sheet is past the limit of what a workbook of this size may hold")
}

/// The cells that are not empty, row by row.
fn read_cells(workbook: &mut Workbook, sheet: &str, limit: usize) -> Parsed<Vec<Cell>> {
    let mut reader = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    let (mut cells, mut size) = (Vec::new(), 0);
    while let Some(cell) = reader.next_cell().map_err(damaged)? {
        interruption::check();
        let (row, column) = cell.get_position();
        if row >= MOST.0 || column >= MOST.1 {
            return Err(damaged("a cell lies outside the sheet"));
        }
        if let Some(text) = cell_text(cell.get_value()) {
            size += text.len() + size_of::<Cell>();
            cells.push((row, column, text));
        }
        if size > limit {
            return Err(too_large());
        }
    }
    cells.sort_by_key(|&(row, column, _)| (row, column));
    Ok(cells)
}

/// Only the first cell of a merged region has the value, which is meant for each of its rows.
fn fill_merged(cells: &mut Vec<Cell>, regions: &[Dimensions], limit: usize) -> Parsed<()> {
    let (mut copies, mut size) = (Vec::new(), 0);
    let find = |place: (u32, u32)| cells.binary_search_by_key(&place, |&(row, column, _)| (row, column)).ok();
    let last_row = cells.last().map_or(0, |cell| cell.0);
    for region in regions.iter().filter(|region| region.start.1 == region.end.1) {
        let Some((first_row, column, text)) = find(region.start).map(|at| &cells[at]) else { continue };
        for row in (first_row + 1..=region.end.0.min(last_row)).filter(|&row| find((row, *column)).is_none())
        {
            size += text.len() + size_of::<Cell>();
            if size > limit {
                return Err(too_large());
            }
            copies.push((row, *column, text.clone()));
        }
    }
    cells.append(&mut copies);
    cells.sort_by_key(|&(row, column, _)| (row, column));
    cells.dedup_by_key(|cell| (cell.0, cell.1));
    Ok(())
}

fn write_out(cells: &[Cell], limit: usize) -> Parsed<Vec<u8>> {
    let first = cells.iter().map(|&(_, column, _)| column).min().unwrap_or(0);
    let last = cells.iter().map(|&(_, column, _)| column).max().unwrap_or(0);
    let (mut table, mut line) = (Vec::new(), 0);
    for cells in cells.chunk_by(|a, b| a.0 == b.0) {
        table.resize(table.len() + (cells[0].0 - line) as usize, b'\n');
        line = cells[0].0;
        let mut at = first;
        for (_, column, text) in cells {
            table.resize(table.len() + (column - at) as usize, b'\t');
            at = *column;
            table.extend_from_slice(text.as_bytes());
        }
        table.resize(table.len() + (last - at) as usize, b'\t');
        if table.len() > limit {
            return Err(too_large());
        }
    }
    Ok(table)
}

/// An error such as `#DIV/0!` is a missing value, which matters only in a column that is used.
fn cell_text(value: &DataRef) -> Option<String> {
    let quoted = |text: &str| {
        let text = text.trim().replace(['\n', '\r', '\t'], " ");
        let needs_quotes = text.contains(['"', ',', ';']) || text.starts_with(['#', '%', '/']);
        if needs_quotes { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
    };
    Some(match value {
        DataRef::Empty => return None,
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::Bool(truth) => if *truth { "TRUE" } else { "FALSE" }.into(),
        DataRef::SharedString(text) => quoted(text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => quoted(text),
        DataRef::DateTime(time) => {
            let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
            format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
        }
        DataRef::Error(_) => "NA".into(),
    })
}
