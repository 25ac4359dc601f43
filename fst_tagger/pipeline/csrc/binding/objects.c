#include "objects.h"

#include "../../../formats/csrc/noun_phrases.h"
#include "../../../formats/readers/csrc/plain_reader.h"
#include "../../../formats/readers/csrc/word_lists.h"
#include "../../../formats/writers/csrc/characters.h"
#include "arguments.h"
#include "sentence.h"

/* Lists are read in batches of this many tokens. Other threads may run during a large batch. */
enum { LIST_BATCH = 1 << 13, TOKENS_WORTH_RELEASING = 1 << 11, BYTES_WORTH_RELEASING = 1 << 12 };
enum { AS_TOKENS, AS_WORDS, AS_PHRASES, AS_COLUMNS, AS_PAIRS, AS_TAGS }; /* objects.py has the first four */

/* The batch's context. */
typedef struct {
    Engine *engine;
    Worker *worker;
    PyObject *text;                    /* the source, if it is raw text; */
    PyObject *lists, *given, *numbers; /* else a list for each sentence, in a list. The last two may be NULL */
    size_t most_number;
    int shape, is_ascii;
    PyTypeObject *type, *sentence_type; /* of the tuples, and of a sentence's list of them */
    PyObject *annotate, *shared; /* what a phrase finds its words with, and the phrases' one dict */
    PyObject *program;           /* of a pattern, whose matches are then the phrases; or NULL */
    size_t next_match;
    PyObject *result;
    PyThreadState *thread; /* while other threads may run */
} Objects;

static int let_others_run(Batch *batch) {
    Objects *o = batch->context;
    if (o->text ? batch->size - batch->start >= BYTES_WORTH_RELEASING : batch->count >= TOKENS_WORTH_RELEASING)
        o->thread = PyEval_SaveThread();
    return 1;
}

static int take_python_back(Batch *batch) {
    Objects *o = batch->context;
    if (!o->thread) return 1;
    PyEval_RestoreThread(o->thread);
    o->thread = NULL;
    return !PyErr_CheckSignals();
}

static int copy_strings(Batch *batch, PyObject *list, Span *spans) {
    for (Py_ssize_t i = 0; i < PyList_GET_SIZE(list); i++) {
        fst_string utf8;
        if (!fst_as_utf8(batch->memory, &batch->buffers->values, PyList_GET_ITEM(list, i), &utf8)) return 0;
        u8 *room = fst_string_room(batch, utf8.length);
        if (!room) return 0;
        memcpy(room, utf8.start, utf8.length);
        spans[i] = fst_end_string(batch, utf8.length);
    }
    return 1;
}

/* A new list of one sentence's values, which must be as many as its words. */
static PyObject *values_for(PyObject *lists, size_t sentence, size_t count) {
    PyObject *item = PySequence_GetItem(lists, (Py_ssize_t)sentence), *values = item ? fst_private_list(item) : NULL;
    Py_XDECREF(item);
    if (!values || (size_t)PyList_GET_SIZE(values) == count) return values;
    Py_DECREF(values);
    return PyErr_Format(PyExc_ValueError, "there must be as many tags as words");
}

static int copy_numbers(PyObject *list, u16 *numbers, size_t most) {
    for (Py_ssize_t i = 0; i < PyList_GET_SIZE(list); i++) {
        size_t number = PyLong_AsSize_t(PyList_GET_ITEM(list, i));
        if (number > most) return PyErr_Format(PyExc_IndexError, "no such tag"), 0;
        numbers[i] = (u16)number;
    }
    return 1;
}

