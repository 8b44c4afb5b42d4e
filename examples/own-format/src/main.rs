//! Keeps a stock file by the statements on standard input, with types that `build.rs` generates
//! from `specs/stock.yaml`.

include!(concat!(env!("OUT_DIR"), "/specs.rs"));

use std::error::Error;
use std::io;
use std::process::ExitCode;

use lommon_field::{Decimal, hex};
use stock::orders::{Add, GRAMMAR, Sell, Statement};
use stock::{Part, PartMut, PartValue};

type Outcome = Result<(), Box<dyn Error>>;

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Outcome {
    let mut file = Vec::new();
    for parsed in GRAMMAR.statements(&io::read_to_string(io::stdin())?) {
        match parsed?.statement {
            Statement::Add(order) => add(&mut file, order)?,
            Statement::Sell(order) => sell(&mut file, &order)?,
        }
    }
    for bytes in file.chunks(Part::SIZE) {
        // A view reads the bytes where they are.
        let part = Part::new(bytes)?;
        let (name, on_hand, price) = (part.name(), part.on_hand(), part.price()?);
        println!("{} {name}: {on_hand} at {price}", hex::encode(bytes));
    }
    Ok(())
}

/// An owned value writes a whole record.
fn add(file: &mut Vec<u8>, order: Add) -> Outcome {
    let part = PartValue {
        name: order.part,
        on_hand: order.quantity,
        price: Decimal::new(order.cents.into(), 2),
        ..Default::default()
    };
    Ok(part.append_to(file)?)
}

/// A setter changes the bytes of its field and no others.
fn sell(file: &mut [u8], order: &Sell) -> Outcome {
    for bytes in file.chunks_mut(Part::SIZE) {
        let mut part = PartMut::new(bytes)?;
        if part.view().name() == order.part.as_str() {
            let left = part.view().on_hand().checked_sub(order.quantity);
            let left = left.ok_or_else(|| format!("too few of {} in stock", order.part))?;
            part.set_on_hand(left);
            part.set_state(part.view().state().with_sold_out(left == 0));
            return Ok(());
        }
    }
    Err(format!("there is no part {}", order.part).into())
}
