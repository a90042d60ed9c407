/* Exact arithmetic and the filtered predicates, against GMP's rationals. */
#include "dim2/predicates/double_double_row.h"
#include "dim2/predicates/half_plane.h"
#include "dim2/predicates/orientation.h"
#include "exact/multilimb.h"
#include "support/random.h"
#include "support/test.h"

#include <gmp.h>
#include <stdlib.h>

/* Of any size up to 2^high, with few bits or many; sometimes 0. */
static double any_double(uint64_t *seed, int32_t low, int32_t high)
{
    double fraction = random_real(seed, -1, 1);
    int32_t bits = random_integer(seed, 0, 60);
    return ldexp(round(ldexp(fraction, bits)), random_integer(seed, low, high) - bits);
}

static void set_difference(mpq_t result, double a, double b)
{
    mpq_t second;
    mpq_init(second);
    mpq_set_d(result, a);
    mpq_set_d(second, b);
    mpq_sub(result, result, second);
    mpq_clear(second);
}

static bool equals(const otr_exact *a, const mpq_t expected)
{
    mpq_t value;
    mpq_init(value);
    mpz_import(mpq_numref(value), (size_t)a->n_limbs, -1, sizeof(otr_limb), 0, 0, a->limb);
    mpz_mul_si(mpq_numref(value), mpq_numref(value), a->sign);
    (a->shift < 0 ? mpq_div_2exp : mpq_mul_2exp)(value, value,
                                                 (mp_bitcnt_t)abs(a->shift) * OTR_LIMB_BITS);
    bool same = mpq_equal(value, expected) && a->sign == mpq_sgn(expected);
    mpq_clear(value);
    return same;
}

/* Products of differences, added up until they have four factors, as the predicates' do. */
START_TEST(arithmetic_is_exact)
{
    const int32_t low = _i ? -1074 : -70, high = _i ? 250 : 70;
    uint64_t seed = 1;
    mpq_t q[4];
    mpq_inits(q[0], q[1], q[2], q[3], NULL);
    for (int trial = 0; trial < 2000; trial++) {
        otr_exact factor[4], sum, square;
        for (int k = 0; k < 4; k++) {
            double a = any_double(&seed, low, high), b = any_double(&seed, low, high);
            otr_exact_set_difference(&factor[k], a, b);
            set_difference(q[k], a, b);
            ck_assert(equals(&factor[k], q[k]));
        }
        otr_exact_two_products(&sum, &factor[0], &factor[1], -1, &factor[2], &factor[3]);
        otr_exact_multiply(&square, &sum, &sum);
        mpq_mul(q[0], q[0], q[1]);
        mpq_mul(q[2], q[2], q[3]);
        mpq_sub(q[0], q[0], q[2]);
        mpq_mul(q[2], q[0], q[0]);
        ck_assert(equals(&sum, q[0]) && equals(&square, q[2]));
        ASSERT_NEAR(otr_exact_round(&sum), mpq_get_d(q[0]),
                    0x1p-51 * fabs(mpq_get_d(q[0])) + 0x1p-1074);

        otr_exact_add(&factor[0], &square, &sum);
        otr_exact_subtract(&factor[1], &factor[0], &square);
        ck_assert(equals(&factor[1], q[0]));
    }
    mpq_clears(q[0], q[1], q[2], q[3], NULL);
}
END_TEST

START_TEST(lowest_bits)
{
    ck_assert(otr_lowest_bit(-12) == 4);
    ck_assert(otr_lowest_bit(1 + 0x1p-52) == 0x1p-52);
    ck_assert(otr_lowest_bit(0x3p-1074) == 0x1p-1074);
    ck_assert(isinf(otr_lowest_bit(0)));
}
END_TEST

/* Next to the diagonal, the side is that of y - x, while floating point sees noise. */
START_TEST(orientation_within_ulps_of_a_line)
{
    const double unit = (double[]){1, 0x1p-600, 0x1p600}[_i];
    for (int i = 0; i < 32; i++) {
        for (int j = 0; j < 32; j++) {
            otr_point near = otr_scaled((otr_point){0.5 + i * 0x1p-53, 0.5 + j * 0x1p-53}, unit);
            otr_point a = {12.1 * unit, 12.1 * unit}, b = {24.3 * unit, 24.3 * unit};
            ck_assert_int_eq(otr_orientation(near, a, b), (j > i) - (j < i));
        }
    }
}
END_TEST

typedef struct lifted {
    int sign;
    double determinant, minor[3]; /* each rounded once */
} lifted;

