#include "io/report/colour_scale.hpp"

#include <array>

#include "io/report/markup.hpp"
#include "io/report/svg.hpp"

namespace stanchion::report {
namespace {

using Palette = std::array<unsigned, 5>;

// Lightness changes steadily along each palette, or each half of it, so that it can be read
// without telling red from green.
constexpr std::array<Palette, 2> sequential = {{
    {0xe9d843, 0x7cc96b, 0x27948c, 0x365c8d, 0x40195f},  // Yellow, green, violet.
    {0xf4f1e8, 0xcfc8b4, 0x9f977f, 0x6b6551, 0x38352b},  // Shades of stone.
}};
constexpr std::array<Palette, 2> diverging = {{
    {0x1c4f9c, 0x6fa8d6, 0xdcdcdc, 0xec8f6e, 0xa8182b},  // Blue to red.
    {0x5a2a83, 0xab94c9, 0xe6e2d8, 0x6dbb9f, 0x0b6150},  // Purple to green.
}};

/// Odd, so that zero has a colour of its own. Few, so that neighbouring cells often share a path.
constexpr int levels = 65;

std::string blend(const Palette& palette, double fraction) {
  const double position = fraction * static_cast<double>(palette.size() - 1);
  const std::size_t i = std::min(static_cast<std::size_t>(position), palette.size() - 2);
  const double s = position - static_cast<double>(i);
  const auto channel = [&](unsigned shift) {
    return std::lrint((1 - s) * (palette[i] >> shift & 0xffU) +
                      s * (palette[i + 1] >> shift & 0xffU));
  };
  return fmt::format("#{:02x}{:02x}{:02x}", channel(16), channel(8), channel(0));
}

}  // namespace

ColourScale::ColourScale(Measure measure, Extent values, std::size_t index)
    : measure_(std::move(measure)), values_(values), span_(values) {
  const double largest = std::max(-values.low, values.high);
  const bool both_signs = std::min(-values.low, values.high) > 1e-9 * largest;
  Palette palette = (both_signs ? diverging : sequential)[index % sequential.size()];
  if (both_signs) {
    span_ = {-largest, largest};
  } else if (values.middle() < 0) {
    std::reverse(palette.begin(), palette.end());  // Darker is always further from zero.
  }
  for (int i = 0; i < levels; ++i) colours_.push_back(blend(palette, i / (levels - 1.0)));
}

const std::string& ColourScale::colour(double value) const {
  const double fraction = span_.flat() ? 0.5 : (value - span_.low) / span_.size();
  const long level = std::clamp(std::lrint(fraction * (levels - 1)), 0L, levels - 1L);
  return colours_[static_cast<std::size_t>(level)];
}

void ColourScale::append_bar(std::string& out, double top) const {
  constexpr int bands = 60;
  constexpr double band_width = 6;
  constexpr double length = bands * band_width;
  constexpr double left = (figure_width - length) / 2;
  const double unit = result_unit(measure_.dimension).size;
  const Extent shown{values_.low / unit, values_.high / unit};

  const std::string range =
      shown.flat() ? format_number(shown.low)
                   : fmt::format("{} to {}", format_number(shown.low), format_number(shown.high));
  append_text(out, {figure_width / 2, top + 14}, "middle",
              fmt::format("{}: {}", label_with_unit(measure_), range));
  // Each band reaches to the end of the bar, under the later ones, and so leaves no seam.
  for (int i = 0; i < bands; ++i) {
    append(out, R"(<path fill="{}" d="M{},{:.0f}H{}v11H{}"/>)",
           colour(values_.low + (i + 0.5) / bands * values_.size()), left + i * band_width,
           top + 21, left + length, left + i * band_width);
  }
  if (shown.flat()) return;
  for (const Tick& tick : linear_axis(shown, length).ticks) {
    const double x = left + (tick.position - shown.low) / shown.size() * length;
    if (x < left - 0.5 || x > left + length + 0.5) continue;
    append(out, R"(<path stroke="#52606d" d="M{:.1f},{:.0f}v4"/>)", x, top + 32);
    append_text(out, {x, top + 49}, "middle", tick.label);
  }
}

}  // namespace stanchion::report
