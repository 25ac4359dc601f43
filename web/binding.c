/* The pipeline as JavaScript sees it; package/index.js is the other half.
 *
 * Each tagger is an instance of this module with a memory of its own. So the state is static, and
 * the garbage collector frees all of it at once. Strings come in as UTF-16, and results go out as
 * rows of integers, because TextEncoder would lose lone surrogates and says nothing of offsets. */
#define FST_NEVER_SETS_WORDS
#include "fst_tagger.c"

#include "../fst_tagger/formats/csrc/noun_phrases.h"

#define EXPORT(name) __attribute__((export_name(name)))

enum { AS_TOKENS, AS_WORDS, AS_PHRASES };
enum { NO_LEMMA = -1, OWN_LEMMA = -2, NO_ANALYSIS = -1, SPELLED = 0 };
enum { BYTE_ORDER_MARK = 0xFEFF, LAST_POINT = 0x10FFFF };
enum { SPELLING_BITS = 14, SHORT_SPELLING = 12, LONG_TEXT = 1 << 15 };

/* From `place` on, an offset in UTF-16 is `by` more than the same offset in UTF-8. A token's end at
 * byte n has place 2n, and a start has 2n + 1, so U+FEFF between two tokens belongs to neither. */
typedef struct { u32 place; int32_t by; } Shift;

static struct {
    fst_model *model;
    fst_workspace *workspace;
    fst_annotator *annotator;
    Buffer input, shifts;
    Settings settings;
    Batch batch;
    const Shift *shift; /* the one in force */
    int shape, has_marks;
    Key spellings[1 << SPELLING_BITS];
} web;

EXPORT("allocate") void *allocate_image(size_t bytes) { return aligned_alloc(16, (bytes | 15) + 1); }
EXPORT("reserveInput") void *reserve_input(size_t bytes) { return fst_reserve(&web.workspace->memory, &web.input, bytes); }

/* This and openAnnotator return NULL, or the cause of failure. */
EXPORT("open") const char *open_model(const void *image, size_t size) {
    const char *cause;
    if (!(web.model = fst_open(image, size, &cause))) return cause;
    return (web.workspace = fst_workspace_new(web.model)) ? NULL : "out of memory";
}

EXPORT("canGive") int can_give(int shape) {
    Directory directory = web.model->directory;
    Part part = fst_part(&directory, shape == AS_WORDS ? "annotations" : "chunker", NOT_REPEATED);
    return fst_has_part(&part);
}

EXPORT("openAnnotator") const char *open_annotator(void) {
    const char *cause = NULL;
    unsigned parts = can_give(AS_WORDS) << OF_FEATURES | can_give(AS_PHRASES) << OF_CHUNKS;
    if (!web.annotator) web.annotator = fst_open_annotator(web.model, parts, &cause);
    return cause;
}

static const Column *names_of(int column) {
    return column == TAGS ? &web.model->tags : column == OTHER_TAGS ? &web.annotator->other_tags : &web.annotator->features;
}

EXPORT("nameCount") u32 name_count(int column) { return names_of(column)->count; }
EXPORT("nameStart") const char *name_start(int column, u32 i) { return value_at(names_of(column), i).start; }
EXPORT("nameLength") size_t name_length(int column, u32 i) { return value_at(names_of(column), i).length; }
EXPORT("unknownSection") const char *unknown_section(const void *image, size_t size) { return fst_unknown_section(image, size); }
EXPORT("isBare") int is_bare(void) { return web.model->flags & BARE; }
EXPORT("givesUpos") int gives_upos(void) { return web.model->flags & UPOS_TAGS; }
EXPORT("aboutStart") const void *about_start(void) { return web.model->about.at; }
EXPORT("aboutLength") size_t about_length(void) { return web.model->about.size; }
EXPORT("spellingCount") int spelling_count(void) { return 1 << SPELLING_BITS; }

/* Joins a pair of surrogates. A lone one stands for itself, as it does in Python. */
static u32 next_utf16(const u16 **cursor, const u16 *end) {
    u32 unit = *(*cursor)++;
    if (unit >> 10 != 0xD800 >> 10 || *cursor == end || **cursor >> 10 != 0xDC00 >> 10) return unit;
    return 0x10000 + ((unit & 0x3FF) << 10 | (*(*cursor)++ & 0x3FF));
}

