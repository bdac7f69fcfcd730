// A model keeps no dimensions, only SI values and the units to show them in; yet 1 m must not pass for 1 kg. So where
// two units differ, the compiler is asked whether they may be added.
#pragma once

#include <map>
#include <string>

#include "compiler/solve/calculation.h"

namespace camc::diff {

class UnitJudge {
 public:
  UnitJudge(const solve::Calculation& before, const solve::Calculation& after);

  // Each is a unit as written, or empty for a plain number.
  bool sameDimension(const std::string& first, const std::string& second);

 private:
  std::string declarations_;  // the units and dimensions of the designs themselves
  std::map<std::pair<std::string, std::string>, bool> answers_;
};

}  // namespace camc::diff
