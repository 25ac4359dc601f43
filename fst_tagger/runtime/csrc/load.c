/* Opens an image: takes the sections that tagging needs, and has them checked.
 * artifact/image.py is the table of sections. */
#include "load.h"

#include "guess.h"
#include "learned_sentences.h"
#include "multiwords.h"
#include "own_words.h"
#include "validate.h"

/* The artifacts of the bare lists that are opened with a model. */
typedef struct { U8s own_rules, splitter[SPLIT_LISTS]; } InnerImages;

static void take_general(Part part, fst_model *m) {
    TAKE(part, "counts", m->counts);
    TAKE(part, "about", m->about);
    TAKE(part, "tag_starts", m->tag_starts);
    TAKE(part, "tag_text", m->tag_text);
    TAKE(part, "kind_table", m->kind_table);
    TAKE(part, "listed_tags", m->listed_tags);
}

static void take_unicode(Part part, fst_model *m) {
    TAKE(part, "range_starts", m->range_starts);
    TAKE(part, "properties", m->properties);
    TAKE(part, "lowercase", m->lowercase);
    TAKE(part, "quotes", m->quotes);
    TAKE(part, "decompositions", m->decompositions);
    TAKE(part, "compositions", m->compositions);
}

void fst_take_words(Part part, WordTable *table) {
    TAKE(part, "seed", table->stored_seed);
    TAKE(part, "pilots", table->stored_pilots);
    TAKE(part, "slots", table->stored_slots);
    TAKE(part, "long_keys", table->long_keys);
}

static void take_guesser(Part part, fst_model *m) {
    TAKE(part, "class_starts", m->class_starts);
    TAKE(part, "classes", m->classes);
    TAKE(part, "suffix_next", m->suffix_next);
    TAKE(part, "suffix_classes", m->suffix_classes);
    TAKE(part, "shape_masks", m->shape_masks);
    TAKE(part, "character_masks", m->character_masks);
    TAKE(part, "tag_masks", m->tag_masks);
    TAKE(part, "new_tags", m->new_tags);
    TAKE(part, "probe_starts", m->probe_starts);
    TAKE(part, "probes", m->probes);
}

static void take_k_best(Part part, fst_model *m) {
    TAKE(part, "rule_starts", m->rule_starts);
    TAKE(part, "rules", m->rules);
    TAKE(part, "conditions", m->conditions);
    TAKE(part, "sets", m->sets);
}

static void take_automaton(Part part, Automaton *automaton) {
    TAKE(part, "next", automaton->next);
    TAKE(part, "masks", automaton->masks);
}

static void take_stage(Part part, Stage *stage) {
    TAKE(part, "counts", stage->counts);
    TAKE(part, "groups", stage->groups);
    TAKE(part, "symbols", stage->symbols);
    TAKE(part, "places", stage->places);
    if (fst_width(&part, "segments") == sizeof(u16)) TAKE(part, "segments", stage->narrow_segments);
    else TAKE(part, "segments", stage->segments);
    TAKE(part, "arcs", stage->stored_arcs);
    TAKE(part, "slots", stage->slots);
    TAKE(part, "prototypes", stage->prototypes);
    TAKE(part, "patches", stage->patches);
}

static void take_scans(Part part, Scans *scans) {
    if (!fst_has_part(&part)) return;
    TAKE(part, "counts", scans->counts);
    TAKE(part, "kinds", scans->kinds);
    TAKE(part, "next", scans->next);
    TAKE(part, "choices", scans->choices);
}

static void take_wide_kinds(Part part, fst_model *m) {
    if (fst_has_part(&part)) TAKE(part, "high", m->high_kinds);
}

static void take_fallback(Part part, fst_model *m) {
    if (fst_has_part(&part)) TAKE(part, "bases", m->kind_bases);
}

/* `source` is for people, and for Python. */
static void take_own_rules(Part part, U8s *artifact) {
    U8s source;
    if (fst_has_part(&part)) TAKE(part, "artifact", *artifact), TAKE(part, "source", source);
}

/* Returns 0 if memory runs out. */
static int take_splitter(Directory *directory, fst_model *m, U8s *lists) {
    Part part = fst_part(directory, "splitter", NOT_REPEATED);
    Part tokens = fst_part(directory, "multiword_tokens", NOT_REPEATED), endings = fst_part(directory, "multiword_endings", NOT_REPEATED);
    if (!fst_has_part(&part) && !fst_has_part(&tokens) && !fst_has_part(&endings)) return 1;
    if (!(m->splitter = fst_allocate(&m->arena, 1, sizeof *m->splitter))) return 0;
    Multiwords *table = &m->splitter->multiwords;
    TAKE(part, "token_rules", lists[TOKEN_RULES]);
    TAKE(part, "sentence_rules", lists[SENTENCE_RULES]);
    TAKE(part, "starts", table->starts);
    TAKE(part, "text", table->text);
    TAKE(part, "cuts", table->cuts);
    fst_take_words(tokens, &table->tokens);
    fst_take_words(endings, &table->endings);
    return 1;
}

