// "Save whole": its file and its warnings, against the command line that the page shows.

import assert from "node:assert/strict";
import { test } from "node:test";

import { PNG } from "pngjs";

import { TABLE, downloaded, drop, hasText, isInSight, savesAsItsCommand, scratchFile, take, withDemo } from "./support.js";

/** Opens a file in the page, and gives it to the command too. */
async function open(page, name, content) {
  scratchFile(name, content);
  await drop(page, name, content);
  await hasText(page, ".summary", name);
}

/** Saves, and checks that the page has each of the command's warnings, up to its advice. */
async function warnsAsItsCommand(page, expected) {
  const { warnings } = await savesAsItsCommand(page);
  const causes = (texts) => texts.map((text) => text.replace(/^Warning: /, "").split(";")[0]).sort();
  assert.deepEqual(causes(await page.locator(".warnings li").allTextContents()), causes(warnings));
  assert.deepEqual(causes(warnings), expected);
  assert.doesNotMatch(await page.textContent("#files"), /--\w/);
}

/** A ramp of greys, as a PNG file. */
function ramp(width, height) {
  const png = new PNG({ width, height });
  for (let index = 0; index < width * height; index++) png.data.set([index % 251, index % 251, index % 251, index % 2 ? 255 : 99], 4 * index);
  return PNG.sync.write(png);
}

/** A black TIFF file of 100x100 pixels, with this description. */
function tiffWith(description) {
  const [SHORT, LONG, TEXT, TEXT_AT, PIXELS_AT] = [3, 4, 2, 200, 400];
  const tags = [[256, SHORT, 1, 100], [257, SHORT, 1, 100], [258, SHORT, 1, 8], [262, SHORT, 1, 1], [270, TEXT, description.length + 1, TEXT_AT], [273, LONG, 1, PIXELS_AT], [279, LONG, 1, 10_000]];
  const file = Buffer.alloc(PIXELS_AT + 10_000);
  file.write("II*\0\x08\0\0\0");
  file.writeUInt16LE(tags.length, 8);
  tags.forEach(([tag, type, count, value], index) => {
    [tag | (type << 16), count, value].forEach((word, place) => file.writeUInt32LE(word, 10 + 12 * index + 4 * place));
  });
  file.write(description, TEXT_AT);
  return file;
}

test("saving gives the command's warnings, and their advice mends the file", async (t) => {
  const page = await withDemo(t);
  await open(page, "negative.csv", "x,y,r\n-50,-40,30\n100,100,40\n");
  await warnsAsItsCommand(page, ["1 of 2 ellipses (row 1) is off the canvas"]);
  assert.ok(await isInSight(page, ".warnings li"));
  await page.getByText("Use auto").click();
  await hasText(page, "#command", "--origin auto");
  await warnsAsItsCommand(page, []);
  await take(page, { Origin: "-900,-900", Size: "40x30" });
  await warnsAsItsCommand(page, ["no ellipse lights a pixel of the canvas"]);

  await page.selectOption("#mode", "label");
  await open(page, "labels.csv", "x,y,r,label\n20,20,3,5\n20,20,9,6\n40,20,3,0\n");
  await warnsAsItsCommand(page, ["1 of 3 ellipses (row 3) is labelled 0, which is the background", "later ellipses cover all of 1 label (row 1) on this canvas"]);
  await take(page, { "Column of label": "none" });
  await warnsAsItsCommand(page, ["later ellipses cover all of 1 label (row 1) on this canvas"]);
});

test("a canvas that is too large is refused with a way on", async (t) => {
  const page = await withDemo(t);
  for (const [name, place, cause] of [
    ["map.csv", "500000,4000000", "to reach data row 1"],
    ["slide.csv", "30000,30000", "only the command can write"],
  ]) {
    await open(page, name, `x,y,r\n${place},30\n`);
    await page.click("#save-whole");
    await hasText(page, ".error", new RegExp(`${name}: nothing was saved: .*${cause}`));
    await page.getByText("Use auto").click();
    await hasText(page, "#command", "--origin auto");
    await warnsAsItsCommand(page, []);
    assert.equal(PNG.sync.read(scratchFile("ellipsograph.png")).width, 61);
  }
});

test("a picture that does not suit its table gets the command's warnings", async (t) => {
  const page = await withDemo(t);
  await open(page, "stated.xml", '<annotations><image name="a.png" width="40" height="30"><ellipse cx="9" cy="9" rx="5" ry="2"/></image></annotations>');
  await open(page, "inverted.tif", tiffWith("ImageJ=1.54f\ninverty=true\n"));
  await warnsAsItsCommand(page, ["the size that the file states differs from the real one in 1 picture: 40x30, where it is 100x100"]);
  await open(page, "Results.csv", " ,X,Y,Major,Minor,Angle\n1,30,20,18,8,30\n");
  await hasText(page, ".warnings", "likely upside down");
  await page.getByText("Use 100").click();
  await hasText(page, "#command", "--invert-y 100");
  await warnsAsItsCommand(page, []);
});

test("the command line follows the contrast, the background and the names of the files", async (t) => {
  const page = await withDemo(t);
  await open(page, "-dark.csv", `${TABLE}9,9,5,5,0,black,\n`);
  await take(page, { Background: "white" });
  await open(page, "ellipsograph.png", ramp(150, 110));
  assert.equal((await savesAsItsCommand(page)).name, "ellipsograph-2.png");
  await page.locator("#view").press("k");
  await hasText(page, "#command", "--levels 0,180.3");
  await savesAsItsCommand(page);
  await page.locator("#view").press("l");
  await page.locator("#command", { hasNotText: "--levels" }).waitFor();
});

test("labels that PNG cannot hold are saved as TIFF, and the command line says so", async (t) => {
  const page = await withDemo(t);
  await page.selectOption("#mode", "label");
  for (const [label, name] of [[65_535, "ellipsograph.png"], [65_536, "ellipsograph.tif"]]) {
    await open(page, `${label}.csv`, `x,y,r,label\n9,9,5,${label}\n`);
    await hasText(page, "#command", `-o ${name}`);
    assert.equal((await savesAsItsCommand(page)).name, name);
  }
  await page.click("#demo");
  assert.equal(PNG.sync.read(await downloaded(page, "#save-whole")).depth, 16);
});

test("a number that is typed just before saving is used", async (t) => {
  const page = await withDemo(t);
  await open(page, "microns.csv", "x,y,r,unit\n9,9,4,um\n");
  // The first click is as slow as a hand's, and the warning that it settles is above the button.
  for (const [size, delay] of [["0.25", 300], ["0.5", 0]]) {
    await page.getByLabel("Pixel size").fill(size);
    await savesAsItsCommand(page, () => page.click("#save-whole", { delay }));
    await hasText(page, "#command", `--pixel-size ${size}`);
  }
  await page.getByLabel("Pixel size").fill("0..5");
  await page.click("#save-whole");
  await hasText(page, ".error", '"0..5" is no pixel size');
  await hasText(page, "#error", "Nothing was saved");
});
