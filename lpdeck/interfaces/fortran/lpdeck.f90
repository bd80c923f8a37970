! LPCORE, with the 24 arguments of the 1976 routine. An lpdeck process solves each problem.
!
! This file is compiled with the MAIN, so that the two agree on REAL and INTEGER.
! `lpdeck fortran-flags` fills in the words between @ signs, and server.py describes the messages.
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

  type(c_ptr) :: server
  integer(c_int) :: socket
  common /lpdeck_link/ server, socket
  save /lpdeck_link/
  logical, save :: started = .false.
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
  if (.not. started) call start_server()
  call send_problem()
  call receive_answer()
  write (6, '(a, i5)') ' IOPT=', iopt
  if (iopt == infeasible) write (6, '(a)') '0  INFEASIBLE SOLUTION'
  if (iopt == unbounded) write (6, '(a)') '0  UNBOUNDED SOLUTION'
  !$omp end critical (lpdeck_call)

contains

  subroutine start_server()
    integer(c_int) :: ends(2), theirs
    character(12) :: number

    if (c_socketpair(af_unix, sock_stream, 0_c_int, ends) /= 0) call fail('cannot open a socket')
    ! Above 2, lest they take the place of a standard stream that was closed.
    socket = c_fcntl(ends(1), f_dupfd, stderr + 1_c_int)
    theirs = c_fcntl(ends(2), f_dupfd, stderr + 1_c_int)
    ignored = c_close(ends(1))
    ignored = c_close(ends(2))
    ! The server ends when our end closes, so a command that the MAIN runs must not inherit it.
    if (c_fcntl(socket, f_setfd, fd_cloexec) /= 0 .or. theirs < 0) call fail('cannot open a socket')
    write (number, '(i0)') theirs
    server = c_popen('socket=' // trim(number) // '; ' // command // c_null_char, 'w' // c_null_char)
    if (.not. c_associated(server)) call fail('cannot start a process for lpdeck')
    ignored = c_close(theirs)
    ignored = c_atexit(c_funloc(lpdeck_hang_up))
    started = .true.
  end subroutine

  ! Elements outside the problem may hold anything, even a signalling NaN, so they are not read.
  subroutine send_problem()
    real(dp), allocatable :: bounds(:, :)
    real(dp) :: header(6)
    integer :: j

    header = [real(dp) :: ncons, nvar, mp, np, eps, digits(eps)]
    ! The server refuses these headers, for which the arrays may be shorter than they seem.
    if (.not. (0 <= ncons .and. ncons < mp .and. 0 < nvar .and. nvar < np)) then
      call send(header)
      return
    end if
    allocate (bounds(nvar, 2), source=0.0_dp)
    do j = 1, nvar
      if (ixtype(j + 1) == 1) bounds(j, :) = [xlow(j + 1), xup(j + 1)]
    end do
    call send([header, real(ixtype(2:nvar + 1), dp), real(ineq(2:ncons + 1), dp), bounds, &
               real(c(2:nvar + 1), dp), real(beta(2:ncons + 1), dp)])
    call send_matrix()
  end subroutine

  ! A few columns at a time, so that a large matrix is never copied whole.
  subroutine send_matrix()
    integer :: j, width

    width = max(1, 4096 / max(ncons, 1))
    do j = 2, nvar + 1, width
      call send([real(a(2:ncons + 1, j:min(j + width - 1, nvar + 1)), dp)])
    end do
  end subroutine

  subroutine receive_answer()
    real(dp) :: header(3)
    integer :: status

    header = numbers(3)
    if (header(3) > 0) call show(received(int(header(3), c_size_t)))
    status = int(header(2))
    if (status /= 0) call c_exit(int(status, c_int))
    iopt = int(header(1))
    pai(1:ncons + 1) = real(numbers(ncons + 1))
    pai(ncons + 2:mp) = 0
    if (iopt == optimal) then
      xsolut(1:nvar + 1) = real(numbers(nvar + 1))
      xsolut(nvar + 2:np) = 0
    end if
  end subroutine

  function numbers(count)
    integer, intent(in) :: count
    real(dp), allocatable :: numbers(:)

    numbers = transfer(received(8 * int(count, c_size_t)), 0.0_dp, count)
  end function

  ! If the server has hung up, the rest is dropped: it may have left a message that says why.
  subroutine send(values)
    real(dp), intent(in), target, contiguous :: values(:)
    character(kind=c_char), pointer, contiguous :: bytes(:)
    integer(c_size_t) :: done, total
    integer(c_long) :: count

    total = 8 * size(values, kind=c_size_t)
    if (total == 0) return
    call c_f_pointer(c_loc(values), bytes, [total])
    done = 0
    do while (done < total)
      count = c_send(socket, bytes(done + 1:), total - done, msg_nosignal)
      if (count < 0) then
        if (hung_up()) return
      end if
      done = done + max(count, 0_c_long)
    end do
  end subroutine

  function received(total) result(bytes)
    integer(c_size_t), intent(in) :: total
    character(kind=c_char), allocatable :: bytes(:)
    integer(c_size_t) :: done
    integer(c_long) :: count

    allocate (bytes(total))
    done = 0
    do while (done < total)
      count = c_recv(socket, bytes(done + 1:), total - done, 0_c_int)
      if (count <= 0) then
        if (hung_up()) call fail('lpdeck could not be run, or ended without an answer')
      end if
      done = done + max(count, 0_c_long)
    end do
  end function

  ! Tells a closed socket from a call that a signal interrupted, as Fortran has no errno.
  logical function hung_up()
    hung_up = c_send(socket, ' ', 0_c_size_t, msg_nosignal) < 0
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

    call show(transfer('error: LPCORE: ' // reason // c_new_line, [c_null_char]))
    call c_exit(1_c_int)
  end subroutine
end subroutine

! Waits for the server as the program ends. If the program is killed, the server ends by itself.
subroutine lpdeck_hang_up() bind(c)
  use, intrinsic :: iso_c_binding
  implicit none
  type(c_ptr) :: server
  integer(c_int) :: socket, ignored
  common /lpdeck_link/ server, socket
  save /lpdeck_link/
  integer(c_int), parameter :: shut_rdwr = 2

  interface
    integer(c_int) function c_shutdown(fd, how) bind(c, name='shutdown')
      import
      integer(c_int), value :: fd, how
    end function
    integer(c_int) function c_pclose(process) bind(c, name='pclose')
      import
      type(c_ptr), value :: process
    end function
  end interface

  ignored = c_shutdown(socket, shut_rdwr)
  ignored = c_pclose(server)
end subroutine
