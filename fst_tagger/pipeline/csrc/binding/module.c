/* The CPython module fst_tagger.pipeline._native. runtime/engine.py says what an Engine's methods do. */
#include "blocks.h"
#include "bytes.h"
#include "conllu_pieces.h"
#include "objects.h"
#include "sentence.h"

#include "../../../runtime/csrc/own_words.h"

#include <structmember.h>

/* The list `held` keeps the bytes alive. */
static int encode_into(PyObject *held, PyObject *text, fst_string *utf8) {
    if (PyUnicode_Check(text) && PyUnicode_IS_ASCII(text))
        return *utf8 = (fst_string){PyUnicode_DATA(text), (size_t)PyUnicode_GET_LENGTH(text)}, 1;
    PyObject *bytes = PyUnicode_AsEncodedString(text, "utf-8", "surrogatepass");
    int sound = bytes && !PyList_Append(held, bytes);
    if (sound) *utf8 = (fst_string){PyBytes_AS_STRING(bytes), (size_t)PyBytes_GET_SIZE(bytes)};
    Py_XDECREF(bytes);
    return sound;
}

typedef const char *Setter(fst_model *, const fst_string *, const fst_string *, size_t);

/* Gives a dict's keys and values to `set`. Returns -1 after raising, and 0 if the model has no place for lemmas. */
static int set_from_dict(Setter *set, fst_model *model, PyObject *words) {
    PyObject *held = PyList_New(0), *key, *value;
    Py_ssize_t next = 0;
    size_t count = (size_t)PyDict_Size(words);
    fst_string *strings = held ? calloc(2 * count + 1, sizeof *strings) : NULL;
    int sound = strings != NULL;
    if (held && !strings) PyErr_NoMemory();
    for (size_t i = 0; sound && i < count && PyDict_Next(words, &next, &key, &value); i++)
        sound = encode_into(held, key, strings + i) && encode_into(held, value, strings + count + i);
    const char *cause = sound ? set(model, strings, strings + count, count) : NULL;
    if (cause && cause != fst_lacks_lemmas) PyErr_SetString(PyExc_ValueError, cause);
    free(strings);
    Py_XDECREF(held);
    return cause == fst_lacks_lemmas ? 0 : sound && !cause ? 1 : -1;
}

/* Workspaces remember words and how to split, so these three come before the first of them. */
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
    if ((has_words && !is_unused(self)) || set_from_dict(fst_set_words, self->model, words) < 0) return NULL;
    if (has_words) self->words = Py_NewRef(words);
    Py_RETURN_NONE;
}

static PyObject *engine_set_lemmas(Engine *self, PyObject *args) {
    PyObject *lemmas;
    if (!PyArg_ParseTuple(args, "O!", &PyDict_Type, &lemmas) || !is_unused(self)) return NULL;
    int taken = set_from_dict(fst_set_lemmas, self->model, lemmas);
    return taken < 0 ? NULL : PyBool_FromLong(taken);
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
    if (self->model)
        self->flags = self->model->flags, self->tag_names = fst_decode_names(&self->model->tags);
    else
        PyErr_SetString(PyExc_ValueError, error);
    if (self->tag_names) self->model_tags = PyTuple_GetSlice(self->tag_names, 0, self->model->tag_count);
    if (!self->model_tags || !(self->phrase_keys[0] = PyUnicode_InternFromString("text")) ||
        !(self->phrase_keys[1] = PyUnicode_InternFromString("annotate")))
        Py_CLEAR(self);
    return (PyObject *)self;
}

/* In earlier releases tagger.tag was a method of the engine. One from their pickles can be pickled again. */
static PyObject *engine_reduce(Engine *self, PyObject *unused) {
    PyObject *module = PyImport_ImportModule("fst_tagger.pipeline.tagger");
    PyObject *open = module ? PyObject_GetAttrString(module, "open_engine") : NULL;
    Py_XDECREF(module);
    PyObject *words = self->words ? self->words : Py_None;
    return open ? Py_BuildValue("N(NOi)", open, PyBytes_FromObject(self->image), words,
                                self->model->splitting.keep_hyphens)
                : NULL;
}

static void engine_free(Engine *self) {
    fst_free_workers(self);
    fst_close(self->model);
    Py_XDECREF(self->image);
    Py_XDECREF(self->tag_names);
    Py_XDECREF(self->model_tags);
    Py_XDECREF(self->words);
    for (int i = 0; i < 2; i++) Py_XDECREF(self->phrase_keys[i]);
    Py_TYPE(self)->tp_free(self);
}

