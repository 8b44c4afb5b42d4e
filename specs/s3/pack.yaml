spec: s3
title: The 5444 pack and its libraries
source: The AutoArchaeologist's reader of real 5444 dumps, which follows SY21-0045; SIMH; SY21-0530
doc: >
  A pack is 204 cylinders of two tracks, each of 24 sectors. Cylinder 0 holds the IPL program, the
  volume label and the VTOC, and cylinders 1 to 3 are alternates. The libraries come next.
constants:
  - {name: pack_cylinders, value: 204, doc: The cylinders of a pack image.}
  - {name: pack_cylinder_sectors, value: 48, doc: The sectors on both tracks of a cylinder.}
  - {name: pack_first_data_track, value: 8, doc: Where the libraries start.}
  - name: pack_data_tracks
    value: 398
    doc: The tracks that libraries and files may take.
    inferred: The last cylinder is left to the customer engineer.
  - {name: pack_ipl_sectors, value: 2, doc: The sectors before the volume label. IPL reads the first.}
  - {name: volume_label_address, value: 0x0008, size: 2, doc: The C/S of the volume label.}
  - {name: volume_label_id, text: VOL, doc: What a volume label starts with.}
  - {name: vtoc_index_address, value: 0x0024, size: 2, doc: The C/S of the VTOC index.}
  - {name: scheduler_area_tracks, value: 2, doc: The scheduler work area of a system pack.}
  - name: rollout_area_tracks
    value: 15
    doc: The roll-out area of a system pack, which also holds a checkpoint.
    inferred: Enough for 64K of storage and the tables of a checkpoint.
  - name: no_address
    value: 0xFFFF
    size: 2
    doc: What a label may have in place of 0, for an area or an entry that is absent.
    inferred: IBM's mark is unknown. This one ends its source chains.
  - {name: end_of_chain, value: 0xFFFF, size: 2, doc: The link in the last sector of a source chain.}
  - {name: source_record_size, value: 96, doc: The length of a source line before compression.}
  - name: source_most_repeats
    value: 0x3F
    size: 1
    doc: In source text, a byte up to this repeats the character before it that many times.
  - name: vacant_entry_marks
    bytes: "0040FF"
    doc: What an unused directory entry may start with.
    inferred: >
      IBM's marks are unknown. Unused entries are written as zeros. A source entry with no name, and
      a module's with no address or no sectors, are unused too.
  - name: name_breaks
    text: ".,'()"
    doc: What a name never holds, besides a blank.
    inferred: IBM allows brackets. Here no statement could give such a name.
enums:
  - name: source_kind
    doc: What a member of the source library is.
    values:
      - {text: S, name: source, doc: A source program}
      - {text: P, name: procedure, doc: A procedure}
  - name: library_halt
    doc: The halts of cataloging and of $MAINT, as the two characters of the display.
    source: The halt guide of SIMH
    values:
      - {text: "62", name: bad_deck, doc: A punched module fails its self-check or is out of order}
      - {text: "63", name: no_such_member, doc: The name is not in the directory}
      - {text: "65", name: not_initialized, doc: The pack has no volume label}
      - {text: "67", name: no_library, doc: The pack has no such library}
      - {text: "68", name: library_full, doc: No room in the library or its directory}
      - {text: "69", name: disk_error, doc: The pack cannot be read or written}
      - {text: "6A", name: bad_statement, doc: A control statement is wrong}
      - {text: "6C", name: pack_full, doc: No room on the pack}
      - {text: "6E", name: duplicate, doc: The name is taken}
      - {text: "6H", name: temporary_over_permanent, doc: A temporary entry or a new name would replace a permanent one}
      - {text: "6Y", name: no_new_name, doc: A copy within one library has no NEWNAME}
      - {value: 0xF640, name: bad_data, doc: "6 and a blank: the cards of a member are missing or cannot be stored"}
      - {value: 0xF67D, name: no_cend, doc: "6 and an apostrophe: CEND is missing"}
      - {value: 0xD340, name: checkpoint_active, doc: "L and a blank: the pack has an active checkpoint"}
