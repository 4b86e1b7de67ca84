// A static libstdc++ calls arc4random for std::random_device, which HiGHS names. glibc has it only from 2.36, so the wheel
// would no longer suit Ubuntu 22.04 without this one of its own.

#include <cstdint>
#include <unistd.h>

extern "C" __attribute__((visibility("hidden"))) std::uint32_t arc4random() {
    std::uint32_t value;
    if (getentropy(&value, sizeof value) != 0) {
        __builtin_trap();
    }
    return value;
}
