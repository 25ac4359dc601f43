/* A set of positions is `width` numbers of 64 bits. A program has, in this order:
 *
 *     64 bits each   the width, the count of positions, and the count of tests
 *     sets           first; last; for each column, the positions that test it; for each position, those that may
 *                    follow it; for each, those that may precede it; for each test, those that it rules out if it
 *                    fails, and if it holds
 *     Tests          and then their tables, in 32 bits */
#include "matcher.h"

#include "../../../csrc/utf8.h"
#include "../../../runtime/csrc/workspace.h"

enum { MOST_WIDTH = 8, MOST_SMALL = 10, MEMO_BITS = 14, KEY_WIDTH = 2 };

/* At `start` in the tables: where each range of characters starts, its class, and the rows of values.py. */
typedef struct { u32 column, ranges, row_width, start; } Test;

/* A set for each position; and in a small pattern, for each set of positions. */
typedef struct { const u64 *of_positions; u16 of_sets[1 << MOST_SMALL]; } Arcs;

struct Matcher {
    size_t width, test_count;
    int is_small;
    const u64 *first, *last, *tested, *barred;
    Arcs follow, precede;
    const Test *tests;
    /* What each value rules out. A column of names has a set for each, and the others share a memo of recent
     * values, whose entries are a Key and a set. */
    u64 *by_name[COLUMN_COUNT], *memo;
    Buffer sets, matches;
};

/* Returns where the sets end. */
static const u64 *take_arcs(Arcs *arcs, const u64 *sets, size_t positions, size_t width) {
    arcs->of_positions = sets;
    for (u32 set = 1; positions <= MOST_SMALL && set < 1u << positions; set++)
        arcs->of_sets[set] = (u16)(arcs->of_sets[set & (set - 1)] | sets[lowest_bit(set)]);
    return sets + positions * width;
}

Matcher *fst_matcher_new(const void *program) {
    const u64 *counts = program;
    const size_t width = (size_t)counts[0], positions = (size_t)counts[1];
    Matcher *m = width <= MOST_WIDTH ? calloc(1, sizeof *m) : NULL;
    if (!m) return NULL;
    m->width = width, m->test_count = (size_t)counts[2];
    m->first = counts + 3, m->last = m->first + width, m->tested = m->last + width;
    m->is_small = positions <= MOST_SMALL;
    m->barred = take_arcs(&m->precede, take_arcs(&m->follow, m->tested + COLUMN_COUNT * width, positions, width), positions, width);
    m->tests = (const Test *)(m->barred + 2 * m->test_count * width);
    if ((m->memo = calloc((KEY_WIDTH + width) << MEMO_BITS, sizeof(u64)))) return m;
    free(m);
    return NULL;
}

void fst_matcher_free(Matcher *m) {
    if (!m) return;
    for (int column = 0; column < COLUMN_COUNT; column++) free(m->by_name[column]);
    free(m->memo), free(m->sets.at), free(m->matches.at), free(m);
}

static int passes(const Matcher *m, const Test *test, fst_string value) {
    const u32 *starts = (const u32 *)(m->tests + m->test_count) + test->start, *classes = starts + test->ranges;
    const u32 *rows = classes + test->ranges, *row = rows;
    for (const u8 *at = (const u8 *)value.start, *end = at + value.length; at < end;) {
        u32 state = row[classes[fst_range_of((U32s){starts, test->ranges}, fst_next_point(&at, end))]];
        if (!state) break;
        row = rows + (size_t)state * test->row_width;
    }
    return row[0] != 0;
}

static NEVER_INLINE const u64 *run_tests(const Matcher *m, u32 column, fst_string value, u64 *barred) {
    memset(barred, 0, m->width * sizeof *barred);
    for (size_t t = 0; t < m->test_count; t++) {
        if (m->tests[t].column != column) continue;
        const u64 *set = m->barred + (2 * t + passes(m, m->tests + t, value.length ? value : (fst_string){"_", 1})) * m->width;
        for (size_t w = 0; w < m->width; w++) barred[w] |= set[w];
    }
    return barred;
}

static int test_names(Matcher *m, u32 column, const Column *names) {
    if (m->by_name[column]) return 1;
    u64 *sets = m->by_name[column] = malloc((names->count + (size_t)1) * m->width * sizeof(u64));
    for (size_t i = 0; sets && i < names->count; i++) run_tests(m, column, string_in(names->text, names->spans[i]), sets + i * m->width);
    return sets != NULL;
}

