spec: s360
title: The System/360 CPU's words and fixed storage locations
source: Y24-5017 Figure 38
enums:
  - name: program_check
    doc: The interruption code of a program interruption.
    values:
      - {value: 1, name: operation, doc: The op code is not assigned}
      - {value: 2, name: privileged_operation, doc: A privileged instruction in the problem state}
      - {value: 3, name: execute, doc: The subject of an EX is an EX}
      - {value: 4, name: protection, doc: The storage's key does not match the PSW's}
      - {value: 5, name: addressing, doc: The address is beyond the end of storage}
      - {value: 6, name: specification, doc: "An operand is off its boundary, or a register or a length is not allowed"}
      - {value: 7, name: data, doc: A decimal digit or sign is not valid}
      - {value: 8, name: fixed_point_overflow, doc: A binary result does not fit its register}
      - {value: 9, name: fixed_point_divide, doc: "A binary divisor is zero, or a quotient or CVB result is too large"}
      - {value: 10, name: decimal_overflow, doc: A decimal result does not fit its field}
      - {value: 11, name: decimal_divide, doc: "A decimal divisor is zero, or the quotient is too large"}
      - {value: 12, name: exponent_overflow, doc: A characteristic passes 127}
      - {value: 13, name: exponent_underflow, doc: A characteristic falls below 0}
      - {value: 14, name: significance, doc: The fraction of a sum is zero}
      - {value: 15, name: floating_point_divide, doc: A floating-point divisor is zero}
