//! The first pass: labels, sizes and what the module declares.

use std::collections::BTreeMap;

use lommon_asm::engine::{
    Checked, Data, Expression, Extent, Instruction, Location, Program, Scanner, SectionKind,
    Source, Statement, Value, directive,
};
use lommon_field::instruction::Mnemonic;
use lommon_specs::asm::{Directive, UNNAMED_MODULE};
use lommon_specs::s3::instructions::TABLE;
use lommon_specs::s3::{ALIGNED_CATEGORY, EslFieldModule, ExternalType};

use super::{Assembler, DIALECT, IndexRegisters, Work};
use crate::object::{External, ObjectModule};

impl Assembler {
    pub(super) fn new() -> Self {
        let mut program = Program::new(DIALECT);
        let own = program.section_named(SectionKind::Control, "");
        Self {
            program,
            own,
            has_started: false,
            work: Vec::new(),
            registers: IndexRegisters::default(),
            externals: BTreeMap::new(),
            module: ObjectModule {
                name: UNNAMED_MODULE.to_owned(),
                ..ObjectModule::default()
            },
        }
    }

    pub(super) fn first_pass(&mut self, mut source: Source) {
        let ended = source.by_ref().any(|statement| {
            self.program.begin(statement.clone());
            if !statement.is_comment() {
                let outcome = self.place(&statement);
                self.program.check_placed(outcome);
            }
            directive(&statement.operation) == Some(Directive::END)
        });
        self.program.end_first_pass(ended.then_some(source));
    }

    fn place(&mut self, statement: &Statement) -> Checked {
        let scanner = &mut self.program.scan(&statement.operands);
        if let Some(mnemonic) = TABLE.find(&statement.operation) {
            return self.instruction(mnemonic, scanner);
        }
        let directive = directive(&statement.operation).ok_or_else(|| self.unknown())?;
        if let Some(outcome) = self
            .program
            .common_directive(directive, &statement.operands)
        {
            return outcome;
        }
        match directive {
            Directive::OPTIONS => return Ok(()),
            Directive::START => self.start(&statement.label, scanner)?,
            Directive::DC => self.constants(scanner)?,
            Directive::DS => self.storage(scanner)?,
            Directive::COMMON => self.common(External::GlobalCommon { length: 0 }, scanner)?,
            Directive::LCOMMON => self.common(External::LocalCommon { length: 0 }, scanner)?,
            _ => {
                self.declaration(directive, scanner)
                    .ok_or_else(|| self.unknown())??;
                self.program.refuse_label()?;
            }
        }
        scanner.finish()
    }

    /// Obeys a directive that takes no label. Gives nothing for one that this machine lacks.
    fn declaration(&mut self, directive: Directive, scanner: &mut Scanner) -> Option<Checked> {
        Some(match directive {
            Directive::USING => self.using(scanner),
            Directive::DROP if scanner.is_done() => self.defer(Ok(Work::Drop(Vec::new()))),
            Directive::DROP => self.defer(scanner.list(Expression::parse).map(Work::Drop)),
            Directive::ENTRY => self.defer(scanner.list(external_name).map(Work::Entries)),
            Directive::EXTRN | Directive::WXTRN => {
                let weak = directive == Directive::WXTRN;
                scanner
                    .list(|scanner| self.external(weak, scanner))
                    .map(drop)
            }
            Directive::CATEGORY => self.category(scanner),
            Directive::BOUNDARY => {
                *scanner = self.program.scan("");
                self.module.category |= ALIGNED_CATEGORY;
                Ok(())
            }
            Directive::END if scanner.is_done() => Ok(()),
            Directive::END => self.defer(Expression::parse(scanner).map(Work::Start)),
            _ => return None,
        })
    }

    fn unknown(&self) -> String {
        let mnemonics = TABLE.mnemonics().iter().map(Mnemonic::name);
        self.program.unknown_operation(mnemonics)
    }

    fn defer(&mut self, work: Checked<Work>) -> Checked {
        self.work.push((self.program.mark(), work?));
        Ok(())
    }

    fn instruction(&mut self, mnemonic: &'static Mnemonic, scanner: &mut Scanner) -> Checked {
        let instruction = Instruction::parse(mnemonic, scanner, Expression::parse)?;
        let size = instruction.size()?;
        let start = self.program.allot(1, size.into())?;
        self.defer(Ok(Work::Instruction(instruction)))?;
        self.program.define_label(Value::at(start, size))
    }

