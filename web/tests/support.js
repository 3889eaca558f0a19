// A server for the built page, a browser to open it in, and the command to compare it with.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { after } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

import { chromium } from "playwright-core";
import { PNG } from "pngjs";

const TARGET = fileURLToPath(new URL("../../target", import.meta.url));
const TYPES = {
  ".html": "text/html",
  ".css": "text/css",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};
const WEBGPU_WITHOUT_A_GPU = [
  "--enable-unsafe-webgpu",
  "--enable-features=Vulkan",
  "--use-vulkan=swiftshader",
  "--use-angle=swiftshader",
  "--use-webgpu-adapter=swiftshader",
];
/** Only the test's own server can be reached. */
const OFFLINE = ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];

export const files = new Map(
  readdirSync(join(TARGET, "web")).map((name) => [name, readFileSync(join(TARGET, "web", name))]),
);

// The page must work from any folder, so it is not served from the root.
const FOLDER = "/some/folder/";
const server = createServer((request, response) => {
  const name = request.url.split("?")[0].replace(FOLDER, "") || "index.html";
  response.writeHead(files.has(name) ? 200 : 404, { "content-type": TYPES[extname(name)] ?? "text/plain" });
  response.end(files.get(name));
});
await once(server.listen(0, "127.0.0.1"), "listening");
const address = `http://127.0.0.1:${server.address().port}${FOLDER}`;
const scratch = mkdtempSync(join(tmpdir(), "ellipsograph-"));
after(() => {
  server.close();
  rmSync(scratch, { recursive: true });
});

/**
 * Opens the page in a browser of its own. When the test ends, the page must have raised no error,
 * and asked for nothing but its own files. `prepare` runs in it before its scripts do, and `routes`
 * answers for some of its files.
 */
export async function openPage(test, { query = "", prepare, routes = {}, scale = 1, ...options } = {}) {
  // Playwright's own emulation of a scale does not reach the size of a canvas.
  const args = [...WEBGPU_WITHOUT_A_GPU, ...OFFLINE, `--force-device-scale-factor=${scale}`];
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args });
  const viewport = { width: 620, height: 600 };
  const page = await browser.newPage({ viewport, deviceScaleFactor: scale, ...options });
  const faults = [];
  page.setDefaultTimeout(120_000);
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => {
    if (request.method() !== "GET" || !request.url().replace(/^blob:/, "").startsWith(new URL(address).origin)) faults.push(request.url());
  });
  test.after(async () => {
    await browser.close();
    assert.deepEqual(faults, []);
  });
  if (prepare) await page.addInitScript(prepare);
  for (const [name, handler] of Object.entries(routes)) await page.route(`**/${name}`, handler);
  await page.goto(address + query, { waitUntil: "commit" });
  return page;
}

/** Runs the command in a folder of its own, with `input` as its standard input. */
export function command(argumentList, input) {
  const program = join(TARGET, "debug", "ellipsograph");
  const outcome = spawnSync(program, argumentList.split(" "), { input, cwd: scratch, maxBuffer: 1 << 28 });
  assert.equal(outcome.status, 0, String(outcome.stderr));
  return outcome;
}

/** Writes a file into the folder that the command runs in, or with no `content` reads it from there. */
export function scratchFile(name, content) {
  return content === undefined ? readFileSync(join(scratch, name)) : writeFileSync(join(scratch, name), content);
}

/** Runs a line that the page shows, as a user would in a shell, and returns its standard error. */
export function shell(line) {
  const env = { ...process.env, PATH: `${join(TARGET, "debug")}:${process.env.PATH}` };
  const outcome = spawnSync("sh", ["-c", line], { cwd: scratch, env });
  assert.equal(outcome.status, 0, `${line}: ${outcome.stderr}`);
  return String(outcome.stderr);
}

/** `content` is a text or a buffer. */
export function drop(page, name, content) {
  return dropAll(page, { [name]: content });
}

/** Drops several files at once. */
export async function dropAll(page, contents) {
  const list = Object.entries(contents).map(([name, content]) => [name, typeof content === "string" ? content : new Uint8Array(content)]);
  const dataTransfer = await page.evaluateHandle((list) => {
    const transfer = new DataTransfer();
    for (const [name, content] of list) transfer.items.add(new File([content], name));
    return transfer;
  }, list);
  await page.dispatchEvent("main", "drop", { dataTransfer });
}

