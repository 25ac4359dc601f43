#include "terms.h"

static int is_plain_alnum(u8 c) { return c < 0x80 && is_alnum(c); }
static u32 hash_on(u32 hash, u8 next) { return (hash + next + 1) * 0x9E3779B1u; }

static u32 hash_of(fst_string key) {
    u32 hash = 0;
    for (size_t i = 0; i < key.length; i++) hash = hash_on(hash, (u8)key.start[i]);
    return hash;
}

/* The key's own slot, or else an empty one. */
static inline Term *term_slot(const Terms *terms, fst_string key, u32 hash) {
    for (size_t at = (size_t)((u64)hash * terms->slot_count >> 32);; at = (at ? at : terms->slot_count) - 1) {
        Term *slot = terms->slots + at;
        if (!slot->length) return slot;
        if (slot->hash == hash && slot->length == key.length && !memcmp(terms->text + slot->start, key.start, key.length))
            return slot;
    }
}

static size_t marks_place(u32 hash) { return hash >> (32 - MARK_BITS); }
static u64 word_mark(u32 hash) { return (u64)1 << (hash >> 14 & 63); }
static u64 beginning_mark(u32 hash) { return (u64)1 << (hash >> 8 & 63); }

static int may_end_step(fst_string word, size_t at) {
    const u8 *next = (const u8 *)word.start + at;
    if (at == word.length) return 1;
    return !(is_plain_alnum(next[-1]) && is_plain_alnum(*next)) && next[-1] != ' ' && (*next & 0xC0) != 0x80;
}

size_t fst_term_slots(fst_string word) {
    size_t count = 1;
    for (size_t at = 0; at < word.length; at++)
        count += is_plain_alnum((u8)word.start[at]) ? 0 : 2 - (word.start[at] == ' ');
    return count;
}

static const u8 *plain_letters_end(const u8 *at, const u8 *end) {
    while (at < end && is_plain_letter(*at)) at++;
    return at;
}

static void let_follow(Terms *terms, size_t first, size_t second) { terms->sieve[sieve_place(first, second)] |= pair_bits(first); }

/* Reads a run of ASCII letters and digits or else one character, and any space after it. */
static size_t read_step(const u8 **cursor, const u8 *end) {
    const u8 *start = *cursor, *at = start;
    if (at == end) return NO_STEP;
    while (at < end && is_plain_alnum(*at)) at++;
    if (at == start)
        for (at++; at < end && (*at & 0xC0) == 0x80;) at++;
    *cursor = at + (at < end && *at == ' ');
    return (size_t)(word_product(start, multiplier_for((size_t)(at - start))) >> (64 - FILTER_BITS));
}

static void add_to_sieve(Terms *terms, const u8 *at, const u8 *end) {
    terms->starts_with_mark |= end - at > 1 && is_one_of(*at, ",.!?") && at[1] == ' ';
    size_t first = read_step(&at, end);
    if (first == NO_STEP) return;
    terms->firsts[first] |= STARTS_WORD | (at == end ? IS_WORD : at[-1] == ' ' ? STARTS_TERM : 0);
    if (at == end) return;
    size_t second = read_step(&at, end);
    let_follow(terms, first, second);
    if (at == end) let_follow(terms, before_last(first), second);
    else let_follow(terms, two_steps(first, second), read_step(&at, end));
}

void fst_set_sign(Terms *terms, size_t sign, fst_string normal) {
    u8 padded[16] = {0};
    const u8 *at = memcpy(padded, normal.start, normal.length < 4 ? normal.length : 4);
    size_t step = read_step(&at, padded + 4);
    terms->signs[sign] = (u16)(at == padded + normal.length && !is_plain_alnum(*padded) ? step : NO_STEP);
}

void fst_add_term(Terms *terms, fst_string word, u32 number) {
    size_t gaps = 0;
    for (u32 length = 1, hash = 0; length <= word.length; length++) {
        hash = hash_on(hash, (u8)word.start[length - 1]);
        if (!may_end_step(word, length)) continue;
        Term *slot = term_slot(terms, (fst_string){word.start, length}, hash);
        slot->start = (u32)(word.start - terms->text), slot->length = length, slot->hash = hash;
        terms->marks[marks_place(hash)] |= length == word.length ? word_mark(hash) : beginning_mark(hash);
        if (length == word.length) slot->number = number & INT32_MAX;
        else if (word.start[length] == ' ') slot->before_gap = 1, gaps++;
    }
    if (gaps > terms->most_gaps) terms->most_gaps = gaps;
    add_to_sieve(terms, (const u8 *)word.start, (const u8 *)word.start + word.length);
}

u32 fst_term_number(const Terms *terms, fst_string word) { return term_slot(terms, word, hash_of(word))->number; }

/* Reads one character, or gives a space at the text's end. */
static inline u8 read_shown(KnownWords *known, const u8 **at, const u8 *end) {
    return *at == end ? ' ' : **at < 0x80 ? *(*at)++ : fst_next_stand_in(known->stand_ins, at, end);
}

