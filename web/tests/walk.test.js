// "How it works".

import assert from "node:assert/strict";
import { test } from "node:test";

import { command, hasText, openPage } from "./support.js";

const decisions = (page) => page.locator("#figure .decision").allTextContents();

test("a link opens a step, the keyboard walks on, and the shader agrees", async (t) => {
  const page = await openPage(t, { query: "#walk&rx=8&ry=5&algorithm=exact&step=4", reducedMotion: "reduce" });
  const listed = String(command("trace 8 5 --csv").stdout).trim().split("\n").slice(1).map((line) => line.split(",")[3]);
  await hasText(page, "#walk-step", "= 384 + 4·5²·(2·3 + 3) + 8·8²·(1 - 5)");
  assert.deepEqual(await decisions(page), listed.slice(0, 4));
  await hasText(page, "#walk-shader", `agrees with the exact walk on every pixel of the quadrant, and lights ${listed.length}.`);
  for (const key of ["Enter", "ArrowRight", "ArrowLeft"]) await page.keyboard.press(key);
  assert.match(page.url(), /step=5$/);
  await page.click("#walk-play");
  await hasText(page, "#walk-step", "exactly the right pixels");
  assert.deepEqual(await decisions(page), listed);
  await page.keyboard.press("Escape");
  await page.waitForURL(/\/$/);
});

test("without WebGPU, a touch shows a rule's first failure, and bad radii keep the figure", async (t) => {
  const page = await openPage(t, { prepare: () => delete Navigator.prototype.gpu, hasTouch: true, viewport: { width: 360, height: 640 } });
  await page.tap("#how");
  await page.getByText("top-down at (8, 1)").tap();
  await hasText(page, "#walk-step", "loses the tip (8, 0)");
  assert.match(page.url(), /#walk&rx=8&ry=1&algorithm=top-down&/);
  const before = await decisions(page);
  await page.fill("#walk-rx", "2000");
  await hasText(page, "#walk-error", "from 0 to 1024");
  await page.fill("#walk-rx", "8");
  await page.selectOption("#walk-algorithm", "circle");
  await hasText(page, "#walk-error", "two equal radii");
  assert.deepEqual(await decisions(page), before);
});