/* annotate_load.c checks these, with the lemmas that they belong to. */
static void take_lemma_choices(Part part, LemmaChoices *choices) {
    if (!(choices->are_there = fst_has_part(&part))) return;
    TAKE(part, "starts", choices->starts);
    TAKE(part, "others", choices->others);
    TAKE(part, "tag_sets", choices->tag_sets);
    TAKE(part, "marked", choices->marked);
}

static u32 count_repeats(Directory *directory, const char *name) {
    for (u32 count = 0;; count++) {
        Part part = fst_part(directory, name, (long)count);
        if (!fst_has_part(&part)) return count;
    }
}

/* What this takes is what the release knows. Returns 0 if memory runs out. */
static int take_parts(Directory *directory, fst_model *m, InnerImages *inner) {
    m->automaton_count = count_repeats(directory, "automata");
    m->stage_count = count_repeats(directory, "stages");
    m->automata = fst_allocate(&m->arena, m->automaton_count + 1, sizeof *m->automata);
    m->stages = fst_allocate(&m->arena, m->stage_count + 1, sizeof *m->stages);
    if (!m->automata || !m->stages) return 0;
    take_general(fst_part(directory, "general", NOT_REPEATED), m);
    take_unicode(fst_part(directory, "unicode", NOT_REPEATED), m);
    fst_take_words(fst_part(directory, "words", NOT_REPEATED), &m->words);
    fst_take_words(fst_part(directory, "bases", NOT_REPEATED), &m->bases);
    take_guesser(fst_part(directory, "guesser", NOT_REPEATED), m);
    take_k_best(fst_part(directory, "k_best", NOT_REPEATED), m);
    take_scans(fst_part(directory, "scans", NOT_REPEATED), &m->scans);
    take_wide_kinds(fst_part(directory, "wide_kinds", NOT_REPEATED), m);
    take_fallback(fst_part(directory, "fallback", NOT_REPEATED), m);
    take_own_rules(fst_part(directory, "own_rules", NOT_REPEATED), &inner->own_rules);
    take_lemma_choices(fst_part(directory, "lemma_choices", NOT_REPEATED), &m->lemma_choices);
    for (u32 i = 0; i < m->automaton_count; i++)
        take_automaton(fst_part(directory, "automata", (long)i), m->automata + i);
    for (u32 i = 0; i < m->stage_count; i++) take_stage(fst_part(directory, "stages", (long)i), m->stages + i);
    return take_splitter(directory, m, inner->splitter);
}

/* An unknown section is reported before a missing one, since it may be what replaces that. */
static const char *take_sections(fst_model *m, const void *image, size_t size, InnerImages *inner, const char **unknown) {
    const char *cause = fst_read_directory(&m->directory, image, size, &m->arena);
    if (cause) return cause;
    Directory directory = m->directory;
    directory.taken = fst_allocate(&m->arena, directory.count + 1, 1);
    if (!directory.taken || !take_parts(&directory, m, inner)) cause = "out of memory";
    for (size_t i = 0; !cause && i < directory.count; i++)
        if (directory.sections[i].required && !directory.taken[i]) {
            *unknown = directory.sections[i].name;
            cause = "it needs a section that this release does not know; upgrade fst-tagger";
        }
    fst_release(&m->arena, directory.taken);
    return cause ? cause : directory.error;
}

/* A tag of the own rules that the model lacks gets the next number. */
static const char *name_tags(fst_model *m) {
    const OwnRules *own = m->own_rules;
    size_t more = own ? own->list->tag_count : 0;
    if (m->tag_count + more > NOT_FOUND) return "it has too many tags";
    if (!fst_new_names(&m->tags, &m->arena, m->tag_count + more, (u64)m->tag_text.size + (own ? own->list->tag_text.size : 0)))
        return "out of memory";
    for (u32 tag = 0; tag < m->tag_count; tag++) fst_add_name(&m->tags, tag ? tag_name(m, tag) : (fst_string){"", 0});
    for (u32 tag = 1; tag < more; tag++) {
        if ((own->results[tag] = (u16)fst_tag_number(m, tag_name(own->list, tag)))) continue;
        own->results[tag] = (u16)m->tags.count;
        fst_add_name(&m->tags, tag_name(own->list, tag));
    }
    return NULL;
}

static fst_model *open_in_arena(Arena arena, const void *image, size_t size, int is_inner, const char **error);

