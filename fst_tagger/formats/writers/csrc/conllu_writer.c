#include "conllu_writer.h"

#include "../../../csrc/utf8.h"
#include "../../../text/csrc/known_words.h"
#include "values.h"

enum { ROW_BYTES = 64 + 2 * LONGEST_NUMBER }; /* at most, apart from its strings */
enum { LONG_SENTENCE = 100, TAIL_BYTES = 80, TAILS = 512 };

/* The batch's columns in CoNLL-U's order, in one place that no byte written can alias. */
typedef struct {
    Column columns[FILLED_COLUMNS], chunks;
    int own; /* which has the model's own tags */
} Filling;

static Filling filling_of(const Batch *batch) {
    const Column *all = batch->columns;
    int is_upos = batch->settings->gives_upos;
    return (Filling){{all[LEMMAS], all[is_upos ? TAGS : OTHER_TAGS], all[is_upos ? OTHER_TAGS : TAGS], all[FEATURES]},
                     all[CHUNKS], is_upos ? UPOS_COLUMN : XPOS_COLUMN};
}

static ALWAYS_INLINE int put_value(Batch *batch, Pen *pen, const Filling *filling, int column, size_t i) {
    fst_string value = shown_at(filling->columns + column, i);
    if (!make_room(batch, pen, ROW_BYTES + (u64)value.length)) return 0;
    (column == FEATS_COLUMN ? put_wide : put_padded)(pen, value);
    return 1;
}

static ALWAYS_INLINE int put_chunk(Batch *batch, Pen *pen, fst_string label) {
    if (!make_room(batch, pen, ROW_BYTES + (u64)label.length)) return 0;
    PUT(pen, "Chunk=");
    put_padded(pen, label);
    return 1;
}

static ALWAYS_INLINE int put_between(Batch *batch, Pen *pen, size_t start, size_t end) {
    if (!make_room(batch, pen, end - start)) return 0;
    put_wide(pen, (fst_string){(const char *)batch->source + start, end - start});
    return 1;
}

/* The items of MISC that follow a new chunk label. */
static int put_other_items(Batch *batch, Pen *pen, Span misc) {
    if (!make_room(batch, pen, misc.length)) return 0;
    for (const u8 *at = batch->source + misc.start, *end = at + misc.length, *stop; at <= end; at = stop + 1) {
        for (stop = at; stop < end && *stop != '|';) stop++;
        if ((stop - at == 1 && *at == '_') || (stop - at >= 6 && !memcmp(at, "Chunk=", 6))) continue;
        *pen->at++ = '|';
        put_bytes(pen, at, (size_t)(stop - at));
    }
    return 1;
}

static int is_gap(const u8 *at, const u8 *end) {
    while (at < end && *at == ' ') at++;
    for (at += at < end && *at == '_'; at < end && *at == ' ';) at++;
    return at == end;
}

int fst_fill_conllu(Batch *batch) {
    const Filling filling = filling_of(batch);
    const Tabs *rows = batch->buffers->kept.at;
    const int overwrite = batch->settings->overwrite;
    Pen pen;
    if (!take_pen(batch, &pen)) return 0;
    for (size_t i = 0, copied = batch->start; i < batch->count; i++) {
        const u32 *at = rows[i].at;
        if (!batch->columns[WORDS].spans[i].length) {
            if (!put_between(batch, &pen, copied, at[0])) return 0;
            *pen.at++ = '\n';
            copied = at[1];
            continue;
        }
        for (int column = 0; column < FILLED_COLUMNS; column++) {
            if (!filling.columns[column].spans) continue;
            if (column != filling.own && !overwrite &&
                !is_gap(batch->source + at[column] + 1, batch->source + at[column + 1]))
                continue;
            if (!put_between(batch, &pen, copied, at[column] + 1) || !put_value(batch, &pen, &filling, column, i)) return 0;
            copied = at[column + 1];
        }
        if (!filling.chunks.spans) continue;
        Span misc = rows[i].misc;
        if (!put_between(batch, &pen, copied, misc.start) || !put_chunk(batch, &pen, value_at(&filling.chunks, i)) ||
            !put_other_items(batch, &pen, misc))
            return 0;
        copied = misc.start + misc.length;
    }
    return lay_pen(batch, pen);
}

