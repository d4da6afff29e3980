//! Excel workbooks. A sheet is written out as a table, in which a line is a row, and read as any other.

use std::io::Cursor;

use calamine::{DataRef, Reader, SheetVisible, Xlsx};

use super::text::Parsed;
use crate::error::{InputError, excerpt, printable};
use crate::files;
use crate::files::interruption;

type Workbook<'b> = Xlsx<Cursor<&'b [u8]>>;

/// The most rows and columns that a sheet can have.
const MOST: (u32, u32) = (1 << 20, 1 << 14);

fn damaged(cause: impl ToString) -> InputError {
    InputError::whole(format!("the workbook is damaged: {}", printable(&cause.to_string())))
}

/// The table, and a remark that names its sheet: the one that is `wanted`, the only one in use, or `edges`.
pub(super) fn as_table(bytes: &[u8], wanted: Option<&str>) -> Parsed<(Vec<u8>, String)> {
    files::check_unpacked_size(bytes).map_err(InputError::whole)?;
    // The reader is not ours, and a damaged file must give an error whatever it does.
    let read = std::panic::catch_unwind(|| {
        let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
        let name = choose_sheet(&mut workbook, wanted)?;
        let table = write_out(&mut workbook, &name, files::unpacked_limit(bytes.len()))?;
        Ok((table, format!("sheet {}", excerpt(name.as_bytes()))))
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

fn write_out(workbook: &mut Workbook, sheet: &str, limit: usize) -> Parsed<Vec<u8>> {
    let too_large =
        || InputError::whole("the sheet is past the limit of what a workbook of this size may hold");
    let mut reader = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    let (mut cells, mut size) = (Vec::new(), 0);
    while let Some(cell) = reader.next_cell().map_err(damaged)? {
        interruption::check();
        let (row, column) = cell.get_position();
        if row >= MOST.0 || column >= MOST.1 {
            return Err(damaged("a cell lies outside the sheet"));
        }
        if let Some(text) = cell_text(cell.get_value(), row)? {
            size += text.len() + size_of::<(u32, u32, String)>();
            cells.push((row, column, text));
        }
        if size > limit {
            return Err(too_large());
        }
    }
    cells.sort_by_key(|&(row, column, _)| (row, column));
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

fn cell_text(value: &DataRef, row: u32) -> Parsed<Option<String>> {
    let quoted = |text: &str| {
        let text = text.trim().replace(['\n', '\r', '\t'], " ");
        let needs_quotes = text.contains(['"', ',', ';']) || text.starts_with(['#', '%', '/']);
        if needs_quotes { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
    };
    Ok(Some(match value {
        DataRef::Empty => return Ok(None),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::Bool(truth) => if *truth { "TRUE" } else { "FALSE" }.into(),
        DataRef::SharedString(text) => quoted(text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => quoted(text),
        DataRef::DateTime(time) => {
            let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
            format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
        }
        DataRef::Error(calamine::CellErrorType::NA) => "NA".into(),
        DataRef::Error(error) => {
            return Err(InputError::at(u64::from(row) + 1, format!("a cell holds the error {error}")));
        }
    }))
}
