import assert from "node:assert/strict";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

import { PNG } from "pngjs";

import { TABLE, command, downloaded, drop, files, hasText, inWorker, isInSight, openPage, scratchFile, shell, shows, showsRendered, withTable } from "./support.js";

const colours = ({ data }) => new Set(new Uint32Array(new Uint8Array(data).buffer)).size;

test("the files are under 2 MB with gzip", () => {
  const bytes = [...files.values()].reduce((sum, file) => sum + gzipSync(file).length, 0);
  assert.ok(files.has("ellipsograph_bg.wasm") && bytes < 2_000_000, `${bytes} bytes`);
});

test("the suite passes, and its report has the form of verify --json", async (t) => {
  const page = await openPage(t, { query: "?verify", permissions: ["clipboard-read", "clipboard-write"] });
  // The page answers while the suite runs.
  await page.locator("#cases li").first().waitFor();
  await page.click("#close");
  await page.click("#verify");
  assert.equal(await page.textContent("#report"), "");
  await page.click("#close");

  await page.locator("#report:not(:empty)").waitFor({ state: "attached", timeout: 900_000 });
  // The verdict outlives the dialog, and the demo goes on.
  await hasText(page, "#last-verdict", "every pixel equals the reference");
  await hasText(page, "#pause", "Pause");
  await page.click("#verify");
  const text = await page.textContent("#report");
  const report = JSON.parse(text);
  const expected = JSON.parse(command("verify --json --backend cpu").stdout);
  assert.deepEqual(report.backends[0].cases, expected.backends[0].cases);
  assert.deepEqual(Object.keys(report), Object.keys(expected));
  assert.equal(report.passed, true);
  assert.equal(report.backends[0].adapter.name, await page.textContent("#adapter"));
  assert.equal(await page.locator("#cases .passed").count(), expected.backends[0].cases.length);

  assert.equal(String(await downloaded(page, "#save-report")), `${text}\n`);
  await page.click("#copy-report");
  await hasText(page, "#copy-report", "Copied");
  assert.equal(await page.evaluate(() => navigator.clipboard.readText()), text);
});

