/* Writes CoNLL-U: fills in the rows that were read, or makes rows for words that came without.
 * formats/conllu_writing.py is the twin. Composing accents is left to the caller. */
#include "conllu.h"
#include "text.h"

enum { ROW_BYTES = 64 + 2 * LONGEST_NUMBER }; /* at most, apart from its strings */

/* What a model writes in one of the columns. */
typedef enum { NO_VALUE, OWN_TAG, THE_LEMMA, THE_OTHER_TAG, THE_FEATURES } Value;
typedef struct { Value values[FILLED_COLUMNS]; } Filling;

static Filling filling_of(const fst_model *m, u32 gives) {
    Filling filling = {{NO_VALUE}};
    int is_upos = m->flags & UPOS_TAGS;
    filling.values[is_upos ? UPOS_COLUMN : XPOS_COLUMN] = OWN_TAG;
    if (gives & HAS_LEMMAS) filling.values[LEMMA_COLUMN] = THE_LEMMA;
    if (gives & HAS_OTHER_TAGS) filling.values[is_upos ? XPOS_COLUMN : UPOS_COLUMN] = THE_OTHER_TAG;
    if (gives & HAS_FEATURES) filling.values[FEATS_COLUMN] = THE_FEATURES;
    return filling;
}

static inline u64 value_bytes(const fst_model *m, const Extras *extras, size_t i) {
    u64 bytes = m->longest_tag + FILLED_COLUMNS;
    if (!extras->gives) return bytes;
    return bytes + lemma_at(extras, i).length + analysis_at(extras, i, OTHER_TAG).length +
           analysis_at(extras, i, FEATURES).length;
}

static inline void put_value(Pen *pen, const Batch *batch, const Extras *extras, size_t i, Value value) {
    u8 *start = pen->at;
    if (value == OWN_TAG)
        put_tag(pen, batch->workspace->model, batch->tags[i]);
    else if (value == THE_LEMMA)
        put_padded(pen, (const u8 *)lemma_at(extras, i).start, lemma_at(extras, i).length);
    else if (value != NO_VALUE)
        put_stored(pen, analysis_at(extras, i, value == THE_FEATURES ? FEATURES : OTHER_TAG),
                   extras->conversion->annotator->text);
    if (pen->at == start) *pen->at++ = '_';
}

static inline void put_between(Pen *pen, const u8 *text, size_t start, size_t end) {
    memcpy(pen->at, text + start, SPARE_BYTES);
    if (end - start > SPARE_BYTES) memcpy(pen->at, text + start, end - start);
    pen->at += end - start;
}

void fst_fill_conllu(Batch *batch, const Extras *extras) {
    const fst_model *m = batch->workspace->model;
    const Filling filling = filling_of(m, extras->gives);
    const Tabs *rows = batch->workspace->given.at;
    Pen pen;
    if (!take_pen(batch, &pen)) return;
    for (size_t i = 0, copied = batch->start; i < batch->count; i++) {
        const u32 *at = rows[i].at;
        if (!batch->spans[i].length) {
            if (!make_room(batch, &pen, at[0] - copied + 1)) return;
            put_between(&pen, batch->text, copied, at[0]);
            *pen.at++ = '\n';
            copied = at[1];
            continue;
        }
        if (!make_room(batch, &pen, at[FILLED_COLUMNS] - copied + value_bytes(m, extras, i))) return;
        for (int column = 0; column < FILLED_COLUMNS; column++) {
            if (!filling.values[column]) continue;
            put_between(&pen, batch->text, copied, at[column] + 1);
            put_value(&pen, batch, extras, i, filling.values[column]);
            copied = at[column + 1];
        }
    }
    lay_pen(batch, pen);
}

static size_t apostrophe_length(const u8 *at) {
    if (*at == '\'' || *at == '`') return 1;
    if (!memcmp(at, "\xC2\xB4", 2) || !memcmp(at, "\xCA\xBC", 2)) return 2;
    return at[0] == 0xE2 && at[1] == 0x80 && (at[2] | 1) == 0x99 ? 3 : 0;
}

/* Python lowers the word first, which turns a dotted capital I into a letter and a mark. */
static int ends_in_alnum(const Extras *extras, const u8 *start, const u8 *end) {
    while (end > start && end[-1] == '.') end--;
    const u8 *last = end;
    while (last > start && (*--last & 0xC0) == 0x80) continue;
    if (last == end) return 0;
    u32 point = fst_next_point(&last, end);
    return point < 0x80 ? is_alnum((u8)point) : point != 0x130 && extras->conversion->is_alnum(point);
}

