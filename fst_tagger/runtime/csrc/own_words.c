/* The user's own words, which come before the lexicon. Look-up shares the splitter's table of them. */
#include "own_words.h"

#include "../../csrc/utf8.h"
#include "../../text/csrc/terms.h"
#include "annotate.h"
#include "unicode.h"

const char fst_lacks_lemmas[] = "the model has no lemmas";

static int compare_strings(const fst_string *a, const fst_string *b) {
    size_t shared = a->length < b->length ? a->length : b->length;
    int order = shared ? memcmp(a->start, b->start, shared) : 0;
    return order ? order : (a->length > b->length) - (a->length < b->length);
}

u32 fst_own_tag(const fst_model *m, fst_string normal) { return m->own.tags[fst_term_number(m->splitting.terms, normal)]; }

fst_string fst_own_lemma(const fst_model *m, fst_string normal, u32 tag) {
    u32 number = fst_term_number(m->splitting.terms, normal);
    return m->own.lemmas[m->own.tags[number] == tag ? number : 0];
}

/* The tags' names are sorted. */
u32 fst_tag_number(const fst_model *m, fst_string name) {
    for (u32 low = 1, high = m->tag_count; low < high;) {
        u32 middle = (low + high) / 2;
        fst_string held = tag_name(m, middle);
        int order = compare_strings(&name, &held);
        if (!order) return middle;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return 0;
}

static const char *take_own_kinds(fst_model *m) {
    Directory directory = m->directory;
    Part part = fst_part(&directory, "own_kinds", NOT_REPEATED);
    U16s table;
    if (m->flags & BARE) return "a bare rule list takes no own words";
    if (!fst_has_part(&part)) return "this artifact has no place for own words; compile it again";
    TAKE(part, "table", table);
    if (directory.error) return directory.error;
    int sound = table.size == (u64)(m->tag_count - 1) * m->forms;
    for (size_t i = 0; sound && i < table.size; i++) sound = table.at[i] < m->listed_tags.size;
    if (!sound) return "an index or a size in its kinds of own words is out of range";
    m->own.kinds = table.at;
    return NULL;
}

static fst_string key_of_text(Splitter *splitter, fst_string text) {
    fst_workspace *w = workspace_of(splitter);
    u8 *joined = fst_reserve(&w->memory, &w->lowered, text.length);
    return joined ? fst_normal_form(w, (fst_string){(const char *)joined, fst_join_words(splitter, joined, text)}) : text;
}

/* One block holds the table, the filter, the tags, and the words in normal form. */
static const char *store_own_words(fst_workspace *workspace, fst_model *m, const fst_string *words,
                                   const fst_string *tags, size_t count) {
    u64 slots = 0, bytes = sizeof(u64);
    for (size_t i = 0; i < count; i++) {
        fst_string normal = fst_normal_form(workspace, words[i]);
        slots += fst_term_slots(normal), bytes += normal.length;
    }
    slots += slots / 2 + 1;
    u64 size = sizeof(Terms) + (1 << OWN_FILTER_BITS) / 8 + slots * sizeof(Term) + ((u64)count + 1) * sizeof(u16) + bytes;
    Terms *terms = size <= INT32_MAX && !workspace->memory.ran_out ? calloc((size_t)size, 1) : NULL;
    if (!terms) return "out of memory";
    u64 *filter = (u64 *)(terms + 1);
    terms->key_of = key_of_text;
    terms->slots = (Term *)(filter + (1 << OWN_FILTER_BITS) / 64), terms->slot_count = (size_t)slots;
    u16 *numbers = (u16 *)(terms->slots + slots);
    char *text = (char *)(numbers + count + 1);
    terms->text = text;
    for (size_t i = 0; i < count; i++) {
        if (!(numbers[i + 1] = (u16)fst_tag_number(m, tags[i])))
            return free(terms), "a word's tag is not one of the model's";
        fst_string normal = fst_normal_form(workspace, words[i]);
        if (normal.length) memcpy(text, normal.start, normal.length);
        fst_add_term(terms, (fst_string){text, normal.length}, (u32)i + 1);
        size_t bit = normal.length <= INLINE_KEY_BYTES ? own_filter_bit(short_key((const u8 *)text, normal.length)) : 0;
        filter[bit / 64] |= (u64)1 << bit % 64;
        text += normal.length;
    }
    for (u32 i = 0; i < SIGNS; i++) {
        u8 sign[4];
        fst_string spelt = {(const char *)sign, fst_put_point(sign, FIRST_SIGN + i)};
        fst_set_sign(terms, i, fst_normal_form(workspace, spelt));
    }
    m->splitting.terms = terms, m->own.tags = numbers, m->own.filter = filter, m->own.count = count;
    return NULL;
}

const char *fst_set_words(fst_model *m, const fst_string *words, const fst_string *tags, size_t count) {
    if (m->own.tags) return "the model has own words already";
    const char *cause = take_own_kinds(m);
    if (cause || !count) return cause;
    fst_workspace workspace = {.model = m}; /* only for normal forms, which need no cache */
    cause = store_own_words(&workspace, m, words, tags, count);
    free(workspace.points.at), free(workspace.normal.at);
    return cause;
}

static int has_lemmas(const fst_model *m) {
    Directory directory = m->directory;
    Part part = fst_part(&directory, "annotations", NOT_REPEATED);
    U32s counts = {NULL, 0};
    if (fst_has_part(&part)) TAKE(part, "counts", counts);
    return !directory.error && counts.size && counts.at[0] & HAS_LEMMAS;
}

const char *fst_set_lemmas(fst_model *m, const fst_string *words, const fst_string *lemmas, size_t count) {
    if (m->own.lemmas) return "the model has own lemmas already";
    if (!count) return NULL;
    if (!has_lemmas(m)) return fst_lacks_lemmas;
    u64 size = ((u64)m->own.count + 1) * sizeof *lemmas;
    for (size_t i = 0; i < count; i++) size += lemmas[i].length;
    fst_string *held = size == (size_t)size ? calloc((size_t)size, 1) : NULL;
    if (!held) return "out of memory";
    char *text = (char *)(held + m->own.count + 1);
    fst_workspace workspace = {.model = m};
    size_t done = 0;
    for (; done < count && m->own.tags && lemmas[done].length; text += lemmas[done++].length) {
        u32 number = fst_term_number(m->splitting.terms, fst_normal_form(&workspace, words[done]));
        if (!number) break;
        held[number] = (fst_string){memcpy(text, lemmas[done].start, lemmas[done].length), lemmas[done].length};
    }
    free(workspace.points.at), free(workspace.normal.at);
    if (done == count && !workspace.memory.ran_out) return m->own.lemmas = held, NULL;
    free(held);
    return workspace.memory.ran_out ? "out of memory" : "a lemma is empty, or its word is not an own word";
}

void fst_keep_hyphens(fst_model *m) { m->splitting.keep_hyphens = 1; }
