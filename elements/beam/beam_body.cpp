#include "elements/beam/beam_body.hpp"

#include <utility>

#include "core/roots.hpp"
#include "elements/small_products.hpp"
#include "elements/thinning.hpp"

namespace stanchion::inline elements_beam {
namespace {

/// Points and weights of the Gauss-Lobatto rule on [0, 1], which has sections at both ends.
constexpr std::size_t sections = sections_in_row;
constexpr std::array<double, sections> lobatto_xi = {0, 0.1726731646460114, 0.5, 0.8273268353539886,
                                                     1};
constexpr std::array<double, sections> lobatto_w = {0.05, 49.0 / 180, 32.0 / 90, 49.0 / 180, 0.05};

/// This fraction of the elastic stiffness acts beside the fibres, so that a section that has
/// yielded right through still has a flexibility.
constexpr double residual_stiffness = 1e-6;

/// Converged when a step changes the section deformations by less than this, in the energy norm.
constexpr double step_tolerance = 4e-3;

/// The state of a body: this, and then its sections' fibres. An elastic body keeps only the
/// sections' deformations, for their stresses.
struct BodyState {
  struct QuadraturePoint {
    SectionVector deformation;
    SectionVector force;
    std::array<double, 16> flexibility;
    double softening;  ///< One if its tangent has lost a positive direction.
  };

  double uses_fibres;  ///< One from when a fibre may have left its linear range.
  double reusable;     ///< One if the sections' forces and flexibilities can start an iteration.
  std::array<double, 7> deformation;
  std::array<double, 7> force;
  std::array<QuadraturePoint, sections> at;
};

SectionRow deformations_in(const BodyState& state) {
  SectionRow row;
  std::ranges::transform(state.at, row.begin(), &BodyState::QuadraturePoint::deformation);
  return row;
}

/// Gauss-Jordan elimination in place, which keeps its digits where cofactors lose them to a yielded
/// section. Returns whether every pivot was positive.
template <class Matrix>
bool invert(Matrix& a) {
  bool positive = true;
#pragma GCC unroll 7
  for (int j = 0; j < Matrix::RowsAtCompileTime; ++j) {
    const double inverse = 1 / a(j, j);
    positive = positive && inverse > 0;
    a(j, j) = 1;
    a.col(j) *= inverse;
#pragma GCC unroll 7
    for (int k = 0; k < Matrix::RowsAtCompileTime; ++k) {
      if (k != j) {
        const double factor = std::exchange(a(j, k), 0);
        a.col(k) -= factor * a.col(j);
      }
    }
  }
  return positive;
}

/// State determination of the force-based beam (Spacone, Ciampi and Filippou 1996; Neuenhofer and
/// Filippou 1997): Newton's method on the basic forces q and the section deformations e together,
/// from the previous iterate. Compatibility is linear, so every iterate after the first meets it; a
/// line search on the energy then prevents cycling between yield and unloading.
template <int S>
class StateDetermination {
 public:
  using Basis = BeamBasis<S>;
  using Vector = typename Basis::Vector;
  using Matrix = typename Basis::Matrix;
  using SectionForces = typename Basis::SectionForces;
  using SectionMatrix = typename Basis::SectionMatrix;

  struct Body {
    const BeamSection& section;
    double L;
    const Matrix& shear;
    double viscosity;
  };

  StateDetermination(const Body& body, const typename Basis::Load& load, SectionHistory history)
      : body_(body),
        load_(load),
        history_(history),
        old_(*reinterpret_cast<const BodyState*>(history.committed)),
        now_(*reinterpret_cast<BodyState*>(history.trial)) {
    for (std::size_t i = 0; i < sections; ++i) {
      // Regularises localisation: a softening section's quadrature weight is the hinge length.
      const bool hinge = old_.at[i].softening != 0 && body.section.hinge_length > 0;
      length_[i] = hinge ? body.section.hinge_length : lobatto_w[i] * body.L;
    }
  }

  bool solve(const Vector& deformation, typename Basis::Response& response) {
    for (bool is_repeat = false; iterate(deformation, response); is_repeat = true) {
      if (is_repeat || !open_hinges()) return true;
      // The softening was mesh-dependent. A cut-back mends that; a viscous step is the last resort.
      if (body_.viscosity == 0) break;
      now_ = old_;
      now_.uses_fibres = 1;
      now_.reusable = 0;
    }
    return false;
  }

  /// b q: the section forces from the basic forces.
  static SectionForces at_section(std::size_t i, const Vector& q) {
    SectionForces forces;
    forces[0] = q[0];
    for (int c = 1; c < S; ++c)
      forces[c] = (lobatto_xi[i] - 1) * q[2 * c - 1] + lobatto_xi[i] * q[2 * c];
    return forces;
  }

