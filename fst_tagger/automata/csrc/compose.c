/* Composition of a guess-and-patch machine M with a marker R.
 *
 * A state of the product is a state of M and a *context*: a window with R's class of each recent
 * token that M can still patch in a way that R would notice, and R's state just before it. An arc
 * applies M's patches to the window, runs R over it again, and outputs what changed.
 *
 * The cost is linear in the distinct pairs of a context and a row, node or arc of M. */
#include "kernels.h"

/* A token of a window has these bits. If a mark can change or write its label, the upper half has
 * that label plus one. */
enum { IS_OLD = 1, MAY_MARK = 4, CONDITIONS = 0x7F8, IS_END = 1 << 15, LOWER_HALF = 0xFFFF };
enum { LONGEST = 66, MOST_PAIRS = 32, BYTES_PER_STATE = 2000 };

/* What M can still do from a state. Bit d stands for the token d places before the latest. */
enum { CAN_PATCH, CAN_MAKE_OLD, CAN_MAKE_TESTED, PROSPECTS };

typedef struct {
    Pool *pool;
    const Machine *m;
    const Marker *marker;
    Machine *product;
    size_t limit;
    u32 classes, static_bits, *token_of_label;
    u32 only_old; /* NONE if a mark changes several labels */
    u32 doubt;    /* for how many tokens a window must then keep one that may be marked */
    u32 idle_state; /* R's state after tokens that pass no test */
    u32 *prospect_of_state;
    Interner prospects, contexts, outputs, symbol_classes, patterns[MOST_LEVELS];
    Vector states, steps, arc_tables, table_starts;
    size_t table_room;
    Map arc_numbers;
    Memo state_memo, node_memo[MOST_LEVELS], arc_memo, step_memo, trim_memo;
} Composer;

/* A state's mask is the union, over its arcs, of the output's mask and of the next state's mask
 * moved one place. `keep` stops bits from crossing between masks that share a word. */
