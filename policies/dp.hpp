#pragma once

#include <string>
#include <vector>

#include "policies/solvers/recursion/rule_book.hpp"
#include "tourloop/registry.hpp"

namespace tourloop {

/// The exact recursion over `graph` on the mean work of the request's belief. Adds to `notes` what it leaves out.
RuleBook exact_book(const PolicyRequest& request, StateGraph graph, const std::string& task,
                    std::vector<std::string>& notes);

/// About the most bytes that `exact_book` holds.
double exact_book_memory(const PolicyRequest& request, int width);

}  // namespace tourloop
