// Text from the user or from a model reaches the page as text nodes only.
import { load } from "fst-tagger";

const TOKENS_AT_ONCE = 1000; // drawing is far slower than tagging
const ROUND = 3, TOO_LONG_TO_REPEAT = 50; // milliseconds. A browser's clock may tick only once in each.
const HINT = "Point at a word or tap it, or press Tab and then the arrow keys.";
const FAMILIES = Object.entries({
  noun: /^(NN|NOUN|PROPN)/,
  verb: /^(VB|MD|VERB|AUX)/,
  adjective: /^(JJ|ADJ)/,
  adverb: /^(RB|WRB|ADV)/,
  pronoun: /^(PRP|WP|PRON)/,
});
const JOBS = Object.entries({ tagText: "Tagging took", annotate: "with lemmas,", nounPhrases: "finding noun phrases," });
const byId = (id) => document.getElementById(id);
const [input, tagged] = [byId("text"), byId("tagged")];
const bundled = document.querySelectorAll("#models button[value]");

let tagger;
let jobs; // those of the three that the model can do
let modelName = "none";
let latestModel = 0;
let room = TOKENS_AT_ONCE;
let drawn = []; // the element of each token that is shown
let chosen = -1;

function element(name, className, ...children) {
  const made = Object.assign(document.createElement(name), { className });
  made.append(...children); // a string becomes a text node
  return made;
}

// A token that is several words has their tags, joined by `+`.
const tagsIn = (tag) => (tagger.tagset.has(tag) ? [tag] : tag.split("+"));
const meaningOf = (tag) => tagsIn(tag).map((each) => tagger.tagset.get(each) ?? "a tag of this model's own").join(" + ");
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
const partOf = (shown, all, noun) => (shown < all ? `the first ${shown.toLocaleString("en")} of ` : "") + counted(all, noun);

// Tags whose meaning is unknown take the colours in turn.
function familyOf(whole) {
  const [tag] = tagsIn(whole);
  if (tagger.tagset.get(tag)) return FAMILIES.find(([, names]) => names.test(tag))?.[0] ?? "other";
  return FAMILIES.at([...tagger.tagset.keys()].indexOf(tag) % FAMILIES.length)[0];
}

// A short text is tagged between two ticks of the clock, so it is tagged again and again.
function timeRound(job, text) {
  const start = performance.now();
  let result, elapsed, runs = 0;
  do {
    for (const goal = 2 * runs + 1; runs < goal; runs++) result = tagger[job](text);
    elapsed = performance.now() - start;
  } while (elapsed < ROUND && runs < 10_000);
  return { result, milliseconds: elapsed / runs };
}

// Whatever else the computer does would spoil a single round.
function timed(job, text) {
  let { result, milliseconds } = timeRound(job, text);
  const isRepeated = milliseconds < TOO_LONG_TO_REPEAT;
  for (let i = 0; isRepeated && i < 2; i++) milliseconds = Math.min(milliseconds, timeRound(job, text).milliseconds);
  return { result, isRepeated, milliseconds };
}

function duration(milliseconds) {
  const [amount, unit] = milliseconds < 1 ? [1000 * milliseconds, "µs"] : [milliseconds, "ms"];
  return `${amount.toLocaleString("en", { maximumSignificantDigits: 2 })}\u00a0${unit}`;
}

// Returns the result of each job, and shows the time that it took.
function runJobs(text) {
  const results = {}, times = [];
  let wasRepeated = false;
  try {
    for (const [job, label] of text.trim() ? jobs : []) {
      const { result, isRepeated, milliseconds } = timed(job, text);
      results[job] = result;
      wasRepeated ||= isRepeated;
      times.push(`${times.length ? "; " : ""}${label} `, element("strong", "", duration(milliseconds)));
    }
  } catch (error) {
    byId("error").textContent = error.message;
  }
  const ending = wasRepeated ? " (at best, when repeated)." : ".";
  byId("time").replaceChildren(...times, times.length ? ending : "");
  return results;
}

// This also has the browser compile the job, which would else count as the first text's time.
// A damaged part is not a missing one, so its job stays and shows the error.
function canDo([job]) {
  try {
    return Boolean(tagger[job]("Zorbly, it's the 1st text. Does it work?"));
  } catch (error) {
    return !error.message.startsWith("this model has no ");
  }
}

function drawToken({ text, tag }, words, family) {
  const lemma = words.map((word) => word.lemma).filter(Boolean).join("+");
  const token = element("span", `token ${family}`, element("bdi", "word", text), " ", element("bdi", "tag", tag), " ");
  token.title = `${tag}: ${meaningOf(tag)}`;
  if (lemma) {
    token.append(element("bdi", "lemma", lemma), " ");
    token.title += `; lemma “${lemma}”`;
  }
  for (const { feats } of words) if (feats !== "_") token.title += `; ${feats.replaceAll("|", ", ")}`;
  drawn.push(token);
  return token;
}

