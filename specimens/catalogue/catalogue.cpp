#include "specimens/catalogue/catalogue.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "core/error.hpp"
#include "core/text.hpp"
#include "specimens/catalogue/section_tables.hpp"
#include "specimens/catalogue/sized_sections.hpp"

namespace stanchion::inline specimens_catalogue {
namespace {

struct Entry {
  const TableRow* row = nullptr;
  Designation name;
  bool american = false;
};

const std::vector<Entry>& entries() {
  static const std::vector<Entry> all = [] {
    std::vector<Entry> list;
    for (const auto table :
         {european_sections, british_sections, australian_sections, american_sections}) {
      for (const TableRow& row : table())
        list.push_back({&row, parse_designation(row.name), table == american_sections});
    }
    return list;
  }();
  return all;
}

StandardSection section_of(const Entry& entry) {
  const auto is_one_of = [&](std::initializer_list<std::string_view> families) {
    return std::ranges::count(families, entry.name.family) > 0;
  };
  const double unit = entry.american ? mm_per_inch : 1;
  const auto mm = [&](double size) { return tidy_size(unit * size); };
  const auto& [name, H, B, tf, tw, radius] = *entry.row;
  if (name.starts_with("Pipe"))
    return {"tube", {.H = mm(H), .B = mm(B), .t = mm(tw)}, Fabrication::cold_formed};
  return {is_one_of({"upe", "upn", "pfc", "c", "mc"}) ? "channel" : "I",
          {.H = mm(H), .B = mm(B), .tf = mm(tf), .tw = mm(tw), .radius = mm(radius)},
          is_one_of({"wb", "wc"}) ? Fabrication::welded : Fabrication::hot_rolled,
          is_one_of({"ipn", "upn", "s", "c", "mc"})};
}

/// No American shape is deeper than 44 in., so a larger number is in mm.
bool is_metric_name_for(const Designation& typed, const Entry& entry) {
  return entry.american && entry.name.numbers.size() == 2 && !typed.numbers.empty() &&
         typed.numbers[0] > 50;
}

/// The entry's numbers as `typed` has them: "W14x90" is also "W360x134" and "W360x370x134".
std::vector<double> numbers_like(const Designation& typed, const Entry& entry) {
  constexpr double kg_per_m = 1.48816;  // Of 1 lb/ft.
  std::vector<double> own = entry.name.numbers;
  if (is_metric_name_for(typed, entry)) {
    own = {own[0] * mm_per_inch, own[1] * kg_per_m};
    if (typed.numbers.size() == 3) own.insert(own.begin() + 1, entry.row->B * mm_per_inch);
  }
  return own;
}

/// How far the typed mass is from the entry's. Infinite unless the two names can mean one section.
double mismatch(const Designation& typed, const Entry& entry) {
  if (typed.family != entry.name.family) return HUGE_VAL;
  const std::vector<double>& given = typed.numbers;
  if (given == entry.name.numbers) return 0;
  const std::vector<double> own = numbers_like(typed, entry);
  if (given.size() != own.size() || own.size() < 2) return HUGE_VAL;
  const double mass = given.back();
  const double off = std::abs(mass - own.back());
  if (is_metric_name_for(typed, entry)) {
    // Its depth is rounded to 10 mm or more, its width is its series', and its mass is rounded
    // twice.
    const bool fits = std::abs(given[0] / own[0] - 1) < 0.035 &&
                      (own.size() == 2 || std::abs(given[1] / own[1] - 1) < 0.2) &&
                      off < std::max(1.3, 0.005 * mass);
    return fits ? 1 + off : HUGE_VAL;  // A European HP of that very name comes first.
  }
  // One of the masses may lack its decimals: "310UB40" and "UB 305x165x40.3".
  const bool rounded =
      off < 1 && (mass == std::floor(mass) || own.back() == std::floor(own.back()));
  return rounded && std::equal(given.begin(), given.end() - 1, own.begin()) ? off : HUGE_VAL;
}

/// A wrong letter, or a number too many or too few, counts as a size that is wrong by half.
double remoteness(const Designation& typed, const Entry& entry) {
  const std::vector<double> own = numbers_like(typed, entry);
  const auto [shared, longest] = std::minmax({own.size(), typed.numbers.size()});
  double sum = 0.4 * (edit_distance(typed.family, entry.name.family) +
                      static_cast<double>(longest - shared));
  for (std::size_t i = 0; i < shared; ++i) {
    // The depth is likelier to be right than the mass.
    const double weight = i == 0 && shared > 1 ? 2 : 1;
    sum += weight * std::abs(std::log(std::max(typed.numbers[i], 0.1) / own[i]));
  }
  return sum;
}

std::string advice_on(const Designation& typed) {
  const bool known_family = std::ranges::any_of(
      entries(), [&](const Entry& entry) { return entry.name.family == typed.family; });
  std::multimap<double, std::string> nearest;
  for (const Entry& entry : entries()) {
    if (known_family && entry.name.family != typed.family) continue;
    nearest.emplace(remoteness(typed, entry), entry.row->name);
  }
  if (!known_family &&
      (typed.family.empty() || typed.numbers.empty() || nearest.begin()->first > 1)) {
    return "Write a name such as IPE 300, HEB 200, W14x90, UB 305x165x40, 310UB40.4, SHS "
           "100x100x5, "
           "RHS 200x100x5, CHS 168.3x5, HSS6x6x3/8 or L 100x100x10, or give the sizes.";
  }
  std::vector<std::string> names;
  for (const auto& [far, name] : nearest) {
    if (names.size() < 4) names.push_back(name);
  }
  return "The nearest are " + join(names) + ". For another, give its sizes.";
}

}  // namespace

StandardSection find_standard_section(std::string_view name) {
  constexpr std::size_t longest_name = 80;
  const Designation typed = name.size() <= longest_name ? parse_designation(name) : Designation{};
  if (const auto sized = sized_section(typed)) return *sized;
  const auto off = [&](const Entry& entry) { return mismatch(typed, entry); };
  const Entry& best = *std::ranges::min_element(entries(), {}, off);
  if (std::isinf(off(best)))
    throw InputError("the catalogue has no such section. " + advice_on(typed));
  return section_of(best);
}

}  // namespace stanchion::inline specimens_catalogue
