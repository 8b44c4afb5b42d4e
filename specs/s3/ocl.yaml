spec: s3
title: Operation control language
source: SY21-0530 and the OCL guide of Henk Stegeman's SIMH branch
grammars:
  - name: ocl
    doc: The statements of a System/3 disk job stream.
    inferred: A comma at the end of the operands continues them on the next card.
    prefix: //
    assign: "-"
    comments: ["*"]
    continuation: comma
    types:
      - name: unit
        doc: A disk of a 5444 drive.
        words:
          - {word: R1, doc: The removable disk of drive 1}
          - {word: F1, doc: The fixed disk of drive 1}
          - {word: R2, doc: The removable disk of drive 2}
          - {word: F2, doc: The fixed disk of drive 2}
      - name: member
        doc: The name of a module, source program or procedure.
        type: name
        length: 1-6
        characters: "^."
        first: "A-Z$#@"
      - {name: file_name, type: name, length: 1-8, characters: "^", doc: The name of a file.}
      - name: retain
        doc: How long a library keeps an entry.
        words:
          - {word: T, name: temporary, doc: Until a permanent entry is next added}
          - {word: P, name: permanent, doc: Until it is deleted}
          - {word: R, name: replace, doc: "Permanent, in place of any entry of the same name"}
      - name: day
        doc: A day. The slashes may be left out.
        syntax: "{month}[/]{day}[/]{year}"
        parts:
          - {name: month, type: number, digits: 1-2, range: 1-12}
          - {name: day, type: number, digits: 1-2, range: 1-31}
          - {name: year, type: number, digits: 2, range: 0-99}
      - name: card_device
        doc: A card reader or punch.
        inferred: MFCU1 and MFCU2 name the two hoppers of the 5424.
        words:
          - {word: MFCU, doc: "The 5424, with its usual hopper"}
          - {word: MFCU1, doc: The primary hopper of the 5424}
          - {word: MFCU2, doc: The secondary hopper of the 5424}
          - {word: "1442", name: read_punch, doc: The 1442}
          - {word: CONSOLE, doc: The 5471}
    statements:
      - verb: LOAD
        doc: Starts a step by naming its program.
        operands:
          - name: program
            doc: The load module.
            required: true
            words: [{word: "*", name: reader, doc: A punched module follows the RUN statement}]
            forms: [{name: member, syntax: "{name}", parts: [{name: name, type: member}]}]
          - {name: unit, type: unit, doc: The pack whose object library holds it.}
      - verb: CALL
        doc: Starts a step from a procedure. Statements up to RUN override the procedure's.
        operands:
          - {name: procedure, type: member, required: true, doc: The procedure.}
          - {name: unit, type: unit, required: true, doc: The pack whose source library holds it.}
      - {verb: RUN, doc: Ends the statements of a step and runs its program.}
      - verb: FILE
        doc: Describes a disk file that the program uses.
        exclusive: [[tracks, records]]
        keywords:
          - {name: name, type: file_name, required: true, doc: What the program calls the file.}
          - {name: unit, type: unit, doc: Where its pack is mounted.}
          - {name: pack, type: name, length: 1-6, characters: "^", doc: The name of its pack.}
          - {name: label, type: file_name, doc: "Its name on the pack, if that differs."}
          - {name: tracks, type: number, range: 1-400, doc: Its size in tracks.}
          - {name: records, type: number, range: 1-999999, doc: Its size in records.}
          - {name: location, type: number, range: 8-407, doc: Its first track.}
          - name: retain
            doc: How long the pack keeps it.
            words:
              - {word: T, name: temporary}
              - {word: S, name: scratch}
              - {word: P, name: permanent}
          - {name: date, type: day, doc: The day it was made.}
      - verb: DATE
        doc: Sets the date.
        operands: [{name: date, type: day, required: true, doc: The new date.}]
      - verb: SWITCH
        doc: Sets the external indicators U1 to U8.
        operands:
          - name: settings
            doc: For each indicator, 0 is off, 1 is on and X leaves it.
            type: name
            characters: 01X
            length: 8
            required: true
      - verb: COMPILE
        doc: Tells a compiler where its source is and where its output goes.
        keywords:
          - {name: source, type: member, doc: The source program. Without it the cards follow.}
          - {name: unit, type: unit, doc: The pack whose source library holds it.}
          - {name: object, type: unit, doc: The pack whose object library takes the output.}
      - verb: LOG
        doc: Chooses where statements and messages are logged.
        inferred: ON and OFF resume and suspend the log.
        operands:
          - {name: device, words: [PRINTER, CONSOLE, "ON", "OFF"], required: true, doc: The log.}
      - verb: READER
        doc: Chooses the system input device.
        operands: [{name: device, type: card_device, required: true, doc: The reader.}]
      - verb: PUNCH
        doc: Chooses the system punch.
        operands: [{name: device, type: card_device, required: true, doc: The punch.}]
      - verb: FORMS
        doc: Sets the length of a printed page.
        inferred: The guide shows LENGTH. LINES is taken to mean the same.
        exclusive: [[lines, length]]
        at_least_one: [[lines, length]]
        keywords:
          - {name: length, type: number, range: 1-112, doc: Lines on a page.}
          - {name: lines, type: number, range: 1-112, doc: The same.}
          - {name: device, type: name, doc: The printer.}
      - verb: IMAGE
        doc: Describes the print chain.
        inferred: The sources name the statement and not its operands.
        operands:
          - name: format
            doc: Where the image is.
            required: true
            words:
              - {word: CHAR, name: characters, doc: "On the next cards, as characters"}
              - {word: HEX, doc: "On the next cards, in hex"}
              - {word: MEM, name: member, doc: In a source library}
          - {name: count, type: number, range: 1-240, doc: How many columns it takes.}
          - {name: member, type: member, doc: The source member that holds it.}
          - {name: unit, type: unit, doc: The pack of that member.}
      - verb: PARTITION
        doc: Sets the storage of program level 2.
        inferred: The sources name the statement and not its operand.
        operands:
          - {name: size, type: number, notation: [decimal, k], range: 0-65536, required: true, doc: Bytes.}
      - {verb: HALT, doc: Makes the system halt at the end of each job.}
      - {verb: NOHALT, name: no_halt, doc: Makes it go straight on to the next job.}
      - {verb: PAUSE, doc: Halts so that the operator can act.}
      - {verb: /*, name: end_of_data, prefix: none, doc: Ends a deck of data cards.}
      - {verb: /&, name: end_of_job, prefix: none, doc: Separates two jobs.}
