/* Composition of a guess-and-patch machine M with a marker R.
 *
 * A state of the product is a state of M and a *context*: a window with R's class of each recent
 * token that M can still patch in a way that R would notice, and R's state just before it. An arc
 * applies M's patches to the window, runs R over it again, and outputs what changed.
 *
 * The cost is linear in the distinct pairs of a context and a row, chunk or arc of M. */
#include "kernels.h"

enum { IS_OLD = 1, IS_NEW = 2, MAY_MARK = 4, CONDITIONS = 0x7F8, IS_END = 1 << 15, LONGEST = 66 };
enum { BYTES_PER_STATE = 2000 };

/* What M can still do from a state. Bit d stands for the token d places before the latest. */
enum { CAN_PATCH, CAN_MAKE_OLD, CAN_MAKE_TESTED, PROSPECTS };

typedef struct {
    Pool *pool;
    const Machine *m;
    const Marker *marker;
    Machine *product;
    size_t limit;
    u32 classes, label_bits;
    u32 *prospect_of_state;
    Interner prospects, contexts, outputs, symbol_classes, patterns;
    Vector states, steps;
    Memo state_memo, chunk_memo, arc_memo, step_memo, trim_memo;
} Composer;

/* A state's mask is the union, over its arcs, of the output's mask and of the next state's mask
 * moved one place. `keep` stops bits from crossing between masks that share a word. */
static void propagate(Composer *c, const u64 *of_output, u64 keep, u32 rounds, u64 *of_state) {
    const Machine *m = c->m;
    u64 *of_arc = pool_resize(c->pool, NULL, arc_count(m) * sizeof(u64));
    u64 *of_chunk = pool_resize(c->pool, NULL, chunk_count(m) * sizeof(u64));
    for (int changed = 1; changed && rounds--;) {
        for (size_t a = 0; a < arc_count(m); a++)
            of_arc[a] = of_output[m->arcs.at[2 * a + 1]] | (of_state[m->arcs.at[2 * a]] >> 1 & keep);
        for (size_t k = 0; k < chunk_count(m); k++) {
            u64 mask = 0;
            for (int i = 0; i < CHUNK; i++) mask |= of_arc[m->chunks.at[k * CHUNK + i]];
            of_chunk[k] = mask;
        }
        changed = 0;
        for (size_t s = 0, states = state_count(m); s < states; s++) {
            u64 mask = 0;
            for (u32 i = 0; i < m->width; i++) mask |= of_chunk[m->rows.at[s * m->width + i]];
            changed |= mask != of_state[s];
            of_state[s] = mask;
        }
    }
    pool_drop(c->pool, of_arc);
    pool_drop(c->pool, of_chunk);
}

static void find_prospects(Composer *c) {
    const Machine *m = c->m;
    size_t states = state_count(m), outputs = output_count(m);
    u32 deepest = 0;
    for (size_t i = 0; i < m->outputs.size; i++)
        if (m->outputs.at[i] >> 16 > deepest) deepest = m->outputs.at[i] >> 16;
    /* Shallow masks fit in one word side by side, and are then propagated together. */
    u32 words = deepest > 20 ? PROSPECTS : 1, shift = words == 1 ? 21 : 0;
    u64 lane = ((u64)1 << deepest) - 1, keep = lane | lane << shift | lane << 2 * shift;
    u64 *of_output = pool_filled(c->pool, words * outputs * sizeof(u64), 0);
    u64 *of_state = pool_filled(c->pool, words * states * sizeof(u64), 0);
    for (size_t o = 0; o < outputs; o++)
        for (u32 i = m->output_starts.at[o] + 1; i < m->output_starts.at[o + 1]; i++) {
            u32 patch = m->outputs.at[i], bits = c->marker->by_label.at[patch & 0xFFFF];
            u64 holds[PROSPECTS] = {1, (bits & IS_OLD) != 0, (bits & CONDITIONS) != 0};
            for (u32 p = 0; p < PROSPECTS; p++)
                of_output[p % words * outputs + o] |= holds[p] << ((patch >> 16) - 1 + p * shift);
        }
    for (u32 w = 0; w < words; w++)
        propagate(c, of_output + w * outputs, keep, deepest, of_state + w * states);
    c->prospect_of_state = pool_resize(c->pool, NULL, states * sizeof(u32));
    for (size_t s = 0; s < states; s++) {
        u32 halves[2 * PROSPECTS];
        for (u32 p = 0; p < PROSPECTS; p++) {
            u64 mask = of_state[p % words * states + s] >> p * shift & lane;
            halves[2 * p] = (u32)mask;
            halves[2 * p + 1] = (u32)(mask >> 32);
        }
        c->prospect_of_state[s] = intern(c->pool, &c->prospects, halves, 2 * PROSPECTS);
    }
}

