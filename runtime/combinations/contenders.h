// The combinations that may yet win. Only the end shows the least score, and so which of the near ones tie with it.
#pragma once

#include <map>

#include "runtime/combinations/problem.h"

namespace camc::combinations {

class Contenders {
 public:
  using Entry = std::pair<const Combination, Trial>;

  // The highest score with which this combination, or any after it, could still win.
  double cutoffFor(const Combination& combination) const;
  void offer(const Combination& combination, const Trial& trial);
  // Null if there is none.
  const Entry* winner() const { return trials_.empty() ? nullptr : &*trials_.begin(); }

 private:
  double worstTie() const;

  std::map<Combination, Trial> trials_;  // each has a lower score than the one before it, and ties with the last
};

}  // namespace camc::combinations
