// Load with LD_PRELOAD to make each fsync take FLUSH_MS longer, as on a disk with no write cache.
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

int fsync(int file) {
  usleep(1000 * atof(getenv("FLUSH_MS")));
  return syscall(SYS_fsync, file);
}

int fdatasync(int file) { return fsync(file); }
