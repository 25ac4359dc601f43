/* fst-tagger's runtime: C99, no dependencies. docs/using/embedding.md is its manual.
 *
 * A model is read-only once open, so any number of threads may share it. Each thread needs a
 * workspace of its own. Text is UTF-8; other bytes are tagged too, and never read out of bounds. */
#ifndef FST_TAGGER_H
#define FST_TAGGER_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fst_model fst_model;
typedef struct fst_workspace fst_workspace;

typedef struct {
    const char *start;
    size_t length;
} fst_string;

typedef enum { FST_OK, FST_NO_MEMORY, FST_TOO_LONG, FST_NO_TAG, FST_NEEDS_TAGS } fst_status;
typedef enum { FST_TEXT, FST_TOKENS, FST_TAGGED, FST_VERTICAL, FST_TEXT_LINES } fst_input;
/* FST_K_BEST is added to one of the others. */
typedef enum { FST_SLASH, FST_TSV, FST_K_BEST } fst_output;

/* Checks an image of any format so far. It is used in place, so it must be 8-byte aligned and
 * outlive the model. On failure returns NULL, and points *error at the cause. */
fst_model *fst_open(const void *image, size_t size, const char **error);
void fst_close(fst_model *model);

/* If fst_open says to upgrade: the name, within the image, of the section that it needs. Else NULL. */
const char *fst_unknown_section(const void *image, size_t size);

/* Call these two before the model has a workspace. After the first, each word always gets its tag,
 * and raw text is not split within it. It copies them, and returns NULL or the cause of failure.
 * After the second, no word of raw text is split at a hyphen. */
const char *fst_set_words(fst_model *model, const fst_string *words, const fst_string *tags, size_t count);
void fst_keep_hyphens(fst_model *model);
/* After fst_set_words, and before the model has an annotator, this gives some of those words lemmas.
 * It copies them, and returns NULL or the cause of failure. */
const char *fst_set_lemmas(fst_model *model, const fst_string *words, const fst_string *lemmas, size_t count);

/* Returns NULL if memory runs out. */
fst_workspace *fst_workspace_new(const fst_model *model);
void fst_workspace_free(fst_workspace *workspace);

/* fst_open and fst_workspace_new without malloc. Each keeps to `room` bytes of your `memory`, and
 * returns NULL if that is too little. Input that such a workspace cannot hold gets FST_NO_MEMORY. */
fst_model *fst_open_in(void *memory, size_t room, const void *image, size_t size, const char **error);
fst_workspace *fst_workspace_in(void *memory, size_t room, const fst_model *model);

/* Tags one sentence. A bare rule list needs the `given` tags, and other models ignore them. */
fst_status fst_tag(fst_workspace *workspace, const fst_string *words, const fst_string *given,
                   size_t count, fst_string *tags);

/* Reads whole sentences and writes them tagged. *result is valid until the workspace's next use.
 * After FST_NO_TAG it is the token that has no tag, within `text`. */
fst_status fst_tag_block(fst_workspace *workspace, fst_string text, fst_input input, int output,
                         fst_string *result);

typedef struct {
    size_t start, end; /* in bytes */
    fst_string tag;    /* of a token that is several words, their tags joined by `+` */
    int ends_sentence;
} fst_token;

/* Splits raw text and tags it. `input` is FST_TEXT, or FST_TEXT_LINES if every line end is a
 * sentence end. *tokens is valid until the workspace's next use. */
fst_status fst_tag_text(fst_workspace *workspace, fst_string text, fst_input input,
                        const fst_token **tokens, size_t *count);

/* Lemmas and features, of a model that has them. Each thread needs an annotator of its own. On
 * failure returns NULL, and points *error at the cause. */
typedef struct fst_annotator fst_annotator;
fst_annotator *fst_annotator_new(const fst_model *model, const char **error);
void fst_annotator_free(fst_annotator *annotator);

/* `other_tag` belongs in CoNLL-U's other column. It and `lemma` are empty if the model has none. */
typedef struct { fst_string lemma, tag, other_tag, features; } fst_annotation;

/* Tags and annotates one sentence. The results are valid until the annotator's next use. */
fst_status fst_annotate(fst_annotator *annotator, const fst_string *words, size_t count, fst_annotation *results);

#ifdef __cplusplus
}
#endif

#endif
