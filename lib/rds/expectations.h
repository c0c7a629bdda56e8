// What a station is likely to send, learnt from what it has sent.
#pragma once

#include "rds/block_code.h"

#include <optional>
#include <vector>

namespace gr::modemkit::rds
{

struct Expected {
    Word word;
    float bonus; // it is 1 + bonus times as likely as a word that is not expected
};

class Expectations
{
public:
    // `block_b` is that of the same group, if it has been read.
    std::vector<Expected> list(Place place, std::optional<Word> block_b) const;
    void learn(Place place, std::optional<Word> block_b, Word word);

private:
    static constexpr int addresses = 1 << 10; // a group's type and version, and B's last five bits

    // A value that is believed once it has come twice running.
    struct Settled {
        std::optional<Word> value, last;
        void add(Word word);
    };

    Settled d_pi, d_programme; // the latter is TP and PTY, where they lie in block B
    std::array<bool, addresses> d_is_used{};
    std::array<std::array<std::vector<Word>, 2>, addresses> d_contents; // of C and D, latest last
};

} // namespace gr::modemkit::rds
