/* The inner loops of the algorithms. machine.py describes the arrays of a Machine. */
#ifndef KERNELS_H
#define KERNELS_H

#include "../../csrc/containers.h"

enum { CHUNK = 16 };

typedef struct {
    Vector rows, chunks, arcs, output_starts, outputs;
    u32 width; /* chunks in a row */
} Machine;

static inline u32 state_count(const Machine *m) { return (u32)(m->rows.size / m->width); }
static inline u32 chunk_count(const Machine *m) { return (u32)(m->chunks.size / CHUNK); }
static inline u32 arc_count(const Machine *m) { return (u32)(m->arcs.size / 2); }
static inline u32 output_count(const Machine *m) { return (u32)m->output_starts.size - 1; }

/* A marker (determinize.py), and the class bits of labels and symbols (compose.py). */
typedef struct {
    Vector next, flips, draft, last_flips, by_label, by_symbol;
    u32 old_label, new_label;
} Marker;

/* `rows` has each state's own offset, its leader's offset and its prototype's number. */
typedef struct {
    Vector rows, slots, prototypes;
} Packed;

void compose(Pool *pool, const Machine *machine, const Marker *marker, size_t limit, Machine *product);
void minimize(Pool *pool, const Machine *machine, Machine *minimal);
void overlay(Pool *pool, const Vector *table, u32 columns, Packed *packed);

#endif
