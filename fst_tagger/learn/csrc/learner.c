/* Greedy transformation-based learning with incremental scores (after Ngai and Florian 2001).
 *
 * A *key* is a rule without its new tag: a template, an old tag, and the values that it tests.
 * Each token adds to the counts of the keys that match it. When a rule changes some tags, only
 * the tokens that can see those are counted again. engine.py describes the arrays. */
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "../../csrc/arrays.h"

enum { MAX_SLOTS = 4, KEY_WORDS = 2 + MAX_SLOTS, REACH = 10, ANY_TAG = 0, FIRST_SCAN = 1 << 16 };
enum { TEMPLATE_WORDS = 3 + 2 * MAX_SLOTS, TALLY_BITS = 15, BLOCK = 1024 };
#define CURRENT_TAG NONE

typedef struct {
    u32 slots, any_old, cost;
    struct { u32 column, offsets; } slot[MAX_SLOTS];
} Template;

/* Harm that is the same for every new tag is counted once, with the key. */
typedef struct { int32_t harm; u32 first_choice, version; float charge; } KeyCounts;
typedef struct { int32_t good, harm; u32 tag, next; } Choice;
typedef struct { double score; u32 key, version, tag; int32_t good, harm; } Candidate;
/* Tokens that match one key and count alike. They are added up first, since the counts are far apart in memory. */
typedef struct { u32 words[KEY_WORDS], choices, tag, gold, added; } Alike;
typedef struct { Alike alike; u32 place; int32_t weight; } Tally;

typedef struct {
    Pool pool;
    Vector tags, gold, weights, types, scanned, templates, value_starts, values, allowed_starts, allowed, is_open;
    int adding, min_score;
    double caution;
    u32 seen_offsets; /* the offsets at which some template reads a current tag */
    Interner keys;
    Vector counts, choices, heap, dirty, matches, touched, added, first_added, slot_values;
    Vector changeable; /* the places of the tokens that may have more than one tag */
    Vector changeable_tags; /* their tags, which are quicker to search side by side */
    u32 *stamp;
    u32 *choices_of_type; /* the same number for types that allow the same tags */
    Tally *tallies;
    Vector used_tallies;
} Learner;

#define ITEMS(type, vector) ((type *)(vector).at)
#define NEW_ITEM(l, type, vector) ((type *)vector_extend(&(l)->pool, &(vector), sizeof(type) / sizeof(u32)))

/* Most slots look at the token or beside it, so the bits before those are passed at once. */
static u32 first_bit(u32 offsets) { return offsets & ((1u << (REACH - 1)) - 1) ? 0 : REACH - 1; }

static const u32 *values_at(const Learner *l, u32 column, size_t i, u32 *count) {
    *count = 1;
    if (column == CURRENT_TAG) return l->tags.at + i;
    if (column >= FIRST_SCAN) return l->scanned.at + (column - FIRST_SCAN) * l->tags.size + i;
    const u32 *start = l->value_starts.at + column * (l->is_open.size + 1) + l->types.at[i];
    *count = start[1] - start[0];
    return l->values.at + start[0];
}

static int has_tag(const Learner *l, size_t i, u32 tag) {
    for (u32 link = l->adding ? l->first_added.at[i] : NONE; link != NONE; link = l->added.at[link + 1])
        if (l->added.at[link] == tag) return 1;
    return l->tags.at[i] == tag;
}

static int may_take(const Learner *l, size_t i, u32 tag) {
    u32 type = l->types.at[i], found = l->is_open.at[type];
    for (u32 a = l->allowed_starts.at[type]; a < l->allowed_starts.at[type + 1]; a++)
        found |= l->allowed.at[a] == tag;
    return found && !has_tag(l, i, tag);
}

