spec: s3
title: Checkpoint/Restart
source: SY21-0530, Part II
doc: >-
  A checkpoint fills the system pack's roll-out area: a sector for the table of entries, one for the
  data that the entries point at, one for the work area, and then the program's storage.
constants:
  - {name: checkpoint_program, text: $$STKP, doc: The transient that takes a checkpoint}
  - {name: restart_program, text: $$RSTR, doc: The program that resumes from one}
  - name: checkpoint_transient
    value: 0x00D4
    size: 2
    doc: The cylinder and sector that a find gives for $$STKP.
    inferred: It is part of the supervisor and on no pack, so it has an address that no library can.
  - {name: last_checkpoint_number, value: 99, size: 1, doc: The number after which checkpoints count from 1 again}
enums:
  - name: checkpoint_completion
    doc: What $$STKP tells its caller.
    values:
      - {value: 0x40, name: taken}
      - {value: 0x41, name: ignored}
  - name: checkpoint_entry_kind
    doc: What an entry of the table points at.
    source: SY21-0530, Figure 25
    values:
      - {value: 0x00, name: none, doc: The table has ended}
      - {value: 0x10, name: storage, doc: Bytes of the supervisor's storage}
      - {value: 0x20, name: program, doc: The program's storage}
      - {value: 0x40, name: parameters, doc: "A checkpoint_parameters list, and then the tapes' positions"}
      - {value: 0xA1, name: pack_r1, doc: The name of the pack on R1}
      - {value: 0xA9, name: pack_f1, doc: "That on F1, unless it is the system pack", inferred: IBM's table has no such entry. This is F1's Q byte.}
      - {value: 0xB1, name: pack_r2, doc: That on R2}
      - {value: 0xB9, name: pack_f2, doc: That on F2}
      - {value: 0xC1, name: pack_d1, doc: "That on 5445 drive 1, which this machine lacks"}
      - {value: 0xC9, name: pack_d2, doc: That on 5445 drive 2}
records:
  - name: checkpoint_return
    size: 5
    doc: What follows the call of $$STKP in the program. The restart entry point is the next byte.
    fields:
      - {at: 0, size: 4, name: branch, type: bytes, doc: Where the program goes on after a checkpoint}
      - {at: 4, size: 1, name: completion, type: uint, enum: checkpoint_completion, doc: Set by $$STKP}
  - name: checkpoint_entry
    size: 8
    doc: One entry of the table, which lists them in the order of Figure 26.
    source: SY21-0530, Figures 25 and 26
    fields:
      - {at: 0, size: 1, name: kind, type: uint, enum: checkpoint_entry_kind, doc: What was saved}
      - {at: 1, size: 2, name: disk_address, type: uint, doc: The cylinder and sector where it is}
      - {at: 3, size: 1, name: sectors, type: uint, doc: The sectors it takes less one, inferred: They are counted as in a transient_call.}
      - {at: 4, size: 1, name: displacement, type: uint, doc: Where it starts in the sector}
      - {at: 5, size: 1, name: length, type: uint, doc: Its bytes less one}
      - {at: 6, size: 2, name: address, type: uint, doc: "Where its last byte belongs in storage or, for the program, its first"}
  - name: checkpoint_parameters
    size: 10
    doc: The registers at a checkpoint.
    source: SY21-0530, Figure 26
    fields:
      - {at: 0, size: 2, name: mfcu_status, type: flags, flags: mfcu_status, doc: Which wait stations hold cards}
      - {at: 2, size: 2, name: arr, type: uint, doc: The address of the checkpoint_return}
      - {at: 4, size: 2, name: xr1, type: uint, doc: Index register 1}
      - {at: 6, size: 2, name: xr2, type: uint, doc: Index register 2}
      - {at: 8, size: 2, name: mfcu_print_address, type: uint, doc: The 5424's print data register}
  - name: checkpoint_tape
    size: 4
    doc: One tape in use. The list has room for four, and unused ones are zero.
    source: SY21-0530, Figure 26
    fields:
      - {at: 0, size: 1, name: drive, type: flags, flags: device_q, doc: The drive's Q byte}
      - {at: 1, size: 1, name: file, type: uint, doc: "The number of its FILE statement: always 0 here"}
      - {at: 2, size: 2, name: block, type: uint, doc: The low 16 bits of the blocks and marks passed}
  - name: checkpoint_work_area
    doc: What else a restart needs.
    inferred: It stands in for the scheduler work area, whose layout was not found.
    fields:
      - {size: 4, name: checksum, type: uint, doc: "Of the table, the data, the rest of this sector and the program"}
      - {size: 1, name: version, type: uint, const: 1, doc: The version of this layout}
      - {size: 1, name: condition, type: flags, flags: condition, doc: The condition register}
      - {size: 2, name: interrupt_address, type: uint, doc: The IAR of interrupt level 1}
      - {name: devices, type: record, record: checkpoint_devices, doc: The devices}
  - name: checkpoint_devices
    doc: Where each device stood.
    fields:
      - {name: hoppers, type: record, record: checkpoint_position, count: 3, doc: "The 5424's primary and secondary, and the 1442's"}
      - {name: tapes, type: record, record: checkpoint_position, count: 4, doc: T1 to T4}
      - {size: 4, name: stackers, type: uint, count: 7, doc: "The cards in the 5424's four stackers and the 1442's two, and those printed on"}
      - {size: 1, name: waiting_1442, type: uint, doc: 1 if a card is at the 1442's punch}
      - {size: 1, name: cylinders, type: uint, count: 2, doc: Where the disk arms are}
      - {size: 1, name: lines, type: uint, count: 2, doc: The current line of each printer carriage}
      - {size: 1, name: keyboard, type: flags, flags: keyboard_control, doc: The last command to the 5471's keyboard}
      - {size: 1, name: typewriter, type: flags, flags: typewriter_control, doc: The last to its printer}
      - name: registers
        size: 2
        type: uint
        count: 18
        doc: >-
          The 5424's read and punch addresses, the 1442's count and address, the printer's image and
          data addresses, each disk's data and control addresses, and each tape's count and address.
  - name: checkpoint_position
    size: 8
    doc: How far a deck or a tape had been read or written.
    fields:
      - {at: 0, size: 4, name: count, type: uint, doc: "The cards, or the blocks and marks"}
      - {at: 4, size: 4, name: checksum, type: uint, doc: "Of those, which tells this deck or tape from another"}
