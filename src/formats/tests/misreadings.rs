//! Tables that could be misread without a word: each gives the right ellipses, or a warning.

use std::fmt::Write;

use super::{assert_clean, assert_noted, assert_refused, assert_warned, catalog, geometry, labels};
use crate::{Color, Ellipse};

#[test]
fn lengths_that_are_not_pixels() {
    let imagej = " ,Area,X,Y,Major,Minor,Angle\n1,39.27,25.25,15.25,10,5,30\n";
    for flags in ["--pixel-size 0.5", "--scale 2"] {
        assert_eq!(geometry(imagej, flags), [[50.0, 30.0, 10.0, 5.0, -30.0]]);
        assert_clean(imagej, flags);
    }
    assert_warned(imagej, "", &["not whole in 1 row (row 1)", "--pixel-size"]);
    assert_clean(imagej.replace("39.27", "39.000"), "");
    let regionprops = "area,centroid-0,centroid-1,axis_major_length,axis_minor_length,orientation\n2.25,1,1,2,1,0\n";
    assert_warned(regionprops, "", &["--pixel-size"]);
    for header in ["x_um,y_um", "x(µm),y(µm)", "X[mm],Y[mm]"] {
        let (x, y) = header.split_once(',').unwrap();
        assert_warned(
            format!("{header},r\n1,2,3\n"),
            &format!("--columns x={x},y={y}"),
            &[x, "--pixel-size"],
        );
    }
    assert_clean("x_px,y_px,r\n1,2,3\n", "--columns x=x_px,y=y_px");
    assert_warned("x,y,r\nnm,nm,nm\n1,2,3\n", "", &["is in nm", "--pixel-size"]);
}

#[test]
fn unequal_factors_stretch_the_ellipse() {
    assert_eq!(geometry("x,y,r,angle\n1,1,3,33\n", "--scale 2,5"), [[2.0, 5.0, 6.0, 15.0, 0.0]]);
    assert_eq!(
        geometry("x,y,rx,ry,angle\n1,1,3,1,-90\n", "--scale 2,5"),
        [[2.0, 5.0, 2.0, 15.0, 0.0]]
    );
    for degrees in [30.0f64, 100.0, -1.0] {
        let [[_, _, rx, ry, angle]] =
            geometry(format!("x,y,rx,ry,angle\n0,0,7,2,{degrees}\n"), "--pixel-size 0.5,4")[..]
        else {
            panic!()
        };
        // Every point of the file's ellipse, stretched, is on ours.
        for turn in 0..12 {
            let ((sin, cos), (along, across)) = (
                degrees.to_radians().sin_cos(),
                (7.0 * f64::from(turn).cos(), 2.0 * f64::from(turn).sin()),
            );
            let (x, y) = ((along * cos - across * sin) / 0.5, (along * sin + across * cos) / 4.0);
            let (sin, cos) = angle.to_radians().sin_cos();
            assert!(
                (((x * cos + y * sin) / rx).hypot((y * cos - x * sin) / ry) - 1.0).abs() < 1e-12
            );
        }
    }
    let flags = "--columns left=l,top=t,right=r,bottom=b --scale 2,1";
    assert_eq!(geometry("l,t,r,b\n1,2,4,6\n", flags), [[4.5, 3.5, 2.5, 1.5, 0.0]]);
}

#[test]
fn inverted_y_is_undone() {
    // ImageJ stores 100 - 1 - 30.5 for a centroid in row 30, and the angle as it looks.
    assert_eq!(
        geometry("X,Y,Major,Minor,Angle\n5.5,68.5,4,2,30\n", "--invert-y 100"),
        [[5.0, 30.0, 2.0, 1.0, -30.0]]
    );
    assert_eq!(
        geometry("x,y,rx,ry,angle\n5,0,2,1,30\n", "--invert-y 100"),
        [[5.0, 99.0, 2.0, 1.0, -30.0]]
    );
    assert_eq!(geometry("x,y,r\n6,100,2\n", "--invert-y 100 --one-based")[0][..2], [5.0, 0.0]);
}

