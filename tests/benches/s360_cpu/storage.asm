* Storage to storage: a card is moved, scanned, translated and compared,
* and a print line is built from its fields.
WORK     START 0
         USING WORK,0
         DC    A(0,BEGIN)
         ORG   WORK+X'200'
BEGIN    BALR  12,0
         USING *,12
         DROP  0
         L     11,=F'2000000'
ROUND    ST    11,SERIAL
         MVC   CARD,INPUT
         MVC   CARD+72(4),SERIAL
         MVI   LINE,C' '
         MVC   LINE+1(131),LINE
         TRT   CARD(40),COMMAS
         MVC   LINE+10(20),CARD
         MVC   LINE+40(8),CARD+20
         MVZ   LINE+40(8),=8C'0'
         TR    LINE+10(20),SHIFT
         CLC   CARD(20),INPUT
         BNE   DONE
         CLC   CARD+72(4),LAST
         BE    DONE
         MVC   LAST,SERIAL
         XC    SUM,CARD+48
         OC    SEEN,SERIAL
         NC    CARD+72(4),SEEN
         BCT   11,ROUND
DONE     LPSW  STOP
         DS    0D
STOP     DC    X'00020000',A(0)
SERIAL   DS    F
LAST     DC    F'0'
SEEN     DC    F'0'
SUM      DC    XL32'0'
INPUT    DC    CL80'LOVELACE AUGUSTA ADA18151210,LONDON'
CARD     DS    CL80
LINE     DS    CL132
COMMAS   DC    107X'00',X'04',148X'00'
SHIFT    DC    32X'C1C2C3C4C5C6C7C8'
         END
