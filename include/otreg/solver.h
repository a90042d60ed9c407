/**
 * @file
 * Minimises J = g(u) + alpha/2 W_2^2(u_d, u), plus any penalty, over the masses u of a transport.
 *
 * The unknowns are the transport's weights. They are optimal where the residual
 * r = A + grad g(u) / alpha - xi = grad g(u) / alpha + psi / 2 vanishes.
 *
 * The callbacks for g and its Hessian return 0 when done; above 0 for "not here, try a shorter
 * step"; below 0 to give up. A NaN or an infinity in their results counts as "not here". They run
 * on the calling thread. g is only asked for at true controls (u >= 0, of the prior's total mass),
 * and its Hessian only at the u of the latest call of the objective.
 *
 * Any callback may read the transport, and call the getters that take a const solver. Calls that
 * would change either are refused with OTREG_ERROR_ARGUMENT.
 *
 * The Hessian is optional. Of several forms the solver uses the first of: diagonal, sparse, the
 * caller's Newton solve, dense, products.
 */
#ifndef OTREG_SOLVER_H
#define OTREG_SOLVER_H

#include <otreg/transport.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * Evaluates g and its gradient: for a PDE, one state solve and one adjoint solve.
 *
 * @param n              The number of sites.
 * @param u              The control: one mass per site.
 * @param[out] g         g(u).
 * @param[out] gradient  The partial derivatives of g in the n masses.
 * @param user           As given to otreg_solver_create().
 * @return 0: done; above 0: try a shorter step; below 0: give up.
 * @since 1.0
 */
typedef int (*otreg_objective_fn)(int32_t n, const double *u, double *g, double *gradient,
                                  void *user);

/**
 * Multiplies a vector by the Hessian of g.
 *
 * @param n             The number of sites.
 * @param u             The control of the latest call of the objective.
 * @param v             The vector.
 * @param[out] product  H v.
 * @param user          As given to otreg_solver_create().
 * @return As the objective.
 * @since 1.0
 */
typedef int (*otreg_hessian_product_fn)(int32_t n, const double *u, const double *v,
                                        double *product, void *user);

/**
 * Evaluates the Hessian of a separable g, which is diagonal.
 *
 * @param n              The number of sites.
 * @param u              The control of the latest call of the objective.
 * @param[out] diagonal  One second derivative per site.
 * @param user           As given to otreg_solver_create().
 * @return As the objective.
 * @since 1.0
 */
typedef int (*otreg_hessian_diagonal_fn)(int32_t n, const double *u, double *diagonal, void *user);

/**
 * Evaluates the entries of a dense or a sparse Hessian, which is symmetric and may be indefinite.
 *
 * @param n            The number of sites.
 * @param u            The control of the latest call of the objective.
 * @param[out] values  Dense: all n * n entries. Sparse: one per entry of the pattern. Zero on
 * entry.
 * @param user         As given to otreg_solver_create().
 * @return As the objective.
 * @since 1.0
 */
typedef int (*otreg_hessian_matrix_fn)(int32_t n, const double *u, double *values, void *user);

/**
 * Solves the Newton system (I - H Theta / alpha) step = rhs, with H the Hessian of g.
 *
 * @param n          The number of sites.
 * @param u          The control of the latest call of the objective.
 * @param alpha      The alpha of this system, which need not be the solver's.
 * @param row_start  Theta, as from otreg_transport_get_theta(): its n + 1 offsets,
 * @param columns    its columns,
 * @param theta      and its values.
 * @param rhs        The right-hand side.
 * @param[out] step  The solution.
 * @param user       As given to otreg_solver_create().
 * @return As the objective. Above 0, as for a singular system, the solver takes another direction.
 * @since 1.0
 */
typedef int (*otreg_newton_solve_fn)(int32_t n, const double *u, double alpha,
                                     const int32_t *row_start, const int32_t *columns,
                                     const double *theta, const double *rhs, double *step,
                                     void *user);

