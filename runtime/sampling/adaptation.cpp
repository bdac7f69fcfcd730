#include "runtime/sampling/adaptation.h"

#include <algorithm>
#include <utility>

#include "runtime/sampling/fit.h"
#include "runtime/sampling/nearest.h"

namespace camc::sampling {
namespace {

constexpr double plainShare = 0.03;
constexpr double wideShare = 0.07;
constexpr double looseShare = 0.2;  // of each region's samples

constexpr double negligibleShare = 1e-5;
constexpr std::size_t leastHitsToFit = 8;

// A relative variance of one sample that is not worth improving on.
constexpr double goodSpread = 12;

// A wider twin, with none of the narrow directions. In many variables a little widening goes a long way.
Gaussian loosened(Gaussian shape) {
  const double widening = std::sqrt(1 + 2 / std::sqrt(static_cast<double>(shape.mean.size()) + 1));
  std::erase_if(shape.axes, [](const Axis& axis) { return axis.stretch < 1; });
  for (double& scale : shape.scale) scale = std::max(scale * widening, 1.0);
  return shape;
}

// Shares each hit's weight among the shapes, in proportion to their densities there.
std::vector<std::vector<WeightedPoint>> apportion(const Tally& trial, const std::vector<const Gaussian*>& shapes,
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
        total += parts[s] = parts[s] < largest - 12 ? 0 : shares[s] * std::exp(parts[s] - largest);
      }
      const double weight = std::exp(hits[i].logWeight - trial.logHeaviest);
      for (std::size_t s = 0; s < shapes.size(); ++s) {
        if (parts[s] > 0.01 * total) members[s].push_back({&hits[i].point, weight * parts[s] / total});
      }
    }
  }
  return members;
}

bool overlap(const Gaussian& a, const Gaussian& b) { return a.deviationsTo(b.mean) < 1 && b.deviationsTo(a.mean) < 1; }

}  // namespace

Adaptation::Adaptation(Margin& margin, const Effort& effort, const Survey& survey)
    : margin_(margin), effort_(effort), descent_(survey.descent), cutShort_(survey.cutShort) {
  const double nearest = length(std::ranges::min(survey.centres, {}, length));
  for (const Point& centre : survey.centres) {
    regions_.push_back({Gaussian::around(centre), std::exp((square(nearest) - dot(centre, centre)) / 2)});
  }
  std::ranges::sort(regions_, std::greater(), &Region::share);
}

// `evenness` is the part of the regions' samples that they share equally, whatever their probabilities.
Mixture Adaptation::blend(double evenness) const {
  double total = 0;
  for (const Region& region : regions_) total += region.share;
  const auto count = static_cast<double>(regions_.size());
  Mixture mixture;
  double radiusSquared = 0;
  for (const Region& region : regions_) {
    const double likelihood = total > 0 ? region.share / total : 1 / count;
    const double share = (1 - plainShare - wideShare) * std::lerp(likelihood, 1 / count, evenness);
    mixture.add(region.shape, share * (1 - looseShare));
    mixture.add(loosened(region.shape), share * looseShare);
    radiusSquared += likelihood * dot(region.shape.mean, region.shape.mean);
  }
  const Point origin(margin_.variables());
  mixture.add(Gaussian::around(origin, std::sqrt(1 + radiusSquared / static_cast<double>(origin.size()))), wideShare);
  mixture.add(Gaussian::around(origin), plainShare);
  return mixture;
}

void Adaptation::refit(const Tally& trial) {
  std::vector<const Gaussian*> shapes;
  std::vector<double> shares;
  for (const Region& region : regions_) {
    shapes.push_back(&region.shape);
    shares.push_back(region.share + 0.1 / static_cast<double>(regions_.size()));
  }
  auto members = apportion(trial, shapes, shares);
  for (std::size_t r = 0; r < regions_.size(); ++r) {
    Region& region = regions_[r];
    region.share = 0;
    for (const WeightedPoint& member : members[r]) region.share += member.weight / trial.sum;
    if (members[r].size() < leastHitsToFit) {
      // Its centre hits, so the region must be small: close in on it.
      region.shape.scale = scaled(region.shape.scale, 0.3);
      region.settled = false;
      continue;
    }
    const Gaussian fitted = fitGaussian(std::move(members[r]), region.shape);
    const double noise = 0.1 * std::sqrt(static_cast<double>(margin_.variables()));
    region.settled = region.shape.deviationsTo(fitted.mean) < 0.7 + noise;
    region.shape = fitted;
  }
}

