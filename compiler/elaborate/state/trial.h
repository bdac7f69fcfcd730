// While a Trial lives, code is elaborated only to find its mistakes. What that adds to the model's tables is dropped
// when it ends. Cells would still refer to what was dropped, so a trial must come after all other evaluation.
#pragma once

#include <functional>
#include <vector>

#include "compiler/elaborate/state/context.h"

namespace camc::state {

class Trial {
 public:
  explicit Trial(Context& context) : context_(context) {
    Model& model = context.model;
    remember(model.definitions, model.order, model.instances, model.variables, model.choices, model.equations,
             model.checks, model.guards, model.plots);
    context_.inTrial_ = true;
  }
  ~Trial() {
    context_.inTrial_ = false;
    for (const std::function<void()>& restore : restorers_) restore();
  }
  Trial(const Trial&) = delete;
  Trial& operator=(const Trial&) = delete;

 private:
  template <typename... Tables>
  void remember(Tables&... tables) {
    restorers_ = {[&tables, size = tables.size()] { tables.resize(size); }...};
  }

  Context& context_;
  std::vector<std::function<void()>> restorers_;
};

}  // namespace camc::state