/**
 * Watches a solve, at its start and after each step. The transport holds the iterate.
 *
 * @param step           The number of steps taken so far in this solve.
 * @param objective      J.
 * @param residual_norm  max |r_i|.
 * @param step_length    The part of the proposed step that was taken; 0 at the start.
 * @param n_cells        The number of cells with mass.
 * @param user           As given to otreg_solver_set_monitor().
 * @return 0 to go on; anything else cancels.
 * @since 1.0
 */
typedef int (*otreg_monitor_fn)(int32_t step, double objective, double residual_norm,
                                double step_length, int32_t n_cells, void *user);

/**
 * How the steps are found.
 *
 * @since 1.0
 */
typedef enum otreg_method {
    OTREG_METHOD_AUTO = 0,       /**< The default: the best we know for what the caller gave. */
    OTREG_METHOD_NEWTON = 1,     /**< The paper's semismooth Newton method; needs a Hessian. */
    OTREG_METHOD_FIXED_POINT = 2 /**< The paper's fixed-point iteration, xi += tau r. */
} otreg_method;

/**
 * What the caller knows of g.
 *
 * @since 1.0
 */
typedef enum otreg_curvature {
    OTREG_CURVATURE_ANY = 0,      /**< The default. */
    OTREG_CURVATURE_CONVEX = 1,   /**< Convex. */
    OTREG_CURVATURE_QUADRATIC = 2 /**< Convex, with a constant Hessian. */
} otreg_curvature;

/**
 * What otreg_solver_get_count() counts.
 *
 * @since 1.0
 */
typedef enum otreg_count {
    OTREG_COUNT_OBJECTIVE = 0, /**< Calls of the objective. */
    OTREG_COUNT_HESSIAN = 1,   /**< Calls for the Hessian, in any form. */
    OTREG_COUNT_DIAGRAMS = 2,  /**< Laguerre diagrams computed. */
    OTREG_COUNT_DIRECTIONS = 3 /**< Directions that the model of the Hessian holds now. */
} otreg_count;

/**
 * An objective, the options, and what has been learnt of the Hessian. One thread at a time may use
 * it and its transport.
 *
 * @since 1.0
 */
typedef struct otreg_solver otreg_solver;

/**
 * Creates a solver. It calls nothing yet.
 *
 * @param transport    Kept alive by the solver. Its weights are the start, and receive the result.
 * @param alpha        The price of transport: from 1e-150 to 1e150.
 * @param objective    Evaluates g and its gradient.
 * @param user         Handed to the objective and the Hessian; may be NULL.
 * @param[out] solver  The new solver; NULL on failure.
 * @return OTREG_ERROR_ARGUMENT or OTREG_ERROR_MEMORY on failure.
 * @since 1.0
 */
OTREG_API otreg_status otreg_solver_create(otreg_transport *transport, double alpha,
                                           otreg_objective_fn objective, void *user,
                                           otreg_solver **solver);

/**
 * Gives the Hessian by its products with vectors: the usual form for a PDE.
 *
 * @param solver   The solver.
 * @param product  NULL takes this form away.
 * @return OTREG_ERROR_ARGUMENT from within a callback.
 * @since 1.0
 */
OTREG_API otreg_status otreg_solver_set_hessian_product(otreg_solver *solver,
                                                        otreg_hessian_product_fn product);

/**
 * Gives cheap products with an approximation of g's Hessian, such as a coarser mesh's.
 *
 * AUTO steers by them, so that a step costs one call of the objective and gains much more. They
 * decide nothing: an approximation that misleads, declines or is indefinite is dropped, and the
 * solve may then return to its start. They are
 * not counted as calls for the Hessian, and not used beside a Hessian matrix, a Newton solve, a
 * penalty or bounds that are active. Another function than before forgets the model.
 *
 * @param solver   The solver.
 * @param product  NULL takes it away.
 * @return OTREG_ERROR_ARGUMENT from within a callback.
 * @since 1.1
 */
OTREG_API otreg_status otreg_solver_set_hessian_approximation(otreg_solver *solver,
                                                              otreg_hessian_product_fn product);

