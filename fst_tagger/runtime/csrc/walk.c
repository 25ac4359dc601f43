/* From kinds to tags: one table step for each token and stage.
 *
 * Plainly written, a stage does this (pure.py does just that, and artifact-format.md works through
 * an example):
 *
 *     arc = arcs[0];
 *     for (i = 0; i < count; i++) {
 *         column, page, within = the three fields of places[symbol[i]];
 *         if (low_byte(slots[arc.own + column]) == low_byte(arc.own))
 *             slot = slots[arc.own + column];
 *         else if (low_byte(slots[arc.leader + column]) == low_byte(arc.leader))
 *             slot = slots[arc.leader + column];
 *         else
 *             slot = prototypes[arc.prototype_row * column_count + column];
 *         arc = arcs[256 * page + segments[(slot >> 8) + within]];
 *         tags[i] = arc.draft;
 *         for (each patch of arc) tags[i - patch.distance] = patch.tag;
 *     }
 *
 * That is slow for three reasons, and one function below answers each:
 *
 *     find_arc       The processor cannot predict which of the three places has the slot.
 *     walk_in_lanes  Each step must wait for the memory that the step before it asked for.
 *     write_tags     The processor cannot predict which arcs have patches. */
#include "walk.h"

enum { LANES = 32, SHORTEST_LANE = 3, RUN_UP = 1 };

/* `slot` if its low byte is that of `offset`. A compiler would take a plain choice for a branch. */
static inline u32 if_same_byte(u32 slot, u32 offset, u32 otherwise) {
#if !defined(FST_PORTABLE) && defined(__GNUC__) && defined(__x86_64__)
    __asm__("cmpb %b1, %b2; cmove %1, %0" : "+r"(otherwise) : "r"(slot), "r"(offset) : "cc");
    return otherwise;
#else
    return otherwise ^ ((otherwise ^ slot) & -(u32)((u8)slot == (u8)offset));
#endif
}

/* Where `segments` has the arc that reads the symbol at `place`, in the state that `arc` leads to.
 * Three loads side by side give the column's segment, with no branch. */
static inline u32 find_arc(const Stage *stage, const Arc *arc, u32 place) {
    size_t column = place >> 16;
    u32 own = stage->slots.at[arc->own + column], leader = stage->slots.at[arc->leader + column];
    u32 slot = stage->prototypes.at[(size_t)arc->prototype_row * stage->column_count + column];
    slot = if_same_byte(leader, arc->leader, slot);
    slot = if_same_byte(own, arc->own, slot);
    return (place & WITHIN_BITS) + (slot >> 8);
}

static inline u32 arc_at(const Stage *stage, u32 index, u32 place, int narrow) {
    return ((place & PAGE_BITS) << PAGE_SHIFT) + (narrow ? stage->narrow_segments.at[index] : stage->segments.at[index]);
}

static inline u32 next_arc(const Stage *stage, size_t arc, u32 place) {
    return arc_at(stage, find_arc(stage, stage->arcs + arc, place), place, stage->narrow_segments.size != 0);
}

/* The walk for a few tokens. It notes the number of each token's arc. */
static void walk(const Stage *stage, const u32 *places, u32 *steps, size_t count) {
    for (size_t i = 0, arc = 0; i < count; i++) arc = steps[i] = next_arc(stage, arc, places[i]);
}

/* The same, but faster. Each step waits for memory, so the tokens are cut into lanes that advance
 * together and wait at the same time. A lane starts from the start state, which may be wrong, a
 * little before its own tokens; a machine soon forgets where it started. Afterwards each lane is
 * walked again from the true state, until it meets an arc that it had already found. With two lanes:
 *
 *     token    0   1   2   3   4   5   6
 *     lane 0   a0  a1  a2  a3                right, since it did start at the start
 *     lane 1               ?3  ?4  ?5  ?6    token 3 is its run-up, and lane 0 overwrites ?3
 *     again                    a4  a5        a4 differs from ?4, but a5 is ?5, so ?6 is right too
 *
 * `steps` has one item before its start. Between the two inner loops it holds places in `segments`. */
