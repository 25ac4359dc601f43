/* Checks that, on every input, the machine AFTER writes what one rule makes of the tags of BEFORE.
 *
 * Both machines read the same symbols. The invariant, after every arc, is the rule's definition:
 * AFTER has the NEW of BEFORE's tag wherever all conditions hold, and that tag elsewhere. A node is
 * a state of each machine and a window of what is known about nearby tokens. Nodes are finitely
 * many, and every arc of every reachable node is checked.
 *
 * A window is a few masks. Bit `now` is the latest token, and higher bits are earlier tokens.
 * Lower bits are tokens still to come, which pass no test yet. */
#include "link.h"

#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

enum { UNCHANGED = 1 << 16, WINDOW_WORDS = 2 * MAX_TESTS + MAX_TAG_BITS + 1 };

/* Numbers its keys in the order of their arrival. */
typedef struct {
    u64 *keys;
    u32 *slots; /* a key's number plus one */
    size_t words, count, capacity;
} Set;

typedef struct {
    u32 node, symbol;
} Arrival;

typedef struct {
    const Link *link;
    jmp_buf exit;
    u32 now;
    u32 test_offsets[MAX_TESTS][2 * MAX_OFFSET + 1], offset_counts[MAX_TESTS];
    /* By state: the tokens that may yet be patched, and patched so as to pass each test. */
    u64 *may_patch[2], *may_pass[MAX_TESTS];
    u64 *of_output, *of_arc, *of_chunk;
    u32 *patterns;
    Set windows, nodes, chunks, arcs, distinct_patterns;
    Arrival *arrivals, current, first_firing;
    int has_fired;
} Checker;

/* A window has, in this order: the tokens that pass each test; the tokens for which each condition
 * holds for good; those whose tag in BEFORE has each bit; and the tokens that BEFORE has tagged NEW. */
#define PASSES(window, test) (window)[test]
#define MET(window, condition) (window)[c->link->test_count + (condition)]
#define TAG_BIT(window, bit) (window)[c->link->test_count + c->link->condition_count + (bit)]
#define IS_NEW(window) (window)[c->windows.words - 1]

static void *resized(Checker *c, void *memory, size_t bytes) {
    if (!(memory = realloc(memory, bytes + 1))) longjmp(c->exit, NO_MEMORY);
    return memory;
}

static inline u32 *slot_of(const Set *set, const u64 *key, size_t words) {
    u64 hash = 0;
    for (size_t i = 0; i < words; i++) hash = (hash ^ hash >> 29 ^ key[i]) * 0x9E3779B97F4A7C15u;
    for (size_t at = (size_t)(hash >> 32);; at++) {
        u32 *slot = set->slots + (at & (set->capacity - 1));
        if (!*slot || !memcmp(set->keys + (*slot - 1) * words, key, words * sizeof(u64))) return slot;
    }
}

static void grow(Checker *c, Set *set) {
    if (set->count > 32 * c->link->limit || set->count >> 30) longjmp(c->exit, TOO_LARGE);
    set->capacity = set->capacity ? 4 * set->capacity : 256;
    set->keys = resized(c, set->keys, set->capacity / 2 * set->words * sizeof(u64));
    set->slots = resized(c, set->slots, set->capacity * sizeof(u32));
    memset(set->slots, 0, set->capacity * sizeof(u32));
    for (size_t i = 0; i < set->count; i++)
        *slot_of(set, set->keys + i * set->words, set->words) = (u32)i + 1;
}

static inline u32 number_of(Checker *c, Set *set, const u64 *key, size_t words) {
    if (2 * set->count == set->capacity) grow(c, set);
    u32 *slot = slot_of(set, key, words);
    if (!*slot) {
        memcpy(set->keys + set->count * words, key, words * sizeof(u64));
        *slot = (u32)++set->count;
    }
    return *slot - 1;
}

static inline int is_first_visit(Checker *c, Set *set, u32 before, u32 after, u32 window, u32 input) {
    u64 key[2] = {(u64)before << 32 | after, (u64)window << 32 | input};
    size_t count = set->count;
    return number_of(c, set, key, 2) == count;
}

/* For each state, the tokens that some path from it patches: with any tag if `test` is negative,
 * else with one that passes the test. Each round looks one arc further ahead. */
