import { createSigner, createVerifier, TokenError } from 'fast-jwt';

/** Tells a job's token from those that are stored. */
export const JOB_TOKEN_PREFIX = 'job.';

interface Claims {
  /** The site's id. */
  readonly sub: string;
  /** In seconds since 1970. */
  readonly exp: number;
}

/** JSON Web Tokens, signed with a key that all services hold, which let a job act for a site for a while. */
export class JobTokens {
  private readonly sign: (claims: Claims) => string;
  private readonly verify: (token: string) => Claims;

  constructor(key: string) {
    this.sign = createSigner({ key, algorithm: 'HS256', noTimestamp: true });
    this.verify = createVerifier({ key, algorithms: ['HS256'], requiredClaims: ['sub', 'exp'] });
  }

  issue(siteId: string, lifetimeMs: number): string {
    return JOB_TOKEN_PREFIX + this.sign({ sub: siteId, exp: Math.ceil((Date.now() + lifetimeMs) / 1000) });
  }

  /** The site that the token acts for, unless it has expired or was not signed with this key. */
  siteOf(token: string): string | undefined {
    try {
      return this.verify(token.slice(JOB_TOKEN_PREFIX.length)).sub;
    } catch (error) {
      if (error instanceof TokenError) return undefined;
      throw error;
    }
  }
}
