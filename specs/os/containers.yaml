spec: os
title: XMIT files and IEBCOPY unloads
source: Files made by TSO TRANSMIT and IEBCOPY
enums:
  - name: xmit_record_name
    doc: The control records of an XMIT file.
    values:
      - {text: INMR01, name: header, doc: Starts the transmission}
      - {text: INMR02, name: file, doc: One step in rebuilding a file. A library has two}
      - {text: INMR03, name: data, doc: The next file's records follow}
      - {text: INMR06, name: trailer, doc: Ends the transmission}
  - name: xmit_key
    doc: What a text unit gives.
    values:
      - {value: 0x0002, name: data_set_name, doc: "INMDSNAM: a value for each part of the name"}
      - {value: 0x000C, name: directory_blocks, doc: INMDIR}
      - {value: 0x0028, name: message, doc: "INMTERM: the file is a message"}
      - {value: 0x0030, name: block_size, doc: INMBLKSZ}
      - {value: 0x003C, name: organization, doc: INMDSORG}
      - {value: 0x0042, name: record_length, doc: INMLRECL}
      - {value: 0x0049, name: record_format, doc: INMRECFM}
      - {value: 0x1001, name: to_node, doc: INMTNODE}
      - {value: 0x1002, name: to_user, doc: INMTUID}
      - {value: 0x1011, name: from_node, doc: INMFNODE}
      - {value: 0x1012, name: from_user, doc: INMFUID}
      - {value: 0x1024, name: time, doc: "INMFTIME: year to second, in digits"}
      - {value: 0x1028, name: utility, doc: "INMUTILN: the program that does this step"}
      - {value: 0x102C, name: size, doc: "INMSIZE: roughly, in bytes"}
      - {value: 0x102F, name: files, doc: INMNUMF}
  - name: organization
    doc: How a data set is organised (DSORG).
    values:
      - {value: 0x0200, name: partitioned}
      - {value: 0x4000, name: sequential}
  - name: xmit_record_format
    doc: The record formats that a library passes through on its way into an XMIT file.
    values:
      - {value: 0xC002, name: undefined, doc: The library's own}
      - {value: 0x4802, name: spanned, doc: "Its unload's, without descriptor words"}
      - {value: 0x0001, name: transmitted, doc: The segments of the XMIT file}
  - name: record_kind
    doc: The first two bits of a record format (RECFM).
    values:
      - {value: 1, name: variable}
      - {value: 2, name: fixed}
      - {value: 3, name: undefined, doc: That of a load library}
  - name: unload_block_kind
    doc: What a block of an unload is.
    values:
      - {value: 0x00, name: data, doc: A block of the directory or of a member}
      - {value: 0xE0, name: note_list, doc: "An extra copy of a member's note list, ahead of the member"}
constants:
  - {name: xmit_card_size, value: 80, doc: An XMIT file is filled out to records of this length}
  - {name: xmit_segment_data, value: 253, doc: The most bytes of a record in one segment}
  - {name: unload_utility, text: IEBCOPY}
  - {name: xmit_utility, text: INMCOPY}
  - {name: unload_mark, bytes: CA6D0F, doc: What an unload's first record holds after its first byte}
  - {name: long_unload_header, value: 56, doc: The length of that record in later systems}
  - {name: directory_end, bytes: FFFFFFFFFFFFFFFF, doc: The name that ends a directory}
  - name: unload_block_overhead
    value: 768
    doc: What a block is taken to use of a track besides its data, when blocks are given addresses
    inferred: More than on any of IBM's disks. A program that reloads the library gives each block a new address.
records:
  - name: xmit_segment
    doc: Stands before each piece of a record. The pieces run on across the file's 80-byte records.
    size: 2
    fields:
      - {at: 0, size: 1, name: length, type: uint, doc: "The length of the piece, these two bytes included"}
      - at: 1
        size: 1
        name: flags
        type: flags
        doc: Its place in its record
        bits:
          - {bit: 0, name: first, doc: It starts a record}
          - {bit: 1, name: last, doc: It ends a record}
          - {bit: 2, name: control, doc: The record is a control record}
  - name: xmit_control
    doc: A control record, its segments joined.
    select: name
    fields:
      - {at: 0, size: 6, name: name, type: uint, enum: xmit_record_name, doc: Which record it is}
    variants:
      - name: file
        when: [file]
        doc: One step in rebuilding a file.
        fields:
          - {at: 6, size: 4, name: number, type: uint, doc: "The file, from 1"}
          - {at: 10, name: units, type: record, record: xmit_unit, count: rest, doc: What is said of it}
      - name: other
        doc: Any other control record.
        fields:
          - {at: 6, name: units, type: record, record: xmit_unit, count: rest, doc: What it says}
  - name: xmit_unit
    doc: A text unit, which is a key and its values.
    fields:
      - {at: 0, size: 2, name: key, type: uint, enum: xmit_key, doc: What it gives}
      - {at: 2, size: 2, name: count, type: uint, doc: How many values follow}
      - {at: 4, name: values, type: record, record: xmit_datum, count: count, doc: The values}
  - name: xmit_datum
    doc: One value of a text unit.
    fields:
      - {at: 0, size: 2, name: length, type: uint, doc: Its length}
      - {at: 2, size: length, name: data, type: bytes, doc: Text or a binary number}
  - name: unload_header
    doc: An unload's first record (COPYR1), which describes the library and its disk. The defaults are those of a 3350.
    size: 52
    fields:
      - {at: 0, size: 1, name: format, type: uint, doc: "0, or flags for the extended libraries of later systems"}
      - {at: 1, size: 3, name: mark, type: bytes, const: CA6D0F, doc: Marks an unload}
      - {at: 4, size: 2, name: organization, type: uint, enum: organization, default: partitioned, label: DSORG, doc: The library's organisation}
      - {at: 6, size: 2, name: block_size, type: uint, label: BLKSIZE, doc: Its longest block}
      - {at: 8, size: 2, name: record_length, type: uint, label: LRECL, doc: "Its record length, 0 in a load library"}
      - at: 10
        size: 1
        name: record_format
        type: flags
        default: 0xC0
        label: RECFM
        doc: Its record format
        bits:
          - {bits: 0-1, name: kind, enum: record_kind, doc: The kind of records}
          - {bits: 2-7, name: options, doc: Blocking and control characters}
      - {at: 11, size: 1, name: key_length, type: uint, doc: The length of its members' keys}
      - {at: 12, size: 2, name: options, type: bytes, doc: Options of the data set}
      - {at: 14, size: 2, name: unload_block_size, type: uint, doc: The block size of the unload itself}
      - {at: 16, size: 4, name: device_type, type: uint, default: 0x3050200B, doc: The kind of disk}
      - {at: 20, size: 4, name: largest_block, type: uint, default: 19069, doc: The longest block that the disk takes}
      - {at: 24, size: 2, name: cylinders, type: uint, default: 560, doc: The disk's cylinders}
      - {at: 26, size: 2, name: heads, type: uint, default: 30, doc: Its tracks in a cylinder}
      - {at: 28, size: 2, name: track_length, type: uint, default: 19254, doc: Its bytes in a track}
      - {at: 30, size: 6, name: overheads, type: bytes, default: "010B52080200", doc: What its blocks use besides their data}
      - {at: 36, size: 16, type: reserved}
  - name: unload_extents
    doc: An unload's second record (COPYR2), which says where the library lay.
    size: 276
    fields:
      - {at: 0, size: 1, name: count, type: uint, doc: How many extents are used}
      - {at: 1, size: 15, type: reserved}
      - {at: 16, name: extents, type: record, record: unload_extent, count: 16, doc: The extents in order}
      - {at: 272, size: 4, type: reserved}
  - name: unload_extent
    doc: A run of tracks.
    size: 16
    fields:
      - {at: 0, size: 6, type: reserved}
      - {at: 6, size: 2, name: first_cylinder, type: uint, doc: The first track's cylinder}
      - {at: 8, size: 2, name: first_head, type: uint, doc: The first track's head}
      - {at: 10, size: 2, name: last_cylinder, type: uint, doc: The last track's cylinder}
      - {at: 12, size: 2, name: last_head, type: uint, doc: The last track's head}
      - {at: 14, size: 2, name: tracks, type: uint, doc: How many tracks}
  - name: unload_block
    doc: Stands before the key and data of each block. Several blocks may share a record. One with no data ends the directory or a member.
    size: 12
    fields:
      - {at: 0, size: 1, name: kind, type: uint, enum: unload_block_kind, doc: What the block is}
      - {at: 1, size: 1, name: extent, type: uint, label: M, doc: "Its extent, from 0. Junk in the copy of a note list"}
      - {at: 2, size: 2, type: reserved}
      - {at: 4, size: 2, name: cylinder, type: uint, label: CC, doc: Where it lay. The directory's blocks have zeros}
      - {at: 6, size: 2, name: head, type: uint, label: HH, doc: Its track in the cylinder}
      - {at: 8, size: 1, name: record, type: uint, label: R, doc: Its number on the track}
      - {at: 9, size: 1, name: key_length, type: uint, doc: The length of its key}
      - {at: 10, size: 2, name: data_length, type: uint, doc: The length of its data}
  - name: spanned_word
    doc: Stands before each piece of a record, when an unload is on tape.
    size: 4
    fields:
      - {at: 0, size: 2, name: length, type: uint, label: LL, doc: "The length of the piece, these four bytes included"}
      - at: 2
        size: 1
        name: flags
        type: flags
        doc: Its place in its record
        bits:
          - {bit: 6, name: continues, doc: It goes on from the piece before}
          - {bit: 7, name: unfinished, doc: Another piece follows}
      - {at: 3, size: 1, type: reserved}