static void find_prospects(Checker *c, const Machine *m, int test, u64 **result) {
    const Link *link = c->link;
    u64 *of_state = *result = resized(c, NULL, m->state_count * sizeof(u64)), changed = 0;
    u64 *of_output = c->of_output = resized(c, c->of_output, m->output_count * sizeof(u64));
    u64 *of_arc = c->of_arc = resized(c, c->of_arc, m->arc_count * sizeof(u64));
    u64 *of_chunk = c->of_chunk = resized(c, c->of_chunk, m->chunk_count * sizeof(u64));
    memset(of_state, 0, m->state_count * sizeof(u64));
    for (size_t o = 0; o < m->output_count; o++) {
        of_output[o] = 0;
        for (u32 i = m->output_starts[o]; i < m->output_starts[o + 1]; i++)
            if (test < 0 || link->by_tag[m->outputs[i] & 0xFFFF] >> test & 1)
                of_output[o] |= (u64)1 << (m->outputs[i] >> 16);
        changed |= of_output[o] >> 1;
    }
    for (u64 rounds = changed; changed && rounds; rounds >>= 1) {
        for (size_t a = 0; a < m->arc_count; a++)
            of_arc[a] = (of_output[m->arcs[2 * a + 1]] | of_state[m->arcs[2 * a]]) >> 1;
        for (size_t k = 0; k < m->chunk_count; k++) {
            u64 mask = 0;
            for (int i = 0; i < CHUNK; i++) mask |= of_arc[m->chunks[k * CHUNK + i]];
            of_chunk[k] = mask;
        }
        changed = 0;
        for (size_t s = 0; s < m->state_count; s++) {
            u64 mask = 0;
            for (u32 i = 0; i < link->width; i++) mask |= of_chunk[m->rows[s * link->width + i]];
            changed |= mask ^ of_state[s];
            of_state[s] = mask;
        }
    }
}

/* The tokens that have one of `tokens` at an offset of the test (direction 1), or the tokens that
 * `tokens` have at those offsets (direction -1). */
static u64 spread(const Checker *c, u32 test, u64 tokens, int direction) {
    u64 result = 0;
    for (u32 i = 0; i < c->offset_counts[test]; i++) {
        int offset = ((int)c->test_offsets[test][i] - MAX_OFFSET) * direction;
        result |= offset < 0 ? tokens >> -offset : tokens << offset;
    }
    return result;
}

/* The rule's definition: the tokens at which every condition holds. */
static u64 firings(const Checker *c, const u64 *window) {
    u64 holds[MAX_TESTS], all = ~(u64)0;
    for (u32 k = 0; k < c->link->condition_count; k++) holds[k] = MET(window, k);
    for (u32 t = 0; t < c->link->test_count; t++)
        holds[c->link->tests[t].condition] |= spread(c, t, PASSES(window, t), 1);
    for (u32 k = 0; k < c->link->condition_count; k++) all &= holds[k];
    return all;
}

/* Clears what can no longer decide whether a token fires. Without this, nodes would be too many. */
static void forget(const Checker *c, u64 *window, const u32 *states) {
    const Link *link = c->link;
    u64 possible[MAX_TESTS] = {0}, future = ((u64)1 << c->now) - 1, open = ~(u64)0, sure = ~(u64)0;
    for (u32 t = 0; t < link->test_count; t++) {
        u32 reads = link->tests[t].reads, k = link->tests[t].condition;
        u64 may_fail = reads == SYMBOL ? 0 : c->may_patch[reads][states[reads]] << c->now;
        u64 may_pass = reads == SYMBOL ? 0 : c->may_pass[t][states[reads]] << c->now;
        MET(window, k) |= spread(c, t, PASSES(window, t) & ~may_fail, 1);
        PASSES(window, t) &= may_fail;
        possible[k] |= MET(window, k) | spread(c, t, PASSES(window, t) | may_pass | future, 1);
        if (link->tests[t].offsets >> MAX_OFFSET) possible[k] |= future;
    }
    for (u32 k = 0; k < link->condition_count; k++) open &= possible[k], sure &= MET(window, k);
    open &= ~sure; /* BEFORE never patches these again, so neither may AFTER */
    for (u32 t = 0; t < link->test_count; t++)
        PASSES(window, t) &= spread(c, t, open & ~MET(window, link->tests[t].condition), -1);
    for (u32 k = 0; k < link->condition_count; k++) MET(window, k) &= open;
    for (u32 b = 0; b < link->tag_bits; b++) TAG_BIT(window, b) &= open;
    IS_NEW(window) &= open & c->may_patch[BEFORE][states[BEFORE]] << c->now;
}

