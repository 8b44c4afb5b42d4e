spec: os
title: OS/360 macros
source: GY28-6612, for what each supervisor call does
tables:
  - name: macros
    doc: The assembler's built-in macros. A name that starts with $ is for other models to call.
    inferred: >-
      The manual gives few SVC numbers and parameter lists. These agree with the macros of
      OS/VS2, the operands are the customary ones, and the statements are our own.
    columns:
      - {name: name, type: text}
      - {name: operands, type: text, doc: "The positional operands, and each keyword with = and any default"}
      - {name: meaning, type: text}
      - {name: model, type: text, doc: The statements that a call stands for}
    rows:
      - - SAVE
        - "REGISTERS,T,ID"
        - "Stores registers, such as (14,12), in the caller's save area; T adds 14 and 15. With an ID it must come first in the routine"
        - |
          .IF &ID is quoted
            $IDENTIFY &ID
          .ELIF &ID and not &ID = *
            $IDENTIFY '&ID'
          .END
          .IF &T
            STM 14,15,12(13)
          .END
          $RANGE STM,ST,&REGISTERS
      - - RETURN
        - "REGISTERS,T,RC="
        - "Loads them again and returns, with a return code in register 15; T marks the save area as left"
        - |
          .IF &RC is register
            $COPY 15,&RC
            ST 15,16(0,13)
          .END
          $RANGE LM,L,&REGISTERS
          .IF &T
            MVI 12(13),X'FF'
          .END
          .IF &RC and not &RC is register
            LA 15,&RC.(0,0)
          .END
          BR 14
      - - CALL
        - "ENTRY,LIST,VL,ID="
        - "Calls an external name, or the address in a register, with register 1 pointing at the addresses in LIST"
        - |
          $NEED &ENTRY,ENTRY
          .IF &ENTRY is register
            $COPY 15,&ENTRY
          .ELSE
            CNOP 0,4
            B *+8
            DC V(&ENTRY)
            L 15,*-4
          .END
          .IF &LIST
            $LIST &LIST,&VL
          .END
          BALR 14,15
          .IF &ID
            DC X'4700',AL2(&ID)
          .END
      - - WTO
        - "TEXT,MF=,ROUTCDE=,DESC="
        - "Writes a message to the operator. MF=L makes only the list, and MF=(E,list) uses one"
        - |
          .IF &MF(1) = E
            &LABEL: DS 0H
            $ADDRESS 1,&MF(2)
            SVC 35
          .ELIF not &TEXT is quoted
            .ERROR the message must be in quotes
          .ELIF &MF = L
            DS 0F
            &LABEL: DC AL2($W&SYSNDX-*,0)
            DC C&TEXT
            $W&SYSNDX: EQU *
          .ELSE
            &LABEL: CNOP 0,4
            BAL 1,$X&SYSNDX
            DC AL2($W&SYSNDX-*,0)
            DC C&TEXT
            $W&SYSNDX: EQU *
            $X&SYSNDX: SVC 35
          .END
      - - WTL
        - TEXT
        - Writes a message to the log
        - |
          CNOP 0,4
          BAL 1,$X&SYSNDX
          WTO &TEXT,MF=L
          $X&SYSNDX: SVC 36
      - - WTOR
        - "TEXT,REPLY,LENGTH,ECB,ROUTCDE=,DESC="
        - "Writes a message, and posts ECB when the operator's reply is in REPLY"
        - |
          $NEED &REPLY,REPLY
          $NEED &LENGTH,LENGTH
          $NEED &ECB,ECB
          CNOP 0,4
          BAL 1,$X&SYSNDX
          $WORD &REPLY
          $WORD &ECB
          DC AL2($W&SYSNDX-*,0)
          DC C&TEXT
          $W&SYSNDX: EQU *
          $X&SYSNDX: DS 0H
          $FILL &REPLY,0(0,1)
          $FILL &ECB,4(0,1)
          MVI 0(1),&LENGTH
          SVC 35
      - - GETMAIN
        - "KIND,LV=,LA=,A=,SP=,HIARCHY=,MF="
        - "Gets storage. R leaves its address in register 1. EU and EC (length LV), LU and LC (lengths at LA), VU and VC (least and most at LA) store it at A"
        - |
          .IF &KIND = R
            &LABEL: DS 0H
            $AMOUNT &LV,&SP
            BAL 1,*+4
            SVC 10
          .ELIF &MF = L
            &LABEL: DS 0F
            $AREAS &KIND,&LV&LA,&A
          .ELSE
            &LABEL: DS 0H
            $STORAGE &KIND,&LV&LA,&A,&MF(2)
            SVC 4
          .END
      - - FREEMAIN
        - "KIND,LV=,LA=,A=,SP=,MF="
        - "Frees storage, in the form R, E, L or V. In the R form A is a register, or a word that holds the address"
        - |
          .IF &KIND = R
            &LABEL: DS 0H
            $NEED &A,A
            $AMOUNT &LV,&SP
            .IF &A is register
              LA 1,0(0,&A(1))
            .ELSE
              L 1,&A
              LA 1,0(0,1)
            .END
            SVC 10
          .ELIF &MF = L
            &LABEL: DS 0F
            $AREAS &KIND,&LV&LA,&A
          .ELSE
            &LABEL: DS 0H
            $STORAGE &KIND,&LV&LA,&A,&MF(2)
            SVC 5
          .END
      - - LINK
        - "EP=,EPLOC=,PARAM=,VL=,ID="
        - Calls a load module
        - |
          .IF &PARAM
            $LIST &PARAM,&VL
          .END
          $MODULE &EP,&EPLOC
          SVC 6
          .IF &ID
            DC X'4700',AL2(&ID)
          .END
      - - XCTL
        - "REGISTERS,EP=,EPLOC="
        - "Passes control to a load module for good, after loading registers from the save area"
        - |
          $MODULE &EP,&EPLOC
          $RANGE LM,L,&REGISTERS
          SVC 7
      - - LOAD
        - "EP=,EPLOC="
        - "Loads a module, and leaves its entry point in register 0"
        - |
          $NAME &EP,&EPLOC
          SR 1,1
          SVC 8
      - - DELETE
        - "EP=,EPLOC="
        - Gives up a module that LOAD brought in
        - |
          $NAME &EP,&EPLOC
          SVC 9
      - - ABEND
        - "CODE,DUMP,STEP"
        - Ends the task with a user code; DUMP asks for a dump
        - |
          $NEED &CODE,CODE
          $ADDRESS 1,&CODE
          .IF &DUMP
            CNOP 0,4
            B *+8
            DC X'80000000'
            O 1,*-4
          .END
          SVC 13
      - - WAIT
        - "COUNT,ECB=,ECBLIST="
        - "Waits for one event, or for COUNT of those in a list"
        - |
          $NEED &ECB&ECBLIST,ECB
          .IF &COUNT
            $ADDRESS 0,&COUNT
          .ELSE
            LA 0,1
          .END
          .IF &ECB
            $ADDRESS 1,&ECB
          .ELSE
            $ADDRESS 1,&ECBLIST
            LCR 1,1
          .END
          SVC 1
      - - POST
        - "ECB,CODE"
        - Signals an event
        - |
          $NEED &ECB,ECB
          $ADDRESS 0,&CODE
          $ADDRESS 1,&ECB
          SVC 2
      - - IDENTIFY
        - "EP=,EPLOC=,ENTRY="
        - "Gives a name to an entry point of a module in storage"
        - |
          $NEED &ENTRY,ENTRY
          $NAME &EP,&EPLOC
          $ADDRESS 1,&ENTRY
          SVC 41
      - - SYNCH
        - "ENTRY"
        - "Calls a routine under a request block of its own"
        - |
          $NEED &ENTRY,ENTRY
          $ADDRESS 15,&ENTRY
          SVC 12
      - - ATTACH
        - "EP=,EPLOC=,PARAM=,VL=,ECB=,ETXR=,LPMOD=,DPMOD="
        - "Runs a load module to its end, then posts ECB and calls ETXR"
        - |
          .IF &PARAM
            $LIST &PARAM,&VL
          .END
          $NAME &EP,&EPLOC
          CNOP 0,4
          BAL 15,*+32
          DC A(0,0)
          $WORD &ECB
          DC A(0,0)
          $WORD &ETXR
          DC A(0)
          ST 0,0(0,15)
          $FILL &ECB,8(0,15)
          $FILL &ETXR,20(0,15)
          SVC 42
      - - DETACH
        - "TCB"
        - "Does nothing, as there is one task"
        - |
          $ADDRESS 1,&TCB
          SVC 62
      - - SEGWT
        - "NAME"
        - "Loads the segment that holds an external name, with its path"
        - |
          $SEGMENT &NAME,1
      - - SEGLD
        - "NAME"
        - "Does nothing in this system"
        - |
          $SEGMENT &NAME,0
      - - EXTRACT
        - "ANSWER,TCB,FIELDS="
        - "Stores a word for each of GRS, FRS, AETX, PRI, CMC and TIOT that FIELDS names, or seven for ALL"
        - |
          $NEED &ANSWER,ANSWER
          $NEED &FIELDS,FIELDS
          CNOP 0,4
          BAL 1,*+16
          $WORD &ANSWER
          DC A(0,0)
          $FILL &ANSWER,0(0,1)
          .FOR &FIELD IN &FIELDS
            .IF &FIELD = ALL
              OI 8(1),X'FE'
            .ELIF &FIELD = GRS
              OI 8(1),X'80'
            .ELIF &FIELD = FRS
              OI 8(1),X'40'
            .ELIF &FIELD = AETX
              OI 8(1),X'10'
            .ELIF &FIELD = PRI
              OI 8(1),X'08'
            .ELIF &FIELD = CMC
              OI 8(1),X'04'
            .ELIF &FIELD = TIOT
              OI 8(1),X'02'
            .ELSE
              .ERROR &FIELD is no field of the TCB
            .END
          .END
          SVC 40
      - - SPIE
        - "EXIT,CHECKS,MF="
        - "Sets a routine for program checks such as (1,(7,9)), or with no operands cancels it. MF=(E,pica) brings back an earlier one"
        - |
          .IF &MF(1) = E
            $ADDRESS 1,&MF(2)
          .ELIF &MF
            .ERROR only MF=(E,pica) is built in
          .ELSE
            CNOP 0,4
            BAL 1,*+10
            $WORD &EXIT
            DC H'0'
            .IF &EXIT is register
              ST &EXIT(1),0(0,1)
              MVI 0(1),0
            .END
            .FOR &CHECK IN &CHECKS
              .IF &CHECK(2)
                $ALLOW &CHECK(1),&CHECK(2)
              .ELSE
                $ALLOW &CHECK(1),&CHECK(1)
              .END
            .END
          .END
          SVC 14
      - - STAE
        - "EXIT,KIND,PARAM=,XCTL=,PURGE=,ASYNCH="
        - "Sets a routine for ABEND. OV replaces the last one, and an EXIT of 0 cancels it"
        - |
          .IF &EXIT = 0| and not &KIND = OV
            LA 0,4
          .ELSE
            CNOP 0,4
            LA 1,*+8
            B *+12
            $WORD &EXIT
            $WORD &PARAM
            $FILL &EXIT,0(0,1)
            $FILL &PARAM,4(0,1)
            .IF &XCTL = YES
              BAL 0,*+4
              SRL 0,31
              SLL 0,31
              OR 1,0
            .END
            .IF &KIND = OV
              LA 0,8
            .ELSE
              SR 0,0
            .END
          .END
          SVC 60
      - - ENQ
        - "RESOURCE,RET="
        - "Asks for one resource, (major,minor,E,length,scope), which with one task is always free"
        - |
          $RESOURCE &RESOURCE(1),&RESOURCE(2),&RESOURCE(4),&RET,0,&RESOURCE(6)
          SVC 56
      - - RESERVE
        - "RESOURCE,RET=,UCB="
        - "The same, and reserves the device whose UCB's address is at UCB"
        - |
          $NEED &UCB,UCB
          $RESOURCE &RESOURCE(1),&RESOURCE(2),&RESOURCE(4),&RET,8,&RESOURCE(6),&UCB
          SVC 56
      - - DEQ
        - "RESOURCE,RET="
        - "Gives up one resource, (major,minor,length,scope)"
        - |
          $RESOURCE &RESOURCE(1),&RESOURCE(2),&RESOURCE(3),&RET,0,&RESOURCE(5)
          SVC 48
      - - TIME
        - "UNIT"
        - "Leaves the time in register 0, as DEC, BIN or TU, and the date in register 1"
        - |
          .IF &UNIT = DEC|
            LA 1,2
          .ELIF &UNIT = BIN
            LA 1,1
          .ELIF &UNIT = TU
            SR 1,1
          .ELSE
            .ERROR the unit must be DEC, BIN or TU
          .END
          SVC 11
      - - STIMER
        - "KIND,EXIT,DINTVL=,BINTVL=,TUINTVL=,TOD="
        - "Starts a TASK or REAL interval with an exit routine, or WAITs for one"
        - |
          $NEED &DINTVL&BINTVL&TUINTVL&TOD,BINTVL
          .IF &KIND = TASK
            $K&SYSNDX: EQU 0
          .ELIF &KIND = WAIT
            $K&SYSNDX: EQU 1
          .ELIF &KIND = REAL
            $K&SYSNDX: EQU 3
          .ELSE
            .ERROR the kind must be TASK, WAIT or REAL
          .END
          $ADDRESS 1,&DINTVL&BINTVL&TUINTVL&TOD
          $ADDRESS 0,&EXIT
          CNOP 0,4
          B *+8
          .IF &TUINTVL
            DC AL1($K&SYSNDX,0,0,0)
          .ELIF &BINTVL
            DC AL1($K&SYSNDX+X'10',0,0,0)
          .ELIF &DINTVL
            DC AL1($K&SYSNDX+X'30',0,0,0)
          .ELSE
            DC AL1($K&SYSNDX+X'70',0,0,0)
          .END
          O 0,*-4
          SVC 47
      - - TTIMER
        - "CANCEL"
        - "Leaves the timer units that remain of the interval in register 0, and may cancel it"
        - |
          .IF &CANCEL = CANCEL
            LA 1,1
          .ELSE
            SR 1,1
          .END
          SVC 46
      - - CHKPT
        - "DCB,CHECKID,LENGTH"
        - "Takes a checkpoint. DCB may be left out, or be CANCEL. A LENGTH of 'S' stores the identification that is made"
        - |
          .IF &DCB = CANCEL
            SR 1,1
          .ELSE
            CNOP 0,4
            BAL 1,*+12
            $WORD &DCB
            $WORD &CHECKID
            $FILL &CHECKID,4(0,1)
            .IF &LENGTH is quoted
              MVI 4(1),X'FF'
            .ELIF &LENGTH is register
              STC &LENGTH(1),4(0,1)
            .ELIF &LENGTH
              MVI 4(1),&LENGTH
            .END
          .END
          SVC 63
      - [OPEN, "", Refused, $DATA]
      - [CLOSE, "", Refused, $DATA]
      - [GET, "", Refused, $DATA]
      - [PUT, "", Refused, $DATA]
      - [DCB, "", Refused, $DATA]
      - - $DATA
        - ""
        - Refuses a macro of data management
        - |
          .ERROR data management is not built in
      - - $ADDRESS
        - "R,ADDRESS"
        - "Loads an address, a small number, a register in brackets, or else 0"
        - |
          .IF &ADDRESS is register
            $COPY &R,&ADDRESS
          .ELIF &ADDRESS
            LA &R,&ADDRESS
          .ELSE
            SR &R,&R
          .END
      - - $AMOUNT
        - "LV,SP"
        - Puts a subpool and a length in register 0
        - |
          $NEED &LV,LV
          .IF &LV is register
            $COPY 0,&LV
          .ELSE
            CNOP 0,4
            B *+8
            DC A(&LV)
            L 0,*-4
          .END
          .IF &SP and not &SP is register
            CNOP 0,4
            B *+8
            DC AL1(&SP,0,0,0)
            O 0,*-4
          .END
      - - $NAME
        - "EP,EPLOC"
        - Points register 0 at a module's name
        - |
          $NEED &EP&EPLOC,EP
          .IF &EP
            LA 0,*+8
            B *+12
            DC CL8'&EP'
          .ELSE
            $ADDRESS 0,&EPLOC
          .END
      - - $MODULE
        - "EP,EPLOC"
        - Points register 15 at the address of a module's name and a DCB address of 0
        - |
          $NEED &EP&EPLOC,EP
          .IF &EP
            CNOP 0,4
            BAL 15,*+20
            DC A(*+8,0),CL8'&EP'
          .ELSE
            $ADDRESS 0,&EPLOC
            CNOP 0,4
            BAL 15,*+12
            DC A(0,0)
            ST 0,0(0,15)
          .END
      - - $IDENTIFY
        - ID
        - "Branches round a routine's name, by way of register 15"
        - |
          B $K&SYSNDX-*(0,15)
          DC AL1(L'$J&SYSNDX)
          $J&SYSNDX: DC C&ID
          $K&SYSNDX: DS 0H
      - - $COPY
        - "R,FROM"
        - "Copies a register that is written in brackets, unless it is the same one"
        - |
          .IF not &FROM = (&R)
            LR &R,&FROM(1)
          .END
      - - $NEED
        - "VALUE,WHAT"
        - Refuses a call that lacks an operand
        - |
          .IF not &VALUE
            .ERROR &WHAT is missing
          .END
      - - $LIST
        - "LIST,VL"
        - "Points register 1 at a list of addresses; with VL, the last has its high bit on"
        - |
          CNOP 0,4
          LA 1,*+8
          B *+4+4*N'&LIST
          .FOR &ITEM IN &LIST
            .IF &ITEM is register or not &ITEM
              DC A(0)
            .ELSE
              DC A(&ITEM)
            .END
          .END
          .FOR &ITEM IN &LIST
            .IF &ITEM is register
              ST &ITEM(1),4*(&SYSINDEX-1)(0,1)
            .END
          .END
          .IF &VL
            MVI 4*(N'&LIST-1)(1),X'80'
          .END
      - - $RANGE
        - "MANY,ONE,REGISTERS"
        - Stores or loads registers at their places in the save area at register 13
        - |
          .IF &REGISTERS(2)
            &MANY &REGISTERS(1),&REGISTERS(2),12+4*(&REGISTERS(1)+2-(&REGISTERS(1)+2)/16*16)(13)
          .ELIF &REGISTERS
            &ONE &REGISTERS(1),12+4*(&REGISTERS(1)+2-(&REGISTERS(1)+2)/16*16)(0,13)
          .END
      - - $WORD
        - "VALUE"
        - "An address constant, which is 0 for a register in brackets or for nothing"
        - |
          .IF &VALUE is register or not &VALUE
            DC A(0)
          .ELSE
            DC A(&VALUE)
          .END
      - - $FILL
        - "VALUE,PLACE"
        - "Stores a register in brackets in such a word"
        - |
          .IF &VALUE is register
            ST &VALUE(1),&PLACE
          .END
      - - $MODE
        - "KIND,NAME"
        - "Defines a name as the mode byte of a storage list"
        - |
          .IF &KIND = E|EU|
            &NAME: EQU 0
          .ELIF &KIND = EC
            &NAME: EQU X'20'
          .ELIF &KIND = L|LU
            &NAME: EQU X'80'
          .ELIF &KIND = LC
            &NAME: EQU X'A0'
          .ELIF &KIND = V|VU
            &NAME: EQU X'C0'
          .ELIF &KIND = VC
            &NAME: EQU X'E0'
          .ELSE
            .ERROR the form &KIND is not built in
          .END
      - - $AREAS
        - "KIND,LENGTH,A"
        - "Makes a storage list. The subpool is ignored"
        - |
          $MODE &KIND,$M&SYSNDX
          $WORD &LENGTH
          $WORD &A
          DC AL1($M&SYSNDX,0)
      - - $STORAGE
        - "KIND,LENGTH,A,LIST"
        - "Points register 1 at a new storage list, or at LIST with what is given filled in"
        - |
          .IF &LIST
            $ADDRESS 1,&LIST
            .IF &KIND
              $MODE &KIND,$M&SYSNDX
              MVI 8(1),$M&SYSNDX
            .END
            .IF &LENGTH is number
              $AMOUNT &LENGTH
              ST 0,0(0,1)
            .ELIF &LENGTH and not &LENGTH is register
              LA 0,&LENGTH
              ST 0,0(0,1)
            .END
            .IF &A and not &A is register
              LA 0,&A
              ST 0,4(0,1)
            .END
          .ELSE
            $NEED &KIND,KIND
            $NEED &A,A
            CNOP 0,4
            BAL 1,*+14
            $AREAS &KIND,&LENGTH,&A
          .END
          $FILL &LENGTH,0(0,1)
          $FILL &A,4(0,1)
      - - $SEGMENT
        - "NAME,WAIT"
        - "Asks for the segment that holds a name"
        - |
          $NEED &NAME,NAME
          CNOP 0,4
          B *+8
          DC V(&NAME)
          L 1,*-4
          LA 0,&WAIT
          SVC 37
      - - $ALLOW
        - "FIRST,LAST"
        - "Adds a range of program checks, with their program mask bits, to the PICA at register 1"
        - |
          $POWER $G&SYSNDX,16-&FIRST
          $POWER $H&SYSNDX,15-&LAST
          $M&SYSNDX: EQU $G&SYSNDX-$H&SYSNDX
          $L&SYSNDX: EQU $M&SYSNDX-$M&SYSNDX/256*256
          OI 4(1),$M&SYSNDX/256
          OI 5(1),$L&SYSNDX
          OI 0(1),$L&SYSNDX/128*8+($L&SYSNDX/32-$L&SYSNDX/64*2)*4
          OI 0(1),$L&SYSNDX/2-$L&SYSNDX/8*4
      - - $POWER
        - "NAME,N"
        - "Defines a name as 2 to the power N, up to 15"
        - |
          $E&SYSNDX: EQU &N
          $A&SYSNDX: EQU 1+$E&SYSNDX-$E&SYSNDX/2*2
          $B&SYSNDX: EQU 1+3*($E&SYSNDX/2-$E&SYSNDX/4*2)
          $C&SYSNDX: EQU 1+15*($E&SYSNDX/4-$E&SYSNDX/8*2)
          &NAME: EQU $A&SYSNDX*$B&SYSNDX*$C&SYSNDX*(1+255*($E&SYSNDX/8))
      - - $RESOURCE
        - "MAJOR,MINOR,LENGTH,RET,OPTIONS,MORE,UCB"
        - "Points register 1 at a list of one resource"
        - |
          $NEED &MAJOR,MAJOR
          $NEED &MINOR,MINOR
          .IF &MORE
            .ERROR only one resource at a time is built in
          .END
          CNOP 0,4
          BAL 1,*+20
          .IF &LENGTH is register
            DC AL1(255,0,&OPTIONS,0)
          .ELIF &LENGTH
            DC AL1(255,&LENGTH,&OPTIONS,0)
          .ELSE
            DC AL1(255,L'&MINOR,&OPTIONS,0)
          .END
          $WORD &MAJOR
          $WORD &MINOR
          $WORD &UCB
          .IF &LENGTH is register
            STC &LENGTH(1),1(0,1)
          .END
          $FILL &MAJOR,4(0,1)
          $FILL &MINOR,8(0,1)
          $FILL &UCB,12(0,1)
          .IF &RET = HAVE
            OI 2(1),1
          .ELIF &RET = USE
            OI 2(1),3
          .ELIF &RET = TEST
            OI 2(1),7
          .ELIF not &RET = NONE|
            .ERROR RET must be HAVE, USE or TEST
          .END
