* The root calls three phases that take turns in the same storage.
* They pass their results in the common area TOTALS.
MAIN     CSECT
         SAVE  (14,12)
         BALR  12,0
         USING *,12
         ST    13,AREA+4
         LA    13,AREA
         CALL  SUM
         CALL  SQUARE
         CALL  PRINT
         L     13,AREA+4
         RETURN (14,12),RC=0
AREA     DS    18F
         DROP  12
*
* Adds up the numbers from 1 to 10.
SUM      CSECT
         USING SUM,15
         WTO   'SUM IS IN STORAGE'
         BALR  15,0
         USING *,15
         SR    0,0
         LA    1,10
NEXT     AR    0,1
         BCT   1,NEXT
         L     1,SUMAT
         ST    0,0(,1)
         BR    14
SUMAT    DC    A(TOTAL)
*
* Squares the total.
SQUARE   CSECT
         USING SQUARE,15
         WTO   'SQUARE HAS TAKEN ITS PLACE'
         BALR  15,0
         USING *,15
         L     2,SQUAREAT
         L     1,0(,2)
         MR    0,1
         ST    1,0(,2)
         BR    14
SQUAREAT DC    A(TOTAL)
*
* Tells the operator.
PRINT    CSECT
         USING PRINT,15
         L     1,PRINTAT
         L     1,0(,1)
         CVD   1,PACKED
         UNPK  LINE+18(4),PACKED
         OI    LINE+21,X'F0'
         WTO   MF=(E,LINE)
         BR    14
PRINTAT  DC    A(TOTAL)
PACKED   DS    D
LINE     WTO   'THE RESULT IS 0000',MF=L
*
TOTALS   COM
TOTAL    DS    F
         END   MAIN
