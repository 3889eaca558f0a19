//! Pictures with many pages, and values of few bits.

use super::Folder;

/// The first byte of each of `names` in the folder `out`.
fn greys<const N: usize>(folder: &Folder, names: [&str; N]) -> [u8; N] {
    names.map(|name| folder.png(&format!("out/{name}.png")).1[0])
}

fn folder_of_frames() -> Folder {
    let folder = Folder::new();
    folder.write("a.csv", "x,y,r,t\n5,5,2,2\n5,5,2,0\n5,5,2,1\n");
    folder
}

#[test]
fn a_hyperstack_is_chosen_from_by_frame_slice_and_channel() {
    let folder = folder_of_frames();
    folder.python(
        "t, z, c, y, x = np.indices((3, 2, 2, 9, 9), np.uint8)
stack = 100 * t + 10 * z + c
tifffile.imwrite('imagej.tif', stack, imagej=True, metadata=dict(axes='TZCYX'))
tifffile.imwrite('big.tif', stack, imagej=True, truncate=True, byteorder='>', metadata=dict(axes='TZCYX'))
tifffile.imwrite('ome.tif', stack.transpose(2, 0, 1, 3, 4), ome=True, bigtiff=True, photometric='minisblack', metadata=dict(axes='CTZYX'))
tifffile.imwrite('slices.tif', stack[:, 0, 0], imagej=True, metadata=dict(axes='ZYX'))",
    );
    let frames = |options: &str| {
        folder.run(&format!(
            "render a.csv --group-by t --first-page 0 -o out/{{}}.png --over {options}"
        ))
    };
    for file in ["imagej.tif", "big.tif", "ome.tif"] {
        assert!(
            !frames(&format!("{file} --frame {{}} --slice 1 --channel 2"))
                .assert(0, "")
                .stderr
                .contains("warning")
        );
        assert_eq!(greys(&folder, ["0", "1", "2"]), [11, 111, 211], "{file}");
        frames(&format!("{file} --frame {{}}"))
            .assert(0, "first of its 2 channels")
            .assert(0, "first of its 2 slices");
        frames(&format!("{file} --page {{}}")).assert(0, "2 channels").assert(0, "--frame");
        frames(&format!("{file} --page {{}} --channel 2")).assert(1, "goes with --frame");
        frames(&format!("{file} --slice {{}}")).assert(1, "no slice 3");
    }
    frames("slices.tif --frame {}").assert(0, "");
    assert_eq!(greys(&folder, ["0", "1", "2"]), [0, 100, 200]);
}

#[test]
fn every_kind_of_file_gives_its_pages_in_any_order() {
    let folder = folder_of_frames();
    folder.python(
        "from astropy.io import fits
cube = np.uint8([10, 20, 30])[:, None, None] * np.ones((9, 9), np.uint8)
tifffile.imwrite('big-endian.tif', cube, byteorder='>', photometric='minisblack')
for ending in 'fits', 'fits.gz':
    fits.writeto(f'cube.{ending}', cube)
    fits.HDUList([fits.PrimaryHDU(), fits.ImageHDU(cube[0]), fits.ImageHDU(cube[1:])]).writeto(f'units.{ending}')
    fits.HDUList([fits.PrimaryHDU(), fits.CompImageHDU(cube[:2]), fits.CompImageHDU(cube[2])]).writeto(f'tiled.{ending}')",
    );
    let files: Vec<_> = folder.names("").into_iter().filter(|name| !name.contains("csv")).collect();
    assert_eq!(files.len(), 7);
    for file in files {
        folder
            .run(&format!(
                "render a.csv --group-by t --over {file} --page {{}} --first-page 0 -o out/{{}}.png"
            ))
            .assert(0, "");
        assert_eq!(greys(&folder, ["0", "1", "2"]), [10, 20, 30], "{file}");
    }
}

#[test]
fn levels_of_a_shallow_tiff_are_in_its_own_values() {
    let folder = folder_of_frames();
    folder.python(
        "tifffile.imwrite('a.tif', np.uint8([[0x02, 0xf0]]))
with tifffile.TiffFile('a.tif', mode='r+b') as file:
    file.pages[0].tags['BitsPerSample'].overwrite(4)
    file.pages[0].tags['ImageWidth'].overwrite(3)",
    );
    for (levels, expected) in
        [("", [0, 34, 255]), ("--levels 0,15", [0, 34, 255]), ("--levels 0,10", [0, 51, 255])]
    {
        folder.run(&format!("render a.csv --over a.tif {levels} -o a.png")).assert(0, "");
        assert_eq!([0, 4, 8].map(|at| folder.png("a.png").1[at]), expected, "{levels}");
    }
}
