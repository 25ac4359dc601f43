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
 * The columns for tags are a table, which a workspace makes on first use. Kinds are many, so theirs
 * are made one at a time, and kept in a cache. */
#include "k_best.h"

enum { OWN_KIND, TAG_BEFORE, TAG_AFTER };
enum { K_BEST_RUN = 128, MASKED_RULES = 64, COLUMNS_PER_RULE = 64, MOST_COLUMN_BITS = 15, MOST_TABLED_TAGS = 256 };

typedef struct { u64 key, rules; } RuleColumn;

/* What the workspace's buffer holds, in this order. Without the table, `width` is 0. */
typedef struct {
    RuleColumn *columns;
    u64 *settled;        /* for each best tag, the rules that ask nothing more */
    u64 *before, *after; /* for each best tag, `width` columns: for each tag, and then for the edge */
    u16 *added;
    size_t width;
    int bits;
} Masks;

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

static int is_asked(const u32 *condition, int question) {
    static const u32 offsets[] = {1 << MAX_OFFSET, 1 << (MAX_OFFSET - 1), 1 << (MAX_OFFSET + 1)};
    return condition[0] == offsets[question] && (int)(condition[1] & ON_TAGS) == (question != OWN_KIND);
}

static size_t masked_count(const fst_model *m, size_t best) {
    size_t count = m->rule_starts.at[best + 1] - m->rule_starts.at[best];
    return count < MASKED_RULES ? count : MASKED_RULES;
}

/* The rules of `best` that this answer does not rule out. */
static u64 column_for(const fst_model *m, int question, size_t best, size_t answer) {
    const u32 *rule = m->rules.at + 3 * (size_t)m->rule_starts.at[best];
    int is_edge = question != OWN_KIND && answer == m->tag_count;
    u64 rules = 0;
    for (size_t r = 0, count = masked_count(m, best); r < count; r++, rule += 3) {
        u64 may_fire = rule[0] != best;
        for (size_t c = rule[1]; c < rule[2]; c++) {
            const u32 *condition = m->conditions.at + 3 * c;
            if (is_asked(condition, question))
                may_fire &= is_edge ? (condition[1] & MATCHES_EDGE) != 0 : is_member(m, condition, answer);
        }
        rules |= may_fire << r;
    }
    return rules;
}

static u64 settled_rules(const fst_model *m, size_t best, int has_table) {
    const u32 *rule = m->rules.at + 3 * (size_t)m->rule_starts.at[best];
    u64 rules = 0;
    for (size_t r = 0, count = masked_count(m, best); r < count; r++, rule += 3) {
        u64 is_settled = 1;
        for (size_t c = rule[1]; c < rule[2]; c++) {
            const u32 *condition = m->conditions.at + 3 * c;
            is_settled &= is_asked(condition, OWN_KIND) ||
                          (has_table && (is_asked(condition, TAG_BEFORE) || is_asked(condition, TAG_AFTER)));
        }
        rules |= is_settled << r;
    }
    return rules;
}

static int reserve_masks(fst_workspace *workspace, Masks *masks, size_t added) {
    size_t tags = workspace->model->tag_count, table = tags * masks->width, columns = (size_t)1 << masks->bits;
    size_t bytes = columns * sizeof(RuleColumn) + (tags + 2 * table) * sizeof(u64) + added * sizeof(u16);
    if (!(masks->columns = fst_reserve(&workspace->memory, &workspace->added, bytes))) return 0;
    masks->settled = (u64 *)(masks->columns + columns);
    masks->before = masks->settled + tags;
    masks->after = masks->before + table;
    masks->added = (u16 *)(masks->after + table);
    return 1;
}

static int open_masks(fst_workspace *workspace, Masks *masks) {
    const fst_model *m = workspace->model;
    size_t rules = m->rules.size / 3;
    int is_new = !workspace->added.capacity;
    masks->width = rules > m->tag_count && m->tag_count <= MOST_TABLED_TAGS ? m->tag_count + 1 : 0;
    for (masks->bits = 1; masks->bits < MOST_COLUMN_BITS && ((size_t)1 << masks->bits) / COLUMNS_PER_RULE < rules;)
        masks->bits++;
    if (!reserve_masks(workspace, masks, 0)) return 0;
    if (is_new) memset(masks->columns, 0, sizeof(RuleColumn) << masks->bits);
    for (size_t best = 0; is_new && best < m->tag_count; best++) {
        masks->settled[best] = settled_rules(m, best, masks->width != 0);
        for (size_t tag = 0; tag < masks->width; tag++) {
            masks->before[best * masks->width + tag] = column_for(m, TAG_BEFORE, best, tag);
            masks->after[best * masks->width + tag] = column_for(m, TAG_AFTER, best, tag);
        }
    }
    return 1;
}

