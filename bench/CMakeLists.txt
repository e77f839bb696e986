find_package(benchmark REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *_bench.cpp)
foreach(source IN LISTS sources)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE stabletree_engine benchmark::benchmark_main)
endforeach()

foreach(name dual_loop predict_cores)
  add_executable(${name} ${name}.cpp)
  target_link_libraries(${name} PRIVATE stabletree_engine)
endforeach()
