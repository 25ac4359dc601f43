/* Steps 1 to 4 of reference_splitter.py. runtime/pure_splitter.py is the twin.
 *
 * The token rules see only their own chunk. So what lies between two ASCII spaces, here a *blob*, always has the
 * same tokens, and a table remembers them, with all that the later steps need to know. */
#include "learned_tokens.h"

#include "../../text/csrc/pieces.h"
#include "../../text/csrc/terms.h"
#include "guess.h"
#include "multiwords.h"
#include "unicode.h"
#include "walk.h"

enum { FEWEST_BLOB_BITS = 10, MOST_BLOB_BITS = 16, BLOB_BYTES = 32, BLOB_TOKENS = 4, BLOB_RUN = 64, CACHE_LINE = 64 };

typedef struct { u64 words[BLOB_BYTES / 8]; } BlobKey;

typedef struct {
    u16 form, line;
    u8 start, end, kind, facts; /* IS_OWN means that an own word may start here, and IS_EDGE that the blob ends */
} KnownToken;

typedef struct {
    BlobKey key;
    KnownToken tokens[BLOB_TOKENS];
} KnownBlob;

/* The blobs follow it, on a line of the processor's cache. */
typedef struct {
    u64 bytes_seen;
    int bits;
} BlobTable;

typedef struct {
    BlobKey key;
    u32 start, end, line_ends; /* the last counts those in the gap before it */
    u32 slot;
} Blob;

typedef struct {
    u32 start;
    u8 kind, shown, decision; /* `shown` is the first byte of its outline */
} Piece;

typedef struct {
    fst_workspace *w;
    const LearnedSplitter *rules;
    KnownWords *known;
    KnownBlob *blobs; /* NULL where memory is short */
    int bits;
    U8s text;
    int lines;
    size_t count, whole; /* of the units, and of those in whole stretches */
    u32 line_ends;       /* since the last token */
    u32 own_end;         /* of the last own word, which may lie in a later chunk */
    Span spelt;          /* the last piece or token, whose two spellings are still in the workspace */
    fst_string normal, lower;
} Reading;

/* A list needs only the workspace's scratch buffers, so it borrows the workspace. */
u16 fst_list_form(fst_workspace *w, const SplitList *list, fst_string lower) {
    const fst_model *owner = w->model;
    w->model = list->model;
    const u16 form = fst_word_number(w, lower);
    w->model = owner;
    return form;
}

const u16 *fst_walk_list(fst_workspace *w, const SplitList *list, size_t count) {
    const fst_model *owner = w->model;
    w->model = list->model;
    const u16 *tags = fst_walk(w, w->kinds.at, count);
    w->model = owner;
    return tags;
}

/* Most tokens are one piece, and need this only once. A normal form lasts only if it is the text itself. */
static void spell_out(Reading *r, u32 start, u32 end) {
    if (r->spelt.start == start && r->spelt.length == end - start && r->normal.start == (const char *)r->text.at + start) return;
    r->spelt = (Span){start, end - start};
    r->normal = fst_normal_form(r->w, string_in(r->text.at, r->spelt));
    r->lower = fst_lowercase(r->w, r->normal);
}

/* Each token may follow the end of a stretch, and one more ends the last. */
static Unit *unit_room(Reading *r, size_t tokens) {
    return fst_reserve(&r->w->memory, &r->w->units, (r->count + 2 * tokens + 1) * sizeof(Unit));
}

/* For the first token of a chunk. */
static ALWAYS_INLINE void add_after_gap(Reading *r, Unit *units, Unit token) {
    const u32 last = r->count ? units[r->count - 1].facts : 0;
    int ends_stretch = ((last & IS_END) != 0) & is_capital_piece(token.kind);
    if (UNLIKELY(r->line_ends)) {
        ends_stretch = r->count && (r->lines || r->line_ends > 1 || last & (IS_STOP | IS_END));
        token.facts |= IS_ON_NEW_LINE, r->line_ends = 0;
    }
    units[r->count] = (Unit){.facts = IS_EDGE};
    r->count += (size_t)ends_stretch;
    r->whole = ends_stretch ? r->count : r->whole;
    units[r->count++] = token;
}

/* Cuts the chunk into the workspace's `pieces`, with one more for its end, and has the rules decide. Returns their count, or 0. */
static size_t decide_pieces(Reading *r, const Chunk *chunk) {
    fst_workspace *w = r->w;
    const SplitList *list = r->rules->lists + TOKEN_RULES;
    size_t count = 0;
    for (const u8 *at = chunk->at, *end = at + chunk->length; at < end; count++) {
        Piece *pieces = fst_reserve(&w->memory, &w->pieces, (count + 2) * sizeof(Piece));
        Kind *kinds = fst_reserve(&w->memory, &w->kinds, (count + 2) * sizeof(Kind));
        if (!pieces || !kinds) return 0;
        Piece *piece = pieces + count;
        piece->start = offset_of(chunk, at), piece->shown = *at;
        piece->kind = fst_next_piece(r->known, chunk->at, &at);
        piece[1].start = offset_of(chunk, at);
        spell_out(r, piece->start, piece[1].start);
        kinds[count] = kind_of_form(list->model, list->bases[0][piece->kind], fst_list_form(w, list, r->lower));
        kinds[count + 1] = 0;
    }
    const u16 *tags = fst_walk_list(w, list, count + 1);
    Piece *pieces = w->pieces.at;
    if (!tags) return 0;
    for (size_t i = 0; i < count; i++) pieces[i].decision = list->decisions[tags[i]];
    for (size_t i = 1; r->known->options.keep_hyphens && i + 1 < count; i++)
        if (pieces[i].shown == '-' && is_run_piece(pieces[i - 1].kind) && is_run_piece(pieces[i + 1].kind))
            pieces[i].decision = pieces[i + 1].decision = SAYS_JOIN;
    return count;
}

