// Figures with many digits are SciPy's: Nelder-Mead on each log-likelihood as textbooks write it, and Brent's method on
// its profiles.
#include <cmath>
#include <numbers>
#include <random>

#include "tests/unit/runtime/kernels/call.h"

namespace {

using doctest::Contains;

const List weibull{0}, lognormal{1};
const List deviate{1.959963984540054};  // of 95 %
constexpr double ln10 = std::numbers::ln10;

const List failures{410, 760, 980, 1320, 1320, 1850, 2400};
const List survivors{500, 1500, 2000, 2500, 2500};

const List stresses{400, 400, 350, 350, 300, 300, 260, 260, 240};
const List lives{9e4, 1.5e5, 2.6e5, 5.1e5, 1.1e6, 2.3e6, 3.9e6, 5e6, 5e6};

void checkBounds(const std::vector<List>& bounds, double low, double high) {
  CHECK(bounds[0][0] == about(low, 1e-6));
  CHECK(bounds[1][0] == about(high, 1e-6));
}

}  // namespace

TEST_CASE("Weibull's law with survivors and a tie") {
  const auto fit = call("_life_fit", {failures, survivors, weibull});
  CHECK(fit[0][0] == about(2203.19806, 1e-7));
  CHECK(1 / fit[1][0] == about(1.84588173, 1e-7));
  checkBounds(call("_life_scale_bounds", {failures, survivors, weibull, deviate}), 1498.37982, 4100.15036);
  checkBounds(call("_life_spread_bounds", {failures, survivors, weibull, deviate}), 1 / 3.22326718, 1 / 0.895138403);
}

TEST_CASE("the lognormal law with survivors and a tie") {
  const auto fit = call("_life_fit", {failures, survivors, lognormal});
  CHECK(fit[0][0] == about(1728.26659, 1e-7));
  CHECK(fit[1][0] == about(0.323432602 * ln10, 1e-7));
  checkBounds(call("_life_scale_bounds", {failures, survivors, lognormal, deviate}), 1078.22756, 3382.57008);
  checkBounds(call("_life_spread_bounds", {failures, survivors, lognormal, deviate}), 0.202047018 * ln10,
              0.628165244 * ln10);
}

TEST_CASE("without survivors the lognormal fit is the mean and deviation of the logarithms") {
  const auto fit = call("_life_fit", {{10, 100, 1000}, {0}, lognormal});
  CHECK(fit[0][0] == about(100, 1e-13));
  CHECK(fit[1][0] == about(ln10 * std::sqrt(2.0 / 3), 1e-13));
}

TEST_CASE("99.8 % of the units are still running") {
  const auto fit = call("_life_fit", {{300, 800, 800, 1500}, List(1996, 2000), weibull});
  CHECK(fit[0][0] == about(1022247.6, 1e-6));
  CHECK(1 / fit[1][0] == about(0.99628771, 1e-7));
}

TEST_CASE("on awkward fleets the Weibull fit solves the likelihood equations, and both laws bracket their estimates") {
  std::mt19937 random(3);
  const auto uniform = [&] { return (static_cast<double>(random()) + 1) / 4294967297.0; };
  for (int trial = 0; trial < 200; ++trial) {
    const double size = std::pow(10, 24 * uniform() - 12), spread = std::pow(10, 5 * uniform() - 4);
    List failed(2 + random() % 5), running(random() % 6);
    for (double& life : failed) life = size * std::exp(spread * uniform());
    for (double& life : running) life = size * std::exp(spread * (8 * uniform() - 4));
    if (trial % 3 == 0) running.resize(3000, size * std::exp(spread));
    const auto fit = call("_life_fit", {failed, running, weibull});
    double hazards = 0, score = 0;
    for (const List* group : {&failed, &running}) {
      for (const double life : *group) {
        const double z = std::log(life / fit[0][0]) / fit[1][0];
        hazards += std::exp(z);
        score += (group == &failed ? 1 + z : 0) - z * std::exp(z);
      }
    }
    CHECK(hazards == about(static_cast<double>(failed.size()), 1e-7));
    CHECK(std::abs(score) < 1e-6);
    for (const List& law : {weibull, lognormal}) {
      const auto estimate = call("_life_fit", {failed, running, law});
      const auto spreads = call("_life_spread_bounds", {failed, running, law, deviate});
      CHECK((spreads[0][0] < estimate[1][0] && estimate[1][0] < spreads[1][0]));
      const auto scales = attempt("_life_scale_bounds", {failed, running, law, deviate});
      if (scales.fault.empty()) {
        CHECK((scales.values[0][0] < estimate[0][0] && estimate[0][0] < scales.values[1][0]));
      } else {
        CHECK(estimate[1][0] > 5);  // only so wide a spread takes a bound past the largest number
      }
    }
  }
}