 private:
  struct Step {
    Vector dq;
    std::array<SectionForces, sections> de;
  };

  bool iterate(const Vector& deformation, typename Basis::Response& response) {
    if (now_.reusable == 0) update_sections();
    now_.reusable = body_.viscosity == 0 ? 1 : 0;
    Vector::Map(now_.deformation.data()) = deformation;
    for (int iteration = 0; iteration < 25; ++iteration) {
      response.stiffness = flexibility();
      invert(response.stiffness);
      const Step step = newton_step(response.stiffness);
      if (iteration > 0 && has_converged(step)) {
        response.force = q() + step.dq;
        Vector load_deformation = Vector::Zero();
        for (std::size_t i = 0; i < sections && !load_.rate.isZero(0); ++i)
          load_deformation +=
              at_ends(i, f(i) * Basis::span_forces(load_.rate, body_.L, lobatto_xi[i]));
        response.force_rate = -product_of(response.stiffness, load_deformation);
        return true;
      }
      take_step(step, iteration > 0);
    }
    return false;
  }

  auto q() { return Vector::Map(now_.force.data()); }
  auto e(std::size_t i) { return SectionForces::Map(now_.at[i].deformation.data()); }
  auto s(std::size_t i) { return SectionForces::Map(now_.at[i].force.data()); }
  auto f(std::size_t i) { return SectionMatrix::Map(now_.at[i].flexibility.data()); }

  // Basis::interpolation is mostly zeros, so its products are written out.

  /// length b^T e: what a section's deformation adds to the basic deformations.
  [[nodiscard]] Vector at_ends(std::size_t i, const SectionForces& e) const {
    Vector v;
    v[0] = length_[i] * e[0];
    for (int c = 1; c < S; ++c) {
      v[2 * c - 1] = length_[i] * (lobatto_xi[i] - 1) * e[c];
      v[2 * c] = length_[i] * lobatto_xi[i] * e[c];
    }
    return v;
  }

  SectionForces unbalance(std::size_t i, const Vector& end_forces) {
    const SectionForces left = at_section(i, end_forces) - s(i);
    return is_loaded_ ? left + Basis::span_forces(load_.now, body_.L, lobatto_xi[i]) : left;
  }

  STANCHION_WITH_AVX2 void update_sections() {
    const auto responses = body_.section.fibres->respond_in_row(
        deformations_in(now_),
        {history_.committed + doubles_in<BodyState>, history_.trial + doubles_in<BodyState>});
    for (std::size_t i = 0; i < sections; ++i) {
      const SectionResponse& fibres = responses[i];
      SectionMatrix k = Basis::matrix_of(fibres.tangent) + residual_stiffness * elastic_;
      s(i) =
          SectionForces::Map(fibres.force.data()) +
          elastic_ * (residual_stiffness * e(i) +
                      body_.viscosity * (e(i) - SectionForces::Map(old_.at[i].deformation.data())));
      SectionMatrix damped = k + body_.viscosity * elastic_;
      now_.at[i].softening = invert(k) ? 0 : 1;
      if (body_.viscosity > 0) invert(damped);
      f(i) = body_.viscosity > 0 ? damped : k;
    }
  }

  Matrix flexibility() {
    Matrix sum = body_.shear;
    for (std::size_t i = 0; i < sections; ++i) {
      sum.col(0) += at_ends(i, f(i).col(0));
      for (int c = 1; c < S; ++c) {
        const Vector column = at_ends(i, f(i).col(c));
        sum.col(2 * c - 1) += (lobatto_xi[i] - 1) * column;
        sum.col(2 * c) += lobatto_xi[i] * column;
      }
    }
    return sum;
  }

  /// Twice the elastic energy of some deformations of the sections.
  template <class Deformations>
  [[nodiscard]] double energy(Deformations of) const {
    double sum = 0;
    for (std::size_t i = 0; i < sections; ++i) sum += of(i).dot(elastic_ * of(i));
    return sum;
  }

  /// Only the basic forces take a small step, which leaves an error of about its square; the
  /// sections take it in the next call. The floor is a strain of 1e-14, for an unloaded element.
  bool has_converged(const Step& step) {
    return energy([&](std::size_t i) { return step.de[i]; }) <=
           step_tolerance * step_tolerance * energy([&](std::size_t i) { return e(i); }) +
               1e-28 * elastic_(0, 0);
  }

  /// A section has its hinge's length from the step after it starts to soften. One that has already
  /// fallen far in this step gets it now. Returns whether any did.
  bool open_hinges() {
    bool opened = false;
    for (std::size_t i = 0; i < sections; ++i) {
      if (now_.at[i].softening == 0 || length_[i] >= body_.section.hinge_length) continue;
      const auto old_e = SectionForces::Map(old_.at[i].deformation.data());
      const auto old_s = SectionForces::Map(old_.at[i].force.data());
      if ((s(i) - old_s).dot(e(i) - old_e) < -1e-3 * std::abs(old_s.dot(old_e))) {
        length_[i] = body_.section.hinge_length;
        opened = true;
      }
    }
    return opened;
  }