void Adaptation::dropNeedless(double logProbability) {
  std::vector<Region> kept;
  for (Region& region : regions_) {
    const bool tooFar = -dot(region.shape.mean, region.shape.mean) / 2 < logProbability - 40;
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

// A region that surrounds the origin has endless likeliest points. One Gaussian for all of them wastes more samples,
// but may still be quicker, since each is weighed sooner. The trial's samples tell what its variance would be.
bool Adaptation::unite(const Tally& trial) {
  constexpr std::size_t fewRegions = 12;
  constexpr double tolerableSpread = 60;
  if (united_ || regions_.size() <= fewRegions || trial.hits < batchSize / 4) return false;
  std::vector<WeightedPoint> points;
  points.reserve(trial.kept.size());
  for (const Hit& hit : trial.kept) points.push_back({&hit.point, std::exp(hit.logWeight - trial.logHeaviest)});
  const Gaussian whole = fitGaussian(points, Gaussian::around(Point(margin_.variables())));

  double spread = 0;
  for (const auto& [point, weight] : points) {
    const double logWeight = (square(whole.deviationsTo(*point)) - dot(*point, *point)) / 2 + whole.logVolume();
    spread += weight / trial.sum * std::exp(logWeight - trial.logProbability());
  }
  const double saving = 1 + mixture().cost() / margin_.cost();
  const double allowed = trial.sound() ? std::min(tolerableSpread, saving * trial.spread()) : saving * trial.spread();
  if (!(spread < allowed)) return false;

  // One that lies apart stays: it may not yet have found its own bulk, and so have had no say.
  const double reach = std::sqrt(static_cast<double>(margin_.variables())) + 2;
  std::erase_if(regions_, [&](const Region& region) { return whole.deviationsTo(region.shape.mean) < reach; });
  regions_.push_back({whole, 1});
  united_ = true;
  return true;
}

void Adaptation::addRegion(Gaussian shape) {
  if (regions_.size() < 2 * mostRegions)
    regions_.push_back({std::move(shape), 1 / static_cast<double>(regions_.size() + 1)});
}

// In many variables the bulk of a region can lie far from its likeliest point, and the descent ends in the bulk.
void Adaptation::addDescent() {
  if (std::exchange(descentAdded_, true) || descent_.hits.empty()) return;
  std::vector<WeightedPoint> points;
  points.reserve(descent_.hits.size());
  for (const Point& hit : descent_.hits) points.push_back({&hit, 1});
  addRegion(fitGaussian(std::move(points), Gaussian::around(Point(margin_.variables()))));
}

void Adaptation::cover(const Point& hit) {
  constexpr std::size_t fewVariables = 12;
  const Point centre = nearestHits(margin_, effort_, {hit}).front();
  const auto near = [&](const Region& region) { return distance(region.shape.mean, centre) < 1.5; };
  if (std::ranges::none_of(regions_, near)) addRegion(Gaussian::around(centre));
  // In many variables a single sample is mostly noise, and no centre for others.
  if (hit.size() <= fewVariables) addRegion(Gaussian::around(hit));
}

void Adaptation::improve() {
  constexpr int mostTrials = 16;
  double work = 0;
  double bestSpread = infinity;
  int idleTrials = 0;
  for (int round = 0; round < mostTrials; ++round) {
    const std::size_t wanted = std::max(regions_.size() * 2 * batchSize, effort_.breadth * (round < 3 ? 1 : 2));
    const std::size_t size = std::clamp(wanted, 2 * batchSize, 4 * effort_.breadth);
    const Source source{blend(0.4), streamFor(Purpose::Trial, trials_++)};
    const Tally trial = draw(margin_, source, 0, size, Keep::Points);
    // Refitting takes a few times as long as weighing.
    work += static_cast<double>(size) * (1 + 8 * source.mixture.cost() / margin_.cost());
    if (unite(trial)) continue;
    refit(trial);
    dropNeedless(trial.logProbability());

    const bool settled = std::ranges::all_of(regions_, &Region::settled);
    const bool missesBulk = descent_.probability > 3 * trial.probability() && !descentAdded_;
    const bool good = trial.spread() < goodSpread && !missesBulk;
    idleTrials = trial.spread() < 0.8 * bestSpread ? 0 : idleTrials + 1;
    bestSpread = std::min(bestSpread, trial.spread());
    const bool stuck = idleTrials >= (settled || good ? 3 : 6);
    const bool remote =
        trial.hits > 0 && trial.probability() < remoteProbability && round >= 4 && descent_.hits.empty();
    if ((round > 0 && settled && good) || stuck || remote || work > effort_.most / 3) return;
    if (round > 0 && !good) addDescent();
    if (round > 0 && !good && trial.hits > 0 && !trial.sound()) cover(trial.heaviest);
  }
}

}  // namespace camc::sampling
