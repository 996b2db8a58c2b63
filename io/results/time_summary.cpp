#include "io/results/time_summary.hpp"

#include <cmath>
#include <numeric>

namespace stanchion::inline io_results {
namespace {

constexpr std::string_view entry_name = "time split";

double to_microseconds(double seconds) { return std::round(1e6 * seconds) / 1e6; }

}  // namespace

void keep_time_split(const TimeSplit& split, Result& result) {
  std::vector<double> numbers = {static_cast<double>(split.factorisations), split.size.unknowns,
                                 split.size.entries, split.size.operations, split.parallel};
  numbers.insert(numbers.end(), split.seconds.begin(), split.seconds.end());
  result.set(entry_name, std::move(numbers));
}

void add_time_split(const Result& result, Value& summary) {
  const auto* kept = std::get_if<std::vector<double>>(result.find(entry_name));
  if (kept == nullptr) return;
  const std::vector<double>& numbers = *kept;
  TimeSplit split{.parallel = numbers[4],
                  .factorisations = static_cast<int>(numbers[0]),
                  .size = {numbers[1], numbers[2], numbers[3]}};
  std::copy(numbers.begin() + 5, numbers.end(), split.seconds.begin());

  using enum Activity;
  const double total = std::reduce(split.seconds.begin(), split.seconds.end());
  Value time = Value::table(
      {{"total_s", to_microseconds(total)},
       {"elements_s", to_microseconds(split.of(elements))},
       {"linear_solver_s", to_microseconds(split.of(linear_solver) + split.of(factorisation))},
       {"output_s", to_microseconds(split.of(output))},
       {"other_s", to_microseconds(split.of(other))},
       {"serial_s", to_microseconds(total - split.parallel)}});
  if (split.factorisations > 0) {
    time.set("factorisations", Value::table({{"count", split.factorisations},
                                             {"total_s", to_microseconds(split.of(factorisation))},
                                             {"operations", split.size.operations},
                                             {"unknowns", split.size.unknowns},
                                             {"entries", split.size.entries}}));
  }
  summary.set("time", std::move(time));
}

}  // namespace stanchion::inline io_results
