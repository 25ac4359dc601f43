/* Tags a block of any format that C reads, and writes it in any format. */
#include "convert.h"

static int read_any_batch(Batch *batch, int input) {
    if (input == READS_CONLLU) return fst_read_conllu(batch);
    if (input == READS_JSONL) return fst_read_jsonl(batch);
    return !fst_read_batch(batch, (fst_input)input);
}

fst_status fst_convert_block(fst_workspace *workspace, fst_string text, const Conversion *conversion,
                             fst_string *result) {
    int input = conversion->input, output = conversion->output & ~FST_K_BEST;
    if (input < READS_CONLLU && output < WRITES_CONLLU)
        return fst_tag_block(workspace, text, (fst_input)input, conversion->output, result);
    if (text.length > (size_t)MAX_BYTES + MAX_BYTES / 2) return FST_TOO_LONG;
    if (workspace->model->flags & BARE) return FST_NEEDS_TAGS;
    fst_begin(workspace);
    fst_annotator *annotator = output < WRITES_CONLLU ? NULL : conversion->annotator;
    Batch batch = {.workspace = workspace, .text = fst_padded(workspace, text), .size = text.length};
    Extras extras = {conversion, NULL, annotator ? annotator->counts.at[0] : 0,
                     input == FST_TEXT || input == FST_TEXT_LINES, 0, conversion->first_character};
    while (batch.end < batch.size && !workspace->out_of_memory) {
        if (!read_any_batch(&batch, input) && !workspace->out_of_memory) return FST_NO_TAG;
        if (!fst_tag_batch(&batch, conversion->output & FST_K_BEST)) break;
        if (annotator) extras.annotations = fst_annotate_spans(annotator, batch.text, batch.spans, batch.tags, batch.count);
        if (annotator && !extras.annotations)
            workspace->out_of_memory = 1;
        else if (output == WRITES_JSONL)
            fst_write_jsonl(&batch, &extras);
        else if (output == WRITES_CONLLU)
            (input == READS_CONLLU ? fst_fill_conllu : fst_write_conllu)(&batch, &extras);
        else
            fst_write_batch(&batch, output);
    }
    result->start = batch.written ? workspace->output.at : "";
    result->length = batch.written;
    return workspace->out_of_memory ? FST_NO_MEMORY : FST_OK;
}
