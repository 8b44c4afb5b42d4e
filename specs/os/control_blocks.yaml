spec: os
title: The supervisor's control blocks
source: GY28-6612
doc: >-
  The manual names the fields that it uses, and leaves most offsets to C28-6628, which was not at hand.
  The offsets of the CVT, TCB, PIE, SCB and STAE work area agree with the mapping macros of OS/VS2.
enums:
  - name: rb_kind
    doc: What a request block controls.
    source: Introduction
    inferred: "The numbers for PRB, IRB, SIRB and SVRB are as in OS/VS2. The other three were not checked."
    values:
      - {value: 0, name: program, doc: "PRB: a program that was fetched for one use"}
      - {value: 2, name: loaded_program, doc: "LPRB: a program that LOAD brought in"}
      - {value: 3, name: minor, doc: An entry point that IDENTIFY named}
      - {value: 4, name: interruption, doc: "IRB: an asynchronous exit routine"}
      - {value: 8, name: system_interruption, doc: "SIRB: an I/O error routine. None is ever made"}
      - {value: 12, name: supervisor, doc: "SVRB: a service that waits for a program to end"}
      - {value: 14, name: loaded, doc: "LRB: a module that only LOAD may bring in"}
  - name: interval_kind
    doc: What a timer queue element times.
    source: Chapter 7
    inferred: The first three numbers are those of STIMER's register 0. The others are our own.
    values:
      - {value: 0, name: task, doc: Time in which the task runs}
      - {value: 1, name: wait, doc: Time for which the task waits}
      - {value: 3, name: real, doc: All time}
      - {value: 4, name: six_hours, doc: The period of the 6-hour pseudo clock}
      - {value: 5, name: midnight, doc: The rest of the day}
      - {value: 7, name: end, doc: The pseudo element that ends the queue}
flags:
  - name: completion_code
    size: 4
    doc: How a task ended. It is also ABEND's register 1.
    bits:
      - {bit: 0, name: dump, doc: A dump is wanted}
      - {bit: 1, name: step, doc: The whole job step is to end}
      - {bits: 8-19, name: system, enum: system_code, doc: "The supervisor's code, or 0"}
      - {bits: 20-31, name: user, doc: "The program's code, or its return code"}
  - name: event_state
    size: 4
    doc: The word of an event control block.
    bits:
      - {bit: 0, name: waiting, doc: A program waits for the event}
      - {bit: 1, name: complete, doc: The event has been posted}
      - {bits: 2-31, name: code, doc: "POST's code, or the address of the RB that waits"}
