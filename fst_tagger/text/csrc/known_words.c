#include "known_words.h"

static const struct { u32 list; const char *words; } lists[] = {
#include "words.h"
};

static void note(KnownWords *known, const u8 *word, size_t length, u8 next) {
    u8 *entry = known->filter + filter_slot(known, word, length < 8 ? length : 8);
    if (*entry > next) *entry = next;
}

static void add_lists(KnownWords *known) {
    /* The lists that matter as soon as a period follows the word. */
    const u32 stopped = ABBREVIATION | NAME | SHORT_NAME | OFTEN_LAST | MEASURE | LEADING | NUMBERED | CITED | ROMAN;
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++) {
        for (const char *next = lists[i].words; *next; next++) {
            u8 word[8] = {0};
            size_t length = 0, cut = 0;
            for (; *next != ' '; next++) {
                if (*next == '|')
                    cut = length;
                else
                    word[length++] = (u8)*next;
            }
            u64 key = word_key(word, length);
            size_t slot = word_slot(known, key);
            known->keys[slot] = key;
            known->lists[slot] |= lists[i].list | (u32)cut << CUT_SHIFT;
            if (cut) note(known, word, length, 0);
            if (lists[i].list & EXCLAIMED) note(known, word, length, '!');
            if (lists[i].list & stopped) note(known, word, length, '.');
        }
    }
    for (u8 initial[8] = "a"; *initial <= 'z'; ++*initial) note(known, initial, 1, '.');
}

KnownWords *fst_known_words(Splitter *splitter) {
    KnownWords *known = splitter->known_words.at;
    if (known || !(known = fst_reserve(splitter->memory, &splitter->known_words, sizeof *known))) return known;
    memset(known, 0, sizeof *known);
    memset(known->filter, 255, sizeof known->filter);
    for (size_t length = 1; length < 64; length++) known->multipliers[length] = FIRST_MULTIPLIER << (length < 8 ? 64 - 8 * length : 0);
    add_lists(known);
    known->options = *splitter->options;
    for (size_t i = 0; i < known->options.own_count; i++) {
        const fst_string *word = known->options.own_words + i;
        if (word->length < 2 || word->start[word->length - 1] != '.') continue;
        u8 head[8] = {0};
        memcpy(head, word->start, word->length < 8 ? word->length : 8);
        note(known, head, word->length - 1, '.');
    }
    return known;
}

/* The first of the user's words that begins with these bytes, or NULL. */
static const fst_string *own_word_from(const KnownWords *known, const u8 *bytes, size_t length) {
    const fst_string *found = NULL;
    for (size_t low = 0, high = known->options.own_count; low < high;) {
        size_t middle = (low + high) / 2;
        const fst_string *word = known->options.own_words + middle;
        int order = memcmp(word->start, bytes, word->length < length ? word->length : length);
        if (!order && word->length < length) order = -1;
        if (!order) found = word;
        if (order < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return found;
}

const u8 *fst_own_word_end(const KnownWords *known, const u8 *text, const Chunk *chunk, const u8 *start) {
    const u8 *longest = NULL;
    u32 offset = offset_of(chunk, start);
    for (const u8 *end = start; end < chunk->at + chunk->length;) {
        end = is_alnum(*end) ? run_end(end) : end + 1;
        size_t length = offset_of(chunk, end) - offset;
        const fst_string *word = own_word_from(known, text + offset, length);
        if (!word) break;
        if (word->length == length) longest = end;
    }
    return longest;
}