/**
 * Gives the Hessian of a separable g, such as storage fees or queues.
 *
 * Under AUTO, tiny masses then converge as otreg_solver_set_penalty() says.
 *
 * @param solver    The solver.
 * @param diagonal  NULL takes this form away.
 * @return OTREG_ERROR_ARGUMENT from within a callback.
 * @since 1.0
 */
OTREG_API otreg_status otreg_solver_set_hessian_diagonal(otreg_solver *solver,
                                                         otreg_hessian_diagonal_fn diagonal);

/**
 * Gives the Hessian as a dense matrix.
 *
 * @param solver  The solver.
 * @param dense   NULL takes this form away.
 * @return OTREG_ERROR_ARGUMENT for more than 46,340 sites.
 * @since 1.0
 */
OTREG_API otreg_status otreg_solver_set_hessian_dense(otreg_solver *solver,
                                                      otreg_hessian_matrix_fn dense);

/**
 * Gives the Hessian as a sparse matrix with a fixed pattern, in CSR with both triangles.
 *
 * @param solver     The solver.
 * @param row_start  n_sites + 1 offsets into the columns, from 0.
 * @param columns    Ascending within each row.
 * @param sparse     NULL takes this form away; the pattern is then not read.
 * @return OTREG_ERROR_ARGUMENT, with the entry at fault, unless the pattern is symmetric.
 * @since 1.0
 */
OTREG_API otreg_status otreg_solver_set_hessian_sparse(otreg_solver *solver,
                                                       const int32_t *row_start,
                                                       const int32_t *columns,
                                                       otreg_hessian_matrix_fn sparse);

/**
 * Leaves the Newton systems to the caller, who may solve for state, adjoint and step at once.
 *
 * @param solver  The solver.
 * @param solve   NULL takes this form away.
 * @return OTREG_ERROR_ARGUMENT from within a callback.
 * @since 1.0
 */
OTREG_API otreg_status otreg_solver_set_newton_solve(otreg_solver *solver,
                                                     otreg_newton_solve_fn solve);

/**
 * Declares the curvature of g. A wrong one may cost time or stall a solve, but never gives a wrong
 * OTREG_OK on the residual.
 *
 * @param solver     The solver.
 * @param curvature  OTREG_CURVATURE_ANY by default.
 * @return OTREG_ERROR_ARGUMENT for an unknown value.
 * @since 1.0
 */
OTREG_API otreg_status otreg_solver_set_curvature(otreg_solver *solver, otreg_curvature curvature);

/**
 * Chooses the method.
 *
 * @param solver  The solver.
 * @param method  OTREG_METHOD_AUTO by default.
 * @return OTREG_ERROR_ARGUMENT for an unknown value.
 * @since 1.0
 */
OTREG_API otreg_status otreg_solver_set_method(otreg_solver *solver, otreg_method method);

/**
 * Sets a constant step for the fixed-point iteration and Newton's method. AUTO does not use it.
 *
 * @param solver  The solver.
 * @param tau     0, the default, for a line search.
 * @return OTREG_ERROR_ARGUMENT unless tau is finite and not negative.
 * @since 1.0
 */
OTREG_API otreg_status otreg_solver_set_step_size(otreg_solver *solver, double tau);

/**
 * Changes alpha. The next solve keeps what has been learnt of the Hessian.
 *
 * @param solver  The solver.
 * @param alpha   From 1e-150 to 1e150.
 * @return OTREG_ERROR_ARGUMENT outside that range.
 * @since 1.0
 */
OTREG_API otreg_status otreg_solver_set_alpha(otreg_solver *solver, double alpha);

/**
 * Bounds the masses. At OTREG_OK the bounds hold to 1e-6 of the mean mass.
 *
 * The residual then includes the multipliers: r = (grad g + multipliers) / alpha + psi / 2. On the
 * way there, g is also asked for at controls outside the bounds. The paper's methods know no
 * bounds: with them, every method takes AUTO's steps.
 *
 * @param solver  The solver.
 * @param lower   One per site, -INFINITY or 0 where there is none; NULL for none at all.
 * @param upper   One per site, INFINITY where there is none; NULL for none at all.
 * @return OTREG_ERROR_ARGUMENT if no control meets them.
 * @since 1.0
 */