static ALWAYS_INLINE void walk_in_lanes(const Stage *shared, const u32 *places, u32 *steps, size_t count, int narrow) {
    const Stage stage = *shared;
    size_t lanes = count / SHORTEST_LANE < LANES ? count / SHORTEST_LANE : LANES;
    size_t length = (count - RUN_UP + lanes - 1) / lanes;
    u32 *before = steps - 1; /* the arc before each token */
    size_t end = lanes * length;
    for (size_t at = 0; at < end; at += length) before[at] = 0;
    for (size_t i = 0; i < length + RUN_UP; i++) {
        for (size_t at = i; at < end + i; at += length) {
            size_t index = steps[at] = find_arc(&stage, stage.arcs + before[at], places[at]);
            PREFETCH(narrow ? (const void *)(stage.narrow_segments.at + index) : stage.segments.at + index);
        }
        for (size_t at = i; at < end + i; at += length)
            PREFETCH(stage.arcs + (steps[at] = arc_at(&stage, steps[at], places[at], narrow)));
    }
    for (size_t start = length + RUN_UP; start < count; start += length)
        for (size_t i = start; i < start + length; i++) {
            u32 arc = next_arc(&stage, steps[i - 1], places[i]);
            if (arc == steps[i]) break;
            steps[i] = arc;
        }
}

/* Few arcs patch, and which do is unpredictable. So one loop writes the drafts and only notes those
 * arcs, in `noted`. A patch goes to an earlier token, so no draft should have overwritten it. */
static void write_tags(const Stage *stage, const u32 *steps, u16 *tags, size_t count, u32 *noted) {
    const Arc *arcs = stage->arcs;
    const u32 *patches = stage->patches.at, empty = *patches ? UINT32_MAX : 0;
    size_t total = 0;
    for (size_t i = 0; i < count; i++) {
        const Arc *arc = arcs + steps[i];
        tags[i] = arc->draft;
        noted[total] = (u32)i;
        total += arc->patches != empty;
    }
    for (const u32 *i = noted; i < noted + total; i++)
        for (const u32 *patch = patches + arcs[steps[*i]].patches; *patch; patch++)
            if (*patch >> 16 <= *i) tags[*i - (*patch >> 16)] = (u16)*patch;
}

/* The variant of each kind that the tokens before it choose, and its place in the first stage.
 * Only `next` waits for the state, so the other loads cost little more in the same loop. */
static const Kind *scan(fst_workspace *workspace, const Kind *kinds, size_t count, u32 *places) {
    const Scans scans = workspace->model->scans;
    const u16 *symbols = workspace->model->stages->groups.at;
    const u32 *symbol_places = workspace->model->stages->places.at;
    Kind *variants = fst_reserve(&workspace->memory, &workspace->variants, count * sizeof(Kind));
    for (size_t i = 0, state = 0, states = scans.counts.at[0]; variants && i < count; i++) {
        const u32 *kind = scans.kinds.at + 2 * (size_t)kinds[i];
        Kind variant = (u16)(kind[0] + scans.choices.at[(kind[1] >> 16) * states + state]);
        state = (scans.next.at + (u16)kind[1] * states)[state];
        variants[i] = variant, places[i] = symbol_places[symbols[variant]];
    }
    return variants;
}

u16 *fst_walk(fst_workspace *workspace, const Kind *kinds, size_t count) {
    const fst_model *m = workspace->model;
    size_t padded = count + LANES;
    u32 *places = fst_reserve(&workspace->memory, &workspace->steps, (2 * padded + 1) * sizeof(u32));
    u16 *tags = fst_reserve(&workspace->memory, &workspace->tags, count * sizeof(u16));
    if (!places || !tags || (m->scans.kinds.size && !(kinds = scan(workspace, kinds, count, places)))) return NULL;
    u32 *steps = places + padded + 1;
    for (const Stage *stage = m->stages; stage < m->stages + m->stage_count; stage++) {
        const u16 *groups = stage->groups.at, *symbols = stage->symbols.at;
        for (size_t i = 0; stage == m->stages && !m->scans.kinds.size && i < count; i++)
            places[i] = stage->places.at[groups[kinds[i]]];
        for (size_t i = 0; stage != m->stages && i < count; i++)
            places[i] = stage->places.at[symbols[(size_t)groups[kinds[i]] * m->tag_count + tags[i]]];
        for (size_t i = count; i < padded; i++) places[i] = stage->places.at[0];
        if (count < 3 * SHORTEST_LANE) walk(stage, places, steps, count);
        else if (stage->narrow_segments.size) walk_in_lanes(stage, places, steps, count, 1);
        else walk_in_lanes(stage, places, steps, count, 0);
        write_tags(stage, steps, tags, count, places);
    }
    return tags;
}
