#pragma once
// Co-rotational beams (Crisfield 1991; in space, Battini and Pacoste 2002). Local x runs along the
// member, local y along the section's depth, and local z along its width: the section is seen from
// the start, with its x to the right and its y up.

#include <map>
#include <memory>

#include "elements/element.hpp"
#include "model/section.hpp"

namespace stanchion::inline elements_beam {

struct SecondOrderStrains;
/// What the space beams of one section can share, by their length.
using SharedStrains = std::map<double, std::shared_ptr<const SecondOrderStrains>>;

struct BeamSpec {
  std::array<int, 2> nodes{};
  std::array<Xyz, 2> ends{};
  std::shared_ptr<const BeamSection> section;
  Xyz depth_direction{};  ///< In space only.
  /// The nodes that carry the warping freedoms. Members that meet at an angle do not share them.
  std::array<int, 2> warping_nodes{};
  SharedStrains* shared = nullptr;
};

/// A beam in the x-y plane for a section of two components, otherwise a beam in space. It bends
/// under an ElementLoad; the caller puts half of that load on each node.
std::unique_ptr<Element> make_beam(const BeamSpec& spec);

/// Forces inside a beam. Tension is positive; `major` stretches the fibres at positive y, and
/// `minor` those at positive x.
struct BeamForces {
  double axial = 0;
  double torque = 0;  ///< Uniform and warping torque together, about the shear centre.
  double major = 0;
  double minor = 0;
  double major_shear = 0;  ///< The slope of `major` along the beam.
  double minor_shear = 0;
};

/// At the fraction `along` of its length, from the state of an element that make_beam() made.
BeamForces beam_forces(const double* state, double along);

struct BeamSections {
  SectionRow deformations{};
  const double* history = nullptr;
};

/// From the state of a fibre beam.
BeamSections beam_sections(const double* state);

}  // namespace stanchion::inline elements_beam
