/* runtime/pure_annotator.py is the plain twin.
 *
 * A word and its tag settle its lemma, its first analysis, and its kinds for the feature rules and the chunker.
 * That takes a dozen look-ups, so one cache holds all four. Each list of rules is then one more machine. */
#include "annotate.h"

#include "../../csrc/utf8.h"
#include "guess.h"
#include "unicode.h"
#include "walk.h"

enum { LEMMA_OF_WORD, LEMMA_OF_ENDING, ANALYSIS_OF_WORD, ANALYSIS_OF_ENDING, KEYS_PER_TAG };
enum { MOST_LEMMA_BYTES = 1 << 23, ANNOTATED_RUN = 128, LONGEST_POINT = 4 };

/* A key is one character for the tag and the question, and then the text. */
static u32 find_for_tag(fst_annotator *a, u32 tag, u32 question, fst_string text) {
    u8 *key = fst_reserve(&a->workspace->memory, &a->key, LONGEST_POINT + text.length);
    if (!key) return NOT_FOUND;
    size_t head = fst_put_point(key, tag * KEYS_PER_TAG + question);
    memcpy(key + head, text.start, text.length);
    return fst_find(&a->keys, (fst_string){(const char *)key, head + text.length});
}

/* Every ending of a listed ending is listed too, so the search stops at the first that is not. */
static u32 find_by_ending(fst_annotator *a, u32 tag, u32 question, fst_string word) {
    u32 best = 0;
    for (size_t start = word.length;;) {
        u32 found = find_for_tag(a, tag, question, (fst_string){word.start + start, word.length - start});
        if (found == NOT_FOUND) return best;
        best = found;
        while (start && ((u8)word.start[--start] & 0xC0) == 0x80) continue;
        if (!start) return best;
    }
}

static Span add_lemma(fst_annotator *a, fst_string word, fst_string lower, int has_capitals, u32 tag) {
    u32 edit = find_for_tag(a, tag, LEMMA_OF_WORD, word);
    if (edit == NOT_FOUND && has_capitals && a->lowered.at[tag] >> fst_shape(a->workspace, word) & 1)
        edit = find_for_tag(a, tag, LEMMA_OF_WORD, word = lower);
    if (edit == NOT_FOUND) edit = find_by_ending(a, tag, LEMMA_OF_ENDING, word);
    const u32 *record = a->edits.at + (edit < a->edits.size / 2 ? 2 * edit : 0);
    size_t kept = record[0] < word.length ? word.length - record[0] : 0;
    fst_string added = annotation_string(a, record[1]);
    u64 end = (u64)a->lemma_bytes + kept + added.length;
    if (end > UINT32_MAX - NAME_PADDING) a->workspace->memory.ran_out = 1;
    if (a->workspace->memory.ran_out || !fst_reserve(&a->workspace->memory, &a->lemmas, (size_t)end + NAME_PADDING))
        return (Span){0, 0};
    memcpy((u8 *)a->lemmas.at + a->lemma_bytes, word.start, kept);
    memcpy((u8 *)a->lemmas.at + a->lemma_bytes + kept, added.start, added.length);
    a->lemma_bytes = (size_t)end;
    return (Span){(u32)(end - kept - added.length), (u32)(kept + added.length)};
}

/* Returns the lemma, which may be too long for `out`. */
static Span annotate_afresh(fst_annotator *a, fst_string word, u32 tag, Annotated *out) {
    Retagger *features = a->retaggers + OF_FEATURES, *chunks = a->retaggers + OF_CHUNKS;
    if (chunks->model) out->kinds[OF_CHUNKS] = fst_kind(chunks->workspace, word, tag_name(a->model, tag));
    if (!(a->opened >> OF_FEATURES & 1)) return (Span){0, 0};
    word = fst_normal_form(a->workspace, word);
    fst_string lower = fst_lowercase(a->workspace, word);
    int has_capitals = lower.length != word.length || memcmp(lower.start, word.start, word.length);
    u32 analysis = find_for_tag(a, tag, ANALYSIS_OF_WORD, word);
    if (analysis == NOT_FOUND && has_capitals) analysis = find_for_tag(a, tag, ANALYSIS_OF_WORD, lower);
    if (analysis == NOT_FOUND) analysis = find_by_ending(a, tag, ANALYSIS_OF_ENDING, lower);
    out->analysis = analysis < a->features.count ? (u16)analysis : 0;
    if (features->model) out->kinds[OF_FEATURES] = fst_kind(features->workspace, lower, analysis_string(a, out->analysis, ANALYSIS_NAME));
    return add_lemma(a, word, lower, has_capitals, tag);
}

