// Demodulates cohpsk from complex samples at 8 kHz, such as `modemkit tx cohpsk x.cf32` writes.
#include <gnuradio/blocks/file_sink.h>
#include <gnuradio/blocks/file_source.h>
#include <gnuradio/modemkit/cohpsk_demodulator.h>
#include <gnuradio/top_block.h>

#include <iostream>

int main(int argc, char** argv)
{
    if (argc != 3) {
        std::cerr << "usage: demodulate SIGNAL.cf32 BITS.bin\n";
        return 2;
    }
    const auto graph = gr::make_top_block("demodulate");
    const auto demodulator = gr::modemkit::cohpsk_demodulator::make();
    graph->connect(gr::blocks::file_source::make(sizeof(gr_complex), argv[1]), 0, demodulator, 0);
    graph->connect(demodulator, 0, gr::blocks::file_sink::make(1, argv[2]), 0);
    graph->run();
}
