! Pulls the centre of mass of a square towards a goal: g(u) = |mean(u) - goal|^2 / 2.
!
! With a site at every point of the plane the best plan would shift the square by
! goal / (1 + alpha). A grid of sites comes close.
!
!     gfortran $(pkg-config --variable=fortran_module otreg) centre_of_mass.f90 \
!         $(pkg-config --libs otreg)
module pull
    use otreg
    implicit none

    type :: problem
        real(c_double), allocatable :: sites(:, :)
        real(c_double) :: goal(2)
    end type

contains

    integer(c_int) function objective(n, u, g, gradient, user) bind(c)
        integer(c_int32_t), value :: n
        real(c_double), intent(in) :: u(*)
        real(c_double), intent(out) :: g, gradient(*)
        type(c_ptr), value :: user
        type(problem), pointer :: self
        real(c_double) :: miss(2)

        call c_f_pointer(user, self)
        miss = matmul(self%sites, u(:n)) - self%goal
        g = sum(miss**2) / 2
        gradient(:n) = matmul(miss, self%sites)
        objective = 0
    end function

    subroutine check(status)
        integer(c_int), intent(in) :: status
        character(len=:), allocatable :: message

        if (status == OTREG_OK) return
        message = otreg_string(otreg_last_error())
        error stop message
    end subroutine

end module

program centre_of_mass
    use pull
    implicit none

    integer, parameter :: n = 41**2
    real(c_double), parameter :: alpha = 0.5d0
    real(c_double), parameter :: square(2, 4) = reshape([-1, -1, 1, -1, 1, 1, -1, 1], [2, 4]) / 2d0
    type(problem), target :: data
    type(c_ptr) :: prior, transport, solver
    real(c_double) :: u(n)
    integer :: row, column

    data%sites = reshape([((column, row, column=-20, 20), row=-20, 20)], [2, n]) / 20d0
    data%goal = [0.6d0, 0.3d0]

    call check(otreg_prior_create_polygon(4, square, 1d0, prior))
    call check(otreg_transport_create(prior, n, data%sites, transport))
    call check(otreg_solver_create(transport, alpha, objective, c_loc(data), solver))
    call check(otreg_solver_set_curvature(solver, OTREG_CURVATURE_QUADRATIC))
    call check(otreg_solver_solve(solver))
    call check(otreg_transport_get_masses(transport, u))

    print '(a, 2f8.4, a, 2f8.4)', 'The centre of mass is', matmul(data%sites, u), &
        '; a shift would give', data%goal / (1 + alpha)

    call otreg_solver_destroy(solver)
    call otreg_transport_destroy(transport)
    call otreg_prior_destroy(prior)
end program
