// A flat part in linear plane stress, as a designer describes it. Corners and edges count from 0 here, and from 1 in
// messages. Edge i runs from corner i to the next.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <vector>

#include "runtime/plates/point.h"

namespace camc::plates {

// Says what is wrong with a plate, in a designer's words.
struct PlateFault : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Disc {
  Point centre;
  double radius = 0;

  bool operator==(const Disc&) const = default;
};

enum class Support { Free, Sliding, Fixed };

struct Corner {
  Point at;
  double radius = 0;
  // These two are of the edge that starts here.
  Support support = Support::Free;
  Point force;

  bool operator==(const Corner&) const = default;
};

// Its thickness and its modulus are 1, since results only scale with them.
struct Plate {
  std::vector<Corner> corners;
  std::vector<Disc> holes;
  double poisson = 0;

  bool operator==(const Plate&) const = default;
};

inline constexpr std::size_t mostCorners = 400;
inline constexpr std::size_t mostHoles = 100;
inline constexpr std::size_t mostElements = 40'000;

// As a share of the plate's size. Whatever is closer than this touches.
inline constexpr double finestDetail = 1e-6;

}  // namespace camc::plates
