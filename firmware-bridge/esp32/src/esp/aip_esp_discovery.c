// Where the hub is: at the address that was set, or where mDNS says.
#include <esp_attr.h>
#include <mdns.h>
#include <stdio.h>
#include <string.h>

#include "aip_board.h"

#define QUERY_MS 1500
#define MAX_HUBS 4

// It is kept through deep sleep, which spares each wake the query.
static RTC_DATA_ATTR char found[AIP_URI_SIZE];

static const char *text_of(const mdns_result_t *result, const char *key) {
  for (size_t i = 0; i < result->txt_count; i++) {
    if (strcmp(result->txt[i].key, key) == 0) return result->txt[i].value;
  }
  return NULL;
}

static void consider(const mdns_result_t *result, const char *hub, bool is_secure) {
  const char *id = text_of(result, "id"), *port = text_of(result, is_secure ? "mqtts" : "mqtt");
  if (!id || !port || (*hub && strcmp(id, hub) != 0)) return;
  if (is_secure) {
    // mbedTLS 2.28 can match a certificate's names, but not its addresses.
    if (result->hostname) snprintf(found, sizeof found, "mqtts://%.63s.local:%.5s", result->hostname, port);
    return;
  }
  for (const mdns_ip_addr_t *each = result->addr; each; each = each->next) {
    if (each->addr.type == ESP_IPADDR_TYPE_V4)
      snprintf(found, sizeof found, "mqtt://" IPSTR ":%.5s", IP2STR(&each->addr.u_addr.ip4), port);
  }
}

bool aip_find_hub(const char *address, const char *hub, bool is_secure, char uri[AIP_URI_SIZE]) {
  if (*address) {
    snprintf(uri, AIP_URI_SIZE, "%s%s", strstr(address, "://") ? "" : is_secure ? "mqtts://" : "mqtt://", address);
    return is_secure == (strncmp(uri, "mqtts://", 8) == 0);
  }
  mdns_result_t *results = NULL;
  // If the sketch has started mDNS itself, starting it again fails and does no harm.
  if (!found[0]) mdns_init();
  if (!found[0] && mdns_query_ptr("_aip", "_tcp", QUERY_MS, MAX_HUBS, &results) == ESP_OK) {
    for (const mdns_result_t *result = results; result && !found[0]; result = result->next)
      consider(result, hub, is_secure);
    mdns_query_results_free(results);
  }
  memcpy(uri, found, AIP_URI_SIZE);
  return found[0] != '\0';
}

void aip_forget_found_hub(void) {
  found[0] = '\0';
}
