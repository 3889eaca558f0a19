use crate::formats::{Options, read};
use std::io::Read;

use crate::{Color, Ellipse, Paint};

use super::{assert_noted, assert_refused, catalog, geometry, labels, options};
use crate::formats::collector::Collector;
use crate::formats::lines::are_too_many;

const CLEAN: &str = "x,y,rx,ry,angle\n10.5,20,3,2.25,30\n-4,1000,5,0,0\n";
const EXPECTED: [[f64; 5]; 2] = [[10.5, 20.0, 3.0, 2.25, 30.0], [-4.0, 1000.0, 5.0, 0.0, 0.0]];

#[test]
fn tables_as_really_saved_read_like_a_clean_one() {
    let european = |delimiter| CLEAN.replace(',', delimiter).replace('.', ",");
    for text in [
        CLEAN.to_owned(),
        format!("\u{feff}{CLEAN}"),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.trim_end().to_owned(),
        CLEAN.replace(',', ";"),
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', "  \t "),
        CLEAN.replace(',', " , "),
        european(";"),
        european("\t"),
        european(" "),
        CLEAN.replace('\n', ",,\n,,,,,,\n\n"),
        CLEAN.replace("x,y,rx,ry,angle", " X ,Y, RX,Ry ,ANGLE"),
        format!("Cells of plate 3, 2024\nsep=,\n\n# x y r are in pixels\n{CLEAN}# the end\n"),
        format!("x y r\n{CLEAN}"),
        format!("# made by numpy\n# {CLEAN}"),
        CLEAN.replace("x,y,rx,ry,angle", "# x y rx ry angle"),
        "\"x\",\"y\",\"rx\",\"ry\",\"angle\"\n\"10,5\",\"20\", \"3\",\"2,25\",30\n-4,1000,5,0,\"\"\n".to_owned(),
        ",x,y,rx,ry,angle\n0,10.5,20,3,2.25,30\n1,-4,1000,5,0,\n".to_owned(),
        "\"x\" \"y\" \"rx\" \"ry\" \"angle\"\n\"1\" 10.5 20 3 2.25 30\n\"2\" -4 1000 5 0 0\n".to_owned(),
        "x,y,rx,ry,angle\n1.05e+01,2E1,+3.0,225e-2,30.\n\u{2212}4,1e3,5,0\n".to_owned(),
        "note,x,y,rx,ry,angle\n\"a, \"\"b\"\"\n\n# c\",10.5,20,3,2.25,30\n5\" wide,-4,\"1,000.0\",5,0,0\n".to_owned(),
    ] {
        assert_eq!(geometry(&text, ""), EXPECTED, "{text:?}");
    }
}

#[test]
fn encodings() {
    let text = "x,y,Größe\n1,2,3\n";
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect()
    };
    for bytes in [
        text.into(),
        b"x,y,Gr\xf6\xdfe\n1,2,3\n".to_vec(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        utf16("", u16::to_be_bytes),
    ] {
        assert_eq!(geometry(bytes, "--columns r=größe"), [[1.0, 2.0, 3.0, 3.0, 0.0]]);
    }
    assert_refused(b"PK\x03\x04\x14\0\0\0", "", "not text");
}

#[test]
fn styles_come_from_the_row_or_else_the_options() {
    let text = "color,x,y,r,paint,width,label\n#ff000080,1,1,1,FILL,3.0,7.0\n,1,1,1,,,\n";
    let circle = Ellipse::circle(1.0, 1.0, 1.0);
    assert_eq!(
        catalog(text, "--color teal --width 2").ellipses,
        [
            circle
                .with_color(Color::rgba(255, 0, 0, 128))
                .with_paint(Paint::Fill)
                .with_width(3)
                .with_label(1),
            circle.with_color(Color::rgb(0, 128, 128)).with_width(2).with_label(2),
        ]
    );
    let mask = catalog(text, "--mode label");
    assert_eq!((labels(&mask), mask.ellipses[1].paint()), (vec![7, 2], Paint::Interior));
}