/* The input is a length for each word, and then the words' units. */
static int read_utf16_words(Batch *batch) {
    const size_t count = *(const size_t *)batch->context;
    const u32 *lengths = web.input.at;
    const u16 *unit = (const u16 *)(lengths + count);
    if (fst_add_sentence(batch, count) == SIZE_MAX) return 0;
    for (size_t i = 0; i < count; i++) {
        u8 *room = fst_string_room(batch, 3 * lengths[i]), *out = room;
        if (!room) return 0;
        for (const u16 *end = unit + lengths[i]; unit < end;) out += fst_put_point(out, next_utf16(&unit, end));
        ((Span *)batch->buffers->words.at)[i] = fst_end_string(batch, (size_t)(out - room));
    }
    batch->end = batch->size;
    return fst_end_words(batch);
}

/* Returns the numbers of the words' tags, or NULL if memory runs out. */
EXPORT("tags") const u16 *tag_words(size_t count) {
    static const Pass passes[] = {read_utf16_words, fst_add_tags, NULL};
    Batch batch = fst_new_batch(web.workspace, &web.settings);
    batch.context = &count, batch.size = 1;
    return fst_run(&batch, passes) ? NULL : batch.tags;
}

static int add_shift(size_t *count, u32 place, int32_t by) {
    Shift *shifts = fst_reserve(web.batch.memory, &web.shifts, (*count + 1) * sizeof *shifts);
    if (shifts) shifts[(*count)++] = (Shift){place, by};
    return (web.shift = shifts) != NULL;
}

/* Makes the input a source, in UTF-8 without U+FEFF, and notes the shifts. Returns 0 if memory runs out. */
EXPORT("startText") int start_text(size_t units, int shape) {
    Batch *batch = &web.batch;
    *batch = fst_new_batch(web.workspace, &web.settings);
    batch->annotator = web.annotator, web.shape = shape, web.has_marks = 0;
    const u16 *first = web.input.at, *unit = first, *end = first + units;
    u8 *start = fst_reserve(batch->memory, &batch->buffers->source, 3 * units), *out = start;
    size_t shifts = 0;
    if (!start || !add_shift(&shifts, 0, 0)) return 0;
    while (unit < end) {
        u64 four;
        if (end - unit >= 4 && (memcpy(&four, unit, 8), !(four & 0xFF80FF80FF80FF80u))) {
            four = (four | four >> 8) & 0x0000FFFF0000FFFFu;
            u32 narrow = (u32)(four | four >> 16);
            memcpy(out, &narrow, 4);
            unit += 4, out += 4;
            continue;
        }
        u32 point = next_utf16(&unit, end), is_mark = point == BYTE_ORDER_MARK;
        if (is_mark) web.has_marks = 1;
        else out += fst_put_point(out, point);
        if (point >= 0x80 && !add_shift(&shifts, 2 * (out - start) + is_mark, (unit - first) - (out - start))) return 0;
    }
    batch->source = pad_text(batch->memory, &batch->buffers->source, batch->size = (size_t)(out - start));
    return batch->source && add_shift(&shifts, UINT32_MAX, 0);
}

static int32_t utf16_offset(u32 byte, int is_start) {
    while (UNLIKELY(web.shift->place > 2 * byte + is_start)) web.shift--;
    while (web.shift[1].place <= 2 * byte + is_start) web.shift++;
    return (int32_t)byte + web.shift->by;
}

/* In a long text, the garbage collector's time goes by the number of objects, so equal short tokens
 * share a string, unless U+FEFF could tell them apart. JavaScript keeps those in an array that mirrors web.spellings.
 * Returns the slot if it holds this token's string, ~slot if JavaScript must put it there, and ~0 if it is not to be kept. */
static int32_t spelling_slot(const Batch *batch, Span word) {
    if (batch->size < LONG_TEXT || web.has_marks || word.length > SHORT_SPELLING) return ~0;
    Key key = padded_key(batch->source + word.start, word.length);
    int32_t slot = (int32_t)((key.low + 129 * key.high) * FIRST_MULTIPLIER >> (64 - SPELLING_BITS));
    if (slot && holds_key(web.spellings + slot, key)) return slot;
    web.spellings[slot] = key;
    return ~slot;
}

static void put_integer(Pen *pen, int32_t value) { *(int32_t *)pen->at = value, pen->at += sizeof value; }

