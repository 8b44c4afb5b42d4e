* Adds up the squares from 1 to 1000, with a checkpoint after each 250.
* With the PARM FAIL it ABENDs at 600, unless it has been restarted.
SQUARES  CSECT
         SAVE  (14,12)
         BALR  12,0
         USING *,12
         L     1,0(,1)
         MVC   MODE,2(1)          the PARM's text follows its length
         SR    4,4                the number
         SR    5,5                the sum
ROUND    LA    6,250
NEXT     LA    4,1(,4)
         LR    3,4
         MR    2,4
         AR    5,3
         CH    4,=H'600'
         BNE   GOON
         CLC   MODE,=C'FAIL'
         BNE   GOON
         ABEND 600
GOON     BCT   6,NEXT
         CVD   4,PACKED
         UNPK  LINE+11(4),PACKED
         OI    LINE+14,X'F0'
         CVD   5,PACKED
         UNPK  LINE+19(10),PACKED
         OI    LINE+28,X'F0'
         WTO   MF=(E,LINE)
         CH    4,=H'1000'
         BE    DONE
         CHKPT
         CH    15,=H'4'           4 means that this is a restart
         BNE   ROUND
         MVC   MODE,=C'SAFE'
         B     ROUND
DONE     RETURN (14,12),RC=0
PACKED   DS    D
MODE     DS    CL4
LINE     WTO   'SUM TO 0000 IS 0000000000',MF=L
         END   SQUARES
