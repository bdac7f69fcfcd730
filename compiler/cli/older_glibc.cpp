// LLVM, expat and the C++ runtime call two functions that came with glibc 2.36. Defining them here lets the binary
// start on 2.35, as in Ubuntu 22.04. They only salt hashes and temporary names.
#include <sys/random.h>

#include <cerrno>
#include <cstdint>
#include <cstdlib>

extern "C" void arc4random_buf(void* buffer, std::size_t size) noexcept {
  for (auto* next = static_cast<char*>(buffer); size > 0;) {
    const ssize_t filled = getrandom(next, size, 0);
    if (filled < 0 && errno == EINTR) continue;
    if (filled < 0) std::abort();
    next += filled;
    size -= filled;
  }
}

extern "C" std::uint32_t arc4random() noexcept {
  std::uint32_t value = 0;
  arc4random_buf(&value, sizeof value);
  return value;
}