static int read_list(Batch *batch, Objects *o, size_t sentence) {
    PyObject *words = fst_private_list(PyList_GET_ITEM(o->lists, (Py_ssize_t)sentence)), *given = NULL, *numbers = NULL;
    if (!words || PyList_SetItem(o->lists, (Py_ssize_t)sentence, words)) return 0;
    if (o->shape == AS_PAIRS) PyObject_GC_UnTrack(words);
    size_t count = (size_t)PyList_GET_SIZE(words), first = fst_add_sentence(batch, count);
    BatchBuffers *buffers = batch->buffers;
    int sound = first != SIZE_MAX && copy_strings(batch, words, (Span *)buffers->words.at + first);
    if (sound && o->given)
        sound = (given = values_for(o->given, sentence, count)) && copy_strings(batch, given, (Span *)buffers->given.at + first);
    if (sound && o->numbers)
        sound = (numbers = values_for(o->numbers, sentence, count)) &&
                copy_numbers(numbers, (u16 *)buffers->kept.at + first, o->most_number);
    Py_XDECREF(given);
    Py_XDECREF(numbers);
    return sound;
}

static int read_lists(Batch *batch) {
    while (batch->end < batch->size && batch->count < LIST_BATCH)
        if (!read_list(batch, batch->context, batch->end++)) return 0;
    return fst_end_words(batch);
}

static ALWAYS_INLINE Py_ssize_t offset_of(Batch *batch, const Objects *o, size_t byte) {
    return (Py_ssize_t)(o->is_ascii ? byte : character_at(batch, &batch->characters, byte));
}

static ALWAYS_INLINE PyObject *slice_of(const Objects *o, Py_ssize_t start, Py_ssize_t end) {
    if (!o->is_ascii || end - start < 2) return PyUnicode_Substring(o->text, start, end);
    PyObject *slice = PyUnicode_New(end - start, 127);
    if (slice) memcpy((PyASCIIObject *)slice + 1, (const char *)PyUnicode_DATA(o->text) + start, (size_t)(end - start));
    return slice;
}

/* The text, the start and the end of the tokens from `first` to `last`. Of a list, offsets count its words. */
static ALWAYS_INLINE void set_place(Batch *batch, const Objects *o, size_t first, size_t last, PyObject *list, size_t place,
                                    PyObject **text, PyObject **offsets) {
    const Span *spans = batch->places.spans;
    Py_ssize_t start = list ? (Py_ssize_t)place : offset_of(batch, o, spans[first].start);
    Py_ssize_t end = list ? start + 1 : offset_of(batch, o, spans[last].start + spans[last].length);
    *text = list ? Py_NewRef(PyList_GET_ITEM(list, start)) : slice_of(o, start, end);
    offsets[0] = PyLong_FromSsize_t(start), offsets[1] = PyLong_FromSsize_t(end);
}

/* Takes the references. Strings and ints form no cycles, so the collector need not see the tuple. */
static ALWAYS_INLINE PyObject *tuple_of(PyTypeObject *type, PyObject **fields, int count) {
    int sound = 1;
    for (int i = 0; i < count; i++) sound &= fields[i] != NULL;
    PyObject *tuple = sound ? new_untracked_tuple(type, count) : NULL;
    for (int i = 0; i < count; i++)
        if (tuple) PyTuple_SET_ITEM(tuple, i, fields[i]);
        else Py_XDECREF(fields[i]);
    if (tuple && !PyUnicode_CheckExact(fields[0])) PyObject_GC_Track(tuple);
    return tuple;
}

static ALWAYS_INLINE PyObject *value_of(const Batch *batch, const Objects *o, int column, size_t i) {
    const Column *values = batch->columns + column;
    return values->numbers ? Py_NewRef(PyTuple_GET_ITEM(o->worker->names[column], values->numbers[i]))
                           : decoded(value_at(values, i));
}

/* Both strings have 16 bytes that may be read. */
static ALWAYS_INLINE int are_same(fst_string left, fst_string right) {
    if (left.length > INLINE_KEY_BYTES) return left.length == right.length && !memcmp(left.start, right.start, left.length);
    Key a = padded_key((const u8 *)left.start, left.length), b = padded_key((const u8 *)right.start, right.length);
    return !((a.low ^ b.low) | (a.high ^ b.high));
}

