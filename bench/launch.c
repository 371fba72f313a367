/* launch REPORT COMMAND...: runs the command, and writes its CPU seconds and peak kilobytes to REPORT.
   A child's peak memory starts at its parent's, so the parent has to be small. */
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static double seconds(struct timeval time) { return time.tv_sec + time.tv_usec / 1e6; }

int main(int argc, char **argv) {
  if (argc < 3) return 2;
  pid_t child = fork();
  if (child == 0) {
    execvp(argv[2], argv + 2);
    perror(argv[2]);
    _exit(127);
  }
  int status;
  struct rusage usage;
  FILE *report = fopen(argv[1], "w");
  if (child < 0 || wait4(child, &status, 0, &usage) < 0 || !report) {
    perror("launch");
    return 2;
  }
#ifdef __APPLE__
  usage.ru_maxrss /= 1024;
#endif
  fprintf(report, "%f %ld\n", seconds(usage.ru_utime) + seconds(usage.ru_stime), usage.ru_maxrss);
  fclose(report);
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
