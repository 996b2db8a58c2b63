#include "elements/shell/facet_frame.hpp"

namespace stanchion::inline elements_shell {
namespace {

using namespace tensor_operators;

Triple<double> normalised(const Triple<double>& a) { return 1 / std::sqrt(dot(a, a)) * a; }

/// Over the nodes.
Triple<double> total_of(const Triple<Four>& a) {
  const Four sums = simd::sums_of(a[0], a[1], a[2], Four{});
  return {sums[0], sums[1], sums[2]};
}

Triple<Four> part_of(const ShellVector& v, Freedom first) {
  return {v[first], v[first + 1], v[first + 2]};
}

ShellVector joined(const Triple<Four>& translation, const Triple<Four>& rotation) {
  return {translation[0], translation[1], translation[2], rotation[0], rotation[1], rotation[2]};
}

/// K becomes D^T K D. D is `axes` on each node's translations, and `on_rotations` on its rotations.
void transform(ShellMatrix& K, const Tensor<double>& axes, const Tensor<Four>& on_rotations) {
  for (int node = 0; node < 4; ++node) {
    for (const int first : {ux, rx}) {
      const Tensor<double> D =
          first == ux ? axes : tensor_of([&](int i, int j) { return on_rotations[i][j][node]; });
      for_each_index<6>([&](int row) {
        const Triple<Four> mixed =
            mapped(transposed(D), array_of<3>([&](int j) { return K[first + j][node][row]; }));
        for_each_index<3>([&](int j) { K[first + j][node][row] = mixed[j]; });
      });
    }
  }
  for (auto& of_nodes : K) {
    for (ShellVector& column : of_nodes) {
      column = joined(mapped(transposed(axes), part_of(column, ux)),
                      mapped(transposed(on_rotations), part_of(column, rx)));
    }
  }
}

}  // namespace

FacetPlace::FacetPlace(std::span<const int> own_nodes, std::span<const Xyz> positions)
    : count(static_cast<int>(own_nodes.size())) {
  nodes.fill(own_nodes[0]);
  Triple<Four> given{};
  for (int i = 0; i < count; ++i) {
    nodes[i] = own_nodes[i];
    present[i] = 1;
    for (int x = 0; x < 3; ++x) given[x][i] = positions[nodes[i]][x] - positions[nodes[0]][x];
  }
  for (int d = 0; d < 2; ++d) {
    chord_signs[d][d + count - 2] = 1;
    chord_signs[d][count == 4 ? d : 0] = -1;
  }
  const Vector3 p = vector_of(total_of(chord_signs[0] * given)).normalized();
  const Vector3 q = vector_of(total_of(chord_signs[1] * given)).normalized();
  const Matrix3 columns = axes_from(p - q, p + q);
  axes = tensor_of([&](int i, int j) { return columns(j, i); });
  corners = mapped(axes, given - present * (1.0 / count * total_of(given)));
  const Triple<double> first = total_of(chord_signs[0] * corners);
  const Triple<double> second = total_of(chord_signs[1] * corners);
  const double per_twice_area = 1 / cross(first, second)[2];
  duals = {per_twice_area * Triple<double>{second[1], -second[0], 0},
           per_twice_area * Triple<double>{-first[1], first[0], 0}};
}

FacetFrame::FacetFrame(const FacetPlace& place, std::span<const NodeState> nodes, bool exact)
    : place_(place), axes_(place.axes), corners_(place.corners), exact_(exact) {
  const auto at_nodes = [&](auto of) {
    return Four{of(nodes[place.nodes[0]]), of(nodes[place.nodes[1]]), of(nodes[place.nodes[2]]),
                of(nodes[place.nodes[3]])};
  };
  Triple<Four> moved = mapped(place.axes, array_of<3>([&](int x) {
                                return at_nodes([=](const NodeState& node) { return node.u[x]; }) -
                                       nodes[place.nodes[0]].u[x];
                              }));
  Triple<Four> rotation;
  if (exact) {
    turn_with(moved);
    moved = corners_ - place.corners;
    const Tensor<Four> R = tensor_of([&](int i, int j) {
      return at_nodes([=](const NodeState& node) { return node.rotation[3 * j + i]; });
    });
    rotation = rotation_vectors(times(axes_, times_transposed(R, place.axes)));
  } else {
    rotation = mapped(axes_, array_of<3>([&](int x) {
                        return at_nodes([=](const NodeState& node) { return node.u[rx + x]; });
                      }));
  }
  deformation_ = joined(moved, place.present * rotation);
  chords_ = array_of<2>([&](int d) { return total_of(place.chord_signs[d] * corners_); });
  per_twice_area_ = 1 / cross(chords_[0], chords_[1])[2];
  const double per_trace = 1 / (dot(place.duals[0], chords_[0]) + dot(place.duals[1], chords_[1]));
  duals_ = {per_trace * place.duals[0], per_trace * place.duals[1]};
}

void FacetFrame::turn_with(const Triple<Four>& moved) {
  const Triple<Four> now =
      place_.corners + (moved - place_.present * (1.0 / place_.count * total_of(moved)));
  const Triple<double> p = total_of(place_.chord_signs[0] * now);
  const Triple<double> q = total_of(place_.chord_signs[1] * now);
  const Triple<double> z = normalised(cross(p, q));
  // The deformation gradient's first column, and its second turned back by a right angle.
  const auto column = [&](int j) { return place_.duals[0][j] * p + place_.duals[1][j] * q; };
  const Triple<double> x = normalised(column(0) + cross(column(1), z));
  const Tensor<double> turn{x, cross(z, x), z};
  axes_ = times(turn, place_.axes);
  corners_ = mapped(turn, now);
}

Tensor<double> FacetFrame::spin_lever(int d) const {
  const Triple<double>& about_z = duals_[d];
  const Triple<double> tilt = (d == 0 ? -per_twice_area_ : per_twice_area_) * chords_[1 - d];
  return {{{0, 0, -about_z[1]}, {0, 0, about_z[0]}, {tilt[0], tilt[1], 0}}};
}

/// The derivative of spin_lever(d) moment by the chord e.
Tensor<double> FacetFrame::spin_lever_derivative(const Triple<double>& moment, int d, int e) const {
  const Triple<double>& own = chords_[d];
  const Triple<double>& other = chords_[1 - d];
  const double per_twice_area = d == 0 ? per_twice_area_ : -per_twice_area_;
  const Triple<double> tilting = per_twice_area * Triple<double>{moment[0], moment[1], 0};
  const Triple<double> area_rate = per_twice_area * (e == d ? Triple<double>{other[1], -other[0], 0}
                                                            : Triple<double>{-own[1], own[0], 0});
  const Triple<double> normal = dot(tilting, other) * area_rate;
  return {moment[2] * duals_[d][1] * duals_[e], -moment[2] * duals_[d][0] * duals_[e],
          e == d ? normal : normal - tilting};
}

/// Subtracts with_spin G^T, and the change of the forces' term G moment as the chords change.
/// `with_spin` is in the frame's axes, and the stiffness in the global ones.
void FacetFrame::add_frame_stiffness(Columns with_spin, const Triple<double>& moment,
                                     ShellMatrix& K) const {
  std::array<Tensor<Four>, 2> with_chord{};
  for_each_index<4>([&](int pair) {
    const int d = pair / 2;
    const int e = pair % 2;
    const Tensor<double> rate = spin_lever_derivative(moment, d, e);
    with_chord[e] = with_chord[e] + place_.chord_signs[d] * rate;
    with_spin.translation =
        with_spin.translation + place_.chord_signs[d] * times(rate, spin_of(chords_[e]));
  });
  const auto global = [&](const Tensor<Four>& a) {
    return transposed_times(axes_, times(a, axes_));
  };
  for (int e = 0; e < 2; ++e) {
    const Tensor<double> lever = spin_lever(e);
    const Columns change{global(with_chord[e] + times_transposed(with_spin.translation, lever)),
                         global(times_transposed(with_spin.rotation, lever))};
    const int far = e + place_.count - 2;
    const int near = place_.count == 4 ? e : 0;
    for_each_index<18>([&](int entry) {
      const int row = entry % 6;
      const int j = entry / 6;
      const Four part = row < 3 ? change.translation[row][j] : change.rotation[row - 3][j];
      K[j][far][row] -= part;
      K[j][near][row] += part;
    });
  }
}

void FacetFrame::to_global(ShellVector& forces, ShellMatrix* stiffness, bool geometric) const {
  const SpinMap<Four> map(exact_ ? part_of(deformation_, rx) : Triple<Four>{});
  const Triple<Four> given_force = part_of(forces, ux);
  const Triple<Four> given_moment = part_of(forces, rx);
  const Triple<Four> couple = mapped(transposed(map.matrix()), given_moment);
  const Triple<double> moment =  // Out of balance.
      geometric ? total_of(cross(corners_, given_force) + couple) : Triple<double>{};
  const Triple<Four> balanced = given_force -
                                place_.chord_signs[0] * mapped(spin_lever(0), moment) -
                                place_.chord_signs[1] * mapped(spin_lever(1), moment);
  forces = joined(mapped(transposed(axes_), balanced), mapped(transposed(axes_), couple));
  if (stiffness == nullptr) return;

  // K times the deformation in a rigid rotation S, were the frame to stay.
  ShellMatrix& K = *stiffness;
  const Tensor<Four> arms = spin_of(corners_);
  const std::array<Tensor<Four>, 2> rigid = {transposed(arms), map.matrix()};
  Columns on_deformation{};
  for (const int first : {ux, rx}) {
    Tensor<Four> sum{};
    for (int j = 0; j < 6 && geometric; ++j) {
      for_each_index<4>([&](int node) {
        const Triple<double> row = array_of<3>([&](int k) { return rigid[j / 3][j % 3][k][node]; });
        sum = sum + outer(part_of(K[j][node], static_cast<Freedom>(first)), row);
      });
    }
    (first == ux ? on_deformation.translation : on_deformation.rotation) = sum;
  }
  transform(K, axes_, times(map.matrix(), axes_));
  if (!geometric) return;

  // All the terms in G are summed first, since only the symmetric part is wanted.
  const Tensor<Four>& on_translation = on_deformation.translation;
  const Tensor<Four> on_rotation = transposed_times(map.matrix(), on_deformation.rotation);
  const Tensor<Four> of_map = map.stiffness(given_moment);
  const Tensor<Four> lever = spin_of(given_force);  // The moment's change with the corner.
  const Tensor<Four> at_nodes =
      transposed(on_rotation) + of_map - transposed_times(on_translation + lever, arms);
  const Tensor<double> middle = array_of<3>([&](int i) { return total_of(at_nodes[i]); });
  // The balanced forces rotate with the frame.
  const Columns with_spin{2.0 * on_translation + lever + spin_of(balanced) -
                              place_.chord_signs[0] * times(spin_lever(0), middle) -
                              place_.chord_signs[1] * times(spin_lever(1), middle),
                          2.0 * on_rotation + of_map + transposed(of_map) + spin_of(couple)};
  const Tensor<Four> own = transposed_times(axes_, times(of_map, axes_));
  for_each_index<4>([&](int node) {
    Four only{};
    only[node] = 1;
    for_each_index<9>([&](int k) { K[rx + k % 3][node][rx + k / 3] += only * own[k / 3][k % 3]; });
  });
  add_frame_stiffness(with_spin, moment, K);
}

}  // namespace stanchion::inline elements_shell
