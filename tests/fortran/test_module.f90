! Each way in which the module passes something: strings, lent arrays, callbacks, absent arguments.
! The problem, and its optimum, are those of tests/linking/two_sites.c.
module callbacks
    use otreg
    implicit none

contains

    integer(c_int) function objective(n, u, g, gradient, user) bind(c)
        integer(c_int32_t), value :: n
        real(c_double), intent(in) :: u(*)
        real(c_double), intent(out) :: g, gradient(*)
        type(c_ptr), value :: user
        real(c_double), pointer :: wanted(:)

        call c_f_pointer(user, wanted, [n])
        gradient(:n) = u(:n) - wanted
        g = sum(gradient(:n)**2) / 2
        objective = 0
    end function

    integer(c_int) function cancel(step, objective, residual_norm, step_length, n_cells, user) &
        bind(c)
        integer(c_int32_t), value :: step, n_cells
        real(c_double), value :: objective, residual_norm, step_length
        type(c_ptr), value :: user
        real(c_double), pointer :: seen(:)

        call c_f_pointer(user, seen, [5])
        seen = [real(c_double) :: step, objective, residual_norm, step_length, n_cells]
        cancel = 42
    end function

end module

program test_module
    use callbacks
    implicit none

    real(c_double), parameter :: square(2, 4) = reshape([-1, -1, 1, -1, 1, 1, -1, 1], [2, 4])
    real(c_double), parameter :: sites(2, 2) = reshape([-0.5d0, 0d0, 0.5d0, 0d0], [2, 2])
    real(c_double), target :: wanted(2) = [3, 1], seen(5)
    real(c_double), pointer :: theta(:)
    real(c_double) :: u(2), optimum
    type(c_ptr) :: prior, periodic, transport, solver, row_start, columns, values
    integer(c_int) :: code
    integer :: passed = 0, failed = 0, unit, found(2)

    call expect(otreg_string(otreg_last_error()) == '', 'an empty string')
    call expect(otreg_string(otreg_status_name(OTREG_STALLED)) == 'OTREG_STALLED', 'a string')

    call ok(otreg_prior_create_polygon(4, square, 1d0, prior))
    code = otreg_transport_create(prior, 2, [1d0, 2d0, 1d0, 2d0], transport)
    call expect(code == OTREG_ERROR_ARGUMENT, 'a refusal')
    call expect(index(otreg_string(otreg_last_error()), 'sites 0 and 1') > 0, 'its message')

    call ok(otreg_transport_create(prior, 2, sites, transport))
    call ok(otreg_transport_get_theta(transport, row_start, columns, values))
    call c_f_pointer(values, theta, [4])
    call expect(near(theta, [-2d0, 2d0, 2d0, -2d0]), 'a lent array')

    call ok(otreg_solver_create(transport, 1d0, objective, c_loc(wanted), solver))
    call ok(otreg_solver_set_monitor(solver, cancel, c_loc(seen)))
    call expect(otreg_solver_solve(solver) == OTREG_CANCELLED, 'a cancelled solve')
    call ok(otreg_solver_get_callback_code(solver, code))
    call expect(code == 42, 'the code of the monitor')
    call expect(near(seen, [0d0, 11 / 6d0, 1d0, 0d0, 2d0]), 'the arguments of the monitor')

    call ok(otreg_solver_set_monitor(solver, user=c_null_ptr))
    call ok(otreg_solver_solve(solver))
    call ok(otreg_solver_evaluate(solver, objective=optimum))
    call ok(otreg_transport_get_masses(transport, u))
    call expect(near([optimum, u], [31 / 30d0, 2.8d0, 1.2d0]), 'the optimum')

    call ok(otreg_solver_set_bounds(solver, upper=[2.5d0, 4d0]))
    call ok(otreg_solver_solve(solver))
    call ok(otreg_transport_get_masses(transport, u))
    call expect(near(u, [2.5d0, 1.5d0]), 'an upper bound alone')

    call ok(otreg_solver_set_penalty(solver, 0.5d0, 2d0, [1d0, 1d0]))
    call ok(otreg_solver_solve(solver))
    call ok(otreg_transport_get_masses(transport, u))
    call expect(near(u, [22 / 9d0, 14 / 9d0]), 'a penalty')

    call ok(otreg_transport_write_svg(transport, 'two_sites.svg' // c_null_char))
    open (newunit=unit, file='two_sites.svg', status='old', iostat=code)
    call expect(code == 0, 'a path')
    if (code == 0) close (unit, status='delete')

    call otreg_prior_destroy(prior)
    call otreg_transport_destroy(transport)

    call ok(otreg_prior_create_voxels(2, 1, 1, [1d0, 3d0], [0d0, 0d0, 0d0, 2d0, 1d0, 1d0], prior))
    call ok(otreg_prior_get_dimension(prior, found(1)))
    call expect(found(1) == 3, 'the dimension')
    call ok(otreg_prior_create_periodic(prior, [1, 0, 0], periodic))
    call ok(otreg_transport_create(periodic, 2, [0d0, 0d0, 0d0, 0d0, 0d0, 1d0], transport))
    call ok(otreg_transport_set_sites(transport, [0.25d0, 0d0, 0d0, 0.75d0, 0d0, 0d0]))
    call ok(otreg_transport_get_masses(transport, u))
    call expect(near(u, [2d0, 2d0]), 'moved sites in a periodic box')
    call ok(otreg_transport_locate(transport, 2, [1.9d0, 0.5d0, 0.5d0, 1d0, 0.5d0, 0.5d0], found))
    call expect(all(found == [0, 1]), 'the transport map')
    call ok(otreg_group_sites(2, 2, [0.3d0, 0d0, 0.1d0 + 0.2d0, 0d0], 1d-9, unit, found))
    call expect(unit == 1 .and. all(found == 0), 'a group, without its sites')

    call otreg_prior_destroy(prior)
    call otreg_prior_destroy(periodic)
    call otreg_transport_destroy(transport)
    call otreg_solver_destroy(solver)
    print '(i0, a, i0, a)', passed, ' passed, ', failed, ' failed'
    if (failed > 0) error stop

contains

    subroutine expect(holds, what)
        logical, intent(in) :: holds
        character(len=*), intent(in) :: what

        if (holds) then
            passed = passed + 1
        else
            failed = failed + 1
            print '(2a)', 'wrong: ', what
        end if
    end subroutine

    subroutine ok(status)
        integer(c_int), intent(in) :: status

        if (status /= OTREG_OK) call expect(.false., otreg_string(otreg_last_error()))
    end subroutine

    pure logical function near(actual, expected)
        real(c_double), intent(in) :: actual(:), expected(:)

        near = all(abs(actual - expected) < 1d-5)
    end function

end program
