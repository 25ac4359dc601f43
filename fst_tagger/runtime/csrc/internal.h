/* What the runtime's files share. docs/internals/artifact-format.md describes the arrays. */
#ifndef FST_INTERNAL_H
#define FST_INTERNAL_H

#include "directory.h"
#include "fst_tagger.h"

enum { BARE = 1, NORMALIZED = 2, UPOS_TAGS = 4 };
enum { SYMBOL, LOWER, UPPER, CASELESS, DIGIT, MARK, SPACE, CURRENCY, PICTOGRAPH, KEYCAP, GRAVE, CATEGORY_MASK = 15 };
enum { WITHOUT_PREFIX, WITHOUT_SUFFIX, FIRST_PART, LAST_PART };
enum { ON_TAGS = 1, MATCHES_EDGE = 2, MAX_OFFSET = 10 };
enum { FEWEST_SHAPES = 7, MOST_SHAPES = 9, MAX_MASK_WORDS = 129, MAX_BYTES = 1 << 30 };
enum { WITHIN_BITS = 0x3F, PAGE_BITS = 0xFFC0, PAGE_SHIFT = 2 }; /* the low half of a symbol's place */
enum { INLINE_KEY_BYTES = 13, NO_KEY = 254, LONG_KEY = 255, NOT_FOUND = 0x10000 };
enum { CACHE_BITS = 18, LONG_CACHE_BITS = 14, HUGE_PAGE = 2 << 20, PADDING = 128, BATCH_BYTES = 8192 };

typedef struct { const u8 *at; size_t size; } U8s;
typedef struct { const u16 *at; size_t size; } U16s;
typedef struct { const u32 *at; size_t size; } U32s;
typedef struct { const u64 *at; size_t size; } U64s;

/* Only a bare list can have more kinds than 16 bits hold, so the lexicon and the cache keep 16. */
typedef u32 Kind;

/* Up to 13 bytes and their count. In a slot, the top 16 bits are the value. */
typedef struct { u64 low, high; } Key;

typedef struct {
    u64 seed, buckets, size;
    const u16 *pilots;
    const Key *slots;
    U8s long_keys;
    U64s stored_seed, stored_slots; /* the sections, from which validate.c sets the fields above */
    U16s stored_pilots;
} WordTable;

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

/* A slash, a tag and a space, ready to be copied whole. */
typedef struct { char text[15]; u8 length; } Label;

/* `word` comes first, so that an OwnWord compares as a string. `number` is its place in the user's list. */
typedef struct { fst_string word; size_t number; u32 tag; } OwnWord;

typedef struct {
    const u16 *kinds; /* the section own_kinds.table, once fst_set_words has checked it */
    OwnWord *words;   /* sorted, in normal form */
    fst_string *whole; /* those that the splitter must leave whole: sorted, and as they were spelt */
    size_t count, whole_count;
} OwnWords;

struct fst_model {
    Arena arena;
    Directory directory;
    u32 flags, automaton_count, stage_count, forms, suffixes, tag_count, longest_tag;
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
    int keep_hyphens;

    Scans scans;
    Automaton *automata;
    Stage *stages;
    Label *labels; /* for FST_SLASH, then for FST_TSV */
};

typedef struct { void *at; size_t capacity; } Buffer;

/* A token in a block of text. An empty one ends a sentence. */
typedef struct { u32 start, length; } Span;

typedef struct { char text[29]; u8 length; u16 kind; } LongWord;

struct fst_workspace {
    const fst_model *model;
    int out_of_memory;
    Arena arena, unused_arena; /* the second is the first as each call finds it */
    void *cache_block;
    Key *cache, *own_cache; /* the first may be shared, or NULL in an arena; see cache.h */
    LongWord *long_words;   /* a cache of the words that are too long for a key */
    size_t refusals;        /* of words for which the cache had no room */
    Buffer points, normal, lowered, classes;
    Buffer text, spans, given, kinds, variants, steps, tags, missed, added, output;
    Buffer known_words, outline, offsets, tokens; /* for raw text */
    fst_workspace *next_idle;
};

/* Each function of fst_tagger.h that tags starts with this. In an arena, it empties the buffers. */
void fst_begin(fst_workspace *workspace);

/* Returns the buffer with room for `bytes`, or NULL after setting out_of_memory. */
void *fst_grow(fst_workspace *workspace, Buffer *buffer, size_t bytes);

