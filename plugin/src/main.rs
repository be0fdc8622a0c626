//! The standalone app.

use std::process::ExitCode;

fn main() -> ExitCode {
    if wavedock_plugin::run_app(std::env::args().collect()) { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
