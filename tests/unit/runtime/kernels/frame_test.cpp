#include <algorithm>
#include <cmath>
#include <numbers>

#include "tests/unit/runtime/kernels/call.h"

namespace {

constexpr double modulus = 211e9, shearModulus = modulus / 2.6, width = 3e-3;
constexpr double pi = std::numbers::pi;

struct Strip {
  List x, y, thickness;
  bool clamped;
  double loadAt;

  [[nodiscard]] std::vector<List> arguments() const {
    return {x, y, thickness, {width}, {modulus}, {shearModulus}, {clamped ? 1.0 : 0.0}, {loadAt}};
  }
  [[nodiscard]] double deflection() const { return call("_frame", arguments())[0][0]; }
  [[nodiscard]] List stresses() const { return call("_frame", arguments())[1]; }
  [[nodiscard]] doctest::String fault() const { return faultOf("_frame", arguments()); }
};

double axial(double thickness) { return modulus * width * thickness; }
double shear(double thickness) { return 5.0 / 6 * shearModulus * width * thickness; }
double bending(double thickness) { return modulus * width * std::pow(thickness, 3) / 12; }
double sectionModulus(double thickness) { return width * thickness * thickness / 6; }

}  // namespace

TEST_CASE("a stubby cantilever bends and shears as Timoshenko's formula says") {
  const double l = 4e-3, t = 2e-3;
  const Strip strip{{0, l}, {0, 0}, {t}, false, 2};
  CHECK(strip.deflection() == about(l * l * l / (3 * bending(t)) + l / shear(t)));
  CHECK(strip.stresses()[0] == about(l / sectionModulus(t)));
}

TEST_CASE("a post only shortens") {
  const Strip strip{{0, 0}, {0, 0.01}, {1e-3}, false, 2};
  CHECK(strip.deflection() == about(0.01 / axial(1e-3)));
  CHECK(strip.stresses()[0] == about(1 / (width * 1e-3)));
}

TEST_CASE("each segment has its own thickness, and those beyond the load are idle") {
  const double l = 0.01, root = 2e-3, tip = 1e-3;
  const Strip strip{{0, l, 2 * l, 3 * l}, {0, 0, 0, 0}, {root, tip, tip}, false, 3};
  const double cube = l * l * l;
  CHECK(strip.deflection() ==
        about(7 * cube / (3 * bending(root)) + cube / (3 * bending(tip)) + l / shear(root) + l / shear(tip)));
  CHECK(strip.stresses()[0] == about(2 * l / sectionModulus(root)));
  CHECK(strip.stresses()[1] == about(l / sectionModulus(tip)));
  CHECK(strip.stresses()[2] == 0);
}

TEST_CASE("a sloping clamped beam is exact however thin it is and however finely it is divided") {
  const double l = 0.1, slope = 0.7;
  for (const double t : {1e-2, 1e-4, 1e-7}) {
    for (const int halves : {1, 5000}) {
      Strip strip{{}, {}, {t}, true, halves + 1.0};
      for (int i = 0; i <= 2 * halves; ++i) {
        strip.x.push_back(l * i / (2 * halves) * std::cos(slope));
        strip.y.push_back(l * i / (2 * halves) * std::sin(slope));
      }
      const double across = l * l * l / (192 * bending(t)) + l / (4 * shear(t));
      const double along = l / (4 * axial(t));
      CHECK(strip.deflection() ==
            about(across * std::pow(std::cos(slope), 2) + along * std::pow(std::sin(slope), 2), 1e-8));
      CHECK(std::ranges::max(strip.stresses()) ==
            about(std::cos(slope) * l / 8 / sectionModulus(t) + std::sin(slope) / 2 / (width * t), 1e-6));
    }
  }
}

TEST_CASE("a thin clamped semicircle, loaded at its crown, agrees with the arch formula") {
  const double r = 0.05, t = 1e-5;
  Strip arch{{}, {}, {t}, true, 1001};
  for (int i = 0; i <= 2000; ++i) {
    arch.x.push_back(-r * std::cos(pi * i / 2000));
    arch.y.push_back(r * std::sin(pi * i / 2000));
  }
  const double factor = (pi * pi * pi - 20 * pi + 32) / (8 * (pi * pi - 8));
  CHECK(arch.deflection() == about(factor * r * r * r / bending(t), 1e-5));
}

TEST_CASE("a speck of a segment changes nothing") {
  const Strip plain{{0, 0, 7e-3, 14e-3, 14e-3}, {0, 2e-3, 2e-3, 2e-3, 0}, {5e-4}, true, 3};
  const Strip specked{{0, 0, 7e-3, 7e-3 + 1e-15, 14e-3, 14e-3}, {0, 2e-3, 2e-3, 2e-3, 2e-3, 0}, {5e-4}, true, 3};
  CHECK(specked.deflection() == about(plain.deflection()));
}

TEST_CASE("the bent shape follows the beam formula, and returns to the far clamp") {
  const double l = 0.02, t = 1e-3;
  const auto beam = call("_frame_shape", Strip{{0, l}, {0, 0}, {t}, false, 2}.arguments());
  for (std::size_t i = 1; i < beam[0].size(); ++i) {
    const double x = beam[0][i];
    CHECK(-beam[3][i] == about(x * x * (3 * l - x) / (6 * bending(t)) + x / shear(t)));
  }
  const Strip skew{{0, 1e-3, 5e-3, 14e-3, 12e-3}, {0, 2e-3, 3e-3, 2e-3, -1e-3}, {t}, true, 3};
  const auto shape = call("_frame_shape", skew.arguments());
  CHECK(-shape[3][shape[3].size() / 2] == about(skew.deflection()));
  CHECK(std::hypot(shape[2].back(), shape[3].back()) < 1e-12 * skew.deflection());
}

TEST_CASE("a frame that cannot be solved is refused with the reason") {
  using doctest::Contains;
  CHECK(Strip{{0, 1, 1, 2}, {0, 0, 0, 0}, {0.1}, true, 2}.fault() == Contains("points 2 and 3 coincide"));
  CHECK(Strip{{0, 1, 2}, {0, 0, 0}, {0.1, 0}, false, 3}.fault() == Contains("mechanism: segment 2"));
  CHECK(Strip{{0, 1, 2}, {0, 0}, {0.1}, true, 2}.fault() == Contains("x has 3 values and y has 2"));
  CHECK(Strip{{0}, {0}, {0.1}, true, 1}.fault() == Contains("two points"));
  CHECK(Strip{{0, 1, 2}, {0, 0, 0}, {1, 1, 1}, true, 2}.fault() == Contains("each of the 2 segments"));
  for (const double at : {0.0, 2.5, 4.0})
    CHECK(Strip{{0, 1, 2}, {0, 0, 0}, {1}, true, at}.fault() == Contains("1 to 3"));
  for (const double at : {1.0, 3.0}) CHECK(Strip{{0, 1, 2}, {0, 0, 0}, {1}, true, at}.fault() == Contains("clamped"));
  CHECK(Strip{{0, 1}, {0, 0}, {1e-200}, false, 2}.fault() == Contains("overflows"));
}

TEST_CASE("an unknown name has no kernel") { CHECK((camc::kernels::findKernel("_nothing") == nullptr)); }
