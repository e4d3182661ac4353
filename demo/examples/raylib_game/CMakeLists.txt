# Against an installed gobo and raylib:
#   cmake -S . -B build -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build && build/raylib_game
cmake_minimum_required(VERSION 3.16)
project(raylib_game LANGUAGES C)

find_package(gobo 1.3 REQUIRED)
find_package(raylib 6.0 QUIET)
if(NOT raylib_FOUND)
  message(STATUS "There is no raylib 6, so raylib_game is left out")
  return()
endif()

add_executable(raylib_game main.c effects.c level.c robot.c)
target_compile_features(raylib_game PRIVATE c_std_11)
target_link_libraries(raylib_game PRIVATE gobo::gobo raylib $<$<NOT:$<C_COMPILER_ID:MSVC>>:m>)
