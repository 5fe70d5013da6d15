#include "study/hosted/relay.hpp"

#include <pthread.h>
#include <semaphore.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <chrono>
#include <span>
#include <string_view>

#include "base/child_process.hpp"
#include "base/fork_gate.hpp"
#include "scenarios/limits.hpp"

namespace tourloop {
namespace {

int forks_behind = 0;  // Changed only in a new child, which has one thread.

/// Differs between a process and its children, and unlike getpid takes no system call.
int process_generation() {
  [[maybe_unused]] static const int registered = pthread_atfork(nullptr, nullptr, [] { ++forks_behind; });
  return forks_behind;
}

void wait_for_post(sem_t& semaphore) {
  while (sem_wait(&semaphore) != 0 && errno == EINTR) {
  }
}

template <class Item>
std::span<const Item> copied_to(std::array<Item, limits::stops + 1>& room, std::span<const Item> items) {
  std::ranges::copy(items, room.begin());
  return {room.data(), items.size()};
}

}  // namespace

/// It lies at one address in the parent and its children, as each host does, so pointers can be posted.
struct Relay::Mailbox {
  pthread_mutex_t taken;  ///< By one child, from its question to the answer.
  sem_t asked;
  sem_t answered;
  PolicyHost* host;  ///< Null ends the server.
  HostCall call;
  std::array<int, limits::stops + 1> unvisited;
  std::array<int, limits::stops + 1> allowed;
  std::array<Visit, limits::stops + 1> visits;
  double answer;
  bool failed;
  std::array<char, 4096> fault;
};

Relay::Relay()
    : generation_(process_generation()), mailbox_(std::static_pointer_cast<Mailbox>(shared_memory(sizeof(Mailbox)))) {
  pthread_mutexattr_t attributes;
  pthread_mutexattr_init(&attributes);
  pthread_mutexattr_setpshared(&attributes, PTHREAD_PROCESS_SHARED);
  pthread_mutexattr_setrobust(&attributes, PTHREAD_MUTEX_ROBUST);
  pthread_mutex_init(&mailbox_->taken, &attributes);
  pthread_mutexattr_destroy(&attributes);
  sem_init(&mailbox_->asked, /*pshared=*/1, 0);
  sem_init(&mailbox_->answered, /*pshared=*/1, 0);
  server_ = std::thread([this] { serve_children(); });
}

Relay::~Relay() {
  mailbox_->host = nullptr;
  sem_post(&mailbox_->asked);
  server_.join();
}

double Relay::ask(PolicyHost& host, const HostCall& call) {
  return process_generation() == generation_ ? ask_in_turn(host, call) : ask_parent(host, call);
}

std::unique_lock<std::mutex> Relay::take_turn() {
  // A call takes about a microsecond, and waking a thread several. So those who wait nap and try again, and the one
  // whose turn it is makes hundreds of calls undisturbed.
  std::unique_lock lock(turn_, std::defer_lock);
  while (!lock.try_lock()) std::this_thread::sleep_for(std::chrono::milliseconds(1));
  return lock;
}

double Relay::ask_in_turn(PolicyHost& host, const HostCall& call) {
  const auto turn = take_turn();
  return host.answer(call);
}

void Relay::in_turn(const std::function<void()>& call) {
  const ForkHold no_forks;
  const auto turn = take_turn();
  call();
}

double Relay::ask_parent(PolicyHost& host, const HostCall& call) {
  Mailbox& box = *mailbox_;
  const int status = pthread_mutex_lock(&box.taken);
  if (status == EOWNERDEAD) pthread_mutex_unlock(&box.taken);  // Left unmended, it refuses all who come later.
  if (status != 0) throw HostFault("can't be asked, since a SimGrid process died while it was asking");
  const std::unique_ptr<pthread_mutex_t, int (*)(pthread_mutex_t*)> held(&box.taken, pthread_mutex_unlock);

  box.host = &host;
  box.call = call;
  box.call.now.unvisited = copied_to(box.unvisited, call.now.unvisited);
  box.call.now.allowed = copied_to(box.allowed, call.now.allowed);
  box.call.now.visits = copied_to(box.visits, call.now.visits);
  sem_post(&box.asked);
  wait_for_post(box.answered);
  if (box.failed) throw HostFault(box.fault.data());
  return box.answer;
}

void Relay::serve_children() {
  Mailbox& box = *mailbox_;
  for (wait_for_post(box.asked); box.host != nullptr; wait_for_post(box.asked)) {
    try {
      const ForkHold no_forks;  // Other threads are starting their next batches meanwhile.
      box.answer = ask_in_turn(*box.host, box.call);
      box.failed = false;
    } catch (const std::exception& error) {
      box.fault[std::string_view(error.what()).copy(box.fault.data(), box.fault.size() - 1)] = '\0';
      box.failed = true;
    }
    sem_post(&box.answered);
  }
}

}  // namespace tourloop
