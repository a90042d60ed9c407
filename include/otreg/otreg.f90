! libotreg for Fortran 2018: the C interface, name for name. The C headers describe each call.
! Compile this file with your own, since compiled modules differ from compiler to compiler.
!
! - Handles and `user` are type(c_ptr). Callbacks are bind(c) functions.
! - Where C takes NULL for an array or a callback, leave the argument out.
! - Points are arrays of shape (2, n), or (3, n) in space. Indices count from 0, as in C.
! - A path ends in c_null_char, and otreg_string() turns a string from C into one of Fortran's.
! - Arrays that the library lends out come as type(c_ptr), for c_f_pointer().
module otreg
    use, intrinsic :: iso_c_binding
    implicit none

    enum, bind(c) ! otreg_status
        enumerator :: OTREG_OK = 0
        enumerator :: OTREG_ERROR_ARGUMENT = 1
        enumerator :: OTREG_ERROR_MEMORY = 2
        enumerator :: OTREG_ERROR_CALLBACK = 3
        enumerator :: OTREG_ERROR_IO = 4
        enumerator :: OTREG_MAX_ITERATIONS = 5
        enumerator :: OTREG_STALLED = 6
        enumerator :: OTREG_CANCELLED = 7
    end enum

    enum, bind(c) ! otreg_method
        enumerator :: OTREG_METHOD_AUTO = 0
        enumerator :: OTREG_METHOD_NEWTON = 1
        enumerator :: OTREG_METHOD_FIXED_POINT = 2
    end enum

    enum, bind(c) ! otreg_curvature
        enumerator :: OTREG_CURVATURE_ANY = 0
        enumerator :: OTREG_CURVATURE_CONVEX = 1
        enumerator :: OTREG_CURVATURE_QUADRATIC = 2
    end enum

    enum, bind(c) ! otreg_count
        enumerator :: OTREG_COUNT_OBJECTIVE = 0
        enumerator :: OTREG_COUNT_HESSIAN = 1
        enumerator :: OTREG_COUNT_DIAGRAMS = 2
        enumerator :: OTREG_COUNT_DIRECTIONS = 3
    end enum

    abstract interface
        function otreg_density_fn(n, points, density, user) bind(c)
            import
            integer(c_int32_t), value :: n
            real(c_double), intent(in) :: points(*)
            real(c_double), intent(out) :: density(*)
            type(c_ptr), value :: user
            integer(c_int) :: otreg_density_fn
        end function

        function otreg_objective_fn(n, u, g, gradient, user) bind(c)
            import
            integer(c_int32_t), value :: n
            real(c_double), intent(in) :: u(*)
            real(c_double), intent(out) :: g, gradient(*)
            type(c_ptr), value :: user
            integer(c_int) :: otreg_objective_fn
        end function

        function otreg_hessian_product_fn(n, u, v, product, user) bind(c)
            import
            integer(c_int32_t), value :: n
            real(c_double), intent(in) :: u(*), v(*)
            real(c_double), intent(out) :: product(*)
            type(c_ptr), value :: user
            integer(c_int) :: otreg_hessian_product_fn
        end function

        function otreg_hessian_diagonal_fn(n, u, diagonal, user) bind(c)
            import
            integer(c_int32_t), value :: n
            real(c_double), intent(in) :: u(*)
            real(c_double), intent(out) :: diagonal(*)
            type(c_ptr), value :: user
            integer(c_int) :: otreg_hessian_diagonal_fn
        end function

        function otreg_hessian_matrix_fn(n, u, values, user) bind(c)
            import
            integer(c_int32_t), value :: n
            real(c_double), intent(in) :: u(*)
            real(c_double), intent(inout) :: values(*)
            type(c_ptr), value :: user
            integer(c_int) :: otreg_hessian_matrix_fn
        end function

        function otreg_newton_solve_fn(n, u, alpha, row_start, columns, theta, rhs, step, user) &
                bind(c)
            import
            integer(c_int32_t), value :: n
            real(c_double), intent(in) :: u(*), theta(*), rhs(*)
            real(c_double), value :: alpha
            integer(c_int32_t), intent(in) :: row_start(*), columns(*)
            real(c_double), intent(out) :: step(*)
            type(c_ptr), value :: user
            integer(c_int) :: otreg_newton_solve_fn
        end function

        function otreg_monitor_fn(step, objective, residual_norm, step_length, n_cells, user) &
                bind(c)
            import
            integer(c_int32_t), value :: step, n_cells
            real(c_double), value :: objective, residual_norm, step_length
            type(c_ptr), value :: user
            integer(c_int) :: otreg_monitor_fn
        end function

        function otreg_match_monitor_fn(step, error, user) bind(c)
            import
            integer(c_int32_t), value :: step
            real(c_double), value :: error
            type(c_ptr), value :: user
            integer(c_int) :: otreg_match_monitor_fn
        end function

        function otreg_interrupt_fn(user) bind(c)
            import
            type(c_ptr), value :: user
            integer(c_int) :: otreg_interrupt_fn
        end function
    end interface

    interface ! status.h
        function otreg_version() bind(c)
            import
            type(c_ptr) :: otreg_version
        end function

        function otreg_status_name(status) bind(c)
            import
            integer(c_int), value :: status
            type(c_ptr) :: otreg_status_name
        end function

        function otreg_last_error() bind(c)
            import
            type(c_ptr) :: otreg_last_error
        end function
    end interface

    interface ! prior.h
        function otreg_prior_create_polygon(n_vertices, vertices, density, prior) bind(c)
            import
            integer(c_int32_t), value :: n_vertices
            real(c_double), intent(in) :: vertices(*)
            real(c_double), value :: density
            type(c_ptr), intent(out) :: prior
            integer(c_int) :: otreg_prior_create_polygon
        end function

        function otreg_prior_create_mesh(n_nodes, nodes, n_triangles, triangles, nodal_density, &
                prior) bind(c)
            import
            integer(c_int32_t), value :: n_nodes, n_triangles
            real(c_double), intent(in) :: nodes(*), nodal_density(*)
            integer(c_int32_t), intent(in) :: triangles(*)
            type(c_ptr), intent(out) :: prior
            integer(c_int) :: otreg_prior_create_mesh
        end function

        function otreg_prior_create_triangles(n_nodes, nodes, n_triangles, triangles, &
                triangle_density, prior) bind(c)
            import
            integer(c_int32_t), value :: n_nodes, n_triangles
            real(c_double), intent(in) :: nodes(*), triangle_density(*)
            integer(c_int32_t), intent(in) :: triangles(*)
            type(c_ptr), intent(out) :: prior
            integer(c_int) :: otreg_prior_create_triangles
        end function

        function otreg_prior_create_image(n_columns, n_rows, pixels, box, prior) bind(c)
            import
            integer(c_int32_t), value :: n_columns, n_rows
            real(c_double), intent(in) :: pixels(*), box(*)
            type(c_ptr), intent(out) :: prior
            integer(c_int) :: otreg_prior_create_image
        end function

        function otreg_prior_create_function(domain, density, user, spacing, prior) bind(c)
            import
            type(c_ptr), value :: domain, user
            procedure(otreg_density_fn) :: density
            real(c_double), value :: spacing
            type(c_ptr), intent(out) :: prior
            integer(c_int) :: otreg_prior_create_function
        end function

        function otreg_prior_get_mass(prior, mass) bind(c)
            import
            type(c_ptr), value :: prior
            real(c_double), intent(out) :: mass
            integer(c_int) :: otreg_prior_get_mass
        end function

        subroutine otreg_prior_destroy(prior) bind(c)
            import
            type(c_ptr), value :: prior
        end subroutine

        function otreg_prior_get_dimension(prior, dimension) bind(c)
            import
            type(c_ptr), value :: prior
            integer(c_int32_t), intent(out) :: dimension
            integer(c_int) :: otreg_prior_get_dimension
        end function

        function otreg_prior_create_polyhedron(n_points, points, density, prior) bind(c)
            import
            integer(c_int32_t), value :: n_points
            real(c_double), intent(in) :: points(*)
            real(c_double), value :: density
            type(c_ptr), intent(out) :: prior
            integer(c_int) :: otreg_prior_create_polyhedron
        end function

        function otreg_prior_create_rings(n_rings, ring_start, vertices, density, prior) bind(c)
            import
            integer(c_int32_t), value :: n_rings
            integer(c_int32_t), intent(in) :: ring_start(*)
            real(c_double), intent(in) :: vertices(*)
            real(c_double), value :: density
            type(c_ptr), intent(out) :: prior
            integer(c_int) :: otreg_prior_create_rings
        end function

        function otreg_prior_create_mesh_3d(n_nodes, nodes, n_tetrahedra, tetrahedra, &
                nodal_density, prior) bind(c)
            import
            integer(c_int32_t), value :: n_nodes, n_tetrahedra
            real(c_double), intent(in) :: nodes(*), nodal_density(*)
            integer(c_int32_t), intent(in) :: tetrahedra(*)
            type(c_ptr), intent(out) :: prior
            integer(c_int) :: otreg_prior_create_mesh_3d
        end function

        function otreg_prior_create_tetrahedra(n_nodes, nodes, n_tetrahedra, tetrahedra, &
                tetrahedron_density, prior) bind(c)
            import
            integer(c_int32_t), value :: n_nodes, n_tetrahedra
            real(c_double), intent(in) :: nodes(*), tetrahedron_density(*)
            integer(c_int32_t), intent(in) :: tetrahedra(*)
            type(c_ptr), intent(out) :: prior
            integer(c_int) :: otreg_prior_create_tetrahedra
        end function

        function otreg_prior_create_voxels(n_x, n_y, n_z, voxels, box, prior) bind(c)
            import
            integer(c_int32_t), value :: n_x, n_y, n_z
            real(c_double), intent(in) :: voxels(*), box(*)
            type(c_ptr), intent(out) :: prior
            integer(c_int) :: otreg_prior_create_voxels
        end function

        function otreg_prior_create_periodic(prior, wrapped, periodic) bind(c)
            import
            type(c_ptr), value :: prior
            integer(c_int32_t), intent(in) :: wrapped(*)
            type(c_ptr), intent(out) :: periodic
            integer(c_int) :: otreg_prior_create_periodic
        end function
    end interface

    interface ! transport.h
        function otreg_transport_create(prior, n_sites, sites, transport) bind(c)
            import
            type(c_ptr), value :: prior
            integer(c_int32_t), value :: n_sites
            real(c_double), intent(in) :: sites(*)
            type(c_ptr), intent(out) :: transport
            integer(c_int) :: otreg_transport_create
        end function

        function otreg_transport_set_threads(transport, n) bind(c)
            import
            type(c_ptr), value :: transport
            integer(c_int32_t), value :: n
            integer(c_int) :: otreg_transport_set_threads
        end function

        function otreg_transport_set_xi(transport, xi) bind(c)
            import
            type(c_ptr), value :: transport
            real(c_double), intent(in) :: xi(*)
            integer(c_int) :: otreg_transport_set_xi
        end function

        function otreg_transport_set_weights(transport, psi) bind(c)
            import
            type(c_ptr), value :: transport
            real(c_double), intent(in) :: psi(*)
            integer(c_int) :: otreg_transport_set_weights
        end function

        function otreg_transport_get_xi(transport, xi) bind(c)
            import
            type(c_ptr), value :: transport
            real(c_double), intent(out) :: xi(*)
            integer(c_int) :: otreg_transport_get_xi
        end function

        function otreg_transport_get_weights(transport, psi) bind(c)
            import
            type(c_ptr), value :: transport
            real(c_double), intent(out) :: psi(*)
            integer(c_int) :: otreg_transport_get_weights
        end function

        function otreg_transport_get_masses(transport, masses) bind(c)
            import
            type(c_ptr), value :: transport
            real(c_double), intent(out) :: masses(*)
            integer(c_int) :: otreg_transport_get_masses
        end function

        function otreg_transport_get_cost(transport, cost) bind(c)
            import
            type(c_ptr), value :: transport
            real(c_double), intent(out) :: cost
            integer(c_int) :: otreg_transport_get_cost
        end function

        function otreg_transport_get_cost_gradients(transport, in_masses, in_sites) bind(c)
            import
            type(c_ptr), value :: transport
            real(c_double), intent(out), optional :: in_masses(*), in_sites(*)
            integer(c_int) :: otreg_transport_get_cost_gradients
        end function

        function otreg_transport_get_centroids(transport, centroids) bind(c)
            import
            type(c_ptr), value :: transport
            real(c_double), intent(out) :: centroids(*)
            integer(c_int) :: otreg_transport_get_centroids
        end function

        function otreg_transport_get_theta(transport, row_start, columns, values) bind(c)
            import
            type(c_ptr), value :: transport
            type(c_ptr), intent(out) :: row_start, columns, values
            integer(c_int) :: otreg_transport_get_theta
        end function

        function otreg_transport_apply_theta(transport, x, y) bind(c)
            import
            type(c_ptr), value :: transport
            real(c_double), intent(in) :: x(*)
            real(c_double), intent(out) :: y(*)
            integer(c_int) :: otreg_transport_apply_theta
        end function

        function otreg_transport_get_cell(transport, site, n_vertices, vertices, neighbours) &
                bind(c)
            import
            type(c_ptr), value :: transport
            integer(c_int32_t), value :: site
            integer(c_int32_t), intent(out) :: n_vertices
            type(c_ptr), intent(out) :: vertices, neighbours
            integer(c_int) :: otreg_transport_get_cell
        end function

        function otreg_transport_check_differentiability(transport, holds, point) bind(c)
            import
            type(c_ptr), value :: transport
            integer(c_int32_t), intent(out) :: holds
            real(c_double), intent(out), optional :: point(*)
            integer(c_int) :: otreg_transport_check_differentiability
        end function

        function otreg_transport_get_configuration(transport, n_triples, triples) bind(c)
            import
            type(c_ptr), value :: transport
            integer(c_int32_t), intent(out) :: n_triples
            type(c_ptr), intent(out) :: triples
            integer(c_int) :: otreg_transport_get_configuration
        end function

        function otreg_transport_match(transport, masses, tolerance) bind(c)
            import
            type(c_ptr), value :: transport
            real(c_double), intent(in) :: masses(*)
            real(c_double), value :: tolerance
            integer(c_int) :: otreg_transport_match
        end function

        function otreg_transport_set_match_monitor(transport, monitor, user) bind(c)
            import
            type(c_ptr), value :: transport, user
            procedure(otreg_match_monitor_fn), optional :: monitor
            integer(c_int) :: otreg_transport_set_match_monitor
        end function

        function otreg_transport_write_svg(transport, path) bind(c)
            import
            type(c_ptr), value :: transport
            character(kind=c_char), intent(in) :: path(*)
            integer(c_int) :: otreg_transport_write_svg
        end function

        function otreg_transport_write_vtk(transport, path) bind(c)
            import
            type(c_ptr), value :: transport
            character(kind=c_char), intent(in) :: path(*)
            integer(c_int) :: otreg_transport_write_vtk
        end function

        subroutine otreg_transport_destroy(transport) bind(c)
            import
            type(c_ptr), value :: transport
        end subroutine

        function otreg_group_sites(dimension, n_points, points, distance, n_groups, group, sites) &
                bind(c)
            import
            integer(c_int32_t), value :: dimension, n_points
            real(c_double), intent(in) :: points(*)
            real(c_double), value :: distance
            integer(c_int32_t), intent(out) :: n_groups, group(*)
            real(c_double), intent(out), optional :: sites(*)
            integer(c_int) :: otreg_group_sites
        end function

        function otreg_transport_get_cell_pieces(transport, site, n_pieces, piece_start, vertices) &
                bind(c)
            import
            type(c_ptr), value :: transport
            integer(c_int32_t), value :: site
            integer(c_int32_t), intent(out) :: n_pieces
            type(c_ptr), intent(out) :: piece_start, vertices
            integer(c_int) :: otreg_transport_get_cell_pieces
        end function

        function otreg_transport_get_polyhedron(transport, site, n_vertices, vertices, n_faces, &
                face_start, corners, neighbours) bind(c)
            import
            type(c_ptr), value :: transport
            integer(c_int32_t), value :: site
            integer(c_int32_t), intent(out) :: n_vertices, n_faces
            type(c_ptr), intent(out) :: vertices, face_start, corners, neighbours
            integer(c_int) :: otreg_transport_get_polyhedron
        end function

        function otreg_transport_get_polyhedron_pieces(transport, site, n_vertices, vertices, &
                n_pieces, piece_start, face_start, corners) bind(c)
            import
            type(c_ptr), value :: transport
            integer(c_int32_t), value :: site
            integer(c_int32_t), intent(out) :: n_vertices, n_pieces
            type(c_ptr), intent(out) :: vertices, piece_start, face_start, corners
            integer(c_int) :: otreg_transport_get_polyhedron_pieces
        end function

        function otreg_transport_set_interrupt(transport, interrupt, user) bind(c)
            import
            type(c_ptr), value :: transport, user
            procedure(otreg_interrupt_fn), optional :: interrupt
            integer(c_int) :: otreg_transport_set_interrupt
        end function

        function otreg_transport_set_sites(transport, sites) bind(c)
            import
            type(c_ptr), value :: transport
            real(c_double), intent(in) :: sites(*)
            integer(c_int) :: otreg_transport_set_sites
        end function

        function otreg_transport_locate(transport, n_points, points, sites) bind(c)
            import
            type(c_ptr), value :: transport
            integer(c_int32_t), value :: n_points
            real(c_double), intent(in) :: points(*)
            integer(c_int32_t), intent(out) :: sites(*)
            integer(c_int) :: otreg_transport_locate
        end function

        function otreg_prior_create_from_cells(transport, masses, prior) bind(c)
            import
            type(c_ptr), value :: transport
            real(c_double), intent(in) :: masses(*)
            type(c_ptr), intent(out) :: prior
            integer(c_int) :: otreg_prior_create_from_cells
        end function
    end interface

    interface ! solver.h
        function otreg_solver_create(transport, alpha, objective, user, solver) bind(c)
            import
            type(c_ptr), value :: transport, user
            real(c_double), value :: alpha
            procedure(otreg_objective_fn) :: objective
            type(c_ptr), intent(out) :: solver
            integer(c_int) :: otreg_solver_create
        end function

        function otreg_solver_set_hessian_product(solver, product) bind(c)
            import
            type(c_ptr), value :: solver
            procedure(otreg_hessian_product_fn), optional :: product
            integer(c_int) :: otreg_solver_set_hessian_product
        end function

        function otreg_solver_set_hessian_diagonal(solver, diagonal) bind(c)
            import
            type(c_ptr), value :: solver
            procedure(otreg_hessian_diagonal_fn), optional :: diagonal
            integer(c_int) :: otreg_solver_set_hessian_diagonal
        end function

        function otreg_solver_set_hessian_dense(solver, dense) bind(c)
            import
            type(c_ptr), value :: solver
            procedure(otreg_hessian_matrix_fn), optional :: dense
            integer(c_int) :: otreg_solver_set_hessian_dense
        end function

        function otreg_solver_set_hessian_sparse(solver, row_start, columns, sparse) bind(c)
            import
            type(c_ptr), value :: solver
            integer(c_int32_t), intent(in) :: row_start(*), columns(*)
            procedure(otreg_hessian_matrix_fn), optional :: sparse
            integer(c_int) :: otreg_solver_set_hessian_sparse
        end function

        function otreg_solver_set_newton_solve(solver, solve) bind(c)
            import
            type(c_ptr), value :: solver
            procedure(otreg_newton_solve_fn), optional :: solve
            integer(c_int) :: otreg_solver_set_newton_solve
        end function

        function otreg_solver_set_curvature(solver, curvature) bind(c)
            import
            type(c_ptr), value :: solver
            integer(c_int), value :: curvature
            integer(c_int) :: otreg_solver_set_curvature
        end function

        function otreg_solver_set_method(solver, method) bind(c)
            import
            type(c_ptr), value :: solver
            integer(c_int), value :: method
            integer(c_int) :: otreg_solver_set_method
        end function

        function otreg_solver_set_step_size(solver, tau) bind(c)
            import
            type(c_ptr), value :: solver
            real(c_double), value :: tau
            integer(c_int) :: otreg_solver_set_step_size
        end function

        function otreg_solver_set_alpha(solver, alpha) bind(c)
            import
            type(c_ptr), value :: solver
            real(c_double), value :: alpha
            integer(c_int) :: otreg_solver_set_alpha
        end function

        function otreg_solver_set_bounds(solver, lower, upper) bind(c)
            import
            type(c_ptr), value :: solver
            real(c_double), intent(in), optional :: lower(*), upper(*)
            integer(c_int) :: otreg_solver_set_bounds
        end function

        function otreg_solver_set_tolerance(solver, tolerance) bind(c)
            import
            type(c_ptr), value :: solver
            real(c_double), value :: tolerance
            integer(c_int) :: otreg_solver_set_tolerance
        end function

        function otreg_solver_set_gap_tolerance(solver, tolerance) bind(c)
            import
            type(c_ptr), value :: solver
            real(c_double), value :: tolerance
            integer(c_int) :: otreg_solver_set_gap_tolerance
        end function

        function otreg_solver_set_max_iterations(solver, n) bind(c)
            import
            type(c_ptr), value :: solver
            integer(c_int32_t), value :: n
            integer(c_int) :: otreg_solver_set_max_iterations
        end function

        function otreg_solver_set_monitor(solver, monitor, user) bind(c)
            import
            type(c_ptr), value :: solver, user
            procedure(otreg_monitor_fn), optional :: monitor
            integer(c_int) :: otreg_solver_set_monitor
        end function

        function otreg_solver_set_model_memory(solver, bytes) bind(c)
            import
            type(c_ptr), value :: solver
            integer(c_int64_t), value :: bytes
            integer(c_int) :: otreg_solver_set_model_memory
        end function

        function otreg_solver_keep_model(solver) bind(c)
            import
            type(c_ptr), value :: solver
            integer(c_int) :: otreg_solver_keep_model
        end function

        function otreg_solver_forget_model(solver) bind(c)
            import
            type(c_ptr), value :: solver
            integer(c_int) :: otreg_solver_forget_model
        end function

        function otreg_solver_start_from_control(solver, control) bind(c)
            import
            type(c_ptr), value :: solver
            real(c_double), intent(in) :: control(*)
            integer(c_int) :: otreg_solver_start_from_control
        end function

        function otreg_solver_solve(solver) bind(c)
            import
            type(c_ptr), value :: solver
            integer(c_int) :: otreg_solver_solve
        end function

        function otreg_solver_step(solver) bind(c)
            import
            type(c_ptr), value :: solver
            integer(c_int) :: otreg_solver_step
        end function

        function otreg_solver_evaluate(solver, objective, residual, derivative) bind(c)
            import
            type(c_ptr), value :: solver
            real(c_double), intent(out), optional :: objective, residual(*), derivative(*)
            integer(c_int) :: otreg_solver_evaluate
        end function

        function otreg_solver_check_derivatives(solver, gradient_error, hessian_error) bind(c)
            import
            type(c_ptr), value :: solver
            real(c_double), intent(out) :: gradient_error
            real(c_double), intent(out), optional :: hessian_error
            integer(c_int) :: otreg_solver_check_derivatives
        end function

        function otreg_solver_get_iterations(solver, n) bind(c)
            import
            type(c_ptr), value :: solver
            integer(c_int32_t), intent(out) :: n
            integer(c_int) :: otreg_solver_get_iterations
        end function

        function otreg_solver_get_objective(solver, objective) bind(c)
            import
            type(c_ptr), value :: solver
            real(c_double), intent(out) :: objective
            integer(c_int) :: otreg_solver_get_objective
        end function

        function otreg_solver_get_residual_norm(solver, norm) bind(c)
            import
            type(c_ptr), value :: solver
            real(c_double), intent(out) :: norm
            integer(c_int) :: otreg_solver_get_residual_norm
        end function

        function otreg_solver_get_gap(solver, gap) bind(c)
            import
            type(c_ptr), value :: solver
            real(c_double), intent(out) :: gap
            integer(c_int) :: otreg_solver_get_gap
        end function

        function otreg_solver_get_multipliers(solver, multipliers) bind(c)
            import
            type(c_ptr), value :: solver
            real(c_double), intent(out) :: multipliers(*)
            integer(c_int) :: otreg_solver_get_multipliers
        end function

        function otreg_solver_get_count(solver, what, count) bind(c)
            import
            type(c_ptr), value :: solver
            integer(c_int), value :: what
            integer(c_int64_t), intent(out) :: count
            integer(c_int) :: otreg_solver_get_count
        end function

        function otreg_solver_get_times(solver, in_library, in_callbacks) bind(c)
            import
            type(c_ptr), value :: solver
            real(c_double), intent(out), optional :: in_library, in_callbacks
            integer(c_int) :: otreg_solver_get_times
        end function

        function otreg_solver_get_callback_code(solver, code) bind(c)
            import
            type(c_ptr), value :: solver
            integer(c_int), intent(out) :: code
            integer(c_int) :: otreg_solver_get_callback_code
        end function

        subroutine otreg_solver_destroy(solver) bind(c)
            import
            type(c_ptr), value :: solver
        end subroutine

        function otreg_solver_set_hessian_approximation(solver, product) bind(c)
            import
            type(c_ptr), value :: solver
            procedure(otreg_hessian_product_fn), optional :: product
            integer(c_int) :: otreg_solver_set_hessian_approximation
        end function

        function otreg_solver_set_penalty(solver, coefficient, exponent, volumes) bind(c)
            import
            type(c_ptr), value :: solver
            real(c_double), value :: coefficient, exponent
            real(c_double), intent(in), optional :: volumes(*)
            integer(c_int) :: otreg_solver_set_penalty
        end function

        function otreg_solver_set_relative_gap_tolerance(solver, tolerance) bind(c)
            import
            type(c_ptr), value :: solver
            real(c_double), value :: tolerance
            integer(c_int) :: otreg_solver_set_relative_gap_tolerance
        end function
    end interface

contains

    ! Copies what otreg_version(), otreg_status_name() or otreg_last_error() returns.
    function otreg_string(pointer) result(string)
        type(c_ptr), intent(in) :: pointer
        character(len=:), allocatable :: string
        character(kind=c_char), pointer :: characters(:)
        interface
            function strlen(start) bind(c)
                import
                type(c_ptr), value :: start
                integer(c_size_t) :: strlen
            end function
        end interface

        call c_f_pointer(pointer, characters, [strlen(pointer)])
        string = transfer(characters, repeat(' ', size(characters)))
    end function

end module
