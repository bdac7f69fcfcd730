#include "compiler/elaborate/state/budget.h"

#include "compiler/elaborate/state/limits.h"
#include "compiler/elaborate/state/reporter.h"
#include "compiler/model/graph/builder.h"

namespace camc::state {

Budget::Budget() : stackStart_(static_cast<const char*>(__builtin_frame_address(0))) {}

void Budget::spend(Span place) {
  lastPlace_ = place;
  if (++evaluations_ > maxEvaluations) throw graph::GraphTooLarge(place);
  if (stackStart_ - static_cast<const char*>(__builtin_frame_address(0)) > static_cast<std::ptrdiff_t>(maxStackBytes)) {
    throw FatalError{error("too-deep", place, "definitions depend on each other too deeply to follow")
                         .hint("write a long chain of definitions in the order in which they are needed")};
  }
}

}  // namespace camc::state
