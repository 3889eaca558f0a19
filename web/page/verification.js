// The dialog that runs the conformance suite, and shows its report.

import { failedReport } from "./ellipsograph.js";
import { counted, create, download, element, messageOf, onClick, setText } from "./page.js";

/** @typedef {{ name: string, ellipses: number, passed: boolean, fault: string | null }} Case */
/** @typedef {{ passed: boolean, error: string | null, backends: { cases: Case[] }[] }} Report */
/** @typedef {{ json: string, total?: number, table?: string } | { error: string }} Message */

const dialog = element("verification", HTMLDialogElement);
const progress = element("progress", HTMLProgressElement);
const cases = element("cases", HTMLOListElement);
const report = element("report", HTMLElement);

/** @type {Worker | undefined} The reference draws on the CPU for seconds, so it has a thread. */
let worker;

/** The dialog sends these as a run starts and ends. */
export const runs = new EventTarget();

/** Shows the run that is going on, or the last one's verdict. Without either, it starts one. */
export function verify() {
  dialog.showModal();
  if (!worker && !report.textContent) start();
}

function start() {
  runs.dispatchEvent(new Event("start"));
  setVerdict("Drawing each case on the GPU and on the CPU, and comparing every pixel…", "");
  setReport("");
  progress.removeAttribute("value");
  cases.replaceChildren();
  worker = new Worker(new URL("verification-worker.js", import.meta.url), { type: "module" });
  worker.addEventListener("message", (event) => receive(event.data));
  worker.addEventListener("error", (event) => receive({ error: event.message ?? "it did not load" }));
}

/** @param {Message} message One without a total is the last. */
function receive(message) {
  if ("error" in message) {
    setReport(failedReport(message.error));
    return finish(`The suite could not run. ${message.error}.`, "failed");
  }
  /** @type {Report} */
  const { passed, error, backends } = JSON.parse(message.json);
  const done = backends[0]?.cases ?? [];
  for (const { name, ellipses, fault } of done.slice(cases.children.length)) {
    if (fault) addFailure(`${name}: ${fault}`, message.table);
    else cases.append(create("li", { textContent: `${name}: ${counted(ellipses, "ellipse")}`, className: "passed" }));
  }
  cases.scrollTop = cases.querySelector(".failed") ? 0 : cases.scrollHeight;
  progress.value = done.length / (message.total ?? (done.length || 1));
  if (message.total) return;
  setReport(message.json);
  if (passed) finish(`Yes. In all ${done.length} cases, every pixel equals the reference.`, "passed");
  else finish(`It did not pass: ${error}.`, "failed");
}

/**
 * Failures go before the cases that passed.
 * @param {string} textContent
 * @param {string | undefined} table The few ellipses that still fail.
 */
function addFailure(textContent, table) {
  const item = create("li", { textContent, className: "failed" });
  const onclick = () => download("small-case.csv", new Blob([table ?? ""], { type: "text/csv" }));
  if (table) item.append(create("button", { textContent: "Save its small case", onclick }));
  cases.insertBefore(item, cases.querySelector(".passed"));
}

/**
 * @param {string} verdict
 * @param {string} className
 */
function finish(verdict, className) {
  worker?.terminate();
  worker = undefined;
  if (progress.position < 0) progress.value = 0;
  setVerdict(verdict, className);
  runs.dispatchEvent(new Event("end"));
}

/**
 * @param {string} verdict
 * @param {string} className
 */
function setVerdict(verdict, className) {
  for (const id of ["verdict", "last-verdict"]) Object.assign(element(id, HTMLElement), { textContent: verdict, className });
}

/** @param {string} json */
function setReport(json) {
  setText("report", json);
  setText("copy-report", "Copy JSON");
  for (const id of ["copy-report", "save-report", "again"]) element(id, HTMLButtonElement).disabled = !json;
}

onClick("again", start);
onClick("close", () => dialog.close());
onClick("save-report", () => {
  download("ellipsograph-report.json", new Blob([`${report.textContent}\n`], { type: "application/json" }));
});
onClick("copy-report", () =>
  navigator.clipboard.writeText(report.textContent ?? "").then(
    () => setText("copy-report", "Copied"),
    (error) => setText("copy-report", `Not copied: ${messageOf(error)}`),
  ),
);
