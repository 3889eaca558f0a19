//! Each fixture is one ellipse about pixel (20, 10), with semi-axes 8 and 2, whose long
//! axis points right and 30 degrees down.

use crate::Canvas;

use super::{assert_noted, assert_refused, catalog, geometry, labels};

const SEXTRACTOR: &str = "\
#   1 NUMBER      Running number
#   2 FLUX_APER   A vector of three    [count]
#   5 X_IMAGE     Along x              [pixel]
#   6 Y_IMAGE     Along y              [pixel]
#   7 A_IMAGE     Long axis            [pixel]
#   8 B_IMAGE     Short axis           [pixel]
#   9 THETA_IMAGE Angle                [deg]
#  10 MAG_APER    A vector of two      [mag]
     7  1 2 3  21.000  11.000  8.000  2.0  30.0  4 5
";
const IMAGEJ: &str =
    " \tLabel\tX\tY\tWidth\tMajor\tMinor\tAngle\n1\tcells.tif\t20.5\t10.5\t15\t16\t4\t150\n";
const REGIONPROPS: &str = ",label,centroid-0,centroid-1,axis_major_length,axis_minor_length,orientation\n0,7,10,20,16,4,1.0471975511965979\n";

#[test]
fn every_tool_gives_the_same_ellipse() {
    let old_names =
        REGIONPROPS.replace("axis_major", "major_axis").replace("axis_minor", "minor_axis");
    let mcmicro = "CellID,X_centroid,Y_centroid,MajorAxisLength,MinorAxisLength,Orientation\n7,20,10,16,4,1.0471975511965979\n";
    for (text, format) in [
        ("x,y,rx,ry,angle\n20,10,8,2,390\n", "plain table"),
        ("image\nellipse(21,11,8,2,30)\n", "DS9"),
        (SEXTRACTOR, "SExtractor"),
        (&SEXTRACTOR.replace("B_IMAGE", "ELLIPTICITY").replace(" 2.0 ", " 0.75 "), "SExtractor"),
        (&SEXTRACTOR.replace("B_IMAGE", "ELONGATION").replace(" 2.0 ", " 4 "), "SExtractor"),
        (
            "X_IMAGE,Y_IMAGE,A_IMAGE,B_IMAGE,ELONGATION,THETA_IMAGE\n21,11,8,2,4.1,-150\n",
            "SExtractor",
        ),
        (IMAGEJ, "ImageJ"),
        (REGIONPROPS, "regionprops"),
        (&old_names, "regionprops"),
        (mcmicro, "regionprops"),
        ("npix,x,y,a,b,theta\n50,20,10,8,2,0.5235987755982988\n", "sep"),
        (
            "AreaShape_Center_X,AreaShape_Center_Y,AreaShape_MajorAxisLength,AreaShape_MinorAxisLength,AreaShape_Orientation\n20,10,16,4,60\n",
            "CellProfiler",
        ),
    ] {
        let catalog = catalog(text, "--mode label");
        assert_noted(&catalog, format);
        assert_eq!(catalog.warnings, [], "{text}");
        let [ellipse] = catalog.ellipses[..] else { panic!("{text}") };
        assert_eq!(
            (ellipse.center(), ellipse.radii(), ellipse.width()),
            ((20.0, 10.0), (8.0, 2.0), 1),
            "{text}"
        );

        let lights = |x, y| {
            ellipse.runs(&Canvas::new(1, 1).unwrap().with_origin(x, y)).unwrap().count() == 1
        };
        assert_eq!([lights(26, 13), lights(26, 7), lights(23, 16)], [true, false, false], "{text}");
    }
}

#[test]
fn a_tool_s_own_numbering_is_the_label() {
    assert_eq!(
        [SEXTRACTOR, REGIONPROPS, IMAGEJ].map(|text| labels(&catalog(text, "--mode label"))),
        [[7], [7], [1]]
    );
}

#[test]
fn radii_scale_by_a_catalogue_s_column() {
    assert_eq!(geometry(SEXTRACTOR, "--scale-radii MAG_APER"), [[20.0, 10.0, 32.0, 8.0, 30.0]]);
}

#[test]
fn a_catalogue_may_have_no_rows_but_not_half_of_one() {
    assert!(geometry(&SEXTRACTOR[..SEXTRACTOR.find("     7  1").unwrap()], "").is_empty());
    assert_refused(
        format!("{SEXTRACTOR}8 1 2 3 21 11 8 2 30 4\n"),
        "",
        "line 10: the row has 10 cells",
    );
}

#[test]
fn a_tool_s_table_needs_all_of_its_columns() {
    assert_refused(IMAGEJ.replace("\t150", "\t"), "", "column 8 (Angle): the value is missing");
    assert_refused(
        IMAGEJ.replace("Angle", "Feret"),
        "",
        "ImageJ Results table, it has no column for angle",
    );
    assert_refused(
        SEXTRACTOR.replace("X_IMAGE", "X_WORLD"),
        "",
        "SExtractor catalogue, it has no column for x",
    );
    assert_refused(REGIONPROPS.replacen(",label", "centroid-2,label", 1), "", "three-dimensional");
    assert_refused(IMAGEJ, "--one-based", "whose convention is known");
    assert_refused(IMAGEJ, "--format table", "Columns found: Label, X, Y");
}
