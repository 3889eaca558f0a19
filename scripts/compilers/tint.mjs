// Gives each WGSL file of a folder to Tint, through Dawn's null back end, and makes its pipelines.
// A file's first line is a comment with its constants, as JSON.
//
// Usage: node tint.mjs FOLDER

import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { create } from "webgpu";

/**
 * What Tint or Dawn has against a shader, warnings included.
 * @param {GPUDevice} device
 * @param {string} code
 * @returns {Promise<string[]>}
 */
async function complaints(device, code) {
  /** @type {Record<string, number>} */
  const constants = JSON.parse(code.slice("//".length, code.indexOf("\n")));
  device.pushErrorScope("validation");
  const module = device.createShaderModule({ code });
  if (code.includes("@compute")) {
    device.createComputePipeline({ layout: "auto", compute: { module, constants } });
  }
  for (const [, entryPoint] of code.matchAll(/@fragment\s+fn (\w+)/g)) {
    device.createRenderPipeline({
      layout: "auto",
      vertex: { module },
      fragment: { module, entryPoint, constants, targets: [{ format: "bgra8unorm" }] },
    });
  }
  const error = await device.popErrorScope();
  const { messages } = await module.getCompilationInfo();
  return [...messages, ...(error ? [error] : [])].map(({ message }) => message);
}

/**
 * Faults that must each be caught, by the words of the complaint: one of the module, one that only
 * Tint's uniformity analysis finds, and one of the pipeline.
 * @type {[string, string, string][]}
 */
const PLANTED = [
  ["workgroupBarrier();", "let planted: u32 = 0.5;", "cannot convert"],
  ["workgroupBarrier();", "if planted == 0u { workgroupBarrier(); }", "uniform control flow"],
  ["// {", '// {"IS_PLANTED": 1', "IS_PLANTED"],
];

const [folder] = process.argv.slice(2);
const names = readdirSync(folder).filter((name) => name.endsWith(".wgsl"));
/** @type {(name: string) => string} */
const read = (name) => readFileSync(join(folder, name), "utf8");
const gpu = create(["backend=null"]);
const device = await (await gpu.requestAdapter())?.requestDevice();
const host = names.find((name) => name.startsWith("place_buckets"));
if (!device || !host) {
  throw new Error(device ? `${folder} lacks the shaders` : "Dawn has no null adapter");
}

const failures = [];
for (const name of names) {
  failures.push(...(await complaints(device, read(name))).map((text) => `${name}: ${text}`));
}
for (const [sound, faulty, words] of PLANTED) {
  const code = `${read(host).replace(sound, faulty)}\nvar<private> planted: u32;`;
  if (!(await complaints(device, code)).some((text) => text.includes(words))) {
    failures.push(`Tint missed the planted ${faulty}`);
  }
}
const verdict = `Tint accepts all ${names.length} shaders, and catches ${PLANTED.length} planted faults`;
process.stdout.write(`${failures.join("\n") || verdict}\n`);
// Dawn would keep the process alive.
process.exit(failures.length ? 1 : 0);
