// What the page says of the picture, and the copies of it that the viewer's own canvas cannot hold.

import { counted, element, setText } from "./page.js";

/**
 * @typedef {object} Status
 * @property {number} count
 * @property {number} frameMs
 * @property {number} zoom
 * @property {string} drawnBy
 * @property {boolean} isMoving
 * @property {boolean} isAtRest
 * @property {boolean} isSmooth
 * @property {boolean} isHidden
 * @property {string | null} group
 * @property {string | null} pointer
 */

/** How often a moving picture is copied at most, in milliseconds. A lost device blanks its canvas. */
const COPY_INTERVAL = 2000;

const canvas = element("view", HTMLCanvasElement);
const plain = element("plain", HTMLCanvasElement);
const lastPicture = element("last-picture", HTMLImageElement);

/** @type {Status | undefined} */
export let latest;
let isCopyDue = false;

/** @param {Status} status */
export function showStatus(status) {
  latest = status;
  setText("frame", `${status.frameMs.toFixed(1)} ms for ${counted(status.count, "ellipse")}`);
  setText("drawn-by", status.drawnBy);
  setText("zoom", `${Number((100 * status.zoom).toPrecision(3))}%`);
  setText("pointer", status.pointer ?? "Point at an ellipse, or touch one, to see its row.");
  setText("pause", status.isMoving ? "Pause" : "Play");
  setText("group", status.group ?? "");
  element("groups", HTMLElement).hidden = !status.group;
  element("unhide", HTMLElement).hidden = !status.isHidden;
  if (!isCopyDue) setTimeout(copyPicture, status.isMoving ? COPY_INTERVAL : COPY_INTERVAL / 10);
  isCopyDue = true;
}

function copyPicture() {
  isCopyDue = false;
  // Safari encodes on the page's own thread, which a drag would feel.
  if (!latest?.isAtRest || !plain.hidden || canvas.hidden) return;
  canvas.toBlob((picture) => {
    if (canvas.hidden || !picture) return;
    URL.revokeObjectURL(lastPicture.src);
    lastPicture.src = URL.createObjectURL(picture);
  });
}

/**
 * Shows a frame that the CPU drew, below the canvas that takes the input.
 * @param {Uint8Array} rgba
 * @param {number} width
 */
export function showFrame(rgba, width) {
  const frame = new ImageData(new Uint8ClampedArray(rgba), width);
  Object.assign(plain, { width, height: frame.height, hidden: false });
  plain.getContext("2d")?.putImageData(frame, 0, 0);
}

export function showLastPicture() {
  [canvas.hidden, lastPicture.hidden] = [true, !lastPicture.src];
}