    fn start(&mut self, label: &str, scanner: &mut Scanner) -> Checked {
        if std::mem::replace(&mut self.has_started, true) {
            return Err("a source holds one module, and so one START".into());
        }
        if self.program.section(self.own).size > 0 {
            return Err("START must come before any instruction or storage".into());
        }
        if !scanner.is_done() {
            let origin = self
                .program
                .next_number(scanner, u16::MAX.into(), "the address")?;
            self.program.sections[self.own.0].origin = origin;
        }
        self.program.enter(self.own);
        let here = self.program.here();
        self.program.define_label(here)?;
        if !label.is_empty() {
            self.module.name = external_name(&mut self.program.scan(label))?;
        }
        self.program.sections[self.own.0].name = self.module.name.clone();
        Ok(())
    }

    fn constants(&mut self, scanner: &mut Scanner) -> Checked {
        let data = Data::parse(scanner, &mut self.program)?;
        let extent = data.allot(&mut self.program)?;
        self.defer(Ok(Work::Data(data)))?;
        self.label_rightmost(extent)
    }

    fn storage(&mut self, scanner: &mut Scanner) -> Checked {
        let extent = Data::parse(scanner, &mut self.program)?.reserve(&mut self.program)?;
        self.label_rightmost(extent)
    }

    /// A field's label names the byte by which instructions address it.
    fn label_rightmost(&mut self, extent: Extent) -> Checked {
        let value = Value::at(extent.start.plus(extent.first_size - 1), extent.length);
        self.program.show(value.clone());
        self.program.define_label(value)
    }

    fn using(&mut self, scanner: &mut Scanner) -> Checked {
        let base = Expression::parse(scanner)?;
        scanner.expect(',')?;
        self.program.location();
        self.defer(Expression::parse(scanner).map(|register| Work::Using(base, register)))
    }

    fn category(&mut self, scanner: &mut Scanner) -> Checked {
        let category = self
            .program
            .next_number(scanner, u8::MAX.into(), "the category")?;
        self.module.category = self.module.category & ALIGNED_CATEGORY | category as u8;
        Ok(())
    }

    /// `name` or `name(subtype)`.
    fn external(&mut self, weak: bool, scanner: &mut Scanner) -> Checked {
        let name = external_name(scanner)?;
        let mut subtype = ExternalType::MODULE;
        if scanner.take('(') {
            let number = self
                .program
                .next_number(scanner, u8::MAX.into(), "the subtype")?;
            subtype = ExternalType(number as u8);
            scanner.expect(')')?;
        }
        let (weak, entry_point) = match subtype {
            ExternalType::MODULE => (weak, false),
            ExternalType::WEAK_MODULE => (true, false),
            ExternalType::ENTRY => (weak, true),
            ExternalType::WEAK_ENTRY => (true, true),
            _ => return Err(unknown_subtype(subtype)),
        };
        let section = self.program.section_named(SectionKind::External, &name);
        let value = Value::at(Location { section, offset: 0 }, 1);
        self.program.define(name.clone(), value)?;
        let external = External::Name {
            name,
            weak,
            entry_point,
        };
        self.externals.insert(section, external);
        Ok(())
    }

    /// Takes the next bytes of a common area, and labels the first of them.
    fn common(&mut self, area: External, scanner: &mut Scanner) -> Checked {
        let name = self.program.statement().operation.clone();
        let section = self.program.section_named(SectionKind::Common, &name);
        self.externals.insert(section, area);
        let offset = self.program.section(section).size;
        let most = u32::from(u16::MAX) - offset;
        let length = self.program.next_number(scanner, most, "the length")?;
        self.program.sections[section.0].size += length;
        let value = Value::at(Location { section, offset }, 1);
        self.program.show(value.clone());
        self.program.define_label(value)
    }
}

fn external_name(scanner: &mut Scanner) -> Checked<String> {
    let (name, most) = (scanner.symbol()?, EslFieldModule::NAME.len());
    if name.len() > most {
        return Err(format!(
            "{name} is too long: a name that other modules see has up to {most} characters"
        ));
    }
    Ok(name)
}

fn unknown_subtype(subtype: ExternalType) -> String {
    let [module, weak_module, entry, weak_entry] = [
        ExternalType::MODULE,
        ExternalType::WEAK_MODULE,
        ExternalType::ENTRY,
        ExternalType::WEAK_ENTRY,
    ]
    .map(|known| known.0);
    format!(
        "the subtype must be {module}, {weak_module}, {entry} or {weak_entry}, not {}",
        subtype.0
    )
}
