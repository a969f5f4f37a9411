// A monotonic clock that continues through deep sleep and resets. The system time also continues, but jumps when a
// sketch sets it, so it is used only to measure the gap between the last tick of one boot and the first of the next.
#include <esp_attr.h>
#include <esp_system.h>
#include <esp_timer.h>
#include <sys/time.h>

#include "aip_board.h"

// RTC memory is not initialised at power-on. Its contents are trusted only if era_check equals era ^ ERA_MAGIC.
#define ERA_MAGIC 0x41495031u

static RTC_NOINIT_ATTR struct {
  uint32_t era;
  uint32_t era_check;
  uint64_t ticks;
  int64_t system_ms;
} last;

static uint64_t ticks_at_boot;

static uint64_t uptime_ms(void) {
  return (uint64_t)esp_timer_get_time() / 1000;
}

static int64_t system_ms(void) {
  struct timeval now;
  gettimeofday(&now, NULL);
  return (int64_t)now.tv_sec * 1000 + now.tv_usec / 1000;
}

uint32_t aip_clock_start(uint32_t new_era) {
  esp_reset_reason_t reason = esp_reset_reason();
  bool had_power = reason != ESP_RST_POWERON && reason != ESP_RST_BROWNOUT && reason != ESP_RST_UNKNOWN;
  if (had_power && last.era_check == (last.era ^ ERA_MAGIC) && system_ms() >= last.system_ms) {
    ticks_at_boot = last.ticks + (uint64_t)(system_ms() - last.system_ms) - uptime_ms();
  } else {
    last.era = new_era;
    last.era_check = new_era ^ ERA_MAGIC;
  }
  aip_clock_ticks(NULL);
  return last.era;
}

uint64_t aip_clock_ticks(void *context) {
  (void)context;
  last.system_ms = system_ms();
  last.ticks = ticks_at_boot + uptime_ms();
  return last.ticks;
}
