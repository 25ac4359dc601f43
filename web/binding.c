/* The runtime as JavaScript sees it; package/index.js is the other half.
 *
 * Each tagger is an instance of this module with a memory of its own. So the state is static, and
 * the garbage collector frees all of it at once. Strings come in as UTF-16, and results go out as
 * rows of integers, because TextEncoder would lose lone surrogates and says nothing of offsets. */
#include "fst_tagger.c"

#define EXPORT(name) __attribute__((export_name(name)))

enum { WEB_MARK = 0xFEFF, WEB_BATCH = 2048 };
enum { WEB_SPELLING_BITS = 14, WEB_SHORT_BYTES = 12, WEB_LONG_TEXT = 1 << 15 };

typedef struct { void *at; size_t capacity; } WebBuffer;

/* From `place` on, an offset in UTF-16 is `by` more than the same offset in UTF-8. A token's end at
 * byte n has place 2n, and a start has 2n + 1, so U+FEFF between two tokens belongs to neither. */
typedef struct { uint32_t place; int32_t by; } WebShift;

typedef struct { uint64_t low, high; } WebSpelling;

static struct {
    fst_model *model;
    fst_workspace *workspace;
    WebBuffer input, utf8, shifts, words, rows;
    const fst_token *token, *last_token; /* those that JavaScript has yet to fetch */
    const WebShift *shift;               /* the one in force */
    int shares_spellings;
    WebSpelling spellings[1 << WEB_SPELLING_BITS];
} web;

/* Keeps the contents. Returns NULL if memory runs out. */
static void *web_reserve(WebBuffer *buffer, size_t bytes) {
    if (bytes < buffer->capacity) return buffer->at;
    size_t capacity = bytes + bytes / 4 + 64;
    void *moved = realloc(buffer->at, capacity);
    if (!moved) return NULL;
    *buffer = (WebBuffer){moved, capacity};
    return moved;
}

EXPORT("allocate") void *web_allocate(size_t bytes) { return aligned_alloc(16, (bytes | 15) + 1); }
EXPORT("reserveInput") void *web_reserve_input(size_t bytes) { return web_reserve(&web.input, bytes); }

/* Returns NULL, or the cause of failure. */
EXPORT("open") const char *web_open(const void *image, size_t size) {
    const char *cause;
    if (!(web.model = fst_open(image, size, &cause))) return cause;
    return (web.workspace = fst_workspace_new(web.model)) ? NULL : "out of memory";
}

EXPORT("unknownSection") const char *web_unknown(const void *image, size_t size) {
    return fst_unknown_section(image, size);
}

EXPORT("isBare") int web_is_bare(void) { return web.model->flags & BARE; }
EXPORT("aboutStart") const void *web_about_start(void) { return web.model->about.at; }
EXPORT("aboutLength") size_t web_about_length(void) { return web.model->about.size; }
EXPORT("tagCount") uint32_t web_tag_count(void) { return web.model->tag_count; }
EXPORT("tagStart") const char *web_tag_start(uint32_t tag) { return tag_name(web.model, tag).start; }
EXPORT("tagLength") size_t web_tag_length(uint32_t tag) { return tag_name(web.model, tag).length; }

/* Joins a pair of surrogates. A lone one stands for itself, as it does in Python. */
static uint32_t web_next_point(const uint16_t **cursor, const uint16_t *end) {
    uint32_t unit = *(*cursor)++;
    if (unit >> 10 != 0xD800 >> 10 || *cursor == end || **cursor >> 10 != 0xDC00 >> 10) return unit;
    return 0x10000 + ((unit & 0x3FF) << 10 | (*(*cursor)++ & 0x3FF));
}

/* The input is `count` lengths, and then the words' `units`. Returns a tag for each word, as the
 * place of its name among the names, or NULL if memory runs out. */
EXPORT("tags") const int32_t *web_tags(size_t count, size_t units) {
    const uint32_t *lengths = web.input.at;
    const uint16_t *unit = (const uint16_t *)(lengths + count);
    uint8_t *out = web_reserve(&web.utf8, 3 * units);
    fst_string *words = web_reserve(&web.words, 2 * count * sizeof *words);
    int32_t *rows = web_reserve(&web.rows, count * sizeof *rows);
    if (!out || !words || !rows) return NULL;
    for (size_t i = 0; i < count; i++) {
        const uint8_t *start = out;
        for (const uint16_t *end = unit + lengths[i]; unit < end;) out += fst_put_point(out, web_next_point(&unit, end));
        words[i] = (fst_string){(const char *)start, (size_t)(out - start)};
    }
    fst_string *tags = words + count;
    if (fst_tag(web.workspace, words, NULL, count, tags)) return NULL;
    for (size_t i = 0; i < count; i++) rows[i] = tags[i].start - web_tag_start(0);
    return rows;
}

