//! What the command says of ellipses that will not show, and workbooks.

use super::Folder;

/// The warnings of `render`, on a table with these `lines`.
fn warnings(lines: &str, options: &str) -> Vec<String> {
    let folder = Folder::new();
    folder.write("in.csv", lines.replace(" / ", "\n"));
    let outcome = folder.run(&format!("render in.csv {options} -o out.png"));
    outcome
        .assert(0, "")
        .stderr
        .lines()
        .filter(|line| line.contains("warning"))
        .map(str::to_owned)
        .collect()
}

#[test]
fn lost_ellipses_are_counted_with_the_cause() {
    for (lines, options, expected) in [
        ("x,y,r / -100,-40,3 / 100,40,3", "", ["1 of 2 ellipses (row 1)", "--origin auto"]),
        ("x,y,r / -100,-40,3", "--size 9x9", ["no ellipse lights", "--origin"]),
        ("x,y,rx,ry / 10.5,10.5,0.6,0.3 / 20,10,3,3", "--mode label", ["1 of 2", "too small"]),
        ("x,y,r / 10,10,0.01 / 20,10,0.3", "--mode coverage", ["1 of 2", "hold a sample"]),
        ("x,y,r,label / 5,5,2,4 / 20,10,3,0", "--mode label", ["(row 2)", "labelled 0"]),
        (
            "x,y,r,k / 5.5,5,2,0 / 6.5,5,2,0 / 20,10,3,1",
            "--mode count --scale-radii k",
            ["2 of 3", "radius of 0"],
        ),
        (
            "x,y,r / 9,9,2 / 9,9,5 / 1,1,1",
            "--mode label",
            ["1 label (row 1)", "later ellipses cover"],
        ),
    ] {
        let found = warnings(lines, options);
        assert!(
            found.len() == 1 && expected.iter().all(|part| found[0].contains(part)),
            "{lines}: {found:?}"
        );
    }
}

#[test]
fn a_clean_file_and_a_crop_get_no_warning() {
    for (lines, options) in [
        ("x,y,r / -1,-1,3 / 100,40,3", "--mode label"),
        ("x,y,r / 50,50,1000 / 50,50,10", "--mode label --paint outline --size 100x100"),
        ("x,y,r / 5,5,3", "--paint fill --width 0"),
        ("x,y,r / -100,-40,3 / 100,40,3", "--size 200x50"),
        ("x,y,r / -100,-40,3 / 100,40,3", "--origin auto"),
        ("x,y,rx,ry / 10.5,10.5,0.6,0.3", ""),
        ("image / circle(9,9,5) / annulus(30,9,2,5)", "--paint outline --mode label"),
    ] {
        assert_eq!(warnings(lines, options), [""; 0], "{lines}");
    }
}

#[test]
fn origin_auto_starts_at_the_top_left_ellipse() {
    let folder = Folder::new();
    folder.write("far.csv", "x,y,rx,ry,angle\n-100,1e6,3,3,0\n100,1000040,9,2,90\n");
    folder.run("render far.csv --origin auto -o auto.png").assert(0, "206x53");
    folder.run("render far.csv --origin -103,999997 -o given.png").assert(0, "");
    assert!(folder.read("auto.png") == folder.read("given.png"));
}

#[test]
fn a_workbook_reads_as_its_plain_table() {
    let folder = Folder::new();
    folder.python(
        "import csv, datetime, openpyxl
book = openpyxl.Workbook()
sheet = book.active
sheet['B1'] = 'Cells of \"plate\" 3,\\nin May'
for y, row in enumerate(csv.reader(open('table.csv'))):
    for x, cell in enumerate(row):
        number = y > 0 and cell[:1] not in '#fo' and cell != ''
        sheet.cell(4 + y, 2 + x, float(cell) if number else cell or None)
book.create_sheet('Empty')
book.save('one.xlsx')
other = book.create_sheet('Dates')
other.append(['x', 'y', 'r'])
other.append([1, datetime.date(2024, 5, 1), 3])
book.save('two.xlsx')",
    );
    folder.run("render table.csv -o plain.png").assert(0, "");
    assert!(
        !folder
            .run("render one.xlsx -o sheet.png")
            .assert(0, "1 line above the header")
            .stderr
            .contains("--sheet")
    );
    assert!(folder.read("sheet.png") == folder.read("plain.png"));
    folder
        .run("render two.xlsx -o sheet.png")
        .assert(0, "--sheet picks one of: Sheet, Empty, Dates");
    folder
        .run("render two.xlsx --sheet dates -o sheet.png")
        .assert(1, "line 2, column 2 (y): \"2024-05-01");
    folder.write("cut.xlsx", &folder.read("one.xlsx")[..900]);
    folder.run("render cut.xlsx -o sheet.png").assert(1, "no xlsx workbook that can be read");
}
