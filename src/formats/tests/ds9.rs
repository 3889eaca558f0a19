use crate::{Backend, Canvas, Color, Mode, Paint, Renderer};

use super::{assert_clean, assert_noted, assert_refused, assert_warned, catalog, geometry, labels};

#[test]
fn every_way_to_write_a_region() {
    for text in [
        "image\ncircle(11,21,5)\nellipse(2,2,4,3,45)\n",
        "# Region file format: DS9 version 4.1\r\nIMAGE\r\n+Circle( 11, 21, 5 )\r\nellipse 2 2 4 3 45d",
        "image; circle 11 21 5 # text={a;b} font=\"x; y\"; ellipse(2i,2i,4p,3,45) || # tag='c;d'",
        "image;circle(11,21,5);# a comment; circle(1,1,1)\nimage ellipse(2,2,4,3,45)",
    ] {
        assert_eq!(
            geometry(text, ""),
            [[10.0, 20.0, 5.0, 5.0, 0.0], [1.0, 1.0, 4.0, 3.0, 45.0]],
            "{text}"
        );
    }
}

#[test]
fn properties_override_global_ones() {
    let text = "global color=green dashlist=8 3 width=2 font=\"a color=red\"\nimage\n\
                circle(1,1,1)\ncircle(1,1,1) # color = #0ff width=5 fill=1 text={width=9}\n";
    let styles: Vec<_> =
        catalog(text, "").ellipses.iter().map(|it| (it.color(), it.width(), it.paint())).collect();
    assert_eq!(
        styles,
        [(Color::rgb(0, 255, 0), 2, Paint::Outline), (Color::rgb(0, 255, 255), 5, Paint::Fill)]
    );
    assert_eq!(catalog(text, "--mode label").ellipses[1].paint(), Paint::Interior);
}

#[test]
fn an_annulus_is_its_boundaries() {
    let radii = |text: &str| {
        geometry(format!("image;{text}"), "")
            .iter()
            .map(|it| [it[2], it[3], it[4]])
            .collect::<Vec<_>>()
    };
    assert_eq!(radii("annulus(1,1,2,4,6)"), [[6.0, 6.0, 0.0], [4.0, 4.0, 0.0], [2.0, 2.0, 0.0]]);
    assert_eq!(radii("annulus(1,1,2,6,n=2)"), radii("annulus(1,1,2,4,6)"));
    assert_eq!(radii("ellipse(1,1,2,1,4,2,30)"), [[4.0, 2.0, 30.0], [2.0, 1.0, 30.0]]);
}

#[test]
fn masks_of_annuli_and_excluded_regions() {
    let text =
        "image\n-circle(7,1,0)\ncircle(1,1,1)\nannulus(1,1,3,8)\ncircle(9,1,0) # include=0\n";
    let row = |flags, mode| {
        let canvas = Canvas::new(10, 1).unwrap().with_mode(mode);
        Renderer::new(Backend::Cpu)
            .unwrap()
            .render(&catalog(text, flags).ellipses, &canvas)
            .unwrap()
            .into_pixels()
    };
    assert_eq!(row("--mode label", Mode::Label), [2, 2, 0, 0, 3, 3, 0, 3, 0, 0]);
    assert_eq!(row("--mode count", Mode::Count), [1, 1, 0, 0, 0, 0, 0, 0, 0, 0]);
    assert_noted(&catalog(text, "--mode count"), "annuli (1) are left out");
    assert_noted(&catalog(text, "--mode label"), "excluded regions (2) are cleared");
}

/// The labels of `regions`, on a canvas that holds them.
fn labelled(regions: &str) -> Vec<u32> {
    let canvas = Canvas::new(90, 90).unwrap().with_mode(Mode::Label);
    let catalog = catalog(format!("image;{regions}"), "--mode label");
    Renderer::new(Backend::Cpu).unwrap().render(&catalog.ellipses, &canvas).unwrap().into_pixels()
}

#[test]
fn a_hole_belongs_to_its_own_region() {
    let area = |regions| labelled(regions).iter().filter(|&&label| label != 0).count();
    assert_eq!(area("annulus(41,41,10,20);annulus(41,41,20,30)"), 2504);
    assert_eq!(area("annulus(41,41,20,30);annulus(41,41,10,20)"), 2504);
    assert_eq!(area("panda(41,41,0,360,4,0,30,2)"), 2821);
    assert_eq!(area("circle(41.5,41.5,35);-panda(41.5,41.5,0,90,1,0,30,2)"), 3145);

    let rings = [
        "annulus(30.3,41,12,25)",
        "ellipse(52,44.5,14,6,30,19,35)",
        "epanda(45,40,20,310,1,9,5,31,22,1,70)",
    ];
    let alone = rings.map(labelled);
    let topmost = |at: usize| {
        alone.iter().rposition(|labels| labels[at] != 0).map_or(0, |ring| ring as u32 + 1)
    };
    assert!(labelled(&rings.join(";")).into_iter().eq((0..8100).map(topmost)));
    let disc = labelled("circle(41,41,38)");
    let cut = disc.iter().zip(&alone[2]).map(|(&label, &ring)| if ring == 0 { label } else { 0 });
    assert!(cut.eq(labelled(&format!("circle(41,41,38);-{}", rings[2]))));
}

#[test]
fn other_shapes_are_counted_and_keep_their_place() {
    let catalog = catalog(
        "image\nbox(1,1,2,2,0)\n# text(1,1) text={hi}\ncircle point 1 1\ncircle(1,1,1)\n",
        "",
    );
    assert_noted(&catalog, "left out 3 shapes other than ellipses: 1 box, 1 point, 1 text");
    assert_eq!(labels(&catalog), [4]);
}

