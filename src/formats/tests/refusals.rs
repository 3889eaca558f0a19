//! Tables that are easy to refuse, or to refuse for the wrong reason.

use super::{assert_clean, assert_noted, assert_refused, assert_warned, catalog, geometry, labels};
use crate::cli::spelling::spelled;
use crate::formats::{Column, ErrorKind, Options, read, read_columns};

#[test]
fn points_take_a_radius() {
    assert_eq!(geometry("x,y\n10,10\n", "--radius 4"), [[10.0, 10.0, 4.0, 4.0, 0.0]]);
    assert_eq!(
        geometry("x,y\n10,10\n", "--radius 4 --scale 2 --full-axes"),
        [[20.0, 20.0, 4.0, 4.0, 0.0]]
    );
    assert_eq!(
        geometry("X,Y,Major,Minor,Angle\n10.5,10.5,9,3,20\n", "--radius 4"),
        [[10.0, 10.0, 4.0, 4.0, 0.0]]
    );
    assert_refused("x,y\n10,10\n", "", "--radius");
}

#[test]
fn without_a_header_columns_are_counted() {
    let flags = "--no-header --columns x=2,y=3,rx=4,ry=5 --full-axes --scale 200,100";
    for row in [
        "0 0.5 0.5 0.4 0.2",
        "0,0.5,0.5,0.4,0.2",
        "# a note\n0;0,5;0,5;0,4;0,2",
        "0 0,5 0,5 0,4 0,2",
        "cat, 0.5, 0.5, 0.4, 0.2",
    ] {
        assert_eq!(geometry(row, flags), [[100.0, 50.0, 40.0, 10.0, 0.0]], "{row}");
    }
    assert_refused("1 2 3\n", "--no-header", "--columns x=NUMBER,y=NUMBER");
    assert_refused("1 2 3\n", "--no-header --columns x=1,y=2,r=4", "names \"4\"");
    assert_refused("1 2 3\n", "", "--no-header");
}

#[test]
fn circles_from_a_tool_s_table() {
    let text = "# 1 X_IMAGE\n# 2 Y_IMAGE\n# 3 FLUX_RADIUS\n20 15 4\n";
    assert_eq!(geometry(text, "--columns r=FLUX_RADIUS"), [[19.0, 14.0, 4.0, 4.0, 0.0]]);
    assert_refused(text, "", "SExtractor catalogue, it has no column for rx");
}

#[test]
fn sep_is_known_by_its_other_columns_or_when_named() {
    let text = "x,y,a,b,theta\n30,20,12,4,0.7853981633974483\n";
    assert_eq!(geometry(text, "--format sep"), [[30.0, 20.0, 12.0, 4.0, 45.0]]);
    assert_refused(text, "", "--format sep");
}

#[test]
fn cellprofiler_s_angle_changed_with_version_4() {
    let header = "ImageNumber,ObjectNumber,AreaShape_Center_X,AreaShape_Center_Y,AreaShape_MajorAxisLength,AreaShape_MinorAxisLength,AreaShape_Orientation";
    let text = format!("{header}\n1,7,50,30,40,10,60\n");
    assert_eq!(geometry(&text, ""), [[50.0, 30.0, 20.0, 5.0, 30.0]]);
    assert_eq!(geometry(&text, "--format cellprofiler3"), [[50.0, 30.0, 20.0, 5.0, 60.0]]);
    assert_noted(&catalog(&text, ""), "assumed to be of version 4");
    assert_eq!(labels(&catalog(&text, "--mode label")), [7]);
    assert_clean(&text, "");
    assert_warned(text + "2,1,5,5,4,2,0\n", "", &["--group-by ImageNumber"]);
}

#[test]
fn trackmate_has_three_more_lines_of_header() {
    let text = "LABEL,ID,POSITION_X,POSITION_Y,FRAME,RADIUS\nLabel,Spot ID,X,Y,Frame,Radius\nLabel,Spot ID,X,Y,Frame,R\n\
                ,,(pixel),(pixel),,(pixel)\nID0,0,10.5,20,0,3\n";
    assert_eq!(geometry(text, ""), [[10.5, 20.0, 3.0, 3.0, 0.0]]);
    assert_eq!(labels(&catalog(text, "--mode label")), [1]);
    assert_clean(text, "");
    assert_warned(text.replace("pixel", "micron"), "", &["micron", "--pixel-size"]);
}

#[test]
fn a_row_of_units_is_passed_over() {
    for below in
        ["px,px,px", "[pix],[pix],", "pixel,pixel,pixel\n---,---,---", "-,-,-", " \n,,\npx,px,px"]
    {
        let catalog = catalog(format!("x,y,r\n{below}\n1,2,3\n"), "");
        assert_noted(&catalog, "units below its header");
        assert_eq!((labels(&catalog), catalog.warnings), (vec![1], vec![]));
    }
    assert_refused("x,y,r\n-,-,1\n1,2,3\n", "", "line 2, column 1");
    assert_refused("x,y,r\noops,oops,1\n1,2,3\n", "", "line 2, column 1");
}

