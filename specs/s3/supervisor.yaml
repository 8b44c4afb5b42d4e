spec: s3
title: The disk system's supervisor
source: SY21-0530, Figures 17, 19 and 22, and the checkpoint linkage of Part II
doc: >-
  A program calls the supervisor by branching to the general entry. The byte after the branch, the
  request indicator byte, says what it wants, and XR2 points at any parameter list.
constants:
  - {name: general_entry, value: 4, size: 2, doc: "Where programs branch to call the supervisor (NCENTR)"}
  - {name: transient_area, value: 0x0100, size: 2, doc: Where transients are loaded}
  - {name: transient_sectors, value: 3, doc: The most sectors that a transient has}
  - {name: chain_image, value: 0x0400, size: 2, doc: Where the print chain's image is, inferred: A real one-card initialiser puts it there.}
  - {name: chain_image_size, value: 120, doc: The characters of that image}
  - {name: supervisor_size, value: 0x0500, size: 2, doc: The storage below the lowest address of a program, inferred: The first page after the chain image.}
  - {name: system_pack_letter, text: S, doc: Makes a find search the system pack}
enums:
  - name: request
    doc: The request indicator byte (RIB).
    values:
      - {value: 0x40, name: load_overlay, doc: XR2 points at a fetch table entry}
      - {value: 0x80, name: transient, doc: A transient_call follows the request}
      - {value: 0x81, name: find, doc: XR2 points at a find_list}
      - {value: 0x84, name: end_of_job, inferred: It is the last call of the program in Figure 19.}
      - {value: 0x85, name: log, doc: XR2 points at a log_list, inferred: The program in Figure 19 passes its messages so.}
records:
  - name: log_list
    size: 5
    doc: A line for the log.
    source: SY21-0530, Figure 19
    inferred: The first two bytes are zero throughout the figure, and are ignored.
    fields:
      - {at: 0, size: 2, type: reserved}
      - {at: 2, size: 1, name: length, type: uint, doc: The characters in the line}
      - {at: 3, size: 2, name: address, type: uint, doc: The first of them}
  - name: find_list
    size: 12
    doc: A library member to find. If it is not found, the list stays as it is.
    fields:
      - {at: 0, size: 1, name: library, type: uint, enum: library_kind, doc: The kind of member}
      - {at: 1, size: 6, name: name, type: text, doc: Its name}
      - {at: 7, size: 1, name: pack, type: text, doc: S for the system pack, inferred: "Any other letter searches the program's pack, then the system pack."}
      - {at: 8, size: 4, type: reserved}
  - name: find_answer
    size: 2
    doc: What replaces the front of a find_list when the member is found.
    fields:
      - {at: 0, size: 2, name: disk_address, type: uint, doc: The member's cylinder and sector}
  - name: transient_call
    size: 3
    doc: The transient to load from the system pack and run. It returns to the address in the ARR.
    fields:
      - {at: 0, size: 2, name: disk_address, type: uint, doc: Its cylinder and sector}
      - {at: 2, size: 1, name: sectors, type: uint, doc: Its sectors less one}
  - name: supervisor_page
    size: 256
    doc: The first page of storage while a program runs.
    inferred: >-
      IBM's layout was not found. Figure 19 shows only the general entry, and a pointer at X'10' that
      is taken to lead to the system communication region. The rest is this supervisor's own.
    fields:
      - {at: 0, size: 4, type: reserved}
      - {at: 4, size: 3, name: entry, type: bytes, default: F00000, label: NCENTR, doc: An HPL that hands over to the supervisor}
      - {at: 7, size: 9, type: reserved}
      - {at: 0x10, size: 2, name: system_region_address, type: uint, default: 0x20, doc: Where the system communication region is}
      - {at: 0x12, size: 2, name: program_region_address, type: uint, default: 0x40, doc: Where the program's is}
      - {at: 0x14, size: 12, type: reserved}
      - {at: 0x20, size: 2, name: page_size, type: uint, label: NCRPSZ, doc: The form length of each printer carriage at the last checkpoint}
      - {at: 0x22, size: 1, name: switches_5444, type: uint, label: NCSMV1, doc: Data management switches that this supervisor only saves}
      - {at: 0x23, size: 1, name: switches_5445, type: uint, label: NCSMV3, doc: More of them}
      - {at: 0x24, size: 2, name: checkpoint_table, type: uint, label: NCRCSS, doc: The cylinder and sector of the checkpoint's table of entries}
      - {at: 0x26, size: 26, type: reserved}
      - {at: 0x40, name: program, type: record, record: program_region, label: N1COMN, doc: The program's communication region}
      - {at: 0x60, size: 1, name: stopped, type: flags, bits: [{bit: 0, name: saved, doc: The two addresses below are set}], doc: Whether the program has stopped}
      - {at: 0x61, size: 2, name: stop_address, type: uint, doc: The instruction at which it stopped}
      - {at: 0x63, size: 2, name: stop_arr, type: uint, doc: The address recall register then}
      - {at: 0x65, size: 155, type: reserved}
  - name: program_region
    size: 32
    doc: What the supervisor knows of the running program.
    inferred: IBM's layout was not found.
    fields:
      - {at: 0, size: 6, name: name, type: text, doc: The program's name}
      - {at: 6, size: 2, name: unit, type: text, doc: "The unit it came from, if any"}
      - {at: 8, size: 2, name: load_address, type: uint, doc: Its first byte}
      - {at: 10, size: 2, name: attributes, type: flags, flags: attributes, doc: Its attributes}
      - {at: 12, size: 6, name: date, type: text, doc: "The job's date, as mmddyy"}
      - {at: 18, size: 1, name: switches, type: uint, doc: "The eight external indicators of SWITCH, the first in bit 0"}
      - {at: 19, size: 4, name: checksum, type: uint, doc: Tells its load module from another of the same name}
      - {at: 23, size: 9, type: reserved}
