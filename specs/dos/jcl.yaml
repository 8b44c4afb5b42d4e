spec: dos
title: DOS/360 job control
source: Y24-5017, section 4
constants:
  - {name: assembler_program, text: ASSEMBLY, doc: The assembler's name in EXEC}
  - {name: assembler_sublibrary, text: A, doc: Where the assembler's COPY finds books}
  - {name: unnamed_job, text: NO NAME, doc: The job of statements that follow no JOB}
  - {name: job_verb, text: JOB, doc: The statement at which a cancelled job is no longer skipped}
  - {name: copy_verb, text: COPY, doc: The assembler statement that a book takes the place of}
  - {name: copy_target_unit, value: 2, doc: The programmer unit whose pack CORGZ writes, source: Figure 73}
  - {name: tape_label_area, value: 80, size: 2, doc: What LBLTYP TAPE sets aside, inferred: The customary size.}
  - {name: disk_label_area, value: 84, size: 2, doc: "What LBLTYP NSD sets aside, before the extents", inferred: The customary size.}
  - {name: extent_label_area, value: 20, size: 2, doc: What it adds for each extent, inferred: The customary size.}
tables:
  - name: later_words
    doc: Statements and operands that came after this release.
    inferred: From job decks of later releases.
    columns:
      - {name: word, type: text}
      - {name: instead, type: text, doc: "What this release has for it, if anything"}
    rows:
      - [DLBL, VOL and DLAB]
      - [EXTENT, XTENT]
      - [TLBL, VOL and TPLAB]
      - [PARSTD, STDLABEL]
      - [BATCH, START]
      - [PERM, ASSGN without //]
      - ["2314", "2311"]
      - ["2319", "2311"]
      - ["3330", "2311"]
      - ["3340", "2311"]
      - ["3211", "1403"]
      - ["3420T9", "2400T9"]
      - [/+, ""]
      - [/., ""]
      - [UNBATCH, ""]
      - [ROD, ""]
      - [ZONE, ""]
      - [OVEND, ""]
      - [PRTY, ""]
      - [LIBDEF, ""]
      - [LIBDROP, ""]
      - [LIBLIST, ""]
      - [SETPRT, ""]
      - [SETPARM, ""]
      - [STDOPT, ""]
      - [LFCB, ""]
      - [LUCB, ""]
      - [ALLOCR, ""]
      - [RF, ""]
      - [SYSCLB, ""]
      - [SYSREC, ""]
      - [SYSCAT, ""]
      - [SYSVIS, ""]
      - [SYSPARM, ""]
      - [PROC, ""]
      - [SIZE, ""]
      - [REAL, ""]
      - [ALIGN, ""]
      - [NOALIGN, ""]
      - [EDECK, ""]
      - [NOEDECK, ""]
      - [RLD, ""]
      - [NORLD, ""]
      - [SXREF, ""]
      - [PARTDUMP, ""]
      - [ACANCEL, ""]
      - [NOACANCEL, ""]
      - [SHR, ""]
      - [BJF, ""]
      - [AP, ""]
      - [AB, ""]
      - [ERRLOG, ""]
  - name: later_operands
    doc: Operands that came after this release, and that in another statement may be names.
    inferred: From job decks of later releases.
    columns:
      - {name: verb, type: text}
      - {name: word, type: text}
      - {name: instead, type: text, doc: What this release has for it}
    rows:
      - [ASSGN, DISK, "the device's address, as X'cuu'"]
      - [ASSGN, TAPE, "the device's address, as X'cuu'"]
      - [ASSGN, READER, "the device's address, as X'cuu'"]
      - [ASSGN, PUNCH, "the device's address, as X'cuu'"]
      - [ASSGN, PRINTER, "the device's address, as X'cuu'"]
      - [ASSGN, CONSOLE, "the device's address, as X'cuu'"]
      - [ASSGN, DISKETTE, "the device's address, as X'cuu'"]
records:
  - name: label_block
    doc: What VOL and the statements after it leave on the label cylinder.
    inferred: The manual gives no layout. This one is our own.
    fields:
      - {size: 8, name: file, type: text, doc: The program's name for the file}
      - {size: 6, name: unit, type: text, doc: Its symbolic unit}
      - {size: 69, name: label, type: text, doc: The text of TPLAB or DLAB}
      - {size: 2, name: volume_sequence, type: uint, doc: From DLAB}
      - {size: 4, name: created, type: uint, doc: yyddd}
      - {size: 4, name: expires, type: uint, doc: yyddd}
      - {size: 13, name: system_code, type: text, doc: From DLAB}
      - {size: 3, name: organization, type: text, doc: Blank for a tape}
      - {size: 1, name: extent_count, type: uint, doc: The extents that follow}
      - {name: extents, type: record, record: label_extent, count: extent_count, doc: One for each XTENT}
  - name: label_extent
    size: 22
    doc: One XTENT statement.
    fields:
      - {size: 1, name: kind, type: uint, doc: "1 data, 2 overflow, 4 index, 128 split cylinders"}
      - {size: 1, name: sequence, type: uint, doc: Its number in the file}
      - {size: 2, name: first_cylinder, type: uint, doc: Of its first track}
      - {size: 2, name: first_head, type: uint, doc: Of its first track}
      - {size: 2, name: last_cylinder, type: uint, doc: Of its last track}
      - {size: 2, name: last_head, type: uint, doc: Of its last track}
      - {size: 6, name: serial, type: text, doc: The pack}
      - {size: 6, name: unit, type: text, doc: The symbolic unit}
grammars:
  - name: jcl
    source: Tables A to C
    doc: Job control's statements, which start with //, and its commands, which do not.
    inferred: The manual names the statements. Their operands are the customary ones.
    prefix: //
    comments: ["*"]
    last_column: 71
    continuation: column
    types:
      - {name: symbol, type: name, length: 1-8, characters: "A-Z0-9$#@/.-", doc: A program or a file}
      - {name: address, type: number, notation: [quoted_hex], range: 0-0x6FF, doc: A channel and a unit}
      - {name: mode, type: number, notation: [quoted_hex], range: 0-0xFF, doc: A tape mode}
      - {name: size, type: number, notation: [k], range: 0-0x1000000, multiple_of: 2048, doc: A partition's size}
      - name: system_unit
        doc: A unit of the system class, with its number in a CCB
        words:
          - {word: SYSRDR, value: 0, doc: Job control's input}
          - {word: SYSIPT, value: 1, doc: Programs' input}
          - {word: SYSPCH, value: 2, doc: Punched output}
          - {word: SYSLST, value: 3, doc: Printed output}
          - {word: SYSLOG, value: 4, doc: The operator's console}
          - {word: SYSLNK, value: 5, doc: The linkage editor's input}
          - {word: SYSRES, value: 6, doc: The system's pack}
          - {word: SYSSLB, value: 7, doc: The tape system's source library}
          - {word: SYSRLB, value: 8, doc: The tape system's relocatable library}
      - name: unit
        doc: A symbolic unit
        words: [{word: SYSIN, doc: SYSRDR and SYSIPT}, {word: SYSOUT, doc: SYSPCH and SYSLST}]
        forms:
          - {name: system, syntax: "{unit}", parts: [{name: unit, type: system_unit}]}
          - {name: programmer, syntax: "SYS{number}", parts: [{name: number, type: number, digits: 3, range: 0-243}]}
      - name: target
        doc: What a unit is assigned to
        words: [{word: UA, name: unassigned, doc: Nothing}, {word: IGN, name: ignored, doc: Requests end at once}]
        forms: [{name: device, syntax: "{address}", parts: [{name: address, type: address}]}]
      - {name: area, words: [BG, F2, F1], doc: A partition}
      - name: triple
        doc: A date or a time
        syntax: "{first}/{second}/{third}"
        parts:
          - {name: first, type: number, digits: 2, range: 0-99}
          - {name: second, type: number, digits: 2, range: 0-99}
          - {name: third, type: number, digits: 2, range: 0-99}
      - {name: switches, type: name, length: 1-8, characters: "01X", doc: "0 or 1 sets a switch, and X leaves it"}
      - {name: track, type: number, digits: 9, range: 0-999999, doc: "000, a cylinder and a head, of three digits each"}
    statements:
      - verb: JOB
        doc: Starts a job.
        operands:
          - {name: name, type: name, length: 1-64, characters: "^,", required: true, doc: The first 8 characters count}
          - {name: accounting, type: name, length: 1-64, characters: "^,", list: plain, doc: Ignored}
      - verb: EXEC
        prefix: optional
        doc: Runs a program.
        operands: [{name: program, type: symbol, doc: "If left out, the program just linked"}]
      - {verb: /*, name: end_of_data, prefix: none, doc: Ends a program's cards.}
      - {verb: /&, name: end_of_job, prefix: none, doc: Ends the job.}
      - verb: OPTION
        name: options
        doc: Sets options until the job ends.
        operands:
          - name: choices
            list: plain
            required: true
            doc: In any order
            words: [LOG, NOLOG, DUMP, NODUMP, LINK, NOLINK, CATAL, DECK, NODECK, LIST, NOLIST, LISTX, NOLISTX, SYM, NOSYM, XREF, NOXREF, ERRS, NOERRS, STDLABEL, USRLABEL, {word: 48C, name: charset48}, {word: 60C, name: charset60}]
      - verb: ASSGN
        prefix: optional
        doc: Gives a unit a device. The statement lasts for the job, and the command for the run.
        operands:
          - {name: unit, type: unit, required: true, doc: The unit}
          - {name: target, type: target, required: true, doc: The device}
          - {name: mode, type: mode, doc: For a tape}
          - {name: alt, type: flag, doc: The tape to go on with after CLOSE}
          - {name: temp, type: flag, doc: The command lasts only for the job}
      - verb: CLOSE
        prefix: optional
        doc: Ends a file on tape or disk.
        operands:
          - {name: unit, type: unit, required: true, doc: The unit}
          - {name: target, type: target, doc: Its next device}
          - {name: mode, type: mode, doc: For a tape}
          - {name: alt, type: flag, doc: Go on with the alternate tape}
      - verb: RESET
        prefix: optional
        doc: Restores standard assignments.
        operands:
          - name: units
            required: true
            doc: Whose
            words: [SYS, PROG, ALL]
            forms: [{name: one, syntax: "{unit}", parts: [{name: unit, type: unit}]}]
      - verb: LISTIO
        prefix: optional
        source: Appendix D
        doc: Lists assignments.
        operands:
          - name: units
            required: true
            doc: Which
            words: [SYS, PROG, BG, F1, F2, ALL, UNITS, UA, DOWN]
            forms:
              - {name: one, syntax: "{unit}", parts: [{name: unit, type: unit}]}
              - {name: device, syntax: "{address}", parts: [{name: address, type: address}]}
      - {verb: DVCDN, prefix: optional, doc: Takes a device out of use., operands: [{name: address, type: address, required: true, doc: The device}]}
      - {verb: DVCUP, prefix: optional, doc: Puts it back., operands: [{name: address, type: address, required: true, doc: The device}]}
      - {verb: UNA, prefix: optional, doc: Unassigns the units of idle foreground partitions., operands: [{name: areas, type: area, list: plain, required: true, doc: Which}]}
      - {verb: HOLD, prefix: optional, doc: Keeps foreground assignments from program to program., operands: [{name: areas, type: area, list: plain, required: true, doc: Whose}]}
      - {verb: RELSE, prefix: optional, doc: Ends a HOLD., operands: [{name: areas, type: area, list: plain, required: true, doc: Whose}]}
      - {verb: CANCEL, prefix: optional, doc: Cancels the job., operands: [{name: area, type: area, doc: Or the program of this partition}]}
      - {verb: LOG, prefix: optional, doc: Lists statements on SYSLOG.}
      - {verb: NOLOG, prefix: optional, doc: Ends that.}
      - {verb: PAUSE, prefix: optional, doc: "Takes the operator's commands: the statement at once, the command after the next step."}
      - verb: ALLOC
        prefix: optional
        doc: Sizes the foreground partitions.
        at_least_one: [[f1, f2]]
        keywords: [{name: f1, type: size, doc: At the top of storage}, {name: f2, type: size, doc: Below F1}]
      - {verb: MAP, prefix: optional, source: Figure 47, doc: Lists the partitions.}
      - {verb: STOP, prefix: optional, doc: Suspends the background until START BG.}
      - {verb: DATE, doc: Sets the job's date., operands: [{name: date, type: triple, required: true, doc: mm/dd/yy or dd/mm/yy}]}
      - verb: SET
        prefix: optional
        doc: Sets the system's values.
        keywords:
          - {name: date, type: triple, doc: mm/dd/yy or dd/mm/yy}
          - {name: clock, type: triple, doc: hh/mm/ss}
          - {name: upsi, type: switches, doc: The program switches}
          - {name: linect, type: number, range: 30-99, doc: The lines on a page}
          - {name: rclst, type: number, range: 100-65535, doc: The warning count of SYSLST on disk}
          - {name: rcpch, type: number, range: 100-65535, doc: The warning count of SYSPCH on disk}
      - {verb: UPSI, doc: Sets the program switches., operands: [{name: switches, type: switches, required: true, doc: From the left}]}
      - verb: RSTRT
        doc: Goes on from a checkpoint.
        operands:
          - {name: unit, type: unit, required: true, doc: The tape}
          - {name: number, type: number, range: 1-9999, required: true, doc: The checkpoint}
      - verb: MTC
        prefix: optional
        doc: Moves or marks a tape.
        operands:
          - name: order
            required: true
            doc: What to do, with its command code
            words:
              - {word: BSF, value: 0x2F, doc: Back over a file}
              - {word: BSR, value: 0x27, doc: Back over a block}
              - {word: ERG, value: 0x17, doc: Erase a gap}
              - {word: FSF, value: 0x3F, doc: Forward over a file}
              - {word: FSR, value: 0x37, doc: Forward over a block}
              - {word: REW, value: 0x07, doc: Rewind}
              - {word: RUN, value: 0x0F, doc: Rewind and unload}
              - {word: WTM, value: 0x1F, doc: Write a tape mark}
          - name: tape
            required: true
            doc: Which tape
            forms:
              - {name: one, syntax: "{unit}", parts: [{name: unit, type: unit}]}
              - {name: device, syntax: "{address}", parts: [{name: address, type: address}]}
          - {name: times, type: number, range: 1-9999, default: "1", doc: How often}
      - verb: LBLTYP
        prefix: optional
        doc: Sets storage aside for labels, below the program that is linked next.
        operands:
          - name: kind
            required: true
            doc: Tape labels, or so many disk extents
            forms:
              - {name: tape, syntax: "TAPE[({files})]", parts: [{name: files, type: number, range: 0-99}]}
              - {name: disk, syntax: "NSD({extents})", parts: [{name: extents, type: number, range: 0-255}]}
      - verb: VOL
        prefix: optional
        doc: Starts a file's label information.
        operands:
          - {name: unit, type: unit, required: true, doc: Its unit}
          - {name: file, type: symbol, required: true, doc: The program's name for it}
      - {verb: TPLAB, prefix: optional, doc: Gives a tape's file label., operands: [{name: label, type: text, length: 49-69, required: true, doc: Its fields 3 to 10 or 3 to 13}]}
      - verb: DLAB
        prefix: optional
        doc: Gives a disk file's label.
        operands:
          - {name: label, type: text, length: 51, required: true, doc: "The file's name, its format and its serial"}
          - {name: volume_sequence, type: number, range: 0-9999, required: true, doc: The pack's number in the file}
          - {name: created, type: number, range: 0-99366, required: true, doc: yyddd}
          - {name: expires, type: number, range: 0-99366, required: true, doc: yyddd}
          - {name: system_code, type: text, length: 0-13, required: true, doc: Any text}
          - {name: organization, words: [SD, DA, ISC, ISE], default: SD, doc: "Sequential, direct or indexed"}
      - verb: XTENT
        prefix: optional
        doc: Gives one area of that file.
        operands:
          - {name: kind, type: number, range: 1-128, required: true, doc: "1 data, 2 overflow, 4 index, 128 split cylinders"}
          - {name: sequence, type: number, range: 0-255, required: true, doc: Its number in the file}
          - {name: lower, type: track, required: true, doc: Its first track}
          - {name: upper, type: track, required: true, doc: Its last}
          - {name: serial, type: text, length: 1-6, required: true, doc: The pack}
          - {name: unit, type: unit, required: true, doc: The pack's unit}
          - {name: cell, type: number, range: 0-9, doc: For a 2321}
      - verb: UCS
        prefix: optional
        doc: Loads a printer's character set.
        operands:
          - {name: unit, type: unit, required: true, doc: The printer}
          - {name: phase, type: symbol, required: true, doc: Holds the set}
          - {name: fold, type: flag, doc: Lower case prints as capitals}
          - {name: block, type: flag, doc: Unprintable codes are no error}
          - {name: nullmsg, keyword: NULMSG, type: flag, doc: No proof line is printed}
      - {verb: ACTION, prefix: none, doc: Goes to the linkage editor. See dos.link.}
      - {verb: ENTRY, prefix: none, doc: Goes to the linkage editor. See dos.link.}
      - {verb: PHASE, prefix: none, doc: Goes to the linkage editor. See dos.link.}
      - {verb: INCLUDE, prefix: none, doc: "Goes to the linkage editor. With no operand, copies SYSIPT to it up to /*."}
  - name: attention
    source: Section 4
    doc: The operator's commands that job control lacks. ALLOC, CANCEL, LOG, MAP, NOLOG and PAUSE are as in dos.jcl.
    comments: ["*"]
    statements:
      - {verb: START, doc: "Lets a stopped background go on, or takes the commands that set up a foreground program.", operands: [{name: area, type: jcl.area, default: BG, doc: The partition}]}
      - {verb: MSG, doc: Enters a program's STXIT OC routine., operands: [{name: area, type: jcl.area, required: true, doc: Whose}]}
      - {verb: TIMER, doc: Gives the timer to a partition., operands: [{name: area, type: jcl.area, required: true, doc: Which}]}
      - {verb: READ, doc: "After START, takes the remaining commands from a card reader.", operands: [{name: address, type: jcl.address, required: true, doc: The reader}]}
      - {verb: IGNORE, doc: "Passes a device's error to the program, or ends a pause."}
      - {verb: RETRY, doc: Starts a failed channel program again.}
messages:
  - name: job_messages
    source: Appendix F
    inferred: The manual lists the numbers. The texts are our own, after those of later releases.
    entries:
      - {id: 0I11I, name: invalid_ipl_command, text: "INVALID IPL COMMAND - {cause}", doc: "ADD, DEL or SET is miswritten"}
      - {id: 0I12I, name: no_device_to_delete, text: "NO DEVICE {address} TO DELETE", doc: The PUB table lacks it}
      - {id: 0I13I, name: no_free_pub, text: "NO ROOM FOR DEVICE {address} - IOTAB gives IODEV={count}", doc: The PUB table is full}
      - {id: 0I15I, name: device_exists, text: "DEVICE {address} EXISTS ALREADY with another type - DEL it first", doc: The PUB table has it}
      - {id: 1A00D, name: invalid_assignment, text: "INVALID I/O ASSIGNMENT - {cause}", doc: The unit cannot be assigned so}
      - {id: 1A10D, name: conflicting_assignment, text: "CONFLICTING I/O ASSIGNMENT - {address} belongs to {owner}", doc: Partitions share only disks and the console}
      - {id: 1A20D, name: invalid_device_type, text: "INVALID DEVICE TYPE - {cause}", doc: The device cannot do that}
      - {id: 1A30D, name: no_free_jib, text: NO FREE JIBS, doc: IOTAB allows no more temporary or alternate assignments}
      - {id: 1A40D, name: invalid_unit, text: "INVALID LOGICAL UNIT - {cause}", doc: The partition has no such unit}
      - {id: 1A50D, name: device_not_defined, text: "DEVICE NOT DEFINED - {address} needs an ADD command or --attach", doc: The PUB table lacks it}
      - {id: 1A70D, name: device_down, text: "INVALID DEVICE STATUS - {address} is down", doc: It needs DVCUP}
      - {id: 1A80D, name: open_failure, text: "SYSTEM FILE OPEN FAILURE - {cause}", doc: A system file on disk needs its labels}
      - {id: 1C10A, name: please_assign, text: "PLEASE ASSIGN {unit}", doc: The step needs this unit}
      - {id: 1C30A, name: program_not_found, text: "PROGRAM NOT FOUND - {name} is not in the core image library", doc: Only cataloged phases and the built-in programs can be named}
      - {id: 1C40I, name: no_routine, text: "NO ROUTINE LINKAGE IN {area}", doc: "No program there has a STXIT OC routine, or it is running"}
      - {id: 1C60D, name: timer_not_available, text: TIMER NOT AVAILABLE, doc: "It is in use, or was not generated"}
      - {id: 1C80D, name: end_of_extent, text: "END OF EXTENT ON {unit}", doc: The system file is full}
      - {id: 1C80I, name: little_room, text: "END OF EXTENT IS NEAR ON {unit} - {count} RECORDS ARE LEFT", doc: A system file has come down to its warning count}
      - {id: 1I00A, name: ready, text: READY FOR COMMUNICATIONS, doc: An empty line ends the operator's commands}
      - {id: 1I50I, name: cards_skipped, text: "DATA CARDS NOT READ BY {program} ARE SKIPPED", doc: The step ended before its cards did}
      - {id: 1I70I, name: step_failed, text: "{program} ENDED WITH ERRORS", doc: Its printout has them}
      - {id: 1L00D, name: invalid_label, text: "INVALID LABEL SYNTAX - {cause}", doc: A label statement is wrong}
      - {id: 1L10D, name: label_area_full, text: LABEL AREA EXHAUSTED, doc: The labels do not fit their track}
      - {id: 1P00D, name: invalid_allocation, text: "INVALID ALLOCATION - {cause}", doc: The partitions stay as they were}
      - {id: 1P10D, name: area_not_available, text: "AREA NOT AVAILABLE - {area} {cause}", doc: The partition cannot be used so}
      - {id: 1S00D, name: invalid_statement, text: "INVALID STATEMENT - {cause}", doc: The card is miswritten}
      - {id: 1S10D, name: out_of_sequence, text: "STATEMENT OUT OF SEQUENCE - {cause}", doc: Another statement must come first}
