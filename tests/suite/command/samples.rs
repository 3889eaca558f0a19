//! Real files from other tools. They are not part of the project, so these tests run
//! only with `--include-ignored`, on the folder that `ELLIPSOGRAPH_SAMPLES` names.

use std::path::Path;

use tiff::decoder::{Decoder, DecodingResult};

use super::{Folder, gpu_options};

fn samples() -> Folder {
    let source = std::env::var_os("ELLIPSOGRAPH_SAMPLES")
        .expect("ELLIPSOGRAPH_SAMPLES names the samples' folder");
    let folder = Folder::new();
    for entry in Path::new(&source).read_dir().unwrap().map(Result::unwrap) {
        std::fs::copy(entry.path(), folder.path(entry.file_name())).unwrap();
    }
    folder
}

#[test]
#[ignore = "needs ELLIPSOGRAPH_SAMPLES"]
fn every_sample_renders_alike_on_the_gpu() {
    let folder = samples();
    for (input, summary) in [
        ("craters.csv --columns x=long,y=lat --size 1700x1700", "409 ellipses"),
        ("galaxy-circles.tsv --columns x=pos_x,y=pos_y", "3 ellipses"),
        ("ds9.reg", "7 ellipses, read as a DS9"),
        ("sextractor.cat", "2604 ellipses, read as a SExtractor"),
        ("imagej.csv --skip-invalid", "skipped 11 of 391"),
        ("regionprops.csv", "499 ellipses, read as a scikit-image"),
    ] {
        folder
            .run(&format!("render {input} --backend reference -o reference.png"))
            .assert(0, summary);
        for backend in gpu_options() {
            folder.run(&format!("render {input} {backend} -o gpu.png")).assert(0, "back end gpu");
            assert!(folder.read("gpu.png") == folder.read("reference.png"), "{input} {backend}");
        }
    }
}

#[test]
#[ignore = "needs ELLIPSOGRAPH_SAMPLES"]
fn the_gpu_reproduces_the_masks_of_other_tools() {
    let folder = samples();
    let tiff = std::io::Cursor::new(folder.read("galaxy-circles.expected.tiff"));
    let DecodingResult::U16(circles) = Decoder::new(tiff).unwrap().read_image().unwrap() else {
        panic!("not 16-bit")
    };
    let circles: Vec<u32> = circles.into_iter().map(u32::from).collect();
    let text = String::from_utf8(folder.read("astropy-ellipse.expected.txt")).unwrap();
    let ellipse: Vec<u32> =
        text.split_whitespace().map(|value| value.parse::<f64>().unwrap() as u32).collect();
    folder.write("astropy.csv", "x,y,rx,ry,angle\n5.981987,4.131378,5.2233,3.3411,12\n");

    for backend in gpu_options() {
        for (input, expected) in [
            ("galaxy-circles.tsv --columns x=pos_x,y=pos_y --size 200x100", &circles),
            ("astropy.csv --origin 1,1 --size 11x8", &ellipse),
        ] {
            folder
                .run(&format!("render {input} --mode label {backend} -o mask.npy"))
                .assert(0, "back end gpu");
            assert!(folder.npy("mask.npy") == *expected, "{input} {backend}");
        }
    }
}
