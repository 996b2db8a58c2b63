#pragma once

#include "elements/shell/facet.hpp"
#include "elements/spin_map.hpp"

namespace stanchion::inline elements_shell {

/// A facet before it moves. Two chords span its plane: a quadrilateral's diagonals, or two sides of
/// a triangle. z is normal to both, and x and y bisect them.
struct alignas(sizeof(Four)) FacetPlace {
  FacetPlace(std::span<const int> own_nodes, std::span<const Xyz> positions);

  template <int N>
  [[nodiscard]] Corners<N> corner_matrix() const {
    return Corners<N>::NullaryExpr([&](Eigen::Index x, Eigen::Index i) { return corners[x][i]; });
  }

  Triple<Four> corners{};  ///< Along the axes, from their mean.
  Four present{};          ///< One for each node.
  std::array<Four, 2>
      chord_signs{};      ///< One at each chord's far end, and minus one at its near end.
  Tensor<double> axes{};  ///< By rows.
  std::array<Triple<double>, 2> duals{};  ///< The dual basis of the chords.
  std::array<int, 4> nodes{};             ///< A triangle repeats its first.
  int count = 0;
};

/// The element-independent co-rotational formulation (Nour-Omid and Rankin 1991; Felippa and Haugen
/// 2005): removes a shell's rigid-body motion, and transforms forces and stiffness back. The frame
/// turns by the polar decomposition at the centre, so that what is left there is a pure stretch,
/// however large, and does not depend on which node is first.
///
/// A nodal increment d spins the frame by G^T d, where G is the spin-lever matrix. The projector
/// I - S G^T leaves the deformational part, where S holds the rigid-body rotation modes.
class FacetFrame {
 public:
  FacetFrame(const FacetPlace& place, std::span<const NodeState> nodes, bool exact);

  [[nodiscard]] const ShellVector& deformation() const { return deformation_; }

  /// Transforms the local forces to global ones in place, and so too the stiffness, if one is
  /// given. With `geometric`, the symmetric part of that gains the geometric stiffness.
  void to_global(ShellVector& forces, ShellMatrix* stiffness, bool geometric) const;

 private:
  /// Three columns of a matrix on the nodes' freedoms.
  struct Columns {
    Tensor<Four> translation;
    Tensor<Four> rotation;
  };

  void turn_with(const Triple<Four>& moved);
  /// The frame's spin is the sum over both chords of spin_lever(d)^T times their change.
  [[nodiscard]] Tensor<double> spin_lever(int d) const;
  [[nodiscard]] Tensor<double> spin_lever_derivative(const Triple<double>& moment, int d,
                                                     int e) const;
  void add_frame_stiffness(Columns with_spin, const Triple<double>& moment, ShellMatrix& K) const;

  const FacetPlace& place_;
  Tensor<double> axes_;   ///< By rows.
  Triple<Four> corners_;  ///< As they now stand, in the frame.
  std::array<Triple<double>, 2> chords_{};
  std::array<Triple<double>, 2> duals_{};  ///< Those of the place, over the trace of the stretch.
  double per_twice_area_ = 0;
  ShellVector deformation_{};
  bool exact_;
};

}  // namespace stanchion::inline elements_shell
