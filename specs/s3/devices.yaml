spec: s3
title: System/3 devices
source: The SIMH emulator and its guide, and Henk Stegeman's 5424 for it
doc: >-
  SIO starts a device, LIO loads one of its registers, SNS stores a register or its status, and TIO
  and APL test it. The Q byte names the device and, in N, the command, register or test.
enums:
  - name: device
    doc: The left half of an I/O instruction's Q byte.
    values:
      - {value: 0x0, name: switches, doc: The processing unit's data switches}
      - {value: 0x1, name: console, doc: "5471 printer-keyboard: M is 0 for the keyboard, 1 for the printer"}
      - {value: 0x5, name: card_1442, doc: 1442 card read punch}
      - {value: 0x6, name: tapes_1_2, doc: 3410 tape drives 1 and 2}
      - {value: 0x7, name: tapes_3_4, doc: 3410 tape drives 3 and 4}
      - {value: 0xA, name: disk_1, doc: "5444 drive 1: M is 0 for the removable pack, 1 for the fixed"}
      - {value: 0xB, name: disk_2, doc: 5444 drive 2}
      - {value: 0xE, name: printer, doc: "1403 or 5203 printer: M picks the 5203's carriage"}
      - {value: 0xF, name: mfcu, doc: "5424 card unit: M is 0 for the primary hopper, 1 for the secondary"}
  - name: device_test
    doc: N of TIO and APL. Any other N asks whether some part of the device is busy.
    values:
      - {value: 0, name: not_ready, doc: "Not ready, or an error is outstanding"}
      - {value: 2, name: busy}
      - {value: 4, name: scan_found, doc: "5444 only: the last scan succeeded"}
  - name: console_register
    doc: N of the 5471's LIO and SNS.
    values:
      - {value: 0, name: character, doc: "LIO: the left byte is the character to print"}
      - {value: 1, name: status}
      - {value: 3, name: diagnostic, doc: Always zero here}
  - name: card_1442_command
    doc: N of the 1442's SIO.
    values:
      - {value: 0, name: feed}
      - {value: 1, name: read}
      - {value: 2, name: punch_and_feed}
      - {value: 3, name: read_binary, doc: "Column binary; as in SIMH, it reads the card's 80 bytes"}
      - {value: 4, name: punch}
  - name: card_1442_register
    doc: N of the 1442's LIO and SNS.
    values:
      - {value: 0, name: count, doc: 128 less the columns to punch}
      - {value: 3, name: status}
      - {value: 4, name: data_address}
  - name: mfcu_register
    doc: N of the 5424's LIO and SNS.
    values:
      - {value: 3, name: status}
      - {value: 4, name: print_address}
      - {value: 5, name: read_address}
      - {value: 6, name: punch_address}
  - name: printer_command
    doc: N of the printer's SIO. R is the lines to space, 0 to 3, or the line to skip to.
    values:
      - {value: 0, name: space}
      - {value: 2, name: print_and_space}
      - {value: 4, name: skip}
      - {value: 6, name: print_and_skip}
  - name: printer_register
    doc: N of the printer's LIO and SNS.
    values:
      - {value: 0, name: lines, doc: "A byte for each carriage: the form length for LIO, the current line for SNS"}
      - {value: 3, name: status}
      - {value: 4, name: image_address, doc: The chain image}
      - {value: 6, name: data_address}
  - name: disk_command
    doc: N of the 5444's SIO.
    values:
      - {value: 0, name: seek}
      - {value: 1, name: read}
      - {value: 2, name: write}
      - {value: 3, name: scan}
  - name: disk_transfer
    doc: R of the 5444's read and write.
    values:
      - {value: 0, name: data}
      - {value: 1, name: identifier, doc: "Read a sector's identifier, or format a track"}
      - {value: 2, name: diagnostic, doc: Read only}
      - {value: 3, name: verify, doc: "Read only, storing nothing"}
  - name: disk_scan
    doc: R of the 5444's scan. A byte of X'FF' in storage matches anything.
    inferred: Low and high say how the sector compares with storage.
    values:
      - {value: 0, name: equal}
      - {value: 1, name: low_or_equal}
      - {value: 2, name: high_or_equal}
  - name: disk_register
    doc: N of the 5444's LIO and SNS.
    values:
      - {value: 2, name: status}
      - {value: 3, name: more_status, doc: Always zero here}
      - {value: 4, name: data_address}
      - {value: 6, name: control_address}
  - name: tape_command
    doc: N of the 3410's SIO.
    inferred: >-
      No source for the 3410 was at hand but the drives' Q bytes in SY21-0530 Figure 26. The codes
      follow the other devices and System/360 tapes.
    values:
      - {value: 0, name: control}
      - {value: 1, name: read}
      - {value: 2, name: write}
  - name: tape_control
    doc: R of the 3410's control command.
    inferred: >-
      The codes are those of System/360 tapes.
    values:
      - {value: 0x07, name: rewind}
      - {value: 0x0F, name: unload}
      - {value: 0x17, name: erase_gap}
      - {value: 0x1F, name: write_mark}
      - {value: 0x27, name: back_block}
      - {value: 0x2F, name: back_file}
      - {value: 0x37, name: forward_block}
      - {value: 0x3F, name: forward_file}
  - name: tape_register
    doc: N of the 3410's LIO and SNS.
    inferred: No source was at hand.
    values:
      - {value: 0, name: count, doc: "For LIO the bytes to transfer; for SNS, those transferred"}
      - {value: 2, name: status}
      - {value: 4, name: data_address}
flags:
  - name: device_q
    size: 1
    doc: The Q byte of an I/O instruction.
    bits:
      - {bits: 0-3, name: device, enum: device}
      - {bit: 4, name: m, doc: Which of the device's two parts}
      - {bits: 5-7, name: "n", doc: "The command, register or test"}
  - name: keyboard_control
    size: 1
    doc: R of the 5471 keyboard's SIO.
    bits:
      - {mask: 0x20, name: request_light}
      - {mask: 0x10, name: proceed, doc: The operator may type}
      - {mask: 0x04, name: request_interrupts, doc: The request key interrupts}
      - {mask: 0x02, name: key_interrupts, doc: The other keys interrupt}
      - {mask: 0x01, name: reset, doc: "Clear what is pending, and leave the interrupt level"}
  - name: keyboard_status
    size: 1
    doc: The right byte of the 5471 keyboard's SNS. The left byte is the key.
    bits:
      - {mask: 0x80, name: request_pending}
      - {mask: 0x40, name: end_pending, doc: The end or cancel key is pending}
      - {mask: 0x20, name: cancel_key}
      - {mask: 0x10, name: end_key}
      - {mask: 0x08, name: data_pending}
      - {mask: 0x04, name: return_key}
  - name: typewriter_control
    size: 1
    doc: R of the 5471 printer's SIO.
    bits:
      - {mask: 0x80, name: print}
      - {mask: 0x40, name: carrier_return}
      - {mask: 0x04, name: interrupts, doc: Interrupt when done}
      - {mask: 0x01, name: reset, doc: "Clear what is pending, and leave the interrupt level"}
  - name: typewriter_status
    size: 2
    doc: The 5471 printer's SNS.
    bits:
      - {mask: 0x0080, name: pending, doc: A character or carrier return is done}
  - name: card_1442_control
    size: 1
    doc: R of the 1442's SIO.
    bits:
      - {mask: 0x01, name: second_stacker}
  - name: card_1442_status
    size: 2
    doc: The 1442's SNS.
    inferred: SIMH's code has these in the right byte and its guide in the left. The code is followed.
    bits:
      - {mask: 0x0080, name: read_check}
      - {mask: 0x0040, name: last_card}
      - {mask: 0x0020, name: punch_check}
      - {mask: 0x0008, name: not_ready}
  - name: mfcu_command
    size: 1
    doc: The Q byte of the 5424's SIO. With none of these bits it only feeds a card.
    bits:
      - {mask: 0x04, name: print}
      - {mask: 0x02, name: punch}
      - {mask: 0x01, name: read}
  - name: mfcu_control
    size: 1
    doc: R of the 5424's SIO.
    bits:
      - {mask: 0x80, name: second_print_buffer}
      - {mask: 0x40, name: ipl_mode, doc: Read 64 whole bytes from the card}
      - {mask: 0x20, name: four_lines, doc: "Print four lines on the card, not three"}
      - {mask: 0x04, name: select, doc: "Use `stacker`, not 1 for the primary hopper and 4 for the secondary"}
      - {bits: 6-7, name: stacker, doc: "1, 2 or 3, or 0 for stacker 4"}
  - name: mfcu_status
    size: 2
    doc: The 5424's SNS.
    bits:
      - {mask: 0x2000, name: primary_waiting, doc: A card is in wait station 1}
      - {mask: 0x1000, name: secondary_waiting, doc: A card is in wait station 2}
      - {mask: 0x0080, name: read_check}
      - {mask: 0x0040, name: punch_check}
  - name: disk_status
    size: 2
    doc: The 5444's SNS.
    bits:
      - {mask: 0x8000, name: no_op}
      - {mask: 0x4000, name: intervention, doc: No pack is mounted}
      - {mask: 0x2000, name: no_address_mark}
      - {mask: 0x1000, name: equipment_check}
      - {mask: 0x0800, name: data_check}
      - {mask: 0x0400, name: no_record, doc: The arm is not at such a sector}
      - {mask: 0x0200, name: track_condition}
      - {mask: 0x0100, name: seek_check}
      - {mask: 0x0080, name: scan_equal}
      - {mask: 0x0040, name: cylinder_zero}
      - {mask: 0x0020, name: end_of_cylinder}
      - {mask: 0x0010, name: seek_busy}
      - {mask: 0x0008, name: half_size, doc: A drive of 100 cylinders}
      - {mask: 0x0004, name: overrun}
  - name: tape_status
    size: 2
    doc: The 3410's SNS.
    inferred: No source was at hand.
    bits:
      - {mask: 0x4000, name: wrong_length, doc: The block was not as long as the count}
      - {mask: 0x2000, name: mark, doc: A tape mark was met}
      - {mask: 0x1000, name: off_the_end, doc: Nothing is recorded there}
      - {mask: 0x0800, name: not_ready}
records:
  - name: disk_control_field
    size: 4
    doc: What the 5444's control address points at. A transfer leaves it naming the last sector done.
    fields:
      - {at: 0, size: 1, name: flag, type: uint, label: F, doc: The track's condition}
      - {at: 1, size: 1, name: cylinder, type: uint, label: C, doc: The cylinder}
      - at: 2
        size: 1
        name: place
        type: flags
        label: S
        doc: The place on the cylinder.
        bits:
          - {bit: 0, name: head, doc: The second track}
          - {bits: 1-5, name: sector, doc: 0 to 23}
          - {bit: 7, name: forward, doc: "For a seek: towards higher cylinders"}
      - {at: 3, size: 1, name: count, type: uint, label: "N", doc: "Sectors less one, or the cylinders to seek"}
constants:
  - {name: print_positions, value: 132, doc: The length of the printer's data area}
  - {name: most_spaces, value: 3, size: 1, doc: The most lines that the printer spaces at once}
  - {name: longest_form, value: 112, size: 1, doc: The last line that the printer can skip to}
  - {name: usual_form, value: 66, size: 1, doc: The form length until LIO sets one, inferred: Eleven inches at six lines to the inch.}
  - {name: punch_count_base, value: 128, doc: The 1442's count register holds this less the columns to punch}
  - {name: scan_wildcard, value: 0xFF, size: 1, doc: A byte that a disk scan does not compare}
  - {name: mfcu_columns, value: 96, doc: The columns of the 5424's card}
  - {name: card_1442_columns, value: 80, doc: The columns of the 1442's card}
  - {name: card_print_line, value: 32, doc: The characters in each line that the 5424 prints on a card}
  - {name: second_print_buffer, value: 128, size: 2, doc: How far the 5424's second print buffer lies beyond the first, inferred: It follows the first buffer's four lines.}
  - {name: console_positions, value: 125, doc: The characters in a line of the 5471, inferred: A carriage of 12.5 inches.}
