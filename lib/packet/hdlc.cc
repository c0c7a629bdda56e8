#include "packet/hdlc.h"

namespace gr::modemkit::packet
{

namespace
{

constexpr std::size_t address_length = 7; // bytes: six characters and the SSID
constexpr std::size_t most_addresses = 10;

bool is_call_sign_character(char c)
{
    return c == ' ' || (c >= '0' && c <= '9') || (c >= 'A' && c <= 'Z');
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
    if (count % 8 || frame.size() < shortest_frame + checksum_length ||
        frame.size() > longest_frame + checksum_length)
        return {};
    return frame;
}

Addresses addresses_of(const Bytes& frame)
{
    const std::size_t room = frame.size() - checksum_length - 1; // a control byte follows
    bool are_call_signs = true;
    for (std::size_t i = 0; i < room && i < most_addresses * address_length; ++i) {
        const bool is_ssid = i % address_length == address_length - 1;
        if (frame[i] % 2) { // the extension bit, which ends the field
            if (!is_ssid || i < address_length)
                break;
            return are_call_signs ? Addresses::call_signs : Addresses::odd;
        }
        are_call_signs &= is_ssid || is_call_sign_character(frame[i] >> 1);
    }
    return Addresses::none;
}

bool strip_checksum(Bytes& frame)
{
    const std::size_t length = frame.size() - checksum_length;
    const unsigned sent = frame[length] | frame[length + 1] << 8;
    frame.resize(length);
    return checksum(frame.data(), length) == sent;
}

} // namespace gr::modemkit::packet