flags:
  - name: psw
    size: 8
    doc: The program status word.
    bits:
      - {bits: 0-7, name: system_mask, doc: "Allows interruptions from channels 0 to 6, then external ones"}
      - {bit: 7, name: external_mask, redefines: system_mask, doc: Allows the timer's interruption}
      - {bits: 8-11, name: key, doc: The protection key. 0 may use all storage}
      - {bit: 12, name: ascii, label: A, doc: Decimal results get USASCII-8 signs and zones}
      - {bit: 13, name: machine_check_mask, label: M, doc: Allows machine-check interruptions}
      - {bit: 14, name: wait, label: W, doc: The CPU runs no instructions}
      - {bit: 15, name: problem_state, label: P, doc: Privileged instructions are refused}
      - {bits: 16-31, name: code, doc: The cause of the interruption that stored this PSW}
      - {bits: 16-31, name: program_check, enum: program_check, redefines: code, doc: The same in a program old PSW}
      - {bits: 32-33, name: length_code, label: ILC, doc: Halfwords in the last instruction}
      - {bits: 34-35, name: condition_code, label: CC, doc: What branches test}
      - {bits: 36-39, name: program_mask, doc: Allows the four program checks that follow}
      - {bit: 36, name: fixed_point_overflow_mask, redefines: program_mask, doc: Allows that program check}
      - {bit: 37, name: decimal_overflow_mask, redefines: program_mask, doc: Allows that program check}
      - {bit: 38, name: exponent_underflow_mask, redefines: program_mask, doc: Allows that program check}
      - {bit: 39, name: significance_mask, redefines: program_mask, doc: Allows that program check}
      - {bits: 40-63, name: address, doc: The next instruction}
  - name: op_code
    size: 1
    doc: An instruction's first byte, assigned or not.
    bits:
      - {bits: 0-1, name: length_class, doc: Picks the instruction's length from instruction_lengths}
  - name: storage_key
    size: 1
    source: The last byte of the register of SSK and ISK
    doc: Guards a block of storage.
    bits:
      - {bits: 0-3, name: key, doc: The protection key that may store in the block}
      - {bit: 4, name: fetch_protected, doc: Other keys may not read it either}
  - name: long_float
    size: 8
    source: The floating-point feature
    doc: A hexadecimal floating-point number of 14 digits. A short one is its first word.
    bits:
      - {bit: 0, name: negative, doc: The sign}
      - {bits: 1-7, name: characteristic, doc: "The power of 16, plus 64"}
      - {bits: 8-63, name: fraction, doc: Its point is at the left}
records:
  - name: low_storage
    size: 128
    doc: The locations that the machine itself uses.
    fields:
      - {at: 0, size: 8, name: ipl_psw, type: flags, flags: psw, doc: Loaded when IPL ends. Its code is then the device's address}
      - {at: 8, size: 8, name: ipl_ccws, type: record, record: ccw, count: 2, doc: IPL reads these with the PSW and goes on with them}
      - {at: 24, size: 8, name: external_old_psw, type: flags, flags: psw, doc: Stored by an external interruption}
      - {at: 32, size: 8, name: supervisor_call_old_psw, type: flags, flags: psw, doc: Stored by SVC}
      - {at: 40, size: 8, name: program_old_psw, type: flags, flags: psw, doc: Stored by a program check}
      - {at: 48, size: 8, name: machine_check_old_psw, type: flags, flags: psw, doc: Stored by a machine check}
      - {at: 56, size: 8, name: io_old_psw, type: flags, flags: psw, doc: Stored by an I/O interruption}
      - {at: 64, size: 8, name: csw, type: record, record: csw, label: CSW, doc: Stored by an I/O interruption or instruction}
      - {at: 72, size: 4, name: caw, type: record, record: caw, label: CAW, doc: Read by SIO}
      - {at: 76, size: 4, type: reserved}
      - {at: 80, size: 4, name: timer, type: int, doc: Counts down and interrupts as it turns negative}
      - {at: 84, size: 4, type: reserved}
      - {at: 88, size: 8, name: external_new_psw, type: flags, flags: psw, doc: Loaded by an external interruption}
      - {at: 96, size: 8, name: supervisor_call_new_psw, type: flags, flags: psw, doc: Loaded by SVC}
      - {at: 104, size: 8, name: program_new_psw, type: flags, flags: psw, doc: Loaded by a program check}
      - {at: 112, size: 8, name: machine_check_new_psw, type: flags, flags: psw, doc: Loaded by a machine check}
      - {at: 120, size: 8, name: io_new_psw, type: flags, flags: psw, doc: Loaded by an I/O interruption}
constants:
  - {name: instruction_lengths, bytes: "02040406", doc: Bytes in an instruction of each length class}
  - {name: address_mask, value: 0xFFFFFF, size: 4, doc: An address has 24 bits}
  - {name: shift_mask, value: 0x3F, size: 4, doc: The bits of a shift's address that give its amount}
  - {name: key_address_zeros, value: 0xF, size: 4, doc: The bits that must be zero in the address of SSK and ISK}
  - {name: minus_signs, bytes: "0B0D", source: The decimal feature, doc: The other codes from A to F are plus}
  - {name: protected_block_size, value: 2048, doc: Bytes that share a storage key}
  - {name: timer_interruption, value: 0x80, size: 2, doc: The external interruption code of the timer}
  - {name: timer_ticks_per_second, value: 300, size: 8, source: The interval timer, doc: How often the timer counts}
  - {name: timer_tick, value: 256, size: 4, source: The interval timer, doc: What each tick takes from the timer}
  - {name: float_bias, value: 64, size: 1, source: The floating-point feature, doc: The characteristic of 16 to the power 0}
  - {name: edit_digit_selector, value: 0x20, size: 1, source: ED and EDMK, doc: Takes a digit}
  - {name: edit_significance_starter, value: 0x21, size: 1, source: ED and EDMK, doc: "Takes a digit, and keeps the zeros after it"}
  - {name: edit_field_separator, value: 0x22, size: 1, source: ED and EDMK, doc: Starts a new number}
tables:
  - name: decimal_codes
    source: The decimal feature
    doc: The signs and the zone that results get. The second row applies when the PSW's ascii bit is on.
    columns:
      - {name: code, type: text}
      - {name: plus, type: uint, size: 1}
      - {name: minus, type: uint, size: 1}
      - {name: zone, type: uint, size: 1}
    rows:
      - [EBCDIC, 0xC, 0xD, 0xF]
      - [USASCII-8, 0xA, 0xB, 0x5]
