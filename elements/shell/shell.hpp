#pragma once

#include <cstdint>
#include <map>
#include <memory>

#include "elements/element.hpp"
#include "model/model.hpp"

namespace stanchion::inline elements_shell {

/// How far a triangle's drilling rotations strain its membrane, from 0 to 1.
struct DrillingWeights {
  std::array<double, 3> sides{1, 1, 1};  ///< Each from its node to the next.
  double inside = 1;
};

struct Facet;

/// Makes the shells of one section. Quadrilaterals of one shape share their matrices, which are
/// most of a regular mesh's memory.
class ShellMaker {
 public:
  explicit ShellMaker(ShellSection section)
      : section_(std::make_shared<const ShellSection>(std::move(section))) {}

  /// A co-rotational shell (Felippa and Haugen 2005) of three or four nodes, with six freedoms a
  /// node and finite membrane strain. The normal follows the nodes' order by the right-hand rule.
  /// A `bonded` one lies on a solid. Throws InputError if the corners do not make a convex shape.
  std::unique_ptr<Element> make(std::span<const int> nodes, std::span<const Xyz> positions,
                                const InitialStress& initial = {},
                                const DrillingWeights& weights = {}, bool bonded = false);

 private:
  std::shared_ptr<const ShellSection> section_;
  /// By the rounded corners, in the shell's own frame, and whether it is bonded.
  std::map<std::array<std::uint64_t, 13>, std::shared_ptr<const Facet>> facets_;
};

}  // namespace stanchion::inline elements_shell
