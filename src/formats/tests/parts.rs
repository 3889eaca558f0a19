//! A long file is parsed in blocks, which must not show.

use std::fmt::Write;

use super::{assert_noted, assert_refused, catalog, labels};
use crate::formats::lines::BLOCK_BYTES;

const ROWS: u32 = 120_000;

fn long_table(row: impl Fn(u32) -> String, ending: &str) -> String {
    (1..=ROWS).fold(format!("note,x,y,r{ending}"), |mut text, number| {
        write!(text, "{}{ending}", row(number)).unwrap();
        text
    })
}

#[test]
fn rows_groups_and_skips_are_numbered_across_blocks() {
    for ending in ["\n", "\r\n", "\r"] {
        let row = |number| {
            format!("g{},{number},0,{}", number / 50_000, if number % 9000 == 0 { -1 } else { 1 })
        };
        let text = long_table(row, ending);
        assert_refused(&text, "", "line 9001, column 4");
        let catalog = catalog(&text, "--skip-invalid --group-by note");
        let kept: Vec<_> = (1..=ROWS).filter(|number| number % 9000 != 0).collect();
        assert!(labels(&catalog) == kept && catalog.rows == kept);
        assert!(catalog.ellipses.iter().map(|it| it.center().0 as u32).eq(kept.iter().copied()));
        assert!(catalog.groups.iter().copied().eq(kept.iter().map(|number| number / 50_000)));
        assert_noted(&catalog, "line 90001, column 4");
        assert_noted(&catalog, "skipped 13 of 120000 rows");
        assert_eq!(catalog.warnings.len(), 11);
    }
}

#[test]
fn a_block_may_start_within_quotes() {
    // Each note has lines that would be rows, good and bad, if they were not in quotes.
    let text = long_table(|number| format!("\"\na,1,1,1\na,1,1,-1\n\",{number},0,1"), "\n");
    assert!(labels(&catalog(&text, "")).into_iter().eq(1..=ROWS));
    assert_refused(text + "a,1,1,\n", "", &format!("line {}, column 4", 4 * ROWS + 2));
}

#[test]
fn a_line_end_may_straddle_two_blocks() {
    for padding in BLOCK_BYTES - 22..BLOCK_BYTES - 16 {
        let text = format!("x,y,r,note\r\n1,1,1,{}\r\n1,1,\r\n", "a".repeat(padding));
        assert_refused(text, "", "line 3, column 3");
    }
}

#[test]
fn evidence_from_all_blocks_counts() {
    let row = |number| format!("a,{},0,1", if number == ROWS { "\"1,5\"" } else { "\"1,234\"" });
    assert_eq!(catalog(long_table(row, "\n"), "").ellipses[0].center().0, 1.234);
    assert_refused(
        long_table(|_| row(1), "\n"),
        "",
        "line 2, column 2 (x): \"1,234\" is ambiguous",
    );
}

#[test]
fn the_first_fault_is_the_one_that_is_named() {
    let text =
        long_table(|number| format!("a,1,1,{}", if number == 100_000 { "" } else { "1" }), "\n");
    assert_refused(text.clone() + "\0", "", "line 100001, column 4");
    assert_refused(text + "\0", "--skip-invalid", "line 120002: this is not text");
}
