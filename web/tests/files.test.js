// Reading tables and pictures, and taking advice, against the command.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { PNG } from "pngjs";

import { TABLE, command, drop, dropAll, hasText, savesAsItsCommand, scratchFile, shows, showsRendered, take, withDemo, withTable } from "./support.js";

/** Drops a file, takes the advice, and compares the saved canvas with what the shown command line draws. */
async function drawsAsItsCommand(page, name, content, advice, flags) {
  await drop(page, name, content);
  await hasText(page, ".error, .summary", name);
  assert.doesNotMatch(await page.textContent("#files"), /--\w/);
  await take(page, advice);
  await hasText(page, "#command", new RegExp(`${name}.*${flags}`));
  assert.equal(await page.locator(".error, #alert:visible").count(), 0);
  assert.doesNotMatch(await page.textContent("#files"), /--\w/);
  scratchFile(name, content);
  await savesAsItsCommand(page);
}

test("each kind of advice can be taken, and the command line draws the same", async (t) => {
  const page = await withDemo(t);
  for (const [name, content, advice, flags] of [
    ["columns.csv", "long,lat,size\n9,12,8\n", { "Column of x": "long", "Column of y": "lat", "Column of diameter": "size" }, "x=long,y=lat,diameter=size"],
    ["bad rows.csv", "x,y,r\n9,9,5\n1,1,oops\n", { "Skip bad rows": true }, "--skip-invalid"],
    ["decimal.tsv", "x\ty\tr\n19,500\t9\t5\n", { "Decimal mark": "comma" }, "--decimal comma"],
    ["angles.csv", "x,y,rx,ry,angle,angle_unit\n19,19,9,3,1,rad\n", { Radians: true }, "--radians"],
    ["arcs.csv", "x,y,r,start_angle,end_angle\n19,19,9,0,90\n", { Arcs: true }, "--arcs"],
    ["sep.csv", "x,y,a,b,theta\n19,19,9,3,1\n", { Format: "sep" }, "--format sep"],
    ["microns.csv", "x,y,r,unit\n9,9,4,um\n", { "Pixel size": "0.25" }, "--pixel-size 0.25"],
  ]) {
    await drawsAsItsCommand(page, name, content, advice, flags);
  }
});

const samples = process.env.ELLIPSOGRAPH_SAMPLES;
test("every sample table is drawn", { skip: !samples && "ELLIPSOGRAPH_SAMPLES is not set" }, async (t) => {
  const page = await withDemo(t);
  for (const [name, advice, flags] of [
    ["craters.csv", { "Column of x": "long", "Column of y": "lat" }, "y=lat"],
    ["imagej.csv", { "Skip bad rows": true }, "--skip-invalid"],
    ["galaxy-circles.tsv", { "Column of x": "pos_x", "Column of y": "pos_y" }, "y=pos_y"],
    ...["ds9.reg", "regionprops.csv", "sextractor.cat"].map((name) => [name, {}, ""]),
  ]) {
    await drawsAsItsCommand(page, name, readFileSync(join(samples, name)), advice, flags);
  }
});

test("a dropped picture goes below the ellipses, and gives a mask its size", async (t) => {
  const page = await withTable(t);
  command("render --size 150x110 --backend cpu -o photo.tif");
  await drop(page, "photo.tif", scratchFile("photo.tif"));
  await hasText(page, ".summary", "photo.tif, a picture of 150x110");
  await page.click("#actual");
  await showsRendered(page, TABLE, "--antialias --over photo.tif");
  await drawsAsItsCommand(page, "table.csv", TABLE, {}, "--over photo.tif");
  await page.selectOption("#mode", "label");
  await drawsAsItsCommand(page, "table.csv", TABLE, {}, "--mode label");
  assert.equal(PNG.sync.read(scratchFile("ellipsograph.png")).depth, 16);
  await drop(page, "cut.tif", scratchFile("photo.tif").subarray(0, 40));
  await hasText(page, ".error", "cut.tif: this TIFF file is damaged");
});

test("the pictures of a data set are stepped through", async (t) => {
  const page = await withDemo(t);
  const image = (name, width) => `<image name="${name}" width="${width}" height="30"><ellipse cx="9" cy="9" rx="${width / 8}" ry="2"/></image>`;
  const annotations = `<annotations>${image("a.png", 40)}${image("b.png", 56)}</annotations>`;
  await drop(page, "a.xml", annotations);
  await page.getByText("Use image").click();
  await hasText(page, "#group", "a.png (1 of 2)");
  await page.click("#next");
  await hasText(page, "#group", "b.png (2 of 2)");
  scratchFile("a.xml", annotations);
  assert.equal((await savesAsItsCommand(page)).name, "b.png.png");
});

