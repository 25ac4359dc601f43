#include "conllu_writer.h"

#include "../../../csrc/utf8.h"
#include "../../../text/csrc/known_words.h"
#include "values.h"

enum { ROW_BYTES = 64 + 2 * LONGEST_NUMBER }; /* at most, apart from its strings */

/* The batch's columns in CoNLL-U's order, in one place that no byte written can alias. */
typedef struct {
    Column columns[FILLED_COLUMNS], chunks;
    int own; /* which has the model's own tags */
} Filling;

static Filling filling_of(const Batch *batch) {
    const Column *all = batch->columns;
    int is_upos = batch->settings->gives_upos;
    for (size_t i = 0; all[LEMMAS].spans && i < batch->count; i++) PREFETCH(all[LEMMAS].text + all[LEMMAS].spans[i].start);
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
            if (column != filling.own && !overwrite && !is_gap(batch->source + at[column] + 1, batch->source + at[column + 1])) continue;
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
    const u8 *text = batch->columns[WORDS].text;
    size_t line_ends = 0;
    for (size_t at = batch->written_to; at < word.start; at++) line_ends += text[at] == '\n' || (text[at] == '\r' && text[at + 1] != '\n');
    return line_ends > 1 && (batch->written_to || batch->settings->first);
}

/* Returns the sentence's end, or 0 if memory runs out. */
static ALWAYS_INLINE size_t put_comments(Batch *batch, Pen *pen, const Column *words, int is_raw_text, size_t i) {
    if (!make_room(batch, pen, ROW_BYTES)) return 0;
    if (is_raw_text) {
        if (batch->settings->marks_paragraphs && starts_paragraph(batch, words->spans[i])) PUT(pen, "# newpar\n");
        PUT(pen, "# sent_id = ");
        *pen->at++ = NUMBER_TO_COME;
        *pen->at++ = '\n';
    }
    PUT(pen, "# text = ");
    for (; words->spans[i].length; i++) {
        if (!make_room(batch, pen, words->spans[i].length)) return 0;
        put_padded(pen, string_in(words->text, words->spans[i]));
        *pen->at = ' ';
        pen->at += !touches(words->spans + i, is_raw_text);
    }
    pen->at[-1] = '\n';
    batch->written_to = words->spans[i].start;
    return i;
}

static int put_range(Batch *batch, Pen *pen, size_t first, size_t last, size_t id) {
    const Column *words = batch->columns + WORDS;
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

static ALWAYS_INLINE int put_cell(Batch *batch, Pen *pen, const Filling *filling, int column, size_t i) {
    PUT(pen, "\t_");
    if (!filling->columns[column].spans) return 1;
    pen->at--;
    return put_value(batch, pen, filling, column, i);
}

/* The words of `don't` follow a range, and then the range says whether a space comes next. */
int fst_write_conllu(Batch *batch) {
    const Filling filling = filling_of(batch);
    const Column words = batch->columns[WORDS];
    const int is_raw_text = batch->is_raw_text, has_chunks = filling.chunks.spans != NULL;
    const size_t most_held = batch->settings->most_held;
    Pen pen;
    if (!take_pen(batch, &pen)) return 0;
    for (size_t start = 0, end; start < batch->count; start = end + 1) {
        if (!(end = put_comments(batch, &pen, &words, is_raw_text, start))) return 0;
        for (size_t i = start, range_end = 0; i < end; i++) {
            size_t last = i;
            while (UNLIKELY(touches(words.spans + last, is_raw_text)) && i >= range_end && is_ending(batch, last + 1)) last++;
            if (UNLIKELY(last > i)) {
                Pen copy = pen; /* so that the pen itself can stay in registers */
                if (!put_range(batch, &copy, i, last, i - start + 1)) return 0;
                pen = copy, range_end = last + 1;
            }
            if (!spill_if_large(batch, &pen, most_held) || !make_room(batch, &pen, ROW_BYTES + (u64)words.spans[i].length)) return 0;
            put_id(&pen, i - start + 1);
            *pen.at++ = '\t';
            put_padded(&pen, string_in(words.text, words.spans[i]));
            if (!put_cell(batch, &pen, &filling, LEMMA_COLUMN, i) || !put_cell(batch, &pen, &filling, UPOS_COLUMN, i) ||
                !put_cell(batch, &pen, &filling, XPOS_COLUMN, i) || !put_cell(batch, &pen, &filling, FEATS_COLUMN, i))
                return 0;
            PUT(&pen, "\t_\t_\t_\t");
            if (has_chunks && !put_chunk(batch, &pen, value_at(&filling.chunks, i))) return 0;
            put_spacing(&pen, has_chunks, touches(words.spans + i, is_raw_text) & (i >= range_end));
        }
        *pen.at++ = '\n';
    }
    return lay_pen(batch, pen);
}
