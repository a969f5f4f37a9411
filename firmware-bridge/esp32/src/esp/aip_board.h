// Internal functions that the ESP32 board layer's source files share.
#ifndef AIP_BOARD_H
#define AIP_BOARD_H

#include "../aip_esp.h"

#define AIP_URI_SIZE (AIP_ADDRESS_SIZE + 16)

// aip_esp_clock.c. Returns the previous boot's era if the ticks continue from it, and otherwise new_era.
uint32_t aip_clock_start(uint32_t new_era);
uint64_t aip_clock_ticks(void *context);

// aip_esp_discovery.c. aip_find_hub blocks during an mDNS query.
bool aip_find_hub(const char *address, const char *hub, bool is_secure, char uri[AIP_URI_SIZE]);
void aip_clear_cached_hub(void);

// aip_esp_mqtt.c
bool aip_mqtt_start(const char *ca_pem);
void aip_mqtt_connect(const char *address, const char *hub);
void aip_mqtt_disconnect(void *context);
bool aip_mqtt_send(void *context, const uint8_t *payload, size_t length);
void aip_mqtt_poll(aip_client_t *client);

#endif