constants:
  - {name: cvt_pointer, value: 0x10, size: 4, doc: The word that holds the CVT's address}
  - {name: cvt_second_pointer, value: 0x4C, size: 4, doc: Another such word}
  - {name: cvt_address, value: 0x200, size: 4, inferred: "This address and those below are our own. Checkpoints hold them, so they never change."}
  - {name: tcb_words_address, value: 0x300, size: 4}
  - {name: boundary_box_address, value: 0x310, size: 4}
  - {name: pseudo_clocks_address, value: 0x320, size: 4}
  - {name: tiot_address, value: 0x330, size: 4}
  - {name: spie_return_address, value: 0x350, size: 4, doc: An SVC 3 for a SPIE exit routine to return to}
  - {name: library_dcb_address, value: 0x360, size: 4, doc: Zeros that stand for the library's DCB}
  - {name: tcb_address, value: 0x400, size: 4}
  - {name: task_timer_address, value: 0x500, size: 4}
  - {name: six_hour_timer_address, value: 0x560, size: 4}
  - {name: midnight_timer_address, value: 0x5C0, size: 4}
  - {name: last_timer_address, value: 0x620, size: 4}
  - {name: dynamic_area_address, value: 0x1000, size: 4, doc: "The end of the fixed area, on a 2K boundary"}
  - {name: task_key, value: 1, size: 1, doc: The protection key of the task and of the dynamic area}
  - {name: exit_instruction, bytes: "0A03", doc: SVC 3}
  - {name: storage_unit, value: 8, size: 4, source: Chapter 3, doc: Storage is given in doublewords}
  - {name: nip_name, text: IEAANIP0, doc: The name in the first request block}
  - {name: nucleus_name, text: IEANUC01, doc: The member that IPL loads unless it is told another}
  - {name: job_name, text: LOMMON, doc: The job's name in the TIOT and in messages}
  - {name: timer_units_per_second, value: 38400, size: 8, doc: A timer unit is about 26 microseconds}
  - {name: timer_counts_per_unit, value: 2, size: 4, doc: What a timer unit is in the word at location 80}
records:
  - name: cvt
    doc: The communication vector table, which leads to everything else.
    source: Appendix B
    inferred: The offset of IEAAQCB0 is our own.
    size: 256
    fields:
      - {at: 0, size: 4, name: tcb_words, type: uint, label: CVTTCBP, doc: The address of the TCB pointer}
      - {at: 4, size: 4, type: reserved}
      - {at: 8, size: 4, name: library_dcb, type: uint, label: CVTLINK, doc: The link library's DCB}
      - {at: 12, size: 44, type: reserved}
      - {at: 0x38, size: 4, name: date, type: packed, signed: false, label: CVTDATE, doc: "Years since 1900, then three digits of the day"}
      - {at: 0x3C, size: 20, type: reserved}
      - {at: 0x50, size: 2, name: exit, type: bytes, default: "0A03", label: CVTEXIT, doc: The SVC 3 that programs return to}
      - {at: 0x52, size: 2, name: branch_back, type: bytes, default: "07FE", label: CVTBRET, doc: BR 14}
      - {at: 0x54, size: 4, type: reserved}
      - {at: 0x58, size: 4, name: pseudo_clocks, type: uint, label: CVTTPC, doc: The address of the pseudo clocks}
      - {at: 0x5C, size: 24, type: reserved}
      - {at: 0x74, size: 1, name: system, type: uint, default: 0x40, label: CVTDCB, doc: X'40' is the primary control program}
      - {at: 0x75, size: 11, type: reserved}
      - {at: 0x80, size: 4, name: nucleus_end, type: uint, label: CVTNUCB, doc: The lowest address that is not in the fixed area}
      - {at: 0x84, size: 32, type: reserved}
      - {at: 0xA4, size: 4, name: last_address, type: uint, label: CVTMZ00, doc: The highest address of storage}
      - {at: 0xA8, size: 84, type: reserved}
      - {at: 0xFC, size: 4, name: first_qcb, type: uint, label: IEAAQCB0, doc: "The first major QCB, or 0"}
  - name: tcb_words
    doc: The TCB pointer.
    source: Chapter 1
    size: 8
    fields:
      - {size: 4, name: next, type: uint, label: IEATCBP, doc: "The task to run, or 0 while it waits"}
      - {size: 4, name: current, type: uint, doc: The task that ran last}
  - name: tcb
    doc: The task control block.
    source: Introduction
    size: 172
    fields:
      - {at: 0, size: 4, name: current_rb, type: uint, label: TCBRBP, doc: The head of the active request block queue}
      - {at: 4, size: 4, name: pie, type: uint, label: TCBPIE, doc: "The program interruption element, or 0"}
      - {at: 8, size: 4, name: deb, type: uint, label: TCBDEB, doc: "The open data sets: always 0"}
      - {at: 12, size: 4, name: tiot, type: uint, label: TCBTIO, doc: The task input/output table}
      - {at: 16, size: 4, name: completion, type: flags, flags: completion_code, label: TCBCMP, doc: How the task or an attached routine ended}
      - {at: 20, size: 4, type: reserved}
      - {at: 24, size: 4, name: boundary_box, type: uint, label: TCBMSS, doc: The boundary box}
      - {at: 28, size: 1, name: protection, type: flags, label: TCBPKF, doc: The task's key, bits: [{bits: 0-3, name: key, doc: The protection key}]}
      - {at: 29, size: 7, type: reserved}
      - {at: 36, size: 4, name: loaded, type: uint, label: TCBLLS, doc: "The first RB of the loaded program list, or 0"}
      - {at: 40, size: 4, name: library_dcb, type: uint, label: TCBJLB, doc: The job library's DCB}
      - {at: 44, size: 4, type: reserved}
      - {at: 48, size: 4, name: registers, type: uint, count: 16, label: TCBGRS, doc: Registers 0 to 15 when the task ended}
      - {at: 112, size: 1, name: reservations, type: uint, label: TCBQEL, doc: The ENQ count}
      - {at: 113, size: 3, name: first_save_area, type: uint, label: TCBFSA, doc: The save area that the first program was given}
      - {at: 116, size: 4, type: reserved}
      - {at: 120, size: 4, name: timer, type: uint, label: TCBTME, doc: The task's timer queue element}
      - {at: 124, size: 36, type: reserved}
      - {at: 160, size: 4, name: scb, type: uint, label: TCBNSTAE, doc: "The newest STAE control block, or 0"}
      - {at: 164, size: 8, type: reserved}
  - name: tiot
    doc: The task input/output table, with no data sets in it.
    inferred: The customary layout.
    size: 28
    fields:
      - {size: 8, name: job, type: text, label: TIOCNJOB, doc: The job's name}
      - {size: 8, name: step, type: text, label: TIOCSTEP, doc: "The step's name, which is the first program's"}
      - {size: 8, name: procedure_step, type: text, doc: Blank}
      - {size: 4, name: end, type: uint, doc: 0 ends the list of data sets}
  - name: rb
    doc: A request block. A program follows its own. An rb_links comes before a loaded one, and an rb_extension after an IRB or SVRB.
    source: Introduction
    inferred: The offsets are the customary ones. An LRB is as long as an LPRB, and size_high is our own.
    size: 32
    fields:
      - {at: 0, size: 8, name: name, type: text, label: XRBNM, doc: The program's or the service's name}
      - {at: 8, size: 2, name: size_low, type: uint, label: XRBSZ, doc: Doublewords in the block and its program}
      - at: 10
        size: 2
        name: status
        type: flags
        label: XSTAB
        doc: Its kind and state
        bits:
          - {bits: 0-3, name: kind, enum: rb_kind, doc: What it controls}
          - {bit: 8, name: oldest, doc: Its link is the TCB's address}
          - {bit: 9, name: active, doc: It is on the active queue}
          - {bit: 11, name: reusable, doc: The program is reusable}
      - {at: 12, size: 1, name: uses, type: uint, label: XRBUSE, doc: LOADs less DELETEs}
      - {at: 13, size: 3, name: entry, type: uint, label: XRBEP, doc: The entry point}
      - {at: 16, size: 8, name: psw, type: uint, label: XRBPSW, doc: The PSW to resume with}
      - {at: 24, size: 1, name: size_high, type: uint, doc: Multiples of 512K to add to the size}
      - {at: 25, size: 3, name: related, type: uint, label: XRBQ, doc: "In a minor, the RB of the program that holds it"}
      - {at: 28, size: 1, name: waits, type: uint, label: XRBWT, doc: How many events it still waits for}
      - {at: 29, size: 3, name: link, type: uint, label: XRBLNK, doc: "The RB that resumes after it, or the TCB"}
  - name: rb_links
    doc: Chains an RB on the loaded program list.
    source: Figure 2
    size: 8
    fields:
      - {size: 4, name: next, type: uint, label: XRBSUC, doc: "The next RB, or 0"}
      - {size: 4, name: previous, type: uint, label: XRBPRE, doc: "The RB before, or the TCB"}
  - name: rb_extension
    doc: What follows an IRB or an SVRB. A save_area for the routine that it calls comes next.
    source: Figure 6
    inferred: The use of the extended save area is our own.
    size: 80
    fields:
      - {size: 4, name: registers, type: uint, count: 16, label: XRBREG, doc: Registers 0 to 15 of the program below}
      - {size: 1, name: service, type: uint, enum: svc, doc: The service that made it}
      - {size: 3, type: reserved}
      - {size: 4, name: ecb, type: uint, doc: "ATTACH's event control block, or 0"}
      - {size: 4, name: exit, type: uint, doc: "ATTACH's exit routine, or 0"}
      - {size: 4, name: work_area, type: uint, doc: A STAE exit routine's work area}
  - name: save_area
    doc: Where a called routine keeps its caller's registers.
    size: 72
    fields:
      - {size: 4, type: reserved}
      - {size: 4, name: previous, type: uint, label: HSA, doc: The caller's save area}
      - {size: 4, name: next, type: uint, label: LSA, doc: The called routine's save area}
      - {size: 4, name: return_address, type: uint, label: RET, doc: Register 14}
      - {size: 4, name: entry, type: uint, label: EPA, doc: Register 15}
      - {size: 4, name: registers, type: uint, count: 13, doc: Registers 0 to 12}
  - name: boundary_box
    doc: The bounds of the dynamic area.
    source: Figure 31
    size: 12
    fields:
      - {size: 4, name: first_free, type: uint, doc: "The highest free area, or 0"}
      - {size: 4, name: start, type: uint, doc: The dynamic area's first byte}
      - {size: 4, name: end, type: uint, doc: The address after its last}
  - name: fqe
    doc: A free area queue element, in the first bytes of its area.
    source: Figure 33
    size: 8
    fields:
      - {size: 4, name: next, type: uint, doc: "The next lower free area, or 0"}
      - {size: 4, name: length, type: uint, doc: The area's bytes}
  - name: ecb
    doc: An event control block.
    source: Chapter 2
    size: 4
    fields:
      - {size: 4, name: state, type: flags, flags: event_state, doc: Whether the event is awaited or has come}
  - name: pie
    doc: The program interruption element, which a SPIE exit routine is given.
    source: Figure 7
    size: 32
    fields:
      - {size: 1, name: state, type: flags, doc: Its use, bits: [{bit: 0, name: busy, doc: The exit routine is running}]}
      - {size: 3, name: pica, type: uint, doc: The program interruption control area}
      - {size: 8, name: psw, type: uint, doc: The program old PSW}
      - {size: 4, name: registers, type: uint, count: 5, doc: Registers 14 to 2}
  - name: scb
    doc: A STAE control block.
    source: Figure 8
    inferred: "The figure was not legible. The fields are those of OS/VS2, which has another bit for XCTL."
    size: 16
    fields:
      - {size: 4, name: previous, type: uint, doc: "The SCB before it, or 0"}
      - {size: 4, name: exit, type: uint, doc: The exit routine}
      - {size: 4, name: parameters, type: uint, doc: The exit routine's parameter list}
      - {size: 1, name: options, type: flags, doc: STAE's options, bits: [{bit: 0, name: survives_xctl, doc: XCTL=YES}]}
      - {size: 3, name: owner, type: uint, doc: The RB that issued STAE}
  - name: stae_work_area
    doc: What a STAE exit routine and its retry routine are told.
    size: 104
    fields:
      - {size: 4, name: parameters, type: uint, doc: STAE's PARAM}
      - {size: 4, name: completion, type: flags, flags: completion_code, doc: ABEND's code}
      - {size: 8, name: psw, type: uint, doc: The PSW at the ABEND}
      - {size: 8, name: program_psw, type: uint, doc: The program's last PSW}
      - {size: 4, name: registers, type: uint, count: 16, doc: Registers 0 to 15}
      - {size: 8, name: program, type: text, doc: The program that failed}
      - {size: 4, name: entry, type: uint, doc: Its entry point}
      - {size: 4, type: reserved}
  - name: major_qcb
    doc: A queue control block for the major name of reserved resources.
    source: Appendix E
    inferred: The figure was not legible. The fields are in the order of the text.
    size: 20
    fields:
      - {size: 4, name: next, type: uint, doc: "The next major QCB, or 0"}
      - {size: 4, name: previous, type: uint, doc: "The one before, or the CVT's field IEAAQCB0"}
      - {size: 4, name: first_minor, type: uint, doc: Its first minor QCB}
      - {size: 8, name: name, type: text, doc: The major name}
  - name: minor_qcb
    doc: A queue control block for one reserved resource. The minor name follows it.
    source: Appendix E
    inferred: The figure was not legible. The fields are in the order of the text.
    size: 14
    fields:
      - {size: 4, name: ucb, type: uint, doc: The device's unit control block}
      - {size: 4, name: previous, type: uint, doc: "The minor QCB before, or the major QCB"}
      - {size: 4, name: next, type: uint, doc: "The next minor QCB, or 0"}
      - {size: 1, name: name_length, type: uint, doc: Bytes in the minor name}
      - {size: 1, name: key, type: uint, doc: The job step's protection key}
  - name: pseudo_clocks
    doc: The clocks of time supervision, in timer units.
    source: Figure 22
    size: 16
    fields:
      - {size: 4, name: six_hour, type: uint, label: SHPC, doc: When in this 6-hour period the next interval ends}
      - {size: 4, name: day, type: uint, label: T4PC, doc: "The 6-hour periods since IPL, less whole days"}
      - {size: 4, name: local, type: uint, label: LTPC, doc: The time of day at IPL}
      - {size: 4, name: first, type: uint, label: TQPTR, doc: The head of the timer queue}
  - name: tqe
    doc: A timer queue element.
    source: Figure 23
    inferred: The bits of the flags are our own.
    size: 96
    fields:
      - size: 1
        name: state
        type: flags
        doc: Its kind and state
        bits:
          - {bit: 0, name: queued, doc: It is on the timer queue}
          - {bits: 5-7, name: kind, enum: interval_kind, doc: What it times}
      - {size: 3, name: tcb, type: uint, doc: Its task}
      - {size: 4, name: next, type: uint, doc: The element that ends next}
      - {size: 4, name: previous, type: uint, doc: "The element before, or the pseudo clocks"}
      - {size: 4, name: expiry, type: uint, label: TQVAL, doc: "When it ends, in timer units from the start of the 6-hour period"}
      - {size: 4, name: rb, type: uint, doc: The RB that issued STIMER}
      - {size: 4, name: exit, type: uint, doc: "The exit routine, or 0"}
      - {size: 72, type: reserved}
