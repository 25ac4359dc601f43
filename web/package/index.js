// fst-tagger for JavaScript. binding.c is the other half, and describes the rows that it hands over.
import { RUNTIME, TAGSETS } from "./built.js";

const MOST_UNITS = 50_000_000; // more tokens than these hold would exhaust JavaScript's heap
const MOST_MODEL_BYTES = 2 ** 30;
const WORTH_A_NATIVE_COPY = 48; // code units
const AS_TOKENS = 0, AS_WORDS = 1, AS_PHRASES = 2; // as in binding.c
const TAGS = 1, OTHER_TAGS = 3, FEATURES = 4; // a batch's columns
const NO_LEMMA = -1, OWN_LEMMA = -2, SPELLED = 0;
const NOMINAL_TAG = /^(NN|PRP|NOUN|PROPN|PRON)/; // as in runtime/word.py
const strictUtf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const scriptUrl = globalThis.document?.currentScript?.src; // known only while the script starts
let compiled;

export class TaggerError extends Error {
  name = "TaggerError";
}

export async function load(model) {
  const image = model === undefined ? await readBundledModel() : asBytes(model);
  compiled ??= WebAssembly.compile(Uint8Array.from(atob(RUNTIME), (byte) => byte.charCodeAt(0)));
  const { exports } = await WebAssembly.instantiate(await compiled);
  exports._initialize();
  open(exports, image);
  return new Tagger(exports);
}

async function readBundledModel() {
  let url = "en-small.fst";
  try {
    url = await bundledModelUrl();
    if (url.protocol === "file:") return await readInstalledModel(url);
    const response = await fetch(url);
    if (!response.ok) throw new Error(`status ${response.status}`);
    if (response.headers.get("content-type")?.includes("html")) throw new Error("it is a web page");
    return new Uint8Array(await response.arrayBuffer());
  } catch (cause) {
    const remedy = "put the package's en-small.fst there, or pass its bytes to load()";
    throw new TaggerError(`cannot read ${url}: ${cause.message}; ${remedy}`, { cause });
  }
}

async function bundledModelUrl() {
  try {
    return new URL("./en-small.fst", import.meta.url); // webpack and Vite know this form, and copy the file
  } catch {
    // A bundle in CommonJS, or in a plain script, has no import.meta.
    const bundle = typeof __filename === "string" && (await ofNode("url")).pathToFileURL(__filename);
    return new URL("en-small.fst", bundle || scriptUrl || globalThis.location?.href);
  }
}

// A bundler may have moved this code, and left the model in node_modules.
async function readInstalledModel(url) {
  const [{ readFile }, { createRequire }] = await Promise.all([ofNode("fs/promises"), ofNode("module")]);
  try {
    return await readFile(url);
  } catch (failure) {
    try {
      return await readFile(createRequire(url).resolve("fst-tagger/en-small.fst"));
    } catch {
      throw failure;
    }
  }
}

function ofNode(name) {
  const specifier = `node:${name}`; // in a variable, so that bundlers leave it alone
  return import(/* webpackIgnore: true */ /* @vite-ignore */ specifier);
}

// A copy, since the caller may reuse the bytes while load() waits.
function asBytes(model) {
  const isView = ArrayBuffer.isView(model);
  if (!isView && !kindOf(model).endsWith("ArrayBuffer")) {
    const remedy = "pass what readFile(path) or response.arrayBuffer() gives";
    throw new TypeError(`expected the bytes of a .fst file, not ${kindOf(model)}; ${remedy}`);
  }
  if (model.byteLength > MOST_MODEL_BYTES) throw new RangeError("the model is larger than 1 GiB; use a smaller one");
  return new Uint8Array(isView ? model.buffer : model, model.byteOffset, model.byteLength).slice();
}

function open(wasm, image) {
  if (!image.length) throw new TaggerError("the file is empty; copy or compile it again");
  const start = checked(wasm.allocate(image.length));
  new Uint8Array(wasm.memory.buffer).set(image, start);
  const failure = wasm.open(start, image.length);
  if (failure) {
    const cause = stringAt(wasm, failure);
    const section = wasm.unknownSection(start, image.length);
    if (section) throw new TaggerError(`cannot read the artifact's section \`${stringAt(wasm, section)}\`: ${cause}`);
    if (cause === "out of memory") throw outOfMemory();
    if (cause.includes("upgrade")) throw new TaggerError(`cannot read the artifact: ${cause}`);
    if (cause.startsWith("this is not")) throw new TaggerError(`${cause}; make one with \`fst-tagger compile\``);
    throw damaged(cause);
  }
  if (wasm.isBare()) {
    throw new TaggerError("a bare rule list has no lexicon, so it cannot tag words; compile a grammar that has one");
  }
}