static ALWAYS_INLINE const u64 *barred_by(const Matcher *m, size_t width, u32 column, fst_string value, u64 *spare) {
    if (UNLIKELY(value.length > INLINE_KEY_BYTES)) return run_tests(m, column, value, spare);
    Key key = padded_key((const u8 *)value.start, value.length);
    key.high |= (u64)(column + 1) << 48;
    u64 *entry = m->memo + (size_t)((key.low + key.high * 129) * FIRST_MULTIPLIER >> (64 - MEMO_BITS)) * (KEY_WIDTH + width);
    if (!UNLIKELY((entry[0] ^ key.low) | (entry[1] ^ key.high))) return entry + KEY_WIDTH;
    entry[0] = key.low, entry[1] = key.high;
    return run_tests(m, column, value, entry + KEY_WIDTH);
}

static ALWAYS_INLINE u64 shared_bits(const u64 *left, const u64 *right, size_t width) {
    u64 any = 0;
    for (size_t w = 0; w < width; w++) any |= left[w] & right[w];
    return any;
}

/* The passes are compiled twice. A *small* pattern, as most are, then needs no loop and no branch for a step. */
static ALWAYS_INLINE size_t width_of(const Matcher *m, int is_small) { return is_small ? 1 : m->width; }

/* Adds the positions that the arcs lead to from the chosen ones. */
static ALWAYS_INLINE void add_next(u64 *to, const Arcs *arcs, const u64 *chosen, size_t width, int is_small) {
    if (is_small) *to |= arcs->of_sets[*chosen];
    for (size_t word = 0; !is_small && word < width; word++)
        for (u64 bits = chosen[word]; bits; bits &= bits - 1)
            for (size_t w = 0; w < width; w++) to[w] |= arcs->of_positions[(64 * word + lowest_bit(bits)) * width + w];
}

/* The columns that one search goes by: those of numbers, and those of text. */
typedef struct {
    const u16 *numbers[COLUMN_COUNT];
    const u64 *barred[COLUMN_COUNT];
    u32 texts[COLUMN_COUNT];
    size_t number_count, text_count;
} Tested;

/* A pass that the twin lacks. It keeps the positions that can be reached, as far as the columns of numbers tell. Those
 * are cheap, and leave few words whose text is still in question. */
static ALWAYS_INLINE void mark_reached(const Batch *batch, const Tested *tested, u64 *restrict sets, int is_small) {
    const Matcher *m = batch->matcher;
    const size_t width = width_of(m, is_small), count = batch->count;
    const Span *words = batch->columns[WORDS].spans;
    u64 reached[MOST_WIDTH] = {0}, next[MOST_WIDTH];
    for (size_t i = 0; i < count; i++)
        for (size_t w = 0; w < width; w++) sets[i * width + w] = -(u64)(words[i].length != 0);
    for (size_t c = 0; c < tested->number_count; c++)
        for (size_t i = 0; i < count; i++)
            for (size_t w = 0; w < width; w++) sets[i * width + w] &= ~tested->barred[c][tested->numbers[c][i] * width + w];
    for (size_t i = 0; tested->text_count && i < count; i++) {
        for (size_t w = 0; w < width; w++) next[w] = m->first[w];
        add_next(next, &m->follow, reached, width, is_small);
        for (size_t w = 0; w < width; w++) reached[w] = sets[i * width + w] &= next[w];
    }
}

static ALWAYS_INLINE void mark_live(const Batch *batch, const Tested *tested, u64 *restrict sets, int is_small) {
    const Matcher *m = batch->matcher;
    const size_t width = width_of(m, is_small);
    u64 live[MOST_WIDTH] = {0}, set[MOST_WIDTH], spare[MOST_WIDTH], of_text[MOST_WIDTH] = {0};
    for (size_t c = 0; c < tested->text_count; c++)
        for (size_t w = 0; w < width; w++) of_text[w] |= m->tested[tested->texts[c] * width + w];
    for (size_t i = batch->count; i--;) {
        for (size_t w = 0; w < width; w++) set[w] = m->last[w];
        add_next(set, &m->precede, live, width, is_small);
        for (size_t w = 0; w < width; w++) live[w] = set[w] & sets[i * width + w];
        for (size_t c = 0; shared_bits(live, of_text, width) && c < tested->text_count; c++) {
            const u32 column = tested->texts[c];
            if (!shared_bits(live, m->tested + column * width, width)) continue;
            const u64 *barred = barred_by(m, width, column, value_at(batch->columns + column, i), spare);
            for (size_t w = 0; w < width; w++) live[w] &= ~barred[w];
        }
        for (size_t w = 0; w < width; w++) sets[i * width + w] = live[w];
    }
}

