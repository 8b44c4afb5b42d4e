* Calls: Fibonacci numbers by recursion, with IBM's linkage
* conventions and a chain of save areas, and a leaf routine by BAL.
WORK     START 0
         USING WORK,0
         DC    A(0,BEGIN)
         ORG   WORK+X'200'
BEGIN    BALR  12,0
         USING *,12
         DROP  0
         L     11,=F'2500'
         LA    13,STACK
ROUND    LA    1,15
         L     15,=A(FIB)
         BALR  14,15
         A     0,RESULT
         ST    0,RESULT
         BCT   11,ROUND
         LPSW  STOP
         LTORG
FIB      STM   14,12,12(13)
         BALR  12,0
         USING *,12
         LA    2,72(13)
         ST    13,4(2)
         ST    2,8(13)
         LR    13,2
         LR    0,1
         CH    1,=H'2'
         BL    RETURN
         LR    3,1
         BAL   10,LESS
         BALR  14,15
         LR    4,0
         BAL   10,LESS
         BALR  14,15
         AR    0,4
RETURN   L     13,4(13)
         LM    14,15,12(13)
         LM    1,12,24(13)
         BR    14
LESS     BCTR  3,0
         LR    1,3
         BR    10
         LTORG
         DS    0D
STOP     DC    X'00020000',A(0)
RESULT   DC    F'0'
STACK    DS    360F
         END