OTREG_API otreg_status otreg_solver_set_bounds(otreg_solver *solver, const double *lower,
                                               const double *upper);

/**
 * Adds coefficient * sum_i volumes[i] f(u_i / volumes[i]) to J, where f(s) = s^m / (m - 1) for the
 * exponent m > 1, and s log s for m = 1. So beta / 2 times the squared L2 norm is (beta / 2, 2).
 *
 * The penalty's slope joins the gradient in r. A mass below 1e-3 of the mean also counts as
 * converged if r_i vanishes within its resolution: 1e-10 of the mean mass, 1e-14 of the total, and
 * what 32 ulps of its weight move, but at most 2e-7 of the mean. With a penalty, every method takes
 * AUTO's steps.
 *
 * @param solver       The solver.
 * @param coefficient  Not negative. 0 takes the penalty away; the rest is then not read.
 * @param exponent     At least 1.
 * @param volumes      One per site, all positive: the volume that it stands for.
 * @return OTREG_ERROR_ARGUMENT, with the index of a volume at fault.
 * @since 1.1
 */
OTREG_API otreg_status otreg_solver_set_penalty(otreg_solver *solver, double coefficient,
                                                double exponent, const double *volumes);

/**
 * Sets the tolerance on max |r_i|.
 *
 * @param solver     The solver.
 * @param tolerance  Positive. The default scales with the square of the domain's size, and is 1e-6
 *                   on [-1, 1]^2.
 * @return OTREG_ERROR_ARGUMENT unless it is finite and positive.
 * @since 1.0
 */
OTREG_API otreg_status otreg_solver_set_tolerance(otreg_solver *solver, double tolerance);

/**
 * Lets a solve also end with OTREG_OK once otreg_solver_get_gap() certifies J - J* <= tolerance.
 *
 * @param solver     The solver. By the time of the solve, g must be declared convex or quadratic.
 * @param tolerance  0, the default, to stop on the residual alone.
 * @return OTREG_ERROR_ARGUMENT unless it is finite and not negative.
 * @since 1.0
 */
OTREG_API otreg_status otreg_solver_set_gap_tolerance(otreg_solver *solver, double tolerance);

/**
 * As otreg_solver_set_gap_tolerance(), for J - J* <= tolerance * |J|. Either of the two suffices.
 *
 * @param solver     The solver. By the time of the solve, g must be declared convex or quadratic.
 * @param tolerance  0, the default, for none.
 * @return OTREG_ERROR_ARGUMENT unless it is finite and not negative.
 * @since 1.1
 */
OTREG_API otreg_status otreg_solver_set_relative_gap_tolerance(otreg_solver *solver,
                                                               double tolerance);

/**
 * Limits the steps of each solve.
 *
 * @param solver  The solver.
 * @param n       10,000 by default. With 0 a solve only tests its start.
 * @return OTREG_ERROR_ARGUMENT if n is negative.
 * @since 1.0
 */
OTREG_API otreg_status otreg_solver_set_max_iterations(otreg_solver *solver, int32_t n);

/**
 * Sets what a solve calls at its start and after each step.
 *
 * @param solver   The solver.
 * @param monitor  NULL for none.
 * @param user     Handed to the monitor; may be NULL.
 * @return OTREG_ERROR_ARGUMENT from within a callback.
 * @since 1.0
 */
OTREG_API otreg_status otreg_solver_set_monitor(otreg_solver *solver, otreg_monitor_fn monitor,
                                                void *user);

