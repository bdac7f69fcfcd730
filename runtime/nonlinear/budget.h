// The limit on a whole search. Its stages have smaller budgets of their own, which say when to move on. This one ends
// it, wherever it is. Work is counted in operations and never in seconds, so the outcome repeats on any machine.
#pragma once

#include <exception>

namespace camc::nonlinear {

struct OutOfWork : std::exception {};

// While it lives, it is charged with what this thread spends. Of nested budgets only the innermost can end a search, so
// whoever makes one catches OutOfWork, and that never passes through the formulas of an outer search.
class Budget {
 public:
  // For a search of a system whose evaluation takes `cost` operations.
  explicit Budget(double cost);
  ~Budget();
  Budget(const Budget&) = delete;
  Budget& operator=(const Budget&) = delete;

  static void spend(double operations);
  // Throws OutOfWork if less than this is left.
  static void demand(double operations = 0);
  // Of the innermost budget; zero if there is none.
  static double shareSpent();

 private:
  double limit_;
  double spent_ = 0;
  Budget* outer_;
};

}  // namespace camc::nonlinear