static size_t apostrophe_length(const u8 *at) {
    if (*at == '\'' || *at == '`') return 1;
    if (!memcmp(at, "\xC2\xB4", 2) || !memcmp(at, "\xCA\xBC", 2)) return 2;
    return at[0] == 0xE2 && at[1] == 0x80 && (at[2] | 1) == 0x99 ? 3 : 0;
}

/* Python lowers the word first, which turns a dotted capital I into a letter and a mark. */
static int ends_in_alnum(const Batch *batch, const u8 *start, const u8 *end) {
    while (end > start && end[-1] == '.') end--;
    const u8 *last = end;
    while (last > start && (*--last & 0xC0) == 0x80) continue;
    if (last == end) return 0;
    u32 point = fst_next_point(&last, end);
    return point < 0x80 ? is_alnum((u8)point) : point != 0x130 && batch->settings->is_alnum(point);
}

static int is_possessive(fst_string tag) {
    return (tag.length == 3 && !memcmp(tag.start, "POS", 3)) || (tag.length == 4 && !memcmp(tag.start, "PART", 4));
}

/* Whether word i and the one that it touches on its left are one token, as UD has it. */
static int is_ending(const Batch *batch, size_t i) {
    const KnownWords *known = batch->splitter->known_words.at;
    const Column *words = batch->columns + WORDS;
    const u8 *word = words->text + words->spans[i].start, *end = word + words->spans[i].length;
    const u8 *before = words->text + words->spans[i - 1].start;
    size_t mark = apostrophe_length(word);
    if (word + mark == end)
        return (word[-1] | 32) == 's' && is_possessive(value_at(batch->columns + TAGS, i));
    if (mark) return word + mark < end && lists_of(known, word + mark, end) & CLITIC && ends_in_alnum(batch, before, word);
    if (!is_letter(*word)) return 0;
    if ((*word | 32) == 'n' && (mark = apostrophe_length(word + 1)) && word + mark + 2 == end)
        return (end[-1] | 32) == 't' && ends_in_alnum(batch, before, word);
    return lists_of(known, before, end) >> CUT_SHIFT == (u32)(word - before);
}

/* Whether the next word follows with no space. */
static inline int touches(const Span *word, int is_raw_text) {
    return is_raw_text & (word[0].start + word[0].length == word[1].start) & (word[1].length != 0);
}

/* MISC and the line's end, after a chunk label or without one. */
static inline void put_spacing(Pen *pen, int has_label, int is_touching) {
    static const char endings[2][2][16] = {{"_\n", "SpaceAfter=No\n"}, {"\n", "|SpaceAfter=No\n"}};
    memcpy(pen->at, endings[has_label][is_touching], 16);
    pen->at += 2 - has_label + (12 + 2 * has_label) * is_touching;
}

/* Whether an empty line stands between the last sentence and this one. */
static int starts_paragraph(const Batch *batch, Span word) {
    const u8 *text = batch->places.text;
    size_t line_ends = 0;
    for (size_t at = batch->written_to; at < word.start; at++)
        line_ends += text[at] == '\n' || (text[at] == '\r' && text[at + 1] != '\n');
    return line_ends > 1 && (batch->written_to || batch->settings->first);
}

/* Whether the sentence's text needs no change: one space at most stands between its words. It finds the end. */
static inline int is_spaced_plainly(const Column *words, size_t *i, int shares_tokens) {
    u32 odd = 0;
    const Span *word = words->spans + *i;
    for (; word[1].length; word++) {
        u32 end = word->start + word->length;
        odd |= (word[1].start - end - (words->text[end] == ' ')) & -(u32)(!shares_tokens || word[1].start != word->start);
    }
    *i = (size_t)(word - words->spans) + 1;
    return !odd;
}

