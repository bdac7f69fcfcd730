#include "runtime/sampling/importance_density.h"

#include <algorithm>
#include <utility>

#include "runtime/sampling/design_point.h"
#include "runtime/sampling/fit.h"

namespace camc::sampling {
namespace {

// The defensive parts of the mixture, as shares of the samples.
constexpr double crudeShare = 0.03;   // the variables' own density, which caps every weight at 1 / plainShare
constexpr double wideShare = 0.07;    // one wide Gaussian at the origin, which reaches regions that were not found
constexpr double widenedShare = 0.2;  // of each region's samples, for a wider copy of its Gaussian

// The part of the samples that the regions share equally, whatever their probabilities. Trials need more, so that a
// region whose probability was underestimated can still be fitted.
constexpr double trialEvenness = 0.4;
constexpr double finalEvenness = 0.05;

// A region is dropped if it has less of the probability than this, and either its fit has settled or the density at its
// centre is this far below the probability, in natural logarithms.
constexpr double negligibleShare = 1e-5;
constexpr double hopelessLogRatio = 40;

// A region with fewer hits than this is too small for its Gaussian, which is shrunk instead of fitted.
constexpr std::size_t leastHitsToFit = 8;
constexpr double shrinkage = 0.3;

// A fit has settled when its mean moves by less than this many standard deviations, besides sampling noise.
constexpr double settledMove = 0.7;

// For speed, a hit is left out of a Gaussian's fit if its responsibility is below the first, or that Gaussian's log
// density is below the best one's by more than the second.
constexpr double leastResponsibility = 0.01;
constexpr double negligibleLogDensity = 12;

// Design points closer than this, in standard deviations, are served by one Gaussian.
constexpr double sameRegionDistance = 1.5;

// A trial counts as progress if it cuts the lowest variance so far to this fraction.
constexpr double progressRatio = 0.8;

// A relative variance of one sample that is low enough to stop adapting at.
constexpr double goodVariance = 12;

// A wider copy, without the narrow axes. Volume grows with a power of the dimension, so more variables need less
// widening.
Gaussian widened(Gaussian shape) {
  const double widening = std::sqrt(1 + 2 / std::sqrt(static_cast<double>(shape.mean.size()) + 1));
  std::erase_if(shape.axes, [](const Axis& axis) { return axis.stretch < 1; });
  for (double& scale : shape.scale) scale = std::max(scale * widening, 1.0);
  return shape;
}

// The expectation step of EM: divides each hit's weight among the Gaussians, in proportion to their densities at the
// hit.
std::vector<std::vector<WeightedPoint>> assignResponsibilities(const Tally& trial,
                                                               const std::vector<const Gaussian*>& shapes,
                                                               const std::vector<double>& shares) {
  std::vector<std::vector<WeightedPoint>> members(shapes.size());
  const std::size_t variables = trial.heaviest.size();
  std::vector<double> u(variables * batchSize);
  std::vector<double> densities(shapes.size() * batchSize);
  std::vector<double> parts(shapes.size());
  for (std::size_t first = 0; first < trial.kept.size(); first += batchSize) {
    const std::span hits = std::span(trial.kept).subspan(first, std::min(batchSize, trial.kept.size() - first));
    for (std::size_t i = 0; i < hits.size(); ++i) {
      for (std::size_t k = 0; k < variables; ++k) u[k * batchSize + i] = hits[i].point[k];
    }
    for (std::size_t s = 0; s < shapes.size(); ++s) {
      shapes[s]->logDensity({u.data(), hits.size(), batchSize}, &densities[s * batchSize]);
    }
    for (std::size_t i = 0; i < hits.size(); ++i) {
      for (std::size_t s = 0; s < shapes.size(); ++s) parts[s] = densities[s * batchSize + i];
      const double largest = std::ranges::max(parts);
      double total = 0;
      for (std::size_t s = 0; s < shapes.size(); ++s) {
        total += parts[s] = parts[s] < largest - negligibleLogDensity ? 0 : shares[s] * std::exp(parts[s] - largest);
      }
      const double weight = std::exp(hits[i].logWeight - trial.logHeaviest);
      for (std::size_t s = 0; s < shapes.size(); ++s) {
        if (parts[s] > leastResponsibility * total) members[s].push_back({&hits[i].point, weight * parts[s] / total});
      }
    }
  }
  return members;
}

bool overlap(const Gaussian& a, const Gaussian& b) { return a.deviationsTo(b.mean) < 1 && b.deviationsTo(a.mean) < 1; }

}  // namespace

ImportanceDensity::ImportanceDensity(LimitState& limitState, const Budget& budget, const FailureRegions& regions)
    : limitState_(limitState), budget_(budget), subsetRun_(regions.subsetRun), incomplete_(regions.incomplete) {
  const double nearest = length(std::ranges::min(regions.designPoints, {}, length));
  for (const Point& centre : regions.designPoints) {
    regions_.push_back({Gaussian::around(centre), std::exp((square(nearest) - dot(centre, centre)) / 2)});
  }
  std::ranges::sort(regions_, std::greater(), &Region::share);
}

Mixture ImportanceDensity::mixture() const { return blend(finalEvenness); }

// The regions' Gaussians, together with the defensive ones.
Mixture ImportanceDensity::blend(double evenness) const {
  double total = 0;
  for (const Region& region : regions_) total += region.share;
  const auto count = static_cast<double>(regions_.size());
  Mixture mixture;
  double radiusSquared = 0;
  for (const Region& region : regions_) {
    const double likelihood = total > 0 ? region.share / total : 1 / count;
    const double share = (1 - crudeShare - wideShare) * std::lerp(likelihood, 1 / count, evenness);
    mixture.add(region.shape, share * (1 - widenedShare));
    mixture.add(widened(region.shape), share * widenedShare);
    radiusSquared += likelihood * dot(region.shape.mean, region.shape.mean);
  }
  const Point origin(limitState_.variables());
  mixture.add(Gaussian::around(origin, std::sqrt(1 + radiusSquared / static_cast<double>(origin.size()))), wideShare);
  mixture.add(Gaussian::around(origin), crudeShare);
  return mixture;
}

void ImportanceDensity::refit(const Tally& trial) {
  std::vector<const Gaussian*> shapes;
  std::vector<double> shares;
  for (const Region& region : regions_) {
    shapes.push_back(&region.shape);
    shares.push_back(region.share + 0.1 / static_cast<double>(regions_.size()));
  }
  auto members = assignResponsibilities(trial, shapes, shares);
  for (std::size_t r = 0; r < regions_.size(); ++r) {
    Region& region = regions_[r];
    region.share = 0;
    for (const WeightedPoint& member : members[r]) region.share += member.weight / trial.sum;
    if (members[r].size() < leastHitsToFit) {
      // The centre is a hit but few samples around it are, so the region is smaller than the Gaussian.
      region.shape.scale = scaled(region.shape.scale, shrinkage);
      region.settled = false;
      continue;
    }
    const Gaussian fitted = fitGaussian(std::move(members[r]), region.shape);
    const double noise = 0.1 * std::sqrt(static_cast<double>(limitState_.variables()));
    region.settled = region.shape.deviationsTo(fitted.mean) < settledMove + noise;
    region.shape = fitted;
  }
}

void ImportanceDensity::pruneRegions(double logProbability) {
  std::vector<Region> kept;
  for (Region& region : regions_) {
    const bool tooFar = -dot(region.shape.mean, region.shape.mean) / 2 < logProbability - hopelessLogRatio;
    if (region.share < negligibleShare && (region.settled || tooFar) && std::isfinite(logProbability)) continue;
    const auto twin =
        std::ranges::find_if(kept, [&](const Region& other) { return overlap(other.shape, region.shape); });
    if (twin == kept.end()) {
      kept.push_back(std::move(region));
      continue;
    }
    if (region.share > twin->share) std::swap(region, *twin);
    twin->share += region.share;
  }
  regions_ = std::move(kept);
}

// Replaces many Gaussians by one, if that is faster. A region that surrounds the origin, such as the outside of a
// sphere, has endlessly many design points. One Gaussian over all of them needs more samples, but each weight is
// cheaper to compute. Its variance is predicted from the trial's samples.
bool ImportanceDensity::mergeRegions(const Tally& trial) {
  constexpr std::size_t fewRegions = 12;    // so few are cheap enough as they are
  constexpr double tolerableVariance = 60;  // above it, a predicted variance is too uncertain to give up a good fit for
  if (merged_ || regions_.size() <= fewRegions || trial.hits < batchSize / 4) return false;
  std::vector<WeightedPoint> points;
  points.reserve(trial.kept.size());
  for (const Hit& hit : trial.kept) points.push_back({&hit.point, std::exp(hit.logWeight - trial.logHeaviest)});
  const Gaussian whole = fitGaussian(points, Gaussian::around(Point(limitState_.variables())));

  double relativeVariance = 0;
  for (const auto& [point, weight] : points) {
    const double logWeight = (square(whole.deviationsTo(*point)) - dot(*point, *point)) / 2 + whole.logVolume();
    relativeVariance += weight / trial.sum * std::exp(logWeight - trial.logProbability());
  }
  const double saving = 1 + mixture().cost() / limitState_.cost();
  const double allowed = trial.reliable() ? std::min(tolerableVariance, saving * trial.relativeVariance())
                                          : saving * trial.relativeVariance();
  if (!(relativeVariance < allowed)) return false;

  // Keep the regions far from the new Gaussian. They may have had too few hits so far to influence it.
  const double reach = std::sqrt(static_cast<double>(limitState_.variables())) + 2;
  std::erase_if(regions_, [&](const Region& region) { return whole.deviationsTo(region.shape.mean) < reach; });
  regions_.push_back({whole, 1});
  merged_ = true;
  return true;
}

void ImportanceDensity::addRegion(Gaussian shape) {
  if (regions_.size() < 2 * mostRegions)
    regions_.push_back({std::move(shape), 1 / static_cast<double>(regions_.size() + 1)});
}

// Adds a Gaussian fitted to the hits of subset simulation. In many dimensions most of a region's probability can lie
// far from its design point, and those hits lie where the probability is.
void ImportanceDensity::addSubsetHits() {
  if (std::exchange(subsetHitsAdded_, true) || subsetRun_.hits.empty()) return;
  std::vector<WeightedPoint> points;
  points.reserve(subsetRun_.hits.size());
  for (const Point& hit : subsetRun_.hits) points.push_back({&hit, 1});
  addRegion(fitGaussian(std::move(points), Gaussian::around(Point(limitState_.variables()))));
}

void ImportanceDensity::cover(const Point& hit) {
  constexpr std::size_t fewVariables = 12;
  const Point centre = findDesignPoints(limitState_, budget_, {hit}).front();
  const auto near = [&](const Region& region) { return distance(region.shape.mean, centre) < sameRegionDistance; };
  if (std::ranges::none_of(regions_, near)) addRegion(Gaussian::around(centre));
  // In many dimensions most coordinates of one sample are noise, so it would make a poor centre.
  if (hit.size() <= fewVariables) addRegion(Gaussian::around(hit));
}

void ImportanceDensity::improve() {
  constexpr int mostTrials = 16;
  double work = 0;
  double bestVariance = infinity;
  int idleTrials = 0;
  for (int round = 0; round < mostTrials; ++round) {
    const std::size_t wanted = std::max(regions_.size() * 2 * batchSize, budget_.stepSamples * (round < 3 ? 1 : 2));
    const std::size_t size = std::clamp(wanted, 2 * batchSize, 4 * budget_.stepSamples);
    const Source source{blend(trialEvenness), streamFor(Purpose::Trial, trials_++)};
    const Tally trial = draw(limitState_, source, 0, size, Keep::Points);
    // In units of one evaluation. Refitting costs about eight times as much as computing the weights.
    work += static_cast<double>(size) * (1 + 8 * source.mixture.cost() / limitState_.cost());
    if (mergeRegions(trial)) continue;
    refit(trial);
    pruneRegions(trial.logProbability());

    const bool settled = std::ranges::all_of(regions_, &Region::settled);
    const bool missesBulk = subsetRun_.probability > 3 * trial.probability() && !subsetHitsAdded_;
    const bool good = trial.relativeVariance() < goodVariance && !missesBulk;
    idleTrials = trial.relativeVariance() < progressRatio * bestVariance ? 0 : idleTrials + 1;
    bestVariance = std::min(bestVariance, trial.relativeVariance());
    const bool stuck = idleTrials >= (settled || good ? 3 : 6);
    const bool remote =
        trial.hits > 0 && trial.probability() < remoteProbability && round >= 4 && subsetRun_.hits.empty();
    if ((round > 0 && settled && good) || stuck || remote || work > budget_.mostSamples / 3) return;
    if (round > 0 && !good) addSubsetHits();
    if (round > 0 && !good && trial.hits > 0 && !trial.reliable()) cover(trial.heaviest);
  }
}

}  // namespace camc::sampling
