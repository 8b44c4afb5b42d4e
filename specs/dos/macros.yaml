spec: dos
title: DOS/360 macros
source: Y24-5017, Figures 32 and 36 and the list of supervisor calls
tables:
  - name: macros
    doc: The assembler's built-in macros. A name that starts with $ is for other models to call.
    inferred: >-
      The manual gives each supervisor call's registers. The macros' operands are the customary ones, and
      their statements are our own.
    columns:
      - {name: name, type: text}
      - {name: operands, type: text, doc: "The positional operands, and each keyword with = and any default"}
      - {name: meaning, type: text}
      - {name: model, type: text, doc: The statements that a call stands for}
    rows:
      - - CCB
        - "UNIT,CCWS,FLAGS,SENSE"
        - "A command control block for a unit such as SYSLST or SYS004; with SENSE, a sense CCW follows it"
        - |
          $NEED &UNIT,UNIT
          $NEED &CCWS,CCWS
          &LABEL: DC XL2'0'
          .IF &FLAGS
            DC AL2(&FLAGS)
          .ELSE
            DC XL2'0'
          .END
          DC XL2'0'
          .IF &UNIT = SYSRDR
            DC AL1(0,0)
          .ELIF &UNIT = SYSIPT
            DC AL1(0,1)
          .ELIF &UNIT = SYSPCH
            DC AL1(0,2)
          .ELIF &UNIT = SYSLST
            DC AL1(0,3)
          .ELIF &UNIT = SYSLOG
            DC AL1(0,4)
          .ELIF &UNIT = SYSLNK
            DC AL1(0,5)
          .ELIF &UNIT = SYSRES
            DC AL1(0,6)
          .ELIF &UNIT = SYSSLB
            DC AL1(0,7)
          .ELIF &UNIT = SYSRLB
            DC AL1(0,8)
          .ELIF &UNIT[1-3] = SYS and &UNIT[4-] is number
            DC AL1(1,&UNIT[4-])
          .ELSE
            .ERROR &UNIT is no symbolic unit
          .END
          DC X'00',AL3(&CCWS)
          .IF &SENSE
            DC X'20',AL3(0)
            DC X'04',AL3(&SENSE),X'2000',AL2(L'&SENSE)
          .ELSE
            DC X'00',AL3(0)
          .END
      - - EXCP
        - CCB
        - Starts a channel program
        - |
          $NEED &CCB,CCB
          $ADDRESS 1,&CCB
          SVC 0
      - - WAIT
        - CCB
        - Waits for a CCB or a TECB
        - |
          $NEED &CCB,CCB
          $ADDRESS 1,&CCB
          TM 2(1),X'80'
          BO *+6
          SVC 7
      - - FETCH
        - "PHASE,ENTRY"
        - Loads a phase and enters it; a name that starts with $$B is a logical transient
        - |
          $PHASE &PHASE
          $ADDRESS 0,&ENTRY
          .IF &PHASE[1-3] = $$B
            SVC 2
          .ELSE
            SVC 1
          .END
      - - LOAD
        - "PHASE,ADDRESS"
        - "Loads a phase, and leaves its entry point in register 1"
        - |
          $PHASE &PHASE
          $ADDRESS 0,&ADDRESS
          SVC 4
      - - CANCEL
        - ""
        - Cancels the job
        - |
          SVC 6
      - - EOJ
        - ""
        - Ends the job step
        - |
          SVC 14
      - - COMRG
        - ""
        - Puts the communication region's address in register 1
        - |
          L 1,20
      - - DUMP
        - ""
        - Dumps storage and ends the job step
        - |
          FETCH $$BDUMP
      - - PDUMP
        - "FIRST,LAST"
        - Dumps some storage and goes on
        - |
          $NEED &FIRST,FIRST
          $NEED &LAST,LAST
          .IF &FIRST is register or &LAST is register
            $LIST (&FIRST,&LAST)
            LR 0,1
          .ELSE
            LA 0,=A(&FIRST,&LAST)
          .END
          $PHASE $$BPDUMP
          SVC 2
      - - MVCOM
        - "TO,LENGTH,FROM"
        - "Moves bytes into the communication region, between its bytes 12 and 23"
        - |
          $NEED &TO,TO
          $NEED &LENGTH,LENGTH
          $NEED &FROM,FROM
          $ADDRESS 0,&FROM
          BAL 1,*+10
          MVC &TO.(&LENGTH,0),0(0)
          SVC 5
      - - CHKPT
        - "UNIT,RESTART,END"
        - "Writes a checkpoint on a tape, and leaves its number in register 0. RSTRT goes on at RESTART"
        - |
          $NEED &RESTART,RESTART
          .IF not &UNIT[1-3] = SYS or not &UNIT[4-] is number
            .ERROR the first operand must be a unit such as SYS004
          .END
          $PHASE $$BCHKPT
          CNOP 0,4
          BAL 0,*+16
          DC A(&RESTART)
          .IF &END
            DC A(&END)
          .ELSE
            DC A(0)
          .END
          DC A(&UNIT[4-])
          SVC 2
      - - LBRET
        - "OPTION"
        - Returns to the logical transient that called
        - |
          SVC 9
      - - STXIT
        - "KIND,ROUTINE,SAVE"
        - "Names the routine for a program check (PC), the timer (IT) or the operator (OC); with none, removes it"
        - |
          $ADDRESS 0,&ROUTINE
          $ADDRESS 1,&SAVE
          .IF &KIND = PC
            SVC 16
          .ELIF &KIND = IT
            SVC 18
          .ELIF &KIND = OC
            SVC 20
          .ELSE
            .ERROR the first operand must be PC, IT or OC
          .END
      - - EXIT
        - KIND
        - Returns from a routine that STXIT named
        - |
          .IF &KIND = PC
            SVC 17
          .ELIF &KIND = IT
            SVC 19
          .ELIF &KIND = OC
            SVC 21
          .ELSE
            .ERROR the first operand must be PC, IT or OC
          .END
      - - TECB
        - ""
        - A timer event control block
        - |
          &LABEL: DC F'0'
      - - SETIME
        - "SECONDS,TECB"
        - "Sets the timer; register 1 gets the interval in timer units, 76800 to a second"
        - |
          $NEED &SECONDS,SECONDS
          .IF &SECONDS is register
            $COPY 1,&SECONDS
            MH 1,=H'300'
          .ELSE
            L 1,=A(300*(&SECONDS))
          .END
          SLL 1,8
          .IF &TECB
            $ADDRESS 0,&TECB
            SVC 24
          .ELSE
            SVC 10
          .END
      - - GETIME
        - UNITS
        - "Puts the time of day in register 1, as packed HHMMSS (STANDARD), seconds (BINARY) or 300ths (TU)"
        - |
          .IF not &UNITS = |STANDARD|BINARY|TU
            .ERROR the operand must be STANDARD, BINARY or TU
          .END
          L 0,80
          L 1,84
          SRL 0,8
          SR 1,0
          .IF not &UNITS = TU
            SR 0,0
            D 0,=F'300'
          .END
          .IF &UNITS = |STANDARD
            CNOP 4,8
            B *+12
            $T&SYSNDX: DC D'0'
            ST 1,$T&SYSNDX
            SR 0,0
            D 0,=F'60'
            LR 0,1
            MH 0,=H'40'
            A 0,$T&SYSNDX
            ST 0,$T&SYSNDX
            SR 0,0
            D 0,=F'60'
            MH 1,=H'4000'
            A 1,$T&SYSNDX
            CVD 1,$T&SYSNDX
            L 1,$T&SYSNDX+4
          .END
      - - CALL
        - "ENTRY,LIST"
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
            $LIST &LIST
          .END
          BALR 14,15
      - - SAVE
        - REGISTERS
        - "Stores registers, such as (14,12), in the caller's save area"
        - |
          $RANGE STM,ST,&REGISTERS
      - - RETURN
        - REGISTERS
        - Loads them again and returns
        - |
          $RANGE LM,L,&REGISTERS
          BR 14
      - [OPEN, "", Refused, $LOGICAL]
      - [CLOSE, "", Refused, $LOGICAL]
      - [GET, "", Refused, $LOGICAL]
      - [PUT, "", Refused, $LOGICAL]
      - [DTFCD, "", Refused, $LOGICAL]
      - [DTFPR, "", Refused, $LOGICAL]
      - [DTFMT, "", Refused, $LOGICAL]
      - [DTFSD, "", Refused, $LOGICAL]
      - - $LOGICAL
        - ""
        - Refuses a macro of logical IOCS
        - |
          .ERROR logical IOCS is not built in; use CCB, EXCP and WAIT
      - - $ADDRESS
        - "R,ADDRESS"
        - "Loads an address, a register in brackets, or else 0"
        - |
          .IF &ADDRESS is register
            $COPY &R,&ADDRESS
          .ELIF &ADDRESS
            L &R,=A(&ADDRESS)
          .ELSE
            SR &R,&R
          .END
      - - $PHASE
        - PHASE
        - Points register 1 at a phase's name
        - |
          $NEED &PHASE,PHASE
          .IF &PHASE is register
            $COPY 1,&PHASE
          .ELIF &PHASE[9-]
            .ERROR a phase's name has up to 8 characters
          .ELSE
            LA 1,=CL8'&PHASE'
          .END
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
        - LIST
        - Points register 1 at a list of addresses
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
      - - $RANGE
        - "MANY,ONE,REGISTERS"
        - Stores or loads registers at their places in the save area at register 13
        - |
          .IF &REGISTERS(2)
            &MANY &REGISTERS(1),&REGISTERS(2),12+4*(&REGISTERS(1)+2-(&REGISTERS(1)+2)/16*16)(13)
          .ELIF &REGISTERS
            &ONE &REGISTERS(1),12+4*(&REGISTERS(1)+2-(&REGISTERS(1)+2)/16*16)(0,13)
          .END