  Step newton_step(const Matrix& stiffness) {
    const Vector q0 = q();
    Vector residual = Vector::Map(now_.deformation.data()) - Vector::Map(old_.deformation.data()) -
                      product_of(body_.shear, Vector(q0 - Vector::Map(old_.force.data())));
    Step step;
    for (std::size_t i = 0; i < sections; ++i) {
      step.de[i] = f(i) * unbalance(i, q0);
      residual -= at_ends(i, e(i) + step.de[i] - SectionForces::Map(old_.at[i].deformation.data()));
    }
    step.dq = product_of(stiffness, residual);
    for (std::size_t i = 0; i < sections; ++i) step.de[i] += f(i) * at_section(i, step.dq);
    return step;
  }

  void take_step(const Step& step, bool compatible) {
    const Vector q0 = q();
    std::array<SectionForces, sections> e0;
    for (std::size_t i = 0; i < sections; ++i) e0[i] = e(i);
    const auto energy_slope = [&](double step_length) {
      double slope = (step_length - 1) * step.dq.dot(product_of(body_.shear, step.dq));
      for (std::size_t i = 0; i < sections; ++i)
        slope -= length_[i] * step.de[i].dot(unbalance(i, q0 + step.dq));
      return slope;
    };
    const auto move = [&](double step_length) {
      q() = q0 + step_length * step.dq;
      for (std::size_t i = 0; i < sections; ++i) e(i) = e0[i] + step_length * step.de[i];
      update_sections();
      return compatible ? energy_slope(step_length) : 0;
    };
    const double initial_slope = compatible ? energy_slope(0) : 0;
    const double final_slope = move(1);
    if (initial_slope < 0 && final_slope > -0.5 * initial_slope)
      muller(move, {{0, initial_slope}, {1, final_slope}}, -0.3 * initial_slope, 12);
  }

