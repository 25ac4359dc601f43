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

enum { LANES = 64, SHORTEST_LANE = 2, RUN_UP = 1, SCAN_PARTS = 4, SHORTEST_PARTED = 256 };

/* `slot` if its low byte is that of `offset`. A compiler would take a plain choice for a branch. */
static inline u32 if_same_byte(u32 slot, u32 offset, u32 otherwise) {
#if !defined(FST_PORTABLE) && defined(__GNUC__) && defined(__x86_64__)
    __asm__("cmpb %b1, %b2; cmove %1, %0" : "+r"(otherwise) : "r"(slot), "r"(offset) : "cc");
    return otherwise;
#else
    return otherwise ^ ((otherwise ^ slot) & -(u32)((u8)slot == (u8)offset));
#endif
}

/* A *step* is an arc's place in `arcs`, in bytes. That spares each of its three uses a shift. */
static inline const Arc *arc_of(const Stage *stage, size_t step) {
    return (const Arc *)(const void *)((const u8 *)stage->arcs + step);
}

/* The halves of 32 bits, each by a load of its own, which costs less than a shift or a mask. */
static inline size_t low_half(const u32 *both) { return load16(both); }
static inline size_t high_half(const u32 *both) { return load16((const u8 *)both + 2); }

/* Where `segments` has the arc that reads the symbol at `place`, in the state that `arc` leads to.
 * Three loads side by side give the column's segment, with no branch. */
static inline u32 find_arc(const Stage *stage, const Arc *arc, const u32 *place) {
    size_t column = high_half(place);
    const u32 *slots = stage->slots.at + column;
    u32 slot = stage->prototypes.at[(size_t)arc->prototype_row * stage->column_count + column];
    slot = if_same_byte(slots[arc->leader], arc->leader, slot);
    slot = if_same_byte(slots[arc->own], arc->own, slot);
    return (*place & WITHIN_BITS) + (slot >> 8);
}

static inline u32 step_at(const Stage *stage, u32 index, u32 place, int narrow) {
    u32 arc = ((place & PAGE_BITS) << PAGE_SHIFT) + (narrow ? stage->narrow_segments.at[index] : stage->segments.at[index]);
    return arc * (u32)sizeof(Arc);
}

static inline u32 next_step(const Stage *stage, size_t step, const u32 *place) {
    return step_at(stage, find_arc(stage, arc_of(stage, step), place), *place, stage->narrow_segments.size != 0);
}

/* The walk for a few tokens. It notes each token's step. */
static void walk(const Stage *stage, const u32 *places, u32 *steps, size_t count) {
    for (size_t i = 0, step = 0; i < count; i++) step = steps[i] = next_step(stage, step, places + i);
}

static inline size_t lanes_for(size_t count) { return count / SHORTEST_LANE < LANES ? count / SHORTEST_LANE : LANES; }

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
    size_t lanes = lanes_for(count);
    size_t length = (count - RUN_UP + lanes - 1) / lanes;
    u32 *before = steps - 1; /* the arc before each token */
    size_t end = lanes * length;
    for (size_t at = 0; at < end; at += length) before[at] = 0;
    for (size_t i = 0; i < length + RUN_UP; i++) {
        for (size_t at = i; at < end + i; at += length) {
            size_t index = steps[at] = find_arc(&stage, arc_of(&stage, before[at]), places + at);
            PREFETCH(narrow ? (const void *)(stage.narrow_segments.at + index) : stage.segments.at + index);
        }
        for (size_t at = i; at < end + i; at += length)
            PREFETCH(arc_of(&stage, steps[at] = step_at(&stage, steps[at], places[at], narrow)));
    }
    for (size_t start = length + RUN_UP; start < count; start += length)
        for (size_t i = start; i < start + length; i++) {
            u32 step = next_step(&stage, steps[i - 1], places + i);
            if (step == steps[i]) break;
            steps[i] = step;
        }
}

/* Few arcs patch, and which do is unpredictable. So one loop writes the drafts and only notes those
 * arcs, in `noted`. A patch goes to an earlier token, so no draft should have overwritten it. */
