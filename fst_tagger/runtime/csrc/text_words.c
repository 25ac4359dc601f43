/* The words that the splitter knows, and the user's own. */
#include "text.h"

static const struct { u32 list; const char *words; } lists[] = {
#include "../../text/csrc/words.h"
};

static void note(KnownWords *known, u64 key, u8 when) {
    u8 *entry = known->filter + word_hash(key, FILTER_BITS);
    if (*entry < when) *entry = when;
}

static void add_lists(KnownWords *known) {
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
            if (cut) note(known, key, ALWAYS);
            if (lists[i].list & (ABBREVIATION | NAME | SHORT_NAME | MEASURE | LEADING | NUMBERED))
                note(known, key, IF_STOPPED);
        }
    }
    for (u64 initial = 'a'; initial <= 'z'; initial++) note(known, initial, IF_STOPPED);
}

int fst_set_splitting(fst_workspace *workspace, int keep_hyphens, const fst_string *words, size_t count) {
    KnownWords *known = fst_reserve(workspace, &workspace->known_words, sizeof *known);
    if (!known) return 0;
    memset(known, 0, sizeof *known);
    add_lists(known);
    known->keep_hyphens = keep_hyphens;
    known->own_words = words;
    known->own_count = count;
    for (const fst_string *word = words; count--; word++) {
        if (word->length < 2 || word->start[word->length - 1] != '.') continue;
        u8 head[8] = {0};
        memcpy(head, word->start, word->length < 8 ? word->length : 8);
        note(known, word_key(head, word->length - 1), IF_STOPPED);
    }
    return 1;
}

const KnownWords *fst_known_words(fst_workspace *workspace) {
    const fst_model *m = workspace->model;
    if (!workspace->known_words.at) fst_set_splitting(workspace, m->keep_hyphens, m->own.whole, m->own.whole_count);
    return workspace->known_words.at;
}

/* The first of the user's words that begins with these bytes, or NULL. */
static const fst_string *own_word_from(const KnownWords *known, const u8 *bytes, size_t length) {
    const fst_string *found = NULL;
    for (size_t low = 0, high = known->own_count; low < high;) {
        size_t middle = (low + high) / 2;
        const fst_string *word = known->own_words + middle;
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
