cmake_minimum_required(VERSION 3.21)
project(user LANGUAGES CXX)
set(CMAKE_CXX_STANDARD 14) # The library must raise it.
include(../find_sparcap.cmake)
add_executable(user main.cpp)
target_link_libraries(user PRIVATE sparcap::sparcap)
