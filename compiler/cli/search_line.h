// One line on a terminal that says what a long search is doing.
#pragma once

#include <chrono>

#include "compiler/solve/progress.h"

namespace camc::cli {

class SearchLine final : public solve::SearchWatcher {
 public:
  ~SearchLine() override;
  void advanced(const solve::SearchProgress& progress) override;

 private:
  using Clock = std::chrono::steady_clock;

  Clock::time_point nextDrawn_;
};

}  // namespace camc::cli
