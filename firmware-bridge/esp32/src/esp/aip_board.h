// What the parts of the board layer need of each other.
#ifndef AIP_BOARD_H
#define AIP_BOARD_H

#include "../aip_esp.h"

#define AIP_URI_SIZE (AIP_ADDRESS_SIZE + 16)

// aip_esp_clock.c. Returns the era: the one before the reset, if that carries on.
uint32_t aip_clock_start(uint32_t new_era);
uint64_t aip_clock_ticks(void *context);

// aip_esp_finder.c. It waits for the network.
bool aip_find_hub(const char *address, const char *hub, bool is_secure, char uri[AIP_URI_SIZE]);
void aip_forget_found_hub(void);

// aip_esp_mqtt.c
bool aip_mqtt_start(const char *ca_pem);
void aip_mqtt_connect(const char *address, const char *hub);
void aip_mqtt_disconnect(void *context);
bool aip_mqtt_send(void *context, const uint8_t *payload, size_t length);
void aip_mqtt_report(aip_client_t *client);

#endif
