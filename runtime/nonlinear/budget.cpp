#include "runtime/nonlinear/budget.h"

#include <utility>

namespace camc::nonlinear {
namespace {

// Some tens of seconds. A search through a costly simulation or probability must still get enough evaluations to end.
constexpr double operationsOfAnySearch = 3e10;
constexpr double evaluationsOfAnySearch = 2000;

thread_local Budget* innermostBudget = nullptr;

}  // namespace

Budget::Budget(double cost)
    : limit_(operationsOfAnySearch + evaluationsOfAnySearch * cost), outer_(std::exchange(innermostBudget, this)) {}

Budget::~Budget() {
  innermostBudget = outer_;
  spend(spent_);
}

void Budget::spend(double operations) {
  if (innermostBudget != nullptr) innermostBudget->spent_ += operations;
}

void Budget::demand(double operations) {
  if (innermostBudget != nullptr && innermostBudget->spent_ + operations > innermostBudget->limit_) throw OutOfWork();
}

double Budget::shareSpent() {
  return innermostBudget != nullptr ? innermostBudget->spent_ / innermostBudget->limit_ : 0;
}

}  // namespace camc::nonlinear
