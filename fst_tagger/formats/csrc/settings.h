/* What readers and writers need to know of a job. formats/settings.py is the twin. */
#ifndef FST_SETTINGS_H
#define FST_SETTINGS_H

#include "../../csrc/batch.h"

enum { SHOWS_NOTHING, SHOWS_SENTENCE, SHOWS_WORDS, SHOWS_LEMMAS };

typedef struct Settings {
    int lines;            /* whether every line end of raw text is a sentence end */
    int needs_tags;       /* as a bare rule list does */
    int gives_upos;       /* whether the model's own tags are UPOS */
    int gives_labels;     /* whether they are chunk labels, which go beside the input's tags */
    int overwrite;        /* whether CoNLL-U's lemmas, features and other tags give way to the model's */
    int marks_paragraphs; /* with `# newpar`, but for the first of a file */
    int verbatim;         /* whether cells go without the guard against formulas */
    u64 first;            /* the number of the source's first character, or of its first record */
    u64 *sentences;       /* how many CoNLL-U has numbered; NULL unless all earlier blocks are written */
    fst_string file;      /* as a JSON string, or empty */

    /* For a field of records. */
    fst_string field, key_prefix; /* the second goes before a key of ours that a record has already */
    const int64_t *text_starts;   /* of an Arrow column, which is the source */
    u8 separator, output_separator;
    int quotes, spaced;
    size_t width, place; /* of a row, and of the text in it */
    fst_string headings; /* for JSON: a line for each column, such as `"id": ` */
    u32 taken;           /* as in a Record, for those */

    /* For a pattern's matches. */
    int shows, has_word_lines;
    const u8 *source; /* as it was before any reader */
    u64 line, column; /* at which it starts */

    /* A row may repeat much of its record. Past `most_held` bytes, `spill` must empty the output. */
    size_t most_held;
    Pass spill;
    int (*is_alnum)(u32 point); /* Python's test, for characters beyond ASCII */
} Settings;

#endif
