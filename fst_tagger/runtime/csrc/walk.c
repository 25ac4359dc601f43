/* From kinds to tags: one table step for each token and stage. */
#include "internal.h"

enum { LANES = 4, SHORTEST_LANE = 32 };

static void walk_lane(const Stage *stage, const Arc *arc, const u16 *symbols, u16 *tags, size_t from,
                      size_t to) {
    for (size_t i = from; i < to; i++) {
        arc = next_arc(stage, arc, stage->places.at[symbols[i]]);
        write_arc(stage, arc, tags, i);
    }
}

/* Each step waits for the loads of the step before. Sentences are independent, so four runs of
 * them advance together and wait at the same time. */
static void walk_lanes(const Stage *shared, const u16 *symbols, u16 *tags, size_t count) {
    const Stage stage = *shared;
    const Arc *arcs[LANES];
    size_t starts[LANES + 1] = {0}, together = count;
    for (size_t lane = 0; lane < LANES; lane++) {
        size_t end = lane + 1 == LANES ? count : count / LANES * (lane + 1);
        if (end < starts[lane]) end = starts[lane];
        while (end < count && symbols[end - 1]) end++;
        if (end - starts[lane] < together) together = end - starts[lane];
        starts[lane + 1] = end;
        arcs[lane] = stage.arcs;
    }
    for (size_t i = 0; i < together; i++) {
        for (size_t lane = 0; lane < LANES; lane++)
            arcs[lane] = next_arc(&stage, arcs[lane], stage.places.at[symbols[starts[lane] + i]]);
        for (size_t lane = 0; lane < LANES; lane++) write_arc(&stage, arcs[lane], tags, starts[lane] + i);
    }
    for (size_t lane = 0; lane < LANES; lane++)
        walk_lane(&stage, arcs[lane], symbols, tags, starts[lane] + together, starts[lane + 1]);
}

u16 *fst_walk(fst_workspace *workspace, const u16 *kinds, size_t count) {
    const fst_model *m = workspace->model;
    u16 *symbols = fst_reserve(workspace, &workspace->symbols, count * sizeof(u16));
    u16 *tags = fst_reserve(workspace, &workspace->tags, count * sizeof(u16));
    if (!symbols || !tags) return NULL;
    for (const Stage *stage = m->stages; stage < m->stages + m->stage_count; stage++) {
        for (size_t i = 0; i < count; i++) symbols[i] = stage->groups.at[kinds[i]];
        for (size_t i = 0; stage != m->stages && i < count; i++)
            symbols[i] = stage->symbols.at[(size_t)symbols[i] * m->tag_count + tags[i]];
        if (count >= LANES * SHORTEST_LANE)
            walk_lanes(stage, symbols, tags, count);
        else
            walk_lane(stage, stage->arcs, symbols, tags, 0, count);
    }
    return tags;
}

static int condition_holds(const fst_model *m, const u32 *condition, const u16 *kinds,
                           const u16 *tags, size_t count, size_t position) {
    const u16 *members = condition[1] & ON_TAGS ? tags : kinds;
    for (u32 offsets = condition[0]; offsets; offsets &= offsets - 1) {
        size_t at = position + lowest_bit(offsets) - MAX_OFFSET; /* wraps around before the start */
        if (at < count ? m->sets.at[condition[2] + (size_t)members[at] / 8] >> members[at] % 8 & 1
                       : condition[1] & MATCHES_EDGE)
            return 1;
    }
    return 0;
}

/* The k-best rules at one position of one sentence. `added` needs room for every tag. */
size_t fst_added_tags(const fst_model *m, const u16 *kinds, const u16 *tags, size_t count,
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

fst_status fst_tag(fst_workspace *workspace, const fst_string *words, const fst_string *given,
                   size_t count, fst_string *tags) {
    const fst_model *m = workspace->model;
    int bare = m->flags & BARE;
    if (bare && !given) return FST_NEEDS_TAGS;
    workspace->out_of_memory = 0;
    u16 *kinds = fst_reserve(workspace, &workspace->kinds, (count + 1) * sizeof(u16));
    if (!kinds) return FST_NO_MEMORY;
    for (size_t i = 0; i < count; i++) kinds[i] = fst_kind(workspace, words[i], (bare ? given : words)[i]);
    kinds[count] = 0;
    const u16 *numbers = fst_walk(workspace, kinds, count + 1);
    if (workspace->out_of_memory) return FST_NO_MEMORY;
    for (size_t i = 0; i < count; i++) tags[i] = bare && !numbers[i] ? given[i] : tag_name(m, numbers[i]);
    return FST_OK;
}
