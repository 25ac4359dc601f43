/* One link of a proof: two machines, and the rule that is claimed to lie between them. */
#ifndef FST_TAGGER_LINK_H
#define FST_TAGGER_LINK_H

#include <stddef.h>
#include <stdint.h>

typedef uint32_t u32;
typedef uint64_t u64;

enum { CHUNK = 16, MAX_OFFSET = 10, MAX_TESTS = 18, MAX_TAG_BITS = 16 };
enum { BEFORE, AFTER, SYMBOL }; /* what a test reads: either machine's tags, or the input */

/* links.py has checked every index. An output is a run of words, each distance << 16 | tag. */
typedef struct {
    const u32 *rows, *chunks, *arcs, *output_starts, *outputs;
    size_t state_count, chunk_count, arc_count, output_count;
} Machine;

/* A condition holds if one of its tests passes at one of that test's offsets.
 * Bit MAX_OFFSET + k of `offsets` stands for the offset k. */
typedef struct {
    u32 condition, reads, offsets, passes_edge;
} Test;

/* What the rule makes of a tag, and whether the tag is itself NEW: one that the rule writes. */
typedef struct {
    u32 new_tag, is_new;
} Change;

typedef struct {
    Machine machines[2];
    const Test *tests;
    const u32 *by_tag, *by_symbol; /* bit t is set where test t passes */
    const Change *changes;         /* by tag */
    u32 width, test_count, condition_count, deepest_patch, old_tag;
    u32 tag_bits; /* 0, or the bits of a tag if the rule changes other tags than `old_tag` too */
    size_t limit; /* of nodes */
} Link;

typedef enum { HOLDS, BROKEN, TOO_LARGE, NO_MEMORY } Outcome;

/* `*path` gets the symbols, last first, that lead to the fault or else to the rule's first firing.
 * It is NULL if there is neither. The caller frees it. */
Outcome check_link(const Link *link, u32 **path, size_t *length);

#endif