static const u8 *step_end(KnownWords *known, const u8 *at, const u8 *end) {
    for (int is_run = is_alnum(read_shown(known, &at, end));;) {
        const u8 *next = at;
        u8 shown = read_shown(known, &next, end);
        if (shown != AS_MARK && shown != AS_JOINER && !(is_run && is_alnum(shown))) return at;
        at = next;
    }
}

static inline const u8 *gap_end(KnownWords *known, const u8 *at, const u8 *end) {
    for (const u8 *next = at; at < end && is_white(read_shown(known, &next, end));) at = next;
    return at;
}

static int line_ends_in(const u8 *at, const u8 *end) {
    int count = 0;
    for (; at < end && count < 2; at++) count += *at == '\n' || (*at == '\r' && (at + 1 == end || at[1] != '\n'));
    return count;
}

/* `Windows 11` is not in `Windows 11.5`, nor is `yes we can` in `yes we can't`. */
static int word_goes_on(KnownWords *known, const u8 *at, const u8 *end) {
    u8 last = at[-1], mark = read_shown(known, &at, end), rest[8] = {0};
    if (is_one_of(mark, ".,:")) return is_digit(last) && at < end && is_digit(*at);
    size_t length = mark == '\'' ? (size_t)(plain_letters_end(at, end) - at) : 0;
    if (!length || length > sizeof rest) return length != 0;
    memcpy(rest, at, length);
    return !(lists_of(known, rest, rest + length) & CLITIC);
}

/* Unless the `reach` must be exact, the marks stand in for the table until they show a word. */
static TermWalk walk_from(Splitter *splitter, U8s text, size_t start, int wraps, int is_exact) {
    KnownWords *known = splitter->known_words.at;
    const Terms *terms = known->options.terms;
    const u8 *first = text.at + start, *limit = text.at + text.size;
    TermWalk walk = {0, 0, 0, 0};
    u32 hash = 0;
    u8 is_spaced = 0, is_divided = 0, is_own_key = 1; /* the last holds while the text needs no change */
    for (const u8 *at = first, *end; at < limit;) {
        for (end = at; end < limit && is_plain_alnum(*end);) hash = hash_on(hash, *end++);
        if (end == at && *at < 0x80) is_own_key &= *at != '`', hash = hash_on(hash, *end++);
        if (UNLIKELY(end < limit && *end >= 0x80)) {
            const u8 *hashed = end, *next = at;
            if (read_shown(known, &next, limit) == AS_ZERO_WIDTH) break;
            for (end = step_end(known, at, limit); hashed < end; hashed++) {
                is_own_key &= *hashed < 0xC0 || *hashed == LATIN_LEAD;
                hash = hash_on(hash, *hashed);
            }
        }
        fst_string key = {(const char *)first, (size_t)(end - first)};
        if (UNLIKELY(!is_own_key)) hash = hash_of(key = terms->key_of(splitter, key));
        static const Term any_beginning = {.length = 1, .before_gap = 1};
        const u64 marks = terms->marks[marks_place(hash)];
        if (!(marks & (word_mark(hash) | beginning_mark(hash)))) break;
        const Term *found = is_exact || !is_own_key || marks & word_mark(hash) ? term_slot(terms, key, hash) : &any_beginning;
        if (!found->length) break;
        walk.reach = (u32)(end - text.at);
        if (found->number && !(is_spaced && word_goes_on(known, end, limit)))
            walk.end = walk.reach, walk.is_spaced = is_spaced, walk.is_divided = is_divided;
        if ((at = gap_end(known, end, limit)) == end && end < limit) continue;
        if (!found->before_gap) break;
        walk.reach++, is_spaced = 1, hash = hash_on(hash, ' ');
        if (UNLIKELY(at - end != 1 || *end != ' ')) {
            if (line_ends_in(end, at) > wraps) break;
            is_divided = 1, is_own_key = 0;
        }
        if (at == limit) walk.reach = (u32)text.size + 1;
    }
    return walk;
}

TermWalk fst_walk_terms(Splitter *splitter, U8s text, size_t start, int wraps) {
    return walk_from(splitter, text, start, wraps, 0);
}

int fst_term_may_span(Splitter *splitter, U8s text, size_t place, int wraps) {
    const KnownWords *known = fst_known_words(splitter);
    size_t gaps = known && known->options.terms ? known->options.terms->most_gaps : 0;
    for (size_t at = place; gaps && at--;) {
        if (is_white(text.at[at]) || (text.at[at] & 0xC0) == 0x80) continue;
        if (walk_from(splitter, text, at, wraps, 1).reach > place) return 1;
        gaps -= at && is_white(text.at[at - 1]);
    }
    return 0;
}

size_t fst_join_words(Splitter *splitter, u8 *out, fst_string token) {
    KnownWords *known = splitter->known_words.at;
    size_t length = 0;
    for (const u8 *at = (const u8 *)token.start, *end = at + token.length, *next; at < end; at = next) {
        if ((next = gap_end(known, at, end)) > at) {
            out[length++] = ' ';
            continue;
        }
        for (read_shown(known, &next, end); at < next;) out[length++] = *at++;
    }
    return length;
}
