//! Runs the example on its own orders.

use std::fs::File;
use std::process::Command;

#[test]
fn the_orders_leave_these_records() {
    let orders = File::open(concat!(env!("CARGO_MANIFEST_DIR"), "/orders.txt")).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_own-format"));
    let output = command.stdin(orders).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    assert_eq!(
        String::from_utf8_lossy(&output.stdout),
        "C2D6D3E340404040404000640000035C00000000 BOLT: 100 at 0.35\n\
         E6D9C5D5C3C84040404000000001250C80000000 WRENCH: 0 at 12.50\n"
    );
}
