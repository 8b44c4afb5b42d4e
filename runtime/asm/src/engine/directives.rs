//! The directives that mean the same on every machine.

use lommon_specs::asm::{AbsentDirective, Directive, MacroStatement, PrintOption};

use super::listing::Control;
use super::scanner::brief;
use super::{Checked, Expression, Location, Program, Scanner, Value};

const MOST_BLANK_LINES: u32 = 10;

/// The directive that an operation names.
pub fn directive(operation: &str) -> Option<Directive> {
    Directive::from_name(&operation.to_ascii_lowercase())
}

impl Program {
    /// Why the statement's operation is neither a directive nor one of the `known` mnemonics and macros.
    pub fn unknown_operation(&self, known: impl Iterator<Item = &'static str> + Clone) -> String {
        let label = &self.statement().label;
        let operation = brief(&self.statement().operation);
        let lower = operation.to_ascii_lowercase();
        if known.clone().any(|name| name == label) || directive(label).is_some() {
            format!("{label} is read as a label, as it starts in column 1; put a blank before it")
        } else if operation.is_empty() {
            format!("`{}` has no operation after it", brief(label))
        } else if MacroStatement::from_name(&lower).is_some() {
            format!("{operation} belongs to the macro language, which this assembler does not have")
        } else if AbsentDirective::from_name(&lower).is_some() || directive(&lower).is_some() {
            format!("this assembler does not have the directive {operation}")
        } else {
            let directives = Directive::ALL.iter().filter_map(|known| known.name());
            let hint = self.hint(&operation, known.chain(directives));
            format!("{operation} is no instruction, directive or built-in macro{hint}")
        }
    }

    /// Obeys EQU, ORG or a listing directive. Gives nothing for any other.
    pub fn common_directive(&mut self, directive: Directive, operands: &str) -> Option<Checked> {
        let scanner = &mut self.scan(operands);
        Some(match directive {
            Directive::EQU => self.equ(scanner),
            Directive::ORG => self.org(scanner),
            Directive::TITLE => scanner.string().map(|text| self.list(Control::Title(text))),
            Directive::EJECT => self.space(&mut self.scan("")),
            Directive::SPACE => self.space(scanner),
            Directive::PRINT => self.print(scanner),
            Directive::ISEQ => Ok(()),
            _ => return None,
        })
    }

    /// The value of the next expression, whose symbols must be defined by now.
    pub fn next_value(&mut self, scanner: &mut Scanner) -> Checked<Value> {
        Expression::parse(scanner)?.evaluate(self)
    }

    /// The same for a number, which as `what` must be 0 to `most`.
    pub fn next_number(&mut self, scanner: &mut Scanner, most: u32, what: &str) -> Checked<u32> {
        self.next_value(scanner)?.up_to(most, what)
    }

    /// Checks that the statement has no label, which would be left without a value.
    pub fn refuse_label(&self) -> Checked {
        let statement = self.statement();
        match statement.label.as_str() {
            "" => Ok(()),
            _ => Err(format!("{} takes no label", statement.operation)),
        }
    }

    fn equ(&mut self, scanner: &mut Scanner) -> Checked {
        let mut expression = Expression::parse(scanner)?;
        if scanner.take(',') {
            expression.set_length(self.next_number(scanner, u16::MAX.into(), "a length")?);
        }
        scanner.finish()?;
        self.equate(expression)
    }

    /// `ORG`, `ORG address` or `ORG address,multiple,plus`.
    fn org(&mut self, scanner: &mut Scanner) -> Checked {
        let here = self.here();
        self.define_label(here)?;
        let id = self.location().section;
        let (origin, size) = (self.section(id).origin, self.section(id).size);
        if scanner.is_done() {
            return self.set_counter(size.into());
        }
        let target = self.next_value(scanner)?;
        let is_first = self.first_control_section() == Some(id);
        if target.section() != Some(id) && !(is_first && target.absolute().is_some()) {
            return Err("ORG needs an address in the current section".into());
        }
        let mut address = self.assembled(&target);
        if scanner.take(',') {
            let most = self.dialect.storage();
            let multiple = self.next_number(scanner, most, "the multiple")?.max(1);
            let plus = match scanner.take(',') {
                true => self.next_number(scanner, most, "the remainder")?,
                false => 0,
            };
            address += (i64::from(plus) - address).rem_euclid(multiple.into());
        }
        scanner.finish()?;
        let offset = u64::try_from(address - i64::from(origin));
        let offset = offset.map_err(|_| "ORG goes back before the section's start")?;
        self.set_counter(offset)?;
        let location = Location {
            section: id,
            offset: offset as u32,
        };
        self.show(Value::at(location, 1));
        Ok(())
    }

    fn space(&mut self, scanner: &mut Scanner) -> Checked {
        // What is no number is a remark.
        let lines = match scanner.peek().is_some_and(|c| c.is_ascii_digit()) {
            true => self.next_number(scanner, u32::MAX, "the number of lines")?,
            false => 1,
        };
        self.list(Control::Space(lines.min(MOST_BLANK_LINES) as usize));
        self.refuse_label()
    }

    fn print(&mut self, scanner: &mut Scanner) -> Checked {
        let options = scanner.list(|scanner| {
            let name = scanner.symbol()?;
            let option = PrintOption::from_name(&name.to_ascii_lowercase());
            option.ok_or_else(|| format!("{name} is no option of PRINT"))
        })?;
        self.list(Control::Print(options));
        scanner.finish().and(self.refuse_label())
    }

    fn list(&mut self, control: Control) {
        self.line().control = Some(control);
    }
}
