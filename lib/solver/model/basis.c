#include "solver/model/basis.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "base/simd.h"
#include "linalg/dense.h"

#include <string.h>

enum {
    WIDTH = OTR_PANEL_WIDTH,
    MAX_BLOCKS = 32, /* bounds the memory of the partial sums */
    MIN_BLOCK = 2048,
    TILE = 64 /* rows that stay in the first cache while a kernel goes over the panels */
};

typedef struct pass {
    const otr_basis *basis;
    const int32_t *rows; /* NULL for all */
    const otr_laplacian *laplacian;
    const double *x, *c;
    double *result;
    size_t n_sums; /* of one block */
    int32_t n_kept;
} pass;

/* Defines a kernel's twin for vector instructions. */
#define WIDE_TWIN(kernel)                                                                          \
    OTR_WIDE static void kernel##_wide(void *context, otr_block block)                             \
    {                                                                                              \
        kernel(context, block);                                                                    \
    }
#define FASTEST(kernel) (otr_cpu_is_wide() ? kernel##_wide : (kernel))

static int32_t panels_for(int32_t k)
{
    return otr_block_count(k, WIDTH);
}

static int32_t block_size_for(int32_t n_rows)
{
    int32_t size = otr_block_count(n_rows, MAX_BLOCKS);
    return size > MIN_BLOCK ? size : MIN_BLOCK;
}

static int32_t tile_length(int32_t begin, int32_t end)
{
    return end - begin < TILE ? end - begin : TILE;
}

static void run(const otr_basis *basis, int32_t n_rows, otr_block_fn kernel, pass *p)
{
    p->basis = basis;
    otr_for_blocks(basis->space->threads, n_rows, block_size_for(n_rows), kernel, p);
}

/* Runs a kernel that adds to its block's share of the sums, and adds the shares in order. */
static void run_own_sums(otr_basis *basis, int32_t n_rows, otr_block_fn kernel, pass *p,
                         double *sums, size_t n_wanted)
{
    size_t n_blocks = (size_t)otr_block_count(n_rows, block_size_for(n_rows));
    p->result = basis->partial;
    memset(p->result, 0, n_blocks * p->n_sums * sizeof *sums);
    run(basis, n_rows, kernel, p);
    memset(sums, 0, n_wanted * sizeof *sums);
    for (size_t block = 0; block < n_blocks; block++) {
        otr_vector_add((int32_t)n_wanted, 1, p->result + block * p->n_sums, sums);
    }
}

static void run_sums(otr_basis *basis, int32_t n_rows, otr_block_fn kernel, pass *p, double *sums,
                     size_t n_wanted)
{
    run_own_sums(basis, n_rows, kernel, p, sums, n_wanted);
    otr_space_reduce(basis->space, OTR_SUM, (int32_t)n_wanted, sums);
}

/* The coefficients of one panel, with 0 past the last column. */
static otr_panel_row slice(const double *c, int32_t k, int32_t panel)
{
    otr_panel_row row = {{0}};
    for (int j = 0; j < WIDTH && panel * WIDTH + j < k; j++) {
        row.at[j] = c[panel * WIDTH + j];
    }
    return row;
}

static inline void accumulate(otr_panel_row *sum, double factor, const otr_panel_row *row)
{
    for (int j = 0; j < WIDTH; j++) {
        sum->at[j] += factor * row->at[j];
    }
}

void otr_basis_trim(otr_basis *basis)
{
    while (basis->n_allocated > panels_for(basis->k)) {
        free(basis->allocation[--basis->n_allocated]);
    }
}

void otr_basis_release(otr_basis *basis)
{
    basis->k = 0;
    otr_basis_trim(basis);
    free(basis->partial);
    *basis = (otr_basis){.space = basis->space};
}

otreg_status otr_basis_reserve(otr_basis *basis)
{
    int32_t n_panels = panels_for(basis->k + 1);
    if (n_panels <= basis->n_allocated) {
        return OTREG_OK;
    }
    int32_t n_blocks = otr_block_count(basis->space->n, MIN_BLOCK);
    size_t n_partial =
        (size_t)(n_blocks < MAX_BLOCKS ? n_blocks : MAX_BLOCKS) * otr_packed_size(n_panels * WIDTH);
    char *memory = basis->k < OTR_MAX_DIRECTIONS &&
                           OTR_RESERVE(basis->partial, basis->partial_capacity, n_partial)
                       ? otr_allocate_zeroed((size_t)basis->space->n + 1, sizeof(otr_panel_row))
                       : NULL;
    if (!memory) {
        return OTR_NO_MEMORY("the model of the Hessian; see otreg_solver_set_model_memory()");
    }
    size_t to_cache_line = -(uintptr_t)memory % sizeof(otr_panel_row);
    basis->allocation[basis->n_allocated] = memory;
    basis->panel[basis->n_allocated++] = (otr_panel_row *)(void *)(memory + to_cache_line);
    return OTREG_OK;
}

