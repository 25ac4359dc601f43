/* The CPython binding's methods for raw text. engine.py says what they do. */
#include "binding_text.h"

#include "binding_versions.h"

enum { WORTH_RELEASING = 1 << 12 }; /* bytes */

/* Makes tokens in order, and counts characters on the way. */
typedef struct {
    PyObject *text, *tag_names;
    PyTypeObject *type;
    const u8 *utf8; /* NULL for ASCII */
    size_t byte;
    Py_ssize_t character;
} Maker;

static Py_ssize_t character_at(Maker *maker, size_t byte) {
    if (!maker->utf8) return (Py_ssize_t)byte;
    while (maker->byte < byte) maker->character += (maker->utf8[maker->byte++] & 0xC0) != 0x80;
    return maker->character;
}

static PyObject *token_of(Maker *maker, Span span, u16 tag) {
    Py_ssize_t start = character_at(maker, span.start), end = character_at(maker, span.start + span.length);
    PyObject *token = new_tuple_of_type(maker->type, 4);
    if (!token) return NULL;
    PyObject_GC_UnTrack(token); /* strings and ints form no cycles */
    PyObject *fields[] = {PyUnicode_Substring(maker->text, start, end),
                          Py_NewRef(PyTuple_GET_ITEM(maker->tag_names, tag)), PyLong_FromSsize_t(start),
                          PyLong_FromSsize_t(end)};
    for (int i = 0; i < 4; i++) PyTuple_SET_ITEM(token, i, fields[i]);
    if (!fields[0] || !fields[2] || !fields[3]) Py_CLEAR(token);
    return token;
}

static int add_sentences(Maker *maker, PyObject *result, const Span *spans, const u16 *tags, size_t count) {
    int collecting = pause_collector(), sound = 1;
    for (size_t start = 0, end; sound && start < count; start = end + 1) {
        for (end = start; spans[end].length;) end++;
        PyObject *sentence = PyList_New((Py_ssize_t)(end - start));
        for (size_t i = start; sentence && i < end; i++) {
            PyObject *token = token_of(maker, spans[i], tags[i]);
            if (token)
                PyList_SET_ITEM(sentence, (Py_ssize_t)(i - start), token);
            else
                Py_CLEAR(sentence);
        }
        sound = sentence && !PyList_Append(result, sentence);
        Py_XDECREF(sentence);
    }
    resume_collector(collecting);
    return sound;
}

static const u8 *copy_in(fst_workspace *workspace, PyObject *bytes, size_t *size) {
    fst_string text = {PyBytes_AS_STRING(bytes), *size = (size_t)PyBytes_GET_SIZE(bytes)};
    if (*size <= (size_t)MAX_BYTES + MAX_BYTES / 2) return fst_padded(workspace, text);
    return (const u8 *)PyErr_Format(PyExc_OverflowError, "the text is too long");
}

PyObject *fst_python_tag_text(fst_workspace *workspace, PyObject *tag_names, PyObject *args) {
    Maker maker = {.tag_names = tag_names};
    int lines;
    if (!PyArg_ParseTuple(args, "UpO!", &maker.text, &lines, &PyType_Type, &maker.type)) return NULL;
    if (!PyType_IsSubtype(maker.type, &PyTuple_Type)) return PyErr_Format(PyExc_TypeError, "not a tuple type");
    PyObject *bytes = PyUnicode_AsEncodedString(maker.text, "utf-8", "surrogatepass");
    size_t size = 0;
    const u8 *text = bytes ? copy_in(workspace, bytes, &size) : NULL;
    Py_XDECREF(bytes);
    PyObject *result = text ? PyList_New(0) : NULL;
    if (!PyUnicode_IS_ASCII(maker.text)) maker.utf8 = text;
    for (size_t position = 0; result && position < size;) {
        PyThreadState *thread = size - position < WORTH_RELEASING ? NULL : PyEval_SaveThread();
        size_t count = fst_split_text(workspace, text, size, &position, lines);
        const Kind *kinds = fst_look_up(workspace, count);
        const u16 *tags = kinds ? fst_walk(workspace, kinds, count) : NULL;
        if (thread) PyEval_RestoreThread(thread);
        if (workspace->out_of_memory || !add_sentences(&maker, result, workspace->spans.at, tags, count) ||
            PyErr_CheckSignals())
            Py_CLEAR(result);
    }
    return result;
}

PyObject *fst_python_last_sentence(fst_workspace *workspace, PyObject *args) {
    PyObject *bytes;
    int lines;
    size_t size, last = 0;
    const u8 *text = PyArg_ParseTuple(args, "Sp", &bytes, &lines) ? copy_in(workspace, bytes, &size) : NULL;
    if (!text) return NULL;
    for (size_t position = 0; position < size && !workspace->out_of_memory;) {
        size_t first = fst_split_text(workspace, text, size, &position, lines);
        const Span *spans = workspace->spans.at;
        if (!first--) continue;
        while (first && spans[first - 1].length) first--;
        last = spans[first].start;
    }
    return PyLong_FromSize_t(last);
}
