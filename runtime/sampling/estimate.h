// Probabilities and percentiles of a function of independent standard normal variables: this folder's interface.
//
// The probability that the function is negative is estimated by crude Monte Carlo when that event is common, and by
// adaptive importance sampling when it is rare (rare_event.h). FORM is used only on request (form.h). Throughout the
// folder, a "hit" is a sample that falls in the event being measured.
//
// Random numbers come from a counter-based generator, and the work is cut into pieces of fixed size, so the result is
// the same on any number of threads.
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
  // Set when the estimate only guides a search for a design. The search visits designs whose probability is nearly 0 or
  // 1, where the sampling error is so small that a few samples outside a formula's domain would void the estimate, and
  // leave the search with no direction. Such samples are then ignored.
  bool steers = false;
};

struct Correlation {
  std::size_t first = 0;
  std::size_t second = 0;
  double ofVariables = 0;
  double ofDeviates = 0;  // what gives them that, by the Nataf model
};

struct Estimate {
  double value = 0;  // NaN on failure
  double error = 0;  // one standard error; 0 for FORM, which has none to state
  std::string method;
  std::uint64_t samples = 0;
  std::uint64_t outsideDomain = 0;
  double outsideProbability = 0;     // of leaving the domain; the count cannot tell, as samples are weighted
  std::vector<double> outsidePoint;  // one sample that was outside the domain
  std::vector<double> shares;        // each variable's part in the result; they sum to 1, or are empty
  // Signed roots of the parts of the shares that come from a variable's being high or low, rather than spread out.
  std::vector<double> shifts;
  std::vector<Correlation> correlations;
  std::string caveat;  // why the value is less precise than usual, in a designer's words
  std::string fault;   // why there is no value; empty if the cause is `outsideDomain`
};

// The probability that the function is negative.
Estimate probability(const Sampling& sampling);

// The value that the function stays below with probability `fraction`.
Estimate percentile(const Sampling& sampling, double fraction);

}  // namespace camc::sampling
