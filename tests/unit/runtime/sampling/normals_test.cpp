#include "runtime/sampling/normals.h"

#include <Random123/philox.h>
#include <doctest/doctest.h>

#include <array>

#include "tests/unit/runtime/sampling/problems.h"

namespace camc::sampling::test {
namespace {

constexpr Address address{.seed = 0xFEDCBA9876543210, .stream = 0x05000007, .page = 0x1F2E3D4C5B6A7988};

// The transform in double precision with the standard library's functions.
std::array<double, 2> boxMuller(std::uint32_t first, std::uint32_t second) {
  const double uniform = (first * 256.0 + (second & 0xFFU) + 0.5) * 0x1p-40;
  const double angle = ((second >> 8U & 0x3FFFFFU) + 0.5) * 0x1p-22 * std::numbers::pi / 2;
  const double radius = std::sqrt(-2 * std::log(uniform));
  return {radius * std::cos(angle) * (second >> 31U ? -1 : 1),
          radius * std::sin(angle) * (second >> 30U & 1U ? -1 : 1)};
}

TEST_CASE("every instruction set gives Random123's bits") {
  constexpr std::size_t firstBlock = 5;
  for (const Generator& generator : availableGenerators()) {
    std::array<std::uint32_t, mostBlocks * blockSize> bits{};
    generator.bits(address, firstBlock, mostBlocks, bits.data());
    for (std::uint32_t i = 0; i < mostBlocks * blockPositions; ++i) {
      const auto position = static_cast<std::uint32_t>(firstBlock * blockPositions + i);
      const auto expected =
          r123::Philox4x32()({{position, 0x5B6A7988, 0x1F2E3D4C, address.stream}}, {{0x76543210, 0xFEDCBA98}});
      for (std::size_t word = 0; word < 4; ++word) {
        REQUIRE(bits[i / blockPositions * blockSize + word * blockPositions + i % blockPositions] == expected[word]);
      }
    }
  }
}

TEST_CASE("every instruction set turns bits into the right normals, out to the last tail") {
  for (const Generator& generator : availableGenerators()) {
    std::array<std::uint32_t, mostBlocks * blockSize> bits{};
    generator.bits(address, 0, mostBlocks, bits.data());
    for (std::uint32_t i = 0; i < blockPositions; ++i) bits[i] >>= 2 * i + 1;
    bits[0] = 0;
    bits[blockPositions] = 0;
    std::array<double, mostBlocks * blockSize> normals{};
    generator.normals(bits.data(), mostBlocks, normals.data());
    CHECK(normals[0] > 7.5);
    for (std::size_t i = 0; i < bits.size(); ++i) {
      if (i / blockPositions % 2 == 1) continue;
      const auto expected = boxMuller(bits[i], bits[i + blockPositions]);
      REQUIRE(std::abs(normals[i] - expected[0]) < 1e-5);
      REQUIRE(std::abs(normals[i + blockPositions] - expected[1]) < 1e-5);
    }
  }
}

TEST_CASE("the largest bits give small normals, never zero or NaN") {
  for (const Generator& generator : availableGenerators()) {
    std::array<std::uint32_t, blockSize> bits{};
    bits.fill(0xFFFFFFFF);
    std::array<double, blockSize> normals{};
    generator.normals(bits.data(), 1, normals.data());
    CHECK(std::abs(normals[blockPositions]) > 0);
    CHECK(std::abs(normals[blockPositions]) < 1e-3);
  }
}

TEST_CASE("a shorter fill is the start of a longer one") {
  std::vector<double> longer(2000);
  std::vector<double> shorter(1001);
  fillNormals(address, longer);
  fillNormals(address, shorter);
  longer.resize(shorter.size());
  CHECK(longer == shorter);
}

TEST_CASE("tails hold their share of ten million normals, on both sides") {
  for (const double level : {-4.0, -2.5, 0.3, 4.0}) {
    Sampling sampling{.variables = 2, .method = Method::MonteCarlo, .samples = 10'000'000, .cost = 1};
    sampling.makeFunction = [level] {
      return [level](const double* u, std::size_t count, double* out) {
        for (std::size_t i = 0; i < count; ++i) out[i] = 0.6 * u[i] + 0.8 * u[count + i] - level;
      };
    };
    const Estimate estimate = probability(sampling);
    CHECK(std::abs(estimate.value - tail(-level)) < 4 * estimate.error);
  }
}

}  // namespace
}  // namespace camc::sampling::test