/* Most words are their own lemma, and then need no new string. */
static ALWAYS_INLINE PyObject *lemma_of(const Batch *batch, PyObject *word, size_t i) {
    if (!batch->columns[LEMMAS].spans) return Py_NewRef(Py_None);
    fst_string lemma = value_at(batch->columns + LEMMAS, i);
    int is_word = word && PyUnicode_CheckExact(word) && are_same(value_at(is_spelled(batch, i) ? batch->columns + WORDS : &batch->places, i), lemma);
    return is_word ? Py_NewRef(word) : decoded(lemma);
}

/* The same for one word, whose text is no slice if its token has several. */
static ALWAYS_INLINE void set_word(Batch *batch, const Objects *o, size_t i, PyObject *list, size_t place, PyObject **text,
                                   PyObject **offsets) {
    set_place(batch, o, i, i, list, place, text, offsets);
    if (*text && is_spelled(batch, i)) Py_SETREF(*text, decoded(value_at(batch->columns + WORDS, i)));
}

static PyObject *token_at(Batch *batch, const Objects *o, size_t i, PyObject *list, size_t place) {
    PyObject *fields[4];
    set_word(batch, o, i, list, place, fields, fields + 2);
    fields[1] = batch->tags ? value_of(batch, o, TAGS, i) : PyUnicode_New(0, 0);
    return tuple_of(o->type, fields, 4);
}

static PyObject *word_at(Batch *batch, const Objects *o, size_t i, PyObject *list, size_t place) {
    const Column *other = batch->columns + OTHER_TAGS;
    const int is_upos = batch->settings->gives_upos;
    PyObject *fields[7];
    set_word(batch, o, i, list, place, fields, fields + 1);
    fields[3] = lemma_of(batch, fields[0], i);
    fields[5 - is_upos] = value_of(batch, o, TAGS, i);
    fields[4 + is_upos] = !lacks_value(other, i) ? value_of(batch, o, OTHER_TAGS, i) : Py_NewRef(Py_None);
    fields[6] = batch->columns[FEATURES].spans ? value_of(batch, o, FEATURES, i) : PyUnicode_FromString("_");
    return tuple_of(o->type, fields, 7);
}

/* Both take the reference to the item, which may be NULL. */
static int append_item(PyObject *list, PyObject *item) {
    int sound = item && !PyList_Append(list, item);
    Py_XDECREF(item);
    return sound;
}

static inline void set_item(PyObject **list, size_t i, PyObject *item) {
    if (item) PyList_SET_ITEM(*list, (Py_ssize_t)i, item);
    else Py_CLEAR(*list);
}

/* One sentence: the tokens from `start` to `end`, and its words if they came as a list. */
typedef struct {
    size_t start, end;
    PyObject *list;
    const u16 *added;
} Extent;

/* The type adds only methods to list, so this is what assigning to __class__ does. */
static PyObject *new_list_of_type(PyTypeObject *type, size_t size) {
    PyObject *list = PyList_New((Py_ssize_t)size);
    if (list && type) Py_SET_TYPE(list, (PyTypeObject *)Py_NewRef(type));
    return list;
}

/* The token that starts with word *i, whole, with its words' tags joined by `+`. It moves *i to the next. */
static PyObject *whole_token_at(Batch *batch, const Objects *o, size_t *i) {
    PyObject *fields[4];
    set_place(batch, o, *i, *i, NULL, 0, fields, fields + 2);
    fields[1] = value_of(batch, o, TAGS, *i);
    while (shares_token(batch, ++*i) && fields[1])
        Py_SETREF(fields[1], PyUnicode_FromFormat("%U+%U", fields[1], PyTuple_GET_ITEM(o->worker->names[TAGS], batch->tags[*i])));
    return tuple_of(o->type, fields, 4);
}

static int write_whole_tokens(Batch *batch, Objects *o, Extent *s) {
    size_t count = 0;
    for (size_t i = s->start; i < s->end; i++) count += !shares_token(batch, i);
    PyObject *tuples = new_list_of_type(o->sentence_type, count);
    for (size_t i = s->start, made = 0; tuples && i < s->end;) set_item(&tuples, made++, whole_token_at(batch, o, &i));
    return append_item(o->result, tuples);
}

