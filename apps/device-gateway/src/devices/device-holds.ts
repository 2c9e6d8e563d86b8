import { setTimeout } from 'node:timers/promises';
import { SinewError } from '@sinew/core';
import { type Database, log, type Rows } from '@sinew/platform';

const TICK_MS = 250;
const CHECK_MS = 1000;
/** A pause this long may have outlasted another gateway's question, so it must be well below that question's timeout. */
const STALL_MS = 2000;

/** Keeps a call from speaking for a device that another gateway has taken. */
export interface Fence extends Disposable {
  /** Whether `confirm` must be awaited before anything more is sent. */
  isInDoubt(): boolean;
  /** Rejects if the call must end. */
  confirm(): Promise<void>;
}

interface Hold {
  calls: number;
  /** Why its calls end, once another gateway has the device. */
  loss?: Promise<SinewError>;
}

interface Owner {
  /** This gateway's, as the devices' rows have it. */
  address(): string;
  /** Told of a device that another gateway has taken. It gives the error that ends the calls here. */
  lose(row: Rows.Device): Promise<SinewError>;
}

/**
 * The devices that this gateway's calls hold. Another gateway takes a device when this one does not answer, so the rows are
 * read every second, and after a stall nothing is sent until they have been. No frame waits for the database otherwise.
 */
export class DeviceHolds implements Disposable {
  private readonly holds = new Map<string, Hold>();
  private readonly stopping = new AbortController();
  private readonly ticker = setInterval(() => void this.noticeStall(), TICK_MS).unref();
  /** By the wall clock, which alone goes on while a machine is suspended. */
  private awakeMs = Date.now();
  private stalls = 0;
  private recovery?: Promise<void>;

  constructor(
    private readonly database: Database,
    private readonly owner: Owner,
  ) {
    void this.keepChecking();
  }

  has(id: string): boolean {
    return this.holds.has(id);
  }

  /** Holds a device whose row names this gateway, until the result is disposed of. */
  add(id: string): Fence {
    const hold = this.holds.get(id) ?? { calls: 0 };
    hold.calls++;
    this.holds.set(id, hold);
    return {
      isInDoubt: () => this.noticeStall() !== undefined || hold.loss !== undefined,
      confirm: async () => {
        await this.recovered();
        if (hold.loss) throw await hold.loss;
      },
      [Symbol.dispose]: () => {
        if (--hold.calls === 0 && this.holds.get(id) === hold) this.holds.delete(id);
      },
    };
  }

  /** For a call that is passed on to the owner. What it has not delivered by the end of a stall may have been overruled. */
  relay(): Fence {
    const { stalls } = this;
    return {
      isInDoubt: () => {
        void this.noticeStall();
        return this.stalls !== stalls;
      },
      confirm: () => Promise.reject(new SinewError('unavailable', 'The gateway was stalled. Connect again.')),
      [Symbol.dispose]: () => undefined,
    };
  }

  /** Resolves once no stall has left the holds in doubt. */
  async recovered(): Promise<void> {
    while (this.noticeStall()) await this.recovery;
  }

  [Symbol.dispose](): void {
    clearInterval(this.ticker);
    this.stopping.abort();
  }

  /** Gives the recovery from a stall, while one is under way. */
  private noticeStall(): Promise<void> | undefined {
    const nowMs = Date.now();
    if (nowMs - this.awakeMs > STALL_MS) {
      const stall = ++this.stalls;
      this.recovery = this.recover().then(() => {
        if (stall === this.stalls) this.recovery = undefined;
      });
    }
    this.awakeMs = nowMs;
    return this.recovery;
  }

  private async recover(): Promise<void> {
    while (this.holds.size > 0) {
      try {
        // A gateway that has given up on this one, but has not yet taken the device, finds the count changed and asks again.
        await this.database.device.updateMany({
          where: { id: { in: [...this.holds.keys()] }, gateway: this.owner.address() },
          data: { takenCount: { increment: 1 } },
        });
        await this.dropLost();
        return;
      } catch (error) {
        log.debug({ err: error }, 'The held devices were not confirmed');
        if (!(await this.pause(TICK_MS))) return;
      }
    }
  }

  private async keepChecking(): Promise<void> {
    while (await this.pause(CHECK_MS)) {
      // While the database is away, no other gateway can take a device either.
      await this.dropLost().catch((error: unknown) => log.debug({ err: error }, 'The held devices were not checked'));
    }
  }

  private async dropLost(): Promise<void> {
    const asked = new Map(this.holds);
    if (asked.size === 0) return;
    const where = { id: { in: [...asked.keys()] }, gateway: { not: this.owner.address() } };
    for (const row of await this.database.device.findMany({ where })) {
      const hold = this.holds.get(row.id);
      if (!hold || hold !== asked.get(row.id)) continue;
      this.holds.delete(row.id);
      hold.loss = this.owner.lose(row);
    }
  }

  /** False once the gateway is stopping. */
  private pause(lengthMs: number): Promise<boolean> {
    return setTimeout(lengthMs, true, { signal: this.stopping.signal, ref: false }).catch(() => false);
  }
}

/** Passes on what a call sends for as long as its fence allows. */
export async function* fenced<Item>(items: AsyncIterable<Item>, fence?: Fence): AsyncGenerator<Item> {
  for await (const item of items) {
    if (fence?.isInDoubt()) await fence.confirm();
    yield item;
  }
}