static Choice *choice_of(Learner *l, u32 key, u32 tag) {
    u32 *first = &ITEMS(KeyCounts, l->counts)[key].first_choice;
    for (u32 c = *first; c != NONE; c = ITEMS(Choice, l->choices)[c].next)
        if (ITEMS(Choice, l->choices)[c].tag == tag) return ITEMS(Choice, l->choices) + c;
    Choice *choice = NEW_ITEM(l, Choice, l->choices);
    *choice = (Choice){0, 0, tag, *first};
    *first = (u32)(choice - ITEMS(Choice, l->choices));
    return choice;
}

/* A change harms a token whose tag is right. An added tag harms any token, unless it is right. */
static void count_key(Learner *l, size_t i, const u32 *words, u32 length, int sign) {
    u32 key = intern(&l->pool, &l->keys, words, length), type = l->types.at[i], gold = l->gold.at[i];
    if (key * sizeof(KeyCounts) == l->counts.size * sizeof(u32))
        *NEW_ITEM(l, KeyCounts, l->counts) = (KeyCounts){0, NONE, 0, 0};
    KeyCounts *counts = ITEMS(KeyCounts, l->counts) + key;
    if (!(counts->version & 1)) counts->version++, vector_push(&l->pool, &l->dirty, key);
    if (may_take(l, i, gold)) {
        Choice *choice = choice_of(l, key, gold);
        choice->good += sign;
        choice->harm -= sign * l->adding;
    }
    if (!l->adding && l->tags.at[i] != gold) return;
    if (l->is_open.at[type]) {
        counts->harm += sign;
        if (words[1] == ANY_TAG) choice_of(l, key, l->tags.at[i])->harm -= sign;
        for (u32 link = l->adding ? l->first_added.at[i] : NONE; link != NONE; link = l->added.at[link + 1])
            choice_of(l, key, l->added.at[link])->harm -= sign;
    } else {
        for (u32 a = l->allowed_starts.at[type]; a < l->allowed_starts.at[type + 1]; a++)
            if (!has_tag(l, i, l->allowed.at[a])) choice_of(l, key, l->allowed.at[a])->harm += sign;
    }
}

static void settle(Learner *l, Tally *tally, u32 length) {
    count_key(l, tally->place, tally->alike.words, length, tally->weight);
    tally->weight = 0;
}

static void add_to_tally(Learner *l, size_t i, const Alike *alike, u32 length, int weight) {
    u32 hash = ((alike->choices * 61 + alike->gold) * 61 + alike->added) * 0x9E3779B1u;
    for (u32 w = 1; w < length; w++) hash = ((hash << 13 | hash >> 19) + alike->words[w]) * 0x9E3779B1u;
    Tally *tally = l->tallies + (hash >> (32 - TALLY_BITS));
    if (!tally->weight) vector_push(&l->pool, &l->used_tallies, (u32)(tally - l->tallies));
    else if (memcmp(&tally->alike, alike, sizeof(Alike))) settle(l, tally, length);
    if (!tally->weight) *tally = (Tally){*alike, (u32)i, 0};
    tally->weight += weight;
}

/* Appends the distinct values that a slot sees from a token. */
static void collect(Learner *l, u32 column, u32 offsets, size_t i) {
    size_t first = l->slot_values.size;
    for (u32 bit = first_bit(offsets), count; offsets >> bit; bit++) {
        if (!(offsets >> bit & 1)) continue;
        const u32 *values = values_at(l, column, i + bit - REACH, &count);
        for (size_t earlier = l->slot_values.size; count--; values++) {
            size_t j = first;
            while (j < earlier && l->slot_values.at[j] != *values) j++;
            if (j == earlier) vector_push(&l->pool, &l->slot_values, *values);
        }
    }
}

