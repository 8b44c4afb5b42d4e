spec: media
title: Tape images
source: The AWS, HET and .tap files that Hercules and SIMH read and write
endian: little
enums:
  - name: compression
    doc: How a HET block is packed. An AWS block never is.
    values:
      - {value: 0, name: none}
      - {value: 1, name: zlib}
      - {value: 2, name: bzip2}
records:
  - name: aws_header
    size: 6
    doc: Stands before each chunk of a block, and alone for a tape mark, in an AWS or HET file.
    fields:
      - {size: 2, name: length, type: uint, doc: Bytes in this chunk}
      - {size: 2, name: previous_length, type: uint, doc: Bytes in the chunk before}
      - size: 1
        name: flags
        type: flags
        doc: What the chunk is
        bits:
          - {bit: 0, name: first, doc: It starts a block}
          - {bit: 1, name: mark, doc: "It is a tape mark, with no data"}
          - {bit: 2, name: last, doc: It ends a block}
          - {bits: 6-7, name: compression, enum: compression, doc: How the block was packed before it was cut into chunks}
      - {size: 1, type: reserved}
  - name: tap_frame
    size: 4
    doc: >-
      Stands before and after each block of a .tap file. SIMH pads a block of odd length with one
      byte; the E11 form does not.
    fields:
      - {size: 4, name: length, type: uint, doc: "Bytes in the block, or one of the tap_ constants, which stand alone"}
constants:
  - {name: tap_mark, value: 0, size: 4, doc: A tape mark}
  - {name: tap_gap, value: 0xFFFFFFFE, size: 4, doc: Erased tape}
  - {name: tap_end, value: 0xFFFFFFFF, size: 4, doc: The end of the medium}
