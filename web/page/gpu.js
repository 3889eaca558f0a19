// The browser's GPU, for the page and for its worker.

/** The name of the browser's GPU adapter. If there is none, it throws why. */
export async function adapterName() {
  if (!isSecureContext) throw new Error("WebGPU needs a page that comes through https, or from localhost");
  if (!navigator.gpu) throw new Error("This browser has no WebGPU");
  const adapter = await navigator.gpu.requestAdapter();
  if (!adapter) throw new Error("This browser offers no GPU adapter; its settings may have hardware acceleration off");
  askOnlyForKnownLimits();
  // Early versions of WebGPU have no `info`.
  const { description = "", vendor = "", architecture = "", isFallbackAdapter } = adapter.info ?? {};
  const name = description || `${vendor} ${architecture}`.trim() || "unnamed";
  return isFallbackAdapter ? `${name} (software)` : name;
}

/** wgpu asks for every limit that it knows, and a browser refuses those that are newer than itself. */
function askOnlyForKnownLimits() {
  const request = GPUAdapter.prototype.requestDevice;
  GPUAdapter.prototype.requestDevice = function (/** @type {GPUDeviceDescriptor | undefined} */ descriptor) {
    const isKnown = (/** @type {[string, unknown]} */ [name]) => Reflect.get(this.limits, name) !== undefined;
    const requiredLimits = Object.fromEntries(Object.entries(descriptor?.requiredLimits ?? {}).filter(isKnown));
    return request.call(this, { ...descriptor, requiredLimits });
  };
}