static void count_template(Learner *l, size_t i, u32 number, int sign) {
    const Template *template = ITEMS(Template, l->templates) + number;
    Alike alike = {{number, template->any_old ? ANY_TAG : l->tags.at[i]}, l->choices_of_type[l->types.at[i]],
                   l->tags.at[i], l->gold.at[i], l->adding ? l->first_added.at[i] : NONE};
    size_t starts[MAX_SLOTS + 1] = {0}, combinations = 1;
    l->slot_values.size = 0;
    for (u32 s = 0; s < template->slots; s++) {
        collect(l, template->slot[s].column, template->slot[s].offsets, i);
        starts[s + 1] = l->slot_values.size;
        combinations *= starts[s + 1] - starts[s];
    }
    for (size_t combination = 0; combination < combinations; combination++) {
        for (size_t s = 0, rest = combination; s < template->slots; s++) {
            size_t count = starts[s + 1] - starts[s];
            alike.words[2 + s] = l->slot_values.at[starts[s] + (rest ? rest % count : 0)];
            if (rest) rest /= count;
        }
        add_to_tally(l, i, &alike, 2 + template->slots, sign * (int)l->weights.at[i]);
    }
}

static u32 tag_offsets(const Template *template) {
    u32 offsets = 0;
    for (u32 s = 0; s < template->slots; s++)
        if (template->slot[s].column == CURRENT_TAG) offsets |= template->slot[s].offsets;
    return offsets;
}

static int is_changeable(const Learner *l, size_t i) {
    u32 type = l->types.at[i];
    return l->is_open.at[type] || l->allowed_starts.at[type + 1] - l->allowed_starts.at[type] > 1;
}

static int is_counted(const Learner *l, size_t i) {
    return l->gold.at[i] && l->weights.at[i] && is_changeable(l, i);
}

/* A touched token's stamp has a bit for each offset at which a tag changes. Only templates that see one count. */
static void count_touched(Learner *l, u32 number, int sign) {
    const Template *template = ITEMS(Template, l->templates) + number;
    u32 seen = tag_offsets(template) | 1 << REACH;
    for (size_t t = 0; t < l->touched.size; t++)
        if (l->stamp[l->touched.at[t]] & seen) count_template(l, l->touched.at[t], number, sign);
    while (l->used_tallies.size)
        settle(l, l->tallies + l->used_tallies.at[--l->used_tallies.size], 2 + template->slots);
}

static u32 template_count(const Learner *l) { return (u32)(l->templates.size / TEMPLATE_WORDS); }

static void clear_stamps(Learner *l) {
    while (l->touched.size) l->stamp[l->touched.at[--l->touched.size]] = 0;
}

/* Ties go to the earlier template, then to the lower tags and values. */
static int is_better(const Learner *l, const Candidate *a, const Candidate *b) {
    if (a->score != b->score) return a->score > b->score;
    u32 length, i = 0;
    const u32 *x = interned(&l->keys, a->key, &length), *y = interned(&l->keys, b->key, &length);
    if (a->key == b->key) return a->tag < b->tag;
    while (x[i] == y[i]) i++;
    return x[i] < y[i];
}

static void push(Learner *l, Candidate candidate) {
    Candidate *last = NEW_ITEM(l, Candidate, l->heap), *heap = ITEMS(Candidate, l->heap);
    size_t i = (size_t)(last - heap);
    for (; i && is_better(l, &candidate, heap + (i - 1) / 2); i = (i - 1) / 2) heap[i] = heap[(i - 1) / 2];
    heap[i] = candidate;
}

static Candidate pop(Learner *l) {
    l->heap.size -= sizeof(Candidate) / sizeof(u32);
    Candidate *heap = ITEMS(Candidate, l->heap), best = heap[0];
    size_t size = l->heap.size * sizeof(u32) / sizeof(Candidate), i = 0;
    for (size_t child; (child = 2 * i + 1) < size; i = child) {
        child += child + 1 < size && is_better(l, heap + child + 1, heap + child);
        if (!is_better(l, heap + child, heap + size)) break;
        heap[i] = heap[child];
    }
    heap[i] = heap[size];
    return best;
}

