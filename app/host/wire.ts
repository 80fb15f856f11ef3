// JSON that also carries typed arrays, undefined and every number, for calls over the loopback connection.

const SLICE = 0x8000;

function toBase64(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += SLICE) {
    text += String.fromCharCode(...bytes.subarray(at, at + SLICE));
  }
  return btoa(text);
}

function fromBase64(base64: string): Uint8Array {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

export function encode(message: unknown): string {
  // The holder's own value is looked at, because a Buffer has already been through its toJSON.
  return JSON.stringify(message, function (this: Record<string, unknown>, key, value: unknown) {
    const original = this[key];
    if (original instanceof Uint8Array) return { $bytes: toBase64(original) };
    if (original instanceof Float64Array) {
      return {
        $doubles: toBase64(new Uint8Array(original.buffer, original.byteOffset, original.byteLength)),
      };
    }
    if (Object.is(value, -0)) return { $number: '-0' };
    if (typeof value === 'number' && !Number.isFinite(value)) return { $number: String(value) };
    return value === undefined && Array.isArray(this) ? { $undefined: true } : value;
  });
}

export function decode(text: string): unknown {
  return JSON.parse(text, (_key, value: unknown) => {
    if (typeof value !== 'object' || value === null) return value;
    if ('$bytes' in value && typeof value.$bytes === 'string') return fromBase64(value.$bytes);
    if ('$doubles' in value && typeof value.$doubles === 'string') {
      return new Float64Array(fromBase64(value.$doubles).buffer);
    }
    if ('$number' in value) return Number(value.$number);
    return '$undefined' in value ? undefined : value;
  });
}
