spec: s3
title: Halts of the disk system
source: The halt guide that comes with SIMH
doc: >-
  A halt shows two characters and waits for a reply: 0 to go on, 1 to try again, 2 for a controlled
  cancel and 3 for an immediate one. An unattended run goes on past an informational halt, and
  cancels at any other.
tables:
  - name: halts
    inferred: Which halts are informational is a choice, and P1 to P4 stand in for halts that are not known.
    columns:
      - {name: code, type: text}
      - {name: replies, type: text}
      - {name: informational, type: bool}
      - {name: meaning, type: text}
    rows:
      - ["62", "013", false, "a punched module fails its check sum or is out of order"]
      - ["63", "03", false, "the library has no such entry"]
      - ["64", "03", false, "an ALLOCATE statement is wrong"]
      - ["65", "03", false, "the pack is not initialized"]
      - ["66", "3", false, "LOAD * could not read its program"]
      - ["67", "03", false, "the pack has no such library"]
      - ["68", "03", false, "the library or its directory is full"]
      - ["69", "3", false, "the library cannot be read or written"]
      - ["6A", "13", false, "a $MAINT control statement is wrong"]
      - ["6C", "03", false, "the pack has too little room"]
      - ["6E", "03", false, "the library already has an entry of that name"]
      - ["6H", "03", false, "the name is that of an entry that may not be replaced"]
      - ["6J", "03", false, "control statements are missing"]
      - ["6Y", "13", false, "a copy within one library needs NEWNAME"]
      - ["6 ", "03", false, "the cards to be copied are not valid"]
      - ["6'", "13", false, "// CEND is missing"]
      - ["70", "3", false, "a procedure has too many overrides"]
      - ["71", "03", false, "an OCL statement is wrongly written"]
      - ["74", "3", false, "/& came before RUN"]
      - ["75", "23", false, "a statement is out of place"]
      - ["76", "03", false, "an OCL statement lacks its //"]
      - ["77", "23", false, "there is no such OCL statement"]
      - ["78", "03", false, "an OCL keyword is unknown"]
      - ["79", "23", false, "a continuation card is missing"]
      - ["7A", "3", false, "a second LOAD or CALL came before RUN"]
      - ["7C", "03", false, "COMPILE came between jobs"]
      - ["7E", "03", false, "DATE came between jobs"]
      - ["7F", "03", false, "FILE came between jobs"]
      - ["7H", "03", false, "SWITCH came between jobs"]
      - ["7J", "23", false, "READER came within a step"]
      - ["7U", "3", false, "RUN came with no LOAD or CALL"]
      - ["7-", "0", true, "PARTITION was ignored, as there is one program level"]
      - ["81", "23", false, "a LOAD statement is wrong"]
      - ["84", "23", false, "a CALL statement is wrong"]
      - ["85", "23", false, "a step has a second SWITCH"]
      - ["86", "23", false, "a SWITCH statement is wrong"]
      - ["88", "13", false, "the procedure was not found"]
      - ["8C", "23", false, "a step has a second DATE"]
      - ["8E", "23", false, "the date is wrong"]
      - ["8H", "3", false, "procedures are nested more than nine deep"]
      - ["90", "0", true, "PAUSE between steps"]
      - ["91", "0", true, "PAUSE within a step"]
      - ["92", "23", false, "a step has a second COMPILE"]
      - ["93", "23", false, "a COMPILE statement is wrong"]
      - ["98", "23", false, "a LOG statement is wrong"]
      - ["9P", "23", false, "a FORMS statement is wrong"]
      - ["A0", "23", false, "a FILE statement is wrongly written"]
      - ["A1", "23", false, "a FILE keyword is wrong"]
      - ["A2", "23", false, "a FILE parameter is wrong"]
      - ["A7", "23", false, "an IMAGE statement or its cards are wrong"]
      - ["EJ", "0", true, "end of job"]
      - ["H0", "023", false, "the program has turned on halt indicator 0"]
      - ["H1", "023", false, "the program has turned on halt indicator 1"]
      - ["H2", "023", false, "the program has turned on halt indicator 2"]
      - ["H3", "023", false, "the program has turned on halt indicator 3"]
      - ["H4", "023", false, "the program has turned on halt indicator 4"]
      - ["H5", "023", false, "the program has turned on halt indicator 5"]
      - ["H6", "023", false, "the program has turned on halt indicator 6"]
      - ["H7", "023", false, "the program has turned on halt indicator 7"]
      - ["H8", "023", false, "the program has turned on halt indicator 8"]
      - ["H9", "023", false, "the program has turned on halt indicator 9"]
      - ["HC", "3", false, "the program was not found"]
      - ["HP", "3", false, "the program does not fit in storage"]
      - ["HU", "3", false, "the source program was not found"]
      - ["HY", "0", true, "a checkpoint was taken"]
      - ["H ", "023", true, "a restart was requested"]
      - ["H'", "3", false, "the pack is not initialized"]
      - ["JC", "3", false, "the program cannot run"]
      - ["JJ", "3", false, "the pack has no object library"]
      - ["L ", "013", false, "a library may not change while its pack has an active checkpoint"]
      - ["LU", "123", false, "the wrong pack, deck or tape is mounted"]
      - ["P1", "03", false, "the linkage editor cannot use its input"]
      - ["P2", "3", false, "the link has failed"]
      - ["P3", "3", false, "the source program has errors"]
      - ["P4", "3", false, "the run has too many steps"]
      - ["PU", "3", false, "two FILE statements have the same name"]
      - ["UE", "13", false, "the pack is not the one that FILE names"]
      - ["UU", "3", false, "the pack is not available"]
constants:
  - {name: end_of_job_halt, text: EJ, doc: A program that shows this has ended}
  - {name: checkpoint_halt, text: HY, doc: Shown after each checkpoint}
  - {name: restart_halt, text: "H ", doc: Shown before a restart}
  - {name: wrong_medium_halt, text: LU, doc: "Shown when a restart finds another pack, deck or tape", inferred: The manual does not name the halt.}
