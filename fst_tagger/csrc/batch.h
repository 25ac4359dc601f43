/* A batch is whole sentences as columns, on their way from a source to the output:
 *
 *     source -> reader -> words -> steps -> words, tags, lemmas -> writer -> output
 *
 * It holds about 32 KB of text. Each part runs over all of it before the next begins, so its loads overlap. */
#ifndef FST_BATCH_H
#define FST_BATCH_H

#include "column.h"

enum { WORDS, TAGS, LEMMAS, OTHER_TAGS, FEATURES, CHUNKS, COLUMN_COUNT };
enum { SENTENCE_END = 0xFFFF }; /* in `fixed` */

/* One text among many, such as a table's cell. */
typedef struct {
    u32 first, text_start; /* its first token, and its first byte in the words' text */
    Span line;             /* of JSON, in the source, less its last brace */
    u32 taken;             /* a bit for each key of the JSON writer's that the record has already */
} Record;

/* What a workspace keeps from one batch to the next. */
typedef struct { Buffer source, texts, words, given, kept, records, values, value_spans, output; } BatchBuffers;

/* Turns places in bytes into places in characters. All is ASCII from `byte` to `ascii_end`. */
typedef struct { size_t byte, ascii_end; u64 character; } CharacterCount;

/* How many line ends and characters come before `byte` of the source, and how many before its line. */
typedef struct { size_t byte; u64 lines, characters, line_start; } LineCount;

typedef struct Batch {
    Memory *memory;
    BatchBuffers *buffers;
    struct Splitter *splitter;
    fst_workspace *workspace;        /* for the steps alone, */
    fst_annotator *annotator;        /* as is this */
    struct Matcher *matcher;         /* and this */
    const struct Settings *settings; /* for the reader and the writer alone */
    void *context;                   /* for those that a binding brings */

    u8 *source;              /* padded, if it is text */
    size_t size, start, end; /* of the source, and of the batch within it; the reader chooses the unit */

    size_t count;                 /* of tokens. Each sentence ends with one more, whose word is empty */
    size_t text_size;             /* of the words' text */
    Column columns[COLUMN_COUNT]; /* one that no step has filled has no spans */
    Column places;                /* the words as they lie in the text. See split_words.h */
    Column tokens;                /* for each word, its token as files show it */
    size_t spelled_bytes;         /* what the words of such tokens as `im` add to the text. 0 if there are none */
    const Span *given;            /* the input's tags, in the words' text */
    const u16 *fixed;             /* only from a list of words, which may be empty: a tag, 0 or SENTENCE_END */
    const u32 *kinds;
    const u16 *tags, *added; /* the second as fst_k_best leaves them, or NULL */
    const u16 *known_tags;   /* as `tags`, but the model's own where only own rules know the tag */
    Column tag_names;
    const Span *matches; /* of a pattern, in tokens */
    size_t match_count;
    const Record *records; /* with one more after the last, or NULL */
    size_t record_count;
    u64 records_before;
    int is_raw_text, lacks_byte_order_marks;

    Span fault;               /* the token that made a reader stop */
    u32 taken, missing_texts; /* of all records so far */

    size_t written;     /* to buffers->output */
    size_t written_to;  /* where the last sentence that was written ends in raw text */
    CharacterCount characters;
    LineCount lines;
} Batch;

/* A reader, a step or a writer. It returns 0 to stop the job: memory ran out, or it declines the source. */
typedef int (*Pass)(Batch *);

static inline int is_edge(const Batch *batch, size_t i) {
    return batch->fixed ? batch->fixed[i] == SENTENCE_END : !batch->columns[WORDS].spans[i].length;
}

/* Whether word i belongs to the same token as the one before it, as `dem` in `im` does. It then has the same place. */
static inline int shares_token(const Batch *batch, size_t i) {
    return batch->spelled_bytes && i && !memcmp(batch->places.spans + i - 1, batch->places.spans + i, sizeof(Span));
}

/* Whether word i is one of several in its token. */
static inline int is_spelled(const Batch *batch, size_t i) {
    return UNLIKELY(batch->spelled_bytes) && (shares_token(batch, i) || shares_token(batch, i + 1));
}

/* In a larger batch, each step finds more of its tables still in the cache. Memory that a caller
 * provides has no room for that. */
static inline size_t batch_bytes(const Batch *batch) { return batch->memory->arena.end ? 1 << 13 : 1 << 15; }

/* A reader ends with this. Its spans are in buffers->words. */
static inline int set_words(Batch *batch, const u8 *text, size_t size) {
    batch->places = batch->tokens = batch->columns[WORDS] = (Column){.text = text, .spans = batch->buffers->words.at};
    batch->text_size = size;
    return !batch->memory->ran_out;
}

/* Gives the buffer with `size` bytes of text in it, padded, or NULL. */
static inline u8 *pad_text(Memory *memory, Buffer *buffer, size_t size) {
    u8 *text = fst_reserve(memory, buffer, size + 1 + PADDING);
    if (text) text[size] = '\n', memset(text + size + 1, ' ', PADDING);
    return text;
}

#endif
