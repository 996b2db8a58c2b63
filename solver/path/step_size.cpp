#include "solver/path/step_size.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace stanchion {
namespace {

constexpr double wanted_angle = 0.06;        // Between a step and its predictor, in radians.
constexpr double wanted_load_error = 0.004;  // Of the predictor, over the highest load so far.
constexpr double wanted_iterations = 7;

}  // namespace

StepSize::StepSize(const PathSettings& settings, const Metric& metric, double extent)
    : settings_(&settings), metric_(&metric), extent_(extent) {}

double StepSize::next(const Increment& tangent) {
  const PathSettings& s = *settings_;
  const double per_share = s.step_scale * extent_ / metric_->largest(tangent);
  double longest = s.fixed_steps > 0 ? HUGE_VAL : s.longest_step * per_share;
  const double parts = s.fixed_steps > 0 ? s.fixed_steps : 10 / s.step_scale;
  if (s.final_movement)
    longest = std::min(longest, std::abs(*s.final_movement / tangent.u[s.equation]) / parts);
  if (s.final_load) longest = std::min(longest, std::abs(*s.final_load / tangent.lambda) / parts);
  if (first_ == 0)
    first_ = length_ = s.fixed_steps > 0 ? longest : std::min(longest, s.first_step * per_share);
  length_ = std::min(length_, longest);
  return std::min({length_, reach_, std::exchange(once_, HUGE_VAL)});
}

double StepSize::bend(const Increment& predictor, const Increment& step) const {
  // Equal steps are kept, unless one could pass a peak and its valley unseen.
  const double slack = settings_->fixed_steps > 0 ? 3 : settings_->step_scale;
  const Increment miss{step.u - predictor.u, step.lambda - predictor.lambda};
  const double angle = metric_->norm(miss) / metric_->norm(predictor);
  const double load_error = std::abs(miss.lambda) / (highest_load_ + std::abs(step.lambda));
  return std::max(angle / wanted_angle, std::sqrt(load_error / wanted_load_error)) / slack;
}

bool StepSize::strayed(const Increment& predictor, const Increment& step) const {
  return metric_->norm(predictor) > corner() && bend(predictor, step) > 3.5;
}

void StepSize::accept(const Increment& predictor, const Corrected& corrected, double load_factor) {
  const double tried = metric_->norm(predictor);
  const double ease = std::sqrt(wanted_iterations / std::max(1, corrected.iterations));
  const double factor =
      settings_->fixed_steps > 0
          ? 2
          : std::clamp(std::min(1 / bend(predictor, corrected.step), ease), 0.5, 2.0);
  travelled_ += metric_->norm(corrected.step);
  highest_load_ = std::max(highest_load_, std::abs(load_factor));
  const bool closing_in = reach_ < HUGE_VAL;
  if (!closing_in) length_ = std::max(factor * tried, std::min(2 * tried, 2 * corner()));
  // The point is no longer ahead if the whole reach has been covered without meeting it.
  reach_ = closing_in && tried < 0.99 * reach_ ? 1.05 * (reach_ - tried) : HUGE_VAL;
}

void StepSize::cut_back(double length) { length_ = 0.4 * length; }

void StepSize::close_in(double length, double share) {
  reach_ = length;
  once_ = share * length;
}

double StepSize::corner() const {
  return settings_->step_scale * 2e-3 * (travelled_ > 0 ? travelled_ : 1e-3 * first_);
}

}  // namespace stanchion
