use std::fs::File;

use super::{Folder, gpu_options};

#[test]
fn every_back_end_writes_the_same_file() {
    let folder = Folder::new();
    for scene in [
        "--size 320x200",
        "table.csv --background #10203040",
        "table.csv --mode count --origin -9,14",
        "table.csv --antialias",
        "table.csv --mode coverage --paint outline",
    ] {
        folder
            .run(&format!("render {scene} --backend reference -o reference.png"))
            .assert(0, "back end reference");
        for backend in
            gpu_options().chain(["--backend cpu".to_owned(), "--backend auto".to_owned()])
        {
            folder.run(&format!("render {scene} {backend} -o other.png")).assert(0, "back end ");
            assert!(folder.read("other.png") == folder.read("reference.png"), "{scene} {backend}");
        }
    }
}

#[test]
fn colours_are_written_with_straight_alpha() {
    let folder = Folder::new();
    folder.write("dot.csv", "x,y,r,color\n1,0,0,#ff000080\n");
    folder.run("render dot.csv --background transparent --backend cpu -o dot.png").assert(0, "2x1");
    assert_eq!(folder.png("dot.png"), (2, vec![0, 0, 0, 0, 255, 0, 0, 128]));
}

#[test]
fn standard_input_and_output() {
    let folder = Folder::new();
    folder
        .run("render table.csv --backend cpu -o file.png")
        .assert(0, "4 ellipses, read as a plain table");
    let table = File::open(folder.path("table.csv")).unwrap();
    let piped = folder.command("render - --backend cpu -o -").stdin(table).output().unwrap();
    assert!(piped.stdout == folder.read("file.png"));
}

#[test]
fn numpy_tifffile_and_pillow_read_the_labels() {
    let folder = Folder::new();
    folder.write("wide.csv", "x,y,r,label\n0,0,0,4294967295\n2,1,0,70000\n");
    folder.write("narrow.csv", "x,y,r,label\n0,0,0,65535\n2,1,0,258\n");
    for files in ["wide.csv -o mask.npy", "wide.csv -o mask.tif", "narrow.csv -o mask.png"] {
        folder.run(&format!("render {files} --mode label --backend cpu")).assert(0, "3x2");
    }
    let script = "for array in np.load('mask.npy'), tifffile.imread('mask.tif'): print(array.dtype, array.tolist())
print(np.array(Image.open('mask.png')).tolist())";
    let wide = "uint32 [[4294967295, 0, 0], [0, 0, 70000]]\n";
    assert_eq!(folder.python(script), format!("{wide}{wide}[[65535, 0, 0], [0, 0, 258]]\n"));

    folder
        .run("render wide.csv --mode label --backend cpu -o wide.png")
        .assert(1, "does not fit a 16-bit PNG");
    assert!(!folder.path("wide.png").exists());
}

#[test]
fn drawing_over_a_picture_equals_drawing_both_scenes() {
    let folder = Folder::new();
    let rows: Vec<_> = super::TABLE.lines().collect();
    folder.write("below.csv", rows[..3].join("\n"));
    folder.write("above.csv", [&rows[..1], &rows[3..]].concat().join("\n"));
    folder.run("render below.csv --size 120x90 --backend cpu -o below.png").assert(0, "");
    for (crop, size) in [("", "--size 120x90"), ("--origin 30,-5 --size 99x40", "")] {
        folder
            .run(&format!("render table.csv {crop} {size} --backend cpu -o both.png"))
            .assert(0, "");
        for backend in gpu_options().chain(["--backend cpu".to_owned()]) {
            folder
                .run(&format!("render above.csv --over below.png {crop} {backend} -o over.png"))
                .assert(0, "");
            assert!(folder.png("over.png") == folder.png("both.png"), "{crop} {backend}");
        }
    }
}

#[test]
fn a_sixteen_bit_grey_picture_is_scaled_to_bytes() {
    let folder = Folder::new();
    folder.write("grey.csv", "x,y,r,label\n0,0,0,65535\n1,0,0,25700\n");
    folder.write("none.csv", "x,y,r\n");
    folder.run("render grey.csv --mode label --backend cpu -o grey.png").assert(0, "");
    folder.run("render none.csv --over grey.png --backend cpu -o over.png").assert(0, "");
    assert_eq!(folder.png("over.png"), (2, vec![255, 255, 255, 255, 100, 100, 100, 255]));
}

