// Text from the user or from a model reaches the page as text nodes only.
import { load } from "fst-tagger";

const TOKENS_AT_ONCE = 1000; // drawing is far slower than tagging
const HINT = "Point at a word or tap it, or press Tab and then the arrow keys.";
const FAMILIES = Object.entries({
  noun: /^(NN|NOUN|PROPN)/,
  verb: /^(VB|MD|VERB|AUX)/,
  adjective: /^(JJ|ADJ)/,
  adverb: /^(RB|WRB|ADV)/,
  pronoun: /^(PRP|WP|PRON)/,
});
const byId = (id) => document.getElementById(id);
const [input, tagged] = [byId("text"), byId("tagged")];

let tagger;
let latestModel = 0;
let room = TOKENS_AT_ONCE;
let drawn = []; // the element of each token that is shown
let chosen = -1;

function element(name, className, ...children) {
  const made = Object.assign(document.createElement(name), { className });
  made.append(...children); // a string becomes a text node
  return made;
}

const meaningOf = (tag) => tagger.tagset.get(tag) ?? "a tag of this model's own";
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

// Tags whose meaning is unknown take the colours in turn.
function familyOf(tag) {
  if (tagger.tagset.get(tag)) return FAMILIES.find(([, names]) => names.test(tag))?.[0] ?? "other";
  return FAMILIES[[...tagger.tagset.keys()].indexOf(tag) % FAMILIES.length][0];
}

function drawToken({ text, tag }, family) {
  const token = element("span", `token ${family}`, element("bdi", "word", text), " ", element("bdi", "tag", tag), " ");
  token.title = `${tag}: ${meaningOf(tag)}`;
  drawn.push(token);
  return token;
}

function draw() {
  if (!tagger) return;
  let sentences = [];
  try {
    sentences = tagger.tagText(input.value);
  } catch (error) {
    byId("error").textContent = error.message;
  }
  choose(-1);
  drawn = [];
  const families = new Map();
  const lines = [];
  for (const sentence of sentences) {
    if (drawn.length === room) break;
    const line = element("p", "sentence");
    for (const token of sentence.slice(0, room - drawn.length)) {
      if (!families.has(token.tag)) families.set(token.tag, familyOf(token.tag));
      line.append(drawToken(token, families.get(token.tag)));
    }
    lines.push(line);
  }
  tagged.replaceChildren(...lines);
  const entry = (tag) => element("div", families.get(tag), element("dt", "tag", tag), element("dd", "", meaningOf(tag)));
  byId("legend").replaceChildren(...[...families.keys()].sort().map(entry));
  const total = sentences.reduce((sum, sentence) => sum + sentence.length, 0);
  const part = drawn.length < total ? `the first ${drawn.length.toLocaleString("en")} of ` : "";
  byId("count").textContent = `${part}${counted(total, "token")} in ${counted(sentences.length, "sentence")}`;
  byId("more").hidden = !part;
}

function choose(index) {
  drawn[chosen]?.classList.remove("chosen");
  const token = drawn[(chosen = index)];
  token?.classList.add("chosen");
  const detail = token ? `“${token.firstChild.textContent}” is ${token.title}` : HINT;
  if (byId("detail").textContent !== detail) byId("detail").textContent = detail;
}

// A model that fails to open leaves the last one in use. Of two that overlap, the later wins.
async function useModel(name, read) {
  const turn = ++latestModel;
  try {
    const opened = await load(await read());
    if (turn !== latestModel) return;
    tagger = opened;
  } catch (error) {
    if (turn === latestModel) byId("error").textContent = `${name}: ${error.message}`;
    return;
  }
  byId("error").textContent = "";
  byId("model").textContent = name;
  byId("credit").textContent = tagger.credit;
  byId("reset").hidden = read === readBundled;
  draw();
}

function readBundled() {
  const text = atob(byId("bundled").textContent);
  return new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
}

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
byId("reset").addEventListener("click", () => {
  byId("choose").focus();
  useModel("en-small", readBundled);
});
for (const type of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return; // dragged text is the text box's business
    event.preventDefault();
    document.body.classList.toggle("dropping", type === "dragover");
    if (type === "drop") useFile(event.dataTransfer.files[0]);
  });
}
useModel("en-small", readBundled);
