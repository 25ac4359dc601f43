/* The tags that k-best rules add to the best one.
 *
 * Plainly written, each rule of the token's best tag is tried in turn, as pure.py does. Most fail on
 * the token's own kind or on a neighbour's tag, so those three questions are asked first, of all the
 * rules at once. For an NN between DT and VBZ:
 *
 *                                             own kind   DT before   VBZ after
 *     NN also JJ if tag[-1] = DT              1          1           1           tried
 *     NN also VBG if can[0] = VBG             0          1           1
 *     NN also NNP if tag[1] = NNP             1          1           0
 *
 * Each column is worked out when it is first needed, and kept in a cache. */
#include "batch.h"

enum { OWN_KIND, TAG_BEFORE, TAG_AFTER, QUESTIONS };
enum { MASKED_RULES = 128, COLUMNS_PER_RULE = 64, MOST_COLUMN_BITS = 15, PAST_THE_EDGE = 0x10000 };

typedef struct { u64 key, rules[MASKED_RULES / 64]; } Column;

static int is_member(const fst_model *m, const u32 *condition, size_t member) {
    return m->sets.at[condition[2] + member / 8] >> member % 8 & 1;
}

static int condition_holds(const fst_model *m, const u32 *condition, const Kind *kinds,
                           const u16 *tags, size_t count, size_t position) {
    for (u32 offsets = condition[0]; offsets; offsets &= offsets - 1) {
        size_t at = position + lowest_bit(offsets) - MAX_OFFSET; /* wraps around before the start */
        if (at >= count ? (condition[1] & MATCHES_EDGE) != 0
                        : is_member(m, condition, condition[1] & ON_TAGS ? tags[at] : kinds[at]))
            return 1;
    }
    return 0;
}

static void fill_column(const fst_model *m, Column *column, int question, u32 best, u32 answer) {
    static const u32 offsets[QUESTIONS] = {1 << MAX_OFFSET, 1 << (MAX_OFFSET - 1), 1 << (MAX_OFFSET + 1)};
    size_t first = m->rule_starts.at[best], count = m->rule_starts.at[best + 1] - first;
    int on_tags = question != OWN_KIND, is_edge = on_tags && answer == PAST_THE_EDGE;
    memset(column->rules, 0, sizeof column->rules);
    for (size_t r = 0; r < count && r < MASKED_RULES; r++) {
        const u32 *rule = m->rules.at + 3 * (first + r);
        u64 may_fire = 1;
        for (size_t c = rule[1]; c < rule[2]; c++) {
            const u32 *condition = m->conditions.at + 3 * c;
            if (condition[0] != offsets[question] || (int)(condition[1] & ON_TAGS) != on_tags) continue;
            may_fire &= is_edge ? (condition[1] & MATCHES_EDGE) != 0 : is_member(m, condition, answer);
        }
        column->rules[r / 64] |= may_fire << r % 64;
    }
}

static inline void ask(const fst_model *m, Column *cache, int bits, int question, u32 best, u32 answer, u64 *rules) {
    u64 key = (u64)answer << 32 | best << 2 | (u32)(question + 1);
    Column *column = cache + (key * FIRST_MULTIPLIER >> (64 - bits));
    if (UNLIKELY(column->key != key)) fill_column(m, column, question, best, answer), column->key = key;
    rules[0] &= column->rules[0];
    rules[1] &= column->rules[1];
}

/* `added` starts with its count. */
static void try_rule(const fst_model *m, size_t number, const Kind *kinds, const u16 *tags, size_t count,
                     size_t position, u16 *added) {
    const u32 *rule = m->rules.at + 3 * number;
    if (rule[0] == tags[position]) return;
    for (size_t seen = 1; seen <= added[0]; seen++)
        if (added[seen] == rule[0]) return;
    for (size_t c = rule[1]; c < rule[2]; c++)
        if (!condition_holds(m, m->conditions.at + 3 * c, kinds, tags, count, position)) return;
    added[++added[0]] = (u16)rule[0];
}

/* The workspace's buffer holds the cache, and then the result. */
const u16 *fst_k_best(fst_workspace *workspace, const Kind *kinds, const u16 *tags, size_t count) {
    const fst_model *m = workspace->model;
    int bits = 1, is_new = !workspace->added.capacity;
    while (bits < MOST_COLUMN_BITS && ((size_t)1 << bits) / COLUMNS_PER_RULE < m->rules.size / 3) bits++;
    size_t cache_bytes = sizeof(Column) << bits, used = 0;
    Column *cache = fst_reserve(workspace, &workspace->added, cache_bytes);
    if (cache && is_new) memset(cache, 0, cache_bytes);
    for (size_t start = 0, end; cache && start < count; start = end + 1, kinds++, tags++) {
        size_t length = 0;
        while (start + length + 1 < count && kinds[length]) length++;
        for (size_t i = 0; i <= length; i++) {
            cache = fst_reserve(workspace, &workspace->added, cache_bytes + (used + 1 + m->tag_count) * sizeof(u16));
            if (!cache) return NULL;
            u16 *added = (u16 *)((u8 *)cache + cache_bytes) + used++;
            added[0] = 0;
            if (i == length) break;
            u32 best = tags[i];
            u64 rules[] = {~(u64)0, ~(u64)0};
            ask(m, cache, bits, OWN_KIND, best, kinds[i], rules);
            ask(m, cache, bits, TAG_BEFORE, best, i ? tags[i - 1] : PAST_THE_EDGE, rules);
            ask(m, cache, bits, TAG_AFTER, best, i + 1 < length ? tags[i + 1] : PAST_THE_EDGE, rules);
            size_t first = m->rule_starts.at[best];
            for (size_t half = 0; half < 2; half++)
                for (u64 left = rules[half]; left; left &= left - 1)
                    try_rule(m, first + 64 * half + lowest_bit(left), kinds, tags, length, i, added);
            for (size_t r = first + MASKED_RULES; r < m->rule_starts.at[best + 1]; r++)
                try_rule(m, r, kinds, tags, length, i, added);
            used += added[0];
        }
        end = start + length, kinds += length, tags += length;
    }
    return cache ? (const u16 *)((u8 *)cache + cache_bytes) : NULL;
}
