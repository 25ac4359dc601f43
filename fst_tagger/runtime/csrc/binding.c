/* The CPython binding: fst_tagger.runtime._native. pure.py has the same interface. */
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <structmember.h>

#include "batch.h"
#include "binding_annotator.h"
#include "binding_blocks.h"
#include "binding_files.h"
#include "binding_text.h"
#include "binding_versions.h"
#include "binding_words.h"
#include "cache.h"

/* tag_sents works in slices of this many tokens, and lets other threads run during large ones. */
enum { SLICE_TOKENS = 1 << 15, WORTH_RELEASING = 1 << 11 };

typedef struct {
    PyObject_HEAD
    PyObject *image, *tag_names, *words; /* the last is NULL without own words */
    unsigned flags;
    fst_model *model;
    Lock lock; /* guards the two below; all else is fixed once the engine has tagged */
    fst_workspace *idle;
    fst_workspace *lender; /* it never tags: all the others start with its cache */
} Engine;

static fst_workspace *new_workspace(Engine *self) {
    fst_workspace *workspace = fst_workspace_new(self->model);
    if (!workspace) return NULL;
    fst_ask_for_huge_pages(workspace->own_cache, CACHE_BYTES);
    if (CACHE_IS_SHAREABLE && self->lender) workspace->cache = self->lender->own_cache;
    return workspace;
}

/* A call owns its workspace until it returns, whatever other threads or finalizers do meanwhile. */
static fst_workspace *acquire(Engine *self) {
    take_lock(&self->lock);
    if (!self->lender) self->lender = new_workspace(self);
    fst_workspace *workspace = self->idle ? self->idle : new_workspace(self);
    if (workspace) self->idle = workspace->next_idle;
    drop_lock(&self->lock);
    if (!workspace) return (fst_workspace *)PyErr_NoMemory();
    workspace->out_of_memory = 0;
    return workspace;
}

static fst_workspace *acquire_for_words(Engine *self) {
    if (!(self->flags & BARE)) return acquire(self);
    return (fst_workspace *)PyErr_Format(PyExc_ValueError, "a bare rule list needs tags");
}

static PyObject *release(Engine *self, fst_workspace *workspace, PyObject *result) {
    if (!workspace) return NULL;
    if (workspace->out_of_memory) {
        Py_XDECREF(result);
        result = PyErr_NoMemory();
    }
    take_lock(&self->lock);
    workspace->next_idle = self->idle;
    self->idle = workspace;
    drop_lock(&self->lock);
    return result;
}

/* What an empty cell of a table becomes. engine.py has the same messages. */
static int is_missing(PyObject *object, const char *wanted) {
    int is_nan = PyFloat_Check(object) && PyFloat_AS_DOUBLE(object) != PyFloat_AS_DOUBLE(object);
    if (object != Py_None && !is_nan) return 0;
    PyErr_Format(PyExc_TypeError, "%s, not %s: it is %s, a missing value; leave such rows out", wanted,
                 Py_TYPE(object)->tp_name, is_nan ? "NaN" : "None");
    return 1;
}

static int is_text(PyObject *object) {
    if (!PyUnicode_Check(object) && !PyBytes_Check(object)) return 0;
    PyErr_SetString(PyExc_TypeError, "expected a list of tokens, not a string; tag_text() takes raw text");
    return 1;
}

/* Only the GIL keeps other threads from changing the caller's list, so without one it is copied. */
static PyObject *as_sequence(PyObject *words) {
    if (PyList_CheckExact(words)) return HAS_GIL ? Py_NewRef(words) : PySequence_List(words);
    if (is_text(words) || is_missing(words, "expected a list of tokens")) return NULL;
    return PySequence_Fast(words, "expected a list of tokens");
}

