#include "specimens/catalogue/sized_sections.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.hpp"

namespace stanchion::inline specimens_catalogue {
namespace {

/// The depth, the width and the thickness. Of two numbers, the first is both depth and width.
Dimensions sizes_in(const std::vector<double>& numbers, std::size_t fewest, std::size_t most,
                    std::string_view example) {
  if (numbers.size() < fewest || numbers.size() > most)
    throw InputError(
        fmt::format("give its outside size and its thickness, as in \"{}\".", example));
  const Dimensions d{.H = numbers[0], .B = numbers[numbers.size() - 2], .t = numbers.back()};
  if (d.t <= 0 || 2 * d.t >= std::min(d.H, d.B)) {
    throw InputError(fmt::format(
        "the last number is the thickness, and must lie between 0 and half of each size before "
        "it, as in \"{}\".",
        example));
  }
  return d;
}

Dimensions times(const Dimensions& d, double factor) {
  return {.H = factor * d.H, .B = factor * d.B, .t = factor * d.t};
}

/// Refuses sizes that no kind would take as keys.
StandardSection checked(StandardSection section) {
  Dimensions& d = section.size;
  for (double* size : {&d.H, &d.B, &d.t, &d.radius}) *size = tidy_size(*size);
  const double least = std::min(d.H, d.B);
  if (least < 5 || std::max(d.H, d.B) > 20e3 || d.t < 0.1) {
    throw InputError(fmt::format(
        "it would be {:g} by {:g} mm, and {:g} mm thick. Give sizes of 5 to 20000 mm, and a "
        "thickness of at least 0.1 mm.",
        d.H, d.B, d.t));
  }
  if (2 * d.radius >= 0.99 * least) {
    throw InputError(fmt::format(
        "its standard corners, of radius {:g} mm, leave no flat wall. Give its shape and sizes in "
        "place of the name.",
        d.radius));
  }
  return section;
}

enum class HollowStandard { en_10219, en_10210, as_1163 };

/// The outside radius for calculation, over the thickness.
double corner_ratio(HollowStandard standard, double t) {
  // EN 10210-2 has 1.5 t outside and t inside. A wall of even thickness has that area at 1.125 t.
  if (standard == HollowStandard::en_10210) return 1.125;
  if (standard == HollowStandard::as_1163) return t <= 3 ? 2 : 2.5;
  return t <= 6 ? 2 : (t <= 10 ? 2.5 : 3);
}

/// Removes a mark such as the "hf" of "HFRHS" from either end of the family.
HollowStandard take_standard(std::string& family) {
  using enum HollowStandard;
  for (const auto& [mark, standard] : {std::pair<std::string_view, HollowStandard>{"hf", en_10210},
                                       {"hotfinished", en_10210},
                                       {"hotrolled", en_10210},
                                       {"cf", en_10219},
                                       {"coldformed", en_10219},
                                       {"as", as_1163}}) {
    if (!family.starts_with(mark) && !family.ends_with(mark)) continue;
    family.erase(family.starts_with(mark) ? 0 : family.size() - mark.size(), mark.size());
    return standard;
  }
  return en_10219;
}

std::optional<StandardSection> metric_hollow_section(Designation name) {
  const HollowStandard standard = take_standard(name.family);
  const Fabrication fabrication =
      standard == HollowStandard::en_10210 ? Fabrication::hot_rolled : Fabrication::cold_formed;
  if (name.family == "chs")
    return checked({"tube", sizes_in(name.numbers, 2, 2, "CHS 168.3x5"), fabrication});
  const bool square = name.family == "shs";
  if (!square && name.family != "rhs") return std::nullopt;
  Dimensions d = square ? sizes_in(name.numbers, 2, 3, "SHS 100x100x5")
                        : sizes_in(name.numbers, 3, 3, "RHS 200x100x5");
  if (square && d.H != d.B) throw InputError("an SHS has equal sides. For others, write RHS.");
  d.radius = corner_ratio(standard, d.t) * d.t;
  return checked({"box", d, fabrication});
}

/// As the AISC Manual tabulates those of ASTM A500: 0.93 of the nominal thickness (AISC 360,
/// section B4.2), and an outside radius of twice that.
StandardSection american_hollow_section(const Designation& name) {
  Dimensions d = sizes_in(name.numbers, 2, 3, "HSS6x6x3/8");
  // None is over 36 in. deep or 1.25 in. thick, so other sizes are in mm.
  if (std::max(d.H, d.B) <= 36 && d.t <= 1.25) d = times(d, mm_per_inch);
  d.t *= 0.93;
  const bool round = name.numbers.size() == 2;
  d.radius = round ? 0 : 2 * d.t;
  return checked({round ? "tube" : "box", d, Fabrication::cold_formed});
}

/// The root fillet adds little more than the rounded toes take away, so both are left out.
StandardSection rolled_angle(const Designation& name) {
  const Dimensions d = sizes_in(name.numbers, 2, 3, "L 100x100x10");
  // The largest leg in inches is 12, and the smallest in mm 15.
  return checked({"angle", std::max(d.H, d.B) <= 12 ? times(d, mm_per_inch) : d});
}

}  // namespace

std::optional<StandardSection> sized_section(const Designation& name) {
  if (name.family == "l") return rolled_angle(name);
  if (name.family == "hss") return american_hollow_section(name);
  return metric_hollow_section(name);
}

}  // namespace stanchion::inline specimens_catalogue
