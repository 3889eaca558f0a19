// The page's controls, around the viewer in its canvas.

import { Dropped } from "./advice.js";
import init, { Viewer, commandLine, isPicture } from "./ellipsograph.js";
import { adapterName } from "./gpu.js";
import { counted, create, download, element, messageOf, onClick, setText } from "./page.js";
import { latest, showFrame, showLastPicture, showStatus } from "./status.js";
import { runs, verify } from "./verification.js";
import { startWalk } from "./walk.js";

/** A file is held in memory twice, beside its ellipses. */
const MOST_MEGABYTES = 100;

const canvas = element("view", HTMLCanvasElement);
const controls = element("controls", HTMLFieldSetElement);
const count = element("count", HTMLSelectElement);
const paint = element("paint", HTMLSelectElement);
const mode = element("mode", HTMLSelectElement);
const smooth = element("smooth", HTMLInputElement);
const chooser = element("file", HTMLInputElement);
const hint = element("summary", HTMLElement).textContent ?? "";

/** @type {Viewer | undefined} */
let viewer;
/** @type {{ table?: Dropped, picture?: Dropped }} The files that are shown. */
let shown = {};
/** @type {Dropped | undefined} A file that is not shown, but would be if its advice were taken. */
let refused;
/** The choices that the picture was last drawn with. */
let drawn = { mode: mode.value, paint: paint.value };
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
async function attempt(action, subject = "") {
  if (!viewer) return;
  try {
    await action(viewer);
  } catch (error) {
    [mode.value, paint.value] = [drawn.mode, drawn.paint];
    showError(`${subject && `${subject}: `}${messageOf(error)}`);
  }
  showFiles();
}

/**
 * The controls' keys and values as JSON, with the advice that was taken for `files`.
 * @param {(Dropped | undefined)[]} files
 */
function settings(...files) {
  const own = [["mode", mode.value], ["paint", paint.value]].filter(([, value]) => value && value !== "color");
  if (smooth.checked && mode.value === "color") own.push(["antialias", ""]);
  return JSON.stringify([...own, ...files.flatMap((file) => [...(file?.taken ?? [])])]);
}

/** @param {Viewer} viewer */
function setLook(viewer) {
  viewer.setLook(settings(shown.table), Number(count.value));
  drawn = { mode: mode.value, paint: paint.value };
}

/**
 * Reads a file as the controls say, and shows it. If that fails, the picture stays.
 * @param {Dropped} file
 * @returns {Promise<void>}
 */
function show(file) {
  return attempt((viewer) => {
    refused = file;
    const json = file.isPicture
      ? viewer.showPicture(file.bytes, settings(file))
      : viewer.showTable(file.bytes, settings(file), file !== shown.table || isNewAdvice(file));
    /** @type {import("./advice.js").Reading} */
    const reading = JSON.parse(json);
    file.offer(reading.controls);
    if (reading.error) throw new Error(reading.error);
    if (!hasChosenSmoothing && !file.isPicture) smooth.checked = true;
    [file.reading, refused, shown[file.isPicture ? "picture" : "table"]] = [reading, undefined, file];
    showError("");
    setLook(viewer);
    // A table may need the picture's size, and dark ellipses are no longer on black.
    if (file.isPicture && shown.table) return show(shown.table);
  }, file.name);
}

/** @type {WeakMap<Dropped, string>} */
const lastAdvice = new WeakMap();

/**
 * Advice may move the ellipses, so the view is fitted to them again.
 * @param {Dropped} file
 */
function isNewAdvice(file) {
  const [before, now] = [lastAdvice.get(file) ?? "[]", JSON.stringify([...file.taken])];
  lastAdvice.set(file, now);
  return before !== now;
}

/** Brings the panel up to date with the files. */
function showFiles() {
  const { table, picture } = shown;
  const files = [table, picture].filter((file) => file !== undefined);
  const warnings = files.flatMap((file) => file.reading?.warnings ?? []);
  setText("summary", files.map((file) => `${file.name}, ${file.reading?.summary}`).join("\n") || hint);
  element("warnings", HTMLElement).replaceChildren(...warnings.map((text) => create("li", { textContent: `Warning: ${text}` })));
  Object.assign(element("to-warnings", HTMLElement), { textContent: counted(warnings.length, "warning"), hidden: !warnings.length });
  const focus = document.activeElement?.id;
  const advised = refused?.offered.size ? [refused] : files;
  element("advice", HTMLElement).replaceChildren(...advised.flatMap((file) => file.controls(() => setTimeout(show, 0, file))));
  if (focus?.startsWith("advice-")) document.getElementById(focus)?.focus({ preventScroll: true });
  if (!refused) setText("command", table ? commandLine(table.name, picture?.name, settings(table, picture)) : "");
  element("same-command", HTMLElement).hidden = !table;
  element("demo", HTMLElement).hidden = !files.length;
  count.disabled = Boolean(table);
  element("pause", HTMLButtonElement).disabled = Boolean(table && !table.taken.has("group-by"));
  smooth.disabled = mode.value !== "color";
}

