/* An open model. docs/internals/artifact-format.md describes the arrays. */
#ifndef FST_MODEL_H
#define FST_MODEL_H

#include "../../csrc/column.h"
#include "../../text/csrc/piece_kinds.h"
#include "../../text/csrc/splitter.h"
#include "directory.h"
#include "word_table.h"

enum { BARE = 1, NORMALIZED = 2, UPOS_TAGS = 4, CHUNK_LABELS = 8 };
enum { SYMBOL, LOWER, UPPER, CASELESS, DIGIT, MARK, SPACE, CURRENCY, PICTOGRAPH, KEYCAP, GRAVE, CATEGORY_MASK = 15 };
enum { WITHOUT_PREFIX, WITHOUT_SUFFIX, FIRST_PART, LAST_PART };
enum { ON_TAGS = 1, MATCHES_EDGE = 2, MAX_OFFSET = 10 };
enum { FEWEST_SHAPES = 7, MOST_SHAPES = 9, MAX_MASK_WORDS = 129 };
enum { WITHIN_BITS = 0x3F, PAGE_BITS = 0xFFC0, PAGE_SHIFT = 2 }; /* the low half of a symbol's place */

/* Only a bare list can have more kinds than 16 bits hold, so the lexicon and the cache keep 16. */
typedef u32 Kind;

typedef struct { U16s next; U64s masks; } Automaton;

/* An arc, with the three places where its next state's row is stored. */
typedef struct {
    u32 own, leader, patches;
    u16 prototype_row, draft;
} Arc;

typedef struct {
    u32 column_count;
    U16s groups, symbols;
    U16s narrow_segments; /* in place of `segments`, if 16 bits hold every arc's number */
    const Arc *arcs;
    U32s places, segments, slots, prototypes, patches;
    U32s counts, stored_arcs; /* the sections, from which validate.c sets column_count and arcs */
} Stage;

/* The register that runs beside the machines. Without scans, `kinds` is empty. */
typedef struct { U32s counts, kinds; U16s next, choices; } Scans;

typedef struct {
    const u16 *kinds; /* the section own_kinds.table, once fst_set_words has checked it */
    u16 *tags;        /* by a word's number in splitting.terms, whose block holds them; NULL if there are none */
    const u64 *filter; /* in that block too: a bit for each short word, which spares most look-ups */
    fst_string *lemmas; /* by the same number, in a block with their text; NULL if no word has one */
    size_t count;
} OwnWords;

/* A bare list that runs after the model's rules. */
typedef struct {
    fst_model *list;
    u16 *bases;   /* what the list knows of each of the model's tags */
    u16 *results; /* for each of the list's tags, its place among the model's names */
} OwnRules;

typedef struct {
    int are_there;
    U32s starts, marked;
    U16s others;
    U8s tag_sets;
} LemmaChoices;

/* What a tag of a learned splitter's lists decides. The last two are bits. */
enum { SAYS_JOIN = 1, SAYS_STOP, SAYS_END, SAYS_FIRST = 4, SAYS_WHOLE = 8 };
enum { TOKEN_RULES, SENTENCE_RULES, SPLIT_LISTS, MOST_TOKEN_WORDS = 16 };

typedef struct {
    fst_model *model;
    u16 bases[2][PIECE_KINDS]; /* what it knows of each kind, and of that after a `+` */
    u8 *decisions;             /* by tag */
} SplitList;

typedef struct {
    WordTable tokens, endings;
    U32s starts;
    U8s text, cuts;
} Multiwords;

typedef struct {
    SplitList lists[SPLIT_LISTS];
    Multiwords multiwords;
} LearnedSplitter;

struct fst_model {
    Arena arena;
    Directory directory;
    u32 flags, automaton_count, stage_count, forms, suffixes, tag_count;
    U32s counts, tag_starts;
    U8s about, tag_text;
    U16s kind_table, high_kinds, listed_tags;

    U32s range_starts, lowercase, quotes, decompositions, compositions;
    U16s properties;

    WordTable words, bases;
    U16s kind_bases; /* the section fallback.bases */

    u32 mask_words, class_count, shape_count;
    U32s class_starts, probe_starts, probes;
    U16s classes, suffix_next, suffix_classes, new_tags;
    U64s shape_masks, character_masks, tag_masks;
    u16 ascii_class[128];
    u8 ascii_category[128];

    U32s rule_starts, rules, conditions;
    U8s sets;

    OwnWords own;
    OwnRules *own_rules; /* or NULL */
    LearnedSplitter *splitter; /* or NULL */
    SplitOptions splitting;

    Scans scans;
    LemmaChoices lemma_choices;
    Automaton *automata;
    Stage *stages;
    Column tags; /* their names, without numbers; then those that only own rules know */
};

static inline fst_string tag_name(const fst_model *model, u32 tag) {
    const u32 *starts = model->tag_starts.at + tag;
    fst_string name = {(const char *)model->tag_text.at + starts[0], starts[1] - starts[0]};
    return name;
}

#endif
