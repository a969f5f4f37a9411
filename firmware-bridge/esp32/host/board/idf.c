// Simulates the chip as a process. Flash is the working folder, the serial port is standard input and output, and deep
// sleep is an exit. On input, "@0" and "@1" set the button's pin. The environment variable WAKE, "button" or "timer",
// says what ended a deep sleep.
#include "idf.h"

#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/random.h>
#include <time.h>
#include <unistd.h>

extern char __start_rtc[], __stop_rtc[];

static int64_t booted_at;
static atomic_int button_level = 1;
static MessageBufferHandle_t serial;
static bool wakes_by_timer;

static size_t read_file(const char *name, void *bytes, size_t size) {
  FILE *file = fopen(name, "rb");
  if (!file) return 0;
  size_t length = fread(bytes, 1, size, file);
  if (fgetc(file) != EOF) length = 0;
  fclose(file);
  return length;
}

static bool write_file(const char *name, const void *bytes, size_t length) {
  FILE *file = fopen("draft", "wb");
  return file && fwrite(bytes, 1, length, file) == length && fclose(file) == 0 && rename("draft", name) == 0;
}

esp_err_t nvs_open(const char *name, nvs_open_mode_t mode, nvs_handle_t *handle) {
  *handle = mode;
  return strlen(name) <= 15 ? ESP_OK : ESP_FAIL;
}

esp_err_t nvs_get_blob(nvs_handle_t handle, const char *key, void *value, size_t *length) {
  (void)handle;
  *length = read_file(key, value, *length);
  return *length > 0 ? ESP_OK : ESP_FAIL;
}

esp_err_t nvs_set_blob(nvs_handle_t handle, const char *key, const void *value, size_t length) {
  return handle == NVS_READWRITE && strlen(key) <= 15 && write_file(key, value, length) ? ESP_OK : ESP_FAIL;
}

void esp_fill_random(void *bytes, size_t count) {
  if (getrandom(bytes, count, 0) < 0) abort();
}

uint32_t esp_random(void) {
  uint32_t number;
  esp_fill_random(&number, sizeof number);
  return number;
}

int64_t esp_timer_get_time(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1000000LL + now.tv_nsec / 1000 - booted_at;
}

esp_reset_reason_t esp_reset_reason(void) {
  return getenv("WAKE") ? ESP_RST_DEEPSLEEP : ESP_RST_POWERON;
}

esp_sleep_wakeup_cause_t esp_sleep_get_wakeup_cause(void) {
  if (!getenv("WAKE")) return ESP_SLEEP_WAKEUP_UNDEFINED;
  return strcmp(getenv("WAKE"), "timer") == 0 ? ESP_SLEEP_WAKEUP_TIMER : ESP_SLEEP_WAKEUP_EXT0;
}

esp_err_t esp_sleep_enable_ext0_wakeup(gpio_num_t pin, int level) {
  return pin == GPIO_NUM_4 && level == 0 ? ESP_OK : ESP_FAIL;
}

esp_err_t esp_sleep_enable_timer_wakeup(uint64_t microseconds) {
  wakes_by_timer = microseconds > 0;
  return ESP_OK;
}

void esp_deep_sleep_start(void) {
  write_file("rtc", __start_rtc, (size_t)(__stop_rtc - __start_rtc));
  puts(wakes_by_timer ? "@asleep with a timer" : "@asleep");
  _exit(0);
}

int gpio_get_level(gpio_num_t pin) {
  return pin == GPIO_NUM_4 ? button_level : 1;
}

int host_read_serial(void) {
  uint8_t byte;
  return xMessageBufferReceive(serial, &byte, 1, 0) > 0 ? byte : -1;
}

// Exits when standard input closes, so that the process does not outlive the test.
static void read_input(void *context) {
  (void)context;
  for (int byte; (byte = getchar()) != EOF;) {
    if (byte == '@') button_level = getchar() == '1';
    if (byte != '@') xMessageBufferSend(serial, &(uint8_t){(uint8_t)byte}, 1, 1000);
  }
  _exit(0);
}

int main(void) {
  setvbuf(stdout, NULL, _IONBF, 0);
  booted_at = esp_timer_get_time();
  if (getenv("WAKE")) read_file("rtc", __start_rtc, (size_t)(__stop_rtc - __start_rtc));
  serial = xMessageBufferCreate(1 << 14);
  xTaskCreate(read_input, "input", 0, NULL, 0, NULL);
  app_main();
}
