//! From one file of annotations to an image for each picture.

use std::fmt::Write;

use super::Folder;

/// A CVAT file with a picture of 200x100 for each name, and an ellipse of each class in it.
fn cvat(pictures: &[(&str, &[&str])]) -> String {
    let mut text = "<annotations>".to_owned();
    for (name, classes) in pictures {
        write!(text, r#"<image name="{name}" width="200" height="100">"#).unwrap();
        for (class, x) in classes.iter().zip([50, 150]) {
            write!(
                text,
                r#"<ellipse label="{class}" cx="{x}" cy="30" rx="20" ry="5" rotation="30"/>"#
            )
            .unwrap();
        }
        text += "</image>";
    }
    text + "</annotations>"
}

fn folder_with(pictures: &[(&str, &[&str])]) -> Folder {
    let folder = Folder::new();
    folder.write("a.xml", cvat(pictures));
    folder
}

const MASKS: &str = "render a.xml --group-by image --mode mask -o masks/{stem}.png";

#[test]
fn three_tools_give_one_mask_and_an_empty_picture_an_empty_one() {
    let folder = folder_with(&[("set/a.jpg", &["cell"]), ("b.jpg", &[])]);
    assert!(!folder.run(MASKS).assert(0, "2 images").stderr.contains("warning"));
    assert_eq!(folder.png("masks/b.png"), (200, vec![0; 20_000]));
    folder.write("ours.csv", "x,y,rx,ry,angle\n49.5,29.5,20,5,30\n");
    folder
        .run("render ours.csv --size 200x100 --mode count --backend reference -o a.npy")
        .assert(0, "");
    let expected = (200, folder.npy("a.npy").iter().map(|&count| 255 * count as u8).collect());
    assert_eq!(folder.png("masks/a.png"), expected);

    folder.write("studio.json", r#"[{"data": {"image": "a.png"}, "annotations": [{"result": [{"original_width": 200, "original_height": 100,
        "value": {"x": 25, "y": 30, "radiusX": 10, "radiusY": 5, "rotation": 30}}]}]}]"#);
    folder.write(
        "via.json",
        r#"{"a": {"filename": "a.png", "regions": [{"shape_attributes":
        {"name": "ellipse", "cx": 50, "cy": 30, "rx": 20, "ry": 5, "theta": 0.5236}}]}}"#,
    );
    for input in ["studio.json", "via.json --over masks/{}"] {
        folder
            .run(&format!("render {input} --group-by image --mode mask -o other/{{stem}}.png"))
            .assert(0, "");
        assert_eq!(folder.png("other/a.png"), expected, "{input}");
    }
}

