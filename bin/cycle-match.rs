#[global_allocator]
static ALLOCATOR: mincycle::memory::Allocator = mincycle::cli::ALLOCATOR;

fn main() -> std::process::ExitCode {
    mincycle::cli::cycle_match::main()
}
