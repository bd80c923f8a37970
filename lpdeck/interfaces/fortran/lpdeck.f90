! LPCORE, with the 24 arguments of the 1976 routine. An lpdeck process solves each problem.
!
! This file is compiled with the MAIN, so that the two agree on REAL and INTEGER.
! `lpdeck fortran-flags` fills in the words between @ signs, and server.py describes the messages.
! It checks and packs the problem itself, since in Python that would cost more than a small solve.
! It talks through the C library, since the MAIN may use any Fortran unit. It defines no module,
! since that would leave a .mod file in the user's folder.

subroutine lpcore(ncons, nvar, eps, ixtype, xlow, xup, ineq, c, beta, a, xsolut, iopt, &
                  mp, np, inpl, ipmax, ix, ibv, nbv, ir, u, pai, yeta, h)
  use, intrinsic :: iso_c_binding
  implicit none
  integer :: ncons, nvar, iopt, mp, np, inpl, ipmax, ixtype(*), ineq(*)
  real :: eps, xlow(*), xup(*), c(*), beta(*), a(mp, *), xsolut(*), pai(*)
  integer :: ix(*), ibv(*), nbv(*), ir(*)  ! work arrays, which are not touched
  real :: u(*), yeta(*), h(*)

  character(*), parameter :: command = &
    @COMMAND@
  integer(c_int), parameter :: af_unix = @AF_UNIX@, sock_stream = @SOCK_STREAM@
  integer(c_int), parameter :: msg_nosignal = @MSG_NOSIGNAL@
  integer(c_int), parameter :: f_dupfd = 0, f_setfd = 2, fd_cloexec = 1, stderr = 2
  integer, parameter :: dp = c_double, optimal = 1, infeasible = 2, unbounded = 3
  real(dp), parameter :: infinity = transfer(ishft(2047_c_int64_t, 52), 0.0_dp)

  type(c_ptr) :: server  ! its standard input; the server ends when this closes
  common /lpdeck_link/ server
  save /lpdeck_link/
  integer(c_int), save :: socket = -1
  integer, save :: calls = 0
  integer(c_long) :: ignored

  interface
    integer(c_int) function c_socketpair(domain, style, protocol, ends) bind(c, name='socketpair')
      import
      integer(c_int), value :: domain, style, protocol
      integer(c_int) :: ends(2)
    end function
    integer(c_int) function c_fcntl(fd, request, argument) bind(c, name='fcntl')
      import
      integer(c_int), value :: fd, request, argument
    end function
    integer(c_int) function c_close(fd) bind(c, name='close')
      import
      integer(c_int), value :: fd
    end function
    type(c_ptr) function c_popen(line, mode) bind(c, name='popen')
      import
      character(kind=c_char) :: line(*), mode(*)
    end function
    integer(c_int) function c_fileno(stream) bind(c, name='fileno')
      import
      type(c_ptr), value :: stream
    end function
    integer(c_long) function c_send(fd, bytes, count, flags) bind(c, name='send')
      import
      integer(c_int), value :: fd, flags
      character(kind=c_char) :: bytes(*)
      integer(c_size_t), value :: count
    end function
    integer(c_long) function c_recv(fd, bytes, count, flags) bind(c, name='recv')
      import
      integer(c_int), value :: fd, flags
      character(kind=c_char) :: bytes(*)
      integer(c_size_t), value :: count
    end function
    integer(c_long) function c_write(fd, bytes, count) bind(c, name='write')
      import
      integer(c_int), value :: fd
      character(kind=c_char) :: bytes(*)
      integer(c_size_t), value :: count
    end function
    integer(c_int) function c_atexit(handler) bind(c, name='atexit')
      import
      type(c_funptr), value :: handler
    end function
    subroutine c_exit(status) bind(c, name='exit')
      import
      integer(c_int), value :: status
    end subroutine
    subroutine lpdeck_hang_up() bind(c)
    end subroutine
  end interface

  !$omp critical (lpdeck_call)
  calls = calls + 1
  call check_arguments()
  if (socket < 0) call start_server()
  call send_problem()
  call receive_answer()
  write (6, '(a, i5)') ' IOPT=', iopt
  if (iopt == infeasible) write (6, '(a)') '0  INFEASIBLE SOLUTION'
  if (iopt == unbounded) write (6, '(a)') '0  UNBOUNDED SOLUTION'
  !$omp end critical (lpdeck_call)

