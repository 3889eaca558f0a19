//! Pictures that tifffile, Pillow and astropy wrote, and our files as they read them.

use super::{Folder, Outcome};
use std::fmt::Write;

/// `ramp` is 50 rows of 40 values, from 0 to 1; `bytes` is the same in 8 bits, and `rgb` has colours.
const ARRAYS: &str = "from astropy.io import fits
ramp = np.linspace(0, 1, 2000).reshape(50, 40)
bytes = np.uint8(ramp * 255 + 0.5)
rgb = np.dstack([bytes, bytes[::-1], bytes // 2])
";

impl Folder {
    fn with_pictures(script: &str) -> Self {
        let folder = Self::new();
        folder.write("none.csv", "x,y,r\n");
        folder.python(&format!("{ARRAYS}{script}"));
        folder
    }

    /// Draws nothing over a picture, into `shown-NAME.png`.
    fn show(&self, picture: &str) -> Outcome {
        let name = picture.split(' ').next().unwrap();
        self.run(&format!("render none.csv --over {picture} -o shown-{name}.png"))
    }

    /// Checks what [`show`](Self::show) wrote against an array, in Python.
    #[track_caller]
    fn assert_shown(&self, names: &[&str], expected: &str, tolerance: u8) {
        self.python(&format!(
            "{ARRAYS}expected = np.atleast_3d({expected}).astype(int)
for name in {names:?}:
    shown = np.array(Image.open(f'shown-{{name}}.png'))[..., :3]
    assert shown.shape[:2] == expected.shape[:2], (name, shown.shape)
    assert abs(shown - expected).max() <= {tolerance}, (name, abs(shown - expected).max())"
        ));
    }
}

#[test]
fn dim_and_unbounded_samples_are_stretched() {
    let folder = Folder::with_pictures(
        "for name, array in dict(twelve=np.uint16(ramp * 3998), signed=np.int16(ramp * 3998 - 2000), wide=np.uint32(ramp * 4e9),
        long=np.int32(ramp * 1e6 - 5e5), single=np.float32(ramp * 90 - 7), double=ramp * 1e-9 + 1, huge=np.int64(ramp * 1e15)).items():
    tifffile.imwrite(f'{name}.tif', array)
Image.fromarray(np.uint16(ramp * 3998)).save('twelve.png')
fits.writeto('single.fits', np.float32(ramp * 90 - 7))
fits.writeto('unsigned.fits.gz', np.uint16(ramp * 3998))
scaled = fits.ImageHDU(ramp * 50 - 20)
scaled.scale('int16', bscale=0.001, bzero=5)
fits.HDUList([fits.PrimaryHDU(), fits.BinTableHDU.from_columns([fits.Column('a', 'E', array=[1])]), scaled]).writeto('scaled.fits')",
    );
    let names = [
        "twelve.tif",
        "signed.tif",
        "wide.tif",
        "long.tif",
        "single.tif",
        "double.tif",
        "huge.tif",
        "twelve.png",
        "single.fits",
        "unsigned.fits.gz",
        "scaled.fits",
    ];
    for name in names {
        assert!(
            !folder.show(name).assert(0, "as by --levels").stderr.contains("warning"),
            "{name}"
        );
    }
    // The tenth value from either end becomes black or white. Each type rounds the ramp its own way.
    folder.assert_shown(&names, "np.clip((ramp * 1999 - 10) / 1979, 0, 1) * 255 + 0.5", 1);
    folder.show("scaled.fits").assert(0, "--levels -19.75,29.75");
}

#[test]
fn levels_can_be_given_and_nan_is_black() {
    let folder = Folder::with_pictures(
        "tifffile.imwrite('a.tif', np.float32([[-5, 0, 10, np.nan, np.inf, 20]]))",
    );
    assert!(!folder.show("a.tif --levels 0,20").assert(0, "").stderr.contains("stretched"));
    folder.assert_shown(&["a.tif"], "[[0, 0, 128, 0, 255, 255]]", 0);
    folder.show("a.tif").assert(0, "--levels -5,20");
    folder.show("a.tif --levels 3,3").assert(2, "two different numbers");
}

#[test]
fn pictures_that_show_well_stay_as_they_are() {
    let folder = Folder::with_pictures(
        "tifffile.imwrite('words.tif', np.uint16(rgb) * 257, photometric='rgb', byteorder='>', tile=(16, 16), compression='zlib')
tifffile.imwrite('floats.tif', np.float32(rgb) / 255, photometric='rgb', bigtiff=True)
tifffile.imwrite('planes.tif', rgb.transpose(2, 0, 1), photometric='rgb', planarconfig='separate')
Image.fromarray(rgb).save('a.bmp')
Image.fromarray(rgb).save('zstd.tif', compression='zstd')
Image.fromarray(rgb).save('lzw.tif', compression='tiff_lzw')
colors = np.uint16(np.arange(256) * np.array([[1], [0], [0]])) * 257
tifffile.imwrite('palette.tif', bytes, colormap=colors)
tifffile.imwrite('motorola.tif', bytes, colormap=colors, byteorder='>', bigtiff=True)
Image.fromarray(rgb).save('jpeg.tif', compression='jpeg', quality=100)
Image.fromarray(rgb).convert('YCbCr').save('ycbcr.tif', compression='jpeg', quality=100)
Image.fromarray(bytes > 99).save('bits.tif')
Image.fromarray(bytes // 16).save('dim.png')",
    );
    for (names, expected, tolerance) in [
        (&["words.tif", "floats.tif", "planes.tif", "a.bmp", "zstd.tif", "lzw.tif"][..], "rgb", 0),
        (&["palette.tif", "motorola.tif"], "np.dstack([bytes, 0 * bytes, 0 * bytes])", 0),
        // JPEG is lossy.
        (&["jpeg.tif", "ycbcr.tif"], "rgb", 8),
        (&["bits.tif"], "(bytes > 99) * 255", 0),
        (&["dim.png"], "bytes // 16", 0),
    ] {
        for name in names {
            assert_eq!(folder.show(name).assert(0, "").stderr.lines().count(), 2, "{name}");
        }
        folder.assert_shown(names, expected, tolerance);
    }
}

#[test]
fn more_than_is_shown_gets_a_warning_and_an_option() {
    let folder = Folder::with_pictures(
        "stack = np.stack([bytes, bytes[::-1], bytes, bytes, 255 - bytes])
tifffile.imwrite('pages.tif', stack, photometric='minisblack')
fits.writeto('cube.fits', stack)
tifffile.imwrite('five.tif', stack.transpose(1, 2, 0), photometric='minisblack', planarconfig='contig')
tifffile.imwrite('two.tif', stack[:2], photometric='minisblack', planarconfig='separate')",
    );
    let files = [
        ("pages.tif", "page"),
        ("cube.fits", "page"),
        ("five.tif", "channel"),
        ("two.tif", "channel"),
    ];
    for (name, option) in files {
        folder.show(name).assert(0, &format!("--{option} chooses one"));
    }
    folder.assert_shown(&files.map(|(name, _)| name), "bytes", 0);
    for (name, option) in files {
        assert!(
            !folder.show(&format!("{name} --{option} 2")).assert(0, "").stderr.contains("warning")
        );
        folder.show(&format!("{name} --{option} 6")).assert(1, &format!("no {option} 6"));
    }
    folder.assert_shown(&files.map(|(name, _)| name), "bytes[::-1]", 0);
}

#[test]
fn every_exif_rotation_is_pillow_s() {
    let folder = Folder::with_pictures(
        "for turn in range(2, 9):
    exif = Image.Exif()
    exif[274] = turn
    Image.fromarray(bytes).save(f'{turn}.jpg', exif=exif, quality=100)",
    );
    folder.show("6.jpg").assert(0, "--exif-rotation").assert(0, "40x50");
    for turn in 2..9 {
        folder.show(&format!("{turn}.jpg --exif-rotation apply")).assert(0, "");
    }
    folder.python(
        "from PIL import ImageOps
for turn in range(2, 9):
    expected = np.array(ImageOps.exif_transpose(Image.open(f'{turn}.jpg'))).astype(int)
    assert abs(np.array(Image.open(f'shown-{turn}.jpg.png'))[..., 0] - expected).max() <= 1, turn",
    );
}

#[test]
fn a_calibrated_picture_gives_away_lengths_in_its_unit() {
    let folder = Folder::with_pictures(
        "tifffile.imwrite('a.tif', bytes, imagej=True, resolution=(4, 4), metadata={'unit': 'um'})",
    );
    folder.write("microns.csv", "X,Y,Major,Minor,Angle\n5,6,2,1,0\n");
    folder.write("pixels.csv", "x,y,r\n30,30,4\n");
    folder.run("render microns.csv --over a.tif -o out.png").assert(0, "give --pixel-size 0.25");
    for input in ["microns.csv --pixel-size 0.25", "pixels.csv"] {
        assert!(
            !folder
                .run(&format!("render {input} --over a.tif -o out.png"))
                .assert(0, "")
                .stderr
                .contains("warning")
        );
    }
}

#[test]
fn damaged_and_foreign_files_are_named_and_a_mask_needs_only_a_header() {
    let folder = Folder::with_pictures(
        "noise = np.random.default_rng(1).integers(0, 255, (50, 40, 3), np.uint8)
for name in 'a.png', 'a.jpg', 'a.bmp', 'a.gif':
    Image.fromarray(noise).save(name)
tifffile.imwrite('a.tif', noise)
tifffile.imwrite('complex.tif', np.complex64(ramp))
fits.writeto('a.fits', ramp)
fits.BinTableHDU.from_columns([fits.Column('a', 'E', array=[1])]).writeto('table.fits')
fits.writeto('a.fits.gz', ramp)",
    );
    for name in ["a.png", "a.jpg", "a.bmp", "a.tif", "a.fits"] {
        let whole = folder.read(name);
        folder.write(name, &whole[..whole.len() * 2 / 3]);
        folder.show(name).assert(1, "damaged or cut short");
        folder
            .run(&format!("render table.csv --over {name} --mode count -o mask.npy"))
            .assert(0, "40x50");
    }
    folder.run("render table.csv --over complex.tif --mode count -o mask.npy").assert(0, "40x50");
    for (name, what) in [
        ("a.gif", "a GIF picture"),
        ("complex.tif", "complex samples"),
        ("table.fits", "only tables"),
    ] {
        folder.show(name).assert(1, what);
    }
    let mut packed = folder.read("a.fits.gz");
    let checksum = packed.len() - 8;
    packed[checksum] ^= 1;
    folder.write("a.fits.gz", packed);
    folder.show("a.fits.gz").assert(1, "checksum");
    let header = [
        "SIMPLE  = T",
        "BITPIX  = 8",
        "NAXIS   = 2",
        "NAXIS1  = 100000",
        "NAXIS2  = 100000",
        "END",
    ];
    folder.write("vast.fits", format!("{:2880}", header.map(|card| format!("{card:80}")).concat()));
    folder.show("vast.fits").assert(1, "canvas area limit");
}

#[test]
fn other_programs_read_every_format_we_write() {
    let folder = Folder::new();
    folder.write("wide.csv", "x,y,r,label\n20,20,15.3,4294967295\n30,30,9,70000\n");
    for (mode, files) in [
        ("label", &["npy", "tif", "fits", "raw.tif --uncompressed"][..]),
        ("coverage", &["npy", "tif", "fits", "png"]),
        ("color", &["png", "tif", "jpg"]),
    ] {
        for file in files {
            folder
                .run(&format!(
                    "render wide.csv --mode {mode} --background #204080c0 -o {mode}.{file}"
                ))
                .assert(0, "wrote");
        }
    }
    folder.python(
        "from astropy.io import fits
for mode, kind in ('label', 'u'), ('coverage', 'f'):
    expected = np.load(f'{mode}.npy')
    with fits.open(f'{mode}.fits') as file:
        file.verify('exception')
        for array in expected, tifffile.imread(f'{mode}.tif'), file[0].data:
            assert (array.dtype.kind, array.dtype.itemsize) == (kind, 4) and np.array_equal(array, expected), mode
    assert np.array(Image.open(f'{mode}.tif')).tobytes() == expected.tobytes(), mode
assert np.array_equal(tifffile.memmap('label.raw.tif'), np.load('label.npy'))
assert set(np.load('label.npy').flat) == {0, 70000, 2**32 - 1}
area = np.load('coverage.npy')
assert abs(area.sum() - np.pi * (15.3**2 + 81)) < 1 and area.max() == 2
assert np.array_equal(np.array(Image.open('coverage.png')), np.floor(area.clip(0, 1) * 255 + 0.5))
colors = np.array(Image.open('color.png'))
assert np.array_equal(tifffile.imread('color.tif'), colors) and np.array_equal(np.array(Image.open('color.tif')), colors)
assert abs(np.array(Image.open('color.jpg')) - colors[..., :3] * (colors[..., 3:] / 255)).mean() < 3",
    );
    assert!(folder.read("label.tif").len() < folder.read("label.raw.tif").len() / 5);
    folder.run("render table.csv --over label.tif -o over.png").assert(0, "stretched");
}

#[test]
fn a_fits_mask_keeps_the_sky_where_it_was() {
    let folder = Folder::with_pictures(
        "header = fits.Header(dict(CTYPE1='RA---TAN-SIP', CTYPE2='DEC--TAN-SIP', CRVAL1=202.123456789012, CRVAL2=47.2, CRPIX1=20.25, CRPIX2=7,
    CD1_1=-1e-4, CD1_2=2e-5, CD2_1=2e-5, CD2_2=1e-4, A_ORDER=2, B_ORDER=2, A_2_0=1e-3, B_1_1=-2e-3, RADESYS='ICRS',
    CTYPE1A='LINEAR', CTYPE2A='LINEAR', CDELT1A=2.0, CTYPE3='FREQ', BUNIT='Jy', AIRMASS=1.2,
    RESTFRQ=1.42e9, PROJP1=0.5, WCSNAME='long ' * 30 + 'name'))
fits.writeto('sky.fits', ramp, header)",
    );
    folder
        .run("render table.csv --over sky.fits --origin 12,-3 --mode label -o mask.fits")
        .assert(0, "28x53");
    folder.python(
        "from astropy.io import fits
from astropy.wcs import WCS
sky, mask = fits.getheader('sky.fits'), fits.getheader('mask.fits')
assert not {'BUNIT', 'AIRMASS', 'CTYPE3'} & set(mask)
assert all(mask[key] == sky[key] for key in ('RESTFRQ', 'PROJP1', 'WCSNAME'))
del sky['CTYPE3']
for key in ' A':
    assert np.allclose(WCS(mask, key=key).all_pix2world(5, 9, 0), WCS(sky, key=key).all_pix2world(17, 6, 0), rtol=0, atol=1e-12), key
    # astropy will not apply distortions to the second system, whose CRPIX is left to default.
    for header in sky, mask:
        header.remove('A_ORDER', ignore_missing=True), header.remove('B_ORDER', ignore_missing=True)",
    );
}