/* An ASCII string is used in place. Any other is encoded into `buffer`. */
static int as_utf8(fst_workspace *workspace, Buffer *buffer, PyObject *word, fst_string *utf8) {
    if (!PyUnicode_Check(word)) {
        if (!is_missing(word, "a token must be a str"))
            PyErr_Format(PyExc_TypeError, "a token must be a str, not %.100s", Py_TYPE(word)->tp_name);
        return 0;
    }
#if PY_VERSION_HEX < 0x030C0000
    if (PyUnicode_READY(word)) return 0;
#endif
    size_t count = (size_t)PyUnicode_GET_LENGTH(word);
    utf8->start = PyUnicode_DATA(word);
    utf8->length = count;
    if (PyUnicode_IS_ASCII(word)) return 1;
    u8 *out = fst_reserve(workspace, buffer, 4 * count);
    if (!out) return 0;
    utf8->start = (const char *)out;
    utf8->length = 0;
    for (size_t i = 0; i < count; i++)
        utf8->length += fst_put_point(out + utf8->length, PyUnicode_READ_CHAR(word, i));
    return 1;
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
    Kind *kinds = fst_reserve(workspace, &workspace->kinds, (count + 1) * sizeof(Kind));
    size_t *missed = fst_reserve(workspace, &workspace->missed, count * sizeof(size_t)), misses = 0;
    if (!kinds || !missed) return NULL;
    /* All the strings are fetched together, and then all their slots. */
    for (size_t i = 0; i < count; i++) PREFETCH(words[i]), PREFETCH((PyASCIIObject *)words[i] + 1);
    for (size_t i = 0; i < count; i++)
        if (is_short_ascii(words[i])) PREFETCH(cache_slot(workspace->cache, key_of(words[i])));
    for (size_t i = 0; i < count; i++) {
        missed[misses] = i;
        if (UNLIKELY(!is_short_ascii(words[i]))) {
            misses++;
            continue;
        }
        Key key = key_of(words[i]);
        misses += !is_cached(cache_slot(workspace->cache, key), key, kinds + i);
    }
    for (size_t j = 0; j < misses; j++) {
        fst_string utf8;
        if (!as_utf8(workspace, &workspace->text, words[missed[j]], &utf8)) return NULL;
        kinds[missed[j]] = fst_remember(workspace, utf8);
    }
    kinds[count] = 0;
    return fst_walk(workspace, kinds, count + 1);
}

static PyObject *name_of(const Engine *self, u16 tag) {
    return Py_NewRef(PyTuple_GET_ITEM(self->tag_names, tag));
}

static PyObject *engine_tags(Engine *self, PyObject *argument) {
    PyObject *words = as_sequence(argument), *result = NULL;
    fst_workspace *workspace = words ? acquire_for_words(self) : NULL;
    if (workspace) {
        Py_ssize_t count = PySequence_Fast_GET_SIZE(words);
        const u16 *tags = tag_numbers(workspace, PySequence_Fast_ITEMS(words), (size_t)count);
        result = tags ? PyList_New(count) : NULL;
        for (Py_ssize_t i = 0; result && i < count; i++) PyList_SET_ITEM(result, i, name_of(self, tags[i]));
    }
    Py_XDECREF(words);
    return release(self, workspace, result);
}

/* A new list of the same words, which no other code can change. */
static PyObject *private_list(PyObject *argument) {
    if (PyList_CheckExact(argument)) return PySequence_List(argument);
    return is_text(argument) || is_missing(argument, "expected a list of tokens") ? NULL : PySequence_List(argument);
}

/* Turns each word of our own list into a pair. Strings form no cycles, so the collector need not
 * see the pairs, nor run for them. */
