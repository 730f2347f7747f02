/* Runs a program's tests, or those that match a pattern, in a scratch folder. */
#include <ftw.h>
#include <limits.h>
#include <unistd.h>

#include "common.h"

static struct CMUnitTest tests[64];
static size_t test_count;
static char project[PATH_MAX];

void add_test(struct CMUnitTest test)
{
    REQUIRE(test_count < COUNT(tests));
    tests[test_count++] = test;
}

plain load_project_file(const char *path)
{
    char whole[2 * PATH_MAX];
    snprintf(whole, sizeof whole, "%s/%s", project, path);
    plain content = {0};
    if (!plain_load(whole, &content))
        fail_msg("cannot read %s; run the tests from the root of the project", whole);
    return content;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

int main(int argc, char **argv)
{
    char scratch[PATH_MAX];
    const char *parent = getenv("TMPDIR");
    snprintf(scratch, sizeof scratch, "%s/lzend-test-XXXXXX", parent != NULL ? parent : "/tmp");
    REQUIRE(getcwd(project, sizeof project) != NULL);
    REQUIRE(mkdtemp(scratch) != NULL && chdir(scratch) == 0);
    /* A sanitizer ends the program without flushing what has passed so far. */
    setvbuf(stdout, NULL, _IOLBF, 0);
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    int failed = _cmocka_run_group_tests(argv[0], tests, test_count, NULL, NULL);
    REQUIRE(chdir(project) == 0 && nftw(scratch, remove_entry, 8, FTW_DEPTH | FTW_PHYS) == 0);
    return failed > 0;
}
