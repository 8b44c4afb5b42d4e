* CALLS DOUBLE, WHICH AUTOLINK FINDS IN THE RELOCATABLE LIBRARY.
MAIN     CSECT
         BALR  12,0
         USING *,12
         LA    1,21
         L     15,=V(DOUBLE)
         BALR  14,15
         SVC   14
         END   MAIN
