* Runs each channel program of a list on the disk at 190. After each
* it keeps 16 bytes: the unit status, the first two sense bytes, and
* the first 13 bytes that were read.
DISK     START 0
         USING DISK,0
         DC    A(0,BEGIN)
         ORG   DISK+X'100'
KEPT     DS    CL512
BEGIN    LA    2,LIST
         LA    3,KEPT
NEXT     XC    IN,IN
         LH    1,0(2)
         BAL   14,DOIO
         MVC   0(1,3),68
         MVC   3(13,3),IN
         TM    68,X'02'
         BZ    STEP
         LA    1,SENSE
         BAL   14,DOIO
         MVC   1(2,3),IN
STEP     LA    2,2(2)
         LA    3,16(3)
         CLI   0(2),X'FF'
         BNE   NEXT
         LPSW  STOP
DOIO     ST    1,72
         SIO   X'190'
TEST     TIO   X'190'
         BC    10,TEST
         BR    14
LIST     DC    Y(FORMAT,SECOND,READALL,HOME,ZERO,COUNT,BYKEY,HIGHKEY)
         DC    Y(HIGHID,UPDATE,SECOND,REKEY,SECOND,ENDFILE,MISSING)
         DC    Y(NEXTHEAD,LASTHEAD,BADSEEK,UNFOUND,MASKED,NOSEEK)
         DC    Y(ERASE,ENDFILE)
         DC    X'FF'
         DS    0D
STOP     DC    X'00020000',A(0)
SENSE    CCW   X'04',IN,X'20',4
FORMAT   CCW   X'07',TRACK,X'40',6
         CCW   X'1F',ANY,X'40',1
         CCW   X'39',R0,X'40',4
         CCW   X'08',*-8,0,1
         CCW   X'15',R0,X'60',16
         CCW   X'1D',R1,X'40',13
         CCW   X'1D',R2,X'40',13
         CCW   X'1D',R3,X'20',8
SECOND   CCW   X'07',TRACK,X'40',6
         CCW   X'31',R2,X'40',5
         CCW   X'08',*-8,0,1
         CCW   X'0E',IN,X'20',13
READALL  CCW   X'07',TRACK,X'40',6
         CCW   X'1E',IN,X'20',13
HOME     CCW   X'07',TRACK,X'40',6
         CCW   X'1A',IN,0,5
ZERO     CCW   X'07',TRACK,X'40',6
         CCW   X'16',IN,X'20',13
COUNT    CCW   X'07',TRACK,X'40',6
         CCW   X'12',IN,X'40',8
         CCW   X'06',IN+8,0,3
BYKEY    CCW   X'07',TRACK,X'40',6
         CCW   X'29',R2+8,X'40',2
         CCW   X'08',*-8,0,1
         CCW   X'06',IN,0,3
HIGHKEY  CCW   X'07',TRACK,X'40',6
         CCW   X'49',R1+8,X'40',2
         CCW   X'08',*-8,0,1
         CCW   X'06',IN,0,3
HIGHID   CCW   X'07',TRACK,X'40',6
         CCW   X'71',R1,X'40',5
         CCW   X'08',*-8,0,1
         CCW   X'06',IN,0,3
UPDATE   CCW   X'07',TRACK,X'40',6
         CCW   X'29',R2+8,X'40',2
         CCW   X'08',*-8,0,1
         CCW   X'05',NEW,X'20',2
REKEY    CCW   X'07',TRACK,X'40',6
         CCW   X'31',R2,X'40',5
         CCW   X'08',*-8,0,1
         CCW   X'0D',NEW,0,5
ENDFILE  CCW   X'07',TRACK,X'40',6
         CCW   X'31',R3,X'40',5
         CCW   X'08',*-8,0,1
         CCW   X'06',IN,X'20',3
MISSING  CCW   X'07',TRACK,X'40',6
         CCW   X'31',NEW,X'60',5
         CCW   X'08',*-8,0,1
NEXTHEAD CCW   X'0B',ABOVE,X'40',6
         CCW   X'B1',R1,X'60',5
         CCW   X'08',*-8,0,1
         CCW   X'06',IN,0,3
LASTHEAD CCW   X'1B',TRACK,X'40',6
         CCW   X'B1',NEW,X'60',5
         CCW   X'08',*-8,0,1
BADSEEK  CCW   X'07',BEYOND,X'20',6
UNFOUND  CCW   X'07',TRACK,X'40',6
         CCW   X'05',NEW,X'20',3
MASKED   CCW   X'07',TRACK,X'40',6
         CCW   X'1F',NOWRITE,X'40',1
         CCW   X'31',R2,X'40',5
         CCW   X'08',*-8,0,1
         CCW   X'05',NEW,X'20',3
NOSEEK   CCW   X'1F',STAY,X'40',1
         CCW   X'07',TRACK,X'20',6
ERASE    CCW   X'07',TRACK,X'40',6
         CCW   X'31',R1,X'40',5
         CCW   X'08',*-8,0,1
         CCW   X'1D',R2,0,13
TRACK    DC    Y(0,3,2)
ABOVE    DC    Y(0,3,0)
BEYOND   DC    Y(0,300,0)
R0       DC    X'0003000200000008',XL8'0'
R1       DC    X'0003000201020003',X'A1A1111111'
R2       DC    X'0003000202020003',X'B2B2222222'
R3       DC    X'0003000203000000'
NEW      DC    X'C3C3333333'
ANY      DC    X'C0'
NOWRITE  DC    X'40'
STAY     DC    X'18'
IN       DS    CL13
         END
