/* Opens an image. Every index is checked here, so that no other file has to. */
#include "internal.h"

enum { FORMAT_VERSION = 1, HEADER_BYTES = 64, CHECKED_FROM = 16 };

/* CRC-32 as in zlib, 16 bytes at a step. */
static u32 checksum(const u8 *bytes, size_t size) {
    u32 table[16][256], crc = 0xFFFFFFFFu;
    for (u32 byte = 0; byte < 256; byte++) {
        u32 value = byte;
        for (int bit = 0; bit < 8; bit++) value = value >> 1 ^ (0xEDB88320u & -(value & 1));
        table[0][byte] = value;
    }
    for (int k = 1; k < 16; k++)
        for (int byte = 0; byte < 256; byte++)
            table[k][byte] = table[k - 1][byte] >> 8 ^ table[0][table[k - 1][byte] & 0xFF];
    for (; size >= 16; bytes += 16, size -= 16) {
        u64 low = load64(bytes) ^ crc, high = load64(bytes + 8);
        crc = 0;
        for (int k = 0; k < 8; k++) crc ^= table[7 - k][high >> 8 * k & 0xFF];
        for (int k = 7; k >= 0; k--) crc ^= table[15 - k][low >> 8 * k & 0xFF];
    }
    while (size--) crc = crc >> 8 ^ table[0][(crc ^ *bytes++) & 0xFF];
    return ~crc;
}

typedef struct {
    const u8 *at;
    size_t left;
    int failed;
} Reader;

/* The next array. After a failure, every array is empty. */
static const void *take(Reader *reader, size_t width, size_t *count) {
    *count = 0;
    if (reader->failed || reader->left < 16 || load64(reader->at + 8) != width ||
        load64(reader->at) > (reader->left - 16) / width || load64(reader->at) > UINT32_MAX) {
        reader->failed = 1;
        return reader->at;
    }
    const u8 *items = reader->at + 16;
    *count = (size_t)load64(reader->at);
    size_t bytes = 16 + (*count * width + 15) / 16 * 16;
    reader->at += bytes;
    reader->left -= bytes;
    return items;
}

#define TAKE(reader, array) ((array).at = take(reader, sizeof *(array).at, &(array).size))

static int below16(U16s values, size_t bound) {
    u16 largest = 0;
    for (size_t i = 0; i < values.size; i++) largest = values.at[i] > largest ? values.at[i] : largest;
    return !values.size || largest < bound;
}

/* Checks every `step`th value from `first` on, after shifting it right and masking it. */
static inline int below32(U32s values, size_t first, size_t step, int shift, u32 mask, size_t bound) {
    u32 failed = 0, limit = bound > UINT32_MAX ? UINT32_MAX : (u32)bound;
    for (size_t i = first; i < values.size; i += step) failed |= (values.at[i] >> shift & mask) >= limit;
    return !failed;
}

static int are_starts(U32s starts, size_t end) {
    for (size_t i = 1; i < starts.size; i++)
        if (starts.at[i - 1] > starts.at[i]) return 0;
    return starts.size && starts.at[starts.size - 1] == end;
}

static int read_unicode(Reader *reader, fst_model *m) {
    TAKE(reader, m->range_starts), TAKE(reader, m->properties), TAKE(reader, m->lowercase);
    TAKE(reader, m->quotes), TAKE(reader, m->decompositions), TAKE(reader, m->compositions);
    if (!m->range_starts.size || m->range_starts.size != m->properties.size) return 0;
    for (u32 c = 0; c < 128; c++)
        m->ascii_category[c] = m->properties.at[fst_range_of(m->range_starts, c)] & 7;
    return 1;
}

static int read_words(Reader *reader, WordTable *table, size_t values) {
    U64s seed, slots;
    U16s pilots;
    TAKE(reader, seed), TAKE(reader, pilots), TAKE(reader, slots), TAKE(reader, table->long_keys);
    if (seed.size != 1 || !pilots.size || !slots.size || slots.size % 2) return 0;
    table->seed = seed.at[0];
    table->pilots = pilots.at, table->buckets = pilots.size;
    table->slots = (const Key *)slots.at, table->size = slots.size / 2;
    for (size_t i = 1; i < slots.size; i += 2) {
        u64 high = slots.at[i], length = high >> 40 & 0xFF, end = (u64)(u32)high + 4;
        u32 size;
        if (high >> 48 >= values || length - (INLINE_KEY_BYTES + 1) < NO_KEY - (INLINE_KEY_BYTES + 1))
            return 0;
        if (length != LONG_KEY) continue;
        if (end > table->long_keys.size) return 0;
        memcpy(&size, table->long_keys.at + end - 4, 4);
        if (end + size > table->long_keys.size) return 0;
    }
    return 1;
}