static int web_add_shift(size_t *count, uint32_t place, int32_t by) {
    WebShift *shifts = web_reserve(&web.shifts, (*count + 1) * sizeof *shifts);
    if (shifts) shifts[(*count)++] = (WebShift){place, by};
    return shifts != NULL;
}

/* Turns the input into UTF-8 without U+FEFF, and notes the shifts. Returns 0 if memory runs out. */
static int web_encode_text(size_t units, fst_string *text) {
    const uint16_t *first = web.input.at, *unit = first, *end = first + units;
    uint8_t *start = web_reserve(&web.utf8, 3 * units + sizeof(WebSpelling)), *out = start;
    size_t shifts = 0;
    web.shares_spellings = units >= WEB_LONG_TEXT;
    if (!start || !web_add_shift(&shifts, 0, 0)) return 0;
    while (unit < end) {
        uint64_t four;
        if (end - unit >= 4 && (memcpy(&four, unit, 8), !(four & 0xFF80FF80FF80FF80u))) {
            four = (four | four >> 8) & 0x0000FFFF0000FFFFu;
            uint32_t narrow = (uint32_t)(four | four >> 16);
            memcpy(out, &narrow, 4);
            unit += 4, out += 4;
            continue;
        }
        uint32_t point = web_next_point(&unit, end), is_mark = point == WEB_MARK;
        if (is_mark) web.shares_spellings = 0; /* two tokens could differ in it alone */
        else out += fst_put_point(out, point);
        if (point >= 0x80 && !web_add_shift(&shifts, 2 * (out - start) + is_mark, (unit - first) - (out - start)))
            return 0;
    }
    *text = (fst_string){(const char *)start, (size_t)(out - start)};
    return web_add_shift(&shifts, UINT32_MAX, 0);
}

/* Tags the input, for nextSentences to hand out. Returns the number of tokens, or -1 if memory runs out. */
EXPORT("tagText") int32_t web_tag_text(size_t units) {
    fst_string text;
    size_t count;
    if (!web_encode_text(units, &text) || fst_tag_text(web.workspace, text, FST_TEXT, &web.token, &count)) return -1;
    web.last_token = web.token + count;
    web.shift = web.shifts.at;
    return (int32_t)count;
}

static int32_t web_offset(size_t byte, int is_start) {
    while (web.shift[1].place <= 2 * byte + is_start) web.shift++;
    return (int32_t)byte + web.shift->by;
}

/* In a long text, the garbage collector's time goes by the number of objects, so equal short tokens
 * share a string. JavaScript keeps those in an array that mirrors web.spellings. Returns the slot if
 * it holds this token's string, ~slot if JavaScript must put it there, and ~0 if it is not to be kept. */
static int32_t web_spelling_slot(const fst_token *token) {
    size_t length = token->end - token->start;
    if (length > WEB_SHORT_BYTES || !web.shares_spellings) return ~0;
    WebSpelling spelling;
    memcpy(&spelling, (const char *)web.utf8.at + token->start, sizeof spelling);
    uint64_t mask = ((uint64_t)1 << 8 * (length & 7)) - 1;
    spelling.low &= length < 8 ? mask : UINT64_MAX;
    spelling.high = (length < 8 ? 0 : spelling.high & mask) | (uint64_t)length << 56;
    int32_t slot = (int32_t)((spelling.low + 129 * spelling.high) * 0x9E3779B97F4A7C15u >> (64 - WEB_SPELLING_BITS));
    WebSpelling *held = web.spellings + slot;
    if (slot && held->low == spelling.low && held->high == spelling.high) return slot;
    *held = spelling;
    return ~slot;
}

EXPORT("spellingCount") int32_t web_spelling_count(void) { return 1 << WEB_SPELLING_BITS; }

/* A batch that fits the processor's cache. Each sentence is its length, and then four integers a
 * token: spelling slot, tag, start and end. A length of 0 ends the batch. NULL if memory runs out. */
EXPORT("nextSentences") const int32_t *web_next_sentences(void) {
    size_t left = (size_t)(web.last_token - web.token);
    const fst_token *token = web.token, *stop = token + (left < WEB_BATCH ? left : WEB_BATCH);
    while (stop < web.last_token && !stop[-1].ends_sentence) stop++;
    int32_t *rows = web_reserve(&web.rows, (5 * (size_t)(stop - token) + 1) * sizeof *rows);
    if (!rows) return NULL;
    const char *names = web_tag_start(0);
    int32_t *length = rows, *out = rows + 1;
    for (; token < stop; token++) {
        *out++ = web_spelling_slot(token);
        *out++ = token->tag.start - names;
        *out++ = web_offset(token->start, 1);
        *out++ = web_offset(token->end, 0);
        if (token->ends_sentence) *length = (out - length) / 4, length = out++;
    }
    *length = 0;
    web.token = stop;
    return rows;
}
