spec: os
title: Error records and checkpoints
source: GY28-6612, chapters 8 and 9, and Appendixes G and H
enums:
  - name: ser_kind
    doc: What failed.
    values:
      - {text: C, name: machine_check, doc: The CPU}
      - {text: I, name: channel_error, doc: A channel}
  - name: checkpoint_part
    doc: The records of a checkpoint entry, in their order.
    values:
      - {text: H, name: header, doc: CHR}
      - {text: C, name: core_image, doc: CIR}
      - {text: O, name: overlay, doc: An overlay module that the program has fetched}
      - {text: S, name: supervisor, doc: SUR}
constants:
  - {name: checkpoint_version, value: 1, size: 2, doc: The version of the checkpoint file that is written}
  - {name: core_image_size, value: 2048, doc: Bytes of storage in a core image record}
  - {name: checksum_start, value: 0x811C9DC5, size: 4, doc: The checksums are 32-bit FNV-1a}
  - {name: checksum_factor, value: 0x01000193, size: 4}
  - {name: ser_channels, value: 0x8C000000, size: 4, doc: A multiplexer channel and one selector channel}
  - {name: ser_wait_code, value: 0xF05, size: 4, source: Chapter 8, doc: The PSW's address once a whole record is written}
records:
  - name: described_record
    doc: A record behind its descriptor word, as in files of error records and of checkpoints.
    fields:
      - {size: 2, name: length, type: uint, doc: "Its bytes, with this word"}
      - {size: 2, type: reserved}
      - {size: length - 4, name: data, type: bytes, doc: The record}
  - name: ser_record
    doc: A record entry of SYS1.LOGREC.
    source: Appendix G
    inferred: The figure was partly legible. The sizes are the text's, and the version and model are taken to be binary.
    framing: rdw
    select: kind
    fields:
      - {at: 0, size: 3, name: label, type: text, const: SER, doc: Marks the record}
      - {at: 3, size: 1, name: version, type: uint, doc: 0 for SER0 and 1 for SER1}
      - {at: 4, size: 1, name: model, type: uint, doc: The System/360 model}
      - {at: 5, size: 1, name: kind, type: uint, enum: ser_kind, doc: What failed}
      - at: 6
        size: 2
        name: state
        type: flags
        doc: What became of the record and the system
        bits:
          - {bit: 1, name: incomplete, doc: The record is not whole}
          - {bit: 2, name: unknown_unit, doc: No UCB has the unit's address}
          - {bit: 3, name: continued, doc: The system could go on}
          - {bit: 4, name: in_scheduler, doc: The scheduler was in control}
          - {bit: 8, name: no_program_data, doc: The program's name had been overlaid}
      - {at: 8, size: 4, name: date, type: packed, signed: false, doc: The year and the day}
      - {at: 12, size: 4, name: time, type: bytes, doc: The digits HHMMSSth}
      - {at: 16, size: 8, name: program, type: text, doc: The program that was running}
    variants:
      - name: machine_check
        when: [machine_check]
        fields:
          - {at: 24, size: 8, name: psw, type: bytes, doc: The machine-check old PSW}
          - {size: 2, name: active_units, type: uint, count: 10, doc: The devices that were busy}
          - {size: 4, name: channels, type: uint, doc: "Four bits for each channel: present, selector, fast, storage"}
          - {size: 4, name: registers, type: uint, count: 16, doc: The general registers}
          - {size: 8, name: floats, type: uint, count: 4, doc: The floating-point registers}
          - {size: 8, name: register_parities, type: bytes, doc: The general registers that had bad parity}
          - {size: 4, name: float_parities, type: bytes, doc: The same for the floating-point registers}
          - {size: rest, name: logout, type: bytes, doc: The CPU's logout from X'80' on}
      - name: channel_error
        when: [channel_error]
        fields:
          - {at: 24, size: 8, name: first_ccw, type: bytes, doc: The start of the failing chain}
          - {size: 8, name: failing_ccw, type: bytes, doc: The CCW in use}
          - {size: 8, name: csw, type: bytes, doc: The channel status word}
          - {size: 2, name: active_units, type: uint, count: 10, doc: The devices that were busy}
          - {size: 4, name: channels, type: uint, doc: As in a machine-check record}
          - {size: 2, name: unit, type: uint, doc: The channel and the unit}
          - {size: 2, type: reserved}
          - {size: rest, name: logout, type: bytes, doc: The channel's logout}
  - name: checkpoint_record
    doc: A record of a checkpoint file. Each entry is a header, core images, overlay records and a supervisor record.
    source: Appendix H
    inferred: >-
      The figures were not legible, so the layouts are our own. The text gives the order, the header's 400 bytes
      padded with ones, and that storage is written from the top down. There are no data set descriptors.
    framing: rdw
    select: part
    fields:
      - {at: 0, size: 1, name: part, type: uint, enum: checkpoint_part, doc: Which record this is}
    variants:
      - name: header
        when: [header]
        size: 400
        fields:
          - {at: 1, size: 13, name: label, type: text, const: LOMMON CHKPT, doc: Marks the file}
          - {size: 2, name: version, type: uint, doc: The format's version}
          - {size: 16, name: checkid, type: text, label: CHECKID, doc: The checkpoint's identification}
          - {size: 8, name: program, type: text, doc: The step's first program}
          - {size: 4, name: number, type: uint, doc: How many checkpoints the step has taken}
          - {size: 4, name: storage, type: uint, doc: Bytes of storage}
          - {size: 352, type: reserved, fill: 0xFF}
      - name: core_image
        when: [core_image]
        fields:
          - {at: 1, size: 3, name: address, type: uint, doc: Where the bytes belong. Storage that has no record is zero}
          - {size: rest, name: data, type: bytes, doc: The bytes}
      - name: overlay
        when: [overlay]
        size: 16
        fields:
          - {at: 1, size: 3, type: reserved}
          - {size: 8, name: name, type: text, doc: The module}
          - {size: 4, name: checksum, type: uint, doc: "Of each segment in turn, as it is when loaded at address 0"}
      - name: supervisor
        when: [supervisor]
        size: 116
        fields:
          - {at: 1, size: 3, type: reserved}
          - {size: 8, name: psw, type: uint, doc: The PSW after CHKPT}
          - {size: 4, name: registers, type: uint, count: 16, doc: The general registers}
          - {size: 8, name: floats, type: uint, count: 4, doc: The floating-point registers}
          - {size: 4, name: interval, type: uint, doc: Timer units left of the task's interval}
          - {size: 4, name: checksum, type: uint, doc: "Of the entry's records without their descriptor words, with this field 0"}
tables:
  - name: ser_models
    doc: The models that have system environment recording, and the bytes that each logs out.
    source: Appendix G
    columns:
      - {name: model, type: uint, size: 1}
      - {name: cpu_logout, type: uint, size: 2}
      - {name: channel_logout, type: uint, size: 2}
    rows:
      - [40, 256, 0]
      - [50, 164, 48]
      - [65, 176, 24]
      - [75, 152, 24]
messages:
  - name: supervisor_messages
    inferred: The manual gives IFBF05W. The other numbers are the customary ones, in our own words.
    entries:
      - {id: IFBF05W, name: machine_error, text: "MACHINE ERROR. RELOAD OS/360", doc: An error was recorded and the system has stopped}
      - {id: IHJ000I, name: checkpoint_refused, text: "CHECKPOINT NOT TAKEN: {cause}", doc: CHKPT returns 8 or 12}
      - {id: IHJ004I, name: checkpoint_taken, text: "CHECKPOINT {checkid} TAKEN", doc: The entry is in the file}
      - {id: IHJ008I, name: restarted, text: "{program} RESTARTED AT CHECKPOINT {checkid}", doc: CHKPT returns 4}