static const char *open_own_rules(fst_model *m, U8s image) {
    const char *cause = "out of memory";
    OwnRules *own = m->own_rules = fst_allocate(&m->arena, 1, sizeof *own);
    if (!own || !(own->list = open_in_arena(m->arena, image.at, image.size, 1, &cause))) return cause;
    m->arena = own->list->arena;
    if (!(own->list->flags & BARE) || own->list->forms > NOT_FOUND) return "its own rules are no list that can follow it";
    if (!(own->bases = fst_allocate(&m->arena, m->tag_count + own->list->tag_count, sizeof(u16)))) return "out of memory";
    own->results = own->bases + m->tag_count;
    for (u32 tag = 1; tag < m->tag_count; tag++) own->bases[tag] = fst_base_of(own->list, tag_name(m, tag));
    return NULL;
}

/* Reads one of some names that each end with a space. */
static fst_string next_name(const char **cursor) {
    const char *start = *cursor;
    while (*(*cursor)++ != ' ') continue;
    return (fst_string){start, (size_t)(*cursor - start) - 1};
}

static const char *open_split_list(fst_model *m, SplitList *list, U8s image) {
    static const u8 decisions[] = {SAYS_JOIN, SAYS_STOP, SAYS_END, SAYS_FIRST, SAYS_WHOLE, SAYS_FIRST | SAYS_WHOLE};
    const char *cause, *names = "join stop end first whole first-whole ", *kinds = PIECE_NAMES;
    if (!(list->model = open_in_arena(m->arena, image.at, image.size, 1, &cause))) return cause;
    m->arena = list->model->arena;
    if (!(list->model->flags & BARE) || list->model->forms > NOT_FOUND) return "its splitter's rules are no list that can split text";
    if (!(list->decisions = fst_allocate(&m->arena, list->model->tag_count, 1))) return "out of memory";
    for (size_t i = 0; i < sizeof decisions; i++) list->decisions[fst_tag_number(list->model, next_name(&names))] = decisions[i];
    list->decisions[0] = 0;
    for (int i = 0; i < PIECE_KINDS; i++) {
        char touching[16] = "+";
        const fst_string kind = next_name(&kinds);
        memcpy(touching + 1, kind.start, kind.length);
        list->bases[0][i] = fst_base_of(list->model, kind);
        list->bases[1][i] = fst_base_of(list->model, (fst_string){touching, kind.length + 1});
    }
    return NULL;
}

static const char *open_splitter(fst_model *m, const U8s *images) {
    const char *cause = fst_check_multiwords(&m->splitter->multiwords) ? NULL : "an index or a size in its multiword tokens is out of range";
    for (int i = 0; !cause && i < SPLIT_LISTS; i++) cause = open_split_list(m, m->splitter->lists + i, images[i]);
    m->splitting.learned = fst_split_by_rules;
    return cause;
}

static fst_model *open_in_arena(Arena arena, const void *image, size_t size, int is_inner, const char **error) {
    fst_model *model = fst_allocate(&arena, 1, sizeof *model);
    InnerImages inner = {.own_rules = {NULL, 0}};
    if (model) model->arena = arena;
    const char *unknown, *cause = model ? take_sections(model, image, size, &inner, &unknown) : "out of memory";
    if (!cause) cause = fst_validate(model);
    if (!cause && inner.own_rules.at)
        cause = is_inner || model->flags & BARE ? "a bare list in it has own rules" : open_own_rules(model, inner.own_rules);
    if (!cause && model->splitter)
        cause = is_inner || model->flags & BARE ? "a bare list in it has a splitter" : open_splitter(model, inner.splitter);
    if (!cause) cause = name_tags(model);
    if (error) *error = cause;
    if (!cause) return model;
    fst_close(model);
    return NULL;
}

fst_model *fst_open(const void *image, size_t size, const char **error) {
    const Arena heap = {NULL, NULL};
    return open_in_arena(heap, image, size, 0, error);
}

fst_model *fst_open_in(void *memory, size_t room, const void *image, size_t size, const char **error) {
    return open_in_arena(fst_arena(memory, room), image, size, 0, error);
}

const char *fst_unknown_section(const void *image, size_t size) {
    fst_model *model = calloc(1, sizeof *model);
    const char *unknown = NULL;
    InnerImages inner;
    if (model) take_sections(model, image, size, &inner, &unknown);
    fst_close(model);
    return unknown;
}

void fst_close(fst_model *model) {
    if (!model) return;
    free(model->splitting.terms);
    free(model->own.lemmas);
    if (model->arena.end) return;
    if (model->own_rules) fst_close(model->own_rules->list), free(model->own_rules->bases);
    free(model->own_rules);
    for (int i = 0; model->splitter && i < SPLIT_LISTS; i++)
        fst_close(model->splitter->lists[i].model), free(model->splitter->lists[i].decisions);
    free(model->splitter);
    free(model->directory.made);
    free(model->automata);
    free(model->stages);
    free((void *)model->tags.spans);
    free(model);
}
