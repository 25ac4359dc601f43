/* A set of positions is `width` numbers of 64 bits. A program has, in this order:
 *
 *     64 bits each   the width, the count of positions, and the count of tests
 *     sets           first; last; for each column, the positions that test it; for each position, those that may
 *                    follow it; for each, those that may precede it; for each test, those that it rules out if it
 *                    fails, and if it holds
 *     Tests          and then their tables, in 32 bits */
#include "matcher.h"

#include "../../../csrc/utf8.h"
#include "../../../runtime/csrc/word_table.h"

enum { MOST_WIDTH = 8, MEMO_BITS = 14, KEY_WIDTH = 2 };

/* At `start` in the tables: where each range of characters starts, its class, and the rows of values.py. */
typedef struct { u32 column, ranges, row_width, start; } Test;

struct Matcher {
    size_t width, test_count;
    const u64 *first, *last, *tested, *follow, *precede, *barred;
    const Test *tests;
    /* What each value rules out. A column of names has a set for each, and the others share a memo of recent
     * values, whose entries are a Key and a set. */
    u64 *by_name[COLUMN_COUNT], *memo;
    Buffer live, matches;
};

Matcher *fst_matcher_new(const void *program) {
    const u64 *counts = program;
    const size_t width = (size_t)counts[0], positions = (size_t)counts[1];
    Matcher *m = width <= MOST_WIDTH ? calloc(1, sizeof *m) : NULL;
    if (!m) return NULL;
    m->width = width, m->test_count = (size_t)counts[2];
    m->first = counts + 3, m->last = m->first + width, m->tested = m->last + width;
    m->follow = m->tested + COLUMN_COUNT * width, m->precede = m->follow + positions * width;
    m->barred = m->precede + positions * width;
    m->tests = (const Test *)(m->barred + 2 * m->test_count * width);
    if ((m->memo = calloc((KEY_WIDTH + width) << MEMO_BITS, sizeof(u64)))) return m;
    free(m);
    return NULL;
}

void fst_matcher_free(Matcher *m) {
    if (!m) return;
    for (int column = 0; column < COLUMN_COUNT; column++) free(m->by_name[column]);
    free(m->memo), free(m->live.at), free(m->matches.at), free(m);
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

static ALWAYS_INLINE const u64 *barred_by(const Matcher *m, size_t width, u32 column, const Column *values, size_t i, u64 *spare) {
    if (values->numbers) return m->by_name[column] + values->numbers[i] * width;
    const fst_string value = string_in(values->text, values->spans[i]);
    if (UNLIKELY(value.length > INLINE_KEY_BYTES)) return run_tests(m, column, value, spare);
    Key key = padded_key((const u8 *)value.start, value.length);
    key.high |= (u64)(column + 1) << 48;
    u64 *entry = m->memo + (size_t)((key.low + key.high * 129) * FIRST_MULTIPLIER >> (64 - MEMO_BITS)) * (KEY_WIDTH + width);
    if (!UNLIKELY((entry[0] ^ key.low) | (entry[1] ^ key.high))) return entry + KEY_WIDTH;
    entry[0] = key.low, entry[1] = key.high;
    return run_tests(m, column, value, entry + KEY_WIDTH);
}

/* Adds the sets of the chosen positions. */
static ALWAYS_INLINE void add_union(u64 *to, const u64 *sets, const u64 *chosen, size_t width) {
    for (size_t word = 0; word < width; word++)
        for (u64 bits = chosen[word]; bits; bits &= bits - 1)
            for (size_t w = 0; w < width; w++) to[w] |= sets[(64 * word + lowest_bit(bits)) * width + w];
}

static ALWAYS_INLINE u64 meet(const u64 *left, const u64 *right, size_t width) {
    u64 any = 0;
    for (size_t w = 0; w < width; w++) any |= left[w] & right[w];
    return any;
}

/* A word's column is looked at only if a position that tests it is still in question. */
static ALWAYS_INLINE void mark_live(const Batch *batch, const u32 *columns, size_t column_count, u64 *live, size_t width) {
    const Matcher m = *batch->matcher;
    u64 set[MOST_WIDTH], spare[MOST_WIDTH];
    for (size_t i = batch->count; i--;) {
        const u64 is_word = -(u64)!is_edge(batch, i);
        for (size_t w = 0; w < width; w++) set[w] = m.last[w];
        add_union(set, m.precede, live + (i + 1) * width, width);
        for (size_t c = 0; c < column_count; c++) {
            if (!meet(set, m.tested + columns[c] * width, width)) continue;
            const u64 *barred = barred_by(&m, width, columns[c], batch->columns + columns[c], i, spare);
            for (size_t w = 0; w < width; w++) set[w] &= ~barred[w];
        }
        for (size_t w = 0; w < width; w++) live[i * width + w] = set[w] & is_word;
    }
}

static ALWAYS_INLINE int follow_live(Batch *batch, const u64 *live, size_t width) {
    Matcher *m = batch->matcher;
    for (size_t i = 0; i < batch->count;) {
        if (!meet(m->first, live + i * width, width)) {
            i++;
            continue;
        }
        const size_t start = i;
        u64 next[MOST_WIDTH], reached[MOST_WIDTH];
        for (memcpy(next, m->first, width * sizeof(u64)); meet(next, live + i * width, width); i++) {
            for (size_t w = 0; w < width; w++) reached[w] = next[w] & live[i * width + w], next[w] = 0;
            add_union(next, m->follow, reached, width);
        }
        Span *matches = fst_reserve(batch->memory, &m->matches, (batch->match_count + 1) * sizeof(Span));
        if (!matches) return 0;
        matches[batch->match_count++] = (Span){(u32)start, (u32)(i - start)};
    }
    batch->matches = m->matches.at;
    return 1;
}

int fst_add_matches(Batch *batch) {
    static const u32 cheapest_first[COLUMN_COUNT] = {TAGS, OTHER_TAGS, FEATURES, CHUNKS, WORDS, LEMMAS};
    Matcher *m = batch->matcher;
    const size_t width = m->width;
    u32 columns[COLUMN_COUNT];
    size_t count = batch->match_count = 0;
    if (!batch->count) return 1;
    for (const u32 *column = cheapest_first; column < cheapest_first + COLUMN_COUNT; column++) {
        const Column *values = batch->columns + *column;
        if (!meet(m->tested + *column * width, m->tested + *column * width, width)) continue;
        if (!values->spans) return 0;
        if (values->numbers && !test_names(m, *column, values)) return !(batch->memory->ran_out = 1);
        columns[count++] = *column;
    }
    if (batch->count >= SIZE_MAX / sizeof(u64) / MOST_WIDTH) return !(batch->memory->ran_out = 1);
    u64 *live = fst_reserve(batch->memory, &m->live, (batch->count + 1) * width * sizeof(u64));
    if (!live) return 0;
    memset(live + batch->count * width, 0, width * sizeof(u64));
    /* Nearly every pattern fits one number, and then the compiler drops the loops over the width. */
    if (width == 1) return mark_live(batch, columns, count, live, 1), follow_live(batch, live, 1);
    return mark_live(batch, columns, count, live, width), follow_live(batch, live, width);
}
