/* Any bytes give either one error or a table of values from 0 to 1. */
#include "light/ies.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    int errors = 0;
    gobo_hooks hooks = fuzz_hooks(&errors);
    gobo_ies_info info;
    LinearImage table;
    gobo_result result = gobo__read_ies(&hooks, bytes, size, "fuzz", &info, &table);
    REQUIRE(errors == (result != GOBO_OK));
    REQUIRE(table.width <= 2048 && table.height <= 2048 && isfinite(info.peak_candela));
    REQUIRE(all_within(table.texels, (size_t)table.width * (size_t)table.height, 0, 1));
    gobo__release(&hooks, table.texels);
    return 0;
}
