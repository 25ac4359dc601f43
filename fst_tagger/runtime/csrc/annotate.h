/* Lemmas and features for words that have their tags. annotate.c explains the method. */
#ifndef FST_ANNOTATE_H
#define FST_ANNOTATE_H

#include "internal.h"

enum { HAS_LEMMAS = 1, HAS_FEATURES = 2, HAS_OTHER_TAGS = 4, LEMMA_PADDING = 16 };

/* `lemma` is a place in the annotator's `lemmas`, with LEMMA_PADDING readable bytes after it. */
typedef struct {
    u32 lemma, lemma_length;
    u32 analysis;
} Annotation;

typedef struct {
    Key key; /* with the tag as its value */
    Annotation annotation;
    u32 kind; /* for the feature rules */
} Annotated;

enum { ANNOTATED_BITS = 17, ANNOTATED_BYTES = sizeof(Annotated) << ANNOTATED_BITS };

struct fst_annotator {
    const fst_model *model;
    WordTable keys;
    U32s counts, starts, edits, analyses;
    U16s lowered, of_rule_tags;
    U8s text, stored_rules;

    fst_model *rules;                           /* NULL without feature rules */
    fst_workspace *workspace, *rules_workspace; /* the first says if memory ran out */
    void *cache_block;
    Annotated *cache;
    Buffer key, lemmas, annotations;
    size_t lemma_bytes;
};

static inline fst_string annotation_string(const fst_annotator *a, u32 number) {
    const u32 *starts = a->starts.at + number;
    fst_string string = {(const char *)a->text.at + starts[0], starts[1] - starts[0]};
    return string;
}

/* An analysis has three strings: its name, its tag in the other column, and its features. */
enum { ANALYSIS_NAME, OTHER_TAG, FEATURES, ANALYSIS_STRINGS };

static inline u32 string_of_analysis(const fst_annotator *a, u32 analysis, int which) {
    return a->analyses.at[(size_t)analysis * ANALYSIS_STRINGS + which];
}

/* Annotates a batch of whole sentences, as fst_split_text and fst_walk leave them: each ends with
 * an empty span of tag 0. `text` is padded. The result lasts until the next call, and is NULL if
 * memory runs out. */
const Annotation *fst_annotate_spans(fst_annotator *a, const u8 *text, const Span *spans, const u16 *tags,
                                     size_t count);

#endif