static inline void *fst_reserve(fst_workspace *workspace, Buffer *buffer, size_t bytes) {
    return UNLIKELY(bytes >= buffer->capacity) ? fst_grow(workspace, buffer, bytes) : buffer->at;
}

static inline void *on_huge_page(void *block) { return (u8 *)block + -(uintptr_t)block % HUGE_PAGE; }

extern const Key fst_key_masks[INLINE_KEY_BYTES + 2];
#define KEY_BITS 0xFFFFFFFFFFFFu
#define FIRST_MULTIPLIER 0x9E3779B97F4A7C15u
#define SECOND_MULTIPLIER 0xBF58476D1CE4E5B9u

/* The key of a word that has 16 readable bytes from its start. A long one's matches no slot. */
static inline Key padded_key(const u8 *word, size_t length) {
    if (length > INLINE_KEY_BYTES) length = INLINE_KEY_BYTES + 1;
    Key key = {load64(word) & fst_key_masks[length].low,
               (load64(word + 8) & fst_key_masks[length].high) | (u64)length << 40};
    return key;
}

/* Reads no byte outside the word. */
static inline Key short_key(const u8 *word, size_t length) {
    Key key = {0, (u64)length << 40};
    if (length >= 8) {
        key.low = load64(word);
        key.high |= load64(word + length - 8) >> 8 >> 8 * (15 - length);
    } else if (length >= 4) {
        key.low = load32(word) | (u64)load32(word + length - 4) << 8 * (length - 4);
    } else if (length) {
        key.low = word[0] | (u64)word[length / 2] << 8 * (length / 2) |
                  (u64)word[length - 1] << 8 * (length - 1);
    }
    return key;
}

static inline int holds_key(const Key *slot, Key key) {
    return !((slot->low ^ key.low) | ((slot->high & KEY_BITS) ^ key.high));
}

static inline fst_string tag_name(const fst_model *model, u32 tag) {
    const u32 *starts = model->tag_starts.at + tag;
    fst_string name = {(const char *)model->tag_text.at + starts[0], starts[1] - starts[0]};
    return name;
}

/* validate.c. Returns what is wrong with the sections that load.c took, or NULL. */
const char *fst_validate(fst_model *model);
int fst_are_starts(U32s starts, size_t end);
int fst_check_words(WordTable *table, size_t values);

/* load.c */
void fst_take_words(Part part, WordTable *table);

/* unicode.c */
size_t fst_range_of(U32s starts, u32 point);
u32 fst_next_point(const u8 **cursor, const u8 *end);
size_t fst_put_point(u8 *out, u32 point);
u32 fst_category(const fst_model *model, u32 point);
fst_string fst_normalize(fst_workspace *workspace, fst_string word);
fst_string fst_lowercase(fst_workspace *workspace, fst_string word);

/* look_up.c. fst_look_up gives the kinds of the workspace's spans, in its padded text. */
u32 fst_find(const WordTable *table, fst_string word);
Kind *fst_look_up(fst_workspace *workspace, size_t count);

/* own_words.c. The tag of an own word, else 0. The model must have some. */
u32 fst_own_tag(const fst_model *model, fst_string normal);

/* guess.c. fst_own_kind needs own.kinds, and a tag other than 0. */
u32 fst_shape(fst_workspace *workspace, fst_string word);
fst_string fst_normal_form(fst_workspace *workspace, fst_string word);
u16 fst_own_kind(fst_workspace *workspace, fst_string normal, u32 tag);
Kind fst_kind(fst_workspace *workspace, fst_string word, fst_string given);

/* walk.c. `kinds` is whole sentences, each ended by kind 0. */
u16 *fst_walk(fst_workspace *workspace, const Kind *kinds, size_t count);

/* split.c. Each reads whole sentences of the padded `text` from *position on, moves *position, and
 * returns how many spans it left in workspace->spans. */
size_t fst_split_tokens(fst_workspace *workspace, const u8 *text, size_t size, size_t *position);
size_t fst_split_vertical(fst_workspace *workspace, const u8 *text, size_t size, size_t *position);

/* text_sentences.c. The same for raw text. With `lines`, every line end is a sentence end. */
size_t fst_split_text(fst_workspace *workspace, const u8 *text, size_t size, size_t *position, int lines);

/* block.c. Copies text into the workspace, with a line end and PADDING spaces after it. */
u8 *fst_padded(fst_workspace *workspace, fst_string text);

#endif
