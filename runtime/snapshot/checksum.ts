const TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let value = byte;
  for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (value & 1 ? 0xedb88320 : 0);
  return value;
});

/** The CRC-32 of zlib and PNG. `earlier` is that of the bytes before these. */
export function checksum(bytes: Uint8Array, earlier = 0): number {
  let value = ~earlier;
  for (let at = 0; at < bytes.length; at++) {
    value = TABLE[(value ^ bytes[at]) & 0xff] ^ (value >>> 8);
  }
  return ~value >>> 0;
}
