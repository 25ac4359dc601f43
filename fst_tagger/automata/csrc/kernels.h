/* The inner loops of the algorithms. machine.py and folded.py describe the arrays of a Machine. */
#ifndef KERNELS_H
#define KERNELS_H

#include "../../csrc/containers.h"

enum { CHUNK = 16, MOST_LEVELS = 4 };

/* A node has CHUNK entries. Those of level 0 are arcs, those of any other level are nodes of the
 * level below, and those of a row are nodes of the last level. */
typedef struct {
    Vector rows, nodes[MOST_LEVELS], arcs, output_starts, outputs;
    u32 width, levels; /* the entries in a row, and the levels in use */
} Machine;

static inline u32 state_count(const Machine *m) { return (u32)(m->rows.size / m->width); }
static inline u32 node_count(const Machine *m, u32 level) { return (u32)(m->nodes[level].size / CHUNK); }
static inline u32 arc_count(const Machine *m) { return (u32)(m->arcs.size / 2); }
static inline u32 output_count(const Machine *m) { return (u32)m->output_starts.size - 1; }

/* Room for a value for each arc, or for each node of any one level. */
static inline void *layer_new(Pool *pool, const Machine *m, size_t bytes) {
    size_t most = arc_count(m);
    for (u32 level = 0; level < m->levels; level++)
        if (node_count(m, level) > most) most = node_count(m, level);
    return pool_resize(pool, NULL, most * bytes);
}

/* A marker (determinize.py), the class bits of labels and symbols, and what a mark turns each
 * label into (compose.py). */
typedef struct {
    Vector next, flips, draft, last_flips, by_label, by_symbol, marked;
} Marker;

/* `rows` has each state's own offset, its leader's offset and its prototype's number. */
typedef struct {
    Vector rows, slots, prototypes;
} Packed;

void compose(Pool *pool, const Machine *machine, const Marker *marker, size_t limit, Machine *product);
void minimize(Pool *pool, const Machine *machine, Machine *minimal);
void overlay(Pool *pool, const Vector *table, u32 columns, Packed *packed);

#endif