/* The count of its code points, and then those. */
static void put_points(Pen *pen, fst_string string) {
    int32_t *count = (int32_t *)pen->at;
    put_integer(pen, 0);
    for (const u8 *at = (const u8 *)string.start, *end = at + string.length; at < end; ++*count) {
        u32 point = fst_next_point(&at, end);
        put_integer(pen, point > LAST_POINT ? REPLACEMENT : point);
    }
}

static void put_lemma(Pen *pen, fst_string word, fst_string lemma) {
    int is_word = !web.has_marks && lemma.length == word.length && !memcmp(lemma.start, word.start, word.length);
    if (!lemma.start || is_word) put_integer(pen, lemma.start ? OWN_LEMMA : NO_LEMMA);
    else put_points(pen, lemma);
}

/* A sentence or a phrase is its length, and then four integers a token: spelling slot, tag, start and end.
 * A word goes on with its analysis and its lemma. One of several in a token has the slot SPELLED, and its text before its lemma.
 * Among tokens, such a word is a row too, and JavaScript joins it to the one before. */
static ALWAYS_INLINE int put_group(Batch *batch, Pen *pen, size_t first, size_t stop, int are_words) {
    const Column *all = batch->columns;
    if (!make_room(batch, pen, 4 + 16 * (u64)(stop - first))) return 0;
    put_integer(pen, stop - first);
    for (size_t i = first; i < stop; i++) {
        const Span place = batch->places.spans[i];
        const int is_respelled = are_words ? is_spelled(batch, i) : shares_token(batch, i);
        const fst_string word = value_at(is_respelled ? all + WORDS : &batch->places, i);
        fst_string lemma = are_words && all[LEMMAS].spans ? value_at(all + LEMMAS, i) : (fst_string){NULL, 0};
        if (are_words && !make_room(batch, pen, 4 * (7 + (u64)word.length + lemma.length))) return 0;
        put_integer(pen, is_respelled ? SPELLED : spelling_slot(batch, place));
        put_integer(pen, batch->tags[i]);
        put_integer(pen, utf16_offset(place.start, 1));
        put_integer(pen, utf16_offset(place.start + place.length, 0));
        if (!are_words) continue;
        put_integer(pen, all[FEATURES].numbers ? all[FEATURES].numbers[i] : NO_ANALYSIS);
        if (is_respelled) put_points(pen, word);
        put_lemma(pen, word, lemma);
    }
    return 1;
}

/* A phrase is a slice of the text, so it has all the words of its tokens. */
static int put_phrase(Batch *batch, Pen *pen, size_t first, size_t stop) {
    while (shares_token(batch, first)) first--;
    while (shares_token(batch, stop)) stop++;
    return put_group(batch, pen, first, stop, 1);
}

/* A length of 0 ends the rows. The job then stops, so JavaScript reads them while they are in the processor's cache. */
static int write_rows(Batch *batch) {
    Pen pen;
    int sound = take_pen(batch, &pen);
    for (size_t start = 0, end = 0; sound && start < batch->count; start = ++end) {
        while (!is_edge(batch, end)) end++;
        if (web.shape == AS_TOKENS) sound = put_group(batch, &pen, start, end, 0);
        if (web.shape == AS_WORDS) sound = put_group(batch, &pen, start, end, 1);
        for (Phrase found = {.stop = start};
             sound && web.shape == AS_PHRASES && next_noun_phrase(batch->columns + CHUNKS, end, &found);)
            sound = put_phrase(batch, &pen, found.first, found.stop);
    }
    if (sound && make_room(batch, &pen, 4)) put_integer(&pen, 0);
    return 0;
}

EXPORT("hasMore") int has_more(void) { return web.batch.end < web.batch.size; }

/* Returns the rows of the text's next batch, or NULL if memory runs out. */
EXPORT("nextRows") const void *next_rows(void) {
    Pass passes[7] = {fst_read_text, fst_add_tags}, *next = passes + 2;
    if (web.shape != AS_TOKENS) *next++ = fst_look_up_pairs;
    if (web.shape != AS_TOKENS && web.annotator->opened >> OF_FEATURES & 1) *next++ = fst_add_annotations;
    if (web.shape == AS_PHRASES) *next++ = fst_add_chunks;
    *next = write_rows;
    web.batch.written = 0;
    return fst_run(&web.batch, passes) == FST_NO_MEMORY ? NULL : web.batch.buffers->output.at;
}
