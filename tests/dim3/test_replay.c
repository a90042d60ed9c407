/* Runs the fuzz target in space on seeded random bytes. */
#include "fuzz/target.h"
#include "support/random.h"
#include "support/test.h"

START_TEST(survives_random_bytes)
{
    uint64_t state = (uint64_t)_i;
    for (int k = 0; k < 40; k++) {
        uint8_t bytes[384];
        for (int b = 0; b < COUNT(bytes); b++) {
            bytes[b] = (uint8_t)random_integer(&state, 0, 255);
        }
        LLVMFuzzerTestOneInput(bytes, sizeof bytes);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, survives_random_bytes, 0, 25);
}