/* Returns the sentence's end, or 0 if memory runs out. */
static NEVER_INLINE size_t put_comments(Batch *batch, size_t first) {
    const Column words = batch->tokens;
    size_t end = first;
    int is_plain = (batch->spelled_bytes ? is_spaced_plainly(&words, &end, 1) : is_spaced_plainly(&words, &end, 0)) && batch->is_raw_text;
    Span last = words.spans[end - 1], all = {words.spans[first].start, last.start + last.length - words.spans[first].start};
    Pen pen = pen_of(batch);
    if (!make_room(batch, &pen, ROW_BYTES + (u64)all.length + (end - first))) return 0;
    if (batch->is_raw_text) {
        if (batch->settings->marks_paragraphs && starts_paragraph(batch, batch->places.spans[first]))
            PUT(&pen, "# newpar\n");
        PUT(&pen, "# sent_id = ");
        if (batch->settings->sentences) put_number(&pen, ++*batch->settings->sentences);
        else *pen.at++ = NUMBER_TO_COME;
        *pen.at++ = '\n';
    }
    PUT(&pen, "# text = ");
    if (is_plain) put_wide(&pen, string_in(words.text, all)), pen.at++;
    for (size_t i = first; !is_plain && i < end; i++) {
        if (shares_token(batch, i + 1)) continue;
        put_padded(&pen, string_in(words.text, words.spans[i]));
        *pen.at = ' ';
        pen.at += !touches(words.spans + i, batch->is_raw_text);
    }
    pen.at[-1] = '\n';
    batch->written_to = batch->places.spans[end].start;
    return lay_pen(batch, pen), end;
}

static int put_range(Batch *batch, Pen *pen, size_t first, size_t last, size_t id) {
    const Column *words = &batch->tokens;
    const Span *spans = words->spans;
    Span token = {spans[first].start, spans[last].start + spans[last].length - spans[first].start};
    if (!make_room(batch, pen, ROW_BYTES + (u64)token.length)) return 0;
    put_id(pen, id);
    *pen->at++ = '-';
    put_id(pen, id + last - first);
    *pen->at++ = '\t';
    put_padded(pen, string_in(words->text, token));
    PUT(pen, "\t_\t_\t_\t_\t_\t_\t_\t");
    put_spacing(pen, 0, touches(spans + last, 1));
    return 1;
}

/* What a row has between its lemma and MISC. A tag and an analysis settle it, so the last few are kept. */
typedef struct {
    u8 text[TAIL_BYTES];
    u32 key, length;
} Tail;

static NEVER_INLINE int put_tail(Batch *batch, const Filling *filling, size_t i, Tail *kept, u32 key) {
    Pen pen = pen_of(batch);
    const size_t start = batch->written;
    for (int column = UPOS_COLUMN; column < FILLED_COLUMNS; column++) {
        PUT(&pen, "\t_");
        if (filling->columns[column].spans && (pen.at--, !put_value(batch, &pen, filling, column, i))) return 0;
    }
    PUT(&pen, "\t_\t_\t_\t");
    lay_pen(batch, pen);
    size_t length = batch->written - start;
    if (length <= TAIL_BYTES && batch->columns[TAGS].numbers)
        memcpy(kept->text, pen.at - length, length), kept->key = key, kept->length = (u32)length;
    return 1;
}

/* Such a word starts no range. */
static int has_space(const Batch *batch, size_t i) {
    fst_string word = value_at(batch->columns + WORDS, i);
    return batch->splitter->options->terms && memchr(word.start, ' ', word.length);
}

/* The words of `don't` or `im` follow a range, and then the range says whether a space comes next. Returns the end
 * of the token that starts with word i, or 0 if memory runs out. */
static NEVER_INLINE size_t put_any_range(Batch *batch, size_t i, size_t id) {
    size_t last = i;
    if (batch->splitter->options->learned)
        while (shares_token(batch, last + 1)) last++;
    else
        while (touches(batch->tokens.spans + last, 1) && is_ending(batch, last + 1) && !has_space(batch, last)) last++;
    Pen pen = pen_of(batch);
    return last == i || (put_range(batch, &pen, i, last, id) && lay_pen(batch, pen)) ? last + 1 : 0;
}

