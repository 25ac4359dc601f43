/* The CPython binding of lemmas and features. annotator.py says what its methods do. */
#include "binding_annotator.h"

#include <structmember.h>

#include "annotate.h"
#include "binding_files.h"
#include "binding_versions.h"

enum { TOKEN_FIELDS = 4, WORD_FIELDS = 7 };

/* No Python code runs during a call, so where there is a GIL it guards the annotator. */
typedef struct {
    PyObject_HEAD
    PyObject *engine, *tag_numbers, *strings;
    unsigned flags;
    fst_annotator *annotator;
    Lock lock;
} Annotator;

static PyObject *decoded(const void *start, size_t length) {
    return PyUnicode_DecodeUTF8(start, (Py_ssize_t)length, "surrogatepass");
}

/* Copies one word into the workspace's text, at *size. */
static int copy_word(fst_workspace *w, PyObject *word, size_t *size, Span *span) {
    size_t count = (size_t)PyUnicode_GET_LENGTH(word), length = 0;
    if (count > MAX_BYTES / 4 || *size > MAX_BYTES) return PyErr_NoMemory(), 0;
    u8 *out = fst_reserve(w, &w->text, *size + 4 * count + PADDING);
    if (!out) return PyErr_NoMemory(), 0;
    out += *size;
    if (PyUnicode_IS_ASCII(word))
        memcpy(out, PyUnicode_DATA(word), length = count);
    else
        for (size_t i = 0; i < count; i++) length += fst_put_point(out + length, PyUnicode_READ_CHAR(word, i));
    memset(out + length, 0, sizeof(Key));
    *span = (Span){(u32)*size, (u32)length};
    *size += length;
    return 1;
}

static const Annotation *annotate_tokens(Annotator *self, PyObject *tokens) {
    fst_workspace *w = self->annotator->workspace;
    size_t count = (size_t)PyList_GET_SIZE(tokens), size = 0;
    Span *spans = fst_reserve(w, &w->spans, (count + 1) * sizeof *spans);
    u16 *tags = fst_reserve(w, &w->tags, (count + 1) * sizeof *tags);
    if (!spans || !tags) return (Annotation *)PyErr_NoMemory();
    for (size_t i = 0; i < count; i++) {
        PyObject *token = PyList_GET_ITEM(tokens, (Py_ssize_t)i), *number = NULL;
        if (PyTuple_Check(token) && PyTuple_GET_SIZE(token) == TOKEN_FIELDS &&
            PyUnicode_Check(PyTuple_GET_ITEM(token, 0)) && PyUnicode_CheckExact(PyTuple_GET_ITEM(token, 1)))
            number = PyDict_GetItem(self->tag_numbers, PyTuple_GET_ITEM(token, 1));
        if (!number) return (Annotation *)PyErr_Format(PyExc_TypeError, "expected a token with one of the model's tags");
        tags[i] = (u16)PyLong_AsLong(number);
        if (!copy_word(w, PyTuple_GET_ITEM(token, 0), &size, spans + i)) return NULL;
    }
    spans[count] = (Span){0, 0};
    tags[count] = 0;
    const Annotation *found = fst_annotate_spans(self->annotator, w->text.at, spans, tags, count ? count + 1 : 0);
    return found ? found : (Annotation *)PyErr_NoMemory();
}

/* Most words are their own lemma, and then need no new string. */
static PyObject *lemma_of(const Annotator *self, PyObject *word, Annotation found) {
    const char *lemma = (const char *)self->annotator->lemmas.at + found.lemma;
    if (!(self->flags & HAS_LEMMAS)) return Py_NewRef(Py_None);
    int is_word = PyUnicode_IS_ASCII(word) && (size_t)PyUnicode_GET_LENGTH(word) == found.lemma_length &&
                  !memcmp(PyUnicode_DATA(word), lemma, found.lemma_length);
    return is_word ? Py_NewRef(word) : decoded(lemma, found.lemma_length);
}