/* The first of the two slots that a key may be in. They share a line of the processor's cache. */
static Annotated *slots_for(Annotated *cache, Key key) {
    return cache + 2 * ((key.low + (key.high ^ key.high >> 32) * 129) * FIRST_MULTIPLIER >> (65 - ANNOTATED_BITS));
}

static int is_annotated(const Annotated *slot, Key key) {
    return !((slot->key.low ^ key.low) | (slot->key.high ^ key.high));
}

/* The first slot goes to the first word that comes, which is likely to be a common one. */
static Span remember_annotated(fst_annotator *a, Key key, fst_string word, u32 tag, Annotated *found) {
    Annotated *slots = slots_for(a->cache, key);
    *found = slots[1];
    if (is_annotated(found, key)) return (Span){found->lemma, found->lemma_length};
    *found = (Annotated){.key = key};
    Span lemma = tag || word.length ? annotate_afresh(a, word, tag, found) : (Span){0, 0};
    found->lemma = lemma.start, found->lemma_length = (u16)lemma.length;
    if (word.length <= INLINE_KEY_BYTES && lemma.length <= UINT16_MAX) slots[slots->key.high != 0] = *found;
    return lemma;
}

static int has_memory(const fst_annotator *a) {
    int ran_out = a->workspace->memory.ran_out;
    for (int i = 0; i < RETAGGERS; i++) ran_out |= a->retaggers[i].model && a->retaggers[i].workspace->memory.ran_out;
    return !ran_out;
}

/* Also after memory ran out, since what was cached then may be wrong. */
static void empty_cache_if_due(fst_annotator *a) {
    if (a->lemma_bytes <= MOST_LEMMA_BYTES && has_memory(a)) return;
    memset(a->cache, 0, ANNOTATED_BYTES);
    a->lemma_bytes = a->workspace->memory.ran_out = 0;
    for (int i = 0; i < RETAGGERS; i++)
        if (a->retaggers[i].model) a->retaggers[i].workspace->memory.ran_out = 0;
}

int fst_look_up_tagged(fst_annotator *a, const Column *words, const u16 *tags, size_t count) {
    Memory *memory = &a->workspace->memory;
    empty_cache_if_due(a);
    fst_reserve(memory, &a->lemmas, NAME_PADDING);
    Span *lemmas = fst_reserve(memory, &a->lemma_spans, count * sizeof(Span));
    u16 *analyses = fst_reserve(memory, &a->retaggers[OF_FEATURES].numbers, count * sizeof(u16));
    u16 *labels = fst_reserve(memory, &a->retaggers[OF_CHUNKS].numbers, count * sizeof(u16));
    Kind *kinds[RETAGGERS];
    for (int i = 0; i < RETAGGERS; i++) {
        fst_workspace *walker = a->retaggers[i].model ? a->retaggers[i].workspace : a->workspace;
        kinds[i] = fst_reserve(memory, &walker->kinds, count * sizeof(Kind));
    }
    if (memory->ran_out) return 0;
    memcpy(labels, tags, count * sizeof(u16));
    const Span *spans = words->spans;
    for (size_t first = 0; first < count; first += ANNOTATED_RUN) {
        size_t end = count - first < ANNOTATED_RUN ? count : first + ANNOTATED_RUN;
        Key keys[ANNOTATED_RUN];
        for (size_t i = first; i < end; i++) {
            Key *key = keys + (i - first);
            *key = padded_key(words->text + spans[i].start, spans[i].length);
            key->high |= (u64)tags[i] << 48;
            PREFETCH(slots_for(a->cache, *key));
        }
        for (size_t i = first; i < end; i++) {
            Key key = keys[i - first];
            const Annotated *found = slots_for(a->cache, key);
            Annotated other;
            lemmas[i] = (Span){found->lemma, found->lemma_length};
            if (UNLIKELY(!is_annotated(found, key))) lemmas[i] = remember_annotated(a, key, value_at(words, i), tags[i], &other), found = &other;
            analyses[i] = found->analysis;
            kinds[OF_FEATURES][i] = found->kinds[OF_FEATURES], kinds[OF_CHUNKS][i] = found->kinds[OF_CHUNKS];
        }
    }
    return has_memory(a);
}

const u16 *fst_retag(Retagger *retagger, size_t count) {
    u16 *numbers = retagger->numbers.at;
    if (!retagger->model || !count) return numbers;
    Kind *kinds = retagger->workspace->kinds.at;
    kinds[count - 1] = 0;
    const u16 *tags = fst_walk(retagger->workspace, kinds, count), *results = retagger->results.at;
    for (size_t i = 0; tags && i < count; i++) numbers[i] ^= (numbers[i] ^ results[tags[i]]) & -(tags[i] != 0);
    return tags ? numbers : NULL;
}
