/* Steps 5 and 6 of reference_splitter.py. runtime/pure_splitter.py is the twin. */
#include "learned_sentences.h"

#include "../../text/csrc/terms.h"
#include "guess.h"
#include "learned_tokens.h"
#include "multiwords.h"
#include "unicode.h"

/* The rules see one space for each gap. The pieces' buffer is free by now. */
static NEVER_INLINE u16 own_word_form(fst_workspace *w, const SplitList *list, fst_string word) {
    u8 *joined = fst_reserve(&w->memory, &w->pieces, word.length);
    if (joined) word = (fst_string){(const char *)joined, fst_join_words(&w->splitter, joined, word)};
    return fst_list_form(w, list, fst_lowercase(w, fst_normal_form(w, word)));
}

static inline Span span_of(const Unit *unit) { return (Span){unit->start, unit->end - unit->start}; }

static const u16 *sentence_tags(fst_workspace *w, const u8 *text, size_t count) {
    const SplitList *list = w->model->splitter->lists + SENTENCE_RULES;
    const fst_model model = *list->model;
    const Unit *unit = w->units.at;
    Kind *kinds = fst_reserve(&w->memory, &w->kinds, count * sizeof(Kind));
    for (size_t i = 0; kinds && i < count; i++, unit++) {
        const int is_own = MAY_HAVE_TERMS && UNLIKELY(unit->facts & IS_OWN);
        const size_t form = is_own ? own_word_form(w, list, string_in(text, span_of(unit))) : unit->form;
        kinds[i] = kind_of_form(&model, list->bases[(unit->facts & IS_TOUCHING) != 0][unit->kind], form) & -(Kind)!(unit->facts & IS_EDGE);
    }
    return kinds ? fst_walk_list(w, list, count) : NULL;
}

static int joins_last(const Unit *unit, u8 decision) {
    return decision == SAYS_JOIN && !((unit[-1].facts | unit->facts) & (IS_OWN | IS_EDGE)) && !(unit->facts & IS_ON_NEW_LINE);
}

/* Notes a token that may have a gap other than one space. */
static void note_if_divided(Splitter *splitter, const u8 *text, Span token) {
    int is_plain = 1;
    for (const u8 *at = text + token.start; at < text + token.start + token.length; at++)
        is_plain &= *at >= ' ' && *at < 0x80 && !begins(at, "  ");
    u32 *starts = is_plain ? NULL : fst_reserve(splitter->memory, &splitter->divided, (splitter->divided_count + 1) * sizeof *starts);
    if (starts) starts[splitter->divided_count++] = token.start;
}

/* Each unit needs two spans at most, but for those that have several words. */
static size_t make_spans(fst_workspace *w, Buffer *buffer, const u8 *text, const u16 *tags, size_t count) {
    const u8 *decisions = w->model->splitter->lists[SENTENCE_RULES].decisions;
    const Unit *units = w->units.at;
    Span *spans = fst_reserve(&w->memory, buffer, 2 * count * sizeof(Span));
    size_t made = 0, stretch = 0;
    for (size_t i = 0; spans && i + 1 < count; i++) {
        const Unit *unit = units + i;
        const u8 decision = decisions[tags[i]];
        if (UNLIKELY((unit->facts & IS_EDGE) | (decision & SAYS_FIRST)) && made > stretch)
            spans[made++] = (Span){unit[-1].end, 0};
        if (UNLIKELY(unit->facts & IS_EDGE)) {
            stretch = made;
            continue;
        }
        Span token = spans[made++] = span_of(unit);
        if (!UNLIKELY(unit->line | (unit->facts & IS_OWN) | (decisions[tags[i + 1]] == SAYS_JOIN))) continue;
        while (joins_last(units + i + 1, decisions[tags[i + 1]])) token.length = units[++i].end - token.start;
        if (units + i > unit || unit->facts & IS_OWN) {
            note_if_divided(&w->splitter, text, spans[made - 1] = token);
        } else if (unit->line && !(decision & SAYS_WHOLE)) {
            size_t words = fst_respell(w, string_in(text, token), unit->line, made - 1);
            spans = fst_reserve(&w->memory, buffer, (made + words + 2 * (count - i)) * sizeof(Span));
            while (spans && --words) spans[made++] = token;
        }
    }
    if (w->memory.ran_out) return 0;
    w->splitter.last_stretch = stretch;
    spans[made] = (Span){units[count - 2].end, 0};
    return made + 1;
}

size_t fst_split_by_rules(Splitter *splitter, Buffer *spans, U8s text, size_t *position, size_t wanted, int lines) {
    fst_workspace *w = workspace_of(splitter);
    splitter->divided_count = splitter->respelled_bytes = 0;
    const size_t count = fst_read_stretches(w, text, position, wanted, lines);
    const u16 *tags = count ? sentence_tags(w, text.at, count) : NULL;
    return tags ? make_spans(w, spans, text.at, tags, count) : 0;
}
