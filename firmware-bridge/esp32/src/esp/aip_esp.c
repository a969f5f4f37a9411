#include <esp_idf_version.h>
#include <nvs.h>
#include <string.h>
#if ESP_IDF_VERSION_MAJOR >= 5
#include <esp_random.h>
#else
#include <esp_system.h>
#endif

#include "../aip_mbedtls.h"
#include "aip_board.h"

static const char NAMESPACE[] = "aip";

static aip_client_t *active_client;
static aip_port_t port;
static char hub_address[AIP_ADDRESS_SIZE];

static size_t load(void *context, const char *key, void *record, size_t size) {
  (void)context;
  nvs_handle_t nvs;
  if (nvs_open(NAMESPACE, NVS_READONLY, &nvs) != ESP_OK) return 0;
  esp_err_t result = nvs_get_blob(nvs, key, record, &size);
  nvs_close(nvs);
  return result == ESP_OK ? size : 0;
}

static bool save(void *context, const char *key, const void *record, size_t length) {
  (void)context;
  nvs_handle_t nvs;
  if (nvs_open(NAMESPACE, NVS_READWRITE, &nvs) != ESP_OK) return false;
  bool is_saved = nvs_set_blob(nvs, key, record, length) == ESP_OK && nvs_commit(nvs) == ESP_OK;
  nvs_close(nvs);
  return is_saved;
}

static void fill_random(void *context, uint8_t *bytes, size_t count) {
  (void)context;
  esp_fill_random(bytes, count);
}

static void connect_to_hub(void *context, const char *hub) {
  (void)context;
  aip_mqtt_connect(hub_address, hub);
}

aip_status_t aip_esp_begin(aip_client_t *client, const aip_config_t *config, const char *ca_pem) {
  if (active_client || config->max_frame > AIP_FRAME_BYTES) return AIP_BAD_ARGUMENT;
  port = (aip_port_t){
      .connect = connect_to_hub,
      .disconnect = aip_mqtt_disconnect,
      .send = aip_mqtt_send,
      .load = load,
      .save = save,
      .random = fill_random,
      .ticks = aip_clock_ticks,
      .era = aip_clock_start(esp_random()),
  };
  aip_signer_t signer = aip_mbedtls_signer(&port);
  aip_status_t status = aip_init(client, config, &port, &signer);
  if (status != AIP_OK) return status;
  if (!aip_mqtt_start(ca_pem)) return AIP_BUSY;
  active_client = client;
  return AIP_OK;
}

void aip_esp_poll(void) {
  if (!active_client) return;
  aip_mqtt_poll(active_client);
  aip_poll(active_client);
}

aip_status_t aip_esp_set_address(const char *address) {
  bool is_mqtt = strncmp(address, "mqtt://", 7) == 0 || strncmp(address, "mqtts://", 8) == 0;
  if (strlen(address) >= sizeof hub_address) return AIP_TOO_LARGE;
  if (strchr(address, ' ') || (strchr(address, '/') && !is_mqtt)) return AIP_BAD_ARGUMENT;
  strcpy(hub_address, address);
  if (active_client) aip_reconnect(active_client);
  return AIP_OK;
}

void aip_esp_load_setting(const char *key, char *text, size_t size) {
  size_t length = load(NULL, key, text, size);
  text[length > 0 ? length - 1 : 0] = '\0';
}

bool aip_esp_save_setting(const char *key, const char *text) {
  return save(NULL, key, text, strlen(text) + 1);
}