static u32 arc_of_marker(const Composer *c, u32 state, u32 token) {
    u32 candidate = (token & (IS_OLD | MAY_MARK)) == (IS_OLD | MAY_MARK);
    return state * c->classes + ((token & CONDITIONS) >> 2 | candidate);
}

/* Runs R over a context. Returns the marks, with bit 0 for the window's last token. */
static u64 run(const Composer *c, const u32 *context, u32 length, u32 *state) {
    u64 marks = c->marker->draft.at[*state = context[0]];
    for (u32 i = 1; i < length; i++) {
        u32 arc = arc_of_marker(c, *state, context[i]);
        marks = marks << 1 ^ c->marker->flips.at[arc];
        *state = c->marker->next.at[arc];
    }
    return marks;
}

/* Appends to `steps` the product's output and the untrimmed context after one output of M. */
static void take_step(Composer *c, u32 context_number, u32 symbol_class, u32 output_number) {
    const Marker *marker = c->marker;
    const u32 *output = c->m->outputs.at + c->m->output_starts.at[output_number];
    const u32 *output_end = c->m->outputs.at + c->m->output_starts.at[output_number + 1];
    u32 length, state, context[LONGEST], result[LONGEST], count = 1;
    const u32 *stored = interned(&c->contexts, context_number, &length);
    memcpy(context, stored, length * sizeof(u32));
    u64 before = run(c, context, length, &state) << 1, after, was_new = before;

    for (const u32 *patch = output + 1; patch < output_end; patch++) {
        u32 distance = *patch >> 16;
        if (distance >= length) continue;
        u32 *token = context + length - distance;
        was_new |= (u64)((*token & IS_NEW) != 0) << distance;
        *token = (*token & ~c->label_bits) | marker->by_label.at[*patch & 0xFFFF];
    }
    if (symbol_class & IS_END) {
        after = run(c, context, length, &state) << 1;
        after ^= marker->last_flips.at[state];
        context[0] = 0;
        length = 1;
    } else {
        context[length++] = symbol_class | marker->by_label.at[output[0]];
        after = run(c, context, length, &state);
    }

    result[0] = after & 1 ? marker->new_label : output[0];
    const u32 *patch = output + 1;
    for (u32 distance = 1; patch < output_end || (before ^ after) >> distance; distance++) {
        u32 label = NONE;
        if (patch < output_end && *patch >> 16 == distance) label = *patch++ & 0xFFFF;
        if (after >> distance & 1)
            label = marker->new_label;
        else if (label == NONE && before >> distance & 1)
            label = marker->old_label;
        /* A patch that changes nothing would keep the machine from being minimal. */
        if (label != NONE && !(label == marker->new_label && was_new >> distance & 1))
            result[count++] = distance << 16 | label;
    }
    vector_push(c->pool, &c->steps, intern(c->pool, &c->outputs, result, count));
    vector_push(c->pool, &c->steps, intern(c->pool, &c->contexts, context, length));
}

/* Forgets what can no longer matter, given what M can still do. */
static u32 trim(Composer *c, u32 context_number, u32 prospect_number) {
    u32 length, halves, context[LONGEST], count = 1;
    const u32 *prospect = interned(&c->prospects, prospect_number, &halves);
    const u32 *stored = interned(&c->contexts, context_number, &length);
    context[0] = stored[0];
    for (u32 i = 1; i < length; i++) {
        u32 token = stored[i], back = length - 1 - i, can[PROSPECTS];
        for (u32 p = 0; p < PROSPECTS; p++) can[p] = prospect[2 * p + back / 32] >> back % 32 & 1;
        int may_become_candidate = token & MAY_MARK && can[CAN_MAKE_OLD];
        if (!may_become_candidate) token &= ~(u32)IS_NEW;
        if (!may_become_candidate && !(token & MAY_MARK && token & IS_OLD))
            token &= ~(u32)(MAY_MARK | IS_OLD);
        int may_change = may_become_candidate || can[CAN_MAKE_TESTED] ||
                         (can[CAN_PATCH] && token & c->label_bits);
        if (count > 1 || may_change)
            context[count++] = token;
        else
            context[0] = c->marker->next.at[arc_of_marker(c, context[0], token)];
    }
    return intern(c->pool, &c->contexts, context, count);
}

