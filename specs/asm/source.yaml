spec: asm
title: Assembler source
source: The source of real System/360 and System/36 programs, and the object modules that IBM's assemblers made of it
enums:
  - name: machine
    doc: An assembler.
    values:
      - {value: 0, name: s3, doc: System/3}
      - {value: 1, name: s360, doc: System/360}
  - name: directive
    doc: An operation that makes no machine instruction. The numbers mean nothing.
    inferred: CATEGORY, BOUNDARY, COMMON, LCOMMON and the System/3's WXTRN are our own.
    values:
      - {value: 0, name: start, doc: Names the module and sets its first address}
      - {value: 1, name: end, doc: "Ends the source, and may name the entry point"}
      - {value: 2, name: equ, doc: Gives a symbol a value}
      - {value: 3, name: org, doc: Moves the location counter}
      - {value: 4, name: dc, doc: Defines constants}
      - {value: 5, name: ds, doc: Reserves storage}
      - {value: 6, name: using, doc: Says what a base register holds}
      - {value: 7, name: drop, doc: Forgets what a base register holds}
      - {value: 8, name: entry, doc: Lets other modules use a symbol}
      - {value: 9, name: extrn, doc: Uses a symbol of another module}
      - {value: 10, name: wxtrn, doc: "The same, but the symbol may stay undefined"}
      - {value: 11, name: title, doc: Puts a heading in the listing}
      - {value: 12, name: eject, doc: Starts a page of the listing}
      - {value: 13, name: space, doc: Puts blank lines in the listing}
      - {value: 14, name: print, doc: Says what the listing shows}
      - {value: 15, name: iseq, doc: "Asks for a sequence check, which is not made"}
      - {value: 16, name: options, doc: "System/3: the option card, which is ignored"}
      - {value: 17, name: category, doc: "System/3: sets the module's category"}
      - {value: 18, name: boundary, doc: "System/3: asks for the module to start at a multiple of 256"}
      - {value: 19, name: common, doc: "System/3: declares global COMMON"}
      - {value: 20, name: lcommon, doc: "System/3: declares local COMMON"}
      - {value: 21, name: csect, doc: "System/360: starts or resumes a control section"}
      - {value: 22, name: dsect, doc: "System/360: starts or resumes a layout that makes no text"}
      - {value: 23, name: com, doc: "System/360: starts or resumes a common area"}
      - {value: 24, name: ltorg, doc: "System/360: places the literals used so far"}
      - {value: 25, name: cnop, doc: "System/360: aligns with instructions that do nothing"}
      - {value: 26, name: ccw, doc: "System/360: defines a channel command word"}
      - {value: 27, name: punch, doc: "System/360: puts a card in the object deck"}
      - {value: 28, name: repro, doc: "System/360: copies the next line to the object deck"}
  - name: macro_statement
    doc: An operation of IBM's macro language, which these assemblers lack.
    values:
      - {value: 0, name: macro}
      - {value: 1, name: mend}
      - {value: 2, name: mexit}
      - {value: 3, name: mnote}
      - {value: 4, name: aif}
      - {value: 5, name: ago}
      - {value: 6, name: anop}
      - {value: 7, name: actr}
      - {value: 8, name: seta}
      - {value: 9, name: setb}
      - {value: 10, name: setc}
      - {value: 11, name: gbla}
      - {value: 12, name: gblb}
      - {value: 13, name: gblc}
      - {value: 14, name: lcla}
      - {value: 15, name: lclb}
      - {value: 16, name: lclc}
  - name: absent_directive
    doc: Other directives of IBM's assemblers that these lack.
    values:
      - {value: 0, name: copy}
      - {value: 1, name: ictl}
      - {value: 2, name: opsyn}
      - {value: 3, name: dxd}
      - {value: 4, name: cxd}
      - {value: 5, name: push}
      - {value: 6, name: pop}
  - name: print_option
    doc: An operand of PRINT.
    values:
      - {value: 0, name: "on", doc: Lists statements}
      - {value: 1, name: "off", doc: Lists only those with errors}
      - {value: 2, name: gen, doc: Lists what macros generate}
      - {value: 3, name: nogen, doc: Leaves that out}
      - {value: 4, name: data, doc: Lists every byte of a constant}
      - {value: 5, name: nodata, doc: Lists its first eight}
  - name: encoding
    doc: How a constant's value becomes bytes.
    values:
      - {value: 0, name: characters, doc: "EBCDIC, padded or cut on the right"}
      - {value: 1, name: hex, doc: "Hex digits, padded or cut on the left"}
      - {value: 2, name: binary, doc: "Binary digits, padded or cut on the left"}
      - {value: 3, name: fixed, doc: A two's complement number}
      - {value: 4, name: float, doc: Hexadecimal floating point}
      - {value: 5, name: packed, doc: Packed decimal}
      - {value: 6, name: zoned, doc: Zoned decimal}
      - {value: 7, name: address, doc: The value of an expression}
      - {value: 8, name: external, doc: The address of a name in another module}
      - {value: 9, name: base_displacement, doc: A base register and a displacement}
constants:
  - {name: continuation_column, value: 72, doc: A mark here continues a System/360 statement. Sequence numbers follow it}
  - {name: continued_column, value: 16, doc: Where the statement goes on in the next line}
  - {name: last_column, value: 80, doc: The end of a System/360 card}
  - {name: symbol_signs, text: "$#@_", doc: What a symbol may hold besides letters and digits}
  - {name: longest_symbol, value: 63, doc: "For names inside a module; the object format limits the others"}
  - name: unnamed_module
    text: ASMOBJ
    doc: The name of a System/3 module whose START has none.
    inferred: The customary name, from memory.
tables:
  - name: constant_types
    doc: >-
      The types of DC and DS. `length` is the length when none is written, or 0 if the value sets it.
      Such a constant starts at a multiple of `alignment`. `plus` and `minus` are decimal signs.
    columns:
      - {name: machine, type: uint, enum: machine}
      - {name: letter, type: text}
      - {name: encoding, type: uint, enum: encoding}
      - {name: length, type: uint, size: 4}
      - {name: longest, type: uint, size: 4}
      - {name: alignment, type: uint, size: 4}
      - {name: plus, type: uint, size: 1}
      - {name: minus, type: uint, size: 1}
    rows:
      - [s3, A, address, 2, 3, 1, 0, 0]
      - [s3, B, binary, 0, 256, 1, 0, 0]
      - [s3, C, characters, 0, 65535, 1, 0, 0]
      - [s3, D, zoned, 0, 31, 1, 0xF, 0xD]
      - [s3, I, fixed, 2, 8, 1, 0, 0]
      - [s3, X, hex, 0, 65535, 1, 0, 0]
      - [s360, A, address, 4, 4, 4, 0, 0]
      - [s360, B, binary, 0, 256, 1, 0, 0]
      - [s360, C, characters, 0, 65535, 1, 0, 0]
      - [s360, D, float, 8, 8, 8, 0, 0]
      - [s360, E, float, 4, 8, 4, 0, 0]
      - [s360, F, fixed, 4, 8, 4, 0, 0]
      - [s360, H, fixed, 2, 8, 2, 0, 0]
      - [s360, L, float, 16, 16, 8, 0, 0]
      - [s360, P, packed, 0, 16, 1, 0xC, 0xD]
      - [s360, S, base_displacement, 2, 2, 2, 0, 0]
      - [s360, V, external, 4, 4, 4, 0, 0]
      - [s360, X, hex, 0, 65535, 1, 0, 0]
      - [s360, "Y", address, 2, 2, 2, 0, 0]
      - [s360, Z, zoned, 0, 16, 1, 0xC, 0xD]
