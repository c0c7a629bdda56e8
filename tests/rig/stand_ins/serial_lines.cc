// Gives a pty the RTS and DTR of a serial port, by LD_PRELOAD. Each change is appended to the file
// $TEST_SERIAL_LINES as the moment, 1 or 0, and the lines' bits.
#include <dlfcn.h>
#include <sys/ioctl.h>

#include <chrono>
#include <cstdarg>
#include <cstdlib>
#include <fstream>

extern "C" __attribute__((visibility("default"))) int ioctl(int descriptor, unsigned long request,
                                                            ...) noexcept
{
    va_list rest;
    va_start(rest, request);
    void* argument = va_arg(rest, void*);
    va_end(rest);
    const char* log = std::getenv("TEST_SERIAL_LINES");
    if (!log || (request != TIOCMBIS && request != TIOCMBIC)) {
        static const auto real = reinterpret_cast<decltype(&ioctl)>(dlsym(RTLD_NEXT, "ioctl"));
        return real(descriptor, request, argument);
    }
    const std::chrono::duration<double> now = std::chrono::steady_clock::now().time_since_epoch();
    std::ofstream(log, std::ios::app) << std::fixed << now.count() << ' ' << (request == TIOCMBIS)
                                      << ' ' << *static_cast<int*>(argument) << '\n';
    return 0;
}
