// fflate checks no checksum, and a damaged file could pass for another model.
let table: Int32Array | undefined;

/** The CRC-32 of gzip and zip, continued from that of the `earlier` bytes. */
export function crc32(bytes: Uint8Array, earlier = 0): number {
  const remainders = (table ??= Int32Array.from({ length: 256 }, (_, remainder) => {
    for (let bit = 0; bit < 8; bit++)
      remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
    return remainder;
  }));
  let checksum = ~earlier;
  for (let i = 0; i < bytes.length; i++)
    checksum = remainders[(checksum ^ bytes[i]) & 0xff] ^ (checksum >>> 8);
  return ~checksum >>> 0;
}
