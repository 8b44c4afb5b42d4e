spec: dos
title: The system residence pack (SYSRES)
source: Y24-5017, section 2
constants:
  - {name: system_directory_track, value: 1, source: Figure 3, doc: Tracks are counted from cylinder 0 head 0}
  - {name: transient_directory_track, value: 5, source: Figure 3}
  - {name: phase_directory_track, value: 9, source: Figure 3}
  - {name: first_library_track, value: 10, source: Figure 3, doc: Where the core image directory starts}
  - {name: volume_label_record, value: 3, size: 1, source: Figure 3, doc: On track 0}
  - {name: allocation_record, value: 4, size: 1, source: Figure 3, doc: Of the system directory}
  - {name: directory_end, text: "*", source: "Figures 6, 8 and 10", doc: The name that ends a directory}
  - {name: phase_prefix_length, value: 4, source: Figure 59, doc: The phases of one program share this many characters}
  - {name: module_prefix_length, value: 3, source: Figure 60, doc: The modules of one program share this many characters}
  - {name: system_phase_prefix, text: $, source: Section 7, doc: CORGZ always copies these phases}
  - {name: module_esd_data, value: 128, source: Figure 62, doc: The most bytes of ESD items in a library record}
  - {name: volume_label_key, text: VOL1}
  - name: ipl_keys
    text: IPL1IPL2
    doc: The keys of the two IPL records, which hold a PSW that waits since lommon's supervisor is not on the pack
  - {name: ipl_record_1, bytes: "000200000000000003000000000000010000000000000000", doc: A wait PSW and a CCW that does nothing}
  - {name: ipl_record_2_size, value: 144}
  - {name: vtoc_cylinder, value: 199, size: 2, inferred: "The last cylinder before the alternate tracks. SYSRES ends below it."}
  - {name: vtoc_key_size, value: 44}
  - {name: sysres_file_name, text: DOS 16K DISK SYSTEM RESIDENCE FILE, source: Section 6}
  - {name: default_volume_serial, text: SYSRES}
tables:
  - name: library_shapes
    source: Figures 6 to 11 and 76
    doc: The core image, relocatable and source statement libraries, in their order on the pack.
    inferred: >-
      The relocatable directory's 23 entries of 14 bytes a block follow from Figure 76, whose 415
      entries end at the second of track 2. The default sizes are lommon's own.
    columns:
      - {name: id, type: text}
      - {name: title, type: text}
      - {name: entries_per_block, type: uint, size: 2}
      - {name: directory_blocks_per_track, type: uint, size: 2}
      - {name: block_size, type: uint, size: 2}
      - {name: blocks_per_track, type: uint, size: 2}
      - {name: default_cylinders, type: uint, size: 2}
      - {name: default_directory_tracks, type: uint, size: 2}
    rows:
      - [CL, CORE IMAGE, 18, 8, 1728, 2, 60, 10]
      - [RL, RELOCATABLE, 23, 9, 322, 9, 50, 10]
      - [SL, SOURCE STATEMENT, 10, 16, 160, 16, 50, 10]
  - name: subdirectories
    source: Figure 3
    doc: One-track copies of parts of the core image directory. A phase goes to the first whose prefix it has.
    columns:
      - {name: name, type: text}
      - {name: prefix, type: text}
      - {name: track, type: uint, size: 1}
    rows:
      - [open, $$BO, 6]
      - [transient, $$, 5]
      - [library routine, $, 7]
      - [foreground program, FGP, 8]
