#include "runtime/rosenbrock/stepper.h"

#include <algorithm>
#include <boost/numeric/odeint/stepper/rosenbrock4.hpp>
#include <utility>

namespace camc::rosenbrock {

// Steinebach's coefficients (RODASP), which keep their order where a fast state follows a slow one. Odeint's own set
// has the wrong sign in d4, which spoils every rate that reads the time.
struct Coefficients {
  static constexpr unsigned short stepper_order = 4, error_order = 3;
  static constexpr double gamma = 0.25, c2 = 0.75, c3 = 0.21, c4 = 0.63;
  static constexpr double d1 = 0.25, d2 = -0.5, d3 = -0.023504, d4 = -0.0362;
  static constexpr double a21 = 3, a31 = 1.831036793486759, a32 = 0.4955183967433795;
  static constexpr double a41 = 2.304376582692669, a42 = -0.05249275245743001, a43 = -1.176798761832782;
  static constexpr double a51 = -7.170454962423024, a52 = -4.741636671481785, a53 = -16.31002631330971,
                          a54 = -1.062004044111401;
  static constexpr double c21 = -12, c31 = -8.791795173947035, c32 = -2.207865586973518;
  static constexpr double c41 = 10.81793056857153, c42 = 6.780270611428266, c43 = 19.53485944642410;
  static constexpr double c51 = 34.19095006749676, c52 = 15.49671153725963, c53 = 54.74760875964130,
                          c54 = 14.16005392148534;
  static constexpr double c61 = 34.62605830930532, c62 = 15.30084976114473, c63 = 56.99955578662667,
                          c64 = 18.40807009793095, c65 = -5.714285714285717;
  static constexpr double d21 = 25.09876703708589, d22 = 11.62013104361867, d23 = 28.49148307714626,
                          d24 = -5.664021568594133, d25 = 0;
  static constexpr double d31 = 1.638054557396973, d32 = -0.7373619806678748, d33 = 8.477918219238990,
                          d34 = 15.99253148779520, d35 = -1.882352941176471;
};

using Odeint = boost::numeric::odeint::rosenbrock4<double, Coefficients>;
using Vector = Odeint::state_type;

struct Stepper::Method {
  explicit Method(std::size_t states) : zero(states, 0.0), end(zero), errors(zero), early(zero), late(zero) {}

  Odeint odeint;
  Vector zero, end, errors, early, late;
};

Stepper::Stepper(std::size_t states) : method_(std::make_unique<Method>(states)) {}
Stepper::~Stepper() = default;

void Stepper::take(const Rates& rates, const double* jacobian, double* end, double* errors) {
  Method& m = *method_;
  const std::size_t size = m.zero.size();
  const auto ratesAt = [&](const Vector& state, Vector& result, double time) { rates(time, &state[0], &result[0]); };
  const auto slopesAt = [&](const Vector&, Odeint::matrix_type& byState, double, Vector& byTime) {
    for (std::size_t i = 0; i < size; ++i) {
      byTime[i] = jacobian[i * (size + 1)];
      std::copy_n(jacobian + i * (size + 1) + 1, size, &byState(i, 0));
    }
  };
  m.odeint.do_step(std::pair(ratesAt, slopesAt), m.zero, 0.0, m.end, 1.0, m.errors);
  std::copy_n(&m.end[0], size, end);
  std::copy_n(&m.errors[0], size, errors);
}

// Odeint gives only points of the cubic. With both ends at zero, it is s (1 - s) times a line, which two points fix.
void Stepper::endSlopes(double* atStart, double* atEnd) {
  Method& m = *method_;
  m.odeint.prepare_dense_output();
  m.odeint.calc_state(0.25, m.early, m.zero, 0, m.zero, 1);
  m.odeint.calc_state(0.75, m.late, m.zero, 0, m.zero, 1);
  for (std::size_t i = 0; i < m.zero.size(); ++i) {
    atStart[i] = m.end[i] + 8 * (m.early[i] - m.late[i] / 3);
    atEnd[i] = m.end[i] - 8 * (m.late[i] - m.early[i] / 3);
  }
}

}  // namespace camc::rosenbrock