static TermWalk own_word_from(Reading *r, u32 start) {
    if (!MAY_HAVE_TERMS || !r->known->options.terms) return (TermWalk){0, 0, 0, 0};
    r->spelt.length = 0; /* the walk uses the same buffers */
    return fst_walk_terms(&r->w->splitter, r->text, start, !r->lines);
}

static Unit token_of(Reading *r, const Piece *first, u32 end) {
    Unit token = {first->start, end, 0, 0, first->kind, first->decision == SAYS_STOP ? IS_STOP : first->decision == SAYS_END ? IS_END : 0};
    const u32 own_end = own_word_from(r, token.start).end;
    if (own_end >= end) return r->own_end = own_end, token.facts = IS_OWN, token;
    spell_out(r, token.start, end);
    token.line = fst_multiword_line(&r->rules->multiwords, r->normal, r->lower);
    token.form = fst_list_form(r->w, r->rules->lists + SENTENCE_RULES, r->lower);
    return token;
}

static void add_chunk_tokens(Reading *r, const Chunk *chunk) {
    const size_t count = decide_pieces(r, chunk);
    const Piece *pieces = r->w->pieces.at;
    Unit *units = unit_room(r, count);
    for (size_t at = 0, after; units && at < count; at = after) {
        after = at + 1;
        if (pieces[at].start < r->own_end) {
            units[r->count - 1].end = pieces[after].start, r->line_ends = 0;
            continue;
        }
        while (after < count && pieces[after].decision == SAYS_JOIN) after++;
        Unit token = token_of(r, pieces + at, pieces[after].start);
        if (at) token.facts |= IS_TOUCHING, units[r->count++] = token;
        else add_after_gap(r, units, token);
    }
}

/* A slot goes to the first blob that comes, which is likely to be a common one. Its neighbour takes the others. */
static void remember_blob(Reading *r, const Blob *blob, size_t first) {
    KnownBlob known = {.key = blob->key}, *own = r->blobs + blob->slot;
    size_t count = 0;
    for (const Unit *unit = (const Unit *)r->w->units.at + first; first < r->count; first++, unit++) {
        if (unit->facts & IS_EDGE) continue;
        if (count == BLOB_TOKENS || (count && !(unit->facts & IS_TOUCHING))) return;
        const u8 facts = (u8)((unit->facts & ~IS_ON_NEW_LINE) | (own_word_from(r, unit->start).reach ? IS_OWN : 0));
        known.tokens[count++] = (KnownToken){unit->form, unit->line, (u8)(unit->start - blob->start), (u8)(unit->end - blob->start), unit->kind, facts};
    }
    if (!count || r->w->memory.ran_out) return;
    known.tokens[count - 1].facts |= IS_EDGE;
    *(own->key.words[0] ? r->blobs + (blob->slot ^ 1) : own) = known;
}

static NEVER_INLINE void add_blob_afresh(Reading *r, const Blob *blob) {
    const size_t first = r->count;
    Chunk chunk;
    for (size_t at = blob->start;
         at < blob->end && (chunk = fst_next_chunk(&r->w->splitter, r->known->stand_ins, r->text.at, &at, blob->end)).length;)
        add_chunk_tokens(r, &chunk);
    if (r->blobs && blob->end - blob->start <= BLOB_BYTES && r->own_end <= blob->start) remember_blob(r, blob, first);
}

static inline int is_same_blob(const BlobKey *a, const BlobKey *b) {
    const u64 *x = a->words, *y = b->words;
    return !((x[0] ^ y[0]) | (x[1] ^ y[1]) | (x[2] ^ y[2]) | (x[3] ^ y[3]));
}

static NEVER_INLINE int has_own_word(Reading *r, const Blob *blob, const KnownToken *token) {
    for (;; token++) {
        if (token->facts & IS_OWN && own_word_from(r, blob->start + token->start).end >= blob->start + token->end) return 1;
        if (token->facts & IS_EDGE) return blob->start < r->own_end;
    }
}

static ALWAYS_INLINE Unit unit_of(const Blob *blob, KnownToken token) {
    return (Unit){blob->start + token.start, blob->start + token.end, token.form, token.line, token.kind, token.facts & ~(IS_OWN | IS_EDGE)};
}

