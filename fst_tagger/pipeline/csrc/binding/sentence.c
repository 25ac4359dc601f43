#include "sentence.h"

#include "../../../runtime/csrc/cache.h"
#include "../../../runtime/csrc/guess.h"
#include "../../../runtime/csrc/k_best.h"
#include "../../../runtime/csrc/unicode.h"
#include "../../../runtime/csrc/walk.h"
#include "arguments.h"

static Worker *acquire_for_words(Engine *self) {
    if (!(self->flags & BARE)) return fst_acquire(self);
    return (Worker *)PyErr_Format(PyExc_ValueError, "a bare rule list needs tags");
}

static inline int is_short_ascii(PyObject *word) {
    return PyUnicode_CheckExact(word) && PyUnicode_IS_COMPACT_ASCII(word) &&
           (size_t)PyUnicode_GET_LENGTH(word) - 1 < INLINE_KEY_BYTES;
}

/* A string's header lies just before its characters, so the loads may start there. */
static inline Key key_of(PyObject *word) {
    const u8 *text = (const u8 *)((PyASCIIObject *)word + 1);
    size_t length = (size_t)PyUnicode_GET_LENGTH(word), head = length < 8 ? length : 8;
    u64 tail = load64(text + length - 8) >> (8 * (16 - length) & 63);
    Key key = {load64(text + head - 8) >> 8 * (8 - head), (tail & fst_key_masks[length].high) | (u64)length << 40};
    return key;
}

/* One sentence's tags. Between its first and last use of `words`, no Python code can run. */
static const u16 *tag_numbers(fst_workspace *workspace, PyObject **words, size_t count) {
    Kind *kinds = fst_reserve(&workspace->memory, &workspace->kinds, (count + 1) * sizeof(Kind));
    size_t *missed = fst_reserve(&workspace->memory, &workspace->batch.kept, count * sizeof(size_t)), misses = 0;
    if (!kinds || !missed) return NULL;
    /* All the strings are fetched together, and then all their slots. */
    for (size_t i = 0; i < count; i++) PREFETCH(words[i]), PREFETCH((PyASCIIObject *)words[i] + 1);
    for (size_t i = 0; i < count; i++)
        if (is_short_ascii(words[i])) PREFETCH(workspace->cache + own_slot(key_of(words[i])));
    for (size_t i = 0; i < count; i++) {
        missed[misses] = i;
        if (UNLIKELY(!is_short_ascii(words[i]))) {
            misses++;
            continue;
        }
        Key key = key_of(words[i]);
        misses += !is_cached(workspace->cache + own_slot(key), key, kinds + i);
    }
    for (size_t j = 0; j < misses; j++) {
        fst_string utf8;
        if (!fst_as_utf8(&workspace->memory, &workspace->batch.texts, words[missed[j]], &utf8)) return NULL;
        kinds[missed[j]] = fst_remember(workspace, utf8).kind;
    }
    kinds[count] = 0;
    return fst_walk(workspace, kinds, count + 1);
}

static PyObject *name_of(const Engine *self, u16 tag) {
    return Py_NewRef(PyTuple_GET_ITEM(self->tag_names, tag));
}

PyObject *fst_engine_tags(Engine *self, PyObject *argument) {
    PyObject *words = fst_as_sequence(argument), *result = NULL;
    Worker *worker = words ? acquire_for_words(self) : NULL;
    if (worker) {
        Py_ssize_t count = PySequence_Fast_GET_SIZE(words);
        const u16 *tags = tag_numbers(worker->workspace, PySequence_Fast_ITEMS(words), (size_t)count);
        result = tags ? PyList_New(count) : NULL;
        for (Py_ssize_t i = 0; result && i < count; i++) PyList_SET_ITEM(result, i, name_of(self, tags[i]));
    }
    Py_XDECREF(words);
    return fst_give_back(self, worker, result);
}

/* Strings form no cycles, so the collector need not see the pairs, nor run for them. */
int fst_pair_up(const Engine *self, PyObject *words, const u16 *tags) {
    int collecting = pause_collector(), done = 1;
    for (Py_ssize_t i = 0; done && i < PyList_GET_SIZE(words); i++) {
        PyObject *pair = PyTuple_New(2), *word = PyList_GET_ITEM(words, i);
        if (!(done = pair != NULL)) break;
        PyTuple_SET_ITEM(pair, 0, word);
        PyTuple_SET_ITEM(pair, 1, name_of(self, tags[i]));
        if (PyUnicode_CheckExact(word)) PyObject_GC_UnTrack(pair);
        PyList_SET_ITEM(words, i, pair);
    }
    resume_collector(collecting);
    return done;
}

PyObject *fst_engine_tag(Engine *self, PyObject *argument) {
    PyObject *words = fst_private_list(argument);
    Worker *worker = words ? acquire_for_words(self) : NULL;
    const u16 *tags = NULL;
    if (worker) tags = tag_numbers(worker->workspace, PySequence_Fast_ITEMS(words), (size_t)PyList_GET_SIZE(words));
    if (!tags || !fst_pair_up(self, words, tags)) Py_CLEAR(words);
    return fst_give_back(self, worker, words);
}

/* Here and below, `width` is that of a tag or that of a kind. */
static PyObject *list_of(const void *numbers, size_t width, size_t count) {
    PyObject *list = numbers ? PyList_New((Py_ssize_t)count) : NULL;
    for (size_t i = 0; list && i < count; i++) {
        size_t item = width == sizeof(Kind) ? ((const Kind *)numbers)[i] : ((const u16 *)numbers)[i];
        PyObject *number = PyLong_FromSize_t(item);
        if (number)
            PyList_SET_ITEM(list, (Py_ssize_t)i, number);
        else
            Py_CLEAR(list);
    }
    return list;
}

