spec: s3
title: Load (O) modules
source: SY21-0530, Figures 3, 8, 15, 16 and 19
doc: >-
  A load module is its root and then its overlays. Each segment starts on a sector boundary and is
  a storage image followed by a stream of relocation bytes.
constants:
  - {name: sector_size, value: 256, doc: The bytes in a disk sector.}
  - {name: page_size, value: 256, doc: "The unit of storage sizes, overlay areas and boundary alignment."}
  - {name: sectors_per_track, value: 24, doc: The sectors on a track of the 5444. A cylinder has two tracks.}
  - {name: fetch_routine_name, text: OVLFRTN, doc: What the map calls the overlay fetch routine.}
  - {name: fetch_routine_size, value: 0x73, doc: The bytes of that routine. The fetch table follows them.}
  - {name: fetch_table_end, value: 0xFF, size: 1, doc: The byte after the last entry of the fetch table.}
  - {name: most_overlays, value: 254, doc: The overlays that one program may have., inferred: Numbers take one byte.}
  - {name: last_system_category, value: 7, size: 1, doc: Categories from 1 to this make system overlays.}
  - name: arithmetic_category
    value: 4
    size: 1
    doc: The system category that does no I/O. The co-resident area starts where its overlay ends.
    inferred: In Figure 19 this is the one system overlay whose flags lack X'40'.
enums:
  - name: library_kind
    doc: The two kinds of member in an object library.
    values:
      - {text: O, name: load, doc: A load module}
      - {text: R, name: object, doc: An object module}
  - name: rld_code
    doc: >-
      The special bytes of a segment's relocation stream. A cursor starts at the segment's first
      byte. Any byte below X'80' moves it on that far, and relocates the address that ends there.
    source: SY21-0530, Figure 19
    values:
      - {value: 0x80, name: skip, doc: Moves the cursor on 128 bytes}
      - {value: 0xFE, name: filler, doc: Does nothing}
      - {value: 0xFF, name: end, doc: "Ends the stream. In a root with overlays, the fetch table's offset follows"}
flags:
  - name: attributes
    size: 2
    doc: The attributes of a library member.
    source: SY21-0530, Figures 3 and 8
    bits:
      - {mask: 0x8000, name: permanent, doc: The entry is permanent.}
      - {mask: 0x4000, name: inquiry, label: INQ, doc: The program uses the inquiry key to start.}
      - {mask: 0x2000, name: inquiry_evoking, label: IEV, doc: It may be rolled out for an inquiry.}
      - {mask: 0x1000, name: dedicated, label: DED, doc: It runs with the other program level idle.}
      - {mask: 0x0800, name: source_required, label: SRQ, doc: It needs the $SOURCE and $WORK files.}
      - {mask: 0x0400, name: deferred_mounting, label: DFM, doc: Packs may be mounted while it runs.}
      - {mask: 0x0200, name: ptf_applied, doc: A program fix has been applied to it.}
      - {mask: 0x0100, name: overlay, doc: It has overlays.}
      - {mask: 0x0080, name: sysin_dedicated, label: SID, doc: It has the system input device to itself.}
      - {mask: 0x0040, name: checkpoint, label: CPR, doc: It takes checkpoints.}
      - {mask: 0x0020, name: direct_source_read, label: DSR, doc: It reads the source library itself.}
      - {mask: 0x0010, name: macro_processor, doc: The macro processor may run before it.}
      - {mask: 0x0004, name: common, doc: It has a common area.}
  - name: overlay_flags
    size: 1
    doc: Where an overlay goes. Loading one displaces every overlay that shares an area with it.
    source: SY21-0530, Figure 15
    bits:
      - {mask: 0x80, name: in_storage, doc: The overlay is in storage now.}
      - {mask: 0x40, name: co_resident_area, doc: It takes up the area for user modules that call no I/O.}
      - {mask: 0x20, name: system_area, doc: It takes up the system area.}
      - {mask: 0x10, name: user_area, doc: It takes up the area for user modules that call I/O.}
