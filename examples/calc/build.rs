fn main() -> Result<(), limbo2rs::Error> {
    limbo2rs::Build::new().file("src/calc.b").generate("limbo")
}