static void append_block(void *context, otr_block block)
{
    const pass *p = context;
    otr_panel_row *panel = p->basis->panel[p->basis->k / WIDTH];
    int lane = p->basis->k % WIDTH;
    for (int32_t i = block.begin; i < block.end; i++) {
        if (lane == 0) {
            panel[i] = (otr_panel_row){{0}};
        }
        panel[i].at[lane] = *p->c * p->x[i];
    }
}

void otr_basis_append(otr_basis *basis, double factor, const double *column)
{
    run(basis, basis->space->n, append_block, &(pass){.x = column, .c = &factor});
    basis->k++;
}

void otr_basis_get_column(const otr_basis *basis, int32_t j, double *column)
{
    for (int32_t i = 0; i < basis->space->n; i++) {
        column[i] = basis->panel[j / WIDTH][i].at[j % WIDTH];
    }
}

static void project_block(void *context, otr_block block)
{
    const pass *p = context;
    double *sums = p->result + (size_t)block.index * p->n_sums;
    for (int32_t i = block.begin; i < block.end;) {
        int32_t rows[TILE] = {0};
        int32_t length = 0;
        for (; i < block.end && length < TILE; i++) {
            rows[length] = i;
            length += p->x[i] != 0;
        }
        for (int32_t a = 0; a < panels_for(p->basis->k); a++) {
            otr_panel_row sum = {{0}};
            for (int32_t row = 0; row < length; row++) {
                accumulate(&sum, p->x[rows[row]], &p->basis->panel[a][rows[row]]);
            }
            otr_vector_add(WIDTH, 1, sum.at, sums + a * WIDTH);
        }
    }
}
WIDE_TWIN(project_block)

void otr_basis_project(otr_basis *basis, const double *x, double *c)
{
    if (basis->k > 0) {
        pass p = {.x = x, .n_sums = (size_t)panels_for(basis->k) * WIDTH};
        run_sums(basis, basis->space->n, FASTEST(project_block), &p, c, (size_t)basis->k);
    }
}

static void combine_block(void *context, otr_block block)
{
    const pass *p = context;
    int32_t n_panels = panels_for(p->basis->k);
    for (int32_t row = block.begin; row < block.end; row++) {
        int32_t i = p->rows ? p->rows[row] : row;
        otr_panel_row sum = {{0}};
        for (int32_t a = 0; a < n_panels; a++) {
            for (int j = 0; j < WIDTH; j++) {
                sum.at[j] += p->c[a * WIDTH + j] * p->basis->panel[a][i].at[j];
            }
        }
        p->result[i] = ((sum.at[0] + sum.at[4]) + (sum.at[2] + sum.at[6])) +
                       ((sum.at[1] + sum.at[5]) + (sum.at[3] + sum.at[7]));
    }
}
WIDE_TWIN(combine_block)

void otr_basis_combine(otr_basis *basis, const otr_rows *rows, const double *c, double *x)
{
    double padded[OTR_MAX_DIRECTIONS] = {0};
    otr_vector_copy(basis->k, c, padded);
    pass p = {.rows = rows ? rows->index : NULL, .c = padded, .result = x};
    run(basis, rows ? rows->n : basis->space->n, FASTEST(combine_block), &p);
}

static void add_outer_block(void *context, otr_block block)
{
    const pass *p = context;
    for (int32_t a = 0; a < panels_for(p->basis->k); a++) {
        otr_panel_row c = slice(p->c, p->basis->k, a);
        for (int32_t i = block.begin; i < block.end; i++) {
            accumulate(&p->basis->panel[a][i], p->x[i], &c);
        }
    }
}

void otr_basis_add_outer(otr_basis *basis, const double *x, const double *c)
{
    run(basis, basis->space->n, add_outer_block, &(pass){.x = x, .c = c});
}

static void rotate_block(void *context, otr_block block)
{
    const pass *p = context;
    int32_t k = p->basis->k;
    for (int32_t i = block.begin; i < block.end; i++) {
        double before[OTR_MAX_DIRECTIONS];
        for (int32_t a = 0; a < panels_for(k); a++) {
            otr_vector_copy(WIDTH, p->basis->panel[a][i].at, before + a * WIDTH);
        }
        for (int32_t j = 0; j < panels_for(p->n_kept) * WIDTH; j++) {
            p->basis->panel[j / WIDTH][i].at[j % WIDTH] =
                j < p->n_kept ? otr_vector_dot(k, before, p->c + j * k) : 0;
        }
    }
}

void otr_basis_rotate(otr_basis *basis, int32_t n_kept, const double *q)
{
    run(basis, basis->space->n, rotate_block, &(pass){.c = q, .n_kept = n_kept});
    basis->k = n_kept;
}

