#include "materials/section/fibre_section.hpp"

#include <algorithm>
#include <cassert>
#include <memory>

#include "core/simd.hpp"

namespace stanchion::inline materials {
namespace {

using Strip = WallBuckling::Strip;

/// For each section of a row in turn.
STANCHION_VECTORISED void find_strains(const FibreGroup& group, std::span<const SectionVector> row,
                                       double* strain) {
  const double* initial = group.initial_strain.data();
  const double* x = group.x.data();
  const double* y = group.y.data();
  const double* omega = group.warping.data();
  const std::size_t count = group.size();
  for (const SectionVector e : row) {
    if (e[2] == 0 && e[3] == 0) {
#pragma omp simd
      for (std::size_t i = 0; i < count; ++i) strain[i] = initial[i] + e[0] + e[1] * y[i];
    } else {
#pragma omp simd
      for (std::size_t i = 0; i < count; ++i)
        strain[i] = initial[i] + e[0] + e[1] * y[i] + e[2] * x[i] + e[3] * omega[i];
    }
    strain += count;
  }
}

/// Room that this thread keeps. It starts on a cache line, so that no vector straddles two.
double* scratch_for(std::size_t count) {
  thread_local std::vector<double> scratch;
  scratch.resize(std::max(scratch.size(), count + simd::widest / sizeof(double)));
  void* first = scratch.data();
  std::size_t room = scratch.size() * sizeof(double);
  return static_cast<double*>(std::align(simd::widest, count * sizeof(double), first, room));
}

/// Runs a group's law for a row of sections, in arrays that each thread keeps, and moves `history`
/// on to the next group.
FibreBatch update_fibres(const FibreGroup& group, std::span<const SectionVector> row,
                         SectionHistory& history) {
  const std::size_t n = row.size() * group.size();
  double* arrays = scratch_for(3 * n);
  find_strains(group, row, arrays);
  const FibreBatch fibres{
      {arrays, n}, {arrays + n, n}, {arrays + 2 * n, n}, history.committed, history.trial};
  group.law->update(fibres);
  const std::size_t used = n * group.law->state_size();
  history = {history.committed + used, history.trial + used};
  return fibres;
}

/// Those of one section of the row.
FibreBatch fibres_in(const FibreBatch& row, std::size_t section, std::size_t count) {
  const std::size_t first = section * count;
  return {row.strain.subspan(first, count), row.stress.subspan(first, count),
          row.tangent.subspan(first, count)};
}

/// Stress times area times each lever, and the lower triangle of the tangent's.
template <std::size_t components, bool with_tangent>
void add_group(const FibreGroup& group, const FibreBatch& fibres, SectionResponse& response) {
  simd::on_widest_vectors([&](auto width) {
    using V = simd::Vector<double, width>;
    std::array<V, components> force{};
    std::array<std::array<V, components>, components> tangent{};
    const std::array lists = {group.area.data(), group.y.data(), group.x.data(),
                              group.warping.data()};
    const auto add = [&](auto read) {
      std::array<V, components> at;  // The area, and then the levers.
#pragma GCC unroll 4
      for (std::size_t c = 0; c < components; ++c) at[c] = read(lists[c]);
      const V stress = read(fibres.stress.data());
      const V slope = read(fibres.tangent.data());
#pragma GCC unroll 4
      for (std::size_t c = 0; c < components; ++c) {
        const V weight = c == 0 ? at[0] : at[0] * at[c];
        force[c] += stress * weight;
        tangent[c][0] += slope * weight;
#pragma GCC unroll 4
        for (std::size_t k = 1; k <= c; ++k) tangent[c][k] += slope * weight * at[k];
      }
    };
    constexpr std::size_t lanes = simd::lanes<V>;
    const std::size_t whole = group.size() / lanes * lanes;
    for (std::size_t i = 0; i < whole; i += lanes)
      add([i](const double* list) { return simd::load<V>(list + i); });
    for (std::size_t i = whole; i < group.size(); ++i)
      add([i](const double* list) { return V{list[i]}; });
#pragma GCC unroll 4
    for (std::size_t c = 0; c < components; ++c) {
      response.force[c] += simd::sum_of(force[c]);
#pragma GCC unroll 4
      for (std::size_t k = 0; with_tangent && k <= c; ++k) {
        const double sum = simd::sum_of(tangent[c][k]);
        response.tangent[c][k] += sum;
        if (k < c) response.tangent[k][c] += sum;
      }
    }
  });
}

/// Of two that are equal in size, the positive one.
STANCHION_VECTORISED double largest_in_size(std::span<const double> values) {
  double most = 0;
  double least = 0;
#pragma omp simd reduction(max : most) reduction(min : least)
  for (std::size_t i = 0; i < values.size(); ++i) {  // NOLINT(modernize-loop-convert)
    most = simd::max(most, values[i]);
    least = simd::min(least, values[i]);
  }
  return most >= -least ? most : least;
}

/// The whole area, and that whose stress is at least so large.
STANCHION_VECTORISED std::pair<double, double> areas_beyond(double limit,
                                                            std::span<const double> area,
                                                            const double* stress) {
  double whole = 0;
  double beyond = 0;
#pragma omp simd reduction(+ : whole, beyond)
  for (std::size_t i = 0; i < area.size(); ++i) {
    const double own = area[i];
    whole += own;
    beyond += std::abs(stress[i]) >= limit ? own : 0;
  }
  return {whole, beyond};
}

SectionVector levers(const FibreGroup& group, std::size_t i) {
  return {1, group.y[i], group.x[i], group.warping[i]};
}

void add_scaled(SectionVector& sum, double factor, const SectionVector& v) {
  for (std::size_t k = 0; k < sum.size(); ++k) sum[k] += factor * v[k];
}

/// What a wall has lost, as a function of the stresses at its edges.
struct WallLoss {
  const BucklingWall& wall;
  Strip before;  ///< Empty unless the loss is permanent.
  std::array<double, 2> compression;