records:
  - name: directory_entry
    size: 21
    doc: One member of an object library.
    source: SY21-0530, Figure 8
    fields:
      - {at: 0, size: 1, name: library, type: uint, enum: library_kind, label: LOLHDR, doc: The kind of member.}
      - {at: 1, size: 6, name: name, type: text, label: LOLNAM, doc: Its name.}
      - {at: 7, size: 2, name: disk_address, type: uint, label: LOLLCS, doc: The cylinder and sector where it starts.}
      - name: text_sectors
        at: 9
        size: 1
        type: uint
        label: LOLTXS
        doc: The sectors of text in a load module's root.
        inferred: 0 stands for 256.
      - {at: 9, size: 1, name: category, type: uint, redefines: text_sectors, label: LOLCAT, doc: An object module's category.}
      - {at: 10, size: 2, name: link_address, type: uint, label: LOLLEA, doc: The address that its first byte is linked to.}
      - {at: 12, size: 1, name: rld_offset, type: uint, label: LOLRLD, doc: "Where relocation data starts in the last text sector, or 0 if in the next."}
      - {at: 13, size: 2, name: start_address, type: uint, label: LOLSCA, doc: Where the program starts.}
      - name: core_size
        at: 15
        size: 1
        type: uint
        label: LOLCSZ
        doc: "The storage it needs, in units of 256 bytes."
        inferred: 0 stands for 256.
      - {at: 16, size: 2, name: attributes, type: flags, flags: attributes, label: LOATB1, doc: Its attributes.}
      - {at: 18, size: 1, name: level, type: uint, label: LOLLVL, doc: Its release level.}
      - {at: 19, size: 2, name: total_sectors, type: uint, label: LOLTSC, doc: The sectors it takes in the library.}
  - name: relative_disk_address
    size: 2
    doc: A count of sectors from the start of a load module, split as the disk is.
    source: SY21-0530, Figure 19
    inferred: The first byte is 0 throughout the figure, and is taken to count cylinders.
    fields:
      - {at: 0, size: 1, name: cylinders, type: uint, doc: Whole cylinders.}
      - name: rest
        at: 1
        size: 1
        type: flags
        doc: What is left.
        bits:
          - {bit: 0, name: second_track, doc: One more track.}
          - {bits: 1-7, name: sectors, doc: "Sectors, from 0 to 23."}
  - name: fetch_table_entry
    size: 7
    doc: One overlay, as the fetch routine and the loader know it.
    source: SY21-0530, Figure 15
    fields:
      - {at: 0, size: 2, name: disk_address, type: uint, doc: "Where it is in the load module: a relative_disk_address."}
      - {at: 2, size: 1, name: text_sectors, type: uint, doc: Its sectors of text.}
      - name: load_address
        at: 3
        size: 2
        type: uint
        doc: Where it goes in storage.
        inferred: The text calls this relative. Figure 19 shows the linked address, so the root's RLDs relocate it.
      - {at: 5, size: 1, name: rld_offset, type: uint, doc: "Where relocation data starts in the last text sector, or 0 if in the next."}
      - {at: 6, size: 1, name: flags, type: flags, flags: overlay_flags, doc: Its areas and whether it is loaded.}
  - name: transfer_vector
    size: 11
    doc: What stands in for an entry point of an overlay when it is called from outside.
    source: SY21-0530, Figures 16 and 19
    fields:
      - {at: 0, size: 2, name: store, type: bytes, const: "3408", doc: An ST of the address recall register.}
      - {at: 2, size: 2, name: return_address, type: uint, label: OVFRS1, doc: Where the fetch routine keeps the return address.}
      - {at: 4, size: 2, name: branch, type: bytes, const: C087, doc: A branch.}
      - {at: 6, size: 2, name: fetch_routine, type: uint, label: OVFR, doc: The fetch routine's address.}
      - {at: 8, size: 1, name: overlay, type: uint, doc: The overlay's number.}
      - {at: 9, size: 2, name: entry, type: uint, doc: The entry point's address.}