/* A sentence's end has no live position, so it stops any match. */
static ALWAYS_INLINE int follow_live(Batch *batch, const u64 *live, int is_small) {
    Matcher *m = batch->matcher;
    const size_t width = width_of(m, is_small), count = batch->count;
    for (size_t i = 0;;) {
        while (i < count && !shared_bits(m->first, live + i * width, width)) i++;
        if (i == count) return batch->matches = m->matches.at, 1;
        const size_t start = i;
        u64 next[MOST_WIDTH], reached[MOST_WIDTH];
        for (memcpy(next, m->first, width * sizeof(u64)); shared_bits(next, live + i * width, width); i++) {
            for (size_t w = 0; w < width; w++) reached[w] = next[w] & live[i * width + w], next[w] = 0;
            add_next(next, &m->follow, reached, width, is_small);
        }
        Span *matches = fst_reserve(batch->memory, &m->matches, (batch->match_count + 1) * sizeof(Span));
        if (!matches) return 0;
        matches[batch->match_count++] = (Span){(u32)start, (u32)(i - start)};
    }
}

static ALWAYS_INLINE int run_passes(Batch *batch, const Tested *tested, u64 *sets, int is_small) {
    mark_reached(batch, tested, sets, is_small);
    mark_live(batch, tested, sets, is_small);
    return follow_live(batch, sets, is_small);
}

static int is_tested(const Matcher *m, u32 column) { return shared_bits(m->tested + column * m->width, m->tested + column * m->width, m->width) != 0; }

/* Any test of a column from `column_count` on is taken to pass. */
static int search(Batch *batch, u32 column_count) {
    Matcher *m = batch->matcher;
    Tested tested = {.number_count = 0};
    batch->match_count = 0;
    if (!batch->count) return 1;
    for (u32 column = 0; column < column_count; column++) {
        const Column *values = batch->columns + column;
        if (!is_tested(m, column)) continue;
        if (!values->spans) return 0;
        if (!values->numbers) tested.texts[tested.text_count++] = column;
        else if (!test_names(m, column, values)) return !(batch->memory->ran_out = 1);
        else tested.numbers[tested.number_count] = values->numbers, tested.barred[tested.number_count++] = m->by_name[column];
    }
    if (batch->count >= SIZE_MAX / sizeof(u64) / MOST_WIDTH) return !(batch->memory->ran_out = 1);
    u64 *sets = fst_reserve(batch->memory, &m->sets, batch->count * m->width * sizeof(u64));
    return sets && (m->is_small ? run_passes(batch, &tested, sets, 1) : run_passes(batch, &tested, sets, 0));
}

int fst_add_matches(Batch *batch) { return search(batch, COLUMN_COUNT); }

/* The arrays are the workspace's own, though a batch shows them as constant. */
static void move_items(const void *items, size_t size, size_t to, Span from) {
    memmove((u8 *)items + to * size, (const u8 *)items + from.start * size, from.length * size);
}

int fst_keep_candidates(Batch *batch) {
    if (!is_tested(batch->matcher, WORDS) && !is_tested(batch->matcher, TAGS)) return 1;
    if (!search(batch, TAGS + 1)) return 0;
    const Span *words = batch->columns[WORDS].spans;
    size_t kept = 0;
    for (size_t i = 0, end = 0; i < batch->match_count; i++) {
        size_t start = batch->matches[i].start;
        if (start < end) continue;
        while (start > end && words[start - 1].length) start--;
        for (end = start; words[end++].length;) continue;
        const Span sentence = {(u32)start, (u32)(end - start)};
        move_items(words, sizeof(Span), kept, sentence);
        if (batch->places.spans != words) move_items(batch->places.spans, sizeof(Span), kept, sentence);
        move_items(batch->tags, sizeof(u16), kept, sentence);
        if (batch->known_tags != batch->tags) move_items(batch->known_tags, sizeof(u16), kept, sentence);
        move_items(batch->workspace->slots.at, sizeof(u32), kept, sentence);
        kept += sentence.length;
    }
    batch->count = kept;
    return 1;
}
