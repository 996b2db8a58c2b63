#include "solver/path/path_follower.hpp"

#include <fmt/core.h>

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <utility>

#include "solver/path/step_size.hpp"

namespace stanchion {
namespace {

using Event = PathStep::Event;

constexpr double bifurcation_tolerance = 2e-4;  // On the load factor.
constexpr double least_viscosity = 1e-3;
constexpr double usage_tolerance = 1e-3;

/// The path's direction at a point, and the point's stability.
struct Heading {
  Increment tangent;  ///< Of unit length, pointing onwards.
  int negative_pivots = 0;
};

/// A converged step that is not yet committed.
struct Trial {
  Increment predictor;
  Corrected corrected;
  Heading heading;
  bool is_last = false;
  double usage = 0;
};

class PathFollower {
 public:
  PathFollower(Equations& equations, const PathSettings& settings)
      : equations_(equations),
        settings_(settings),
        metric_(equations),
        size_(settings, metric_, equations.extent()) {}

  PathEnd follow(const std::function<bool(const PathStep&)>& on_step, Checkpoint* checkpoint,
                 const LoopState& callers_state) {
    int count = 0;
    const ResumableLoop loop(checkpoint, [&](Archive& archive) {
      callers_state(archive);
      archive(count, size_, heading_.tangent.u, heading_.tangent.lambda, heading_.negative_pivots,
              moved_, usage_, viscosity_, trouble_, end_.bifurcation, end_.switched);
    });
    if (loop.resumed()) {
      set_viscosity(viscosity_);
    } else {
      const std::optional<Heading> start =
          equations_.evaluate() ? find_heading(nullptr) : std::nullopt;
      if (!start) return fail("the tangent is singular, or the load moves nothing");
      heading_ = *start;
    }
    bool branch_now = false;
    while (count++ < settings_.most_steps) {
      std::optional<Trial> trial = branch_now ? step_onto_branch() : std::nullopt;
      const bool branched = trial.has_value();
      end_.switched = end_.switched || branched;
      if (!trial) trial = step_ahead();
      if (!trial) return fail("no step converges, however short; " + trouble_);

      const Event event = branched || viscosity_ > 0 ? Event::none : event_in(*trial);
      const bool lost_stability = event == Event::bifurcation && heading_.negative_pivots == 0;
      if (lost_stability && !end_.bifurcation) end_.bifurcation = equations_.load_factor();
      branch_now = lost_stability && settings_.switch_branch && follows_arc();
      commit(*trial, event);
      const bool viscous = viscosity_ > 0;
      set_viscosity(viscosity_ > least_viscosity ? viscosity_ / 3 : 0);
      if (!on_step({equations_.load_factor(), heading_.negative_pivots, trial->corrected.iterations,
                    event, viscous})) {
        return finish(PathEnd::Reason::stopped);
      }
      if (usage_ > 1 - usage_tolerance) return finish(PathEnd::Reason::limit);
      if (trial->is_last) return finish(PathEnd::Reason::arrived);
      // The way onto a branch is found from the present factors, which are not saved.
      if (!branch_now) loop.after_step();
    }
    return fail(fmt::format("the end was not reached in {} steps", settings_.most_steps));
  }

 private:
  [[nodiscard]] bool follows_arc() const {
    return settings_.control != Control::load && settings_.control != Control::displacement;
  }

  void set_viscosity(double share) { equations_.set_viscosity(viscosity_ = share); }

  PathEnd finish(PathEnd::Reason reason) {
    set_viscosity(0);
    end_.reason = reason;
    return end_;
  }

  PathEnd fail(std::string trouble) {
    equations_.revert();
    equations_.evaluate();
    end_.trouble = std::move(trouble);
    return finish(PathEnd::Reason::failed);
  }

  void commit(const Trial& trial, Event event) {
    equations_.commit();
    if (event != Event::none) size_.end_closing_in();
    size_.accept(trial.predictor, trial.corrected, equations_.load_factor());
    heading_ = trial.heading;
    usage_ = trial.usage;
    moved_ += trial.corrected.step.u[settings_.equation];
  }

  /// Onwards is the way that the last step went.
  std::optional<Heading> find_heading(const Increment* last_step, bool factors_are_near = false) {
    const std::optional<int> negative =
        factors_are_near ? equations_.negative_pivots() : equations_.factorise();
    if (!negative) return std::nullopt;
    const Increment tangent{equations_.solve(equations_.load()), 1};
    const double length = metric_.norm(tangent);
    if (!std::isnormal(length)) return std::nullopt;
    double onwards = last_step == nullptr || settings_.control == Control::load
                         ? 1
                         : metric_.dot(tangent, *last_step);
    if (settings_.control == Control::displacement &&
        (last_step != nullptr || settings_.final_movement)) {
      onwards =
          tangent.u[settings_.equation] *
          (last_step != nullptr ? last_step->u[settings_.equation] : *settings_.final_movement);
    }
    return Heading{tangent.times(std::copysign(1 / length, onwards)), *negative};
  }

