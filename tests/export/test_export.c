/* Failed writes, and extreme diagrams. read_back.py checks what the files say. */
#include "transport/boxes.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static otreg_status (*const writers[])(otreg_transport *, const char *) = {
    otreg_transport_write_svg, otreg_transport_write_vtk};

START_TEST(a_failed_write_names_the_path_and_the_cause)
{
    otreg_transport *transport = square_transport(2, (double[]){0, 0, 1, 1});
    ASSERT_FAILS(writers[_i](transport, "no/such/directory"), OTREG_ERROR_IO,
                 "\"no/such/directory\": No such file or directory");
    ASSERT_FAILS(writers[_i](transport, "."), OTREG_ERROR_IO, "\".\": Is a directory");
    ASSERT_REFUSED(writers[_i](transport, NULL), "path is NULL");
    ASSERT_REFUSED(writers[_i](NULL, "."), "transport is NULL");
    otreg_transport_destroy(transport);
}
END_TEST

/* A short file fails only when it is closed, a long one on the way. */
START_TEST(a_full_disk_is_noticed)
{
    double sites[2 * 200];
    for (int k = 0; k < COUNT(sites); k++) {
        sites[k] = sin(k * k);
    }
    for (int32_t n = 1; n <= 200; n += 199) {
        otreg_transport *transport = square_transport(n, sites);
        ASSERT_FAILS(writers[_i](transport, "/dev/full"), OTREG_ERROR_IO,
                     "\"/dev/full\": No space left on device");
        otreg_transport_destroy(transport);
    }
}
END_TEST

START_TEST(extreme_diagrams_give_finite_numbers)
{
    const struct {
        double box[4], site[2];
    } cases[] = {{{0, 0, 1, 1}, {0.5, 0.5}},
                 {{0, 0, 1e-50, 1e-50}, {1e60, -1e60}},
                 {{-1e60, 0, 1e60, 1e-50}, {0, 0}}};
    char path[] = "export-XXXXXX";
    ck_assert_int_eq(close(mkstemp(path)), 0);
    for (int k = 0; k < COUNT(cases); k++) {
        otreg_transport *transport = box_transport(cases[k].box, 1, cases[k].site);
        ASSERT_OK(writers[_i](transport, path));
        otreg_transport_destroy(transport);
        char text[4096] = "";
        FILE *file = fopen(path, "r");
        ck_assert_ptr_nonnull(file);
        ck_assert_uint_gt(fread(text, 1, sizeof text - 1, file), 200);
        fclose(file);
        ck_assert_msg(!strstr(text, "nan") && !strstr(text, "inf"), "case %d: %s", k, text);
    }
    remove(path);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_failed_write_names_the_path_and_the_cause, 0, COUNT(writers));
    tcase_add_loop_test(tests, a_full_disk_is_noticed, 0, COUNT(writers));
    tcase_add_loop_test(tests, extreme_diagrams_give_finite_numbers, 0, COUNT(writers));
}
