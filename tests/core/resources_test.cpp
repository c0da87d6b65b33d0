#include <filesystem>
#include <fstream>
#include <map>
#include <random>

#include <netrel/core/detail/resources.hpp>

#include "support/checks.hpp"

namespace netrel::test {
namespace {

/// A folder that stands for the root of a machine with a terabyte free.
class kernel_files {
 public:
  explicit kernel_files(std::map<std::string, std::string> files) {
    files["proc/meminfo"] = "MemTotal: 2000000000 kB\nMemAvailable: 1000000000 kB\n";
    for (const auto& [name, text] : files) {
      create_directories((std::filesystem::path(root_) / name).parent_path());
      std::ofstream(root_ + '/' + name) << text;
    }
  }
  ~kernel_files() { std::filesystem::remove_all(root_); }

  [[nodiscard]] double memory() const { return detail::available_memory(root_.c_str()); }
  [[nodiscard]] unsigned cores() const { return detail::available_cores(root_.c_str()); }

 private:
  std::string root_ =
      (std::filesystem::temp_directory_path() / detail::concat("netrel-", std::random_device()())).string();
};

}  // namespace

TEST_CASE("nested control groups of version 1, as Slurm makes them") {
  const kernel_files machine(
      {{"proc/self/cgroup", "5:cpuset:/other\n4:cpu,cpuacct:/slurm/job\n3:memory:/slurm/job/step\n0::/\n"},
       {"sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n"},
       {"sys/fs/cgroup/memory/slurm/job/memory.limit_in_bytes", "8000000\n"},
       {"sys/fs/cgroup/memory/slurm/job/memory.usage_in_bytes", "5000000\n"},
       {"sys/fs/cgroup/memory/slurm/job/memory.stat", "inactive_file 7\ntotal_inactive_file 2000000\n"},
       {"sys/fs/cgroup/memory/slurm/job/step/memory.limit_in_bytes", "7000000\n"},
       {"sys/fs/cgroup/cpu/slurm/job/cpu.cfs_quota_us", "-1\n"},
       {"sys/fs/cgroup/cpu/slurm/cpu.cfs_quota_us", "50000\n"},
       {"sys/fs/cgroup/cpu/slurm/cpu.cfs_period_us", "50000\n"}});
  CHECK(machine.memory() == 5e6);
  CHECK(machine.cores() == 1);
}

TEST_CASE("control groups of version 2, also from inside a container") {
  const kernel_files machine(
      {{"proc/self/cgroup", "0::/pod/unseen\n"},
       {"sys/fs/cgroup/memory.max", "9000000\n"},
       {"sys/fs/cgroup/memory.current", "4000000\n"},
       {"sys/fs/cgroup/memory.stat", "anon 3000000\ninactive_file 600000\nactive_file 400000\n"},
       {"sys/fs/cgroup/pod/memory.max", "max\n"},
       {"sys/fs/cgroup/cpu.max", "20000 100000\n"}});
  CHECK(machine.memory() == 6e6);
  CHECK(machine.cores() == 1);
  const kernel_files throttled({{"proc/self/cgroup", "0::/\n"},
                                {"sys/fs/cgroup/memory.max", "max\n"},
                                {"sys/fs/cgroup/memory.high", "7000000\n"},
                                {"sys/fs/cgroup/memory.current", "4000000\n"}});
  CHECK(throttled.memory() == 3e6);
  const kernel_files unlimited({{"proc/self/cgroup", "0::/\n"}, {"sys/fs/cgroup/cpu.max", "max 100000\n"}});
  CHECK(unlimited.cores() == kernel_files({}).cores());
}

}  // namespace netrel::test
