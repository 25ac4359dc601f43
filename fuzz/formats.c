/* Any bytes through each reader, all the steps that the model has, and each writer. */
#include "../fst_tagger/formats/readers/csrc/conllu_reader.h"
#include "../fst_tagger/formats/readers/csrc/csv_reader.h"
#include "../fst_tagger/formats/readers/csrc/json_reader.h"
#include "../fst_tagger/formats/readers/csrc/plain_reader.h"
#include "../fst_tagger/formats/writers/csrc/arrow_writer.h"
#include "../fst_tagger/formats/writers/csrc/conllu_writer.h"
#include "../fst_tagger/formats/writers/csrc/csv_writer.h"
#include "../fst_tagger/formats/writers/csrc/json_writer.h"
#include "../fst_tagger/formats/writers/csrc/plain_writer.h"
#include "../fst_tagger/pipeline/csrc/job.h"
#include "../fst_tagger/pipeline/csrc/steps.h"
#include "../fst_tagger/runtime/csrc/annotate_load.h"
#include "harness.h"

static int is_odd(u32 point) { return point & 1; }

static void absorb_columns(ArrowColumn *columns, size_t count, int is_whole) {
    for (ArrowColumn *each = columns; each < columns + count; each++) {
        if (is_whole) absorb((fst_string){each->items.at, each->size});
        free(each->items.at), free(each->ends.at), free(each->used.at);
    }
}

static void try_job(fst_workspace *workspace, fst_string text, Pass read, Pass write) {
    static fst_annotator *annotator;
    if (!annotator) annotator = fst_open_annotator(named_model(), 1 << OF_FEATURES | 1 << OF_CHUNKS, NULL);
    size_t dice = text.length;
    Settings settings = {.lines = dice & 1,
                         .overwrite = dice & 2,
                         .marks_paragraphs = 1,
                         .verbatim = dice & 4,
                         .first = (u64)1 << dice % 63,
                         .file = {"\"f\"", 3},
                         .field = {"body", 4},
                         .key_prefix = {"body_", 5},
                         .separator = ',',
                         .output_separator = ',',
                         .quotes = dice % 3,
                         .spaced = dice & 8,
                         .width = 3,
                         .place = 1,
                         .most_held = SIZE_MAX,
                         .is_alnum = is_odd};
    if (read == fst_read_csv) settings.headings = (fst_string){"\"a\": \n\"b\": \n\"c\": \n", 18};
    Pass passes[8] = {read, fst_add_tags}, *next = passes + 2;
    if (dice & 16) *next++ = fst_add_k_best;
    if (annotator && dice % 5) *next++ = fst_look_up_pairs, *next++ = fst_add_annotations, *next++ = fst_add_chunks;
    *next = write;
    ArrowTable table = {.rows = 0};
    Batch batch = fst_new_batch(workspace, &settings);
    batch.annotator = annotator, batch.context = &table;
    fst_copy_source(&batch, text);
    int is_whole = is_answer(fst_run(&batch, passes));
    fst_string result = {batch.buffers->output.at, is_whole ? batch.written : 0};
    REQUIRE(!result.length || result.start[result.length - 1] == '\n');
    absorb(result);
    absorb_columns(table.places, PLACE_COLUMNS, is_whole);
    absorb_columns(table.columns, COLUMN_COUNT + 1, is_whole);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size) {
    static const Pass readers[] = {fst_read_text,     fst_read_tokens, fst_read_tagged,
                                   fst_read_vertical, fst_read_conllu, fst_read_json_tokens};
    static const Pass writers[] = {fst_write_slash, fst_write_conllu, fst_write_json, fst_write_arrow};
    fst_string text = {(const char *)data, size};
    fst_workspace *workspace = workspace_for(named_model(), text);
    for (size_t r = 0; r < sizeof readers / sizeof *readers; r++)
        for (size_t w = 0; w < sizeof writers / sizeof *writers; w++) try_job(workspace, text, readers[r], writers[w]);
    try_job(workspace, text, fst_read_conllu, fst_fill_conllu);
    try_job(workspace, text, fst_read_csv, fst_write_csv);
    try_job(workspace, text, fst_read_csv, fst_write_json);
    try_job(workspace, text, fst_read_csv, fst_write_arrow);
    try_job(workspace, text, fst_read_json_field, fst_write_json);
    fst_workspace_free(workspace);
    return 0;
}
