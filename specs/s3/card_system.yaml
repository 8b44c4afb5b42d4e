spec: s3
title: System Initialization and Device Counter Logout
source: SY21-0522, Parts I and III
constants:
  - {name: communication_area_address, value: 0x100, doc: Where the card system keeps its communication area.}
  - {name: device_counters_address, value: 0xB00, doc: Where Device Counter Logout keeps the counters.}
  - name: initialized_halt
    bytes: F07C63
    doc: What System Initialization leaves at address 0.
    inferred: The original ends in IBM's loader. This is a halt that shows EJ.
  - name: standard_chain
    text: "1234567890#@/STUVWXYZ&,%JKLMNOPQR-$*ABCDEFGHI+.'"
    doc: The chain image when neither a card nor earlier storage gives one.
    inferred: The original has no default.
  - name: standard_storage_size
    value: 0x7F
    size: 1
    doc: The size code when neither a card nor earlier storage gives one.
    inferred: The original has no default. This is 32K, the largest.
  - {name: month_codes, text: "1234567890-}", doc: "Column 94 of the W card, from January."}
  - name: day_codes
    text: "ABCDEFGHI}JKLMNOPQR89STUVWXYZ12"
    doc: Column 95 of the W card, from the first of the month.
    inferred: The text at hand gives O-R for days 10 to 19. These are the ten codes that end with R.
tables:
  - name: hammer_echoes
    doc: >
      The print position of a hammer echo check. An address from `first` to `last` in the printer's
      data address register counts on from `position`. Zero stays zero, and any other address
      becomes X'FF'.
    source: SY21-0522, Error Recording
    columns:
      - {name: first, type: uint, size: 1}
      - {name: last, type: uint, size: 1}
      - {name: position, type: uint, size: 1}
    rows:
      - [0x94, 0xFF, 1]
      - [0x80, 0x87, 109]
      - [0x7C, 0x7F, 117]
      - [0x8C, 0x93, 121]
      - [0x88, 0x8B, 129]
  - name: counter_titles
    doc: The 13 counters of the binary synchronous adapter, in their order.
    columns:
      - {name: name, type: text}
      - {name: title, type: text}
    rows:
      - [blocks_sent, TEXT BLOCKS SENT]
      - [blocks_received, TEXT BLOCKS RECEIVED]
      - [naks_received, NAKS RECEIVED]
      - [data_checks, DATA CHECKS]
      - [forward_aborts, FORWARD ABORTS]
      - [aborts, ABORTS]
      - [transmit_checks, ADAPTER CHECKS ON TRANSMIT]
      - [receive_checks, ADAPTER CHECKS ON RECEIVE]
      - [invalid_replies, INVALID REPLIES]
      - [enqs_received, ENQS RECEIVED]
      - [lost_data, LOST DATA COUNT]
      - [disconnect_timeouts, DISCONNECT TIMEOUTS]
      - [receive_timeouts, TIMEOUTS DURING RECEIVE DATA]
