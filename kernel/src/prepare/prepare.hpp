// Makes a job's plan: which steps of preparation run, in what order, and with how much effort.
#pragma once

#include "prepare/problem.hpp"
#include "search/settings.hpp"

namespace cofactor {

Plan prepare(Problem problem, const Settings& settings, const ShouldStop& should_stop);

}  // namespace cofactor
