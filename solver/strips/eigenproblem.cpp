#include "solver/strips/eigenproblem.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <limits>
#include <random>
#include <utility>

#include "core/time_split.hpp"

namespace stanchion::strips {
namespace {

constexpr double unbounded = std::numeric_limits<double>::infinity();

void scale_to_unit_length(Vector& x) {
  const double length = std::sqrt(dot(x, x));
  for (double& value : x) value /= length;
}

/// Of ascending eigenvalues, the last that is positive and heavy enough in the first vector.
std::optional<Eigen::Index> pick(const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>& ritz,
                                 double least_weight) {
  const Eigen::VectorXd& values = ritz.eigenvalues();
  const Eigen::ArrayXd weights =
      ritz.eigenvectors().row(0).transpose().array().square() * (values.array() > 0).cast<double>();
  const double noise = 1e-12 * std::abs(values[0]);
  for (Eigen::Index i = values.size() - 1; i >= 0 && values[i] > noise; --i) {
    if (weights[i] >= least_weight * weights.maxCoeff()) return i;
  }
  return std::nullopt;
}

}  // namespace

Vector scattered(std::size_t size) {
  std::minstd_rand random;  // NOLINT(cert-msc32-c,cert-msc51-cpp): runs must repeat.
  Vector x(size);
  for (double& value : x) value = static_cast<double>(random()) / std::minstd_rand::modulus - 0.5;
  return x;
}

std::optional<Mode> lowest_mode(const Skyline& K, const Skyline& G, Vector guess) {
  const Timed timed(Activity::linear_solver);
  constexpr double tolerance = 1e-8;
  Vector& x = guess;
  Vector Gx = G.times(x);
  double below = 0;
  double above = dot(x, Gx) > 0 ? dot(x, K.times(x)) / dot(x, Gx) : unbounded;
  double gap = 0.1;  // How far under `above` the next shift goes.
  bool missed = false;
  for (int shifts = 0; shifts < 200; ++shifts) {
    const double shift = above == unbounded ? std::max(4 * below, 1.0)
                                            : std::max((1 - gap) * above, (below + above) / 2);
    Skyline shifted = K.plus(-shift, G);
    if (!shifted.factorise()) {
      above = shift;
      gap *= 8;
      missed = true;
      continue;
    }
    below = shift;
    // A mode lies lower than expected, and symmetry may have kept it out of the iteration.
    if (std::exchange(missed, false)) {
      const double size = 1e-3 * std::sqrt(std::abs(dot(x, Gx)));
      const Vector noise = shifted.solve_upper(scattered(x.size()));
      add_scaled(x, size * std::sqrt(shift), noise);
      Gx = G.times(x);
    }
    double quotient = unbounded;
    for (int iteration = 0; iteration < 3; ++iteration) {
      x = shifted.solve(Gx);
      const double stiffness = dot(x, Gx) / dot(x, x);
      scale_to_unit_length(x);
      Gx = G.times(x);
      const double previous = quotient;
      quotient = dot(x, Gx) > 0 ? shift + stiffness / dot(x, Gx) : unbounded;
      gap = quotient == unbounded ? 1
                                  : std::max(tolerance / 2, 2 * std::abs(previous / quotient - 1));
    }
    above = std::min(above, quotient);
    if (below >= (1 - tolerance) * above) return Mode{above, std::move(x)};
  }
  return std::nullopt;
}

std::optional<Mode> lowest_mode_within(const Operator& A, Vector start, double least_weight) {
  const Timed timed(Activity::linear_solver);
  const auto size = static_cast<Eigen::Index>(start.size());
  scale_to_unit_length(start);
  std::vector<Vector> basis{std::move(start)};
  Eigen::VectorXd diagonal(size);
  Eigen::VectorXd beside(size);
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> ritz;
  for (Eigen::Index steps = 1, next_check = 8;; ++steps) {
    Vector next = A(basis.back());
    diagonal[steps - 1] = dot(next, basis.back());
    const double before = std::sqrt(dot(next, next));
    const double length = beside[steps - 1] = orthogonalise(next, basis);
    const bool exhausted = steps == size || !(length > 1e-10 * before);
    if (exhausted || steps == next_check) {
      next_check += next_check / 2;
      // Eigen's test of convergence expects entries near 1.
      const double scale = diagonal.head(steps).cwiseAbs().maxCoeff() + beside[0];
      ritz.computeFromTridiagonal(diagonal.head(steps) / scale, beside.head(steps - 1) / scale);
      if (const auto i = pick(ritz, least_weight)) {
        const double value = scale * ritz.eigenvalues()[*i];
        const auto parts = ritz.eigenvectors().col(*i);
        if (exhausted || length * std::abs(parts[steps - 1]) < 1e-6 * value) {
          Mode mode{1 / value, Vector(next.size())};
          for (Eigen::Index j = 0; j < steps; ++j) {
            add_scaled(mode.vector, parts[j], basis[static_cast<std::size_t>(j)]);
          }
          return mode;
        }
      }
      if (exhausted) return std::nullopt;
    }
    scale_to_unit_length(next);
    basis.push_back(std::move(next));
  }
}

}  // namespace stanchion::strips
