// Runs the conformance suite on a device of its own, and posts each step to `verification.js`.

import init, { verify } from "./ellipsograph.js";
import { adapterName } from "./gpu.js";
import { messageOf } from "./page.js";

// A panic in the suite leaves its promise pending, and shows only here.
addEventListener("unhandledrejection", ({ reason }) => postMessage({ error: messageOf(reason) }));

try {
  const name = await adapterName();
  await init();
  postMessage({ json: await verify(name, (json, total, table) => postMessage({ json, total, table })) });
} catch (error) {
  postMessage({ error: messageOf(error) });
}