#[test]
fn a_mosaic_is_the_whole_in_pieces() {
    let folder = Folder::new();
    folder
        .run("render table.csv --mode label --size 120x90 --backend cpu -o whole.npy")
        .assert(0, "");
    let mut joined = vec![0; 120 * 90];
    for (left, top) in [(0, 0), (60, 0), (0, 45), (60, 45)] {
        folder
            .run(&format!(
                "render table.csv --mode label --size 60x45 --origin {left},{top} -o tile.npy"
            ))
            .assert(0, "");
        for (y, row) in folder.npy("tile.npy").chunks(60).enumerate() {
            joined[(top + y) * 120 + left..][..60].copy_from_slice(row);
        }
    }
    assert!(joined == folder.npy("whole.npy") && joined.contains(&4));
}

#[test]
fn strips_join_without_a_seam() {
    let folder = Folder::new();
    // At this width a strip is 160 rows.
    folder.write("seam.csv", "x,y,rx,ry,angle\n199950,160,40,25,20\n");
    folder
        .run("render seam.csv --mode count --size 200000x200 --backend cpu -o whole.npy")
        .assert(0, "");
    folder.run("render seam.csv --mode count --size 100x200 --origin 199900,0 --backend cpu -o end.npy").assert(0, "");
    let (whole, end) = (folder.npy("whole.npy"), folder.npy("end.npy"));
    assert!(
        whole.chunks(200_000).flat_map(|row| &row[199_900..]).eq(&end) && end[170 * 100 + 50] == 1
    );
}

#[test]
fn groups_get_a_file_each_within_the_folder() {
    let folder = Folder::new();
    folder.write("groups.csv", "x,y,r,name\n0,0,0,a_b\n1,0,0,a/b\n2,0,0,../up\n3,0,0,a_b\n");
    for backend in gpu_options().chain(["--backend cpu".to_owned()]) {
        let run = folder.run(&format!(
            "render groups.csv --mode label --group-by name {backend} -o out/{{}}.npy"
        ));
        run.assert(0, "3 images").assert(0, "the group \"a/b\" is written as \"a_b~2\"");
        assert_eq!(folder.names("out"), ["__up.npy", "a_b.npy", "a_b~2.npy"]);
        assert_eq!(folder.npy("out/a_b.npy"), [1, 0, 0, 4]);
        assert_eq!(folder.npy("out/a_b~2.npy"), [0, 2, 0, 0]);
    }
}

#[test]
fn a_header_alone_is_a_blank_image_of_a_given_size() {
    let folder = Folder::new();
    folder.write("empty.csv", "x,y,r\n");
    folder.run("render empty.csv -o blank.png").assert(1, "--size");
    folder.run("render empty.csv --size 1x1 --backend cpu -o blank.png").assert(0, "0 ellipses");
    assert_eq!(folder.png("blank.png"), (1, vec![0, 0, 0, 255]));
}

#[test]
fn bad_input_is_one_message_and_no_file() {
    let folder = Folder::new();
    folder.write("bad.csv", "x,y,r\n1,1,1\n2,2,-1\n");
    let outcome = folder.run("render bad.csv -o out.png");
    assert_eq!(
        outcome.assert(1, "").stderr,
        "error: bad.csv: line 3, column 3 (r): the radius is negative (-1). \
         --skip-invalid would draw the other rows\n"
    );
    folder.run("render absent.csv -o out.png").assert(1, "cannot read absent.csv");
    folder
        .run("render table.csv --over table.csv -o out.png")
        .assert(1, "cannot draw over table.csv");
    assert_eq!(folder.names(""), ["bad.csv", "table.csv"]);
}

#[test]
fn wrong_usage_exits_with_2() {
    for (arguments, message) in [
        ("render", "--output"),
        ("render -o a.png --backend metal", "auto, gpu, cpu, reference"),
        ("render -o a.png --size 0x5", "WIDTHxHEIGHT"),
        ("render -o a.png --color blurple", "unknown colour"),
        ("render -o a.png --columns z=depth", "unknown field"),
        ("render -o a.npy", "--mode color writes .png"),
        ("render -o a.jpg --mode label", ".npy, .tif or .png"),
        ("render table.csv -o a.png --group-by paint", "needs {}"),
        ("render -o a.png --backend cpu --adapter any", "--adapter does not go with"),
        ("render -o a.npy --mode label --antialias", "--mode coverage"),
        ("trace 3 4 --algorithm circle", "equal radii"),
    ] {
        Folder::new().run(arguments).assert(2, message);
    }
}