/* Without tags, it gives the splitter's words as they are. */
static int write_tuples(Batch *batch, Objects *o, Extent *s) {
    if (batch->spelled_bytes && o->shape == AS_TOKENS && batch->tags) return write_whole_tokens(batch, o, s);
    PyObject *tuples = new_list_of_type(o->sentence_type, s->end - s->start);
    for (size_t i = s->start; tuples && i < s->end; i++)
        set_item(&tuples, i - s->start, (o->shape == AS_WORDS ? word_at : token_at)(batch, o, i, s->list, i - s->start));
    return append_item(o->result, tuples);
}

/* The dict that word.py's Span describes. */
static PyObject *shared_by_phrases(Objects *o) {
    if (o->shared || !(o->shared = PyDict_New())) return o->shared;
    PyObject *const *keys = o->engine->phrase_keys;
    if (PyDict_SetItem(o->shared, keys[0], o->text) || PyDict_SetItem(o->shared, keys[1], o->annotate)) Py_CLEAR(o->shared);
    return o->shared;
}

static inline int next_phrase(const Batch *batch, Objects *o, size_t sentence_end, Phrase *phrase) {
    if (!o->program) return next_noun_phrase(batch->columns + CHUNKS, sentence_end, phrase);
    if (o->next_match == batch->match_count || batch->matches[o->next_match].start > sentence_end) return 0;
    const Span match = batch->matches[o->next_match++];
    *phrase = (Phrase){match.start, match.start + match.length};
    return 1;
}

static int write_phrases(Batch *batch, Objects *o, Extent *s) {
    if (!s->start) o->next_match = 0;
    for (Phrase found = {.stop = s->start}; next_phrase(batch, o, s->end, &found);) {
        PyObject *fields[3];
        set_place(batch, o, found.first, found.stop - 1, NULL, 0, fields, fields + 1);
        PyObject *phrase = tuple_of(o->type, fields, 3);
        if (phrase && (!shared_by_phrases(o) || PyObject_GenericSetDict(phrase, o->shared, NULL))) Py_CLEAR(phrase);
        if (!append_item(o->result, phrase)) return 0;
    }
    return 1;
}

static PyObject *k_best_at(const Batch *batch, const Objects *o, size_t i, const u16 *added) {
    PyObject *tags = PyList_New(1 + *added);
    for (size_t j = 0; tags && j <= *added; j++)
        set_item(&tags, j, j ? Py_NewRef(PyTuple_GET_ITEM(o->engine->tag_names, added[j])) : value_of(batch, o, TAGS, i));
    return tags;
}

static int write_columns(Batch *batch, Objects *o, Extent *s) {
    PyObject *columns = PyDict_New();
    for (int column = TAGS; columns && column <= COLUMN_COUNT; column++) {
        int is_k_best = column == COLUMN_COUNT;
        if (is_k_best ? !s->added : !batch->columns[column].spans) continue;
        PyObject *values = PyList_New((Py_ssize_t)(s->end - s->start));
        for (size_t i = s->start; values && i < s->end; i++) {
            set_item(&values, i - s->start, is_k_best ? k_best_at(batch, o, i, s->added) : value_of(batch, o, column, i));
            if (is_k_best) s->added += 1 + *s->added;
        }
        if (!values || PyDict_SetItemString(columns, fst_column_key(batch, column), values)) Py_CLEAR(columns);
        Py_XDECREF(values);
    }
    if (columns && s->added) s->added += 1 + *s->added;
    return append_item(o->result, columns);
}

static int write_pairs(Batch *batch, Objects *o, Extent *s) { return fst_pair_up(o->engine, s->list, batch->tags + s->start); }

static int write_tag_names(Batch *batch, Objects *o, Extent *s) {
    for (size_t i = s->start; i < s->end; i++) PyList_SetItem(s->list, (Py_ssize_t)(i - s->start), value_of(batch, o, TAGS, i));
    return 1;
}

