# With Microsoft's compiler, PROJ must use the same static runtime as the Rust code.
set(CMAKE_MSVC_RUNTIME_LIBRARY MultiThreaded)