/* Offers the best rule of each key whose counts have changed. Its older offers are now stale. */
static void offer_dirty_keys(Learner *l) {
    for (size_t d = 0; d < l->dirty.size; d++) {
        u32 key = l->dirty.at[d], length;
        KeyCounts *counts = ITEMS(KeyCounts, l->counts) + key;
        Candidate best = {.key = NONE};
        counts->version++;
        for (u32 c = counts->first_choice; c != NONE; c = ITEMS(Choice, l->choices)[c].next) {
            const Choice *choice = ITEMS(Choice, l->choices) + c;
            int32_t good = choice->good, harm = choice->harm + counts->harm;
            if (good < l->min_score) continue;
            double cost = ITEMS(Template, l->templates)[*interned(&l->keys, key, &length)].cost / 10.0;
            cost += counts->charge;
            double score = l->adding ? (good - cost) / (good + harm + l->caution) : good - l->caution * harm - cost;
            Candidate candidate = {score, key, counts->version, choice->tag, good, harm};
            if ((l->adding ? good - cost : score) < l->min_score) continue;
            if (best.key == NONE || is_better(l, &candidate, &best)) best = candidate;
        }
        if (best.key != NONE) push(l, best);
    }
    l->dirty.size = 0;
}

static int passes(const Learner *l, const Template *template, const u32 *values, size_t i) {
    for (u32 s = 0; s < template->slots; s++) {
        int found = 0;
        for (u32 offsets = template->slot[s].offsets, bit = first_bit(offsets), count; offsets >> bit; bit++) {
            while (!(offsets >> bit & 1)) bit++;
            const u32 *seen = values_at(l, template->slot[s].column, i + bit - REACH, &count);
            while (count--) found |= seen[count] == values[s];
        }
        if (!found) return 0;
    }
    return 1;
}

/* With delayed effect: all matches are found before any tag changes. */
static void apply(Learner *l, const u32 *words, u32 tag) {
    const Template *template = ITEMS(Template, l->templates) + words[0];
    l->matches.size = 0;
    for (size_t block = 0; block < l->changeable.size; block += BLOCK) {
        u32 having[BLOCK], count = 0; /* those with the old tag, found without a branch that is hard to foresee */
        for (size_t c = block; c < block + BLOCK && c < l->changeable.size; c++) {
            having[count] = (u32)c;
            count += (l->changeable_tags.at[c] == words[1]) | (words[1] == ANY_TAG);
        }
        for (u32 h = 0; h < count; h++) {
            u32 i = l->changeable.at[having[h]];
            if (!passes(l, template, words + 2, i) || !may_take(l, i, tag)) continue;
            vector_push(&l->pool, &l->matches, i);
            if (!l->adding) l->changeable_tags.at[having[h]] = tag;
        }
    }
    u32 seen = (l->adding ? 0 : l->seen_offsets) | 1 << REACH;
    for (size_t m = 0; m < l->matches.size; m++)
        for (u32 bit = 0; seen >> bit; bit++) {
            u32 i = l->matches.at[m] + REACH - bit;
            if (!(seen >> bit & 1) || !is_counted(l, i)) continue;
            if (!l->stamp[i]) vector_push(&l->pool, &l->touched, i);
            l->stamp[i] |= 1u << bit;
        }
    for (u32 t = 0; t < template_count(l); t++) count_touched(l, t, -1);
    for (size_t m = 0; m < l->matches.size; m++) {
        u32 i = l->matches.at[m];
        if (l->adding) {
            vector_push(&l->pool, &l->added, tag);
            vector_push(&l->pool, &l->added, l->first_added.at[i]);
            l->first_added.at[i] = (u32)l->added.size - 2;
        } else {
            l->tags.at[i] = tag;
        }
    }
    for (u32 t = 0; t < template_count(l); t++) count_touched(l, t, 1);
    clear_stamps(l);
}

static void number_choices(Learner *l) {
    Interner sets = {.starts.size = 0};
    l->choices_of_type = pool_filled(&l->pool, l->is_open.size * sizeof(u32), 0xFF);
    for (size_t type = 0; type < l->is_open.size; type++) {
        const u32 *start = l->allowed_starts.at + type;
        if (l->is_open.at[type] || start[0] == start[1]) continue;
        l->choices_of_type[type] = intern(&l->pool, &sets, l->allowed.at + start[0], start[1] - start[0]);
    }
}

