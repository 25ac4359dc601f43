/* One string for each token. */
#ifndef FST_COLUMN_H
#define FST_COLUMN_H

#include "memory.h"

/* Token i has the bytes at spans[i], or at spans[numbers[i]] if the column chooses among `count` names,
 * as tags do. NAME_PADDING readable bytes follow each string. */
typedef struct {
    const u8 *text;
    const Span *spans;
    const u16 *numbers;
    u32 count, longest; /* of the names */
} Column;

enum { NAME_PADDING = 64 };

static inline Span span_at(const Column *column, size_t i) { return column->spans[column->numbers ? column->numbers[i] : i]; }

static inline fst_string string_in(const u8 *text, Span span) {
    return (fst_string){(const char *)text + span.start, span.length};
}

static inline fst_string value_at(const Column *column, size_t i) { return string_in(column->text, span_at(column, i)); }

/* Whether a token has `_` in a column, or the batch lacks the column. */
static inline int lacks_value(const Column *column, size_t i) {
    return !column->spans || (span_at(column, i).length == 1 && *value_at(column, i).start == '_');
}

/* Makes room for some names, in one block that starts at `spans`. Returns 0 if there is none. */
static inline int fst_new_names(Column *names, Arena *arena, size_t count, u64 bytes) {
    u64 size = count * sizeof(Span) + bytes + NAME_PADDING;
    Span *spans = size < MAX_BYTES ? fst_allocate(arena, (size_t)size, 1) : NULL;
    if (spans) *names = (Column){.text = (const u8 *)(spans + count), .spans = spans};
    return spans != NULL;
}

static inline void fst_add_name(Column *names, fst_string name) {
    Span *span = (Span *)names->spans + names->count;
    *span = (Span){names->count++ ? span[-1].start + span[-1].length : 0, (u32)name.length};
    memcpy((u8 *)names->text + span->start, name.start, name.length);
    if (span->length > names->longest) names->longest = span->length;
}

#endif
