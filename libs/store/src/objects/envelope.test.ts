import { expect, test } from 'vitest';
import { inNextFormat } from '../testing/damage.js';
import { seal, unseal } from './envelope.js';

const token = 'ab'.repeat(16);
const sealed = () =>
  Buffer.concat(seal('batch', { token }, { a: 1 }, [Buffer.from('x'), new Uint8Array(), Buffer.from('y')]));

test('gives back the value and the payload', () => {
  expect(unseal('batch', sealed(), 'k')).toEqual({ value: { a: 1 }, payload: Buffer.from('xy') });
});

test('notices any flipped bit and any truncation, and names the object', () => {
  for (let place = 0; place < sealed().length; place++) {
    expect(() => unseal('batch', sealed().subarray(0, place), 'log/7')).toThrow('log/7 is damaged');
    for (let bit = 0; bit < 8; bit++) {
      const bytes = sealed();
      bytes[place] ^= 1 << bit;
      expect(() => unseal('batch', bytes, 'log/7')).toThrow('log/7 is damaged');
    }
  }
});

test('refuses a newer format, and an object of another kind', () => {
  const bytes = sealed();
  expect(() => unseal('manifest', bytes, 'k')).toThrow('it is not a manifest');
  expect(() => unseal('batch', inNextFormat(bytes), 'k')).toThrow(
    expect.objectContaining({ code: 'unsupported-format', message: expect.stringMatching(/format 2.*Upgrade/) }),
  );
});