/* Enters an arc's output in the window and in `tags`. Returns the tokens that it writes. */
static u64 write_output(const Checker *c, u64 *window, u32 side, u32 arc, u32 *tags) {
    const Link *link = c->link;
    const Machine *m = link->machines + side;
    const u32 *bounds = m->output_starts + m->arcs[2 * (size_t)arc + 1];
    u64 written = 0;
    for (u32 i = bounds[0]; i < bounds[1]; i++) {
        u32 place = c->now + (m->outputs[i] >> 16), tag = tags[place] = m->outputs[i] & 0xFFFF;
        u64 bit = (u64)1 << place;
        written |= bit;
        for (u32 t = 0; t < link->test_count; t++)
            if (link->tests[t].reads == side)
                PASSES(window, t) = (PASSES(window, t) & ~bit) | (link->by_tag[tag] >> t & 1) * bit;
        if (side != BEFORE) continue;
        IS_NEW(window) = (IS_NEW(window) & ~bit) | link->changes[tag].is_new * bit;
        for (u32 b = 0; b < link->tag_bits; b++) TAG_BIT(window, b) = (TAG_BIT(window, b) & ~bit) | (tag >> b & 1) * bit;
    }
    return written;
}

/* BEFORE's tag at a place where the rule fires or has fired, but not for good. */
static u32 old_tag_at(const Checker *c, const u64 *window, u32 place) {
    u32 tag = c->link->tag_bits ? 0 : c->link->old_tag;
    for (u32 b = 0; b < c->link->tag_bits; b++) tag |= (u32)(TAG_BIT(window, b) >> place & 1) << b;
    return tag;
}

/* AFTER's tag at a place where the rule has fired, or else where BEFORE's tag is NEW. */
static u32 new_tag_at(const Checker *c, const u64 *window, u32 place, u64 fired) {
    u32 tag = old_tag_at(c, window, place);
    return fired || !c->link->tag_bits ? c->link->changes[tag].new_tag : tag;
}

static void reach(Checker *c, const u32 *states, u64 *window) {
    forget(c, window, states);
    size_t capacity = c->nodes.capacity;
    u32 number = number_of(c, &c->windows, window, c->windows.words);
    int is_first = is_first_visit(c, &c->nodes, states[BEFORE], states[AFTER], number, 0);
    if (c->nodes.count > c->link->limit) longjmp(c->exit, TOO_LARGE);
    if (capacity != c->nodes.capacity)
        c->arrivals = resized(c, c->arrivals, c->nodes.capacity / 2 * sizeof(Arrival));
    if (is_first) c->arrivals[c->nodes.count - 1] = c->current;
}

static void check_arc(Checker *c, const u32 *arcs, u32 window_number, u32 symbol) {
    const Link *link = c->link;
    const u64 *stored = c->windows.keys + window_number * c->windows.words;
    u64 window[WINDOW_WORDS], written[2], latest = (u64)1 << c->now, from_latest = 2 * latest - 1;
    u64 fired = firings(c, stored) << 1, was_new = fired | IS_NEW(stored) << 1;
    u32 tags[2][64], states[2];
    for (size_t i = 0; i < c->windows.words; i++) window[i] = stored[i] << 1;
    for (u32 side = BEFORE; side <= AFTER; side++) {
        written[side] = write_output(c, window, side, arcs[side], tags[side]);
        states[side] = link->machines[side].arcs[2 * (size_t)arcs[side]];
    }
    for (u32 t = 0; t < link->test_count; t++) {
        u64 others = PASSES(window, t) & ~from_latest;
        if (!symbol)
            PASSES(window, t) = others | link->tests[t].passes_edge * from_latest;
        else if (link->tests[t].reads == SYMBOL)
            PASSES(window, t) = others | (link->by_symbol[symbol] >> t & 1) * latest;
    }

    u64 fires = firings(c, window), touched = written[BEFORE] | written[AFTER] | (fired ^ fires);
    for (u32 place = c->now + !symbol; place < 64 && touched >> place; place++) {
        if (!(touched >> place & 1)) continue;
        u32 wanted = fires >> place & 1             ? new_tag_at(c, window, place, 1)
                     : written[BEFORE] >> place & 1 ? tags[BEFORE][place]
                     : fired >> place & 1           ? old_tag_at(c, window, place)
                                                    : UNCHANGED;
        u32 found = written[AFTER] >> place & 1 ? tags[AFTER][place]
                    : was_new >> place & 1      ? new_tag_at(c, stored, place - 1, fired >> place & 1)
                                                : UNCHANGED;
        if (wanted != found) longjmp(c->exit, BROKEN);
    }
    if (fires && !c->has_fired) c->first_firing = c->current, c->has_fired = 1;

    if (symbol)
        reach(c, states, window);
    else if (states[BEFORE] || states[AFTER])
        longjmp(c->exit, BROKEN);
}

/* Symbols that pass the same tests are alike to the rule. The edge is like no other. */
static u32 class_of(const Link *link, u32 symbol) { return symbol ? link->by_symbol[symbol] : ~0u; }

