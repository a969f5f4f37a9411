// A signer on mbedTLS 2.28, 3 or 4. Its key is generated at the first proof, when the radio is on and so the random
// number generator has entropy, and is saved in the port's storage. mbedTLS itself uses the heap while it signs.
#ifndef AIP_MBEDTLS_H
#define AIP_MBEDTLS_H

#include "aip.h"

#ifdef __cplusplus
extern "C" {
#endif

// The port must outlive the signer.
aip_signer_t aip_mbedtls_signer(aip_port_t *port);

#ifdef __cplusplus
}
#endif
#endif