/* The edge has kind 0, and its key of 0 finds no rules in an empty slot. */
static inline u64 column_key(Kind kind, u16 best) { return ((u64)kind << 16 | best) & -(u64)(kind != 0); }

static inline RuleColumn *column_of(const Masks *masks, u64 key) {
    return masks->columns + (key * FIRST_MULTIPLIER >> (64 - masks->bits));
}

static inline u64 rules_left(const fst_model *m, const Masks *masks, const Kind *kinds, const u16 *tags, size_t count,
                             size_t i) {
    u64 key = column_key(kinds[i], tags[i]);
    RuleColumn *column = column_of(masks, key);
    if (UNLIKELY(column->key != key)) *column = (RuleColumn){key, key ? column_for(m, OWN_KIND, tags[i], kinds[i]) : 0};
    if (!masks->width) return column->rules;
    size_t before = i - (i != 0), after = i + (i + 1 != count), row = tags[i] * masks->width, edge = masks->width - 1;
    size_t tag_before = tags[before] ^ ((tags[before] ^ edge) & -(size_t)(!i | !kinds[before]));
    size_t tag_after = tags[after] ^ ((tags[after] ^ edge) & -(size_t)!kinds[after]);
    return column->rules & masks->before[row + tag_before] & masks->after[row + tag_after];
}

/* No condition looks further than MAX_OFFSET, so that much of the sentence is enough. */
static int rule_holds(const fst_model *m, const u32 *rule, const Kind *kinds, const u16 *tags, size_t count, size_t at) {
    size_t start = at, end = at + 1;
    while (start && at - start < MAX_OFFSET && kinds[start - 1]) start--;
    while (end + 1 < count && end - at <= MAX_OFFSET && kinds[end]) end++;
    for (size_t c = rule[1]; c < rule[2]; c++)
        if (!condition_holds(m, m->conditions.at + 3 * c, kinds + start, tags + start, end - start, at - start)) return 0;
    return rule[0] != tags[at];
}

/* `added` starts with its count. */
static inline void add_once(u16 *added, u16 tag) {
    int is_new = 1;
    for (size_t seen = 1; seen <= added[0]; seen++) is_new &= added[seen] != tag;
    added[added[0] + 1] = tag;
    added[0] += is_new;
}

const u16 *fst_k_best(fst_workspace *workspace, const Kind *kinds, const u16 *tags, size_t count) {
    const fst_model *m = workspace->model;
    Masks masks;
    if (!open_masks(workspace, &masks)) return NULL;
    for (size_t run = 0, used = 0; run < count; run += K_BEST_RUN) {
        size_t end = count - run < K_BEST_RUN ? count : run + K_BEST_RUN, room = 2 * (end - run);
        u64 left[K_BEST_RUN];
        for (size_t i = run; i < end; i++) {
            PREFETCH(column_of(&masks, column_key(kinds[i], tags[i])));
            room += m->rule_starts.at[tags[i] + 1] - m->rule_starts.at[tags[i]];
        }
        if (!reserve_masks(workspace, &masks, used + room)) return NULL;
        for (size_t i = run; i < end; i++) left[i - run] = rules_left(m, &masks, kinds, tags, count, i);
        for (size_t i = run; i < end; i++) {
            size_t first = m->rule_starts.at[tags[i]], last = m->rule_starts.at[tags[i] + 1];
            u16 *added = masks.added + used;
            added[0] = 0;
            for (u64 rules = left[i - run]; rules; rules &= rules - 1) {
                const u32 *rule = m->rules.at + 3 * (first + lowest_bit(rules));
                if (masks.settled[tags[i]] & rules & -rules || rule_holds(m, rule, kinds, tags, count, i))
                    add_once(added, (u16)rule[0]);
            }
            for (size_t r = first + MASKED_RULES; UNLIKELY(r < last) && kinds[i]; r++)
                if (rule_holds(m, m->rules.at + 3 * r, kinds, tags, count, i)) add_once(added, (u16)m->rules.at[3 * r]);
            used += 1 + added[0];
        }
    }
    return masks.added;
}