/** Writes a picture with the command, and returns its bytes. */
function photo(name) {
  command(`render --size 150x110 --background gray --backend cpu -o ${name}`);
  return scratchFile(name);
}

test("a refused file keeps its error and its controls, and nothing is saved in its place", async (t) => {
  const page = await withDemo(t);
  const downloads = [];
  page.on("download", (download) => downloads.push(download));
  const craters = "long,lat,r\n40,30,12\n";
  scratchFile("craters.csv", craters);
  const isStillRefused = async () => {
    await page.click("#save-whole");
    await hasText(page, "#error", "Nothing was saved, because craters.csv could not be read");
    await hasText(page, ".error", "craters.csv: ");
    assert.ok(await page.getByLabel("Column of x").isVisible());
    assert.ok(await page.isHidden("#same-command"));
  };
  await drop(page, "craters.csv", craters);
  await hasText(page, ".state", "still shows the demo");
  await page.selectOption("#paint", "fill");
  await isStillRefused();

  await drop(page, "table.csv", TABLE);
  await hasText(page, ".summary", "table.csv");
  await dropAll(page, { "craters.csv": craters, "tile.png": photo("tile.png") });
  await hasText(page, ".summary", "tile.png");
  await hasText(page, ".state", "still shows table.csv");
  await isStillRefused();
  await page.selectOption("#mode", "label");
  await isStillRefused();
  assert.equal(downloads.length, 0);

  // Advice leaves the other controls as they are.
  await take(page, { "Column of x": "long", "Column of y": "lat" });
  await hasText(page, "#command", "craters.csv --over tile.png --mode label --paint fill --columns x=long,y=lat");
  await savesAsItsCommand(page);

  await drop(page, "cut.png", photo("tile.png").subarray(0, 40));
  await hasText(page, ".error", "cut.png");
  await drop(page, "table.csv", TABLE);
  await hasText(page, ".summary", "table.csv");
  await page.click("#save-whole");
  await hasText(page, "#error", "because cut.png could not be read");
  await page.click("#remove-picture");
  await hasText(page, "#command", "table.csv --over tile.png");
});

test("a mode that a table is refused in stays chosen while the table is mended", async (t) => {
  const page = await withDemo(t);
  const table = "x,y,r,label\n9,9,5,7\n20,9,5,cell\n";
  scratchFile("labels.csv", table);
  await drop(page, "labels.csv", table);
  await hasText(page, ".summary", "labels.csv");
  await page.selectOption("#mode", "label");
  await hasText(page, ".error", "line 3");
  assert.equal(await page.inputValue("#mode"), "label");
  await take(page, { "Skip bad rows": true });
  await hasText(page, "#command", "--mode label --skip-invalid");
  await savesAsItsCommand(page);
});

test("a picture alone asks for a table, and can be removed", async (t) => {
  const page = await withDemo(t);
  await drop(page, "tile.png", photo("tile.png"));
  await hasText(page, ".state", "Now drop a table");
  await hasText(page, "#frame", "for 0 ellipses");
  await page.click("#actual");
  await showsRendered(page, "x,y,r\n", "--over tile.png");
  await page.click("#save-whole");
  await hasText(page, "#error", "no table to draw over tile.png");

  await drop(page, "table.csv", TABLE);
  await hasText(page, "#command", "--over tile.png");
  await page.click("#remove-picture");
  await page.click("#actual");
  await showsRendered(page, TABLE, "--antialias");
  assert.doesNotMatch(await page.textContent("#command"), /--over/);
  await page.click("#remove-table");
  await hasText(page, "#frame", "10,000 ellipses");
  await shows(page, "the demo", ({ data }) => new Set(data).size > 100);
});

test("a picture of another format is told which formats are read", async (t) => {
  const page = await withDemo(t);
  for (const [name, start, what] of [
    ["a.gif", "GIF89a", "a GIF picture"],
    ["a.webp", "RIFF\x10\0\0\0WEBPVP8 ", "a WebP picture"],
    ["a.heic", "\0\0\0\x18ftypheic", "a HEIF or AVIF picture"],
    ["a.dcm", `${"\0".repeat(128)}DICM`, "a DICOM file"],
  ]) {
    await drop(page, name, start.padEnd(300, "\0"));
    await hasText(page, "#picture-card .error", new RegExp(`${name}: this is ${what}.*PNG, JPEG, BMP, TIFF or FITS`));
  }
  await drop(page, "cut.bmp", "BM6".padEnd(20, "\0"));
  await hasText(page, "#picture-card .error", "cut.bmp: this BMP file is damaged");
  // A table may have a signature's letters in the same place.
  await drop(page, "types.csv", "x,y,ftype,r\n9,9,a,5\n");
  await hasText(page, ".summary", "types.csv");
});
