* Register and branch: a shift-register sequence is added up, counted
* by kind in a table, and searched for its largest value.
WORK     START 0
         USING WORK,0
         DC    A(0,BEGIN)
         ORG   WORK+X'200'
BEGIN    BALR  12,0
         USING *,12
         DROP  0
         L     11,=F'6000000'
         LA    2,1
         SR    3,3
         SR    4,4
         SR    6,6
ROUND    LR    5,2
         SLL   5,13
         XR    2,5
         LR    5,2
         SRL   5,17
         XR    2,5
         LR    5,2
         SLL   5,5
         XR    2,5
         ALR   3,2
         CR    2,4
         BNH   SMALLER
         LR    4,2
SMALLER  LA    5,60
         NR    5,2
         L     7,COUNTS(5)
         AH    7,=H'1'
         ST    7,COUNTS(5)
         LA    8,3
INNER    AR    6,8
         BCT   8,INNER
         LTR   6,6
         BM    DONE
         BCT   11,ROUND
DONE     STM   2,7,RESULT
         LPSW  STOP
         DS    0D
STOP     DC    X'00020000',A(0)
RESULT   DS    6F
COUNTS   DC    16F'0'
         END
