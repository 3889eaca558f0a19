//! Workbooks and FITS tables as other programs write them, and the advice for what is refused.

use super::Folder;

impl Folder {
    /// The labels that `input` draws along the row y = 5, without their repeats.
    #[track_caller]
    fn labels_of(&self, input: &str) -> Vec<u32> {
        self.run(&format!("render {input} --mode label --size 60x1 --origin 0,5 -o row.npy"))
            .assert(0, "");
        let mut labels = self.npy("row.npy");
        labels.dedup();
        labels.into_iter().filter(|&label| label > 0).collect()
    }
}

#[test]
fn a_workbook_reads_as_it_looks() {
    let folder = Folder::new();
    folder.python(
        "import datetime, openpyxl, zipfile
book = openpyxl.Workbook()
for row in ['x', 'y', 'r', 'label', 'time', 'sum'], [None] * 6, *([x, 5, 3, label, datetime.datetime(2024, 1, 1, 0, 0, 0, x * 1000), '=1+1'] for x, label in [(10, 7), (30, None), (50, 9)]):
    book.active.append(row)
for cells in 'D3:D4', 'A1:A2', 'B1:B2':
    book.active.merge_cells(cells)
book.save('a.xlsx')
with zipfile.ZipFile('a.xlsx') as old, zipfile.ZipFile('zeros.xlsx', 'w') as new:
    for name in old.namelist():
        new.writestr(name, old.read(name).replace(b'<v></v>', b'<v>0</v>').replace(b'<v />', b'<v>0</v>').replace(b'<v/>', b'<v>0</v>'))
for name, part in ('a.ods', 'content.xml'), ('RoiSet.zip', '0001.roi'):
    with zipfile.ZipFile(name, 'w') as archive:
        archive.writestr(part, 'x')",
    );
    assert_eq!(folder.labels_of("a.xlsx"), [7, 7, 9]);
    folder.run("render a.xlsx --group-by time -o times/{}.png").assert(0, "3 images");
    for uses in
        ["--columns angle=sum -o a.png", "--scale-radii sum -o a.png", "--group-by sum -o {}.png"]
    {
        folder.run(&format!("render a.xlsx {uses}")).assert(1, "formula with no stored value");
    }
    folder.run("render zeros.xlsx -o a.png").assert(0, "every formula has the value 0");
    folder.run("render a.ods -o a.png").assert(1, "OpenDocument").assert(1, ".xlsx or CSV");
    folder.run("render RoiSet.zip -o a.png").assert(1, "ImageJ ROIs").assert(1, "roifile");
}

const TABLE: &str = "from astropy.io import fits
from astropy.table import MaskedColumn, Table
table = Table(dict(x=np.float32([10, 30]), y=np.int16([5, 5]), r=[3.0, 3.0], label=np.uint32([7, 4e9])))
";

#[test]
fn fits_tables_of_every_kind() {
    let folder = Folder::new();
    folder.python(&format!(
        "{TABLE}table.write('a.fits')
table.write('a.fits.gz')
fits.TableHDU.from_columns([fits.Column(name, 'F14.1', array=table[name]) for name in table.colnames]).writeto('ascii.fits')
table['label'] = MaskedColumn([7, 0], mask=[False, True])
table['id'] = [2**60, 2**60 + 1]
table.write('nulls.fits')
objects = Table(dict(NUMBER=[7, 8], X_IMAGE=[11.0, 31], Y_IMAGE=[1.0, 1], FLUX=np.ones((2, 3)), A_IMAGE=[9.0, 9], B_IMAGE=[1.0, 1], THETA_IMAGE=[np.pi / 2] * 2), units=dict(THETA_IMAGE='rad'))
head = fits.BinTableHDU(Table(dict(Field=['END'])), name='LDAC_IMHEAD')
chips = [fits.table_to_hdu(it) for it in (objects, objects[1:])]
fits.HDUList([fits.PrimaryHDU(), head, chips[0], head.copy(), chips[1]]).writeto('ldac.fits')
fits.writeto('image.fits', np.zeros((3, 3)))"
    ));
    for name in ["a.fits", "a.fits.gz", "ascii.fits"] {
        assert_eq!(folder.labels_of(name), [7, 4_000_000_000], "{name}");
    }
    assert_eq!(folder.labels_of("nulls.fits"), [7, 2]);
    folder.run("render nulls.fits --group-by id -o ids/{}.png").assert(0, "2 images");
    assert_eq!(
        [folder.labels_of("ldac.fits"), folder.labels_of("ldac.fits --sheet 4")],
        [&[7, 8][..], &[8]]
    );
    folder.run("render ldac.fits -o a.png").assert(0, "SExtractor").assert(0, "--sheet");
    folder.run("render image.fits -o a.png").assert(1, "--over");
    folder.write("cut.fits", &folder.read("a.fits")[..5770]);
    folder.run("render cut.fits -o a.png").assert(1, "cut short");
}

