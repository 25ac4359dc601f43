/** A tagged token. Offsets count UTF-16 code units, so `text` is the input's `slice(start, end)`. */
export interface Token {
  text: string;
  /** Of a token that is several words, such as German `im`, their tags joined by `+`. */
  tag: string;
  start: number;
  end: number;
}

/** A token with CoNLL-U's columns. A lemma or tag that the model lacks is null, and no features is "_".
 * The words of a token such as `im` each have that token's offsets. */
export interface Word {
  text: string;
  start: number;
  end: number;
  lemma: string | null;
  upos: string | null;
  xpos: string | null;
  feats: string;
}

/** A noun phrase, whose `text` is the input's `slice(start, end)`. */
export interface Span {
  text: string;
  start: number;
  end: number;
  /** Its words, as `annotate` gives them. */
  words: Word[];
  /** The last noun or pronoun, else the last word. `head.lemma` is what the phrase names. */
  head: Word;
}

export interface Tagger {
  /** The tags of one sentence's tokens. */
  tags(words: Iterable<string> & object): string[];
  /** Splits raw text into sentences of tokens, and tags them. */
  tagText(text: string): Token[][];
  /** The same with lemmas and features. Throws a `TaggerError` if the model has neither; `en` has both. */
  annotate(text: string): Word[][];
  /** The base noun phrases of raw text, in order. Throws a `TaggerError` if the model has no chunker. */
  nounPhrases(text: string): Span[];
  /** Each of the model's tags, with its meaning if they are Penn's or UPOS, else null. */
  readonly tagset: ReadonlyMap<string, string | null>;
  /** The model's source and licence, or "" if it names none. */
  readonly credit: string;
}

/** Opens the bundled English model, `en-small`, or the bytes of any `.fst` file. */
export function load(model?: ArrayBufferLike | ArrayBufferView): Promise<Tagger>;

/** A model cannot be read or used. The message gives the cause and a remedy. */
export class TaggerError extends Error {}
