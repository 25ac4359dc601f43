/* Any bytes in each input format, written in each output format, with and without lemmas. */
#include "convert.h"
#include "harness.h"

static int is_odd(u32 point) { return point & 1; }

int LLVMFuzzerTestOneInput(const u8 *data, size_t size) {
    static const int outputs[] = {WRITES_CONLLU, WRITES_JSONL, WRITES_JSONL + FST_K_BEST, FST_SLASH};
    static fst_annotator *annotator;
    if (!annotator) annotator = fst_annotator_new(named_model(), NULL);
    fst_string text = {(const char *)data, size}, result;
    fst_workspace *workspace = workspace_for(named_model(), text);
    for (int input = FST_TEXT; input <= READS_JSONL; input++) {
        for (size_t i = 0; i < sizeof outputs / sizeof *outputs; i++) {
            Conversion conversion = {input, outputs[i], (u64)1 << size % 64, annotator, is_odd};
            if (!is_answer(fst_convert_block(workspace, text, &conversion, &result))) continue;
            REQUIRE(!result.length || result.start[result.length - 1] == '\n');
            absorb(result);
        }
    }
    fst_workspace_free(workspace);
    return 0;
}
