//! The first pass: macros, labels and sizes.

use lommon_asm::engine::{
    Checked, Data, Expression, Extent, Instruction, Scanner, SectionKind, Statement, Value,
    directive,
};
use lommon_field::instruction::Mnemonic;
use lommon_media::cards::Format;
use lommon_specs::asm::{Directive, MacroStatement};
use lommon_specs::s360::instructions::{Layout, Operation, TABLE};

use super::sections::{check_external_name, external_name};
use super::{Assembler, Ccw, DOUBLEWORD, HALFWORD, Work};

/// What a generated statement counts for against the limit on an assembly: about its line.
const GENERATED_SIZE: u64 = 80;

const NO_MACRO_LANGUAGE: &str = "this assembler has no macro language, so it cannot take a macro \
    definition; write out the statements that the macro stands for";

impl Assembler {
    pub(super) fn first_pass(&mut self, mut statements: impl Iterator<Item = Statement>) {
        let mut ended = false;
        while let Some(statement) = statements.next() {
            if macro_statement(&statement) == Some(MacroStatement::MACRO) {
                self.pass_over_definition(statement, &mut statements);
                continue;
            }
            ended = directive(&statement.operation) == Some(Directive::END);
            self.statement(statement);
            if ended {
                break;
            }
        }
        let end = self.program.mark();
        self.last_pool();
        self.program.resume(end);
        let placed = self.place_sections();
        self.program.check(placed);
        self.program.end_first_pass(ended.then_some(statements));
    }

    /// Lists a definition with one error, where each of its lines would otherwise draw its own.
    fn pass_over_definition(
        &mut self,
        header: Statement,
        rest: &mut impl Iterator<Item = Statement>,
    ) {
        self.program.begin(header);
        self.program.check(Err(NO_MACRO_LANGUAGE.into()));
        let mut name = None;
        for statement in rest {
            let is_last = macro_statement(&statement) == Some(MacroStatement::MEND);
            if !statement.is_comment() {
                name.get_or_insert(statement.operation.clone());
            }
            self.program.begin(statement);
            if is_last {
                break;
            }
        }
        self.macros.refused.extend(name);
    }

    fn statement(&mut self, statement: Statement) {
        self.program.begin(statement.clone());
        let expansion = self.macros.expand(&statement).map(|generated| {
            let count = generated.as_ref().map_or(0, Vec::len) as u64;
            self.program.spend(count * GENERATED_SIZE).and(generated)
        });
        match expansion {
            Some(Ok(generated)) => generated.into_iter().for_each(|it| self.statement(it)),
            Some(Err(cause)) => self.program.check_placed(Err(cause)),
            None if statement.is_comment() => {}
            None => {
                let outcome = self.place(&statement);
                self.program.check_placed(outcome);
            }
        }
    }

    fn place(&mut self, statement: &Statement) -> Checked {
        let scanner = &mut self.program.scan(&statement.operands);
        if let Some(mnemonic) = TABLE.find(&statement.operation) {
            return self.instruction(mnemonic, scanner);
        }
        let directive = directive(&statement.operation).ok_or_else(|| self.unknown(statement))?;
        if directive == Directive::TITLE && self.extras.name.is_empty() {
            check_external_name(&statement.label)?;
            self.extras.name.clone_from(&statement.label);
        }
        if let Some(outcome) = self
            .program
            .common_directive(directive, &statement.operands)
        {
            return outcome;
        }
        match directive {
            Directive::CSECT => return self.section(SectionKind::Control),
            Directive::DSECT => return self.section(SectionKind::Dummy),
            Directive::COM => return self.section(SectionKind::Common),
            Directive::LTORG => return self.ltorg(),
            Directive::REPRO => return self.punch(&statement.operands),
            Directive::START => self.start(scanner)?,
            Directive::DC => self.constants(scanner)?,
            Directive::DS => self.storage(scanner)?,
            Directive::CCW => self.ccw(scanner)?,
            Directive::CNOP => self.cnop(scanner)?,
            _ => self.declaration(directive, scanner)?,
        }
        scanner.finish()
    }

