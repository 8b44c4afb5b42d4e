spec: s3
title: The System/3 instruction set
source: The SIMH and Symulator3 emulators, which agree; IBM's own manual (GA21-9103) was not at hand
enums:
  - name: addressing
    doc: How an instruction gives an operand's address. The fields mode1 and mode2 hold it.
    values:
      - {value: 0, name: direct, doc: A two-byte address}
      - {value: 1, name: xr1, doc: One byte added to index register 1}
      - {value: 2, name: xr2, doc: One byte added to index register 2}
      - {value: 3, name: absent, doc: The instruction has no such operand}
instruction_sets:
  - name: instructions
    doc: >-
      An instruction is an op code, a Q byte and up to two addresses. The op code's high nibble says
      how each address is given. A field is addressed by its rightmost byte. The branches and LA
      have only a second address; the commands have a third byte, R, in place of any.
    inferred: >-
      The order of the operands in source, with the Q byte always last, and the extended mnemonics
      follow the custom of IBM's Basic Assembler, whose manual was not at hand.
    flags:
      - {name: leftmost, doc: The first operand is addressed by its leftmost byte}
    layouts:
      - name: direct_direct
        size: 6
        modes: [0x00]
        fields: {mode1: 0-1, mode2: 2-3, q: 8-15, q_high: 8-11, q_low: 12-15, address1: 16-31, address2: 32-47}
      - name: direct_indexed
        size: 5
        modes: [0x10, 0x20]
        fields: {mode1: 0-1, mode2: 2-3, q: 8-15, q_high: 8-11, q_low: 12-15, address1: 16-31, address2: 32-39}
      - name: indexed_direct
        size: 5
        modes: [0x40, 0x80]
        fields: {mode1: 0-1, mode2: 2-3, q: 8-15, q_high: 8-11, q_low: 12-15, address1: 16-23, address2: 24-39}
      - name: indexed_indexed
        size: 4
        modes: [0x50, 0x60, 0x90, 0xA0]
        fields: {mode1: 0-1, mode2: 2-3, q: 8-15, q_high: 8-11, q_low: 12-15, address1: 16-23, address2: 24-31}
      - name: first_direct
        size: 4
        modes: [0x30]
        fields: {mode1: 0-1, mode2: 2-3, q: 8-15, address1: 16-31}
      - name: first_indexed
        size: 3
        modes: [0x70, 0xB0]
        fields: {mode1: 0-1, mode2: 2-3, q: 8-15, address1: 16-23}
      - name: second_direct
        size: 4
        modes: [0xC0]
        fields: {mode1: 0-1, mode2: 2-3, q: 8-15, address2: 16-31}
      - name: second_indexed
        size: 3
        modes: [0xD0, 0xE0]
        fields: {mode1: 0-1, mode2: 2-3, q: 8-15, address2: 16-23}
      - name: command
        size: 3
        modes: [0xF0]
        fields: {mode1: 0-1, mode2: 2-3, q: 8-15, r: 16-23}
    formats:
      - name: one_length
        doc: Q is the length less one.
        layouts: [direct_direct, direct_indexed, indexed_direct, indexed_indexed]
        operands:
          - {address: address1, length: q, base: mode1}
          - {address: address2, base: mode2, comma: true}
      - name: two_lengths
        doc: Q holds how much longer the first field is, then the second field's length less one.
        layouts: [direct_direct, direct_indexed, indexed_direct, indexed_indexed]
        operands:
          - {address: address1, excess: q_high, base: mode1}
          - {address: address2, length: q_low, base: mode2}
      - name: halves
        doc: Q picks the half bytes, and is written where a length would be.
        layouts: [direct_direct, direct_indexed, indexed_direct, indexed_indexed]
        operands:
          - {address: address1, index: q, base: mode1}
          - {address: address2, base: mode2, comma: true}
      - name: first_address
        doc: Q is a register, a mask, a value or a device.
        layouts: [first_direct, first_indexed]
        operands: [{address: address1, base: mode1, comma: true}, {value: q}]
      - name: second_address
        doc: Q is a condition, a device or a register.
        layouts: [second_direct, second_indexed]
        operands: [{address: address2, base: mode2, comma: true}, {value: q}]
      - {name: command, layouts: [command], operands: [{value: r}, {value: q}]}
      - {name: jump, layouts: [command], operands: [{jump: r}, {value: q}]}
    operations:
      - {code: 0x4, mnemonic: ZAZ, format: two_lengths, doc: Zero and add zoned}
      - {code: 0x6, mnemonic: AZ, format: two_lengths, doc: Add zoned}
      - {code: 0x7, mnemonic: SZ, format: two_lengths, doc: Subtract zoned}
      - {code: 0x8, mnemonic: MVX, format: halves, doc: Move a half byte}
      - {code: 0xA, mnemonic: ED, format: one_length, doc: Edit}
      - {code: 0xB, mnemonic: ITC, format: one_length, flags: [leftmost], doc: Insert and test characters}
      - {code: 0xC, mnemonic: MVC, format: one_length, doc: Move characters}
      - {code: 0xD, mnemonic: CLC, format: one_length, doc: Compare logical characters}
      - {code: 0xE, mnemonic: ALC, format: one_length, doc: Add logical characters}
      - {code: 0xF, mnemonic: SLC, format: one_length, doc: Subtract logical characters}
      - {code: 0x0, mnemonic: SNS, format: first_address, doc: Sense I/O}
      - {code: 0x1, mnemonic: LIO, format: first_address, doc: Load I/O}
      - {code: 0x4, mnemonic: ST, format: first_address, doc: Store register}
      - {code: 0x5, mnemonic: L, format: first_address, doc: Load register}
      - {code: 0x6, mnemonic: A, format: first_address, doc: Add to register}
      - {code: 0x8, mnemonic: TBN, format: first_address, doc: Test bits on}
      - {code: 0x9, mnemonic: TBF, format: first_address, doc: Test bits off}
      - {code: 0xA, mnemonic: SBN, format: first_address, doc: Set bits on}
      - {code: 0xB, mnemonic: SBF, format: first_address, doc: Set bits off}
      - {code: 0xC, mnemonic: MVI, format: first_address, doc: Move immediate}
      - {code: 0xD, mnemonic: CLI, format: first_address, doc: Compare logical immediate}
      - {code: 0x0, mnemonic: BC, format: second_address, doc: Branch on condition}
      - {code: 0x1, mnemonic: TIO, format: second_address, doc: Test I/O and branch}
      - {code: 0x2, mnemonic: LA, format: second_address, doc: Load address}
      - {code: 0x0, mnemonic: HPL, format: command, doc: Halt program level}
      - {code: 0x1, mnemonic: APL, format: command, doc: Advance program level}
      - {code: 0x2, mnemonic: JC, format: jump, doc: Jump forward on condition}
      - {code: 0x3, mnemonic: SIO, format: command, doc: Start I/O}
    extended:
      - {mnemonic: MZZ, operation: MVX, set: {q: 0}, doc: Move to a zone from a zone}
      - {mnemonic: MZN, operation: MVX, set: {q: 1}, doc: Move to a zone from a digit}
      - {mnemonic: MNZ, operation: MVX, set: {q: 2}, doc: Move to a digit from a zone}
      - {mnemonic: MNN, operation: MVX, set: {q: 3}, doc: Move to a digit from a digit}
      - {mnemonic: B, operation: BC, set: {q: 0x87}, doc: Branch always}
      - {mnemonic: BH, operation: BC, set: {q: 0x84}, doc: Branch if high}
      - {mnemonic: BL, operation: BC, set: {q: 0x82}, doc: Branch if low}
      - {mnemonic: BE, operation: BC, set: {q: 0x81}, doc: Branch if equal}
      - {mnemonic: BNH, operation: BC, set: {q: 0x04}, doc: Branch if not high}
      - {mnemonic: BNL, operation: BC, set: {q: 0x02}, doc: Branch if not low}
      - {mnemonic: BNE, operation: BC, set: {q: 0x01}, doc: Branch if not equal}
      - {mnemonic: BOZ, operation: BC, set: {q: 0x88}, doc: Branch on zoned overflow}
      - {mnemonic: BOL, operation: BC, set: {q: 0xA0}, doc: Branch on binary overflow}
      - {mnemonic: BNOZ, operation: BC, set: {q: 0x08}, doc: Branch if no zoned overflow}
      - {mnemonic: BNOL, operation: BC, set: {q: 0x20}, doc: Branch if no binary overflow}
      - {mnemonic: BT, operation: BC, set: {q: 0x10}, doc: Branch if the test was true}
      - {mnemonic: BF, operation: BC, set: {q: 0x90}, doc: Branch if the test was false}
      - {mnemonic: BP, operation: BC, set: {q: 0x84}, doc: Branch if plus}
      - {mnemonic: BM, operation: BC, set: {q: 0x82}, doc: Branch if minus}
      - {mnemonic: BZ, operation: BC, set: {q: 0x81}, doc: Branch if zero}
      - {mnemonic: BNP, operation: BC, set: {q: 0x04}, doc: Branch if not plus}
      - {mnemonic: BNM, operation: BC, set: {q: 0x02}, doc: Branch if not minus}
      - {mnemonic: BNZ, operation: BC, set: {q: 0x01}, doc: Branch if not zero}
      - {mnemonic: J, operation: JC, set: {q: 0x87}, doc: Jump always}
      - {mnemonic: JH, operation: JC, set: {q: 0x84}, doc: Jump if high}
      - {mnemonic: JL, operation: JC, set: {q: 0x82}, doc: Jump if low}
      - {mnemonic: JE, operation: JC, set: {q: 0x81}, doc: Jump if equal}
      - {mnemonic: JNH, operation: JC, set: {q: 0x04}, doc: Jump if not high}
      - {mnemonic: JNL, operation: JC, set: {q: 0x02}, doc: Jump if not low}
      - {mnemonic: JNE, operation: JC, set: {q: 0x01}, doc: Jump if not equal}
      - {mnemonic: JOZ, operation: JC, set: {q: 0x88}, doc: Jump on zoned overflow}
      - {mnemonic: JOL, operation: JC, set: {q: 0xA0}, doc: Jump on binary overflow}
      - {mnemonic: JNOZ, operation: JC, set: {q: 0x08}, doc: Jump if no zoned overflow}
      - {mnemonic: JNOL, operation: JC, set: {q: 0x20}, doc: Jump if no binary overflow}
      - {mnemonic: JT, operation: JC, set: {q: 0x10}, doc: Jump if the test was true}
      - {mnemonic: JF, operation: JC, set: {q: 0x90}, doc: Jump if the test was false}
      - {mnemonic: JP, operation: JC, set: {q: 0x84}, doc: Jump if plus}
      - {mnemonic: JM, operation: JC, set: {q: 0x82}, doc: Jump if minus}
      - {mnemonic: JZ, operation: JC, set: {q: 0x81}, doc: Jump if zero}
      - {mnemonic: JNP, operation: JC, set: {q: 0x04}, doc: Jump if not plus}
      - {mnemonic: JNM, operation: JC, set: {q: 0x02}, doc: Jump if not minus}
      - {mnemonic: JNZ, operation: JC, set: {q: 0x01}, doc: Jump if not zero}
