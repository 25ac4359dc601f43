/* CoNLL-U and JSON lines, in and out. formats/ has the Python twins, which give the same bytes.
 *
 * The readers here know only each format's plain form. They decline anything else, right or wrong,
 * and then the caller has the twin read the block. Text must be valid UTF-8, with LF line ends. */
#ifndef FST_CONVERT_H
#define FST_CONVERT_H

#include "annotate.h"
#include "batch.h"

/* These go on from fst_input and fst_output. FST_K_BEST may be added to WRITES_JSONL. */
enum { READS_CONLLU = FST_TEXT_LINES + 1, READS_JSONL };
enum { WRITES_CONLLU = 2 * FST_K_BEST, WRITES_JSONL };

/* Blocks are tagged in any order, so this byte stands in for the number of a sentence of raw text. */
enum { NUMBER_TO_COME = 0 };

typedef struct {
    int input, output;
    u64 first_character;         /* of a block of raw text, for its offsets */
    fst_annotator *annotator;    /* or NULL */
    int (*is_alnum)(u32 point); /* Python's test, for characters beyond ASCII */
} Conversion;

/* Returns FST_NO_TAG if it declines the block. A bare rule list can write only slash and tsv. */
fst_status fst_convert_block(fst_workspace *workspace, fst_string text, const Conversion *conversion,
                             fst_string *result);

/* Each reads the next batch, and returns 0 to decline it. */
int fst_read_conllu(Batch *batch);
int fst_read_jsonl(Batch *batch);

/* What writers need beyond a batch. */
typedef struct {
    const Conversion *conversion;
    const Annotation *annotations; /* one for each span, or NULL */
    u32 gives;                     /* HAS_LEMMAS and its like, or 0 */
    int is_raw_text;
    size_t byte; /* raw text has been counted up to here, */
    u64 character; /* which is this character */
} Extras;

void fst_fill_conllu(Batch *batch, const Extras *extras);
void fst_write_conllu(Batch *batch, const Extras *extras);
void fst_write_jsonl(Batch *batch, Extras *extras);

static inline fst_string lemma_at(const Extras *extras, size_t i) {
    const Annotation *found = extras->annotations + i;
    fst_string lemma = {(const char *)extras->conversion->annotator->lemmas.at + found->lemma, found->lemma_length};
    return lemma;
}

/* `which` is OTHER_TAG or FEATURES. */
static inline fst_string analysis_at(const Extras *extras, size_t i, int which) {
    const fst_annotator *a = extras->conversion->annotator;
    return annotation_string(a, string_of_analysis(a, extras->annotations[i].analysis, which));
}

#endif
