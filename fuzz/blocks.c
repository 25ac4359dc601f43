/* Any bytes in each input format, and as the words of a sentence. */
#include "harness.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size) {
    fst_string text = {(const char *)data, size};
    try_blocks(named_model(), text);
    try_words(named_model(), text);
    return 0;
}
