#include "arrow_writer.h"

#include "characters.h"
#include "values.h"

/* Room for `count` more items, which the caller must then count in `size`. */
static void *item_room(Batch *batch, ArrowColumn *column, u64 count, size_t width) {
    u64 size = column->size + count * width + SPARE_BYTES;
    u8 *items = size <= INT32_MAX ? fst_reserve(batch->memory, &column->items, (size_t)size) : NULL;
    return items ? items + column->size : NULL;
}

static u32 *end_room(Batch *batch, ArrowColumn *column, size_t rows) {
    u32 *ends = fst_reserve(batch->memory, &column->ends, (rows + batch->count + 2) * sizeof(u32));
    if (ends) ends[0] = 0;
    return ends ? ends + rows + 1 : NULL;
}

static u8 *used_names(Batch *batch, ArrowColumn *column, size_t count) {
    if (column->used.at) return column->used.at;
    u8 *used = fst_reserve(batch->memory, &column->used, count);
    return used ? memset(used, 0, count) : NULL;
}

/* Here and below, an edge is written like any token, and then overwritten. */
static int add_numbers(Batch *batch, ArrowColumn *column, const Column values) {
    const Span *words = batch->columns[WORDS].spans;
    u16 *start = item_room(batch, column, batch->count, sizeof(u16)), *out = start;
    u8 *used = used_names(batch, column, values.count);
    if (!start || !used) return 0;
    for (size_t i = 0, count = batch->count; i < count; out += words[i++].length != 0) *out = values.numbers[i];
    for (const u16 *number = start; number < out; number++) used[*number] = 1;
    column->size += (size_t)(out - start) * sizeof(u16);
    return 1;
}

static int add_strings(Batch *batch, ArrowColumn *column, const Column values, size_t rows) {
    const Span *words = batch->columns[WORDS].spans;
    u64 bytes = 0;
    for (size_t i = 0; i < batch->count; i++) bytes += values.spans[i].length + 1;
    Pen pen = {item_room(batch, column, bytes, 1), NULL};
    u32 *end = end_room(batch, column, rows);
    const u8 *first = column->items.at;
    if (!pen.at || !end) return 0;
    for (size_t i = 0, count = batch->count; i < count; i++) {
        fst_string value = words[i].length ? shown_at(&values, i) : (fst_string){(const char *)values.text, 0};
        put_padded(&pen, value);
        *end = (u32)(pen.at - first);
        end += words[i].length != 0;
    }
    column->size = (size_t)(pen.at - first);
    return 1;
}

static int add_k_best(Batch *batch, ArrowColumn *column, size_t rows) {
    const u16 *added = batch->added;
    u32 *end = end_room(batch, column, rows);
    u8 *used = used_names(batch, column, batch->tag_names.count);
    for (size_t i = 0; end && used && i < batch->count; i++, added += 1 + *added) {
        if (!batch->columns[WORDS].spans[i].length) continue;
        u16 *out = item_room(batch, column, 1 + *added, sizeof(u16));
        if (!out) return 0;
        memcpy(out, added, (1 + *added) * sizeof(u16));
        out[0] = batch->tags[i];
        for (size_t j = 0; j <= *added; j++) used[out[j]] = 1;
        *end++ = (u32)((column->size += (1 + *added) * sizeof(u16)) / sizeof(u16));
    }
    return end != NULL;
}

static ALWAYS_INLINE void set_place(void *column, size_t token, u64 place, size_t width) {
    if (width == sizeof(u32)) ((u32 *)column)[token] = (u32)place;
    else ((u64 *)column)[token] = place;
}

/* Returns the number of tokens, or SIZE_MAX. A source without records is like one long record. */
static ALWAYS_INLINE size_t add_places(Batch *batch, ArrowTable *table, size_t width) {
    const Span *words = batch->places.spans;
    const Record whole[] = {{.first = 0}, {.first = (u32)batch->count}};
    const Record *records = batch->records ? batch->records : whole;
    const size_t widths[PLACE_COLUMNS] = {sizeof(u64), width, width, width};
    const int is_raw_text = batch->is_raw_text;
    CharacterCount count = batch->records ? (CharacterCount){0, 0, 0} : batch->characters;
    void *out[PLACE_COLUMNS];
    u64 sentence = table->sentences;
    size_t tokens = 0;
    for (int i = 0; i < PLACE_COLUMNS; i++)
        if (!(out[i] = item_room(batch, table->places + i, batch->count, widths[i]))) return SIZE_MAX;
    for (size_t r = 0; r < (batch->records ? batch->record_count : 1); r++) {
        u64 row = batch->settings->first + batch->records_before + r, shift = batch->settings->first;
        if (batch->records) sentence = 0, shift = -character_at(batch, &count, records[r].text_start);
        for (size_t i = records[r].first, end = records[r + 1].first; i < end; i++) {
            const Span word = words[i];
            set_place(out[ROW_COLUMN], tokens, row, sizeof(u64));
            set_place(out[SENTENCE_COLUMN], tokens, sentence, width);
            if (is_raw_text) {
                set_place(out[START_COLUMN], tokens, shift + character_at(batch, &count, word.start), width);
                set_place(out[END_COLUMN], tokens, shift + character_at(batch, &count, word.start + word.length), width);
            }
            sentence += !word.length;
            tokens += word.length != 0;
        }
    }
    for (int i = 0; i < (is_raw_text ? PLACE_COLUMNS : START_COLUMN); i++) table->places[i].size += tokens * widths[i];
    table->sentences = sentence;
    batch->characters = count;
    return tokens;
}

int fst_write_arrow(Batch *batch) {
    ArrowTable *table = batch->context;
    if (batch->lacks_byte_order_marks) return 0;
    int has_texts = batch->settings->text_starts != NULL;
    size_t tokens = has_texts ? add_places(batch, table, sizeof(u32)) : add_places(batch, table, sizeof(u64));
    if (tokens == SIZE_MAX) return 0;
    for (int i = 0; i < COLUMN_COUNT; i++) {
        const Column *values = batch->columns + i;
        ArrowColumn *column = table->columns + i;
        if (values->spans &&
            !(values->numbers ? add_numbers(batch, column, *values) : add_strings(batch, column, *values, table->rows)))
            return 0;
    }
    if (batch->added && !add_k_best(batch, table->columns + COLUMN_COUNT, table->rows)) return 0;
    table->rows += tokens;
    return 1;
}
