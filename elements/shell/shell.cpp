#include "elements/shell/shell.hpp"

#include <algorithm>
#include <bit>

#include "elements/shell/facet_frame.hpp"
#include "elements/shell/facet_work.hpp"
#include "elements/thinning.hpp"

namespace stanchion::inline elements_shell {
namespace {

using namespace tensor_operators;
using Metal = PlaneStressMetal;

/// Simpson's rule over the thickness, which gives both the elastic and the plastic moment exactly.
constexpr std::size_t layers = 5;
constexpr std::array<double, layers> heights = {-0.5, -0.25, 0, 0.25, 0.5};
constexpr std::array<double, layers> simpson_weights = {1.0 / 12, 4.0 / 12, 2.0 / 12, 4.0 / 12,
                                                        1.0 / 12};

/// A shell's state is its ElementReading, and then one of these for each quadrature point if it can
/// yield.
struct PointState {
  double has_yielded;
  std::array<Metal::State, layers> at;
};

/// The stress that an elastic material would have: mean + slope * height / t.
template <class Number>
struct ElasticStress {
  Triple<Number> mean;
  Triple<Number> slope;
};

/// What yielding takes off the elastic forces and stiffness of a unit of area, at one point.
struct Yielding {
  /// Integrals over the thickness, of the loss times 1, z and z^2.
  std::array<Triple<double>, 2> lost{};
  std::array<Tensor<double>, 3> softening{};
  double stress = 0;   ///< Von Mises', in the worst layer.
  double yielded = 0;  ///< The fraction of the thickness.
  bool softens = false;
};

STANCHION_WITH_AVX2 bool integrate_layers(const Metal& metal, double t,
                                          const ElasticStress<double>& elastic,
                                          const PointState& old, PointState& now,
                                          const ElementCall& call, Yielding& result) {
  // Viscosity gives back a fraction of this step's relaxation, and so of the softening.
  const double kept = 1 - call.viscosity;
  double worst = 0;
  for (std::size_t k = 0; k < layers; ++k) {
    const auto update =
        metal.update(elastic.mean + heights[k] * elastic.slope, old.at[k], now.at[k]);
    if (!update) return false;
    const double z = heights[k] * t;
    const double depth = simpson_weights[k] * t;
    const Triple<double> lost =
        depth * (kept * now.at[k].plastic_stress + call.viscosity * old.at[k].plastic_stress);
    result.lost = {result.lost[0] + lost, result.lost[1] + z * lost};
    const double square = Metal::squared_von_mises(update->stress);
    worst = std::max(worst, square);
    if (square >= std::pow(yielded_fraction * metal.strength(), 2))
      result.yielded += simpson_weights[k];
    if (!update->yielding || !call.tangent_wanted) continue;
    const Tensor<double> part = kept * depth * update->softening;
    auto& [membrane, coupling, bending] = result.softening;
    result.softening = {membrane + part, coupling + z * part, bending + z * z * part};
    result.softens = true;
  }
  result.stress = std::sqrt(worst);
  now.has_yielded = 1;
  return true;
}

template <std::size_t n>
Triple<Four> first_three(const std::array<Four, n>& all) {
  return {all[0], all[1], all[2]};
}

class Shell final : public Element {
 public:
  Shell(std::span<const int> nodes, const FacetPlace& place,
        std::shared_ptr<const ShellSection> section, std::shared_ptr<const Facet> facet,
        const InitialStress& initial)
      : Element(dofs_of(nodes, {ux, uy, uz, rx, ry, rz})),
        section_(std::move(section)),
        facet_(std::move(facet)),
        place_(place),
        thinning_exponent_(section_->metal ? Thinning::plastic_exponent
                                           : 0.5 + section_->nu / (1 - section_->nu)) {
    const Triple<double> direction = mapped(place.axes, initial.direction);
    // Eigen leaves a vector of no length as it is.
    const Eigen::Vector2d along = Eigen::Vector2d(direction[0], direction[1]).normalized();
    const Triple<double> uniaxial{along.x() * along.x(), along.y() * along.y(),
                                  along.x() * along.y()};
    const Tensor<double> local = times(place.axes, times_transposed(initial.tensor, place.axes));
    initial_ = {initial.membrane * uniaxial + Triple<double>{local[0][0], local[1][1], local[0][1]},
                2 * initial.bending * uniaxial};
  }

