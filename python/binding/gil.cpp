#include "python/binding/gil.hpp"

#include <pthread.h>

#include <mutex>
#include <new>

#include "python/binding/bindings.hpp"

namespace tourloop::python {
namespace {

// The pool's threads end when they like, and one that takes the GIL while Python shuts down is killed.
std::mutex shutdown_mutex;
bool python_is_ending = false;

class KeptThreadState {
 public:
  KeptThreadState() {
    PyGILState_Ensure();
    state_ = PyEval_SaveThread();
  }
  KeptThreadState(const KeptThreadState&) = delete;
  KeptThreadState& operator=(const KeptThreadState&) = delete;
  ~KeptThreadState() {
    const std::lock_guard lock(shutdown_mutex);
    if (python_is_ending) return;
    PyEval_RestoreThread(state_);
    PyGILState_Release(PyGILState_UNLOCKED);
  }

 private:
  PyThreadState* state_;
};

PyGILState_STATE take_gil() {
  if (PyGILState_GetThisThreadState() == nullptr) {
    thread_local const KeptThreadState kept;
  }
  return PyGILState_Ensure();
}

}  // namespace

Gil::Gil() : state_(take_gil()) {}

void bind_gil() {
  // A thread that had the lock while it waited for the GIL doesn't exist in a forked child.
  pthread_atfork(nullptr, nullptr, [] { new (&shutdown_mutex) std::mutex; });
  nb::module_::import_("atexit").attr("register")(nb::cpp_function([] {
    const nb::gil_scoped_release released;
    const std::lock_guard lock(shutdown_mutex);
    python_is_ending = true;
  }));
}

}  // namespace tourloop::python