/**
 * Caps the memory of AUTO's model of the Hessian, which takes 8 bytes per site and direction. At
 * the cap the model is compressed to its leading directions.
 *
 * @param solver  The solver.
 * @param bytes   Room for at least 8 directions; or 0 for the default, which is 2 GiB but no fewer
 *                than 32 directions. The model never holds more than 512.
 * @return OTREG_ERROR_ARGUMENT, with the least that would do, if it is too little.
 * @since 1.0
 */
OTREG_API otreg_status otreg_solver_set_model_memory(otreg_solver *solver, int64_t bytes);

/**
 * Says that the data of g have changed in a way that leaves its Hessian alone, as a new desired
 * state does. The next solve then keeps the model, which it would drop on finding g changed.
 *
 * @param solver  The solver.
 * @return OTREG_ERROR_ARGUMENT from within a callback.
 * @since 1.0
 */
OTREG_API otreg_status otreg_solver_keep_model(otreg_solver *solver);

/**
 * Forgets all that earlier solves have learnt, and releases the model's memory.
 *
 * @param solver  The solver.
 * @return OTREG_ERROR_ARGUMENT from within a callback.
 * @since 1.0
 */
OTREG_API otreg_status otreg_solver_forget_model(otreg_solver *solver);

/**
 * Sets the weights from a guess of the optimal control, such as a coarser mesh's optimum: they
 * become xi = A + grad g(control) / alpha, at the price of one call of the objective.
 *
 * @param solver   The solver.
 * @param control  One mass per site, none negative and not all 0. It is scaled to the prior's mass.
 * @return OTREG_ERROR_CALLBACK if g cannot be evaluated there; the weights then stay.
 * @since 1.0
 */
OTREG_API otreg_status otreg_solver_start_from_control(otreg_solver *solver, const double *control);

/**
 * Minimises J from the transport's weights, and leaves the result there: the optimal control is the
 * transport's masses. If g is not convex, the result is a stationary point. From weights that leave
 * only a handful of cells, AUTO first goes to many cells if J is lower there. With a penalty, a
 * diagonal Hessian or active bounds it first goes to weights that leave no cell empty, even if g
 * declines the start, and J need not fall at every step.
 *
 * @param solver  The solver.
 * @return OTREG_OK if it converged, and only then. After any other status the transport holds the
 *         last accepted iterate, and the next solve goes on from it. The message of
 *         OTREG_STALLED names the cause, which costs up to 25 calls of the objective to find.
 * @since 1.0
 */
OTREG_API otreg_status otreg_solver_solve(otreg_solver *solver);

/**
 * A solve of at most one step, for callers who own their outer loop. Like any solve it first
 * evaluates g, whose data may thus change between steps.
 *
 * @param solver  The solver.
 * @return OTREG_OK if it has converged; OTREG_MAX_ITERATIONS if it took a step and more are needed;
 *         otherwise as otreg_solver_solve().
 * @since 1.0
 */
OTREG_API otreg_status otreg_solver_step(otreg_solver *solver);

/**
 * Evaluates J, r and J' at the transport's weights, with one call of the objective.
 *
 * @param solver           The solver.
 * @param[out] objective   J. May be NULL.
 * @param[out] residual    r, one per site. May be NULL.
 * @param[out] derivative  dJ/dxi = alpha Theta r, without multipliers; one per site. May be NULL.
 * @return OTREG_ERROR_CALLBACK if g cannot be evaluated there.
 * @since 1.0
 */
OTREG_API otreg_status otreg_solver_evaluate(otreg_solver *solver, double *objective,
                                             double *residual, double *derivative);

/**
 * Compares the caller's gradient and Hessian with finite differences, at true controls near the
 * transport's masses. Right derivatives give errors below 1e-5; wrong ones, mostly above 1e-2.
 *
 * @param solver               The solver.
 * @param[out] gradient_error  The relative error of the gradient.
 * @param[out] hessian_error   That of the Hessian in use; 0 if there is none. May be NULL.
 * @return OTREG_OK if the comparison was made, however it came out. OTREG_STALLED if rounding hides
 *         a derivative, as under a huge constant in g; its error is then INFINITY.
 * @since 1.0
 */