#[test]
fn the_advice_for_astropy_s_other_formats_works() {
    let folder = Folder::new();
    folder.python(&format!(
        "{TABLE}table['label'] = np.int64(table['label'])\ntable.write('a.tbl', format='ascii.ipac')\ntable.write('a.vot', format='votable')"
    ));
    for (name, format) in [("a.tbl", "IPAC"), ("a.vot", "VOTable")] {
        let message =
            folder.run(&format!("render {name} -o a.png")).assert(1, format).stderr.clone();
        let advice =
            message[message.find("Table.read").unwrap()..].replace("...", &format!("{name:?}"));
        folder.python(&format!("{TABLE}{advice}"));
        assert_eq!(folder.labels_of("table.ecsv"), [7, 4_000_000_000]);
        std::fs::remove_file(folder.path("table.ecsv")).unwrap();
    }
}

#[test]
fn fits_tables_with_regions_vectors_and_nulls() {
    let folder = Folder::new();
    folder.python(
        "from astropy.io import fits
def column(name, format, values, **more): return fits.Column(name, format, array=np.array(values), **more)
shapes = [column('SHAPE', '8A', ['ELLIPSE']), column('X', 'D', [41]), column('Y', 'D', [31]), column('R', '2D', [[20, 5]])]
fits.BinTableHDU.from_columns(shapes, fits.Header(dict(HDUCLAS1='REGION'))).writeto('region.fits')
fits.BinTableHDU.from_columns(shapes[1:] + [column('flux', '3D', [[1, 2, 3]])]).writeto('vectors.fits')
numbers = [column(name, 'I4', [value] * 3) for name, value in dict(x=20, y=20, rx=9, ry=3).items()]
fits.TableHDU.from_columns(numbers + [column('angle', 'F6.1', [30, 77, 88], null='*')]).writeto('nulls.fits')
data = open('nulls.fits', 'rb').read()
open('nulls.fits', 'wb').write(data.replace(b'77.0', b'    ').replace(b'88.0', b'   *'))
open('bad.fits', 'wb').write(data.replace(b'77.0', b'oops'))",
    );
    folder
        .run("render region.fits -o a.png")
        .assert(1, "FITS region table")
        .assert(1, "--format table");
    for input in ["region.fits --format table", "vectors.fits"] {
        assert_eq!(
            folder
                .run(&format!("render {input} -o a.png"))
                .assert(0, "\"R\" has a vector")
                .stderr
                .matches("warning")
                .count(),
            1
        );
    }
    folder.run("render nulls.fits -o a.png").assert(0, "");
    folder.write("same.csv", "x,y,rx,ry,angle\n20,20,9,3,30\n20,20,9,3,\n");
    folder.run("render same.csv -o b.png").assert(0, "");
    assert_eq!(folder.png("a.png"), folder.png("b.png"));
    folder.run("render bad.fits -o a.png").assert(1, "line 2, column 5 (angle): \"oops\"");
}
