//! Pajek networks: vertices with labels, then edges or arcs as pairs, as lists or as a matrix.

use super::draft::Draft;
use super::text::{Line, Parsed, content_lines};
use crate::error::{InputError, excerpt};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Vertices,
    Pairs,
    Lists,
    /// With the next row.
    Matrix(u32),
}

fn heading(line: &mut Line) -> Option<Vec<u8>> {
    line.rest.starts_with(b"*").then(|| line.field()).flatten().map(<[u8]>::to_ascii_lowercase)
}

pub(super) fn looks_like(text: &[u8]) -> bool {
    content_lines(text, b"%")
        .take(4)
        .any(|mut line| heading(&mut line).is_some_and(|heading| heading == b"*vertices"))
}

pub(super) fn read(text: &[u8]) -> Parsed<Draft> {
    let mut lines = content_lines(text, b"%");
    // Whatever comes first is the network's name.
    let header =
        lines.by_ref().take(4).find_map(|mut line| (heading(&mut line)? == b"*vertices").then_some(line));
    let mut header =
        header.ok_or_else(|| InputError::whole("there is no `*Vertices COUNT` line at the start"))?;
    let vertices = header.whole("the number of vertices")?;
    let is_two_mode = !header.is_done();
    let mut draft = Draft::declared(&header, vertices, 0)?;
    let (mut section, mut is_directed) = (Section::Vertices, false);
    for mut line in lines {
        if let Some(heading) = heading(&mut line) {
            is_directed = heading.starts_with(b"*arcs");
            section = match &heading[..] {
                b"*edges" | b"*arcs" => Section::Pairs,
                b"*edgeslist" | b"*arcslist" => Section::Lists,
                b"*matrix" if is_two_mode => {
                    return Err(line.error("a two-mode network cannot be read from a matrix"));
                }
                b"*matrix" => Section::Matrix(0),
                b"*partition" | b"*vector" | b"*permutation" | b"*cluster" | b"*hierarchy"
                    if !draft.edges.is_empty() =>
                {
                    draft.note(format!(
                        "what follows the first network, from line {}, is ignored",
                        line.number
                    ));
                    break;
                }
                b"*network" | b"*vertices" => {
                    return Err(line.error("a second network: a file must hold one graph"));
                }
                other => return Err(line.error(format!("{} is not a section of a network", excerpt(other)))),
            };
        } else {
            read_line(line, &mut section, &mut draft)?;
            if is_directed {
                draft.note_arcs();
            }
        }
    }
    if let Section::Matrix(rows) = section {
        if (rows as usize) < draft.vertices {
            return Err(InputError::whole(format!(
                "the matrix has {rows} of {vertices} rows: is the file cut short?"
            )));
        }
        if draft.one_way_edge().is_some() {
            draft.note_arcs();
        }
        draft.lists_both_ways = true;
    }
    Ok(draft)
}

fn read_line(mut line: Line, section: &mut Section, draft: &mut Draft) -> Parsed<()> {
    let count = draft.vertices;
    match section {
        Section::Vertices => {
            let v = line.vertex(1, count)?;
            if let Some(label) = line.quoted_field()?.filter(|&label| label != (v + 1).to_string().as_bytes())
            {
                let label = draft.decode_name(label);
                draft.names.labels.resize(count, None);
                draft.names.labels[v as usize] = Some(label);
            }
        }
        Section::Pairs => draft.edges.push((line.vertex(1, count)?, line.vertex(1, count)?)),
        Section::Lists => {
            let u = line.vertex(1, count)?;
            while !line.is_done() {
                draft.edges.push((u, line.vertex(1, count)?));
            }
        }
        Section::Matrix(row) if *row as usize == count => {
            return Err(line.error("the matrix has too many rows"));
        }
        Section::Matrix(row) => {
            for column in 0..count as u32 {
                if line.real("an entry of the matrix")? != 0.0 {
                    draft.edges.push((*row, column));
                }
            }
            line.expect_end()?;
            *row += 1;
        }
    }
    Ok(())
}