records:
  - name: library_address
    doc: A block's place on the pack.
    size: 7
    fields:
      - {size: 2, type: reserved, label: BB}
      - {size: 2, name: cylinder, type: uint, label: CC, doc: From 0}
      - {size: 2, name: head, type: uint, label: HH, doc: From 0}
      - {size: 1, name: record, type: uint, label: R, doc: From 1}
  - name: library_status
    source: Figure 4
    doc: Records 1 to 3 of the system directory. For a library that is not allocated, a blank and zeros.
    size: 80
    fields:
      - {at: 0, size: 7, name: directory_start, type: record, record: library_address, doc: The directory's first block}
      - {at: 7, size: 7, name: directory_next, type: record, record: library_address, doc: The block of the next free entry}
      - {at: 14, size: 1, name: next_entry, type: uint, label: E, doc: "That entry's number in its block, from 0"}
      - {at: 15, size: 7, name: directory_last, type: record, record: library_address, doc: The directory's last block}
      - {at: 22, size: 1, name: last_entry, type: uint, label: E, doc: The number of the last entry in a block}
      - {at: 23, size: 7, name: library_start, type: record, record: library_address, doc: The library's first block}
      - {at: 30, size: 7, name: library_next, type: record, record: library_address, doc: Its next free block}
      - {at: 37, size: 7, name: library_last, type: record, record: library_address, doc: Its last block}
      - {at: 44, size: 2, name: active_entries, type: uint, doc: Members}
      - {at: 46, size: 2, name: allocated_blocks, type: uint, doc: All the library's blocks}
      - {at: 48, size: 2, name: active_blocks, type: uint, doc: Blocks that members hold}
      - {at: 50, size: 2, name: deleted_blocks, type: uint, doc: Blocks that a condense would free}
      - {at: 52, size: 2, name: available_blocks, type: uint, doc: Blocks after the last member}
      - {at: 54, size: 2, name: condense_limit, type: uint, doc: With no more available blocks than this the library is condensed}
      - {at: 56, size: 24, type: reserved}
  - name: library_size
    doc: What ALLOC gave one library. Zeros if it is not allocated.
    size: 4
    fields:
      - {size: 2, name: cylinders, type: uint, label: CC, doc: Of the library with its directory}
      - {size: 2, name: directory_tracks, type: uint, label: TT, doc: Of the directory}
  - name: library_allocation
    source: Figure 4
    doc: Record 4 of the system directory.
    size: 80
    fields:
      - {at: 0, size: 4, count: 3, name: libraries, type: record, record: library_size, doc: "Core image, relocatable and source statement"}
      - {at: 12, size: 1, name: label_cylinder, type: uint, label: C, doc: The cylinder after the last library}
      - {at: 13, size: 67, type: reserved}
  - name: phase_entry
    source: Figure 6
    doc: An entry of the core image directory or of a subdirectory.
    size: 20
    fields:
      - {size: 8, name: name, type: text, doc: "`*` ends the directory, and blanks are a deleted entry"}
      - {size: 3, name: address, type: uint, doc: Where the phase is loaded}
      - {size: 1, name: blocks, type: uint, doc: How many blocks it has}
      - {size: 3, name: entry, type: uint, doc: Where it starts to run}
      - {size: 1, name: cylinder, type: uint, label: C, doc: Of its first block}
      - {size: 1, name: head, type: uint, label: H, doc: Of its first block}
      - {size: 1, name: record, type: uint, label: R, doc: Of its first block}
      - {size: 2, name: last_block_bytes, type: uint, doc: How much of its last block it fills}
  - name: module_entry
    source: Figure 8
    doc: An entry of the relocatable directory. Later releases add two bytes, for a version and a level.
    size: 14
    fields:
      - {size: 8, name: name, type: text, doc: "`*` ends the directory, and blanks are a deleted entry"}
      - {size: 2, name: blocks, type: uint, doc: How many blocks the module has}
      - {size: 1, name: cylinder, type: uint, label: C, doc: Of its first block}
      - {size: 2, name: head, type: uint, label: HH, doc: Of its first block}
      - {size: 1, name: record, type: uint, label: R, doc: Of its first block}
  - name: book_entry
    source: Figure 10
    doc: An entry of the source statement directory.
    size: 16
    fields:
      - {size: 1, name: sublibrary, type: text, doc: "A for the assembler, C for COBOL. `*` ends the directory"}
      - {size: 8, name: name, type: text, doc: The book's name}
      - {size: 1, name: cylinder, type: uint, label: C, doc: Of its first block}
      - {size: 1, name: head, type: uint, label: H, doc: Of its first block}
      - {size: 1, name: record, type: uint, label: R, doc: Of its first block}
      - {size: 2, name: blocks, type: uint, doc: How many blocks the book has}
      - {size: 2, type: reserved}
  - name: module_block
    source: Figure 9
    doc: A block of the relocatable library.
    inferred: The meaning of the first two bytes is taken from the tape system's library.
    size: 322
    fields:
      - {size: 1, name: count, type: uint, doc: "Records in use, 1 or 2"}
      - {size: 1, name: length, type: uint, default: 160, doc: Of a record}
      - {size: 160, count: 2, name: records, type: bytes, doc: Each is a module_record}
  - name: module_record
    source: Figures 61 to 64
    doc: >-
      An ESD, TXT or RLD card with a longer data field, which holds what several cards did. Any other
      card is kept as it is, in the first 80 bytes.
    inferred: The fields are put where a card has them.
    size: 160
    fill: 0x40
    fields:
      - {at: 0, size: 4, name: type, type: uint, doc: As in columns 1 to 4 of the card}
      - {at: 4, size: 1, type: reserved}
      - {at: 5, size: 3, name: address, type: uint, doc: Of the text}
      - {at: 8, size: 2, type: reserved}
      - {at: 10, size: 2, name: count, type: uint, doc: Bytes of data}
      - {at: 12, size: 2, type: reserved}
      - {at: 14, size: 2, name: id, type: uint, label: ESID, doc: "Of the text's section, or of the first symbol that takes a number"}
      - {at: 16, size: 136, name: data, type: bytes, doc: "Up to 8 ESD items, or text, or RLD items"}
      - {at: 152, size: 8, type: reserved}
  - name: volume_label
    doc: Record 3 of track 0.
    size: 80
    fill: 0x40
    fields:
      - {at: 0, size: 4, name: identifier, type: text, default: VOL1, doc: VOL1}
      - {at: 4, size: 6, name: serial, type: text, doc: The pack's name}
      - {at: 10, size: 1, name: security, type: text, default: "0", doc: 0 for none}
      - {at: 11, size: 2, name: vtoc_cylinder, type: uint, doc: Of the volume table of contents}
      - {at: 13, size: 2, name: vtoc_head, type: uint, doc: Of the same}
      - {at: 15, size: 1, name: vtoc_record, type: uint, default: 1, doc: Of the same}
      - {at: 16, size: 64, type: reserved}
  - name: vtoc_extent
    doc: A run of tracks.
    size: 10
    fields:
      - {size: 1, name: type, type: uint, default: 1, doc: 1 for data}
      - {size: 1, name: sequence, type: uint, doc: From 0}
      - {size: 2, name: first_cylinder, type: uint, doc: Where it starts}
      - {size: 2, name: first_head, type: uint, doc: Where it starts}
      - {size: 2, name: last_cylinder, type: uint, doc: Where it ends}
      - {size: 2, name: last_head, type: uint, doc: Where it ends}
  - name: vtoc_header
    doc: The format 4 label, key and data, which describes the table of contents and the device.
    size: 140
    fields:
      - {at: 0, size: 44, type: reserved, fill: 0x04}
      - {at: 44, size: 1, name: format, type: text, default: "4", doc: "4"}
      - {at: 45, size: 2, name: last_cylinder, type: uint, doc: Of the last file label}
      - {at: 47, size: 2, name: last_head, type: uint, doc: Of the same}
      - {at: 49, size: 1, name: last_record, type: uint, doc: Of the same}
      - {at: 50, size: 2, name: free_labels, type: uint, doc: Unused records of the table}
      - {at: 52, size: 6, name: alternates, type: bytes, default: "00C80000001E", doc: "The next alternate track, and how many remain"}
      - {at: 58, size: 1, name: indicators, type: uint, default: 0x80, doc: "X'80': the format 5 label is not kept up"}
      - {at: 59, size: 1, name: extents, type: uint, default: 1, doc: Of the table}
      - {at: 60, size: 2, type: reserved}
      - {at: 62, size: 14, name: device, type: bytes, default: "00CB000A0E29511414010219100A", doc: A 2311's sizes and gaps}
      - {at: 76, size: 29, type: reserved}
      - {at: 105, size: 10, name: extent, type: record, record: vtoc_extent, doc: Of the table}
      - {at: 115, size: 25, type: reserved}
  - name: vtoc_free_space
    doc: The format 5 label, which DOS leaves empty.
    size: 140
    fields:
      - {at: 0, size: 4, type: reserved, fill: 0x05}
      - {at: 4, size: 40, type: reserved}
      - {at: 44, size: 1, name: format, type: text, default: "5", doc: "5"}
      - {at: 45, size: 95, type: reserved}
  - name: vtoc_file
    doc: A format 1 label, key and data, with the fields that the SYSRES file uses.
    size: 140
    fields:
      - {at: 0, size: 44, name: name, type: text, doc: The file's name}
      - {at: 44, size: 1, name: format, type: text, default: "1", doc: "1"}
      - {at: 45, size: 6, name: serial, type: text, doc: Of its first pack}
      - {at: 51, size: 2, name: volume, type: uint, default: 1, doc: This pack's number in the file}
      - {at: 53, size: 3, name: created, type: bytes, default: "420001", doc: Year and day}
      - {at: 56, size: 3, name: expires, type: bytes, default: "63016D", doc: Year and day}
      - {at: 59, size: 1, name: extents, type: uint, default: 1, doc: How many it has}
      - {at: 60, size: 22, type: reserved}
      - {at: 82, size: 2, name: organization, type: uint, default: 0x4000, doc: "X'4000': sequential"}
      - {at: 84, size: 21, type: reserved}
      - {at: 105, size: 10, name: extent, type: record, record: vtoc_extent, doc: Its tracks}
      - {at: 115, size: 25, type: reserved}
flags:
  - name: book_run
    source: The tape system's compressed books
    doc: >-
      A book is a series of these bytes, each followed by its characters. A run ends at column 80, and a
      zero byte ends the book or a punched card's part of it.
    size: 1
    bits:
      - {bits: 0-3, name: characters, doc: How many characters follow}
      - {bits: 4-7, name: blanks, doc: How many blanks come after those}
