#include "conllu_pieces.h"

#include "../../../csrc/utf8.h"
#include "../../../csrc/vector.h"
#include "../../../formats/writers/csrc/conllu_writer.h"
#include "../../../formats/writers/csrc/values.h"
#include "bytes.h"

enum { STRIDE = 512, NEAR_BYTES = 96, FIRST_COMPOSING_BYTE = 0xCC };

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

/* Composing leaves alone the characters from each even item up to the next: Latin, Greek, Cyrillic, Armenian, Hebrew
 * and Arabic letters, Georgian, punctuation, currency signs, kana, ideographs, Hangul syllables and emoji. */
static const u32 settled[] = {0,      0x300,  0x388,  0x483,  0x48A,  0x591,  0x5D0,  0x610,  0x61D,  0x64B,  0x660,   0x670,
                              0x671,  0x6D6,  0x10A0, 0x1100, 0x1E00, 0x1F00, 0x2002, 0x20D0, 0x2100, 0x2126, 0x3000,  0x302A,
                              0x3030, 0x3099, 0x309B, 0xA000, 0xAC00, 0xD7A4, 0x1F000, 0x20000};

static int may_compose(const u8 *at, const u8 *end) {
    return *at >= FIRST_COMPOSING_BYTE && fst_range_of((U32s){settled, sizeof settled / sizeof *settled}, fst_next_point(&at, end)) % 2;
}

/* Most of Cyrillic starts with 0xD0 or 0xD1. */
static inline u8 needs_a_look(u8 byte) { return (byte >= FIRST_COMPOSING_BYTE) & ((byte | 1) != 0xD1); }

static inline int any_needs_a_look(const u8 *at, int count) {
    u8 found = 0;
    for (int i = 0; i < count; i++) found |= needs_a_look(at[i]);
    return found;
}

static const u8 *next_that_may_compose(const u8 *at, const u8 *end) {
    for (; end - at >= STRIDE; at += STRIDE) {
        u64 seen[4] = {0}; /* side by side, which compilers turn into vector instructions */
        for (int i = 0; i < STRIDE; i += 32)
            for (int j = 0; j < 4; j++) seen[j] |= load64(at + i + 8 * j);
        if (!((seen[0] | seen[1] | seen[2] | seen[3]) & 0x8080808080808080u) || !any_needs_a_look(at, STRIDE)) continue;
        for (const u8 *part = at; part < at + STRIDE; part += 64)
            for (u64 found = any_needs_a_look(part, 64) ? ~bytes_between(part, 0, 0, 127) : 0; found; found &= found - 1)
                if (needs_a_look(part[lowest_bit(found)]) && may_compose(part + lowest_bit(found), end)) return part + lowest_bit(found);
    }
    while (at < end && !may_compose(at, end)) at++;
    return at;
}

/* Nothing composes with white space, so a range is whole words. It goes on past those near it, so that text in
 * another script makes few ranges. */
static int add_ranges(PyObject *ranges, const u8 *text, const u8 *end) {
    for (const u8 *at = next_that_may_compose(text, end); at < end;) {
        const u8 *start = at, *stop;
        while (start > text && !is_white(start[-1])) start--;
        do {
            for (stop = at; stop < end && !is_white(*stop);) stop++;
            at = next_that_may_compose(stop, end);
        } while (at < end && at - stop < NEAR_BYTES);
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
