#include "aip_mbedtls.h"

#include <mbedtls/platform_util.h>
#include <mbedtls/version.h>
#include <string.h>

static const char KEY[] = "key";
#define MAX_KEY_TRIES 4

// The public point is stored with the secret, because deriving it takes as long as a signature.
typedef struct {
  uint8_t secret[32];
  uint8_t point[65];  // 0x04, x, y
} stored_key_t;

// Version 4 has only the PSA API, which ESP-IDF leaves out of its builds of 2.28.
#if MBEDTLS_VERSION_MAJOR >= 4 || defined(AIP_USE_PSA)
#include <psa/crypto.h>

#define ES256 PSA_ALG_ECDSA(PSA_ALG_SHA_256)

static bool import(const stored_key_t *key, psa_key_id_t *id) {
  psa_key_attributes_t attributes = PSA_KEY_ATTRIBUTES_INIT;
  psa_set_key_type(&attributes, PSA_KEY_TYPE_ECC_KEY_PAIR(PSA_ECC_FAMILY_SECP_R1));
  psa_set_key_usage_flags(&attributes, PSA_KEY_USAGE_SIGN_HASH);
  psa_set_key_algorithm(&attributes, ES256);
  return psa_crypto_init() == PSA_SUCCESS &&
         psa_import_key(&attributes, key->secret, sizeof key->secret, id) == PSA_SUCCESS;
}

static bool derive_public_point(aip_port_t *port, stored_key_t *key) {
  (void)port;
  psa_key_id_t id = 0;
  size_t length;
  bool is_ok = import(key, &id) && psa_export_public_key(id, key->point, sizeof key->point, &length) == PSA_SUCCESS;
  psa_destroy_key(id);
  return is_ok;
}

static bool sign_with(aip_port_t *port, const stored_key_t *key, const uint8_t digest[32], uint8_t signature[64]) {
  (void)port;
  psa_key_id_t id = 0;
  size_t length;
  bool is_ok = import(key, &id) && psa_sign_hash(id, ES256, digest, 32, signature, 64, &length) == PSA_SUCCESS;
  psa_destroy_key(id);
  return is_ok;
}

static bool sha256(void *context, const uint8_t *data, size_t length, uint8_t digest[32]) {
  (void)context;
  size_t written;
  return psa_crypto_init() == PSA_SUCCESS &&
         psa_hash_compute(PSA_ALG_SHA_256, data, length, digest, 32, &written) == PSA_SUCCESS;
}

#else  // These calls are the same in 2.28 and 3, and touch no member that 3 has made private.
#include <mbedtls/ecdsa.h>
#include <mbedtls/md.h>

typedef struct {
  mbedtls_ecp_group curve;
  mbedtls_mpi secret;
} loaded_key_t;

static int fill_random(void *context, unsigned char *bytes, size_t count) {
  const aip_port_t *port = context;
  port->random(port->context, bytes, count);
  return 0;
}

// The caller must call unload, even if this fails.
static bool load(loaded_key_t *loaded, const stored_key_t *key) {
  mbedtls_ecp_group_init(&loaded->curve);
  mbedtls_mpi_init(&loaded->secret);
  return mbedtls_ecp_group_load(&loaded->curve, MBEDTLS_ECP_DP_SECP256R1) == 0 &&
         mbedtls_mpi_read_binary(&loaded->secret, key->secret, sizeof key->secret) == 0;
}

static void unload(loaded_key_t *loaded) {
  mbedtls_ecp_group_free(&loaded->curve);
  mbedtls_mpi_free(&loaded->secret);
}

static bool derive_public_point(aip_port_t *port, stored_key_t *key) {
  loaded_key_t loaded;
  mbedtls_ecp_point point;
  size_t length;
  mbedtls_ecp_point_init(&point);
  bool is_ok = load(&loaded, key) &&
               mbedtls_ecp_mul(&loaded.curve, &point, &loaded.secret, &loaded.curve.G, fill_random, port) == 0 &&
               mbedtls_ecp_point_write_binary(&loaded.curve, &point, MBEDTLS_ECP_PF_UNCOMPRESSED, &length, key->point,
                                              sizeof key->point) == 0;
  mbedtls_ecp_point_free(&point);
  unload(&loaded);
  return is_ok;
}

static bool sign_with(aip_port_t *port, const stored_key_t *key, const uint8_t digest[32], uint8_t signature[64]) {
  loaded_key_t loaded;
  mbedtls_mpi r, s;
  mbedtls_mpi_init(&r);
  mbedtls_mpi_init(&s);
  bool is_ok = load(&loaded, key) &&
               mbedtls_ecdsa_sign(&loaded.curve, &r, &s, &loaded.secret, digest, 32, fill_random, port) == 0 &&
               mbedtls_mpi_write_binary(&r, signature, 32) == 0 &&
               mbedtls_mpi_write_binary(&s, signature + 32, 32) == 0;
  mbedtls_mpi_free(&r);
  mbedtls_mpi_free(&s);
  unload(&loaded);
  return is_ok;
}

static bool sha256(void *context, const uint8_t *data, size_t length, uint8_t digest[32]) {
  (void)context;
  return mbedtls_md(mbedtls_md_info_from_type(MBEDTLS_MD_SHA256), data, length, digest) == 0;
}
#endif

// A key is used only once it is stored, so that a power cut while pairing loses nothing.
static bool load_or_create_key(aip_port_t *port, stored_key_t *key) {
  if (port->load(port->context, KEY, key, sizeof *key) == sizeof *key) return true;
  // About one random secret in four billion is out of range for P-256, and has no public point.
  for (int tries = 0; tries < MAX_KEY_TRIES; tries++) {
    port->random(port->context, key->secret, sizeof key->secret);
    if (derive_public_point(port, key)) return port->save(port->context, KEY, key, sizeof *key);
  }
  return false;
}

static bool public_key(void *port, uint8_t x_and_y[64]) {
  stored_key_t key;
  bool is_ok = load_or_create_key(port, &key);
  if (is_ok) memcpy(x_and_y, key.point + 1, 64);
  mbedtls_platform_zeroize(&key, sizeof key);
  return is_ok;
}

static bool sign(void *port, const uint8_t digest[32], uint8_t r_and_s[64]) {
  stored_key_t key;
  bool is_ok = load_or_create_key(port, &key) && sign_with(port, &key, digest, r_and_s);
  mbedtls_platform_zeroize(&key, sizeof key);
  return is_ok;
}

aip_signer_t aip_mbedtls_signer(aip_port_t *port) {
  return (aip_signer_t){port, public_key, sign, sha256};
}
