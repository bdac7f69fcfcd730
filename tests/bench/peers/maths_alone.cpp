// maths_alone sweep|sampling: only the maths calls that those benchmarks cannot do without, vectorised, on all cores.
#include <atomic>
#include <cmath>
#include <cstdio>
#include <string_view>
#include <thread>
#include <vector>

namespace {

double sumOfRows(int count) {
  double sum = 0;
  for (int i = 0; i < count; ++i) {
    const double x = 0.5 + 1e-9 * i;
    sum += std::pow(std::tan(x), 9 + x) + std::pow(x, 8 + x);
  }
  return sum;
}

double sumOfSamples(int count) {
  double sum = 0;
  for (int i = 0; i < count; ++i) {
    const double x = 0.5 + 1e-9 * i;
    sum += std::pow(std::tan(x) * std::sqrt(std::exp(x)) + std::erfc(x), 9 + x) + std::exp(x * x);
  }
  return sum;
}

}  // namespace

int main(int count, char** arguments) {
  const bool isSweep = count > 1 && std::string_view(arguments[1]) == "sweep";
  const int cores = static_cast<int>(std::thread::hardware_concurrency());
  std::atomic<double> total = 0;
  std::vector<std::thread> threads(cores);
  for (std::thread& thread : threads)
    thread = std::thread([&] { total += isSweep ? sumOfRows(4'000'000 / cores) : sumOfSamples(100'000'000 / cores); });
  for (std::thread& thread : threads) thread.join();
  std::printf("%g\n", total.load());
}
