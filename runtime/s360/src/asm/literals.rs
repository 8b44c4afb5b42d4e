//! Literals, and the pools that hold them. Each is a constant with a symbol that no source can write.

use std::collections::HashMap;

use lommon_asm::engine::{Checked, Data, Expression, Mark, Scanner, SectionKind, Statement, Value};

use super::{Assembler, DOUBLEWORD, Work};

/// The literals used since the last pool.
#[derive(Default)]
pub(super) struct Literals {
    waiting: Vec<Literal>,
    /// The symbols of those that can be shared, by their text.
    symbols: HashMap<String, String>,
    count: usize,
}

struct Literal {
    symbol: String,
    data: Data,
    first_use: Mark,
    /// Its line in the listing.
    statement: Statement,
}

impl Assembler {
    /// Reads an expression or a literal.
    pub(super) fn address(&mut self, scanner: &mut Scanner) -> Checked<Expression> {
        let before = scanner.rest();
        if !scanner.take('=') {
            return Expression::parse(scanner);
        }
        let data = Data::parse_literal(scanner, &mut self.program)?;
        let text = &before[..before.len() - scanner.rest().len()];
        let symbol = self.literal(text, data);
        Expression::parse_after(symbol, scanner)
    }

    fn literal(&mut self, text: &str, data: Data) -> String {
        let (head, tail) = text.split_at(text.find('\'').unwrap_or(text.len()));
        let key = head.to_ascii_uppercase() + tail;
        if let Some(symbol) = self.literals.symbols.get(&key) {
            return symbol.clone();
        }
        self.literals.count += 1;
        let symbol = format!("={}", self.literals.count);
        if !data.uses_location() {
            self.literals.symbols.insert(key, symbol.clone());
        }
        let mut statement = Statement::new(self.program.statement().place.clone(), String::new());
        statement.lines = vec![format!("{:15}{text}", "")];
        self.literals.waiting.push(Literal {
            symbol: symbol.clone(),
            data,
            first_use: self.program.mark(),
            statement,
        });
        symbol
    }

    pub(super) fn ltorg(&mut self) -> Checked {
        let start = self.program.reserve(DOUBLEWORD, 0)?;
        if self.program.section(start.section).kind != SectionKind::Control {
            return Err("literals must go in a control section".into());
        }
        self.program.define_label(Value::at(start, 1))?;
        self.pool();
        Ok(())
    }

    /// Those that no LTORG took go at the end of the first control section.
    pub(super) fn last_pool(&mut self) {
        let Some(first) = self.literals.waiting.first() else {
            return;
        };
        let mut blank = first.statement.clone();
        blank.lines.clear();
        self.program.begin(blank);
        let section = self.program.first_control_section();
        let section =
            section.unwrap_or_else(|| self.program.section_named(SectionKind::Control, ""));
        self.program.enter(section);
        let end = self
            .program
            .section(section)
            .size
            .next_multiple_of(DOUBLEWORD);
        let moved = self.program.set_counter(end.into());
        self.program.check(moved);
        self.pool();
    }

    /// Doublewords come first, then words, halfwords and the rest, so that all are aligned.
    fn pool(&mut self) {
        self.literals.symbols.clear();
        let mut literals = std::mem::take(&mut self.literals.waiting);
        let alignment =
            |literal: &Literal| (literal.data.size() | u64::from(DOUBLEWORD)).trailing_zeros();
        literals.sort_by_key(|literal| std::cmp::Reverse(alignment(literal)));
        for literal in literals {
            self.program.begin(literal.statement);
            let extent = self.allot(&literal.data);
            let value = match &extent {
                Ok(extent) => Value::at(extent.start, extent.length),
                Err(_) => Value::number(0),
            };
            let defined = self.program.define(literal.symbol, value);
            if extent.is_ok() {
                self.defer(Work::Literal(literal.data, literal.first_use));
            }
            self.program.check(extent.and(defined));
        }
    }
}
