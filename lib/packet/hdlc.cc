#include "packet/hdlc.h"

namespace gr::modemkit::packet
{

namespace
{

constexpr std::size_t address_length = 7, most_addresses = 10;

bool is_call_sign_character(std::uint8_t byte)
{
    const char c = byte >> 1;
    return byte % 2 == 0 && (c == ' ' || (c >= '0' && c <= '9') || (c >= 'A' && c <= 'Z'));
}

// Noise passes the checksum once in 65536 tries, and this test less than once in 10^10.
bool has_addresses(const Bytes& frame)
{
    const std::size_t room = frame.size() - 3; // a control byte and the checksum follow
    for (std::size_t i = 0; i < room && i < most_addresses * address_length; ++i) {
        if (i % address_length < address_length - 1) {
            if (!is_call_sign_character(frame[i]))
                return false;
        } else if (frame[i] % 2) {
            return i > address_length;
        }
    }
    return false;
}

} // namespace

std::uint16_t checksum(const std::uint8_t* bytes, std::size_t count)
{
    std::uint16_t crc = 0xffff;
    for (std::size_t i = 0; i < count; ++i) {
        crc ^= bytes[i];
        for (int bit = 0; bit < 8; ++bit)
            crc = (crc >> 1) ^ (crc % 2 ? 0x8408 : 0);
    }
    return ~crc;
}

std::optional<Bytes> unstuff(const Bytes& tones)
{
    Bytes frame;
    unsigned ones = 0, count = 0, byte = 0;
    for (std::size_t i = 1; i < tones.size(); ++i) {
        const bool bit = tones[i] == tones[i - 1];
        if (ones < 5) {
            byte = byte >> 1 | bit << 7;
            if (++count % 8 == 0)
                frame.push_back(byte);
        } else if (bit) {
            return {};
        }
        ones = bit ? ones + 1 : 0;
    }
    const bool fits = frame.size() >= shortest_frame + 2 && frame.size() <= longest_frame + 2;
    if (count % 8 || !fits || !has_addresses(frame))
        return {};
    return frame;
}

bool strip_checksum(Bytes& frame)
{
    const std::size_t length = frame.size() - 2;
    const unsigned sent = frame[length] | frame[length + 1] << 8;
    frame.resize(length);
    return checksum(frame.data(), length) == sent;
}

} // namespace gr::modemkit::packet