/* Copies a list of ints below `bound` into a buffer, and ends it with 0. */
static void *numbers_of(fst_workspace *workspace, Buffer *buffer, size_t width, PyObject *list, size_t bound) {
    Py_ssize_t count = PyList_GET_SIZE(list);
    void *numbers = fst_reserve(&workspace->memory, buffer, ((size_t)count + 1) * width);
    for (Py_ssize_t i = 0; numbers && i <= count; i++) {
        size_t number = i < count ? PyLong_AsSize_t(PyList_GET_ITEM(list, i)) : 0;
        if (i < count && number >= bound) return PyErr_Format(PyExc_IndexError, "no such kind or tag");
        if (width == sizeof(Kind))
            ((Kind *)numbers)[i] = (Kind)number;
        else
            ((u16 *)numbers)[i] = (u16)number;
    }
    return numbers;
}

PyObject *fst_engine_kinds(Engine *self, PyObject *args) {
    PyObject *words, *given = Py_None, *fixed_list = Py_None;
    if (!PyArg_ParseTuple(args, "O|OO", &words, &given, &fixed_list)) return NULL;
    if (fixed_list == Py_None) fixed_list = NULL;
    if (fixed_list && !PyList_Check(fixed_list)) return PyErr_Format(PyExc_TypeError, "expected a list of tags");
    if (!(words = fst_private_list(words))) return NULL;
    given = given == Py_None ? Py_NewRef(words) : fst_private_list(given);
    Py_ssize_t count = PyList_GET_SIZE(words);
    Worker *worker = NULL;
    if (given && (PyList_GET_SIZE(given) != count || (fixed_list && PyList_GET_SIZE(fixed_list) != count)))
        PyErr_SetString(PyExc_ValueError, "there must be as many tags as words");
    else if (given)
        worker = fst_acquire(self);
    fst_workspace *workspace = worker ? worker->workspace : NULL;
    Kind *kinds = workspace ? fst_reserve(&workspace->memory, &workspace->kinds, (size_t)count * sizeof(Kind)) : NULL;
    size_t own_tags = self->model->own.kinds ? self->model->tag_count : 1;
    const u16 *fixed =
        kinds && fixed_list ? numbers_of(workspace, &workspace->tags, sizeof(u16), fixed_list, own_tags) : NULL;
    if (fixed_list && !fixed) kinds = NULL;
    for (Py_ssize_t i = 0; kinds && i < count; i++) {
        fst_string word, tag;
        if (fst_as_utf8(&workspace->memory, &workspace->batch.texts, PyList_GET_ITEM(words, i), &word) &&
            fst_as_utf8(&workspace->memory, &workspace->batch.given, PyList_GET_ITEM(given, i), &tag))
            kinds[i] = fixed && fixed[i] ? fst_own_kind(workspace, fst_normal_form(workspace, word), fixed[i])
                                         : fst_kind(workspace, word, tag);
        else
            kinds = NULL;
    }
    Py_DECREF(words);
    Py_XDECREF(given);
    return fst_give_back(self, worker, list_of(kinds, sizeof(Kind), (size_t)count));
}

PyObject *fst_engine_is_listed(Engine *self, PyObject *argument) {
    size_t kind = PyLong_AsSize_t(argument);
    if (kind >= self->model->listed_tags.size) return PyErr_Format(PyExc_IndexError, "no such kind");
    return PyBool_FromLong(self->model->listed_tags.at[kind]);
}

PyObject *fst_engine_walk(Engine *self, PyObject *args) {
    PyObject *list;
    Worker *worker = PyArg_ParseTuple(args, "O!", &PyList_Type, &list) ? fst_acquire(self) : NULL;
    if (!worker) return NULL;
    fst_workspace *workspace = worker->workspace;
    size_t count = (size_t)PyList_GET_SIZE(list);
    const Kind *kinds = numbers_of(workspace, &workspace->kinds, sizeof(Kind), list, self->model->listed_tags.size);
    return fst_give_back(self, worker, list_of(kinds ? fst_walk(workspace, kinds, count + 1) : NULL, sizeof(u16), count));
}

PyObject *fst_engine_added_tags(Engine *self, PyObject *args) {
    const fst_model *m = self->model;
    PyObject *kind_list, *tag_list;
    if (!PyArg_ParseTuple(args, "O!O!", &PyList_Type, &kind_list, &PyList_Type, &tag_list)) return NULL;
    Py_ssize_t count = PyList_GET_SIZE(kind_list);
    if (count != PyList_GET_SIZE(tag_list)) return PyErr_Format(PyExc_ValueError, "the lengths differ");
    Worker *worker = fst_acquire(self);
    if (!worker) return NULL;
    fst_workspace *workspace = worker->workspace;
    const Kind *kinds = numbers_of(workspace, &workspace->kinds, sizeof(Kind), kind_list, m->listed_tags.size);
    const u16 *tags = kinds ? numbers_of(workspace, &workspace->tags, sizeof(u16), tag_list, m->tag_count) : NULL;
    const u16 *added = tags ? fst_k_best(workspace, kinds, tags, (size_t)count + 1) : NULL;
    PyObject *result = added ? PyList_New(count) : NULL;
    for (Py_ssize_t i = 0; result && i < count; i++, added += 1 + *added) {
        PyObject *list = list_of(added + 1, sizeof(u16), *added);
        if (list)
            PyList_SET_ITEM(result, i, list);
        else
            Py_CLEAR(result);
    }
    return fst_give_back(self, worker, result);
}