  /// The strip never narrows, and what it gains goes where the stresses now put it.
  [[nodiscard]] Strip strip() const {
    const Strip asked = wall.buckling.ineffective_strip(compression[0], compression[1]);
    if (asked.to - asked.from <= before.to - before.from) return before;
    const double kept = (before.to - before.from) / (asked.to - asked.from);
    const double shift = kept * (before.from + before.to - asked.from - asked.to) / 2;
    return {asked.from + shift, asked.to + shift};
  }
};

/// Moves `history` on past the wall's.
WallLoss loss_of(const BucklingWall& wall, const FibreBatch& fibres, SectionHistory& history) {
  WallLoss loss{wall, {}, {-fibres.stress[wall.first_fibre], -fibres.stress[wall.first_fibre + 1]}};
  if (wall.permanent) {
    loss.before = *reinterpret_cast<const Strip*>(history.committed);
    *reinterpret_cast<Strip*>(history.trial) = loss.strip();
    history = {history.committed + doubles_in<Strip>, history.trial + doubles_in<Strip>};
  }
  return loss;
}

/// The fraction of a fibre that lies in the strip. Counting parts keeps the response continuous.
double ineffective_fraction(Strip fibre, Strip lost) {
  const double overlap = std::min(fibre.to, lost.to) - std::max(fibre.from, lost.from);
  return overlap > 0 ? overlap / (fibre.to - fibre.from) : 0;
}

/// The tangent's part from the strip's two ends moving with the stresses at the wall's edges.
void add_effective_width_tangent(const FibreGroup& group, const FibreBatch& fibres,
                                 const WallLoss& loss, SectionResponse& response) {
  const BucklingWall& wall = loss.wall;
  const Strip lost = loss.strip();
  if (lost.from == loss.before.from) return;
  SectionVector at_from{};  // Force for each unit of the wall's width, at the strip's ends.
  SectionVector at_to{};
  for (std::size_t k = 0; k < wall.extents.size(); ++k) {
    const std::size_t i = wall.first_fibre + 2 + k;
    const Strip fibre = wall.extents[k];
    const auto holds = [&](double end) { return fibre.from <= end && end < fibre.to; };
    const auto density = [&] { return fibres.stress[i] * group.area[i] / (fibre.to - fibre.from); };
    if (holds(lost.from)) add_scaled(at_from, density(), levers(group, i));
    if (holds(lost.to)) add_scaled(at_to, density(), levers(group, i));
  }
  for (const std::size_t edge : {0U, 1U}) {
    const std::size_t i = wall.first_fibre + edge;
    if (fibres.tangent[i] == 0) continue;
    const auto moved = [&](double change) {
      WallLoss nearby = loss;
      nearby.compression[edge] -= change;
      return nearby.strip();
    };
    const double h = 1e-7 * std::abs(fibres.stress[i]);
    const Strip up = moved(h);
    const Strip down = moved(-h);
    if (up.to == up.from || down.to == down.from) continue;
    const double rate = fibres.tangent[i] / (2 * h);
    for (std::size_t row = 0; row < at_from.size(); ++row) {
      const double change = at_from[row] * (up.from - down.from) - at_to[row] * (up.to - down.to);
      add_scaled(response.tangent[row], rate * change, levers(group, i));
    }
  }
}

/// Scales the stress and tangent of a wall's fibres by their effective fractions.
void remove_strip(const BucklingWall& wall, const FibreBatch& fibres, Strip lost) {
  for (std::size_t k = 0; k < wall.extents.size(); ++k) {
    const double effective = 1 - ineffective_fraction(wall.extents[k], lost);
    fibres.stress[wall.first_fibre + 2 + k] *= effective;
    fibres.tangent[wall.first_fibre + 2 + k] *= effective;
  }
}

}  // namespace

void FibreGroup::add(Point at, double fibre_area, double strain, double omega) {
  area.push_back(fibre_area);
  x.push_back(at.x);
  y.push_back(at.y);
  warping.push_back(omega);
  initial_strain.push_back(strain);
}

FibreSection::FibreSection(std::vector<FibreGroup> groups, int components)
    : groups_(std::move(groups)), components_(components) {
  assert(components >= 2 && components <= 4);
  for (const FibreGroup& group : groups_) {
    state_size_ += group.size() * group.law->state_size();
    for (const BucklingWall& wall : group.walls)
      state_size_ += wall.permanent ? doubles_in<Strip> : 0;
  }
  find_linear_range();
}

void FibreSection::find_linear_range() {
  SectionVector initial_force{};
  SectionVector sizes{};
  linear_strain_ = has_buckling_walls() ? 0 : HUGE_VAL;
  for (const FibreGroup& group : groups_) {
    const double E = group.law->backbone().landmarks().modulus;
    for (std::size_t i = 0; i < group.size(); ++i) {
      const double initial = group.initial_strain[i];
      linear_strain_ = std::min(linear_strain_, group.law->linear_strain() - std::abs(initial));
      for (int c = 0; c < components_; ++c) {
        const double lever = levers(group, i)[c];
        longest_levers_[c] = std::max(longest_levers_[c], std::abs(lever));
        initial_force[c] += E * initial * group.area[i] * lever;
        sizes[c] += std::abs(E * initial * group.area[i] * lever);
      }
    }
  }
  for (int c = 0; c < components_; ++c) {
    if (std::abs(initial_force[c]) > 1e-10 * sizes[c]) linear_strain_ = 0;
  }
}

std::array<SectionVector, 4> FibreSection::elastic_stiffness() const {
  std::array<SectionVector, 4> stiffness{};
  for (const FibreGroup& group : groups_) {
    const double E = group.law->backbone().landmarks().modulus;
    for (std::size_t i = 0; i < group.size(); ++i) {
      const SectionVector lever = levers(group, i);
      for (std::size_t row = 0; row < lever.size(); ++row)
        add_scaled(stiffness[row], E * group.area[i] * lever[row], lever);
    }
  }
  return stiffness;
}

bool FibreSection::has_buckling_walls() const {
  return std::ranges::any_of(groups_, [](const FibreGroup& group) { return !group.walls.empty(); });
}

template <bool with_tangent>
void FibreSection::integrate(std::span<const SectionVector> row, SectionHistory history,
                             SectionResponse* responses) const {
  assert(state_size_ == 0 || (history.committed != nullptr && history.trial != nullptr));
  for (const FibreGroup& group : groups_) {
    const FibreBatch all = update_fibres(group, row, history);
    for (std::size_t k = 0; k < row.size(); ++k) {
      const FibreBatch fibres = fibres_in(all, k, group.size());
      for (const BucklingWall& wall : group.walls) {
        const WallLoss loss = loss_of(wall, fibres, history);
        const Strip lost = loss.strip();
        if (lost.to == lost.from) continue;
        if (with_tangent) add_effective_width_tangent(group, fibres, loss, responses[k]);
        remove_strip(wall, fibres, lost);
      }
      if (components_ == 2) add_group<2, with_tangent>(group, fibres, responses[k]);
      if (components_ == 3) add_group<3, with_tangent>(group, fibres, responses[k]);
      if (components_ == 4) add_group<4, with_tangent>(group, fibres, responses[k]);
    }
  }
}

SectionVector FibreSection::forces(const SectionVector& deformation, SectionHistory history) const {
  SectionResponse response;
  integrate<false>({&deformation, 1}, history, &response);
  return response.force;
}

SectionResponse FibreSection::respond(const SectionVector& deformation,
                                      SectionHistory history) const {
  SectionResponse response;
  integrate<true>({&deformation, 1}, history, &response);
  return response;
}

std::array<SectionResponse, sections_in_row> FibreSection::respond_in_row(
    const SectionRow& row, SectionHistory history) const {
  std::array<SectionResponse, sections_in_row> responses;
  integrate<true>(row, history, responses.data());
  return responses;
}

std::vector<std::vector<double>> FibreSection::fibre_stresses(std::span<const SectionVector> row,
                                                              const double* committed,
                                                              std::size_t which) const {
  std::vector<double> trial(row.size() * state_size_);
  SectionHistory history{committed, trial.data()};
  std::vector<std::vector<double>> stresses;
  for (const FibreGroup& group : groups_) {
    const FibreBatch all = update_fibres(group, row, history);
    for (std::size_t k = 0; k < row.size(); ++k) {
      const FibreBatch fibres = fibres_in(all, k, group.size());
      for (const BucklingWall& wall : group.walls)
        remove_strip(wall, fibres, loss_of(wall, fibres, history).strip());
      if (k == which) stresses.emplace_back(fibres.stress.begin(), fibres.stress.end());
    }
  }
  return stresses;
}

SectionSummary FibreSection::summarise_linear(std::span<const SectionVector> row) const {
  SectionSummary summary;
  for (const FibreGroup& group : groups_) {
    const std::span strains(scratch_for(row.size() * group.size()), row.size() * group.size());
    find_strains(group, row, strains.data());
    const double stress = group.law->backbone().landmarks().modulus * largest_in_size(strains);
    if (std::abs(stress) > std::abs(summary.stress)) summary.stress = stress;
  }
  return summary;
}

SectionSummary FibreSection::summarise(std::span<const SectionVector> row,
                                       const double* committed) const {
  assert(row.size() <= sections_in_row);
  thread_local std::vector<double> unused_trial;
  unused_trial.assign(row.size() * state_size_, 0.0);
  SectionHistory history{committed, unused_trial.data()};
  SectionSummary summary;
  std::array<double, sections_in_row> yielded{};
  double strength = 0;
  for (const FibreGroup& group : groups_) {
    const FibreBatch all = update_fibres(group, row, history);
    const double stress = group.law->backbone().landmarks().strength;
    for (std::size_t k = 0; k < row.size(); ++k) {
      const FibreBatch fibres = fibres_in(all, k, group.size());
      const auto [area, beyond] =
          areas_beyond(yielded_fraction * stress, group.area, fibres.stress.data());
      yielded[k] += stress * beyond;
      if (k == 0) strength += stress * area;
      for (const BucklingWall& wall : group.walls)
        remove_strip(wall, fibres, loss_of(wall, fibres, history).strip());
    }
    const double largest = largest_in_size(all.stress);
    if (std::abs(largest) > std::abs(summary.stress)) summary.stress = largest;
  }
  summary.yielded = std::ranges::max(yielded) / strength;
  return summary;
}

}  // namespace stanchion::inline materials
