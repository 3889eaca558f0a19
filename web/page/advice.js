// The controls with which the advice about a file can be taken. The library says which there are.

import { create } from "./page.js";

/**
 * @typedef {object} Control
 * @property {string} key
 * @property {string} label
 * @property {boolean} [isSwitch]
 * @property {string[] | null} [choices] Without them, the value is typed.
 * @property {string | null} [form] How a typed value is written.
 * @property {string | null} [suggestion]
 */

/** It settles when the button or the switch that is being pressed is let go. */
let release = Promise.resolve();
document.addEventListener("pointerdown", ({ target }) => {
  if (!(target instanceof Element && target.closest("button, .switch"))) return;
  release = new Promise((resolve) => {
    for (const type of ["pointerup", "pointercancel"]) document.addEventListener(type, () => resolve(), { once: true });
  });
});

/**
 * Calls `action` once any click that has begun is over. A text field reports its change as a button
 * is pressed, and if the panel were laid out again then, the button would move from under the pointer.
 * @param {() => unknown} action
 */
function afterClick(action) {
  release.then(() => setTimeout(action));
}

/**
 * The controls that were offered for `file`. Each keeps its value in the file's `taken` at once, so
 * a number counts while it is still being typed.
 * @param {import("./dropped.js").Dropped} file
 * @param {() => unknown} onChange
 */
export function adviceControls(file, onChange) {
  return [...file.offered.values()].map((control) => {
    const { key, label, suggestion } = control;
    /** @param {string | undefined} value */
    const take = (value) => (value === undefined ? file.taken.delete(key) : file.taken.set(key, value));
    const row = create("label", { textContent: label, className: control.isSwitch ? "switch" : "" });
    const field = Object.assign(input(control, file.taken.get(key), take), { id: `advice-${file.kind}-${key}` });
    field.addEventListener("change", () => afterClick(onChange));
    if (control.isSwitch) row.prepend(field);
    else row.append(field);
    if (typeof suggestion === "string" && !control.choices && !file.taken.has(key)) {
      const onclick = () => {
        take(suggestion);
        afterClick(onChange);
      };
      row.append(create("button", { textContent: `Use ${suggestion}`, onclick }));
    }
    return row;
  });
}

/**
 * @param {Control} control
 * @param {string | undefined} value
 * @param {(value: string | undefined) => unknown} take
 * @returns {HTMLElement}
 */
function input({ isSwitch, choices, form }, value, take) {
  if (choices) {
    const select = create("select", {});
    select.addEventListener("change", () => take(choices[select.selectedIndex - 1]));
    select.append(...["(as detected)", ...choices].map((choice) => new Option(choice || "none")));
    select.selectedIndex = value === undefined ? 0 : choices.indexOf(value) + 1;
    return select;
  }
  const field = create("input", isSwitch ? { type: "checkbox", checked: value !== undefined } : { value: value ?? "", placeholder: form ?? "" });
  field.addEventListener("input", () => take(isSwitch ? (field.checked ? "" : undefined) : field.value.trim() || undefined));
  return field;
}
