#include "python/binding/watch.hpp"

#include <nanobind/stl/optional.h>

#include <utility>

#include "python/binding/bindings.hpp"
#include "python/binding/text.hpp"
#include "tourloop/error.hpp"

namespace tourloop::python {

Watch::Interruptible::Interruptible(Watch& watch) : watch_(watch) {
  watch.thread_in_policy_ = PyThread_get_thread_ident();
}

Watch::Interruptible::~Interruptible() {
  // One that came too late must not hit this thread's next call.
  if (watch_.cancelled_) PyThreadState_SetAsyncExc(PyThread_get_thread_ident(), nullptr);
  watch_.thread_in_policy_.reset();
}

Listener Watch::listener() {
  return {.progress =
              [this](std::string_view task, double done) {
                if (cancelled_) throw Interrupted();
                const std::lock_guard lock(mutex_);
                task_ = task;
                done_ = done;
              },
          .warn =
              [this](const std::string& warning) {
                const std::lock_guard lock(mutex_);
                warnings_.push_back(warning);
              },
          .time_left =
              [this](double seconds) {
                const std::lock_guard lock(mutex_);
                seconds_left_ = seconds;
              }};
}

void Watch::cancel() {
  cancelled_ = true;
  if (thread_in_policy_) PyThreadState_SetAsyncExc(*thread_in_policy_, PyExc_KeyboardInterrupt);
}

nb::tuple Watch::progress() {
  const std::lock_guard lock(mutex_);
  return nb::make_tuple(lenient_text(task_), done_, std::exchange(seconds_left_, std::nullopt));
}

nb::list Watch::take_warnings() {
  const std::lock_guard lock(mutex_);
  nb::list taken;
  for (const std::string& warning : std::exchange(warnings_, {})) taken.append(lenient_text(warning));
  return taken;
}

void Watch::keep_exception(nb::handle exception, const std::string& when, const std::string& fault) {
  if (!cancelled_) exceptions_.append(nb::make_tuple(exception, lenient_text(when), lenient_text(fault)));
}

nb::list Watch::take_exceptions() { return std::exchange(exceptions_, nb::list()); }

void bind_watch(nb::module_& module) {
  nb::class_<Watch>(module, "Watch")
      .def(nb::init<>())
      .def("cancel", &Watch::cancel)
      .def("progress", &Watch::progress)
      .def("take_warnings", &Watch::take_warnings)
      .def("take_exceptions", &Watch::take_exceptions);
}

}  // namespace tourloop::python
