/* Gives tagged words their lemmas and features. runtime/pure_annotator.py is the plain twin.
 *
 * A word and its tag settle its lemma, its first analysis, and its kind for the feature rules. That
 * takes a dozen look-ups, so a cache holds all three. One more machine then corrects the analyses. */
#include "annotate.h"

enum { LEMMA_OF_WORD, LEMMA_OF_ENDING, ANALYSIS_OF_WORD, ANALYSIS_OF_ENDING, KEYS_PER_TAG };
enum { MOST_LEMMA_BYTES = 1 << 23, ANNOTATED_RUN = 128, LONGEST_POINT = 4 };

/* A key is one character for the tag and the question, and then the text. */
static u32 find_for_tag(fst_annotator *a, u32 tag, u32 question, fst_string text) {
    u8 *key = fst_reserve(a->workspace, &a->key, LONGEST_POINT + text.length);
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

static void add_lemma(fst_annotator *a, fst_string word, fst_string lower, int has_capitals, u32 tag,
                      Annotation *out) {
    u32 edit = find_for_tag(a, tag, LEMMA_OF_WORD, word);
    if (edit == NOT_FOUND && has_capitals && a->lowered.at[tag] >> fst_shape(a->workspace, word) & 1)
        edit = find_for_tag(a, tag, LEMMA_OF_WORD, word = lower);
    if (edit == NOT_FOUND) edit = find_by_ending(a, tag, LEMMA_OF_ENDING, word);
    const u32 *record = a->edits.at + (edit < a->edits.size / 2 ? 2 * edit : 0);
    size_t kept = record[0] < word.length ? word.length - record[0] : 0;
    fst_string added = annotation_string(a, record[1]);
    u64 end = (u64)a->lemma_bytes + kept + added.length;
    if (end > UINT32_MAX - LEMMA_PADDING) a->workspace->out_of_memory = 1;
    if (a->workspace->out_of_memory || !fst_reserve(a->workspace, &a->lemmas, (size_t)end + LEMMA_PADDING)) return;
    memcpy((u8 *)a->lemmas.at + a->lemma_bytes, word.start, kept);
    memcpy((u8 *)a->lemmas.at + a->lemma_bytes + kept, added.start, added.length);
    out->lemma = (u32)a->lemma_bytes;
    out->lemma_length = (u32)(kept + added.length);
    a->lemma_bytes = (size_t)end;
}

static void annotate_afresh(fst_annotator *a, fst_string word, u32 tag, Annotated *out) {
    word = fst_normal_form(a->workspace, word);
    fst_string lower = fst_lowercase(a->workspace, word);
    int has_capitals = lower.length != word.length || memcmp(lower.start, word.start, word.length);
    add_lemma(a, word, lower, has_capitals, tag, &out->annotation);
    u32 analysis = find_for_tag(a, tag, ANALYSIS_OF_WORD, word);
    if (analysis == NOT_FOUND && has_capitals) analysis = find_for_tag(a, tag, ANALYSIS_OF_WORD, lower);
    if (analysis == NOT_FOUND) analysis = find_by_ending(a, tag, ANALYSIS_OF_ENDING, lower);
    out->annotation.analysis = analysis < a->analyses.size / ANALYSIS_STRINGS ? analysis : 0;
    fst_string name = annotation_string(a, string_of_analysis(a, out->annotation.analysis, ANALYSIS_NAME));
    out->kind = a->rules ? fst_kind(a->rules_workspace, lower, name) : 0;
}

/* The first of the two slots that a key may be in. They share a line of the processor's cache. */
static Annotated *slots_for(Annotated *cache, Key key) {
    return cache + 2 * ((key.low + (key.high ^ key.high >> 32) * 129) * FIRST_MULTIPLIER >> (65 - ANNOTATED_BITS));
}

static int is_annotated(const Annotated *slot, Key key) {
    return !((slot->key.low ^ key.low) | (slot->key.high ^ key.high));
}

/* The first slot goes to the first word that comes, which is likely to be a common one. */
static Annotated remember_annotated(fst_annotator *a, Annotated *slots, Key key, fst_string word, u32 tag) {
    Annotated found = {key, {0, 0, 0}, 0};
    if (!tag && !word.length) return found;
    for (int i = 0; i < 2; i++)
        if (is_annotated(slots + i, key)) return slots[i];
    annotate_afresh(a, word, tag, &found);
    if (word.length <= INLINE_KEY_BYTES) slots[slots->key.high != 0] = found;
    return found;
}

/* Also after memory ran out, since what was cached then may be wrong. */
static int prepare_cache(fst_annotator *a) {
    int *rules_failed = a->rules ? &a->rules_workspace->out_of_memory : &a->workspace->out_of_memory;
    if (a->lemma_bytes > MOST_LEMMA_BYTES || a->workspace->out_of_memory || *rules_failed) {
        memset(a->cache, 0, ANNOTATED_BYTES);
        a->lemma_bytes = 0;
    }
    a->workspace->out_of_memory = *rules_failed = 0;
    return fst_reserve(a->workspace, &a->lemmas, LEMMA_PADDING) != NULL;
}

const Annotation *fst_annotate_spans(fst_annotator *a, const u8 *text, const Span *spans, const u16 *tags,
                                     size_t count) {
    if (!prepare_cache(a)) return NULL;
    fst_workspace *walker = a->rules ? a->rules_workspace : a->workspace;
    Annotation *out = fst_reserve(a->workspace, &a->annotations, count * sizeof *out);
    Kind *kinds = fst_reserve(walker, &walker->kinds, count * sizeof *kinds);
    if (!out || !kinds) return NULL;
    for (size_t first = 0; first < count; first += ANNOTATED_RUN) {
        size_t end = count - first < ANNOTATED_RUN ? count : first + ANNOTATED_RUN;
        Key keys[ANNOTATED_RUN];
        for (size_t i = first; i < end; i++) {
            Key *key = keys + (i - first);
            *key = padded_key(text + spans[i].start, spans[i].length);
            key->high |= (u64)tags[i] << 48;
            PREFETCH(slots_for(a->cache, *key));
        }
        for (size_t i = first; i < end; i++) {
            Key key = keys[i - first];
            Annotated *slots = slots_for(a->cache, key), found = *slots;
            if (UNLIKELY(!is_annotated(slots, key))) {
                fst_string word = {(const char *)text + spans[i].start, spans[i].length};
                found = remember_annotated(a, slots, key, word, tags[i]);
            }
            out[i] = found.annotation;
            kinds[i] = (Kind)found.kind;
        }
    }
    if (a->rules && count) {
        kinds[count - 1] = 0;
        const u16 *corrected = fst_walk(walker, kinds, count);
        for (size_t i = 0; corrected && i < count; i++)
            out[i].analysis = corrected[i] ? a->of_rule_tags.at[corrected[i]] : out[i].analysis;
    }
    return a->workspace->out_of_memory || walker->out_of_memory ? NULL : out;
}

fst_status fst_annotate(fst_annotator *a, const fst_string *words, size_t count, fst_annotation *results) {
    fst_workspace *w = a->workspace;
    size_t size = 0;
    for (size_t i = 0; i < count; i++)
        if (words[i].length > MAX_BYTES || (size += words[i].length) > MAX_BYTES) return FST_TOO_LONG;
    if (!prepare_cache(a)) return FST_NO_MEMORY;
    u8 *text = fst_reserve(w, &w->text, size + PADDING);
    Span *spans = fst_reserve(w, &w->spans, (count + 1) * sizeof *spans);
    Kind *kinds = fst_reserve(w, &w->kinds, (count + 1) * sizeof *kinds);
    if (!text || !spans || !kinds) return FST_NO_MEMORY;
    memset(text + size, 0, PADDING);
    for (size_t i = 0, at = 0; i < count; at += words[i++].length) {
        if (words[i].length) memcpy(text + at, words[i].start, words[i].length);
        spans[i] = (Span){(u32)at, (u32)words[i].length};
        fst_string word = {(const char *)text + at, words[i].length};
        kinds[i] = fst_kind(w, word, word);
    }
    spans[count] = (Span){0, 0};
    kinds[count] = 0;
    const u16 *tags = fst_walk(w, kinds, count + 1);
    const Annotation *found = w->out_of_memory ? NULL : fst_annotate_spans(a, text, spans, tags, count + 1);
    for (size_t i = 0; found && i < count; i++) {
        u32 length = a->counts.at[0] & HAS_LEMMAS ? found[i].lemma_length : 0;
        results[i].lemma = (fst_string){(const char *)a->lemmas.at + found[i].lemma, length};
        results[i].tag = tag_name(a->model, tags[i]);
        results[i].other_tag = annotation_string(a, string_of_analysis(a, found[i].analysis, OTHER_TAG));
        results[i].features = annotation_string(a, string_of_analysis(a, found[i].analysis, FEATURES));
    }
    return found ? FST_OK : FST_NO_MEMORY;
}
