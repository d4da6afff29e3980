cmake_minimum_required(VERSION 3.16)
project(certiclique_examples C CXX)

find_package(certiclique 0.1 REQUIRED)

add_executable(cliques cliques.c)
target_link_libraries(cliques PRIVATE certiclique::certiclique)

add_executable(point_clouds point_clouds.cpp)
target_compile_features(point_clouds PRIVATE cxx_std_14)
target_link_libraries(point_clouds PRIVATE certiclique::static)
