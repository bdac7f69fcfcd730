// Stops an elaboration that would take too long or overflow the stack.
#pragma once

#include "compiler/source/diagnostics/source.h"

namespace camc::state {

class Budget {
 public:
  Budget();

  // Counts one expression at `place`, in the user's text. Throws if that passes a limit.
  void spend(Span place);
  Span lastPlace() const { return lastPlace_; }

 private:
  const char* stackStart_;
  std::size_t evaluations_ = 0;
  Span lastPlace_;
};

}  // namespace camc::state
