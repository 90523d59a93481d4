#include "search/settings/tuning.hpp"

#include <sstream>
#include <stdexcept>

namespace cofactor {
namespace {

double within(double least, double most, const std::string& name, double value) {
  if (least <= value && value <= most) return value;
  std::ostringstream message;
  message << name << " must be from " << least << " to " << most << ", not " << value;
  throw std::invalid_argument(message.str());
}

}  // namespace

std::vector<Tuning::Row> Tuning::table() {
#define COFACTOR_ROW(type, name, usual, least, most, meaning) {#name, usual, least, most, meaning},
  return {COFACTOR_TUNING(COFACTOR_ROW)};
#undef COFACTOR_ROW
}

void Tuning::set(const std::string& name, double value) {
#define COFACTOR_SET(type, field, usual, least, most, meaning) \
  if (name == #field) return void(field = type(within(least, most, name, value)));
  COFACTOR_TUNING(COFACTOR_SET)
#undef COFACTOR_SET
  throw std::invalid_argument("there is no tuning constant " + name);
}

}  // namespace cofactor