/* Row i of L times a panel. */
static otr_panel_row laplacian_row(otr_csr theta, const otr_panel_row *panel, int32_t i)
{
    otr_panel_row sum = {{0}};
    for (int32_t entry = theta.row_start[i]; entry < theta.row_start[i + 1]; entry++) {
        const otr_panel_row *other = &panel[theta.columns[entry]];
        for (int j = 0; j < WIDTH; j++) {
            sum.at[j] += theta.values[entry] * (panel[i].at[j] - other->at[j]);
        }
    }
    return sum;
}

/* Adds to the block (a, b) of the packed sums, two columns at a time: those fit in registers. */
static void add_gram_tile(const otr_panel_row *panel, const int32_t *rows, int32_t length,
                          const otr_panel_row *images, int32_t a, int32_t b, double *sums)
{
    for (int j = 0; j < WIDTH; j += 2) {
        otr_panel_row pair[2] = {{{0}}, {{0}}};
        for (int32_t row = 0; row < length; row++) {
            accumulate(&pair[0], images[row].at[j], &panel[rows[row]]);
            accumulate(&pair[1], images[row].at[j + 1], &panel[rows[row]]);
        }
        for (int m = 0; m < 2; m++) {
            otr_vector_add(a < b ? WIDTH : j + m + 1, 1, pair[m].at,
                           sums + otr_packed_index(a * WIDTH, b * WIDTH + j + m));
        }
    }
}

static void gram_block(void *context, otr_block block)
{
    const pass *p = context;
    double *sums = p->result + (size_t)block.index * p->n_sums;
    for (int32_t begin = block.begin; begin < block.end; begin += TILE) {
        const int32_t *rows = p->rows + begin;
        int32_t length = tile_length(begin, block.end);
        for (int32_t b = 0; b < panels_for(p->basis->k); b++) {
            otr_panel_row images[TILE];
            for (int32_t row = 0; row < length; row++) {
                images[row] = laplacian_row(p->laplacian->theta, p->basis->panel[b], rows[row]);
            }
            for (int32_t a = 0; a <= b; a++) {
                add_gram_tile(p->basis->panel[a], rows, length, images, a, b, sums);
            }
        }
    }
}
WIDE_TWIN(gram_block)

/* Adds the couplings to other ranks for column b. As L is symmetric, those ranks read only the rows
 * that have such a coupling. */
static void add_ghost_gram(const otr_basis *basis, const otr_ghost_columns *ghost_columns,
                           int32_t b, double *sums)
{
    double *column = ghost_columns->halo->scratch;
    const otr_ghost_entry *entries = ghost_columns->entries;
    for (size_t k = 0; k < ghost_columns->n; k++) {
        column[entries[k].row] = basis->panel[b / WIDTH][entries[k].row].at[b % WIDTH];
    }
    const double *ghosts = otr_halo_fetch(ghost_columns->halo, column);
    double image = 0;
    for (size_t k = 0; k < ghost_columns->n; k++) {
        int32_t row = entries[k].row;
        image += entries[k].value * (column[row] - ghosts[entries[k].ghost]);
        if (k + 1 == ghost_columns->n || entries[k + 1].row != row) {
            for (int32_t a = 0; a <= b; a++) {
                sums[a] += image * basis->panel[a / WIDTH][row].at[a % WIDTH];
            }
            image = 0;
        }
    }
}

void otr_basis_gram(otr_basis *basis, const otr_laplacian *laplacian, double *packed)
{
    if (basis->k > 0) {
        pass p = {.rows = laplacian->coupled.index,
                  .laplacian = laplacian,
                  .n_sums = otr_packed_size(panels_for(basis->k) * WIDTH)};
        run_own_sums(basis, laplacian->coupled.n, FASTEST(gram_block), &p, packed,
                     otr_packed_size(basis->k));
        for (int32_t b = 0; laplacian->ghost_columns.halo && b < basis->k; b++) {
            add_ghost_gram(basis, &laplacian->ghost_columns, b, packed + otr_packed_index(0, b));
        }
        otr_space_reduce(basis->space, OTR_SUM, (int32_t)otr_packed_size(basis->k), packed);
    }
}

otreg_status otr_basis_spectrum(otr_basis *basis, const otr_laplacian *laplacian, double **spectrum)
{
    size_t k = (size_t)basis->k;
    double *values = OTR_ALLOCATE(double, (k + 5) * k + otr_packed_size(basis->k));
    otreg_status status =
        otr_space_agree(basis->space, values ? OTREG_OK : OTR_NO_MEMORY("the model's spectrum"));
    if (status != OTREG_OK) {
        free(values);
        return status;
    }
    double *found = values + (k + 1) * k;
    double *gram = found + 4 * k;
    otr_basis_gram(basis, laplacian, gram);
    if (otr_dense_eigenvectors(basis->k, gram, values + k, found)) {
        otr_vector_copy(basis->k, found, values);
    } else {
        otr_vector_zero((basis->k + 1) * basis->k, values);
    }
    *spectrum = values;
    return OTREG_OK;
}