static ALWAYS_INLINE int write_new_rows(Batch *batch, Tail *tails, int has_lemmas, int has_chunks, int is_learned) {
    const Filling filling = filling_of(batch);
    const Column words = batch->columns[WORDS], lemmas = batch->columns[LEMMAS];
    const u16 *tags = batch->tags, *analyses = batch->columns[batch->columns[FEATURES].spans ? FEATURES : OTHER_TAGS].numbers;
    const Span *tokens = is_learned ? batch->tokens.spans : words.spans;
    const size_t most_held = batch->settings->most_held;
    const int is_raw_text = batch->is_raw_text;
    Pen pen;
    if (!take_pen(batch, &pen)) return 0;
    if (!analyses) analyses = tags;
    for (size_t start = 0, end; start < batch->count; start = end + 1) {
        if (!spill_if_large(batch, &pen, most_held) || !lay_pen(batch, pen) || !(end = put_comments(batch, start))) return 0;
        pen = pen_of(batch);
        for (size_t i = start, token_end = 0; i < end; i++) {
            const Span word = words.spans[i], token = tokens[i], next = tokens[i + 1];
            int is_touching = is_raw_text & (token.start + token.length == next.start) & (next.length != 0);
            /* In English, most words that touch another are a comma or a stop. */
            const int may_start_range = is_learned ? token.start == next.start : is_touching & ((words.text[next.start] | 2) != '.');
            if (UNLIKELY(may_start_range | (i < token_end))) {
                int is_first = i >= token_end;
                if (is_first && (!lay_pen(batch, pen) || !(token_end = put_any_range(batch, i, i - start + 1)))) return 0;
                if (is_first) pen = pen_of(batch);
                is_touching = is_first && token_end == i + 1;
            }
            if (UNLIKELY(i - start > LONG_SENTENCE) && !spill_if_large(batch, &pen, most_held)) return 0;
            fst_string lemma = has_lemmas ? shown_at(&lemmas, i) : (fst_string){NULL, 0};
            if (!make_room(batch, &pen, ROW_BYTES + TAIL_BYTES + (u64)word.length + lemma.length)) return 0;
            put_id(&pen, i - start + 1);
            *pen.at++ = '\t';
            put_padded(&pen, string_in(words.text, word));
            PUT(&pen, "\t_");
            if (has_lemmas) pen.at--, put_padded(&pen, lemma);
            const u32 key = (u32)tags[i] << 16 | analyses[i];
            Tail *tail = tails + analyses[i] % TAILS;
            if (UNLIKELY(tail->key != key)) {
                if (!lay_pen(batch, pen) || !put_tail(batch, &filling, i, tail, key)) return 0;
                pen = pen_of(batch);
            } else {
                memcpy(pen.at, tail->text, has_lemmas ? TAIL_BYTES : 32);
                if (UNLIKELY(!has_lemmas && tail->length > 32)) memcpy(pen.at, tail->text, TAIL_BYTES);
                pen.at += tail->length;
            }
            if (has_chunks && !put_chunk(batch, &pen, value_at(&filling.chunks, i))) return 0;
            put_spacing(&pen, has_chunks, is_touching);
        }
        *pen.at++ = '\n';
    }
    return lay_pen(batch, pen);
}

int fst_write_conllu(Batch *batch) {
    /* No reader whose words come without rows has records. */
    Tail *tails = fst_reserve(batch->memory, &batch->buffers->records, TAILS * sizeof(Tail));
    for (size_t i = 0; tails && !batch->start && i < TAILS; i++) tails[i].key = UINT32_MAX;
    if (!tails) return 0;
    const int has_lemmas = batch->columns[LEMMAS].spans != NULL, has_chunks = batch->columns[CHUNKS].spans != NULL;
    if (batch->is_raw_text && batch->splitter->options->learned) return write_new_rows(batch, tails, has_lemmas, has_chunks, 1);
    if (has_chunks) return write_new_rows(batch, tails, has_lemmas, 1, 0);
    return has_lemmas ? write_new_rows(batch, tails, 1, 0, 0) : write_new_rows(batch, tails, 0, 0, 0);
}
