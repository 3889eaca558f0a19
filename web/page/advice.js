// The controls with which a reader's advice can be taken. The library says which there are.

import { create } from "./page.js";

/**
 * @typedef {object} Control
 * @property {string} key
 * @property {string} label
 * @property {boolean} [isSwitch]
 * @property {string[] | null} [choices] Without them, the value is typed.
 * @property {string | null} [suggestion]
 */
/** @typedef {{ error?: string, summary?: string, warnings: string[], controls: Control[] }} Reading */

/** A dropped file, with the advice that was offered for it and the part of that which was taken. */
export class Dropped {
  /** @type {Map<string, Control>} */
  offered = new Map();
  /** @type {Map<string, string>} */
  taken = new Map();
  /** @type {Reading | undefined} The last one without an error. */
  reading;

  /**
   * @param {string} name
   * @param {Uint8Array} bytes
   * @param {boolean} isPicture
   */
  constructor(name, bytes, isPicture) {
    this.name = name;
    this.bytes = bytes;
    this.isPicture = isPicture;
  }

  /**
   * A control stays once it was offered, so that a choice can be undone.
   * @param {Control[]} controls
   */
  offer(controls) {
    for (const control of controls) {
      const known = this.offered.get(control.key);
      if (!known) this.offered.set(control.key, control);
      else if (known.choices) known.choices = [...new Set([...known.choices, ...(control.choices ?? [])])];
    }
  }

  /** @param {() => unknown} onChange */
  controls(onChange) {
    return [...this.offered.values()].map((control) => {
      const { key, label, suggestion } = control;
      /** @param {string | undefined} value */
      const take = (value) => {
        if (value === undefined) this.taken.delete(key);
        else this.taken.set(key, value);
        onChange();
      };
      const row = create("label", { textContent: label, className: control.isSwitch ? "switch" : "" });
      const field = Object.assign(input(control, this.taken.get(key), take), { id: `advice-${key}` });
      if (control.isSwitch) row.prepend(field);
      else row.append(field);
      if (typeof suggestion === "string" && !control.choices && !this.taken.has(key)) {
        row.append(create("button", { textContent: `Use ${suggestion}`, onclick: () => take(suggestion) }));
      }
      return row;
    });
  }
}

/**
 * @param {Control} control
 * @param {string | undefined} value
 * @param {(value: string | undefined) => void} take
 * @returns {HTMLElement}
 */
function input({ isSwitch, choices }, value, take) {
  if (choices) {
    const select = create("select", {});
    select.addEventListener("change", () => take(choices[select.selectedIndex - 1]));
    select.append(...["(as detected)", ...choices].map((choice) => new Option(choice || "none")));
    select.selectedIndex = value === undefined ? 0 : choices.indexOf(value) + 1;
    return select;
  }
  const field = create("input", isSwitch ? { type: "checkbox", checked: value !== undefined } : { value: value ?? "" });
  field.addEventListener("change", () => take(isSwitch ? (field.checked ? "" : undefined) : field.value.trim() || undefined));
  return field;
}