  /// The share of a step at which it reaches the final load or movement, and how to land there.
  [[nodiscard]] std::optional<std::pair<double, Control>> landing(const Increment& step,
                                                                  double load_before) const {
    const auto reaches = [](double share) { return share > 0 && share <= 1 + 1e-6; };
    if (settings_.final_load) {
      const double share = (*settings_.final_load - load_before) / step.lambda;
      if (reaches(share)) return {{share, Control::load}};
    }
    if (settings_.final_movement) {
      const double share = (*settings_.final_movement - moved_) / step.u[settings_.equation];
      if (reaches(share)) return {{share, Control::displacement}};
    }
    return std::nullopt;
  }

  std::optional<Trial> attempt(const Increment& predictor, Control control) {
    equations_.revert();
    const double load_before = equations_.load_factor();
    Trial trial{predictor};
    auto corrected = correct(equations_, predictor, {control, settings_.equation});
    if (const auto end = corrected ? landing(corrected->step, load_before) : std::nullopt) {
      if (size_.strayed(predictor, corrected->step)) return std::nullopt;
      equations_.revert();
      trial = {.predictor = corrected->step.times(end->first), .is_last = true};
      corrected = correct(equations_, trial.predictor, {end->second, settings_.equation});
    }
    const auto heading =
        corrected ? find_heading(&corrected->step, corrected->factors_are_near) : std::nullopt;
    if (!heading) {
      trouble_ = equations_.trouble();
      return std::nullopt;
    }
    // On the true path, a falling load needs a negative pivot.
    if (follows_arc() && heading->tangent.lambda < 0 && heading->negative_pivots == 0) {
      trouble_ = "the structure only unloads elastically";
      return std::nullopt;
    }
    trial.corrected = std::move(*corrected);
    trial.heading = *heading;
    trial.usage = settings_.usage ? settings_.usage() : 0;
    return trial;
  }

  [[nodiscard]] Event event_in(const Trial& trial) const {
    const bool was_rising = heading_.tangent.lambda > 0;
    const int crossings = std::abs(trial.heading.negative_pivots - heading_.negative_pivots);
    if (was_rising != (trial.heading.tangent.lambda > 0))
      return was_rising ? Event::maximum : Event::minimum;
    return crossings > 0 ? Event::bifurcation : Event::none;
  }

  /// If the step passed a point that is not yet located closely enough, the share of it to try.
  [[nodiscard]] std::optional<double> share_to_event(const Trial& trial) const {
    if (trial.usage > 1 + usage_tolerance &&
        metric_.norm(trial.predictor) > 1e-2 * size_.corner()) {
      return (1 - usage_) / (trial.usage - usage_);
    }
    const Event event = event_in(trial);
    if (event == Event::none || viscosity_ > 0) return std::nullopt;
    const double length = metric_.norm(trial.corrected.step);
    const double rise = trial.corrected.step.lambda;
    const double load =
        std::max(std::abs(equations_.load_factor()), std::abs(equations_.load_factor() - rise));
    if (length < 1e-2 * size_.corner()) return std::nullopt;
    if (event == Event::bifurcation) {
      const bool located =
          heading_.negative_pivots > 0 || std::abs(rise) < bifurcation_tolerance * load;
      return located ? std::nullopt : std::optional(0.5);
    }
    // The limit point lies no higher than where the two ends' tangents meet.
    const double sign = event == Event::maximum ? 1 : -1;
    const double before = sign * heading_.tangent.lambda * length;
    const double after = sign * trial.heading.tangent.lambda * length;
    const double meeting = (sign * rise - after) / (before - after);
    const double gain = meeting > 0 && meeting < 1 ? before * meeting - std::max(0.0, sign * rise)
                                                   : std::min(before, -after);
    if (gain < settings_.peak_tolerance * load) return std::nullopt;
    const bool smooth = std::abs(meeting - 0.5) < 0.1;
    return std::clamp(smooth ? before / (before - after) : meeting, 0.1, 0.9);
  }

  /// Whether a converged step may have leapt over a snap, to a far part of the path.
  [[nodiscard]] bool left_the_path(const Trial& trial) const {
    const Increment& step = trial.corrected.step;
    const double length = metric_.norm(step);
    if (size_.strayed(trial.predictor, step)) return true;
    // Only an arc's length is held. Under another control, a corner may prove to be a long way.
    if (!follows_arc() && metric_.norm(trial.predictor) <= size_.corner())
      return length > 50 * size_.corner();
    // A long predictor can hit the far branch by chance, but not with the slope of that branch.
    return settings_.fixed_steps > 0 && size_.strayed(trial.heading.tangent.times(length), step);
  }

