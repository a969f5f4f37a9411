// Preloaded, it makes each flush of a process take FLUSH_MS longer, as on a disk that has no cache to hide behind.
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

int fsync(int file) {
  usleep(1000 * atof(getenv("FLUSH_MS")));
  return syscall(SYS_fsync, file);
}

int fdatasync(int file) { return fsync(file); }