static void check_node(Checker *c, u32 node) {
    const Link *link = c->link;
    const Machine *before = link->machines + BEFORE, *after = link->machines + AFTER;
    u64 states = c->nodes.keys[2 * (size_t)node];
    u32 window = (u32)(c->nodes.keys[2 * (size_t)node + 1] >> 32);
    const u32 *rows[2] = {before->rows + (states >> 32) * link->width,
                          after->rows + (size_t)(u32)states * link->width};
    for (u32 i = 0; i < link->width; i++) {
        if (!is_first_visit(c, &c->chunks, rows[BEFORE][i], rows[AFTER][i], window, c->patterns[i]))
            continue;
        for (u32 j = 0, symbol = i * CHUNK; j < CHUNK; j++, symbol++) {
            u32 arcs[2] = {before->chunks[(size_t)rows[BEFORE][i] * CHUNK + j],
                           after->chunks[(size_t)rows[AFTER][i] * CHUNK + j]};
            if (is_first_visit(c, &c->arcs, arcs[BEFORE], arcs[AFTER], window, class_of(link, symbol))) {
                c->current = (Arrival){node, symbol};
                check_arc(c, arcs, window, symbol);
            }
        }
    }
}

static void prepare(Checker *c) {
    const Link *link = c->link;
    for (u32 t = 0; t < link->test_count; t++)
        for (u32 bit = 0; bit <= 2 * MAX_OFFSET; bit++) {
            if (!(link->tests[t].offsets >> bit & 1)) continue;
            u32 distance = (u32)abs((int)bit - MAX_OFFSET);
            c->test_offsets[t][c->offset_counts[t]++] = bit;
            if (distance > c->now) c->now = distance;
        }
    if (link->deepest_patch + 2 * c->now >= 63) longjmp(c->exit, TOO_LARGE);

    for (u32 t = 0; t < link->test_count; t++) {
        u32 side = link->tests[t].reads;
        if (side == SYMBOL) continue;
        if (!c->may_patch[side]) find_prospects(c, link->machines + side, -1, c->may_patch + side);
        find_prospects(c, link->machines + side, (int)t, c->may_pass + t);
    }
    c->windows.words = link->test_count + link->condition_count + link->tag_bits + 1;
    c->nodes.words = c->chunks.words = c->arcs.words = 2;
    c->distinct_patterns.words = CHUNK;
    c->patterns = resized(c, NULL, link->width * sizeof(u32));
    for (u32 i = 0; i < link->width; i++) {
        u64 classes[CHUNK];
        for (u32 j = 0; j < CHUNK; j++) classes[j] = class_of(link, i * CHUNK + j);
        c->patterns[i] = number_of(c, &c->distinct_patterns, classes, CHUNK);
    }
}

static Outcome search(Checker *c) {
    switch (setjmp(c->exit)) {
        case BROKEN: return BROKEN;
        case TOO_LARGE: return TOO_LARGE;
        case NO_MEMORY: return NO_MEMORY;
    }
    prepare(c);
    u64 window[WINDOW_WORDS] = {0};
    const u32 start[2] = {0, 0};
    for (u32 t = 0; t < c->link->test_count; t++)
        if (c->link->tests[t].passes_edge) PASSES(window, t) = ~(u64)0 << c->now;
    reach(c, start, window);
    for (u32 node = 0; node < c->nodes.count; node++) check_node(c, node);
    return HOLDS;
}

Outcome check_link(const Link *link, u32 **path, size_t *length) {
    Checker c = {.link = link};
    Outcome outcome = search(&c);
    *path = NULL, *length = 0;
    if (outcome == BROKEN || (outcome == HOLDS && c.has_fired)) {
        Arrival at = outcome == BROKEN ? c.current : c.first_firing;
        if (!(*path = malloc(c.nodes.count * sizeof(u32)))) outcome = NO_MEMORY;
        for (; *path; at = c.arrivals[at.node]) {
            (*path)[(*length)++] = at.symbol;
            if (!at.node) break;
        }
    }
    Set *sets[] = {&c.windows, &c.nodes, &c.chunks, &c.arcs, &c.distinct_patterns};
    void *arrays[] = {c.may_patch[0], c.may_patch[1], c.of_output, c.of_arc,
                      c.of_chunk,     c.patterns,     c.arrivals};
    for (size_t i = 0; i < sizeof sets / sizeof *sets; i++) free(sets[i]->keys), free(sets[i]->slots);
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++) free(arrays[i]);
    for (u32 t = 0; t < MAX_TESTS; t++) free(c.may_pass[t]);
    return outcome;
}