/* Returns 0 if Python raised an error. */
static int learn_rules(Learner *l, PyObject *accept, PyObject *applied) {
    if (setjmp(l->pool.exit)) return PyErr_NoMemory() != NULL;
    l->stamp = pool_filled(&l->pool, l->tags.size * sizeof(u32), 0);
    l->first_added.at = pool_filled(&l->pool, l->adding * l->tags.size * sizeof(u32), 0xFF);
    l->tallies = pool_filled(&l->pool, sizeof(Tally) << TALLY_BITS, 0);
    number_choices(l);
    for (size_t i = 0; i < l->tags.size; i++) {
        if (is_counted(l, i)) vector_push(&l->pool, &l->touched, (u32)i), l->stamp[i] = NONE;
        if (is_changeable(l, i)) {
            vector_push(&l->pool, &l->changeable, (u32)i);
            vector_push(&l->pool, &l->changeable_tags, l->tags.at[i]);
        }
    }
    for (u32 t = 0; t < template_count(l); t++) {
        l->seen_offsets |= tag_offsets(ITEMS(Template, l->templates) + t);
        count_touched(l, t, 1);
        if (PyErr_CheckSignals()) return 0;
    }
    clear_stamps(l);
    for (offer_dirty_keys(l); l->heap.size; offer_dirty_keys(l)) {
        Candidate best = pop(l);
        if (best.version != ITEMS(KeyCounts, l->counts)[best.key].version) continue;
        u32 length, w[KEY_WORDS] = {0};
        const u32 *stored = interned(&l->keys, best.key, &length);
        memcpy(w, stored, length * sizeof(u32));
        PyObject *answer = PyObject_CallFunction(accept, "III(IIII)iid", w[0], w[1], best.tag, w[2], w[3], w[4], w[5],
                                                 best.good, best.harm, best.score);
        if (answer && PyFloat_Check(answer)) { /* the rule costs this much more, so it queues again */
            KeyCounts *counts = ITEMS(KeyCounts, l->counts) + best.key;
            counts->charge += (float)PyFloat_AsDouble(answer);
            counts->version++, vector_push(&l->pool, &l->dirty, best.key);
            Py_DECREF(answer);
            continue;
        }
        int accepted = answer == Py_True;
        Py_XDECREF(answer);
        if (!accepted) return answer != NULL;
        apply(l, w, best.tag);
        if (!(answer = PyObject_CallFunction(applied, "N", as_bytes(&l->matches)))) return 0;
        Py_DECREF(answer);
    }
    return 1;
}

static PyObject *learn(PyObject *module, PyObject *args) {
    Learner l = {.adding = 0};
    Borrowed borrowed = {.count = 0};
    Vector *vectors[] = {&l.tags, &l.gold, &l.weights, &l.types, &l.scanned, &l.templates,
                         &l.value_starts, &l.values, &l.allowed_starts, &l.allowed, &l.is_open};
    PyObject *arrays, *accept, *applied;
    int done = PyArg_ParseTuple(args, "OpidOO", &arrays, &l.adding, &l.min_score, &l.caution, &accept, &applied) &&
               borrow(&borrowed, arrays, vectors, 11) && learn_rules(&l, accept, applied);
    pool_free(&l.pool);
    give_back(&borrowed);
    return done ? Py_NewRef(Py_None) : NULL;
}

static PyMethodDef methods[] = {{"learn", learn, METH_VARARGS, NULL}, {NULL, NULL, 0, NULL}};

/* A call keeps all its state in its own Learner, so calls need no lock between them. */
static PyModuleDef_Slot slots[] = {
#ifdef Py_mod_gil
    {Py_mod_gil, Py_MOD_GIL_NOT_USED},
#endif
    {0, NULL},
};
static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_learner", .m_methods = methods, .m_slots = slots};

PyMODINIT_FUNC PyInit__learner(void) { return PyModuleDef_Init(&definition); }
