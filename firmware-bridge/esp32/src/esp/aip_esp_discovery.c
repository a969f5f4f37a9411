// Finds the hub's URI, from the configured address or by mDNS.
#include <esp_attr.h>
#include <mdns.h>
#include <stdio.h>
#include <string.h>

#include "aip_board.h"

#define QUERY_MS 1500
#define MAX_HUBS 4

// The URI is cached in RTC memory, so that waking from deep sleep needs no new mDNS query.
static RTC_DATA_ATTR char cached_uri[AIP_URI_SIZE];

static const char *txt_value(const mdns_result_t *result, const char *key) {
  for (size_t i = 0; i < result->txt_count; i++) {
    if (strcmp(result->txt[i].key, key) == 0) return result->txt[i].value;
  }
  return NULL;
}

static void cache_if_matching(const mdns_result_t *result, const char *hub, bool is_secure) {
  const char *id = txt_value(result, "id"), *port = txt_value(result, is_secure ? "mqtts" : "mqtt");
  if (!id || !port || (*hub && strcmp(id, hub) != 0)) return;
  if (is_secure) {
    // Use the host name, because mbedTLS 2.28 can match a certificate's DNS names but not its IP addresses.
    if (result->hostname) snprintf(cached_uri, sizeof cached_uri, "mqtts://%.63s.local:%.5s", result->hostname, port);
    return;
  }
  for (const mdns_ip_addr_t *each = result->addr; each; each = each->next) {
    if (each->addr.type == ESP_IPADDR_TYPE_V4)
      snprintf(cached_uri, sizeof cached_uri, "mqtt://" IPSTR ":%.5s", IP2STR(&each->addr.u_addr.ip4), port);
  }
}

bool aip_find_hub(const char *address, const char *hub, bool is_secure, char uri[AIP_URI_SIZE]) {
  if (*address) {
    snprintf(uri, AIP_URI_SIZE, "%s%s", strstr(address, "://") ? "" : is_secure ? "mqtts://" : "mqtt://", address);
    return is_secure == (strncmp(uri, "mqtts://", 8) == 0);
  }
  mdns_result_t *results = NULL;
  // If the sketch has started mDNS itself, starting it again fails and does no harm.
  if (!cached_uri[0]) mdns_init();
  if (!cached_uri[0] && mdns_query_ptr("_aip", "_tcp", QUERY_MS, MAX_HUBS, &results) == ESP_OK) {
    for (const mdns_result_t *result = results; result && !cached_uri[0]; result = result->next)
      cache_if_matching(result, hub, is_secure);
    mdns_query_results_free(results);
  }
  memcpy(uri, cached_uri, AIP_URI_SIZE);
  return cached_uri[0] != '\0';
}

void aip_clear_cached_hub(void) {
  cached_uri[0] = '\0';
}