  const Body& body_;
  const typename Basis::Load& load_;
  SectionHistory history_;
  const BodyState& old_;
  BodyState& now_;
  SectionMatrix elastic_ = Basis::matrix_of(body_.section.stiffness);
  bool is_loaded_ = !load_.now.isZero(0);
  std::array<double, sections> length_{};
};

template <int S>
STANCHION_WITH_AVX2 bool iterate_sections(const typename StateDetermination<S>::Body& body,
                                          const typename BeamBasis<S>::Vector& deformation,
                                          const typename BeamBasis<S>::Load& load,
                                          SectionHistory history,
                                          typename BeamBasis<S>::Response& response) {
  return StateDetermination<S>(body, load, history).solve(deformation, response);
}

}  // namespace

template <int S>
BeamBody<S>::BeamBody(std::shared_ptr<const BeamSection> section, double L)
    : section_(std::move(section)),
      L_(L),
      shear_flexibility_(Basis::Matrix::Zero()),
      elastic_flexibility_(Basis::matrix_of(section_->stiffness)) {
  if (section_->fibres) {
    elastic_flexibility_ = residual_stiffness * elastic_flexibility_ +
                           Basis::matrix_of(section_->fibres->elastic_stiffness());
  }
  invert(elastic_flexibility_);
  for (int c = 1; c < std::min(S, 3); ++c) {
    shear_flexibility_.template block<2, 2>(2 * c - 1, 2 * c - 1)
        .setConstant(section_->shear_flexibility[c - 1] / L);
  }
  elastic_stiffness_ = shear_flexibility_;
  for (std::size_t i = 0; i < sections; ++i) {
    const auto b = Basis::interpolation(lobatto_xi[i]);
    elastic_stiffness_ += lobatto_w[i] * L * b.transpose() * elastic_flexibility_ * b;
  }
  invert(elastic_stiffness_);
}

template <int S>
std::size_t BeamBody<S>::state_size() const {
  if (!section_->fibres) return doubles_in<SectionRow>;
  return doubles_in<BodyState> + sections * section_->fibres->state_size();
}

/// In true stress, the sections see the logarithm of the mean stretch, and thin with it.
template <int S>
[[gnu::noinline]] bool BeamBody<S>::respond(const typename Basis::Vector& deformation,
                                            const typename Basis::Load& load,
                                            const ElementCall& call,
                                            typename Basis::Response& response) const {
  if (!section_->true_stress || call.kinematics != Kinematics::exact)
    return respond_to_strain(deformation, load, call, response);
  const double strain = std::log1p(deformation[0] / L_);
  const double length = L_ + deformation[0];
  const Thinning thinning(strain, Thinning::plastic_exponent);
  typename Basis::Vector seen = thinning.factor * deformation;
  seen[0] = L_ * strain;
  if (!respond_to_strain(seen, load, call, response)) return false;

  typename Basis::Matrix rate = thinning.factor * Basis::Matrix::Identity();
  rate.col(0) = thinning.slope / length * deformation;
  rate(0, 0) = L_ / length;
  const typename Basis::Vector q = response.force;
  const double bending_work = q.dot(deformation) - q[0] * deformation[0];
  typename Basis::Vector second = thinning.slope / length * q;
  second[0] =
      (bending_work * (thinning.curvature - thinning.slope) - q[0] * L_) / (2 * length * length);
  response = {rate.transpose() * q, rate.transpose() * response.force_rate,
              rate.transpose().lazyProduct(product_of(response.stiffness, rate))};
  response.stiffness.col(0) += second;
  response.stiffness.row(0) += second;
  return true;
}

template <int S>
bool BeamBody<S>::respond_to_strain(const typename Basis::Vector& deformation,
                                    const typename Basis::Load& load, const ElementCall& call,
                                    typename Basis::Response& response) const {
  const SectionHistory history{call.committed + doubles_in<BeamRecord>,
                               call.trial + doubles_in<BeamRecord>};
  if (!section_->fibres) {
    respond_elastically(deformation, load, response, *reinterpret_cast<SectionRow*>(history.trial));
    return true;
  }
  // Most members of a frame never yield, and need neither their fibres nor an iteration.
  auto& state = *reinterpret_cast<BodyState*>(history.trial);
  if (state.uses_fibres == 0 && call.viscosity == 0) {
    SectionRow e{};
    respond_elastically(deformation, load, response, e);
    if (std::ranges::all_of(
            e, [&](const SectionVector& own) { return section_->fibres->stays_linear(own); })) {
      Basis::Vector::Map(state.deformation.data()) = deformation;
      Basis::Vector::Map(state.force.data()) = response.force;
      for (std::size_t i = 0; i < sections; ++i) state.at[i].deformation = e[i];
      return true;
    }
  }
  state.uses_fibres = 1;
  return iterate_sections<S>({*section_, L_, shear_flexibility_, call.viscosity}, deformation, load,
                             history, response);
}

template <int S>
void BeamBody<S>::respond_elastically(const typename Basis::Vector& deformation,
                                      const typename Basis::Load& load,
                                      typename Basis::Response& response,
                                      SectionRow& at_sections) const {
  const auto load_deformation = [&](const Eigen::Vector3d& w) {
    typename Basis::Vector sum = Basis::Vector::Zero();
    for (std::size_t i = 0; i < sections && !w.isZero(0); ++i) {
      sum += lobatto_w[i] * L_ * Basis::interpolation(lobatto_xi[i]).transpose() *
             (elastic_flexibility_ * Basis::span_forces(w, L_, lobatto_xi[i]));
    }
    return sum;
  };
  response.stiffness = elastic_stiffness_;
  response.force = elastic_stiffness_ * (deformation - load_deformation(load.now));
  response.force_rate = -elastic_stiffness_ * load_deformation(load.rate);
  for (std::size_t i = 0; i < sections; ++i) {
    Basis::SectionForces::Map(at_sections[i].data()) =
        elastic_flexibility_ * (StateDetermination<S>::at_section(i, response.force) +
                                Basis::span_forces(load.now, L_, lobatto_xi[i]));
  }
}

template <int S>
ElementReading BeamBody<S>::read(const double* state) const {
  const double* body = state + doubles_in<BeamRecord>;
  if (section_->fibres) {
    const auto [row, history] = beam_sections(state);
    const SectionSummary worst = reinterpret_cast<const BodyState*>(body)->uses_fibres == 0
                                     ? section_->fibres->summarise_linear(row)
                                     : section_->fibres->summarise(row, history);
    return {worst.stress, worst.yielded};
  }
  ElementReading worst;
  for (const SectionVector& e : *reinterpret_cast<const SectionRow*>(body)) {
    for (const SectionVector& point : section_->stress_points) {
      const double stress = Eigen::Vector4d::Map(e.data()).dot(Eigen::Vector4d::Map(point.data()));
      if (std::abs(stress) > std::abs(worst.stress)) worst.stress = stress;
    }
  }
  return worst;
}

BeamSections beam_sections(const double* state) {
  const double* body = state + doubles_in<BeamRecord>;
  return {deformations_in(*reinterpret_cast<const BodyState*>(body)), body + doubles_in<BodyState>};
}

template class BeamBody<2>;
template class BeamBody<3>;
template class BeamBody<4>;

}  // namespace stanchion::inline elements_beam
