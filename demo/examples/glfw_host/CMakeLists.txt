# Against an installed gobo:
#   cmake -S . -B build -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build && build/glfw_host
cmake_minimum_required(VERSION 3.16)
project(glfw_host LANGUAGES CXX)

find_package(glfw3 3.3 REQUIRED)
find_package(glm REQUIRED)
find_package(gobo 1.0 REQUIRED)

add_executable(glfw_host main.cpp)
target_compile_features(glfw_host PRIVATE cxx_std_17)
target_link_libraries(glfw_host PRIVATE gobo::gobo glfw glm::glm)
