// Replaces operator new, to ask the kernel for huge pages for large blocks. Otherwise a list of millions of numbers
// costs a page fault for every 4 kB, which is a quarter of the time spent on a long load history.
#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>
#include <new>

#ifndef __has_feature
#define __has_feature(name) 0
#endif

// AddressSanitizer brings an operator new of its own.
#if defined(MADV_HUGEPAGE) && !defined(__SANITIZE_ADDRESS__) && !__has_feature(address_sanitizer)

void* operator new(std::size_t size) {
  constexpr std::size_t smallestHuge = 16 << 20;
  constexpr std::uintptr_t page = 4096;
  auto* memory = static_cast<char*>(std::malloc(size > 0 ? size : 1));
  if (memory == nullptr) throw std::bad_alloc();
  if (size >= smallestHuge) madvise(memory - reinterpret_cast<std::uintptr_t>(memory) % page, size, MADV_HUGEPAGE);
  return memory;
}

void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t) noexcept { std::free(memory); }

#endif
