/** Goes on from the checksum of the bytes before, if one is given. */
type Checksum = (bytes: Uint8Array, before?: number) => number;

/** The CRC-32 of ZIP and gzip. */
export const crc32: Checksum = /* @__PURE__ */ cyclicCheck(0xedb88320);
/** The CRC-32C of Zarr. */
export const crc32c: Checksum = /* @__PURE__ */ cyclicCheck(0x82f63b78);

/** Takes four bytes a step, with a table for each. */
function cyclicCheck(polynomial: number): Checksum {
  const table = new Int32Array(4 * 256);
  for (let i = 0; i < table.length; i++) {
    let crc = i < 256 ? i : table[i - 256]!;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? polynomial : 0);
    table[i] = crc;
  }
  return (bytes, before = 0) => {
    let crc = ~before;
    let i = 0;
    for (; i + 4 <= bytes.length; i += 4) {
      crc ^= bytes[i]! | (bytes[i + 1]! << 8) | (bytes[i + 2]! << 16) | (bytes[i + 3]! << 24);
      crc =
        table[768 + (crc & 255)]! ^
        table[512 + ((crc >>> 8) & 255)]! ^
        table[256 + ((crc >>> 16) & 255)]! ^
        table[crc >>> 24]!;
    }
    for (; i < bytes.length; i++) crc = (crc >>> 8) ^ table[(crc ^ bytes[i]!) & 255]!;
    return ~crc >>> 0;
  };
}
