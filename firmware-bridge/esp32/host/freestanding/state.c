// Makes the size of a client show as data.
#include "aip.h"

aip_client_t client;