static NEVER_INLINE void write_tags(const Stage *shared, const u32 *steps, u16 *tags, size_t count, u32 *noted) {
    const Stage stage = *shared;
    const u32 *patches = stage.patches.at, first_filled = !*patches;
    size_t total = 0;
    UNROLLED
    for (size_t i = 0; i < count; i++) {
        const Arc *arc = arc_of(&stage, steps[i]);
        tags[i] = arc->draft;
        noted[total] = (u32)i;
        total += arc->patches >= first_filled;
    }
    for (const u32 *i = noted; i < noted + total; i++)
        for (const u32 *patch = patches + arc_of(&stage, steps[*i])->patches; *patch; patch++)
            if (*patch >> 16 <= *i) tags[*i - (*patch >> 16)] = (u16)*patch;
}

/* Gives a token the variant of its kind that the tokens before it choose. Returns the register's next state. */
static ALWAYS_INLINE size_t scan_token(const Scans *scans, size_t states, size_t state, Kind of, Kind *variant) {
    const u32 *kind = scans->kinds.at + 2 * (size_t)of;
    *variant = (u16)(kind[0] + scans->choices.at[high_half(kind + 1) * states + state]);
    return scans->next.at[low_half(kind + 1) * states + state];
}

/* Each state must wait for the one before it. Every sentence starts in state 0, so four parts go side by side. */
static NEVER_INLINE void scan(const Scans *shared, const Kind *kinds, size_t count, Kind *variants) {
    const Scans scans = *shared;
    const size_t states = scans.counts.at[0], parts = count < SHORTEST_PARTED ? 1 : SCAN_PARTS;
    size_t starts[SCAN_PARTS + 1], held[SCAN_PARTS] = {0}, together = parts > 1 ? count : 0;
    starts[parts] = count;
    for (size_t part = parts; part--;) {
        size_t end = starts[part + 1], start = end - end / (part + 1);
        while (start && kinds[start - 1]) start--;
        starts[part] = start;
        if (end - start < together) together = end - start;
    }
    for (size_t i = 0; i < together; i++) {
        UNROLLED
        for (size_t part = 0; part < SCAN_PARTS; part++)
            held[part] = scan_token(&scans, states, held[part], kinds[starts[part] + i], variants + starts[part] + i);
    }
    for (size_t part = 0; part < parts; part++)
        for (size_t i = starts[part] + together, state = held[part]; i < starts[part + 1]; i++)
            state = scan_token(&scans, states, state, kinds[i], variants + i);
}

static NEVER_INLINE void walk_narrow(const Stage *stage, const u32 *places, u32 *steps, size_t count) {
    walk_in_lanes(stage, places, steps, count, 1);
}
static NEVER_INLINE void walk_wide(const Stage *stage, const u32 *places, u32 *steps, size_t count) {
    walk_in_lanes(stage, places, steps, count, 0);
}

u16 *fst_walk(fst_workspace *workspace, const Kind *kinds, size_t count) {
    const fst_model *m = workspace->model;
    size_t padded = count + lanes_for(count) + RUN_UP;
    u32 *places = fst_reserve(&workspace->memory, &workspace->steps, (2 * padded + 1) * sizeof(u32));
    u16 *tags = fst_reserve(&workspace->memory, &workspace->tags, count * sizeof(u16));
    if (!places || !tags) return NULL;
    if (m->scans.kinds.size) { /* only later stages need the variants kept */
        Kind *variants = m->stage_count == 1 ? places : fst_reserve(&workspace->memory, &workspace->variants, count * sizeof(Kind));
        if (!variants) return NULL;
        scan(&m->scans, kinds, count, variants);
        kinds = variants;
    }
    u32 *steps = places + padded + 1;
    for (const Stage *stage = m->stages; stage < m->stages + m->stage_count; stage++) {
        const u16 *groups = stage->groups.at, *symbols = stage->symbols.at;
        const u32 *of_symbols = stage->places.at;
        if (stage == m->stages) {
            UNROLLED
            for (size_t i = 0; i < count; i++) places[i] = of_symbols[groups[kinds[i]]];
        } else {
            for (size_t i = 0; i < count; i++) places[i] = of_symbols[symbols[(size_t)groups[kinds[i]] * m->tag_count + tags[i]]];
        }
        for (size_t i = count, place = of_symbols[0]; i < padded; i++) places[i] = (u32)place;
        if (count < 4 * SHORTEST_LANE) walk(stage, places, steps, count);
        else (stage->narrow_segments.size ? walk_narrow : walk_wide)(stage, places, steps, count);
        write_tags(stage, steps, tags, count, places);
    }
    return tags;
}