class Tagger {
  #wasm;
  #tagNames;
  #analyses; // each one's other tag and features, once they are needed
  #spellings;
  #integers = new Int32Array(0);
  #units;
  #nodeBuffer;

  constructor(wasm) {
    this.#wasm = wasm;
    this.#spellings = new Array(wasm.spellingCount()).fill("");
    this.#tagNames = namesOf(wasm, TAGS);
    try {
      this.credit = String(JSON.parse(stringAt(wasm, wasm.aboutStart(), wasm.aboutLength())).credit ?? "");
    } catch {
      throw damaged("its description cannot be read");
    }
    this.tagset = describeTags(this.#tagNames.slice(1));
    // So that `texts.map(tagger.tagText)` works.
    for (const name of ["tags", "tagText", "annotate", "nounPhrases"]) this[name] = this[name].bind(this);
  }

  tags(words) {
    if (kindOf(words) === "String" || typeof words?.[Symbol.iterator] !== "function") {
      throw new TypeError(`expected an array of tokens, not ${kindOf(words)}; tagText() takes raw text`);
    }
    const list = [...words];
    let total = 0;
    for (let i = 0; i < list.length; i++) {
      if (typeof list[i] !== "string") throw new TypeError(`token ${i} must be a string, not ${kindOf(list[i])}`);
      total += list[i].length;
    }
    if (total + list.length > MOST_UNITS) throw tooLong("sentence");
    const input = this.#address(this.#wasm.reserveInput(4 * list.length + 2 * total));
    for (let i = 0, at = input + 4 * list.length; i < list.length; at += 2 * list[i++].length) {
      this.#integers[(input >>> 2) + i] = list[i].length;
      this.#write(list[i], at);
    }
    const first = this.#address(this.#wasm.tags(list.length)) >>> 1;
    for (let i = 0; i < list.length; i++) list[i] = this.#tagNames[this.#units[first + i]];
    return list;
  }

  tagText(text) {
    return this.#groups(text, AS_TOKENS);
  }

  annotate(text) {
    return this.#groups(text, AS_WORDS);
  }

  nounPhrases(text) {
    return this.#groups(text, AS_PHRASES).map((words) => {
      const start = words[0].start, end = words.at(-1).end;
      const head = words.findLast((word) => NOMINAL_TAG.test(word.upos ?? word.xpos)) ?? words.at(-1);
      return { text: text.slice(start, end), start, end, words, head };
    });
  }

  // The tokens of each sentence or phrase.
  #groups(text, shape) {
    if (typeof text !== "string") {
      const remedy = Array.isArray(text) ? "; tags() takes tokens" : ArrayBuffer.isView(text) ? "; decode it first" : "";
      throw new TypeError(`expected a string, not ${kindOf(text)}${remedy}`);
    }
    if (text.length > MOST_UNITS) throw tooLong("text");
    if (shape !== AS_TOKENS) this.#prepareToAnnotate(shape);
    this.#write(text, this.#address(this.#wasm.reserveInput(2 * text.length)));
    checked(this.#wasm.startText(text.length, shape));
    const groups = [];
    while (this.#wasm.hasMore()) {
      const at = this.#address(this.#wasm.nextRows()) >>> 2;
      if (shape === AS_TOKENS) this.#addTokens(groups, text, at);
      else this.#addWords(groups, text, at);
    }
    return groups;
  }

  #prepareToAnnotate(shape) {
    const wasm = this.#wasm;
    if (!wasm.canGive(shape)) {
      const [part, remedy] = shape === AS_WORDS
        ? ["lemmas or features", "train one on CoNLL-U that has them"]
        : ["chunker", "name a `chunker` in the grammar's settings"];
      const saving = `python -c "import fst_tagger; fst_tagger.load('en').save('en.fst')"`;
      throw new TaggerError(`this model has no ${part}; ${remedy}, or load the model \`en\`, which this saves: ${saving}`);
    }
    if (this.#analyses) return;
    const failure = wasm.openAnnotator(), cause = failure && stringAt(wasm, failure);
    if (failure) throw cause === "out of memory" ? outOfMemory() : damaged(cause);
    const features = namesOf(wasm, FEATURES);
    this.#analyses = namesOf(wasm, OTHER_TAGS).map((tag, i) => ({ otherTag: tag === "_" ? null : tag, feats: features[i] }));
  }

  #addTokens(groups, text, at) {
    const rows = this.#integers, names = this.#tagNames;
    for (let length; (length = rows[at++]); ) {
      const tokens = new Array(length);
      let count = 0;
      for (let i = 0; i < length; i++, at += 4) {
        const slot = rows[at], tag = names[rows[at + 1]], start = rows[at + 2], end = rows[at + 3];
        if (slot === SPELLED) tokens[count - 1].tag += `+${tag}`;
        else tokens[count++] = { text: this.#spelling(slot, text, start, end), tag, start, end };
      }
      if (count < length) tokens.length = count;
      groups.push(tokens);
    }
  }

  #addWords(groups, text, at) {
    const rows = this.#integers, givesUpos = this.#wasm.givesUpos();
    for (let length; (length = rows[at++]); ) {
      const words = new Array(length);
      for (let i = 0; i < length; i++) {
        const slot = rows[at++], tag = this.#tagNames[rows[at++]], start = rows[at++], end = rows[at++];
        const { otherTag = null, feats = "_" } = this.#analyses[rows[at++]] ?? {};
        let spelling = slot === SPELLED ? "" : this.#spelling(slot, text, start, end);
        for (let left = slot === SPELLED ? rows[at++] : 0; left > 0; left--) spelling += String.fromCodePoint(rows[at++]);
        let points = rows[at++], lemma = points === NO_LEMMA ? null : points === OWN_LEMMA ? spelling : "";
        for (; points > 0; points--) lemma += String.fromCodePoint(rows[at++]);
        const upos = givesUpos ? tag : otherTag, xpos = givesUpos ? otherTag : tag;
        words[i] = { text: spelling, start, end, lemma, upos, xpos, feats };
      }
      groups.push(words);
    }
  }

  #spelling(slot, text, start, end) {
    if (slot > 0) return this.#spellings[slot];
    const spelling = text.slice(start, end);
    if (slot < ~0) this.#spellings[~slot] = spelling;
    return spelling;
  }

  #write(text, address) {
    const length = text.length;
    if (length >= WORTH_A_NATIVE_COPY && this.#nodeBuffer) {
      this.#nodeBuffer.write(text, address, 2 * length, "utf16le");
      return;
    }
    const units = this.#units, first = address >>> 1;
    for (let i = 0; i < length; i++) units[first + i] = text.charCodeAt(i);
  }

  // Any call that returns an address may have grown the memory, which empties the old views.
  #address(result) {
    if (!this.#integers.length) {
      const { buffer } = this.#wasm.memory;
      this.#integers = new Int32Array(buffer);
      this.#units = new Uint16Array(buffer);
      this.#nodeBuffer = globalThis.process?.versions?.node && globalThis.Buffer?.from(buffer);
    }
    return checked(result);
  }
}

