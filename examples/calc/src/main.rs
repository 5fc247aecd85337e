//! Try `cargo run -- '2 3 + 7 *' '1 0 /'`.

mod limbo {
    include!(concat!(env!("OUT_DIR"), "/limbo.rs"));
}

fn main() {
    for text in std::env::args().skip(1) {
        match limbo_rt::catch(|| limbo::calc::evaluate(&text.as_str().into())) {
            Ok(value) => println!("{text} = {value}"),
            Err(exception) => println!("{text}: {exception}"),
        }
    }
}
