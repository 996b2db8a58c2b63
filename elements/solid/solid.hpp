#pragma once

#include <functional>
#include <memory>

#include "elements/element.hpp"
#include "materials/solid_law.hpp"

namespace stanchion {

enum class SolidShape {
  tetrahedron,
  quadratic_tetrahedron,
  wedge,
  brick,
  quadratic_brick,
  reduced_quadratic_brick,  ///< With eight integration points in place of 27.
};

/// By rows, in global axes.
using StressTensor = std::array<Xyz, 3>;

/// What every solid element can tell.
class Solid {
 public:
  virtual ~Solid() = default;

  [[nodiscard]] virtual const SolidLaw& law() const = 0;
  [[nodiscard]] virtual double volume() const = 0;
  /// The mean of its points.
  [[nodiscard]] virtual SolidDamage damage(const double* state) const = 0;
};

/// Whether it is a solid of plastic-damage concrete.
bool is_concrete(const Element& element);

/// A solid for finite strain. The eight-node brick is that of make_brick(); the others are plain
/// isoparametric ones. Each is drawn as a brick, some of whose corners may be the same node.
/// Throws InputError if it is inside out.
std::unique_ptr<Element> make_solid(SolidShape shape, std::span<const int> nodes,
                                    std::span<const Xyz> positions, SolidLawPtr law,
                                    const StressTensor& initial = {});

/// The nodal forces of a force on each unit of volume, which may vary from place to place.
std::vector<Xyz> body_forces(SolidShape shape, std::span<const int> nodes,
                             std::span<const Xyz> positions,
                             const std::function<Xyz(const Xyz&)>& per_volume);

}  // namespace stanchion
