find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
set(CMAKE_UNITY_BUILD OFF)  # so that the linter finds each file, and nanobind is built as it expects
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_core NB_SUPPRESS_WARNINGS src/module.cpp src/problems.cpp src/results.cpp src/runs.cpp)
target_compile_options(nanobind-static PRIVATE -w)  # not our code
target_link_libraries(_core PRIVATE stabletree_engine)
target_link_options(_core PRIVATE LINKER:--exclude-libs,ALL)
install(TARGETS _core DESTINATION stabletree)
