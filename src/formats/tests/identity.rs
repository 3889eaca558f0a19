//! Which picture a shape is on, in each annotation tool.

use super::{assert_clean, assert_refused, assert_warned, catalog, geometry};

const BY_IMAGE: &str = "--group-by image";
const ELLIPSE: &str = r#"<ellipse cx="15" cy="15" rx="10" ry="5"/>"#;
const SIZE: &str = r#""original_width": 100, "original_height": 50"#;
const VALUE: &str = r#""x": 50, "y": 50, "radiusX": 20, "radiusY": 10"#;

fn images(attributes: &[&str]) -> String {
    let images =
        attributes.iter().map(|own| format!(r#"<image name="1.png" {own}>{ELLIPSE}</image>"#));
    format!("<annotations>{}</annotations>", images.collect::<Vec<_>>().concat())
}

/// A task with this data, and one annotation with an ellipse that has `more` in its result.
fn task(data: &str, more: &str) -> String {
    format!(
        r#"{{"data": {{{data}}}, "annotations": [{{"result": [{{{more} "value": {{{VALUE}}}}}]}}]}}"#
    )
}

#[test]
fn cvat_s_pictures_are_frames_of_tasks() {
    for (attributes, names) in [
        (
            [r#"subset="Train" task_id="1""#, r#"subset="Test" task_id="2""#],
            ["Train/1.png", "Test/1.png"],
        ),
        ([r#"subset="a" task_id="7""#, r#"subset="a" task_id="8""#], ["7/1.png", "8/1.png"]),
        ([r#"id="0""#, r#"id="1""#], ["0/1.png", "1/1.png"]),
    ] {
        let read = catalog(images(&attributes), BY_IMAGE);
        assert_eq!(
            (read.group_names, read.group_values, read.groups),
            (names.map(String::from).into(), vec!["1.png".to_owned(); 2], vec![0, 1])
        );
        assert_clean(images(&attributes), BY_IMAGE);
    }
    let tracks = [3, 4].map(|task| {
        format!(r#"<track task_id="{task}">{}</track>"#, ELLIPSE.replace("cx", "frame=\"0\" cx"))
    });
    let videos = format!("<annotations>{}</annotations>", tracks.concat());
    assert_eq!(catalog(&videos, BY_IMAGE).group_names, ["3/0", "4/0"]);
    assert_warned(&videos, "--group-by frame", &["2 pictures", BY_IMAGE]);
    let of_task = images(&[""])
        .replace("<image", "<meta><task><id>9</id><subset>Val</subset></task></meta><image");
    assert_eq!(
        ["subset", "task_id"]
            .map(|column| catalog(&of_task, &format!("--group-by {column}")).group_names),
        [["Val"], ["9"]]
    );
}

#[test]
fn via_s_pictures_are_names_with_file_sizes() {
    let json = r#"{"a1": {"filename": "a", "size": 1, "regions": []}, "a2": {"filename": "a", "size": 2, "regions": []}}"#;
    for text in [json, "filename,file_size,region_shape_attributes\na,1,{}\na,2,{}\na,1,{}\n"] {
        assert_eq!(catalog(text, BY_IMAGE).group_names, ["1/a", "2/a"]);
    }
}

#[test]
fn label_studio_s_shapes_go_to_the_picture_that_they_name() {
    let pair = r#""image": "before.png", "image2": "after.png""#;
    let (named, idle) = (
        task(pair, &format!(r#""to_name": "image2", {SIZE},"#)),
        r#"{"data": {"image": "c.png", "image2": "d.png"}, "annotations": []}"#,
    );
    let read = catalog(format!("[{named}, {idle}]"), BY_IMAGE);
    assert_eq!(
        (read.group_names.join(" "), read.groups, read.warnings),
        ("before.png after.png c.png d.png".to_owned(), vec![1], vec![])
    );
    assert_warned(
        task(pair, &format!(r#""to_name": "right", {SIZE},"#)),
        BY_IMAGE,
        &["1 shape", "to_name", "\"image\""],
    );
    assert_clean(
        task(
            r#""image": "/data/upload/1/ab-a.png", "file": "a.png""#,
            &format!(r#""to_name": "img", {SIZE},"#),
        ),
        BY_IMAGE,
    );

    let by_query = [1, 2].map(|id| {
        task(&format!(r#""image": "https://example.org/get?id={id}""#), &format!("{SIZE},"))
    });
    assert_eq!(catalog(format!("[{}]", by_query.join(",")), BY_IMAGE).groups, [0, 1]);
}

#[test]
fn json_min_reads_as_the_full_export_does() {
    let result = |id, kind, more| {
        format!(r#"{{"id": "{id}", "type": "{kind}", {SIZE}, "value": {{{more}}}}}"#)
    };
    let (labelled, rectangle) =
        (format!(r#"{VALUE}, "labels": ["cell"]"#), r#""x": 1, "y": 1, "width": 2, "height": 2"#);
    let results = [
        result("a", "ellipse", VALUE),
        result("a", "labels", &labelled),
        result("b", "ellipse", VALUE),
        result("c", "rectangle", rectangle),
    ]
    .join(",");
    let full = format!(
        r#"[{{"data": {{"image": "a.png"}}, "annotations": [{{"id": 1, "result": [{results}]}}, {{"id": 2, "result": []}}]}}]"#
    );
    let minimal = format!(
        r#"[{{"image": "a.png", "annotation_id": 1, "oval": [{{{VALUE}, {SIZE}}}, {{{VALUE}, {SIZE}}}], "tag": [{{{labelled}, {SIZE}}}], "box": [{{{rectangle}}}]}},
        {{"image": "a.png", "annotation_id": 2}}]"#
    );
    let [full, minimal] =
        [full, minimal].map(|text| catalog(text, "--mode label --label-by class"));
    assert_eq!((full.ellipses.len(), full.warnings.len()), (2, 2));
    assert_eq!(
        (full.ellipses, full.classes, full.warnings),
        (minimal.ellipses, minimal.classes, minimal.warnings)
    );
}

#[test]
fn a_skipped_task_keeps_its_image_and_is_named() {
    let skipped = task(r#""image": "a.png""#, "")
        .replace(r#"{"result"#, r#"{"was_cancelled": true, "result"#);
    assert_eq!(catalog(&skipped, BY_IMAGE).group_names, ["a.png"]);
    assert_warned(skipped, BY_IMAGE, &["nobody labelled 1 skipped task"]);
}

#[test]
fn percentages_take_a_size_from_wherever_there_is_one() {
    let sizeless = task(r#""image": "a.png""#, "");
    assert_eq!(geometry(&sizeless, "--size 100x50"), [[49.5, 24.5, 20.0, 5.0, 0.0]]);
    assert_refused(
        &sizeless,
        "",
        "give the picture's size with --size, or the picture with --over",
    );
    let beside = format!("[{sizeless}, {}]", task(r#""image": "a.png""#, &format!("{SIZE},")));
    assert_eq!(geometry(beside, "--size 9x9"), [[49.5, 24.5, 20.0, 5.0, 0.0]; 2]);
}

#[test]
fn a_bad_number_is_named_as_the_file_has_it() {
    let studio = task(r#""image": "a.png""#, &format!("{SIZE},\n\n"));
    assert_refused(
        studio.replace(r#""x": 50"#, r#""x" : null"#),
        "",
        r#"line 3: in shape 1, on the picture "a.png", "x" is null"#,
    );
    assert_refused(studio.replace("20", "-20"), "", r#""radiusX" is -20"#);
    let via = r#"{"a": {"filename": "a", "regions": [{"shape_attributes": {"name": "circle", "cx": 1, "r": 2}}]}}"#;
    assert_refused(via, "", r#"on the picture "a", "cy" is missing"#);
}
