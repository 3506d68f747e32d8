mod same_math;

/// A run makes millions of small allocations on every core, and huge pages spare its scattered reads.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    roadrisk::run(std::env::args_os())
}