#[test]
fn conventions_are_options() {
    let read = |flags| geometry("x,y,rx,ry,angle,k\n10,20,6,4,0.5,3\n", flags)[0];
    assert_eq!(read("--full-axes --one-based"), [9.0, 19.0, 3.0, 2.0, 0.5]);
    assert_eq!(read("--radians --reverse-angle")[4], -0.5f64.to_degrees());
    assert_eq!(read("--scale-radii 0.5"), [10.0, 20.0, 3.0, 2.0, 0.5]);
    assert_eq!(read("--scale-radii K"), [10.0, 20.0, 18.0, 12.0, 0.5]);
    assert_eq!(read("--columns diameter=k,angle="), [10.0, 20.0, 1.5, 1.5, 0.0]);
}

#[test]
fn bounding_boxes() {
    let (text, six_by_four) =
        ("x,y,width,height,x2,y2\n1,2,6,4,7,6\n", [[3.5, 3.5, 2.5, 1.5, 0.0]]);
    let by_size = "--columns left=x,top=y,box-width=width,box-height=height";
    assert_eq!(geometry(text, by_size), six_by_four);
    assert_eq!(catalog(text, by_size).ellipses[0].width(), 1);
    assert_eq!(geometry(text, "--columns left=x,top=y,right=x2,bottom=y2"), six_by_four);
}

#[test]
fn each_row_may_give_its_size_its_own_way() {
    let text = "x,y,rx,ry,r,diameter\n0,0,1,2,,\n0,0,,,3,\n0,0,,,4,8\n";
    assert_eq!(geometry(text, "").iter().map(|it| it[3]).collect::<Vec<_>>(), [2.0, 3.0, 4.0]);
}

#[test]
fn an_unusable_row_is_named() {
    for (row, expected) in [
        ("1,,3", "line 3, column 2 (y): the value is missing"),
        ("1,2", "line 3, column 3 (r): the value is missing"),
        ("NaN,2,3", "line 3, column 1 (x): \"NaN\" is not a finite number"),
        ("#N/A,2,3", "line 3, column 1 (x): \"#N/A\" is not a number"),
        ("#DIV/0!,2,3", "line 3, column 1 (x): \"#DIV/0!\" is not a number"),
        ("1,2,3,,,,1.007", "if that marks thousands"),
        ("1,2,3px", "line 3, column 3 (r): \"3px\" is not a number"),
        ("1,2,-3", "line 3, column 3 (r): the radius is negative"),
        ("1,2,262145", "line 3, column 3 (r): the radius is over the limit of 262144"),
        ("1,2,3,bad", "line 3, column 4 (color): unknown colour \"bad\""),
        ("1,2,3,,solid", "line 3, column 5 (paint): unknown paint"),
        ("1,2,3,,,0", "line 3, column 6 (width): 0 is not a whole number from 1"),
        ("1,2,3,,,,1.5", "line 3, column 7 (label): 1.5 is not a whole number"),
        ("1,2,3,,,,4294967296", "line 3, column 7 (label)"),
        ("1,2,3,,,,1,5", "line 3: the row has 8 cells, but the header has 7"),
    ] {
        let text = format!("x,y,r,color,paint,width,label\n1,1,1\n{row}\n\n5,5,5\n");
        let flags = if expected.contains("(color)") { "" } else { "--mode label --paint outline" };
        assert_refused(&text, flags, expected);
        let rest = catalog(&text, &format!("{flags} --skip-invalid"));
        assert_eq!(labels(&rest), [1, 3]);
        assert_noted(&rest, "skipped 1 of 3 rows");
    }
    assert_refused("x y r angle\n1 2 3 4\n1 2 3\n", "", "line 3: the row has 3 cells");
}

#[test]
fn what_is_ambiguous_is_refused() {
    assert_refused("x\ty\tr\n1,234\t5\t6\n", "", "line 2, column 1 (x): \"1,234\" is ambiguous");
    assert_refused("x;y;r\n1.234;5,5;6\n", "", "\"1.234\" is ambiguous");
    assert_refused("x;y;r\n1,234;5.5;6\n", "", "\"1,234\" is ambiguous");
    assert_refused("x,y,r,X\n1,2,3,4\n", "", "column 4 has the same name");
    assert_refused("x,y,r,diameter\n1,2,3,4\n", "", "this size differs from that in \"r\"");
    assert_refused("x,y,r\n1,2,\"3\n4,5,6\n", "--skip-invalid", "line 2: a quote is never closed");

    let x = |text, flags| geometry(text, flags)[0][0];
    assert_eq!(x("x\ty\tr\n1,234\t5\t6\n", "--decimal point"), 1234.0);
    assert_eq!(x("x\ty\tr\n1,234\t5\t6\n", "--decimal comma"), 1.234);
    assert_eq!(x("x\ty\tr\n1,234\t5,5\t6\n", ""), 1.234);
    assert_eq!(x("x;y;r\n1,234;5;6\n", ""), 1.234);
    assert_eq!(x("x;y;r\n1.234;5,5;6\n", "--decimal comma"), 1234.0);
    assert_eq!(x("x,y,r,X\n1,2,3,4\n", "--columns x=X"), 4.0);
}

