// The folder $TEST_RADIO is a stand-in's world. It receives `rx`, appends what it sends to `tx`
// and what it is told to `log`, and misbehaves as the word in `fault` says.
#pragma once

#include <cstdlib>
#include <fstream>
#include <iomanip>
#include <string>

namespace bench
{

inline std::string path(const std::string& name)
{
    const char* folder = std::getenv("TEST_RADIO");
    return std::string(folder ? folder : "/nonexistent") + "/" + name;
}

inline bool has_fault(const std::string& wanted)
{
    std::string fault;
    std::ifstream(path("fault")) >> fault;
    return fault == wanted;
}

template <typename... Words>
void log(const Words&... words)
{
    std::ofstream file(path("log"), std::ios::app);
    ((file << std::setprecision(12) << words << ' '), ...) << '\n';
}

inline void send(const void* samples, std::size_t bytes)
{
    std::ofstream(path("tx"), std::ios::app | std::ios::binary)
        .write(static_cast<const char*>(samples), bytes);
}

} // namespace bench
