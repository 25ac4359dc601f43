/* Moore's partition refinement, with a hash standing for each block.
 *
 * Equal states always hash alike, so a collision can only merge too much. Building the quotient
 * compares every row exactly, and a collision sends the refinement back with another seed. */
#include "kernels.h"

typedef struct {
    u64 *of_state, *below, *above, *weights;
    u32 *block;
    Map blocks;
} Hashes;

/* One round. Returns the number of blocks. */
static u32 refine(Pool *pool, const Machine *m, Hashes *h, u64 seed) {
    u64 *below = h->below, *above = h->above;
    for (size_t a = 0, arcs = arc_count(m); a < arcs; a++)
        below[a] = mix(h->of_state[m->arcs.at[2 * a]] + (m->arcs.at[2 * a + 1] + seed) * seed);
    for (u32 level = 0; level < m->levels; level++) {
        const u32 *node = m->nodes[level].at;
        for (size_t k = 0, nodes = node_count(m, level); k < nodes; k++, node += CHUNK) {
            u64 sum = 0;
            for (int i = 0; i < CHUNK; i++) sum += below[node[i]] * h->weights[i];
            above[k] = mix(sum);
        }
        u64 *done = above;
        above = below, below = done;
    }
    memset(h->blocks.entries, 0xFF, h->blocks.capacity * sizeof(MapEntry));
    h->blocks.size = 0;
    u32 count = 0;
    for (size_t s = 0, states = state_count(m); s < states; s++) {
        const u32 *row = m->rows.at + s * m->width;
        u64 sum = 0;
        for (u32 i = 0; i < m->width; i++) sum += below[row[i]] * h->weights[i];
        h->of_state[s] = sum;
        u32 *block = map_at(pool, &h->blocks, (u32)(sum >> 32), (u32)sum);
        if (*block == NONE) *block = count++;
        h->block[s] = *block;
        pool_poll(pool, s + 1);
    }
    return count;
}

/* Returns 0 if two states of one block turn out to differ. */
static int quotient(Pool *pool, const Machine *m, const u32 *block, u32 blocks, Machine *minimal) {
    Memo arcs = memo_new(pool, blocks);
    u32 *below = layer_new(pool, m, sizeof(u32)), *above = layer_new(pool, m, sizeof(u32));
    minimal->arcs.size = minimal->rows.size = 0;
    for (size_t a = 0; a < arc_count(m); a++) {
        u32 next = block[m->arcs.at[2 * a]], output = m->arcs.at[2 * a + 1];
        u32 *number = memo_at(pool, &arcs, next, output);
        if (*number == NONE) {
            *number = arc_count(minimal);
            vector_push(pool, &minimal->arcs, next);
            vector_push(pool, &minimal->arcs, output);
        }
        below[a] = *number;
    }
    for (u32 level = 0; level < m->levels; level++) {
        Interner nodes = {0};
        map_reserve(pool, &nodes.numbers, node_count(m, level));
        for (size_t k = 0, count = node_count(m, level); k < count; k++) {
            u32 node[CHUNK];
            for (int i = 0; i < CHUNK; i++) node[i] = below[m->nodes[level].at[k * CHUNK + i]];
            above[k] = intern(pool, &nodes, node, CHUNK);
        }
        minimal->nodes[level] = nodes.words;
        pool_drop(pool, nodes.numbers.entries);
        pool_drop(pool, nodes.starts.at);
        u32 *done = above;
        above = below, below = done;
    }
    u32 *rows = vector_extend(pool, &minimal->rows, (size_t)blocks * m->width);
    u32 written = 0, difference = 0;
    for (size_t s = 0, states = state_count(m); s < states; s++) {
        const u32 *old_row = m->rows.at + s * m->width;
        u32 *row = rows + (size_t)block[s] * m->width;
        if (block[s] == written) {
            for (u32 i = 0; i < m->width; i++) row[i] = below[old_row[i]];
            written++;
        } else {
            for (u32 i = 0; i < m->width; i++) difference |= row[i] ^ below[old_row[i]];
        }
    }
    return !difference;
}

void minimize(Pool *pool, const Machine *m, Machine *minimal) {
    size_t states = state_count(m), weights = m->width + CHUNK;
    Hashes h = {
        .of_state = pool_resize(pool, NULL, states * sizeof(u64)),
        .below = layer_new(pool, m, sizeof(u64)),
        .above = layer_new(pool, m, sizeof(u64)),
        .weights = pool_resize(pool, NULL, weights * sizeof(u64)),
        .block = pool_resize(pool, NULL, states * sizeof(u32)),
    };
    map_reserve(pool, &h.blocks, states + 1);
    minimal->output_starts = m->output_starts;
    minimal->outputs = m->outputs;
    for (u64 attempt = 1;; attempt++) {
        u64 seed = mix(attempt) | 1;
        for (size_t i = 0; i < weights; i++) h.weights[i] = mix(seed + i + 1) | 1;
        memset(h.of_state, 0, states * sizeof(u64));
        u32 blocks = 1, earlier;
        do {
            earlier = blocks;
            blocks = refine(pool, m, &h, seed);
        } while (blocks > earlier && blocks < states);
        if (quotient(pool, m, h.block, blocks, minimal)) return;
    }
}