#[test]
fn summary_rows_are_left_out() {
    let rows = "1,,20,20,20,10,0\n2,,100,70,20,10,0\n3,Mean,60,45,20,10,0\n4,SD,56.6,35.4,0,0,NaN\n5,Min,20,20,20,10,0\n6,Max,100,70,20,10,0\n";
    let imagej = format!(" ,Label,X,Y,Major,Minor,Angle\n{rows}");
    assert_eq!(labels(&catalog(&imagej, "")), [1, 2]);
    assert_warned(&imagej, "", &["4 summary rows", "Mean, SD, Min, Max", "rows 3, 4, 5, 6"]);
    assert_eq!(labels(&catalog(imagej + rows, "")), [1, 2, 7, 8]);
    for total in ["Total,3,3,3", "total:,,,3", "Grand Total,3,3,3\n,,,"] {
        let text = format!("name,x,y,r\na,1,1,1\nb,2,2,2\n{total}\n");
        assert_warned(&text, "", &["1 summary row"]);
        let grouped = catalog(&text, "--group-by name");
        assert_eq!((labels(&grouped), grouped.group_names.len()), (vec![1, 2], 2));
    }
}

#[test]
fn classes_that_are_named_like_summaries_stay() {
    for names in [["min", "max", "max"], ["Total", "a", "b"], ["Max", "Min", "Mean"]] {
        let text = format!("name,x,y,r\n{},1,1,1\n", names.join(",1,1,1\n"));
        assert_eq!(labels(&catalog(&text, "")), [1, 2, 3]);
        assert_clean(text, "");
    }
    assert_refused(
        "name,x,y,r\nTotal,1,1,\na,1,1,1\n",
        "",
        "line 2, column 4 (r): the value is missing",
    );
}

#[test]
fn an_unused_angle_is_named() {
    for name in ["theta", "Orientation", "PA", "angle_deg"] {
        assert_warned(
            format!("x,y,rx,ry,{name}\n30,20,12,4,45\n"),
            "",
            &[&format!("--columns angle={name}")],
        );
    }
    assert_clean("x,y,rx,ry,theta\n30,20,12,4,45\n", "--columns angle=");
    assert_clean("x,y,r,theta\n30,20,12,45\n", "");
    assert_clean("x,y,rx,ry,triangles\n30,20,12,4,45\n", "");
}

#[test]
fn angles_in_the_other_unit() {
    let regionprops =
        "centroid-0,centroid-1,axis_major_length,axis_minor_length,orientation\n1,1,4,2,60\n";
    assert_warned(regionprops, "", &["row 1", "--angle-unit degrees"]);
    assert_eq!(geometry(regionprops, "--angle-unit degrees")[0][4], 30.0);

    let table = |count: u32| {
        (0..count).fold("x,y,rx,ry,angle\n".to_owned(), |mut text, index| {
            writeln!(text, "1,1,4,2,{}", f64::from(index) * 0.5 - 2.9).unwrap();
            text
        })
    };
    assert_warned(table(12), "", &["--radians"]);
    for (count, flags) in [(11, ""), (40, ""), (12, "--radians"), (12, "--angle-unit degrees")] {
        assert_clean(table(count), flags);
    }
}

#[test]
fn a_width_that_is_no_line_width() {
    let text = "x,y,r,width,height\n30,20,10,64,48\n";
    assert_warned(text, "", &["--columns width="]);
    for flags in ["--columns width=", "--columns width=width", "--mode label"] {
        assert_clean(text, flags);
    }
    assert_refused("x,y,r,width\n30,20,10,6.5\n", "", "--columns width= ignores");
    assert_clean("x,y,r,width\n30,20,10,6.5\n", "--paint fill");
}

#[test]
fn a_cell_more_than_the_header() {
    assert_eq!(geometry("x;y;r\n1;20;30;4\n", ""), [[20.0, 30.0, 4.0, 4.0, 0.0]]);
    assert_warned("x;y;r\n1;20;30;4\n", "", &["first column was taken for an index"]);
    assert_clean("\"x\" \"y\" \"r\"\n\"1\" 20 30 4\n", "");
}

