// The page's controls, around the viewer in its canvas.

import { reveal, showCards } from "./cards.js";
import init, { Viewer } from "./ellipsograph.js";
import { Files, load } from "./files.js";
import { adapterName } from "./gpu.js";
import { download, element, messageOf, onClick, setText } from "./page.js";
import { latest, showFrame, showLastPicture, showStatus } from "./status.js";
import { runs, verify } from "./verification.js";
import { startWalk } from "./walk.js";

const canvas = element("view", HTMLCanvasElement);
const controls = element("controls", HTMLFieldSetElement);
const count = element("count", HTMLSelectElement);
const paint = element("paint", HTMLSelectElement);
const mode = element("mode", HTMLSelectElement);
const smooth = element("smooth", HTMLInputElement);
const chooser = element("file", HTMLInputElement);
const files = new Files();

/** @type {Viewer | undefined} */
let viewer;
/** Until the user chooses, the demo shows the shaders that step, and a table is smooth. */
let hasChosenSmoothing = false;
let hasGpu = true;

/** @param {string} message An empty one hides the alert. */
function showError(message) {
  setText("error", message);
  element("alert", HTMLElement).hidden = !message;
  if (message) element("panel", HTMLElement).scrollTop = 0;
}

/**
 * Runs `action` if the viewer is working, and shows its error if it fails.
 * @param {(viewer: Viewer) => unknown} action
 */
async function attempt(action) {
  if (!viewer) return;
  try {
    await action(viewer);
  } catch (error) {
    showError(`${messageOf(error)}.`);
  }
}

/**
 * The keys and values of the page's own controls.
 * @returns {import("./files.js").Settings}
 */
function look() {
  /** @type {import("./files.js").Settings} */
  const settings = [];
  if (mode.value !== "color") settings.push(["mode", mode.value]);
  if (paint.value) settings.push(["paint", paint.value]);
  if (smooth.checked && mode.value === "color") settings.push(["antialias", ""]);
  return settings;
}

/**
 * Makes the viewer and the panel show the open files as the controls say.
 * @param {Viewer} viewer
 */
function apply(viewer) {
  files.show(viewer, look());
  if (!files.obstacle) showError("");
  const { table } = files.shown;
  if (!hasChosenSmoothing) smooth.checked = Boolean(table);
  // A table that cannot be read in the chosen mode keeps the look of its last good reading.
  if (!table?.isRefused) viewer.setLook(files.settings(look(), [table]), Number(count.value));

  showCards(files, () => attempt(apply));
  showCommand(viewer);
  element("demo", HTMLElement).hidden = !files.all.length;
  count.disabled = files.ellipses !== "demo";
  element("pause", HTMLButtonElement).disabled = files.ellipses !== "demo" && !table?.taken.has("group-by");
  smooth.disabled = mode.value !== "color";
}

/** @param {Viewer} viewer */
function showCommand(viewer) {
  const line = files.commandLine(viewer, look());
  setText("command", line);
  element("same-command", HTMLElement).hidden = !line;
}

/** @param {Iterable<File>} chosen */
async function openFiles(chosen) {
  for (const file of [...chosen]) {
    await attempt(async (viewer) => {
      const opened = await load(file);
      files.open(opened);
      showError("");
      apply(viewer);
      reveal(opened.isRefused || opened.offered.size ? opened : files.all[0]);
    });
  }
}

/** @param {Viewer} viewer */
async function saveView(viewer) {
  apply(viewer);
  download("ellipsograph-view.png", new Blob([new Uint8Array(await viewer.png())], { type: "image/png" }));
}

/** @param {Viewer} viewer */
function saveWhole(viewer) {
  apply(viewer);
  files.saveWhole(viewer, look(), Number(count.value));
  showCards(files, () => attempt(apply));
  const { table } = files.opened;
  if (table?.saving?.error || table?.saving?.warnings.length) reveal(table);
}

/** @param {string} reason */
function withoutGpu(reason) {
  hasGpu = false;
  setText("adapter", "none");
  Object.assign(element("note", HTMLElement), { textContent: `${reason}. So the CPU draws, with the very same pixels.`, hidden: false });
  element("verify", HTMLButtonElement).disabled = true;
}

