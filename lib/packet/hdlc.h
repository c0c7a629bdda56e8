// From the tones between two flags to a frame: NRZI, bit stuffing, the checksum, and AX.25's
// address field.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace gr::modemkit::packet
{

using Bytes = std::vector<std::uint8_t>;

constexpr std::size_t shortest_frame = 15, longest_frame = 2048; // bytes, without the checksum
constexpr std::size_t checksum_length = 2;                       // bytes

// CRC-16/X.25.
std::uint16_t checksum(const std::uint8_t* bytes, std::size_t count);

// `tones` begins with the last tone of the opening flag. The result is whole bytes, and ends with a
// checksum that has not been tested.
std::optional<Bytes> unstuff(const Bytes& tones);

// How far the start of such a frame follows AX.25.
enum class Addresses {
    none,
    odd,       // two to ten, as their extension bits show. Noise gets here once in 16,000 tries
    call_signs // and all of capitals, digits and spaces. Once in 10^11
};
Addresses addresses_of(const Bytes& frame);

// Removes the checksum, and tells whether it was right.
bool strip_checksum(Bytes& frame);

} // namespace gr::modemkit::packet
