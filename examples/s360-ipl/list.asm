* A stand-alone program. It lists the cards that follow it in the
* reader, numbers them, and tells the operator how many there were.
LIST     START 0
         USING LIST,0
         DC    A(0,BEGIN)          The PSW that IPL loads
         ORG   LIST+64
CSW      DS    D
CAW      DS    F
         ORG   LIST+120
         DC    A(0,ENDED)          The I/O new PSW
*
BEGIN    LH    2,2                 IPL left the reader's address here
         LA    1,READ
         BAL   14,DOIO
         TM    CSW+4,X'01'         Unit exception: no more cards
         BO    FINISH
         AP    COUNT,=P'1'
         MVC   NUMBER,PATTERN
         ED    NUMBER,COUNT
         LA    2,X'00E'
         LA    1,PRINT
         BAL   14,DOIO
         B     BEGIN
FINISH   MVC   TOTAL,PATTERN
         ED    TOTAL,COUNT
         LA    2,X'01F'
         LA    1,TYPE
         BAL   14,DOIO
         LPSW  STOP
*
* Runs the channel program at register 1 on the device in register 2.
DOIO     ST    1,CAW
         SIO   0(2)
         BNZ   FAIL
         LPSW  WAIT
ENDED    TM    CSW+4,X'02'         Unit check
         BZR   14
FAIL     LPSW  FAILED
*
         DS    0D
WAIT     DC    X'80020000',A(0)    Wait for channel 0
STOP     DC    X'00020000',A(0)
FAILED   DC    X'00020000',A(X'BAD')
READ     CCW   X'02',CARD,X'20',80
PRINT    CCW   X'09',NUMBER,X'20',88
TYPE     CCW   X'09',TOTAL,X'20',19
COUNT    DC    PL3'0'
PATTERN  DC    X'402020202120'
NUMBER   DS    CL6
         DC    CL2' '
CARD     DS    CL80
TOTAL    DS    CL6
         DC    C' CARDS LISTED'
         END