OTREG_API otreg_status otreg_solver_check_derivatives(otreg_solver *solver, double *gradient_error,
                                                      double *hessian_error);

/**
 * Reads the number of steps of the last solve.
 *
 * @param solver  The solver.
 * @param[out] n  0 before the first.
 * @return OTREG_ERROR_ARGUMENT for NULL.
 * @since 1.0
 */
OTREG_API otreg_status otreg_solver_get_iterations(const otreg_solver *solver, int32_t *n);

/**
 * Reads J, as the last solve, step or evaluation left it.
 *
 * @param solver          The solver.
 * @param[out] objective  J.
 * @return OTREG_ERROR_ARGUMENT if there has been none.
 * @since 1.0
 */
OTREG_API otreg_status otreg_solver_get_objective(const otreg_solver *solver, double *objective);

/**
 * Reads max |r_i|, as the last solve, step or evaluation left it.
 *
 * @param solver     The solver.
 * @param[out] norm  The norm.
 * @return OTREG_ERROR_ARGUMENT if there has been none.
 * @since 1.0
 */
OTREG_API otreg_status otreg_solver_get_residual_norm(const otreg_solver *solver, double *norm);

/**
 * Certifies how far J is from the optimum J*, after any solve, step or evaluation. It costs a
 * diagram and no callback, and is as true as the declaration that g is convex. The weights stay,
 * but arrays that the transport has lent out are no longer valid.
 *
 * @param solver    The solver.
 * @param[out] gap  A bound on J - J*; not negative.
 * @return OTREG_ERROR_ARGUMENT unless g is declared convex or quadratic, or if alpha, the bounds,
 *         the penalty, the sites or the weights have changed since.
 * @since 1.0
 */
OTREG_API otreg_status otreg_solver_get_gap(otreg_solver *solver, double *gap);

/**
 * Copies out the multipliers of the bounds: the price per unit of mass that each bound amounts to.
 *
 * @param solver            The solver.
 * @param[out] multipliers  One per site: above 0 at an upper bound, below 0 at a lower, else 0.
 * @return OTREG_ERROR_ARGUMENT if there has been no solve, step or evaluation.
 * @since 1.0
 */
OTREG_API otreg_status otreg_solver_get_multipliers(const otreg_solver *solver,
                                                    double *multipliers);

/**
 * Reads a count of the last solve, or of the one that is running.
 *
 * @param solver      The solver.
 * @param what        Which count.
 * @param[out] count  0 before the first solve.
 * @return OTREG_ERROR_ARGUMENT for an unknown count.
 * @since 1.0
 */
OTREG_API otreg_status otreg_solver_get_count(const otreg_solver *solver, otreg_count what,
                                              int64_t *count);

/**
 * Reads the wall-clock seconds of the last solve, or of the one that is running.
 *
 * @param solver             The solver.
 * @param[out] in_library    Those spent in the library. May be NULL.
 * @param[out] in_callbacks  Those spent in the objective, the Hessian and the monitor. May be NULL.
 * @return OTREG_ERROR_ARGUMENT if the solver is NULL.
 * @since 1.0
 */
OTREG_API otreg_status otreg_solver_get_times(const otreg_solver *solver, double *in_library,
                                              double *in_callbacks);

/**
 * Reads what the callback returned that ended the last call with OTREG_ERROR_CALLBACK or
 * OTREG_CANCELLED.
 *
 * @param solver     The solver.
 * @param[out] code  The caller's own code; 0 if no callback ended the call by its code.
 * @return OTREG_ERROR_ARGUMENT for NULL.
 * @since 1.0
 */
OTREG_API otreg_status otreg_solver_get_callback_code(const otreg_solver *solver, int *code);

/**
 * Releases the solver, and its reference to the transport. From within one of its callbacks, it
 * cancels the running call, which releases the solver as it returns.
 *
 * @param solver  May be NULL.
 * @since 1.0
 */
OTREG_API void otreg_solver_destroy(otreg_solver *solver);

#ifdef __cplusplus
}
#endif

#endif