static int write_objects(Batch *batch) {
    static int (*const writers[])(Batch *, Objects *, Extent *) = {write_tuples, write_tuples, write_phrases,
                                                                   write_columns, write_pairs, write_tag_names};
    Objects *o = batch->context;
    Extent s = {.added = batch->added};
    int collecting = pause_collector(), sound = 1;
    for (int column = TAGS; sound && column < COLUMN_COUNT; column++)
        sound = !batch->columns[column].numbers || fst_column_names(o->worker, batch, column);
    for (size_t sentence = batch->start; sound && s.start < batch->count; s.start = ++s.end) {
        while (!is_edge(batch, s.end)) s.end++;
        if (o->lists) s.list = PyList_GET_ITEM(o->lists, (Py_ssize_t)sentence++);
        sound = writers[o->shape](batch, o, &s);
    }
    resume_collector(collecting);
    return sound;
}

static int copy_text(Batch *batch, Objects *o) {
    PyObject *bytes = NULL;
    fst_string utf8 = {PyUnicode_DATA(o->text), (size_t)PyUnicode_GET_LENGTH(o->text)};
    if (!(o->is_ascii = PyUnicode_IS_ASCII(o->text))) {
        if (!(bytes = PyUnicode_AsEncodedString(o->text, "utf-8", "surrogatepass"))) return 0;
        utf8 = (fst_string){PyBytes_AS_STRING(bytes), (size_t)PyBytes_GET_SIZE(bytes)};
    }
    if (utf8.length > MAX_TEXT_BYTES) PyErr_SetString(PyExc_OverflowError, "the text is too long");
    int sound = utf8.length <= MAX_TEXT_BYTES && fst_copy_source(batch, utf8);
    Py_XDECREF(bytes);
    return sound;
}

/* Takes the reference to o->result, and gives it back unless the job fails. */
static PyObject *run_objects(Objects *o, unsigned steps, int lines) {
    Settings settings = fst_model_settings(o->engine);
    settings.lines = lines, settings.gives_labels = 0;
    if (settings.needs_tags && steps && !o->given) PyErr_SetString(PyExc_ValueError, "a bare rule list needs tags");
    else o->worker = fst_acquire(o->engine);
    if (!o->worker) return Py_DECREF(o->result), NULL;
    Batch batch = fst_new_batch(o->worker->workspace, &settings);
    Pass passes[MOST_PASSES] = {o->text ? let_others_run : read_lists, o->text ? fst_read_text : let_others_run};
    Pass *end = fst_prepare_search(o->worker, &batch, o->program) ? fst_list_steps(o->worker, &batch, steps, passes + 2) : NULL;
    batch.context = o;
    if (end) end[0] = take_python_back, end[1] = write_objects;
    if (o->lists) batch.size = (size_t)PyList_GET_SIZE(o->lists);
    int sound = end && (!o->text || copy_text(&batch, o)) && !fst_run(&batch, passes);
    if (o->thread) PyEval_RestoreThread(o->thread);
    Py_XDECREF(o->shared);
    if (!sound) Py_CLEAR(o->result);
    return fst_give_back(o->engine, o->worker, o->result);
}

static int is_sound_call(const Objects *o, unsigned steps) {
    if (o->shape < AS_TOKENS || o->shape > AS_COLUMNS || (o->shape && !steps) || (steps & TAKE_TAGS && !o->numbers)) return 0;
    return o->shape != AS_PHRASES || (o->text && (o->program || steps & ADD_CHUNKS));
}

static inline int is_subclass(PyObject *type, unsigned long flag) {
    flag |= Py_TPFLAGS_HEAPTYPE;
    return PyType_Check(type) && (((PyTypeObject *)type)->tp_flags & flag) == flag;
}

static inline int is_laid_out_as_list(PyObject *object) {
    const PyTypeObject *type = (PyTypeObject *)object;
    if (!is_subclass(object, Py_TPFLAGS_LIST_SUBCLASS)) return 0;
    return type->tp_basicsize == sizeof(PyListObject) && !type->tp_dictoffset && !type->tp_weaklistoffset;
}

