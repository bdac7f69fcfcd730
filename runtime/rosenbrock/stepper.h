// One step of Boost.Odeint's Rosenbrock method of order 4. It is L-stable, so a step may be any number of times longer
// than the time in which a state settles. This folder is C++17.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>

namespace camc::rosenbrock {

// The caller shifts and scales its problem, so that the step goes from time 0 to time 1, and every state starts at 0.
class Stepper {
 public:
  using Rates = std::function<void(double time, const double* state, double* rates)>;

  explicit Stepper(std::size_t states);
  ~Stepper();

  // `jacobian` has a row for each rate: its slope by the time, and then by each state.
  void take(const Rates& rates, const double* jacobian, double* end, double* errors);
  // The slopes at both ends of the cubic that interpolates the last step.
  void endSlopes(double* atStart, double* atEnd);

 private:
  struct Method;

  std::unique_ptr<Method> method_;
};

}  // namespace camc::rosenbrock