static PyObject *word_of(const Annotator *self, PyTypeObject *type, PyObject *token, Annotation found) {
    const fst_annotator *a = self->annotator;
    PyObject *text = PyTuple_GET_ITEM(token, 0), *tag = PyTuple_GET_ITEM(token, 1);
    PyObject *lemma = lemma_of(self, text, found), *word = lemma ? new_tuple_of_type(type, WORD_FIELDS) : NULL;
    if (word) {
        PyObject *other = PyTuple_GET_ITEM(self->strings, string_of_analysis(a, found.analysis, OTHER_TAG));
        PyObject *features = PyTuple_GET_ITEM(self->strings, string_of_analysis(a, found.analysis, FEATURES));
        if (!PyUnicode_GET_LENGTH(other)) other = Py_None;
        int is_upos = a->model->flags & UPOS_TAGS;
        PyObject *fields[] = {text, PyTuple_GET_ITEM(token, 2), PyTuple_GET_ITEM(token, 3), lemma,
                              is_upos ? tag : other, is_upos ? other : tag, features};
        for (int i = 0; i < WORD_FIELDS; i++) PyTuple_SET_ITEM(word, i, Py_NewRef(fields[i]));
        if (PyUnicode_CheckExact(text)) PyObject_GC_UnTrack(word); /* strings and ints form no cycles */
    }
    Py_XDECREF(lemma);
    return word;
}

static PyObject *annotator_words(Annotator *self, PyObject *args) {
    PyObject *tokens;
    PyTypeObject *type;
    if (!PyArg_ParseTuple(args, "O!O!", &PyList_Type, &tokens, &PyType_Type, &type)) return NULL;
    if (!PyType_IsSubtype(type, &PyTuple_Type)) return PyErr_Format(PyExc_TypeError, "not a tuple type");
    take_lock(&self->lock);
    int collecting = pause_collector();
    const Annotation *found = annotate_tokens(self, tokens);
    PyObject *words = found ? PyList_New(PyList_GET_SIZE(tokens)) : NULL;
    for (Py_ssize_t i = 0; words && i < PyList_GET_SIZE(words); i++) {
        PyObject *word = word_of(self, type, PyList_GET_ITEM(tokens, i), found[i]);
        if (word)
            PyList_SET_ITEM(words, i, word);
        else
            Py_CLEAR(words);
    }
    resume_collector(collecting);
    drop_lock(&self->lock);
    return words;
}

static int make_names(Annotator *self, PyObject *tag_names) {
    const fst_annotator *a = self->annotator;
    self->strings = PyTuple_New((Py_ssize_t)a->starts.size - 1);
    for (u32 i = 0; self->strings && i < a->starts.size - 1; i++) {
        fst_string string = annotation_string(a, i);
        PyObject *name = decoded(string.start, string.length);
        if (!name) return 0;
        PyTuple_SET_ITEM(self->strings, i, name);
    }
    int sound = self->strings && (self->tag_numbers = PyDict_New());
    for (Py_ssize_t tag = 0; sound && tag < PyTuple_GET_SIZE(tag_names); tag++) {
        PyObject *number = PyLong_FromSsize_t(tag);
        sound = number && !PyDict_SetItem(self->tag_numbers, PyTuple_GET_ITEM(tag_names, tag), number);
        Py_XDECREF(number);
    }
    return sound;
}

PyObject *fst_python_annotator(PyObject *engine, const fst_model *model, PyObject *tag_names) {
    Annotator *self = (Annotator *)PyType_GenericAlloc(&fst_python_annotator_type, 0);
    const char *error;
    if (!self) return NULL;
    self->engine = Py_NewRef(engine);
    if ((self->annotator = fst_annotator_new(model, &error))) {
        self->flags = self->annotator->counts.at[0];
        fst_ask_for_huge_pages(self->annotator->cache, ANNOTATED_BYTES);
    } else {
        PyErr_SetString(PyExc_ValueError, error);
    }
    if (!self->annotator || !make_names(self, tag_names)) Py_CLEAR(self);
    return (PyObject *)self;
}

fst_annotator *fst_annotator_within(PyObject *object) { return ((Annotator *)object)->annotator; }

static void annotator_free(Annotator *self) {
    fst_annotator_free(self->annotator);
    Py_XDECREF(self->engine);
    Py_XDECREF(self->tag_numbers);
    Py_XDECREF(self->strings);
    Py_TYPE(self)->tp_free(self);
}

static PyMethodDef annotator_methods[] = {
    {"words", (PyCFunction)annotator_words, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyMemberDef annotator_members[] = {
    {"flags", T_UINT, offsetof(Annotator, flags), READONLY, NULL},
    {NULL, 0, 0, 0, NULL},
};

PyTypeObject fst_python_annotator_type = {
    PyVarObject_HEAD_INIT(NULL, 0).tp_name = "fst_tagger.runtime._native.Annotator",
    .tp_basicsize = sizeof(Annotator),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_dealloc = (destructor)annotator_free,
    .tp_methods = annotator_methods,
    .tp_members = annotator_members,
};
