spec: s3
title: The 5410 processing unit
source: The SIMH and Symulator3 emulators; IBM's own manual (GA21-9103) was not at hand
enums:
  - name: register
    doc: The Q byte of L, ST, A and LA.
    values:
      - {value: 0x01, name: xr1, doc: Index register 1}
      - {value: 0x02, name: xr2, doc: Index register 2}
      - {value: 0x03, name: both_index, doc: "Both index registers, for LA alone"}
      - {value: 0x04, name: psr, doc: "The program status register, whose right byte is the condition register"}
      - {value: 0x08, name: arr, doc: The address recall register of the running level}
      - {value: 0x10, name: iar, doc: The instruction address register of the running level}
      - {value: 0x20, name: program_1_iar, doc: That of program level 1}
      - {value: 0x40, name: program_2_iar, doc: That of program level 2}
      - {value: 0x80, name: interrupt_0_iar, doc: That of interrupt level 0}
      - {value: 0xC0, name: interrupt_1_iar, doc: "That of interrupt level 1, the 5471's"}
      - {value: 0xA0, name: interrupt_2_iar, doc: That of interrupt level 2}
      - {value: 0x90, name: interrupt_3_iar, doc: That of interrupt level 3}
      - {value: 0x88, name: interrupt_4_iar, doc: That of interrupt level 4}
  - name: half_move
    doc: The Q byte of MVX.
    values:
      - {value: 0, name: zone_to_zone}
      - {value: 1, name: digit_to_zone}
      - {value: 2, name: zone_to_digit}
      - {value: 3, name: digit_to_digit}
flags:
  - name: condition
    size: 1
    doc: >-
      The condition register, and the Q byte of BC and JC, which selects its bits. A Q byte that
      selects high, low and equal together always branches with `any` on, and never with it off.
    bits:
      - {mask: 0x80, name: any, doc: "In a Q byte: branch if any selected bit is on, not if all are off"}
      - {mask: 0x20, name: binary_overflow, doc: ALC or A carried out of the field}
      - {mask: 0x10, name: test_false, doc: A TBN or TBF failed. Stays on until a branch tests it}
      - {mask: 0x08, name: decimal_overflow, doc: AZ or SZ lost a digit. Stays on until a branch tests it}
      - {mask: 0x04, name: high, doc: The first operand is higher or the result is positive}
      - {mask: 0x02, name: low, doc: The first operand is lower or the result is negative}
      - {mask: 0x01, name: equal, doc: The operands are equal or the result is zero}
constants:
  - {name: storage_size, value: 0x10000, doc: The bytes that a two-byte address reaches}
  - {name: plus_zone, value: 0xF0, size: 1, doc: The zone of a digit and of a positive number}
  - {name: minus_zone, value: 0xD0, size: 1, doc: The zone of a negative number's last digit}
  - {name: digit_place, value: 0x20, size: 1, doc: The byte of an ED pattern that takes a digit}
tables:
  - name: halt_characters
    doc: >-
      What HPL shows. Its Q and R bytes each light one display: X'04' the top, X'08' upper left,
      X'02' upper right, X'10' the middle, X'20' lower left, X'01' lower right and X'40' the bottom.
    inferred: The patterns of Y and the apostrophe are drawn from the characters' shapes.
    columns:
      - {name: character, type: text}
      - {name: segments, type: uint, size: 1}
    rows:
      - ["0", 0x6F]
      - ["1", 0x03]
      - ["2", 0x76]
      - ["3", 0x57]
      - ["4", 0x1B]
      - ["5", 0x5D]
      - ["6", 0x7D]
      - ["7", 0x07]
      - ["8", 0x7F]
      - ["9", 0x5F]
      - ["A", 0x3F]
      - ["C", 0x6C]
      - ["E", 0x7C]
      - ["F", 0x3C]
      - ["H", 0x3B]
      - ["J", 0x63]
      - ["L", 0x68]
      - ["P", 0x3E]
      - ["U", 0x6B]
      - ["Y", 0x5B]
      - ["-", 0x10]
      - ["'", 0x02]
      - [" ", 0x00]
