/* Writes CoNLL-U: fills in the rows that were read, or makes rows for words that came without.
 * formats/conllu_writing.py is the twin. Composing accents is left to the caller. */
#include "conllu.h"
#include "text.h"

enum { STORED_BYTES = 2 * SPARE_BYTES };
enum { ROW_BYTES = 64 + 2 * LONGEST_NUMBER }; /* at most, apart from its strings */

/* What a batch's words get in each column, in one place that no byte written can alias. */
typedef struct {
    const fst_model *model;
    const u16 *tags;
    const Annotation *annotations;
    const u32 *analyses, *starts;
    const u8 *lemmas;
    U8s strings;
    u32 gives;
    int own_column;
} Filling;

static Filling filling_of(const Batch *batch, const Extras *extras) {
    const fst_model *m = batch->workspace->model;
    const fst_annotator *a = extras->conversion->annotator;
    Filling f = {m, batch->tags, extras->annotations, .gives = extras->gives};
    f.own_column = m->flags & UPOS_TAGS ? UPOS_COLUMN : XPOS_COLUMN;
    if (!f.gives) return f;
    f.analyses = a->analyses.at, f.starts = a->starts.at, f.lemmas = a->lemmas.at, f.strings = a->text;
    for (size_t i = 0; i < batch->count; i++) PREFETCH(f.lemmas + f.annotations[i].lemma);
    return f;
}

static inline int fills(const Filling *f, int column) {
    u32 flag = column == LEMMA_COLUMN ? HAS_LEMMAS : column == FEATS_COLUMN ? HAS_FEATURES : HAS_OTHER_TAGS;
    return column == f->own_column || f->gives & flag;
}

/* Two strings of an analysis cannot be longer than all the strings twice. */
static inline u64 value_bytes(const Filling *f, size_t i) {
    u64 bytes = f->model->longest_tag + FILLED_COLUMNS + SPARE_BYTES;
    return f->gives ? bytes + f->annotations[i].lemma_length + 2 * (u64)f->strings.size : bytes;
}

/* For a string of the annotator's. Most features fit one copy of a fixed size. */
static inline void put_stored(Pen *pen, size_t start, size_t length, U8s strings) {
    if (UNLIKELY((length > STORED_BYTES) | (strings.size - start < STORED_BYTES)))
        memcpy(pen->at, strings.at + start, length);
    else
        memcpy(pen->at, strings.at + start, STORED_BYTES);
    pen->at += length;
}

static ALWAYS_INLINE void put_value(Pen *pen, const Filling *f, size_t i, int column) {
    u8 *start = pen->at;
    if (column == f->own_column) {
        put_tag(pen, f->model, f->tags[i]);
    } else if (fills(f, column) && column == LEMMA_COLUMN) {
        put_padded(pen, f->lemmas + f->annotations[i].lemma, f->annotations[i].lemma_length);
    } else if (fills(f, column)) {
        size_t which = (size_t)f->annotations[i].analysis * ANALYSIS_STRINGS + (column == FEATS_COLUMN ? FEATURES : OTHER_TAG);
        const u32 *starts = f->starts + f->analyses[which];
        put_stored(pen, starts[0], starts[1] - starts[0], f->strings);
    }
    if (UNLIKELY(pen->at == start)) *pen->at++ = '_';
}

static inline void put_between(Pen *pen, const u8 *text, size_t start, size_t end) {
    memcpy(pen->at, text + start, SPARE_BYTES);
    if (end - start > SPARE_BYTES) memcpy(pen->at, text + start, end - start);
    pen->at += end - start;
}

void fst_fill_conllu(Batch *batch, const Extras *extras) {
    const Filling filling = filling_of(batch, extras);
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
        if (!make_room(batch, &pen, at[FILLED_COLUMNS] - copied + value_bytes(&filling, i))) return;
        for (int column = 0; column < FILLED_COLUMNS; column++) {
            if (!fills(&filling, column)) continue;
            put_between(&pen, batch->text, copied, at[column] + 1);
            put_value(&pen, &filling, i, column);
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

static inline void put_id(Pen *pen, size_t id) {
    if (UNLIKELY(id >= 100)) {
        put_number(pen, id);
        return;
    }
    *pen->at = (u8)('0' + (u32)id / 10);
    pen->at += id >= 10;
    *pen->at++ = (u8)('0' + (u32)id % 10);
}

static inline void put_misc(Pen *pen, int is_touching) {
    static const char columns[2][16] = {"_\n", "SpaceAfter=No\n"};
    memcpy(pen->at, columns[is_touching], 16);
    pen->at += 2 + 12 * is_touching;
}

/* Returns the sentence's end, or 0 if memory runs out. */
static ALWAYS_INLINE size_t put_comments(Batch *batch, Pen *pen, int is_raw_text, size_t i) {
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
    const Filling filling = filling_of(batch, extras);
    const u8 *text = batch->text;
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
            if (!make_room(batch, &pen, ROW_BYTES + (u64)spans[i].length + value_bytes(&filling, i))) return;
            put_id(&pen, i - start + 1);
            *pen.at++ = '\t';
            put_span(&pen, text, spans[i]);
            for (int column = 0; column < FILLED_COLUMNS; column++) {
                *pen.at++ = '\t';
                put_value(&pen, &filling, i, column);
            }
            PUT(&pen, "\t_\t_\t_\t");
            put_misc(&pen, touches(spans + i, is_raw_text) & (i >= range_end));
        }
        *pen.at++ = '\n';
    }
    lay_pen(batch, pen);
}
