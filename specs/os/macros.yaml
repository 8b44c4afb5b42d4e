spec: os
title: OS/360 macros
source: GY28-6612, for what each supervisor call does
tables:
  - name: macros
    doc: The assembler's built-in macros. A name that starts with $ is for other models to call.
    inferred: >-
      The manual gives few SVC numbers and parameter lists. These and the macros' operands are the
      customary ones, and the statements are our own.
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
      - - GETMAIN
        - "KIND,LV=,SP="
        - "Gets storage (the R form), and leaves its address in register 1"
        - |
          $AMOUNT &KIND,&LV,&SP
          BAL 1,*+4
          SVC 10
      - - FREEMAIN
        - "KIND,LV=,A=,SP="
        - "Frees storage (the R form). A is a register, or a word that holds the storage's address"
        - |
          $NEED &A,A
          $AMOUNT &KIND,&LV,&SP
          .IF &A is register
            LA 1,0(0,&A(1))
          .ELSE
            L 1,&A
            LA 1,0(0,1)
          .END
          SVC 10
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
        - "KIND,LV,SP"
        - Puts a subpool and a length in register 0
        - |
          .IF not &KIND = R
            .ERROR only the R form is built in
          .END
          $NEED &LV,LV
          .IF &LV is register
            $COPY 0,&LV
          .ELSE
            CNOP 0,4
            B *+8
            DC A(&LV)
            L 0,*-4
          .END
          .IF &SP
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
