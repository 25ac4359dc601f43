/* runtime/pure_annotator.py is the plain twin.
 *
 * A word and its tag settle its lemma, its first analysis, and its kinds for the feature rules and the chunker.
 * That takes a dozen look-ups, so one cache holds all four. Each list of rules is then one more machine. */
#include "annotate.h"

#include "../../csrc/utf8.h"
#include "cache.h"
#include "guess.h"
#include "own_words.h"
#include "unicode.h"
#include "walk.h"

enum { LEMMA_OF_WORD, LEMMA_OF_ENDING, ANALYSIS_OF_WORD, ANALYSIS_OF_ENDING, KEYS_PER_TAG };
enum { MOST_LEMMA_BYTES = 1 << 23, ANNOTATED_RUN = 256, MARKED_RUN = 64 };

/* A key is one character for the tag and the question, and then the text. This is that character. */
typedef struct { u64 bytes; size_t length; } Question;

static inline Question question_for(u32 tag, u32 question) {
    u8 bytes[8] = {0};
    u32 point = tag * KEYS_PER_TAG + question;
    if (point < 0x800) return point < 0x80 ? (Question){point, 1} : (Question){0x80C0 | point >> 6 | (point & 0x3F) << 8, 2};
    size_t length = fst_put_point(bytes, point);
    return (Question){load32(bytes), length};
}

static inline Key key_after(Question head, Key text, size_t length) {
    size_t shift = 8 * head.length;
    return (Key){head.bytes | text.low << shift, text.low >> (64 - shift) | (text.high & 0xFFFFFFFFFFu) << shift | (u64)(head.length + length) << 40};
}

static u32 find_for_tag(fst_annotator *a, Question head, fst_string text) {
    if (head.length + text.length <= INLINE_KEY_BYTES)
        return find_key(&a->keys, key_after(head, short_key((const u8 *)text.start, text.length), text.length));
    u8 *key = fst_reserve(&a->workspace->memory, &a->key, sizeof head.bytes + text.length);
    if (!key) return NOT_FOUND;
    memcpy(key, &head.bytes, sizeof head.bytes);
    memcpy(key + head.length, text.start, text.length);
    return fst_find(&a->keys, (fst_string){(const char *)key, head.length + text.length});
}

/* Every ending of a listed ending is listed too, so the search stops at the first that is not. */
static u32 find_by_ending(fst_annotator *a, Question head, fst_string word) {
    Key ending = {0, 0};
    for (size_t start = word.length, best = 0;;) {
        size_t length = word.length - start;
        u32 found = length <= 8 ? find_key(&a->keys, key_after(head, ending, length)) : find_for_tag(a, head, (fst_string){word.start + start, length});
        if (found == NOT_FOUND) return (u32)best;
        best = found;
        while (start && (ending.low = ending.low << 8 | (u8)word.start[--start], (ending.low & 0xC0) == 0x80)) continue;
        if (!start) return (u32)best;
    }
}

/* Writes after the lemmas so far, but does not yet count it among them. */
static Span spell_lemma(fst_annotator *a, fst_string kept, fst_string added) {
    u64 end = (u64)a->lemma_bytes + kept.length + added.length;
    if (end > UINT32_MAX - NAME_PADDING) a->workspace->memory.ran_out = 1;
    if (a->workspace->memory.ran_out || !fst_reserve(&a->workspace->memory, &a->lemmas, (size_t)end + NAME_PADDING))
        return (Span){0, 0};
    memcpy((u8 *)a->lemmas.at + a->lemma_bytes, kept.start, kept.length);
    memcpy((u8 *)a->lemmas.at + a->lemma_bytes + kept.length, added.start, added.length);
    return (Span){(u32)a->lemma_bytes, (u32)(kept.length + added.length)};
}

static Span spell_edited(fst_annotator *a, fst_string word, u32 edit) {
    const u32 *record = a->edits.at + 2 * edit;
    word.length = record[0] < word.length ? word.length - record[0] : 0;
    return spell_lemma(a, word, annotation_string(a, record[1]));
}

static Span keep_lemma(fst_annotator *a, Span lemma) {
    a->lemma_bytes += lemma.length;
    return lemma;
}

