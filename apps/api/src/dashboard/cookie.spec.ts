import { sessionCookie, sessionOf } from './cookie.js';

const SECRET = 'session_Ab-9_z';
const read = (cookie) => sessionOf({ headers: { host: 'lab:4700', cookie } });

it('reads a cookie as 0.1.0 set it, among those of other ports and programs', () => {
  expect(read(`theme=%; sinew-session-4800=session_other; sinew-session-4700=${SECRET}; x`)).toBe(SECRET);
});

it.each([undefined, 'sinew-session-4700=sinew_token', 'sinew-session-4700=session_a b', `sinew-session=${SECRET}`])(
  'finds no session in %s',
  (cookie) => expect(read(cookie)).toBeUndefined(),
);

it('marks the cookie Secure for a page that came by TLS', () => {
  const cookie = sessionCookie({ headers: { host: 'lab', origin: 'https://lab' } }, SECRET, new Date(0));
  expect(cookie).toBe(
    `sinew-session=${SECRET}; Path=/; Expires=Thu, 01 Jan 1970 00:00:00 GMT; HttpOnly; Secure; SameSite=Strict`,
  );
});