#[test]
fn missing_columns_are_listed_with_the_option_to_use() {
    let text = "A survey\nlong;lat;diameter\n1;2;3\n";
    assert_refused(text, "", "--columns x=NAME,y=NAME. Columns found: long, lat, diameter");
    assert_refused(text, "--columns x=lon,y=lat", "--columns names \"lon\"");
    assert_refused("x,y,r\n", "--group-by frame", "--group-by names \"frame\"");
    assert_refused("1,2,3\n4,5,6\n", "", "there is no header");
    assert_refused(" \n", "", "the file is empty");
}

#[test]
fn lines_that_are_no_rows_are_reported() {
    let catalog = catalog("A title\nx,y,r\n1,1,1\n# 2,2,2\n", "");
    assert_noted(&catalog, "1 line above the header");
    assert_noted(&catalog, "1 comment line below the header");
}

#[test]
fn groups_keep_their_rows_labels() {
    let catalog = catalog("x,y,r,frame\n1,1,1,b\n1,1,1,a\n1,1,1,b\n", "--group-by frame");
    assert_eq!((&catalog.groups[..], labels(&catalog)), (&[0, 1, 0][..], vec![1, 2, 3]));
    assert_eq!(catalog.group_names, ["b", "a"]);
}

#[test]
fn the_line_limit_is_one_mebibyte() {
    let with_line_of = |bytes: usize| format!("x,y,r,note\n1,1,1,{}\r\n", "a".repeat(bytes - 6));
    assert_eq!(geometry(with_line_of(1 << 20), "").len(), 1);
    assert_refused(with_line_of((1 << 20) + 1), "", "line 2: over the line length limit of 1 MiB");
    assert_refused(format!("x,y,r\n1,1,\"{}", "a\n".repeat(1 << 20)), "", "line length limit");
}

#[test]
fn lines_are_numbered_past_the_head() {
    let text = format!("x,y,r\r\n{}1,1,\r\n", "1,1,1\r\n".repeat(30_000));
    assert_refused(text, "", "line 30002, column 3");
}

#[test]
fn the_row_limit_is_100_million() {
    let mut collector = Collector::new(&options(""));
    assert_eq!((0..100_000_000).map(|_| collector.next_row(1).unwrap()).max(), Some(100_000_000));
    assert!(collector.next_row(1).unwrap_err().to_string().contains("row limit of 100 million"));

    let million = "1\n".repeat(1_000_000);
    let lines = (0..100).fold(Box::new(&b"1\n"[..]) as Box<dyn Read>, |so_far, _| {
        Box::new(million.as_bytes().chain(so_far))
    });
    assert!(are_too_many(lines));
    assert!(!are_too_many(million.as_bytes()));
}

#[test]
fn a_table_for_any_mode_says_what_each_row_gave() {
    let table = "name,x,y,r,color,paint,width,label\na,1,2,3,red,,,7\nb,1,2,3,,fill,,\nc,1,2,3,,,4,9\nTotal,3,6,9,,,,\n";
    let options = Options { is_for_any_mode: true, ..Default::default() };
    let catalog = read(table.as_bytes(), &options).unwrap();
    let given: Vec<_> = catalog.given.iter().map(|it| [it.color, it.paint, it.width]).collect();
    assert_eq!(given, [[true, false, false], [false, true, false], [false, false, true]]);
    assert_eq!(labels(&catalog), [7, 2, 9]);
    assert_eq!(catalog.ellipses[0].color(), Color::rgb(255, 0, 0));
}