/* The lifted determinant of four sites, by its definition. */
static lifted lift_exactly(const otr_site site[4])
{
    lifted result;
    mpq_t x[3], y[3], height[3], term, other, sum;
    mpq_inits(term, other, sum, NULL);
    for (int k = 0; k < 3; k++) {
        mpq_inits(x[k], y[k], height[k], NULL);
        set_difference(x[k], site[k + 1].at.x, site[0].at.x);
        set_difference(y[k], site[k + 1].at.y, site[0].at.y);
        set_difference(height[k], site[0].weight, site[k + 1].weight);
        mpq_mul(term, x[k], x[k]);
        mpq_mul(other, y[k], y[k]);
        mpq_add(term, term, other);
        mpq_add(height[k], height[k], term);
    }
    for (int k = 0; k < 3; k++) {
        mpq_mul(term, x[(k + 1) % 3], y[(k + 2) % 3]);
        mpq_mul(other, y[(k + 1) % 3], x[(k + 2) % 3]);
        mpq_sub(term, term, other);
        result.minor[k] = mpq_get_d(term);
        mpq_mul(term, term, height[k]);
        mpq_add(sum, sum, term);
    }
    result.sign = mpq_sgn(sum);
    result.determinant = mpq_get_d(sum);
    for (int k = 0; k < 3; k++) {
        mpq_clears(x[k], y[k], height[k], NULL);
    }
    mpq_clears(term, other, sum, NULL);
    return result;
}

/* On small grids of binary and decimal steps most sets of four tie, or miss by an ulp. */
START_TEST(determinants_on_grids)
{
    const double step = (double[]){1, 0x1p-300, 0x1p190, 0.1, 1e-90, 3e50}[_i];
    uint64_t seed = 2;
    int counts[3] = {0};
    for (int trial = 0; trial < 5000; trial++) {
        otr_site site[4];
        for (int k = 0; k < 4; k++) {
            site[k].at.x = step * random_integer(&seed, 5, 8);
            site[k].at.y = step * random_integer(&seed, -2, 1);
            site[k].weight =
                step * step * ldexp(random_integer(&seed, 0, 5) == 0, -(trial % 3) * 30);
        }
        otr_sites sites = {
            .n = 4, .dimension = 2, .site = site, .lift = 1, .spacing = otr_lowest_bit(step)};
        otr_half_plane neighbours[3] = {{.neighbour = 1}, {.neighbour = 2}, {.neighbour = 3}};
        int expected = lift_exactly(site).sign;
        ck_assert_int_eq(
            otr_half_plane_determinant(&sites, 0, neighbours, neighbours + 1, neighbours + 2),
            expected);
        counts[expected + 1]++;
    }
    ck_assert(counts[0] > 500 && counts[1] > 500 && counts[2] > 500);
}
END_TEST

/* Four sites within a random distance of a circle, with weights on a slope of random steepness: the
 * determinant cancels to any depth, so some estimates are just good enough and others refused. */
START_TEST(twofold_edges_have_twelve_digits)
{
    const double unit = (double[]){1, 0x1p-60, 1e15}[_i];
    uint64_t seed = 3;
    int counts[2] = {0};
    for (int trial = 0; trial < 20000; trial++) {
        double radius = ldexp(unit, -random_integer(&seed, 0, 30));
        double roughness = ldexp(1, -random_integer(&seed, 0, 55));
        double slope = ldexp(unit, random_integer(&seed, -60, 60));
        otr_site site[4];
        for (int k = 0; k < 4; k++) {
            double angle = random_real(&seed, 0, 2 * M_PI);
            double reach = radius * (1 + roughness * random_real(&seed, -1, 1));
            site[k].at = (otr_point){0.3 * unit + reach * cos(angle), reach * sin(angle)};
            site[k].weight = (trial % 2 ? slope : ldexp(1, ilogb(slope))) * site[k].at.y;
        }
        double ratio;
        bool accurate = otr_dd_edge(site[0], site[1], site[2], site[3], 1, &ratio);
        if (accurate) {
            lifted exact = lift_exactly(site);
            double expected = fabs(exact.determinant / (2 * exact.minor[0] * exact.minor[2]));
            ASSERT_NEAR(ratio, expected, 1e-12 * expected);
        }
        counts[accurate]++;
    }
    ck_assert(counts[0] > 1000 && counts[1] > 1000);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, arithmetic_is_exact, 0, 2);
    tcase_add_test(tests, lowest_bits);
    tcase_add_loop_test(tests, orientation_within_ulps_of_a_line, 0, 3);
    tcase_add_loop_test(tests, determinants_on_grids, 0, 6);
    tcase_add_loop_test(tests, twofold_edges_have_twelve_digits, 0, 3);
}
