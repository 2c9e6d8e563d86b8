import fc from 'fast-check';
import { floatLiteral, stringLiteral } from './literals.js';

it('writes a float so that it reads back to the bit', () => {
  expect([1, 0.1, -2.5e-7, 1e39].map(floatLiteral)).toEqual(['1.0f', '0.1f', '-2.5e-7f', 'INFINITY']);
  const finite = fc.float({ noNaN: true, noDefaultInfinity: true });
  fc.assert(fc.property(finite, (value) => Math.fround(parseFloat(floatLiteral(value))) === value));
});

it('writes any text as a C string that holds its bytes and nothing that a compiler acts on', () => {
  expect(stringLiteral('a"\n??/*/é1')).toBe(String.raw`"a\042\012\077\077/\052/\303\2511"`);
  fc.assert(
    fc.property(fc.string({ unit: 'grapheme' }), (text) => {
      const body = stringLiteral(text).slice(1, -1);
      expect(body.replace(/\\[0-7]{3}/g, '')).not.toMatch(/["\\?*]|[^ -~]/);
      const bytes = body.replace(/\\([0-7]{3})/g, (_, octal) => String.fromCharCode(parseInt(octal, 8)));
      expect(Buffer.from(bytes, 'latin1').toString()).toBe(text);
    }),
  );
});
