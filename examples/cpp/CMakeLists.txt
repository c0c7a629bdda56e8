cmake_minimum_required(VERSION 3.22)
project(demodulate LANGUAGES C CXX)

find_package(Gnuradio 3.10 REQUIRED COMPONENTS blocks)
find_package(gnuradio-modemkit REQUIRED)

add_executable(demodulate demodulate.cc)
target_link_libraries(demodulate PRIVATE gnuradio::gnuradio-modemkit gnuradio::gnuradio-blocks)