static int is_stem(fst_annotator *a, Span text, u32 tag) {
    if (a->workspace->memory.ran_out) return 0;
    const U8s sets = a->model->lemma_choices.tag_sets;
    u32 set = find_for_tag(a, question_for(0, LEMMA_OF_WORD), string_in(a->lemmas.at, text));
    size_t at = (size_t)set * (a->model->tag_count / 8 + 1) + tag / 8;
    return set != NOT_FOUND && at < sets.size && sets.at[at] >> tag % 8 & 1;
}

/* Of an edit and its other choices, the first that leaves a stem, or else the edit itself. */
static Span spell_choice(fst_annotator *a, fst_string word, u32 edit, u32 tag) {
    const LemmaChoices *choices = &a->model->lemma_choices;
    Span lemma = spell_edited(a, word, edit);
    if (edit + 1 >= choices->starts.size) return lemma;
    u32 first = choices->starts.at[edit], end = choices->starts.at[edit + 1];
    if (first == end || is_stem(a, lemma, tag)) return lemma;
    for (u32 i = first; i < end; i++)
        if (is_stem(a, lemma = spell_edited(a, word, choices->others.at[i]), tag)) return lemma;
    return spell_edited(a, word, edit);
}

static Span add_lemma(fst_annotator *a, fst_string word, fst_string lower, int has_capitals, u32 tag) {
    u32 edit = find_for_tag(a, question_for(tag, LEMMA_OF_WORD), word);
    if (edit == NOT_FOUND && has_capitals && a->lowered.at[tag] >> fst_shape(a->workspace, word) & 1)
        edit = find_for_tag(a, question_for(tag, LEMMA_OF_WORD), word = lower);
    if (edit == NOT_FOUND) edit = find_by_ending(a, question_for(tag, LEMMA_OF_ENDING), word);
    return keep_lemma(a, spell_choice(a, word, edit < a->edits.size / 2 ? edit : 0, tag));
}

/* Returns the lemma, which may be too long for `out`. */
static Span annotate_afresh(fst_annotator *a, fst_string word, u32 tag, Annotated *out) {
    Retagger *features = a->retaggers + OF_FEATURES, *chunks = a->retaggers + OF_CHUNKS;
    if (chunks->model) out->kinds[OF_CHUNKS] = fst_bare_kind(chunks->workspace, fst_normal_form(chunks->workspace, word), chunks->bases[tag]);
    if (!(a->opened >> OF_FEATURES & 1)) return (Span){0, 0};
    word = fst_normal_form(a->workspace, word);
    fst_string lower = fst_lowercase(a->workspace, word);
    int has_capitals = lower.length != word.length || memcmp(lower.start, word.start, word.length);
    u32 analysis = find_for_tag(a, question_for(tag, ANALYSIS_OF_WORD), word);
    if (analysis == NOT_FOUND && has_capitals) analysis = find_for_tag(a, question_for(tag, ANALYSIS_OF_WORD), lower);
    if (analysis == NOT_FOUND) analysis = find_by_ending(a, question_for(tag, ANALYSIS_OF_ENDING), lower);
    out->analysis = analysis < a->features.count ? (u16)analysis : 0;
    if (features->model)
        out->kinds[OF_FEATURES] = fst_bare_kind(features->workspace, fst_normal_form(features->workspace, lower), features->bases[out->analysis]);
    fst_string own = UNLIKELY(a->model->own.lemmas != NULL) ? fst_own_lemma(a->model, word, tag) : (fst_string){NULL, 0};
    if (own.length) return keep_lemma(a, spell_lemma(a, (fst_string){"", 0}, own));
    return add_lemma(a, word, lower, has_capitals, tag);
}

/* A word is hashed only once: here its slot in the cache of words stands for it. Given the tag, an entry's own
 * place tells that slot. So the entry need only hold the tag, and which of two neighbours is that place. */
static inline size_t own_place(u32 slot, u32 tag) { return (slot + tag * 0x9E37u) & ((1u << CACHE_BITS) - 1); }
static inline u32 check_for(size_t place, u32 tag) { return 2 * tag + 2 + (u32)(place & 1); } /* 0 is for none */

/* Where a batch's results go. */
typedef struct {
    Span *lemmas;
    u16 *analyses;
    Kind *kinds[RETAGGERS];
} Results;

