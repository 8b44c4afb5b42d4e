* Self-modifying code: a branch used as a switch, a length and a
* displacement stored into instructions, and a length given by EX.
WORK     START 0
         USING WORK,0
         DC    A(0,BEGIN)
         ORG   WORK+X'200'
BEGIN    BALR  12,0
         USING *,12
         DROP  0
         L     11,=F'5000000'
         SR    3,3
ROUND    XI    SWITCH+1,X'F0'
SWITCH   NOP   SKIP
         LA    3,1(3)
SKIP     LA    2,15
         NR    2,11
         STC   2,MOVE+1
MOVE     MVC   TARGET(1),SOURCE
         STH   2,STEP+2
STEP     LA    4,0
         AR    3,4
         EX    2,COMPARE
         BNE   DONE
         BCT   11,ROUND
DONE     ST    3,RESULT
         LPSW  STOP
COMPARE  CLC   TARGET(1),SOURCE
         DS    0D
STOP     DC    X'00020000',A(0)
RESULT   DS    F
SOURCE   DC    C'ABCDEFGHIJKLMNOP'
TARGET   DS    CL16
         END