/** @param {Iterable<File>} files */
async function openFiles(files) {
  for (const file of [...files]) {
    await attempt(async () => {
      if (file.size > MOST_MEGABYTES * 1e6) {
        throw new Error(`it is too large for this page, which takes up to ${MOST_MEGABYTES} MB. The ellipsograph command draws larger files`);
      }
      const bytes = new Uint8Array(await file.arrayBuffer());
      await show(new Dropped(file.name, bytes, isPicture(bytes)));
    }, file.name);
  }
}

/** @param {Viewer} viewer */
async function saveView(viewer) {
  download("ellipsograph-view.png", new Blob([new Uint8Array(await viewer.png())], { type: "image/png" }));
}

/** @param {Viewer} viewer */
function saveWhole(viewer) {
  const save = (/** @type {string} */ name) => download(name, new Blob([new Uint8Array(viewer.render(name))]));
  try {
    save("ellipsograph.png");
  } catch {
    // Labels and counts past 65,535 do not fit a PNG file.
    save("ellipsograph.tif");
  }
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
      [smooth.checked, hasChosenSmoothing] = [status.isSmooth, true];
      showFiles();
    }
    if (!shown.table) count.value = String(status.count);
    showStatus(status);
  },
  show: showFrame,
  withoutGpu: (reason) => withoutGpu(`The GPU did not open (${messageOf(reason)})`),
  save: () => attempt(saveView),
  failed(message) {
    [viewer, controls.disabled] = [undefined, true];
    showLastPicture();
    showError(`Drawing has stopped, because ${messageOf(message)}. Reload the page to start again.`);
  },
};

for (const control of [paint, mode]) {
  control.addEventListener("change", () => (shown.table ? show(shown.table) : attempt(setLook)));
}
smooth.addEventListener("change", () => (hasChosenSmoothing = true));
for (const control of [count, smooth]) control.addEventListener("change", () => attempt(setLook));
for (const { id, dataset: { key } } of document.querySelectorAll("button")) {
  if (key) onClick(id, () => viewer?.press(key));
}
onClick("open", () => chooser.click());
onClick("demo", () =>
  attempt((viewer) => {
    [shown, refused] = [{}, undefined];
    smooth.checked &&= hasChosenSmoothing;
    showError("");
    viewer.showDemo();
    setLook(viewer);
  }),
);
onClick("save", () => attempt(saveView));
onClick("save-whole", () => attempt(saveWhole));
onClick("dismiss", () => {
  if (refused !== shown.table && refused !== shown.picture) refused = undefined;
  showError("");
  showFiles();
});
onClick("to-warnings", () => element("warnings", HTMLElement).scrollIntoView({ block: "start" }));
onClick("verify", verify);
chooser.addEventListener("change", async () => {
  await openFiles(chooser.files ?? []);
  // The same file can then be chosen again, after it has changed.
  chooser.value = "";
});

// The demo rests during a verification, so that the suite has the GPU to itself.
runs.addEventListener("start", () => {
  if (shown.table || latest?.isMoving === false) return;
  viewer?.press(" ");
  runs.addEventListener("end", () => shown.table || latest?.isMoving || viewer?.press(" "), { once: true });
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
// A button has no use for the arrows, so they go to the picture.
document.addEventListener("keydown", (event) => {
  const { target, key, code } = event;
  const isIdle = target instanceof Element && target.matches("body, button, [type=checkbox]") && !target.closest("dialog");
  if (!isIdle || !key.startsWith("Arrow") || event.altKey) return;
  event.preventDefault();
  canvas.focus();
  canvas.dispatchEvent(new KeyboardEvent("keydown", { key, code }));
});

await Promise.all([init(), adapterName().then((name) => setText("adapter", name), (error) => withoutGpu(messageOf(error)))]);
try {
  viewer = await Viewer.open(canvas, hasGpu, listener);
  controls.disabled = false;
  // A browser may have restored the controls from an earlier visit.
  await attempt(setLook);
} catch (error) {
  showError(messageOf(error));
}
element("verify", HTMLButtonElement).disabled = !hasGpu;
startWalk(hasGpu);
if (new URLSearchParams(location.search).has("verify")) verify();
else if (matchMedia("(prefers-reduced-motion)").matches) viewer?.press(" ");