#[test]
fn missing_values_are_empty_cells() {
    let empty =
        catalog("x,y,r,angle,color,paint,width,label,k\n1,2,3,,,,,,\n", "--scale-radii k").ellipses;
    let text = "x,y,r,angle,color,paint,width,label,k\n1,2,3,NA,NA,<NA>,NULL,NA,None\n";
    assert_eq!(catalog(text, "--scale-radii k").ellipses, empty);
    assert_eq!(labels(&catalog(text, "--mode label")), [1]);
    assert_refused("x,y,r\n1,NA,3\n", "", "the value is missing");
    assert_clean("x,y,r,color\n1,2,3,blurple\n", "--mode count");
}

#[test]
fn what_is_no_table_is_named() {
    let one_line = format!("[{}]", "{\"x\":1},".repeat(200_000));
    for (bytes, name) in [
        (&b"[\n {\"x\": 1, \"y\": 2, \"r\": 3}\n]"[..], "JSON"),
        (one_line.as_bytes(), "JSON"),
        (b"<?xml version=\"1.0\"?>\n<VOTABLE/>", "XML"),
        (b"PAR1\x15\x04\x15\0", "Parquet"),
        (b"SIMPLE  =                    T", "FITS"),
        (b"\x89PNG\r\n", "--over"),
    ] {
        let message = spelled(&read(bytes, &Options::default()).unwrap_err().message());
        assert!(message.contains(name) && !message.contains("--columns"), "{message}");
    }
    assert_eq!(geometry("[Results]\nx,y,r\n1,2,3\n", "").len(), 1);
}

#[test]
fn advice_fits_the_cause() {
    assert_refused("x,y,r,label\n1,2,3,cat\n", "--mode label", "--columns label=");
    assert_refused(
        "centroid-0,centroid-1,centroid-2,axis_major_length,axis_minor_length\n1,2,3,4,5\n",
        "",
        "three-dimensional",
    );
    assert_refused(
        "id,Class,Prob of Label 1,Prob of Label 2,Prob of Label 3\n0,Label 1,0.5,0.2,0.3\n",
        "",
        "Columns found: id, Class",
    );
    assert_refused("id,Class,Prob of Label 1\n0,Label 1,0.5\n", "", "Columns found: id, Class");
    assert_refused("ra,dec,r\n202.4,47.2,3\n", "", "world_to_pixel");
}

#[test]
fn an_error_has_a_kind_and_a_place() {
    let error = read(&b"x,y,r\n1,2,-3\n"[..], &Options::default()).unwrap_err();
    assert_eq!((error.kind(), error.line(), error.column()), (ErrorKind::Row, Some(2), Some(3)));
}

#[test]
fn columns_in_memory_are_read_as_a_file_is() {
    let columns = [
        ("x", Column::Numbers(&[1.5, 2.0])),
        ("y", Column::Texts(&["3", " 4,5 "])),
        ("r", Column::Numbers(&[5.0, 6.0])),
        ("angle", Column::Numbers(&[f64::NAN, 30.0])),
        ("color", Column::Texts(&["red", ""])),
    ];
    let from_text = catalog("x;y;r;angle;color\n1.5;3;5;;red\n2;4,5;6;30;\n", "");
    assert_eq!(read_columns(&columns, &Options::default()).unwrap().ellipses, from_text.ellipses);
    let uneven = [columns[0], ("y", Column::Numbers(&[]))];
    assert!(
        read_columns(&uneven, &Options::default())
            .unwrap_err()
            .to_string()
            .contains("\"y\" has 0 cells")
    );
}

#[test]
fn formats_that_are_not_read_are_named() {
    for (text, name) in [
        (
            r#"{"version": "5", "shapes": [{"points": [[1, 2]], "shape_type": "circle"}], "imagePath": "a.png"}"#,
            "LabelMe",
        ),
        (r#"{"project": {"pid": "__VIA_PROJECT_ID__", "vid_list": ["1"]}, "file": {}}"#, "VIA 3"),
        (r#"{"type": "FeatureCollection", "features": []}"#, "GeoJSON"),
        (r#"{"images": [{"file_name": "a.png"}], "annotations": []}"#, "COCO"),
        ("<?xml version=\"1.0\"?>\n<svg><ellipse cx=\"1\"/></svg>", "SVG"),
        (
            "annotation_id,annotator,id,image,label,lead_time\n1,1,1,a.png,\"[{\"\"x\"\":1,\"\"original_width\"\":9}]\",2\n",
            "Label Studio's CSV",
        ),
    ] {
        assert_refused(text, "", name);
        assert_refused(text.replace(", ", ",\n  "), "", name);
    }
}