    /// Obeys a directive that takes no label.
    fn declaration(&mut self, directive: Directive, scanner: &mut Scanner) -> Checked {
        match directive {
            Directive::USING => {
                let base = Expression::parse(scanner)?;
                scanner.expect(',')?;
                self.program.location();
                self.defer(Work::Using(base, scanner.list(Expression::parse)?));
            }
            Directive::DROP if scanner.is_done() => self.defer(Work::Drop(Vec::new())),
            Directive::DROP => self.defer(Work::Drop(scanner.list(Expression::parse)?)),
            Directive::ENTRY => {
                let position = self.program.sections.len();
                self.defer(Work::Entries(scanner.list(external_name)?, position));
            }
            Directive::EXTRN | Directive::WXTRN => {
                for name in scanner.list(external_name)? {
                    self.external(name, directive == Directive::WXTRN)?;
                }
            }
            Directive::PUNCH => self.punch(&scanner.string()?)?,
            Directive::END if scanner.is_done() => {}
            Directive::END => self.defer(Work::Start(Expression::parse(scanner)?)),
            _ => return Err(self.unknown(self.program.statement())),
        }
        self.program.refuse_label()
    }

    fn unknown(&self, statement: &Statement) -> String {
        let mnemonics = TABLE.mnemonics().iter().map(Mnemonic::name);
        let elsewhere = self.macros.elsewhere(&statement.operation);
        elsewhere.unwrap_or_else(|| {
            self.program
                .unknown_operation(mnemonics.chain(self.macros.names()))
        })
    }

    /// The size is known before the operands are read, so a fault in them moves nothing else.
    fn instruction(&mut self, mnemonic: &'static Mnemonic, scanner: &mut Scanner) -> Checked {
        let size = mnemonic
            .encode(&[])
            .map_err(|misfit| misfit.to_string())?
            .len() as u32;
        let start = self.program.allot(HALFWORD, size.into())?;
        self.program.define_label(Value::at(start, size))?;
        let instruction = Instruction::parse(mnemonic, scanner, |scanner| self.address(scanner))?;
        self.defer(Work::Instruction(instruction));
        Ok(())
    }

    fn constants(&mut self, scanner: &mut Scanner) -> Checked {
        let data = Data::parse(scanner, &mut self.program)?;
        let extent = self.allot(&data)?;
        self.defer(Work::Data(data));
        self.label(extent)
    }

    /// Makes room for constants, and checks the names that they bring in.
    pub(super) fn allot(&mut self, data: &Data) -> Checked<Extent> {
        let known = self.program.sections.len();
        let extent = data.allot(&mut self.program)?;
        let mut new = self.program.sections[known..].iter();
        new.try_for_each(|section| check_external_name(&section.name))?;
        Ok(extent)
    }

    fn storage(&mut self, scanner: &mut Scanner) -> Checked {
        let extent = Data::parse(scanner, &mut self.program)?.reserve(&mut self.program)?;
        self.label(extent)
    }

    fn label(&mut self, extent: Extent) -> Checked {
        self.program
            .define_label(Value::at(extent.start, extent.length))
    }

    fn ccw(&mut self, scanner: &mut Scanner) -> Checked {
        let start = self.program.allot(DOUBLEWORD, DOUBLEWORD.into())?;
        self.program.define_label(Value::at(start, DOUBLEWORD))?;
        let ccw = Ccw::parse(scanner, |scanner| self.address(scanner))?;
        self.defer(Work::Ccw(ccw));
        Ok(())
    }

    /// `CNOP byte,boundary` fills with branches that are never taken.
    fn cnop(&mut self, scanner: &mut Scanner) -> Checked {
        let byte = self.program.next_number(scanner, DOUBLEWORD, "the byte")?;
        scanner.expect(',')?;
        let boundary = self
            .program
            .next_number(scanner, DOUBLEWORD, "the boundary")?;
        if !matches!((byte, boundary), (0 | 2, 4) | (0 | 2 | 4 | 6, 8)) {
            return Err("CNOP takes 0,4 or 2,4, or 0,8 to 6,8 with an even first number".into());
        }
        let offset = self.program.location().offset.next_multiple_of(HALFWORD);
        let size = byte.wrapping_sub(offset) % boundary;
        let start = self.program.allot(HALFWORD, size.into())?;
        let nothing = [Operation::Bcr.code(), 0];
        self.defer(Work::Bytes(
            nothing.repeat(size as usize / Layout::Rr.size()),
        ));
        self.program.define_label(Value::at(start, 1))
    }

    fn punch(&mut self, text: &str) -> Checked {
        let place = self.program.statement().place.clone();
        let card = Format::COLUMNS_80.card(text, place);
        let card = card.map_err(|_| "the text does not fit a card's 80 columns and its code")?;
        if self.program.first_control_section().is_none() {
            self.extras.leading.push(card);
        } else {
            self.extras
                .punched
                .insert(self.program.mark().statement, card);
        }
        Ok(())
    }
}

fn macro_statement(statement: &Statement) -> Option<MacroStatement> {
    MacroStatement::from_name(&statement.operation.to_ascii_lowercase())
}
