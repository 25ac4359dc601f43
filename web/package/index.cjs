// For require() in a Node that cannot require an ES module. Bundlers and newer Nodes take index.js.
class TaggerError extends Error {
  name = "TaggerError";
}

async function load(model) {
  // A copy, since the caller may reuse the bytes while the import waits.
  const isBytes = ArrayBuffer.isView(model) || model instanceof ArrayBuffer;
  const kept = isBytes ? structuredClone(model) : model;
  const module = await import("./index.js");
  // So that the module's errors, from load() or from a tagger, are instances of the class above.
  Object.setPrototypeOf(module.TaggerError.prototype, TaggerError.prototype);
  return module.load(kept);
}

module.exports = { load, TaggerError };