static inline void set_results(const Results *to, size_t i, const Annotated *found) {
    Annotated copy = *found;
    to->lemmas[i] = (Span){copy.lemma >> 8, copy.lemma & 0xFF};
    to->analyses[i] = copy.analysis;
    to->kinds[OF_FEATURES][i] = copy.kinds[OF_FEATURES], to->kinds[OF_CHUNKS][i] = copy.kinds[OF_CHUNKS];
}

/* A place goes to the first pair that comes, which is likely to be a common one. Its neighbour takes the others. */
static void remember_annotated(fst_annotator *a, u32 slot, fst_string word, u32 tag, const Results *to, size_t i) {
    const size_t place = own_place(slot, tag);
    const u32 check = check_for(place, tag);
    Annotated *own = a->cache + place, *other = a->cache + (place ^ 1), found = {.check = (u16)check};
    if (own->check == check || other->check == check) {
        set_results(to, i, own->check == check ? own : other);
        return;
    }
    Span lemma = tag || word.length ? annotate_afresh(a, word, tag, &found) : (Span){0, 0};
    found.lemma = lemma.start << 8 | lemma.length;
    if (slot != NO_SLOT && check <= UINT16_MAX && lemma.start < 1 << 24 && lemma.length < 1 << 8)
        *(own->check ? other : own) = found;
    set_results(to, i, &found);
    to->lemmas[i] = lemma;
}

/* What annotate_afresh will most likely ask first. */
static inline void fetch_lines(const fst_annotator *a, fst_string word, u32 tag) {
    Key key = padded_key((const u8 *)word.start, word.length);
    for (u32 question = LEMMA_OF_WORD; word.length < INLINE_KEY_BYTES - 1 && question < KEYS_PER_TAG; question += ANALYSIS_OF_WORD)
        PREFETCH(slot_of(&a->keys, hash_key(&a->keys, key_after(question_for(tag, question), key, word.length))));
}

/* As in look_up.c: one loop fetches the entries, and the next compares without a branch. Returns how many it missed. */
static NEVER_INLINE size_t find_annotated(const fst_annotator *a, const u32 *slots, const u16 *tags, size_t first, size_t end,
                                          const Results *results, u32 *missed) {
    const Results to = *results;
    const Annotated *cache = a->cache;
    const u8 *lemmas = a->lemmas.at;
    u32 places[ANNOTATED_RUN];
    size_t misses = 0, left = 0;
    for (size_t i = first; i < end; i++) places[i - first] = (u32)own_place(slots[i], tags[i]);
    UNROLLED
    for (size_t i = first; i < end; i++) PREFETCH(cache + places[i - first]);
    UNROLLED
    for (size_t i = first; i < end; i++) {
        const size_t place = places[i - first];
        missed[misses] = (u32)i;
        misses += cache[place].check != check_for(place, tags[i]);
        PREFETCH(lemmas + (cache[place].lemma >> 8)); /* for the writer */
        set_results(&to, i, cache + place);
    }
    for (size_t j = 0; j < misses; j++) {
        const size_t i = missed[left] = missed[j], place = places[i - first];
        left += cache[place ^ 1].check != check_for(place, tags[i]);
        set_results(&to, i, cache + (place ^ 1));
    }
    return left;
}

/* The tables' lines for a run's new pairs arrive while the next run is looked up. */
static void look_up_runs(fst_annotator *a, const u32 *slots, const Column *words, const u16 *tags, size_t count, const Results *to) {
    u32 lists[2][ANNOTATED_RUN];
    for (size_t run = 0, first = 0, waiting = 0; first < count || waiting; run++) {
        const size_t end = count - first < ANNOTATED_RUN ? count : first + ANNOTATED_RUN;
        u32 *missed = lists[run % 2], *earlier = lists[~run % 2];
        size_t misses = find_annotated(a, slots, tags, first, end, to, missed);
        for (const u32 *i = missed; a->opened >> OF_FEATURES & 1 && i < missed + misses; i++) fetch_lines(a, value_at(words, *i), tags[*i]);
        for (const u32 *i = earlier; i < earlier + waiting; i++) remember_annotated(a, slots[*i], value_at(words, *i), tags[*i], to, *i);
        waiting = misses, first = end;
    }
}

