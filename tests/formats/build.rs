//! Generates the business record's reader.

fn main() {
    lommon_codegen::build("payroll.yaml");
}
