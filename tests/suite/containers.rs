//! Compression, archives and workbooks.

use std::io::{Cursor, Write};

use crate::command::Scratch;

const EDGES: &[u8] = b"a b\nb c\na c\n";

fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn every_compression_is_written_and_read_back() {
    let scratch = Scratch::new();
    scratch.write("g.txt", EDGES);
    for (extension, magic) in
        [("gz", &b"\x1f\x8b"[..]), ("zst", b"(\xb5"), ("xz", b"\xfd7zXZ"), ("bz2", b"BZh")]
    {
        scratch.ok(&format!("convert g.txt -o g.clq.{extension}"));
        scratch.ok(&format!("solve g.clq.{extension} --proof p.{extension}"));
        scratch.ok(&format!("verify g.txt p.{extension}")).says("size is 3");
        let bytes = scratch.read(&format!("g.clq.{extension}"));
        assert!(bytes.starts_with(magic));
        scratch.pipe("solve -", &bytes[..bytes.len() - 5]).exits(2).says("cannot be unpacked");
    }
    scratch.run("convert g.txt -o g.zip").exits(2).says("not written");
    scratch.pipe("solve -", &[scratch.read("g.clq.gz"), vec![0; 700]].concat()).exits(0).says("size: 3");
}

#[test]
fn a_long_window_of_zstd_is_read() {
    let mut encoder = zstd::Encoder::new(Vec::new(), 1).unwrap();
    encoder.window_log(30).unwrap();
    encoder.write_all(EDGES).unwrap();
    Scratch::new().pipe("solve -", &encoder.finish().unwrap()).exits(0).says("size: 3");
}

#[test]
fn an_archive_holds_one_file_of_a_bounded_size() {
    let scratch = Scratch::new();
    scratch
        .pipe("solve -", &zip(&[("g.sif", b"a x b c\n"), ("__MACOSX/._g.sif", b"")]))
        .exits(0)
        .says("sif format");
    scratch.pipe("solve -", &zip(&[("a", EDGES), ("b", EDGES)])).exits(2).says("holds 2");
    scratch.pipe("solve -", &zip(&[("data.npy", b"")])).exits(2).says("SciPy");
    let nested = (0..4).fold(EDGES.to_vec(), |inner, _| zip(&[("g", &inner)]));
    scratch.pipe("solve -", &nested).exits(2).says("times over");
    let bomb = zstd::encode_all(&vec![b'\n'; 1 << 24][..], 1).unwrap().repeat(64);
    scratch.pipe("solve -", &bomb).exits(2).says("unpacks to more than");
}

fn workbook(sheets: &[(&str, &[&[&str]])]) -> Vec<u8> {
    let (mut listed, mut related, mut files) = (String::new(), String::new(), Vec::new());
    for (index, (name, rows)) in sheets.iter().enumerate() {
        listed += &format!(r#"<sheet name="{name}" sheetId="{index}" r:id="r{index}"/>"#);
        related += &format!(
            r#"<Relationship Id="r{index}" Type="{RELATIONS}/worksheet" Target="worksheets/{index}.xml"/>"#
        );
        let mut data = String::new();
        for (line, cells) in (3..).zip(*rows) {
            data += &format!(r#"<row r="{line}">"#);
            for (column, text) in ('B'..).zip(*cells) {
                let kind = if text.parse::<f64>().is_ok() { "n" } else { "str" };
                data += &format!(r#"<c r="{column}{line}" t="{kind}"><v>{text}</v></c>"#);
            }
            data += "</row>";
        }
        files.push((
            format!("xl/worksheets/{index}.xml"),
            format!("<worksheet><sheetData>{data}</sheetData></worksheet>"),
        ));
    }
    let root =
        format!(r#"<Relationship Id="r" Type="{RELATIONS}/officeDocument" Target="xl/workbook.xml"/>"#);
    files.push(("_rels/.rels".into(), format!("<Relationships>{root}</Relationships>")));
    files.push((
        "xl/workbook.xml".into(),
        format!(r#"<workbook xmlns:r="{RELATIONS}"><sheets>{listed}</sheets></workbook>"#),
    ));
    files.push(("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{related}</Relationships>")));
    zip(&files.iter().map(|(name, text)| (name.as_str(), text.as_bytes())).collect::<Vec<_>>())
}

const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

#[test]
fn a_sheet_is_read_as_a_table() {
    let scratch = Scratch::new();
    let edges: &[&[&str]] =
        &[&["Our survey"], &["From", "To"], &["Doe, J", "#2"], &["#2", "7"], &["7", "Doe, J"]];
    let weights: &[&[&str]] = &[&["Doe, J", "0.1"], &["#2", "0.2"], &["7", "4"]];
    scratch.write("one.xlsx", workbook(&[("Data", edges), ("Empty", &[])]));
    scratch.write("weights.xlsx", workbook(&[("Weights", weights)]));
    scratch
        .ok("solve one.xlsx --weights weights.xlsx")
        .says("weight: 4.3")
        .says("header on line 4")
        .says("\"Doe, J\" #2 7");
    scratch.write("two.xlsx", workbook(&[("Weights", weights), ("Data", edges)]));
    scratch.run("solve two.xlsx").exits(2).says("`Weights`, `Data`");
    scratch.ok("solve two.xlsx --sheet data").says("size: 3");
}