  [[nodiscard]] std::size_t state_size() const override {
    return doubles_in<ElementReading> +
           (section_->metal ? place_.count * doubles_in<PointState> : 0);
  }

  [[nodiscard]] ElementReading read(const double* state) const override {
    return *reinterpret_cast<const ElementReading*>(state);
  }

  [[nodiscard]] bool evaluate(const ElementCall& call) const override { return respond(call); }

 private:
  /// Of a unit of area, at each point.
  struct SectionResponse {
    Resultants stress;
    SectionStiffness stiffness;
    bool is_coupled = false;
  };

  STANCHION_WITH_AVX2 bool respond(const ElementCall& call) const {
    const Facet& facet = *facet_;
    // They arrive while the frame is found.
    simd::prefetch(&facet, sizeof facet);
    for (int g = 0; section_->metal && g < place_.count; ++g) {
      const std::size_t offset = doubles_in<ElementReading> + g * doubles_in<PointState>;
      simd::prefetch(call.committed + offset);
      simd::prefetch(call.trial + offset);
    }
    const FacetFrame frame(place_, call.nodes, call.kinematics == Kinematics::exact);
    const ShellVector deformation = in_mean_plane(frame.deformation(), facet.warp);
    auto membrane = strains_of(facet.membrane, deformation);
    auto plate = strains_of(facet.plate, deformation);

    const Resultants linear{first_three(membrane), first_three(plate)};
    std::optional<FiniteStrain> finite;
    if (call.kinematics == Kinematics::exact) finite.emplace(linear, thinning_exponent_);
    SectionResponse section;
    if (!integrate_section(finite ? finite->strain() : linear, call, section)) return false;
    const Resultants on_linear = finite ? finite->forces(section.stress) : section.stress;
    for_each_index<3>([&](int c) {
      membrane[c] = facet.areas * on_linear.membrane[c];
      plate[c] = facet.areas * on_linear.bending[c];
    });
    ShellVector forces;
    set_forces(facet.membrane, membrane, forces);
    set_forces(facet.plate, plate, forces);
    move_to_corners(forces, facet.warp);

    ShellMatrix K;
    if (call.tangent_wanted) {
      if (finite) section.stiffness = finite->stiffness(section.stress, section.stiffness);
      section.is_coupled = section.is_coupled || (finite && finite->thins());
      if (!section.is_coupled || call.kinematics == Kinematics::stress_stiffness) K = {};
      if (call.kinematics != Kinematics::stress_stiffness) set_material_stiffness(section, K);
    }
    frame.to_global(forces, call.tangent_wanted ? &K : nullptr,
                    call.kinematics != Kinematics::first_order);
    for (int node = 0; node < place_.count; ++node)
      for_each_index<6>([&](int f) { call.force[6 * node + f] = forces[f][node]; });
    if (call.tangent_wanted) store_symmetric_part(K, call.tangent);
    return true;
  }

