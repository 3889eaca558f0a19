// A file that was opened: what was said of it, and the advice that was offered and taken.

/**
 * @typedef {object} Reading The outcome of reading or saving a file.
 * @property {string | null} [error]
 * @property {string | null} [summary]
 * @property {string[]} warnings
 * @property {import("./advice.js").Control[]} controls
 */

export class Dropped {
  static #count = 0;

  /** It rises from file to file. */
  number = ++Dropped.#count;
  /** @type {Map<string, import("./advice.js").Control>} */
  offered = new Map();
  /** @type {Map<string, string>} */
  taken = new Map();
  /** @type {Reading} */
  reading = { warnings: [], controls: [] };
  /** @type {Reading | undefined} The outcome of saving, until the file is read again. */
  saving;
  /** @type {string | undefined} All that `reading` depends on. */
  readWith;
  /** @type {string | undefined} The advice that it was last shown with. */
  shownWith;

  /**
   * @param {string} name
   * @param {"table" | "picture"} kind
   * @param {Uint8Array | Error} content An error says why its bytes are not there.
   */
  constructor(name, kind, content) {
    this.name = name;
    this.kind = kind;
    this.content = content;
  }

  get bytes() {
    if (this.content instanceof Error) throw this.content;
    return this.content;
  }

  get isRefused() {
    return Boolean(this.reading.error);
  }

  get warnings() {
    return [...(this.saving?.warnings ?? []), ...this.reading.warnings];
  }

  /**
   * A control stays once it was offered, so that a choice can be undone.
   * @param {Reading} reading
   */
  offerAdviceOf({ controls }) {
    for (const control of controls) {
      const known = this.offered.get(control.key);
      if (!known) this.offered.set(control.key, control);
      else if (known.choices) known.choices = [...new Set([...known.choices, ...(control.choices ?? [])])];
    }
  }
}
