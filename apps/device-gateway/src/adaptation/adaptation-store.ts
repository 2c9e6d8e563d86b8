import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { Adaptation, type AdaptationVersion } from '@sinew/contracts';
import { Database, found, log, toJson } from '@sinew/platform';
import type { KeepAdaptation } from '../streams/device-stream.js';

const MAX_VERSIONS = 10;
const NEWEST_FIRST = { version: 'desc' } as const;
const UNDONE = { state: 'off', text: 'Adaptation was undone, so the registered model begins afresh.' };

interface Entry {
  readonly siteId: string;
  readonly adaptation: Adaptation;
  readonly state: Uint8Array;
}

/** The versions of what each device has learnt. Only the gateway that holds a device writes its rows, one change at a time. */
@Injectable()
export class AdaptationStore implements OnModuleDestroy {
  private readonly changes = new Map<string, Promise<unknown>>();

  constructor(private readonly database: Database) {}

  /** The state in use, if there is one. */
  async stateOf(deviceId: string): Promise<Uint8Array | undefined> {
    await this.changes.get(deviceId);
    const row = await this.database.deviceAdaptation.findFirst({ where: { deviceId }, orderBy: NEWEST_FIRST });
    return row?.sizeBytes ? row.state : undefined;
  }

  async versionsOf(deviceId: string): Promise<AdaptationVersion[]> {
    await this.changes.get(deviceId);
    const rows = await this.database.deviceAdaptation.findMany({
      where: { deviceId },
      orderBy: NEWEST_FIRST,
      omit: { state: true },
    });
    return rows.map(({ version, adaptation, sizeBytes, updatedAt }) => ({
      version,
      adaptation: Adaptation.create(adaptation as Partial<Adaptation>),
      sizeBytes,
      updatedAt: updatedAt.toISOString(),
    }));
  }

  /** A stream goes on where its state cannot be stored. The next review brings a newer one. */
  keeperOf(deviceId: string, siteId: string): KeepAdaptation {
    return (adaptation, state) =>
      this.change(deviceId, () => this.write(deviceId, { siteId, adaptation, state }, true)).catch((error: unknown) =>
        log.warn({ err: error, deviceId }, "A device's adapted state could not be stored"),
      );
  }

  markUndone(deviceId: string): Promise<void> {
    return this.change(deviceId, async () => {
      const last = await this.database.deviceAdaptation.findFirst({
        where: { deviceId },
        orderBy: NEWEST_FIRST,
        omit: { state: true },
      });
      if (!last?.sizeBytes) return;
      const adaptation = Adaptation.create({ ...UNDONE, modelId: last.modelId });
      await this.write(deviceId, { siteId: last.siteId, adaptation, state: new Uint8Array() }, false);
    });
  }

  revert(deviceId: string, version: number): Promise<void> {
    return this.change(deviceId, async () => {
      const known = await this.database.deviceAdaptation.findMany({
        where: { deviceId },
        select: { id: true, version: true },
      });
      const { id } = found(known.find((each) => each.version === version) ?? null, 'kept version', String(version));
      const row = await this.database.deviceAdaptation.findUniqueOrThrow({ where: { id } });
      await this.write(
        deviceId,
        { ...row, adaptation: Adaptation.create(row.adaptation as Partial<Adaptation>) },
        false,
      );
    });
  }

  forget(deviceId: string): Promise<void> {
    return this.change(deviceId, async () => {
      await this.database.deviceAdaptation.deleteMany({ where: { deviceId } });
    });
  }

  async onModuleDestroy(): Promise<void> {
    await Promise.all(this.changes.values());
  }

  private change(deviceId: string, act: () => Promise<void>): Promise<void> {
    const done = Promise.resolve(this.changes.get(deviceId)).then(act);
    const settled = Promise.allSettled([done]).then(() => {
      if (this.changes.get(deviceId) === settled) this.changes.delete(deviceId);
    });
    this.changes.set(deviceId, settled);
    return done;
  }

  /** Under `amends`, more of the same sitting replaces the newest version. */
  private async write(deviceId: string, { siteId, adaptation, state }: Entry, amends: boolean): Promise<void> {
    const { modelId } = adaptation;
    await this.database.$transaction(async (transaction) => {
      // The row lock makes an erasure either wait for this write and delete it, or come first and be seen here.
      const usable = await transaction.$queryRaw<unknown[]>`
        SELECT 1 FROM "ModelVersion" WHERE id = ${modelId} AND "deletedAt" IS NULL AND "subjectErasedAt" IS NULL FOR SHARE`;
      if (usable.length === 0) return;
      const table = transaction.deviceAdaptation;
      const last = await table.findFirst({ where: { deviceId }, orderBy: NEWEST_FIRST, omit: { state: true } });
      const data = { modelId, adaptation: toJson(adaptation), state: new Uint8Array(state), sizeBytes: state.length };
      const isSameSitting =
        last?.modelId === modelId &&
        last.sizeBytes > 0 &&
        (last.adaptation as Partial<Adaptation>).sittings === adaptation.sittings;
      if (amends && isSameSitting) {
        await table.updateMany({ where: { id: last.id }, data });
        return;
      }
      const version = (last?.version ?? 0) + 1;
      await table.createMany({ data: { ...data, siteId, deviceId, version } });
      await table.deleteMany({ where: { deviceId, version: { lte: version - MAX_VERSIONS } } });
    });
  }
}
