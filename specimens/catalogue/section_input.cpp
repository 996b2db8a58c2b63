#include "specimens/catalogue/section_input.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.hpp"
#include "core/text.hpp"
#include "specimens/catalogue/catalogue.hpp"

namespace stanchion::inline specimens_catalogue {
namespace {

void warn_once(const std::string& warning, Messages& warnings) {
  if (std::ranges::count(warnings, warning) == 0) warnings.push_back(warning);
}

}  // namespace

Parameter section_parameter(const std::string& examples) {
  return declare::text("section", fmt::format("A standard section, such as {}. It supplies the "
                                              "sizes that are not given.",
                                              examples))
      .defaults_by("none");
}

std::optional<StandardSection> read_standard_section(Inputs& inputs,
                                                     std::span<const std::string> shapes,
                                                     bool described, Messages& warnings) {
  if (!inputs.has("section")) return std::nullopt;
  const std::string& name = inputs.text("section");
  std::string fault;
  try {
    const StandardSection section = find_standard_section(name);
    if (shapes.empty() || std::ranges::count(shapes, section.shape) > 0) return section;
    fault =
        fmt::format("its shape is '{}', and this case needs '{}'. Name a section of that shape.",
                    section.shape, shapes.front());
  } catch (const InputError& error) {
    fault = error.what();
  }
  if (!described) inputs.reject("section", fault);
  warn_once(fmt::format("section = \"{}\" is only a label here, since it names no standard section "
                        "of this shape. The sizes are those given.",
                        name),
            warnings);
  return std::nullopt;
}

double read_standard_i(Inputs& inputs, const std::array<std::string_view, 4>& keys,
                       Messages& warnings) {
  const bool described =
      std::ranges::all_of(keys, [&](std::string_view key) { return inputs.has(key); });
  const std::array<std::string, 1> shapes{"I"};
  const auto section = read_standard_section(inputs, shapes, described, warnings);
  if (!section) return 0;
  const Dimensions& d = section->size;
  const double H = inputs.number_or(keys[0], d.H);
  const double B = inputs.number_or(keys[1], d.B);
  const double tf = inputs.number_or(keys[2], d.tf);
  const double tw = inputs.number_or(keys[3], d.tw);
  // Plates that leave no room at all get the kind's own message.
  const double room = std::min((B - tw) / 2, H / 2 - tf);
  if (room > 0 && d.radius >= room) {
    inputs.reject("section", fmt::format("its root fillets, of radius {:g} mm, do not fit the "
                                         "sizes that are given. Mend those, or remove the name.",
                                         d.radius));
  }
  return d.radius;
}

void warn_of_taper(const StandardSection& section, Messages& warnings) {
  if (!section.tapered) return;
  warn_once(
      "Tapered flanges are taken as parallel ones of the mean thickness, so the second moment "
      "about the minor axis is up to 30 % too high.",
      warnings);
}

}  // namespace stanchion::inline specimens_catalogue
