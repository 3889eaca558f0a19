// Loads the rest of the page, so that a failed download of any part has its message.

try {
  await import("./main.js");
  document.getElementById("loading")?.remove();
} catch (error) {
  const reason = error instanceof Error ? error.message : error;
  const textContent = `The page could not load its program (${reason}). Check the connection, and reload the page.`;
  Object.assign(document.getElementById("loading") ?? {}, { textContent, className: "failed" });
  // A script that opened the page with `?verify` is waiting for a report.
  const report = JSON.stringify({ passed: false, error: textContent, backends: [] }, null, 2);
  Object.assign(document.getElementById("report") ?? {}, { textContent: report });
}

export {};
