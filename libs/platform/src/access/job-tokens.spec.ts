import fc from 'fast-check';
import { JobTokens } from './job-tokens.js';

const tokens = new JobTokens('a'.repeat(64));
const encoded = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');

it('acts for its site until it expires', () => {
  expect(tokens.siteOf(tokens.issue('lab', 60_000))).toBe('lab');
  expect(tokens.siteOf(tokens.issue('lab', -2000))).toBeUndefined();
});

it('refuses a token of another key, one that was edited, and one with no signature', () => {
  const [, header, , signature] = tokens.issue('lab', 60_000).split('.');
  const claims = encoded({ sub: 'other', exp: 4e9 });
  for (const token of [
    new JobTokens('b'.repeat(64)).issue('lab', 60_000),
    `job.${header}.${claims}.${signature}`,
    `job.${encoded({ alg: 'none' })}.${claims}.`,
  ])
    expect(tokens.siteOf(token)).toBeUndefined();
});

it('refuses any other text without failing', () => {
  const part = fc.oneof(fc.string(), fc.jsonValue().map(encoded), fc.constant(encoded({ alg: 'HS256' })));
  fc.assert(
    fc.property(fc.array(part, { minLength: 2, maxLength: 4 }), (parts) => {
      expect(tokens.siteOf(`job.${parts.join('.')}`)).toBeUndefined();
    }),
  );
});
