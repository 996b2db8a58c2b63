#pragma once

#include <array>
#include <span>
#include <vector>

#include "materials/metal/wall_buckling.hpp"
#include "materials/uniaxial_law.hpp"

namespace stanchion::inline materials {

/// Deformations e or forces s of a section; a plane section uses two entries, one without warping
/// three. A fibre's strain is e[0] + e[1] y + e[2] x + e[3] omega, tension positive, and the forces
/// are the integrals of stress times 1, y, x and omega.
using SectionVector = std::array<double, 4>;

/// The sections of one beam. Their fibres go through each law together, which is twice as fast, and
/// so they have one history, of that many times FibreSection::state_size().
constexpr std::size_t sections_in_row = 5;
using SectionRow = std::array<SectionVector, sections_in_row>;

struct SectionResponse {
  SectionVector force{};
  std::array<SectionVector, 4> tangent{};  ///< [i][j] = d force[i] / d deformation[j]
};

/// A flat wall of a tube that loses width as it buckles.
struct BucklingWall {
  WallBuckling buckling;
  std::size_t first_fibre = 0;  ///< Two fibres without area mark the edges; the others follow.
  std::vector<WallBuckling::Strip> extents;  ///< Of each of the others, across the wall.
  /// A strip that is lost stays lost. Otherwise it follows the stresses, as in Liang's analyses,
  /// and a wall that unloads would gain force, which leaves a row of sections with no stable path.
  bool permanent = false;
};

/// The fibres of one material.
struct FibreGroup {
  LawPtr law;
  std::vector<double> area;
  std::vector<double> x;
  std::vector<double> y;
  std::vector<double> warping;
  std::vector<double> initial_strain;
  std::vector<BucklingWall> walls;

  void add(Point at, double fibre_area, double strain = 0, double omega = 0);
  [[nodiscard]] std::size_t size() const { return area.size(); }
};

/// The history of a section's fibres. Both are null if its laws have none.
struct SectionHistory {
  const double* committed = nullptr;
  double* trial = nullptr;
};

/// A material counts as yielded from this fraction of its strength.
constexpr double yielded_fraction = 0.995;

struct SectionSummary {
  double stress = 0;   ///< The largest in size.
  double yielded = 0;  ///< The fraction of the section's strength that is in yielded fibres.
};

/// Section state determination: integrates stress over fibres, about the origin of their
/// coordinates. It allocates nothing after a thread's first call.
class FibreSection {
 public:
  /// `components` is 2, 3 or 4: see SectionVector.
  FibreSection(std::vector<FibreGroup> groups, int components);

  [[nodiscard]] int components() const { return components_; }
  [[nodiscard]] std::size_t state_size() const { return state_size_; }
  [[nodiscard]] const std::vector<FibreGroup>& groups() const { return groups_; }
  /// With every fibre at its modulus.
  [[nodiscard]] std::array<SectionVector, 4> elastic_stiffness() const;
  /// They make the tangent unsymmetric.
  [[nodiscard]] bool has_buckling_walls() const;
  [[nodiscard]] bool has_symmetric_tangent() const { return !has_buckling_walls(); }

  [[nodiscard]] SectionVector forces(const SectionVector& deformation,
                                     SectionHistory history = {}) const;
  [[nodiscard]] SectionResponse respond(const SectionVector& deformation,
                                        SectionHistory history) const;

  [[nodiscard]] std::array<SectionResponse, sections_in_row> respond_in_row(
      const SectionRow& row, SectionHistory history) const;

  /// Whether a virgin section is sure to respond with its elastic stiffness, and to stay virgin.
  [[nodiscard]] bool stays_linear(const SectionVector& deformation) const {
    double strain = 0;
    for (int c = 0; c < components_; ++c) strain += std::abs(deformation[c]) * longest_levers_[c];
    return strain < yielded_fraction * linear_strain_;
  }
  /// As summarise(), for sections that do.
  [[nodiscard]] SectionSummary summarise_linear(std::span<const SectionVector> row) const;

  /// For each group, the mean stress of each fibre of one section of a row, whose ineffective part
  /// counts as zero.
  [[nodiscard]] std::vector<std::vector<double>> fibre_stresses(std::span<const SectionVector> row,
                                                                const double* committed,
                                                                std::size_t which = 0) const;
  /// The worst of each figure, along a row of one section or more.
  [[nodiscard]] SectionSummary summarise(std::span<const SectionVector> row,
                                         const double* committed) const;

 private:
  void find_linear_range();
  template <bool with_tangent>
  void integrate(std::span<const SectionVector> row, SectionHistory history,
                 SectionResponse* responses) const;

  std::vector<FibreGroup> groups_;
  int components_;
  std::size_t state_size_ = 0;
  SectionVector longest_levers_{};
  double linear_strain_ = 0;
};

}  // namespace stanchion::inline materials
