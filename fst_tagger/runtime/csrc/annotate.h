/* What follows from a word and its tag: its lemma, its features and its chunk label. */
#ifndef FST_ANNOTATE_H
#define FST_ANNOTATE_H

#include "workspace.h"

enum { HAS_LEMMAS = 1, HAS_FEATURES = 2, HAS_OTHER_TAGS = 4 };
enum { OF_FEATURES, OF_CHUNKS, RETAGGERS }; /* what an annotator can be opened for, as bits */

/* A bare rule list that corrects a column of numbers. */
typedef struct {
    fst_model *model; /* NULL if there is none */
    fst_workspace *workspace;
    u16 *bases;     /* what the list knows of each of the column's numbers */
    U16s results;   /* the column's number for each of the list's tags */
    Buffer numbers; /* the column */
} Retagger;

/* What a word and its tag settle. */
typedef struct {
    u32 lemma; /* its start, above 8 bits for its length */
    u16 check, analysis;
    Kind kinds[RETAGGERS];
} Annotated;

enum { ANNOTATED_BYTES = sizeof(Annotated) << CACHE_BITS };

struct fst_annotator {
    const fst_model *model;
    unsigned opened;
    u16 last_marked; /* the last analysis that has a mark, or 0 */
    WordTable keys;
    U32s counts, starts, edits, analyses;
    U16s lowered;
    U8s text;
    Retagger retaggers[RETAGGERS];
    Column other_tags, features; /* their names by analysis, with `_` for none */
    Column labels;               /* the model's tags, which a chunker may leave, and then the chunker's */

    fst_workspace *workspace; /* it says if memory ran out */
    void *cache_block;
    Annotated *cache;
    u32 restarts; /* of the cache of words, whose slots it goes by */
    Buffer key, lemmas, lemma_spans;
    size_t lemma_bytes;
};

static inline fst_string annotation_string(const fst_annotator *a, u32 number) {
    const u32 *starts = a->starts.at + number;
    return (fst_string){(const char *)a->text.at + starts[0], starts[1] - starts[0]};
}

/* An analysis has three strings: its name, its tag in the other column, and its features. */
enum { ANALYSIS_NAME, ANALYSIS_OTHER_TAG, ANALYSIS_FEATURES, ANALYSIS_STRINGS };

static inline fst_string analysis_string(const fst_annotator *a, size_t analysis, int which) {
    return annotation_string(a, a->analyses.at[analysis * ANALYSIS_STRINGS + which]);
}

/* A short text has too little other work to hide the wait for its entries. So this fetches them before the walk,
 * for the tags that the words start with. */
void fst_fetch_tagged(const fst_annotator *a, const u32 *slots, const Kind *kinds, size_t count);
/* For whole sentences, each ended by an empty word of tag 0, which `of_words` has just looked up. That
 * is the same workspace each time. It fills lemma_spans, and starts each retagger's column.
 * Then fst_retag gives that column, corrected. Both return 0 if memory runs out. */
int fst_look_up_tagged(fst_annotator *a, const fst_workspace *of_words, const Column *words, const u16 *tags, size_t count);
const u16 *fst_retag(Retagger *retagger, size_t count);
/* Replaces the lemmas of the tokens whose corrected analysis has a mark, but not the user's own.
 * Returns 0 if memory runs out. */
int fst_mark_lemmas(fst_annotator *a, const Column *words, const u16 *tags, const u16 *analyses, size_t count);

#endif