// The twin of describe_tags in runtime/tagsets.py: a few shared names prove nothing.
function describeTags(tags) {
  const single = tags.filter((tag) => !tag.includes("|"));
  const least = Math.max(3, 0.75 * single.length);
  const known = TAGSETS.map((pairs) => new Map(pairs)).find((set) => single.filter((tag) => set.has(tag)).length >= least);
  return new Map(tags.map((tag) => [tag, known?.get(tag) ?? null]));
}

function namesOf(wasm, column) {
  const name = (_, i) => stringAt(wasm, wasm.nameStart(column, i), wasm.nameLength(column, i));
  try {
    return Array.from({ length: wasm.nameCount(column) }, name);
  } catch {
    throw damaged("a name in it is not UTF-8");
  }
}

function stringAt(wasm, address, length) {
  const bytes = new Uint8Array(wasm.memory.buffer, address >>> 0);
  return strictUtf8.decode(bytes.subarray(0, length ?? bytes.indexOf(0)));
}

function checked(address) {
  if (!address) throw outOfMemory();
  return address >>> 0;
}

const kindOf = (value) => Object.prototype.toString.call(value).slice(8, -1);
const outOfMemory = () => new RangeError("out of memory; use a smaller model, or tag the text in parts");
const damaged = (cause) => new TaggerError(`the artifact is altered or damaged: ${cause}; copy or compile it again`);
const tooLong = (what) =>
  new RangeError(`the ${what} is longer than ${MOST_UNITS.toLocaleString("en")} characters; tag it in parts`);