/* The types are those of an item, a sentence and the result. */
static int take_types(Objects *o, PyObject *types, PyTypeObject **result_type) {
    if (!PyTuple_Check(types) || PyTuple_GET_SIZE(types) != 3) return 0;
    PyObject **each = &PyTuple_GET_ITEM(types, 0);
    o->type = (PyTypeObject *)each[0], o->sentence_type = (PyTypeObject *)each[1], *result_type = (PyTypeObject *)each[2];
    return is_subclass(each[0], Py_TPFLAGS_TUPLE_SUBCLASS) && is_laid_out_as_list(each[1]) && is_laid_out_as_list(each[2]);
}

static int is_plain_text(PyObject *source) {
    if (!PyUnicode_Check(source) || PyUnicode_GET_LENGTH(source) > MAX_TEXT_BYTES / 4) return 0;
    return PyUnicode_KIND(source) == 1 || PyUnicode_FindChar(source, 0xFEFF, 0, PY_SSIZE_T_MAX, 1) == -1;
}

/* _native.pyi names the arguments. A call may be for one short line, so they are not parsed by a format. */
PyObject *fst_engine_objects(Engine *self, PyObject *const *args, Py_ssize_t count) {
    if (count < 7 || count > 9) return PyErr_Format(PyExc_TypeError, "no such job");
    PyObject *with_care = args[5], *source = args[6];
    if (with_care != Py_None && !is_plain_text(source)) return PyObject_CallOneArg(with_care, source);
    unsigned steps = (unsigned)PyLong_AsLong(args[0]);
    Objects o = {.engine = self, .shape = (int)PyLong_AsLong(args[1]), .annotate = args[4]};
    PyTypeObject *result_type = NULL;
    int lines = PyObject_IsTrue(args[3]);
    if (PyErr_Occurred()) return NULL;
    if (PyUnicode_Check(source)) o.text = source, o.program = count == 8 ? args[7] : NULL;
    else if (count == 9) o.given = args[7] == Py_None ? NULL : args[7], o.numbers = args[8] == Py_None ? NULL : args[8];
    int has_types = o.shape == AS_COLUMNS || take_types(&o, args[2], &result_type);
    if (!has_types || !is_sound_call(&o, steps)) return PyErr_Format(PyExc_TypeError, "no such job");
    o.most_number = steps & ADD_TAGS && !self->model->own.kinds ? 0 : self->model->tag_count - 1;
    if (!o.text && !(o.lists = fst_private_list(source))) return NULL;
    PyObject *result = (o.result = new_list_of_type(result_type, 0)) ? run_objects(&o, steps, lines) : NULL;
    Py_XDECREF(o.lists);
    return result;
}

/* Each of the lists gives way to its result. It takes the reference to `lists`, which may be NULL. */
static PyObject *tag_in_place(Engine *self, PyObject *lists, int shape) {
    Objects o = {.engine = self, .shape = shape, .lists = lists, .result = lists};
    if (!lists) return NULL;
    /* The collector sees no list until the end, or it would walk the same pairs again and again. */
    PyObject_GC_UnTrack(lists);
    PyObject *result = run_objects(&o, ADD_TAGS, 0);
    for (Py_ssize_t s = 0; result && shape == AS_PAIRS && s < PyList_GET_SIZE(result); s++)
        PyObject_GC_Track(PyList_GET_ITEM(result, s));
    if (result) PyObject_GC_Track(result);
    return result;
}

PyObject *fst_engine_tag_sents(Engine *self, PyObject *sentences) {
    return tag_in_place(self, fst_private_list(sentences), AS_PAIRS);
}

PyObject *fst_tag_one_list(Engine *self, PyObject *words, int as_pairs) {
    PyObject *lists = PyList_New(1);
    if (lists) PyList_SET_ITEM(lists, 0, Py_NewRef(words));
    lists = tag_in_place(self, lists, as_pairs ? AS_PAIRS : AS_TAGS);
    PyObject *result = lists ? Py_NewRef(PyList_GET_ITEM(lists, 0)) : NULL;
    Py_XDECREF(lists);
    return result;
}