static int is_automaton(const fst_model *m, U16s next, size_t states) {
    return states && next.size == (u64)states * m->class_count && below16(next, states);
}

static int read_guesser(Reader *reader, fst_model *m) {
    TAKE(reader, m->class_starts), TAKE(reader, m->classes);
    TAKE(reader, m->suffix_next), TAKE(reader, m->suffix_classes);
    TAKE(reader, m->shape_masks), TAKE(reader, m->character_masks), TAKE(reader, m->tag_masks);
    TAKE(reader, m->new_tags), TAKE(reader, m->probe_starts), TAKE(reader, m->probes);
    size_t rules = m->new_tags.size, width = m->mask_words = (u32)(rules / 64 + 1);
    m->class_count = (u32)(m->character_masks.size / width);
    if (width > MAX_MASK_WORDS || !m->classes.size || m->class_starts.size != m->classes.size ||
        m->class_starts.at[0] || !below16(m->classes, m->class_count))
        return 0;
    for (u32 c = 0; c < 128; c++) m->ascii_class[c] = m->classes.at[fst_range_of(m->class_starts, c)];
    return is_automaton(m, m->suffix_next, m->suffix_classes.size) &&
           below16(m->suffix_classes, m->suffixes) && m->shape_masks.size == (SHAPES + 1) * width &&
           !(m->shape_masks.at[m->shape_masks.size - 1] >> rules % 64) &&
           m->tag_masks.size == m->tag_count * width && below16(m->new_tags, m->tag_count) &&
           m->probe_starts.size == rules + 1 && are_starts(m->probe_starts, m->probes.size / 3) &&
           below32(m->probes, 0, 3, 0, ~0u, LAST_PART + 1);
}

static int read_k_best(Reader *reader, fst_model *m) {
    TAKE(reader, m->rule_starts), TAKE(reader, m->rules);
    TAKE(reader, m->conditions), TAKE(reader, m->sets);
    for (size_t i = 0; i + 2 < m->conditions.size; i += 3) {
        u64 members = m->conditions.at[i + 1] & ON_TAGS ? m->tag_count : m->listed_tags.size;
        if (m->conditions.at[i + 2] + members / 8 >= m->sets.size) return 0;
    }
    return m->rule_starts.size == m->tag_count + 1 && are_starts(m->rule_starts, m->rules.size / 3) &&
           below32(m->rules, 0, 3, 0, ~0u, m->tag_count) &&
           below32(m->rules, 2, 3, 0, ~0u, m->conditions.size / 3 + 1);
}

static int read_stage(Reader *reader, const fst_model *m, Stage *stage) {
    U32s counts, arcs;
    TAKE(reader, counts), TAKE(reader, stage->groups), TAKE(reader, stage->symbols);
    TAKE(reader, stage->places), TAKE(reader, stage->segments);
    TAKE(reader, arcs), TAKE(reader, stage->slots), TAKE(reader, stage->prototypes);
    TAKE(reader, stage->patches);
    if (counts.size != 3 || !counts.at[2] || counts.at[2] > stage->slots.size || arcs.size < 4) return 0;
    size_t symbols = stage->places.size, columns = stage->column_count = counts.at[2], arc_count = arcs.size / 4;
    size_t last_row = stage->slots.size - columns, prototypes = stage->prototypes.size / columns, widest = 0;
    for (size_t i = 0; i < symbols; i++)
        if ((u16)stage->places.at[i] > widest) widest = (u16)stage->places.at[i];
    size_t segment_starts = stage->segments.size - widest;
    int failed = !symbols || symbols != counts.at[0] || widest > stage->segments.size;
    stage->arcs = (const Arc *)arcs.at;
    for (const Arc *arc = stage->arcs; arc < stage->arcs + arc_count; arc++)
        failed |= (arc->own > last_row) | (arc->leader > last_row) | (arc->tag >= m->tag_count) |
                  (arc->patches >= stage->patches.size) | (arc->prototype_row >= prototypes);
    return !failed && stage->groups.size == m->listed_tags.size &&
           below16(stage->groups, stage == m->stages ? symbols : stage->symbols.size / m->tag_count) &&
           below16(stage->symbols, symbols) && below32(stage->places, 0, 1, 16, ~0u, columns) &&
           below32(stage->segments, 0, 1, 0, ~0u, arc_count) &&
           below32(stage->slots, 0, 1, 8, ~0u, segment_starts) &&
           below32(stage->prototypes, 0, 1, 8, ~0u, segment_starts) &&
           !stage->patches.at[stage->patches.size - 1] &&
           below32(stage->patches, 0, 1, 0, 0xFFFF, m->tag_count);
}

