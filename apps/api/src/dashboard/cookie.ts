import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { SinewError } from '@sinew/core';
import { SESSION_PREFIX } from '@sinew/platform';
import { parseCookie, stringifySetCookie } from 'cookie';

const SESSION_SECRET = new RegExp(`^${SESSION_PREFIX}[\\w-]+$`);

type Request = Pick<IncomingMessage, 'method' | 'headers'>;

/** As the browser wrote it. A page of another origin cannot set a proxy's header. */
function hostOf(headers: IncomingHttpHeaders): string {
  return String(headers['x-forwarded-host'] ?? headers.host).replace(/,.*/, '');
}

/** Browsers share cookies between the ports of a host, so each port gets a name of its own. */
function cookieNameOf(headers: IncomingHttpHeaders): string {
  return `sinew-session${/:(\d+)$/.exec(hostOf(headers))?.[0].replace(':', '-') ?? ''}`;
}

export function sessionOf({ headers }: Request): string | undefined {
  const secret = parseCookie(headers.cookie ?? '', { decode: (text) => text })[cookieNameOf(headers)];
  return secret && SESSION_SECRET.test(secret) ? secret : undefined;
}

/** The value of Set-Cookie. */
export function sessionCookie({ headers }: Request, secret: string, expiresAt: Date): string {
  return stringifySetCookie({
    name: cookieNameOf(headers),
    value: secret,
    path: '/',
    expires: expiresAt,
    httpOnly: true,
    sameSite: 'strict',
    // The origin tells of TLS even where a proxy ends it.
    secure: headers.origin?.startsWith('https:'),
  });
}

/**
 * Stops request forgery. SameSite alone would let in the other ports and subdomains of this host. Browsers send
 * Sec-Fetch-Site only to https and loopback, but Origin with every write and every WebSocket.
 */
export function requireOwnOrigin({ method, headers }: Request): void {
  const [site, origin] = [headers['sec-fetch-site'], headers.origin];
  const onlyReads = (method === 'GET' || method === 'HEAD') && !headers.upgrade;
  const isOwn = site
    ? site === 'same-origin' || (site === 'none' && onlyReads)
    : origin
      ? URL.parse(origin)?.host === hostOf(headers)
      : onlyReads;
  if (!isOwn) throw new SinewError('forbidden', 'A session works only from the dashboard. Elsewhere, send a token.');
}

/** What the guard is to check: the Authorization header, or else the dashboard's cookie in its place. */
export function authorizationOf(request: Request): string | undefined {
  const session = request.headers.authorization ? undefined : sessionOf(request);
  if (!session) return request.headers.authorization;
  requireOwnOrigin(request);
  return `Bearer ${session}`;
}