records:
  - name: communication_area
    size: 224
    doc: The card system's storage from X'100' to X'1DF', which lasts from one program to the next.
    source: SY21-0522, Part I, Section 3
    fields:
      - {at: 0x00, size: 120, name: chain, type: bytes, label: CHAIN0, doc: "The print chain: 120 characters, or 48 and then blanks."}
      - {at: 0x78, size: 6, name: date, type: text, label: DATE0, doc: The date as mmddyy.}
      - {at: 0x78, size: 6, name: date_number, type: zoned, redefines: date, doc: "The same, if it is a number."}
      - {at: 0x7E, size: 1, name: storage_size, type: uint, label: SIZE0, doc: The left byte of the highest address.}
      - {at: 0x7F, size: 1, name: indicators, type: uint, label: IND0, doc: The eight external indicators., inferred: U1 is the leftmost bit.}
      - {at: 0x80, size: 4, name: errors, type: record, record: error_entry, count: 8, label: ENVIR0, doc: The last eight I/O errors.}
      - {at: 0xA0, size: 10, name: hammer_echoes, type: bytes, doc: The right byte of the printer's data address at its last ten hammer echo checks.}
      - {at: 0xAA, size: 8, type: reserved}
      - {at: 0xB2, size: 46, name: copyright, type: text, doc: The number and the copyright of the running program.}
  - name: error_entry
    size: 4
    doc: An I/O error.
    fields:
      - {size: 1, name: q, type: uint, doc: The Q byte of the last SIO.}
      - {size: 1, name: r, type: uint, doc: Its R byte.}
      - {size: 2, name: sense, type: bytes, doc: The device's status.}
  - name: error_history_card
    size: 96
    framing: cards
    fill: 0x40
    doc: The W card, which System Initialization punches. The date is printed on it too.
    source: SY21-0522, Part I, Punched Card
    fields:
      - {columns: 1, name: id, type: text, default: W, doc: W.}
      - {columns: 2-65, name: errors, type: text, doc: "The last eight I/O errors, in hex."}
      - {columns: 66-77, name: hammer_echoes, type: text, doc: "The print positions of six hammer echo checks, in hex."}
      - {columns: 78-93, type: reserved}
      - {columns: 94, name: month, type: text, doc: "The month's code. The date is blank unless storage held six digits."}
      - {columns: 95, name: day, type: text, doc: "The day's code, or blank if the day is not 1 to 31."}
      - {columns: 96, name: year, type: text, doc: The last digit of the year.}
  - name: device_counters
    size: 26
    doc: What a communications program counted.
    source: SY21-0522, Part III, Section 3
    fields:
      - {size: 2, name: counters, type: uint, count: 13, doc: In the order of the table counter_titles.}
  - name: punched_counter
    size: 5
    fill: 0x40
    doc: A counter on the C card.
    fields:
      - {size: 4, name: value, type: text, doc: In hex.}
      - {size: 1, type: reserved}
  - name: counter_card
    size: 96
    framing: cards
    fill: 0x40
    doc: The C card, which Device Counter Logout punches.
    source: SY21-0522, Part III, Punched Card
    fields:
      - {columns: 1, name: id, type: text, default: C, doc: C.}
      - {columns: 2, type: reserved}
      - {at: 2, size: 5, name: counters, type: record, record: punched_counter, count: 13, doc: In the order of the table counter_titles.}
      - {columns: 68-73, name: date, type: text, doc: The date as mmddyy.}
      - {columns: 74-96, type: reserved}
messages:
  - name: logout_listing
    doc: The listing of Device Counter Logout.
    inferred: The manual says what is listed, and not in what words.
    entries:
      - {id: HEADING, name: heading, text: "BSCA DEVICE COUNTERS  {date}", doc: The first line.}
grammars:
  - name: init
    doc: The control cards of System Initialization.
    source: SY21-0522, Part I
    inferred: The manual names the four cards and gives their values. Their spelling here follows OCL.
    prefix: //
    comments: ["*"]
    statements:
      - verb: IMAGE
        doc: Sets the chain image from the cards that follow, each full but the last.
        operands:
          - name: notation
            doc: How the chain is punched.
            required: true
            words:
              - {word: HEX, value: 2, doc: Two hex digits for each character}
              - {word: CHAR, name: characters, value: 1, doc: The characters themselves}
          - name: length
            doc: The characters on the chain.
            required: true
            words:
              - {word: "48", name: short, value: 48}
              - {word: "048", name: short_padded, value: 48}
              - {word: "120", name: long, value: 120}
      - verb: DATE
        doc: Sets the date.
        operands: [{name: date, type: ocl.day, required: true, doc: "The month, the day and the year."}]
      - verb: CORE
        doc: Sets the size of storage.
        operands:
          - name: size
            doc: In units of 1024 bytes.
            required: true
            words:
              - {word: "08", name: k8, value: 0x1F}
              - {word: "8", name: k8_unpadded, value: 0x1F}
              - {word: "12", name: k12, value: 0x2F}
              - {word: "16", name: k16, value: 0x3F}
              - {word: "24", name: k24, value: 0x5F}
              - {word: "32", name: k32, value: 0x7F}
      - verb: SWITCH
        doc: Sets the external indicators.
        operands:
          - {name: indicators, type: name, length: 8, characters: 01X, required: true, doc: "For each of U1 to U8: 1 on, 0 off, X as it was."}
      - {verb: /*, name: end_of_file, prefix: none, doc: Ends the cards. It may be left out.}
