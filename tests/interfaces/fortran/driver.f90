! Obeys commands from standard input. Its arrays have `spare` elements more than a problem needs,
! and whatever a problem does not set is `dirt`.
program driver
  character(200) :: line
  integer, allocatable :: ixtype(:), ineq(:), work(:, :)
  real, allocatable :: xlow(:), xup(:), c(:), beta(:), a(:, :), xsolut(:), pai(:), more(:, :)
  integer, allocatable :: before(:)

  do
    read (*, '(a)', iostat=iend) line
    if (iend /= 0) stop
    if (line == 'solve') call solve()
    if (line == 'crash') call abort()
    if (line(:4) == 'run ') call system(line(5:))
    if (line(:5) == 'open ') open (6, file=line(6:))
    if (line(:4) == 'say ') print '(a)', trim(line(5:))
    if (line(:4) == 'say ') flush (6)
  end do

contains

  subroutine solve()
    read (*, *) m, n, eps, ispare, dirt
    mp = m + 1 + ispare
    np = n + 1 + ispare
    ipmax = 500
    allocate (ixtype(mp + np), ineq(mp), source=merge(0, -7, transfer(dirt, 0) == 0))
    allocate (xlow(np), xup(np), c(np), beta(mp), a(mp, np), pai(mp), source=dirt)
    allocate (xsolut(np), source=-1.0)
    allocate (work(ipmax + mp + np, 4), more(mp, ipmax + 2))
    read (*, *) (ixtype(j), c(j), xlow(j), xup(j), j=2, n + 1), (ineq(i), beta(i), i=2, m + 1), &
      a(2:m + 1, 2:n + 1)
    before = inputs()
    call lpcore(m, n, eps, ixtype, xlow, xup, ineq, c, beta, a, xsolut, iopt, mp, np, mp + np, &
                ipmax, work(1, 1), work(1, 2), work(1, 3), work(1, 4), more(1, 1), pai, more(1, 3), &
                more(1, 2))
    print '(a, l2)', 'unchanged', all(before == inputs())
    print '(a, *(es26.17e3))', 'xsolut', xsolut
    print '(a, *(es26.17e3))', 'pai', pai
    deallocate (ixtype, ineq, xlow, xup, c, beta, a, pai, xsolut, work, more)
  end subroutine

  function inputs()
    integer, allocatable :: inputs(:)

    inputs = [ixtype, ineq, transfer([eps, xlow, xup, c, beta, a], [0])]
  end function
end program
