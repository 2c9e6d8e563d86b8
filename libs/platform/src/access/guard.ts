import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import type { AccessRule } from '@sinew/contracts';
import { sha256, SinewError } from '@sinew/core';
import type { Database } from '../database/database.js';
import { Prisma, type Role } from '../generated/prisma/client.js';
import { JOB_TOKEN_PREFIX, JobTokens } from './job-tokens.js';
import { SESSION_PREFIX } from './secrets.js';

export interface Caller {
  readonly siteId: string;
  readonly role: Role;
  readonly operator: boolean;
  /** The bearer token, which a service passes on when it calls another for this caller. */
  readonly token: string;
  /** Absent where a job acts for the site. */
  readonly tokenId?: string;
  readonly tokenName?: string;
  /** The site's own limit, where it has one. */
  readonly requestsPerMinute?: number | null;
}

/** The refusal of a token that is known, which belongs in its site's audit log. */
export class Refusal extends SinewError {
  constructor(
    kind: 'unauthenticated' | 'forbidden',
    message: string,
    readonly caller: Caller,
  ) {
    super(kind, message);
  }
}

type TokenRow = Required<Omit<Caller, 'token'>> & Record<'revokedAt' | 'expiresAt', Date | null>;

const ALLOWED: Record<Exclude<AccessRule, 'public'>, readonly Role[]> = {
  'any-token': ['device', 'viewer', 'member', 'admin'],
  viewer: ['viewer', 'member', 'admin'],
  device: ['device', 'member', 'admin'],
  member: ['member', 'admin'],
  admin: ['admin'],
  operator: ['admin'],
};

const NOT_VALID = 'The token is not valid. It may have been revoked.';
const DELEGATION_MS = 10 * 60_000;

/** The one check of bearer tokens, which every service makes for itself. */
export class Guard {
  /** By this a service shows that its call is part of one that has been counted and recorded already. */
  readonly peerKey: string;
  private readonly jobTokens: JobTokens;

  private constructor(
    private readonly database: Database,
    signingKey: string,
  ) {
    this.peerKey = createHmac('sha256', signingKey).update('peer').digest('base64url');
    this.jobTokens = new JobTokens(signingKey);
  }

  static async open(database: Database): Promise<Guard> {
    const name = 'delegation';
    await database.secret.createMany({
      data: [{ name, value: randomBytes(32).toString('hex') }],
      skipDuplicates: true,
    });
    return new Guard(database, (await database.secret.findUniqueOrThrow({ where: { name } })).value);
  }

  /** `authorization` is the header's value. */
  async admit(authorization: string | undefined, rule: AccessRule): Promise<Caller> {
    if (rule === 'public') return { siteId: '', role: 'viewer', operator: false, token: '' };
    const token = /^Bearer +(\S+)$/i.exec(authorization?.trim() ?? '')?.[1];
    if (!token) throw new SinewError('unauthenticated', 'A token is needed: send Authorization: Bearer TOKEN.');
    const caller = token.startsWith(JOB_TOKEN_PREFIX) ? this.delegated(token) : await this.stored(token);
    if (!caller) throw new SinewError('unauthenticated', NOT_VALID);
    if (rule === 'operator' && !caller.operator)
      throw new Refusal('forbidden', "This needs an operator's token.", caller);
    if (!ALLOWED[rule].includes(caller.role)) {
      throw new Refusal(
        'forbidden',
        `This needs the role ${ALLOWED[rule].join(' or ')}; the token's is ${caller.role}.`,
        caller,
      );
    }
    return caller;
  }

  /** A short-lived member's token, with which a job calls other services for the site that queued it. */
  delegate(siteId: string, lifetimeMs: number = DELEGATION_MS): string {
    return this.jobTokens.issue(siteId, lifetimeMs);
  }

  /** Whether the header claims to be a job's. It is not checked here. */
  isDelegated(authorization = ''): boolean {
    return authorization.startsWith(`Bearer ${JOB_TOKEN_PREFIX}`);
  }

  isPeerKey(text = ''): boolean {
    const [given, expected] = [Buffer.from(text), Buffer.from(this.peerKey)];
    return given.length === expected.length && timingSafeEqual(given, expected);
  }

  private async stored(token: string): Promise<Caller | undefined> {
    const isItsToken = token.startsWith(SESSION_PREFIX)
      ? Prisma.sql`t.id = (SELECT "tokenId" FROM "Session" b WHERE b."secretHash" = ${sha256(token)} AND b."expiresAt" > now())`
      : Prisma.sql`"secretHash" = ${sha256(token)}`;
    // One query, where Prisma's `include` would make two for every call.
    const rows = await this.database.$queryRaw<TokenRow[]>`
      SELECT t.id AS "tokenId", t.name AS "tokenName", "siteId", role, operator, "revokedAt", "expiresAt", "requestsPerMinute"
      FROM "Token" t JOIN "Site" s ON s.id = "siteId" WHERE ${isItsToken}`;
    if (rows.length === 0) return undefined;
    const { revokedAt, expiresAt, ...row } = rows[0];
    const caller = { ...row, token };
    if (revokedAt) throw new Refusal('unauthenticated', NOT_VALID, caller);
    if (expiresAt && expiresAt.getTime() <= Date.now()) {
      const problem = `The token expired at ${expiresAt.toISOString()}. Ask the site's admin for a new one.`;
      throw new Refusal('unauthenticated', problem, caller);
    }
    return caller;
  }

  private delegated(token: string): Caller | undefined {
    const siteId = this.jobTokens.siteOf(token);
    return siteId ? { siteId, role: 'member', operator: false, token } : undefined;
  }
}
