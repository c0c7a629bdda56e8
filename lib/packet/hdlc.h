// From the tones between two flags to an AX.25 frame.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace gr::modemkit::packet
{

using Bytes = std::vector<std::uint8_t>;

constexpr std::size_t shortest_frame = 15, longest_frame = 2048; // bytes, without the checksum

// CRC-16/X.25.
std::uint16_t checksum(const std::uint8_t* bytes, std::size_t count);

// `tones` begins with the last tone of the opening flag. The result is whole bytes with a valid
// address field, and ends with a checksum that has not been tested.
std::optional<Bytes> unstuff(const Bytes& tones);

// Removes the checksum, and tells whether it was right.
bool strip_checksum(Bytes& frame);

} // namespace gr::modemkit::packet
