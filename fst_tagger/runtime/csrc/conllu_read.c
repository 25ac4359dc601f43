/* Reads plain CoNLL-U: comments, rows of ten columns with one tab between each two, and empty lines.
 * The caller looks out for CoNLL-U Plus, whose columns hold for all later blocks too. */
#include "conllu.h"

enum { ROW_TABS = 9, CONLLU_BATCH_BYTES = 16 * BATCH_BYTES };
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

static int add_row(Batch *batch, Span word, const u32 *tabs) {
    fst_workspace *workspace = batch->workspace;
    batch->spans = fst_reserve(workspace, &workspace->spans, (batch->count + 1) * sizeof(Span));
    Tabs *rows = fst_reserve(workspace, &workspace->given, (batch->count + 1) * sizeof(Tabs));
    if (!batch->spans || !rows) return 0;
    batch->spans[batch->count] = word;
    memcpy(rows + batch->count++, tabs, sizeof(Tabs));
    return 1;
}

static int read_sentence(Batch *batch) {
    const u8 *text = batch->text;
    size_t at = batch->end, first = batch->count, count;
    while (at < batch->size && text[at] != '\n') {
        u32 tabs[ROW_TABS + 1];
        size_t start = at;
        at = find_tabs(text, start, tabs, &count) + 1;
        if (text[start] == '#') continue;
        IdKind kind = count == ROW_TABS ? id_kind(text + start) : ODD_ID;
        if (kind == ODD_ID) return 0;
        if (kind == OTHER_ID) continue;
        Span word = {tabs[0] + 1, tabs[1] - tabs[0] - 1};
        int starts_again = (batch->count > first) & (text[start] == '1') & (text[start + 1] == '\t');
        if (!word.length | (text[word.start] == ' ') | (text[tabs[1] - 1] == ' ') | starts_again) return 0;
        if (!add_row(batch, word, tabs + 1)) return 0;
    }
    for (batch->end = at; batch->end < batch->size && text[batch->end] == '\n';) batch->end++;
    Tabs ends = {{(u32)at, (u32)batch->end}};
    return batch->count > first && add_row(batch, (Span){(u32)at, 0}, ends.at);
}

int fst_read_conllu(Batch *batch) {
    while (batch->end < batch->size && batch->text[batch->end] == '\n') batch->end++;
    batch->start = batch->end;
    batch->count = 0;
    while (batch->end < batch->size && batch->end - batch->start < CONLLU_BATCH_BYTES)
        if (!read_sentence(batch)) return 0;
    return 1;
}
