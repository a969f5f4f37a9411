// Allocates one client, so that the size check counts its state.
#include "aip.h"

aip_client_t client;