/* Own rules are a step, and so need a batch. */
static PyObject *engine_tags(Engine *self, PyObject *words) {
    return self->model->own_rules ? fst_tag_one_list(self, words, 0) : fst_engine_tags(self, words);
}

static PyObject *engine_tag(Engine *self, PyObject *words) {
    return self->model->own_rules ? fst_tag_one_list(self, words, 1) : fst_engine_tag(self, words);
}

static PyMethodDef engine_methods[] = {
    {"tags", (PyCFunction)engine_tags, METH_O, NULL},
    {"tag", (PyCFunction)engine_tag, METH_O, NULL},
    {"tag_sents", (PyCFunction)fst_engine_tag_sents, METH_O, NULL},
    {"kinds", (PyCFunction)fst_engine_kinds, METH_VARARGS, NULL},
    {"is_listed", (PyCFunction)fst_engine_is_listed, METH_O, NULL},
    {"walk", (PyCFunction)fst_engine_walk, METH_VARARGS, NULL},
    {"added_tags", (PyCFunction)fst_engine_added_tags, METH_VARARGS, NULL},
    {"objects", (PyCFunction)(void (*)(void))fst_engine_objects, METH_FASTCALL, NULL},
    {"run", (PyCFunction)(void (*)(void))fst_engine_run, METH_VARARGS | METH_KEYWORDS, NULL},
    {"last_sentence", (PyCFunction)fst_engine_last_sentence, METH_VARARGS, NULL},
    {"may_be_in_term", (PyCFunction)fst_engine_may_be_in_term, METH_VARARGS, NULL},
    {"__reduce__", (PyCFunction)engine_reduce, METH_NOARGS, NULL},
    {"set_words", (PyCFunction)engine_set_words, METH_VARARGS, NULL},
    {"set_lemmas", (PyCFunction)engine_set_lemmas, METH_VARARGS, NULL},
    {"keep_hyphens", (PyCFunction)engine_keep_hyphens, METH_NOARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyMemberDef engine_members[] = {
    {"tag_names", T_OBJECT_EX, offsetof(Engine, model_tags), READONLY, NULL},
    {"all_tag_names", T_OBJECT_EX, offsetof(Engine, tag_names), READONLY, NULL},
    {"flags", T_UINT, offsetof(Engine, flags), READONLY, NULL},
    {NULL, 0, 0, 0, NULL},
};

static PyTypeObject engine_type = {
    PyVarObject_HEAD_INIT(NULL, 0).tp_name = "fst_tagger.pipeline._native.Engine",
    .tp_basicsize = sizeof(Engine),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = engine_new,
    .tp_dealloc = (destructor)engine_free,
    .tp_methods = engine_methods,
    .tp_members = engine_members,
};

/* A direct subclass of list looks up __getitem__ on each use, which is slow. A subclass of this does not. */
static PyMappingMethods list_mapping;
static PyTypeObject list_type = {
    PyVarObject_HEAD_INIT(NULL, 0).tp_name = "fst_tagger.pipeline._native.List",
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE,
    .tp_as_mapping = &list_mapping,
};

static int add_list_type(PyObject *module) {
    list_type.tp_base = &PyList_Type;
    list_mapping.mp_subscript = PyList_Type.tp_as_mapping->mp_subscript;
    return PyModule_AddType(module, &list_type);
}

static PyMethodDef functions[] = {
    {"count_newlines", fst_python_count_newlines, METH_O, NULL},
    {"plain_lines", fst_python_plain_lines, METH_O, NULL},
    {"count_characters", fst_python_count_characters, METH_O, NULL},
    {"whole_rows", fst_python_whole_rows, METH_VARARGS, NULL},
    {"numbered", fst_python_numbered, METH_VARARGS, NULL},
    {"doubtful_lines", fst_python_doubtful_lines, METH_VARARGS, NULL},
    {"renumber", fst_python_renumber, METH_VARARGS, NULL},
    {"large_buffer", fst_python_large_buffer, METH_O, NULL},
    {NULL, NULL, 0, NULL},
};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_native", .m_size = -1, .m_methods = functions};

PyMODINIT_FUNC PyInit__native(void) {
    PyObject *module = PyModule_Create(&definition);
    if (module && (PyModule_AddType(module, &engine_type) || add_list_type(module) || PyType_Ready(&fst_owner_type)))
        Py_CLEAR(module);
#ifdef Py_GIL_DISABLED
    if (module && PyUnstable_Module_SetGIL(module, Py_MOD_GIL_NOT_USED)) Py_CLEAR(module);
#endif
    return module;
}
