/* Any bytes as raw text. */
#include "harness.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size) {
    try_text(named_model(), (fst_string){(const char *)data, size});
    return 0;
}
