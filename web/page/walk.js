// "How it works": the figure of a midpoint walk, a step at a time. The page's address holds its state.

import { algorithms, compareWithShader, figure } from "./ellipsograph.js";
import { create, element, messageOf, onClick, setText } from "./page.js";

/** @typedef {{ svg: string, lines: string[], steps: number }} Figure */

const STEP_MILLISECONDS = 900;

const dialog = element("walk", HTMLDialogElement);
const radii = [element("walk-rx", HTMLInputElement), element("walk-ry", HTMLInputElement)];
const algorithm = element("walk-algorithm", HTMLSelectElement);

/** The step that shows, from 1, or 0 for the whole walk. */
let step = 0;
let steps = 0;
/** @type {number | undefined} */
let player;
let hasGpu = false;
/** The radii that the shader was last asked for. */
let compared = "";

function draw() {
  const [rx, ry] = radii.map((input) => input.valueAsNumber);
  try {
    if (!radii.every((input) => input.checkValidity())) throw new Error(`the radii must be whole numbers from 0 to ${radii[0].max}`);
    /** @type {Figure} */
    const drawn = JSON.parse(figure(algorithm.value, rx, ry, step ? step - 1 : undefined));
    [steps, step] = [drawn.steps, Math.min(step, drawn.steps)];
    element("figure", HTMLElement).replaceChildren(new DOMParser().parseFromString(drawn.svg, "image/svg+xml").documentElement);
    setText("walk-step", `${step ? `Step ${step} of ${steps}. ` : ""}${drawn.lines.join("\n")}`);
    setText("walk-error", "");
  } catch (error) {
    return setText("walk-error", `There is no such figure: ${messageOf(error)}.`);
  }
  const state = new URLSearchParams({ rx: `${rx}`, ry: `${ry}`, algorithm: algorithm.value, step: `${step}` });
  history.replaceState(null, "", `#walk&${state}`);
  compare(rx, ry);
}

/**
 * @param {number} rx
 * @param {number} ry
 */
async function compare(rx, ry) {
  if (!hasGpu || compared === `${rx},${ry}`) return;
  compared = `${rx},${ry}`;
  setText("walk-shader", "Reading the shader's pixels back…");
  const verdict = await compareWithShader(rx, ry).catch((error) => `The shader did not run: ${messageOf(error)}.`);
  if (compared === `${rx},${ry}`) setText("walk-shader", verdict);
}

/**
 * Past the last step, and before the first, comes the whole walk.
 * @param {number} by
 */
function advance(by) {
  step = (step + by + steps + 1) % (steps + 1);
  if (!step) play(false);
  draw();
}

/** @param {boolean} isPlaying */
function play(isPlaying) {
  clearInterval(player);
  player = isPlaying ? setInterval(advance, STEP_MILLISECONDS, 1) : undefined;
  setText("walk-play", isPlaying ? "Pause" : "Play");
  if (isPlaying) advance(1);
}

/** @param {Record<string, string>} state */
function open({ rx = "8", ry = "5", algorithm: name = "exact", step: number }) {
  [radii[0].value, radii[1].value, algorithm.value] = [rx, ry, name];
  step = Math.min(Math.max(Math.trunc(Number(number)) || 0, 0), 1e6);
  play(false);
  if (!dialog.open) dialog.showModal();
  draw();
}

function followAddress() {
  const state = new URLSearchParams(location.hash.slice(1));
  if (state.has("walk")) open(Object.fromEntries(state));
}

/** @param {boolean} canCompare Whether there is a GPU. */
export function startWalk(canCompare) {
  hasGpu = canCompare;
  /** @type {[string, [number, number] | null][]} */
  const all = JSON.parse(algorithms());
  for (const [name, failure] of all) {
    algorithm.add(new Option(name));
    if (!failure) continue;
    const onclick = () => open({ rx: `${failure[0]}`, ry: `${failure[1]}`, algorithm: name });
    element("failures", HTMLElement).append(create("button", { textContent: `${name} at (${failure.join(", ")})`, onclick }));
  }
  for (const control of [...radii, algorithm]) {
    control.addEventListener("input", () => {
      step = 0;
      play(false);
      draw();
    });
  }
  onClick("how", () => open({}));
  onClick("walk-back", () => advance(-1));
  onClick("walk-on", () => advance(1));
  onClick("walk-play", () => play(player === undefined));
  onClick("walk-close", () => dialog.close());
  dialog.addEventListener("keydown", ({ key, target }) => {
    const by = { ArrowLeft: -1, ArrowRight: 1 }[key];
    if (by && target instanceof HTMLButtonElement) advance(by);
  });
  dialog.addEventListener("close", () => {
    play(false);
    history.replaceState(null, "", location.pathname + location.search);
  });
  addEventListener("hashchange", followAddress);
  element("how", HTMLButtonElement).disabled = false;
  followAddress();
}