static void make_labels(fst_model *m) {
    for (u32 tag = 1; tag < m->tag_count; tag++) {
        fst_string name = tag_name(m, tag);
        if (name.length > m->longest_tag) m->longest_tag = (u32)name.length;
        if (name.length + 2 > sizeof m->labels->text) continue;
        for (int output = FST_SLASH; output <= FST_TSV; output++) {
            Label *label = m->labels + output * m->tag_count + tag;
            label->text[0] = "/\t"[output];
            memcpy(label->text + 1, name.start, name.length);
            label->text[name.length + 1] = " \n"[output];
            label->length = (u8)(name.length + 2);
        }
    }
    m->labels[m->tag_count].length = 1; /* the empty line after a sentence of FST_TSV */
}

#define OUT_OF_RANGE(part) "an index or a size in its " part " is out of range"

static const char *read_model(Reader *reader, fst_model *m) {
    U32s counts;
    U8s about;
    TAKE(reader, counts), TAKE(reader, about), TAKE(reader, m->tag_starts), TAKE(reader, m->tag_text);
    TAKE(reader, m->kind_table), TAKE(reader, m->listed_tags);
    if (counts.size != 5) return "the counts are incomplete";
    m->flags = counts.at[0], m->automaton_count = counts.at[1], m->stage_count = counts.at[2];
    m->forms = counts.at[3], m->suffixes = counts.at[4];
    m->tag_count = (u32)m->tag_starts.size - 1;
    if (m->tag_count - 1 >= 0xFFFF || !are_starts(m->tag_starts, m->tag_text.size))
        return OUT_OF_RANGE("tags");
    if (!m->suffixes || m->suffixes > m->forms / SHAPES || m->kind_table.size % m->forms ||
        m->kind_table.size / m->forms < m->tag_count || !below16(m->kind_table, m->listed_tags.size) ||
        !below16(m->listed_tags, m->tag_count))
        return OUT_OF_RANGE("kinds");
    if (!read_unicode(reader, m)) return OUT_OF_RANGE("character tables");
    if (!read_words(reader, &m->words, m->flags & BARE ? m->forms : m->listed_tags.size) ||
        !read_words(reader, &m->bases, m->flags & BARE ? m->tag_count : m->kind_table.size / m->forms))
        return OUT_OF_RANGE("lexicon");
    if (!read_guesser(reader, m)) return OUT_OF_RANGE("guesser");
    if (!read_k_best(reader, m)) return OUT_OF_RANGE("k-best rules");
    if (!m->stage_count || (u64)m->automaton_count + m->stage_count > reader->left / 32)
        return OUT_OF_RANGE("machines");

    m->automata = calloc(m->automaton_count + 1, sizeof *m->automata);
    m->stages = calloc(m->stage_count, sizeof *m->stages);
    m->labels = calloc(2 * m->tag_count, sizeof *m->labels);
    if (!m->automata || !m->stages || !m->labels) return "out of memory";
    for (Automaton *each = m->automata; each < m->automata + m->automaton_count; each++) {
        TAKE(reader, each->next), TAKE(reader, each->masks);
        if (!is_automaton(m, each->next, each->masks.size / m->mask_words)) return OUT_OF_RANGE("guesser");
    }
    for (u32 i = 0; i < m->stage_count; i++)
        if (!read_stage(reader, m, m->stages + i)) return OUT_OF_RANGE("machines");
    if (reader->failed || reader->left) return "its arrays do not fill it";
    make_labels(m);
    return NULL;
}

static const char *check_header(const u8 *image, size_t size) {
    const u16 one = 1;
    if (!*(const u8 *)&one) return "the C runtime needs a little-endian machine";
    if ((uintptr_t)image % 8) return "the image is not aligned to 8 bytes";
    if (size < 8 || memcmp(image, "\211FSTTAG\n", 8)) return "this is not a fst-tagger artifact";
    if (size < HEADER_BYTES) return "it is truncated";
    if ((u32)load64(image + 8) != FORMAT_VERSION) return "it has another format version";
    if (load64(image + 16) != size || size % 16) return "it is truncated, or has extra bytes";
    if (load64(image + 8) >> 32 != checksum(image + CHECKED_FROM, size - CHECKED_FROM))
        return "its checksum does not match";
    return NULL;
}

fst_model *fst_open(const void *image, size_t size, const char **error) {
    fst_model *model = calloc(1, sizeof *model);
    const char *cause = model ? check_header(image, size) : "out of memory";
    if (!cause) {
        Reader reader = {(const u8 *)image + HEADER_BYTES, size - HEADER_BYTES, 0};
        cause = read_model(&reader, model);
    }
    if (error) *error = cause;
    if (!cause) return model;
    fst_close(model);
    return NULL;
}

void fst_close(fst_model *model) {
    if (!model) return;
    free(model->automata);
    free(model->stages);
    free(model->labels);
    free(model);
}