static int pair_up(const Engine *self, PyObject *words, const u16 *tags) {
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

static PyObject *engine_tag(Engine *self, PyObject *argument) {
    PyObject *words = private_list(argument);
    fst_workspace *workspace = words ? acquire_for_words(self) : NULL;
    const u16 *tags = NULL;
    if (workspace) tags = tag_numbers(workspace, PySequence_Fast_ITEMS(words), (size_t)PyList_GET_SIZE(words));
    if (!tags || !pair_up(self, words, tags)) Py_CLEAR(words);
    return release(self, workspace, words);
}

/* Copies the words of some sentences into the workspace, as fst_look_up wants them. */
static int gather(fst_workspace *workspace, PyObject **sentences, Py_ssize_t count, size_t tokens) {
    Span *span = fst_reserve(workspace, &workspace->spans, tokens * sizeof(Span));
    size_t size = 0;
    for (Py_ssize_t s = 0; span && s < count; s++) {
        for (Py_ssize_t i = 0; i < PyList_GET_SIZE(sentences[s]); i++, span++) {
            fst_string utf8;
            if (!as_utf8(workspace, &workspace->output, PyList_GET_ITEM(sentences[s], i), &utf8)) return 0;
            u8 *text = fst_reserve(workspace, &workspace->text, size + utf8.length + PADDING);
            if (!text) return 0;
            /* An empty span would end the sentence, so such slices take the plain path. */
            if (!utf8.length || size + utf8.length > MAX_BYTES) return -1;
            memcpy(text + size, utf8.start, utf8.length);
            span->start = (u32)size;
            size += span->length = (u32)utf8.length;
        }
        span->start = span->length = 0;
        span++;
    }
    u8 *text = fst_reserve(workspace, &workspace->text, size + PADDING);
    if (text) memset(text + size, 0, PADDING);
    return !workspace->out_of_memory;
}

static int tag_slice(Engine *self, fst_workspace *workspace, PyObject **sentences, Py_ssize_t count, size_t tokens) {
    int gathered = tokens < WORTH_RELEASING ? -1 : gather(workspace, sentences, count, tokens);
    const u16 *tags = NULL;
    if (gathered > 0) {
        PyThreadState *thread = PyEval_SaveThread();
        const Kind *kinds = fst_look_up(workspace, tokens);
        tags = kinds ? fst_walk(workspace, kinds, tokens) : NULL;
        PyEval_RestoreThread(thread);
    }
    for (Py_ssize_t s = 0; gathered && s < count; s++) {
        size_t length = (size_t)PyList_GET_SIZE(sentences[s]);
        if (gathered < 0) tags = tag_numbers(workspace, PySequence_Fast_ITEMS(sentences[s]), length);
        if (!tags || !pair_up(self, sentences[s], tags)) return 0;
        tags += length + 1;
    }
    return gathered != 0;
}

static PyObject *engine_tag_sents(Engine *self, PyObject *argument) {
    PyObject *result = private_list(argument);
    fst_workspace *workspace = result ? acquire_for_words(self) : NULL;
    int sound = workspace != NULL;
    /* The collector sees no list until the end, or it would walk the same pairs again and again. */
    if (sound) PyObject_GC_UnTrack(result);
    for (Py_ssize_t first = 0, end = 0; sound && first < PyList_GET_SIZE(result); first = end) {
        size_t tokens = 0;
        for (; sound && end < PyList_GET_SIZE(result) && tokens < SLICE_TOKENS; end++) {
            PyObject *words = private_list(PyList_GET_ITEM(result, end));
            if (words) tokens += (size_t)PyList_GET_SIZE(words) + 1;
            if (words) PyObject_GC_UnTrack(words);
            sound = words && !PyList_SetItem(result, end, words);
        }
        sound = sound && tag_slice(self, workspace, PySequence_Fast_ITEMS(result) + first, end - first, tokens) &&
                !PyErr_CheckSignals();
    }
    for (Py_ssize_t s = 0; sound && s < PyList_GET_SIZE(result); s++) PyObject_GC_Track(PyList_GET_ITEM(result, s));
    if (sound)
        PyObject_GC_Track(result);
    else
        Py_CLEAR(result);
    return release(self, workspace, result);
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
    void *numbers = fst_reserve(workspace, buffer, ((size_t)count + 1) * width);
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

static PyObject *engine_kinds(Engine *self, PyObject *args) {
    PyObject *words, *given = Py_None, *fixed_list = Py_None;
    if (!PyArg_ParseTuple(args, "O|OO", &words, &given, &fixed_list)) return NULL;
    if (fixed_list == Py_None) fixed_list = NULL;
    if (fixed_list && !PyList_Check(fixed_list)) return PyErr_Format(PyExc_TypeError, "expected a list of tags");
    if (!(words = private_list(words))) return NULL;
    given = given == Py_None ? Py_NewRef(words) : private_list(given);
    Py_ssize_t count = PyList_GET_SIZE(words);
    fst_workspace *workspace = NULL;
    if (given && (PyList_GET_SIZE(given) != count || (fixed_list && PyList_GET_SIZE(fixed_list) != count)))
        PyErr_SetString(PyExc_ValueError, "there must be as many tags as words");
    else if (given)
        workspace = acquire(self);
    Kind *kinds = workspace ? fst_reserve(workspace, &workspace->kinds, (size_t)count * sizeof(Kind)) : NULL;
    size_t own_tags = self->model->own.kinds ? self->model->tag_count : 1;
    const u16 *fixed =
        kinds && fixed_list ? numbers_of(workspace, &workspace->tags, sizeof(u16), fixed_list, own_tags) : NULL;
    if (fixed_list && !fixed) kinds = NULL;
    for (Py_ssize_t i = 0; kinds && i < count; i++) {
        fst_string word, tag;
        if (as_utf8(workspace, &workspace->text, PyList_GET_ITEM(words, i), &word) &&
            as_utf8(workspace, &workspace->given, PyList_GET_ITEM(given, i), &tag))
            kinds[i] = fixed && fixed[i] ? fst_own_kind(workspace, fst_normal_form(workspace, word), fixed[i])
                                         : fst_kind(workspace, word, tag);
        else
            kinds = NULL;
    }
    Py_DECREF(words);
    Py_XDECREF(given);
    return release(self, workspace, list_of(kinds, sizeof(Kind), (size_t)count));
}

static PyObject *engine_is_listed(Engine *self, PyObject *argument) {
    size_t kind = PyLong_AsSize_t(argument);
    if (kind >= self->model->listed_tags.size) return PyErr_Format(PyExc_IndexError, "no such kind");
    return PyBool_FromLong(self->model->listed_tags.at[kind]);
}

static PyObject *engine_walk(Engine *self, PyObject *args) {
    PyObject *list;
    fst_workspace *workspace = PyArg_ParseTuple(args, "O!", &PyList_Type, &list) ? acquire(self) : NULL;
    if (!workspace) return NULL;
    size_t count = (size_t)PyList_GET_SIZE(list);
    const Kind *kinds = numbers_of(workspace, &workspace->kinds, sizeof(Kind), list, self->model->listed_tags.size);
    return release(self, workspace, list_of(kinds ? fst_walk(workspace, kinds, count + 1) : NULL, sizeof(u16), count));
}

static PyObject *engine_added_tags(Engine *self, PyObject *args) {
    const fst_model *m = self->model;
    PyObject *kind_list, *tag_list;
    if (!PyArg_ParseTuple(args, "O!O!", &PyList_Type, &kind_list, &PyList_Type, &tag_list)) return NULL;
    Py_ssize_t count = PyList_GET_SIZE(kind_list);
    if (count != PyList_GET_SIZE(tag_list)) return PyErr_Format(PyExc_ValueError, "the lengths differ");
    fst_workspace *workspace = acquire(self);
    if (!workspace) return NULL;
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
    return release(self, workspace, result);
}

static PyObject *engine_tag_block(Engine *self, PyObject *args) {
    fst_workspace *workspace = acquire(self);
    return workspace ? release(self, workspace, fst_python_tag_block(workspace, args)) : NULL;
}

static PyObject *engine_tag_text(Engine *self, PyObject *args) {
    fst_workspace *workspace = acquire_for_words(self);
    return workspace ? release(self, workspace, fst_python_tag_text(workspace, self->tag_names, args)) : NULL;
}

static PyObject *engine_last_sentence(Engine *self, PyObject *args) {
    fst_workspace *workspace = acquire(self);
    return workspace ? release(self, workspace, fst_python_last_sentence(workspace, args)) : NULL;
}

static PyObject *engine_annotator(Engine *self, PyObject *unused) {
    return fst_python_annotator((PyObject *)self, self->model, self->tag_names);
}

/* Workspaces remember words and how to split, so these two come before the first of them. */
static int is_unused(Engine *self) {
    if (self->lender) PyErr_SetString(PyExc_RuntimeError, "this engine has tagged already");
    return !self->lender;
}

/* With no words it only prepares for fixed tags, which it may do at any time. */
static PyObject *engine_set_words(Engine *self, PyObject *args) {
    PyObject *words;
    if (!PyArg_ParseTuple(args, "O!", &PyDict_Type, &words)) return NULL;
    int has_words = PyDict_Size(words) > 0;
    if (!has_words && self->model->own.kinds) Py_RETURN_NONE;
    if ((has_words && !is_unused(self)) || !fst_python_set_words(self->model, words)) return NULL;
    if (has_words) self->words = Py_NewRef(words);
    Py_RETURN_NONE;
}

static PyObject *engine_keep_hyphens(Engine *self, PyObject *unused) {
    if (!is_unused(self)) return NULL;
    fst_keep_hyphens(self->model);
    Py_RETURN_NONE;
}

static PyObject *engine_new(PyTypeObject *type, PyObject *args, PyObject *keywords) {
    PyObject *image;
    const char *error;
    Engine *self = PyArg_ParseTuple(args, "O", &image) ? (Engine *)type->tp_alloc(type, 0) : NULL;
    if (!self) return NULL;
    self->image = PyMemoryView_GetContiguous(image, PyBUF_READ, 'C');
    if (!self->image) return Py_DECREF(self), NULL;
    const Py_buffer *view = PyMemoryView_GET_BUFFER(self->image);
    self->model = fst_open(view->buf, (size_t)view->len, &error);
    if (self->model) {
        self->flags = self->model->flags;
        self->tag_names = PyTuple_New(self->model->tag_count);
    } else {
        PyErr_SetString(PyExc_ValueError, error);
    }
    for (u32 tag = 0; self->tag_names && tag < self->model->tag_count; tag++) {
        fst_string name = tag_name(self->model, tag);
        PyObject *string = PyUnicode_DecodeUTF8(name.start, (Py_ssize_t)name.length, "surrogatepass");
        if (string)
            PyTuple_SET_ITEM(self->tag_names, tag, string);
        else
            Py_CLEAR(self->tag_names);
    }
    if (!self->tag_names) Py_CLEAR(self);
    return (PyObject *)self;
}

/* tagger.tag is a method of the engine, and Pool.map pickles it together with the engine. */
static PyObject *engine_reduce(Engine *self, PyObject *unused) {
    PyObject *module = PyImport_ImportModule("fst_tagger.runtime.tagger");
    PyObject *open = module ? PyObject_GetAttrString(module, "open_engine") : NULL;
    Py_XDECREF(module);
    PyObject *words = self->words ? self->words : Py_None;
    return open ? Py_BuildValue("N(NOi)", open, PyBytes_FromObject(self->image), words, self->model->keep_hyphens)
                : NULL;
}

static void engine_free(Engine *self) {
    for (fst_workspace *workspace; (workspace = self->idle);) {
        self->idle = workspace->next_idle;
        fst_workspace_free(workspace);
    }
    fst_workspace_free(self->lender);
    fst_close(self->model);
    Py_XDECREF(self->image);
    Py_XDECREF(self->tag_names);
    Py_XDECREF(self->words);
    Py_TYPE(self)->tp_free(self);
}

static PyMethodDef engine_methods[] = {
    {"tags", (PyCFunction)engine_tags, METH_O, "The tags of one sentence's tokens."},
    {"tag", (PyCFunction)engine_tag, METH_O, "One sentence's tokens, each paired with its tag."},
    {"tag_sents", (PyCFunction)engine_tag_sents, METH_O, "What tag() returns, for each sentence."},
    {"__reduce__", (PyCFunction)engine_reduce, METH_NOARGS, NULL},
    {"set_words", (PyCFunction)engine_set_words, METH_VARARGS, NULL},
    {"keep_hyphens", (PyCFunction)engine_keep_hyphens, METH_NOARGS, NULL},
    {"kinds", (PyCFunction)engine_kinds, METH_VARARGS, NULL},
    {"is_listed", (PyCFunction)engine_is_listed, METH_O, NULL},
    {"walk", (PyCFunction)engine_walk, METH_VARARGS, NULL},
    {"added_tags", (PyCFunction)engine_added_tags, METH_VARARGS, NULL},
    {"tag_block", (PyCFunction)engine_tag_block, METH_VARARGS, NULL},
    {"tag_text", (PyCFunction)engine_tag_text, METH_VARARGS, NULL},
    {"annotator", (PyCFunction)engine_annotator, METH_NOARGS, NULL},
    {"last_sentence", (PyCFunction)engine_last_sentence, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyMemberDef engine_members[] = {
    {"tag_names", T_OBJECT_EX, offsetof(Engine, tag_names), READONLY, NULL},
    {"flags", T_UINT, offsetof(Engine, flags), READONLY, NULL},
    {NULL, 0, 0, 0, NULL},
};

static PyTypeObject engine_type = {
    PyVarObject_HEAD_INIT(NULL, 0).tp_name = "fst_tagger.runtime._native.Engine",
    .tp_basicsize = sizeof(Engine),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = engine_new,
    .tp_dealloc = (destructor)engine_free,
    .tp_methods = engine_methods,
    .tp_members = engine_members,
};

static PyMethodDef functions[] = {
    {"count_newlines", fst_python_count_newlines, METH_O, NULL},
    {"plain_lines", fst_python_plain_lines, METH_O, NULL},
    {"numbered", fst_python_numbered, METH_VARARGS, NULL},
    {"large_buffer", fst_python_large_buffer, METH_O, NULL},
    {NULL, NULL, 0, NULL},
};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_native", .m_size = -1, .m_methods = functions};

PyMODINIT_FUNC PyInit__native(void) {
    PyObject *module = PyModule_Create(&definition);
    if (module && (PyModule_AddType(module, &engine_type) || PyType_Ready(&fst_python_annotator_type))) Py_CLEAR(module);
#ifdef Py_GIL_DISABLED
    if (module && PyUnstable_Module_SetGIL(module, Py_MOD_GIL_NOT_USED)) Py_CLEAR(module);
#endif
    return module;
}
