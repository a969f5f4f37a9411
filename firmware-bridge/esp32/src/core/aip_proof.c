// The DPoP proof (RFC 9449) of a link.
#include <string.h>

#include "aip_core.h"

static const char BASE64URL[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

static void put_text(aip_writer_t *out, const char *text) {
  aip_put(out, text, strlen(text));
}

static void put_base64(aip_writer_t *out, const uint8_t *bytes, size_t length) {
  for (size_t bit = 0; bit < 8 * length; bit += 6) {
    unsigned pair = (unsigned)bytes[bit / 8] << 8 | (bit / 8 + 1 < length ? bytes[bit / 8 + 1] : 0u);
    aip_put(out, &BASE64URL[pair >> (10 - bit % 8) & 0x3f], 1);
  }
}

// The text is printable ASCII, of which JSON escapes only two characters.
static void put_escaped(aip_writer_t *out, const char *text) {
  for (; *text; text++) {
    if (*text == '"' || *text == '\\') put_text(out, "\\");
    aip_put(out, text, 1);
  }
}

void aip_random_id(aip_client_t *client, char id[AIP_PRESS_ID_CHARS + 1]) {
  client->port.random(client->port.context, (uint8_t *)id, AIP_PRESS_ID_CHARS);
  for (size_t i = 0; i < AIP_PRESS_ID_CHARS; i++) id[i] = BASE64URL[id[i] & 0x3f];
  id[AIP_PRESS_ID_CHARS] = '\0';
}

static bool write_header(aip_client_t *client, aip_writer_t *json) {
  uint8_t key[64];
  if (!client->signer.public_key(client->signer.context, key)) return false;
  put_text(json, "{\"typ\":\"dpop+jwt\",\"alg\":\"ES256\",\"jwk\":{\"kty\":\"EC\",\"crv\":\"P-256\",\"x\":\"");
  put_base64(json, key, 32);
  put_text(json, "\",\"y\":\"");
  put_base64(json, key + 32, 32);
  put_text(json, "\"}}");
  return true;
}

// The nonce shows that the proof is fresh, so iat is 0 and the device needs no clock.
static bool write_claims(aip_client_t *client, aip_writer_t *json, const char *nonce, const char *token) {
  char jti[AIP_PRESS_ID_CHARS + 1];
  uint8_t digest[32];
  aip_random_id(client, jti);
  put_text(json, "{\"jti\":\"");
  put_text(json, jti);
  put_text(json, "\",\"iat\":0,\"htm\":\"LINK\",\"htu\":\"");
  put_escaped(json, client->challenger);
  put_text(json, "\",\"nonce\":\"");
  put_escaped(json, nonce);
  if (*token) {
    if (!client->signer.sha256(client->signer.context, (const uint8_t *)token, strlen(token), digest)) return false;
    put_text(json, "\",\"ath\":\"");
    put_base64(json, digest, sizeof digest);
  }
  put_text(json, "\"}");
  return true;
}

bool aip_create_proof(aip_client_t *client, const char *nonce, const char *token, char proof[AIP_PROOF_SIZE]) {
  const aip_signer_t *signer = &client->signer;
  aip_writer_t out = {(uint8_t *)proof, 0, AIP_PROOF_SIZE, false};
  uint8_t digest[32], signature[64];

  aip_writer_t json = aip_writer(client);
  if (!write_header(client, &json)) return false;
  put_base64(&out, json.start, json.length);
  put_text(&out, ".");

  json = aip_writer(client);
  if (!write_claims(client, &json, nonce, token)) return false;
  put_base64(&out, json.start, json.length);

  if (!signer->sha256(signer->context, out.start, out.length, digest)) return false;
  if (!signer->sign(signer->context, digest, signature)) return false;
  put_text(&out, ".");
  put_base64(&out, signature, sizeof signature);
  aip_put(&out, "", 1);
  return !out.overflowed;
}
