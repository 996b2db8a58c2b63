#pragma once

#include <cmath>
#include <memory>
#include <span>

#include "core/point.hpp"
#include "core/simd.hpp"

namespace stanchion::inline materials {

struct Response {
  double stress = 0;
  double tangent = 0;
};

/// A material's monotonic stress-strain curve: a metal's in tension, a concrete's in compression. A
/// UniaxialLaw adds the hysteresis rules.
class Backbone {
 public:
  struct Landmarks {
    double modulus = 0;   ///< Of unloading; no part of the curve is steeper.
    double strength = 0;  ///< A metal's yield stress, a concrete's peak stress.
    double strain = 0;    ///< At that stress.
  };

  explicit Backbone(const Landmarks& landmarks) : landmarks_(landmarks) {}
  virtual ~Backbone() = default;

  /// A negative strain gives the mirror image. `strain` and `stress` may be the same array.
  virtual void evaluate(std::span<const double> strain, std::span<double> stress,
                        std::span<double> tangent) const = 0;

  [[nodiscard]] Response at(double strain) const;

  /// The strain at which the rising curve reaches a stress, or `landmarks().strain` if it is higher
  /// than the strength. Signs carry over.
  [[nodiscard]] double strain_at(double stress) const;

  [[nodiscard]] const Landmarks& landmarks() const { return landmarks_; }

 private:
  Landmarks landmarks_;
};

using BackbonePtr = std::shared_ptr<const Backbone>;

template <class Curve>
STANCHION_VECTORISED void evaluate_curve(const Curve& original, std::span<const double> strain,
                                         double* stress, double* tangent) {
  const Curve curve = original;  // A copy cannot alias the arrays, so it stays in registers.
#pragma omp simd
  for (std::size_t i = 0; i < strain.size(); ++i) {
    const double sign = strain[i] < 0 ? -1 : 1;
    const double size = std::abs(strain[i]);
    // Two calls that the compiler merges; a local struct would keep the loop from vectorising.
    tangent[i] = curve.at(size).tangent;
    stress[i] = sign * curve.at(size).stress;
  }
}

/// Makes a backbone of a small struct with `Response at(double strain) const`, for strain >= 0.
/// The loop over fibres vectorises if `at` has no branches but `?:` and no calls but simd::.
template <class Curve>
BackbonePtr make_backbone(const Curve& curve, const Backbone::Landmarks& landmarks) {
  struct Adapter final : Backbone {
    Adapter(const Curve& c, const Landmarks& marks) : Backbone(marks), curve(c) {}
    void evaluate(std::span<const double> strain, std::span<double> stress,
                  std::span<double> tangent) const override {
      evaluate_curve(curve, strain, stress.data(), tangent.data());
    }
    Curve curve;
  };
  return std::make_shared<Adapter>(curve, landmarks);
}

/// The last of some rising knots that is at most x, or else the first. The bisection has no
/// branches, which a processor would foresee badly.
inline std::size_t interval_of(std::span<const double> knots, double x) {
  if (knots.size() < 2 || x < knots[1]) return 0;
  std::size_t first = 0;
  for (std::size_t left = knots.size(); left > 1; left -= left / 2)
    first += knots[first + left / 2] <= x ? left / 2 : 0;
  return first;
}

/// The slope after each point, which is zero after the last.
std::vector<double> slopes_after(const Points& points);

/// Straight lines through points of rising strain that start at the origin; level after the last.
BackbonePtr multilinear_backbone(Points points, double strength, double strain_at_strength);

}  // namespace stanchion::inline materials
