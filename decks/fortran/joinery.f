C     A JOINERY MAKES TABLES, CHAIRS AND SHELVES, AND HAS ORDERS FOR
C     20 TABLES. WHAT DO MORE BENCH HOURS EARN?
C
C     gfortran joinery.f $(lpdeck fortran-flags)
C
      PROGRAM JOINRY
      PARAMETER (NCONS=2, NVAR=3, MP=NCONS+1, NP=NVAR+1)
      PARAMETER (INPL=MP+NVAR, IPMAX=2*MP)
      DIMENSION IXTYPE(INPL), XLOW(NP), XUP(NP), C(NP), XSOLUT(NP)
      DIMENSION INEQ(MP), BETA(MP), PAI(MP), A(MP,NP)
      DIMENSION IX(NVAR), IBV(MP), NBV(NVAR), IR(IPMAX)
      DIMENSION U(MP), H(MP), YETA(MP,IPMAX)
      DIMENSION PROFIT(NVAR), BENCH(NVAR), WOOD(NVAR)
      DIMENSION FEWEST(NVAR), SALES(NVAR)
      DATA PROFIT /90., 35., 22./, BENCH /5., 2., 1.5/
      DATA WOOD /0.12, 0.04, 0.02/
      DATA FEWEST /20., 0., 0./, SALES /40., 100., 60./
C
      DO K = 1, 3
         HOURS = 80. + 150.*REAL(K-1)
C        ELEMENT 1 OF EACH ARRAY BELONGS TO THE OBJECTIVE.
         DO J = 1, NVAR
            IXTYPE(J+1) = 1
            XLOW(J+1) = FEWEST(J)
            XUP(J+1) = SALES(J)
            C(J+1) = PROFIT(J)
            A(2,J+1) = BENCH(J)
            A(3,J+1) = WOOD(J)
         END DO
         INEQ(2) = 2
         BETA(2) = HOURS
         INEQ(3) = 2
         BETA(3) = 8.
         WRITE (6,'(A,F5.0,A)') ' WITH', HOURS, ' BENCH HOURS'
         CALL LPCORE(NCONS, NVAR, 1.E-4, IXTYPE, XLOW, XUP, INEQ, C,
     &      BETA, A, XSOLUT, IOPT, MP, NP, INPL, IPMAX, IX, IBV, NBV,
     &      IR, U, PAI, YETA, H)
         IF (IOPT .EQ. 1) WRITE (6,100) XSOLUT, PAI(2)
      END DO
  100 FORMAT (' PROFIT', F9.2, ' FROM', 3F7.2, '; AN HOUR EARNS', F6.2)
      END