/* Returns 0 if the table cannot say. */
static ALWAYS_INLINE int recall_blob(Reading *r, const Blob *blob) {
    if (!r->blobs || blob->end - blob->start > BLOB_BYTES) return 0;
    const KnownBlob *known = r->blobs + blob->slot;
    if (UNLIKELY(!is_same_blob(&known->key, &blob->key)) && !is_same_blob(&(known = r->blobs + (blob->slot ^ 1))->key, &blob->key)) return 0;
    const KnownToken *token = known->tokens;
    if (MAY_HAVE_TERMS && UNLIKELY(r->known->options.terms) && has_own_word(r, blob, token)) return 0;
    Unit *units = unit_room(r, BLOB_TOKENS);
    if (!units) return 1;
    add_after_gap(r, units, unit_of(blob, *token));
    while (!(token++->facts & IS_EDGE)) units[r->count++] = unit_of(blob, *token);
    return 1;
}

/* No byte of a blob is a space, so none of its key is 0 before its end. */
static inline void set_key(Blob *blob, const u8 *start, size_t length, int bits) {
#define EIGHT(x) x, x, x, x, x, x, x, x
    static const u8 masks[2 * BLOB_BYTES] = {EIGHT(255), EIGHT(255), EIGHT(255), EIGHT(255)};
#undef EIGHT
    const u8 *mask = masks + (length < BLOB_BYTES ? BLOB_BYTES - length : 0);
    u64 *words = blob->key.words;
    for (int i = 0; i < BLOB_BYTES / 8; i++) words[i] = (load64(start + 8 * i) ^ 0x2020202020202020u) & load64(mask + 8 * i);
    blob->slot = (u32)(((words[0] + words[2] * 129) * FIRST_MULTIPLIER + (words[1] + words[3] * 129) * SECOND_MULTIPLIER) >> (64 - bits));
}

/* Finds the next few, and fetches their slots meanwhile. The text's own end is padded with a line end. */
static size_t find_blobs(const Reading *r, size_t *position, Blob *blobs) {
    const u8 *text = r->text.at;
    size_t at = *position, count = 0;
    for (const size_t size = r->text.size; count < BLOB_RUN; count++) {
        Blob *blob = blobs + count;
        u32 line_ends = 0;
        for (at += at < size && text[at] == ' '; UNLIKELY(is_white(text[at])) && at < size; at++)
            line_ends += line_ends < 2 && (text[at] == '\n' || (text[at] == '\r' && text[at + 1] != '\n'));
        if (at >= size) break;
        const size_t start = at;
        u64 gaps;
        while (UNLIKELY(!(gaps = white_space(text + at)))) at += 64;
        at += lowest_bit(gaps);
        blob->start = (u32)start, blob->end = (u32)at, blob->line_ends = line_ends;
        set_key(blob, text + start, at - start, r->bits);
        if (r->blobs) PREFETCH(r->blobs + blob->slot);
    }
    *position = at;
    return count;
}

/* The table takes the place of the English splitter's cuts. Fresh memory is slow to touch, so it starts small, and
 * starts again larger as more text comes. */
static void take_table(Reading *r, size_t new_bytes) {
    Buffer *cuts = &r->w->splitter.cuts;
    BlobTable *table = cuts->at;
    const u64 bytes = (table ? table->bytes_seen : 0) + new_bytes;
    for (r->bits = FEWEST_BLOB_BITS; r->bits < MOST_BLOB_BITS && bytes >> r->bits >= BLOB_BYTES;) r->bits += 3;
    if (r->w->memory.arena.end) return;
    if (!table || table->bits < r->bits) {
        free(table);
        if (!(table = cuts->at = calloc(sizeof *table + CACHE_LINE + (sizeof(KnownBlob) << r->bits), 1))) return;
    }
    *table = (BlobTable){bytes, r->bits};
    r->blobs = (KnownBlob *)(void *)((u8 *)(table + 1) + -(uintptr_t)(table + 1) % CACHE_LINE);
}

size_t fst_read_stretches(fst_workspace *w, U8s text, size_t *position, size_t wanted, int lines) {
    Reading r = {.w = w, .rules = w->model->splitter, .known = fst_known_words(&w->splitter), .text = text, .lines = lines};
    take_table(&r, *position ? 0 : text.size);
    Blob blobs[BLOB_RUN];
    for (size_t at = *position; at < text.size && !w->memory.ran_out;) {
        for (size_t count = find_blobs(&r, &at, blobs), i = 0; i < count; i++) {
            r.line_ends = (r.line_ends > 1 ? 2 : r.line_ends) + blobs[i].line_ends;
            if (!recall_blob(&r, blobs + i)) add_blob_afresh(&r, blobs + i);
            if (UNLIKELY(w->memory.ran_out)) return 0;
        }
        /* The unfinished stretch is left for the next call. */
        if (at - *position > wanted && r.whole) return *position = ((const Unit *)w->units.at)[r.whole].start, r.whole;
    }
    *position = text.size;
    if (!r.count || w->memory.ran_out) return 0;
    ((Unit *)w->units.at)[r.count] = (Unit){.facts = IS_EDGE};
    return r.count + 1;
}