test("a GPU that draws a wrong pixel fails, and the page says where", async (t) => {
  // The first case is read back as it is. A buffer of four bytes is a receipt, and holds no pixel.
  const faultyGpu = `
    const read = GPUBuffer.prototype.getMappedRange;
    let reads = 0;
    GPUBuffer.prototype.getMappedRange = function (...range) {
      const bytes = read.apply(this, range);
      if (this.usage & GPUBufferUsage.MAP_READ && this.size > 4 && reads++) new Uint32Array(bytes)[1] = 0xff0000ff;
      return bytes;
    };`;
  const page = await openPage(t, { reducedMotion: "reduce", routes: inWorker(faultyGpu) });
  await page.click("#verify");
  await hasText(page, "#cases li:first-child", /^all boxes to 23x23: 1 differing pixel; \(1, 0\) is #ff0000ff, not #000000ff/);
  const table = String(await downloaded(page, "#cases li:first-child button"));
  scratchFile("small-case.csv", table);
  shell(`${table.match(/^# (ellipsograph verify .*)/)[1]} --backend cpu`);
});

test("the demo moves, and its controls change it", async (t) => {
  const page = await openPage(t);
  let last = await shows(page, "the demo", (picture) => colours(picture) > 100);
  const changes = async (what, check = () => true) => {
    last = await shows(page, what, (picture) => !picture.data.equals(last.data) && check(picture));
  };
  await changes("another frame");
  await hasText(page, "#adapter", "swiftshader");
  await hasText(page, "#drawn-by", "stepping shaders");
  await page.check("#smooth");
  await hasText(page, "#drawn-by", "sampling shaders");
  await page.click("#pause");
  await hasText(page, "#pause", "Play");
  await page.selectOption("#count", "10");
  await hasText(page, "#frame", / ms for 10 ellipses/);
  await changes("ten smooth ellipses", (picture) => colours(picture) < 1000);
  await page.uncheck("#smooth");
  await changes("plain edges", (picture) => colours(picture) < 30);
  await page.selectOption("#paint", "fill");
  await changes("fills");
  await page.selectOption("#mode", "label");
  await changes("labels", (picture) => colours(picture) <= 11);
  await page.locator("#view").press(".");
  await hasText(page, "#frame", "for 100 ellipses");
  assert.equal(await page.inputValue("#count"), "100");
});

test("a dropped table shows what render writes, and is saved so", async (t) => {
  const page = await withTable(t);
  await showsRendered(page, TABLE, "--antialias");
  await page.uncheck("#smooth");
  await page.selectOption("#paint", "fill");
  const picture = await showsRendered(page, TABLE, "--paint fill");
  assert.ok(PNG.sync.read(await downloaded(page, "#save")).data.equals(picture.data));

  await page.mouse.move(400, 100);
  await page.mouse.down();
  await page.mouse.move(437, 89);
  await page.mouse.up();
  await showsRendered(page, TABLE, "--paint fill --origin -37,11");
  await page.mouse.wheel(0, -400);
  await hasText(page, "#zoom", "200%");
  await page.click("#demo");
  await hasText(page, "#frame", "10,000 ellipses");
});

test("the keyboard reaches every control, and is not trapped in the canvas", async (t) => {
  const page = await withTable(t);
  await page.focus("#remove-table");
  const visited = [];
  while (visited.at(-1) !== "view" && visited.length < 20) {
    await page.keyboard.press("Tab");
    visited.push(await page.evaluate(() => document.activeElement.id));
  }
  assert.deepEqual(visited, "paint mode smooth fit actual zoom-out zoom-in open demo save save-whole how verify view".split(" "));
  await page.keyboard.press("ArrowLeft");
  await showsRendered(page, TABLE, "--antialias --origin -64,0");
  await page.keyboard.press("Shift+Tab");
  assert.equal(await page.evaluate(() => document.activeElement.id), "verify");
  await page.click("#actual");
  await page.keyboard.press("ArrowUp");
  await showsRendered(page, TABLE, "--antialias --origin 0,-64");
});

test("on a phone it draws physical pixels, and fingers pan and zoom", async (t) => {
  const page = await withTable(t, { viewport: { width: 360, height: 640 }, scale: 2, hasTouch: true });
  assert.equal((await showsRendered(page, TABLE, "--antialias")).width, 720);
  const session = await page.context().newCDPSession(page);
  const swipe = async (from, to) => {
    for (const [type, columns] of [["touchStart", from], ["touchMove", to], ["touchEnd", []]]) {
      const touchPoints = columns.map((x, id) => ({ x, y: 100, id }));
      await session.send("Input.dispatchTouchEvent", { type, touchPoints });
    }
  };
  await page.touchscreen.tap(9, 9);
  await hasText(page, "#pointer", "(18, 18) row 1: centre (40, 30)");
  // This is 14 logical pixels from the circle, which is too far for a mouse.
  await page.touchscreen.tap(60, 40);
  await hasText(page, "#pointer", "(120, 80) row 2: centre (70, 50)");
  await swipe([100], [150]);
  await showsRendered(page, TABLE, "--antialias --origin -100,0");
  await swipe([150, 200], [100, 250]);
  await hasText(page, "#zoom", "300%");
  await page.setViewportSize({ width: 400, height: 700 });
  await page.click("#actual");
  assert.equal((await showsRendered(page, TABLE, "--antialias")).width, 800);
});

test("a chosen file gets the command's warnings, in the page's terms", async (t) => {
  const page = await withTable(t);
  const table = "x,y,rx,ry,theta\n9,9,5,2,30\n";
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.click("#open")]);
  await chooser.setFiles({ name: "a.csv", mimeType: "text/csv", buffer: Buffer.from(table) });
  const [, warning] = String(command("render - -o a.png", table).stderr).match(/warning: (.*theta.*?); --/);
  await hasText(page, ".warnings", `${warning}; “Column of angle: theta” uses it`);
});

test("text from a file stays text", async (t) => {
  const page = await withTable(t);
  const markup = "<img src=x onerror=alert(1)>";
  await page.selectOption("#mode", "label");
  await drop(page, `${markup}.csv`, `x,y,r,label\n1,1,1,${markup}\n`);
  await hasText(page, ".error", `${markup}.csv: line 2, column 4 (label): "${markup}"`);
  await drop(page, `${markup}.csv`, `x,y,rx,ry,${markup} angle\n9,9,5,2,30\n`);
  await hasText(page, ".summary", markup);
  await hasText(page, ".warnings", markup);
  assert.equal(await page.locator("img").count(), 2, "only the logo and the last picture");
});

test("after a bad or a huge file, the last good picture stays", async (t) => {
  const page = await withTable(t);
  await drop(page, "bad.csv", "x,y,r\n1,2,oops\n");
  await hasText(page, ".error", "bad.csv: line 2, column 3");
  await drop(page, "empty.csv", "x,y,r\n");
  await hasText(page, ".error", "empty.csv: it has no ellipse");
  await drop(page, "many.csv", `x,y,r\n${"1,1,1\n".repeat(2_000_001)}`);
  await hasText(page, ".error", "up to 2 million ellipses");
  await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new ArrayBuffer(100_000_001)], "huge.csv"));
    document.dispatchEvent(new DragEvent("drop", { dataTransfer }));
  });
  await hasText(page, ".error", "huge.csv: it is too large for this page, which takes up to 100 MB");
  await page.click("#remove-table");
  await hasText(page, ".summary", "table.csv");
  await showsRendered(page, TABLE, "--antialias");
});