  std::optional<Trial> step_ahead() {
    bool tried_corner = false;
    for (int attempts = 0; attempts < 60; ++attempts) {
      const double length = size_.next(heading_.tangent);
      std::optional<Trial> trial = attempt(heading_.tangent.times(length), settings_.control);
      if (trial && (viscosity_ > 0 || !left_the_path(*trial))) {
        const std::optional<double> share = share_to_event(*trial);
        if (!share || attempts > 40) return trial;
        size_.close_in(length, *share);
        continue;
      }
      if (trial) trouble_ = "the path turns too sharply";
      if (!trial && length < size_.corner() && follows_arc() &&
          !std::exchange(tried_corner, true)) {
        if ((trial = step_round_corner()) || (trial = step_with_viscosity())) return trial;
      }
      if (length < 1e-2 * size_.corner()) break;
      size_.cut_back(length);
    }
    return std::nullopt;
  }

  /// Where material starts to soften, the path can turn through more than a right angle, so that
  /// nothing lies ahead. The tangent just beyond the corner shows where it goes.
  std::optional<Trial> step_round_corner() {
    for (const double length : {size_.corner(), 4 * size_.corner(), 16 * size_.corner()}) {
      const Increment ahead = heading_.tangent.times(length);
      if (auto trial = attempt(ahead, Control::minimum_residual)) return trial;
      equations_.revert();
      equations_.advance(ahead.u, ahead.lambda);
      const std::optional<Heading> beyond =
          equations_.evaluate() ? find_heading(&ahead) : std::nullopt;
      if (!beyond) continue;
      // The load turns round with each pivot that changes sign.
      const bool turns = (beyond->negative_pivots - heading_.negative_pivots) % 2 != 0;
      const bool turned = beyond->tangent.lambda * heading_.tangent.lambda < 0;
      for (const double sign : {1, -1}) {
        const Increment predictor =
            beyond->tangent.times(turns == turned ? sign * length : -sign * length);
        if (auto trial = attempt(predictor, Control::riks)) return trial;
      }
    }
    return std::nullopt;
  }

  /// Where many sections soften at once, there may be no equilibrium near by: the real structure
  /// snaps. Viscosity carries it across, and dies away over the next few steps.
  std::optional<Trial> step_with_viscosity() {
    const double before = viscosity_;
    for (const double share : {0.003, 0.03, 0.3}) {
      set_viscosity(share);
      for (const double length : {4 * size_.corner(), size_.corner()}) {
        if (auto trial = attempt(heading_.tangent.times(length), Control::riks)) return trial;
      }
    }
    // In a snap-back, viscosity makes the way ahead a mere unloading. So push with the load.
    for (const double share : {0.03, 0.3, 3.0}) {
      set_viscosity(share);
      equations_.revert();
      const auto loading = equations_.evaluate() ? find_heading(nullptr) : std::nullopt;
      if (!loading) continue;
      for (const double length : {4 * size_.corner(), size_.corner()}) {
        if (auto trial = attempt(loading->tangent.times(length), Control::riks)) return trial;
      }
    }
    set_viscosity(before);
    return std::nullopt;
  }

  /// The shape whose pivot has just turned negative: the most negative flexibility in a Krylov
  /// space of the present factors. Yielding can leave many softer shapes that are still stable.
  std::optional<Increment> critical_mode() {
    const Vector& scales = equations_.scales();
    const Eigen::Index most = std::min<Eigen::Index>(60, scales.size());
    Eigen::MatrixXd basis(scales.size(), most);
    Eigen::MatrixXd images(scales.size(), most);
    Vector next = scattered_vector(scales.size(), 0);
    for (Eigen::Index i = 0; i < most; ++i) {
      for (int pass = 0; pass < 3; ++pass)
        next = (next - basis.leftCols(i) * (basis.leftCols(i).transpose() * next)).normalized();
      basis.col(i) = next;
      images.col(i) = next = scales.cwiseProduct(equations_.solve(scales.cwiseProduct(next)));
    }
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> ritz(basis.transpose() * images);
    if (!(ritz.eigenvalues()[0] < 0)) return std::nullopt;
    return Increment{(basis * ritz.eigenvectors().col(0)).cwiseQuotient(scales)};
  }

  /// Pushes the structure along the mode, to the side that any imperfection favours.
  std::optional<Trial> step_onto_branch() {
    const std::optional<Increment> critical = critical_mode();
    if (!critical) return std::nullopt;
    const Increment& mode = *critical;
    const double unit = std::copysign(equations_.extent() / metric_.largest(mode),
                                      metric_.dot(mode, heading_.tangent));
    for (const double share : {1.0, 0.1, 0.01, 10.0}) {
      if (auto trial = attempt(mode.times(share * settings_.first_step * unit), Control::riks))
        return trial;
    }
    return std::nullopt;
  }

  Equations& equations_;
  const PathSettings& settings_;
  Metric metric_;
  StepSize size_;
  Heading heading_;
  double moved_ = 0;  ///< Of the freedom `settings.equation`.
  double usage_ = 0;
  double viscosity_ = 0;
  std::string trouble_;
  PathEnd end_;
};

}  // namespace

PathEnd follow_path(Equations& equations, const PathSettings& settings,
                    const std::function<bool(const PathStep&)>& on_step, Checkpoint* checkpoint,
                    const LoopState& callers_state) {
  return PathFollower(equations, settings).follow(on_step, checkpoint, callers_state);
}

}  // namespace stanchion