/** @type {import("./ellipsograph.js").Listener} */
const listener = {
  status(json) {
    /** @type {import("./status.js").Status} */
    const status = JSON.parse(json);
    // The canvas's own keys can change these.
    if (latest && status.isSmooth !== latest.isSmooth && status.isSmooth !== smooth.checked && !smooth.disabled) {
      smooth.checked = status.isSmooth;
      hasChosenSmoothing = true;
      attempt(showCommand);
    }
    if (files.ellipses === "demo") count.value = String(status.count);
    showStatus(status);
  },
  show: showFrame,
  withoutGpu: (reason) => withoutGpu(`The GPU did not open (${messageOf(reason)})`),
  save: () => attempt(saveView),
  failed(message) {
    viewer = undefined;
    controls.disabled = true;
    showLastPicture();
    showError(`Drawing has stopped, because ${messageOf(message)}. Reload the page to start again.`);
  },
};

smooth.addEventListener("change", () => (hasChosenSmoothing = true));
for (const control of [count, paint, mode, smooth]) control.addEventListener("change", () => attempt(apply));
for (const { id, dataset: { key } } of document.querySelectorAll("button")) {
  if (key) onClick(id, () => viewer?.press(key));
}
onClick("open", () => chooser.click());
onClick("demo", () => {
  files.removeAll();
  attempt(apply);
});
onClick("save", () => attempt(saveView));
onClick("save-whole", () => attempt(saveWhole));
onClick("dismiss", () => showError(""));
onClick("to-warnings", () => document.querySelector(".warnings li")?.scrollIntoView({ block: "start" }));
onClick("verify", verify);
chooser.addEventListener("change", async () => {
  await openFiles(chooser.files ?? []);
  // The same file can then be chosen again, after it has changed.
  chooser.value = "";
});

// The demo rests during a verification, so that the suite has the GPU to itself.
runs.addEventListener("start", () => {
  if (files.ellipses !== "demo" || latest?.isMoving === false) return;
  viewer?.press(" ");
  runs.addEventListener("end", () => files.ellipses !== "demo" || latest?.isMoving || viewer?.press(" "), { once: true });
});

for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
  document.addEventListener(type, (event) => {
    event.preventDefault();
    document.body.classList.toggle("dropping", type === "dragover" && Boolean(viewer));
    if (type === "drop") openFiles(event.dataTransfer?.files ?? []);
  });
}
canvas.addEventListener("wheel", (event) => event.preventDefault(), { passive: false });
// Only pointers that are captured go on dragging outside the canvas.
canvas.addEventListener("pointerdown", (event) => canvas.setPointerCapture(event.pointerId));
// The browser's own shortcuts, such as Ctrl+S, are not for the viewer.
canvas.addEventListener("keydown", (event) => {
  if ((event.ctrlKey || event.metaKey) && event.key.length === 1) event.stopImmediatePropagation();
});
// After a click in the panel, the keys that the focused control has no use for still go to the picture.
document.addEventListener("keydown", (event) => {
  const { target, key, code, shiftKey } = event;
  if (!(target instanceof Element) || target.closest("canvas, dialog, input:not([type=checkbox])")) return;
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  const isForPicture = target.matches("select") ? /^[-+=[\]]$/.test(key) : /^(Arrow.+|\S)$/u.test(key);
  if (!isForPicture) return;
  event.preventDefault();
  canvas.focus();
  canvas.dispatchEvent(new KeyboardEvent("keydown", { key, code, shiftKey }));
});
// The viewer's keys change the contrast, which is part of the command.
canvas.addEventListener("keyup", () => requestAnimationFrame(() => attempt(showCommand)));

await Promise.all([init(), adapterName().then((name) => setText("adapter", name), (error) => withoutGpu(messageOf(error)))]);
try {
  viewer = await Viewer.open(canvas, hasGpu, listener);
  controls.disabled = false;
  // A browser may have restored the controls from an earlier visit.
  await attempt(apply);
} catch (error) {
  showError(messageOf(error));
}
element("verify", HTMLButtonElement).disabled = !hasGpu;
startWalk(hasGpu);
if (new URLSearchParams(location.search).has("verify")) verify();
else if (matchMedia("(prefers-reduced-motion)").matches) viewer?.press(" ");
