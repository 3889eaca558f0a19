// The page in browsers that lack something, as Chromium imitates them.

import assert from "node:assert/strict";
import { test } from "node:test";

import { PNG } from "pngjs";

import { TABLE, command, downloaded, hasText, inWorker, openPage, shows, showsRendered, withTable } from "./support.js";

/** As Firefox before 151 and Chrome before 146: four limits are unknown, and asking for them fails. */
function olderLimits() {
  const newer = ["Buffers", "Textures"].flatMap((kind) => ["Vertex", "Fragment"].map((stage) => `maxStorage${kind}In${stage}Stage`));
  for (const name of newer) delete GPUSupportedLimits.prototype[name];
  const request = GPUAdapter.prototype.requestDevice;
  GPUAdapter.prototype.requestDevice = function (descriptor) {
    const unknown = newer.find((name) => name in descriptor.requiredLimits);
    return unknown ? Promise.reject(new DOMException(`unknown limit ${unknown}`, "OperationError")) : request.call(this, descriptor);
  };
}

test("with older limits the page and its worker open a device", async (t) => {
  const page = await withTable(t, { prepare: olderLimits, routes: inWorker(`(${olderLimits})();`) });
  await hasText(page, "#adapter", "swiftshader");
  await showsRendered(page, TABLE, "--antialias");
  await page.click("#verify");
  await page.locator("#cases .passed").first().waitFor();
});

for (const [note, prepare] of [
  ["This browser has no WebGPU", () => delete Navigator.prototype.gpu],
  ["offers no GPU adapter", () => (GPU.prototype.requestAdapter = async () => null)],
  ["The GPU did not open", () => (GPUAdapter.prototype.requestDevice = () => Promise.reject(new Error("refused")))],
]) {
  test(`the CPU draws where the note says: ${note}`, async (t) => {
    const page = await withTable(t, { prepare });
    await hasText(page, "aside #note", note);
    await hasText(page, "#drawn-by", "cpu");
    const picture = await showsRendered(page, TABLE, "--antialias");
    assert.ok(PNG.sync.read(await downloaded(page, "#save")).data.equals(picture.data));
    assert.deepEqual([await page.isDisabled("#verify"), await page.isDisabled("#how")], [true, false]);
    await page.selectOption("#mode", "count");
    await shows(page, "the brightest count", ({ data }) => data.includes(Buffer.from([253, 231, 37, 255])));
  });
}

test("a script that waits for the report is told why the suite cannot run", async (t) => {
  const reportOf = async (options) => {
    const page = await openPage(t, { query: "?verify", reducedMotion: "reduce", ...options });
    await page.locator("#report:not(:empty)").waitFor({ state: "attached" });
    return JSON.parse(await page.textContent("#report"));
  };
  const routes = inWorker("delete WorkerNavigator.prototype.gpu;");
  const report = await reportOf({ prepare: () => delete Navigator.prototype.gpu, routes });
  assert.deepEqual([report.passed, report.error, report.backends], [false, "This browser has no WebGPU", []]);
  const keys = Object.keys(JSON.parse(command("verify - --json --backend cpu", TABLE).stdout));
  assert.deepEqual(Object.keys(report), keys);

  const unloaded = await reportOf({ routes: { "ellipsograph_bg.wasm": (route) => route.abort() } });
  assert.equal(unloaded.passed, false);
  assert.match(unloaded.error, /could not load its program/);
});

test("a GPU that reports its work only when it is given more still gets frames", async (t) => {
  // As Firefox, but with a timer that never comes.
  const prepare = () => {
    const [{ submit, onSubmittedWorkDone }, finished] = [GPUQueue.prototype, []];
    GPUQueue.prototype.onSubmittedWorkDone = function () {
      return new Promise((resolve) => onSubmittedWorkDone.call(this).then(() => finished.push(resolve)));
    };
    GPUQueue.prototype.submit = function (buffers) {
      window.reported = (window.reported ?? 0) + finished.splice(0).map((resolve) => resolve()).length;
      return submit.call(this, buffers);
    };
  };
  const page = await openPage(t, { prepare });
  await page.selectOption("#count", "10");
  await page.waitForFunction(() => window.reported > 30);
});

test("the canvas is not copied during a drag", async (t) => {
  const prepare = () => {
    const { toBlob } = HTMLCanvasElement.prototype;
    window.copies = 0;
    HTMLCanvasElement.prototype.toBlob = function (receive) {
      window.copies++;
      toBlob.call(this, receive);
    };
  };
  const page = await withTable(t, { prepare });
  await page.mouse.move(400, 100);
  await page.mouse.down();
  await page.mouse.move(410, 100);
  await showsRendered(page, TABLE, "--antialias --origin -10,0");
  await page.evaluate(() => (window.copies = 0));
  for (let x = 411; x < 436; x++) await page.mouse.move(x, 100).then(() => page.waitForTimeout(100));
  assert.equal(await page.evaluate(() => window.copies), 0);
  await page.mouse.up();
  await page.waitForFunction(() => window.copies > 0);
});

for (const name of ["ellipsograph_bg.wasm", "ellipsograph.js"]) {
  test(`a slow download of ${name} shows, and a failed one is explained`, async (t) => {
    let fail;
    const failure = new Promise((resolve) => (fail = resolve));
    const page = await openPage(t, { routes: { [name]: (route) => failure.then(() => route.abort()) } });
    await hasText(page, "#loading", "Loading…");
    fail();
    await hasText(page, "#loading", "Check the connection, and reload");
  });
}