TEST_CASE("lives that allow no estimate") {
  for (const List& law : {weibull, lognormal}) {
    CHECK(faultOf("_life_fit", {{}, {1, 2}, law}) == Contains("nothing has failed"));
    CHECK(faultOf("_life_fit", {{5}, {1, 5}, law}) == Contains("no estimate exists"));
    CHECK(faultOf("_life_fit", {{5, 5, 5}, {}, law}) == Contains("no estimate exists"));
    CHECK(faultOf("_life_fit", {{5, 0}, {}, law}) == Contains("item 2 of failures"));
    CHECK(call("_life_fit", {{5}, {1, 6}, law})[1][0] > 0);
  }
}

TEST_CASE("an S-N line with run-outs") {
  const auto fit = call("_sn_fit", {stresses, lives, {5e6}, {1e6}});
  CHECK(fit[0][0] == about(8.8639775, 1e-7));
  CHECK(fit[1][0] == about(0.13885317 * ln10, 1e-7));
  CHECK(fit[2][0] == about(313.63517, 1e-7));
  checkBounds(call("_sn_slope_bounds", {stresses, lives, {5e6}, deviate}), 7.3930867, 10.656672);
  checkBounds(call("_sn_spread_bounds", {stresses, lives, {5e6}, deviate}), 0.0888960623 * ln10, 0.260104955 * ln10);
  checkBounds(call("_sn_stress_bounds", {stresses, lives, {5e6}, {1e6}, deviate}), 304.646942, 323.612182);
}

TEST_CASE("points on or very near a line give that line") {
  for (const double off : {0.0, 1e-9}) {
    const List exact{1e6 / 32, 1e6 * (1 + off), 32e6};
    const auto fit = call("_sn_fit", {{400, 200, 100}, exact, {INFINITY}, {1e6}});
    CHECK(fit[0][0] == about(5));
    CHECK(fit[1][0] == doctest::Approx(off * std::sqrt(2.0) / 3).epsilon(1e-14));
    CHECK(fit[2][0] == about(200, 1e-9));
    checkBounds(call("_sn_slope_bounds", {{400, 200, 100}, exact, {INFINITY}, deviate}), 5, 5);
    checkBounds(call("_sn_stress_bounds", {{400, 200, 100}, exact, {INFINITY}, {1e6}, deviate}), 200, 200);
  }
}

TEST_CASE("tests that allow no S-N line, or no bound") {
  CHECK(faultOf("_sn_fit", {{300, 300, 200}, {1e5, 2e5, 1e7}, {1e7}, {1e6}}) == Contains("two or more stresses"));
  CHECK(faultOf("_sn_fit", {{300, 200}, {1e5, 1e6}, {1e7}, {1e6}}) == Contains("any two points"));
  CHECK(faultOf("_sn_fit", {{300, 250, 200}, {9e5, 2e5, 1e5}, {1e7}, {1e6}}) == Contains("do not fall"));
  CHECK(faultOf("_sn_fit", {{300, 200}, {1e5}, {1e7}, {1e6}}) == Contains("2 stresses and 1 lives"));
  CHECK(faultOf("_sn_stress_bounds", {{300, 300, 290, 290}, {1e5, 9e5, 2e5, 8e5}, {1e7}, {1e6}, deviate}) ==
        Contains("too few failures to bound the stress"));
}

TEST_CASE("a survivor shares its rank among the later failures") {
  const auto ranks = call("_life_ranks", {{40, 10, 30}, {20}});
  CHECK(ranks[0] == List{10, 30, 40});
  CHECK(ranks[1][0] == about((1 - 0.3) / 4.4));
  CHECK(ranks[1][1] == about((1 + 4.0 / 3 - 0.3) / 4.4));
  CHECK(ranks[1][2] == about((1 + 8.0 / 3 - 0.3) / 4.4));
  CHECK(call("_life_ranks", {List(50000, 1), {}})[0].size() <= 601);
}
