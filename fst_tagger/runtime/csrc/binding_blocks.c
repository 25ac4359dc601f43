#include "binding_blocks.h"

#include "binding_annotator.h"
#include "convert.h"

static int is_alnum_to_python(u32 point) { return Py_UNICODE_ISALNUM(point); }

PyObject *fst_python_tag_block(fst_workspace *workspace, PyObject *args) {
    PyObject *block, *annotator = Py_None;
    unsigned long long first_character = 0;
    Conversion conversion = {.is_alnum = is_alnum_to_python};
    if (!PyArg_ParseTuple(args, "Sii|KO", &block, &conversion.input, &conversion.output, &first_character, &annotator))
        return NULL;
    if (Py_IS_TYPE(annotator, &fst_python_annotator_type)) conversion.annotator = fst_annotator_within(annotator);
    if (annotator != Py_None && (!conversion.annotator || conversion.annotator->model != workspace->model))
        return PyErr_Format(PyExc_TypeError, "expected an annotator of this engine");
    if ((unsigned)conversion.input > READS_JSONL || ((unsigned)conversion.output & ~FST_K_BEST) > WRITES_JSONL)
        return PyErr_Format(PyExc_ValueError, "no such format");
    conversion.first_character = first_character;
    fst_string text = {PyBytes_AS_STRING(block), (size_t)PyBytes_GET_SIZE(block)}, tagged;
    PyThreadState *thread = PyEval_SaveThread();
    fst_status status = fst_convert_block(workspace, text, &conversion, &tagged);
    PyEval_RestoreThread(thread);
    if (status == FST_OK) return PyBytes_FromStringAndSize(tagged.start, (Py_ssize_t)tagged.length);
    if (status == FST_NO_TAG) Py_RETURN_NONE;
    return PyErr_Format(PyExc_ValueError, "this model cannot tag this block");
}

/* Composing leaves alone all below U+0300, the punctuation from U+2002 to U+207F, and the emoji. */
static int may_compose(const u8 *at, const u8 *end) {
    u8 highest = 0;
    for (const u8 *byte = at; byte < end; byte++) highest = *byte > highest ? *byte : highest;
    for (; highest >= 0xCC && at < end; at++) {
        if (*at < 0xCC) continue;
        if (end - at < 3) return 1;
        int is_punctuation = *at == 0xE2 && (at[1] == 0x81 || (at[1] == 0x80 && at[2] > 0x81));
        if (!is_punctuation && !(*at == 0xF0 && at[1] == 0x9F)) return 1;
    }
    return 0;
}

static size_t spell(u8 *digits, u64 number) {
    Pen pen = {digits, digits + SPARE_BYTES};
    put_number(&pen, number);
    return (size_t)(pen.at - digits);
}

PyObject *fst_python_numbered(PyObject *module, PyObject *args) {
    const u8 *text;
    Py_ssize_t size;
    unsigned long long number;
    if (!PyArg_ParseTuple(args, "y#K", &text, &size, &number)) return NULL;
    const u8 *end = text + size;
    u8 digits[SPARE_BYTES];
    Py_ssize_t room = size;
    u64 last = number;
    for (const u8 *at = text; (at = memchr(at, NUMBER_TO_COME, (size_t)(end - at))); at++)
        room += (Py_ssize_t)spell(digits, ++last) - 1;
    PyObject *result = PyBytes_FromStringAndSize(NULL, room), *doubtful = result ? PyList_New(0) : NULL;
    if (!doubtful) return Py_XDECREF(result), NULL;
    u8 *start = (u8 *)PyBytes_AS_STRING(result);
    Pen pen = {start, start + room};
    for (const u8 *at = text, *stop; at < end; at = stop + 1) {
        if (!(stop = memchr(at, NUMBER_TO_COME, (size_t)(end - at)))) stop = end;
        if (may_compose(at, stop)) {
            PyObject *range = Py_BuildValue("nn", (Py_ssize_t)(pen.at - start), (Py_ssize_t)(pen.at - start + (stop - at)));
            int failed = !range || PyList_Append(doubtful, range);
            Py_XDECREF(range);
            if (failed) return Py_DECREF(result), Py_DECREF(doubtful), NULL;
        }
        put_bytes(&pen, at, (size_t)(stop - at));
        if (stop < end) put_bytes(&pen, digits, spell(digits, ++number));
    }
    return Py_BuildValue("NKN", result, number, doubtful);
}
