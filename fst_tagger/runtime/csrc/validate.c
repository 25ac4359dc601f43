/* Checks every index of a model once, so that no other file has to, and notes the sizes that
 * follow from its sections. artifact/validate.py makes the same checks. */
#include "validate.h"

#include "../../csrc/utf8.h"

static int below16(U16s values, size_t bound) {
    u16 failed = 0, limit = (u16)bound;
    for (size_t i = 0; bound <= UINT16_MAX && i < values.size; i++) failed |= values.at[i] >= limit;
    return !failed;
}

/* Checks every `step`th value from `first` on, after shifting it right and masking it. */
static inline int below32(U32s values, size_t first, size_t step, int shift, u32 mask, size_t bound) {
    u32 failed = 0, limit = bound > UINT32_MAX ? UINT32_MAX : (u32)bound;
    for (size_t i = first; i < values.size; i += step) failed |= (values.at[i] >> shift & mask) >= limit;
    return !failed;
}

int fst_are_starts(U32s starts, size_t end) {
    for (size_t i = 1; i < starts.size; i++)
        if (starts.at[i - 1] > starts.at[i]) return 0;
    return starts.size && starts.at[starts.size - 1] == end;
}

static int check_unicode(fst_model *m) {
    if (!m->range_starts.size || m->range_starts.size != m->properties.size) return 0;
    for (u32 c = 0; c < 128; c++)
        m->ascii_category[c] = m->properties.at[fst_range_of(m->range_starts, c)] & CATEGORY_MASK;
    return 1;
}

