// As much of ESP-IDF 5 as the library and its examples use, for a Linux process. See idf.c for how a test drives it.
#ifndef HOST_IDF_H
#define HOST_IDF_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#ifdef __cplusplus
extern "C" {
#endif

#define ESP_IDF_VERSION_MAJOR 5
#define SOC_PM_SUPPORT_EXT0_WAKEUP 1

typedef int esp_err_t;
enum { ESP_OK = 0, ESP_FAIL = -1 };
#define ESP_ERROR_CHECK(call) ((call) == ESP_OK ? (void)0 : abort())

void app_main(void);
static inline esp_err_t nvs_flash_init(void) {
  return ESP_OK;
}
static inline esp_err_t esp_netif_init(void) {
  return ESP_OK;
}
static inline esp_err_t esp_event_loop_create_default(void) {
  return ESP_OK;
}
static inline esp_err_t example_connect(void) {
  return ESP_OK;
}

uint32_t esp_random(void);
void esp_fill_random(void *bytes, size_t count);
int64_t esp_timer_get_time(void);

// Sleep
#define RTC_DATA_ATTR __attribute__((section("rtc")))
#define RTC_NOINIT_ATTR RTC_DATA_ATTR
typedef enum { ESP_RST_UNKNOWN, ESP_RST_POWERON, ESP_RST_DEEPSLEEP, ESP_RST_BROWNOUT } esp_reset_reason_t;
typedef enum {
  ESP_SLEEP_WAKEUP_UNDEFINED,
  ESP_SLEEP_WAKEUP_EXT0,
  ESP_SLEEP_WAKEUP_TIMER,
  ESP_SLEEP_WAKEUP_GPIO
} esp_sleep_wakeup_cause_t;
typedef enum { GPIO_NUM_4 = 4 } gpio_num_t;
esp_reset_reason_t esp_reset_reason(void);
esp_sleep_wakeup_cause_t esp_sleep_get_wakeup_cause(void);
esp_err_t esp_sleep_enable_ext0_wakeup(gpio_num_t pin, int level);
esp_err_t esp_sleep_enable_timer_wakeup(uint64_t microseconds);
void esp_deep_sleep_start(void);

// Pins, and the serial port
#define gpio_set_direction(pin, mode) ((void)0)
#define gpio_set_pull_mode(pin, pull) ((void)0)
int gpio_get_level(gpio_num_t pin);
int host_read_serial(void);

// NVS
typedef int nvs_handle_t;
typedef enum { NVS_READONLY, NVS_READWRITE } nvs_open_mode_t;
esp_err_t nvs_open(const char *name, nvs_open_mode_t mode, nvs_handle_t *handle);
esp_err_t nvs_get_blob(nvs_handle_t handle, const char *key, void *value, size_t *length);
esp_err_t nvs_set_blob(nvs_handle_t handle, const char *key, const void *value, size_t length);
#define nvs_commit(handle) ESP_OK
#define nvs_close(handle) ((void)0)

// FreeRTOS
#define pdPASS 1
#define pdMS_TO_TICKS(ms) (ms)
typedef struct message_buffer *MessageBufferHandle_t;
MessageBufferHandle_t xMessageBufferCreate(size_t size);
size_t xMessageBufferSend(MessageBufferHandle_t buffer, const void *message, size_t length, uint32_t ticks);
size_t xMessageBufferReceive(MessageBufferHandle_t buffer, void *message, size_t size, uint32_t ticks);
int xTaskCreate(void (*task)(void *), const char *name, uint32_t stack, void *context, unsigned priority, void *handle);
void vTaskDelay(uint32_t ticks);

// esp-mqtt
typedef const char *esp_event_base_t;
typedef void (*esp_event_handler_t)(void *context, esp_event_base_t base, int32_t id, void *data);
typedef struct esp_mqtt_client *esp_mqtt_client_handle_t;
enum { MQTT_EVENT_ANY = -1, MQTT_EVENT_CONNECTED, MQTT_EVENT_DISCONNECTED, MQTT_EVENT_SUBSCRIBED, MQTT_EVENT_DATA };
typedef struct {
  esp_mqtt_client_handle_t client;
  char *data;
  int data_len, total_data_len;
} esp_mqtt_event_t;
// clang-format off
typedef struct {
  struct { struct { const char *uri; } address; struct { const char *certificate; } verification; } broker;
  struct { const char *client_id; } credentials;
  struct { int keepalive; } session;
  struct { bool disable_auto_reconnect; int reconnect_timeout_ms; } network;
  struct { int size; } buffer;
} esp_mqtt_client_config_t;
// clang-format on
esp_mqtt_client_handle_t esp_mqtt_client_init(const esp_mqtt_client_config_t *config);
esp_err_t esp_mqtt_client_register_event(esp_mqtt_client_handle_t client, int id, esp_event_handler_t handler,
                                         void *context);
esp_err_t esp_mqtt_client_start(esp_mqtt_client_handle_t client);
esp_err_t esp_mqtt_client_destroy(esp_mqtt_client_handle_t client);
int esp_mqtt_client_subscribe(esp_mqtt_client_handle_t client, const char *topic, int qos);
int esp_mqtt_client_publish(esp_mqtt_client_handle_t client, const char *topic, const char *data, int length, int qos,
                            int retain);

// mDNS
#define ESP_IPADDR_TYPE_V4 0
#define IPSTR "%d.%d.%d.%d"
#define IP2STR(address) (address)->bytes[0], (address)->bytes[1], (address)->bytes[2], (address)->bytes[3]
// clang-format off
typedef struct mdns_ip_addr_s {
  struct { union { struct { uint8_t bytes[4]; } ip4; } u_addr; uint8_t type; } addr;
  struct mdns_ip_addr_s *next;
} mdns_ip_addr_t;
// clang-format on
typedef struct {
  const char *key, *value;
} mdns_txt_item_t;
typedef struct mdns_result_s {
  struct mdns_result_s *next;
  char *hostname;
  mdns_txt_item_t *txt;
  size_t txt_count;
  mdns_ip_addr_t *addr;
} mdns_result_t;
static inline esp_err_t mdns_init(void) {
  return ESP_OK;
}
esp_err_t mdns_query_ptr(const char *service, const char *protocol, uint32_t ms, size_t most, mdns_result_t **results);
void mdns_query_results_free(mdns_result_t *results);

#ifdef __cplusplus
}
#endif
#endif
