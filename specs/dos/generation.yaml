spec: dos
title: DOS/360 supervisor generation and IPL
source: Y24-5017, sections 3 and 4
constants:
  - {name: supervisor_phase, text: $$A$SUP1, doc: The phase that holds a pack's generation macros}
  - {name: supervisor_phase_card, text: " PHASE $$A$SUP1,+0,NOAUTO", doc: What leads an assembled supervisor}
  - {name: default_sysres_address, value: 0x190, size: 2, source: Appendix D, doc: Where SYSRES is unless an ASSGN macro says}
  - {name: default_reader_address, value: 0x00C, size: 2, source: Appendix D, doc: The same for SYSRDR and SYSIPT}
  - {name: default_punch_address, value: 0x00D, size: 2, source: Appendix D, doc: The same for SYSPCH}
  - {name: default_printer_address, value: 0x00E, size: 2, source: Figure 48, doc: The same for SYSLST}
  - {name: default_console_address, value: 0x01F, size: 2, source: Appendix D, doc: The same for SYSLOG}
grammars:
  - name: generation
    source: Section 3
    doc: The macros that describe a supervisor, in their order.
    comments: ["*"]
    label: true
    last_column: 71
    continuation: column
    types:
      - name: device_kind
        doc: A device, with its type code
        words:
          - {word: 2400T9, name: tape9, value: 0x50}
          - {word: 2400T7, name: tape7, value: 0x50}
          - {word: 1442N1, name: read_punch1442, value: 0x30}
          - {word: 2520B1, name: read_punch2520, value: 0x31}
          - {word: "2501", name: reader2501, value: 0x10}
          - {word: 2540R, name: reader, value: 0x11}
          - {word: 2540P, name: punch, value: 0x21}
          - {word: 2520B2, name: punch2520, value: 0x20}
          - {word: 1442N2, name: punch1442, value: 0x22}
          - {word: 2520B3, name: slow_punch2520, value: 0x20}
          - {word: "1403", name: printer, value: 0x40}
          - {word: 1403U, name: printer_ucs, value: 0x42}
          - {word: "1404", name: printer1404, value: 0x40}
          - {word: "1443", name: printer1443, value: 0x41}
          - {word: "1445", name: printer1445, value: 0x41}
          - {word: 1050A, name: console, value: 0x00}
          - {word: UNSP, name: unsupported, value: 0xFF}
          - {word: UNSPB, name: unsupported_burst, value: 0xFF}
          - {word: "2311", name: disk, value: 0x60}
          - {word: "2321", name: data_cell, value: 0x61}
          - {word: "2701", name: line2701, value: 0xD0}
          - {word: "2702", name: line2702, value: 0xD1}
      - {name: count, type: number, range: 0-254, doc: The entries of a table}
    statements:
      - verb: SUPVR
        doc: Describes the system.
        keywords:
          - {name: system, words: [DISK], default: DISK, doc: The tape system is not offered}
          - {name: mps, type: yes_no, default: "NO", doc: Foreground partitions}
          - {name: tp, words: ["NO", BTAM], default: "NO", doc: SVC 25 and 27}
      - verb: CONFG
        doc: Describes the machine.
        keywords:
          - {name: model, type: number, range: 20-99, default: "30", doc: Has no effect}
          - {name: sp, type: yes_no, default: "NO", doc: "Storage protection, which MPS implies"}
          - {name: dec, type: yes_no, default: "NO", doc: The decimal feature}
          - {name: fp, type: yes_no, default: "NO", doc: The floating-point feature}
          - {name: timer, type: yes_no, default: "NO", doc: The time of day}
      - verb: STDJC
        doc: Sets the options that each job starts with.
        keywords:
          - {name: deck, type: yes_no, default: "YES", doc: Object modules on SYSPCH}
          - {name: list, type: yes_no, default: "YES", doc: Source listings}
          - {name: xref, type: yes_no, default: "YES", doc: Cross references}
          - {name: errs, type: yes_no, default: "YES", doc: Diagnostics}
          - {name: log, type: yes_no, default: "YES", doc: Statements on SYSLST}
          - {name: dump, type: yes_no, default: "YES", doc: A dump at a cancel}
          - {name: lines, type: number, range: 30-99, default: "56", doc: The lines on a page}
          - {name: date, words: [MDY, DMY], default: MDY, doc: The order of a date}
          - {name: charset, words: [{word: 48C, name: charset48}, {word: 60C, name: charset60}], default: 48C, doc: The source's characters}
          - {name: listx, type: yes_no, default: "NO", doc: Object listings}
          - {name: sym, type: yes_no, default: "NO", doc: Symbol tables}
      - verb: FOPT
        doc: Chooses the supervisor's functions.
        keywords:
          - {name: oc, type: yes_no, default: "NO", doc: STXIT OC}
          - {name: pc, type: yes_no, default: "NO", doc: STXIT PC}
          - {name: it, words: ["NO", BG, F1, F2], default: "NO", doc: Who has the timer}
          - {name: teb, words: ["NO"], forms: [{name: drives, syntax: "{count}", parts: [{name: count, type: count}]}], default: "NO", doc: Tape error blocks}
          - {name: cchain, type: yes_no, default: "NO", doc: A retry may start at the failing CCW}
          - name: dasdfp
            doc: File protection on a range of channels
            default: "NO"
            words: ["NO"]
            forms:
              - name: channels
                syntax: "({first},{last}[,{device}])"
                parts: [{name: first, type: number, range: 0-6}, {name: last, type: number, range: 0-6}, {name: device, type: device_kind}]
          - name: sysfil
            doc: System files on disk, with the warning counts of SYSLST and SYSPCH
            default: "NO"
            words: ["NO", {word: "2311", name: disk}]
            forms:
              - name: counts
                syntax: "(2311[,{list}][,{punch}])"
                parts: [{name: list, type: number, range: 100-65536}, {name: punch, type: number, range: 100-65536}]
      - verb: PIOCS
        doc: Describes the channels.
        keywords:
          - {name: selch, type: yes_no, default: "YES", doc: Selector channels}
          - {name: bmpx, type: yes_no, default: "NO", doc: Burst devices on the multiplexor channel}
          - {name: chansw, words: ["NO", RWTAU, TSWTCH], default: "NO", doc: Tapes on two channels}
          - {name: tape, words: ["NO", {word: "9", name: nine}, {word: "7", name: seven}], default: "NO", doc: Tape drives}
      - verb: ALLOC
        doc: Sizes the foreground partitions.
        keywords: [{name: f1, type: jcl.size, default: 0K, doc: At the top of storage}, {name: f2, type: jcl.size, default: 0K, doc: Below F1}]
      - verb: IOTAB
        doc: Sizes the tables.
        keywords:
          - {name: iodev, type: count, default: "10", doc: PUBs}
          - {name: bgpgr, type: count, default: "10", doc: The background's programmer units}
          - {name: f1pgr, type: count, default: "5", doc: F1's}
          - {name: f2pgr, type: count, default: "5", doc: F2's}
          - {name: chanq, type: number, range: 1-254, default: "6", doc: Channel queue entries}
          - {name: jib, type: count, default: "5", doc: JIBs}
      - verb: DVCGEN
        doc: Defines a device.
        keywords:
          - {name: chun, type: jcl.address, required: true, doc: Its address}
          - {name: dvctyp, type: device_kind, required: true, doc: Its type}
          - {name: chansw, type: yes_no, default: "NO", doc: It is on two channels}
          - {name: mode, type: jcl.mode, doc: A tape's mode}
      - verb: ASSGN
        doc: Makes a standard assignment for the background.
        operands:
          - {name: unit, type: jcl.unit, required: true, doc: The unit}
          - {name: address, type: jcl.address, required: true, doc: The device}
      - verb: SEND
        doc: Ends the supervisor.
        operands: [{name: address, type: number, notation: [decimal, quoted_hex, k], range: 0-0x7FF8, multiple_of: 8, doc: Where the background starts}]
      - {verb: END, aliases: [TITLE, PRINT, EJECT, SPACE], name: assembler, doc: "Meant for the assembler, and ignored."}
  - name: ipl
    source: Section 4
    doc: The commands that start a run. SET, which ends them, is as in dos.jcl.
    comments: ["*"]
    last_column: 71
    statements:
      - verb: ADD
        doc: Defines a device.
        operands:
          - name: device
            required: true
            doc: "Its address, and S if it is on two channels, or its priority"
            syntax: "{address}[({rank})]"
            parts:
              - {name: address, type: jcl.address}
              - {name: rank, type: rank}
          - {name: kind, type: generation.device_kind, required: true, doc: Its type}
          - {name: mode, type: number, notation: [quoted_hex], range: 4-0xFF, doc: A tape's mode}
      - {verb: DEL, doc: Removes a device., operands: [{name: address, type: jcl.address, required: true, doc: Its address}]}
    types:
      - name: rank
        doc: A device's place on its channel
        words: [{word: S, name: switchable}]
        forms: [{name: priority, syntax: "{number}", parts: [{name: number, type: number, range: 0-255}]}]
