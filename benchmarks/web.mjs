// The race that web.py runs. Usage: node web.mjs TEXT; prints JSON.
import { readFileSync } from "node:fs";
import { load } from "fst-tagger";
import model from "wink-eng-lite-web-model";
import winkNLP from "wink-nlp";

const ROUNDS = 5;
const paragraphs = readFileSync(process.argv[2], "utf8").split("\n");
const tagger = await load();
const wink = winkNLP(model, ["sbd", "pos"]); // sentences and tags, and none of its other work

// Each returns how many tokens it tagged.
const taggers = {
  tagText: (text) => tagger.tagText(text).reduce((sum, sentence) => sum + sentence.length, 0),
  "wink-nlp": (text) => wink.readDoc(text).tokens().out(wink.its.pos).length,
};
const calls = {
  "A paragraph": (texts) => texts,
  "A megabyte": (texts) => [texts.join("\n\n")],
};

// Every round has text that neither has seen, and they take turns, so that noise falls on both alike.
const parts = Object.keys(calls).length * ROUNDS;
const speeds = {};
let part = 0;
for (const [call, group] of Object.entries(calls)) {
  speeds[call] = { tagText: [], "wink-nlp": [] };
  for (let round = 0; round < ROUNDS; round++, part++) {
    const texts = group(paragraphs.filter((_, i) => i % parts === part));
    for (const [name, tag] of Object.entries(taggers)) {
      const start = process.cpuUsage(); // of all threads, so the compiler and the collector count
      const tokens = texts.reduce((sum, text) => sum + tag(text), 0);
      const { user, system } = process.cpuUsage(start);
      speeds[call][name].push((1e6 * tokens) / (user + system));
    }
  }
}
console.log(JSON.stringify(speeds));