static void propagate(Composer *c, const u64 *of_output, u64 keep, u32 rounds, u64 *of_state) {
    const Machine *m = c->m;
    u64 *below = layer_new(c->pool, m, sizeof(u64)), *above = layer_new(c->pool, m, sizeof(u64));
    for (int changed = 1; changed && rounds--;) {
        for (size_t a = 0, arcs = arc_count(m); a < arcs; a++)
            below[a] = of_output[m->arcs.at[2 * a + 1]] | (of_state[m->arcs.at[2 * a]] >> 1 & keep);
        for (u32 level = 0; level < m->levels; level++) {
            const u32 *node = m->nodes[level].at;
            for (size_t k = 0, nodes = node_count(m, level); k < nodes; k++, node += CHUNK) {
                u64 mask = 0;
                for (int i = 0; i < CHUNK; i++) mask |= below[node[i]];
                above[k] = mask;
            }
            u64 *done = above;
            above = below, below = done;
        }
        changed = 0;
        for (size_t s = 0, states = state_count(m); s < states; s++) {
            u64 mask = 0;
            for (u32 i = 0; i < m->width; i++) mask |= below[m->rows.at[s * m->width + i]];
            changed |= mask != of_state[s];
            of_state[s] = mask;
        }
    }
    pool_drop(c->pool, below);
    pool_drop(c->pool, above);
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
            u32 patch = m->outputs.at[i], bits = c->token_of_label[patch & LOWER_HALF];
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

/* M's label so many places before the next token. NONE stands for any that no mark concerns. */
static u32 label_at(const u32 *context, u32 length, u32 distance) {
    return distance < length ? (context[length - distance] >> 16) - 1 : NONE;
}

/* Appends to `steps` the product's output and the untrimmed context after one output of M. */
static void take_step(Composer *c, u32 context_number, u32 symbol_class, u32 output_number) {
    const u32 *marked = c->marker->marked.at;
    const u32 *output = c->m->outputs.at + c->m->output_starts.at[output_number];
    const u32 *output_end = c->m->outputs.at + c->m->output_starts.at[output_number + 1];
    u32 known, state, context[LONGEST], result[LONGEST], count = 1;
    const u32 *stored = interned(&c->contexts, context_number, &known);
    u32 length = known;
    memcpy(context, stored, length * sizeof(u32));
    u64 before = run(c, context, length, &state) << 1, after;

    for (const u32 *patch = output + 1; patch < output_end && *patch >> 16 < length; patch++) {
        u32 *token = context + length - (*patch >> 16);
        *token = (*token & c->static_bits) | c->token_of_label[*patch & LOWER_HALF];
    }
    if (symbol_class & IS_END) {
        after = run(c, context, length, &state) << 1;
        after ^= c->marker->last_flips.at[state];
        context[0] = 0;
        length = 1;
    } else {
        context[length++] = symbol_class | c->token_of_label[output[0]];
        after = run(c, context, length, &state);
    }

    result[0] = after & 1 ? marked[output[0]] : output[0];
    const u32 *patch = output + 1;
    for (u32 distance = 1; patch < output_end || (before ^ after) >> distance; distance++) {
        int is_patched = patch < output_end && *patch >> 16 == distance;
        int was_marked = before >> distance & 1, is_marked = after >> distance & 1;
        if (!is_patched && was_marked == is_marked) continue;
        u32 was = label_at(stored, known, distance);
        if (was == NONE && (was_marked || !is_patched)) was = c->only_old;
        u32 is = is_patched ? *patch++ & LOWER_HALF : was;
        if (was_marked) was = marked[was];
        if (is_marked) is = marked[is];
        /* A patch that changes nothing would keep the machine from being minimal. */
        if (is != was) result[count++] = distance << 16 | is;
    }
    vector_push(c->pool, &c->steps, intern(c->pool, &c->outputs, result, count));
    vector_push(c->pool, &c->steps, intern(c->pool, &c->contexts, context, length));
}

/* Pairs of R's states, one for each of two contexts. */
typedef struct {
    u32 at[MOST_PAIRS][2], count;
} Pairs;

/* Returns 0 if the two tokens flip different marks, or if the pairs become too many. */
static int follow_pairs(const Composer *c, const Pairs *from, u32 token, u32 other, Pairs *to) {
    const u32 *next = c->marker->next.at, *flips = c->marker->flips.at;
    for (u32 p = 0; p < from->count; p++) {
        u32 a = arc_of_marker(c, from->at[p][0], token), b = arc_of_marker(c, from->at[p][1], other), seen = 0;
        while (seen < to->count && (to->at[seen][0] != next[a] || to->at[seen][1] != next[b])) seen++;
        if (flips[a] != flips[b] || seen == MOST_PAIRS) return 0;
        to->at[seen][0] = next[a], to->at[seen][1] = next[b];
        to->count += seen == to->count;
    }
    return 1;
}

/* Whether R marks two contexts alike and ends in one state, whatever M still patches. `patchable`
 * has the bits that a patch may give each token, or NONE if it is never patched. */
static int are_alike(const Composer *c, const u32 *context, const u32 *other, const u32 *patchable, u32 length) {
    Pairs pairs[2], *from = pairs, *to = pairs + 1;
    from->at[0][0] = context[0], from->at[0][1] = other[0], from->count = 1;
    if (c->marker->draft.at[context[0]] != c->marker->draft.at[other[0]]) return 0;
    for (u32 i = 1; i < length; i++) {
        to->count = 0;
        if (!follow_pairs(c, from, context[i], other[i], to)) return 0;
        for (u32 bits = patchable[i]; bits != NONE; bits = bits ? (bits - 1) & patchable[i] : NONE)
            if (!follow_pairs(c, from, (context[i] & c->static_bits) | bits, (other[i] & c->static_bits) | bits, to))
                return 0;
        Pairs *done = to;
        to = from, from = done;
    }
    for (u32 p = 0; p < from->count; p++)
        if (from->at[p][0] != from->at[p][1]) return 0;
    return 1;
}

/* Clears each part of a context that makes no difference. If R marks what follows an x, then a
 * token that follows none need not be a candidate, and an x before no candidate need not be an x.
 * Without this a product can be a hundred times its minimal size. */
static void simplify(const Composer *c, u32 *context, const u32 *patchable, u32 length) {
    u32 other[LONGEST];
    memcpy(other, context, length * sizeof(u32));
    for (u32 bit = MAY_MARK; bit & (MAY_MARK | CONDITIONS); bit <<= 1)
        for (u32 i = 1; i < length; i++) {
            if (!(context[i] & bit)) continue;
            other[i] &= bit == MAY_MARK ? CONDITIONS : ~bit;
            other[i] = context[i] = are_alike(c, context, other, patchable, length) ? other[i] : context[i];
        }
    other[0] = c->idle_state;
    if (context[0] != other[0] && are_alike(c, context, other, patchable, length)) context[0] = other[0];
}

/* Moves the tokens that M can no longer change out of the window. Returns how many. */
static u32 settle(const Composer *c, u32 *context, const u32 *patchable, u32 length) {
    u32 changeable = 1, first = 1;
    for (; changeable < length; changeable++) {
        u32 token = context[changeable], bits = patchable[changeable];
        if (bits != NONE && (token & ~c->static_bits || bits & CONDITIONS || (bits && token & MAY_MARK))) break;
    }
    for (; first < changeable && !(context[first] & IS_OLD && first + c->doubt >= changeable); first++)
        context[first] = c->marker->next.at[arc_of_marker(c, context[first - 1], context[first])];
    return first - 1;
}

/* Forgets what can no longer matter, given what M can still do. */
static u32 trim(Composer *c, u32 context_number, u32 prospect_number) {
    u32 length, halves, context[LONGEST], patchable[LONGEST];
    const u32 *prospect = interned(&c->prospects, prospect_number, &halves);
    const u32 *stored = interned(&c->contexts, context_number, &length);
    context[0] = stored[0];
    for (u32 i = 1; i < length; i++) {
        u32 token = stored[i], back = length - 1 - i, can[PROSPECTS];
        for (u32 p = 0; p < PROSPECTS; p++) can[p] = prospect[2 * p + back / 32] >> back % 32 & 1;
        context[i] = token & MAY_MARK && (token & IS_OLD || can[CAN_MAKE_OLD]) ? token : token & CONDITIONS;
        u32 bits = can[CAN_MAKE_OLD] * IS_OLD | can[CAN_MAKE_TESTED] * (CONDITIONS & ~c->static_bits);
        patchable[i] = can[CAN_PATCH] ? bits : NONE;
    }
    u32 start = settle(c, context, patchable, length);
    simplify(c, context + start, patchable + start, length - start);
    start += settle(c, context + start, patchable + start, length - start);
    return intern(c->pool, &c->contexts, context + start, length - start);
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
    u32 target = product_state(c, next, *trimmed), written = c->steps.at[*step];
    u32 *number = map_at(c->pool, &c->arc_numbers, target, written);
    if (*number == NONE) {
        *number = arc_count(c->product);
        vector_push(c->pool, &c->product->arcs, target);
        vector_push(c->pool, &c->product->arcs, written);
    }
    return *number;
}

/* The products of a chunk's arcs. This is the innermost loop, so the first few contexts each have
 * a plain table by class and arc, which needs no search. */
static void product_arcs(Composer *c, const u32 *arcs, const u32 *classes, u32 context, u32 *result) {
    u32 key = paired(c, context, &c->symbol_classes);
    size_t count = arc_count(c->m), size = count * interned_count(&c->symbol_classes);
    while (c->table_starts.size <= context) vector_push(c->pool, &c->table_starts, NONE);
    u32 *start = c->table_starts.at + context;
    if (*start == NONE && c->arc_tables.size + size <= c->table_room) {
        *start = (u32)c->arc_tables.size;
        memset(vector_extend(c->pool, &c->arc_tables, size), 0xFF, size * sizeof(u32));
    }
    u32 *table = *start == NONE ? NULL : c->arc_tables.at + *start;
    for (int i = 0; i < CHUNK; i++) {
        u32 *arc = table ? table + classes[i] * count + arcs[i]
                         : memo_at(c->pool, &c->arc_memo, arcs[i], key + classes[i]);
        if (*arc == NONE) *arc = product_arc(c, arcs[i], context, classes[i], key + classes[i]);
        result[i] = *arc;
    }
}

static u32 product_node(Composer *c, u32 level, u32 node, u32 context, u32 pattern);

/* Fills `result` with the products of some nodes of one level. */
static void product_nodes(Composer *c, u32 level, const u32 *nodes, const u32 *patterns, u32 count,
                          u32 context, u32 *result) {
    u32 key = paired(c, context, c->patterns + level);
    for (u32 i = 0; i < count; i++) {
        u32 *node = memo_at(c->pool, c->node_memo + level, nodes[i], key + patterns[i]);
        if (*node == NONE) *node = product_node(c, level, nodes[i], context, patterns[i]);
        result[i] = *node;
    }
}

static u32 product_node(Composer *c, u32 level, u32 node, u32 context, u32 pattern) {
    const u32 *entries = c->m->nodes[level].at + (size_t)node * CHUNK;
    const u32 *patterns = c->patterns[level].words.at + pattern * CHUNK;
    u32 result[CHUNK];
    if (level)
        product_nodes(c, level - 1, entries, patterns, CHUNK, context, result);
    else
        product_arcs(c, entries, patterns, context, result);
    /* Most contexts make no difference to a node, so compare with what it gave in the first ones. */
    Vector *nodes = c->product->nodes + level;
    const u32 *near = c->node_memo[level].near[node];
    for (int i = 1; i < 4 && near[i] != NONE; i += 2)
        if (!memcmp(nodes->at + (size_t)near[i] * CHUNK, result, sizeof result)) return near[i];
    memcpy(vector_extend(c->pool, nodes, CHUNK), result, sizeof result);
    return node_count(c->product, level) - 1;
}

static void describe_labels(Composer *c) {
    const Marker *marker = c->marker;
    u32 labels = (u32)marker->by_label.size, olds = 0, flips = 0, label_bits = IS_OLD;
    c->token_of_label = pool_resize(c->pool, NULL, labels * sizeof(u32));
    memcpy(c->token_of_label, marker->by_label.at, labels * sizeof(u32));
    for (u32 label = 0; label < labels; label++) {
        u32 marked = marker->marked.at[label];
        label_bits |= marker->by_label.at[label];
        if (marked == label) continue;
        c->token_of_label[label] |= (label + 1) << 16 | IS_OLD;
        c->token_of_label[marked] |= (marked + 1) << 16;
        c->only_old = olds++ ? NONE : label;
    }
    c->static_bits = LOWER_HALF & ~label_bits;
    for (size_t i = 0; i < marker->flips.size; i++) flips |= marker->flips.at[i];
    for (size_t i = 0; i < marker->last_flips.size; i++) flips |= marker->last_flips.at[i];
    while (olds > 1 && (flips >>= 1)) c->doubt++;
}

/* A node's pattern stands for the static classes of its symbols. Returns those of a row's nodes. */
static u32 *find_patterns(Composer *c) {
    const Vector *by_symbol = &c->marker->by_symbol;
    u32 *patterns = pool_resize(c->pool, NULL, by_symbol->size * sizeof(u32));
    u32 *known = pool_filled(c->pool, (IS_END / MAY_MARK + 1) * sizeof(u32), 0xFF);
    size_t count = by_symbol->size;
    for (size_t i = 0; i < count; i++) {
        u32 *number = known + by_symbol->at[i] / MAY_MARK;
        if (*number == NONE) *number = intern(c->pool, &c->symbol_classes, by_symbol->at + i, 1);
        patterns[i] = *number;
    }
    for (u32 level = 0; level < c->m->levels; level++) {
        count /= CHUNK;
        for (size_t i = 0; i < count; i++)
            patterns[i] = intern(c->pool, c->patterns + level, patterns + i * CHUNK, CHUNK);
    }
    return patterns;
}

/* Most products are a little larger than M, and growing to that would copy them many times. */
static void reserve_like(Pool *pool, Vector *vector, const Vector *model) {
    vector->capacity = model->size + model->size / 4 + CHUNK;
    vector->at = pool_resize(pool, NULL, vector->capacity * sizeof(u32));
}

void compose(Pool *pool, const Machine *m, const Marker *marker, size_t limit, Machine *product) {
    Composer c = {.pool = pool, .m = m, .marker = marker, .product = product, .limit = limit};
    /* Wide rows that share little must not outgrow the memory that the budget implies. */
    pool->most_bytes = limit < SIZE_MAX / BYTES_PER_STATE ? limit * BYTES_PER_STATE : 0;
    c.classes = (u32)(marker->next.size / marker->draft.size);
    for (int i = 0; i < LONGEST; i++) c.idle_state = marker->next.at[arc_of_marker(&c, c.idle_state, 0)];
    describe_labels(&c);
    find_prospects(&c);
    const u32 *patterns = find_patterns(&c);

    c.state_memo = memo_new(pool, state_count(m));
    c.arc_memo = memo_new(pool, arc_count(m));
    c.table_room = 2 * m->nodes[0].size;
    map_reserve(pool, &c.arc_numbers, arc_count(m) + arc_count(m) / 4);
    c.step_memo = memo_new(pool, output_count(m));
    c.trim_memo = memo_new(pool, interned_count(&c.prospects));
    reserve_like(pool, &product->rows, &m->rows);
    reserve_like(pool, &product->arcs, &m->arcs);
    for (u32 level = 0; level < m->levels; level++) {
        c.node_memo[level] = memo_new(pool, node_count(m, level));
        reserve_like(pool, product->nodes + level, m->nodes + level);
    }

    u32 start = 0;
    product_state(&c, 0, intern(pool, &c.contexts, &start, 1));
    for (size_t s = 0; 2 * s < c.states.size; s++) {
        const u32 *row = m->rows.at + (size_t)c.states.at[2 * s] * m->width;
        u32 *result = vector_extend(pool, &product->rows, m->width);
        product_nodes(&c, m->levels - 1, row, patterns, m->width, c.states.at[2 * s + 1], result);
        pool_poll(pool, s);
    }
    product->output_starts = c.outputs.starts;
    product->outputs = c.outputs.words;
}
