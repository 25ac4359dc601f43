/** A tagged token. Offsets count UTF-16 code units, so `text` is the input's `slice(start, end)`. */
export interface Token {
  text: string;
  tag: string;
  start: number;
  end: number;
}

export interface Tagger {
  /** The tags of one sentence's tokens. */
  tags(words: Iterable<string> & object): string[];
  /** Splits raw English text into sentences of tokens, and tags them. */
  tagText(text: string): Token[][];
  /** Each of the model's tags, with its meaning if they are Penn's or UPOS, else null. */
  readonly tagset: ReadonlyMap<string, string | null>;
  /** The model's source and licence, or "" if it names none. */
  readonly credit: string;
}

/** Opens the bundled English model, `en-small`, or the bytes of any `.fst` file. */
export function load(model?: ArrayBufferLike | ArrayBufferView): Promise<Tagger>;

/** A model cannot be read or used. The message gives the cause and a remedy. */
export class TaggerError extends Error {}
