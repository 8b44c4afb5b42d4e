spec: dos
title: DOS/360 input and output tables
source: Y24-5017, Figures 17 to 26 and 36
constants:
  - {name: no_entry, value: 0xFF, size: 1, source: Figure 21, doc: A pointer that leads to no entry}
  - {name: ignored_unit, value: 0xFE, size: 1, doc: The PUB pointer of a unit assigned IGN, inferred: The text of Figure 19 is lost.}
  - {name: system_unit_count, value: 11, size: 1, source: Section 3, doc: "The LUBs of the system class, SYSRDR to SYSFGI"}
  - {name: channel_count, value: 7, size: 1, source: Figure 17, doc: The channels that FOCL has a byte for}
  - {name: end_of_data_card, text: /*, doc: What the card that ends a file starts with}
  - {name: end_of_job_card, text: /&, doc: What the card that ends a job starts with}
  - {name: seven_track_mode, value: 0x90, size: 1, source: Figure 27, doc: The usual mode of a 7-track drive}
  - {name: nine_track_mode, value: 0xC0, size: 1, source: Figure 27, doc: The usual mode of a 9-track drive}
  - {name: list_record_size, value: 121, source: Figure 23, doc: "A SYSLST record on tape or disk: a carriage code and a line"}
  - {name: next_line_code, text: " ", doc: The carriage code of most SYSLST records}
  - {name: new_page_code, text: "1", doc: The carriage code of a SYSLST record that starts a page}
  - {name: stacker_code, text: V, doc: What leads a SYSPCH record on tape or disk}
  - {name: volume_trailer, text: EOV1, doc: What the label that CLOSE writes on a tape starts with, inferred: Later releases wrote one.}
  - {name: usual_warning_count, value: 1000, size: 2, source: Section 3, doc: A DIB's warning count if SYSFIL gives none}
enums:
  - name: character_set_command
    source: Section 4
    doc: The commands of the universal character set that recovery lets a plain printer reject.
    values:
      - {value: 0x73, name: block_data_check, doc: Unprintable codes are to be no error}
      - {value: 0xEB, name: enable_load, doc: Comes before a new character set}
  - name: device_type
    source: Figure 26
    doc: What a PUB's device is.
    values:
      - {value: 0x00, name: console, doc: "1052"}
      - {value: 0x10, name: reader_2501, doc: "2501"}
      - {value: 0x11, name: reader_2540, doc: 2540 reader}
      - {value: 0x20, name: punch_2520, doc: 2520B2 or 2520B3}
      - {value: 0x21, name: punch_2540, doc: 2540 punch}
      - {value: 0x22, name: punch_1442, doc: 1442N2}
      - {value: 0x30, name: read_punch_1442, doc: 1442N1}
      - {value: 0x31, name: read_punch_2520, doc: 2520B1}
      - {value: 0x40, name: printer_1403, doc: 1403 or 1404}
      - {value: 0x41, name: printer_1443, doc: 1443 or 1445}
      - {value: 0x42, name: printer_ucs, doc: 1403 with the universal character set}
      - {value: 0x50, name: tape, doc: "2400"}
      - {value: 0x60, name: disk, doc: "2311"}
      - {value: 0x61, name: data_cell, doc: "2321"}
      - {value: 0xD0, name: line_2701, doc: "2701"}
      - {value: 0xD1, name: line_2702, doc: "2702"}
      - {value: 0xFF, name: unsupported, doc: Any other device}
  - name: unit_class
    source: Figure 36
    doc: The two series of symbolic units.
    values:
      - {value: 0, name: system, doc: SYSRDR and its like}
      - {value: 1, name: programmer, doc: SYS000 and up}
flags:
  - name: owners
    size: 1
    source: Figures 18 and 24
    doc: The partitions that have a device or a JIB.
    bits:
      - {bits: 0-4, name: mode, doc: "In a PUB, the standard tape mode: all ones if it is no tape, and zero if the device is down"}
      - {bit: 5, name: background, doc: BG}
      - {bit: 6, name: foreground_1, doc: F1}
      - {bit: 7, name: foreground_2, doc: F2}
records:
  - name: ccb
    size: 16
    source: Figure 36
    doc: A command control block, with which a program asks for a channel program to be run.
    inferred: The figure's text is lost. The bits are those of release 26 and of the 1966 CCB macro.
    fields:
      - {at: 0, size: 2, name: residual_count, type: uint, doc: The bytes that the last CCW did not move}
      - at: 2
        size: 1
        name: communication
        type: flags
        doc: What the supervisor reports, and what the program asks for
        bits:
          - {bit: 0, name: complete, doc: "The traffic bit, which WAIT tests"}
          - {bit: 1, name: end_of_file, doc: /* or /& was read on SYSRDR or SYSIPT}
          - {bit: 2, name: unrecoverable_error, doc: An error was passed back to the program}
          - {bit: 3, name: accept_errors, doc: An unrecoverable error is not to cancel the program}
          - {bit: 4, name: return_data_checks, doc: Data checks are passed back}
          - {bit: 5, name: post_at_device_end, doc: "Post at device end, not channel end"}
          - {bit: 6, name: return_disk_checks, doc: A disk's data checks are passed back}
          - {bit: 7, name: own_error_routine, doc: The supervisor is to attempt no recovery}
      - at: 3
        size: 1
        name: conditions
        type: flags
        doc: What error recovery found
        bits:
          - {bit: 0, name: count_check, doc: A data check in a count area}
          - {bit: 1, name: track_overrun, doc: A record did not fit its track}
          - {bit: 2, name: end_of_cylinder, doc: A multiple-track command ran off the cylinder}
          - {bit: 3, name: data_check, doc: A data check}
          - {bit: 4, name: no_record_found, doc: A search failed}
          - {bit: 5, name: retry_no_record, doc: The program wants a failed search treated as an error}
          - {bit: 6, name: channel_9, doc: The printer passed channel 9}
          - {bit: 7, name: chain_retry, doc: The program wants a retry to start at the failing CCW}
      - {at: 4, size: 1, name: unit_status, type: uint, doc: The first status byte of the CSW}
      - {at: 5, size: 1, name: channel_status, type: uint, doc: The second}
      - {at: 6, size: 1, name: class, type: uint, enum: unit_class, doc: The symbolic unit's series}
      - {at: 7, size: 1, name: unit, type: uint, doc: Its number in that series}
      - {at: 8, size: 1, type: reserved}
      - {at: 9, size: 3, name: ccw_address, type: uint, doc: The channel program}
      - at: 12
        size: 1
        name: options
        type: flags
        doc: Flags for the supervisor
        bits: [{bit: 2, name: sense_ccw, doc: A sense CCW follows the CCB}]
      - {at: 13, size: 3, name: csw_address, type: uint, doc: 8 more than the address of the last CCW used}
  - name: tecb
    size: 4
    source: SVC 24
    doc: A timer event control block. It is also all that WAIT sees of a CCB.
    fields:
      - {at: 0, size: 2, type: reserved}
      - {at: 2, size: 1, name: event, type: flags, doc: The traffic bit's byte, bits: [{bit: 0, name: complete, doc: The event has come}]}
      - {at: 3, size: 1, type: reserved}
  - name: pub
    size: 8
    source: Figure 18
    doc: A physical unit block, one for each device, in the order of channel and priority.
    fields:
      - {at: 0, size: 1, name: channel, type: uint, default: 0xFF, doc: "X'FF' in an unused entry"}
      - {at: 1, size: 1, name: unit, type: uint, doc: The device's number on the channel}
      - {at: 2, size: 1, name: queue, type: uint, default: 0xFF, doc: Its first CHANQ entry}
      - {at: 3, size: 1, name: errors, type: uint, doc: "A tape's TEB, or else a count of errors"}
      - {at: 4, size: 1, name: device_type, type: uint, enum: device_type, doc: What it is}
      - {at: 5, size: 1, name: mode, type: uint, doc: A tape's mode}
      - at: 6
        size: 1
        name: state
        type: flags
        doc: The channel scheduler's flags
        bits:
          - {bit: 0, name: busy, doc: A channel program is running}
          - {bit: 1, name: switchable, doc: It is on two channels}
          - {bit: 2, name: end_of_job, doc: /& has been read}
          - {bit: 3, name: error_queued, doc: An error waits for recovery}
          - {bit: 4, name: intervention, doc: It waits for the operator}
          - {bit: 5, name: device_end, doc: Device end has come}
          - {bit: 6, name: burst, doc: It holds the multiplexor channel while it works}
          - {bit: 7, name: seven_track, doc: It is a 7-track drive}
      - {at: 7, size: 1, name: owners, type: flags, flags: owners, doc: Job control's flags}
  - name: lub
    size: 2
    source: Figures 17 and 19
    doc: A logical unit block, one for each symbolic unit.
    fields:
      - {at: 0, size: 1, name: device, type: uint, default: 0xFF, doc: "Its PUB's number; X'FF' if unassigned, X'FE' if ignored"}
      - {at: 1, size: 1, name: jib, type: uint, default: 0xFF, doc: "Its first JIB's number, or X'FF'"}
  - name: jib
    size: 4
    source: Figure 24
    doc: A job information block, which holds an assignment that is not in force, or an extent.
    fields:
      - {at: 0, size: 1, name: device, type: uint, doc: A PUB's number}
      - {at: 1, size: 1, name: saved_jib, type: uint, doc: The second byte of a stored LUB}
      - at: 2
        size: 1
        name: kind
        type: flags
        doc: What it holds, and for whom
        bits:
          - {bit: 0, name: stored_standard, doc: The standard assignment under a temporary one}
          - {bit: 1, name: alternate, doc: An alternate tape}
          - {bit: 2, name: disk_extent, doc: A 2311 extent}
          - {bit: 3, name: cell_extent, doc: A 2321 extent}
          - {bit: 4, name: standard, doc: It outlasts the job}
          - {bit: 5, name: background, doc: BG's}
          - {bit: 6, name: foreground_1, doc: F1's}
          - {bit: 7, name: foreground_2, doc: F2's}
      - {at: 3, size: 1, name: chain, type: uint, default: 0xFF, doc: "The next JIB, or X'FF'"}
  - name: chanq
    size: 4
    source: Figure 21
    doc: An entry of the channel queue.
    fields:
      - {at: 0, size: 1, name: chain, type: uint, default: 0xFF, doc: "The device's next entry or the next free one, or X'FF'"}
      - {at: 1, size: 3, name: ccb, type: uint, doc: The CCB's address}
  - name: teb
    size: 6
    source: Figure 20
    doc: A tape error block.
    inferred: The figure's text is lost. The counts are those of later releases.
    fields:
      - {size: 1, name: retries, type: uint, doc: Retries of the present error}
      - {size: 1, name: permanent_reads, type: uint, doc: Reads that failed for good}
      - {size: 1, name: read_errors, type: uint, doc: Reads that were retried}
      - {size: 1, name: write_errors, type: uint, doc: Writes that were retried}
      - {size: 1, name: erase_gaps, type: uint, doc: Gaps erased to pass bad tape}
      - {size: 1, name: noise_records, type: uint, doc: Blocks too short to be data}
  - name: dib
    size: 24
    source: Figure 23
    doc: A disk information block, one each for SYSLNK, SYSIN, SYSPCH and SYSLST.
    fields:
      - {at: 0, size: 2, name: bin, type: uint, label: BB, doc: Zero on a 2311}
      - {at: 2, size: 2, name: cylinder, type: uint, label: CC, doc: Of the next record}
      - {at: 4, size: 2, name: head, type: uint, label: HH, doc: Of the next record}
      - {at: 6, size: 1, name: record, type: uint, label: R, doc: The next record; 0 while the file is closed}
      - {at: 7, size: 1, name: key_length, type: uint, label: K, doc: Zero}
      - {at: 8, size: 2, name: data_length, type: uint, label: DD, doc: Of each record}
      - {at: 10, size: 2, name: end_bin, type: uint, doc: Zero on a 2311}
      - {at: 12, size: 2, name: end_cylinder, type: uint, doc: Of the extent's last track}
      - {at: 14, size: 2, name: end_head, type: uint, doc: Of the extent's last track}
      - {at: 16, size: 1, name: end_record, type: uint, doc: The records on a track}
      - {at: 17, size: 1, name: upper_head, type: uint, label: U.L., doc: The last head used on a cylinder}
      - {at: 18, size: 1, name: lower_head, type: uint, label: L.L., doc: The first}
      - {at: 19, size: 2, name: warning_count, type: uint, label: R.C., doc: The room at which the operator is warned}
      - {at: 21, size: 3, type: reserved}
messages:
  - name: device_messages
    source: Section 4 and Appendix F
    doc: What error recovery tells the operator. The unit, the device and its status follow.
    entries:
      - {id: 0P08A, name: intervention_required, text: INTERV REQ, doc: The device is not ready or has run out}
      - {id: 0P09I, name: bus_out_check, text: BUSOUT CHK, doc: The device got bad parity}
      - {id: 0P10I, name: equipment_check, text: EQUIP CHK, doc: The device failed}
      - {id: 0P11I, name: data_check, text: DATA CHECK, doc: The medium cannot be read there}
      - {id: 0P14I, name: overrun, text: OVERRUN, doc: The channel was too slow}
      - {id: 0P17I, name: file_protected, text: FILE PROT, doc: The medium may not be written}
      - {id: 0P18I, name: command_reject, text: COMM REJCT, doc: The device has no such command}
      - {id: 0P19I, name: undetermined, text: UNDETR ERR, doc: The sense bytes name no cause}
      - {id: 0P21I, name: no_record_found, text: NO REC FND, doc: A search failed}
      - {id: 0P24I, name: program_check, text: PROG CHECK, doc: A CCW is wrongly made}
      - {id: 0P25I, name: protection_check, text: PROT CHECK, doc: A read would store outside the partition}
      - {id: 0P26I, name: invalid_seek, text: INVAL SEEK, doc: The pack has no such track}
      - {id: 0P29I, name: load_point, text: BK INTO LP, doc: The tape was moved back past its start}
      - {id: 0P31I, name: not_operational, text: DVC NOT OP, doc: No such device is attached}
