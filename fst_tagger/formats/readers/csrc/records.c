#include "records.h"

#include "../../../text/csrc/sentences.h"
#include "split_words.h"

static u8 *without_marks(u8 *start, u8 *end) {
    u8 *out = memchr(start, 0xEF, (size_t)(end - start));
    if (!out) return end;
    for (const u8 *at = out; at < end;)
        if (end - at >= 3 && !memcmp(at, "\xEF\xBB\xBF", 3)) at += 3;
        else *out++ = *at++;
    return out;
}

static Record *next_record(Batch *batch) {
    Record *records = fst_reserve(batch->memory, &batch->buffers->records, (batch->record_count + 1) * sizeof(Record));
    return records ? records + batch->record_count : NULL;
}

int fst_add_record(Batch *batch, u8 *end, Span line, u32 taken) {
    u8 *texts = batch->buffers->texts.at, *clean_end = without_marks(texts + batch->text_size, end);
    Record *record = next_record(batch);
    if (!record) return 0;
    *record = (Record){0, (u32)batch->text_size, line, taken};
    memset(clean_end, '\n', 2);
    batch->lacks_byte_order_marks |= clean_end != end;
    batch->text_size = (size_t)(clean_end - texts) + 2;
    batch->record_count++;
    return 1;
}

int fst_split_records(Batch *batch) {
    U8s text = {pad_text(batch->memory, &batch->buffers->texts, batch->text_size), batch->text_size};
    if (!text.at || !next_record(batch)) return 0;
    size_t position = 0, token = 0;
    batch->count = fst_split_text(batch->splitter, &batch->buffers->words, text, &position, SIZE_MAX, batch->settings->lines);
    Record *records = batch->buffers->records.at;
    const Span *words = batch->buffers->words.at;
    records[batch->record_count].text_start = (u32)text.size;
    for (size_t i = 0; i <= batch->record_count; i++) {
        while (token < batch->count && words[token].start < records[i].text_start) token++;
        records[i].first = (u32)token;
    }
    batch->records = records;
    return fst_set_split_words(batch, text);
}

int fst_read_texts(Batch *batch) {
    for (const int64_t *starts = batch->settings->text_starts; wants_records(batch); batch->end++) {
        size_t length = (size_t)(starts[batch->end + 1] - starts[batch->end]);
        u8 *text = fst_string_room(batch, length);
        if (!text) return 0;
        if (length) memcpy(text, batch->source + starts[batch->end], length);
        if (!fst_add_record(batch, text + length, (Span){0, 0}, 0)) return 0;
    }
    return fst_split_records(batch);
}
