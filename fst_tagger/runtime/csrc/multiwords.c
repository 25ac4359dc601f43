/* runtime/pure_splitter.py has the twin. */
#include "multiwords.h"

#include "unicode.h"
#include "validate.h"

static fst_string words_of_line(const Multiwords *table, size_t line) {
    const u32 *starts = table->starts.at + line;
    return (fst_string){(const char *)table->text.at + starts[0], starts[1] - starts[0]};
}

/* An empty word would end a sentence. */
static int are_fit_words(fst_string words) {
    size_t count = 1;
    for (size_t at = 0; at < words.length; at++)
        if (words.start[at] == ' ' && (++count > MOST_TOKEN_WORDS || at + 1 == words.length || words.start[at + 1] == ' ')) return 0;
    return count > 1;
}

int fst_check_multiwords(Multiwords *table) {
    const size_t lines = table->cuts.size;
    if (!lines || table->starts.size != lines + 1 || !fst_are_starts(table->starts, table->text.size)) return 0;
    for (size_t line = 1; line < lines; line++)
        if (!are_fit_words(words_of_line(table, line))) return 0;
    return fst_check_words(&table->tokens, lines) && fst_check_words(&table->endings, lines);
}

static size_t less_a_character(fst_string text, size_t end) {
    while (end && ((u8)text.start[--end] & 0xC0) == 0x80) continue;
    return end;
}

/* Every ending of a listed ending is listed too, so the search stops at the first that is not. */
u16 fst_multiword_line(const Multiwords *table, fst_string normal, fst_string lower) {
    u32 found = fst_find(&table->tokens, normal), best = 0;
    if (found == NOT_FOUND && (lower.length != normal.length || memcmp(lower.start, normal.start, lower.length)))
        found = fst_find(&table->tokens, lower);
    if (found != NOT_FOUND) return (u16)found;
    for (size_t start = lower.length; (start = less_a_character(lower, start)); best = found)
        if ((found = fst_find(&table->endings, (fst_string){lower.start + start, lower.length - start})) == NOT_FOUND) break;
    return (u16)best;
}

static void add_respelling(Splitter *splitter, size_t index, fst_string stem, fst_string rest) {
    const size_t length = stem.length + rest.length, size = splitter->respelled_bytes;
    u8 *all = size <= MAX_BYTES ? fst_reserve(splitter->memory, &splitter->respellings, size + respelling_size(length)) : NULL;
    if (!all) {
        splitter->memory->ran_out = 1;
        return;
    }
    Respelling *added = memset(all + size, 0, respelling_size(length));
    *added = (Respelling){(u32)index, (u32)length};
    memcpy((u8 *)memcpy(added + 1, stem.start, stem.length) + stem.length, rest.start, rest.length);
    splitter->respelled_bytes += respelling_size(length);
}

size_t fst_respell(fst_workspace *w, fst_string token, u32 line, size_t index) {
    const Multiwords *table = &w->model->splitter->multiwords;
    const fst_string words = words_of_line(table, line);
    fst_string stem = table->cuts.at[line] ? fst_normal_form(w, token) : (fst_string){"", 0};
    for (u32 cut = table->cuts.at[line]; cut; cut--) stem.length = less_a_character(stem, stem.length);
    if (!stem.length && *words.start == ' ') return 1; /* only if the text is no UTF-8, or the table is altered */
    size_t count = 0;
    for (size_t start = 0, end = 0; start < words.length; start = ++end, stem.length = 0) {
        while (end < words.length && words.start[end] != ' ') end++;
        add_respelling(&w->splitter, index + count++, stem, (fst_string){words.start + start, end - start});
    }
    return count;
}
