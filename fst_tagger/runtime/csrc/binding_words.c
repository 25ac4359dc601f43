/* Hands a dict of own words to fst_set_words. */
#include "binding_words.h"

/* The list `held` keeps the bytes alive. */
static int encode_into(PyObject *held, PyObject *text, fst_string *utf8) {
    PyObject *bytes = PyUnicode_AsEncodedString(text, "utf-8", "surrogatepass");
    int sound = bytes && !PyList_Append(held, bytes);
    if (sound) *utf8 = (fst_string){PyBytes_AS_STRING(bytes), (size_t)PyBytes_GET_SIZE(bytes)};
    Py_XDECREF(bytes);
    return sound;
}

int fst_python_set_words(fst_model *model, PyObject *words) {
    PyObject *pairs = PyDict_Items(words), *held = pairs ? PyList_New(0) : NULL;
    size_t count = held ? (size_t)PyList_GET_SIZE(pairs) : 0;
    fst_string *strings = held ? calloc(2 * count + 1, sizeof *strings) : NULL;
    int sound = strings != NULL;
    if (held && !strings) PyErr_NoMemory();
    for (size_t i = 0; sound && i < count; i++) {
        PyObject *pair = PyList_GET_ITEM(pairs, (Py_ssize_t)i);
        sound = encode_into(held, PyTuple_GET_ITEM(pair, 0), strings + i) &&
                encode_into(held, PyTuple_GET_ITEM(pair, 1), strings + count + i);
    }
    const char *cause = sound ? fst_set_words(model, strings, strings + count, count) : NULL;
    if (cause) PyErr_SetString(PyExc_ValueError, cause);
    free(strings);
    Py_XDECREF(held);
    Py_XDECREF(pairs);
    return sound && !cause;
}
