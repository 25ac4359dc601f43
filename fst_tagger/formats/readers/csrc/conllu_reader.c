/* Reads plain CoNLL-U: comments, rows of ten columns with one tab between each two, and empty lines.
 * The caller looks out for CoNLL-U Plus, whose columns hold for all later blocks too. */
#include "conllu_reader.h"

#include "../../../csrc/vector.h"

enum { ROW_TABS = 9, CONLLU_BATCH_BYTES = 1 << 17 };
typedef enum { ODD_ID, WORD_ID, OTHER_ID } IdKind;

/* Returns where the line ends, and notes its tabs. Tabs past ROW_TABS + 1 are not counted. */
static size_t find_tabs(const u8 *text, size_t start, u32 *tabs, size_t *count) {
    for (*count = 0;; start += 64) {
        u64 ends = bytes_between(text + start, 0, '\n', '\n');
        u64 found = bytes_between(text + start, 0, '\t', '\t') & (ends - 1) & ~ends;
        for (; found && *count <= ROW_TABS; found &= found - 1) tabs[(*count)++] = (u32)start + lowest_bit(found);
        if (ends) return start + lowest_bit(ends);
    }
}

static const u8 *after_digits(const u8 *at) {
    while ((u32)*at - '0' < 10) at++;
    return at;
}

/* `7` is a word, and `7-8` and `7.1` are not. */
static IdKind id_kind(const u8 *id) {
    const u8 *end = after_digits(id);
    if (end == id) return ODD_ID;
    if (*end == '\t') return WORD_ID;
    const u8 *second = end + 1;
    return (*end == '-' || *end == '.') && (end = after_digits(second)) > second && *end == '\t' ? OTHER_ID : ODD_ID;
}

static int add_row(Batch *batch, Span word, Span tag, Tabs tabs) {
    BatchBuffers *buffers = batch->buffers;
    size_t i = batch->count++;
    Span *words = fst_reserve(batch->memory, &buffers->words, batch->count * sizeof(Span));
    Span *given = fst_reserve(batch->memory, &buffers->given, batch->count * sizeof(Span));
    Tabs *kept = fst_reserve(batch->memory, &buffers->kept, batch->count * sizeof(Tabs));
    if (!words || !given || !kept) return 0;
    words[i] = word, given[i] = tag, kept[i] = tabs;
    return 1;
}

static inline Span cell_after(const u32 *tab) { return (Span){tab[0] + 1, tab[1] - tab[0] - 1}; }

static inline int is_trimmed(const u8 *text, Span cell) {
    return (cell.length != 0) & (text[cell.start] != ' ') & (text[cell.start + cell.length - 1] != ' ');
}

static int read_sentence(Batch *batch) {
    const u8 *text = batch->source;
    size_t at = batch->end, first = batch->count, count;
    while (at < batch->size && text[at] != '\n') {
        u32 tabs[ROW_TABS + 1];
        size_t start = at;
        at = find_tabs(text, start, tabs, &count) + 1;
        if (text[start] == '#') continue;
        IdKind kind = count == ROW_TABS ? id_kind(text + start) : ODD_ID;
        if (kind == ODD_ID) return 0;
        if (kind == OTHER_ID) continue;
        Span word = cell_after(tabs), tag = cell_after(tabs + 1 + (batch->settings->gives_upos ? UPOS_COLUMN : XPOS_COLUMN));
        int starts_again = (batch->count > first) & (text[start] == '1') & (text[start + 1] == '\t');
        if (!is_trimmed(text, word) || starts_again) return 0;
        if (batch->settings->needs_tags && (!is_trimmed(text, tag) || (tag.length == 1 && text[tag.start] == '_'))) return 0;
        tabs[ROW_TABS] = (u32)at - 1;
        if (!add_row(batch, word, tag,
                     (Tabs){{tabs[1], tabs[2], tabs[3], tabs[4], tabs[5]}, cell_after(tabs + ROW_TABS - 1)}))
            return 0;
    }
    for (batch->end = at; batch->end < batch->size && text[batch->end] == '\n';) batch->end++;
    Span edge = {(u32)at, 0};
    return batch->count > first && add_row(batch, edge, edge, (Tabs){.at = {(u32)at, (u32)batch->end}});
}

int fst_read_conllu(Batch *batch) {
    while (batch->end < batch->size && batch->source[batch->end] == '\n') batch->end++;
    batch->start = batch->end;
    while (batch->end < batch->size && batch->end - batch->start < CONLLU_BATCH_BYTES)
        if (!read_sentence(batch)) return 0;
    batch->given = batch->buffers->given.at;
    return set_words(batch, batch->source, batch->size);
}
