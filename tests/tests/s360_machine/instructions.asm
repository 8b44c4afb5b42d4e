* Runs one instruction for each case of 512 bytes from X'1000' up to a
* case that starts with X'FF', and leaves the outcome in its place.
DRIVER   START 0
         USING DRIVER,0
         DC    A(0,BEGIN)
         ORG   DRIVER+32
SVCOLD   DS    D
PGMOLD   DS    D
         ORG   DRIVER+96
         DC    A(0,CALLED)
         DC    A(0,CHECKED)
         ORG   DRIVER+X'200'
* The work area lies across two blocks, which get different keys.
BEGIN    SR    1,1
         LA    2,X'10'
         SSK   2,1
         LA    1,X'800'
         LA    2,X'28'
         SSK   2,1
         L     15,CURRENT
         USING CASE,15
NEXT     CLI   PSW,X'FF'
         BE    DONE
         ST    15,CURRENT
         MVC   START,PSW
         MVC   TARGET,CODE
         MVC   WORK(256),DATA
         MVC   WORK+256(128),DATA+256
         LD    0,FLOATS
         LD    2,FLOATS+8
         LD    4,FLOATS+16
         LD    6,FLOATS+24
         LM    0,15,REGS
         LPSW  START
CHECKED  MVC   SVCOLD,PGMOLD
         MVI   SVCOLD+2,X'FF'      Tells a check from a call
CALLED   STM   0,15,SAVED
         L     15,CURRENT
         MVC   PSW,SVCOLD
         MVC   REGS,SAVED
         MVC   DATA(256),WORK
         MVC   DATA+256(128),WORK+256
         STD   0,FLOATS
         STD   2,FLOATS+8
         STD   4,FLOATS+16
         STD   6,FLOATS+24
         LA    15,512(,15)
         B     NEXT
DONE     LPSW  STOP
         DS    0D
STOP     DC    X'00020000',A(0)
START    DS    D
CURRENT  DC    A(X'1000')
SAVED    DS    16F
         ORG   DRIVER+X'600'
TARGET   DS    CL24
         SVC   1                   Branches come here
         ORG   DRIVER+X'700'
WORK     DS    CL384
         ORG   DRIVER+X'1000'
CASE     DSECT
PSW      DS    CL8
CODE     DS    CL24
REGS     DS    CL64
FLOATS   DS    4D
DATA     DS    CL384
         END
