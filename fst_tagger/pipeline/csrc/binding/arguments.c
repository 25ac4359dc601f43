#include "arguments.h"

#include "../../../csrc/utf8.h"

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
PyObject *fst_as_sequence(PyObject *words) {
    if (PyList_CheckExact(words)) return HAS_GIL ? Py_NewRef(words) : PySequence_List(words);
    if (is_text(words) || is_missing(words, "expected a list of tokens")) return NULL;
    return PySequence_Fast(words, "expected a list of tokens");
}

int fst_as_utf8(Memory *memory, Buffer *buffer, PyObject *word, fst_string *utf8) {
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
    u8 *out = fst_reserve(memory, buffer, 4 * count);
    if (!out) return 0;
    utf8->start = (const char *)out;
    utf8->length = 0;
    for (size_t i = 0; i < count; i++)
        utf8->length += fst_put_point(out + utf8->length, PyUnicode_READ_CHAR(word, i));
    return 1;
}

PyObject *fst_private_list(PyObject *argument) {
    if (PyList_CheckExact(argument)) return PySequence_List(argument);
    return is_text(argument) || is_missing(argument, "expected a list of tokens") ? NULL : PySequence_List(argument);
}
