// The root of one equation as a function of its parameters. A root that is followed from one value of them to the next
// may pass a fold, or be overtaken by a new root. Enclosures over a whole box of parameters can show that it is not.
#pragma once

#include <optional>

#include "runtime/roots/exclusion.h"

namespace camc::roots {

// An unknown's range and `near`, each over the box of parameters.
struct MovingRange {
  Interval low;
  Interval high;
  std::optional<Interval> near;
};

struct Branch {
  // For all parameters, a root in here is the one that `findRoots` takes. If it is empty there is no root at all.
  Interval window = Interval::empty();
  bool hasRivals = false;  // there are roots outside the window too
};

// `enclose` is as System::enclose, with bounds that hold for all the parameters. With `narrows`, more work is spent to
// bring the window close round the roots. Nothing if the box of parameters is too wide, or `budget` too small.
std::optional<Branch> isolateBranch(const intervals::BoxFunction& enclose, const MovingRange& range, bool narrows,
                                    double budget);

}  // namespace camc::roots
