//! Generates `$OUT_DIR/specs.rs` from every spec in `specs/`.

fn main() {
    lommon_codegen::build("specs");
}
