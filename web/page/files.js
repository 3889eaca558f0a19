// The table and the picture that are open, and what the viewer shows of them.

import { Dropped } from "./dropped.js";
import { isPicture } from "./ellipsograph.js";
import { download, messageOf } from "./page.js";

/** @typedef {import("./ellipsograph.js").Viewer} Viewer */
/** @typedef {{ table?: Dropped, picture?: Dropped }} Pair */
/** @typedef {[key: string, value: string][]} Settings */

/** A file is held in memory twice, beside its ellipses. */
const MOST_MEGABYTES = 100;
/** So much of a larger file is read, to tell whether it is a picture. */
const START_BYTES = 4096;

/** @param {File} file */
export async function load(file) {
  const isTooLarge = file.size > MOST_MEGABYTES * 1e6;
  try {
    const bytes = new Uint8Array(await (isTooLarge ? file.slice(0, START_BYTES) : file).arrayBuffer());
    const refusal = `it is too large for this page, which takes up to ${MOST_MEGABYTES} MB. The ellipsograph command draws larger files`;
    return new Dropped(file.name, isPicture(bytes) ? "picture" : "table", isTooLarge ? new Error(refusal) : bytes);
  } catch (error) {
    return new Dropped(file.name, "table", new Error(messageOf(error)));
  }
}

export class Files {
  /** @type {Pair} The latest of each kind, whether or not it could be read. */
  opened = {};
  /** @type {Pair} The latest of each kind that could be read. */
  shown = {};
  /** @type {"demo" | "table" | "nothing"} Which ellipses the viewer has. */
  ellipses = "demo";
  /** @type {string | undefined} Names the viewer's picture, and how that was read. */
  #picture;

  /** The open files, in the order in which they need attention. */
  get all() {
    const files = Object.values(this.opened).filter((file) => file !== undefined);
    return files.sort((one, other) => Number(other.isRefused) - Number(one.isRefused) || other.number - one.number);
  }

  /** Why the open files cannot be drawn whole, if they cannot. */
  get obstacle() {
    const { table, picture } = this.opened;
    const refused = this.all.find((file) => file.isRefused);
    if (refused) return `${refused.name} could not be read. Mend it, or remove it`;
    return picture && !table ? `there is no table to draw over ${picture.name}` : undefined;
  }

  /** @param {Dropped} file It replaces the file of its kind. */
  open(file) {
    this.opened[file.kind] = file;
  }

  /** @param {Dropped} file If it never showed, the file before it comes back. */
  remove(file) {
    if (file === this.shown[file.kind]) delete this.shown[file.kind];
    this.opened[file.kind] = this.shown[file.kind];
  }

  removeAll() {
    this.opened = {};
    this.shown = {};
  }

  /**
   * Reads each file whose settings have changed, and shows it. Where that fails, the last good one stays.
   * @param {Viewer} viewer
   * @param {Settings} look The page's own controls.
   */
  show(viewer, look) {
    // The table's background shows through the picture too.
    const background = [...(this.opened.table?.taken ?? [])].filter(([key]) => key === "background");
    this.#showFirstGood("picture", background, "", (file, settings) => viewer.showPicture(file.bytes, settings));
    if (this.#picture && !this.shown.picture) viewer.removePicture();
    this.#picture = this.shown.picture && `${this.shown.picture.number} ${this.shown.picture.shownWith}`;

    // A table may need the picture's size. Advice may move the ellipses, so the view is fitted to them again.
    const forReading = look.filter(([key]) => key !== "antialias");
    this.#showFirstGood("table", forReading, this.#picture ?? "", (file, settings) =>
      viewer.showTable(file.bytes, settings, file.shownWith !== adviceOf(file)),
    );

    const ellipses = this.shown.table ? "table" : this.shown.picture ? "nothing" : "demo";
    if (ellipses === "demo" && this.ellipses !== "demo") viewer.showDemo();
    if (ellipses === "nothing" && this.ellipses !== "nothing") viewer.showNoEllipses();
    this.ellipses = ellipses;
  }

  /**
   * Shows the open file of this kind, or if that is refused, the one that showed before it.
   * @param {"table" | "picture"} kind
   * @param {Settings} own The settings besides the file's advice.
   * @param {string} context Anything else that its reading depends on.
   * @param {(file: Dropped, settings: string) => string} read
   */
  #showFirstGood(kind, own, context, read) {
    for (const file of [this.opened[kind], this.shown[kind]]) {
      if (!file) continue;
      const settings = JSON.stringify([...own, ...file.taken]);
      if (file.readWith !== settings + context) {
        file.readWith = settings + context;
        file.saving = undefined;
        try {
          file.reading = JSON.parse(read(file, settings));
        } catch (error) {
          file.reading = { error: messageOf(error), warnings: [], controls: [] };
        }
        file.offerAdviceOf(file.reading);
      }
      if (file.isRefused) continue;
      file.shownWith = adviceOf(file);
      this.shown[kind] = file;
      return;
    }
  }

  /**
   * `look` and the advice that was taken, as JSON.
   * @param {Settings} look
   * @param {(Dropped | undefined)[]} files
   */
  settings(look, files = [this.shown.table, this.shown.picture]) {
    return JSON.stringify([...look, ...files.flatMap((file) => [...(file?.taken ?? [])])]);
  }

  /**
   * The command that writes what `saveWhole` does. It is empty unless the open files show.
   * @param {Viewer} viewer
   * @param {Settings} look
   */
  commandLine(viewer, look) {
    const { table, picture } = this.opened;
    if (!table || this.obstacle) return "";
    return viewer.commandLine(table.name, picture?.name, this.settings(look));
  }

  /**
   * Downloads the whole canvas of the open files, or without any that of the demo. The table keeps
   * the warnings, or the reason why its canvas was refused.
   * @param {Viewer} viewer
   * @param {Settings} look
   * @param {number} demoCount
   */
  saveWhole(viewer, look, demoCount) {
    const { table, picture } = this.opened;
    if (this.obstacle) throw new Error(`Nothing was saved, because ${this.obstacle}`);
    const settings = this.settings(look);
    const saved = table ? viewer.saveTable(table.bytes, picture?.name, settings) : viewer.saveDemo(settings, demoCount);
    /** @type {import("./dropped.js").Reading} */
    const saving = JSON.parse(saved.reading);
    if (!saving.error) download(saved.name, new Blob([new Uint8Array(saved.bytes)]));
    saved.free();
    if (!table) return;
    table.saving = saving;
    table.offerAdviceOf(saving);
  }
}

/**
 * The advice that can change what shows. The origin is only for the saved file.
 * @param {Dropped} file
 */
function adviceOf(file) {
  return JSON.stringify([...file.taken].filter(([key]) => key !== "origin"));
}