test("a lost device is reported, and the last picture stays", async (t) => {
  const prepare = () => {
    const request = GPUAdapter.prototype.requestDevice;
    GPUAdapter.prototype.requestDevice = async function (descriptor) {
      return (window.device = await request.call(this, descriptor));
    };
  };
  const page = await withTable(t, { prepare });
  await showsRendered(page, TABLE, "--antialias");
  // The copy that outlives the device is made a moment later. This pixel is on a ring.
  await page.waitForFunction(() => {
    const context = new OffscreenCanvas(101, 51).getContext("2d");
    context.drawImage(document.querySelector("#last-picture"), 0, 0);
    const pixel = context.getImageData(100, 50, 1, 1);
    return pixel.data.join() === "32,64,128,255";
  });
  await page.evaluate(() => window.device.destroy());
  await hasText(page, "#error", /the device was lost[^.]*\. Reload/);
  await page.click("#dismiss");
  await showsRendered(page, TABLE, "--antialias");
});

test("what would leave a black canvas is explained", async (t) => {
  const page = await withTable(t);
  await page.locator("#view").press("e");
  await page.click("#unhide");
  await showsRendered(page, TABLE, "--antialias");

  await drop(page, "far.csv", "x,y,r\n90000,70000,20\n");
  await hasText(page, "#frame", /for 1 ellipse$/);
  await page.click("#actual");
  await hasText(page, "#zoom", "100%");
  await shows(page, "the far ellipse", (picture) => colours(picture) > 2);

  const black = "x,y,r,color\n30,30,20,black\n";
  await drop(page, "black.csv", black);
  await hasText(page, ".warnings", "as dark as the background");
  await page.getByLabel("Background").selectOption("white");
  await hasText(page, "#command", "--background white");
  await page.click("#actual");
  await showsRendered(page, black, "--antialias --background white");
});

for (const [width, height] of [[390, 664], [1366, 650], [320, 460]]) {
  test(`at ${width}x${height} warnings, the pointer's row and an error are in sight`, async (t) => {
    const page = await withTable(t, { viewport: { width, height } });
    await drop(page, "a.reg", "physical\ncircle(9,9,5)\nbox(1,1,2,2,0)\n");
    await hasText(page, "#to-warnings", "2 warnings");
    assert.deepEqual([await isInSight(page, "#to-warnings"), await isInSight(page, "#pointer")], [true, true]);
    await drop(page, "wide.csv", `${Array.from({ length: 60 }, (_, index) => `column${index}`)}\n1,2,3\n`);
    await hasText(page, ".error", "no column for x");
    assert.ok((await isInSight(page, "#advice-table-column\\:x")) && (await page.locator("main").boundingBox()).height > 0.45 * height);
    assert.ok(await page.evaluate(() => [...document.querySelectorAll("aside, aside button")].every((box) => box.scrollWidth <= box.clientWidth)));
  });
}

test("on a phone a new file's controls and all of a long row are in sight", async (t) => {
  const page = await withTable(t, { viewport: { width: 320, height: 568 }, hasTouch: true });
  await drop(page, "old.csv", "x,y,rx,ry,theta,unit,color\n100.125,100.125,80.125,40.125,30,um,black\n");
  await hasText(page, "#to-warnings", "warnings");
  await page.click("#actual");
  const { height } = await page.locator("main").boundingBox();
  await page.touchscreen.tap(180, 100);
  await hasText(page, "#pointer", "radii 80.125 and 40.125, angle 0");
  assert.ok(await isInSight(page, "#pointer"));
  assert.equal((await page.locator("main").boundingBox()).height, height);

  command("render --size 30x20 --backend cpu -o page.tif");
  await drop(page, "cut.tif", scratchFile("page.tif").subarray(0, 40));
  await hasText(page, ".error", "cut.tif");
  assert.ok(await isInSight(page, "#picture-card"));
  await drop(page, "new.csv", "long,lat,r\n9,12,8\n");
  await hasText(page, ".error", "new.csv");
  for (const field of ["x", "y"]) assert.ok(await isInSight(page, `#advice-table-column\\:${field}`), field);
});

test("keys reach the picture after a click in the panel, unless the control needs them", async (t) => {
  const page = await withTable(t);
  for (const selector of ["#actual", "h1", "#smooth", "#mode"]) {
    await page.click("#actual");
    await hasText(page, "#zoom", "100%");
    await (selector === "#mode" ? page.focus(selector) : page.click(selector));
    await page.keyboard.press("+");
    await hasText(page, "#zoom", "119%");
  }
  await page.focus("#mode");
  await page.keyboard.press("l");
  await hasText(page, "#command", "--mode label");
  await drop(page, "microns.csv", "x,y,r,unit\n9,9,4,um\n");
  await page.getByLabel("Pixel size").pressSequentially("1e-1");
  assert.equal(await page.getByLabel("Pixel size").inputValue(), "1e-1");
});
