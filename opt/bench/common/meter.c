#include "meter.h"

#include <spawn.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "harness.h"

static double clock_seconds(clockid_t clock)
{
    struct timespec now;
    REQUIRE(clock_gettime(clock, &now) == 0);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static double seconds(struct timeval span)
{
    return (double)span.tv_sec + (double)span.tv_usec * 1e-6;
}

cost cost_now(void)
{
    struct rusage children;
    REQUIRE(getrusage(RUSAGE_CHILDREN, &children) == 0);
    double cpu = clock_seconds(CLOCK_PROCESS_CPUTIME_ID) + seconds(children.ru_utime) +
                 seconds(children.ru_stime);
    return (cost){clock_seconds(CLOCK_MONOTONIC), cpu};
}

cost cost_since(cost start)
{
    cost now = cost_now();
    return (cost){now.wall - start.wall, now.cpu - start.cpu};
}

void report_cost(cost spent, const char *name)
{
    report(spent.wall, "%s.wall", name);
    report(spent.cpu, "%s.cpu", name);
}

/* Not getrusage, whose figure outlives exec and so includes the program that started this one. */
uint64_t own_peak_memory(void)
{
    static const char label[] = "VmHWM:";
    plain status = load_file("/proc/self/status");
    plain_append(&status, "", 1);
    const char *line = strstr((const char *)status.bytes, label);
    REQUIRE(line != NULL);
    uint64_t kibibytes = strtoull(line + strlen(label), NULL, 10);
    plain_free(&status);
    return kibibytes * 1024;
}

pid_t command_start(const char *const *arguments, int input, int output)
{
    const char *command = getenv("LZEND");
    REQUIRE(command != NULL);
    const char *line[16] = {command};
    for (size_t i = 0; arguments[i] != NULL; i++) {
        REQUIRE(i + 2 < COUNT(line));
        line[i + 1] = arguments[i];
    }
    posix_spawn_file_actions_t actions;
    REQUIRE(posix_spawn_file_actions_init(&actions) == 0);
    REQUIRE(posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO) == 0);
    REQUIRE(posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO) == 0);
    pid_t child;
    REQUIRE(posix_spawn(&child, command, &actions, NULL, (char *const *)line, environ) == 0);
    posix_spawn_file_actions_destroy(&actions);
    return child;
}

uint64_t command_finish(pid_t child)
{
    int status;
    struct rusage usage;
    REQUIRE(wait4(child, &status, 0, &usage) == child);
    REQUIRE(WIFEXITED(status) && WEXITSTATUS(status) == 0);
    return (uint64_t)usage.ru_maxrss * 1024;
}
