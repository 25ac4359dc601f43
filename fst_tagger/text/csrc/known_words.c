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
    for (size_t length = 1; length < 64; length++) known->multipliers[length] = multiplier_for(length);
    add_lists(known);
    known->options = *splitter->options;
    return known;
}
