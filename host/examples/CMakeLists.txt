# Builds two of the examples against an installed icekeys:
#
#     cmake -S . -B /tmp/examples && cmake --build /tmp/examples
cmake_minimum_required(VERSION 3.13)
project(icekeys_examples C)

find_package(icekeys 1.2 REQUIRED COMPONENTS media)

add_executable(hello hello.c)
target_link_libraries(hello PRIVATE icekeys::icekeys)

add_executable(labels labels.c)
target_link_libraries(labels PRIVATE icekeys::media)