flags:
  - name: pack_address
    doc: A sector's address, which the manuals call C/S.
    size: 2
    bits:
      - {bits: 0-7, name: cylinder, doc: From 0 to 203}
      - {bit: 8, name: head, doc: The cylinder's second track}
      - {bits: 9-13, name: sector, doc: From 0 to 23}
records:
  - name: volume_label
    size: 256
    doc: The third sector of a pack. It names the pack and says where its libraries are.
    inferred: >
      An end is the last sector of its area, or the sector after it if that starts a track. An area
      that is absent has the address 0. A count of active sectors may take in the directory's, or be 0.
    fields:
      - {at: 0, size: 3, name: id, type: text, default: VOL, doc: Marks an initialized pack.}
      - {at: 3, size: 6, name: name, type: text, doc: The pack's name.}
      - {at: 9, size: 2, name: vtoc, type: uint, doc: C/S of the VTOC index.}
      - {at: 11, size: 2, name: source_directory, type: uint, doc: C/S of the first source directory sector.}
      - {at: 13, size: 2, name: next_source_sector, type: uint, doc: C/S of the first free source sector.}
      - {at: 15, size: 2, name: source_end, type: uint, doc: C/S of the end of the source library.}
      - {at: 17, size: 2, name: source_directory_sectors, type: uint, doc: Sectors in the source directory.}
      - {at: 19, size: 2, name: permanent_source_sectors, type: uint, doc: Sectors of permanent source members.}
      - {at: 21, size: 2, name: active_source_sectors, type: uint, doc: Sectors of all source members.}
      - {at: 23, size: 2, name: free_source_sectors, type: uint, doc: Unused sectors of the source library.}
      - {at: 25, size: 12, type: reserved}
      - {at: 37, size: 2, name: object_directory, type: uint, doc: C/S of the object directory.}
      - {at: 39, size: 2, name: object_directory_end, type: uint, doc: C/S of its end.}
      - {at: 41, size: 2, name: object_start, type: uint, doc: C/S of the space for modules.}
      - {at: 43, size: 2, name: object_end, type: uint, doc: C/S of that space's end as allocated.}
      - {at: 45, size: 2, name: object_extended_end, type: uint, doc: C/S of its end as extended for temporary modules.}
      - {at: 47, size: 2, name: free_entries, type: uint, doc: Directory entries that a permanent module could take.}
      - {at: 49, size: 2, name: free_temporary_entries, type: uint, doc: Directory entries that a temporary module could take.}
      - {at: 51, size: 2, name: first_temporary_entry, type: uint, doc: C/S of the first temporary entry.}
      - {at: 53, size: 1, name: first_temporary_offset, type: uint, doc: Its offset in that sector.}
      - {at: 54, size: 2, name: next_temporary_entry, type: uint, doc: C/S of the first unused entry.}
      - {at: 56, size: 1, name: next_temporary_offset, type: uint, doc: Its offset in that sector.}
      - {at: 57, size: 2, name: next_permanent_sector, type: uint, doc: C/S just past the permanent modules.}
      - {at: 59, size: 2, name: next_temporary_sector, type: uint, doc: C/S just past all modules.}
      - {at: 61, size: 2, name: free_permanent_sectors, type: uint, doc: Sectors past the permanent modules.}
      - {at: 63, size: 2, name: free_temporary_sectors, type: uint, doc: Sectors past all modules.}
      - {at: 65, size: 2, name: active_object_sectors, type: uint, doc: Sectors of all modules.}
      - {at: 67, size: 2, name: permanent_load_sectors, type: uint, doc: Sectors of permanent O modules.}
      - {at: 69, size: 2, name: permanent_object_sectors, type: uint, doc: Sectors of permanent R modules.}
      - {at: 71, size: 1, name: valid_system, type: uint, doc: Set when the pack holds IBM's system.}
      - {at: 72, size: 2, name: rollout_area, type: uint, doc: C/S of the roll-out and checkpoint area.}
      - {at: 74, size: 1, name: rollout_tracks, type: uint, doc: Its size., inferred: The size counts tracks.}
      - {at: 75, size: 2, name: scheduler_area, type: uint, doc: C/S of the scheduler work area.}
      - {at: 77, size: 1, name: scheduler_tracks, type: uint, doc: Its size., inferred: The size counts tracks.}
      - {at: 78, size: 2, name: libraries_start, type: uint, doc: C/S of the start of all these areas.}
      - {at: 80, size: 2, name: libraries_end, type: uint, doc: C/S of their end.}
      - {at: 82, size: 10, name: owner, type: text, doc: Whose pack it is.}
      - {at: 92, size: 14, name: device_constants, type: bytes, doc: Facts about the drive.}
      - {at: 106, size: 12, name: alternate_tracks, type: bytes, doc: The tracks that the six alternates replace.}
      - at: 118
        size: 51
        name: track_map
        type: bytes
        doc: A bit for each track, which IBM calls format 5.
        inferred: Track 0 is the leftmost bit, and its value means in use. A new pack has 1.
      - {at: 169, size: 11, name: copy_save_area, type: bytes, doc: Work space for COPYPACK.}
      - {at: 180, size: 1, name: maintenance, type: uint, doc: The library maintenance indicator.}
      - {at: 181, size: 4, type: reserved}
      - at: 185
        size: 1
        name: checkpoint
        type: flags
        doc: The state of the checkpoint area.
        bits: [{bit: 0, name: active, doc: It holds a checkpoint that can be restarted}]
      - {at: 186, size: 1, name: checkpoint_number, type: uint, doc: The number of that checkpoint.}
      - {at: 187, size: 19, type: reserved}
      - {at: 206, size: 10, name: scientific_files, type: bytes, doc: File indicators of the scientific system.}
      - {at: 216, size: 24, name: suspect_tracks, type: bytes, doc: Tracks thought to be defective.}
      - {at: 240, size: 16, name: scientific_system, type: bytes, doc: Other indicators of the scientific system.}
  - name: vtoc_tag
    size: 10
    doc: A file's line in the VTOC index.
    fields:
      - {size: 8, name: name, type: text, doc: The file's name.}
      - {size: 2, name: format_1, type: uint, doc: Where the file's description is., inferred: The sources do not name these bytes.}
  - name: vtoc_index
    size: 512
    doc: The index of a pack's files.
    fields:
      - {size: 6, type: reserved}
      - {size: 10, name: tags, type: record, record: vtoc_tag, count: 50, doc: The files.}
      - {size: 2, name: first_scratch, type: uint, doc: The first scratch file's description.}
      - {size: 1, name: scratch_files, type: uint, doc: How many scratch files there are.}
      - {size: 2, name: last_scratch, type: uint, doc: The last one's description.}
      - {size: 1, name: free_tags, type: uint, default: 50, doc: How many tags are unused.}
  - name: directory_sector
    size: 256
    doc: A sector of the object directory. Permanent entries come before temporary ones.
    fields:
      - {size: 21, name: entries, type: record, record: directory_entry, count: 12, doc: The modules.}
      - {size: 4, type: reserved}
  - name: source_entry
    size: 13
    doc: A member's entry in the source directory.
    fields:
      - {size: 1, name: library, type: uint, enum: source_kind, doc: Source program or procedure.}
      - {size: 6, name: name, type: text, doc: The member's name.}
      - {size: 2, name: first_sector, type: uint, doc: C/S of the start of its chain.}
      - {size: 2, name: last_sector, type: uint, doc: C/S of the end of its chain.}
      - size: 2
        name: extent
        type: flags
        doc: Its size.
        inferred: The sources give a count alone. Its top bit marks a temporary member.
        bits:
          - {bit: 0, name: temporary, doc: Any new member of the same name replaces it}
          - {bits: 1-15, name: sectors, doc: The length of the chain}
  - name: source_directory_sector
    size: 256
    doc: A sector of the source directory.
    fields:
      - {size: 13, name: entries, type: record, record: source_entry, count: 19, doc: The members.}
      - {size: 7, type: reserved}
      - {size: 2, name: next, type: uint, doc: "C/S of the directory's next sector, or X'FFFF'."}
  - name: source_sector
    size: 256
    doc: A sector of a source member.
    fields:
      - size: 254
        name: text
        type: bytes
        doc: Compressed lines of 96 characters, which run on from sector to sector.
        inferred: Zeros, which repeat nothing, fill the last sector.
      - {size: 2, name: next, type: uint, doc: "C/S of the member's next sector, or X'FFFF'."}
