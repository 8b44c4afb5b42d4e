* Decimal: hours and a rate are packed and multiplied, tax is taken
* off, totals are kept, and the pay is edited for printing.
WORK     START 0
         USING WORK,0
         DC    A(0,BEGIN)
         ORG   WORK+X'200'
BEGIN    BALR  12,0
         USING *,12
         DROP  0
         L     11,=F'700000'
ROUND    CVD   11,DOUBLE
         UNPK  HOURS,DOUBLE
         PACK  PAY,HOURS
         MP    PAY,RATE
         ZAP   TAX,PAY
         DP    TAX,=P'7'
         SP    PAY,TAX(7)
         CP    PAY,MOST
         BNH   ADD
         ZAP   MOST,PAY
ADD      AP    TOTAL,PAY
         AP    COUNT,=P'1'
         MVC   SHOWN,PATTERN
         ED    SHOWN,PAY+4
         CVB   2,PAY
         ALR   3,2
         BCT   11,ROUND
         ST    3,CHECK
         LPSW  STOP
         DS    0D
STOP     DC    X'00020000',A(0)
DOUBLE   DS    D
PAY      DS    PL8
TAX      DS    PL8
CHECK    DS    F
MOST     DC    PL6'0'
TOTAL    DC    PL10'0'
COUNT    DC    PL4'0'
RATE     DC    P'325'
HOURS    DS    CL4
PATTERN  DC    X'4020206B2021204B2020'
SHOWN    DS    CL10
         END
