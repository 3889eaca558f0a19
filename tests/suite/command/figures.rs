//! `ellipsograph trace -o`.

use ellipsograph::midpoint::Algorithm;

use super::Folder;

/// The text between `start` and `end`, wherever `start` is.
fn all_between<'a>(text: &'a str, start: &'a str, end: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(start).skip(1).map(move |rest| rest.split(end).next().unwrap())
}

#[test]
fn a_figure_has_the_pixels_and_the_values_of_the_csv() {
    let folder = Folder::new();
    for algorithm in Algorithm::ALL.iter().map(|algorithm| algorithm.name()) {
        for (rx, ry) in [(8, 5), (8, 1), (1, 8), (2, 2), (40, 25), (0, 0)]
            .into_iter()
            .filter(|(rx, ry)| algorithm != "circle" || rx == ry)
        {
            let csv = folder
                .run(&format!("trace {rx} {ry} --algorithm {algorithm} --csv -o walk.svg"))
                .assert(0, "")
                .stdout
                .clone();
            let svg = String::from_utf8(folder.read("walk.svg")).unwrap();
            let [regions, xs, ys] = ["data-region=\"", "data-x=\"", "data-y=\""]
                .map(|start| all_between(&svg, start, "\""));
            let decisions = all_between(&svg, "class=\"decision\"", "<")
                .map(|text| text.split('>').nth(1).unwrap());
            let drawn = regions
                .zip(xs)
                .zip(ys)
                .zip(decisions)
                .map(|(((region, x), y), decision)| [region, x, y, decision].join(","));
            let listed = csv.lines().skip(1).map(|line| line.rsplit_once(',').unwrap().0);
            assert_eq!(
                drawn.collect::<Vec<_>>(),
                listed.collect::<Vec<_>>(),
                "{algorithm} ({rx}, {ry})"
            );
        }
    }
}

#[test]
fn what_cannot_be_pictured_is_refused_and_the_old_file_stays() {
    let folder = Folder::new();
    folder.write("walk.svg", "earlier");
    folder.run("trace 1025 3 -o walk.svg").assert(1, "radii up to 1024");
    folder.run("trace 2 3 --algorithm circle -o walk.svg").assert(2, "equal radii");
    folder.run("trace 2 3 -o walk.png").assert(2, "must end in .svg");
    assert_eq!(folder.read("walk.svg"), b"earlier");
    assert!(!folder.run("trace 1024 700 -o -").assert(0, "").stdout.contains("decision"));
    assert!(
        folder
            .run("trace 2 2")
            .stdout
            .contains(" 1 1 ·\n · · 2\n · · 1\nThe switch from region 1 comes after (2, 0).")
    );
}

#[test]
fn the_manual_s_figures_are_up_to_date() {
    let (folder, root) = (Folder::new(), std::path::Path::new(env!("CARGO_MANIFEST_DIR")));
    let manual = std::fs::read_to_string(root.join("docs/algorithm.md")).unwrap();
    let commands: Vec<_> = all_between(&manual, "ellipsograph trace ", "\n")
        .filter_map(|line| line.split_once(" -o "))
        .collect();
    assert_eq!(commands.len(), manual.matches(".svg)").count());
    for (arguments, path) in commands {
        assert!(
            folder.run(&format!("trace {arguments} -o -")).stdout
                == std::fs::read_to_string(root.join(path)).unwrap(),
            "{path}"
        );
    }
}