/** Whether nothing covers or cuts off an element. */
export function isInSight(page, selector) {
  return page.locator(selector).evaluate((element) => {
    const { left, top, right, bottom } = element.getBoundingClientRect();
    return [[left + 4, top + 4], [right - 4, bottom - 4]].every((at) => element.contains(document.elementFromPoint(...at)));
  });
}

/** The page with the demo at rest. */
export async function withDemo(t) {
  const page = await openPage(t, { reducedMotion: "reduce" });
  await hasText(page, "#frame", "10,000 ellipses");
  return page;
}

/** Sets the controls with these labels, one after another. */
export async function take(page, advice) {
  for (const [label, value] of Object.entries(advice)) {
    const control = page.locator(".advice label", { hasText: new RegExp(`^${label}`) }).locator("select, input").first();
    if (value === true) await control.check();
    else if (await control.evaluate((field) => field.tagName === "SELECT")) await control.selectOption(value);
    else await control.fill(value).then(() => control.press("Enter"));
    await page.waitForTimeout(100);
  }
}

/**
 * Saves the whole canvas, runs the command line that the page shows, and compares the files of the
 * saved name. It returns that name, and the command's warnings.
 */
export async function savesAsItsCommand(page, save = () => page.click("#save-whole")) {
  const [download] = await Promise.all([page.waitForEvent("download"), save()]);
  const name = download.suggestedFilename();
  rmSync(join(scratch, name), { force: true });
  const line = await page.textContent("#command");
  const warnings = [...shell(line).matchAll(/warning: (.*)/g)].map((match) => match[1]);
  assert.ok(readFileSync(await download.path()).equals(scratchFile(name)), line);
  return { name, warnings };
}

export function hasText(page, selector, text) {
  return page.locator(selector, { hasText: text }).waitFor();
}

export async function screenshot(page) {
  // The focus ring is no part of the picture.
  await page.evaluate(() => (document.querySelector("#view").style.outline = "none"));
  const { width, height, data } = PNG.sync.read(await page.locator("main").screenshot());
  // Playwright rounds an element out to whole CSS pixels, and so can catch a row of what is below it.
  const rows = await page.evaluate(() => Math.round(document.querySelector("main").getBoundingClientRect().height * devicePixelRatio));
  assert.ok(height >= rows);
  return { width, height: rows, data: data.subarray(0, 4 * width * rows) };
}

/** Waits until the screenshot passes `check`, and returns it. */
export async function shows(page, description, check) {
  for (const end = Date.now() + 60_000; Date.now() < end; await sleep(100)) {
    const picture = await screenshot(page);
    if (check(picture)) return picture;
  }
  assert.fail(`the page never showed ${description}`);
}

/** Waits until the page shows exactly what `render` makes of `table` with these options. */
export function showsRendered(page, table, options) {
  return shows(page, `render ${options}`, ({ width, height, data }) => {
    const { stdout } = command(`render - --size ${width}x${height} ${options} -o -`, table);
    return PNG.sync.read(stdout).data.equals(data);
  });
}

export const TABLE = `x,y,rx,ry,angle,color,width
40,30,25.5,12,30,#ff8000,
70,50,30,30,0,#4080ff80,
60,40,50,9.25,-20,#c0ffee,3
`;

/** The page with `TABLE` in it, at 1:1. */
export async function withTable(t, options) {
  const page = await openPage(t, options);
  await hasText(page, "#frame", "10,000 ellipses");
  await drop(page, "table.csv", TABLE);
  await hasText(page, "#frame", "for 3 ellipses");
  await page.click("#actual");
  return page;
}

/** A handler for `routes` that runs `code` in the verifying worker before its own. */
export function inWorker(code) {
  const body = code + files.get("verification-worker.js");
  return { "verification-worker.js": (route) => route.fulfill({ body, contentType: "text/javascript" }) };
}

export async function downloaded(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click(button)]);
  return readFileSync(await download.path());
}