#[test]
fn a_class_has_one_label_in_every_picture_at_every_depth() {
    let folder = folder_with(&[("a", &["dog"]), ("b", &["cat", "dog"])]);
    for (bits, files) in [(8, "png tif npy fits"), (16, "png tif npy fits"), (32, "tif npy fits")] {
        for file in files.split(' ') {
            folder
                .run(&format!("render a.xml --group-by image --mode label --label-by class --bits {bits} -o {bits}/{{}}.{file}"))
                .assert(0, r#"labels 1 = "cat", 2 = "dog""#);
        }
    }
    let checked = folder.python(
        "import pathlib
from astropy.io import fits
readers = dict(png=lambda it: np.array(Image.open(it)), tif=tifffile.imread, npy=np.load, fits=fits.getdata)
for path in pathlib.Path().glob('*/[ab].*'):
    image = readers[path.suffix[1:]](path)
    assert np.array_equal(image, np.load(f'32/{path.stem}.npy')), path
    assert image[29, [0, 49, 149]].tolist() == dict(a=[0, 2, 0], b=[0, 1, 2])[path.stem], path
    bits = path.read_bytes()[24] if path.suffix == '.png' else 8 * image.itemsize
    assert bits == int(path.parent.name) and (image.dtype.kind == 'u' or path.suffix == '.png'), path
    print(path)",
    );
    assert_eq!(checked.lines().count(), 22);
}

#[test]
fn what_does_not_fit_is_refused_and_a_mask_ignores_labels() {
    let folder = Folder::new();
    folder.write("a.csv", "x,y,r,label\n0,0,0.5,256\n2,0,0.5,0\n");
    folder
        .run("render a.csv --mode label --bits 8 -o a.tif")
        .assert(1, "256 does not fit")
        .assert(1, "--bits");
    assert!(!folder.path("a.tif").exists());
    folder.run("render a.csv --mode label --bits 16 -o a.tif").assert(0, "");
    for wrong in [
        "--mode label --bits 32 -o a.png",
        "--bits 8 -o a.png",
        "--mode mask -o a.jpg",
        "--label-by label -o a.png",
    ] {
        folder.run(&format!("render a.csv {wrong}")).assert(2, "");
    }
    folder.run("render a.csv --mode mask --size 3x1 -o a.png").assert(0, "");
    assert_eq!(folder.png("a.png").1, [255, 0, 255]);
    folder.write("a.reg", "image\nannulus(3,1,0.5,1.5)\n");
    folder.run("render a.reg --mode mask --size 5x1 -o a.png").assert(0, "");
    assert_eq!(folder.png("a.png").1, [0, 255, 0, 255, 0]);
}

#[test]
fn each_group_has_its_own_picture_or_page() {
    let folder = Folder::new();
    folder.python(
        "import os
os.mkdir('scans')
for name, side in ('a', 30), ('b', 40), ('c', 50):
    tifffile.imwrite(f'scans/{name}.tif', np.full((2, 20, side), side, np.uint8), photometric='minisblack')
tifffile.imwrite('movie.tif', np.uint8([10, 20, 30])[:, None, None] * np.ones((9, 9), np.uint8), photometric='minisblack')",
    );
    folder.write("a.csv", "x,y,r,image,FRAME\n5,5,2,a.tif,2\n5,5,2,b.tif,0\n5,5,2,c.tif,1.0\n");
    let outcome =
        folder.run("render a.csv --group-by image --over scans/{} -o overlays/{stem}.png");
    assert_eq!(outcome.assert(0, "and 2 others: warning").stderr.matches("warning").count(), 1);
    for (name, side) in [("a", 30), ("b", 40), ("c", 50)] {
        let (width, bytes) = folder.png(&format!("overlays/{name}.png"));
        assert_eq!((width, bytes[0], bytes[4 * (5 * side + 7)]), (side, side as u8, 255));
    }
    let frames = "render a.csv --group-by FRAME --over movie.tif --page {} -o frames/{}.png";
    folder.run(frames).assert(1, "--first-page 0");
    folder.run(&format!("{frames} --first-page 0")).assert(0, "3 images");
    assert_eq!(
        ["0", "1.0", "2"].map(|it| folder.png(&format!("frames/{it}.png")).1[0]),
        [10, 20, 30]
    );
}

#[test]
fn names_from_a_file_harm_nothing() {
    let folder = folder_with(&[("../../up.png", &["a"]), ("/etc/abs.png", &["a"]), ("..", &[])]);
    folder.run(MASKS).assert(0, "");
    assert_eq!(folder.names("masks"), ["_.png", "abs.png", "up.png"]);
    folder.run(&format!("{MASKS} --over masks/{{}}")).assert(1, "leads out of the folder");

    folder.write("a.xml", cvat(&[("up.png", &[]), ("gone.png", &[]), ("lost.png", &[])]));
    let overlays = "render a.xml --group-by image --over masks/{} -o out/{stem}.png";
    folder.run(overlays).assert(1, "2 of 3 pictures").assert(1, "gone.png").assert(1, "lost.png");
    folder.write("a.xml", cvat(&[("1/up.png", &[]), ("2/UP.jpg", &[])]));
    folder
        .run("render a.xml --group-by image -o out/{stem}.png")
        .assert(1, "would both be written");
    assert!(!folder.path("out").exists());
    folder.run("render a.xml --group-by image -o out/{}.png").assert(0, "2 images");

    folder.write("a.xml", cvat(&[("abs.png", &[]), ("up.png", &["a"])]).replace("200", "300"));
    let before = folder.read("masks/up.png");
    folder.run(&overlays.replace("out/", "masks/")).assert(1, "the same file as the input");
    assert_eq!(folder.read("masks/up.png"), before);
    folder.run(overlays).assert(0, "in 2 pictures: 300x100 for \"abs.png\", where it is 200x100");
}

#[test]
fn pictures_of_one_name_stay_apart() {
    let folder = Folder::new();
    folder.write(
        "a.xml",
        r#"<annotations><image name="0001.png" subset="Train" width="64" height="48"><ellipse cx="15" cy="15" rx="10" ry="5"/></image>
        <image name="0001.png" subset="Test" width="80" height="60"><ellipse cx="45" cy="30" rx="6" ry="6"/></image>
        <image name="H&amp;E [2].png" subset="Test" width="8" height="6"/></annotations>"#,
    );
    folder.run(MASKS).assert(1, "'masks/{subset}/{stem}.png' can");
    folder.run(&MASKS.replace("{stem}", "{}")).assert(1, "have one name");
    assert!(!folder.path("masks").exists());
    let apart = MASKS.replace("{stem}", "{subset}/{stem}");
    assert!(!folder.run(&apart).assert(0, "3 images").stderr.contains("warning"));
    let lit = |name| folder.png(name).1.into_iter().filter(|&byte| byte == 255).count();
    assert_eq!(
        ["masks/Train/0001.png", "masks/Test/0001.png", "masks/Test/H&E [2].png"].map(lit),
        [160, 112, 0]
    );

    let overlays =
        "render a.xml --group-by image -o out/{subset}/{stem}.png --over masks/{subset}/{}";
    folder.run(overlays).assert(0, "3 images");
    folder.run(&overlays.replace("masks/{subset}", "masks/Test")).assert(1, "have one name");
}

#[test]
fn patterns_take_other_columns_and_pad_numbers() {
    let folder = Folder::new();
    folder.write("a.csv", "x,y,r,frame,well\n1,1,1,7,../A1\n2,2,1,7,../A1\n1,1,1,12.0,B2\n");
    folder.run("render a.csv --group-by frame -o out/{well}/{:04}.png").assert(0, "is written as");
    assert_eq!([folder.names("out/__A1"), folder.names("out/B2")], [["0007.png"], ["0012.png"]]);
    folder
        .run("render a.csv --group-by frame -o no/{x}.png")
        .assert(1, r#"in "7" it has "1" and "2""#);
    folder
        .run("render a.csv --group-by frame -o no/{well:02}.png")
        .assert(1, "is for whole numbers");
    assert!(!folder.path("no").exists());
    folder.run("render a.csv --group-by frame -o {v2}/{}.png").assert(0, "{v2} stays");
    assert_eq!(folder.names("{v2}"), ["12.0.png", "7.png"]);
}

#[test]
fn sizes_that_a_file_leaves_out_come_from_the_pictures_or_are_missed() {
    let folder = Folder::new();
    let task = |name| {
        format!(
            r#"{{"data": {{"image": "{name}.png"}}, "annotations": [{{"result": [{{"value": {{"x": 50, "y": 50, "radiusX": 20, "radiusY": 10}}}}]}}]}}"#
        )
    };
    folder.write("studio.json", format!("[{}, {}]", task("a"), task("b")));
    for (name, size, row) in [("a", "100x50", "49.5,24.5,20,5"), ("b", "40x80", "19.5,39.5,8,8")] {
        folder.write("one.csv", format!("x,y,rx,ry\n{row}\n"));
        folder
            .run(&format!("render one.csv --size {size} --mode mask -o {name}.png"))
            .assert(0, "");
    }
    folder
        .run("render studio.json --group-by image --over {} --mode mask -o out/{stem}.png")
        .assert(0, "");
    assert!(
        ["a.png", "b.png"]
            .iter()
            .all(|name| folder.png(name) == folder.png(&format!("out/{name}")))
    );
    folder.write("via.json", r#"{"a": {"filename": "a.png", "regions": [{"shape_attributes": {"name": "circle", "cx": 9, "cy": 9, "r": 2}}]}}"#);
    folder.run(&MASKS.replace("a.xml", "via.json")).assert(0, "states no size for 1 picture");
}

#[test]
fn what_one_group_cannot_hold_is_refused_before_any_is_written() {
    let classes: Vec<_> = (0..300).map(|class| [format!("class {class:03}")]).collect();
    let classes: Vec<_> = classes.iter().map(|[name]| [name.as_str()]).collect();
    let folder =
        folder_with(&classes.iter().map(|class| (class[0], &class[..])).collect::<Vec<_>>());
    folder
        .run("render a.xml --group-by image --mode label --label-by class --bits 8 -o masks/{}.png")
        .assert(1, "300 classes")
        .assert(1, "256 does not fit");
    for (width, extension) in [(300_000, "png"), (70_000, "jpg")] {
        folder.write(
            "a.xml",
            cvat(&[("small", &[]), ("wide", &[])])
                .replace(r#""wide" width="200"#, &format!(r#""wide" width="{width}"#)),
        );
        folder
            .run(&format!("render a.xml --group-by image -o masks/{{}}.{extension}"))
            .assert(1, "\"wide\"");
    }
    assert!(!folder.path("masks").exists());
}

#[test]
fn an_oversized_export_is_refused_by_its_size() {
    let folder = folder_with(&[]);
    folder.write("a.xml", "<annotations>".to_owned() + &" ".repeat(1 << 20));
    std::fs::File::options()
        .write(true)
        .open(folder.path("a.xml"))
        .unwrap()
        .set_len(540 << 20)
        .unwrap();
    let mut read = 0;
    let counting = |file| {
        read += 1;
        file
    };
    let error = ellipsograph::formats::read_file_through(
        folder.path("a.xml"),
        &Default::default(),
        counting,
    )
    .unwrap_err();
    assert_eq!((error.kind(), read), (ellipsograph::formats::ErrorKind::Limit, 0));
}