function drawPhrase({ text, head }) {
  const named = head.lemma ? [" → ", element("bdi", "lemma", head.lemma)] : [];
  return element("li", "", element("bdi", "phrase", text), ...named);
}

function drawPhrases(phrases, end) {
  const shown = phrases.filter((phrase) => phrase.start < end);
  byId("phrases-part").hidden = !jobs.some(([job]) => job === "nounPhrases");
  byId("phrases").replaceChildren(...shown.map(drawPhrase));
  const heads = shown.some(({ head }) => head.lemma) ? ", with the lemma of each one's head" : "";
  byId("phrase-count").textContent = partOf(shown.length, phrases.length, "phrase") + heads;
}

function draw() {
  if (!tagger) return;
  const { tagText: sentences = [], annotate: words, nounPhrases: phrases = [] } = runJobs(input.value);
  choose(-1);
  drawn = [];
  const families = new Map();
  const lines = [];
  let end = 0; // of the last token that is shown
  for (const [i, sentence] of sentences.entries()) {
    if (drawn.length === room) break;
    const line = element("p", "sentence");
    let next = 0;
    for (const token of sentence.slice(0, room - drawn.length)) {
      const its = [];
      while (words?.[i][next]?.start === token.start) its.push(words[i][next++]);
      if (!families.has(token.tag)) families.set(token.tag, familyOf(token.tag));
      line.append(drawToken(token, its, families.get(token.tag)));
      end = token.end;
    }
    lines.push(line);
  }
  tagged.replaceChildren(...lines);
  drawPhrases(phrases, end);
  const entry = (tag) => element("div", families.get(tag), element("dt", "tag", tag), element("dd", "", meaningOf(tag)));
  byId("legend").replaceChildren(...[...families.keys()].sort().map(entry));
  const total = sentences.reduce((sum, sentence) => sum + sentence.length, 0);
  byId("count").textContent = `${partOf(drawn.length, total, "token")} in ${counted(sentences.length, "sentence")}`;
  byId("more").hidden = drawn.length === total;
}

function choose(index) {
  drawn[chosen]?.classList.remove("chosen");
  const token = drawn[(chosen = index)];
  token?.classList.add("chosen");
  const detail = token ? `“${token.firstChild.textContent}” is ${token.title}` : HINT;
  if (byId("detail").textContent !== detail) byId("detail").textContent = detail;
}

// A model that fails to open leaves the last one in use. Of two that overlap, the later wins.
async function useModel(name, read, button) {
  const turn = ++latestModel;
  byId("model").textContent = "loading…";
  try {
    const opened = await load(await read());
    if (turn !== latestModel) return;
    tagger = opened;
  } catch (error) {
    if (turn !== latestModel) return;
    byId("error").textContent = `${name}: ${error.message}`;
    byId("model").textContent = modelName;
    return;
  }
  jobs = JOBS.filter(canDo);
  byId("error").textContent = "";
  byId("model").textContent = modelName = name;
  byId("credit").textContent = tagger.credit;
  for (const each of bundled) each.setAttribute("aria-pressed", each === button);
  draw();
}

async function readBundled(name) {
  if (name === "en" && document.readyState === "loading") {
    await new Promise((resolve) => document.addEventListener("DOMContentLoaded", resolve));
  }
  const text = atob(byId(`packed-${name}`).textContent);
  const packed = new Uint8Array(text.length);
  for (let i = 0; i < packed.length; i++) packed[i] = text.charCodeAt(i);
  return new Response(new Response(packed).body.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}

const useBundled = (button) => useModel(button.value, () => readBundled(button.value), button);
const useFile = (file) => file && useModel(file.name, () => file.arrayBuffer());

input.addEventListener("input", () => {
  room = TOKENS_AT_ONCE;
  byId("error").textContent = "";
  draw();
});
byId("more").addEventListener("click", () => {
  room += TOKENS_AT_ONCE;
  draw();
});
for (const type of ["pointermove", "click"]) {
  tagged.addEventListener(type, ({ target }) => {
    const token = target.closest(".token");
    if (token) choose(drawn.indexOf(token));
  });
}
tagged.addEventListener("keydown", (event) => {
  const wanted = { ArrowLeft: chosen - 1, ArrowRight: chosen + 1, Home: 0, End: drawn.length }[event.key];
  if (wanted === undefined || event.altKey || event.metaKey) return;
  event.preventDefault();
  choose(Math.max(0, Math.min(wanted, drawn.length - 1)));
  drawn[chosen]?.scrollIntoView({ block: "nearest" });
});
byId("choose").addEventListener("click", () => byId("file").click());
byId("file").addEventListener("change", ({ target }) => {
  useFile(target.files[0]);
  target.value = ""; // so that the same file can be chosen again, once it is recompiled
});
for (const button of bundled) button.addEventListener("click", () => useBundled(button));
for (const type of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return; // dragged text is the text box's business
    event.preventDefault();
    document.body.classList.toggle("dropping", type === "dragover");
    if (type === "drop") useFile(event.dataTransfer.files[0]);
  });
}
useBundled(bundled[0]);
