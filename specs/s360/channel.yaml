spec: s360
title: System/360 channel words
source: Y24-5017 Figures 37, 39 and 40
flags:
  - name: ccw_flags
    size: 1
    source: Figure 37
    doc: How the channel carries out a CCW.
    bits:
      - {bit: 0, name: chain_data, label: CD, doc: The next CCW gives more storage for this command}
      - {bit: 1, name: chain_command, label: CC, doc: The next CCW follows if this one ends normally}
      - {bit: 2, name: suppress_length, label: SLI, doc: A record of another length than the count is no fault}
      - {bit: 3, name: skip, doc: What is read is not stored}
      - {bit: 4, name: interrupt, label: PCI, doc: Interrupt the CPU when this CCW starts}
      - {bits: 5-7, name: unassigned, doc: Must be zero}
  - name: channel_protection
    size: 1
    source: Figures 39 and 40
    doc: The first byte of the CAW and of the CSW.
    bits:
      - {bits: 0-3, name: key, doc: The protection key of the channel program}
      - {bits: 4-7, name: unassigned, doc: Must be zero}
  - name: unit_status
    size: 1
    source: Figure 40
    doc: What a device reports.
    bits:
      - {bit: 0, name: attention, doc: The operator pressed the request key}
      - {bit: 1, name: status_modifier, doc: "A search was satisfied, so the channel skips a CCW"}
      - {bit: 2, name: control_unit_end, doc: The control unit is free again}
      - {bit: 3, name: busy, doc: The device cannot take the command now}
      - {bit: 4, name: channel_end, doc: The data has been moved}
      - {bit: 5, name: device_end, doc: The device has finished}
      - {bit: 6, name: unit_check, doc: A fault that the sense bytes describe}
      - {bit: 7, name: unit_exception, doc: "The end of a file, of a deck or of a page"}
  - name: channel_status
    size: 1
    source: Figure 40
    doc: What the channel reports.
    bits:
      - {bit: 0, name: program_controlled_interruption, label: PCI, doc: A CCW asked for this interruption}
      - {bit: 1, name: incorrect_length, doc: The record's length is not the count}
      - {bit: 2, name: program_check, doc: "The CAW or a CCW is not valid, or names storage that does not exist"}
      - {bit: 3, name: protection_check, doc: The storage's key does not match the CAW's}
      - {bit: 4, name: channel_data_check, doc: Bad parity in the data}
      - {bit: 5, name: channel_control_check, doc: A fault in the channel}
      - {bit: 6, name: interface_control_check, doc: A wrong signal from a device}
      - {bit: 7, name: chaining_check, doc: Data chaining fell behind the device}
  - name: command_code
    size: 1
    source: Figure 37
    doc: What the channel reads in a command. The rest is for the device.
    bits:
      - {bits: 4-7, name: class, enum: command_class, doc: The kind of command}
  - name: device_address
    size: 2
    source: Figure 38
    doc: The end of an I/O instruction's operand address.
    inferred: Bits 0-4 are ignored, as on the models with up to seven channels.
    bits:
      - {bits: 5-7, name: channel, doc: 0 is the multiplexer}
      - {bits: 8-15, name: unit, doc: The control unit and the device}
enums:
  - name: command_class
    source: Figure 37
    doc: The other codes write (ending in binary 01), read (10) or control (11).
    values:
      - {value: 0, name: invalid, doc: A program check}
      - {value: 4, name: sense, doc: Reads the device's sense bytes}
      - {value: 8, name: transfer_in_channel, doc: TIC goes on with the CCW at the data address}
      - {value: 12, name: read_backward, doc: Stores from the data address down}
records:
  - name: ccw
    size: 8
    source: Figure 37
    doc: A channel command word.
    fields:
      - {size: 1, name: command, type: uint, doc: What the device is to do}
      - {size: 3, name: address, type: uint, doc: Where the data is}
      - {size: 1, name: flags, type: flags, flags: ccw_flags, doc: Chaining and other options}
      - {size: 1, type: reserved}
      - {size: 2, name: count, type: uint, doc: Bytes of data. Never 0}
  - name: caw
    size: 4
    source: Figure 39
    doc: The channel address word.
    fields:
      - {size: 1, name: protection, type: flags, flags: channel_protection, doc: The key to use}
      - {size: 3, name: address, type: uint, doc: "The first CCW, on a doubleword boundary"}
  - name: csw
    size: 8
    source: Figure 40
    doc: The channel status word.
    fields:
      - {size: 1, name: protection, type: flags, flags: channel_protection, doc: The key that was used}
      - {size: 3, name: address, type: uint, doc: 8 more than the address of the last CCW used}
      - {size: 1, name: unit_status, type: flags, flags: unit_status, doc: From the device}
      - {size: 1, name: channel_status, type: flags, flags: channel_status, doc: From the channel}
      - {size: 2, name: count, type: uint, doc: What was left of the last CCW's count}
constants:
  - {name: ipl_ccw, bytes: "0200000060000018", doc: "What the load key runs: read 24 bytes to address 0, and chain to the CCW at 8"}
