// tourloop-mpi: `tourloop run`, with the days shared among the ranks that mpirun starts. Rank 0 does all the output.

#include <mpi.h>

#include <csignal>

#include "cli/commands/commands.hpp"
#include "cli/commands/run.hpp"
#include "cli/flags/parser.hpp"
#include "cli/program.hpp"
#include "cli/stop_signals.hpp"
#include "tourloop/error.hpp"

namespace tourloop::cli {
namespace {

/// A failure of MPI, or the death of a rank, ends the whole job: that is MPI's default.
class MpiTeam : public Team {
 public:
  MpiTeam() {
    int granted = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &granted);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
  }
  MpiTeam(const MpiTeam&) = delete;
  MpiTeam& operator=(const MpiTeam&) = delete;
  ~MpiTeam() override { MPI_Finalize(); }

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return size_; }

  std::string broadcast(const std::string& bytes) override {
    std::string shared = bytes;
    int length = static_cast<int>(shared.size());
    MPI_Bcast(&length, 1, MPI_INT, 0, MPI_COMM_WORLD);
    shared.resize(length);
    MPI_Bcast(shared.data(), length, MPI_BYTE, 0, MPI_COMM_WORLD);
    return shared;
  }

  std::vector<std::string> gather(const std::string& bytes) override {
    if (rank_ != 0) {
      MPI_Send(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, 0, 0, MPI_COMM_WORLD);
      return {};
    }
    std::vector<std::string> all{bytes};
    for (int other = 1; other < size_; ++other) {
      MPI_Status status{};
      MPI_Probe(other, 0, MPI_COMM_WORLD, &status);
      int length = 0;
      MPI_Get_count(&status, MPI_BYTE, &length);
      MPI_Recv(all.emplace_back(length, '\0').data(), length, MPI_BYTE, other, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    }
    return all;
  }

 private:
  int rank_ = 0;
  int size_ = 1;
};

/// A Command runs a plain function, which can be handed the team in no other way.
Team* mpi_team = nullptr;

int run_as_leader(const Arguments& arguments) {
  if (arguments.text("SCENARIO") == "-") {
    throw InputError("under MPI the scenario must be a file, since only rank 0 can read standard input");
  }
  return run_study(arguments, mpi_team);
}

int lead(Team& team, int argc, char** argv) {
  mpi_team = &team;
  Command command = run_command();
  command.run = run_as_leader;
  const int status = run_program({command}, argc, argv);
  mpi_team = nullptr;
  dismiss_team(team);
  return status;
}

void follow(Team& team, const std::vector<std::string>& words) {
  std::signal(SIGPIPE, SIG_IGN);
  catch_stop_signals();  // Only the leader heeds them, so that the days under way are finished and saved.
  ReadyRun::follow(team, [&] { return ready_run(parse_command_line({run_command()}, words).arguments, {}); });
}

}  // namespace
}  // namespace tourloop::cli

int main(int argc, char** argv) {
  tourloop::cli::MpiTeam team;
  if (team.rank() == 0) return tourloop::cli::lead(team, argc, argv);
  tourloop::cli::follow(team, {argv + 1, argv + argc});
  return 0;
}
