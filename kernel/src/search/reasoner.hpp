// The search's side of base/reasoner.hpp.
#pragma once

#include "base/reasoner.hpp"

namespace cofactor {

const Reasoner& the_reasoner();

}  // namespace cofactor
