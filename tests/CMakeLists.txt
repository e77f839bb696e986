find_package(GTest REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)
include(GoogleTest)

# The tests spend their time in the engine. Optimising them fully would only slow the build.
add_compile_options($<$<CONFIG:Release>:-O1>)

# One program, and one unit, for each folder of core/ and parallel/, and for tools/.
file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_link_libraries(test_support PUBLIC stabletree_engine GTest::gtest_main)
target_compile_definitions(test_support PRIVATE STABLETREE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  target_compile_definitions(test_support PUBLIC STABLETREE_SANITIZED)
endif()

file(GLOB folders CONFIGURE_DEPENDS LIST_DIRECTORIES true RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} core/* parallel/*)
list(APPEND folders tools)
foreach(folder IN LISTS folders)
  string(REPLACE "/" "_" target "test_${folder}")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${target} ${sources})
  target_link_libraries(${target} PRIVATE test_support)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
  gtest_discover_tests(${target} DISCOVERY_MODE PRE_TEST)
endforeach()

target_link_libraries(test_tools PRIVATE stabletree_cli nlohmann_json::nlohmann_json)
string(JOIN " " program ${CMAKE_CROSSCOMPILING_EMULATOR} $<TARGET_FILE:stabletree>)
target_compile_definitions(test_tools PRIVATE STABLETREE_PROGRAM="${program}")
add_dependencies(test_tools stabletree)

add_subdirectory(fuzz)