#[test]
fn a_job_keeps_the_sky_where_it_was_at_any_origin_and_zoom() {
    use ellipsograph::pictures::{Output, Picture, PictureOptions};
    use ellipsograph::{Backend, Job, Mode, Renderer, View};

    let folder = Folder::with_pictures(
        "sky = dict(CTYPE1='RA---TAN', CTYPE2='DEC--TAN', CRVAL1=202.1, CRVAL2=47.2, CRPIX1=5, CRPIX2=7.5)
headers = dict(
    matrix=dict(sky, CTYPE1='RA---TAN-SIP', CTYPE2='DEC--TAN-SIP', CD1_1=-1e-4, CD1_2=2e-5, CD2_1=2e-5, CD2_2=1e-4,
                A_ORDER=3, B_ORDER=3, A_2_0=1e-3, A_1_2=1e-5, B_1_1=-2e-3, LTV1=-3),
    turned=dict(sky, CDELT1=-1e-4, CDELT2=2e-4, CROTA2=30),
    bare=dict(sky, PC1_1=-1e-4, PC1_2=3e-5, PC2_2=1e-4))
for name, header in headers.items():
    fits.writeto(f'{name}.fits', ramp, fits.Header(header))",
    );
    let one_to_one = View::new(30, 20).unwrap().with_mode(Mode::Label).panned(-100.0, -100.0);
    let views = [one_to_one, one_to_one.with_zoom(4.0), one_to_one.with_zoom(0.3).panned(7.0, 2.0)];
    let mut checks = String::from("from astropy.io import fits\nfrom astropy.wcs import WCS\n");
    for name in ["matrix", "turned", "bare"] {
        let picture =
            Picture::open(folder.path(format!("{name}.fits")), &PictureOptions::default()).unwrap();
        let save = |view: &View, file: &str| {
            let (job, output) =
                (Job::new(&[]).unwrap(), Output::for_path(file, Mode::Label).unwrap());
            let renderer = &mut Renderer::new(Backend::Cpu).unwrap();
            let saved = job.over(&picture, (100, 100)).save(
                renderer,
                &view.canvas(),
                &output,
                folder.path(file),
            );
            saved.unwrap().warnings()
        };
        for (number, view) in views.iter().enumerate() {
            assert_eq!(save(view, &format!("{name}{number}.fits")), []);
            let (x, y) = view.to_scene((25.5, 3.5));
            writeln!(
                checks,
                "own, mask = (fits.getheader(f) for f in ('{name}.fits', '{name}{number}.fits'))
assert np.allclose(WCS(mask).all_pix2world(25, 3, 0), WCS(own).all_pix2world({x} - 100, {y} - 100, 0), rtol=0, atol=1e-11), mask
assert np.isclose((26 - mask.get('LTV1', 0)) / mask.get('LTM1_1', 1), {x} - 99 - own.get('LTV1', 0)), mask"
            )
            .unwrap();
        }
        let warnings = save(&one_to_one.with_y_up(), "mirrored.fits");
        assert!(warnings[0].to_string().contains("no world coordinates"));
    }
    folder.python(&(checks + "assert fits.getheader('bare0.fits')['CRPIX1'] == 5\nassert 'CRPIX1' not in fits.getheader('mirrored.fits')"));
}