#[test]
fn families_of_columns_are_not_mixed() {
    let text = "X_IMAGE,XWIN_IMAGE,YWIN_IMAGE,A_IMAGE,ELONGATION,BWIN_IMAGE,THETA_IMAGE\n9,21,11,8,4,7,30\n";
    assert_eq!(geometry(text, ""), [[20.0, 10.0, 8.0, 2.0, 30.0]]);
    assert_clean(text, "");
    let windowed = "X_IMAGE,Y_IMAGE,A_IMAGE,THETA_IMAGE,AWIN_IMAGE,BWIN_IMAGE,THETAWIN_IMAGE\n21,11,9,9,8,2,30\n";
    assert_eq!(geometry(windowed, ""), [[20.0, 10.0, 8.0, 2.0, 30.0]]);
    assert_warned(
        "X_IMAGE,Y_IMAGE,A_IMAGE,BWIN_IMAGE,THETA_IMAGE\n21,11,8,2,30\n",
        "",
        &["A_IMAGE, BWIN_IMAGE"],
    );
}

#[test]
fn a_tool_s_table_read_as_a_plain_one_says_so() {
    let text = "X,Y,Major,Minor,Angle,Feret\n5.5,5.5,4,2,0,6\n";
    assert_warned(text, "--columns diameter=Feret", &["--format imagej"]);
    assert_eq!(
        geometry(text, "--columns diameter=Feret --format imagej"),
        [[5.0, 5.0, 3.0, 3.0, 0.0]]
    );
}

#[test]
fn colours_by_a_column() {
    let colors = |cells: &str, flags: &str| {
        let rows: Vec<_> = cells.split(' ').map(|cell| format!("1,1,1,{cell}")).collect();
        let catalog =
            catalog(format!("x,y,r,c\n{}", rows.join("\n")), &format!("--color-by c {flags}"));
        (catalog.ellipses.iter().map(Ellipse::color).collect::<Vec<_>>(), catalog)
    };
    let (mapped, legend) = colors("10 -2 NA nan", "");
    let grey = Color::rgb(128, 128, 128);
    assert_eq!(mapped, [Color::rgb(253, 231, 37), Color::rgb(68, 1, 84), grey, grey]);
    assert_noted(&legend, "purple at -2 to yellow at 10");

    let (classes, legend) = colors("a 7 a b", "--color #00000080");
    assert!(
        classes[0] == classes[2]
            && classes[0] != classes[1]
            && classes[1] != classes[3]
            && classes[0] != classes[3]
    );
    assert_eq!(classes[0].to_rgba()[3], 128);
    assert_noted(&legend, "a #4e79a7, 7 #");
}

#[test]
fn a_unit_counts_in_a_column_of_its_own_or_on_some_columns_only() {
    for header in ["unit", "Units", "length_unit"] {
        assert_warned(format!("x,y,r,{header}\n10.5,6.5,2,um\n"), "", &["says um", "--pixel-size"]);
    }
    assert_clean("x,y,r,unit\n10.5,6.5,2,um\n", "--pixel-size 0.5");
    assert_clean("x,y,r,unit,wavelength_unit\n10.5,6.5,2,px,nm\n", "");
    assert_warned("x,y,rx,ry,angle,angle_unit\n1,1,4,2,1,rad\n", "", &["says rad", "--radians"]);

    let half_turn = std::f64::consts::PI;
    for header in [
        "start (rad),end (rad)",
        "start_rad,end",
        "start,end\n,,,rad,rad",
        "start_angle [rad],end_angle [rad]",
    ] {
        let read = catalog(format!("x,y,r,{header}\n40.5,40.5,15,0,{half_turn}\n"), "--arcs");
        assert_eq!(
            (read.ellipses[0].arc(), read.warnings),
            (Some((0.0, 180.0)), vec![]),
            "{header}"
        );
    }
    assert_eq!(
        geometry(format!("x,y,rx,ry,angle\n,,,,rad\n1,1,4,2,{half_turn}\n"), "")[0][4],
        180.0
    );
}
