spec: s3
title: The Overlay Linkage Editor's common area
source: SY21-0530, Figure 8
enums:
  - name: pack_q_byte
    doc: A disk, by the Q byte of the I/O instructions that address it.
    values:
      - {value: 0x00, name: none, doc: No disk}
      - {value: 0xA0, name: r1, doc: The removable disk of drive 1}
      - {value: 0xA8, name: f1, doc: The fixed disk of drive 1}
      - {value: 0xB0, name: r2, doc: The removable disk of drive 2}
      - {value: 0xB8, name: f2, doc: The fixed disk of drive 2}
records:
  - name: load_list
    size: 6
    doc: Where a phase of the linkage editor is on disk.
    fields:
      - {at: 0, size: 2, name: disk_address, type: uint, doc: Its cylinder and sector.}
      - {at: 2, size: 1, name: sectors, type: uint, doc: Its sectors of text.}
      - {at: 3, size: 1, name: rld_offset, type: uint, doc: Where its relocation data starts in the last of them.}
      - {at: 4, size: 2, name: start_address, type: uint, doc: Where it starts.}
  - name: lommon
    size: 248
    doc: What the phases of the linkage editor tell one another.
    fields:
      - {at: 0x00, size: 52, name: work_dtf, type: bytes, label: LODTFW, set_by: all, doc: The file definition of $WORK.}
      - {at: 0x02, name: sort_phase, type: record, record: load_list, redefines: work_dtf, label: LOAJ, set_by: AF, doc: The load list of $OLAJ.}
      - {at: 0x23, name: design_phase, type: record, record: load_list, redefines: work_dtf, label: LOAP, set_by: AF, doc: The load list of $OLAP.}
      - {at: 0x29, name: address_phase, type: record, record: load_list, redefines: work_dtf, label: LOAR, set_by: AF, doc: The load list of $OLAR.}
      - {at: 0x34, size: 23, name: work_iob, type: bytes, label: LOIOBW, set_by: all, doc: The I/O block of $WORK.}
      - {at: 0x40, name: map_phase, type: record, record: load_list, redefines: work_iob, label: LOAT, set_by: AF, doc: The load list of $OLAT.}
      - {at: 0x4B, size: 52, name: source_dtf, type: bytes, label: LODTFS, set_by: all, doc: The file definition of $SOURCE.}
      - {at: 0x6E, name: relocate_phase, type: record, record: load_list, redefines: source_dtf, label: LOBE, set_by: AF, doc: The load list of $OLBE.}
      - {at: 0x74, name: library_phase, type: record, record: load_list, redefines: source_dtf, label: LOBO, set_by: AF, doc: The load list of $OLBO.}
      - {at: 0x7F, size: 23, name: source_iob, type: bytes, label: LOIOBS, set_by: all, doc: The I/O block of $SOURCE.}
      - {at: 0x96, size: 1, name: object_output, type: flags, flags: object_output, label: LORTYP, set_by: "YNX, BO", doc: Where the object module goes.}
      - {at: 0x97, size: 1, name: load_output, type: flags, flags: load_output, label: LOOTYP, set_by: "INK, YNX, IN1, IN3, AT", doc: Where the load module goes.}
      - name: switches
        at: 0x98
        size: 1
        type: flags
        label: LOSWT1
        set_by: INK, YNX, AF, IN1, IN2, IN3
        doc: What the link was asked for.
        bits:
          - {mask: 0x80, name: segment_list, doc: $SOURCE holds a segment list.}
          - {mask: 0x40, name: user_call, doc: "A user started the link, not a compiler."}
          - {mask: 0x20, name: user_overlays, doc: The user has a say in the overlays.}
          - {mask: 0x10, name: start_address_set, doc: The start address is known.}
          - {mask: 0x08, name: groups, doc: The segment list holds GROUP entries.}
          - {mask: 0x02, name: print_messages, doc: Messages are printed.}
          - {mask: 0x01, name: replace, doc: "RETAIN-R was given, so a duplicate name causes no halt."}
      - name: errors
        at: 0x99
        size: 1
        type: flags
        label: LOSWT2
        set_by: AF, AH, AJ, AR, AT, IN1, YNX
        doc: What went wrong.
        bits:
          - mask: 0x80
            name: system_calls_user
            doc: A module of a system category calls one of a user category.
            inferred: The figure words it the other way round, but Figure 18 has such calls and no warning.
          - {mask: 0x20, name: system_module_in_group, doc: A module in a group has a category from 0 to 7.}
          - {mask: 0x08, name: entry_not_zero, doc: A program with a common area does not start at a module's first byte.}
          - {mask: 0x04, name: entry_not_found, doc: The ENTRY label is not in the program.}
          - {mask: 0x02, name: does_not_fit, doc: The program is larger than the storage it was given.}
          - {mask: 0x01, name: terminal, doc: No load module can be made.}
      - {at: 0x9A, size: 1, name: user_pack, type: uint, enum: pack_q_byte, label: LOUSPK, set_by: "INK, YNX, IN1", doc: The pack with the user's modules.}
      - {at: 0x9B, size: 1, name: overlays, type: uint, label: LONOVL, set_by: AP, doc: The number of overlays.}
      - {at: 0x9C, size: 1, name: program_pack, type: uint, enum: pack_q_byte, label: LOPRPK, set_by: "INK, YNX", doc: The pack that the linkage editor came from.}
      - {at: 0x9D, size: 2, name: partition_end, type: uint, label: LOEND@, set_by: "INK, YNX", doc: The last address of the partition.}
      - {at: 0x9F, size: 2, name: core_used, type: uint, label: LOCRSZ, set_by: "AP, YNX, BO", doc: The bytes that the program takes when it runs.}
      - {at: 0xA1, size: 2, type: reserved, label: LORSV1}
      - {at: 0xA3, size: 2, name: fetch_table_offset, type: uint, label: LOFTBL, set_by: AR, doc: Where the fetch table is in the root.}
      - {at: 0xA5, size: 2, name: autolink_list, type: uint, label: LOAUTO, set_by: IN3, doc: The entry of $SOURCE where the autolink list starts.}
      - {at: 0xA7, size: 2, name: cross_reference_list, type: uint, label: LOXREF, set_by: "AF, BE", doc: The entry where the cross-reference list starts.}
      - {at: 0xA9, size: 2, name: sort_list, type: uint, label: LOSORT, set_by: "AH, BE", doc: The entry where the sort list starts.}
      - {at: 0xAB, size: 2, name: overlay_list, type: uint, label: LOOVER, set_by: "AJ, AP, BE", doc: The entry where the overlay list starts.}
      - {at: 0xAB, size: 2, name: program_directory, type: uint, redefines: overlay_list, label: LOPRDA, set_by: "INK, YNX", doc: "Until then, where the program pack's directory is."}
      - {at: 0xAD, size: 2, name: last_delimiter, type: uint, label: LOLIMT, set_by: "AR, BE", doc: The entry that ends the last list.}
      - {at: 0xAD, size: 2, name: user_directory, type: uint, redefines: last_delimiter, label: LOUSDA, set_by: "INK, YNX, IN1", doc: "Until then, where the user pack's directory is."}
      - {at: 0xAF, size: 2, name: next_work_sector, type: uint, label: LOWKCS, set_by: "INK, YNX, IN2, IN3, AF, AR", doc: The first unused sector of $WORK.}
      - {at: 0xB1, size: 1, name: data_pack, type: uint, enum: pack_q_byte, label: LOLQBT, set_by: "INK, YNX, BE", doc: The pack that holds the module to catalog or punch.}
      - {at: 0xB2, size: 3, name: data_address, type: uint, label: LOLCSB, set_by: "INK, YNX, BE", doc: Where that module starts on it.}
      - {at: 0xB5, name: directory_entry, type: record, record: directory_entry, label: LOLHDR, set_by: "INK, YNX, IN1, IN2, AF, AJ, AR, BE, BO, FTP", doc: That module's directory entry.}
      - {at: 0xCA, size: 31, name: work_area, type: bytes, label: LOWORK, set_by: all, doc: Free for any phase.}
      - {at: 0xE9, size: 2, name: zero, type: uint, label: LOCZER, set_by: "INK, YNX", doc: The constant 0.}
      - {at: 0xEB, size: 1, name: one, type: uint, default: 1, label: LOCONE, set_by: "INK, YNX", doc: The constant 1.}
      - {at: 0xEC, size: 2, name: all_ones, type: uint, default: 0xFFFF, label: LOCHFF, set_by: "INK, YNX", doc: The constant X'FFFF'.}
      - {at: 0xEC, size: 2, name: minus_one, type: int, redefines: all_ones, label: LOCM1, set_by: "INK, YNX", doc: The same as -1.}
      - {at: 0xEE, size: 1, name: system_category, type: uint, label: LOSCAT, set_by: AH, doc: The highest system category.}
      - {at: 0xEF, size: 2, name: printer_routine, type: uint, label: LOPTCS, set_by: "YNX, IN3", doc: Where the print routine is on disk.}
      - {at: 0xF1, size: 1, name: error_code, type: uint, label: LOERCD, set_by: "AF, AT", doc: The number of the first terminal message.}
      - {at: 0xF2, size: 6, name: entry_name, type: text, label: LOENTR, set_by: "INK, YNX, IN1, AH", doc: The ENTRY label.}
