/* The user's own words, which come before the lexicon. A search takes a few dozen steps, but the
 * cache of cache.h spares it for all but a word's first use. */
#include "own_words.h"

#include "unicode.h"

static int compare_strings(const void *first, const void *second) {
    const fst_string *a = first, *b = second;
    size_t shared = a->length < b->length ? a->length : b->length;
    int order = shared ? memcmp(a->start, b->start, shared) : 0;
    return order ? order : (a->length > b->length) - (a->length < b->length);
}

/* Of equal words, the one that was given last comes first. */
static int compare_own_words(const void *first, const void *second) {
    const OwnWord *a = first, *b = second;
    int order = compare_strings(&a->word, &b->word);
    return order ? order : (a->number < b->number) - (a->number > b->number);
}

u32 fst_own_tag(const fst_model *m, fst_string normal) {
    const OwnWord *found = bsearch(&normal, m->own.words, m->own.count, sizeof *found, compare_strings);
    return found ? found->tag : 0;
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

/* text/options.py has the same test. */
static int could_be_split(fst_string word) {
    if (word.length <= 1) return word.length && *word.start == '-';
    return memchr(word.start, '.', word.length) || memchr(word.start, '-', word.length);
}

static fst_string copy_of(fst_string word, char **place) {
    fst_string copy = {*place, word.length};
    if (word.length) memcpy(*place, word.start, word.length);
    *place += word.length;
    return copy;
}

/* One block holds the words in normal form, those that the splitter must know, and all their text. */
static const char *store_own_words(fst_workspace *workspace, fst_model *m, const fst_string *words,
                                   const fst_string *tags, size_t count) {
    OwnWords *own = &m->own;
    u64 size = (u64)count * (sizeof *own->words + sizeof *words) + 1;
    for (size_t i = 0; i < count; i++) {
        if (!fst_tag_number(workspace->model, tags[i])) return "a word's tag is not one of the model's";
        size += (u64)words[i].length + fst_normal_form(workspace, words[i]).length;
    }
    OwnWord *sorted = size == (size_t)size && !workspace->memory.ran_out ? malloc((size_t)size) : NULL;
    if (!sorted) return "out of memory";
    own->words = sorted;
    fst_string *whole = (fst_string *)(sorted + count);
    m->splitting.own_words = whole;
    char *text = (char *)(whole + count);
    for (size_t i = 0; i < count; i++) {
        fst_string normal = copy_of(fst_normal_form(workspace, words[i]), &text);
        sorted[i] = (OwnWord){normal, i, fst_tag_number(workspace->model, tags[i])};
        if (could_be_split(words[i])) whole[m->splitting.own_count++] = copy_of(words[i], &text);
    }
    qsort(whole, m->splitting.own_count, sizeof *whole, compare_strings);
    qsort(sorted, count, sizeof *sorted, compare_own_words);
    for (size_t i = 0; i < count; i++)
        if (!i || compare_strings(sorted + i, sorted + own->count - 1)) sorted[own->count++] = sorted[i];
    return NULL;
}

const char *fst_set_words(fst_model *m, const fst_string *words, const fst_string *tags, size_t count) {
    if (m->own.words) return "the model has own words already";
    const char *cause = take_own_kinds(m);
    if (cause || !count) return cause;
    fst_workspace *workspace = fst_workspace_new(m);
    cause = workspace ? store_own_words(workspace, m, words, tags, count) : "out of memory";
    fst_workspace_free(workspace);
    return cause;
}

void fst_keep_hyphens(fst_model *m) { m->splitting.keep_hyphens = 1; }
