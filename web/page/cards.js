// The panel's card for each open file: its error, its warnings, and the controls that mend them.

import { adviceControls } from "./advice.js";
import { counted, create, element } from "./page.js";

/** @typedef {import("./dropped.js").Dropped} Dropped */

const cards = element("files", HTMLElement);

/**
 * @param {import("./files.js").Files} files
 * @param {() => unknown} onChange It is called after advice was taken, or a file was removed.
 */
export function showCards(files, onChange) {
  const focus = cards.contains(document.activeElement) ? document.activeElement?.id : undefined;
  cards.replaceChildren(...files.all.map((file) => card(file, files, onChange)));
  if (focus) document.getElementById(focus)?.focus({ preventScroll: true });

  const warnings = files.all.flatMap((file) => file.warnings).length;
  Object.assign(element("to-warnings", HTMLElement), { textContent: counted(warnings, "warning"), hidden: !warnings });
  element("hint", HTMLElement).hidden = files.all.length > 0;
}

/**
 * Scrolls to the card of `file`. If that is taller than the panel, its controls come first.
 * @param {Dropped} file
 */
export function reveal(file) {
  const shown = document.getElementById(`${file.kind}-card`);
  shown?.scrollIntoView({ block: "nearest" });
  shown?.querySelector(".advice label")?.scrollIntoView({ block: "nearest" });
}

/**
 * @param {Dropped} file
 * @param {import("./files.js").Files} files
 * @param {() => unknown} onChange
 */
function card(file, files, onChange) {
  const onclick = () => {
    files.remove(file);
    onChange();
  };
  const remove = create("button", { id: `remove-${file.kind}`, className: "remove", textContent: "Remove", ariaLabel: `Remove ${file.name}`, onclick });
  const error = file.reading.error ?? (file.saving?.error && `nothing was saved: ${file.saving.error}`);
  const heading = error
    ? create("p", { className: "error", role: "alert", textContent: `${file.name}: ${error}` })
    : create("p", { className: "summary", textContent: `${file.name}, ${file.reading.summary}` });
  const warnings = create("ul", { className: "warnings" });
  warnings.append(...file.warnings.map((text) => create("li", { textContent: `Warning: ${text}` })));
  const advice = create("div", { className: "advice" });
  advice.append(...adviceControls(file, onChange));
  const state = create("p", { className: "state", textContent: stateOf(file, files) });

  const whole = create("article", { id: `${file.kind}-card`, className: error ? "refused" : "" });
  whole.append(remove, heading, warnings, advice, state);
  return whole;
}

/**
 * What the viewer shows in the file's place, what it waits for, or what it was saved as.
 * @param {Dropped} file
 * @param {import("./files.js").Files} files
 */
function stateOf(file, { opened, shown, ellipses }) {
  const before = shown[file.kind];
  if (file.isRefused && before) return `The page still shows ${before === file ? "its last good reading" : before.name}.`;
  if (file.isRefused) return ellipses === "demo" ? "The page still shows the demo." : "";
  if (!opened.table) return "Now drop a table, or open one, to draw its ellipses over this picture.";
  return file.saving?.summary ?? "";
}
