#include <pthread.h>

#include <exception>
#include <system_error>

#include "compiler/elaborate/elaborate.h"
#include "compiler/elaborate/state/limits.h"

namespace camc::elaborate {

void onLargeStack(const std::function<void()>& job) {
  struct Task {
    const std::function<void()>& job;
    std::exception_ptr failure;
  } task{job, nullptr};
  auto start = [](void* pointer) -> void* {
    auto& started = *static_cast<Task*>(pointer);
    try {
      started.job();
    } catch (...) {
      started.failure = std::current_exception();
    }
    return nullptr;
  };
  constexpr std::size_t headroom = std::size_t{112} << 20;
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, state::maxStackBytes + headroom);
  pthread_t thread{};
  int refusal = pthread_create(&thread, &attributes, start, &task);
  pthread_attr_destroy(&attributes);
  if (refusal != 0) throw std::system_error(refusal, std::generic_category(), "cannot reserve 512 MB for the stack");
  pthread_join(thread, nullptr);
  if (task.failure) std::rethrow_exception(task.failure);
}

}  // namespace camc::elaborate
