// JSON with typed arrays. In the text an array stands as { "$array": type, "length": n }; the
// arrays' bytes follow in order of appearance, little-endian. NaN and ±∞ are { "$number": text }.

const TYPES = {
  Int8Array,
  Uint8Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
};

type TypedArray = InstanceType<(typeof TYPES)[keyof typeof TYPES]>;

export function encodeTyped(value: unknown): { text: string; arrays: Uint8Array[] } {
  const arrays: Uint8Array[] = [];
  const text = JSON.stringify(value, (_key, member: unknown) => {
    if (typeof member === 'number' && !Number.isFinite(member)) return { $number: String(member) };
    if (!ArrayBuffer.isView(member)) return member;
    arrays.push(new Uint8Array(member.buffer, member.byteOffset, member.byteLength));
    const array = member as TypedArray;
    return { $array: array[Symbol.toStringTag], length: array.length };
  });
  return { text, arrays };
}

/** `next` gives so many of the following bytes, for each array in turn. */
export function decodeTyped(text: string, next: (count: number) => Uint8Array): unknown {
  return JSON.parse(text, (_key, member) => {
    if (typeof member?.$number === 'string') return Number(member.$number);
    if (!Object.hasOwn(TYPES, member?.$array)) return member;
    const Type = TYPES[member.$array as keyof typeof TYPES];
    return new Type(new Uint8Array(next(member.length * Type.BYTES_PER_ELEMENT)).buffer);
  });
}

/** The value in one piece: a line of JSON, then the bytes of its typed arrays. */
export function toBytes(value: unknown): Uint8Array {
  const { text, arrays } = encodeTyped(value);
  return Buffer.concat([Buffer.from(`${text}\n`), ...arrays]);
}

export function fromBytes(bytes: Uint8Array): unknown {
  const end = bytes.indexOf(10);
  let position = end + 1;
  return decodeTyped(new TextDecoder().decode(bytes.slice(0, end)), (count) => {
    if (!(position + count <= bytes.length)) throw new Error('an array is cut short');
    return bytes.subarray(position, (position += count));
  });
}