static u32 product_state(Composer *c, u32 state, u32 context) {
    u32 *number = memo_at(c->pool, &c->state_memo, state, context);
    if (*number == NONE) {
        *number = (u32)(c->states.size / 2);
        if (*number >= c->limit) longjmp(c->pool->exit, OVER_BUDGET);
        vector_push(c->pool, &c->states, state);
        vector_push(c->pool, &c->states, context);
    }
    return *number;
}

/* One memo key for a context and a member of a set. */
static u32 paired(Composer *c, u32 context, const Interner *set) {
    u64 key = (u64)context * interned_count(set);
    if (key + interned_count(set) >= NONE) longjmp(c->pool->exit, OVER_BUDGET);
    return (u32)key;
}

static u32 product_arc(Composer *c, u32 arc, u32 context, u32 symbol_class, u32 key) {
    u32 next = c->m->arcs.at[2 * (size_t)arc], output = c->m->arcs.at[2 * (size_t)arc + 1];
    u32 *step = memo_at(c->pool, &c->step_memo, output, key);
    if (*step == NONE) {
        *step = (u32)c->steps.size;
        take_step(c, context, c->symbol_classes.words.at[symbol_class], output);
    }
    u32 untrimmed = c->steps.at[*step + 1], prospect = c->prospect_of_state[next];
    u32 *trimmed = memo_at(c->pool, &c->trim_memo, prospect, untrimmed);
    if (*trimmed == NONE) *trimmed = trim(c, untrimmed, prospect);
    vector_push(c->pool, &c->product->arcs, product_state(c, next, *trimmed));
    vector_push(c->pool, &c->product->arcs, c->steps.at[*step]);
    return arc_count(c->product) - 1;
}

static u32 product_chunk(Composer *c, u32 chunk, u32 context, u32 pattern) {
    const u32 *arcs = c->m->chunks.at + (size_t)chunk * CHUNK;
    const u32 *classes = c->patterns.words.at + pattern * CHUNK;
    u32 *result = vector_extend(c->pool, &c->product->chunks, CHUNK);
    u32 key = paired(c, context, &c->symbol_classes);
    for (int i = 0; i < CHUNK; i++) {
        u32 *arc = memo_at(c->pool, &c->arc_memo, arcs[i], key + classes[i]);
        if (*arc == NONE) *arc = product_arc(c, arcs[i], context, classes[i], key + classes[i]);
        result[i] = *arc;
    }
    return chunk_count(c->product) - 1;
}

void compose(Pool *pool, const Machine *m, const Marker *marker, size_t limit, Machine *product) {
    Composer c = {.pool = pool, .m = m, .marker = marker, .product = product, .limit = limit};
    /* Wide rows that share little must not outgrow the memory that the budget implies. */
    pool->most_bytes = limit < SIZE_MAX / BYTES_PER_STATE ? limit * BYTES_PER_STATE : 0;
    c.classes = (u32)(marker->next.size / marker->draft.size);
    for (size_t label = 0; label < marker->by_label.size; label++) c.label_bits |= marker->by_label.at[label];
    find_prospects(&c);

    /* A chunk's pattern is the static class of each of its symbols. */
    u32 *patterns = pool_resize(pool, NULL, m->width * sizeof(u32));
    for (u32 i = 0; i < m->width; i++) {
        u32 classes[CHUNK];
        for (u32 j = 0; j < CHUNK; j++)
            classes[j] = intern(pool, &c.symbol_classes, marker->by_symbol.at + i * CHUNK + j, 1);
        patterns[i] = intern(pool, &c.patterns, classes, CHUNK);
    }
    c.state_memo = memo_new(pool, state_count(m));
    c.chunk_memo = memo_new(pool, chunk_count(m));
    c.arc_memo = memo_new(pool, arc_count(m));
    c.step_memo = memo_new(pool, output_count(m));
    c.trim_memo = memo_new(pool, interned_count(&c.prospects));

    u32 start = 0;
    product->width = m->width;
    product_state(&c, 0, intern(pool, &c.contexts, &start, 1));
    for (size_t s = 0; 2 * s < c.states.size; s++) {
        const u32 *row = m->rows.at + (size_t)c.states.at[2 * s] * m->width;
        u32 context = c.states.at[2 * s + 1], key = paired(&c, context, &c.patterns);
        u32 *result = vector_extend(pool, &product->rows, m->width);
        for (u32 i = 0; i < m->width; i++) {
            u32 *chunk = memo_at(pool, &c.chunk_memo, row[i], key + patterns[i]);
            if (*chunk == NONE) *chunk = product_chunk(&c, row[i], context, patterns[i]);
            result[i] = *chunk;
        }
        pool_poll(pool, s);
    }
    product->output_starts = c.outputs.starts;
    product->outputs = c.outputs.words;
}
