# The bundle's. A game says add_subdirectory(bundle), or fetches it, and links gobo::gobo.
cmake_minimum_required(VERSION 3.16)
project(gobo LANGUAGES C)

add_library(gobo gobo.c)
add_library(gobo::gobo ALIAS gobo)
target_include_directories(gobo PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
set_target_properties(gobo PROPERTIES
  C_STANDARD 11
  C_STANDARD_REQUIRED ON
  C_VISIBILITY_PRESET hidden
  DEFINE_SYMBOL GOBO_BUILDING_DLL
  POSITION_INDEPENDENT_CODE ON)
if(NOT MSVC)
  target_compile_options(gobo PRIVATE -fno-math-errno -fno-trapping-math)
  target_link_libraries(gobo PRIVATE m)
endif()