  /// Updates the points' histories, and the element's reading.
  bool integrate_section(const Resultants& strain, const ElementCall& call,
                         SectionResponse& out) const {
    const double t = section_->t;
    const Tensor<double>& moduli = facet_->moduli;
    const Triple<Four> bending = t * mapped(moduli, strain.bending);
    const ElasticStress<Four> elastic{mapped(moduli, strain.membrane) + initial_.mean,
                                      bending + initial_.slope};
    out.stress = {t * elastic.mean, t * t / 12 * bending};
    out.stiffness = {simd::all<Four>(t) * moduli, {}, simd::all<Four>(t * t * t / 12) * moduli};
    const Four stresses =
        simd::sqrt(simd::max(Metal::squared_von_mises(elastic.mean + 0.5 * elastic.slope),
                             Metal::squared_von_mises(elastic.mean - 0.5 * elastic.slope)));
    ElementReading reading;
    const auto* old =
        reinterpret_cast<const PointState*>(call.committed + doubles_in<ElementReading>);
    auto* now = reinterpret_cast<PointState*>(call.trial + doubles_in<ElementReading>);
    for (int g = 0; g < place_.count; ++g) {
      const auto& metal = section_->metal;
      if (!metal || (old[g].has_yielded == 0 && !(stresses[g] > metal->first_yield()))) {
        if (metal && now[g].has_yielded != 0) now[g] = old[g];
        reading.stress = std::max(reading.stress, stresses[g]);
        continue;
      }
      const auto at_point = [g](const Triple<Four>& a) {
        return Triple<double>{a[0][g], a[1][g], a[2][g]};
      };
      Yielding yielding;
      if (!integrate_layers(*metal, t, {at_point(elastic.mean), at_point(elastic.slope)}, old[g],
                            now[g], call, yielding))
        return false;
      reading.stress = std::max(reading.stress, yielding.stress);
      reading.yielded += yielding.yielded / place_.count;
      const Four only = Four{0, 1, 2, 3} == simd::all<Four>(g) ? simd::all<Four>(1) : Four{};
      out.stress = {out.stress.membrane - only * yielding.lost[0],
                    out.stress.bending - only * yielding.lost[1]};
      if (!yielding.softens) continue;
      out.stiffness = {out.stiffness.membrane - only * yielding.softening[0],
                       out.stiffness.coupling - only * yielding.softening[1],
                       out.stiffness.bending - only * yielding.softening[2]};
      out.is_coupled = true;
    }
    *reinterpret_cast<ElementReading*>(call.trial) = reading;
    return true;
  }

  void set_material_stiffness(const SectionResponse& section, ShellMatrix& K) const {
    const auto& [membrane, plate, areas, warp, moduli] = *facet_;
    set_stiffness(membrane, membrane, areas * section.stiffness.membrane, K);
    set_stiffness(plate, plate, areas * section.stiffness.bending, K);
    if (section.is_coupled) {
      const Tensor<Four> coupling = areas * section.stiffness.coupling;
      set_stiffness(membrane, plate, coupling, K);
      set_stiffness(plate, membrane, transposed(coupling), K);
    }
    move_to_corners(K, warp);
  }

  void store_symmetric_part(const ShellMatrix& K, double* tangent) const {
    const std::ptrdiff_t size = 6L * place_.count;
    for (std::ptrdiff_t b = 0; b < place_.count; ++b) {
      for (std::ptrdiff_t a = b; a < place_.count; ++a) {
        double* below = tangent + 6 * (b * size + a);
        double* above = tangent + 6 * (a * size + b);
        for_each_index<36>([&](int k) {
          const int i = k % 6;
          const int j = k / 6;
          below[j * size + i] = above[i * size + j] = (K[j][b][i][a] + K[i][a][j][b]) / 2;
        });
      }
    }
  }

  std::shared_ptr<const ShellSection> section_;
  std::shared_ptr<const Facet> facet_;
  FacetPlace place_;
  double thinning_exponent_;
  ElasticStress<double> initial_;  ///< The moment of its slope is taken as balanced.
};

}  // namespace

std::unique_ptr<Element> ShellMaker::make(std::span<const int> nodes,
                                          std::span<const Xyz> positions,
                                          const InitialStress& initial,
                                          const DrillingWeights& weights, bool bonded) {
  const FacetPlace place(nodes, positions);
  if (nodes.size() == 3) {
    return std::make_unique<Shell>(nodes, place, section_,
                                   std::make_shared<const Facet>(triangular_facet(
                                       place.corner_matrix<3>(), *section_, weights)),
                                   initial);
  }
  const Corners<4> corners = place.corner_matrix<4>();
  std::array<std::uint64_t, 13> shape{};
  shape.back() = bonded ? 1 : 0;
  std::transform(corners.data(), corners.data() + corners.size(), shape.begin(), [&](double x) {
    return std::bit_cast<std::uint64_t>(std::round(x / (1e-10 * section_->t)) + 0.0);  // No -0.
  });
  std::shared_ptr<const Facet>& facet = facets_[shape];
  if (!facet)
    facet = std::make_shared<const Facet>(quadrilateral_facet(corners, *section_, bonded));
  return std::make_unique<Shell>(nodes, place, section_, facet, initial);
}

}  // namespace stanchion::inline elements_shell
