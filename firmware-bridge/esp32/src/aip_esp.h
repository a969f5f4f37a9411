// Runs the core on ESP-IDF 4.4 or later, with esp-mqtt, mDNS, NVS and mbedTLS. The caller brings up the network.
#ifndef AIP_ESP_H
#define AIP_ESP_H

#include "aip.h"

#ifdef __cplusplus
extern "C" {
#endif

#define AIP_ADDRESS_SIZE 128

// Starts the one client of this device. NVS must have been initialised. With ca_pem, which must outlive the client,
// it connects only by TLS.
aip_status_t aip_esp_begin(aip_client_t *client, const aip_config_t *config, const char *ca_pem);

// Call it often, from one task with 6 kB of stack. Events are handled within it. It never waits for the network.
void aip_esp_poll(void);

// Takes "HOST", "HOST:PORT" or an mqtt:// or mqtts:// address. With "", the hub is looked for by mDNS.
aip_status_t aip_esp_set_address(const char *address);

// String settings, stored in NVS beside the client's own records. A setting that was never saved loads as "".
void aip_esp_load_setting(const char *key, char *text, size_t size);
bool aip_esp_save_setting(const char *key, const char *text);

#ifdef __cplusplus
}
#endif
#endif