contains

  ! Elements outside the problem may hold anything, even a signalling NaN, so nothing reads them.
  subroutine check_arguments()
    integer :: i, j

    if (.not. (0 <= ncons .and. ncons < mp .and. 0 < nvar .and. nvar < np)) call fail( &
      'NCONS is ' // whole(ncons) // ', NVAR ' // whole(nvar) // ', MP ' // whole(mp) // &
      ' and NP ' // whole(np) // '; expected 0 <= NCONS < MP and 0 < NVAR < NP')
    if (.not. finite(eps)) call fail('EPS is ' // decimal(eps))
    ! Half of a double, or a single read as a double, is outside this range for any usual EPS.
    ! The bits count, since 1E-5 that was widened to a double has -0 for its half.
    if (bits(eps) /= 0 .and. (eps < 1e-100_dp .or. eps >= 1)) call fail( &
      'EPS is ' // decimal(eps) // '; expected a small number such as 1E-4. If the MAIN gave one, ' // &
      'it has another kind of REAL: give -fdefault-real-8 -fdefault-double-8 both to compile and to link')
    ! is_wide reads past its argument, so it is asked only if all these may be upper halves.
    if (all(ixtype(2:nvar + 1:2) < 1 .or. ixtype(2:nvar + 1:2) > 3) .and. all(ineq(2:ncons + 1:2) /= 2)) then
      if (all([is_wide(ncons), is_wide(nvar), is_wide(mp), is_wide(np), is_wide(inpl), is_wide(ipmax)])) &
        call fail('the MAIN has INTEGERs of 8 bytes: use -fdefault-integer-8 to link, too')
    end if
    do i = 2, ncons + 1
      if (ineq(i) /= 0 .and. ineq(i) /= 2) &
        call fail(element('INEQ', i) // whole(ineq(i)) // '; expected 0 (=) or 2 (<=)')
      if (.not. finite(beta(i))) call fail(element('BETA', i) // decimal(beta(i)))
    end do
    do j = 2, nvar + 1
      if (ixtype(j) < 0 .or. ixtype(j) > 3) &
        call fail(element('IXTYPE', j) // whole(ixtype(j)) // '; expected 0, 1, 2 or 3')
      if (.not. finite(c(j))) call fail(element('C', j) // decimal(c(j)))
      if (ixtype(j) == 1) then
        if (.not. finite(xlow(j))) call fail(element('XLOW', j) // decimal(xlow(j)))
        if (.not. finite(xup(j))) call fail(element('XUP', j) // decimal(xup(j)))
        if (xlow(j) > xup(j)) call fail( &
          element('XLOW', j) // decimal(xlow(j)) // ', but ' // element('XUP', j) // decimal(xup(j)))
      end if
      do i = 2, ncons + 1
        if (.not. finite(a(i, j))) &
          call fail('A(' // whole(i) // ',' // whole(j) // ') is ' // decimal(a(i, j)))
      end do
    end do
  end subroutine

  subroutine start_server()
    integer(c_int) :: ends(2), theirs

    if (c_socketpair(af_unix, sock_stream, 0_c_int, ends) /= 0) call fail('cannot open a socket')
    ! Above 2, lest they take the place of a standard stream that was closed.
    socket = c_fcntl(ends(1), f_dupfd, stderr + 1_c_int)
    theirs = c_fcntl(ends(2), f_dupfd, stderr + 1_c_int)
    if (min(socket, theirs) < 0) call fail('cannot open a socket')
    ignored = c_close(ends(1))
    ignored = c_close(ends(2))
    ignored = c_fcntl(socket, f_setfd, fd_cloexec)
    server = c_popen('socket=' // whole(int(theirs)) // '; ' // command // c_null_char, &
                     'w' // c_null_char)
    if (.not. c_associated(server)) call fail('cannot start a process for lpdeck')
    ignored = c_close(theirs)
    ! A command that the MAIN starts must not keep the server alive.
    ignored = c_fcntl(c_fileno(server), f_setfd, fd_cloexec)
    ignored = c_atexit(c_funloc(lpdeck_hang_up))
  end subroutine

  subroutine send_problem()
    real(dp), allocatable :: lower(:), upper(:), rhs(:), value(:)
    integer(c_int32_t), allocatable :: start(:), row(:)
    integer(c_int64_t) :: nonzeros
    integer :: i, j

    nonzeros = count(a(2:ncons + 1, 2:nvar + 1) /= 0, kind=c_int64_t)
    if (nonzeros > @MAX_COUNT@) call fail('A has more than @MAX_COUNT@ nonzeros')
    allocate (lower(nvar), upper(nvar), start(0:nvar), row(nonzeros), value(nonzeros))
    start(0) = 0
    do j = 1, nvar
      lower(j) = merge(-infinity, 0.0_dp, ixtype(j + 1) == 3)
      upper(j) = merge(infinity, 0.0_dp, ixtype(j + 1) >= 2)
      if (ixtype(j + 1) == 1) then
        lower(j) = xlow(j + 1)
        upper(j) = xup(j + 1)
      end if
      start(j) = start(j - 1)
      do i = 1, ncons
        if (a(i + 1, j + 1) == 0) cycle
        start(j) = start(j) + 1
        row(start(j)) = i - 1
        value(start(j)) = a(i + 1, j + 1)
      end do
    end do
    rhs = beta(2:ncons + 1)
    call send([real(dp) :: ncons, nvar, nonzeros, digits(eps), eps, c(2:nvar + 1), lower, upper, &
               merge(rhs, -infinity, ineq(2:ncons + 1) == 0), rhs, value, &
               transfer([start, row, 0_c_int32_t], 0.0_dp, (nvar + nonzeros + 2) / 2)])
  end subroutine

  subroutine receive_answer()
    real(dp), allocatable :: reply(:), values(:)
    integer :: count

    count = 2 + (ncons + 1) + (nvar + 1)
    reply = transfer(received(8 * int(count, c_size_t)), 0.0_dp, count)
    if (reply(2) > 0) call show(received(int(reply(2), c_size_t)))
    if (reply(1) < 0) call c_exit(int(-reply(1), c_int))
    iopt = int(reply(1))
    ! The MAIN meets no underflow and no -0.
    values = merge(0.0_dp, reply(3:), abs(reply(3:)) < tiny(eps))
    if (any(abs(values) > huge(eps))) &
      call fail('the answer is too large for a REAL; compile with -fdefault-real-8')
    pai(1:ncons + 1) = real(values(:ncons + 1))
    pai(ncons + 2:mp) = 0
    if (iopt == optimal) then
      xsolut(1:nvar + 1) = real(values(ncons + 2:))
      xsolut(nvar + 2:np) = 0
    end if
  end subroutine

  subroutine send(values)
    real(dp), intent(in), target, contiguous :: values(:)
    character(kind=c_char), pointer, contiguous :: bytes(:)
    integer(c_size_t) :: done, total

    total = 8 * size(values, kind=c_size_t)
    call c_f_pointer(c_loc(values), bytes, [total])
    done = 0
    do while (done < total)
      done = done + moved(c_send(socket, bytes(done + 1:), total - done, msg_nosignal))
    end do
  end subroutine

  function received(total) result(bytes)
    integer(c_size_t), intent(in) :: total
    character(kind=c_char), allocatable :: bytes(:)
    integer(c_size_t) :: done

    allocate (bytes(total))
    done = 0
    do while (done < total)
      done = done + moved(c_recv(socket, bytes(done + 1:), total - done, 0_c_int))
    end do
  end function

  ! The bytes that a send or recv moved. Fortran has no errno, so an empty send tells a closed
  ! socket from a call that a signal interrupted.
  integer(c_long) function moved(outcome)
    integer(c_long), intent(in) :: outcome

    moved = max(outcome, 0_c_long)
    if (moved > 0) return
    if (c_send(socket, ' ', 0_c_size_t, msg_nosignal) < 0) &
      call fail('lpdeck could not be run, or ended without an answer')
  end function

  ! On standard error, after what the MAIN has printed so far.
  subroutine show(text)
    character(kind=c_char), intent(in) :: text(:)
    integer :: unconnected

    flush (6, iostat=unconnected)
    ignored = c_write(stderr, text, size(text, kind=c_size_t))
  end subroutine

  subroutine fail(reason)
    character(*), intent(in) :: reason

    call show(transfer('error: LPCORE, call ' // whole(calls) // ': ' // reason // c_new_line, [' ']))
    call c_exit(1_c_int)
  end subroutine

  ! Read in halves, 8-byte INTEGERs are each followed by a zero, and would pass for another problem.
  logical function is_wide(k)
    integer, intent(in), target :: k
    integer, pointer :: halves(:)

    is_wide = .false.
    if (bit_size(k) > 32) return
    call c_f_pointer(c_loc(k), halves, [2])
    is_wide = halves(2) == 0
  end function

  ! By its bits, since comparing a NaN would trip -ffpe-trap.
  logical function finite(x)
    real, intent(in) :: x

    finite = ibits(bits(x), 52, 11) /= 2047
  end function

  integer(c_int64_t) function bits(x)
    real, intent(in) :: x

    bits = transfer(real(x, dp), bits)
  end function

  function element(array, k) result(text)
    character(*), intent(in) :: array
    integer, intent(in) :: k
    character(:), allocatable :: text

    text = array // '(' // whole(k) // ') is '
  end function

  function whole(k) result(text)
    integer, intent(in) :: k
    character(:), allocatable :: text
    character(24) :: field

    write (field, '(i0)') k
    text = trim(field)
  end function

  function decimal(x) result(text)
    real, intent(in) :: x
    character(:), allocatable :: text
    character(48) :: field

    write (field, '(g0)') x
    text = trim(adjustl(field))
  end function
end subroutine

! Ends the server, and waits for it, as the program ends.
subroutine lpdeck_hang_up() bind(c)
  use, intrinsic :: iso_c_binding
  implicit none
  type(c_ptr) :: server
  common /lpdeck_link/ server
  save /lpdeck_link/
  integer(c_int) :: ignored

  interface
    integer(c_int) function c_pclose(stream) bind(c, name='pclose')
      import
      type(c_ptr), value :: stream
    end function
  end interface

  ignored = c_pclose(server)
end subroutine
