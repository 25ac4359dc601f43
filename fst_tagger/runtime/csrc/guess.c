/* From a word to its kind: own words, then the lexicon, then case fallback, then the guesser.
 * guesser.py explains the guesser's masks. */
#include "guess.h"

#include "own_words.h"
#include "unicode.h"

typedef struct {
    fst_string word;
    const u16 *classes;
    size_t count; /* of characters */
    u32 shape, categories; /* the latter has a bit for each that occurs */
} Spelling;

enum { LOWERCASE, CAPITAL, UPPERCASE, MIXED, NUMBER, ALPHANUMERIC, SYMBOLS, CURRENCY_SIGNS, EMOJI };

static u32 shape_without_letters(u32 seen) {
    if (seen & 1 << KEYCAP || (seen & ~(1u << MARK)) == 1 << PICTOGRAPH) return EMOJI;
    if (seen & 1 << DIGIT) return NUMBER;
    return seen == 1 << CURRENCY ? CURRENCY_SIGNS : SYMBOLS;
}

static u32 shape_of(const fst_model *m, u32 seen, u32 first) {
    if (!(seen & (1 << LOWER | 1 << UPPER | 1 << CASELESS))) {
        u32 shape = shape_without_letters(seen);
        return shape < m->shape_count ? shape : SYMBOLS;
    }
    if (seen & 1 << DIGIT) return ALPHANUMERIC;
    if (!(seen & 1 << UPPER)) return LOWERCASE;
    if (!(seen & 1 << LOWER)) return UPPERCASE;
    return first == UPPER ? CAPITAL : MIXED;
}

static Spelling spell(fst_workspace *workspace, fst_string word) {
    const fst_model *m = workspace->model;
    u16 *classes = fst_reserve(&workspace->memory, &workspace->classes, word.length * sizeof(u16));
    const u8 *cursor = (const u8 *)word.start, *end = classes ? cursor + word.length : cursor;
    const Alphabet alphabet = alphabet_of(workspace);
    u32 seen = 0, first = SYMBOL;
    size_t count = 0;
    while (cursor < end) {
        u32 category;
        if (UNLIKELY(*cursor >= 0x80)) {
            Character spare;
            const Character *character = character_from(&alphabet, cursor, end, &spare);
            category = character->category, classes[count] = character->guesser_class, cursor += character->length;
        } else {
            category = m->ascii_category[*cursor];
            classes[count] = m->ascii_class[*cursor++];
        }
        if (!count++) first = category;
        seen |= 1u << category;
    }
    Spelling spelling = {word, classes, count, shape_of(m, seen, first), seen};
    return spelling;
}

u32 fst_shape(fst_workspace *workspace, fst_string word) { return spell(workspace, word).shape; }

static size_t run_automaton(const fst_model *m, const u16 *next, const Spelling *s, int backward) {
    size_t state = 0;
    for (size_t i = 0; i < s->count; i++) {
        size_t target = next[state * m->class_count + s->classes[backward ? s->count - 1 - i : i]];
        if (!target) break;
        state = target;
    }
    return state;
}

static int is_separator(char c) { return c == ' ' || c == '-' || c == '_'; }
static int continues(char c) { return ((u8)c & 0xC0) == 0x80; }

/* Looks a part of the word up in the lexicon. */
static int passes_probe(const fst_model *m, fst_string word, const u32 *probe) {
    const char *start = word.start, *end = start + word.length, *cut;
    if (probe[0] == WITHOUT_PREFIX) {
        for (u32 n = probe[1]; n && start < end; n--)
            for (start++; start < end && continues(*start);) start++;
    } else if (probe[0] == WITHOUT_SUFFIX) {
        for (u32 n = probe[1]; n && start < end;) n -= !continues(*--end);
    } else if (probe[0] == FIRST_PART) {
        for (cut = start; cut < end && !is_separator(*cut);) cut++;
        if (cut == end) return 0;
        end = cut;
    } else {
        for (cut = end; cut > start && !is_separator(cut[-1]);) cut--;
        if (cut == start) return 0;
        start = cut;
    }
    fst_string stem = {start, (size_t)(end - start)};
    u32 kind = fst_find(&m->words, stem), tag = kind == NOT_FOUND ? 0 : m->listed_tags.at[kind];
    return tag && (!probe[2] || probe[2] == tag);
}

