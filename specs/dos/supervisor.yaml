spec: dos
title: The DOS/360 supervisor
source: Y24-5017, sections 3 and 4
constants:
  - {name: comreg_address, value: 0x140, size: 4, doc: Where the communication region lies, inferred: Its place varied with the generation.}
  - {name: logical_transient_size, value: 1200, size: 4, source: Section 3, doc: The bytes of the B-transient area}
  - {name: physical_transient_size, value: 504, size: 4, source: Section 3, doc: The bytes of the A-transient area}
  - {name: transient_entry, value: 8, size: 4, source: SVC 2, doc: A transient is entered just past its name}
  - {name: smallest_background, value: 10240, size: 4, doc: What ALLOC must leave the background, inferred: Job control needed 10K.}
  - {name: longest_interval, value: 0x7FFFFF, size: 4, doc: "What the timer counts down from when no interval is set, in 300ths of a second"}
  - {name: first_saved_register, value: 9, source: Section 3, doc: A partition's save area starts with this register}
  - {name: dump_transient, text: $$BDUMP, doc: Dumps storage and ends the step}
  - {name: partial_dump_transient, text: $$BPDUMP, doc: Dumps the storage between the two addresses at register 0}
  - {name: end_transient, text: $$BEOJ, doc: Ends the step}
  - {name: checkpoint_transient, text: $$BCHKPT, doc: Takes the checkpoint that register 0 describes}
  - {name: last_checkpoint_number, value: 9999, size: 2, doc: The checkpoint after this one is number 1 again}
  - {name: checkpoint_block_size, value: 2048, doc: The storage in each tape block of a checkpoint}
enums:
  - name: svc
    source: Figure 32
    doc: The supervisor calls.
    values:
      - {value: 0, name: excp, doc: Queues the CCB at register 1}
      - {value: 1, name: fetch, doc: "Loads the phase named at register 1 and enters it, at register 0 if that is not zero"}
      - {value: 2, name: logical_transient, doc: Loads and enters the B-transient named at register 1}
      - {value: 3, name: physical_transient, doc: "Loads and enters an A-transient, or returns from one"}
      - {value: 4, name: load, doc: "Loads a phase, at register 0 if that is not zero, and leaves its entry in register 1"}
      - {value: 5, name: move_to_comreg, doc: "Does the MVC at register 1, from the address in register 0"}
      - {value: 6, name: cancel, doc: Cancels the job}
      - {value: 7, name: wait, doc: Waits for the CCB or TECB at register 1}
      - {value: 8, name: leave_transient, doc: Goes from a B-transient to the program's routine at register 14}
      - {value: 9, name: resume_transient, doc: Goes back to that transient}
      - {value: 10, name: set_timer, doc: Sets the interval in register 1}
      - {value: 11, name: end_transient, doc: Returns from a B-transient}
      - {value: 12, name: reset_linkage, doc: ANDs register 1 into the linkage control byte}
      - {value: 13, name: set_linkage, doc: ORs it in}
      - {value: 14, name: end_of_job, doc: Ends the step}
      - {value: 15, name: excp_if_room, doc: "As SVC 0, but does nothing if the queue is full"}
      - {value: 16, name: set_check_exit, doc: STXIT PC}
      - {value: 17, name: end_check_exit, doc: EXIT PC}
      - {value: 18, name: set_timer_exit, doc: STXIT IT}
      - {value: 19, name: end_timer_exit, doc: EXIT IT}
      - {value: 20, name: set_operator_exit, doc: STXIT OC}
      - {value: 21, name: end_operator_exit, doc: EXIT OC}
      - {value: 22, name: seize, doc: "Shuts out the other partitions, or lets them in again"}
      - {value: 23, name: load_header, doc: Stores a phase's load address at register 0}
      - {value: 24, name: set_timer_event, doc: "As SVC 10, with the TECB at register 0"}
      - {value: 25, name: halt_line, doc: Halts a teleprocessing line}
      - {value: 26, name: validate, doc: Cancels unless the addresses in registers 1 and 2 are the program's}
      - {value: 27, name: halt_line_queued, doc: "As SVC 25, but the CCB stays queued"}
  - name: cancel_code
    source: Figures 34 and 52
    doc: Why a program ended.
    values:
      - {value: 0x00, name: dump, doc: The DUMP macro}
      - {value: 0x10, name: normal, doc: The EOJ macro}
      - {value: 0x19, name: operator_option, doc: The operator's answer to an I/O error}
      - {value: 0x1A, name: io_error, doc: An I/O error}
      - {value: 0x20, name: program_check, doc: A program check}
      - {value: 0x21, name: illegal_svc, doc: An SVC that this program may not give}
      - {value: 0x22, name: phase_not_found, doc: The library lacks a phase}
      - {value: 0x23, name: program_request, doc: The CANCEL macro}
      - {value: 0x24, name: operator_intervention, doc: The CANCEL command}
      - {value: 0x25, name: invalid_address, doc: An address outside the partition}
      - {value: 0x26, name: not_assigned, doc: A unit with no device}
      - {value: 0x27, name: undefined_unit, doc: A unit with no LUB}
      - {value: 0x30, name: past_end_of_job, doc: A read after /&}
      - {value: 0x31, name: error_queue_overflow, doc: Too many errors at once}
      - {value: 0x32, name: invalid_disk_address, doc: A seek outside the unit's extents}
      - {value: 0x33, name: no_long_seek, doc: A disk channel program that does not start with a seek}
      - {value: 0xFF, name: unrecognized, doc: Any other cause}
flags:
  - name: translator_options
    size: 1
    source: Figure 15
    doc: What language translators put out.
    bits:
      - {bit: 0, name: deck, doc: Object modules on SYSPCH}
      - {bit: 1, name: list, doc: Source listings}
      - {bit: 2, name: listx, doc: Object listings}
      - {bit: 3, name: sym, doc: Symbol tables}
      - {bit: 4, name: xref, doc: Cross references}
      - {bit: 5, name: errs, doc: Diagnostics}
      - {bit: 6, name: charset_48, doc: The source has 48 characters and not 60}
  - name: job_options
    size: 1
    source: Figure 15
    doc: What job control and the supervisor put out.
    bits:
      - {bit: 0, name: in_job, doc: A JOB statement is in force}
      - {bit: 1, name: dump, doc: A cancel dumps storage}
      - {bit: 3, name: log, doc: Statements are listed on SYSLST}
      - {bit: 4, name: temporary_reader, doc: SYSRDR has a temporary assignment}
      - {bit: 5, name: no_open, doc: For OPEN}
      - {bit: 6, name: open_from_dtfcp, doc: For OPEN}
records:
  - name: system_low_storage
    size: 88
    source: Section 3
    doc: The supervisor's own words among the PSWs.
    fields:
      - {at: 0, size: 20, type: reserved}
      - {at: 20, size: 4, name: comreg, type: uint, doc: The communication region's address}
      - {at: 24, size: 60, type: reserved}
      - {at: 84, size: 4, name: time_of_day, type: uint, label: SYSTOD, doc: "When the timer will reach zero, in 300ths of a second"}
  - name: comreg
    size: 112
    source: Figure 15
    doc: The communication region.
    fields:
      - {at: 0, size: 8, name: job_date, type: text, doc: mm/dd/yy or dd/mm/yy}
      - {at: 8, size: 2, name: program_area, type: uint, label: PPBEG, doc: The first byte after the supervisor}
      - {at: 10, size: 2, name: protected_end, type: uint, label: EOSSP, doc: The first byte with the background's key}
      - {at: 12, size: 11, name: user_area, type: bytes, doc: Passes from step to step of a job}
      - {at: 23, size: 1, name: upsi, type: uint, label: UPSI, doc: The user's program switches}
      - {at: 24, size: 8, name: job_name, type: text, doc: From the JOB statement}
      - {at: 32, size: 4, name: background_end, type: uint, doc: The background's last byte}
      - {at: 36, size: 4, name: phase_end, type: uint, doc: The last byte of the latest phase}
      - {at: 40, size: 4, name: longest_phase_end, type: uint, doc: The highest such byte}
      - {at: 44, size: 2, name: label_length, type: uint, doc: The bytes that LBLTYP set aside}
      - {at: 46, size: 2, name: running_key, type: uint, label: PIK, doc: The offset of the running task's PIB}
      - {at: 48, size: 4, name: storage_end, type: uint, doc: The last byte of storage}
      - at: 52
        size: 1
        name: features
        type: flags
        doc: What the machine has
        bits:
          - {bit: 0, name: protection, doc: Storage keys}
          - {bit: 1, name: decimal, doc: Decimal instructions}
          - {bit: 2, name: floating_point, doc: Floating point}
          - {bit: 4, name: timer, doc: The interval timer}
          - {bit: 5, name: channel_switching, doc: Tapes on two channels}
          - {bit: 6, name: burst_mode, doc: Burst devices on the multiplexor channel}
          - {bit: 7, name: seven_track_sysres, doc: For the tape system}
      - at: 53
        size: 1
        name: system
        type: flags
        doc: What the supervisor was generated with
        bits:
          - {bit: 0, name: day_first, doc: Dates are dd/mm/yy}
          - {bit: 1, name: multiprogramming, doc: Foreground partitions}
          - {bit: 2, name: file_protection, doc: Seeks are checked}
          - {bit: 3, name: disk_system_files, doc: System files may be on disk}
          - {bit: 4, name: teleprocessing, doc: BTAM}
      - {at: 54, size: 1, name: standard_translator, type: flags, flags: translator_options, doc: What each job starts with}
      - {at: 55, size: 1, name: standard_job, type: flags, flags: job_options, doc: What each job starts with}
      - at: 56
        size: 1
        name: control
        type: flags
        label: JBCSW0
        doc: Job control's switches
        bits:
          - {bit: 1, name: return_on_open_failure, doc: For OPEN}
          - {bit: 2, name: reads_cards, doc: "Statements come from SYSRDR, not SYSLOG"}
          - {bit: 3, name: logs, doc: Statements are listed on SYSLOG}
          - {bit: 4, name: cancelled, doc: The job is cancelled}
          - {bit: 5, name: pause, doc: Pause when the step ends}
          - {bit: 6, name: log_is_printer, doc: SYSLOG is no 1052}
          - {bit: 7, name: log_is_list, doc: SYSLOG and SYSLST are one device}
      - at: 57
        size: 1
        name: linkage
        type: flags
        doc: The linkage control byte
        bits:
          - {bit: 0, name: open, doc: SYSLNK takes statements and modules}
          - {bit: 2, name: linked, doc: EXEC needs no name}
          - {bit: 3, name: catalog, doc: Linked phases are kept}
          - {bit: 4, name: supervisor_updated, doc: A new supervisor was cataloged}
          - {bit: 5, name: autotest, doc: Autotest is running}
          - {bit: 6, name: ignore_attention, doc: The request key does nothing}
          - {bit: 7, name: update_directory, doc: The system directory is out of date}
      - {at: 58, size: 1, name: translator, type: flags, flags: translator_options, doc: This job's}
      - {at: 59, size: 1, name: job, type: flags, flags: job_options, doc: This job's}
      - {at: 60, size: 2, name: label_cylinder, type: uint, doc: Where SYSRES holds label information}
      - {at: 62, size: 2, name: focl, type: uint, label: FOCL, doc: The address of each channel's first PUB number}
      - {at: 64, size: 2, name: pubs, type: uint, doc: The PUB table's address}
      - {at: 66, size: 2, name: favp, type: uint, label: FAVP, doc: The address of the first free JIB's number}
      - {at: 68, size: 2, name: jibs, type: uint, doc: The JIB table's address}
      - {at: 70, size: 2, name: tebs, type: uint, doc: The TEB table's address}
      - {at: 72, size: 2, name: ficl, type: uint, label: FICL, doc: The address of each class's first LUB number}
      - {at: 74, size: 2, name: nicl, type: uint, label: NICL, doc: The address of each class's count of LUBs}
      - {at: 76, size: 2, name: lubs, type: uint, doc: The LUB table's address}
      - {at: 78, size: 1, name: lines, type: uint, doc: The lines on a page of SYSLST}
      - {at: 79, size: 9, name: system_date, type: text, doc: mmddyy or ddmmyy and the day of the year}
      - {at: 88, size: 1, type: reserved}
      - {at: 89, size: 1, name: liocs, type: uint, doc: For logical IOCS}
      - {at: 90, size: 2, name: pibs, type: uint, doc: The PIB table's address}
      - {at: 92, size: 2, name: last_checkpoint, type: uint, doc: Its number}
      - {at: 94, size: 2, name: queue_length, type: uint, doc: The entries of the channel queue}
      - {at: 96, size: 2, name: dibs, type: uint, doc: The DIB table's address}
      - {at: 98, size: 2, name: error_block, type: uint, doc: The error recovery block's address}
      - {at: 100, size: 2, name: check_exits, type: uint, doc: "The PC option table's address, less 8"}
      - {at: 102, size: 2, name: timer_exit, type: uint, doc: "The IT option table's address, less 8 for each step of the timer's key"}
      - {at: 104, size: 2, name: operator_exits, type: uint, doc: "The OC option table's address, less 8"}
      - {at: 106, size: 2, name: timer_key, type: uint, doc: The PIK of the program that has the timer}
      - {at: 108, size: 2, name: lubids, type: uint, label: LUBID, doc: The address of each queue entry's LUB number}
      - {at: 110, size: 2, name: transient_key, type: uint, label: LTK, doc: The PIK of the program in the B-transient area}
  - name: pib
    size: 16
    source: Figure 22
    doc: A partition's program information block. The table's order is all-bound, BG, F2, F1, attention, quiesce, supervisor.
    fields:
      - at: 0
        size: 1
        name: state
        type: flags
        doc: "X'80' alone if there is no program"
        bits:
          - {bit: 0, name: registers_stored, doc: It is not running}
          - {bit: 5, name: seized, doc: It has given SVC 22}
          - {bit: 6, name: transient_free, doc: It does not wait for the B-transient area}
          - {bit: 7, name: event_free, doc: It does not wait for an event}
      - {at: 1, size: 1, name: cancel_code, type: uint, enum: cancel_code, doc: Why its last program ended}
      - {at: 2, size: 2, name: id, type: text, doc: What leads its lines on SYSLOG}
      - {at: 4, size: 1, type: reserved}
      - {at: 5, size: 3, name: save_area, type: uint, doc: Its address}
      - {at: 8, size: 1, name: blocks, type: uint, doc: "The partition's size in 2K blocks, or 255 if more"}
      - {at: 9, size: 3, name: origin, type: uint, doc: The partition's address}
      - at: 12
        size: 1
        name: assign
        type: flags
        doc: The assign flags
        bits:
          - {bit: 0, name: may_write_sysres, doc: File protection is off}
          - {bit: 1, name: appendages, doc: For BTAM}
          - {bit: 2, name: cancelling, doc: The terminator is at work}
          - {bit: 3, name: cancel_control, doc: A foreground program is cancelled}
          - {bit: 4, name: hold, doc: Assignments outlast the program}
          - {bits: 5-7, name: owner, doc: Its bit among a PUB's owners}
      - {at: 13, size: 1, name: first_lub, type: uint, doc: The number of its SYS000}
      - {at: 14, size: 1, name: lub_count, type: uint, doc: Its programmer units}
      - {at: 15, size: 1, type: reserved}
  - name: partition_save_area
    size: 120
    source: Section 3
    doc: Holds a program's state while another runs.
    fields:
      - {size: 8, name: name, type: text, doc: The program}
      - {size: 8, name: psw, type: uint, doc: Its PSW}
      - {size: 4, name: registers, type: uint, count: 16, doc: Registers 9 to 8}
      - {size: 2, name: label_length, type: uint, doc: The bytes set aside for labels}
      - {size: 6, type: reserved}
      - {size: 8, name: floats, type: uint, count: 4, doc: The floating-point registers}
  - name: exit_option
    size: 8
    source: Figure 25
    doc: An entry of the PC, IT or OC option table.
    fields:
      - {size: 4, name: routine, type: int, doc: "The routine or the TECB; negative while the routine runs"}
      - {size: 4, name: save_area, type: int, doc: Negative for a TECB}
  - name: exit_save_area
    size: 72
    doc: Where the state of an interrupted program is kept for a STXIT routine.
    inferred: The layout is the customary one.
    fields:
      - {size: 8, name: psw, type: uint, doc: The old PSW}
      - {size: 4, name: registers, type: uint, count: 16, doc: Registers 0 to 15}
  - name: phase_name
    size: 8
    doc: What register 1 points at for FETCH and LOAD.
    fields:
      - {size: 8, name: name, type: text, doc: The phase}
  - name: comreg_move
    size: 6
    doc: The MVC instruction that SVC 5 does for a program.
    fields:
      - {at: 0, size: 1, type: reserved}
      - {at: 1, size: 1, name: length_code, type: uint, doc: "The bytes to move, less one"}
      - {at: 2, size: 2, name: to, type: flags, doc: The first operand, bits: [{bits: 4-15, name: offset, doc: Into the communication region}]}
      - {at: 4, size: 2, type: reserved}
  - name: checkpoint_request
    size: 12
    doc: What the CHKPT macro points register 0 at.
    inferred: The manual does not describe checkpoints. The layout is our own.
    fields:
      - {size: 4, name: restart, type: uint, doc: Where a restart enters the program}
      - {size: 4, name: end, type: uint, doc: "The last byte to save, or 0 for the whole partition"}
      - {size: 2, type: reserved}
      - {size: 2, name: unit, type: uint, doc: The programmer unit of the tape}
  - name: checkpoint_header
    doc: The first tape block of a checkpoint. The partition's storage follows it.
    inferred: The manual does not describe checkpoints. The layout is our own.
    fields:
      - {size: 12, name: mark, type: text, const: /// CHKPT //, doc: Tells it from data}
      - {size: 2, name: number, type: uint, doc: From 1 in each job}
      - {size: 4, name: start, type: uint, doc: The first byte saved}
      - {size: 4, name: length, type: uint, doc: The bytes saved}
      - {size: 120, name: program, type: bytes, doc: A partition save area}
      - {size: 112, name: comreg, type: bytes, doc: The communication region}
      - {size: 8, name: check_exit, type: bytes, doc: The entry of the PC option table}
      - {size: 8, name: operator_exit, type: bytes, doc: The entry of the OC option table}
      - {size: 1, name: tape_count, type: uint, doc: The tapes that follow}
      - {name: tapes, type: record, record: checkpoint_tape, count: tape_count, doc: The program's other tapes}
  - name: checkpoint_tape
    size: 5
    doc: Where a tape stood at a checkpoint.
    fields:
      - {size: 1, name: unit, type: uint, doc: Its programmer unit}
      - {size: 4, name: position, type: uint, doc: The blocks and marks behind the head}
messages:
  - name: supervisor_messages
    source: Figure 52
    inferred: The manual gives the numbers and a few words. The rest of each text is our own.
    entries:
      - {id: 0S00I, name: cancelled, text: "{what} {name} CANCELED", doc: The rest of the job is skipped}
      - {id: 0S01I, name: operator_intervention, text: OPERATOR INTERVENTION, doc: The operator gave CANCEL}
      - {id: 0S02I, name: program_request, text: PROGRAM REQUEST, doc: The program gave CANCEL}
      - {id: 0S03I, name: program_check, text: "PROGRAM CHECK INTERRUPTION - HEX LOCATION {address} - CONDITION CODE {condition} - {cause} EXCEPTION", doc: An instruction could not be done}
      - {id: 0S04I, name: illegal_svc, text: "ILLEGAL SVC - HEX LOCATION {address} - SVC CODE {code}", doc: "The SVC is unknown, not generated, or not this program's to give"}
      - {id: 0S05I, name: phase_not_found, text: "PHASE NOT FOUND - {name}", doc: The core image library lacks it}
      - {id: 0S07I, name: psw, text: "PROBLEM PROGRAM PSW {psw}", doc: Where the program was}
      - {id: 0S08I, name: transient_cancelled, text: "LOGICAL TRANSIENT {name} CANCELED", doc: The program was in a B-transient}
      - {id: 0S10I, name: completed, text: "PROGRAM {name} COMPLETED", doc: A foreground program has ended}
      - {id: 0P70I, name: undefined_unit, text: "UNDEFINED LOGICAL UNIT - {unit}", doc: The partition has no such LUB}
      - {id: 0P71I, name: not_assigned, text: "DEVICE NOT ASSIGNED - {unit}", doc: The unit needs an ASSGN}
      - {id: 0P72I, name: past_end_of_job, text: READING PAST /& STATEMENT, doc: The job has no more cards}
      - {id: 0P73I, name: io_error, text: "I/O ERROR - {cause}", doc: Recovery failed}
      - {id: 0P74I, name: operator_option, text: I/O OPERATOR OPTION, doc: The operator gave up on a device}
      - {id: 0P75I, name: error_queue_overflow, text: "I/O ERROR QUEUE OVERFLOW - {unit} HOLDS EVERY CHANQ ENTRY", doc: Error recovery needs an entry of its own}
      - {id: 0P76I, name: invalid_disk_address, text: "INVALID DASD ADDRESS - {unit} CYLINDER {cylinder}", doc: No XTENT of the unit holds it}
      - {id: 0P77I, name: invalid_address, text: "INVALID ADDRESS - {what}", doc: It lies outside the partition}
      - {id: 0P79I, name: no_long_seek, text: "NO LONG SEEK - {unit}", doc: File protection needs a seek first}
      - {id: 1I80I, name: tape_errors, text: "MAGNETIC TAPE ERRORS - {device} HAD {count}", doc: The count in its TEB}
      - {id: 0C00I, name: checkpoint_taken, text: "CHKPT {number} HAS BEEN TAKEN ON {unit}", doc: RSTRT can go on from here}
      - {id: 0C02I, name: checkpoint_ignored, text: "CHKPT IGNORED - {cause}", doc: The program goes on with zero in register 0}
      - {id: 0R00I, name: no_restart, text: "RESTART NOT POSSIBLE - {cause}", doc: The checkpoint cannot be used}
