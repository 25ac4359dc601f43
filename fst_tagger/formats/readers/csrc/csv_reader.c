#include "csv_reader.h"

#include "../../../csrc/vector.h"
#include "records.h"

typedef struct {
    size_t start, end; /* of the value, within any quotes */
    int has_quotes;    /* within it, each written twice */
} Cell;

typedef enum { UNSOUND_ROW, BLANK_ROW, RECORD_ROW } RowKind;

static inline int ends_row(u8 byte) { return byte == '\n' || byte == '\r'; }

static inline size_t plain_cell_end(const u8 *text, size_t at, u8 separator) {
    for (;; at += 64) {
        u64 found = bytes_between(text + at, 0, separator, separator) | bytes_between(text + at, 0, '\n', '\r');
        for (; found; found &= found - 1) {
            size_t end = at + lowest_bit(found);
            if (text[end] == separator || ends_row(text[end])) return end;
        }
    }
}

/* Moves *at to the separator or the line end after the cell. Returns 0 if there is something else. */
static inline int read_cell(const Settings *settings, const u8 *text, size_t size, size_t *at, Cell *cell) {
    while (settings->spaced && text[*at] == ' ') ++*at;
    *cell = (Cell){*at, *at, 0};
    if (text[*at] != '"' || !settings->quotes) {
        *at = cell->end = plain_cell_end(text, *at, settings->separator);
        return 1;
    }
    for (cell->end = ++cell->start;; cell->end += 2, cell->has_quotes = 1) {
        const u8 *quote = memchr(text + cell->end, '"', size - cell->end);
        if (!quote) return 0;
        cell->end = (size_t)(quote - text);
        if (quote[1] != '"') break;
    }
    *at = cell->end + 1;
    return text[*at] == settings->separator || ends_row(text[*at]);
}

static int is_blank_cell(const u8 *text, Cell cell) {
    while (cell.start < cell.end && is_white(text[cell.start])) cell.start++;
    return cell.start == cell.end;
}

static Span unquoted(u8 *text, Cell cell) {
    size_t end = cell.has_quotes ? cell.start : cell.end;
    for (size_t at = end; at < cell.end; at += 1 + (text[end++] == '"')) text[end] = text[at];
    return (Span){(u32)cell.start, (u32)(end - cell.start)};
}

/* With `cells`, quotes are undone in the text. A row may lack cells, and have blank ones too many. */
static inline RowKind read_row(const Settings *settings, u8 *text, size_t size, size_t *at, Span *cells) {
    size_t count = 0;
    int is_empty = ends_row(text[*at]);
    Cell cell;
    do {
        if (!read_cell(settings, text, size, at, &cell)) return UNSOUND_ROW;
        if (count >= settings->width && !is_blank_cell(text, cell)) return UNSOUND_ROW;
        if (!count && ends_row(text[*at]) && settings->width > 1) is_empty = is_blank_cell(text, cell);
        if (cells && count < settings->width) cells[count] = unquoted(text, cell);
        count++;
    } while (text[(*at)++] == settings->separator);
    for (; cells && !is_empty && count < settings->width; count++) cells[count] = (Span){0, 0};
    return is_empty ? BLANK_ROW : RECORD_ROW;
}

size_t fst_whole_rows(const Settings *settings, const u8 *text, size_t size, size_t *records) {
    for (size_t end = 0, at = 0;; end = at) {
        RowKind kind = at < size ? read_row(settings, (u8 *)text, size, &at, NULL) : UNSOUND_ROW;
        if (kind == UNSOUND_ROW) return end < size ? end : size;
        *records += kind == RECORD_ROW;
    }
}

int fst_read_csv(Batch *batch) {
    const Settings *settings = batch->settings;
    /* Short rows could make a few bytes into very many cells. */
    while (wants_records(batch) && batch->record_count * settings->width < batch_bytes(batch)) {
        size_t kept = batch->record_count * settings->width;
        Span *cells = fst_reserve(batch->memory, &batch->buffers->kept, (kept + settings->width) * sizeof(Span));
        RowKind kind = cells ? read_row(settings, batch->source, batch->size, &batch->end, cells += kept) : UNSOUND_ROW;
        if (kind == UNSOUND_ROW) return 0;
        if (kind == BLANK_ROW) continue;
        Span cell = cells[settings->place];
        u8 *text = fst_string_room(batch, cell.length);
        if (!text) return 0;
        memcpy(text, batch->source + cell.start, cell.length);
        if (!fst_add_record(batch, text + cell.length, cell, settings->taken)) return 0;
    }
    return fst_split_records(batch);
}