static u32 guess(const fst_model *m, const Spelling *s) {
    size_t width = m->mask_words;
    u64 rules[MAX_MASK_WORDS];
    memcpy(rules, m->character_masks.at, width * sizeof(u64));
    for (size_t i = 0; i < s->count; i++)
        for (size_t w = 0; w < width; w++) rules[w] |= m->character_masks.at[s->classes[i] * width + w];
    for (size_t w = 0; w < width; w++)
        rules[w] &= m->shape_masks.at[s->shape * width + w] & m->shape_masks.at[m->shape_count * width + w];
    for (u32 a = 0; a < m->automaton_count; a++) {
        const Automaton *each = m->automata + a;
        const u64 *mask = each->masks.at + run_automaton(m, each->next.at, s, a == 0) * width;
        for (size_t w = 0; w < width; w++) rules[w] &= mask[w];
    }
    u32 tag = 0;
    for (size_t w = 0; w < width; w++)
        for (u64 left = rules[w], found; (found = left & m->tag_masks.at[tag * width + w]);) {
            size_t rule = 64 * w + lowest_bit(found), probe = m->probe_starts.at[rule];
            size_t end = m->probe_starts.at[rule + 1];
            left &= ~(found ^ (found - 1));
            while (probe < end && passes_probe(m, s->word, m->probes.at + 3 * probe)) probe++;
            if (probe == end) tag = m->new_tags.at[rule];
        }
    return tag;
}

static size_t form_of(const fst_model *m, const Spelling *s) {
    size_t state = m->suffixes > 1 ? run_automaton(m, m->suffix_next.at, s, 1) : 0;
    return (size_t)s->shape * m->suffixes + m->suffix_classes.at[state];
}

u16 fst_own_kind(fst_workspace *workspace, fst_string normal, u32 tag) {
    const fst_model *m = workspace->model;
    Spelling s = spell(workspace, normal);
    return m->own.kinds[(size_t)(tag - 1) * m->forms + form_of(m, &s)];
}

/* What case fallback finds for a word that the lexicon lacks, or 0. */
static size_t fallback_base(fst_workspace *workspace, const Spelling *s) {
    const fst_model *m = workspace->model;
    if (m->bases.size < 2 && !m->kind_bases.size) return 0;
    int is_lowered = s->count == s->word.length && !(s->categories & 1 << UPPER);
    fst_string lowered = is_lowered ? s->word : fst_lowercase(workspace, s->word);
    u32 base = fst_find(&m->bases, lowered);
    if (base != NOT_FOUND) return base;
    u32 kind = is_lowered || !m->kind_bases.size ? NOT_FOUND : fst_find(&m->words, lowered);
    return kind == NOT_FOUND ? 0 : m->kind_bases.at[kind];
}

/* For a word that the lexicon lacks as it is spelt. */
static u16 unlisted_kind(fst_workspace *workspace, fst_string word) {
    const fst_model *m = workspace->model;
    Spelling s = spell(workspace, word);
    if (UNLIKELY(s.count != word.length || s.categories & 1 << GRAVE) && m->flags & NORMALIZED) {
        const fst_string normal = fst_normalize(workspace, word);
        u32 kind = normal.start == word.start ? NOT_FOUND : fst_find(&m->words, normal);
        if (kind != NOT_FOUND) return (u16)kind;
        if (normal.start != word.start) s = spell(workspace, normal);
    }
    size_t base = fallback_base(workspace, &s);
    if (!base) base = guess(m, &s);
    return m->kind_table.at[base * m->forms + form_of(m, &s)];
}

u16 fst_base_of(const fst_model *m, fst_string given) {
    u32 base = fst_find(&m->bases, given);
    return base == NOT_FOUND ? 0 : (u16)base;
}

static size_t bare_form(fst_workspace *workspace, fst_string normal) {
    size_t form = fst_find(&workspace->model->words, normal);
    if (form != NOT_FOUND) return form;
    Spelling s = spell(workspace, normal);
    return form_of(workspace->model, &s);
}

Kind fst_bare_kind(fst_workspace *workspace, fst_string normal, size_t base) {
    return kind_of_form(workspace->model, base, bare_form(workspace, normal));
}

u16 fst_word_number(fst_workspace *workspace, fst_string word) {
    if (workspace->model->flags & BARE) return (u16)bare_form(workspace, fst_normal_form(workspace, word));
    return (u16)fst_kind(workspace, word, word);
}

Kind fst_kind(fst_workspace *workspace, fst_string word, fst_string given) {
    const fst_model *m = workspace->model;
    if (m->own.tags && may_be_own(m, word)) {
        fst_string normal = fst_normal_form(workspace, word);
        u32 tag = fst_own_tag(m, normal);
        if (tag) return fst_own_kind(workspace, normal, tag);
    }
    if (!(m->flags & BARE)) {
        u32 kind = fst_find(&m->words, word);
        return kind == NOT_FOUND ? unlisted_kind(workspace, word) : (u16)kind;
    }
    return fst_bare_kind(workspace, fst_normal_form(workspace, word), fst_base_of(m, given));
}
