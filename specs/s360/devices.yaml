spec: s360
title: Commands and sense bytes of System/360 devices
source: Y24-5017 Figure 37
enums:
  - name: device_command
    doc: What every device takes.
    values:
      - {value: 0x03, name: no_operation, doc: Ends at once}
      - {value: 0x04, name: sense, doc: Reads why the last command ended with a unit check}
  - name: reader_command
    doc: The 2540's reader, with the stacker bits at 0.
    values:
      - {value: 0x02, name: read, doc: "Reads a card and feeds the next. With stacker 3 it does not feed"}
      - {value: 0x04, name: sense, doc: Reads the sense byte}
      - {value: 0x23, name: feed, doc: Feeds a card}
  - name: punch_command
    doc: The 2540's punch, with the stacker bits at 0.
    values:
      - {value: 0x01, name: punch, doc: Punches and feeds a card}
      - {value: 0x04, name: sense, doc: Reads the sense byte}
      - {value: 0x09, name: punch_after_read, doc: The same with the punch feed read feature}
  - name: printer_command
    doc: Common commands of the 1403. printer_code describes them all.
    values:
      - {value: 0x01, name: write, doc: Prints and stays on the line}
      - {value: 0x04, name: sense, doc: Reads the sense byte}
      - {value: 0x09, name: write_space_1, doc: "Prints, then moves one line"}
      - {value: 0x0B, name: space_1, doc: Moves one line}
      - {value: 0x11, name: write_space_2, doc: "Prints, then moves two lines"}
      - {value: 0x13, name: space_2, doc: Moves two lines}
      - {value: 0x19, name: write_space_3, doc: "Prints, then moves three lines"}
      - {value: 0x1B, name: space_3, doc: Moves three lines}
      - {value: 0x89, name: write_new_page, doc: "Prints, then skips to channel 1"}
      - {value: 0x8B, name: new_page, doc: Skips to channel 1}
  - name: printer_action
    doc: The last three bits of a 1403's command.
    values:
      - {value: 1, name: write, doc: "Print, then move the paper"}
      - {value: 3, name: control, doc: Move the paper at once}
  - name: console_command
    doc: The 1052.
    values:
      - {value: 0x01, name: write, doc: Types and stays on the line}
      - {value: 0x04, name: sense, doc: Reads the sense byte}
      - {value: 0x09, name: write_line, doc: Types and returns the carrier}
      - {value: 0x0A, name: read, doc: Reads what the operator types}
      - {value: 0x0B, name: alarm, doc: Rings the bell, inferred: "Figure 37 lacks it, but systems use it."}
  - name: tape_command
    doc: The 2400. Codes that end in binary 011 set a mode.
    values:
      - {value: 0x01, name: write, doc: Writes a block}
      - {value: 0x02, name: read, doc: Reads the next block}
      - {value: 0x04, name: sense, doc: Reads six sense bytes}
      - {value: 0x07, name: rewind, doc: Returns to the load point}
      - {value: 0x0C, name: read_backward, doc: "Reads the block before, last byte first"}
      - {value: 0x0F, name: rewind_and_unload, doc: Leaves the drive not ready}
      - {value: 0x17, name: erase_gap, doc: Erases a stretch of tape}
      - {value: 0x1F, name: write_tape_mark, doc: Ends a file}
      - {value: 0x27, name: backspace_record, doc: Moves back over a block or a mark}
      - {value: 0x2F, name: backspace_file, doc: Moves back over the last mark}
      - {value: 0x37, name: forward_space_record, doc: Moves over a block or a mark}
      - {value: 0x3F, name: forward_space_file, doc: Moves over the next mark}
  - name: disk_command
    doc: The 2311. A search or a read may also have the multiple-track bit of disk_code.
    values:
      - {value: 0x01, name: write_special_count_key_data, doc: Writes a record that goes on in the next track}
      - {value: 0x02, name: read_ipl, doc: Reads the data of record 1 on the first track, inferred: "Figure 37 lacks it, but the load key gives it."}
      - {value: 0x04, name: sense, doc: Reads the sense bytes}
      - {value: 0x05, name: write_data, doc: Rewrites the data of the record just found}
      - {value: 0x06, name: read_data, doc: Reads a data area}
      - {value: 0x07, name: seek, doc: Moves to a cylinder and a head}
      - {value: 0x0B, name: seek_cylinder, doc: The same on a 2311}
      - {value: 0x0D, name: write_key_data, doc: Rewrites the key and data of the record just found}
      - {value: 0x0E, name: read_key_data, doc: Reads a key and its data}
      - {value: 0x0F, name: space_record, doc: Passes over a count area}
      - {value: 0x11, name: erase, doc: Erases the rest of the track, inferred: "Figure 37 lacks it, but systems use it."}
      - {value: 0x12, name: read_count, doc: Reads the next count area}
      - {value: 0x13, name: restore, doc: Moves to the first track}
      - {value: 0x15, name: write_record_zero, doc: Writes record 0 and erases the rest of the track}
      - {value: 0x16, name: read_record_zero, doc: Reads all of record 0}
      - {value: 0x17, name: release, doc: Does nothing on a 2311}
      - {value: 0x19, name: write_home_address, doc: Writes the home address and erases the track}
      - {value: 0x1A, name: read_home_address, doc: Reads the home address}
      - {value: 0x1B, name: seek_head, doc: Selects a head}
      - {value: 0x1D, name: write_count_key_data, doc: Writes a new record and erases the rest of the track}
      - {value: 0x1E, name: read_count_key_data, doc: Reads all of the next record}
      - {value: 0x1F, name: set_file_mask, doc: Limits the rest of the channel program}
      - {value: 0x29, name: search_key_equal, doc: Compares a key}
      - {value: 0x2D, name: search_key_data_equal, doc: "Compares a key and its data, but for bytes that are X'FF' in storage"}
      - {value: 0x31, name: search_id_equal, doc: Compares the next identifier}
      - {value: 0x39, name: search_home_address_equal, doc: Compares the track's cylinder and head}
      - {value: 0x49, name: search_key_high, doc: Satisfied by a higher key on the disk}
      - {value: 0x4D, name: search_key_data_high, doc: Satisfied by a higher key and data on the disk}
      - {value: 0x51, name: search_id_high, doc: Satisfied by a higher identifier on the disk}
      - {value: 0x69, name: search_key_equal_or_high, doc: Satisfied by either}
      - {value: 0x6D, name: search_key_data_equal_or_high, doc: Satisfied by either}
      - {value: 0x71, name: search_id_equal_or_high, doc: Satisfied by either}
  - name: write_permission
    source: The file mask of the 2841 control unit, as Hercules reads it
    doc: Which writes a disk channel program may use.
    values:
      - {value: 0, name: records, doc: All but the home address and record 0}
      - {value: 1, name: none, doc: No write}
      - {value: 2, name: updates, doc: Only keys and data in place}
      - {value: 3, name: everything, doc: Every write}
  - name: seek_permission
    source: The file mask of the 2841 control unit, as Hercules reads it
    doc: Which seeks a disk channel program may use.
    values:
      - {value: 0, name: everything, doc: Every seek}
      - {value: 1, name: cylinder, doc: Seek cylinder and seek head}
      - {value: 2, name: head, doc: Seek head}
      - {value: 3, name: none, doc: "No seek, and no move to the next track"}
flags:
  - name: card_code
    size: 1
    doc: The parts of a 2540's command.
    bits:
      - {bits: 0-1, name: stacker, label: SS, doc: Where the card goes. 3 leaves it to a later feed command}
      - {bits: 2-7, name: command, doc: A reader_command or a punch_command}
  - name: printer_code
    size: 1
    doc: The parts of a 1403's command.
    bits:
      - {bit: 0, name: skip, doc: The amount is a channel of the carriage tape}
      - {bits: 1-4, name: amount, doc: "Up to 3 lines, or a channel from 1 to 12"}
      - {bits: 5-7, name: action, enum: printer_action, doc: Whether it prints first}
  - name: tape_code
    size: 1
    doc: The parts of a 2400's command that sets a mode.
    bits:
      - {bits: 0-4, name: mode, label: DDMMM, doc: Density and recording options. With 0 the command does nothing}
  - name: disk_code
    size: 1
    doc: The parts of a 2311's search or read command.
    bits:
      - {bit: 0, name: multiple_track, label: M-T, doc: Go on in the cylinder's next track}
      - {bit: 1, name: high, doc: A search is satisfied if the disk is higher}
      - {bit: 2, name: equal, doc: A search is satisfied if both are equal}
  - name: file_mask
    size: 1
    source: The file mask of the 2841 control unit, as Hercules reads it
    doc: The data of set_file_mask.
    bits:
      - {bits: 0-1, name: writes, enum: write_permission, doc: The writes allowed}
      - {bits: 3-4, name: seeks, enum: seek_permission, doc: The seeks allowed}
  - name: sense
    size: 1
    source: The sense bytes as Hercules gives them
    doc: The first sense byte of every device.
    bits:
      - {bit: 0, name: command_reject, doc: "The device has no such command, or may not do it now"}
      - {bit: 1, name: intervention_required, doc: The device is not ready}
      - {bit: 2, name: bus_out_check, doc: Bad parity from the channel}
      - {bit: 3, name: equipment_check, doc: A fault in the device}
      - {bit: 4, name: data_check, doc: The medium could not be read}
      - {bit: 5, name: overrun, doc: The channel fell behind}
      - {bit: 7, name: seek_check, doc: "On a disk, the track does not exist"}
  - name: tape_sense
    size: 1
    source: The sense bytes as Hercules gives them
    doc: The second sense byte of a 2400.
    bits:
      - {bit: 1, name: ready, doc: A tape is loaded}
      - {bit: 2, name: not_ready, doc: No tape is loaded}
      - {bit: 4, name: load_point, doc: The tape is at its start}
      - {bit: 5, name: writing, doc: The last motion wrote}
      - {bit: 6, name: file_protected, doc: The reel has no write ring}
  - name: disk_sense
    size: 1
    source: The sense bytes as Hercules gives them
    doc: The second sense byte of a 2311.
    bits:
      - {bit: 0, name: count_check, doc: A count area could not be read}
      - {bit: 1, name: track_overrun, doc: The record does not fit on the track}
      - {bit: 2, name: end_of_cylinder, doc: A multiple-track command passed the last head}
      - {bit: 3, name: invalid_sequence, doc: The command may not follow the one before}
      - {bit: 4, name: no_record_found, doc: The track went round twice}
      - {bit: 5, name: file_protected, doc: The file mask forbids the command}
records:
  - name: seek_address
    size: 6
    doc: The data of a 2311's seek.
    fields:
      - {size: 2, name: bin, type: uint, label: BB, doc: 0 on a disk}
      - {size: 2, name: cylinder, type: uint, label: CC, doc: From 0 to 202}
      - {size: 2, name: head, type: uint, label: HH, doc: From 0 to 9}
constants:
  - {name: stacker_deferred, value: 3, size: 1, doc: The stacker of a read that does not feed}
  - {name: print_positions, value: 132, doc: The width of a 1403's line}
  - {name: console_new_line, value: 0x15, size: 1, doc: Returns the 1052's carrier}
  - {name: scan_mask, value: 0xFF, size: 1, doc: A byte that a search of key and data does not compare}
  - {name: tape_sense_length, value: 6, doc: Sense bytes of a 2400}
  - {name: disk_sense_length, value: 6, doc: Sense bytes of a 2311, inferred: Figure 37 reads 4 of them. The last four are zero here.}
  - {name: overflow_record, value: 0x8000, size: 2, source: Hercules' CKD images, doc: "In a count's cylinder, marks a record that goes on in the next track"}
  - {name: form_length, value: 66, size: 1, doc: Lines on a page}
  - {name: overflow_channel, value: 12, size: 1, doc: Spacing past this channel's hole gives a unit exception}
tables:
  - name: carriage_tape
    doc: The line of each channel's hole in the 1403's carriage tape.
    inferred: Each site punched its own tape. This is the one that Hercules assumes.
    columns:
      - {name: channel, type: uint, size: 1}
      - {name: line, type: uint, size: 1}
    rows: [[1, 1], [2, 7], [3, 13], [4, 19], [5, 25], [6, 31], [7, 37], [8, 43], [9, 63], [10, 49], [11, 55], [12, 61]]