#[test]
fn tile_compressed_and_unsigned_fits_images() {
    let folder = Folder::with_pictures(
        "for name, dtype in dict(RICE_1='i2', GZIP_1='u1', GZIP_2='u2', PLIO_1='i4', HCOMPRESS_1='i2').items():
    packed = fits.CompImageHDU(bytes.astype(dtype), compression_type=name)
    fits.HDUList([fits.PrimaryHDU(), packed, fits.ImageHDU(ramp[:3])]).writeto(f'{name}.fits')
fits.writeto('long.fits', np.uint64(bytes))",
    );
    let names = [
        "RICE_1.fits",
        "GZIP_1.fits",
        "GZIP_2.fits",
        "PLIO_1.fits",
        "HCOMPRESS_1.fits",
        "long.fits",
    ];
    for name in names {
        folder.show(&format!("{name} --levels 0,255")).assert(0, "40x50");
    }
    folder.assert_shown(&names, "bytes", 0);
    folder
        .run("render table.csv --over RICE_1.fits --mode count -o a.npy")
        .assert(0, "first of its 2 pages");
}

#[test]
fn imagej_s_own_coordinates_are_told_from_its_picture() {
    let folder = Folder::with_pictures(
        "tifffile.imwrite('inverted.tif', bytes, imagej=True, metadata={'inverty': 'true'})
tifffile.imwrite('shifted.tif', bytes, imagej=True, metadata={'xorigin': 4.5})",
    );
    folder.write("a.csv", "X,Y,Major,Minor,Angle\n20,20,9,4,0\n");
    folder.run("render a.csv --over inverted.tif -o a.png").assert(0, "give --invert-y 50");
    let followed = folder.run("render a.csv --over inverted.tif --invert-y 50 -o a.png");
    assert!(!followed.assert(0, "").stderr.contains("warning"));
    folder.run("render a.csv --over shifted.tif -o a.png").assert(0, "an origin of its own");
}