int fst_check_words(WordTable *table, size_t values) {
    U64s seed = table->stored_seed, slots = table->stored_slots;
    U16s pilots = table->stored_pilots;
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

static int check_guesser(fst_model *m) {
    size_t rules = m->new_tags.size, width = m->mask_words = (u32)(rules / 64 + 1);
    m->class_count = (u32)(m->character_masks.size / width);
    if (width > MAX_MASK_WORDS || !m->classes.size || m->class_starts.size != m->classes.size ||
        m->class_starts.at[0] || !below16(m->classes, m->class_count))
        return 0;
    for (u32 c = 0; c < 128; c++) m->ascii_class[c] = m->classes.at[fst_range_of(m->class_starts, c)];
    return is_automaton(m, m->suffix_next, m->suffix_classes.size) &&
           below16(m->suffix_classes, m->suffixes) && m->shape_masks.size == (m->shape_count + 1) * width &&
           !(m->shape_masks.at[m->shape_masks.size - 1] >> rules % 64) &&
           m->tag_masks.size == m->tag_count * width && below16(m->new_tags, m->tag_count) &&
           m->probe_starts.size == rules + 1 && fst_are_starts(m->probe_starts, m->probes.size / 3) &&
           below32(m->probes, 0, 3, 0, ~0u, LAST_PART + 1);
}

static int check_k_best(fst_model *m) {
    for (size_t i = 0; i + 2 < m->conditions.size; i += 3) {
        u64 members = m->conditions.at[i + 1] & ON_TAGS ? m->tag_count : m->listed_tags.size;
        if (m->conditions.at[i + 2] + members / 8 >= m->sets.size) return 0;
    }
    return m->rule_starts.size == m->tag_count + 1 && fst_are_starts(m->rule_starts, m->rules.size / 3) &&
           below32(m->rules, 0, 3, 0, ~0u, m->tag_count) &&
           below32(m->rules, 2, 3, 0, ~0u, m->conditions.size / 3 + 1);
}

static int check_scans(const fst_model *m) {
    const Scans *s = &m->scans;
    size_t variants = m->stages->groups.size, widest = 0;
    if (s->counts.size != 1 || !s->counts.at[0] || variants > 0x10000) return 0;
    for (size_t i = 0; i < s->choices.size; i++)
        if (s->choices.at[i] > widest) widest = s->choices.at[i];
    return s->kinds.size == 2 * m->listed_tags.size && widest < variants &&
           below32(s->kinds, 0, 2, 0, ~0u, variants - widest) &&
           below32(s->kinds, 1, 2, 16, ~0u, s->choices.size / s->counts.at[0]) &&
           below32(s->kinds, 1, 2, 0, 0xFFFF, s->next.size / s->counts.at[0]) && below16(s->next, s->counts.at[0]);
}

static int check_stage(const fst_model *m, Stage *stage) {
    U32s counts = stage->counts, arcs = stage->stored_arcs;
    if (counts.size != 3 || !counts.at[2] || counts.at[2] > stage->slots.size || arcs.size < 4) return 0;
    size_t symbols = stage->places.size, columns = stage->column_count = counts.at[2], arc_count = arcs.size / 4;
    size_t last_row = stage->slots.size - columns, prototypes = stage->prototypes.size / columns, widest = 0;
    size_t last_page = 0;
    for (size_t i = 0; i < symbols; i++) {
        size_t within = stage->places.at[i] & WITHIN_BITS, page = (stage->places.at[i] & PAGE_BITS) << PAGE_SHIFT;
        widest = within > widest ? within : widest;
        last_page = page > last_page ? page : last_page;
    }
    size_t segments = stage->segments.size + stage->narrow_segments.size, segment_starts = segments - widest;
    int failed = !symbols || symbols != counts.at[0] || widest > segments || last_page > arc_count;
    stage->arcs = (const Arc *)arcs.at;
    for (const Arc *arc = stage->arcs; arc < stage->arcs + arc_count; arc++)
        failed |= (arc->own > last_row) | (arc->leader > last_row) | (arc->draft >= m->tag_count) |
                  (arc->patches >= stage->patches.size) | (arc->prototype_row >= prototypes);
    return !failed && stage->groups.size == (m->scans.counts.at ? m->stages->groups.size : m->listed_tags.size) &&
           below16(stage->groups, stage == m->stages ? symbols : stage->symbols.size / m->tag_count) &&
           below16(stage->symbols, symbols) && below32(stage->places, 0, 1, 16, ~0u, columns) &&
           below32(stage->segments, 0, 1, 0, ~0u, arc_count - last_page) &&
           below16(stage->narrow_segments, arc_count - last_page) &&
           below32(stage->slots, 0, 1, 8, ~0u, segment_starts) &&
           below32(stage->prototypes, 0, 1, 8, ~0u, segment_starts) &&
           !stage->patches.at[stage->patches.size - 1] &&
           below32(stage->patches, 0, 1, 0, 0xFFFF, m->tag_count);
}

#define OUT_OF_RANGE(part) "an index or a size in its " part " is out of range"

static int check_high_kinds(const fst_model *m) {
    if (m->high_kinds.size && (!(m->flags & BARE) || m->high_kinds.size != m->kind_table.size)) return 0;
    for (size_t i = 0; i < m->high_kinds.size; i++)
        if (((Kind)m->high_kinds.at[i] << 16 | m->kind_table.at[i]) >= m->listed_tags.size) return 0;
    return 1;
}

const char *fst_validate(fst_model *m) {
    U32s counts = m->counts;
    if (counts.size != 5 || counts.at[1] != m->automaton_count || counts.at[2] != m->stage_count)
        return OUT_OF_RANGE("counts");
    m->flags = counts.at[0], m->forms = counts.at[3], m->suffixes = counts.at[4];
    m->tag_count = (u32)m->tag_starts.size - 1;
    if (m->tag_count - 1 >= 0xFFFF || !fst_are_starts(m->tag_starts, m->tag_text.size))
        return OUT_OF_RANGE("tags");
    size_t shapes = m->shape_masks.size / (m->new_tags.size / 64 + 1) - 1;
    if (shapes < FEWEST_SHAPES || shapes > MOST_SHAPES) return OUT_OF_RANGE("guesser");
    m->shape_count = (u32)shapes;
    if (!m->suffixes || m->suffixes > m->forms / shapes || m->kind_table.size % m->forms ||
        m->kind_table.size / m->forms < m->tag_count || !below16(m->kind_table, m->listed_tags.size) ||
        !below16(m->listed_tags, m->tag_count) || !check_high_kinds(m))
        return OUT_OF_RANGE("kinds");
    if (!check_unicode(m)) return OUT_OF_RANGE("character tables");
    if (!fst_check_words(&m->words, m->flags & BARE ? m->forms : m->listed_tags.size) ||
        !fst_check_words(&m->bases, m->flags & BARE ? m->tag_count : m->kind_table.size / m->forms) ||
        (m->kind_bases.at && m->kind_bases.size != m->listed_tags.size) ||
        !below16(m->kind_bases, m->kind_table.size / m->forms))
        return OUT_OF_RANGE("lexicon");
    if (!check_guesser(m)) return OUT_OF_RANGE("guesser");
    if (!check_k_best(m)) return OUT_OF_RANGE("k-best rules");
    for (const Automaton *each = m->automata; each < m->automata + m->automaton_count; each++)
        if (!is_automaton(m, each->next, each->masks.size / m->mask_words)) return OUT_OF_RANGE("guesser");
    if (m->scans.counts.at && !check_scans(m)) return OUT_OF_RANGE("scans");
    for (u32 i = 0; i < m->stage_count; i++)
        if (!check_stage(m, m->stages + i)) return OUT_OF_RANGE("machines");
    return m->stage_count ? NULL : OUT_OF_RANGE("machines");
}
