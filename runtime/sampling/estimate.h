// Probabilities and percentiles of a function of independent standard normal variables. The generator is
// counter-based and work is cut into fixed pieces, so the number of threads changes no digit.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace camc::sampling {

// Batches are padded to a multiple of this, so that compiled code needs no tail loop.
inline constexpr std::size_t batchMultiple = 16;

// Variable k of sample i is at u[k * count + i]. NaN marks a sample outside the domain.
using BatchFunction = std::function<void(const double* u, std::size_t count, double* out)>;

enum class Method { Automatic, MonteCarlo, Form };

struct Sampling {
  std::size_t variables = 0;
  std::function<BatchFunction()> makeFunction;  // called once for each thread, on the calling thread
  Method method = Method::Automatic;
  std::uint64_t samples = 0;  // 0 leaves the number to the method
  std::uint64_t seed = 0;
  unsigned threads = 1;
  double cost = 100;  // of one sample, in arithmetic operations, roughly
  // A search for a design passes through others whose risk is nearly 0 or 1. There even a rare way out of a formula's
  // domain outweighs the error, and with no value the search could not tell which way to go. So an estimate that only
  // steers overlooks such samples.
  bool steers = false;
};

struct Estimate {
  double value = 0;  // NaN on failure
  double error = 0;  // one standard error; 0 for FORM, which has none to state
  std::string method;
  std::uint64_t samples = 0;
  std::uint64_t outsideDomain = 0;
  double outsideProbability = 0;     // of leaving the domain; samples are not equally likely, so the count cannot tell
  std::vector<double> outsidePoint;  // one sample that was outside the domain
  std::vector<double> shares;        // each variable's part in the result; they sum to 1, or are empty
  std::string caveat;                // why the value falls short of the usual promise, in a designer's words
  std::string fault;                 // why there is no value; empty if samples outside the domain outweigh the error
};

// The probability that the function is negative.
Estimate probability(const Sampling& sampling);

// The value that the function stays below with probability `fraction`.
Estimate percentile(const Sampling& sampling, double fraction);

}  // namespace camc::sampling
