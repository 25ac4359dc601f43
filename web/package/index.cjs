// For require() in a Node that cannot require an ES module. Bundlers and newer Nodes take index.js.
class TaggerError extends Error {
  name = "TaggerError";
}

async function load(model) {
  // A copy, since the caller may reuse the bytes while the import waits.
  const isBytes = ArrayBuffer.isView(model) || model instanceof ArrayBuffer;
  const kept = isBytes ? structuredClone(model) : model;
  const module = await import("./index.js");
  try {
    return await module.load(kept);
  } catch (error) {
    throw error instanceof module.TaggerError ? Object.setPrototypeOf(error, TaggerError.prototype) : error;
  }
}

module.exports = { load, TaggerError };
