#include <optional>

#include "base/fork_gate.hpp"
#include "python/binding/bindings.hpp"

namespace tourloop::python {
namespace {

/// ForksAllowed, for a `with` block.
struct ForksAllowedBlock {
  std::optional<ForksAllowed> allowed;
};

/// From before `os.fork` to after it.
thread_local std::optional<ForkTurn> turn_of_python_fork;

/// Python's own forks can deadlock a policy's library as ours can. They wait only briefly, since the policy may be
/// waiting for them.
void make_python_forks_take_turns() {
  const nb::object take_turn = nb::cpp_function([] {
    const nb::gil_scoped_release released;
    turn_of_python_fork.emplace(std::chrono::milliseconds(500));
  });
  const nb::object end_turn = nb::cpp_function([] { turn_of_python_fork.reset(); });
  nb::module_::import_("os").attr("register_at_fork")(
      nb::arg("before") = take_turn, nb::arg("after_in_parent") = end_turn, nb::arg("after_in_child") = end_turn);
}

}  // namespace

void bind_forks(nb::module_& module) {
  nb::class_<ForksAllowedBlock>(module, "ForksAllowed")
      .def(nb::init<>())
      .def("__enter__", [](ForksAllowedBlock& block) { block.allowed.emplace(); })
      .def("__exit__", [](ForksAllowedBlock& block, const nb::args& /*exception*/) {
        const nb::gil_scoped_release released;
        block.allowed.reset();
      });
  make_python_forks_take_turns();
}

}  // namespace tourloop::python