#[test]
fn coordinates_must_be_pixels() {
    assert_noted(&catalog("physical\ncircle(1,1,1)\n", ""), "physical coordinates");
    assert_noted(&catalog("circle(1,1,1)\n", ""), "physical coordinates");
    for text in [
        "fk5\ncircle(202.4,47.2,0.01)",
        "image\ncircle(1,1,20\")",
        "\ncircle(13:29:52,+47:11:40,3')",
    ] {
        assert_refused(text, "--skip-invalid", "line 2: ");
        assert_refused(text, "--skip-invalid", "sky coordinates");
    }
}

#[test]
fn an_unusable_region_is_named() {
    for (region, expected) in [
        ("circle(1,1)", "line 3: circle takes x, y and a radius"),
        ("circle(1,1,-2)", "line 3, column 3 (radius): the radius is negative"),
        ("ellipse(1,nan,2,2,0)", "line 3, column 2 (y)"),
        ("circle(1,1,1) # color=blurple", "line 3: property color: unknown colour"),
        ("cirle(1,1,1)", "is no DS9 shape"),
    ] {
        let text = format!("image\ncircle(1,1,1)\n{region}\ncircle(2,2,2)");
        assert_refused(&text, "", expected);
        assert_eq!(labels(&catalog(&text, "--skip-invalid")), [1, 3]);
    }
}

#[test]
fn a_table_is_not_taken_for_regions() {
    for header in ["image", "line", "circle", "global"] {
        assert_noted(&catalog(format!("{header},x,y,r\n1,2,3,4\n"), ""), "plain table");
    }
}

#[test]
fn booleans_may_be_words() {
    for value in ["False", "false", "no", "off", "0"] {
        let text = format!("image\ncircle(21,21,8) # include={value}\n");
        assert_eq!(labels(&catalog(text, "--mode label")), [0], "{value}");
        let text = format!("image\ncircle(21,21,8) # fill={value}\n");
        assert_eq!(catalog(text, "").ellipses[0].paint(), Paint::Outline, "{value}");
    }
    assert_eq!(labels(&catalog("image\ncircle(21,21,8) # include=True\n", "--mode label")), [1]);
}

#[test]
fn a_mosaic_s_tiles_are_told_apart() {
    for mark in ["# ", ""] {
        let text = format!("image\n{mark}tile 1\ncircle(20,20,8)\n{mark}tile 2\ncircle(20,20,8)\n");
        assert_warned(&text, "", &["2 tiles", "--group-by tile"]);
        let grouped = catalog(&text, "--group-by tile");
        assert_eq!(
            (labels(&grouped), &grouped.group_names[..]),
            (vec![1, 2], &["1".to_owned(), "2".to_owned()][..])
        );
        assert_eq!(grouped.warnings, []);
    }
}

#[test]
fn a_composite_styles_its_members() {
    let colors = |header: &str| {
        let text = format!(
            "image\n# composite(80,70,0) || {header}\ncircle(70,70,6) || # color=red\ncircle(9,9,2)\ncircle(1,1,1)\n"
        );
        assert_clean(&text, "");
        catalog(text, "").ellipses.iter().map(crate::Ellipse::color).collect::<Vec<_>>()
    };
    let (cyan, red) = (Color::rgb(0, 255, 255), Color::rgb(255, 0, 0));
    assert_eq!(colors("composite=1 color=cyan"), [cyan, cyan, Color::WHITE]);
    assert_eq!(colors("composite=0 color=cyan"), [red, Color::WHITE, Color::WHITE]);
    assert_eq!(
        geometry("image\ncircle(70,70,6)||ellipse(95,70,10,4,20)", ""),
        [[69.0, 69.0, 6.0, 6.0, 0.0], [94.0, 69.0, 10.0, 4.0, 20.0]]
    );
}

#[test]
fn colours_are_tk_s_and_never_stop_a_mask() {
    for (name, rgb) in
        [("{light blue}", [173, 216, 230]), ("gray20", [51; 3]), ("#ffff80800000", [255, 128, 0])]
    {
        let color = catalog(format!("image\ncircle(1,1,1) # color={name}"), "").ellipses[0].color();
        assert_eq!(color.to_rgba()[..3], rgb, "{name}");
    }
    assert_clean("global color=blurple\nimage\ncircle(1,1,1) # color=blurple", "--mode label");
}

#[test]
fn binned_coordinates_take_a_pixel_size() {
    assert_eq!(
        geometry("physical\ncircle(42,22,8)", "--pixel-size 2"),
        [[20.0, 10.0, 4.0, 4.0, 0.0]]
    );
}

#[test]
fn a_count_of_rings_may_have_spaces_and_an_operator_is_named() {
    for count in ["n = 2", "n =2", "N= 2"] {
        assert_eq!(
            geometry(format!("image\nannulus 20 20 4 12 {count}"), ""),
            geometry("image\nannulus(20,20,4,8,12)", "")
        );
    }
    for (joined, operator) in [
        ("ellipse(41,41,30,15,0) & !ellipse(41,41,15,7,0)", '&'),
        ("circle(9,9,5)-circle(9,9,2)", '-'),
        ("circle 9 9 5 && pie 9 9 0 90", '&'),
    ] {
        assert_refused(
            format!("image\n{joined}"),
            "",
            &format!("line 2: shapes that the operator {operator} joins"),
        );
    }
}