void fst_fetch_tagged(const fst_annotator *a, const u32 *slots, const Kind *kinds, size_t count) {
    const u16 *tags = a->model->listed_tags.at;
    for (size_t i = 0; count < ANNOTATED_RUN && i < count; i++) PREFETCH(a->cache + own_place(slots[i], tags[kinds[i]]));
}

static int has_memory(const fst_annotator *a) {
    int ran_out = a->workspace->memory.ran_out;
    for (int i = 0; i < RETAGGERS; i++) ran_out |= a->retaggers[i].model && a->retaggers[i].workspace->memory.ran_out;
    return !ran_out;
}

/* Also after memory ran out, since what was cached then may be wrong. */
static void empty_cache_if_due(fst_annotator *a, u32 restarts) {
    if (a->lemma_bytes <= MOST_LEMMA_BYTES && a->restarts == restarts && has_memory(a)) return;
    a->restarts = restarts;
    memset(a->cache, 0, ANNOTATED_BYTES);
    a->lemma_bytes = a->workspace->memory.ran_out = 0;
    for (int i = 0; i < RETAGGERS; i++)
        if (a->retaggers[i].model) a->retaggers[i].workspace->memory.ran_out = 0;
}

int fst_look_up_tagged(fst_annotator *a, const fst_workspace *of_words, const Column *words, const u16 *tags, size_t count) {
    Memory *memory = &a->workspace->memory;
    empty_cache_if_due(a, of_words->restarts);
    fst_reserve(memory, &a->lemmas, NAME_PADDING);
    Results to;
    to.lemmas = fst_reserve(memory, &a->lemma_spans, count * sizeof(Span));
    to.analyses = fst_reserve(memory, &a->retaggers[OF_FEATURES].numbers, count * sizeof(u16));
    u16 *labels = fst_reserve(memory, &a->retaggers[OF_CHUNKS].numbers, count * sizeof(u16));
    for (int i = 0; i < RETAGGERS; i++) {
        fst_workspace *walker = a->retaggers[i].model ? a->retaggers[i].workspace : a->workspace;
        to.kinds[i] = fst_reserve(memory, &walker->kinds, count * sizeof(Kind));
    }
    if (memory->ran_out) return 0;
    memcpy(labels, tags, count * sizeof(u16));
    look_up_runs(a, of_words->slots.at, words, tags, count, &to);
    return has_memory(a);
}

const u16 *fst_retag(Retagger *retagger, size_t count) {
    u16 *numbers = retagger->numbers.at;
    if (!retagger->model || !count) return numbers;
    Kind *kinds = retagger->workspace->kinds.at;
    kinds[count - 1] = 0;
    const u16 *tags = fst_walk(retagger->workspace, kinds, count), *results = retagger->results.at;
    if (!tags) return NULL;
    UNROLLED
    for (size_t i = 0; i < count; i++) numbers[i] ^= (numbers[i] ^ results[tags[i]]) & -(tags[i] != 0);
    return numbers;
}

static NEVER_INLINE Span add_marked_lemma(fst_annotator *a, u32 string) {
    return keep_lemma(a, spell_lemma(a, (fst_string){"", 0}, annotation_string(a, string)));
}

static int has_own_lemma(fst_annotator *a, fst_string word, u32 tag) {
    return a->model->own.lemmas && fst_own_lemma(a->model, fst_normal_form(a->workspace, word), tag).length;
}

/* Marks are rare, and the compiler numbers their analyses first. So a loop without branches rules out most runs. */
int fst_mark_lemmas(fst_annotator *a, const Column *words, const u16 *tags, const u16 *analyses, size_t count) {
    const u32 *marked = a->model->lemma_choices.marked.at;
    const u16 last = a->last_marked;
    Span *spans = a->lemma_spans.at;
    for (size_t first = 0; last && first < count; first += MARKED_RUN) {
        size_t end = first + MARKED_RUN;
        u16 has_mark = end > count;
        if (has_mark) end = count;
        else for (size_t i = 0; i < MARKED_RUN; i++) has_mark |= -((u16)(analyses[first + i] - 1) < last);
        for (size_t i = first; has_mark && i < end; i++)
            if (marked[analyses[i]] && !has_own_lemma(a, value_at(words, i), tags[i]))
                spans[i] = add_marked_lemma(a, marked[analyses[i]] - 1);
    }
    return !a->workspace->memory.ran_out;
}
