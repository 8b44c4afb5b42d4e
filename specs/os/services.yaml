spec: os
title: Supervisor calls
source: GY28-6612
doc: >-
  The manual gives few SVC numbers, parameter lists and codes. Those that name no source are as
  the macros of OS/VS2 (MVS 3.8) expand, which kept the forms of OS/360 and added some.
enums:
  - name: svc
    doc: The supervisor calls that are carried out.
    values:
      - {value: 1, name: wait, doc: "Register 0 has a count, and 1 an ECB or the complement of a list's address"}
      - {value: 2, name: post, doc: "Register 0 has a code, and 1 an ECB"}
      - {value: 3, name: exit, doc: Ends the current request block}
      - {value: 4, name: getmain, doc: Register 1 points at a storage_list}
      - {value: 5, name: freemain, doc: Register 1 points at a storage_list}
      - {value: 6, name: link, doc: Register 15 points at a program_list}
      - {value: 7, name: xctl, doc: Register 15 points at a program_list}
      - {value: 8, name: load, doc: "Register 0 points at a name, and gets the entry point"}
      - {value: 9, name: delete, doc: Register 0 points at a name}
      - {value: 10, name: regmain, doc: "Register 0 has a length. A negative register 1 gets storage; any other is freed"}
      - {value: 11, name: time, doc: Register 1 is a time_request}
      - {value: 12, name: synch, doc: Register 15 has an entry point}
      - {value: 13, name: abend, doc: Register 1 is a completion_code}
      - {value: 14, name: spie, doc: "Register 1 points at a pica, and gets the one before"}
      - {value: 35, name: wto, doc: Register 1 points at a message_head or a reply_list}
      - {value: 36, name: wtl, doc: Register 1 points at a message_head}
      - {value: 37, name: segwt, doc: "Register 1 has a V-type constant. Register 0 is 1, or 0 for SEGLD"}
      - {value: 40, name: extract, doc: Register 1 points at an extract_list}
      - {value: 41, name: identify, doc: "Register 0 points at a name, and 1 at the entry point"}
      - {value: 42, name: attach, doc: Register 15 points at an attach_list}
      - {value: 44, name: chap, doc: "Does nothing, as there is one task"}
      - {value: 45, name: overlay, doc: Register 15 points at an ENTAB entry}
      - {value: 46, name: ttimer, doc: Register 1 is a ttimer_request}
      - {value: 47, name: stimer, doc: "Register 0 is a stimer_request, and 1 points at the interval"}
      - {value: 48, name: deq, doc: Register 1 points at resource_elements}
      - {value: 56, name: enq, doc: Register 1 points at resource_elements}
      - {value: 60, name: stae, doc: "Register 0 is a stae_request, and 1 points at a stae_list"}
      - {value: 62, name: detach, doc: "Does nothing, as there is one task"}
      - {value: 63, name: chkpt, doc: "Register 1 points at a checkpoint_list, or is 0 for CANCEL"}
      - {value: 120, name: later_regmain, doc: "GETMAIN RU and RC of later systems. Register 15 is a later_storage_request"}
  - name: system_code
    doc: Why the supervisor ended a task. A program check gives 0C0 plus its code, and an unknown SVC F00 plus its number.
    inferred: The manual gives 430 and 438, and 10B, 12D to 12F, 425 and those that end in 06 are as in OS/VS2. 0F1 is our own, and the rest are the customary ones.
    values:
      - {value: 0x0C0, name: program_check, doc: a program check}
      - {value: 0x0C4, name: protection, doc: a service was given an address that the task may not use}
      - {value: 0x0F1, name: damaged_queue, doc: the supervisor's control blocks have been overwritten}
      - {value: 0x0F3, name: machine_check, doc: a machine check}
      - {value: 0x101, name: too_few_events, doc: WAIT asks for more events than it names}
      - {value: 0x102, name: post_address, doc: POST's ECB is not valid}
      - {value: 0x106, name: fetch_failed, doc: a module cannot be fetched}
      - {value: 0x10B, name: bad_time_request, doc: TIME's request is not valid}
      - {value: 0x10E, name: pica_address, doc: SPIE's PICA is not valid}
      - {value: 0x128, name: extract_address, doc: EXTRACT's list or answer area is not valid}
      - {value: 0x12D, name: overlay_tables, doc: the overlay tables are not valid}
      - {value: 0x12E, name: ttimer_address, doc: TTIMER's answer area is not valid}
      - {value: 0x12F, name: bad_interval, doc: STIMER's interval is not valid}
      - {value: 0x138, name: already_reserved, doc: the task has already reserved this resource}
      - {value: 0x201, name: wait_address, doc: WAIT's ECB is not valid}
      - {value: 0x206, name: name_address, doc: the address of a program's name is not valid}
      - {value: 0x207, name: xctl_in_exit, doc: an asynchronous exit routine issued XCTL}
      - {value: 0x301, name: already_waiting, doc: WAIT names an ECB that is already waited for}
      - {value: 0x406, name: only_loadable, doc: only LOAD may bring in this module}
      - {value: 0x425, name: overlays_requester, doc: SEGWT would overlay the segment that issued it}
      - {value: 0x430, name: deq_list, doc: DEQ's list is not valid}
      - {value: 0x438, name: enq_list, doc: ENQ's list is not valid}
      - {value: 0x522, name: endless_wait, doc: the task waits for an event that nothing is left to post}
      - {value: 0x604, name: getmain_address, doc: GETMAIN's list is not valid}
      - {value: 0x605, name: freemain_address, doc: FREEMAIN names storage outside the dynamic area}
      - {value: 0x60A, name: regmain_address, doc: FREEMAIN names storage outside the dynamic area}
      - {value: 0x706, name: not_executable, doc: the linkage editor marked the module not executable}
      - {value: 0x804, name: getmain_no_room, doc: there is not enough free storage}
      - {value: 0x806, name: not_found, doc: the library has no such module}
      - {value: 0x80A, name: regmain_no_room, doc: there is not enough free storage}
      - {value: 0x878, name: later_no_room, doc: there is not enough free storage}
      - {value: 0x905, name: freemain_boundary, doc: FREEMAIN's address is not on a doubleword}
      - {value: 0x906, name: too_many_loads, doc: a module's use count would pass 255}
      - {value: 0x90A, name: regmain_boundary, doc: FREEMAIN's address is not on a doubleword}
      - {value: 0x978, name: later_boundary, doc: FREEMAIN's address is not on a doubleword}
      - {value: 0xA05, name: freemain_overlap, doc: FREEMAIN names storage that is already free}
      - {value: 0xA0A, name: regmain_overlap, doc: FREEMAIN names storage that is already free}
      - {value: 0xA78, name: later_not_obtained, doc: FREEMAIN names storage that the task does not have}
      - {value: 0xD23, name: message_list, doc: WTO's list is not valid}
      - {value: 0xF00, name: unknown_svc, doc: this SVC is not defined}
  - name: storage_form
    doc: The form of a GETMAIN or FREEMAIN list.
    values:
      - {value: 0, name: element, doc: One area}
      - {value: 2, name: list, doc: An area for each of several lengths}
      - {value: 3, name: variable, doc: One area between two lengths}
  - name: time_unit
    doc: How TIME gives the time of day.
    values:
      - {value: 0, name: timer_units, doc: TU}
      - {value: 1, name: binary, doc: "BIN: hundredths of a second"}
      - {value: 2, name: decimal, doc: "DEC: the digits HHMMSSth"}
      - {value: 3, name: microseconds, doc: "MIC: a long_time, stored where register 0 points"}
  - name: interval_unit
    doc: How STIMER is given its interval.
    values:
      - {value: 0, name: timer_units, doc: TUINTVL}
      - {value: 1, name: binary, doc: "BINTVL: hundredths of a second"}
      - {value: 2, name: microseconds, doc: "MICVL: a long_time"}
      - {value: 3, name: decimal, doc: "DINTVL: the characters HHMMSSth"}
      - {value: 6, name: greenwich_time, doc: "GMT: as TOD, since the clock keeps that time"}
      - {value: 7, name: time_of_day, doc: "TOD: such characters, for the time at which it ends"}
  - name: stae_request
    doc: What STAE is to do.
    values:
      - {value: 0, name: create, doc: CT}
      - {value: 4, name: cancel, doc: An exit address of 0}
      - {value: 8, name: replace, doc: OV}
  - name: resource_request
    doc: The RET operand of ENQ and DEQ.
    source: Figure 9
    values:
      - {value: 0, name: none, doc: A fault ends the task}
      - {value: 1, name: have, doc: RET=HAVE}
      - {value: 3, name: use, doc: RET=USE}
      - {value: 7, name: test, doc: "RET=TEST, which reserves nothing"}
  - name: identify_code
    doc: IDENTIFY's return code.
    values:
      - {value: 0, name: done}
      - {value: 4, name: already_done, doc: The name has this address already}
      - {value: 8, name: module_name, doc: A module in storage has the name}
      - {value: 12, name: outside, doc: The address is in no module}
      - {value: 20, name: other_address, doc: The name has another address}
  - name: stae_code
    doc: STAE's return code.
    values:
      - {value: 0, name: done}
      - {value: 4, name: no_room, doc: There is no storage for an SCB}
      - {value: 8, name: no_exit, doc: "There is none to cancel or replace, or the caller is the exit routine"}
      - {value: 12, name: bad_address, doc: The exit routine's address is not valid}
      - {value: 16, name: not_owner, doc: Another request block set the exit}
  - name: checkpoint_code
    doc: CHKPT's return code.
    source: Chapter 9
    values:
      - {value: 0, name: done, doc: "A checkpoint was written, or checkpoints are suppressed"}
      - {value: 4, name: restarted, doc: The program has been restarted here}
      - {value: 8, name: refused, doc: The call was faulty}
      - {value: 12, name: not_written, doc: The file could not be written}
      - {value: 16, name: reservations, doc: It was written while resources were reserved}
flags:
  - name: list_word
    size: 4
    doc: A word of a list whose length varies.
    bits:
      - {bit: 0, name: last, doc: It ends the list}
      - {bits: 8-31, name: value, doc: An address or a length}
  - name: later_storage_request
    size: 4
    doc: Register 15 of SVC 120.
    bits:
      - {bit: 30, name: unconditional, doc: A lack of storage ends the task}
      - {bit: 31, name: free, doc: FREEMAIN}
  - name: time_request
    size: 4
    doc: TIME's register 1.
    bits: [{bits: 28-31, name: unit, enum: time_unit, doc: The form of the answer}]
  - name: ttimer_request
    size: 4
    doc: TTIMER's register 1.
    bits:
      - {bit: 30, name: microseconds, doc: "MIC: a long_time is stored where register 0 points"}
      - {bit: 31, name: cancel, doc: The interval is to be cancelled}
  - name: library_word
    size: 4
    doc: LOAD's register 1, and the second word of LINK's list.
    bits:
      - {bit: 0, name: returns_errors, doc: "ERRET: a missing module does not end the task"}
      - {bits: 8-31, name: dcb, doc: Ignored}
  - name: stimer_request
    size: 4
    doc: STIMER's register 0.
    bits:
      - {bits: 1-3, name: unit, enum: interval_unit, doc: The form of the interval}
      - {bits: 5-7, name: kind, enum: interval_kind, doc: What it times}
      - {bits: 8-31, name: exit, doc: "The exit routine, or 0"}
constants:
  - {name: most_parm_characters, value: 100}
  - {name: declined_code, value: 4, size: 4, doc: "The return code of a conditional GETMAIN that fails, and of DELETE for a module not loaded"}
  - {name: already_reserved_code, value: 8, size: 1, source: Chapter 2, doc: ENQ's code for a resource that the task has}
  - {name: stae_retry_code, value: 4, size: 4, doc: What a STAE exit routine returns to ask for a retry}
  - {name: stae_no_io_code, value: 8, size: 4, doc: "Register 0 of a STAE exit routine: no I/O was active"}
  - {name: not_found_reason, value: 4, size: 4, doc: Register 15 of an ERRET routine}
  - {name: long_time_per_second, value: 4096000000, size: 8, doc: Bit 51 of a long_time is a microsecond}
  - {name: made_checkid, value: 0xFF, size: 1, doc: The length that asks CHKPT to make an identification and hand it back}
  - {name: most_checkid_characters, value: 16}
records:
  - name: program_name
    doc: What names a module to a service. A directory entry starts with one.
    size: 8
    fields:
      - {size: 8, name: name, type: text, doc: The member's name or an alias}
  - name: parm_field
    doc: The first program's PARM. Register 1 points at a list_word that points here.
    fields:
      - {size: 2, name: length, type: uint, doc: Its characters}
      - {size: length, name: text, type: bytes, doc: The text}
  - name: storage_list
    doc: The list of GETMAIN and FREEMAIN.
    size: 10
    fields:
      - {size: 1, name: hierarchy, type: uint, doc: Ignored}
      - {size: 3, name: length, type: uint, doc: "The length, or in the other forms the address of the lengths"}
      - {size: 1, type: reserved}
      - {size: 3, name: addresses, type: uint, doc: Where the areas' addresses are. In the variable form the length follows}
      - size: 1
        name: mode
        type: flags
        doc: The request
        bits:
          - {bits: 0-1, name: form, enum: storage_form, doc: How many areas}
          - {bit: 2, name: conditional, doc: A lack of storage gives a return code}
      - {size: 1, name: subpool, type: uint, doc: Ignored}
  - name: program_list
    doc: The list of LINK and XCTL.
    size: 8
    fields:
      - {size: 4, name: name, type: uint, doc: The address of a program_name}
      - {size: 4, name: library, type: flags, flags: library_word, doc: "With ERRET, that routine's address follows"}
  - name: attach_list
    doc: The start of ATTACH's list.
    size: 24
    fields:
      - {size: 4, name: name, type: uint, doc: The address of a program_name}
      - {size: 5, type: reserved}
      - {size: 3, name: ecb, type: uint, doc: "The ECB to post with the return code, or 0"}
      - {size: 9, type: reserved}
      - {size: 3, name: exit, type: uint, label: ETXR, doc: "The routine to run afterwards, or 0"}
  - name: extract_list
    doc: EXTRACT's list.
    size: 9
    fields:
      - {size: 4, name: answer, type: uint, doc: Where a word goes for each field asked for}
      - {size: 4, name: tcb, type: uint, doc: Ignored}
      - size: 1
        name: wanted
        type: flags
        doc: The fields
        bits:
          - {bits: 0-5, name: before, doc: "GRS, FRS, a spare, AETX, PRI and CMC, which all give 0"}
          - {bit: 6, name: tiot, doc: The TIOT's address}
          - {bit: 7, name: communications, doc: "COMM, which gives 0"}
  - name: pica
    doc: The program interruption control area, which SPIE is given.
    size: 6
    fields:
      - {size: 1, name: masks, type: flags, doc: For the PSW, bits: [{bits: 4-7, name: program_mask, doc: The program mask}]}
      - {size: 3, name: exit, type: uint, doc: "The exit routine, or 0"}
      - {size: 2, name: interruptions, type: uint, doc: "Bit n, from the left, sends program check n to the exit routine"}
  - name: stae_list
    doc: STAE's list. The first bit of register 1 means XCTL=YES.
    size: 8
    fields:
      - {size: 1, type: reserved}
      - {size: 3, name: exit, type: uint, doc: The exit routine}
      - {size: 4, name: parameters, type: uint, doc: Its parameter list}
  - name: resource_element
    doc: An element of the list of ENQ or DEQ. For RESERVE, the address of a word that points at a UCB follows.
    source: Figure 9
    size: 12
    fields:
      - {size: 1, name: end, type: flags, doc: X'FF' in the last element, bits: [{bit: 0, name: last, doc: It ends the list}]}
      - {size: 1, name: minor_length, type: uint, doc: "Bytes in the minor name, or 0 if its first byte says"}
      - size: 1
        name: options
        type: flags
        doc: The request
        bits:
          - {bit: 1, name: system, doc: Off for RESERVE}
          - {bit: 4, name: reserve, doc: On for RESERVE}
          - {bits: 5-7, name: request, enum: resource_request, doc: RET}
      - {size: 1, name: code, type: uint, doc: The return code}
      - {size: 1, type: reserved}
      - {size: 3, name: major, type: uint, doc: The address of the major name}
      - {size: 1, type: reserved}
      - {size: 3, name: minor, type: uint, doc: The address of the minor name}
  - name: message_head
    doc: The start of WTO's list. The text follows.
    size: 4
    fields:
      - {size: 1, name: reply_length, type: uint, doc: "0, or else this is a reply_list"}
      - {size: 1, name: length, type: uint, doc: The text's length plus 4}
      - size: 2
        name: options
        type: flags
        doc: "What follows the text, in this order. In a further line's head these bytes are its type"
        bits:
          - {bit: 0, name: routed, doc: A message_routing follows}
          - {bit: 3, name: typed, doc: A message_type follows}
          - {bit: 9, name: several_lines, doc: A message_lines follows}
  - name: message_routing
    doc: Which consoles a message is for.
    size: 4
    fields:
      - {size: 2, name: descriptors, type: uint, doc: DESC. Ignored}
      - {size: 2, name: routes, type: uint, doc: ROUTCDE. Ignored}
  - name: message_type
    doc: WTO's MSGTYP.
    size: 2
    fields:
      - {size: 2, name: kinds, type: uint, doc: Ignored}
  - name: message_lines
    doc: Comes before the further lines of a message, each of which is a message_head and its text.
    size: 4
    fields:
      - {size: 2, name: first_type, type: uint, doc: The first line's type. Ignored}
      - {size: 1, name: area, type: uint, doc: Ignored}
      - {size: 1, name: count, type: uint, doc: "The lines, with the first"}
  - name: long_time
    doc: A time or an interval in the MIC forms.
    size: 8
    fields:
      - {size: 8, name: value, type: uint, doc: Bit 51 is a microsecond}
  - name: reply_list
    doc: The start of WTOR's list. A message_head follows.
    size: 8
    fields:
      - {size: 1, name: length, type: uint, doc: The most characters to take}
      - {size: 3, name: reply, type: uint, doc: Where they go}
      - {size: 4, name: ecb, type: uint, doc: The ECB to post}
  - name: decimal_interval
    doc: STIMER's DINTVL and TOD.
    size: 8
    fields:
      - {size: 2, name: hours, type: zoned, doc: Up to 24}
      - {size: 2, name: minutes, type: zoned, doc: Minutes}
      - {size: 2, name: seconds, type: zoned, doc: Seconds}
      - {size: 2, name: hundredths, type: zoned, doc: Hundredths of a second}
  - name: checkpoint_list
    doc: CHKPT's list.
    size: 8
    fields:
      - {size: 4, name: dcb, type: uint, doc: Ignored}
      - {size: 1, name: length, type: uint, doc: "The identification's length. 0 means 8, and X'FF' asks for one to be made"}
      - {size: 3, name: checkid, type: uint, doc: "The identification's address, or 0"}
tables:
  - name: absent_services
    doc: The supervisor calls of other parts of the system. Each ends the program with a message.
    inferred: The customary numbers. Most of those from 83 on belong to later systems.
    columns:
      - {name: number, type: uint, size: 1}
      - {name: name, type: text}
      - {name: part, type: text}
    rows:
      - [0, EXCP, data management]
      - [15, ERREXCP, data management]
      - [16, PURGE, data management]
      - [17, RESTORE, data management]
      - [18, BLDL or FIND, data management]
      - [19, OPEN, data management]
      - [20, CLOSE, data management]
      - [21, STOW, data management]
      - [22, OPEN TYPE=J, data management]
      - [23, CLOSE TYPE=T, data management]
      - [24, DEVTYPE, data management]
      - [25, TRKBAL, data management]
      - [26, LOCATE or CATALOG, data management]
      - [27, OBTAIN, data management]
      - [28, CVOL, data management]
      - [29, SCRATCH, data management]
      - [30, RENAME, data management]
      - [31, FEOV, data management]
      - [32, ALLOCATE, data management]
      - [33, IOHALT, data management]
      - [34, MGCR or QEDIT, job management]
      - [38, TTROUTER, TESTRAN]
      - [39, TTOPEN1, TESTRAN]
      - [43, CIRB, the system's own routines]
      - [49, TEST, TESTRAN]
      - [51, SNAP, the system's own routines]
      - [52, RESTART, job management]
      - [53, RELEX, data management]
      - [54, DISABLE, data management]
      - [55, EOV, data management]
      - [57, FREEDBUF, data management]
      - [58, RELBUF or REQBUF, data management]
      - [59, OLTEP, the system's own routines]
      - [61, TSAV, TESTRAN]
      - [64, RDJFCB, data management]
      - [65, QWAIT, data management]
      - [66, BTAMTEST, data management]
      - [67, QPOST, data management]
      - [68, SYNADAF or SYNADRLS, data management]
      - [69, BSP, data management]
      - [70, GSERV, graphics]
      - [71, ASGNBFR or RLSEBFR, graphics]
      - [72, CHATR, job management]
      - [73, SPAR, graphics]
      - [74, DAR, graphics]
      - [75, DQUEUE, graphics]
      - [76, IFBSTAT, the system's own routines]
      - [78, LSPACE, data management]
      - [79, STATUS, the system's own routines]
      - [81, SETPRT, data management]
      - [82, DASDR, data management]
      - [83, SMFWTM, job management]
      - [86, ATLAS, data management]
      - [87, DOM, job management]
      - [93, TGET or TPUT, time sharing]
      - [94, STCC, time sharing]
      - [95, SYSEVENT, the system's own routines]
      - [96, STAX, time sharing]
      - [98, PROTECT, data management]
      - [99, DYNALLOC, data management]
      - [101, QTIP, time sharing]
      - [103, XLATE, data management]
      - [105, IMGLIB, data management]
      - [107, MODESET, the system's own routines]
      - [112, PGRLSE, paging]
      - [113, PGFIX or PGFREE, paging]
      - [114, EXCPVR, data management]
      - [116, CALLDISP, the system's own routines]
      - [117, DEBCHK, data management]
      - [119, TESTAUTH, the system's own routines]
      - [122, EVENTS, the system's own routines]
      - [123, PURGEDQ, the system's own routines]
      - [125, EVENTS, the system's own routines]
      - [130, RACHECK, security]
      - [131, RACINIT, security]
      - [132, RACLIST, security]
      - [133, RACDEF, security]
