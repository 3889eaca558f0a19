// Advice, pictures and saving: all that the page does with a file, against the command.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { PNG } from "pngjs";

import { TABLE, command, downloaded, drop, hasText, openPage, scratchFile, shell, showsRendered, withTable } from "./support.js";

async function open(t) {
  const page = await openPage(t, { reducedMotion: "reduce" });
  await hasText(page, "#frame", "10,000 ellipses");
  return page;
}

/** Sets the controls with these labels, one after another. */
async function take(page, advice) {
  for (const [label, value] of Object.entries(advice)) {
    const control = page.locator("#advice label", { hasText: label }).locator("select, input").first();
    if (value === true) await control.check();
    else if (await control.evaluate((field) => field.tagName === "SELECT")) await control.selectOption(value);
    else await control.fill(value).then(() => control.press("Enter"));
    await page.waitForTimeout(100);
  }
}

/** Drops a file, takes the advice, and compares the saved canvas with what the shown command line draws. */
async function drawsAsItsCommand(page, name, content, advice, flags) {
  await drop(page, name, content);
  await hasText(page, "#error, #summary", name);
  assert.doesNotMatch(await page.textContent("#error"), /--\w/);
  await take(page, advice);
  await hasText(page, "#command", new RegExp(`${name}.*${flags}`));
  assert.ok(await page.isHidden("#alert"));
  assert.doesNotMatch(await page.textContent("#reading"), /--\w/);
  scratchFile(name, content);
  shell(await page.textContent("#command"));
  assert.ok((await downloaded(page, "#save-whole")).equals(scratchFile("ellipsograph.png")), name);
}

test("each kind of advice can be taken, and the command line draws the same", async (t) => {
  const page = await open(t);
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
  const page = await open(t);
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
  await hasText(page, "#summary", "photo.tif, a picture of 150x110");
  await page.click("#actual");
  await showsRendered(page, TABLE, "--antialias --over photo.tif");
  await drawsAsItsCommand(page, "table.csv", TABLE, {}, "--over photo.tif");
  await page.selectOption("#mode", "label");
  await drawsAsItsCommand(page, "table.csv", TABLE, {}, "--mode label");
  assert.equal(PNG.sync.read(scratchFile("ellipsograph.png")).depth, 16);
  await drop(page, "cut.tif", scratchFile("photo.tif").subarray(0, 40));
  await hasText(page, "#error", "cut.tif: this TIFF file is damaged");
});

test("the pictures of a data set are stepped through", async (t) => {
  const page = await open(t);
  const image = (name) => `<image name="${name}" width="40" height="30"><ellipse cx="9" cy="9" rx="5" ry="2"/></image>`;
  await drop(page, "a.xml", `<annotations>${image("a.png")}${image("b.png")}</annotations>`);
  await page.getByText("Use image").click();
  await hasText(page, "#group", "a.png (1 of 2)");
  await page.click("#next");
  await hasText(page, "#group", "b.png (2 of 2)");
});
