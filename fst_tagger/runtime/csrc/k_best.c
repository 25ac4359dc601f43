/* The tags that k-best rules add to the best one. */
#include "internal.h"

static int condition_holds(const fst_model *m, const u32 *condition, const Kind *kinds,
                           const u16 *tags, size_t count, size_t position) {
    for (u32 offsets = condition[0]; offsets; offsets &= offsets - 1) {
        size_t at = position + lowest_bit(offsets) - MAX_OFFSET; /* wraps around before the start */
        size_t member = at >= count ? 0 : condition[1] & ON_TAGS ? tags[at] : kinds[at];
        if (at < count ? m->sets.at[condition[2] + member / 8] >> member % 8 & 1 : condition[1] & MATCHES_EDGE)
            return 1;
    }
    return 0;
}

/* The k-best rules at one position of one sentence. `added` needs room for every tag. */
size_t fst_added_tags(const fst_model *m, const Kind *kinds, const u16 *tags, size_t count,
                      size_t position, u16 *added) {
    size_t total = 0, best = tags[position];
    for (size_t r = m->rule_starts.at[best]; r < m->rule_starts.at[best + 1]; r++) {
        const u32 *rule = m->rules.at + 3 * r;
        size_t c = rule[1], seen = 0;
        while (c < rule[2] && condition_holds(m, m->conditions.at + 3 * c, kinds, tags, count, position)) c++;
        if (c < rule[2] || rule[0] == best) continue;
        while (seen < total && added[seen] != rule[0]) seen++;
        if (seen == total) added[total++] = (u16)rule[0];
    }
    return total;
}
