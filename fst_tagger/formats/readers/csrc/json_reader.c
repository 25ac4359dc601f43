#include "json_reader.h"

#include "json_values.h"
#include "records.h"

/* Reads lines while the batch wants more, each with `read_object`. */
static int read_lines(Batch *batch, int (*read_object)(Batch *, u8 **)) {
    while (wants_records(batch) && batch->end - batch->start < 4 * batch_bytes(batch)) {
        u8 *at = batch->source + batch->end;
        if (!takes(&at, '\n') && !(read_object(batch, &at) && takes(&at, '\n'))) return 0;
        batch->end = (size_t)(at - batch->source);
    }
    return 1;
}

static int is_key(U8s key, const char *name, size_t length) { return key.size == length && !memcmp(key.at, name, length); }

static int add_span(Batch *batch, const u8 *start, const u8 *end) {
    Span *words = fst_reserve(batch->memory, &batch->buffers->words, (batch->count + 1) * sizeof(Span));
    if (words) words[batch->count++] = (Span){(u32)(start - batch->source), (u32)(end - start)};
    return words != NULL;
}

static int read_token_list(Batch *batch, u8 **at) {
    if (!takes(at, '[')) return 0;
    do {
        U8s word;
        int has;
        if (!fst_read_string(at, &word, &has) || has & ~HAS_ESCAPE) return 0;
        const u8 *end = has ? fst_unescape(word, (u8 *)word.at) : word.at + word.size, *filled = word.at;
        while (filled < end && *filled == ' ') filled++;
        if (filled == end || !add_span(batch, word.at, end)) return 0;
    } while (takes(at, ','));
    return takes(at, ']') && add_span(batch, *at, *at);
}

/* The twin takes `Token` or ` tokens` for the key too, and may prefer it. */
static int may_rival_tokens(U8s key) {
    int letters = 0;
    for (size_t i = 0; i < key.size; i++) {
        if (key.at[i] >= 0x80 || key.at[i] == '\\') return 1;
        if ((u32)(key.at[i] | 32) - 'a' >= 26) continue;
        if (letters == 6 || (key.at[i] | 32) != "tokens"[letters++]) return 0;
    }
    return letters >= 5;
}

static int read_sentence_object(Batch *batch, u8 **at) {
    size_t first = batch->count;
    if (!takes(at, '{')) return 0;
    do {
        U8s key;
        int has;
        if (!fst_read_string(at, &key, &has) || !takes(at, ':')) return 0;
        int is_wanted = is_key(key, "tokens", 6) && batch->count == first;
        if (is_wanted ? !read_token_list(batch, at) : may_rival_tokens(key) || !fst_skip_value(at, 0)) return 0;
    } while (takes(at, ','));
    return batch->count > first && takes(at, '}');
}

int fst_read_json_tokens(Batch *batch) {
    return read_lines(batch, read_sentence_object) && set_words(batch, batch->source, batch->size);
}

typedef enum { OTHER_KEY, KEY_IN_OTHER_CASE, THE_KEY } Match;

static u8 in_lower_case(u8 byte) { return (u8)(byte | ((u32)byte - 'A' < 26) << 5); }

static Match match_field(U8s key, fst_string field) {
    if (key.size != field.length) return OTHER_KEY;
    for (size_t i = 0; i < key.size; i++)
        if (in_lower_case(key.at[i]) != in_lower_case((u8)field.start[i])) return OTHER_KEY;
    return is_key(key, field.start, field.length) ? THE_KEY : KEY_IN_OTHER_CASE;
}

/* If no key is the field, the twin takes one that differs in any letter's case or in the spaces around it. */
static int may_match_otherwise(const u8 *name, size_t length) {
    int may = length && (name[0] == ' ' || name[length - 1] == ' ');
    for (size_t i = 0; i < length; i++) may |= name[i] >= 0x80 || name[i] < ' ';
    return may;
}

static u32 bit_of_key(const Settings *settings, U8s key) {
    for (int i = 0; key.size && i < KEY_COUNT; i++) {
        const char *name = json_key(settings, i);
        if (*key.at == *name && is_key(key, name, strlen(name))) return 1u << i;
    }
    return 0;
}

static int is_prefixed_key(const Settings *settings, U8s key) {
    size_t length = settings->field.length;
    return key.size > length && key.at[length] == '_' && !memcmp(key.at, settings->field.start, length) &&
           bit_of_key(settings, (U8s){key.at + length + 1, key.size - length - 1});
}

static int add_text(Batch *batch, u8 *value, Span line, u32 taken) {
    U8s text = {NULL, 0};
    int has = 0, is_missing = !value || *value == 'n' || *value == 'N'; /* null or NaN */
    if (!is_missing && (!fst_read_string(&value, &text, &has) || has & HAS_HALF_CHARACTER)) return 0;
    u8 *out = fst_string_room(batch, text.size);
    batch->missing_texts += is_missing;
    batch->taken |= taken;
    return out && fst_add_record(batch, is_missing ? out : fst_unescape(text, out), line, taken);
}

static int read_field_object(Batch *batch, u8 **at) {
    const Settings *settings = batch->settings;
    u8 *start = after_blanks(*at), *value = NULL, unescaped[64];
    Match best = OTHER_KEY;
    u32 taken = 0;
    int is_doubtful = may_match_otherwise((const u8 *)settings->field.start, settings->field.length);
    if (!takes(at, '{')) return 0;
    do {
        U8s key;
        int has;
        if (!fst_read_string(at, &key, &has) || !takes(at, ':') || (has && key.size > sizeof unescaped)) return 0;
        if (has) key = (U8s){unescaped, (size_t)(fst_unescape(key, unescaped) - unescaped)};
        Match match = match_field(key, settings->field);
        is_doubtful |= may_match_otherwise(key.at, key.size) || (match == KEY_IN_OTHER_CASE && value);
        if (match && match >= best) best = match, value = after_blanks(*at);
        taken |= bit_of_key(settings, key);
        if (is_prefixed_key(settings, key) || !fst_skip_value(at, 0)) return 0;
    } while (takes(at, ','));
    if (!takes(at, '}') || (best != THE_KEY && is_doubtful)) return 0;
    return add_text(batch, value, (Span){(u32)(start - batch->source), (u32)(*at - 1 - start)}, taken);
}

int fst_read_json_field(Batch *batch) { return read_lines(batch, read_field_object) && fst_split_records(batch); }