static int is_possessive(fst_string tag) {
    return (tag.length == 3 && !memcmp(tag.start, "POS", 3)) || (tag.length == 4 && !memcmp(tag.start, "PART", 4));
}

/* Whether word i and the one that it touches on its left are one token, as UD has it. */
static int is_ending(const Batch *batch, const Extras *extras, size_t i) {
    const KnownWords *known = batch->workspace->known_words.at;
    const u8 *word = batch->text + batch->spans[i].start, *end = word + batch->spans[i].length;
    const u8 *before = batch->text + batch->spans[i - 1].start;
    size_t mark = apostrophe_length(word);
    if (word + mark == end)
        return (word[-1] | 32) == 's' && is_possessive(tag_name(batch->workspace->model, batch->tags[i]));
    if (mark) return word + mark < end && lists_of(known, word + mark, end) & CLITIC && ends_in_alnum(extras, before, word);
    if (!is_letter(*word)) return 0;
    if ((*word | 32) == 'n' && (mark = apostrophe_length(word + 1)) && word + mark + 2 == end)
        return (end[-1] | 32) == 't' && ends_in_alnum(extras, before, word);
    return lists_of(known, before, end) >> CUT_SHIFT == (u32)(word - before);
}

/* Whether the next word follows with no space. */
static inline int touches(const Span *word, int is_raw_text) {
    return is_raw_text & (word[0].start + word[0].length == word[1].start) & (word[1].length != 0);
}

static inline void put_misc(Pen *pen, int is_touching) {
    static const char columns[2][16] = {"_\n", "SpaceAfter=No\n"};
    memcpy(pen->at, columns[is_touching], 16);
    pen->at += 2 + 12 * is_touching;
}

/* Returns the sentence's end, or 0 if memory runs out. */
static inline size_t put_comments(Batch *batch, Pen *pen, int is_raw_text, size_t i) {
    if (!make_room(batch, pen, ROW_BYTES)) return 0;
    if (is_raw_text) {
        PUT(pen, "# sent_id = ");
        *pen->at++ = NUMBER_TO_COME;
        *pen->at++ = '\n';
    }
    PUT(pen, "# text = ");
    for (const Span *spans = batch->spans; spans[i].length; i++) {
        if (!make_room(batch, pen, spans[i].length)) return 0;
        put_span(pen, batch->text, spans[i]);
        *pen->at = ' ';
        pen->at += !touches(spans + i, is_raw_text);
    }
    pen->at[-1] = '\n';
    return i;
}

/* The words of `don't` follow a range, and then the range says whether a space comes next. */
void fst_write_conllu(Batch *batch, const Extras *extras) {
    const fst_model *m = batch->workspace->model;
    const Filling filling = filling_of(m, extras->gives);
    const Span *spans = batch->spans;
    const int is_raw_text = extras->is_raw_text;
    Pen pen;
    if (!take_pen(batch, &pen)) return;
    for (size_t start = 0, end; start < batch->count; start = end + 1) {
        if (!(end = put_comments(batch, &pen, is_raw_text, start))) return;
        for (size_t i = start, range_end = 0; i < end; i++) {
            size_t last = i;
            while (i >= range_end && touches(spans + last, is_raw_text) && is_ending(batch, extras, last + 1)) last++;
            if (UNLIKELY(last > i)) {
                Span token = {spans[i].start, spans[last].start + spans[last].length - spans[i].start};
                if (!make_room(batch, &pen, ROW_BYTES + (u64)token.length)) return;
                put_number(&pen, i - start + 1);
                *pen.at++ = '-';
                put_number(&pen, last - start + 1);
                *pen.at++ = '\t';
                put_span(&pen, batch->text, token);
                PUT(&pen, "\t_\t_\t_\t_\t_\t_\t_\t");
                put_misc(&pen, touches(spans + last, 1));
                range_end = last + 1;
            }
            if (!make_room(batch, &pen, ROW_BYTES + (u64)spans[i].length + value_bytes(m, extras, i))) return;
            put_number(&pen, i - start + 1);
            *pen.at++ = '\t';
            put_span(&pen, batch->text, spans[i]);
            for (int column = 0; column < FILLED_COLUMNS; column++) {
                *pen.at++ = '\t';
                put_value(&pen, batch, extras, i, filling.values[column]);
            }
            PUT(&pen, "\t_\t_\t_\t");
            put_misc(&pen, touches(spans + i, is_raw_text) & (i >= range_end));
        }
        *pen.at++ = '\n';
    }
    lay_pen(batch, pen);
}
