* Floating point: square roots by Newton's method, added up.
WORK     START 0
         USING WORK,0
         DC    A(0,BEGIN)
         ORG   WORK+X'200'
BEGIN    BALR  12,0
         USING *,12
         DROP  0
         L     11,=F'700000'
         SDR   6,6
         LD    4,=D'2'
ROUND    LDR   0,4
         LA    2,4
NEWTON   LDR   2,4
         DDR   2,0
         ADR   2,0
         HDR   0,2
         BCT   2,NEWTON
         ADR   6,0
         MER   0,0
         CER   0,4
         AD    4,=D'0.001'
         BCT   11,ROUND
         STD   6,RESULT
         LPSW  STOP
         DS    0D
STOP     DC    X'00020000',A(0)
RESULT   DS    D
         END
