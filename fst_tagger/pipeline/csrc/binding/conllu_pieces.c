#include "conllu_pieces.h"

#include "../../../csrc/vector.h"
#include "../../../formats/writers/csrc/conllu_writer.h"
#include "../../../formats/writers/csrc/values.h"
#include "bytes.h"

enum { STRIDE = 512, FIRST_COMPOSING_BYTE = 0xCC };

static PyObject *with_numbers(const u8 *at, const u8 *end, unsigned long long *last) {
    Memory memory = {.ran_out = 0};
    Buffer output = {NULL, 0};
    size_t size = 0;
    for (const u8 *stop; at < end; at = stop ? stop + 1 : end) {
        stop = memchr(at, NUMBER_TO_COME, (size_t)(end - at));
        u8 *start = fst_reserve(&memory, &output, size + (size_t)(end - at) + SPARE_BYTES);
        if (!start) return free(output.at), PyErr_NoMemory();
        Pen pen = {start + size, NULL};
        put_bytes(&pen, at, (size_t)((stop ? stop : end) - at));
        if (stop) put_number(&pen, ++*last);
        size = (size_t)(pen.at - start);
    }
    PyObject *result = fst_hand_over(&output, size);
    free(output.at);
    return result;
}

PyObject *fst_python_numbered(PyObject *module, PyObject *args) {
    Py_buffer text;
    unsigned long long last;
    if (!PyArg_ParseTuple(args, "y*K", &text, &last)) return NULL;
    const u8 *start = text.buf;
    int has_gaps = memchr(start, NUMBER_TO_COME, (size_t)text.len) != NULL;
    PyObject *result = has_gaps ? with_numbers(start, start + text.len, &last) : Py_NewRef(text.obj);
    PyBuffer_Release(&text);
    return Py_BuildValue("NK", result, last);
}

/* Composing leaves alone all below U+0300, the punctuation from U+2002 to U+207F, and the emoji. */
static int may_compose(const u8 *at, const u8 *end) {
    if (*at < FIRST_COMPOSING_BYTE || end - at < 3) return *at >= FIRST_COMPOSING_BYTE;
    int is_punctuation = *at == 0xE2 && (at[1] == 0x81 || (at[1] == 0x80 && at[2] > 0x81));
    return !is_punctuation && !(*at == 0xF0 && at[1] == 0x9F);
}

static const u8 *next_that_may_compose(const u8 *at, const u8 *end) {
    for (; end - at >= STRIDE; at += STRIDE) {
        u64 seen[4] = {0}; /* side by side, which compilers turn into vector instructions */
        for (int i = 0; i < STRIDE; i += 32)
            for (int j = 0; j < 4; j++) seen[j] |= load64(at + i + 8 * j);
        const int is_ascii = !((seen[0] | seen[1] | seen[2] | seen[3]) & 0x8080808080808080u);
        for (const u8 *part = at; !is_ascii && part < at + STRIDE; part += 64)
            for (u64 found = ~bytes_between(part, 0, 0, 127); found; found &= found - 1)
                if (may_compose(part + lowest_bit(found), end)) return part + lowest_bit(found);
    }
    while (at < end && !may_compose(at, end)) at++;
    return at;
}

/* A range goes on past the lines near it, so that text in another script makes few ranges. */
static int add_ranges(PyObject *ranges, const u8 *text, const u8 *end) {
    for (const u8 *at = next_that_may_compose(text, end); at < end;) {
        const u8 *start = at, *stop;
        while (start > text && start[-1] != '\n') start--;
        do {
            stop = memchr(at, '\n', (size_t)(end - at));
            at = next_that_may_compose(stop = stop ? stop : end, end);
        } while (at < end && at - stop < STRIDE);
        PyObject *range = Py_BuildValue("nn", (Py_ssize_t)(start - text), (Py_ssize_t)(stop - text));
        int failed = !range || PyList_Append(ranges, range);
        Py_XDECREF(range);
        if (failed) return 0;
    }
    return 1;
}

PyObject *fst_python_doubtful_lines(PyObject *module, PyObject *args) {
    Py_buffer text;
    if (!PyArg_ParseTuple(args, "y*", &text)) return NULL;
    PyObject *ranges = PyList_New(0);
    if (ranges && !add_ranges(ranges, text.buf, (const u8 *)text.buf + text.len)) Py_CLEAR(ranges);
    PyBuffer_Release(&text);
    return ranges;
}
